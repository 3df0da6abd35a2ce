//! Decodes graphical text through the character sets (T.14.4, T.16.14).

use encoding_rs::{self as codes, Encoding};

use super::symbol;
use crate::base::WarningKind;
use crate::element::{self, CharacterSetType};
use crate::interpret::Report;

const ESCAPE: u8 = 0x1B;
const SHIFT_OUT: u8 = 0x0E;
const SHIFT_IN: u8 = 0x0F;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum CharacterSet {
    /// The left half of ISO 8859-1.
    Ascii,
    /// The right half of a part of ISO 8859.
    RightHalf(&'static Encoding),
    /// Either half: the high bit of a code tells which is meant.
    Symbol,
    /// A set of 94 by 94 characters, with the EUC encoding that holds it.
    DoubleByte(&'static Encoding),
    /// UTF-8 or UTF-16.
    Unicode(&'static Encoding),
    Unknown,
}

impl CharacterSet {
    pub fn designated(set: &element::CharacterSet<'_>) -> Self {
        use CharacterSetType::{CompleteCode, Multibyte94, Set94, Set96};
        match (set.kind, tail(&set.tail).as_slice()) {
            (_, b"*:" | b"&:") => Self::Symbol,
            (Set94, [] | b"B") => Self::Ascii,
            (Set94, b"A") => Self::RightHalf(codes::WINDOWS_1252),
            (Set96, &[last]) => iso_8859(last).map_or(Self::Unknown, Self::RightHalf),
            (Multibyte94, b"A") => Self::DoubleByte(codes::GBK),
            (Multibyte94, b"@" | b"B") => Self::DoubleByte(codes::EUC_JP),
            (Multibyte94, b"C") => Self::DoubleByte(codes::EUC_KR),
            // WebCGM 1.0 wrote these tails without the slash.
            (CompleteCode, [.., b'G'..=b'I']) => Self::Unicode(codes::UTF_8),
            (CompleteCode, [.., b'J'..=b'L'] | [b'/', b'@' | b'C' | b'E']) => {
                Self::Unicode(codes::UTF_16BE)
            }
            _ => Self::Unknown,
        }
    }
}

/// The bytes of a designation tail, which may be in UTF-16 or spelled out as `2/15 4/9`.
fn tail(written: &[u8]) -> Vec<u8> {
    let bytes: Vec<u8> = written.iter().copied().filter(|&byte| byte != 0).take(32).collect();
    let code = |word: &str| {
        let (column, row) = word.split_once('/')?;
        column.parse::<u8>().ok()?.checked_mul(16)?.checked_add(row.parse().ok()?)
    };
    let spelled: Option<_> = String::from_utf8_lossy(&bytes).split_whitespace().map(code).collect();
    spelled.unwrap_or(bytes)
}

fn iso_8859(tail: u8) -> Option<&'static Encoding> {
    Some(match tail {
        b'A' => codes::WINDOWS_1252,
        b'B' => codes::ISO_8859_2,
        b'C' => codes::ISO_8859_3,
        b'D' => codes::ISO_8859_4,
        b'F' => codes::ISO_8859_7,
        b'G' => codes::ISO_8859_6,
        b'H' => codes::ISO_8859_8,
        b'L' => codes::ISO_8859_5,
        b'M' => codes::WINDOWS_1254,
        b'T' => codes::WINDOWS_874,
        b'V' => codes::ISO_8859_10,
        b'Y' => codes::ISO_8859_13,
        b'b' => codes::ISO_8859_15,
        _ => return None,
    })
}

/// Decodes a string with the primary and the alternate set, and drops its control characters.
pub(super) fn decode(
    bytes: &[u8],
    sets: [CharacterSet; 2],
    symbol_font: bool,
    report: &mut Report,
) -> String {
    let mut decoder = Decoder { text: String::with_capacity(bytes.len()), report };
    match sets {
        [CharacterSet::Unicode(encoding), _] => decoder.unicode(bytes, encoding),
        _ if symbol_font => decoder.iso_2022(bytes, [CharacterSet::Symbol; 2]),
        // The alternate index starts at the first set, which seldom has a right half.
        [primary, CharacterSet::Ascii] => decoder.iso_2022(bytes, [primary; 2]),
        _ => decoder.iso_2022(bytes, sets),
    }
    decoder.finish()
}

struct Decoder<'a> {
    text: String,
    report: &'a mut Report,
}

impl Decoder<'_> {
    fn unicode(&mut self, bytes: &[u8], encoding: &'static Encoding) {
        let (text, _, damaged) = encoding.decode(bytes);
        self.text.extend(text.chars().map(symbol::from_private_use));
        self.check(damaged, encoding);
    }

    /// Codes below 128 belong to the primary set unless shifted out, the rest to the alternate.
    fn iso_2022(&mut self, mut bytes: &[u8], [primary, alternate]: [CharacterSet; 2]) {
        let mut shifted = false;
        while let Some(&first) = bytes.first() {
            let same_half = |byte: &&u8| **byte >= b' ' && byte.is_ascii() == first.is_ascii();
            let mut length = bytes.iter().take_while(same_half).count().max(1);
            let codes = &bytes[..length];
            match first {
                SHIFT_OUT | SHIFT_IN => shifted = first == SHIFT_OUT,
                ESCAPE => {
                    length = 2 + bytes[1..].iter().take_while(|byte| *byte >> 4 == 2).count();
                    self.report.warn(WarningKind::Unsupported, "an escape sequence is ignored");
                }
                ..b' ' => self.text.push(first.into()),
                0x80.. => self.graphic(codes, alternate),
                _ if shifted => self.graphic(&right_half(codes), alternate),
                _ => self.graphic(codes, primary),
            }
            bytes = bytes.get(length..).unwrap_or_default();
        }
    }

    fn graphic(&mut self, codes: &[u8], set: CharacterSet) {
        match set {
            CharacterSet::Symbol => self.text.extend(codes.iter().filter_map(symbol::character)),
            // Producers on Windows put their code page's punctuation in Latin-1's control range.
            CharacterSet::Ascii => self.legacy(codes, codes::WINDOWS_1252),
            CharacterSet::RightHalf(encoding) => self.legacy(codes, encoding),
            CharacterSet::DoubleByte(encoding) => self.legacy(&right_half(codes), encoding),
            CharacterSet::Unicode(encoding) if encoding == codes::UTF_8 => {
                self.legacy(codes, encoding);
            }
            CharacterSet::Unicode(_) => self.legacy(codes, codes::WINDOWS_1252),
            CharacterSet::Unknown => {
                let message = "the character set is unknown; the text is read as ISO 8859-1";
                self.report.warn(WarningKind::Unsupported, message);
                self.legacy(codes, codes::WINDOWS_1252);
            }
        }
    }

    fn legacy(&mut self, codes: &[u8], encoding: &'static Encoding) {
        let (text, damaged) = encoding.decode_without_bom_handling(codes);
        self.text.push_str(&text);
        self.check(damaged, encoding);
    }

    fn check(&mut self, damaged: bool, encoding: &'static Encoding) {
        if damaged {
            let message = format!("the text is not valid {}", encoding.name());
            self.report.warn(WarningKind::BadValue, message);
        }
    }

    fn finish(mut self) -> String {
        if !self.text.contains(char::is_control) {
            return self.text;
        }
        // T.14.4: NUL has no effect. Nor can a line end that nothing follows have any.
        self.text.retain(|c| c != '\0');
        let text = self.text.trim_end_matches(['\r', '\n']);
        if text.contains(char::is_control) {
            self.report.warn(WarningKind::BadValue, "control characters in text are not drawn");
        }
        let text = text.replace("\r\n", " ").replace(['\t', '\r', '\n'], " ");
        text.replace(char::is_control, "")
    }
}

fn right_half(codes: &[u8]) -> Vec<u8> {
    codes.iter().map(|&code| if code == b' ' { code } else { code | 0x80 }).collect()
}
