//! What the validator says about a file.

use std::fmt;

use crate::base::{Location, Origin, Printable};

/// The kind of file that was validated.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Subject {
    /// A metafile, in either encoding.
    Metafile,
    /// An XML Companion File (XCF).
    Companion,
    /// An Application Configurable Items (ACI) file.
    Configuration,
    /// An S1000D data module or ICN metadata file, of which only the figures are looked for.
    Module,
}

impl fmt::Display for Subject {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Metafile => "metafile",
            Self::Companion => "companion file",
            Self::Configuration => "configuration file",
            Self::Module => "S1000D module",
        })
    }
}

/// An edition of WebCGM. It displays as its number, such as `2.1`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Edition {
    /// WebCGM 1.0.
    V1_0,
    /// WebCGM 2.0.
    V2_0,
    /// WebCGM 2.1.
    #[default]
    V2_1,
}

impl Edition {
    pub(super) fn from_number(number: &str) -> Option<Self> {
        [Self::V1_0, Self::V2_0, Self::V2_1].into_iter().find(|it| it.to_string() == number)
    }
}

impl fmt::Display for Edition {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::V1_0 => "1.0",
            Self::V2_0 => "2.0",
            Self::V2_1 => "2.1",
        })
    }
}

/// How much a [`Finding`] matters. It displays in lower case.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Severity {
    /// A violation: the file does not conform.
    Error,
    /// The standard allows this, but deprecates or discourages it. In a
    /// [`Delivery`](super::Delivery), it may also be a difference from WebCGM in a file of another
    /// profile, or a reference that leads nowhere.
    Warning,
    /// Something to know before reading the other findings.
    Note,
}

impl fmt::Display for Severity {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Error => "error",
            Self::Warning => "warning",
            Self::Note => "note",
        })
    }
}

/// One way in which a file departs from the standard.
///
/// It displays as one line that is safe to print on a terminal:
/// `error T.19.4: TEXT at byte 310: the profile prohibits this element (12 times)`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Finding {
    pub(super) severity: Severity,
    pub(super) clause: String,
    pub(super) origin: Origin,
    pub(super) message: String,
    pub(super) count: usize,
    /// Whether it is under a rule of WebCGM, in a file that is not judged by that.
    pub(super) is_difference: bool,
}

impl Finding {
    /// The rule's place in WebCGM 2.1, such as `T.19.4` or `3.2.2.3`, or else the part of CGM
    /// itself that has the rule, such as `ISO 8632-1`, or the name of a check of a delivery, such
    /// as `link-target`.
    pub fn clause(&self) -> &str {
        &self.clause
    }

    /// How much it matters.
    pub fn severity(&self) -> Severity {
        self.severity
    }

    /// The element concerned: its ISO 8632 name in a metafile, its tag in XML.
    pub fn element(&self) -> Option<&str> {
        self.origin.element
    }

    /// Where it was first found.
    pub fn location(&self) -> Option<Location> {
        self.origin.location
    }

    /// What is wrong, in a sentence. Control characters that it quotes from the file are escaped.
    pub fn message(&self) -> &str {
        &self.message
    }

    /// How many times it was found.
    pub fn count(&self) -> usize {
        self.count
    }
}

impl fmt::Display for Finding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} {}: {}{}", self.severity, self.clause, self.origin, self.message)?;
        if self.count > 1 {
            write!(f, " ({} times)", self.count)?;
        }
        Ok(())
    }
}

/// The outcome of validating one file. It displays as a line for each finding, then the verdict.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Report {
    pub(super) subject: Subject,
    pub(super) edition: Edition,
    pub(super) is_by_iso: bool,
    pub(super) profile: Option<String>,
    pub(super) findings: Vec<Finding>,
    pub(super) ignored: Vec<Finding>,
}

impl Report {
    /// What kind of file it is, judging by its content.
    pub fn subject(&self) -> Subject {
        self.subject
    }

    /// The edition whose rules were applied: the one that the file declares, or else 2.1.
    pub fn edition(&self) -> Edition {
        self.edition
    }

    /// Whether the file is judged by WebCGM. Otherwise it is judged by ISO 8632, and only compared
    /// with that edition.
    pub fn is_judged_by_webcgm(&self) -> bool {
        !self.is_by_iso && self.subject != Subject::Module
    }

    /// The profile that a metafile names in its description, such as `WebCGM` or `S1000D`.
    pub fn profile(&self) -> Option<&str> {
        self.profile.as_deref()
    }

    /// The findings: notes first, then the rest in the order of the file.
    pub fn findings(&self) -> &[Finding] {
        &self.findings
    }

    /// The findings that [`Delivery::ignore`](super::Delivery::ignore) has left out.
    pub fn ignored(&self) -> &[Finding] {
        &self.ignored
    }

    /// Whether no finding is an error. It says nothing of any profile but WebCGM.
    pub fn conforms(&self) -> bool {
        self.findings.iter().all(|finding| finding.severity != Severity::Error)
    }

    /// The outcome in a sentence, which says what the file was judged by and counts the findings.
    /// It is safe to print on a terminal.
    pub fn verdict(&self) -> String {
        let Self { subject, edition, .. } = self;
        let is_excused = self.ignored.iter().any(|it| it.severity == Severity::Error);
        let but = if is_excused { " but for what is ignored" } else { "" };
        let mut verdict = match (self.conforms(), self.is_by_iso) {
            (true, _) if *subject == Subject::Module => {
                format!("the {subject} has its figures{but}")
            }
            (false, _) if *subject == Subject::Module => format!("the {subject} lacks a figure"),
            (true, true) => format!("no breach of ISO 8632 and no damage is found{but}"),
            (false, true) => format!("the {subject} breaks ISO 8632 or is damaged"),
            (true, false) => format!("the {subject} conforms to WebCGM {edition}{but}"),
            (false, false) => format!("the {subject} does not conform to WebCGM {edition}"),
        };
        let of = |severity, is_difference| {
            total(
                self.findings
                    .iter()
                    .filter(|it| (it.severity, it.is_difference) == (severity, is_difference)),
            )
        };
        let totals = [
            (of(Severity::Error, false), "error", ""),
            (of(Severity::Warning, false), "warning", ""),
            (of(Severity::Warning, true), "difference", " from WebCGM"),
            (total(&self.ignored), "finding", " ignored"),
        ];
        for (index, (total, noun, rest)) in totals.into_iter().filter(|it| it.0 > 0).enumerate() {
            let (separator, plural) =
                (if index == 0 { ':' } else { ',' }, if total == 1 { "" } else { "s" });
            verdict += &format!("{separator} {total} {noun}{plural}{rest}");
        }
        if let Some(profile) = self.profile().filter(|it| self.is_by_iso && !it.is_empty()) {
            let profile: String = profile.chars().take(80).collect();
            verdict += &format!("; the rules of {} itself are not checked", Printable(&profile));
        }
        verdict
    }
}

/// How many times `findings` were found.
pub(super) fn total<'a>(findings: impl IntoIterator<Item = &'a Finding>) -> usize {
    findings.into_iter().map(|finding| finding.count).sum()
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.findings.iter().try_for_each(|finding| writeln!(f, "{finding}"))?;
        f.write_str(&self.verdict())
    }
}
