//! `webcgm info`.

pub mod json;
mod text;

use std::path::PathBuf;

use clap::ValueHint;
use webcgm::{
    Document, Limits, Metafile,
    dom::{NodeId, Picture, Structure},
    fragment::Fragment,
};

use crate::{
    console::{self, Printable, Verbosity},
    failure::{About, Failure, Outcome},
    figure::{self, Selection},
    folder::{self, Wanted},
    input::{self, Companion, Source},
    settings::{Environment, FontArguments, LimitArguments},
};

/// Deeper structures stand no further in, so that the output stays in proportion to the file.
const DEEPEST_INDENT: usize = 32;

/// Prints a metafile's description, pictures, layers, hotspots and links
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  webcgm info pump.cgm
  webcgm info pump.cgm --xcf pump.xcf             As a companion file changes it
  webcgm info pump.cgm --json | jq '.pictures[0].text'
  webcgm info manual/ --json                      An array, with an object for each file")]
pub struct Arguments {
    /// A metafile, a folder of them, or - for standard input
    #[arg(value_hint = ValueHint::AnyPath)]
    input: PathBuf,
    /// Further metafiles and folders
    #[arg(value_hint = ValueHint::AnyPath)]
    more: Vec<PathBuf>,
    /// Print JSON, which also has the drawn text and every attribute
    #[arg(long)]
    json: bool,
    /// An XML companion file to apply; may be repeated
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    xcf: Vec<PathBuf>,
    #[command(flatten)]
    limits: LimitArguments,
    #[command(flatten)]
    verbosity: Verbosity,
    #[command(flatten, next_help_heading = "Fonts, which decide the extent of text")]
    fonts: FontArguments,
}

pub fn run(arguments: &Arguments) -> Outcome {
    arguments.verbosity.apply();
    let inputs = [&arguments.input].into_iter().chain(&arguments.more);
    let inputs = inputs.map(|it| Source::with_fragment(it)).collect::<Outcome<Vec<_>>>()?;
    let limits = arguments.limits.applied_to(Limits::new());
    let companions = arguments.xcf.iter().map(|path| input::read_companion(path, &limits));
    let companions = companions.collect::<Outcome<_>>()?;
    let inspector = Inspector { environment: arguments.fonts.load(&limits)?, companions, limits };
    match &inputs[..] {
        [(source, fragment)] if source.folder().is_none() => {
            let (document, warnings) = inspector.open(source, fragment.as_ref())?;
            console::print(match arguments.json {
                true => json::describe(&document, &warnings, &|| false),
                false => text::describe(&document),
            })
        }
        _ => describe_several(&inputs, &inspector, arguments.json),
    }
}

/// Prints each description as soon as it is made. A file that fails is reported, and the rest go on.
fn describe_several(
    inputs: &[(Source, Option<Fragment>)],
    inspector: &Inspector,
    as_json: bool,
) -> Outcome {
    let (mut is_first, mut outcome) = (true, Ok(()));
    for (input, fragment) in inputs {
        for (name, source) in folder::sources(input, Wanted::Drawable) {
            let opened = source.and_then(|source| inspector.open(&source, fragment.as_ref()));
            if let Err(failure) = &opened {
                failure.print();
                outcome = Err(Failure::Reported);
            }
            let entry = match (opened, as_json) {
                (Ok((document, warnings)), true) => json::entry(&name, &document, &warnings),
                (Err(failure), true) => json::failed_entry(&name, &failure),
                (Ok((document, _)), false) => {
                    format!("file         {}\n{}", Printable(&name), text::describe(&document))
                }
                (Err(_), false) => continue,
            };
            let before = match (as_json, std::mem::take(&mut is_first)) {
                (true, true) => "[\n",
                (true, false) => ",\n",
                (false, true) => "",
                (false, false) => "\n",
            };
            console::print(format!("{before}{entry}"))?;
        }
    }
    console::print(if as_json { "\n]\n" } else { "" }).and(outcome)
}

/// What all inputs of a run share.
struct Inspector {
    limits: Limits,
    environment: Environment,
    companions: Vec<Companion>,
}

impl Inspector {
    /// Gives the document and its warnings, which it also prints.
    fn open(
        &self,
        source: &Source,
        fragment: Option<&Fragment>,
    ) -> Outcome<(Document, Vec<String>)> {
        let metafile =
            Metafile::parse_with(&source.read(&self.limits)?, &self.limits).about(source)?;
        let named = fragment.map(|it| source.companion(it, &self.limits)).transpose()?.flatten();
        let selection = Selection {
            companions: self.companions.iter().chain(&named).collect(),
            fragments: fragment.into_iter().collect(),
            ..Selection::default()
        };
        let mut warnings = figure::texts(metafile.warnings()).collect();
        let document = selection.open(&metafile, &self.environment, &mut warnings)?;
        console::warn(source, &warnings);
        Ok((document, warnings))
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
