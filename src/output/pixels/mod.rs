//! The back end that makes pixels.
//!
//! Drawing is recorded into a list for each band of rows, and a band is then drawn in a buffer
//! that stays in the processor's cache. Bands have a fixed height, so the pixels do not depend on
//! the number of threads. tiny-skia scan-converts everything but thin strokes and plain interiors.

mod band;
mod batch;
mod blend;
mod canvas;
mod capsule;
mod capsule_coverage;
mod clip_mask;
mod dirty;
mod even_odd;
mod glyphs;
mod image;
mod packed_capsule;
mod pixel_rect;
mod polyline;
mod recorder;
mod skia;
mod sparse_band;
mod stroke_outline;
mod stroke_split;
#[cfg(test)]
mod tests;

pub(crate) use blend::demultiplied;
pub(crate) use image::{Pixel, Pixels};
pub(crate) use recorder::Recorder;

/// The height of a band.
pub(crate) const BAND_ROWS: usize = 32;

/// The most pixels along one side. Band lists hold `f32`, which resolves 1/16 pixel out here.
pub(crate) const LONGEST_SIDE: u32 = 1 << 20;
