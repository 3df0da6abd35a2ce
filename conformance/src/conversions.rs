//! Every metafile survives being written again: in both encodings, with callouts, a picture at a
//! time, and under its own companion file.

use std::{collections::BTreeSet, path::PathBuf};

use rayon::prelude::*;
use webcgm::{
    Callouts, ConvertOptions, Document, Encoding, ErrorKind, Limits, Metafile, Warning, check,
};

use crate::{
    files::{self, join},
    outcome::Outcome,
    suite::{self, Suite},
};

type Verdict<T = ()> = Result<T, String>;

pub fn convert_all(suite: &Suite) -> Vec<Outcome> {
    let outcome = |path: &PathBuf| {
        let (name, bytes) = (suite::short_name(path), suite::read(path).unwrap_or_default());
        match Metafile::parse(&bytes) {
            // Other parts judge whether that is right.
            Err(error) if error.kind() == ErrorKind::NotCgm => Outcome::skipped(name),
            _ => match Trial::new(suite, &bytes).and_then(Trial::run) {
                Ok(note) => Outcome::new(name, Ok(())).note(note),
                Err(reason) => Outcome::new(name, Err(reason)),
            },
        }
    };
    [suite.metafiles(), suite.samples()].concat().par_iter().with_max_len(1).map(outcome).collect()
}

/// One file, and what the files that are made from it must keep.
struct Trial<'a> {
    suite: &'a Suite,
    bytes: &'a [u8],
    metafile: Metafile,
    pixels: Vec<Vec<u8>>,
    findings: BTreeSet<String>,
    warnings: Vec<Warning>,
}

impl<'a> Trial<'a> {
    fn new(suite: &'a Suite, bytes: &'a [u8]) -> Verdict<Self> {
        let (metafile, pixels) = (parse(bytes)?, pixels(suite, bytes)?);
        Ok(Self {
            suite,
            bytes,
            metafile,
            pixels,
            findings: findings(bytes)?,
            warnings: Vec::new(),
        })
    }

    /// Gives the warnings.
    fn run(mut self) -> Verdict<String> {
        let binary = self.encodings()?;
        self.callouts().map_err(|reason| format!("with callouts, {reason}"))?;
        self.companion(&binary)?;
        let count = self.pixels.len();
        for index in (0..count).filter(|_| count > 1) {
            let alone = self.convert(self.bytes, ConvertOptions::new().picture(index))?;
            let is_same = pixels(self.suite, &alone)?[..] == self.pixels[index..=index];
            require(is_same, &format!("picture {} differs when it is taken out", index + 1))?;
        }
        Ok(join(&self.warnings))
    }

    fn written(
        &mut self,
        write: impl FnOnce(&mut Vec<u8>) -> webcgm::Result<Vec<Warning>>,
    ) -> Verdict<Vec<u8>> {
        let mut bytes = Vec::new();
        self.warnings.extend(write(&mut bytes).map_err(|error| error.to_string())?);
        Ok(bytes)
    }

    fn convert(&mut self, bytes: &[u8], options: ConvertOptions) -> Verdict<Vec<u8>> {
        self.written(|out| webcgm::convert(bytes, &options, out))
    }

    /// Gives the file in the binary encoding.
    fn encodings(&mut self) -> Verdict<Vec<u8>> {
        let binary = self.convert(self.bytes, ConvertOptions::new())?;
        // BEGIN METAFILE is of class 0 and has id 1.
        let is_bare_binary = matches!(self.bytes, [0, 0x20..=0x3f, ..]);
        require(!is_bare_binary || self.bytes.starts_with(&binary), "a binary copy differs")?;
        let text = self.convert(&binary, ConvertOptions::new().encoding(Encoding::Text))?;
        let again = self.convert(&text, ConvertOptions::new())?;
        require(elements(&again)? == elements(&binary)?, "the elements differ after clear text")?;
        self.is_kept_by(&again).map_err(|reason| format!("after clear text, {reason}"))?;
        self.has_nothing_new(&text).map_err(|reason| format!("in clear text, {reason}"))?;
        Ok(binary)
    }

    fn callouts(&mut self) -> Verdict {
        let found = self.metafile.clone().with_callouts(&Callouts::new());
        let document = Document::new(&found.map_err(|error| error.to_string())?);
        let outline = |document: &Document| {
            let structures = document.pictures().flat_map(|picture| picture.outline());
            structures
                .map(|(depth, it)| (depth, it.aps_id().to_owned(), it.names().to_vec(), it.text()))
                .collect::<Vec<_>>()
        };
        if outline(&document) == outline(&Document::new(&self.metafile)) {
            return Ok(());
        }
        let (bytes, before) = (self.bytes, self.warnings.len());
        let amended = self.written(|out| document.convert(bytes, &ConvertOptions::new(), out))?;
        let is_left_out = |id: &str| {
            self.warnings[before..]
                .iter()
                .any(|it| it.message().starts_with(&format!("{id} is left out")))
        };
        let mut expected = outline(&document);
        expected.retain(|structure| !is_left_out(&structure.1));
        require(outline(&Document::new(&parse(&amended)?)) == expected, "the structures differ")?;
        self.is_kept_by(&amended)
    }

    /// `binary` is the file in that encoding.
    fn companion(&mut self, binary: &[u8]) -> Verdict {
        let (mut document, bytes) = (Document::new(&self.metafile), self.bytes);
        let xml = self.written(|out| document.write_companion(out))?;
        let ignored = document.apply_companion(&xml).map_err(|error| error.to_string())?;
        require(ignored.is_empty(), &format!("its own companion warns: {}", join(&ignored)))?;
        let amended = self.written(|out| document.convert(bytes, &ConvertOptions::new(), out))?;
        require(amended == binary, "its own companion changes it")
    }

    fn is_kept_by(&self, other: &[u8]) -> Verdict {
        require(pixels(self.suite, other)? == self.pixels, "the pixels differ")?;
        self.has_nothing_new(other)
    }

    fn has_nothing_new(&self, other: &[u8]) -> Verdict {
        let is_new =
            |it: &String| !self.findings.contains(it) && !it.contains("the file is clear text");
        findings(other)?
            .into_iter()
            .find(is_new)
            .map_or(Ok(()), |new| Err(format!("check finds {new}")))
    }
}

fn require(holds: bool, otherwise: &str) -> Verdict {
    if holds { Ok(()) } else { Err(otherwise.into()) }
}

fn parse(bytes: &[u8]) -> Verdict<Metafile> {
    Metafile::parse(bytes).map_err(|error| error.to_string())
}

fn pixels(suite: &Suite, bytes: &[u8]) -> Verdict<Vec<Vec<u8>>> {
    Ok(files::pictures(suite, &parse(bytes)?)?.iter().map(|image| image.to_rgba()).collect())
}

fn findings(bytes: &[u8]) -> Verdict<BTreeSet<String>> {
    let report = check::validate(bytes).map_err(|error| error.to_string())?;
    let described =
        |it: &check::Finding| format!("{}: {}", it.element().unwrap_or("the file"), it.message());
    Ok(report.findings().iter().map(described).collect())
}

/// The dump of a binary metafile, which has every parameter. Its comments have offsets, and are
/// left out.
fn elements(bytes: &[u8]) -> Verdict<Vec<u8>> {
    let mut text = Vec::new();
    webcgm::dump(bytes, &Limits::new(), &mut text).map_err(|error| error.to_string())?;
    let lines = text.split_inclusive(|&byte| byte == b'\n');
    Ok(lines.filter(|line| !line.trim_ascii_start().starts_with(b"%")).flatten().copied().collect())
}
