//! Colours.

use std::{fmt, str::FromStr};

use super::{
    Error, ErrorKind, Result,
    lean::{self, IS_LEAN},
};

/// An sRGB colour with straight, not premultiplied, alpha.
///
/// It parses from any CSS colour and from `none`, and displays as `#RRGGBB`, or as `#RRGGBBAA`
/// unless it is opaque.
///
/// ```
/// assert_eq!("navy".parse(), Ok(webcgm::Colour::rgb(0, 0, 128)));
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Colour {
    /// The red component.
    pub red: u8,
    /// The green component.
    pub green: u8,
    /// The blue component.
    pub blue: u8,
    /// The opacity: 0 is transparent, 255 opaque.
    pub alpha: u8,
}

impl Colour {
    /// Opaque black.
    pub const BLACK: Self = Self::rgb(0, 0, 0);
    /// Opaque white.
    pub const WHITE: Self = Self::rgb(255, 255, 255);
    /// Transparent black.
    pub const TRANSPARENT: Self = Self::rgba(0, 0, 0, 0);

    /// An opaque colour.
    pub const fn rgb(red: u8, green: u8, blue: u8) -> Self {
        Self::rgba(red, green, blue, 255)
    }

    /// A colour with an opacity.
    pub const fn rgba(red: u8, green: u8, blue: u8, alpha: u8) -> Self {
        Self { red, green, blue, alpha }
    }

    pub(crate) fn is_opaque(self) -> bool {
        self.alpha == 255
    }

    /// This colour with its opacity multiplied by `factor`, which lies in 0 to 1.
    pub(crate) fn faded(self, factor: f64) -> Self {
        Self { alpha: (f64::from(self.alpha) * factor + 0.5) as u8, ..self }
    }

    /// Red, green, blue and alpha, the first three multiplied by the last.
    pub(crate) fn premultiplied(self) -> [u8; 4] {
        let scale = |c: u8| ((u32::from(c) * u32::from(self.alpha) + 127) / 255) as u8;
        [scale(self.red), scale(self.green), scale(self.blue), self.alpha]
    }
}

impl fmt::Display for Colour {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "#{:02X}{:02X}{:02X}", self.red, self.green, self.blue)?;
        if self.is_opaque() { Ok(()) } else { write!(f, "{:02X}", self.alpha) }
    }
}

impl FromStr for Colour {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        if text.trim().eq_ignore_ascii_case("none") {
            return Ok(Self::TRANSPARENT);
        }
        let parsed = if IS_LEAN {
            lean::colour(text).map(u32::to_be_bytes)
        } else {
            csscolorparser::parse(text).ok().map(|it| it.to_rgba8())
        };
        let [red, green, blue, alpha] = parsed.ok_or_else(|| {
            let message = format!("'{text}' is not a colour such as white, #336699 or none");
            Error::new(ErrorKind::InvalidArgument, message)
        })?;
        Ok(Self { red, green, blue, alpha })
    }
}
