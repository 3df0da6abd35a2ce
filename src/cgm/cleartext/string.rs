//! Strings, which are bytes in a metafile and characters in clear text.
//!
//! ISO 8632-4 has no escapes, so a string with control bytes, as every UTF-16 string has, cannot
//! be both exact and safe to print. We print a safe form, and touch a comment to its closing quote
//! that says how to get the bytes back. Other readers skip the comment.

use std::{borrow::Cow, fmt::Write};

use crate::{
    base::{Budget, is_unprintable},
    cgm::element::{UTF_8_SWITCH, decode_undeclared},
};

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
    let mut shown = String::with_capacity(bytes.len());
    match str::from_utf8(bytes) {
        Ok(text) => shown.extend(text.chars().map(stand_in)),
        Err(_) => shown.extend(bytes.iter().map(|&byte| stand_in(byte.into()))),
    }
    shown
}

/// What the characters of a string stand for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Spelling {
    /// Their own bytes: the string is UTF-8 in the metafile too, or the file is not Unicode.
    Bytes,
    /// A byte each, as `é` stands for the Latin-1 code (6.1). Where that would lose or change a
    /// character, the string is read as under [`Self::Unicode`].
    Latin1,
    /// Themselves, whatever set is in force: the bytes are UTF-8 behind ISO 2022's switch to it.
    Unicode,
}

/// The bytes that `shown` stands for, unless they are its own.
fn respelled(shown: &[u8], spelling: Spelling) -> Option<Vec<u8>> {
    if spelling == Spelling::Bytes || shown.is_ascii() || shown.first() == Some(&ESCAPE) {
        return None;
    }
    let text = str::from_utf8(shown).ok()?;
    let latin_1: Option<Vec<u8>> = text.chars().map(|c| u8::try_from(c).ok()).collect();
    match latin_1.filter(|_| spelling == Spelling::Latin1) {
        // These codes would be taken for undeclared UTF-8.
        Some(codes) if str::from_utf8(&codes) == Ok(&decode_undeclared(&codes)) => {}
        Some(codes) => return Some(codes),
        // Zeros are the high bytes of UTF-16 that was written as it is.
        None if shown.contains(&0) => return None,
        None => {}
    }
    Some([UTF_8_SWITCH, shown].concat())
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
pub(crate) fn from_hex(digits: impl Iterator<Item = u8>) -> Option<Vec<u8>> {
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
pub(crate) fn push_hex(out: &mut String, bytes: &[u8]) {
    out.reserve(2 * bytes.len());
    for &byte in bytes {
        for half in [byte >> 4, byte & 15] {
            out.push(char::from(half + if half < 10 { b'0' } else { b'A' - 10 }));
        }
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

/// The bytes that a string stands for.
pub(super) fn read(shown: Cow<'_, [u8]>, note: Option<&[u8]>, spelling: Spelling) -> Vec<u8> {
    note.and_then(|note| noted(&shown, note))
        .or_else(|| respelled(&shown, spelling))
        .unwrap_or_else(|| shown.into_owned())
}

/// Whether `bytes` stand for themselves between `quote`s, under any spelling.
pub(super) fn is_plain(bytes: &[u8], quote: char) -> bool {
    // Without an early exit, this is vectorised.
    let is_plain = |&byte: &u8| matches!(byte, b' '..=b'~') & (byte != quote as u8);
    bytes.iter().fold(true, |all, byte| all & is_plain(byte))
}

/// Appends `text` between `quote`s.
pub(super) fn push_quoted(out: &mut String, text: &str, quote: char) {
    out.reserve(text.len() + 2);
    out.push(quote);
    for piece in text.split_inclusive(quote) {
        out.push_str(piece);
        if piece.ends_with(quote) {
            out.push(quote);
        }
    }
    out.push(quote);
}

/// Appends a string that [`read`] turns back into `bytes`, given the same `spelling`. It is
/// incomplete if the budget runs out.
pub(super) fn push_string(
    out: &mut String,
    bytes: &[u8],
    quote: char,
    spelling: Spelling,
    utf_16: bool,
    budget: &Budget,
) {
    let goes_on = || budget.allows(bytes.len());
    if let Some(text) = utf_16.then(|| from_utf_16(bytes)).flatten().filter(|text| !text.is_empty())
    {
        push_quoted(out, &text, quote);
        let _ = write!(out, "%{UTF_16_NOTE}%");
        return;
    }
    let reads_back =
        |shown: &String| goes_on() && read(shown.as_bytes().into(), None, spelling) == bytes;
    let unswitched = bytes.strip_prefix(UTF_8_SWITCH).map(printable).filter(reads_back);
    let shown = unswitched.unwrap_or_else(|| printable(bytes));
    if !goes_on() {
        return;
    }
    push_quoted(out, &shown, quote);
    if !reads_back(&shown) && goes_on() {
        let _ = write!(out, "%{HEX_NOTE}");
        push_hex(out, bytes);
        out.push('%');
    }
}
