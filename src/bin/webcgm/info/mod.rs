//! `webcgm info`.

pub mod json;
mod text;

use std::path::PathBuf;

use clap::ValueHint;
use webcgm::{
    Limits, Metafile,
    dom::{NodeId, Picture, Structure},
};

use crate::{
    console,
    failure::{About, Outcome},
    figure::{self, Selection},
    input::{self, Source},
    settings::{FontArguments, LimitArguments},
};

/// Deeper structures stand no further in, so that the output stays in proportion to the file.
const DEEPEST_INDENT: usize = 32;

/// Prints a metafile's description, pictures, layers, hotspots and links
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  webcgm info pump.cgm
  webcgm info pump.cgm --xcf pump.xcf             As a companion file changes it
  webcgm info pump.cgm --json | jq '.pictures[0].text'")]
pub struct Arguments {
    /// A metafile, or - for standard input
    #[arg(value_hint = ValueHint::FilePath)]
    input: PathBuf,
    /// Print JSON, which also has the drawn text and every attribute
    #[arg(long)]
    json: bool,
    /// An XML companion file to apply; may be repeated
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    xcf: Vec<PathBuf>,
    #[command(flatten)]
    limits: LimitArguments,
    #[command(flatten, next_help_heading = "Fonts, which decide the extent of text")]
    fonts: FontArguments,
}

pub fn run(arguments: &Arguments) -> Outcome {
    let limits = arguments.limits.applied_to(Limits::new());
    let (source, fragment) = Source::with_fragment(&arguments.input)?;
    let metafile = Metafile::parse_with(&source.read(&limits)?, &limits).about(&source)?;
    let fragment = fragment.unwrap_or_default();
    let companions = arguments.xcf.iter().map(|path| input::read_companion(path, &limits));
    let mut companions = companions.collect::<Outcome<Vec<_>>>()?;
    companions.extend(source.companion(&fragment, &limits)?);
    let selection = Selection {
        picture: 0,
        companions: companions.iter().collect(),
        fragments: vec![&fragment],
    };
    let mut warnings = figure::texts(metafile.warnings()).collect();
    let document = selection.open(&metafile, &arguments.fonts.load(&limits)?, &mut warnings)?;
    console::warn(&source, &warnings);
    if arguments.json {
        console::print(json::describe(&document, &warnings, &|| false))
    } else {
        console::print(text::describe(&document))
    }
}

/// The structures of a picture in order, each with its depth from 0.
///
/// There is no recursion, since `--limit nesting` may allow any depth.
fn outline(picture: Picture<'_>) -> impl Iterator<Item = (usize, Structure<'_>)> {
    let mut open: Vec<NodeId> = Vec::new();
    picture.structures().map(move |structure| {
        let parent = structure.parent().map(|parent| parent.id());
        while open.pop_if(|id| Some(*id) != parent).is_some() {}
        open.push(structure.id());
        (open.len() - 1, structure)
    })
}

fn indent(depth: usize) -> String {
    "  ".repeat(depth.min(DEEPEST_INDENT))
}

/// Millimetres without the digits that only show the error of floating point.
fn rounded(millimetres: f64) -> f64 {
    format!("{millimetres:.6e}").parse().unwrap_or(millimetres) + 0.0
}
