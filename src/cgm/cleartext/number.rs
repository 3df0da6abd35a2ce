//! Numbers as ISO 8632-4, 6.3.1 and 6.3.2, spells them.

use std::{borrow::Cow, io::Write};

use super::lexer::is_null;

fn without_nulls(word: &[u8]) -> Cow<'_, [u8]> {
    if word.iter().any(|&byte| is_null(byte)) {
        word.iter().copied().filter(|&byte| !is_null(byte)).collect()
    } else {
        Cow::Borrowed(word)
    }
}

/// Whether a word that starts with `first` is meant as a number.
pub(super) fn starts_number(first: u8) -> bool {
    matches!(first, b'0'..=b'9' | b'+' | b'-' | b'.')
}

/// The finite value of a decimal integer, a based integer or a real.
pub(super) fn parse(word: &[u8]) -> Option<f64> {
    /// Far more than the digits of any `f64`.
    const LONGEST: usize = 1 << 16;
    let word = without_nulls(Some(word).filter(|word| word.len() <= LONGEST)?);
    let text = str::from_utf8(&word).ok()?;
    // Rust's grammar is the standard's, but for the words `inf` and `nan`.
    text.parse().ok().filter(|value: &f64| value.is_finite()).or_else(|| based(text))
}

/// Appends the fewest digits that read back as `value`, or as its 32-bit float if `single`.
#[inline(always)]
pub(super) fn push(text: &mut Vec<u8>, value: f64, single: bool) {
    /// A 32-bit float has every integer below this.
    const EXACT: u32 = 1 << 24;
    let whole = value as i32;
    if f64::from(whole).to_bits() == value.to_bits() && whole.unsigned_abs() < EXACT {
        push_integer(text, whole.into());
    } else {
        push_real(text, value, single);
    }
}

fn push_real(text: &mut Vec<u8>, value: f64, single: bool) {
    let magnitude = value.abs();
    // zmij is several times as quick as the standard library, and has no exponent for these.
    if (1e-4..1e7).contains(&magnitude) {
        let mut buffer = zmij::Buffer::new();
        let digits =
            if single { buffer.format_finite(value as f32) } else { buffer.format_finite(value) };
        let digits = digits.strip_suffix(".0").unwrap_or(digits).as_bytes();
        text.extend(digits);
        // Halfway between two spellings, it takes the even one, and the standard library the
        // greater. An odd m / 2ᵖ has p decimals, so it lies halfway if it is spelled with p − 1,
        // and the lesser spelling is the even one if m is 1 more than a multiple of 4.
        let bits = if single { f64::from(magnitude as f32) } else { magnitude }.to_bits();
        let zeros = (bits | 1 << 52).trailing_zeros();
        let places = (1075 - (bits >> 52) as usize).saturating_sub(zeros as usize);
        let is_halfway =
            digits.len().checked_sub(places).and_then(|at| digits.get(at)) == Some(&b'.');
        if let Some(last) = text.last_mut().filter(|_| is_halfway && (bits >> zeros) & 2 == 0) {
            *last |= 1;
        }
        return;
    }
    let _ = match (magnitude == 0.0 || (1e-5..1e15).contains(&magnitude), single) {
        (true, true) => write!(text, "{}", value as f32),
        (true, false) => write!(text, "{value}"),
        (false, _) => write!(text, "{value:E}"),
    };
}

/// Appends an integer in decimal.
///
/// Most of a metafile's text is short integers, for which a copy of unknown length costs more than
/// the digits. So up to eight digits are made in one word, a byte each, by halving it three times:
/// into lanes of four digits, of two and of one. `x · 10486 >> 20` is `x / 100` below 10,000, and
/// `x · 103 >> 10` is `x / 10` below 100.
#[inline(always)]
pub(super) fn push_integer(text: &mut Vec<u8>, value: i64) {
    let magnitude = value.unsigned_abs();
    if magnitude >= 100_000_000 {
        return text.extend(value.to_string().as_bytes());
    } else if value < 0 {
        text.push(b'-');
    }
    let fours = (magnitude / 10_000) | ((magnitude % 10_000) << 32);
    let hundreds = ((fours * 10_486) >> 20) & 0x0000_007f_0000_007f;
    let twos = hundreds | ((fours - 100 * hundreds) << 16);
    let tens = ((twos * 103) >> 10) & 0x000f_000f_000f_000f;
    let digits = tens | ((twos - 10 * tens) << 8);
    let zeros = (digits.trailing_zeros() / 8).min(7) as usize;
    let end = text.len() + 8 - zeros;
    text.extend_from_slice(&((digits | 0x3030_3030_3030_3030) >> (8 * zeros)).to_le_bytes());
    text.truncate(end);
}

fn based(text: &str) -> Option<f64> {
    let (base, digits) = text.split_once('#')?;
    let base: i32 = base.parse().ok()?;
    let radix = Some(base.unsigned_abs()).filter(|radix| (2..=16).contains(radix))?;
    let magnitude = u64::from_str_radix(digits, radix).ok()?;
    Some(magnitude as f64 * f64::from(base.signum()))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn reals_are_spelled_as_the_standard_library_spells_them() {
        for step in (1..60_000_000).step_by(499) {
            let value = f64::from(step - 9_000_000) / 65_536.0;
            let (mut double, mut single) = (Vec::new(), Vec::new());
            push(&mut double, value, false);
            push(&mut single, value, true);
            assert_eq!(double, value.to_string().as_bytes());
            assert_eq!(single, (value as f32).to_string().as_bytes());
        }
    }

    #[test]
    fn integers_are_spelled_as_the_standard_library_spells_them() {
        let spread = (0..200_000).map(|it| it * 997 - 99_000_000);
        for value in (-20_000..20_000).chain(spread).chain([99_999_999, i64::MIN, i64::MAX]) {
            let mut text = Vec::new();
            push_integer(&mut text, value);
            assert_eq!(text, value.to_string().as_bytes());
        }
    }
}
