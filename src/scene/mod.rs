//! What a metafile shows, as data.
//!
//! [`interpret`] turns elements into the immutable [`model`], in which rasters stay compressed as
//! [`cells`]. An [`overlay`] holds what a document has changed on top of a picture.

pub(crate) mod cells;
mod interpret;
pub(crate) mod model;
pub(crate) mod overlay;
mod parse;

pub(crate) use interpret::{PictureTrace, StructureTrace, Trace};
