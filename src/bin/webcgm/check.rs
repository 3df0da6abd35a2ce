//! `webcgm check`.

use std::path::PathBuf;

use clap::ValueHint;
use serde_json::json;
use webcgm::check::{self, Report};

use crate::{
    allowance::Allowance,
    console::{self, Printable, Verbosity},
    failure::{About, Failure, Outcome},
    folder::{self, Wanted},
    input::Source,
};

/// Validates metafiles, companion files and configuration files against WebCGM
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  webcgm check pump.cgm pump.xcf
  webcgm check delivery/ --json > report.json

The exit status is 1 if any file breaks a rule or cannot be read.")]
pub struct Arguments {
    /// Metafiles, XCF or ACI files, folders of metafiles, or - for standard input
    #[arg(value_name = "INPUT", required = true, value_hint = ValueHint::AnyPath)]
    inputs: Vec<PathBuf>,
    /// Print a JSON array with an object for each file
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    allowance: Allowance,
    #[command(flatten)]
    verbosity: Verbosity,
}

pub fn run(arguments: &Arguments) -> Outcome {
    arguments.verbosity.apply();
    let allowance = &arguments.allowance;
    let (mut checked, mut conforming) = (0, 0);
    let mut entries = Vec::new();
    let sources = |argument: &PathBuf| folder::sources(&Source::new(argument), Wanted::Bare);
    for (name, source) in arguments.inputs.iter().flat_map(sources) {
        let report = source.and_then(|source| {
            let (bytes, budget) = allowance.read(&source, &allowance.budget())?;
            check::validate_within(&bytes, &budget).about(&source)
        });
        checked += 1;
        conforming += usize::from(report.as_ref().is_ok_and(Report::conforms));
        if arguments.json {
            entries.push(entry(&name, &report));
        }
        match report {
            Ok(report) if arguments.json || console::is_quiet() && report.conforms() => {}
            Ok(report) => console::print(text(&name, &report))?,
            Err(failure) => failure.print(),
        }
    }
    if arguments.json {
        let end = if entries.is_empty() { "" } else { "\n" };
        console::print(format!("[{}{end}]\n", entries.join(",")))?;
    } else if checked > 1 && !console::is_quiet() {
        console::print(format!("conforming: {conforming} of {checked} files\n"))?;
    }
    if conforming == checked { Ok(()) } else { Err(Failure::Reported) }
}

fn text(name: &str, report: &Report) -> String {
    report.to_string().lines().map(|line| format!("{}: {line}\n", Printable(name))).collect()
}

/// The JSON for one file, indented as an item of an array.
fn entry(name: &str, report: &Outcome<Report>) -> String {
    let json = match report {
        Ok(report) => report.to_json(Some(name)),
        Err(failure) => {
            let entry = json!({"file": name, "conforms": false, "error": failure.message(), "findings": []});
            console::printable_json(&format!("{entry:#}"))
        }
    };
    format!("\n{json}").replace('\n', "\n  ")
}
