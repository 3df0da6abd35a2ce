//! `webcgm render`.

mod convert;
mod freshness;
mod plan;
mod relink;
mod volume;

use std::{fmt::Display, num::NonZeroUsize, path::PathBuf};

use clap::ValueHint;
use webcgm::{Compression, RenderOptions, fragment::Fragment};

use crate::{
    allowance::Allowance,
    batch,
    callouts::CalloutArguments,
    console::{self, Verbosity},
    failure::{self, Outcome},
    figure::Look,
    format::{Coding, Format},
    job::Remarks,
    layer::LayerSwitch,
    modules::ModuleArguments,
    settings::{self, FontArguments},
};
use convert::Converter;
use plan::Plan;

/// Draws metafiles as PNG, SVG, PDF, TIFF or JPEG
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  webcgm render pump.cgm                          Write pump.png, 1600 pixels on its longer side
  webcgm render pump.cgm -o pump.svg              SVG with working hotspots
  webcgm render pump.cgm --dpi 300 -o print.png   True physical size
  webcgm render pump.cgm -o pump.pdf --page a4    PDF, fitted to a sheet
  webcgm render manual/ --combine -o manual.pdf   One PDF, with a page for each picture
  webcgm render 'pump.cgm#name(seal)'             Zoom to a part and highlight it
  webcgm render manual/ -o thumbs --width 200     Every metafile in and below a folder
  webcgm render CSDB -o site --format svg --callouts --s1000d CSDB
                                                  An S1000D set, with titles and part numbers
  cat pump.cgm | webcgm render - > pump.png")]
pub struct Arguments {
    /// Metafiles, each with or without #FRAGMENT, folders, or - for standard input
    #[arg(value_name = "INPUT", required = true, value_hint = ValueHint::AnyPath)]
    inputs: Vec<PathBuf>,
    /// A .png, .svg, .pdf, .tif or .jpg file, a folder, or - for standard output [default:
    /// NAME.png]
    #[arg(short, long, value_name = "PATH", value_hint = ValueHint::AnyPath)]
    output: Option<PathBuf>,
    /// The format [default: that of the output's extension, or png]
    #[arg(long, ignore_case = true)]
    format: Option<Format>,
    /// Write one PDF with a page and a bookmark for each picture of all inputs
    #[arg(long)]
    combine: bool,
    /// Skip each output that is newer than its metafile, its companion files and the modules
    #[arg(long)]
    update: bool,
    /// Fail on any warning, and write nothing for that input
    #[arg(long)]
    strict: bool,
    #[command(flatten)]
    verbosity: Verbosity,
    /// How many threads to use [default: one for each core]
    #[arg(short, long, value_name = "N")]
    jobs: Option<NonZeroUsize>,
    #[command(flatten)]
    allowance: Allowance,
    #[command(flatten, next_help_heading = "Image")]
    look: Look,
    #[command(flatten)]
    coding: Coding,
    /// How hard to compress a PNG or a PDF [default: fast]
    #[arg(long, value_name = "LEVEL")]
    compression: Option<Level>,
    /// What to zoom to or highlight, such as pump or 'name(seal,full+newHighlight)'
    #[arg(long, help_heading = "Content")]
    fragment: Option<Fragment>,
    /// An XML companion file to apply; may be repeated
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath, help_heading = "Content")]
    xcf: Vec<PathBuf>,
    /// Apply to each NAME.cgm the companion file NAME.xcf or NAME.xml beside it, if there is one
    #[arg(long, help_heading = "Content")]
    pair_xcf: bool,
    /// Show or hide the layer with this name or id; may be repeated
    #[arg(long, value_name = "NAME=on|off", help_heading = "Content")]
    layer: Vec<LayerSwitch>,
    /// Which picture to draw, from 1; all writes NAME-1.png and so on, or one PDF [default: 1]
    #[arg(long, value_name = "N|all", value_parser = parse_pictures, help_heading = "Content")]
    picture: Option<Pictures>,
    #[command(flatten, next_help_heading = "Hotspots")]
    callouts: CalloutArguments,
    #[command(flatten)]
    modules: ModuleArguments,
    #[command(flatten, next_help_heading = "Fonts")]
    fonts: FontArguments,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Pictures {
    /// Counted from 0.
    One(usize),
    All,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Level {
    Fast,
    Balanced,
    Best,
}

impl Arguments {
    fn options(&self, threads: usize) -> RenderOptions {
        let compression = self.compression.map(|level| match level {
            Level::Fast => Compression::Fast,
            Level::Balanced => Compression::Balanced,
            Level::Best => Compression::Best,
        });
        let options = self.look.options().threads(threads);
        compression.into_iter().fold(options, RenderOptions::compression)
    }

    fn check_strictly(&self, name: impl Display, warnings: usize) -> Outcome {
        failure::refuse_warnings(name, if self.strict { warnings } else { 0 })
    }
}

pub fn run(arguments: &Arguments) -> Outcome {
    arguments.verbosity.apply();
    let plan = Plan::new(arguments)?;
    if let Some(output) = &plan.combined {
        return volume::combine(&plan, &Converter::new(arguments, &plan, 1)?, output.as_deref());
    }
    match &plan.jobs[..] {
        [job] if !plan.is_batch => {
            // With 0, the cores are counted only if the picture is worth sharing out.
            let threads = arguments.jobs.map_or(0, |jobs| settings::threads(Some(jobs)));
            let converter = Converter::new(arguments, &plan, threads)?;
            let mut remarks = Remarks::default();
            let outcome = converter.convert(job, &mut remarks);
            remarks.print(&job.source, outcome.is_err());
            if remarks.is_up_to_date {
                console::note(format_args!("{}: its output is up to date", job.source));
            }
            outcome
        }
        jobs => {
            let threads = settings::threads(arguments.jobs);
            let threads_for_each = (threads / jobs.len().max(1)).max(1);
            let converter = Converter::new(arguments, &plan, threads_for_each)?;
            let convert = &|job: &_, remarks: &mut _| converter.convert(job, remarks);
            batch::run(jobs, &plan.failures, convert, threads, "rendered")
        }
    }
}

fn parse_pictures(text: &str) -> Result<Pictures, &'static str> {
    match text.parse::<NonZeroUsize>() {
        Ok(number) => Ok(Pictures::One(number.get() - 1)),
        Err(_) if text == "all" => Ok(Pictures::All),
        Err(_) => Err("it must be a number from 1, or all"),
    }
}
