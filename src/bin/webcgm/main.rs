// The `webcgm` command. bindings/python/command includes this file, so it has no inner attributes.

mod allowance;
mod batch;
mod buffer;
mod callouts;
mod check;
mod console;
mod convert;
mod dump;
mod failure;
mod figure;
mod folder;
mod format;
mod html;
mod info;
mod input;
mod job;
mod layer;
mod modules;
mod output;
mod render;
#[cfg(feature = "serve")]
mod serve;
mod settings;
mod temporary;

use std::{env, ffi::OsString, process::ExitCode};

use clap::{CommandFactory, Parser};

use failure::{Failure, Outcome};

/// Renders, inspects, validates and converts CGM and WebCGM illustrations
#[derive(Parser)]
#[command(
    name = "webcgm",
    version,
    propagate_version = true,
    after_help = "\
Examples:
  webcgm render pump.cgm                       Write pump.png
  webcgm render manual/ -o site --format svg   Convert a folder, with working hotspots
  webcgm info pump.cgm                         List layers, hotspots and links
  webcgm check pump.cgm                        Validate against the WebCGM profile
  webcgm check CSDB --profile declared         Check an S1000D or ATA delivery
  webcgm convert cad.cgm -o pump.cgm           Write a metafile in the binary encoding

Exit status: 0 done, 1 an input failed, 2 wrong usage."
)]
enum Command {
    Render(Box<render::Arguments>),
    Info(Box<info::Arguments>),
    Check(Box<check::Arguments>),
    Convert(Box<convert::Arguments>),
    Dump(dump::Arguments),
    #[cfg(feature = "serve")]
    Serve(serve::Arguments),
    /// Prints a completion script for a shell
    #[command(after_help = "\
Examples:
  webcgm completions bash > ~/.local/share/bash-completion/completions/webcgm
  webcgm completions fish > ~/.config/fish/completions/webcgm.fish")]
    Completions {
        /// The shell to write it for
        shell: clap_complete::Shell,
    },
}

pub fn main() -> ExitCode {
    run(env::args_os()).into()
}

/// Runs the command, and gives its exit status. The first argument is the program's name.
pub fn run(arguments: impl IntoIterator<Item = OsString>) -> u8 {
    let outcome = match Command::parse_from(arguments) {
        Command::Render(arguments) => render::run(&arguments),
        Command::Info(arguments) => info::run(&arguments),
        Command::Check(arguments) => check::run(&arguments),
        Command::Convert(arguments) => convert::run(&arguments),
        Command::Dump(arguments) => dump::run(&arguments),
        #[cfg(feature = "serve")]
        Command::Serve(arguments) => serve::run(&arguments),
        Command::Completions { shell } => print_completions(shell),
    };
    outcome.map_or_else(Failure::report, |()| 0)
}

fn print_completions(shell: clap_complete::Shell) -> Outcome {
    // The generator panics if its writer fails, so it gets one that cannot.
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Command::command(), "webcgm", &mut script);
    console::print(&script)
}
