//! The immutable result of reading a metafile.
//!
//! Everything is in NVDC: millimetres, with the origin at the lower left of the picture and y up.
//! Coordinates are finite, colours are resolved, and the specification modes are gone. What a style
//! property or an ACI default may replace later keeps its CGM value, "unspecified" included.

mod arc;
mod arena;
mod attributes;
mod curve;
mod definitions;
mod enclose;
mod footprint;
mod index;
mod metafile;
mod palette;
mod picture;
mod region;
mod spline;
mod structure;
mod text;
mod texts;

pub(crate) use arc::*;
pub(crate) use arena::*;
pub use attributes::InteriorStyle;
pub(crate) use attributes::*;
pub(crate) use curve::*;
pub(crate) use definitions::*;
pub(crate) use enclose::*;
pub(crate) use footprint::*;
pub(crate) use index::*;
pub use metafile::Metafile;
pub(crate) use metafile::{MetafileData, description_item};
pub(crate) use palette::*;
pub(crate) use picture::*;
pub(crate) use region::*;
pub(crate) use spline::*;
pub(crate) use structure::*;
pub use structure::{Link, StructureKind, Subregion, SubregionKind, Switch};
pub(crate) use text::*;
pub(crate) use texts::*;
