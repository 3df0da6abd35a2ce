//! Tells the encoding, or what else the input is, from its first bytes.

use super::headers;
use crate::{
    base::{Budget, Error, ErrorKind, Result},
    cgm::{binary, cleartext, element::Encoding},
};

/// Formats that are found under the name of a metafile, by their signatures in lower case.
const SIGNATURES: &[(&[u8], &str)] = &[
    (b"\x89png", "a PNG image"),
    (b"\xff\xd8\xff", "a JPEG image"),
    (b"gif8", "a GIF image"),
    (b"ii*\0", "a TIFF image"),
    (b"mm\0*", "a TIFF image"),
    (b"%pdf", "a PDF document"),
    (b"%!ps", "a PostScript document"),
    (b"pk\x03\x04", "a ZIP archive"),
    (b"\x1f\x8b", "compressed twice"),
    (b"\xd7\xcd\xc6\x9a", "a Windows metafile"),
    (b"\0\x05\x16\x07", "an AppleDouble file, which holds only the attributes of another"),
    (b"version https://git-lfs", "a Git LFS pointer"),
];

/// The encoding of the metafile that `bytes` start with, if they do.
pub(super) fn readable(bytes: &[u8]) -> Option<Encoding> {
    // Text comes first, since a space in big-endian UTF-16 is also the header of BEGIN METAFILE.
    if cleartext::is_clear_text(bytes) {
        return Some(Encoding::Text);
    }
    binary::is_binary(bytes).then_some(Encoding::Binary)
}

/// The offset and the encoding of a metafile that follows the end of another, after any padding.
pub(super) fn following(rest: &[u8], budget: &Budget) -> Option<(usize, Encoding)> {
    let mut start = 0;
    loop {
        match rest[start..] {
            // Stray bytes are too easily taken for one header, so a descriptor must be next.
            [0, 0x20..=0x3F, ..] if binary::opens_descriptor(&rest[start..]) => {
                return Some((start, Encoding::Binary));
            }
            [..=b' ', ..] if !budget.allows(1) => return None,
            [..=b' ', ..] => start += 1,
            _ => break,
        }
    }
    match headers::cals_length(&rest[start..]) {
        Some(header) if rest[start + header] == 0 => Some((start + header, Encoding::Binary)),
        Some(header) => Some((start + header, Encoding::Text)),
        None => cleartext::is_clear_text(&rest[start..]).then_some((start, Encoding::Text)),
    }
}

pub(super) fn starts_with_ignoring_case(bytes: &[u8], prefix: &[u8]) -> bool {
    bytes.get(..prefix.len()).is_some_and(|start| start.eq_ignore_ascii_case(prefix))
}

/// Like [`readable`], with an error that says what the bytes are instead.
pub(super) fn encoding(bytes: &[u8]) -> Result<Encoding> {
    if let Some(encoding) = readable(bytes) {
        return Ok(encoding);
    }
    let message = if bytes.is_empty() {
        "not a CGM file: it is empty".into()
    } else if is_character_encoding(bytes) {
        "a CGM file in the withdrawn character encoding (ISO 8632-2), which is not supported; \
         convert it to the binary or the clear-text encoding"
            .into()
    } else if let Some(format) = other_format(bytes) {
        format!("not a CGM file: it is {format}")
    } else {
        "not a CGM file: it does not start with BEGIN METAFILE".into()
    };
    Err(Error::new(ErrorKind::NotCgm, message))
}

/// BEGIN METAFILE is 3/0 2/0 there, and a string starts with ESC X, its 8-bit form, or a
/// substitute for ESC.
fn is_character_encoding(bytes: &[u8]) -> bool {
    let bytes = bytes.strip_prefix(b"\x1b%F").unwrap_or(bytes);
    matches!(bytes, [b'0', b' ', 0x1b | 0x98 | b'~', ..])
}

fn other_format(bytes: &[u8]) -> Option<&'static str> {
    let start = bytes[..bytes.len().min(1024)].to_ascii_lowercase();
    if let Some((_, name)) = SIGNATURES.iter().find(|(signature, _)| start.starts_with(signature)) {
        return Some(name);
    }
    let markup = start.strip_prefix(b"\xef\xbb\xbf").unwrap_or(&start).trim_ascii_start();
    let has = |word: &[u8]| markup.windows(word.len()).any(|window| window == word);
    match markup {
        _ if start.get(257..262) == Some(b"ustar") => Some("a tar archive; unpack it first"),
        [b'-', b'-', ..] if has(b"content-disposition:") => {
            Some("a form upload (multipart/form-data); send the file itself as the body")
        }
        _ if headers::is_cals(bytes) && has(b"rtype:") => Some("a CALS raster image"),
        _ if headers::is_cals(bytes) => Some("a CALS file that holds no metafile"),
        [b'<', ..] if has(b"<html") || has(b"<!doctype html") || has(b"<body") => {
            Some("an HTML page")
        }
        [b'<', ..] if has(b"<svg") => Some("an SVG image"),
        [b'<', ..] => Some("an XML document"),
        _ => None,
    }
}
