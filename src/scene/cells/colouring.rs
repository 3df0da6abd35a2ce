//! What the value of a cell looks like.

use std::{fmt, panic::RefUnwindSafe, sync::Arc};

use crate::{base::Colour, cgm::bits::Format};

/// Premultiplied red, green, blue and alpha.
pub(super) type Pixel = [u8; 4];

/// Turns the values of cells into colours.
#[derive(Clone)]
pub(crate) enum Colouring {
    /// A colour for every index, from 0.
    Table(Arc<[Colour]>),
    /// Direct colour whose components run from 0 to 255, and the colour that is transparent.
    Bytes(Channels, Option<Colour>),
    /// Any other mapping from the components of a cell.
    Computed(Arc<dyn Fn([u32; 4]) -> Colour + Send + Sync + RefUnwindSafe>),
}

impl fmt::Debug for Colouring {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Colouring").finish_non_exhaustive()
    }
}

/// What the components of a direct colour are.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Channels {
    Grey,
    GreyAlpha,
    Rgb,
    Rgba,
    Cmyk,
}

impl Colouring {
    /// The colour of a cell with these components.
    #[inline]
    fn colour(&self, value: [u32; 4]) -> Colour {
        let found = match self {
            Self::Table(table) => table.get(value[0] as usize).copied(),
            Self::Computed(colour) => Some(colour(value)),
            Self::Bytes(channels, transparent) => {
                let colour = channels.colour(value.map(|component| component as u8));
                Some(colour).filter(|colour| Some(*colour) != *transparent)
            }
        };
        found.unwrap_or(Colour::TRANSPARENT)
    }

    #[inline]
    pub(super) fn pixel(&self, value: [u32; 4]) -> Pixel {
        match self.colour(value) {
            Colour { red, green, blue, alpha: 255 } => [red, green, blue, 255],
            translucent => translucent.premultiplied(),
        }
    }

    /// Fills `pixels` from the packed cells that start at bit `at`, all of which `data` holds.
    pub(super) fn unpack(&self, format: Format, data: &[u8], at: u64, pixels: &mut [Pixel]) {
        let plain_rgb = matches!(self, Self::Bytes(Channels::Rgb, None));
        let bytes = || &data[(at / 8) as usize..];
        if at.is_multiple_of(8) && format == Format::bytes(3) && plain_rgb {
            for (pixel, &[red, green, blue]) in pixels.iter_mut().zip(bytes().as_chunks().0) {
                *pixel = [red, green, blue, 255];
            }
        } else if at.is_multiple_of(8) && format == Format::bytes(1) {
            for (pixel, &value) in pixels.iter_mut().zip(bytes()) {
                *pixel = self.pixel([value.into(), 0, 0, 0]);
            }
        } else {
            for (i, pixel) in (0..).zip(pixels) {
                *pixel = self.pixel(format.read(data, at + i * format.cell_bits()));
            }
        }
    }
}

impl Channels {
    #[inline]
    fn colour(self, [a, b, c, d]: [u8; 4]) -> Colour {
        match self {
            Self::Grey => Colour::rgb(a, a, a),
            Self::GreyAlpha => Colour::rgba(a, a, a, b),
            Self::Rgb => Colour::rgb(a, b, c),
            Self::Rgba => Colour::rgba(a, b, c, d),
            Self::Cmyk => {
                // With no colour profile, a primary is (1 - its ink) * (1 - black).
                let light = |ink: u8| (u32::from(255 - ink) * u32::from(255 - d) / 255) as u8;
                Colour::rgb(light(a), light(b), light(c))
            }
        }
    }
}
