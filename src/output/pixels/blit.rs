//! Painting what is already in pixels: glyph masks, bitmaps, layers and earlier batches.

use fearless_simd::{f32x16, prelude::*, u8x16};
use fearless_simd_macros::simd;

use super::{
    Pixel,
    batch::{RecordedGlyph, RecordedImage},
    clip_mask::ClipMask,
    colours::{ALPHA, Colours, to_f32},
    glyphs::{self, GlyphCache},
    samples::{self, SAMPLES},
    sparse_band::{SparseBand, TilePixels},
    surface::Surface,
    tiles::{Grid, TILE},
};
use crate::base::Bitmap;

/// Paints a glyph, and returns the work in pixels.
#[simd]
#[inline(never)]
pub(super) fn glyph<S: Simd>(
    simd: S,
    (glyph, cache): (&RecordedGlyph, &GlyphCache),
    grid: Grid,
    clip: &ClipMask,
    surface: &mut Surface,
) -> u64 {
    let visible = glyph.mask.bounds.intersect(clip.bounds);
    let ((columns, rows), colours) = (grid.tiles_of(visible), Colours::splat(simd, glyph.colour));
    for row in rows {
        for column in columns.clone() {
            let ((x, y), index) = (grid.corner(column, row), row * grid.stride + column);
            let coverage = cache.tile(&glyph.mask, x, y);
            let coverage = u8x16::load_array(simd, coverage);
            if !(coverage.simd_eq(0).all_true() | surface.is_closed(index)) {
                let (low, high) = coverage.widen();
                let mut part = to_f32(low.combine(high)) * (1.0 / f32::from(glyphs::STEPS));
                if !clip.leaves_all(grid, column, row) {
                    part *= part_left_by(clip, simd, grid, column, row);
                }
                surface.paint_part(index, part, colours);
            }
        }
    }
    visible.pixel_count()
}

/// The part of each pixel of a tile that `clip` leaves.
#[inline(always)]
pub(super) fn part_left_by<S: Simd>(
    clip: &ClipMask,
    simd: S,
    grid: Grid,
    column: usize,
    row: usize,
) -> f32x16<S> {
    let mask = clip.apply(samples::full(simd), grid, column, row);
    to_f32(samples::count(mask)) * (SAMPLES as f32).recip()
}

/// Paints a bitmap, and returns the work in pixels.
#[simd]
#[inline(never)]
pub(super) fn image<S: Simd>(
    simd: S,
    image: &RecordedImage,
    grid: Grid,
    clip: &ClipMask,
    surface: &mut Surface,
) -> u64 {
    let visible = image.bounds.intersect(clip.bounds);
    let (columns, rows) = grid.tiles_of(visible);
    for row in rows {
        for column in columns.clone() {
            let ((x, y), index) = (grid.corner(column, row), row * grid.stride + column);
            if !surface.is_closed(index) {
                let pixels = tile_of(&image.bitmap, x - image.bounds.x0, y - image.bounds.y0);
                let mask = clip.apply(samples::full(simd), grid, column, row);
                surface.paint_pixels(index, mask, Colours::load(simd, &pixels));
            }
        }
    }
    visible.pixel_count()
}

/// The tile whose top left pixel is (`x`, `y`) in `bitmap`. It is transparent outside the bitmap.
#[inline(always)]
fn tile_of(Bitmap { width, height, pixels }: &Bitmap, x: i32, y: i32) -> TilePixels {
    let (width, height, side) = (i64::from(*width), i64::from(*height), TILE as i64);
    let (x, y, mut tile) = (i64::from(x), i64::from(y), TilePixels::default());
    for (line, y) in tile.as_chunks_mut::<TILE>().0.iter_mut().zip(y..) {
        if !(0..height).contains(&y) {
            continue;
        }
        let row = &pixels[(y * width) as usize..][..width as usize];
        if x >= 0 && x + side <= width {
            line.copy_from_slice(&row[x as usize..][..TILE]);
        } else {
            let at = |x: i64| usize::try_from(x).ok().and_then(|x| row.get(x).copied());
            *line = std::array::from_fn(|lane| at(x + lane as i64).unwrap_or_default());
        }
    }
    tile
}

/// Paints the whole of a layer or of an earlier batch. Returns the number of tiles that show.
#[simd]
#[inline(never)]
pub(super) fn band<S: Simd>(
    simd: S,
    pixels: &SparseBand,
    opacity: u8,
    grid: Grid,
    surface: &mut Surface,
) -> usize {
    let (fade, mut tiles) = (f32::from(opacity) / 255.0, 0);
    for row in grid.tiles_of(grid.band).1 {
        let (start, mut details) = (row * grid.stride, pixels.details_in(grid, row).peekable());
        for (columns, colour) in pixels.runs_in(grid, row) {
            let colour = faded(colour, opacity);
            // The detailed tiles divide a run into parts.
            let mut first = columns.start;
            while first < columns.end {
                let detail = details.next_if(|&(column, _)| column < columns.end);
                let end = detail.map_or(columns.end, |(column, _)| column);
                if colour[ALPHA] != 0 && first < end {
                    surface.paint_span(simd, start + first..start + end, colour);
                    tiles += end - first;
                }
                if let Some((column, index)) = detail {
                    if !surface.is_closed(start + column) {
                        let colours = Colours::load(simd, &pixels.detail(index)).faded(fade);
                        surface.paint_pixels(start + column, samples::full(simd), colours);
                    }
                    tiles += 1;
                }
                first = end + 1;
            }
        }
    }
    tiles
}

fn faded(pixel: Pixel, opacity: u8) -> Pixel {
    pixel.map(|channel| ((u32::from(channel) * u32::from(opacity) + 127) / 255) as u8)
}
