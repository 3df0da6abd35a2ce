//! Chooses the PNG colour type, and converts premultiplied pixels to it.
//!
//! The first of these that loses nothing is taken: grey, a palette of up to 256 colours, grey with
//! alpha, RGB, RGBA. The bit depth is always 8.

use std::io::Write;

use png::ColorType;

use crate::{
    base::Budget,
    output::pixels::{Pixel, Pixels, demultiplied},
};

pub(super) enum Format {
    Grey,
    Indexed(Box<Palette>),
    GreyAlpha,
    Rgb,
    Rgba,
}

impl Format {
    /// The format with the fewest bytes in a pixel. If the budget runs out, not all pixels are
    /// seen, and the answer must not be used.
    pub fn narrowest(pixels: &Pixels, budget: &Budget) -> Self {
        let (is_grey, is_opaque) = pixels.is_grey_and_opaque();
        if is_grey && is_opaque {
            return Self::Grey;
        }
        match Palette::of(pixels, budget) {
            Some(palette) => Self::Indexed(palette),
            None if is_grey => Self::GreyAlpha,
            None if is_opaque => Self::Rgb,
            None => Self::Rgba,
        }
    }

    fn colour_type(&self) -> ColorType {
        match self {
            Self::Grey => ColorType::Grayscale,
            Self::Indexed(_) => ColorType::Indexed,
            Self::GreyAlpha => ColorType::GrayscaleAlpha,
            Self::Rgb => ColorType::Rgb,
            Self::Rgba => ColorType::Rgba,
        }
    }

    pub fn bytes_per_pixel(&self) -> usize {
        self.colour_type().samples()
    }

    /// Sets the colour type in IHDR, and the PLTE and tRNS chunks of a palette.
    pub fn declare(&self, encoder: &mut png::Encoder<'_, impl Write>) {
        encoder.set_color(self.colour_type());
        if let Self::Indexed(palette) = self {
            let colours = || palette.colours.iter().map(|&pixel| demultiplied(pixel));
            encoder.set_palette(colours().flat_map(|[r, g, b, _]| [r, g, b]).collect::<Vec<_>>());
            if colours().any(|colour| colour[3] != 255) {
                encoder.set_trns(colours().map(|colour| colour[3]).collect::<Vec<_>>());
            }
        }
    }

    /// Fills `out` with the unfiltered scanlines of a band. Each starts with filter type 0.
    #[inline(always)]
    pub fn expand(&self, pixels: &Pixels, band: usize, out: &mut [u8]) {
        // Each row begins with the byte for its filter type.
        let prefix = 1;
        match self {
            Self::Grey => {
                pixels.expand(band, out, prefix, |pixel| [u32::from_le_bytes(pixel) as u8])
            }
            Self::Indexed(palette) => {
                pixels.expand(band, out, prefix, |pixel| [palette.index(pixel)])
            }
            Self::GreyAlpha => pixels.expand(band, out, prefix, |pixel| {
                let [grey, _, _, alpha] = demultiplied(pixel);
                [grey, alpha]
            }),
            Self::Rgb => pixels.expand(band, out, prefix, |[r, g, b, _]| [r, g, b]),
            Self::Rgba => pixels.expand(band, out, prefix, demultiplied),
        }
    }
}

/// Up to 256 colours, in the order in which they first occur.
pub(crate) struct Palette {
    colours: Vec<Pixel>,
    /// A hash table from a colour to its index, with linear probing. An entry is the colour's word
    /// with the index above it. The table is nearly empty, so the first probe almost always
    /// decides.
    slots: [u64; 1 << HASH_BITS],
}

const HASH_BITS: u32 = 12;

/// A prime near 2³² divided by the golden ratio, for Fibonacci hashing.
const HASH_MULTIPLIER: u32 = 0x9E37_79B1;

/// A free slot. Its word is no premultiplied colour, since it is white with no alpha.
const FREE: u64 = 0x00FF_FFFF;

impl Palette {
    pub fn new() -> Box<Self> {
        Box::new(Self { colours: Vec::new(), slots: [FREE; _] })
    }

    /// `None` if there are too many colours.
    fn of(pixels: &Pixels, budget: &Budget) -> Option<Box<Self>> {
        let mut palette = Self::new();
        pixels.visit_colours(budget, |colours| palette.add(colours)).map(|()| palette)
    }

    /// Adds those of `pixels` that it lacks. Gives `None` once it has no room for one.
    #[inline]
    pub fn add(&mut self, pixels: &[Pixel]) -> Option<()> {
        for &pixel in pixels {
            let slot = self.slot(pixel);
            if self.slots[slot] == FREE {
                let index = u8::try_from(self.colours.len()).ok()?;
                self.slots[slot] = u64::from(index) << 32 | u64::from(u32::from_le_bytes(pixel));
                self.colours.push(pixel);
            }
        }
        Some(())
    }

    pub fn colours(&self) -> &[Pixel] {
        &self.colours
    }

    /// The slot that holds `pixel`, or the free one where it belongs.
    #[inline(always)]
    fn slot(&self, pixel: Pixel) -> usize {
        let word = u32::from_le_bytes(pixel);
        let mut slot = (word.wrapping_mul(HASH_MULTIPLIER) >> (32 - HASH_BITS)) as usize;
        while self.slots[slot] as u32 != word && self.slots[slot] != FREE {
            slot = (slot + 1) % self.slots.len();
        }
        slot
    }

    #[inline(always)]
    fn index(&self, pixel: Pixel) -> u8 {
        (self.slots[self.slot(pixel)] >> 32) as u8
    }
}
