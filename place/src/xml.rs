//! Text and numbers for XML.

use std::fmt::{self, Display, Write};

/// Whether XML 1.0 allows `c`, less the controls that it only discourages.
pub fn is_allowed(c: char) -> bool {
    matches!(c, '\t' | '\n' | '\r') || !(c.is_control() || matches!(c, '\u{fffe}' | '\u{ffff}'))
}

/// `text` without the characters that XML cannot hold.
pub fn cleaned(text: &str) -> String {
    text.chars().filter(|&c| is_allowed(c)).collect()
}

/// Text that has been [`cleaned`], as content or between double quotes.
pub struct Escaped<'a>(pub &'a str);

impl Display for Escaped<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.chars().try_for_each(|c| match c {
            '&' => f.write_str("&amp;"),
            '<' => f.write_str("&lt;"),
            '>' => f.write_str("&gt;"),
            '"' => f.write_str("&quot;"),
            // A parser would turn these into spaces in an attribute.
            '\t' | '\n' | '\r' => write!(f, "&#{};", u32::from(c)),
            _ => f.write_char(c),
        })
    }
}

/// A number with at most this many decimals, and no exponent.
pub struct Decimal(pub f64, pub usize);

impl Display for Decimal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let text = format!("{:.*}", self.1, self.0);
        let text =
            if self.1 > 0 { text.trim_end_matches('0').trim_end_matches('.') } else { &text };
        f.write_str(if text == "-0" { "0" } else { text })
    }
}

/// Metres, to a micrometre.
pub fn metres(length: f64) -> Decimal {
    Decimal(length, 6)
}

/// Degrees, to about a hundredth of a millimetre on the ground.
pub fn degrees(angle: f64) -> Decimal {
    Decimal(angle, 10)
}

/// Numbers with a space between them.
pub fn list(numbers: impl IntoIterator<Item = Decimal>) -> String {
    numbers.into_iter().map(|number| number.to_string()).collect::<Vec<_>>().join(" ")
}
