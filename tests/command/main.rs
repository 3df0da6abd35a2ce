//! The `webcgm` command, run as a process.

#![cfg(feature = "cli")]

mod content;
mod converting;
mod fixture;
mod folders;
mod inspect;
mod messages;
mod outputs;
mod print;
mod render;
mod s1000d;
#[cfg(feature = "serve")]
mod server;
mod updating;

use std::{
    fs,
    io::Write,
    process::{Command, Stdio},
};

use fixture::{Folder, Png};

struct Run {
    stdout: Vec<u8>,
    stderr: String,
}

/// Runs `command` with `input`, and expects the exit status `status`.
#[track_caller]
fn run(command: &mut Command, input: &[u8], status: i32) -> Run {
    let piped = command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut child = piped.spawn().unwrap();
    child.stdin.take().unwrap().write_all(input).unwrap();
    let output = child.wait_with_output().unwrap();
    let stderr = String::from_utf8(output.stderr).unwrap();
    assert_eq!(output.status.code(), Some(status), "{command:?}: {stderr}");
    Run { stdout: output.stdout, stderr }
}

impl Run {
    fn text(&self) -> &str {
        str::from_utf8(&self.stdout).unwrap()
    }

    fn json(&self) -> serde_json::Value {
        serde_json::from_slice(&self.stdout).unwrap()
    }

    #[track_caller]
    fn says(&self, words: &str) -> &Self {
        assert!(self.stderr.contains(words), "'{words}' is not in: {}", self.stderr);
        self
    }
}

impl Folder {
    #[track_caller]
    fn run(&self, arguments: &str, status: i32) -> Run {
        run(&mut self.command(arguments), &[], status)
    }

    /// The image that `render` writes to standard output, without a word on standard error.
    #[track_caller]
    fn render(&self, arguments: &str) -> Png {
        let run = self.run(&format!("render -o - {arguments}"), 0);
        assert_eq!(run.stderr, "");
        Png::decode(&run.stdout)
    }

    fn png(&self, name: &str) -> Png {
        Png::decode(&fs::read(self.path(name)).unwrap())
    }

    fn text(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    /// All files in and below `name`, in order and separated by spaces.
    fn files(&self, name: &str) -> String {
        let root = self.path(name);
        let entries = walkdir::WalkDir::new(&root).sort_by_file_name().into_iter().flatten();
        let names = entries.filter(|entry| !entry.file_type().is_dir()).map(|entry| {
            entry.path().strip_prefix(&root).unwrap().to_string_lossy().replace('\\', "/")
        });
        names.collect::<Vec<_>>().join(" ")
    }
}

#[test]
fn wrong_usage_has_status_2_and_writes_nothing() {
    let folder = Folder::new();
    for arguments in [
        "",
        "paint a.cgm",
        "render",
        "render a.cgm --width 0",
        "render a.cgm --height tall",
        "render a.cgm --dpi NaN",
        "render a.cgm --background blurple",
        "render a.cgm --format eps",
        "render a.cgm -o a.gif",
        "render a.cgm --page a4",
        "render a.cgm --format pdf --page a9",
        "render a.cgm --format svg --margin 5",
        "render a.cgm --bitonal",
        "render a.cgm --format tiff --quality 80",
        "render a.cgm --format jpeg --quality 0",
        "render a.cgm --min-line-width 1 --min-line-width-mm 1",
        "render a.cgm --combine",
        "render a.cgm --combine -o a.png",
        "render a.cgm --update -o -",
        "render a.cgm --jobs 0",
        "render a.cgm --picture 0",
        "render a.cgm --picture all -o -",
        "render a.cgm --limit patience=1",
        "render a.cgm --fragment id(",
        "render a.cgm#id(",
        "render a.cgm a.cgm -o one.png",
        "render a.cgm a.cgm -o -",
        "render - -",
    ] {
        assert!(!folder.run(arguments, 2).stderr.is_empty(), "{arguments}");
    }
    assert_eq!(folder.files(""), "a.cgm");
}

#[test]
fn help_has_examples_and_completions_know_the_options() {
    let folder = Folder::new();
    for command in ["", "render", "info", "check", "dump", "completions"] {
        assert!(folder.run(&format!("{command} --help"), 0).text().contains("Examples:"));
    }
    for shell in ["bash", "zsh", "fish"] {
        assert!(folder.run(&format!("completions {shell}"), 0).text().contains("no-system-fonts"));
    }
}

#[test]
fn a_bad_input_gets_one_line_that_names_it() {
    let folder = Folder::new();
    folder.write("empty.cgm", "");
    folder.write("page.cgm", "<!DOCTYPE html><html></html>");
    for command in ["render", "info", "check", "dump"] {
        for (name, reason) in [("empty.cgm", "empty"), ("page.cgm", "HTML"), ("lost.cgm", "")] {
            let run = folder.run(&format!("{command} {name}"), 1);
            run.says(&format!("error: {name}: ")).says(reason);
            assert_eq!((run.stderr.lines().count(), run.text()), (1, ""));
        }
    }
    assert_eq!(folder.files(""), "a.cgm empty.cgm page.cgm");
}

#[test]
fn a_reader_that_has_gone_is_no_failure() {
    let folder = Folder::new();
    for arguments in ["dump a.cgm", "info a.cgm", "render a.cgm -o -", "completions bash"] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let output = folder.command(arguments).stdout(writer).output().unwrap();
        assert!(output.status.success() && output.stderr.is_empty(), "{arguments}: {output:?}");
    }
}
