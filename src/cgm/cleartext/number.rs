//! Reads numbers as ISO 8632-4, 6.3.1 and 6.3.2, spells them.

use std::borrow::Cow;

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

fn based(text: &str) -> Option<f64> {
    let (base, digits) = text.split_once('#')?;
    let base: i32 = base.parse().ok()?;
    let radix = Some(base.unsigned_abs()).filter(|radix| (2..=16).contains(radix))?;
    let magnitude = u64::from_str_radix(digits, radix).ok()?;
    Some(magnitude as f64 * f64::from(base.signum()))
}
