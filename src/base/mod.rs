//! Vocabulary that every stage shares. Nothing here depends on another module.

mod bitmap;
mod box_index;
mod budget;
mod caches;
mod colour;
mod decoding;
mod error;
pub(crate) mod flatten;
pub(crate) mod lean;
mod limits;
mod memory;
pub(crate) mod path;
mod seen;
mod warning;
mod workers;

pub(crate) use bitmap::Bitmap;
pub(crate) use box_index::BoxIndex;
pub use budget::Budget;
pub(crate) use caches::{Cached, Caches};
pub use colour::Colour;
pub(crate) use decoding::decode;
pub use error::{Error, ErrorKind, Location, Result};
pub(crate) use error::{Origin, Printable, is_unprintable};
pub use limits::{Limit, Limits};
pub use memory::Reservation;
pub(crate) use memory::{ALLOCATION, grown_capacity};
pub(crate) use seen::Seen;
pub(crate) use warning::Warnings;
pub use warning::{Warning, WarningKind};
pub(crate) use workers::Workers;
