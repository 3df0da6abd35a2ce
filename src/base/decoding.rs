//! From bytes to text, by the Web's Encoding Standard.

use std::borrow::Cow;

use encoding_rs::Encoding;

use super::lean::{self, IS_LEAN};

/// The text, and whether anything was malformed and has become U+FFFD. A byte order mark is a
/// character like any other.
pub(crate) fn decode<'a>(encoding: &'static Encoding, bytes: &'a [u8]) -> (Cow<'a, str>, bool) {
    if !IS_LEAN {
        return encoding.decode_without_bom_handling(bytes);
    }
    let is_itself =
        encoding == encoding_rs::UTF_8 || encoding.is_ascii_compatible() && bytes.is_ascii();
    if let Some(text) = str::from_utf8(bytes).ok().filter(|_| is_itself) {
        return (text.into(), false);
    }
    match lean::decode(encoding.name(), bytes, true) {
        Some(text) => (text.into(), false),
        None => (lean::decode(encoding.name(), bytes, false).unwrap_or_default().into(), true),
    }
}
