//! `webcgm dump`.

use std::{
    io::{self, Write},
    path::PathBuf,
};

use clap::ValueHint;

use crate::{
    allowance::Allowance,
    console::{self, Verbosity},
    failure::{About, Outcome},
    input::Source,
};

/// Prints a metafile in the clear-text encoding of ISO 8632-4
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  webcgm dump pump.cgm | less
  webcgm dump pump.cgm > pump-text.cgm       The result is a metafile too")]
pub struct Arguments {
    /// A metafile, or - for standard input
    #[arg(value_hint = ValueHint::FilePath)]
    input: PathBuf,
    #[command(flatten)]
    allowance: Allowance,
    #[command(flatten)]
    verbosity: Verbosity,
}

pub fn run(arguments: &Arguments) -> Outcome {
    arguments.verbosity.apply();
    let (source, _) = Source::with_fragment(&arguments.input)?;
    let (bytes, budget) = arguments.allowance.read(&source, &arguments.allowance.budget())?;
    let mut out = Watched { out: io::stdout().lock(), error: None };
    let dumped = webcgm::dump_within(&bytes, &budget, &mut out);
    let flushed = out.flush();
    if let Some(error) = out.error.or(flushed.err()) {
        return console::unless_closed(Err(error));
    }
    console::warn(&source, dumped.about(&source)?);
    Ok(())
}

/// Keeps the error of a failed write, which tells a closed pipe from a full disk.
struct Watched<W> {
    out: W,
    error: Option<io::Error>,
}

impl<W: Write> Write for Watched<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let written = self.out.write_all(bytes).map(|()| bytes.len());
        written.map_err(|error| self.error.insert(error).kind().into())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.out.flush()
    }
}
