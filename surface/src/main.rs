//! `surface RUSTDOC_JSON WEBCGM WEBCGM_PLACE`: prints the library's public items and the arguments
//! of the two commands.

use std::{env, error::Error, process::Command};

type Result<T = ()> = std::result::Result<T, Box<dyn Error>>;

fn main() -> Result {
    let [_, json, command, place] = &env::args().collect::<Vec<_>>()[..] else {
        return Err("usage: surface RUSTDOC_JSON WEBCGM WEBCGM_PLACE".into());
    };
    let library = public_api::Builder::from_rustdoc_json(json).omit_blanket_impls(true).build()?;
    let lines = library.items().map(ToString::to_string);
    // These traits are no promise, and some differ from one compiler to the next.
    let incidental = ["Freeze for", "Unpin for", "UnwindSafe for", "StructuralPartialEq for"];
    for line in lines.filter(|line| !incidental.iter().any(|it| line.contains(it))) {
        println!("{line}");
    }
    for name in entries(&help(command, &[])?, "Commands:").filter(|&name| name != "help") {
        print_arguments(&format!("webcgm {name}"), &help(command, &[name])?);
    }
    print_arguments("webcgm-place", &help(place, &[])?);
    Ok(())
}

fn print_arguments(command: &str, help: &str) {
    let options = help.lines().map(first_column).filter(|entry| entry.starts_with('-'));
    for argument in entries(help, "Arguments:").chain(options) {
        println!("{command} {argument}");
    }
}

fn help(command: &str, subcommand: &[&str]) -> Result<String> {
    Ok(String::from_utf8(Command::new(command).args(subcommand).arg("-h").output()?.stdout)?)
}

fn entries<'a>(help: &'a str, heading: &'a str) -> impl Iterator<Item = &'a str> {
    let lines = help.lines().skip_while(move |&line| line != heading).skip(1);
    lines.take_while(|line| !line.is_empty()).map(first_column)
}

fn first_column(line: &str) -> &str {
    line.trim().split("  ").next().unwrap_or_default()
}
