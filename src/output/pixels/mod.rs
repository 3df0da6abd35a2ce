//! The rasterizer: the back end that turns paths into pixels.
//!
//! The image is divided into *bands* of [`BAND_ROWS`] rows, and drawn in three stages:
//!
//! 1. **Record.** [`Recorder`] flattens each path and bins the result into the display list of
//!    every band that it touches. The lists and the data that they share are a *batch*.
//! 2. **Rasterize.** When the batch is full, each band's list is played back into a buffer that
//!    stays in the processor's cache. Bands are independent and have a fixed height, so threads can
//!    share them and the pixels do not depend on the number of threads.
//! 3. **Store.** Only the blocks of pixels that differ from the background are stored, unless the
//!    host has supplied a framebuffer.
//!
//! *Coverage* is the fraction of a pixel that a shape covers. How it is found depends on the shape:
//!
//! | Shape | Method | Modules |
//! |---|---|---|
//! | Thin stroke | Distance to capsules | [`capsule`], [`capsule_coverage`] |
//! | Other stroke | Filling its outline | [`stroke_outline`] |
//! | Solid even-odd fill, clip path | Supersampling | [`even_odd`], [`clip_mask`] |
//! | Small glyph | Exact area, cached | [`glyphs`] |
//! | Other fill | tiny-skia | [`skia`] |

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
mod polygon;
mod polyline;
mod recorder;
mod skia;
mod sparse_band;
mod stroke_outline;
mod stroke_split;
#[cfg(test)]
mod tests;
mod work_meter;

pub(crate) use blend::demultiplied;
pub(crate) use image::{Pixel, Pixels};
pub(crate) use recorder::Recorder;

/// The height of a band.
pub(crate) const BAND_ROWS: usize = 32;

/// The most pixels along one side of an image. Display lists hold coordinates as `f32`, which
/// still resolves 1/16 pixel below this.
pub(crate) const LONGEST_SIDE: u32 = 1 << 20;
