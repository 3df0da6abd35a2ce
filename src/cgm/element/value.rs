//! The abstract parameter types that several classes share (ISO 8632-3, table 1).
//!
//! Integers, indexes and names are `i32`; reals and VDC are `f64`, and always finite.

use std::borrow::Cow;

/// An undecoded string, data record or bitstream.
pub(crate) type Bytes<'a> = Cow<'a, [u8]>;

/// An enumerated parameter.
pub(crate) trait Enumerated: Copy + PartialEq + 'static {
    /// Every value, each at the position of its binary code.
    const ALL: &'static [Self];

    fn from_code(code: i16) -> Option<Self> {
        Self::ALL.get(usize::try_from(code).ok()?).copied()
    }

    fn code(self) -> i16 {
        Self::ALL.iter().take_while(|&&other| other != self).count() as i16
    }
}

/// Off and on, no and yes, not final and final.
impl Enumerated for bool {
    const ALL: &'static [Self] = &[false, true];
}

/// The raw components of a direct colour. The fourth is 0 where the colour model has three.
pub(crate) type DirectColour = [u32; 4];

/// A colour in the form that COLOUR SELECTION MODE asks for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum ColourSpecifier {
    Indexed(u32),
    Direct(DirectColour),
}

/// A size specification: VDC in absolute mode, and otherwise a real.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Size {
    Vdc(f64),
    Real(f64),
}

impl Size {
    pub fn value(self) -> f64 {
        match self {
            Self::Vdc(value) | Self::Real(value) => value,
        }
    }
}

/// The parameter of an element that sets the precision of an integer type.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum IntegerPrecision {
    /// Binary: 8, 16, 24 or 32.
    Bits(u8),
    /// Clear text. The least is 0 for colours and colour indexes.
    Range { min: i64, max: i64 },
}

/// The parameters of REAL PRECISION and VDC REAL PRECISION.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum RealPrecision {
    Binary(RealFormat),
    /// Clear text.
    Range {
        min: f64,
        max: f64,
        digits: i32,
    },
}

/// The four forms of a binary real.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum RealFormat {
    Float32,
    Float64,
    Fixed32,
    Fixed64,
}

impl RealFormat {
    /// The steps in a unit, and the end of the range, of a fixed-point form.
    fn fixed_point(self) -> Option<(f64, f64)> {
        match self {
            Self::Fixed32 => Some((65_536.0, 32_768.0)),
            Self::Fixed64 => Some((4_294_967_296.0, 2_147_483_648.0)),
            Self::Float32 | Self::Float64 => None,
        }
    }

    /// Whether `value` lies within the range of this form.
    pub fn has_room_for(self, value: f64) -> bool {
        match self.fixed_point() {
            Some((_, end)) => (-end..=end).contains(&value),
            None => self == Self::Float64 || (value as f32).is_finite(),
        }
    }

    /// The value of this form that is nearest to `value`.
    #[inline]
    pub fn nearest(self, value: f64) -> f64 {
        match self.fixed_point() {
            Some((steps, end)) => ((value * steps).round() / steps).clamp(-end, end - 1.0 / steps),
            None if self == Self::Float64 => value,
            None => (value as f32).clamp(f32::MIN, f32::MAX).into(),
        }
    }
}

/// The colours of a cell array or a pattern, packed as ISO 8632-3 packs them (table 1, note 11).
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct ColourList<'a> {
    /// The local colour precision as the file gives it: 0 stands for the metafile's own.
    pub local_precision: i32,
    /// Bits in each index or component of `data`: 1, 2, 4, 8, 16, 24 or 32.
    pub bits: u8,
    /// 1 for indexed colour; 3 or 4 for direct colour.
    pub components: u8,
    /// Bits in each run's count, if the rows are run-length lists.
    pub run_count_bits: Option<u8>,
    /// Whether its rows are known to be padded as the standard says, as those from clear text are.
    pub is_regular: bool,
    /// Rows should start on 16-bit boundaries, but producers differ.
    pub data: Bytes<'a>,
}
