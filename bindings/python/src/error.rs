//! The library's errors and warnings as Python's.

use pyo3::prelude::*;
use webcgm::{ErrorKind, Location, Warning};

/// The offset, the line and the column.
type Place = (Option<usize>, Option<u32>, Option<u32>);

/// The kind, the message, the element, the place and the count.
pub type WarningFields = (&'static str, String, Option<String>, Option<Place>, usize);

fn place(location: Option<Location>) -> Option<Place> {
    match location? {
        Location::Byte(offset) => Some((Some(offset), None, None)),
        Location::Text { line, column } => Some((None, Some(line), Some(column))),
        _ => None,
    }
}

pub fn warnings(warnings: &[Warning]) -> Vec<WarningFields> {
    let fields = |it: &Warning| {
        let element = it.element().map(String::from);
        (it.kind().as_str(), it.message().into(), element, place(it.location()), it.count())
    };
    warnings.iter().map(fields).collect()
}

/// The `webcgm.Error` that stands for `error`.
pub fn raised(py: Python<'_>, error: impl Into<webcgm::Error>) -> PyErr {
    let error = error.into();
    let limit = match error.kind() {
        ErrorKind::LimitExceeded(limit) => Some(limit.to_string()),
        _ => None,
    };
    let message = match error.raisable_limit() {
        Some(limit) => format!("{}; raise it with limits={{'{limit}': N}}", error.message()),
        None if error.kind() == ErrorKind::Cancelled => {
            "the call took longer than its timeout".into()
        }
        None => error.message().into(),
    };
    new(py, (error.kind().as_str(), &message, error.element(), place(error.location()), limit))
}

pub fn invalid(py: Python<'_>, message: &str) -> PyErr {
    new(py, (ErrorKind::InvalidArgument.as_str(), message, None, None, None))
}

fn new(py: Python<'_>, fields: (&str, &str, Option<&str>, Option<Place>, Option<String>)) -> PyErr {
    let made = py.import("webcgm._errors").and_then(|it| it.call_method1("native_error", fields));
    made.map_or_else(|failure| failure, PyErr::from_value)
}
