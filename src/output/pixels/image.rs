//! A finished image, stored as sparse bands.
//!
//! Nine tenths of a technical drawing are blank or of one colour. Not storing them avoids the page
//! faults of a full buffer, and lets each later pass over the image skip them.

use fearless_simd::{Level, dispatch, prelude::*, u8x16};

use super::{
    BAND_ROWS,
    band_builder::BandBuffers,
    colours::{ALPHA, demultiplied},
    pixel_rect::PixelRect,
    sparse_band::{SparseBand, opaque_grey},
    tiles::{Grid, TILE, TILE_PIXELS, WORD, bits_of},
};
use crate::base::Budget;

/// Premultiplied RGBA.
pub(crate) type Pixel = [u8; 4];

#[derive(Clone)]
pub(crate) struct Pixels {
    pub width: usize,
    pub height: usize,
    pub(super) bands: Vec<SparseBand>,
}

impl Pixels {
    /// Stores `width * height` pixels in row-major order.
    pub fn from_rows(width: usize, height: usize, pixels: &[Pixel]) -> Self {
        let mut image = Self { width, height, bands: Vec::new() };
        let mut buffers = BandBuffers::default();
        for (band, rows) in pixels.chunks(width.max(1) * BAND_ROWS).enumerate() {
            let grid = image.grid(band);
            image
                .bands
                .push(dispatch!(Level::new(), simd => store(simd, rows, grid, &mut buffers)));
        }
        image
    }

    fn grid(&self, band: usize) -> Grid {
        Grid::new(PixelRect::new(
            0,
            (band * BAND_ROWS) as i32,
            self.width as u32,
            self.rows_in(band) as u32,
        ))
    }

    pub fn get(&self, x: usize, y: usize) -> Option<Pixel> {
        let (band, is_inside) = (y / BAND_ROWS, x < self.width && y < self.height);
        is_inside.then(|| self.bands[band].get(self.grid(band), x, y % BAND_ROWS))
    }

    /// The size of its heap allocations.
    pub fn bytes(&self) -> usize {
        self.bands.iter().map(|band| size_of::<SparseBand>() + band.bytes()).sum()
    }

    /// With straight alpha, row by row from the top.
    pub fn to_rgba(&self) -> Vec<u8> {
        let mut bytes = vec![0; self.width * self.height * 4];
        self.write_rgba(&mut bytes, self.width * 4);
        bytes
    }

    /// The same, into rows that start `stride` bytes apart. `bytes` ends with the last pixel, and
    /// what lies between the rows is left as it is.
    pub fn write_rgba(&self, bytes: &mut [u8], stride: usize) {
        let (row, is_opaque) = (self.width * 4, self.is_grey_and_opaque().1);
        let expand = |band, out: &mut [u8]| {
            if is_opaque {
                self.expand(band, out, 0, |pixel| pixel);
            } else {
                self.expand(band, out, 0, demultiplied);
            }
        };
        let mut packed = Vec::new();
        for (band, out) in bytes.chunks_mut(stride.saturating_mul(BAND_ROWS)).enumerate() {
            if stride == row {
                expand(band, out);
                continue;
            }
            packed.resize(out.len().div_ceil(stride) * row, 0);
            expand(band, &mut packed);
            for (to, from) in out.chunks_mut(stride).zip(packed.chunks(row)) {
                to[..row].copy_from_slice(from);
            }
        }
    }

    pub fn band_count(&self) -> usize {
        self.bands.len()
    }

    /// Whether all pixels are grey, and whether all are opaque.
    pub fn is_grey_and_opaque(&self) -> (bool, bool) {
        let solid = || self.bands.iter().flat_map(SparseBand::solid_colours);
        (
            self.bands.iter().all(|band| band.is_grey)
                && solid().all(|[red, green, blue, _]| red == green && green == blue),
            self.bands.iter().all(|band| band.is_opaque)
                && solid().all(|pixel| pixel[ALPHA] == 255),
        )
    }

    /// Calls `visit` with lists that hold every colour of the image, until it returns `None` or the
    /// budget runs out.
    pub fn visit_colours(
        &self,
        budget: &Budget,
        mut visit: impl FnMut(&[Pixel]) -> Option<()>,
    ) -> Option<()> {
        for band in self.bands.iter().take_while(|band| budget.allows(band.bytes() / 32)) {
            let mut has_grey = [false; 256];
            band.greys().iter().for_each(|&grey| has_grey[usize::from(grey)] = true);
            let greys = (0..=255).filter(|&grey| has_grey[usize::from(grey)]).map(opaque_grey);
            visit(&band.solid_colours().chain(greys).collect::<Vec<_>>())?;
            visit(band.colours())?;
        }
        Some(())
    }

    /// The number of rows in the band with this index.
    pub fn rows_in(&self, band: usize) -> usize {
        (self.height - band * BAND_ROWS).min(BAND_ROWS)
    }

    /// Fills `out` with the rows of a band, with each pixel mapped by `convert`. Each row is
    /// preceded by `row_prefix` zero bytes, which leaves room for PNG's filter type.
    #[inline(always)]
    pub fn expand<const N: usize>(
        &self,
        band: usize,
        out: &mut [u8],
        row_prefix: usize,
        convert: impl Fn(Pixel) -> [u8; N],
    ) {
        self.bands[band].expand(self.grid(band), out, row_prefix, convert);
    }
}

/// The band that has the pixels of `rows`.
#[inline(always)]
fn store<S: Simd>(simd: S, rows: &[Pixel], grid: Grid, buffers: &mut BandBuffers) -> SparseBand {
    let (width, (columns, tile_rows)) = (grid.band.width(), grid.tiles_of(grid.band));
    let mut builder = buffers.begin(simd, grid);
    for word in 0..tile_rows.len() * grid.stride / WORD {
        let (row, first) = (word * WORD / grid.stride, word * WORD % grid.stride);
        builder.add_word(
            (first / WORD, row),
            (bits_of(&columns, first / WORD), 0),
            &mut [0; _],
            #[inline(always)]
            |bit, _| {
                // The builder replaces the pixels that lie outside the image.
                let corner = row * TILE * width + (first + bit) * TILE;
                let at = |pixel: usize| {
                    (corner + pixel / TILE * width + pixel % TILE).min(rows.len() - 1)
                };
                let tile: [Pixel; TILE_PIXELS] = std::array::from_fn(|pixel| rows[at(pixel)]);
                let [red, green, blue, alpha] =
                    u8x16::load_four_interleaved(simd, tile.as_flattened());
                red.combine(green).combine(blue.combine(alpha))
            },
        );
    }
    builder.finish()
}
