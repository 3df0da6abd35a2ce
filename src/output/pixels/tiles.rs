//! The division of a band into tiles of 4 by 4 pixels.
//!
//! A tile fills the widest vectors, and a square fits a short line in any direction. Tiles are
//! numbered row by row. Each row starts at a multiple of 64, so that a set of tiles is a list of
//! words in which no word spans two rows.

use std::ops::Range;

use fearless_simd::{prelude::*, u8x64};

use super::pixel_rect::PixelRect;

/// The side of a tile.
pub(super) const TILE: usize = 4;
pub(super) const TILE_PIXELS: usize = TILE * TILE;

/// The tiles in a word of a set.
pub(super) const WORD: usize = u64::BITS as usize;

/// The tiles of one band.
#[derive(Clone, Copy)]
pub(super) struct Grid {
    /// The band's pixels in the image.
    pub band: PixelRect,
    /// The difference between the indices of a tile and of the one below it.
    pub stride: usize,
}

impl Grid {
    pub fn new(band: PixelRect) -> Self {
        Self { band, stride: Self::stride_for(band.width()) }
    }

    pub fn stride_for(width: usize) -> usize {
        width.div_ceil(TILE).next_multiple_of(WORD)
    }

    /// The columns and the rows of the tiles that `rect`, a part of the band, touches.
    #[inline(always)]
    pub fn tiles_of(self, rect: PixelRect) -> (Range<usize>, Range<usize>) {
        debug_assert!(self.band.encloses(rect) && !rect.is_empty());
        let tiles = |start: i32, end: i32| start as usize / TILE..(end as usize).div_ceil(TILE);
        (tiles(rect.x0, rect.x1), tiles(rect.y0 - self.band.y0, rect.y1 - self.band.y0))
    }

    /// The top left pixel of a tile, in the image.
    #[inline(always)]
    pub fn corner(self, column: usize, row: usize) -> (i32, i32) {
        ((column * TILE) as i32, self.band.y0 + (row * TILE) as i32)
    }
}

/// The indices of the bits that are set, from the lowest.
#[inline(always)]
pub(super) fn set_bits(bits: u64) -> impl Iterator<Item = usize> {
    SetBits(bits)
}

struct SetBits(u64);

impl Iterator for SetBits {
    type Item = usize;

    #[inline(always)]
    fn next(&mut self) -> Option<usize> {
        if self.0 == 0 {
            return None;
        }
        let lowest = self.0.trailing_zeros() as usize % WORD;
        self.0 &= self.0 - 1;
        Some(lowest)
    }
}

/// The bits of the tiles in `indices` that lie in the word with this index.
#[inline(always)]
pub(super) fn bits_of(indices: &Range<usize>, word: usize) -> u64 {
    let below =
        |index: usize| !u64::MAX.unbounded_shl(index.saturating_sub(word * WORD).min(WORD) as u32);
    below(indices.end) & !below(indices.start)
}

/// The words that `indices` touch.
#[inline(always)]
pub(super) fn words_of(indices: &Range<usize>) -> Range<usize> {
    indices.start / WORD..indices.end.div_ceil(WORD)
}

/// Turns a word of flags into bits, and clears it. A flag is a byte, since that is quick to set.
#[inline(always)]
pub(super) fn take_flags<S: Simd>(simd: S, flags: &mut [u8; WORD]) -> u64 {
    let bits = u8x64::load_array_ref(simd, flags).simd_ne(0).to_bitmask();
    *flags = [0; WORD];
    bits
}
