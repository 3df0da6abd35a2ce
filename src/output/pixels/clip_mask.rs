//! The samples that a clip leaves in one band.

use std::ops::Range;

use fearless_simd::prelude::*;
use fearless_simd_macros::simd;

use super::{
    batch::ClipState,
    pixel_rect::PixelRect,
    samples::{self, Mask, SAMPLES, StoredMask},
    scanner::{EVEN_ODD, Scanner, SpanSink},
    tiles::{Grid, TILE},
    work_meter::Work,
};
use crate::base::Result;

#[derive(Default)]
pub(super) struct ClipMask {
    /// The part of the clip's bounds that lies in the band.
    pub bounds: PixelRect,
    /// The tiles that `bounds` touches.
    columns: Range<usize>,
    rows: Range<usize>,
    /// For each of those, what the clip's polygons leave. It is empty if there are none.
    masks: Vec<StoredMask>,
}

impl ClipMask {
    /// The clip's bounds must meet the band.
    #[simd]
    #[inline(never)]
    pub fn set<S: Simd>(
        &mut self,
        simd: S,
        clip: &ClipState,
        grid: Grid,
        scanner: &mut Scanner,
        work: &mut Work<'_>,
    ) -> Result<()> {
        self.bounds = clip.bounds.intersect(grid.band);
        (self.columns, self.rows) = grid.tiles_of(self.bounds);
        self.masks.clear();
        for polygon in &clip.polygons {
            debug_assert!(polygon.bounds.encloses(self.bounds));
            let count = self.columns.len() * self.rows.len();
            work.add(self.bounds.pixel_count())?;
            self.masks.reserve_exact(count - self.masks.len());
            self.masks.resize(count, StoredMask::FULL);
            let window = (grid, polygon.bounds.intersect(grid.band));
            let mut intersection = Intersection { clip: self, done: 0 };
            scanner.scan::<S, EVEN_ODD>(simd, &polygon.points, window, work, &mut intersection)?;
            let done = intersection.done;
            self.masks[done..].fill(StoredMask::EMPTY);
        }
        Ok(())
    }

    pub fn is_rectangle(&self) -> bool {
        self.masks.is_empty()
    }

    /// What the clip leaves of `mask`, in a tile that its bounds touch.
    #[inline(always)]
    pub fn apply<S: Simd>(
        &self,
        mut mask: Mask<S>,
        grid: Grid,
        column: usize,
        row: usize,
    ) -> Mask<S> {
        if !self.is_inside_bounds(grid, column, row) {
            let ((x, y), PixelRect { x0, y0, x1, y1 }) = (grid.corner(column, row), self.bounds);
            let level = |pixels: i32| pixels * SAMPLES as i32;
            mask &= samples::right_of(mask.simd, level(x0 - x))
                & !samples::right_of(mask.simd, level(x1 - x))
                & samples::below(mask.simd, level(y0 - y))
                & !samples::below(mask.simd, level(y1 - y));
        }
        if !self.is_rectangle() {
            mask &= self.masks[self.index(column, row)].load(mask.simd);
        }
        mask
    }

    /// Whether the clip leaves the whole of a tile, as far as that is known without its polygons.
    #[inline(always)]
    pub fn leaves_all(&self, grid: Grid, column: usize, row: usize) -> bool {
        self.is_rectangle() & self.is_inside_bounds(grid, column, row)
    }

    /// The columns of a row in which [`Self::leaves_all`] holds.
    #[inline(always)]
    pub fn whole_columns(&self, grid: Grid, row: usize) -> Range<usize> {
        let (top, PixelRect { x0, y0, x1, y1 }) = (grid.corner(0, row).1, self.bounds);
        let is_whole = self.is_rectangle() & (top >= y0) & (top + TILE as i32 <= y1);
        (x0 as usize).div_ceil(TILE)..if is_whole { x1 as usize / TILE } else { 0 }
    }

    #[inline(always)]
    fn is_inside_bounds(&self, grid: Grid, column: usize, row: usize) -> bool {
        let ((x, y), PixelRect { x0, y0, x1, y1 }) = (grid.corner(column, row), self.bounds);
        (x >= x0) & (x + TILE as i32 <= x1) & (y >= y0) & (y + TILE as i32 <= y1)
    }

    #[inline(always)]
    fn index(&self, column: usize, row: usize) -> usize {
        (row - self.rows.start) * self.columns.len() + (column - self.columns.start)
    }
}

/// Intersects a clip with one more polygon.
struct Intersection<'a> {
    clip: &'a mut ClipMask,
    /// The number of the clip's tiles that have been dealt with.
    done: usize,
}

impl<S: Simd> SpanSink<S> for Intersection<'_> {
    #[inline(always)]
    fn span(&mut self, row: usize, columns: Range<usize>, mask: Mask<S>) {
        let clip = &mut *self.clip;
        let columns = columns.start.max(clip.columns.start)..columns.end.min(clip.columns.end);
        if clip.rows.contains(&row) && !columns.is_empty() {
            let start = clip.index(columns.start, row);
            clip.masks[self.done..start].fill(StoredMask::EMPTY);
            self.done = start + columns.len();
            for stored in &mut clip.masks[start..self.done] {
                stored.store(stored.load(mask.simd) & mask);
            }
        }
    }
}
