//! The rows of an image one at a time, for encoders that never need it whole.

use crate::{
    base::{Budget, Reservation, Result},
    output::pixels::{BAND_ROWS, Pixel, Pixels},
};

/// Rows of `N` bytes for each pixel. They are quickest to read from the top.
pub(super) struct Scanlines<'a, F, const N: usize> {
    pixels: &'a Pixels,
    convert: F,
    /// The band whose rows are in `bytes`.
    band: Option<usize>,
    bytes: Vec<u8>,
    _held: Option<Reservation>,
}

impl<'a, F: Fn(Pixel) -> [u8; N], const N: usize> Scanlines<'a, F, N> {
    /// The reservation leaves room for an encoder's own copy of a band.
    pub fn new(pixels: &'a Pixels, convert: F, budget: &Budget) -> Result<Self> {
        let _held = budget.hold(3 * pixels.width * pixels.height.clamp(8, BAND_ROWS) * N)?;
        Ok(Self { pixels, convert, band: None, bytes: Vec::new(), _held })
    }

    /// The rows from `top` on, up to `count` of them, which must all lie in one band.
    pub fn rows(&mut self, top: usize, count: usize) -> &[u8] {
        let (band, row_bytes) = (top / BAND_ROWS, self.pixels.width * N);
        if self.band.replace(band) != Some(band) {
            self.bytes.resize(self.pixels.rows_in(band) * row_bytes, 0);
            self.pixels.expand(band, &mut self.bytes, 0, &self.convert);
        }
        let rest = &self.bytes[top % BAND_ROWS * row_bytes..];
        &rest[..rest.len().min(count * row_bytes)]
    }
}

/// The red, green and blue of a premultiplied pixel that lies on white.
pub(super) fn on_white([red, green, blue, alpha]: Pixel) -> [u8; 3] {
    [red, green, blue].map(|component| component.saturating_add(255 - alpha))
}
