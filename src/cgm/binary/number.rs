//! The primitive data forms (clause 6).

use nom::{
    IResult, Parser,
    number::complete::{
        be_f32, be_f64, be_i8, be_i16, be_i24, be_i32, be_i64, be_u8, be_u16, be_u24, be_u32,
    },
};

use crate::cgm::element::{RealFormat, Syntax, VdcType};

/// These parsers fail only for want of input, so their error says nothing.
pub(super) type Parsed<'a, T> = IResult<&'a [u8], T, ()>;

#[inline]
pub(super) fn signed(input: &[u8], bits: u8) -> Parsed<'_, i32> {
    match bits {
        8 => be_i8.map(i32::from).parse(input),
        16 => be_i16.map(i32::from).parse(input),
        24 => be_i24(input),
        _ => be_i32(input),
    }
}

#[inline]
pub(super) fn unsigned(input: &[u8], bits: u8) -> Parsed<'_, u32> {
    match bits {
        8 => be_u8.map(u32::from).parse(input),
        16 => be_u16.map(u32::from).parse(input),
        24 => be_u24(input),
        _ => be_u32(input),
    }
}

/// A signed whole part followed by an unsigned fraction is one two's-complement number.
#[inline]
pub(super) fn real(input: &[u8], format: RealFormat) -> Parsed<'_, f64> {
    match format {
        RealFormat::Float32 => be_f32.map(f64::from).parse(input),
        RealFormat::Float64 => be_f64(input),
        RealFormat::Fixed32 => be_i32.map(|n| f64::from(n) / 65_536.0).parse(input),
        RealFormat::Fixed64 => be_i64.map(|n| n as f64 / 4_294_967_296.0).parse(input),
    }
}

pub(super) fn vdc_bytes(syntax: &Syntax) -> usize {
    match syntax.vdc_type {
        VdcType::Integer => usize::from(syntax.modes.vdc_integer_bits / 8),
        VdcType::Real => real_bytes(syntax.modes.vdc_real),
    }
}

/// Whether an absolute size that is its element's only parameter shows by its length that it is
/// one.
pub(crate) fn is_vdc_shorter_than_real(syntax: &Syntax) -> bool {
    vdc_bytes(syntax) < real_bytes(syntax.real)
}

fn real_bytes(format: RealFormat) -> usize {
    match format {
        RealFormat::Float32 | RealFormat::Fixed32 => 4,
        RealFormat::Float64 | RealFormat::Fixed64 => 8,
    }
}
