//! Non-graphical strings (T.14.5).

use encoding_rs::{UTF_16BE, WINDOWS_1252};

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

    /// Decodes a string. NUL has no effect, and what is malformed becomes U+FFFD.
    pub fn decode(self, bytes: &[u8]) -> String {
        let mut text = match self {
            // Producers on Windows put their code page's punctuation in Latin-1's control range.
            Self::Latin1 => WINDOWS_1252.decode_without_bom_handling(bytes).0,
            Self::Utf8 => String::from_utf8_lossy(bytes),
            Self::Utf16 => UTF_16BE.decode_with_bom_removal(bytes).0,
        }
        .into_owned();
        text.retain(|c| c != '\0');
        text
    }
}
