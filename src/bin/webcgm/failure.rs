//! Why a command stops, and the exit status that tells it.

use std::{fmt::Display, process::ExitCode};

use crate::console;

pub type Outcome<T = ()> = Result<T, Failure>;

#[derive(Debug)]
pub enum Failure {
    /// The arguments make no sense together.
    Usage(String),
    /// An input could not be read or drawn, or the result could not be written.
    Failed(String),
    /// An input failed, and the user has been told.
    Reported,
}

impl Failure {
    /// A failure that concerns the file `name`.
    pub fn of(name: impl Display, reason: impl Display) -> Self {
        Self::Failed(format!("{name}: {reason}"))
    }

    pub fn message(&self) -> Option<&str> {
        match self {
            Self::Usage(message) | Self::Failed(message) => Some(message),
            Self::Reported => None,
        }
    }

    pub fn print(&self) {
        if let Some(message) = self.message() {
            console::note(format_args!("error: {message}"));
        }
    }

    /// Tells the user, and gives the exit status.
    pub fn report(self) -> ExitCode {
        self.print();
        ExitCode::from(if matches!(self, Self::Usage(_)) { 2 } else { 1 })
    }
}

/// Adds the name of the file concerned to an error.
pub trait About<T> {
    fn about(self, name: impl Display) -> Outcome<T>;
}

impl<T, E: Display> About<T> for Result<T, E> {
    fn about(self, name: impl Display) -> Outcome<T> {
        self.map_err(|reason| Failure::of(name, reason))
    }
}
