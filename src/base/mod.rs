//! Vocabulary that every stage shares. Nothing here depends on another module.

mod colour;
mod error;
mod interrupt;
mod limits;
mod warning;
mod workers;

pub use colour::Colour;
pub use error::{Error, ErrorKind, Location, Result};
pub(crate) use error::{Origin, Printable, is_unprintable};
pub(crate) use interrupt::Interrupt;
pub use limits::{Limit, Limits};
pub(crate) use warning::Warnings;
pub use warning::{Warning, WarningKind};
pub(crate) use workers::Workers;
