//! Decoded pixels as the samples of an image, in the narrowest layout that loses nothing.

use std::ops::Range;

use fearless_simd::{Level, dispatch};
use pdf_writer::types::Predictor;

use super::stream::Stream;
use crate::{
    base::{Bitmap, Budget, Result},
    output::{
        pixels::{Pixel, demultiplied},
        png::{Filter, Palette},
    },
};

/// About this many pixels are decoded at a time, or one row if that has more.
const STRIP_PIXELS: u32 = 1 << 19;

/// An image that is decoded in strips, so that it is never in memory as a whole.
pub(super) struct Rows<'a> {
    pub size: [u32; 2],
    pub decode: &'a mut dyn FnMut(Range<u32>) -> Result<Bitmap>,
}

impl Rows<'_> {
    /// Gives `each` the strips from the top, until it returns false.
    pub fn for_each_strip(
        &mut self,
        budget: &Budget,
        mut each: impl FnMut(&Bitmap) -> bool,
    ) -> Result<()> {
        let [width, height] = self.size;
        let rows = (STRIP_PIXELS / width).clamp(1, height);
        // The pixels, and their samples before and after filtering.
        let _buffers = budget.hold(rows as usize * width as usize * 12)?;
        for top in (0..height).step_by(rows as usize) {
            let strip = (self.decode)(top..height.min(top + rows))?;
            let goes_on = each(&strip);
            budget.tick(strip.pixels.len())?;
            if !goes_on {
                break;
            }
        }
        Ok(())
    }
}

/// What the samples of an image mean.
#[derive(Hash)]
pub(super) enum Layout {
    /// One bit for each pixel. One of its values paints `colour`, and the other nothing.
    Stencil {
        colour: Pixel,
        is_first_painted: bool,
    },
    /// Indexes into up to 256 colours with straight alpha, which is left to a soft mask.
    Indexed(Vec<Pixel>),
    Grey,
    Rgb,
}

/// The colour of a pixel without its alpha. One that does not show is white, since a reader that
/// scales an image mixes it into its neighbours.
fn straight(pixel: Pixel) -> Pixel {
    if pixel[3] == 0 { [255, 255, 255, 0] } else { demultiplied(pixel) }
}

impl Layout {
    /// For two colours of which each is opaque or wholly transparent. `None` if neither shows.
    pub fn bitonal(colours: [Pixel; 2]) -> Option<Self> {
        match colours {
            [[.., 0], [.., 0]] => None,
            [colour, [.., 0]] => Some(Self::Stencil { colour, is_first_painted: true }),
            [[.., 0], colour] => Some(Self::Stencil { colour, is_first_painted: false }),
            _ => Some(Self::Indexed(colours.to_vec())),
        }
    }

    /// The bits of one component.
    pub fn bits(&self) -> usize {
        match self {
            Self::Stencil { .. } => 1,
            Self::Indexed(colours) => {
                [1, 2, 4].into_iter().find(|bits| colours.len() <= 1 << bits).unwrap_or(8)
            }
            Self::Grey | Self::Rgb => 8,
        }
    }

    /// Continuous tone is filtered as in PNG. Similar colours need not have similar indexes, so
    /// prediction does not help the other layouts.
    pub fn declare_predictor(&self, width: u32, stream: &mut pdf_writer::Stream<'_>) {
        if let Self::Grey | Self::Rgb = self {
            let colours = if matches!(self, Self::Rgb) { 3 } else { 1 };
            let mut parameters = stream.decode_parms();
            parameters.predictor(Predictor::PngOptimum).colors(colours).columns(width as i32);
        }
    }

    pub fn write(&self, strip: &Bitmap, out: &mut Stream<'_>) {
        match self {
            Self::Stencil { is_first_painted, .. } => {
                pack(strip, 1, out, |pixel| u8::from((pixel[3] == 0) == *is_first_painted));
            }
            Self::Indexed(colours) => {
                let mut sorted: Vec<_> = colours.iter().copied().zip(0..=255).collect();
                sorted.sort_unstable();
                let mut last = None;
                pack(strip, self.bits(), out, |pixel| match last {
                    Some((known, index)) if known == pixel => index,
                    _ => {
                        let place = sorted.partition_point(|it| it.0 < straight(pixel));
                        last.insert((pixel, sorted.get(place).map_or(0, |it| it.1))).1
                    }
                });
            }
            Self::Grey => filter(strip, out, |pixel| [straight(pixel)[0]]),
            Self::Rgb => filter(strip, out, |pixel| {
                let [red, green, blue, _] = straight(pixel);
                [red, green, blue]
            }),
        }
    }

    /// Writes the alpha of `strip` in the layout [`Self::Grey`].
    pub fn write_alpha(strip: &Bitmap, out: &mut Stream<'_>) {
        filter(strip, out, |pixel| [pixel[3]]);
    }
}

/// Writes `bits` for each pixel, the first in the high end of a byte. Each row starts a byte.
fn pack(strip: &Bitmap, bits: usize, out: &mut Stream<'_>, mut index: impl FnMut(Pixel) -> u8) {
    let mut bytes = Vec::new();
    for row in strip.pixels.chunks(strip.width as usize) {
        bytes.clear();
        bytes.extend(row.chunks(8 / bits).map(|pixels| {
            let placed = pixels.iter().zip(1..).map(|(&it, count)| index(it) << (8 - count * bits));
            placed.fold(0, |byte, value| byte | value)
        }));
        out.write(&bytes);
    }
}

fn filter<const N: usize>(
    strip: &Bitmap,
    out: &mut Stream<'_>,
    convert: impl Fn(Pixel) -> [u8; N],
) {
    let line_bytes = 1 + strip.width as usize * N;
    let mut scanlines = Vec::with_capacity(line_bytes * strip.height as usize);
    for row in strip.pixels.chunks(strip.width as usize) {
        scanlines.push(Filter::None as u8);
        scanlines.extend(row.iter().flat_map(|&pixel| convert(pixel)));
    }
    let filter = Filter::guess(&scanlines, line_bytes, N);
    dispatch!(Level::new(), simd => filter.apply(simd, &mut scanlines, line_bytes, N, &mut Vec::new()));
    out.write(&scanlines);
}

/// What the pixels of an image have in common.
pub(super) struct Survey {
    /// `None` if there are too many colours.
    palette: Option<Box<Palette>>,
    is_grey: bool,
    is_opaque: bool,
}

impl Survey {
    pub fn of(rows: &mut Rows<'_>, budget: &Budget) -> Result<Self> {
        let mut survey = Self { palette: Some(Palette::new()), is_grey: true, is_opaque: true };
        rows.for_each_strip(budget, |Bitmap { pixels, .. }| {
            survey.palette.take_if(|palette| palette.add(pixels).is_none());
            survey.is_grey &=
                pixels.iter().all(|[red, green, blue, _]| red == green && green == blue);
            survey.is_opaque &= pixels.iter().all(|pixel| pixel[3] == 255);
            survey.palette.is_some() || survey.is_grey || survey.is_opaque
        })?;
        Ok(survey)
    }

    /// The layout, and whether it needs a soft mask. `None` if no pixel shows.
    pub fn narrowest(self) -> Option<(Layout, bool)> {
        let layout = match self.palette.as_ref().map(|palette| palette.colours()) {
            Some([[.., 0]]) => return None,
            Some(&[first @ [.., 0 | 255], second @ [.., 0 | 255]]) => {
                return Some((Layout::bitonal([first, second])?, false));
            }
            Some(colours) if colours.len() <= 16 || !self.is_grey => {
                Layout::Indexed(colours.iter().map(|&pixel| straight(pixel)).collect())
            }
            _ if self.is_grey => Layout::Grey,
            _ => Layout::Rgb,
        };
        Some((layout, !self.is_opaque))
    }
}
