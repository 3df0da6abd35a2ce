//! `webcgm convert`.

mod plan;
mod writer;

use std::{num::NonZeroUsize, path::PathBuf};

use clap::ValueHint;

use crate::{
    allowance::Allowance,
    batch,
    callouts::CalloutArguments,
    console::Verbosity,
    failure::Outcome,
    job::Remarks,
    modules::ModuleArguments,
    settings::{self, FontArguments},
};
use plan::Plan;
use writer::Writer;

/// Writes metafiles in the binary or the clear-text encoding, with any new hotspots in them
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  webcgm convert cad.cgm -o pump.cgm                     From any encoding or wrapper to binary
  webcgm convert pump.cgm -o pump.txt --encoding text    Clear text, to be edited and converted back
  webcgm convert pump.cgm -o de/pump.cgm --xcf de.xcf    With a companion's screentips and links
  webcgm convert CSDB -o delivery --callouts --s1000d CSDB
                                                         With item numbers as hotspots
  webcgm convert plots.cgm -o third.cgm --picture 3      One picture of several
  webcgm convert manual/ -o packed --gzip                Every metafile in and below a folder")]
pub struct Arguments {
    /// Metafiles, folders, or - for standard input
    #[arg(value_name = "INPUT", required = true, value_hint = ValueHint::AnyPath)]
    inputs: Vec<PathBuf>,
    /// A file, a folder, or - for standard output, which is the default for standard input
    #[arg(short, long, value_name = "PATH", value_hint = ValueHint::AnyPath)]
    output: Option<PathBuf>,
    /// The encoding to write [default: binary]
    #[arg(long, ignore_case = true)]
    encoding: Option<Encoding>,
    /// Compress with gzip, as an output that is named .cgz or .gz always is
    #[arg(long)]
    gzip: bool,
    /// Take out this picture, from 1 [default: all are kept]
    #[arg(long, value_name = "N", value_parser = settings::parse_count)]
    picture: Option<u32>,
    /// Fail on any warning, and write nothing for that input
    #[arg(long)]
    strict: bool,
    #[command(flatten)]
    verbosity: Verbosity,
    /// How many files to convert at once [default: one for each core]
    #[arg(short, long, value_name = "N")]
    jobs: Option<NonZeroUsize>,
    #[command(flatten)]
    allowance: Allowance,
    /// An XML companion file whose attributes go into the metafile; may be repeated
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath, help_heading = "Hotspots")]
    xcf: Vec<PathBuf>,
    /// Apply to each NAME.cgm the companion file NAME.xcf or NAME.xml beside it, if there is one
    #[arg(long, help_heading = "Hotspots")]
    pair_xcf: bool,
    #[command(flatten, next_help_heading = "Hotspots")]
    callouts: CalloutArguments,
    #[command(flatten)]
    modules: ModuleArguments,
    #[command(flatten, next_help_heading = "Fonts, which decide the regions of callouts")]
    fonts: FontArguments,
}

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
enum Encoding {
    Binary,
    Text,
}

impl Arguments {
    /// The index of the picture that is taken out.
    fn picture(&self) -> Option<usize> {
        self.picture.map(|number| number as usize - 1)
    }
}

pub fn run(arguments: &Arguments) -> Outcome {
    arguments.verbosity.apply();
    let plan = Plan::new(arguments)?;
    let writer = Writer::new(arguments, &plan)?;
    match &plan.jobs[..] {
        [job] if !plan.is_batch => {
            let mut remarks = Remarks::default();
            let outcome = writer.convert(job, &mut remarks);
            remarks.print(&job.source, outcome.is_err());
            outcome
        }
        jobs => {
            let convert = &|job: &_, remarks: &mut _| writer.convert(job, remarks);
            batch::run(
                jobs,
                &plan.failures,
                convert,
                settings::threads(arguments.jobs),
                "converted",
            )
        }
    }
}
