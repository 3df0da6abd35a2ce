//! Tells the encoding, or what else the input is, from its first bytes.

use super::Encoding;
use crate::base::{Error, ErrorKind, Result};
use crate::{binary, cleartext};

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
    (b"nitf0", "an NITF file, which may hold metafiles"),
    (b"version https://git-lfs", "a Git LFS pointer"),
];

pub(super) fn encoding(bytes: &[u8]) -> Result<Encoding> {
    // Text comes first, since a space in big-endian UTF-16 is also the header of BEGIN METAFILE.
    if cleartext::is_clear_text(bytes) {
        return Ok(Encoding::ClearText);
    }
    if binary::is_binary(bytes) {
        return Ok(Encoding::Binary);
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
        [b'<', ..] if has(b"<html") || has(b"<!doctype html") || has(b"<body") => {
            Some("an HTML page")
        }
        [b'<', ..] if has(b"<svg") => Some("an SVG image"),
        [b'<', ..] => Some("an XML document"),
        _ => None,
    }
}
