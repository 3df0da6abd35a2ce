//! Cell arrays and tile arrays, from their compressed form to device pixels.
//!
//! A [`Raster`] is a grid of [`Tile`]s that stay as the file has them. Drawing decodes the tiles
//! in view to planes, which give rows by number and are never wider than the file's own precision.
//! Rows are then area-averaged in integer arithmetic, so a pixel is the same whichever window was
//! asked for. Nothing here knows of elements or of the model.

mod average;
mod bits;
mod cache;
mod colouring;
mod fax;
mod jpeg;
mod jpeg_colour;
mod jpeg_markers;
mod list;
mod plane;
mod png;
mod raster;
mod resample;
mod sums;

pub(crate) use bits::Format;
pub(crate) use cache::Cache;
pub(crate) use colouring::{Channels, Colouring};
pub(crate) use fax::FaxScheme;
pub(crate) use jpeg_colour::JpegModel;
pub(crate) use list::{List, for_each_run};
pub(crate) use raster::{Coding, Grid, Raster, Tile};
pub(crate) use resample::{extract, resample};

use crate::base::{Budget, Limit, Reservation, Result, Warnings};

/// What drawing a raster needs from its caller.
pub(crate) struct Job<'a> {
    pub budget: &'a Budget,
    pub warnings: &'a mut Warnings,
    /// The decoded tiles that the metafile keeps.
    pub planes: &'a mut Reservation,
}

impl Job<'_> {
    /// Fails if a tile may not take `bytes` once decoded.
    fn check_decoded(&self, bytes: u64) -> Result<()> {
        self.budget.check(Limit::InflatedBytes, bytes)
    }
}

#[cfg(test)]
mod tests;
