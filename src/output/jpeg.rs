//! The JPEG encoder, which is jpeg-encoder's.

use std::cell::RefCell;

use jpeg_encoder::{
    Encoder, ImageBuffer, JpegColorType, PixelDensity, SamplingFactor, rgb_to_ycbcr,
};

use super::{
    pixels::{Pixel, Pixels},
    scanlines::{Scanlines, on_white},
    sink::{Sink, refusal},
};
use crate::base::{Budget, Result};

/// The format allows 65,535, but libjpeg, which nearly every reader uses, does not.
const LONGEST_SIDE: usize = 65_500;

pub(super) fn encode(
    pixels: &Pixels,
    quality: u8,
    dpi: Option<f64>,
    budget: &Budget,
) -> Result<Vec<u8>> {
    if !(1..=100).contains(&quality) {
        return Err(refusal("JPEG", "the quality must lie between 1 and 100"));
    } else if pixels.width.max(pixels.height) > LONGEST_SIDE {
        return Err(refusal("JPEG", format!("no side can be longer than {LONGEST_SIDE} pixels")));
    }
    let mut sink = Sink::new(budget);
    let mut encoder = Encoder::new(&mut sink, quality);
    // Subsampled chroma would smear thin coloured lines.
    encoder.set_sampling_factor(SamplingFactor::R_4_4_4);
    if let Some(dpi) = dpi {
        encoder.set_density(PixelDensity::dpi((dpi.round() as u16).max(1)));
    }
    let outcome = if pixels.is_grey_and_opaque().0 {
        encoder.encode_image(Source::new(pixels, |pixel| [on_white(pixel)[0]], budget)?)
    } else {
        let convert = |pixel| {
            let [red, green, blue] = on_white(pixel);
            <[u8; 3]>::from(rgb_to_ycbcr(red, green, blue))
        };
        encoder.encode_image(Source::new(pixels, convert, budget)?)
    };
    sink.finish(outcome, "JPEG")
}

/// An image in grey or in YCbCr, as `N` is 1 or 3.
struct Source<'a, F, const N: usize> {
    pixels: &'a Pixels,
    scanlines: RefCell<Scanlines<'a, F, N>>,
    budget: &'a Budget,
}

impl<'a, F: Fn(Pixel) -> [u8; N], const N: usize> Source<'a, F, N> {
    fn new(pixels: &'a Pixels, convert: F, budget: &'a Budget) -> Result<Self> {
        Ok(Self { pixels, scanlines: Scanlines::new(pixels, convert, budget)?.into(), budget })
    }
}

impl<F: Fn(Pixel) -> [u8; N], const N: usize> ImageBuffer for Source<'_, F, N> {
    fn get_jpeg_color_type(&self) -> JpegColorType {
        if N == 1 { JpegColorType::Luma } else { JpegColorType::Ycbcr }
    }

    fn width(&self) -> u16 {
        self.pixels.width as u16
    }

    fn height(&self) -> u16 {
        self.pixels.height as u16
    }

    fn fill_buffers(&self, y: u16, planes: &mut [Vec<u8>; 4]) {
        // The encoder hears of a failure when it next writes.
        self.budget.allows(self.pixels.width);
        let mut scanlines = self.scanlines.borrow_mut();
        let row = scanlines.rows(y.into(), 1).as_chunks::<N>().0;
        for (component, plane) in planes[..N].iter_mut().enumerate() {
            plane.extend(row.iter().map(|pixel| pixel[component]));
        }
    }
}
