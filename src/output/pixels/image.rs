//! A finished image, stored as what differs from its background.
//!
//! Nine tenths of a technical drawing are blank. Not storing them spares the page faults of a full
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
    /// One for each band.
    pub(super) strips: Vec<SparseBand>,
}

impl Pixels {
    /// `pixels` holds `width * height` of them, row by row.
    pub fn from_rows(width: usize, height: usize, pixels: &[Pixel]) -> Self {
        let background = pixels.first().copied().unwrap_or_default();
        let (mut dirty, mut spare) = (DirtyMap::new(width), Vec::new());
        let whole = PixelRect::new(0, 0, width as u32, BAND_ROWS as u32);
        dirty.add(whole, whole);
        let take = |band: &[Pixel]| {
            SparseBand::take((&mut band.to_vec(), width), &dirty, background, &mut spare)
        };
        let strips = pixels.chunks(width.max(1) * BAND_ROWS).map(take).collect();
        Self { width, height, background, strips }
    }

    pub fn get(&self, x: usize, y: usize) -> Option<Pixel> {
        if x >= self.width || y >= self.height {
            return None;
        }
        let stored = self.strips[y / BAND_ROWS].get(x, y % BAND_ROWS, self.width);
        Some(stored.unwrap_or(self.background))
    }

    /// The memory that it holds.
    pub fn bytes(&self) -> usize {
        self.strips.iter().map(|strip| size_of::<SparseBand>() + strip.bytes()).sum()
    }

    pub fn band_count(&self) -> usize {
        self.strips.len()
    }

    /// The background, unless it is covered everywhere.
    fn blank(&self) -> Option<&Pixel> {
        let size = |band: usize| self.rows_in(band) * self.width.div_ceil(BLOCK);
        let mut strips = self.strips.iter().enumerate();
        strips.any(|(band, strip)| strip.stored() < size(band)).then_some(&self.background)
    }

    /// Whether all pixels are grey, and whether all are opaque.
    pub fn is_grey_and_opaque(&self) -> (bool, bool) {
        let parts = self
            .strips
            .iter()
            .map(SparseBand::colours)
            .chain(self.blank().map(std::slice::from_ref));
        let (tints, alphas) = parts.fold((0, u32::MAX), |found, part| {
            let words = part.iter().map(|&pixel| u32::from_le_bytes(pixel));
            words.fold(found, |(tints, alphas), word| (tints | (word ^ word >> 8), alphas & word))
        });
        (tints & 0xFFFF == 0, alphas >> 24 == 255)
    }

    /// Every colour in the image, with repeats. They end early if the budget runs out.
    pub fn colours(&self, budget: &Budget) -> impl Iterator<Item = Pixel> {
        let stored = self
            .strips
            .iter()
            .take_while(|strip| budget.allows(strip.stored()))
            .flat_map(|strip| strip.colours().iter().copied().chain(strip.greys()));
        self.blank().copied().into_iter().chain(stored)
    }

    /// The number of rows in a band.
    pub fn rows_in(&self, band: usize) -> usize {
        (self.height - band * BAND_ROWS).min(BAND_ROWS)
    }

    /// Fills `out` with the rows of a band, each pixel as `convert` gives it, and each row after
    /// `lead` zeros.
    pub fn expand<const N: usize>(
        &self,
        band: usize,
        (out, lead): (&mut [u8], usize),
        convert: impl Fn(Pixel) -> [u8; N],
    ) {
        let stride = lead + self.width * N;
        let (first, others) = out.split_at_mut(stride);
        first[..lead].fill(0);
        first[lead..].as_chunks_mut().0.fill(convert(self.background));
        others.chunks_exact_mut(stride).for_each(|row| row.copy_from_slice(first));
        let rows = out.chunks_exact_mut(stride).map(|row| row[lead..].as_chunks_mut().0);
        self.strips[band].put(rows, self.width, convert);
    }
}
