//! `surface RUSTDOC_JSON COMMAND`: prints the library's public items and the command's arguments.

use std::{env, error::Error, process::Command};

type Result<T = ()> = std::result::Result<T, Box<dyn Error>>;

fn main() -> Result {
    let [_, json, command] = &env::args().collect::<Vec<_>>()[..] else {
        return Err("usage: surface RUSTDOC_JSON COMMAND".into());
    };
    let library = public_api::Builder::from_rustdoc_json(json).omit_blanket_impls(true).build()?;
    let lines = library.items().map(ToString::to_string);
    // These traits are no promise, and some differ from one compiler to the next.
    let incidental = ["Freeze for", "Unpin for", "UnwindSafe for", "StructuralPartialEq for"];
    for line in lines.filter(|line| !incidental.iter().any(|it| line.contains(it))) {
        println!("{line}");
    }
    for name in entries(&help(command, &[])?, "Commands:").filter(|&name| name != "help") {
        let help = help(command, &[name])?;
        let options = help.lines().map(first_column).filter(|entry| entry.starts_with('-'));
        for argument in entries(&help, "Arguments:").chain(options) {
            println!("webcgm {name} {argument}");
        }
    }
    Ok(())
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
