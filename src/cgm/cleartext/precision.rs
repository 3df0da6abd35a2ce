//! Precisions, which the binary encoding gives in bits and clear text as ranges.

use super::{
    form::{Form, Plain, forms},
    line::Line,
    parameters::{Parameters, Parsed},
};
use crate::cgm::element::{IntegerPrecision, RealFormat, RealPrecision};

/// The least and the greatest integer.
pub(super) struct Signed;
/// The greatest integer; the least is 0.
pub(super) struct Unsigned;
/// The greatest value of a cell, for a field that counts bits. 0 stands for the metafile's own.
pub(super) struct LocalPrecision;

fn greatest(bits: i32) -> i64 {
    (1 << bits.clamp(0, 32)) - 1
}

/// The bits that values up to `greatest` need.
pub(super) fn bits_for(greatest: u32) -> u8 {
    (u32::BITS - greatest.leading_zeros()) as u8
}

/// The ranges of the 32-bit forms are those of T.16.5.
fn real_range(precision: RealPrecision) -> (f64, f64, i32) {
    match precision {
        RealPrecision::Range { min, max, digits } => (min, max, digits),
        RealPrecision::Binary(RealFormat::Fixed32) => (-32_768.0, 32_767.0, 10),
        RealPrecision::Binary(RealFormat::Fixed64) => (i32::MIN.into(), i32::MAX.into(), 19),
        RealPrecision::Binary(RealFormat::Float32) => (-3.402_823_5e38, 3.402_823_5e38, 8),
        RealPrecision::Binary(RealFormat::Float64) => (f64::MIN, f64::MAX, 17),
    }
}

/// The binary form that clear text spells with exactly this range, if there is one.
pub(crate) fn spelled_format(precision: RealPrecision) -> Option<RealFormat> {
    use RealFormat::*;
    let is_spelled =
        |&format: &_| real_range(RealPrecision::Binary(format)) == real_range(precision);
    [Float32, Float64, Fixed32, Fixed64].into_iter().find(is_spelled)
}

forms! {
    Signed for IntegerPrecision:
        |input| Ok(IntegerPrecision::Range { min: input.integer()?, max: input.integer()? }),
        |precision, line| {
            let (min, max) = match *precision {
                IntegerPrecision::Range { min, max } => (min, max),
                IntegerPrecision::Bits(bits) => {
                    let max = greatest(i32::from(bits) - 1);
                    (-max - 1, max)
                }
            };
            line.integer(min);
            line.integer(max);
        };
    Unsigned for IntegerPrecision:
        |input| Ok(IntegerPrecision::Range { min: 0, max: input.integer()? }),
        |precision, line| match *precision {
            IntegerPrecision::Range { max, .. } => line.integer(max),
            IntegerPrecision::Bits(bits) => line.integer(greatest(bits.into())),
        };
    LocalPrecision for i32:
        |input| Ok(bits_for(input.integer()?).into()), |bits, line| line.integer(greatest(*bits));
    Plain for RealPrecision:
        |input| {
            let (min, max) = (input.number(false)?, input.number(false)?);
            Ok(RealPrecision::Range { min, max, digits: input.integer()? })
        },
        |precision, line| {
            let (min, max, digits) = real_range(*precision);
            line.number(min, false);
            line.number(max, false);
            line.integer(digits);
        };
}
