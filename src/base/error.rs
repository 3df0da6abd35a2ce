//! The one error type, and positions in an input.

use std::{
    fmt::{self, Write},
    io,
    panic::AssertUnwindSafe,
    sync::Arc,
};

/// The result of anything in this crate that can fail.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// A position in an input.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Location {
    /// An offset into a binary file, counted after gzip or a conversion of line ends is undone.
    Byte(usize),
    /// A place in clear text or XML.
    Text {
        /// The line, from 1.
        line: u32,
        /// The column, from 1.
        column: u32,
    },
}

impl fmt::Display for Location {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Byte(offset) => write!(f, "byte {offset}"),
            Self::Text { line, column } => write!(f, "line {line}, column {column}"),
        }
    }
}

/// What an error or a warning is about. It displays as a prefix: `POLYLINE at byte 40: `.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Origin {
    /// The element's name as ISO 8632 spells it.
    pub element: Option<&'static str>,
    pub location: Option<Location>,
}

impl Origin {
    pub fn new(element: &'static str, location: Location) -> Self {
        Self { element: Some(element), location: Some(location) }
    }
}

impl From<Location> for Origin {
    fn from(location: Location) -> Self {
        Self { element: None, location: Some(location) }
    }
}

impl fmt::Display for Origin {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (self.element, self.location) {
            (Some(element), Some(location)) => write!(f, "{element} at {location}: "),
            (Some(element), None) => write!(f, "{element}: "),
            (None, Some(location)) => write!(f, "{location}: "),
            (None, None) => Ok(()),
        }
    }
}

/// Whether a terminal would obey `c` or reorder a line for it, rather than show it.
pub(crate) fn is_unprintable(c: char) -> bool {
    c.is_control() || matches!(c, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

/// Displays text with its control characters escaped, since messages quote untrusted files.
pub(crate) struct Printable<'a>(pub &'a str);

impl fmt::Display for Printable<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.chars().try_for_each(|c| {
            if is_unprintable(c) { write!(f, "{}", c.escape_default()) } else { f.write_char(c) }
        })
    }
}

/// `text` with its control characters escaped.
pub(super) fn printable(text: String) -> String {
    if text.contains(is_unprintable) { Printable(&text).to_string() } else { text }
}

/// The kind of an [`Error`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The input is empty, of another format, or in the withdrawn character encoding.
    NotCgm,
    /// A metafile, an XML file, a fragment or a font is too damaged to use.
    Malformed,
    /// The input or the request needs more than a limit allows.
    LimitExceeded(super::Limit),
    /// An argument or an option has a value that cannot be used.
    InvalidArgument,
    /// The host cancelled the work, or its deadline passed.
    Cancelled,
    /// A file or a folder could not be read.
    Io,
    /// Other jobs hold the memory that this one [shares](crate::Budget::share) with them. It may
    /// succeed when they have ended.
    Busy,
}

impl ErrorKind {
    /// Its name for other languages and for logs, such as `not-cgm`.
    pub fn as_str(self) -> &'static str {
        match self {
            Self::NotCgm => "not-cgm",
            Self::Malformed => "malformed",
            Self::LimitExceeded(_) => "limit-exceeded",
            Self::InvalidArgument => "invalid-argument",
            Self::Cancelled => "cancelled",
            Self::Io => "io",
            Self::Busy => "busy",
        }
    }
}

/// Why an operation failed. It displays as one line that is safe to print on a terminal.
///
/// Where reading or writing failed, its [`source`](std::error::Error::source) is the [`io::Error`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error(Box<Details>);

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}{}{}", self.0.origin, self.0.message, self.advice())
    }
}

impl std::error::Error for Error {
    fn source(&self) -> Option<&(dyn std::error::Error + 'static)> {
        Some(&*self.0.source.as_ref()?.0.0)
    }
}

/// An I/O error in a form that leaves [`Error`] cloneable, comparable and unwind safe.
#[derive(Debug)]
struct IoSource(AssertUnwindSafe<Arc<io::Error>>);

impl Clone for IoSource {
    fn clone(&self) -> Self {
        Self(AssertUnwindSafe(Arc::clone(&self.0)))
    }
}

impl PartialEq for IoSource {
    fn eq(&self, other: &Self) -> bool {
        self.0.kind() == other.0.kind()
    }
}

impl Eq for IoSource {}

#[derive(Clone, Debug, PartialEq, Eq)]
struct Details {
    kind: ErrorKind,
    origin: Origin,
    message: String,
    /// Whether a higher limit would help.
    is_raisable: bool,
    source: Option<IoSource>,
}

impl Error {
    pub(crate) fn new(kind: ErrorKind, message: impl Into<String>) -> Self {
        let (origin, message) = (Origin::default(), printable(message.into()));
        Self(Box::new(Details { kind, origin, message, is_raisable: false, source: None }))
    }

    /// The failure of an attempt, which `what` names: `cannot write the clear text`.
    pub(crate) fn io(what: impl fmt::Display, source: io::Error) -> Self {
        let mut error = Self::new(ErrorKind::Io, format!("{what}: {source}"));
        error.0.source = Some(IoSource(AssertUnwindSafe(Arc::new(source))));
        error
    }

    pub(super) fn raisable(mut self) -> Self {
        self.0.is_raisable = true;
        self
    }

    fn advice(&self) -> String {
        let advice = |limit| format!("; raise it with --limit {limit}=N or Limits::with");
        self.raisable_limit().map(advice).unwrap_or_default()
    }

    /// The limit that was passed, if a higher one would let the work go on.
    pub fn raisable_limit(&self) -> Option<super::Limit> {
        match self.0.kind {
            ErrorKind::LimitExceeded(limit) if self.0.is_raisable => Some(limit),
            _ => None,
        }
    }

    /// The line that it displays as, without the advice on raising a limit. A host follows it
    /// with advice in its own users' terms.
    pub fn without_advice(&self) -> String {
        format!("{}{}", self.0.origin, self.0.message)
    }

    /// Says where the error arose, unless that is known already.
    pub(crate) fn at(mut self, origin: impl Into<Origin>) -> Self {
        if self.0.origin == Origin::default() {
            self.0.origin = origin.into();
        }
        self
    }

    /// What went wrong, without the element, the location or any advice. Control characters that it
    /// quotes from a file are escaped.
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// What kind of failure this is.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// The ISO 8632 name of the element at fault, such as `POLYLINE`.
    pub fn element(&self) -> Option<&str> {
        self.0.origin.element
    }

    /// Where in the input the fault lies.
    pub fn location(&self) -> Option<Location> {
        self.0.origin.location
    }
}
