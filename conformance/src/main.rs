//! Runs the WebCGM test suite. `docs/conformance.md` describes the method.

mod browser;
mod checkpoints;
mod compare;
mod conversions;
mod delivery;
mod difference;
#[cfg(test)]
mod drawings;
mod expectations;
mod files;
mod judge;
mod outcome;
mod pdf;
mod picture;
mod pin;
mod place;
mod readers;
mod record;
mod report;
mod scripts;
mod sheets;
mod suite;
mod summary;
mod svg;

use std::{path::PathBuf, process::ExitCode};

use anyhow::Result;
use clap::{Parser, builder::PossibleValuesParser};

use expectations::Expectations;
use outcome::{Outcome, Section};
use suite::Suite;

/// Runs the WebCGM test suite and writes an HTML report.
///
/// The exit status is 1 if anything is worse than its expectation, and 2 if the run failed.
#[derive(Parser)]
struct Arguments {
    /// The folder that holds static10, 20tests and 21tests
    suite: PathBuf,
    /// Run only tests whose names contain one of these, in any letter case
    filter: Vec<String>,
    /// Run only these parts
    #[arg(long, value_delimiter = ',', value_parser = parts())]
    only: Vec<String>,
    /// Run only the pictures of one expectations file, such as `text`
    #[arg(long)]
    area: Option<String>,
    /// A folder of further metafiles, all of which must render; may be repeated [default: samples
    /// and wrapped beside SUITE]
    #[arg(long, value_name = "DIR")]
    samples: Vec<PathBuf>,
    /// A font with Chinese characters. The default is in Debian's fonts-droid-fallback
    #[arg(long, value_name = "FILE", default_value = CJK_FONT)]
    cjk_font: PathBuf,
    /// Join the browser runner's results to the report
    #[arg(long, value_name = "JSON")]
    browser: Option<PathBuf>,
    /// Where the report goes
    #[arg(long, value_name = "DIR", default_value = "target/conformance")]
    out: PathBuf,
    /// Also write contact sheets, each with this many pictures beside their references
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u8).range(1..))]
    sheets: Option<u8>,
    /// List the tests that pass as well
    #[arg(long, short)]
    verbose: bool,
    /// The folder of expectations files
    #[arg(long, value_name = "DIR", hide_default_value = true)]
    #[arg(default_value = concat!(env!("CARGO_MANIFEST_DIR"), "/expectations"))]
    expectations: PathBuf,
    #[command(flatten)]
    record: record::Request,
}

const CJK_FONT: &str = "/usr/share/fonts/truetype/droid/DroidSansFallbackFull.ttf";

type Check = fn(&Suite) -> Vec<Outcome>;

/// The part that is judged against reference pictures.
const PICTURES: &str = "pictures";

/// The other parts: each one's name, title and function.
const CHECKS: &[(&str, &str, Check)] = &[
    ("decoding", "Every metafile decodes", files::decode_suite),
    ("samples", "Every sample renders", files::render_samples),
    ("dumps", "A binary file and its clear-text dump give the same pixels", files::compare_dumps),
    (
        "conversions",
        "What we write has the same elements, pixels and findings",
        conversions::convert_all,
    ),
    ("svg", "resvg draws our SVG as we draw the PNG", svg::compare_all),
    (
        "pdf",
        "qpdf accepts our PDF, and Poppler and MuPDF draw it as we draw the PNG",
        pdf::compare_all,
    ),
    ("pdf-text", "pdftotext finds the strings in our PDF", pdf::search_all),
    (
        "callouts",
        "Numbered hotspots that are stripped come back as callouts",
        delivery::recover_all,
    ),
    ("s1000d", "S1000D figures take their modules, and pass as a delivery", delivery::check_all),
    ("companions", "Companion files", scripts::companions),
    ("extents", "getObjectExtent", scripts::extents),
];

fn parts() -> PossibleValuesParser {
    PossibleValuesParser::new([PICTURES].into_iter().chain(CHECKS.iter().map(|check| check.0)))
}

impl Arguments {
    fn runs(&self, part: &str) -> bool {
        if self.only.is_empty() {
            let pictures_only =
                self.area.is_some() || self.sheets.is_some() || self.record.is_made();
            part == PICTURES || !pictures_only
        } else {
            self.only.iter().any(|name| name == part)
        }
    }
}

fn main() -> ExitCode {
    match run(&Arguments::parse()) {
        Ok(true) => ExitCode::SUCCESS,
        Ok(false) => ExitCode::FAILURE,
        Err(error) => {
            eprintln!("error: {error:#}");
            ExitCode::from(2)
        }
    }
}

/// Whether nothing regressed.
fn run(arguments: &Arguments) -> Result<bool> {
    let suite =
        Suite::open(&arguments.suite, &arguments.samples, &arguments.cjk_font, &arguments.filter)?;
    let mut expectations = Expectations::load(&arguments.expectations)?;
    let area = arguments.area.as_deref();
    let mut cases = Vec::new();
    if arguments.runs(PICTURES) {
        cases = suite.pictures();
        cases.retain(|case| suite.wants(&case.name));
        cases.retain(|case| area.is_none() || expectations.area_of(&case.name) == area);
    }
    let trials = judge::try_all(cases);
    arguments.record.apply(&trials, &mut expectations)?;
    let pictures: Vec<_> = trials.into_iter().map(|trial| trial.judged(&expectations)).collect();

    let sections = run_checks(arguments, &suite)?;
    anyhow::ensure!(!pictures.is_empty() || !sections.is_empty(), "no test is selected");
    let whole = arguments.filter.is_empty() && area.is_none() && arguments.runs(PICTURES);
    let absent = if whole { expectations.absent_from(&pictures) } else { Vec::new() };
    let results = summary::Results { pictures, sections, absent };
    println!("report: {}", report::write(&arguments.out, &results)?.display());
    if let Some(each) = arguments.sheets {
        sheets::write(&arguments.out, &results.pictures, each.into())?;
    }
    results.print(arguments.verbose);
    Ok(!results.regressed())
}

/// The parts that are not judged against a reference picture.
fn run_checks(arguments: &Arguments, suite: &Suite) -> Result<Vec<Section>> {
    let chosen = CHECKS.iter().filter(|(part, ..)| arguments.runs(part));
    let mut sections: Vec<_> =
        chosen.map(|(_, title, run)| Section::new(title, run(suite))).collect();
    if let Some(path) = &arguments.browser {
        sections.push(Section::new("Browser", browser::load(path)?));
    }
    sections.retain(|section| !section.outcomes.is_empty());
    Ok(sections)
}
