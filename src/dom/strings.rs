//! The sub-types of WebCGMString (5.5.2.3).

use std::fmt;

use crate::base::Colour;

/// Displays a number to the seven digits of the IDL's float. Beyond them is the noise of a
/// metafile's scale factor, which is a float too.
pub(super) struct Number(pub f64);

impl fmt::Display for Number {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let rounded: f64 = format!("{:.6e}", self.0).parse().unwrap_or(self.0);
        write!(f, "{}", rounded + 0.0)
    }
}

pub(super) fn number(text: &str) -> Option<f64> {
    text.trim().parse().ok().filter(|value: &f64| value.is_finite())
}

/// A percentage as a fraction of 1.
pub(super) fn percent(text: &str) -> Option<f64> {
    number(text.trim().strip_suffix('%')?).map(|value| value / 100.0)
}

pub(super) fn colour(text: &str) -> Option<Colour> {
    let digits = text.trim().strip_prefix('#')?;
    let valid = digits.len() == 6 && digits.bytes().all(|digit| digit.is_ascii_hexdigit());
    let [_, red, green, blue] = u32::from_str_radix(digits, 16).ok()?.to_be_bytes();
    valid.then_some(Colour::rgb(red, green, blue))
}

pub(super) fn on_off(text: &str) -> Option<bool> {
    match text.trim() {
        "on" => Some(true),
        "off" => Some(false),
        _ => None,
    }
}

pub(super) fn numbers(text: &str) -> Option<Vec<f64>> {
    text.split_ascii_whitespace().map(number).collect()
}

pub(super) fn join_numbers(values: impl IntoIterator<Item = f64>) -> String {
    values.into_iter().map(|value| Number(value).to_string()).collect::<Vec<_>>().join(" ")
}

/// The substrings of a delimited string. One that does not start with a quote is a single
/// substring.
pub(super) fn split_delimited(text: &str) -> Option<Vec<&str>> {
    let mut rest = text.trim();
    if !rest.starts_with(['\'', '"']) {
        return Some(if rest.is_empty() { Vec::new() } else { vec![rest] });
    }
    let mut parts = Vec::new();
    while let Some(quote) = rest.chars().next() {
        let body = rest.strip_prefix(['\'', '"'])?;
        // An apostrophe inside a word, as in 'pilot's seat', does not end its substring.
        let ends =
            |after: &str| after.chars().next().is_none_or(|c| c.is_whitespace() || c == quote);
        let (end, _) = body.match_indices(quote).find(|(at, _)| ends(&body[at + 1..]))?;
        parts.push(&body[..end]);
        rest = body[end + 1..].trim_start();
    }
    Some(parts)
}

/// Writes a delimited string. A single substring stands without quotes.
pub(super) fn join_delimited(parts: &[impl AsRef<str>]) -> String {
    if let [only] = parts {
        return only.as_ref().into();
    }
    let has = |quote| parts.iter().any(|part| part.as_ref().contains(quote));
    let quote = if has('"') && !has('\'') { '\'' } else { '"' };
    let quoted: Vec<_> =
        parts.iter().map(|part| format!("{quote}{}{quote}", part.as_ref())).collect();
    quoted.join(" ")
}

/// Defines an enum of names, each with the standard's spelling, which `$equal` compares.
macro_rules! keywords {
    ($(#[$doc:meta])* $name:ident, $what:literal, $equal:path { $($variant:ident = $keyword:literal,)* }) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum $name {
            $(#[doc = concat!("`", $keyword, "`")] $variant,)*
        }

        impl $name {
            /// All of them, in the order of the standard's table.
            pub const ALL: &[Self] = &[$(Self::$variant,)*];

            /// The standard's name.
            pub fn as_str(self) -> &'static str {
                match self {
                    $(Self::$variant => $keyword,)*
                }
            }
        }

        impl std::fmt::Display for $name {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                f.write_str(self.as_str())
            }
        }

        impl std::str::FromStr for $name {
            type Err = $crate::dom::Exception;

            fn from_str(text: &str) -> Result<Self, Self::Err> {
                let found = Self::ALL.iter().find(|name| $equal(name.as_str(), text));
                found.copied().ok_or_else(|| Self::Err::invalid(format!("'{text}' is not {}", $what)))
            }
        }
    };
}

pub(crate) use keywords;
