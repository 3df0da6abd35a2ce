//! Why a command stops, and the exit status that tells it.

use std::{fmt::Display, io, path::PathBuf};

use webcgm::{ErrorKind, Limit};

use crate::console;

pub type Outcome<T = ()> = Result<T, Failure>;

#[derive(Debug)]
pub enum Failure {
    /// The arguments make no sense together.
    Usage(String),
    /// An input could not be read or drawn, or the result could not be written.
    Failed(String),
    /// Nothing can be written in or below this path, with the message that says why.
    Unwritable(PathBuf, String),
    /// An input failed, and the user has been told.
    Reported,
}

impl Failure {
    /// A failure that concerns the file `name`.
    pub fn of(name: impl Display, reason: impl Display) -> Self {
        Self::Failed(format!("{name}: {reason}"))
    }

    /// An error of the library that concerns the file `name`.
    pub fn of_library(name: impl Display, error: &webcgm::Error) -> Self {
        Self::of(name, explain(error))
    }

    pub fn message(&self) -> Option<&str> {
        match self {
            Self::Usage(message) | Self::Failed(message) | Self::Unwritable(_, message) => {
                Some(message)
            }
            Self::Reported => None,
        }
    }

    pub fn print(&self) {
        if let Some(message) = self.message() {
            console::alert(format_args!("error: {message}"));
        }
    }

    /// Tells the user, and gives the exit status.
    pub fn report(self) -> u8 {
        self.print();
        if matches!(self, Self::Usage(_)) { 2 } else { 1 }
    }
}

/// Adds the name of the file concerned to an error.
pub trait About<T> {
    fn about(self, name: impl Display) -> Outcome<T>;
}

impl<T> About<T> for io::Result<T> {
    fn about(self, name: impl Display) -> Outcome<T> {
        self.map_err(|reason| Failure::of(name, reason))
    }
}

impl<T> About<T> for webcgm::Result<T> {
    fn about(self, name: impl Display) -> Outcome<T> {
        self.map_err(|error| Failure::of_library(name, &error))
    }
}

/// The library's error, with advice in the command's own terms.
fn explain(error: &webcgm::Error) -> String {
    let reason = error.without_advice();
    match error.raisable_limit() {
        Some(limit @ Limit::OutputPixels) => format!(
            "{reason}; {}, or ask for a smaller image with --width, --height or --dpi",
            raising(limit)
        ),
        Some(limit) => format!("{reason}; {}", raising(limit)),
        None if error.kind() == ErrorKind::Cancelled => {
            format!("{reason}; allow more with --timeout")
        }
        None => reason,
    }
}

/// How to raise `limit`, for the command and for the server alike.
pub fn raising(limit: Limit) -> String {
    format!("raise it with --limit {limit}=N")
}

/// Fails if the input `name` has had any `warnings`, as `--strict` asks.
pub fn refuse_warnings(name: impl Display, warnings: usize) -> Outcome {
    let reason =
        format!("{} with --strict; nothing is written", console::counted(warnings, "warning"));
    if warnings == 0 { Ok(()) } else { Err(Failure::of(name, reason)) }
}
