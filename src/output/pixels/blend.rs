//! Source-over compositing of premultiplied 8-bit pixels.
//!
//! With all values as fractions of 255, source-over is the same for each channel, alpha included:
//!
//! ```text
//! result = source + destination·(1 - source alpha)
//! ```
//!
//! For a solid colour that is drawn with some coverage, this reduces to a linear interpolation
//! towards the opaque colour, which rounds only once:
//!
//! ```text
//! weight = coverage·alpha
//! result = opaque colour·weight + destination·(1 - weight)
//! ```

use bytemuck::cast;
use wide::{u8x16, u16x8};

use super::Pixel;
use crate::base::Colour;

/// The index of the alpha channel in a [`Pixel`].
pub(super) const ALPHA: usize = 3;

/// The side of a tile, the square of pixels whose coverage fills one vector.
pub(super) const TILE: usize = 4;

/// Coverage is quantized to this many equal steps above zero, as tiny-skia's is. Finer steps are
/// not visible, and make a colour PNG a third larger.
pub(super) const COVERAGE_STEPS: u32 = 16;
const STEP_SIZE: u32 = 256 / COVERAGE_STEPS;

/// The coverage, from 0 to 255, that is `step` of the [`COVERAGE_STEPS`] above zero.
#[inline(always)]
pub(super) fn coverage_at_step(step: u32) -> u8 {
    (step * STEP_SIZE).min(255) as u8
}

/// Rounds the coverage of each pixel to the nearest step, with 255 in place of 256.
///
/// The input is in 256ths but the result is blended as 255ths, which makes it slightly greater. A
/// tie therefore rounds down.
#[inline]
pub(super) fn quantize_tile(coverage: u8x16) -> u8x16 {
    let biased = coverage.saturating_add(u8x16::splat(STEP_SIZE as u8 / 2 - 1));
    (biased & u8x16::splat(!(STEP_SIZE as u8 - 1))) | biased.simd_eq(u8x16::MAX)
}

/// `a * b / 255`, rounded.
#[inline]
pub(super) fn mul_div_255(a: u8, b: u8) -> u8 {
    (((u32::from(a) * u32::from(b) + 128) * 257) >> 16) as u8
}

/// Converts a premultiplied pixel to straight alpha.
#[inline]
pub(crate) fn demultiplied(pixel: Pixel) -> [u8; 4] {
    let [red, green, blue, alpha] = pixel;
    if alpha == 255 || alpha == 0 {
        return pixel;
    }
    let divisor = u32::from(alpha);
    let straight =
        |channel: u8| ((u32::from(channel) * 255 + divisor / 2) / divisor).min(255) as u8;
    [straight(red), straight(green), straight(blue), alpha]
}

/// Composites `source`, multiplied by `opacity`, over `pixel`.
#[inline]
pub(super) fn source_over(pixel: &mut Pixel, source: Pixel, opacity: u8) {
    let source =
        if opacity == 255 { source } else { source.map(|channel| mul_div_255(channel, opacity)) };
    *pixel = match source[ALPHA] {
        255 => source,
        0 => *pixel,
        alpha => std::array::from_fn(|channel| {
            source[channel].saturating_add(mul_div_255(pixel[channel], 255 - alpha))
        }),
    };
}

/// Composites a solid colour onto pixels, weighted by their coverage.
#[derive(Clone, Copy)]
pub(super) struct Blitter {
    /// The channels of two pixels of the colour, at full alpha.
    opaque_colour: u16x8,
    alpha: u8,
}

impl Blitter {
    pub fn new(Colour { red, green, blue, alpha }: Colour) -> Self {
        let channels = [red, green, blue, 255, red, green, blue, 255].map(u16::from);
        Self { opaque_colour: channels.into(), alpha }
    }

    /// Draws the tile whose top left pixel is the first of `pixels`, whose rows are `stride` long.
    ///
    /// The slice may end within the tile. A tile that overhangs the right edge wraps into the next
    /// row, so its coverage must be zero there.
    #[inline]
    pub fn blit_tile(self, pixels: &mut [Pixel], stride: usize, coverage: u8x16) {
        let weights = self.tile_weights(coverage);
        let mut blit = |row: usize| match pixels.get_mut(row * stride..row * stride + TILE) {
            Some([a, b, c, d]) => {
                [*a, *b, *c, *d] = self.blend_four([*a, *b, *c, *d], weights[row])
            }
            _ => {
                let rest = pixels.get_mut(row * stride..).unwrap_or_default();
                self.blit_partial_tile_row(rest, coverage, row);
            }
        };
        blit(0);
        blit(1);
        blit(2);
        blit(3);
    }

    #[cold]
    fn blit_partial_tile_row(self, pixels: &mut [Pixel], tile: u8x16, row: usize) {
        debug_assert!(pixels.len() < TILE);
        self.blit_row(pixels, &tile.as_array()[row * TILE..][..TILE], None);
    }

    /// Draws pixels that each have their own `coverage`, through an optional clip `mask`. It stops
    /// at the end of `pixels` or of `coverage`, whichever is shorter.
    pub fn blit_row(self, pixels: &mut [Pixel], coverage: &[u8], mask: Option<&[u8]>) {
        let count = pixels.len().min(coverage.len());
        debug_assert!(mask.is_none_or(|mask| mask.len() >= count));
        let masked = |x: usize| mask.map_or(coverage[x], |mask| mul_div_255(coverage[x], mask[x]));
        let (fours, rest) = pixels[..count].as_chunks_mut::<TILE>();
        for (index, (four, unmasked)) in fours.iter_mut().zip(coverage.as_chunks().0).enumerate() {
            let values: [u8; TILE] = match mask {
                None => *unmasked,
                Some(_) => std::array::from_fn(|lane| masked(index * TILE + lane)),
            };
            let [weights, ..] = self.tile_weights(cast([values; TILE]));
            *four = self.blend_four(*four, weights);
        }
        for (pixel, x) in rest.iter_mut().zip(count - count % TILE..) {
            self.blit_pixel(pixel, masked(x));
        }
    }

    /// Draws pixels that all have the same `coverage`, through an optional clip `mask`.
    #[inline]
    pub fn blit_span(self, pixels: &mut [Pixel], coverage: u8, mask: Option<&[u8]>) {
        debug_assert!(mask.is_none_or(|mask| mask.len() == pixels.len()));
        match (pixels, mask) {
            ([pixel], None) => self.blit_pixel(pixel, coverage),
            (pixels, None) if coverage & self.alpha == 255 => {
                pixels.fill(first_pixel(self.opaque_colour));
            }
            (pixels, None) => {
                let (fours, rest) = pixels.as_chunks_mut();
                let weights = u8x16::splat(mul_div_255(coverage, self.alpha));
                fours.iter_mut().for_each(|four| *four = self.blend_four(*four, weights));
                rest.iter_mut().for_each(|pixel| self.blit_pixel(pixel, coverage));
            }
            (pixels, Some(mask)) => {
                // The constant coverage is folded into the alpha, and the mask takes its place.
                let faded = Self { alpha: mul_div_255(self.alpha, coverage), ..self };
                faded.blit_row(pixels, mask, None);
            }
        }
    }

    /// For each row of a tile, the weight of each pixel, repeated for its four channels.
    #[inline(always)]
    fn tile_weights(self, mut coverage: u8x16) -> [u8x16; TILE] {
        if self.alpha != 255 {
            let alpha = u16x8::splat(self.alpha.into());
            let (low, high) = (u16x8::from_u8x16_low(coverage), u16x8::from_u8x16_high(coverage));
            coverage = pack(div_255(low * alpha), div_255(high * alpha));
        }
        let duplicate =
            |bytes| [u8x16::interleave_low(bytes, bytes), u8x16::interleave_high(bytes, bytes)];
        let [upper, lower] = duplicate(coverage);
        cast([duplicate(upper), duplicate(lower)])
    }

    #[inline(always)]
    fn blend_four(self, pixels: [Pixel; TILE], weights: u8x16) -> [Pixel; TILE] {
        let old: u8x16 = cast(pixels);
        let low = self.lerp(u16x8::from_u8x16_low(old), u16x8::from_u8x16_low(weights));
        let high = self.lerp(u16x8::from_u8x16_high(old), u16x8::from_u8x16_high(weights));
        cast(pack(low, high))
    }

    #[inline(always)]
    fn blit_pixel(self, pixel: &mut Pixel, coverage: u8) {
        let old = u16x8::from_u8x16_low(cast([u32::from_ne_bytes(*pixel), 0, 0, 0]));
        let new = self.lerp(old, u16x8::splat(mul_div_255(coverage, self.alpha).into()));
        *pixel = first_pixel(new);
    }

    /// Interpolates two pixels towards the colour. For a byte, `weight ^ 255` is `255 - weight`.
    #[inline(always)]
    fn lerp(self, old: u16x8, weight: u16x8) -> u16x8 {
        div_255(self.opaque_colour * weight + old * (weight ^ u16x8::splat(255)))
    }
}

/// Divides values of at most 255² by 255, with rounding.
#[inline(always)]
fn div_255(values: u16x8) -> u16x8 {
    (values + u16x8::splat(128)).mul_keep_high(u16x8::splat(257))
}

/// Narrows 16 values of at most 255 to bytes.
#[inline(always)]
fn pack(low: u16x8, high: u16x8) -> u8x16 {
    u8x16::narrow_i16x8(cast(low), cast(high))
}

#[inline(always)]
fn first_pixel(channels: u16x8) -> Pixel {
    cast::<_, [Pixel; 4]>(pack(channels, channels))[0]
}
