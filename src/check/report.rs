//! What the validator says about a file.

use std::fmt;

use crate::base::{Location, Origin};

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
}

impl fmt::Display for Subject {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Metafile => "metafile",
            Self::Companion => "companion file",
            Self::Configuration => "configuration file",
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
    /// The standard allows this, but deprecates or discourages it.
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
}

impl Finding {
    /// The rule's place in WebCGM 2.1, such as `T.19.4` or `3.2.2.3`, or else the part of CGM
    /// itself that has the rule, such as `ISO 8632-1`.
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
    pub(super) profile: Option<String>,
    pub(super) findings: Vec<Finding>,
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

    /// The profile that a metafile names in its description, such as `WebCGM` or `S1000D`.
    pub fn profile(&self) -> Option<&str> {
        self.profile.as_deref()
    }

    /// The findings: notes first, then the rest in the order of the file.
    pub fn findings(&self) -> &[Finding] {
        &self.findings
    }

    /// Whether no finding is an error.
    pub fn conforms(&self) -> bool {
        self.total(Severity::Error) == 0
    }

    fn total(&self, severity: Severity) -> usize {
        self.findings.iter().filter(|it| it.severity == severity).map(|it| it.count).sum()
    }
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.findings.iter().try_for_each(|finding| writeln!(f, "{finding}"))?;
        let verdict = if self.conforms() { "conforms" } else { "does not conform" };
        write!(f, "the {} {verdict} to WebCGM {}", self.subject, self.edition)?;
        let mut separator = ':';
        for severity in [Severity::Error, Severity::Warning] {
            let total = self.total(severity);
            if total > 0 {
                write!(f, "{separator} {total} {severity}{}", if total == 1 { "" } else { "s" })?;
                separator = ',';
            }
        }
        Ok(())
    }
}
