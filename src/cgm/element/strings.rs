//! Non-graphical strings (T.14.5), and UTF-8 in strings that declare none.

use std::borrow::Cow;

use encoding_rs::{UTF_16BE, WINDOWS_1252};

use crate::base::decode;

/// ISO 2022's switch to UTF-8. A string that starts with it is UTF-8 whatever is declared.
pub(crate) const UTF_8_SWITCH: &[u8] = b"\x1b%G";

/// Decodes a string whose encoding nobody has stated: as UTF-8 if it is that, or else as Latin-1.
pub(crate) fn decode_undeclared(bytes: &[u8]) -> Cow<'_, str> {
    // In Latin-1, "Ø½" and "×²" are valid UTF-8 too, but spell a lone Arabic or Hebrew letter.
    let is_accident = |run: &str| {
        let mut characters = run.chars();
        matches!((characters.next(), characters.next()), (None | Some('\u{5c0}'..='\u{7ff}'), None))
    };
    match str::from_utf8(bytes) {
        Ok(text) if !text.split(|c: char| c.is_ascii()).all(is_accident) => text.into(),
        // Producers on Windows put their code page's punctuation in Latin-1's control range.
        _ => decode(WINDOWS_1252, bytes).0,
    }
}

/// The encoding of all non-graphical strings, which the metafile's id selects.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum StringEncoding {
    #[default]
    Latin1,
    Utf8,
    Utf16,
}

impl StringEncoding {
    /// The encoding that the parameter of BEGIN METAFILE selects, and the id without the switch.
    pub fn from_metafile_id(id: &[u8]) -> (Self, &[u8]) {
        match id {
            // WebCGM 1.0 wrote the switches without the slash.
            [0x1b, b'%', b'/', b'G'..=b'I', rest @ ..] | [0x1b, b'%', b'G'..=b'I', rest @ ..] => {
                (Self::Utf8, rest)
            }
            [0x1b, b'%', b'/', b'J'..=b'L', rest @ ..] | [0x1b, b'%', b'J'..=b'L', rest @ ..] => {
                (Self::Utf16, rest)
            }
            _ => (Self::Latin1, id),
        }
    }

    /// The bytes of `text`, unless the encoding lacks one of its characters, or they would be read
    /// as other text.
    pub fn encode(self, text: &str) -> Option<Vec<u8>> {
        let latin_1 = |c: char| u8::try_from(c).ok().filter(|code| !(0x80..0xa0).contains(code));
        match self {
            Self::Latin1 => {
                let bytes: Option<Vec<u8>> = text.chars().map(latin_1).collect();
                bytes.filter(|bytes| decode_undeclared(bytes) == text)
            }
            Self::Utf8 => Some(text.into()),
            Self::Utf16 => Some(text.encode_utf16().flat_map(u16::to_be_bytes).collect()),
        }
    }

    /// Decodes a string. NUL has no effect, and what is malformed becomes U+FFFD.
    pub fn decode(self, bytes: &[u8]) -> String {
        let (encoding, bytes) = match bytes.strip_prefix(UTF_8_SWITCH) {
            Some(rest) => (Self::Utf8, rest),
            None => (self, bytes),
        };
        let mut text = match encoding {
            Self::Latin1 => decode_undeclared(bytes),
            Self::Utf8 => String::from_utf8_lossy(bytes),
            Self::Utf16 => decode(UTF_16BE, bytes.strip_prefix(b"\xFE\xFF").unwrap_or(bytes)).0,
        }
        .into_owned();
        text.retain(|c| c != '\0');
        text
    }
}
