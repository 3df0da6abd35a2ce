//! Checks that need no reference: files decode, render, and survive being written as clear text.

use std::path::{Path, PathBuf};

use rayon::prelude::*;
use webcgm::{Document, ErrorKind, Image, Limits, Metafile, Warning};

use crate::{
    outcome::Outcome,
    picture::{self, Picture},
    suite::{self, Suite},
};

/// Production drawings of the kind that this project is for. They must give no warning.
const CLEAN_FOLDER: &str = "s1000d-bike";
/// How a metafile in the withdrawn character encoding starts: BEGIN METAFILE is 3/0 2/0.
const CHARACTER_ENCODED: &[u8] = b"0 ";

pub fn decode_suite(suite: &Suite) -> Vec<Outcome> {
    let decode = |path: &Path| match suite::parse(path) {
        Ok(metafile) => {
            Outcome::new(suite::short_name(path), Ok(())).note(join(metafile.warnings()))
        }
        Err(error) => Outcome::new(suite::short_name(path), Err(error)),
    };
    suite.metafiles().par_iter().map(|path| decode(path)).collect()
}

pub fn render_samples(suite: &Suite) -> Vec<Outcome> {
    let outcome = |path: &Path| {
        let name = suite::short_name(path);
        match render(suite, path) {
            Ok(warnings) if name.starts_with(CLEAN_FOLDER) && !warnings.is_empty() => {
                Outcome::new(name, Err(warnings))
            }
            Ok(note) => Outcome::new(name, Ok(())).note(note),
            Err(error) => Outcome::new(name, Err(error)),
        }
    };
    suite.samples().par_iter().map(|path| outcome(path)).collect()
}

/// Gives the warnings.
fn render(suite: &Suite, path: &Path) -> Result<String, String> {
    let bytes = suite::read(path)?;
    let metafile = match Metafile::parse(&bytes) {
        Err(error) if error.kind() == ErrorKind::NotCgm && bytes.starts_with(CHARACTER_ENCODED) => {
            return Ok(format!("rightly refused: {error}"));
        }
        parsed => parsed.map_err(|error| error.to_string())?,
    };
    let images = pictures(suite, &metafile)?;
    let is_flat = |image: &Image| Picture::from_image(image).is_flat();
    if images.iter().all(is_flat) {
        return Err("the picture is blank".into());
    }
    Ok(join(metafile.warnings().iter().chain(images.iter().flat_map(Image::warnings))))
}

pub fn pictures(suite: &Suite, metafile: &Metafile) -> Result<Vec<Image>, String> {
    let mut document = Document::new(metafile);
    document.set_fonts(suite.fonts.clone());
    let draw = |index| {
        document.select_picture(index);
        picture::thumbnail(&document)
    };
    (0..metafile.picture_count()).map(draw).collect()
}

/// Gives `judge` the name and a document of each metafile of the suite and the samples. It answers
/// with a note, or with why the metafile fails.
pub fn judge_documents(
    suite: &Suite,
    judge: impl Fn(&str, &mut Document) -> Result<String, String> + Sync,
) -> Vec<Outcome> {
    let outcome = |path: &PathBuf| {
        let name = suite::short_name(path);
        let metafile = match Metafile::parse(&suite::read(path).unwrap_or_default()) {
            // Other parts judge whether that is right.
            Err(error) if error.kind() == ErrorKind::NotCgm => return Outcome::skipped(name),
            parsed => parsed.map_err(|error| error.to_string()),
        };
        let verdict = metafile.and_then(|metafile| {
            let mut document = Document::new(&metafile);
            document.set_fonts(suite.fonts.clone());
            judge(&name, &mut document)
        });
        match verdict {
            Ok(note) => Outcome::new(name, Ok(())).note(note),
            Err(reason) => Outcome::new(name, Err(reason)),
        }
    };
    [suite.metafiles(), suite.samples()].concat().par_iter().with_max_len(1).map(outcome).collect()
}

pub fn compare_dumps(suite: &Suite) -> Vec<Outcome> {
    let outcome = |path: &PathBuf| {
        let bytes = suite::read(path).unwrap_or_default();
        // BEGIN METAFILE is of class 0, so the binary encoding starts with a zero. gzip, NCAR's
        // records, NITF or NSIF may hold it.
        matches!(bytes[..], [] | [0..=5, ..] | [0x1F, 0x8B, ..] | [b'N', _, _, b'F', ..])
            .then(|| Outcome::new(suite::short_name(path), compare_dump(suite, &bytes)))
    };
    [suite.metafiles(), suite.samples()].concat().par_iter().filter_map(outcome).collect()
}

fn compare_dump(suite: &Suite, binary: &[u8]) -> Result<(), String> {
    let mut text = Vec::new();
    webcgm::dump(binary, &Limits::new(), &mut text).map_err(|error| error.to_string())?;
    let [of_binary, of_text] = [binary, &text].map(|bytes| {
        let images = pictures(suite, &Metafile::parse(bytes).map_err(|error| error.to_string())?);
        images.map(|images| images.iter().map(Image::to_rgba).collect::<Vec<_>>())
    });
    if of_binary? == of_text? { Ok(()) } else { Err("the pixels differ".into()) }
}

pub fn join<'a>(warnings: impl IntoIterator<Item = &'a Warning>) -> String {
    let mut lines: Vec<_> = warnings.into_iter().map(Warning::to_string).collect();
    lines.sort();
    lines.dedup();
    lines.join("; ")
}
