//! Warnings, and the collector that counts their repeats.

use std::fmt;

use super::{Location, Origin, error::printable};

/// The kind of a [`Warning`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum WarningKind {
    /// The file ends early; what came before is kept.
    Truncated,
    /// An element could not be decoded, or stands where it may not, and is skipped or repaired.
    BadElement,
    /// A value is out of range, and is ignored or replaced.
    BadValue,
    /// A valid feature is not drawn, or is drawn approximately.
    Unsupported,
    /// A raster could be decoded only in part.
    DamagedRaster,
    /// No font has a character, or another font stands in for the one asked for.
    MissingFont,
    /// A fragment or a companion file names something that the metafile does not have.
    NotFound,
    /// Further warnings were counted but not kept.
    Suppressed,
}

impl WarningKind {
    /// Its name for other languages and for logs, such as `missing-font`.
    pub fn as_str(self) -> &'static str {
        match self {
            Self::Truncated => "truncated",
            Self::BadElement => "bad-element",
            Self::BadValue => "bad-value",
            Self::Unsupported => "unsupported",
            Self::DamagedRaster => "damaged-raster",
            Self::MissingFont => "missing-font",
            Self::NotFound => "not-found",
            Self::Suppressed => "suppressed",
        }
    }
}

/// A reason why the picture may differ from what its author meant.
///
/// It displays as one line that is safe to print on a terminal.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Warning {
    kind: WarningKind,
    origin: Origin,
    message: String,
    count: usize,
}

impl Warning {
    pub(crate) fn new(kind: WarningKind, origin: Origin, message: String) -> Self {
        Self { kind, origin, message: printable(message), count: 1 }
    }

    /// What kind of warning this is.
    pub fn kind(&self) -> WarningKind {
        self.kind
    }

    /// What happened, without the element, the location or the count. Control characters that it
    /// quotes from a file are escaped.
    pub fn message(&self) -> &str {
        &self.message
    }

    /// The ISO 8632 name of the element concerned, such as `POLYLINE`.
    pub fn element(&self) -> Option<&str> {
        self.origin.element
    }

    /// Where it first happened.
    pub fn location(&self) -> Option<Location> {
        self.origin.location
    }

    /// How many times it happened.
    pub fn count(&self) -> usize {
        self.count
    }

    pub(crate) fn origin(&self) -> Origin {
        self.origin
    }

    /// The warning that best explains why something is missing: damage to the file as a whole,
    /// which has no location, then an early end, then the first loss, then the first of any kind.
    pub(crate) fn root_cause<'a>(warnings: impl IntoIterator<Item = &'a Self>) -> Option<&'a Self> {
        warnings.into_iter().min_by_key(|warning| match warning.kind {
            WarningKind::BadElement if warning.location().is_none() => 0,
            WarningKind::Truncated => 1,
            WarningKind::BadElement | WarningKind::DamagedRaster => 2,
            _ => 3,
        })
    }
}

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}{}", self.origin, self.message)?;
        if self.count > 1 {
            write!(f, " ({} times)", self.count)?;
        }
        Ok(())
    }
}

/// Collects warnings in bounded memory. Those that differ only in location are counted as one.
#[derive(Clone, Debug, Default)]
pub(crate) struct Warnings(Vec<Warning>);

impl Warnings {
    const MOST_KEPT: usize = 100;
    const LONGEST_MESSAGE: usize = 400;

    pub fn push(&mut self, kind: WarningKind, origin: impl Into<Origin>, text: impl Into<String>) {
        let mut message = text.into();
        if let Some((end, _)) = message.char_indices().nth(Self::LONGEST_MESSAGE) {
            message.truncate(end);
            message.push('…');
        }
        self.add(Warning::new(kind, origin.into(), message));
    }

    fn add(&mut self, mut new: Warning) {
        let repeats = |old: &Warning, new: &Warning| {
            old.kind == new.kind && old.element() == new.element() && old.message == new.message
        };
        if self.0.len() >= Self::MOST_KEPT && !self.0.iter().any(|old| repeats(old, &new)) {
            new.kind = WarningKind::Suppressed;
            new.origin = Origin::default();
            new.message = "further warnings are not listed".into();
        }
        match self.0.iter_mut().find(|old| repeats(old, &new)) {
            Some(old) => old.count = old.count.saturating_add(new.count),
            None => self.0.push(new),
        }
    }

    pub fn into_vec(self) -> Vec<Warning> {
        self.0
    }
}

impl Extend<Warning> for Warnings {
    fn extend<I: IntoIterator<Item = Warning>>(&mut self, warnings: I) {
        warnings.into_iter().for_each(|warning| self.add(warning));
    }
}
