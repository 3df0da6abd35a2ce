//! SVG's small languages: numbers, colours, transforms and escaped text.

use std::fmt::{self, Display, Write};

use kurbo::Affine;

use crate::base::Colour;

/// Appends formatted text to a `String` or a [`Buffer`](super::buffer::Buffer), which reports its
/// own failure.
macro_rules! put {
    ($out:expr, $($format:tt)*) => {{
        use std::fmt::Write as _;
        let _ = $out.write_fmt(format_args!($($format)*));
    }};
}
pub(super) use put;

/// A coordinate in hundredths of a pixel. It displays in pixels, with no needless digit.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Fixed(pub i64);

impl Fixed {
    /// Far beyond any view, and small enough that differences do not overflow.
    const LARGEST: f64 = 1e15;

    pub fn new(pixels: f64) -> Self {
        Self((pixels * 100.0).round().clamp(-Self::LARGEST, Self::LARGEST) as i64)
    }
}

impl Display for Fixed {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (whole, hundredths) = (self.0.abs() / 100, self.0.abs() % 100);
        if self.0 < 0 {
            f.write_char('-')?;
        }
        if whole > 0 || hundredths == 0 {
            write!(f, "{whole}")?;
        }
        match hundredths {
            0 => Ok(()),
            _ if hundredths % 10 == 0 => write!(f, ".{}", hundredths / 10),
            _ => write!(f, ".{hundredths:02}"),
        }
    }
}

/// A number of any magnitude, and how many of its digits are significant.
pub(super) struct Real(pub f64, pub i32);

impl Display for Real {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self(value, digits) = *self;
        if value.is_nan() || value.abs() < 1e-12 {
            return f.write_char('0');
        }
        let value = value.clamp(-1e13, 1e13);
        let decimals = (digits - 1 - value.abs().log10().floor() as i32).max(0) as usize;
        let text = format!("{:.decimals$}", value.abs());
        let text = if decimals > 0 { text.trim_end_matches('0') } else { &text };
        let sign = if value < 0.0 { "-" } else { "" };
        write!(f, "{sign}{}", text.trim_end_matches('.').trim_start_matches('0'))
    }
}

/// The value of a `transform` attribute.
pub(super) struct Matrix(pub Affine);

impl Display for Matrix {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [a, b, c, d, x, y] = self.0.as_coeffs();
        let [a, b, c, d] = [a, b, c, d].map(|factor| Real(factor, 6));
        write!(f, "matrix({a} {b} {c} {d} {} {})", Fixed::new(x), Fixed::new(y))
    }
}

/// The attributes that give a colour to `fill`, `stroke` or `stop-color`, with a leading space.
pub(super) struct Paint(pub &'static str, pub Colour);

impl Display for Paint {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self(name, Colour { red, green, blue, alpha }) = *self;
        if [red, green, blue].iter().all(|component| component % 17 == 0) {
            write!(f, " {name}=\"#{:x}{:x}{:x}\"", red / 17, green / 17, blue / 17)?;
        } else {
            write!(f, " {name}=\"#{red:02x}{green:02x}{blue:02x}\"")?;
        }
        if alpha < 255 {
            let opacity = Real(f64::from(alpha) / 255.0, 3);
            write!(f, " {}-opacity=\"{opacity}\"", name.trim_end_matches("-color"))?;
        }
        Ok(())
    }
}

/// Whether XML 1.0 allows `c`, less the controls that it only discourages.
pub(super) fn is_allowed(c: char) -> bool {
    matches!(c, '\t' | '\n' | '\r') || !(c.is_control() || matches!(c, '\u{fffe}' | '\u{ffff}'))
}

/// Text that is safe as content and between double quotes.
pub(super) struct Escaped<'a>(pub &'a str);

impl Display for Escaped<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.chars().filter(|&c| is_allowed(c)).try_for_each(|c| match c {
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn coordinates_have_no_needless_digits() {
        let written = [0.0, -0.001, 0.5, -0.05, 10.0, 12.304].map(|x| Fixed::new(x).to_string());
        assert_eq!(written, ["0", "0", ".5", "-.05", "10", "12.3"]);
    }

    #[test]
    fn reals_keep_their_significant_digits() {
        let written = [0.0, 100.0, -0.000_123_456, 0.999_99, 98_765.4].map(|x| Real(x, 3));
        assert_eq!(written.map(|x| x.to_string()), ["0", "100", "-.000123", "1", "98765"]);
    }
}
