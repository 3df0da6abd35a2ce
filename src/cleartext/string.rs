//! Strings, which are bytes in a metafile and characters in clear text.
//!
//! ISO 8632-4 has no escapes, so a string with control bytes, as every UTF-16 string has, cannot
//! be both exact and safe to print. We print a safe form, and touch a comment to its closing quote
//! that says how to get the bytes back. Other readers skip the comment.

use std::{borrow::Cow, fmt::Write};

use crate::base::is_unprintable;

const UTF_16_NOTE: &str = "utf-16";
const HEX_NOTE: &str = "hex ";
const ESCAPE: u8 = 0x1b;

/// `bytes` as UTF-8 or else as Latin-1, with a visible stand-in for each unsafe character.
fn printable(bytes: &[u8]) -> String {
    let stand_in = |c: char| match c {
        '\0'..='\x1f' => char::from_u32(0x2400 + u32::from(c)).unwrap_or('?'),
        _ if is_unprintable(c) => char::REPLACEMENT_CHARACTER,
        _ => c,
    };
    match str::from_utf8(bytes) {
        Ok(text) => text.chars().map(stand_in).collect(),
        Err(_) => bytes.iter().map(|&byte| stand_in(byte.into())).collect(),
    }
}

fn latin_1(bytes: &[u8]) -> Option<Vec<u8>> {
    if bytes.is_ascii() || bytes.first() == Some(&ESCAPE) {
        return None;
    }
    str::from_utf8(bytes).ok()?.chars().map(|c| u8::try_from(c).ok()).collect()
}

fn from_utf_16(bytes: &[u8]) -> Option<String> {
    let (units, []) = bytes.as_chunks() else { return None };
    char::decode_utf16(units.iter().map(|&unit| u16::from_be_bytes(unit)))
        .map(|c| c.ok().filter(|&c| !is_unprintable(c)))
        .collect()
}

/// `text` with each CR LF or CR as LF, since a transfer between systems changes line ends.
pub(super) fn with_line_feeds(text: &[u8]) -> Vec<u8> {
    let kept = (0..text.len()).filter(|&index| !text[index..].starts_with(b"\r\n"));
    kept.map(|index| if text[index] == b'\r' { b'\n' } else { text[index] }).collect()
}

/// Hexadecimal digits as bytes. An odd last digit is the high half of its byte.
pub(super) fn from_hex(digits: impl Iterator<Item = u8>) -> Option<Vec<u8>> {
    let mut bytes = Vec::new();
    for (index, digit) in digits.enumerate() {
        let value = char::from(digit).to_digit(16)? as u8;
        match bytes.last_mut() {
            Some(last) if index % 2 == 1 => *last |= value,
            _ => bytes.push(value << 4),
        }
    }
    Some(bytes)
}

/// Appends two hexadecimal digits for each byte.
pub(super) fn push_hex(out: &mut String, bytes: &[u8]) {
    for byte in bytes {
        let _ = write!(out, "{byte:02X}");
    }
}

fn noted(shown: &[u8], note: &[u8]) -> Option<Vec<u8>> {
    if note.eq_ignore_ascii_case(UTF_16_NOTE.as_bytes()) {
        let text = str::from_utf8(shown).ok()?;
        return Some(text.encode_utf16().flat_map(u16::to_be_bytes).collect());
    }
    let (name, digits) = note.split_at_checked(HEX_NOTE.len())?;
    let bytes = from_hex(digits.iter().copied())?;
    // A string that was edited since it was written wins over its comment.
    let applies = name.eq_ignore_ascii_case(HEX_NOTE.as_bytes());
    (applies && printable(&bytes).as_bytes() == shown).then_some(bytes)
}

/// The bytes that a string stands for. `narrow` says that the file is UTF-8 but its metafile
/// declares no Unicode, so that `é` means the Latin-1 byte (6.1).
pub(super) fn read(shown: Cow<'_, [u8]>, note: Option<&[u8]>, narrow: bool) -> Vec<u8> {
    note.and_then(|note| noted(&shown, note))
        .or_else(|| narrow.then(|| latin_1(&shown)).flatten())
        .unwrap_or_else(|| shown.into_owned())
}

/// Appends `text` between `quote`s.
pub(super) fn push_quoted(out: &mut String, text: &str, quote: char) {
    out.push(quote);
    for c in text.chars() {
        out.push(c);
        if c == quote {
            out.push(c);
        }
    }
    out.push(quote);
}

/// Appends a string that [`read`] turns back into `bytes`, given the same `narrow`.
pub(super) fn push_string(out: &mut String, bytes: &[u8], quote: char, narrow: bool, utf_16: bool) {
    if let Some(text) = utf_16.then(|| from_utf_16(bytes)).flatten().filter(|text| !text.is_empty())
    {
        push_quoted(out, &text, quote);
        let _ = write!(out, "%{UTF_16_NOTE}%");
        return;
    }
    let shown = printable(bytes);
    push_quoted(out, &shown, quote);
    if read(shown.as_bytes().into(), None, narrow) != bytes {
        let _ = write!(out, "%{HEX_NOTE}");
        push_hex(out, bytes);
        out.push('%');
    }
}
