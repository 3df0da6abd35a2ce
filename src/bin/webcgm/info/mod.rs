//! `webcgm info`.

mod text;

use std::path::PathBuf;

use clap::ValueHint;
use serde_json::json;
use webcgm::{Budget, Callouts, Document, Metafile, fragment::Fragment};

use crate::{
    allowance::Allowance,
    buffer::Buffer,
    callouts::CalloutArguments,
    console::{self, Printable, Verbosity},
    failure::{About, Failure, Outcome},
    figure::{Preparation, Selection},
    folder::{self, Wanted},
    input::{self, Companion, Source},
    modules::{ModuleArguments, Modules},
    settings::{Environment, FontArguments},
};

/// Prints a metafile's description, pictures, layers, hotspots and links
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  webcgm info pump.cgm
  webcgm info pump.cgm --xcf pump.xcf             As a companion file changes it
  webcgm info pump.cgm --json | jq '.pictures[0].labels'
  webcgm info pump.cgm --callouts --s1000d CSDB   With its item numbers and their parts
  webcgm info pump.cgm --format xcf > pump.xcf    Its screentips and links, to be edited
  webcgm info manual/ --json                      An array, with an object for each file")]
pub struct Arguments {
    /// A metafile, a folder of them, or - for standard input
    #[arg(value_hint = ValueHint::AnyPath)]
    input: PathBuf,
    /// Further metafiles and folders
    #[arg(value_hint = ValueHint::AnyPath)]
    more: Vec<PathBuf>,
    /// Print JSON, which also has the drawn text with its place, and every attribute
    #[arg(long)]
    json: bool,
    /// What to print; xcf is a companion file with every structure's attributes [default: text]
    #[arg(long, ignore_case = true, conflicts_with = "json")]
    format: Option<Form>,
    /// An XML companion file to apply; may be repeated
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    xcf: Vec<PathBuf>,
    #[command(flatten)]
    allowance: Allowance,
    #[command(flatten)]
    verbosity: Verbosity,
    #[command(flatten, next_help_heading = "Hotspots")]
    callouts: CalloutArguments,
    #[command(flatten)]
    modules: ModuleArguments,
    #[command(flatten, next_help_heading = "Fonts, which decide the extent of text")]
    fonts: FontArguments,
}

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
enum Form {
    Text,
    Json,
    Xcf,
}

impl Arguments {
    fn form(&self) -> Form {
        self.format.unwrap_or(if self.json { Form::Json } else { Form::Text })
    }
}

pub fn run(arguments: &Arguments) -> Outcome {
    arguments.verbosity.apply();
    let inputs = [&arguments.input].into_iter().chain(&arguments.more);
    let inputs = inputs.map(|it| Source::with_fragment(it)).collect::<Outcome<Vec<_>>>()?;
    let budget = arguments.allowance.budget();
    let companions = arguments.xcf.iter().map(|path| input::read_companion(path, &budget));
    let companions = companions.collect::<Outcome<_>>()?;
    let environment = arguments.fonts.load(budget.limits())?;
    let callouts = arguments.callouts.callouts(&environment);
    let modules = arguments.modules.load(&arguments.allowance)?;
    modules.iter().for_each(|modules| _ = modules.warn_of_unread());
    let inspector = Inspector { arguments, environment, companions, callouts, modules };
    match &inputs[..] {
        [(source, fragment)] if source.folder().is_none() => {
            console::print(inspector.describe(source, fragment.as_ref(), None)?)
        }
        _ if arguments.form() == Form::Xcf => Err(Failure::Usage(
            "a companion file is for one metafile, so --format xcf takes one".into(),
        )),
        _ => describe_several(&inputs, &inspector, arguments.form() == Form::Json),
    }
}

/// Prints each description as soon as it is made. A file that fails is reported, and the rest go
/// on.
fn describe_several(
    inputs: &[(Source, Option<Fragment>)],
    inspector: &Inspector<'_>,
    as_json: bool,
) -> Outcome {
    let (mut is_first, mut outcome) = (true, Ok(()));
    for (input, fragment) in inputs {
        for (name, source) in folder::sources(input, Wanted::Drawable) {
            let described =
                source.and_then(|it| inspector.describe(&it, fragment.as_ref(), Some(&name)));
            if let Err(failure) = &described {
                failure.print();
                outcome = Err(Failure::Reported);
            }
            let (heading, entry) = match (described, as_json) {
                (Ok(entry), true) => (String::new(), entry),
                (Ok(entry), false) => (format!("file         {}\n", Printable(&name)), entry),
                (Err(failure), true) => (String::new(), failed_entry(&name, &failure)),
                (Err(_), false) => continue,
            };
            let before = match (as_json, std::mem::take(&mut is_first)) {
                (true, true) => "[\n",
                (true, false) => ",\n",
                (false, true) => "",
                (false, false) => "\n",
            };
            console::print(format!("{before}{heading}")).and_then(|()| console::print(entry))?;
        }
    }
    console::print(if as_json { "\n]\n" } else { "" }).and(outcome)
}

/// What all inputs of a run share.
struct Inspector<'a> {
    arguments: &'a Arguments,
    environment: Environment,
    companions: Vec<Companion>,
    callouts: Option<Callouts>,
    modules: Option<Modules>,
}

impl Inspector<'_> {
    /// Gives the description, and prints the warnings. One of several inputs has a `name`.
    fn describe(
        &self,
        source: &Source,
        fragment: Option<&Fragment>,
        name: Option<&str>,
    ) -> Outcome<String> {
        let allowance = &self.arguments.allowance;
        let budget = allowance.budget();
        let _companions = Companion::reserve(&self.companions, &budget).about(source)?;
        let (bytes, budget) = allowance.read(source, &budget)?;
        let metafile = Metafile::parse_within(&bytes, &budget).about(source)?;
        drop(bytes);
        let named = fragment.map(|it| source.companion(it, &budget)).transpose()?.flatten();
        let selection = Selection {
            companions: self.companions.iter().chain(&named).collect(),
            fragments: fragment.into_iter().collect(),
            ..Selection::default()
        };
        let (callouts, modules, mut warnings) =
            (self.callouts.as_ref(), self.modules.as_ref(), Vec::new());
        let preparation = Preparation { environment: &self.environment, callouts, modules };
        let prepared = preparation.document(metafile, source.path(), &budget, &mut warnings);
        let opened = selection.open(&prepared.about(source)?, &budget, &mut warnings);
        let document = opened.map_err(|refused| refused.about(source))?;
        console::warn(source, &warnings);
        let info = document.info().warnings(&warnings);
        match (self.arguments.form(), name) {
            (Form::Json, Some(name)) => info.file(name).to_json(),
            (Form::Json, None) => info.to_json().map(console::ended_line),
            (Form::Text, _) => text::describe(&document, &budget),
            (Form::Xcf, _) => companion(&document, source, &budget),
        }
        .about(source)
    }
}

/// Gives the companion file of the current picture, and prints its warnings.
fn companion(document: &Document, source: &Source, budget: &Budget) -> webcgm::Result<String> {
    let mut written = Ok(Vec::new());
    let text = Buffer::filled(budget, |buffer| {
        written = document.write_companion(buffer);
        Ok(())
    })?;
    console::warn(source, written?);
    let current = document.picture().index();
    let mut others = document.pictures().filter(|picture| picture.index() != current);
    if let Some(other) = others.find(|picture| picture.structures().next().is_some()) {
        console::note(format_args!(
            "note: {source}: a companion file is for one picture, and this is for picture {}; \
             for another, give '{source}#pictseqno({})'",
            current + 1,
            other.index() + 1
        ));
    }
    Ok(text)
}

fn failed_entry(file: &str, failure: &Failure) -> String {
    console::printable_json(&json!({"file": file, "error": failure.message()}).to_string())
}
