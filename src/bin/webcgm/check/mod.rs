//! `webcgm check`.

mod html;
mod summary;

use std::{
    collections::BTreeSet,
    fs,
    path::{Path, PathBuf},
};

use clap::ValueHint;
use serde_json::json;
use webcgm::{
    Budget,
    check::{Delivery, Finding, Profile, Report, Subject},
};

use crate::{
    allowance::Allowance,
    callouts::CalloutArguments,
    console::{self, Printable, Verbosity, counted},
    failure::{About, Failure, Outcome},
    folder::{self, Wanted},
    input::Source,
    modules::{ModuleArguments, Modules},
    output::Output,
    settings::{self, Environment, FontArguments},
};
use html::Thumbnail;

/// Validates metafiles, companion files and configuration files, alone or as a delivery
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  webcgm check pump.cgm pump.xcf
  webcgm check delivery/ --json > report.json
  webcgm check CSDB --profile declared --s1000d CSDB --html report.html

The exit status is 1 if any file has an error or cannot be read.")]
pub struct Arguments {
    /// Metafiles, XCF or ACI files, folders of metafiles, or - for standard input
    #[arg(value_name = "INPUT", required = true, value_hint = ValueHint::AnyPath)]
    inputs: Vec<PathBuf>,
    /// Judge every file by WebCGM, or each by what it declares; declared also decodes rasters and
    /// follows links
    #[arg(long, value_name = "webcgm|declared", default_value = "webcgm")]
    #[arg(value_parser = settings::parse_profile)]
    profile: Profile,
    /// Leave out the findings of a clause and those below it, such as T.18 or missing-callout; may
    /// be repeated
    #[arg(long, value_name = "CLAUSE", value_delimiter = ',')]
    ignore: Vec<String>,
    /// Print a JSON array with an object for each file
    #[arg(long)]
    json: bool,
    /// Also write a self-contained report, with a thumbnail of each figure
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    html: Option<PathBuf>,
    #[command(flatten)]
    allowance: Allowance,
    #[command(flatten)]
    verbosity: Verbosity,
    #[command(flatten, next_help_heading = "Hotspots")]
    modules: ModuleArguments,
    #[command(flatten)]
    callouts: CalloutArguments,
    #[command(flatten, next_help_heading = "Fonts, for thumbnails and callouts")]
    fonts: FontArguments,
}

/// What has come of one file.
struct Entry {
    name: String,
    report: Outcome<Report>,
    thumbnail: Option<Thumbnail>,
}

impl Entry {
    fn passes(&self) -> bool {
        self.report.as_ref().is_ok_and(Report::conforms)
    }

    fn findings(&self) -> &[Finding] {
        self.report.as_ref().map_or(&[], Report::findings)
    }
}

pub fn run(arguments: &Arguments) -> Outcome {
    arguments.verbosity.apply();
    let Arguments { inputs, profile, allowance, callouts, .. } = arguments;
    if arguments.html.as_ref().is_some_and(|path| path.as_os_str() == "-") {
        return Err(Failure::Usage(
            "--html takes a file, since the findings go to standard output".into(),
        ));
    }
    let needs_fonts =
        arguments.html.is_some() || callouts.callouts || callouts.callout_pattern.is_some();
    let environment = needs_fonts.then(|| arguments.fonts.load(&allowance.limits())).transpose()?;
    let mut modules = arguments.modules.load(allowance)?;
    let unread = modules.as_mut().map(|it| std::mem::take(&mut it.unread)).unwrap_or_default();
    let checker = Checker { arguments, environment, modules };
    let sources = inputs.iter().flat_map(|it| folder::sources(&Source::new(it), Wanted::Bare));
    // A shell's `CSDB/*` has the modules too, which are no files of WebCGM.
    let modules = checker.modules.iter().flat_map(|it| it.set.modules());
    let modules: BTreeSet<_> = modules.filter_map(|it| fs::canonicalize(it.name()).ok()).collect();
    let is_module = |name: &String| fs::canonicalize(name).is_ok_and(|it| modules.contains(&it));
    let mut sources: Vec<_> = sources.filter(|(name, _)| !is_module(name)).collect();
    sources.extend(unread.into_iter().map(|(name, failure)| (name, Err(failure))));
    let paths = sources.iter().filter_map(|(_, source)| source.as_ref().ok()?.path());
    let read =
        checker.modules.iter().flat_map(|it| it.files.clone()).chain(arguments.fonts.aci_path());
    let output = Output::protecting(paths.map(Path::to_owned).chain(read).collect());

    // Files that are judged by themselves are reported as they come.
    let is_delivery = *profile == Profile::Declared || checker.modules.is_some();
    let groups =
        if is_delivery { vec![sources] } else { sources.into_iter().map(|it| vec![it]).collect() };
    let mut entries = Vec::new();
    for entry in groups.into_iter().flat_map(|group| checker.check(group)) {
        match &entry.report {
            Ok(_) if arguments.json || console::is_quiet() && entry.passes() => {}
            Ok(report) => console::print(text(&entry.name, report))?,
            Err(failure) => failure.print(),
        }
        entries.push(entry);
    }
    if arguments.json {
        let items: Vec<_> = entries.iter().map(json).collect();
        console::print(format!(
            "[{}{}]\n",
            items.join(","),
            if items.is_empty() { "" } else { "\n" }
        ))?;
    } else if entries.len() > 1 && !console::is_quiet() {
        let has_rules = is_delivery || inputs.iter().any(|input| input.is_dir());
        let rules = if has_rules { summary::table(&entries) } else { String::new() };
        console::print(format!("{rules}{}\n", summary::total(&entries, is_delivery)))?;
    }
    advise(arguments, &entries);
    if let Some(path) = &arguments.html {
        let page = html::page(&entries, arguments, is_delivery);
        output.prepare(path, page.as_bytes())?.commit().about(path.display())?;
    }
    if entries.iter().all(Entry::passes) { Ok(()) } else { Err(Failure::Reported) }
}

/// What all files of a run share.
struct Checker<'a> {
    arguments: &'a Arguments,
    /// `None` if nothing needs fonts.
    environment: Option<Environment>,
    modules: Option<Modules>,
}

impl Checker<'_> {
    /// Checks files together. The entries of modules that lack a figure come last.
    fn check(&self, sources: Vec<(String, Outcome<Source>)>) -> Vec<Entry> {
        let (allowance, mut delivery) = (&self.arguments.allowance, self.delivery());
        let mut add = |name: &str, source: Source| {
            let (bytes, budget) = allowance.read(&source, &allowance.budget())?;
            delivery.add(name, &bytes, &budget).about(&source)?;
            Ok(self.thumbnail(&bytes, &allowance.timed(&allowance.budget())))
        };
        let added: Vec<_> = sources
            .into_iter()
            .map(|(name, source)| (source.and_then(|it| add(&name, it)), name))
            .collect();
        let mut reports = delivery.finish(Path::exists).into_iter();
        let entry = |(name, report), thumbnail| Entry { name, report: Ok(report), thumbnail };
        let own = added.into_iter().filter_map(|(outcome, name)| match outcome {
            Ok(thumbnail) => Some(entry(reports.next()?, thumbnail)),
            Err(failure) => Some(Entry { name, report: Err(failure), thumbnail: None }),
        });
        let mut entries: Vec<_> = own.collect();
        entries.extend(reports.map(|report| entry(report, None)));
        entries
    }

    fn delivery(&self) -> Delivery<'_> {
        let Arguments { inputs, profile, ignore, callouts, modules, .. } = self.arguments;
        let delivery = ignore
            .iter()
            .fold(Delivery::new().profile(*profile), |it, clause| it.ignore(clause.trim()));
        let callouts = self.environment.as_ref().and_then(|it| callouts.callouts(it));
        let delivery = callouts.into_iter().fold(delivery, Delivery::callouts);
        let Some(Modules { set, .. }) = &self.modules else { return delivery };
        let mut delivery = delivery.s1000d(set);
        // A figure may be of another format, or be left out of this run.
        let (folders, files): (Vec<_>, Vec<_>) =
            inputs.iter().chain(&modules.s1000d).partition(|it| it.is_dir());
        let below =
            folders.into_iter().flat_map(|it| folder::files_in(it, Path::is_file).flatten());
        let parents: BTreeSet<_> = files.into_iter().filter_map(|file| file.parent()).collect();
        let beside = parents
            .into_iter()
            .flat_map(|it| Path::new(".").join(it).read_dir())
            .flatten()
            .flatten();
        below
            .chain(beside.map(|it| it.path()))
            .for_each(|path| delivery.list(&path.to_string_lossy()));
        delivery
    }

    fn thumbnail(&self, bytes: &[u8], budget: &Budget) -> Option<Thumbnail> {
        let environment = self.environment.as_ref().filter(|_| self.arguments.html.is_some())?;
        Some(Thumbnail::draw(bytes, environment, budget))
    }
}

/// Says on standard error what else the user may have meant.
fn advise(arguments: &Arguments, entries: &[Entry]) {
    let reports = || entries.iter().filter_map(|entry| entry.report.as_ref().ok());
    let is_foreign = |report: &&Report| {
        report.subject() == Subject::Metafile
            && !report.profile().is_some_and(|it| it.eq_ignore_ascii_case("WebCGM"))
    };
    let foreign = reports().filter(is_foreign).filter(|report| !report.conforms()).count();
    if foreign > 0 && arguments.profile == Profile::WebCgm {
        console::note(format_args!(
            "note: WebCGM is not the profile of {}; --profile declared judges each file by what it declares",
            counted(foreign, "metafile")
        ));
    }
    if !arguments.ignore.is_empty() && reports().all(|report| report.ignored().is_empty()) {
        console::note(format_args!(
            "note: no finding is under --ignore {}",
            arguments.ignore.join(",")
        ));
    }
}

fn text(name: &str, report: &Report) -> String {
    report.to_string().lines().map(|line| format!("{}: {line}\n", Printable(name))).collect()
}

/// The JSON for one file, indented as an item of an array.
fn json(Entry { name, report, .. }: &Entry) -> String {
    let json = match report {
        Ok(report) => report.to_json(Some(name)),
        Err(failure) => {
            let entry = json!({"file": name, "conforms": false, "error": failure.message(), "findings": []});
            console::printable_json(&format!("{entry:#}"))
        }
    };
    format!("\n{json}").replace('\n', "\n  ")
}
