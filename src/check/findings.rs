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
    /// A part of ISO 8632.
    Iso(u8),
    /// A check of a delivery that no standard has, by its name.
    Delivery(&'static str),
}

/// The rules of CGM itself, which every profile inherits.
pub(super) const CGM: Clause = Clause::Iso(1);

impl fmt::Display for Clause {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::T(table, row) => write!(f, "T.{table}.{row}"),
            Self::Section(name) | Self::Delivery(name) => f.write_str(name),
            Self::Iso(part) => write!(f, "ISO 8632-{part}"),
        }
    }
}

#[derive(Debug)]
pub(super) struct Findings {
    pub edition: Edition,
    /// Whether the file is judged by ISO 8632, so that the rules of WebCGM give only warnings.
    pub is_by_iso: bool,
    /// The element under examination, to which new findings are attributed.
    pub origin: Origin,
    /// The clause that describes that element.
    pub clause: Clause,
    groups: BTreeMap<(Clause, Option<&'static str>, u8), Vec<Finding>>,
}

impl Findings {
    /// Different messages kept for one clause and element.
    const MOST_KEPT: usize = 10;
    /// The same for a delivery, whose supplier needs the whole list of what is missing.
    const MOST_OF_DELIVERY: usize = 500;
    const LONGEST_MESSAGE: usize = 400;
    const OVERFLOW: &str = "more findings under this clause are counted but not listed";

    pub fn new(edition: Edition) -> Self {
        Self {
            edition,
            is_by_iso: false,
            origin: Origin::default(),
            clause: CGM,
            groups: BTreeMap::new(),
        }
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

    /// An error under a rule that WebCGM repeats from ISO 8632-1, and that so holds for any file.
    pub fn cgm_error(&mut self, clause: Clause, message: impl AsRef<str>) {
        self.cgm_error_at(self.origin, clause, message);
    }

    pub fn cgm_error_at(&mut self, origin: Origin, clause: Clause, message: impl AsRef<str>) {
        self.error_at(origin, if self.is_by_iso { CGM } else { clause }, message);
    }

    pub fn warning(&mut self, clause: Clause, message: impl AsRef<str>) {
        self.warning_at(self.origin, clause, message);
    }

    pub fn warning_at(&mut self, origin: Origin, clause: Clause, message: impl AsRef<str>) {
        self.add(Severity::Warning, clause, origin, message.as_ref());
    }

    pub fn note(&mut self, clause: Clause, message: impl AsRef<str>) {
        self.note_at(self.origin, clause, message);
    }

    pub fn note_at(&mut self, origin: Origin, clause: Clause, message: impl AsRef<str>) {
        self.add(Severity::Note, clause, origin, message.as_ref());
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
        let is_difference = self.is_by_iso && matches!(clause, Clause::T(..) | Clause::Section(_));
        let (severity, prefix) = match is_difference {
            true => (Severity::Warning, "differs from WebCGM: "),
            false => (severity, ""),
        };
        let most = match clause {
            Clause::Delivery(_) => Self::MOST_OF_DELIVERY,
            _ => Self::MOST_KEPT,
        };
        let group = self.groups.entry((clause, origin.element, severity as u8)).or_default();
        let mut message = match text.char_indices().nth(Self::LONGEST_MESSAGE) {
            Some((end, _)) => format!("{prefix}{}…", Printable(&text[..end])),
            None => format!("{prefix}{}", Printable(text)),
        };
        if group.len() >= most && group.iter().all(|old| old.message != message) {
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
                    is_difference,
                });
            }
        }
    }
}

/// The findings of a file, to which those that need other files can still be added.
#[derive(Debug)]
pub(super) struct Verdict {
    pub findings: Findings,
    pub subject: Subject,
    pub profile: Option<String>,
}

impl Verdict {
    pub fn is_metafile(&self) -> bool {
        self.subject == Subject::Metafile
    }

    /// The report, without the findings that are under one of the `ignored` clauses.
    pub fn into_report(self, ignored: &[String]) -> Report {
        let Self { findings: Findings { edition, is_by_iso, groups, .. }, subject, profile } = self;
        let is_ignored = |finding: &Finding| ignored.iter().any(|it| is_under(&finding.clause, it));
        let (ignored, mut findings): (Vec<_>, Vec<_>) =
            groups.into_values().flatten().partition(is_ignored);
        findings.sort_by_key(|it| (it.severity != Severity::Note, it.origin.location));
        Report { subject, edition, is_by_iso, profile, findings, ignored }
    }
}

/// Whether `clause` is `outer` or a part of it, in any letter case.
fn is_under(clause: &str, outer: &str) -> bool {
    clause.split_at_checked(outer.len()).is_some_and(|(start, rest)| {
        start.eq_ignore_ascii_case(outer) && (rest.is_empty() || rest.starts_with(['.', '-', ' ']))
    })
}
