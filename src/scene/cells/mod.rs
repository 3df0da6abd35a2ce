//! Cell arrays and tile arrays, from their compressed form to device pixels.
//!
//! A [`Raster`] is a grid of [`Tile`]s that stay as the file has them. Drawing decodes the tiles
//! in view to planes, which give rows by number and are never wider than the file's own precision.
//! Rows are then area-averaged in integer arithmetic, so a pixel is the same whichever window was
//! asked for. Nothing here knows of elements or of the model.

mod average;
mod cache;
mod colouring;
mod decode;
mod encoded;
mod fax;
mod job;
mod jpeg;
mod jpeg_colour;
mod jpeg_markers;
mod lines;
mod plane;
mod png;
mod raster;
mod resample;
mod sums;
mod tile;

pub(crate) use cache::Cache;
pub(crate) use colouring::{Channels, Colouring};
pub(crate) use encoded::{EncodedImage, ImageFormat, encoded};
pub(crate) use job::Job;
pub(crate) use jpeg_colour::JpegModel;
pub(crate) use raster::{Grid, Raster};
pub(crate) use resample::{extract, resample};
pub(crate) use tile::{Coding, FaxScheme, Tile};

#[cfg(test)]
mod tests;
