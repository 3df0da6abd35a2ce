//! Callouts and S1000D modules, on the samples.

use std::path::{Path, PathBuf};

use rayon::prelude::*;
use webcgm::{
    Budget, Callouts, Document, Limits, Metafile,
    check::{Delivery, Profile, Severity},
    dom::{Label, Point},
    s1000d::{DataSet, Module},
    viewer::Viewer,
};

use crate::{
    outcome::Outcome,
    suite::{self, Suite},
};

/// Three digits and a letter.
const LONGEST_NUMBER: usize = 4;

/// Strips each sample of its structures, and asks for callouts. The producer's own hotspots are the
/// truth: each that draws a number must come back, under the middle of that number, and none may
/// be doubled in the file as it is. The callouts beyond those are listed for a reader to judge.
pub fn recover_all(suite: &Suite) -> Vec<Outcome> {
    let outcome = |path: &PathBuf| {
        let bytes = suite::read(path).ok()?;
        let verdict = recover(&Metafile::parse(&bytes).ok()?, &bytes).transpose()?;
        let outcome = Outcome::new(suite::short_name(path), verdict.clone().map(drop));
        Some(outcome.note(verdict.unwrap_or_default()))
    };
    suite.samples().par_iter().filter_map(outcome).collect()
}

/// `None` if the file has no numbered hotspot and gets no callout.
fn recover(metafile: &Metafile, bytes: &[u8]) -> Result<Option<String>, String> {
    let original = Document::new(metafile);
    let is_hotspot = |label: &Label<'_>| {
        label.text.starts_with(|c: char| c.is_ascii_digit())
            && label.text.len() <= LONGEST_NUMBER
            && label.structure.is_some_and(|it| !it.names().is_empty() && it.text() == label.text)
    };
    let hotspots: Vec<_> = original.picture().labels().filter(is_hotspot).collect();
    let added = callout_names(&with_callouts(metafile.clone())?);
    if !hotspots.is_empty() {
        let viewer = Viewer::new(with_callouts(stripped(bytes)?)?, 2000, 2000);
        let name_at = |point: Point| {
            let node = viewer.document().node(viewer.pick(viewer.to_pixel(point))?)?;
            node.as_structure()?.names().first().map(String::as_str)
        };
        let is_lost =
            |it: &&Label<'_>| it.extent.and_then(|it| name_at(it.centre())) != Some(it.text);
        if let Some(lost) = hotspots.iter().find(is_lost) {
            return Err(format!("the hotspot of {} is not recovered", lost.text));
        }
        let (found, expected) =
            (callout_names(viewer.document()).len(), hotspots.len() + added.len());
        if found != expected {
            return Err(format!("it has {found} callouts without its structures, not {expected}"));
        }
    }
    let note = format!("{} recovered, {} more: {}", hotspots.len(), added.len(), added.join(" "));
    Ok((hotspots.len() + added.len() > 0).then_some(note))
}

fn with_callouts(metafile: Metafile) -> Result<Document, String> {
    Ok(Document::new(&metafile.with_callouts(&Callouts::new()).map_err(|it| it.to_string())?))
}

fn callout_names(document: &Document) -> Vec<String> {
    let structures = document.pictures().flat_map(|picture| picture.structures());
    structures
        .filter(|it| it.aps_id().starts_with("callout-"))
        .map(|it| it.names().concat())
        .collect()
}

/// The metafile without the elements of structures, each of which has a line of its dump.
fn stripped(bytes: &[u8]) -> Result<Metafile, String> {
    let mut text = Vec::new();
    webcgm::dump(bytes, &Limits::new(), &mut text).map_err(|error| error.to_string())?;
    let is_kept = |line: &&[u8]| {
        ![&b"BEGAPS"[..], b"APSATTR", b"ENDAPS"].iter().any(|it| line.trim_ascii().starts_with(it))
    };
    let lines: Vec<_> = text.split_inclusive(|&byte| byte == b'\n').filter(is_kept).collect();
    Metafile::parse(&lines.concat()).map_err(|error| error.to_string())
}

/// In each folder of samples that has S1000D modules, every figure must take its modules without a
/// warning, and have no error as a file of a delivery. The notes have the delivery's own findings.
pub fn check_all(suite: &Suite) -> Vec<Outcome> {
    let samples = suite.samples();
    let folders = samples.chunk_by(|one, other| one.parent() == other.parent());
    let check = |figures: &[PathBuf]| {
        check(figures).unwrap_or_else(|reason| {
            vec![Outcome::new(suite::short_name(&figures[0]), Err(reason))]
        })
    };
    folders.flat_map(check).collect()
}

fn check(figures: &[PathBuf]) -> Result<Vec<Outcome>, String> {
    let files = figures[0].parent().map(suite::list).unwrap_or_default();
    let read = |path: &PathBuf| {
        Module::parse(&suite::short_name(path), &suite::read(path)?).map_err(|it| it.to_string())
    };
    let modules = files.iter().filter(|path| suite::has_extension(path, "xml")).map(read);
    let modules = DataSet::new(modules.collect::<Result<Vec<_>, _>>()?.into_iter().flatten());
    if modules.modules().is_empty() {
        return Ok(Vec::new());
    }
    let (mut delivery, mut tips) =
        (Delivery::new().profile(Profile::Declared).s1000d(&modules), Vec::new());
    for path in figures {
        let name = suite::short_name(path);
        delivery
            .add(&name, &suite::read(path)?, &Budget::default())
            .map_err(|it| it.to_string())?;
        tips.push(screentips(path, &modules));
    }
    let reports = delivery.finish(Path::exists).into_iter().zip(tips);
    let outcomes = reports.map(|((name, report), tips)| {
        let errors = report.findings().iter().filter(|it| it.severity() == Severity::Error);
        let verdict = errors.map(|it| Err(it.to_string())).next().unwrap_or(tips);
        let own = report.findings().iter().filter(|it| it.clause().starts_with(char::is_lowercase));
        let outcome =
            Outcome::new(name, verdict.clone().map(drop)).note(verdict.unwrap_or_default());
        own.fold(outcome, |outcome, finding| outcome.note(finding.message()))
    });
    Ok(outcomes.collect())
}

/// If a module gives any numbered object a screentip, it must give all of them one.
fn screentips(path: &Path, modules: &DataSet) -> Result<String, String> {
    let mut document = with_callouts(suite::parse(path)?)?;
    let warnings = document.apply_s1000d(modules, path.to_str()).map_err(|it| it.to_string())?;
    warnings.first().map_or(Ok(()), |warning| Err(warning.to_string()))?;
    let named = document.picture().structures().filter(|it| !it.names().is_empty());
    match named.partition::<Vec<_>, _>(|it| it.screentip().is_some()) {
        (with, _) if with.is_empty() => Ok(String::new()),
        (with, without) if without.is_empty() => Ok(format!("{} screentips", with.len())),
        (_, without) => Err(format!("{} has no screentip", without[0].aps_id())),
    }
}
