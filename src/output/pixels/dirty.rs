//! The dirty region of a band: where it may have been drawn on.
//!
//! Only that region is compared with the background when a sparse band is extracted. It is tracked
//! in cells that are one block ([`BLOCK`] pixels) wide and one tile ([`TILE`] pixels) high, so a
//! column of cells fits a byte:
//!
//! ```text
//!              byte 0   byte 1
//!              x 0..8   x 8..16
//!            +--------+--------+--
//! y 0..4     | bit 0  | bit 0  |
//! y 4..8     | bit 1  | bit 1  |
//!   :        |   :    |   :    |
//! y 28..32   | bit 7  | bit 7  |
//!            +--------+--------+--
//! ```

use wide::u8x16;

use super::{
    BAND_ROWS,
    blend::TILE,
    pixel_rect::PixelRect,
    sparse_band::{BLOCK, GROUP_BLOCKS},
};

// A column of cells must fit a byte, and a tile must lie within one cell.
const _: () = assert!(BAND_ROWS / TILE <= u8::BITS as usize && BLOCK.is_multiple_of(TILE));

pub(super) struct DirtyMap {
    /// Padded to whole groups of blocks.
    columns: Vec<u8>,
}

impl DirtyMap {
    pub fn new(width: usize) -> Self {
        Self { columns: vec![0; width.div_ceil(BLOCK).next_multiple_of(GROUP_BLOCKS)] }
    }

    /// Marks the tile that contains the pixel (`x`, `y`), with `y` counted from the band's top.
    #[inline]
    pub fn add_tile(&mut self, x: usize, y: usize) {
        debug_assert!(y < BAND_ROWS);
        self.columns[x / BLOCK] |= 1 << (y / TILE);
    }

    /// Marks `rect`, which is in image coordinates.
    pub fn add_rect(&mut self, rect: PixelRect, band: PixelRect) {
        debug_assert!(band.encloses(rect));
        if rect.is_empty() {
            return;
        }
        let [top, bottom] = [rect.y0, rect.y1 - 1].map(|y| (y - band.y0) as usize / TILE);
        let rows = (u8::MAX << top) & (u8::MAX >> (7 - bottom));
        let columns = rect.x0 as usize / BLOCK..(rect.x1 as usize).div_ceil(BLOCK);
        self.columns[columns].iter_mut().for_each(|column| *column |= rows);
    }

    pub fn clear(&mut self) {
        self.columns.fill(0);
    }

    /// For each group of blocks in the band's row `y`, a word whose bit `i` is set if the group's
    /// block `i` is dirty.
    #[inline]
    pub fn blocks_in_row(&self, y: usize) -> impl Iterator<Item = u64> {
        debug_assert!(y < BAND_ROWS);
        let bit = u8x16::splat(1 << (y / TILE));
        self.columns.as_chunks::<GROUP_BLOCKS>().0.iter().map(move |group| {
            group.as_chunks::<16>().0.iter().rfold(0, |bits, &columns| {
                bits << 16 | u64::from((u8x16::from(columns) & bit).simd_eq(bit).to_bitmask())
            })
        })
    }
}
