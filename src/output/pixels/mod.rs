//! The rasterizer: the back end that turns paths into pixels.
//!
//! It has no seams between shapes that abut, because it keeps track of which *samples* of a pixel
//! each shape covers, and not only of how much. The image is divided into *bands* of [`BAND_ROWS`]
//! rows and those into [`tiles`], and it is drawn in three stages:
//!
//! 1. **Record.** [`Recorder`] flattens each path and bins the result into the display list of
//!    every band that it touches. The lists and the data that they share are a *batch*.
//! 2. **Rasterize.** Each band's list is played backwards onto a [`surface`], which composites from
//!    front to back. Bands are independent and have a fixed height, so threads can share them and
//!    the pixels do not depend on the number of threads.
//! 3. **Store.** Only the tiles that have more than one colour are stored as pixels.
//!
//! | Shape | Becomes | Modules |
//! |---|---|---|
//! | Fill, clip path, large glyph | Masks of [`samples`] | [`scanner`] |
//! | Stroke | Rectangles, discs and polygons, and then masks | [`stroker`], [`segment`], [`disc`] |
//! | Small glyph | Exact areas, which are cached | [`glyphs`] |
//!
//! The vector code is written once, and compiled for each level of instructions that a processor
//! may have. It uses only operations that give the same result on all of them: no fused
//! multiply-add, and no approximate reciprocal.

mod band;
mod band_builder;
mod batch;
mod blit;
mod canvas;
mod clip_mask;
mod colours;
mod disc;
mod glyphs;
mod image;
mod pieces;
mod pixel_rect;
mod polygon;
mod polyline;
mod quad;
mod recorder;
mod samples;
mod scanner;
mod segment;
mod shader;
mod shape;
mod sparse_band;
mod stroke_split;
mod stroker;
mod surface;
#[cfg(test)]
mod tests;
mod tiles;
mod work_meter;

pub(crate) use colours::demultiplied;
pub(crate) use image::{Pixel, Pixels};
pub(crate) use recorder::{Recorder, Settings};
pub(crate) use surface::Shades;

/// The height of a band.
pub(crate) const BAND_ROWS: usize = 32;

/// The most pixels along one side of an image. Display lists hold coordinates as `f32`, which
/// still resolves 1/16 pixel below this.
pub(crate) const LONGEST_SIDE: u32 = 1 << 20;
