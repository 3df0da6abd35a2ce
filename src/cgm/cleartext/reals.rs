//! Writes reals with the fewest digits that read back as them, as the standard library does.
//!
//! General routines, such as zmij's, take longer for a coordinate than parsing does. The numbers of
//! a drawing are of moderate size, and for those one exact multiplication gives the digits.
//!
//! A float with `p` binary places lies a *gap* of 2⁻ᵖ from the next, and all within half a gap
//! reads back as it. Let `k` be the fewest decimals with 10ᵏ ≥ 2ᵖ. With `k` − 1 decimals a gap is
//! less than one unit, so at most one such spelling is near enough, and any shorter one is that
//! without its last zeros. If there is none, the nearest spelling with `k` decimals is taken, or of
//! two the greater. Rounding never reaches the whole part, since an integer of this size is a float
//! itself. Below a power of two the gap is half as wide, but that changes none of their digits.

use std::hint::select_unpredictable;

use super::{
    digits::{Decimals, SHORT, ZEROS, push_short},
    page::{Cursor, Word},
};

/// A sum with this is rounded to an integer, which stands in its lowest bits. That is quicker than
/// `as`, and vectorises.
pub(super) const ROUNDER: f64 = (1_u64 << 52) as f64;

/// Writes the fewest digits that read back as `value`, or as its 32-bit float if `single`.
#[inline(always)]
pub(super) fn push(cursor: &mut Cursor<'_>, value: f64, single: bool) {
    /// A 32-bit float has every integer below this.
    const EXACT: u64 = 1 << 24;
    let sum = value.abs() + ROUNDER;
    let whole = sum.to_bits().wrapping_sub(ROUNDER.to_bits());
    if whole < EXACT && sum - ROUNDER == value.abs() {
        cursor.push_if(value.is_sign_negative(), b'-');
        push_short(cursor, whole as u32);
    } else {
        cursor.delegate(|cursor| push_any(cursor, value, single));
    }
}

/// As [`push`], for any `value` but 0.
#[inline(never)]
pub(super) fn push_any(cursor: &mut Cursor<'_>, value: f64, single: bool) {
    if !(1e-5..1e7).contains(&value.abs()) {
        return cursor.extend(spelled(value, single));
    }
    let (mantissa, places) = if single {
        let bits = (value as f32).abs().to_bits();
        ((bits & ((1 << 23) - 1) | 1 << 23).into(), 150 - (bits >> 23))
    } else {
        let bits = value.abs().to_bits();
        (bits & ((1 << 52) - 1) | 1 << 52, 1075 - (bits >> 52) as u32)
    };
    cursor.push_if(value < 0.0, b'-');
    push_binary_fraction(cursor, mantissa, places);
}

#[cold]
fn spelled(value: f64, single: bool) -> Vec<u8> {
    let is_plain = (1e-5..1e15).contains(&value.abs());
    match (is_plain, single) {
        (true, true) => (value as f32).to_string(),
        (true, false) => value.to_string(),
        (false, _) => format!("{value:E}"),
    }
    .into_bytes()
}

/// How to find the decimals of a float that has `p` binary places.
#[derive(Clone, Copy)]
struct Scale {
    /// `k`.
    decimals: u32,
    /// The gap in units of decimal `k` − 1, times 2⁶⁴. That is 10ᵏ⁻¹ · 2⁶⁴⁻ᵖ, which is exact.
    gap: u64,
    /// The power of ten that fills up the decimals to a multiple of 8.
    filler: u32,
}

/// For each number of binary places that a float between 10⁻⁵ and 10⁷ can have.
static SCALES: [Scale; 70] = {
    let (mut table, mut p) = ([Scale { decimals: 0, gap: 0, filler: 0 }; 70], 1);
    while p < table.len() {
        let decimals = (1_u128 << p).ilog10() + 1;
        let gap = 5_u64.pow(decimals - 1) << (63 + decimals - p as u32);
        let filler = 10_u32.pow(decimals.next_multiple_of(8) - decimals);
        table[p] = Scale { decimals, gap, filler };
        p += 1;
    }
    table
};

/// Writes the float `mantissa` / 2^`places`.
#[inline(always)]
fn push_binary_fraction(cursor: &mut Cursor<'_>, mantissa: u64, places: u32) {
    let Scale { decimals, gap, filler } = SCALES[places as usize];
    let whole = mantissa >> places.min(63);
    push_short(cursor, whole as u32);
    let scaled = u128::from(mantissa - (whole << places.min(63))) * u128::from(gap);
    let (units, rest) = ((scaled >> 64) as u64, scaled as u64);
    let (above, rounds_up) = rest.overflowing_add(gap / 2);
    let nearest = ((u128::from(rest) * 10 + (1 << 63)) >> 64) as u64;
    let fraction =
        10 * units + select_unpredictable(above < gap, 10 * u64::from(rounds_up), nearest);
    cursor.push_if(fraction != 0, b'.');
    match decimals {
        ..=8 => cursor.push_word(Decimals::new(fraction as u32 * filler).trimmed()),
        9..=16 => push_sixteen_decimals(cursor, fraction * u64::from(filler)),
        _ => {
            // Such a float is small, and has no more than 17 digits after its first zeros.
            const SIXTEEN: u64 = 10_u64.pow(16);
            cursor.push_word(Word::new(ZEROS, decimals - 17));
            cursor.push(b'0' + (fraction / SIXTEEN) as u8);
            push_sixteen_decimals(cursor, fraction % SIXTEEN);
        }
    }
}

#[inline(always)]
fn push_sixteen_decimals(cursor: &mut Cursor<'_>, value: u64) {
    let first = Decimals::new((value / u64::from(SHORT)) as u32);
    let last = Decimals::new((value % u64::from(SHORT)) as u32);
    cursor.push_word(if last.is_zero() { first.trimmed() } else { first.all() });
    cursor.push_word(last.trimmed());
}

#[cfg(test)]
mod tests {
    use kurbo::Point;

    use super::*;
    use crate::cgm::cleartext::{page::text, singles::Singles};

    /// Its text as a 64-bit float, as a 32-bit float, and as one in a list of points.
    fn spellings(value: f64) -> [String; 3] {
        let mut singles = Singles::new();
        singles.load(&[Point::new(0.0, value)]);
        [
            text(|it| push(it, value, false)),
            text(|it| push(it, value, true)),
            text(|it| singles.push(it, 1, value)),
        ]
    }

    fn assert_plain(value: f64) {
        let single = (value as f32).to_string();
        assert_eq!(spellings(value), [value.to_string(), single.clone(), single]);
    }

    #[test]
    fn fixed_point_reals_are_spelled_as_the_standard_library_spells_them() {
        // Many of these lie halfway between two spellings.
        let near_zero = -70_000..70_000;
        for step in near_zero.step_by(7).chain((i32::MIN..i32::MAX).step_by(99_991)) {
            assert_plain(f64::from(step) / 65_536.0);
        }
    }

    #[test]
    fn reals_of_every_size_are_spelled_as_the_standard_library_spells_them() {
        let (least, most) = (1e-5_f64.to_bits(), 1e15_f64.to_bits());
        let step = ((most - least) / 50_000) | 1;
        (0..50_000).for_each(|it| assert_plain(f64::from_bits(least + it * step)));
    }

    #[test]
    fn powers_and_their_neighbours_are_spelled_as_the_standard_library_spells_them() {
        let round = (-4..14).flat_map(|e| (1..100).map(move |it| format!("{it}e{e}")));
        let round = round.map(|it| it.parse().unwrap()).filter(|&it| it < 9e14);
        for value in (-16..49).map(|it| 2_f64.powi(it)).chain(round) {
            let single = value as f32;
            let singles = [single.next_down(), single, single.next_up()].map(f64::from);
            [value.next_down(), value, -value.next_up()].into_iter().for_each(assert_plain);
            singles.into_iter().for_each(assert_plain);
        }
    }

    #[test]
    fn extreme_reals_have_an_exponent_and_zero_keeps_its_sign() {
        for (value, expected) in
            [(-0.0, "-0"), (0.0, "0"), (9e-6, "9E-6"), (1e-60, "1E-60"), (-1e15, "-1E15")]
        {
            assert_eq!(spellings(value), [expected; 3]);
        }
    }

    #[test]
    #[ignore = "takes minutes; run it after a change to how reals are written"]
    fn every_moderate_single_is_spelled_as_the_standard_library_spells_it() {
        for value in (1.0001e-5_f32.to_bits()..=1e7_f32.to_bits()).map(f32::from_bits) {
            assert_plain(value.into());
        }
    }
}
