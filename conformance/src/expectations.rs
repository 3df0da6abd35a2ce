//! The checked-in verdict on each picture: a file for each area, and a line for each test.

use std::{
    collections::BTreeMap,
    fs,
    path::{Path, PathBuf},
};

use anyhow::{Context, Result, bail};

use crate::{judge::Judged, pin::Pin, suite};

const HEADER: &str = "\
# NAME matches | NAME inspected PIN REASON | NAME fails REASON
# Inspected verdicts are model-labelled. The runner writes this file: see docs/conformance.md.
";

#[derive(Clone, Debug, PartialEq)]
pub enum Expectation {
    Matches,
    /// It meets its checkpoints, and looked like the pin when that was seen.
    Inspected {
        pin: Pin,
        reason: String,
    },
    Fails {
        reason: String,
    },
}

pub struct Expectations {
    folder: PathBuf,
    areas: BTreeMap<String, BTreeMap<String, Expectation>>,
}

impl Expectations {
    pub fn load(folder: &Path) -> Result<Self> {
        anyhow::ensure!(folder.is_dir(), "{} is not a folder", folder.display());
        let mut areas = BTreeMap::new();
        for path in suite::list(folder).iter().filter(|path| suite::has_extension(path, "txt")) {
            let read = || -> Result<_> {
                let text = fs::read_to_string(path)?;
                let lines = text.lines().filter(|line| !line.is_empty() && !line.starts_with('#'));
                lines.map(parse_line).collect()
            };
            areas.insert(suite::stem(path), read().with_context(|| path.display().to_string())?);
        }
        Ok(Self { folder: folder.into(), areas })
    }

    pub fn get(&self, name: &str) -> Option<&Expectation> {
        self.areas.values().find_map(|tests| tests.get(name))
    }

    pub fn area_of(&self, name: &str) -> Option<&str> {
        self.areas.iter().find(|(_, tests)| tests.contains_key(name)).map(|(area, _)| area.as_str())
    }

    /// The tests that have an expectation but were not found.
    pub fn absent_from(&self, pictures: &[Judged]) -> Vec<String> {
        let names = self.areas.values().flat_map(BTreeMap::keys);
        let ran = |name: &String| pictures.iter().any(|judged| judged.trial.case.name == *name);
        names.filter(|name| !ran(name)).cloned().collect()
    }

    /// Changes a test's line, or adds one to the file of `new_area`.
    pub fn set(
        &mut self,
        name: &str,
        expectation: Expectation,
        new_area: Option<&str>,
    ) -> Result<()> {
        let area = self.area_of(name).or(new_area).map(str::to_owned);
        let area =
            area.with_context(|| format!("{name} is in no area yet: name one with --into"))?;
        let path = self.folder.join(format!("{area}.txt"));
        let tests = self.areas.entry(area).or_default();
        tests.insert(name.into(), expectation);
        let lines = tests.iter().map(|(name, expectation)| match expectation {
            Expectation::Matches => format!("{name} matches\n"),
            Expectation::Inspected { pin, reason } => format!("{name} inspected {pin} {reason}\n"),
            Expectation::Fails { reason } => format!("{name} fails {reason}\n"),
        });
        let text = HEADER.to_owned() + &lines.collect::<String>();
        fs::write(&path, text).with_context(|| path.display().to_string())
    }
}

fn parse_line(line: &str) -> Result<(String, Expectation)> {
    let words: Vec<_> = line.split_whitespace().collect();
    let expectation = match words[..] {
        [_, "matches"] => Expectation::Matches,
        [_, "inspected", pin, _, ..] => {
            Expectation::Inspected { pin: pin.parse()?, reason: words[3..].join(" ") }
        }
        [_, "fails", _, ..] => Expectation::Fails { reason: words[2..].join(" ") },
        _ => bail!("'{line}' is not an expectation"),
    };
    Ok((words[0].into(), expectation))
}
