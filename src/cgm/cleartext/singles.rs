//! Finds the digits of many 32-bit floats at once, since most long lists of points are of those.
//!
//! The method is that of [`reals`]. Here it has no table and no branch, so that the compiler
//! vectorises it.

use fearless_simd::{Level, dispatch};
use kurbo::Point;

use super::{
    digits::{Decimals, push_short},
    page::Cursor,
    reals::{self, ROUNDER},
};

/// The most points that are taken at once.
pub(super) const BATCH: usize = 32;
/// The coordinates are filled up to a multiple of this, so that vectors leave none over.
const LANES: usize = 8;
/// Stands for the whole part of a number that is too large or too small for eight decimals.
const UNUSUAL: u32 = u32::MAX;

/// The digits of a batch's coordinates, with each x before its y.
pub(super) struct Singles {
    whole: [u32; 2 * BATCH],
    /// The first four decimals, and in the upper half the last four.
    decimals: [u32; 2 * BATCH],
}

impl Singles {
    pub fn new() -> Self {
        Self { whole: [0; _], decimals: [0; _] }
    }

    /// Finds the digits of no more than [`BATCH`] of `points`, in place of those that it had.
    #[inline]
    pub fn load(&mut self, points: &[Point]) {
        dispatch!(Level::new(), _ => self.fill(points));
    }

    #[inline(always)]
    fn fill(&mut self, points: &[Point]) {
        let mut pairs = [[0.0; 2]; BATCH];
        pairs.iter_mut().zip(points).for_each(|(pair, point)| *pair = [point.x, point.y]);
        let values = &pairs.as_flattened()[..(2 * points.len().min(BATCH)).next_multiple_of(LANES)];
        for ((whole, decimals), &value) in self.whole.iter_mut().zip(&mut self.decimals).zip(values)
        {
            (*whole, *decimals) = split(value);
        }
    }

    /// Writes the coordinate at `index`, which is `value`.
    #[inline(always)]
    pub fn push(&self, cursor: &mut Cursor<'_>, index: usize, value: f64) {
        let index = index % (2 * BATCH);
        let (whole, halves) = (self.whole[index], self.decimals[index]);
        if whole == UNUSUAL {
            return cursor.delegate(|cursor| reals::push_any(cursor, value, true));
        }
        cursor.push_if(value.is_sign_negative(), b'-');
        push_short(cursor, whole);
        let decimals = Decimals::from_halves(halves & 0xffff, halves >> 16);
        if !decimals.is_zero() {
            cursor.push(b'.');
            cursor.push_word(decimals.trimmed());
        }
    }
}

/// The whole part and the decimals of `value`, as [`Singles`] has them. Every product is exact.
#[inline(always)]
fn split(value: f64) -> (u32, u32) {
    /// From here on, a 32-bit float is an integer.
    const INTEGRAL: f32 = (1 << 23) as f32;
    /// It decides a tie for the greater. All else lies at least 2⁻¹⁸ from a tie.
    const NUDGE: f64 = 1.0 / (1 << 20) as f64;
    let single = (value as f32).abs();
    let gap = f32::from_bits(single.to_bits() & f32::INFINITY.to_bits()) / INTEGRAL;
    // k − 1 is ⌊p · log₁₀ 2⌋, and log₁₀ 2 is nearly 77 / 256.
    let exponent = 150_u32.wrapping_sub(single.to_bits() >> 23).wrapping_mul(77) >> 8;
    let (power, filler) = (power_of_ten(exponent), power_of_ten(!exponent));
    let rounded = (single + INTEGRAL) - INTEGRAL;
    let whole = if rounded > single { rounded - 1.0 } else { rounded };
    let scaled = f64::from(single - whole) * f64::from(power);
    let [shorter, nearest] = [scaled, 10.0 * scaled + NUDGE].map(|it| (it + ROUNDER) - ROUNDER);
    let reads_back = (scaled - shorter).abs() < f64::from(gap * power / 2.0);
    let decimals = if reads_back { 10.0 * shorter } else { nearest } * f64::from(filler);
    let decimals = (decimals + ROUNDER).to_bits() as u32;
    let is_usual = (0.125..INTEGRAL).contains(&single) | (value == 0.0);
    let whole = (whole + INTEGRAL).to_bits().wrapping_sub(INTEGRAL.to_bits());
    (if is_usual { whole } else { UNUSUAL }, (decimals / 10_000) | (decimals % 10_000) << 16)
}

/// 10 to the power of the lowest three bits of `exponent`. For `!exponent`, that is 10⁷ over it.
#[inline(always)]
fn power_of_ten(exponent: u32) -> f32 {
    let factor = |bit: u32, factor: f32| if exponent & bit != 0 { factor } else { 1.0 };
    factor(1, 1e1) * factor(2, 1e2) * factor(4, 1e4)
}
