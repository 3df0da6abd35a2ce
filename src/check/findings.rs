//! Collects findings in bounded memory, and counts their repeats.

use std::{collections::BTreeMap, fmt};

use super::{Edition, Finding, Report, Severity, Subject};
use crate::base::{Origin, Printable};

/// Where a rule stands.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Clause {
    /// A table of chapter 6 and its row.
    T(u8, u8),
    Section(&'static str),
}

/// The rules of CGM itself, which every profile inherits.
pub(super) const CGM: Clause = Clause::Section("ISO 8632-1");

impl fmt::Display for Clause {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::T(table, row) => write!(f, "T.{table}.{row}"),
            Self::Section(number) => f.write_str(number),
        }
    }
}

#[derive(Debug)]
pub(super) struct Findings {
    pub edition: Edition,
    /// The element under examination, to which new findings are attributed.
    pub origin: Origin,
    /// The clause that describes that element.
    pub clause: Clause,
    groups: BTreeMap<(Clause, Option<&'static str>, u8), Vec<Finding>>,
}

impl Findings {
    /// Different messages kept for one clause and element.
    const MOST_KEPT: usize = 10;
    const LONGEST_MESSAGE: usize = 400;
    const OVERFLOW: &str = "more findings under this clause are counted but not listed";

    pub fn new(edition: Edition) -> Self {
        Self { edition, origin: Origin::default(), clause: CGM, groups: BTreeMap::new() }
    }

    /// An error under the element's own clause.
    pub fn breach(&mut self, message: impl AsRef<str>) {
        self.error(self.clause, message);
    }

    pub fn error(&mut self, clause: Clause, message: impl AsRef<str>) {
        self.error_at(self.origin, clause, message);
    }

    /// An error about an element other than the one under examination.
    pub fn error_at(&mut self, origin: Origin, clause: Clause, message: impl AsRef<str>) {
        self.add(Severity::Error, clause, origin, message.as_ref());
    }

    pub fn warning(&mut self, clause: Clause, message: impl AsRef<str>) {
        self.add(Severity::Warning, clause, self.origin, message.as_ref());
    }

    pub fn note(&mut self, clause: Clause, message: impl AsRef<str>) {
        self.add(Severity::Note, clause, self.origin, message.as_ref());
    }

    /// An error if there are more than `most` of `what`.
    pub fn at_most(&mut self, clause: Clause, what: &str, count: u64, most: u64) {
        if count > most {
            self.error(clause, format!("{count} {what} are more than the {most} allowed"));
        }
    }

    /// A feature of WebCGM 1.0 that 2.0 deprecates and 2.1 rules out (7.2).
    pub fn retired(&mut self, clause: Clause, what: &str) {
        match self.edition {
            Edition::V1_0 => {}
            Edition::V2_0 => self.warning(clause, format!("{what} is deprecated")),
            Edition::V2_1 => self.error(clause, format!("{what} is no longer allowed")),
        }
    }

    /// A limit that WebCGM 2.1 raised (appendix B).
    pub fn raised(&self, before: u64, now: u64) -> u64 {
        if self.edition < Edition::V2_1 { before } else { now }
    }

    fn add(&mut self, severity: Severity, clause: Clause, origin: Origin, text: &str) {
        let group = self.groups.entry((clause, origin.element, severity as u8)).or_default();
        let mut message = match text.char_indices().nth(Self::LONGEST_MESSAGE) {
            Some((end, _)) => format!("{}…", Printable(&text[..end])),
            None => Printable(text).to_string(),
        };
        if group.len() >= Self::MOST_KEPT && group.iter().all(|old| old.message != message) {
            message = Self::OVERFLOW.into();
        }
        match group.iter_mut().find(|old| old.message == message) {
            Some(old) => old.count = old.count.saturating_add(1),
            None => {
                group.push(Finding {
                    severity,
                    clause: clause.to_string(),
                    origin,
                    message,
                    count: 1,
                });
            }
        }
    }

    pub fn into_report(self, subject: Subject, profile: Option<String>) -> Report {
        let mut findings: Vec<_> = self.groups.into_values().flatten().collect();
        findings.sort_by_key(|it| (it.severity != Severity::Note, it.origin.location));
        Report { subject, edition: self.edition, profile, findings }
    }
}
