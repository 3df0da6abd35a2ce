//! Premultiplied pixels, singly and by the tile.

use fearless_simd::{f32x16, i32x16, prelude::*, u8x64, u16x16};

use super::{Pixel, samples::Mask, tiles::TILE_PIXELS};

/// The index of the alpha channel in a [`Pixel`].
pub(super) const ALPHA: usize = 3;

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

/// The premultiplied red, green, blue and alpha of each pixel of a tile, from 0 to 255.
#[derive(Clone, Copy)]
pub(super) struct Colours<S: Simd>(pub [f32x16<S>; 4]);

impl<S: Simd> Colours<S> {
    #[inline(always)]
    pub fn splat(simd: S, pixel: Pixel) -> Self {
        let [red, green, blue, alpha] = pixel.map(f32::from);
        Self([
            red.simd_into(simd),
            green.simd_into(simd),
            blue.simd_into(simd),
            alpha.simd_into(simd),
        ])
    }

    #[inline(always)]
    pub fn load(simd: S, pixels: &[Pixel; TILE_PIXELS]) -> Self {
        let words: i32x16<S> = u8x64::from_slice(simd, pixels.as_flattened()).bitcast();
        Self([
            (words & 255).to_float(),
            (words >> 8 & 255).to_float(),
            (words >> 16 & 255).to_float(),
            (words >> 24 & 255).to_float(),
        ])
    }

    #[inline(always)]
    pub fn faded(self, opacity: f32) -> Self {
        let Self([red, green, blue, alpha]) = self;
        Self([red * opacity, green * opacity, blue * opacity, alpha * opacity])
    }

    /// All samples of the pixels that are opaque.
    #[inline(always)]
    pub fn opaque_pixels(self) -> Mask<S> {
        let (low, high) = self.0[ALPHA].simd_gt(254.5).to_vector().split();
        let (low, high) = low.saturating_narrow(high).split();
        Mask::block_splat(low.saturating_narrow(high).to_bytes())
    }
}

#[inline(always)]
pub(super) fn to_f32<S: Simd>(values: u16x16<S>) -> f32x16<S> {
    let (low, high) = values.widen();
    low.combine(high).bitcast::<i32x16<S>>().to_float()
}
