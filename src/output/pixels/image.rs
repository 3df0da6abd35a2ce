//! A finished image, stored sparsely as what differs from its background.
//!
//! Nine tenths of a technical drawing are blank. Not storing them avoids the page faults of a full
//! buffer, and lets each later pass over the image skip them.

use super::{
    BAND_ROWS,
    dirty::DirtyMap,
    pixel_rect::PixelRect,
    sparse_band::{BLOCK, SparseBand},
};
use crate::base::Budget;

/// Premultiplied RGBA.
pub(crate) type Pixel = [u8; 4];

#[derive(Clone)]
pub(crate) struct Pixels {
    pub width: usize,
    pub height: usize,
    pub background: Pixel,
    pub(super) bands: Vec<SparseBand>,
}

impl Pixels {
    /// Stores `width * height` pixels in row-major order. The first is taken as the background.
    pub fn from_rows(width: usize, height: usize, pixels: &[Pixel]) -> Self {
        let background = pixels.first().copied().unwrap_or_default();
        let (mut dirty, mut scratch) = (DirtyMap::new(width), Vec::new());
        let whole_band = PixelRect::new(0, 0, width as u32, BAND_ROWS as u32);
        dirty.add_rect(whole_band, whole_band);
        let extract = |band: &[Pixel]| {
            SparseBand::extract(&mut band.to_vec(), width, &dirty, background, &mut scratch)
        };
        let bands = pixels.chunks(width.max(1) * BAND_ROWS).map(extract).collect();
        Self { width, height, background, bands }
    }

    pub fn get(&self, x: usize, y: usize) -> Option<Pixel> {
        if x >= self.width || y >= self.height {
            return None;
        }
        let stored = self.bands[y / BAND_ROWS].get(x, y % BAND_ROWS, self.width);
        Some(stored.unwrap_or(self.background))
    }

    /// The size of its heap allocations.
    pub fn bytes(&self) -> usize {
        self.bands.iter().map(|band| size_of::<SparseBand>() + band.bytes()).sum()
    }

    pub fn band_count(&self) -> usize {
        self.bands.len()
    }

    /// The background, if any block is not stored and so consists of it.
    fn implicit_background(&self) -> Option<&Pixel> {
        let all_blocks = |index: usize| self.rows_in(index) * self.width.div_ceil(BLOCK);
        let mut bands = self.bands.iter().enumerate();
        bands
            .any(|(index, band)| band.block_count() < all_blocks(index))
            .then_some(&self.background)
    }

    /// Whether all pixels are grey, and whether all are opaque.
    pub fn is_grey_and_opaque(&self) -> (bool, bool) {
        // Bands that are stored as greys are both, and need not be read.
        let background = self.implicit_background().map(std::slice::from_ref);
        let slices = self.bands.iter().map(SparseBand::colours).chain(background);
        // The low two bytes of `word ^ word >> 8` are red ^ green and green ^ blue.
        let (differences, common_bits) = slices.fold((0, u32::MAX), |so_far, slice| {
            let words = slice.iter().map(|&pixel| u32::from_le_bytes(pixel));
            words.fold(so_far, |(differences, common_bits), word| {
                (differences | (word ^ word >> 8), common_bits & word)
            })
        });
        (differences & 0xFFFF == 0, common_bits >> 24 == 255)
    }

    /// Every colour in the image, with repeats. The iterator ends early if the budget runs out.
    pub fn colours(&self, budget: &Budget) -> impl Iterator<Item = Pixel> {
        let stored = self
            .bands
            .iter()
            .take_while(|band| budget.allows(band.block_count()))
            .flat_map(|band| band.colours().iter().copied().chain(band.greys()));
        self.implicit_background().copied().into_iter().chain(stored)
    }

    /// The number of rows in the band with this index.
    pub fn rows_in(&self, band: usize) -> usize {
        (self.height - band * BAND_ROWS).min(BAND_ROWS)
    }

    /// Fills `out` with the rows of a band, with each pixel mapped by `convert`. Each row is
    /// preceded by `row_prefix` zero bytes, which leaves room for PNG's filter type.
    pub fn expand<const N: usize>(
        &self,
        band: usize,
        out: &mut [u8],
        row_prefix: usize,
        convert: impl Fn(Pixel) -> [u8; N],
    ) {
        let stride = row_prefix + self.width * N;
        let (first_row, other_rows) = out.split_at_mut(stride);
        first_row[..row_prefix].fill(0);
        first_row[row_prefix..].as_chunks_mut().0.fill(convert(self.background));
        other_rows.chunks_exact_mut(stride).for_each(|row| row.copy_from_slice(first_row));
        let rows = out.chunks_exact_mut(stride).map(|row| row[row_prefix..].as_chunks_mut().0);
        self.bands[band].write_to(rows, self.width, convert);
    }
}
