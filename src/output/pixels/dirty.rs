//! Where a band may have been drawn on, so that the rest need not be looked at.

use wide::u8x16;

use super::{BAND_ROWS, blend::TILE, pixel_rect::PixelRect, sparse_band::BLOCK};

const _: () = assert!(BAND_ROWS / TILE <= u8::BITS as usize);

/// For each column of blocks, a bit for each row of tiles.
pub(super) struct DirtyMap(Vec<u8>);

impl DirtyMap {
    pub fn new(width: usize) -> Self {
        Self(vec![0; width.div_ceil(BLOCK).next_multiple_of(64)])
    }

    /// Adds the tile with this pixel of the band.
    #[inline]
    pub fn add_tile(&mut self, x: usize, y: usize) {
        self.0[x / BLOCK] |= 1 << (y / TILE);
    }

    /// Adds `area`, which lies in `band`.
    pub fn add(&mut self, area: PixelRect, band: PixelRect) {
        if area.is_empty() {
            return;
        }
        let [top, bottom] = [area.y0, area.y1 - 1].map(|y| (y - band.y0) as usize / TILE);
        let rows = (u8::MAX << top) & (u8::MAX >> (7 - bottom));
        let columns = area.x0 as usize / BLOCK..(area.x1 as usize).div_ceil(BLOCK);
        self.0[columns].iter_mut().for_each(|column| *column |= rows);
    }

    pub fn clear(&mut self) {
        self.0.fill(0);
    }

    /// For each 64 blocks of the band's row `y`, a bit for each that has been added.
    #[inline]
    pub fn row(&self, y: usize) -> impl Iterator<Item = u64> {
        let bit = u8x16::splat(1 << (y / TILE));
        self.0.as_chunks::<64>().0.iter().map(move |group| {
            group.as_chunks::<16>().0.iter().rfold(0, |bits, &columns| {
                bits << 16 | u64::from((u8x16::from(columns) & bit).simd_eq(bit).to_bitmask())
            })
        })
    }
}
