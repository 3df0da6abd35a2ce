//! Uniting the pieces of a shape, and painting it through the clip.

use std::ops::Range;

use fearless_simd::{f32x16, i32x4, prelude::*};
use fearless_simd_macros::simd;

use super::{
    batch::{Batch, Ink, RecordedPolygon},
    blit::part_left_by,
    clip_mask::ClipMask,
    colours::{ALPHA, Colours},
    disc::{Disc, add_discs},
    quad::{Quad, add_quads},
    samples::{self, Mask, StoredMask},
    scanner::{EVEN_ODD, NON_ZERO, Scanner, SpanSink},
    segment::{Segment, add_segments},
    shape::{Shape, TileLimits},
    surface::Surface,
    tiles::{Grid, TILE_PIXELS, WORD, bits_of, set_bits, take_flags, words_of},
    work_meter::Work,
};
use crate::{base::Result, paint::backend::FillRule};

/// After this many small pieces their work is counted, which is also where a job can be stopped.
const PIECES_PER_CHARGE: usize = 64;

/// The pieces whose union is one shape.
#[derive(Clone, Copy)]
pub(super) struct Pieces<'a> {
    pub segments: &'a [Segment],
    pub discs: &'a [Disc],
    pub quads: &'a [Quad],
    /// Indices into [`Batch::polygons`].
    pub polygons: &'a [u32],
}

/// Where a shape is gathered, and where and with what it is painted.
pub(super) struct Target<'a> {
    pub shape: &'a mut Shape,
    pub surface: &'a mut Surface,
    pub clip: &'a ClipMask,
    pub grid: Grid,
    pub ink: Ink,
}

impl Target<'_> {
    /// Adds `pieces` to the shape. The inside of an opaque polygon goes straight to the surface.
    #[inline(always)]
    pub fn gather<S: Simd>(
        &mut self,
        simd: S,
        Pieces { segments, discs, quads, polygons }: Pieces<'_>,
        batch: &Batch,
        scanner: &mut Scanner,
        work: &mut Work<'_>,
    ) -> Result<()> {
        let (grid, limits) = (self.grid, TileLimits::new(simd, self.grid, self.clip.bounds));
        let mut add = |tiles: usize| work.add((tiles * TILE_PIXELS) as u64);
        for segments in segments.chunks(PIECES_PER_CHARGE) {
            add(match self.ink {
                Ink::Hairlines(_) => {
                    add_segments::<S, true>(simd, segments, grid, limits, self.shape)
                }
                _ => add_segments::<S, false>(simd, segments, grid, limits, self.shape),
            })?;
        }
        for discs in discs.chunks(PIECES_PER_CHARGE) {
            add(add_discs(simd, discs, grid, limits, self.shape))?;
        }
        for quads in quads.chunks(PIECES_PER_CHARGE) {
            add(add_quads(simd, quads, grid, limits, self.shape))?;
        }
        for polygon in polygons.iter().map(|&index| &batch.polygons[index as usize]) {
            match polygon.rule {
                FillRule::EvenOdd => {
                    self.add_polygon::<S, EVEN_ODD>(simd, polygon, batch, scanner, work)
                }
                FillRule::NonZero => {
                    self.add_polygon::<S, NON_ZERO>(simd, polygon, batch, scanner, work)
                }
            }?;
        }
        Ok(())
    }

    #[simd]
    #[inline(never)]
    fn add_polygon<S: Simd, const BITS: usize>(
        &mut self,
        simd: S,
        polygon: &RecordedPolygon,
        batch: &Batch,
        scanner: &mut Scanner,
        work: &mut Work<'_>,
    ) -> Result<()> {
        let bounds = polygon.bounds.intersect(self.grid.band);
        let (columns, rows) = self.grid.tiles_of(bounds);
        let tiles = [columns.start, rows.start, columns.end - 1, rows.end - 1];
        self.shape.include(i32x4::load_array(simd, tiles.map(|tile| tile as i32)));
        let points = &batch.points[polygon.points.clone()];
        scanner.scan::<S, BITS>(simd, points, (self.grid, bounds), work, self)
    }

    /// Paints the shape through the clip, and empties it.
    #[simd]
    #[inline(never)]
    pub fn paint<S: Simd>(&mut self, simd: S, batch: &Batch) {
        let ((columns, rows), grid) = (self.shape.take_extent(), self.grid);
        for row in rows {
            let whole_columns = self.clip.whole_columns(grid, row);
            for word in words_of(&columns) {
                let index = row * grid.stride / WORD + word;
                let tiles = take_flags(simd, &mut self.shape.flags.as_chunks_mut().0[index]);
                if tiles == 0 {
                    continue;
                }
                let masks = &mut self.shape.masks.as_chunks_mut::<WORD>().0[index];
                for bit in set_bits(tiles & !bits_of(&whole_columns, word)) {
                    let mask = masks[bit].load(simd);
                    masks[bit].store(self.clip.apply(mask, grid, word * WORD + bit, row));
                }
                if let Ink::Solid(colour) = self.ink {
                    self.surface.paint(
                        simd,
                        (index, tiles),
                        colour,
                        #[inline(always)]
                        |bit| take(simd, &mut masks[bit]),
                    );
                } else {
                    self.paint_singly(simd, (word, row), tiles, batch);
                }
            }
        }
    }

    /// Paints the tiles of one word in a row, with an ink that is not plain.
    #[simd]
    #[inline(never)]
    fn paint_singly<S: Simd>(
        &mut self,
        simd: S,
        (word, row): (usize, usize),
        tiles: u64,
        batch: &Batch,
    ) {
        for column in set_bits(tiles).map(|bit| word * WORD + bit) {
            let index = row * self.grid.stride + column;
            let (mask, is_closed) =
                (take(simd, &mut self.shape.masks[index]), self.surface.is_closed(index));
            if let Ink::Hairlines(colour) = self.ink {
                let area = f32x16::load_array(simd, std::mem::take(&mut self.shape.areas[index]));
                if !is_closed {
                    let area = area * part_left_by(self.clip, simd, self.grid, column, row);
                    self.surface.paint_hairlines(index, mask, area, Colours::splat(simd, colour));
                }
            } else if let Ink::Shader(shader) = self.ink
                && !(is_closed || samples::is_empty(mask))
            {
                let colours =
                    batch.shaders[shader as usize].shade(simd, self.grid.corner(column, row));
                self.surface.paint_pixels(index, mask, colours);
            }
        }
    }
}

impl<S: Simd> SpanSink<S> for Target<'_> {
    #[inline(always)]
    fn span(&mut self, row: usize, columns: Range<usize>, mask: Mask<S>) {
        let start = row * self.grid.stride;
        let tiles = start + columns.start..start + columns.end;
        if samples::is_full(mask)
            && let Ink::Solid(colour) = self.ink
            && colour[ALPHA] == 255
            && self.clip.is_rectangle()
        {
            self.surface.paint_span(mask.simd, tiles, colour);
        } else {
            self.shape.add(
                tiles,
                #[inline(always)]
                || mask,
            );
        }
    }
}

#[inline(always)]
fn take<S: Simd>(simd: S, stored: &mut StoredMask) -> Mask<S> {
    let mask = stored.load(simd);
    stored.store(Mask::splat(simd, 0));
    mask
}
