//! The union of the pieces of one shape in one band, gathered before it is painted.
//!
//! Painting once keeps a translucent stroke from darkening where its pieces overlap. It also spares
//! the many lines of one colour all work with colours until the last of them is done.

use std::ops::Range;

use fearless_simd::{f32x4, i32x4, prelude::*};

use super::{
    pixel_rect::PixelRect,
    samples::{Mask, StoredMask},
    tiles::{Grid, TILE, TILE_PIXELS},
};

/// Each list has an entry for each tile of the band, and is zero between shapes.
pub(super) struct Shape {
    pub masks: Vec<StoredMask>,
    /// 1 for the tiles that a piece has touched.
    pub flags: Vec<u8>,
    /// The sum of the areas that hairlines cover in each pixel. It is empty until there are any.
    pub areas: Vec<[f32; TILE_PIXELS]>,
    /// The least and the greatest of the first column, first row, last column and last row of the
    /// pieces.
    extent: [[i32; 4]; 2],
}

const NO_EXTENT: [[i32; 4]; 2] = [[i32::MAX; 4], [-1; 4]];

impl Shape {
    pub fn new(count: usize) -> Self {
        let masks = vec![StoredMask::EMPTY; count];
        Self { masks, flags: vec![0; count], areas: Vec::new(), extent: NO_EXTENT }
    }

    /// Notes that a piece lies within this first column, first row, last column and last row.
    #[inline(always)]
    pub fn include<S: Simd>(&mut self, tiles: i32x4<S>) {
        let [least, greatest] = &mut self.extent;
        tiles.min(i32x4::load_array_ref(tiles.simd, least)).store_array(least);
        tiles.max(i32x4::load_array_ref(tiles.simd, greatest)).store_array(greatest);
    }

    /// Adds the masks that `next` gives to these tiles, which must have been included.
    #[inline(always)]
    pub fn add<S: Simd>(&mut self, tiles: Range<usize>, mut next: impl FnMut() -> Mask<S>) {
        for (stored, flag) in self.masks[tiles.clone()].iter_mut().zip(&mut self.flags[tiles]) {
            let mask = next();
            stored.store(stored.load(mask.simd) | mask);
            *flag = 1;
        }
    }

    /// The columns and the rows that hold the pieces. The caller must clear what is in them.
    #[inline(always)]
    pub fn take_extent(&mut self) -> (Range<usize>, Range<usize>) {
        let [[left, top, ..], [.., right, bottom]] = std::mem::replace(&mut self.extent, NO_EXTENT);
        (left as usize..(right + 1) as usize, top as usize..(bottom + 1) as usize)
    }
}

/// The first and the last column and row of the tiles that a clip touches.
#[derive(Clone, Copy)]
pub(super) struct TileLimits<S: Simd> {
    first: f32x4<S>,
    last: f32x4<S>,
}

impl<S: Simd> TileLimits<S> {
    #[inline(always)]
    pub fn new(simd: S, grid: Grid, clip: PixelRect) -> Self {
        let (columns, rows) = grid.tiles_of(clip);
        let twice = |x: usize, y: usize| [x as i32, y as i32, x as i32, y as i32];
        Self {
            first: i32x4::load_array(simd, twice(columns.start, rows.start)).to_float(),
            last: i32x4::load_array(simd, twice(columns.end - 1, rows.end - 1)).to_float(),
        }
    }

    /// The first column and row and the last of the tiles within the limits that are nearest to a
    /// box. Its left, top, right and bottom are in pixels from the band's corner.
    #[inline(always)]
    pub fn around(self, sides: f32x4<S>) -> i32x4<S> {
        (sides * (TILE as f32).recip()).max(self.first).min(self.last).to_int()
    }
}
