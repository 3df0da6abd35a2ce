//! Cell arrays and tile arrays, from their compressed form to device pixels.
//!
//! A cell is CGM's word for a pixel of a raster. A [`Raster`] is a grid of [`Tile`]s that stay as
//! the file has them. Nothing here knows of elements or of the model. Drawing goes through these
//! steps:
//!
//! 1. `resample` lays a grid of boxes over the cells, about one for each device pixel.
//! 2. `average` visits the tiles under those boxes.
//! 3. `decode` turns each into a `Plane`, which gives random access to its rows and is never wider
//!    than the file's own precision. `cache` keeps the planes for the next drawing.
//! 4. `sums` integrates a plane over the boxes. It uses integer arithmetic, so a pixel is the same
//!    whichever window was asked for.

mod average;
mod bitonal;
mod cache;
mod colouring;
mod decode;
mod encoded;
mod extract;
mod fax;
mod job;
mod jpeg;
mod jpeg_colour;
mod jpeg_markers;
mod parts;
mod plane;
mod png;
mod raster;
mod resample;
mod sums;
mod tile;

pub(crate) use cache::Cache;
pub(crate) use colouring::{Channels, Colouring};
pub(crate) use encoded::{EncodedImage, ImageFormat, encoded};
pub(crate) use extract::extract;
pub(crate) use job::Job;
pub(crate) use jpeg_colour::JpegModel;
pub(crate) use parts::{ImagePart, Parts, Samples};
pub(crate) use raster::{Grid, Raster};
pub(crate) use resample::resample;
pub(crate) use tile::{Coding, FaxScheme, Tile};

#[cfg(test)]
mod tests;
