//! Writes digits from tables, up to eight at a time.

use super::page::{Cursor, Word};

/// The digits of a number below this fit in one word.
pub(super) const SHORT: u32 = 100_000_000;
/// The character `0` in each byte.
pub(super) const ZEROS: u64 = 0x3030_3030_3030_3030;

/// The four digits of each number below 10,000, a byte each, with the first in the lowest byte.
static FOUR_DIGITS: [u32; 10_000] = {
    let (mut table, mut n) = ([0; 10_000], 0);
    while n < 10_000 {
        table[n as usize] = (n / 1000) | (n / 100 % 10) << 8 | (n / 10 % 10) << 16 | (n % 10) << 24;
        n += 1;
    }
    table
};

/// The characters of each number below 10,000, without zeros before them, and how many they are.
static NUMERALS: ([u32; 10_000], [u8; 10_000]) = {
    let (mut text, mut lengths, mut n) = ([0; 10_000], [0; 10_000], 0);
    while n < 10_000 {
        lengths[n] = (n | 1).ilog10() as u8 + 1;
        text[n] = (FOUR_DIGITS[n] | ZEROS as u32) >> (32 - 8 * lengths[n]);
        n += 1;
    }
    (text, lengths)
};

#[inline(always)]
pub(super) fn push_integer(cursor: &mut Cursor<'_>, value: i64) {
    if value.unsigned_abs() >= SHORT.into() {
        return cursor.extend(value.to_string().into_bytes());
    }
    cursor.push_if(value < 0, b'-');
    push_short(cursor, value.unsigned_abs() as u32);
}

/// Writes `value`, which is below [`SHORT`].
#[inline(always)]
pub(super) fn push_short(cursor: &mut Cursor<'_>, value: u32) {
    let numeral = |n: u32| Word::new(NUMERALS.0[n as usize].into(), NUMERALS.1[n as usize].into());
    if value < 10_000 {
        cursor.push_word(numeral(value));
    } else {
        cursor.push_word(numeral(value / 10_000));
        cursor.push_word(Word::new(u64::from(FOUR_DIGITS[value as usize % 10_000]) | ZEROS, 4));
    }
}

/// Eight digits after a decimal point, a byte each, with the first in the lowest byte.
#[derive(Clone, Copy)]
pub(super) struct Decimals(u64);

impl Decimals {
    /// `value` is below [`SHORT`].
    #[inline(always)]
    pub fn new(value: u32) -> Self {
        Self::from_halves(value / 10_000, value % 10_000)
    }

    /// From the first four and the last four.
    #[inline(always)]
    pub fn from_halves(first: u32, last: u32) -> Self {
        let four = |n: u32| u64::from(FOUR_DIGITS[n as usize]);
        Self(four(first) | four(last) << 32)
    }

    #[inline(always)]
    pub fn is_zero(self) -> bool {
        self.0 == 0
    }

    #[inline(always)]
    pub fn all(self) -> Word {
        Word::new(self.0 | ZEROS, 8)
    }

    /// Without the zeros that they end in.
    #[inline(always)]
    pub fn trimmed(self) -> Word {
        Word::new(self.0 | ZEROS, self.0.checked_ilog2().map_or(0, |bit| bit / 8 + 1))
    }
}

/// Writes two hexadecimal digits for each of the first `count` of `bytes`.
#[inline(always)]
pub(super) fn push_hex(cursor: &mut Cursor<'_>, bytes: [u8; 4], count: usize) {
    const LOW_BITS: u64 = 0x0101_0101_0101_0101;
    let packed = u64::from(u32::from_le_bytes(bytes));
    let pairs = (packed | packed << 16) & 0x0000_ffff_0000_ffff;
    let spread = (pairs | pairs << 8) & 0x00ff_00ff_00ff_00ff;
    let halves = (spread >> 4 | spread << 8) & (15 * LOW_BITS);
    // Adding 6 carries out of a half from 10 on, and `A` is 7 beyond the character after `9`.
    let letters = (halves + 6 * LOW_BITS) >> 4 & LOW_BITS;
    cursor.push_word(Word::new(halves + ZEROS + 7 * letters, 2 * count as u32));
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::cgm::cleartext::page::text;

    #[test]
    fn bytes_are_spelled_in_hexadecimal() {
        for byte in 0..=u8::MAX {
            let expected = format!("{byte:02X}9A00{:02X}", !byte);
            assert_eq!(text(|it| push_hex(it, [byte, 0x9a, 0, !byte], 4)), expected);
            assert_eq!(text(|it| push_hex(it, [byte; 4], 1)), expected[..2]);
        }
    }

    #[test]
    fn integers_are_spelled_as_the_standard_library_spells_them() {
        let spread = (0..200_000).map(|it| it * 997 - 99_000_000);
        let ends = [99_999_999, 100_000_000, i64::MIN, i64::MAX];
        for value in (-20_000..20_000).chain(spread).chain(ends) {
            assert_eq!(text(|it| push_integer(it, value)), value.to_string());
        }
    }
}
