//! Source-over compositing.

use bytemuck::cast;
use wide::{u8x16, u16x8};

use super::Pixel;
use crate::base::Colour;

/// The side of the square of pixels whose coverage is one vector.
pub(super) const TILE: usize = 4;

/// Coverage comes in this many equal steps, as tiny-skia's does. Finer ones do not show, and make
/// a colour PNG a third larger.
pub(super) const LEVELS: u32 = 16;
pub(super) const STEP: u32 = 256 / LEVELS;

/// Rounds coverage to the nearest of the [`LEVELS`]. It comes in 256ths and is laid down in 255ths,
/// so a tie rounds down.
#[inline]
pub(super) fn quantize_tile(coverage: u8x16) -> u8x16 {
    let raised = coverage.saturating_add(u8x16::splat(STEP as u8 / 2 - 1));
    (raised & u8x16::splat(!(STEP as u8 - 1))) | raised.simd_eq(u8x16::MAX)
}

/// `a * b / 255`, rounded.
#[inline]
pub(super) fn mul_div_255(a: u8, b: u8) -> u8 {
    (((u32::from(a) * u32::from(b) + 128) * 257) >> 16) as u8
}

/// The pixel with straight alpha.
#[inline]
pub(crate) fn demultiplied(pixel: Pixel) -> [u8; 4] {
    let [red, green, blue, alpha] = pixel;
    if alpha == 255 || alpha == 0 {
        return pixel;
    }
    let divisor = u32::from(alpha);
    let straight = |c: u8| ((u32::from(c) * 255 + divisor / 2) / divisor).min(255) as u8;
    [straight(red), straight(green), straight(blue), alpha]
}

/// Lays `source`, faded by `opacity`, over `pixel`.
#[inline]
pub(super) fn source_over(pixel: &mut Pixel, source: Pixel, opacity: u8) {
    let source = if opacity == 255 { source } else { source.map(|c| mul_div_255(c, opacity)) };
    *pixel = match source[3] {
        255 => source,
        0 => *pixel,
        alpha => {
            std::array::from_fn(|c| source[c].saturating_add(mul_div_255(pixel[c], 255 - alpha)))
        }
    };
}

/// A colour that is ready to be laid down through coverage.
#[derive(Clone, Copy)]
pub(super) struct Blitter {
    /// The opaque colour, twice.
    colour: u16x8,
    alpha: u8,
}

impl Blitter {
    pub fn new(Colour { red, green, blue, alpha }: Colour) -> Self {
        let colour = [red, green, blue, 255, red, green, blue, 255].map(u16::from);
        Self { colour: colour.into(), alpha }
    }

    /// Inks a tile at the start of `pixels`, whose rows are `width` long. They may end within it.
    #[inline]
    pub fn blit_tile(self, pixels: &mut [Pixel], width: usize, coverage: u8x16) {
        let shares = self.shares(coverage);
        let mut lay = |row: usize| match pixels.get_mut(row * width..row * width + TILE) {
            Some([a, b, c, d]) => [*a, *b, *c, *d] = self.on_four([*a, *b, *c, *d], shares[row]),
            _ => self.blit_partial_tile_row(
                pixels.get_mut(row * width..).unwrap_or_default(),
                coverage,
                row,
            ),
        };
        lay(0);
        lay(1);
        lay(2);
        lay(3);
    }

    #[cold]
    fn blit_partial_tile_row(self, pixels: &mut [Pixel], tile: u8x16, row: usize) {
        self.blit_row(pixels, &tile.as_array()[row * TILE..][..TILE], None);
    }

    /// Inks each of `pixels` that `coverage` has a value for, through the `mask` of a clip.
    pub fn blit_row(self, pixels: &mut [Pixel], coverage: &[u8], mask: Option<&[u8]>) {
        let count = pixels.len().min(coverage.len());
        let masked =
            |at: usize| mask.map_or(coverage[at], |mask| mul_div_255(coverage[at], mask[at]));
        let (fours, rest) = pixels[..count].as_chunks_mut::<TILE>();
        for (index, (four, own)) in fours.iter_mut().zip(coverage.as_chunks().0).enumerate() {
            let values: [u8; TILE] = match mask {
                None => *own,
                Some(_) => std::array::from_fn(|lane| masked(index * TILE + lane)),
            };
            *four = self.on_four(*four, self.shares(cast([values; TILE]))[0]);
        }
        for (pixel, at) in rest.iter_mut().zip(count - count % TILE..) {
            self.blit_pixel(pixel, masked(at));
        }
    }

    /// Inks all of `pixels` alike, through the `mask` of a clip.
    #[inline]
    pub fn blit_span(self, pixels: &mut [Pixel], coverage: u8, mask: Option<&[u8]>) {
        match (pixels, mask) {
            ([pixel], None) => self.blit_pixel(pixel, coverage),
            (pixels, None) if coverage & self.alpha == 255 => {
                pixels.fill(cast::<_, [Pixel; 4]>(packed(self.colour, self.colour))[0]);
            }
            (pixels, None) => {
                let (fours, rest) = pixels.as_chunks_mut();
                let shares = u8x16::splat(mul_div_255(coverage, self.alpha));
                fours.iter_mut().for_each(|four| *four = self.on_four(*four, shares));
                rest.iter_mut().for_each(|pixel| self.blit_pixel(pixel, coverage));
            }
            (pixels, Some(mask)) => {
                Self { alpha: mul_div_255(self.alpha, coverage), ..self }
                    .blit_row(pixels, mask, None);
            }
        }
    }

    /// For each row of a tile, the ink's share in each component of its pixels.
    #[inline(always)]
    fn shares(self, mut coverage: u8x16) -> [u8x16; TILE] {
        if self.alpha != 255 {
            let alpha = u16x8::splat(self.alpha.into());
            let (low, high) = (u16x8::from_u8x16_low(coverage), u16x8::from_u8x16_high(coverage));
            coverage = packed(div_255(low * alpha), div_255(high * alpha));
        }
        let twice = |bytes| [u8x16::unpack_low(bytes, bytes), u8x16::unpack_high(bytes, bytes)];
        let [upper, lower] = twice(coverage);
        cast([twice(upper), twice(lower)])
    }

    #[inline(always)]
    fn on_four(self, pixels: [Pixel; TILE], shares: u8x16) -> [Pixel; TILE] {
        let old: u8x16 = cast(pixels);
        let low = self.mix(u16x8::from_u8x16_low(old), u16x8::from_u8x16_low(shares));
        let high = self.mix(u16x8::from_u8x16_high(old), u16x8::from_u8x16_high(shares));
        cast(packed(low, high))
    }

    #[inline(always)]
    fn blit_pixel(self, pixel: &mut Pixel, coverage: u8) {
        let old = u16x8::from_u8x16_low(cast([u32::from_ne_bytes(*pixel), 0, 0, 0]));
        let new = self.mix(old, u16x8::splat(mul_div_255(coverage, self.alpha).into()));
        *pixel = cast::<_, [Pixel; 4]>(packed(new, new))[0];
    }

    #[inline(always)]
    fn mix(self, old: u16x8, share: u16x8) -> u16x8 {
        div_255(self.colour * share + old * (share ^ u16x8::splat(255)))
    }
}

/// The quotients by 255, rounded.
#[inline(always)]
fn div_255(values: u16x8) -> u16x8 {
    (values + u16x8::splat(128)).mul_keep_high(u16x8::splat(257))
}

#[inline(always)]
fn packed(low: u16x8, high: u16x8) -> u8x16 {
    u8x16::narrow_i16x8(cast(low), cast(high))
}
