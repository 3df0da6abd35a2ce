//! What an entry of CHARACTER SET LIST, or an ISO 2022 escape sequence in a string, designates.

use std::sync::Arc;

use encoding_rs::{
    Encoding, {self as codes},
};

use super::{CharacterSet, CharacterSetType};

/// The bytes of a tail that are looked at. The longest name of a set is shorter.
const LONGEST_TAIL: usize = 64;

/// A coded character set, as far as decoding needs to know it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Charset {
    /// The metafile lists no set.
    Undeclared,
    /// The left half of ISO 8859-1.
    Ascii,
    /// The left half of JIS X 0201: ASCII with a yen sign and an overline.
    JisRoman,
    /// The right half of JIS X 0201: katakana of half width.
    Katakana,
    /// The right half of a part of ISO 8859.
    RightHalf(&'static Encoding),
    /// Either half: the high bit of a code tells which is meant.
    Symbol,
    /// A set of 94 by 94 characters, with the EUC encoding that holds it.
    DoubleByte(&'static Encoding),
    /// JIS X 0212, which EUC-JP holds behind a single shift.
    JisSupplement,
    /// An encoding of whole strings, ASCII included, such as Shift JIS or Windows-1251.
    CodePage(&'static Encoding),
    /// The code page of the IBM PC, 437.
    Oem,
    /// UTF-8 or UTF-16.
    Unicode(&'static Encoding),
    /// With its tail, for messages.
    Unknown(Arc<str>),
}

impl Charset {
    /// The tail is that of an ISO 2022 escape sequence, but some producers write a name there.
    pub fn listed(set: &CharacterSet<'_>) -> Self {
        let tail = tail(&set.tail);
        let is_name = tail.iter().filter(|byte| byte.is_ascii_alphanumeric()).count() > 1;
        let known = if is_name { named(&tail) } else { registered(set.kind, &tail) };
        known.unwrap_or_else(|| Self::unknown(&tail))
    }

    /// The set that an escape sequence designates, given without its ESC, and whether it becomes
    /// the alternate set (G1) rather than the primary one (G0).
    pub fn escaped(sequence: &[u8]) -> Option<(Self, bool)> {
        use CharacterSetType::{Multibyte94, Set94, Set96};
        let (kind, is_alternate, tail) = match sequence {
            [b'(', tail @ ..] => (Set94, false, tail),
            [b')', tail @ ..] => (Set94, true, tail),
            [b'-', tail @ ..] => (Set96, true, tail),
            [b'$', b')', tail @ ..] => (Multibyte94, true, tail),
            [b'$', tail @ ..] => (Multibyte94, false, tail),
            _ => return None,
        };
        Some((registered(kind, tail).unwrap_or_else(|| Self::unknown(sequence)), is_alternate))
    }

    fn unknown(tail: &[u8]) -> Self {
        Self::Unknown(tail[..tail.len().min(LONGEST_TAIL)].escape_ascii().to_string().into())
    }

    /// Whether it says what the codes from 128 on mean.
    pub fn has_right_half(&self) -> bool {
        !matches!(self, Self::Undeclared | Self::Ascii | Self::JisRoman)
    }
}

/// The bytes of a tail, which may be in UTF-16 or spelled out as `2/15 4/9`.
fn tail(written: &[u8]) -> Vec<u8> {
    let is_significant = |byte: &u8| !matches!(byte, 0 | 0x1B);
    let bytes: Vec<u8> =
        written.iter().copied().filter(is_significant).take(LONGEST_TAIL).collect();
    let code = |word: &str| {
        let (column, row) = word.split_once('/')?;
        column.parse::<u8>().ok()?.checked_mul(16)?.checked_add(row.parse().ok()?)
    };
    let spelled: Option<_> = String::from_utf8_lossy(&bytes).split_whitespace().map(code).collect();
    spelled.unwrap_or_else(|| bytes.trim_ascii().into())
}

/// A set of the ISO register of coded character sets, by its type and its final byte.
fn registered(kind: CharacterSetType, tail: &[u8]) -> Option<Charset> {
    use CharacterSetType::{CompleteCode, Multibyte94, Set94, Set96};
    // Some producers leave in the bytes that only repeat the type.
    let repeated = tail.iter().take_while(|byte| b"$()-%".contains(byte)).count();
    Some(match (kind, &tail[repeated..]) {
        (_, b"*:" | b"&:") => Charset::Symbol,
        (Set94, [] | b"B" | b"@") => Charset::Ascii,
        // This is the British variant of ASCII, but producers mean Latin-1 by it.
        (Set94, b"A") => Charset::RightHalf(codes::WINDOWS_1252),
        (Set94, b"J") => Charset::JisRoman,
        (Set94, b"I") => Charset::Katakana,
        (Set96, &[last]) => Charset::RightHalf(iso_8859(last)?),
        (Multibyte94, b"A") => Charset::DoubleByte(codes::GBK),
        (Multibyte94, b"@" | b"B") => Charset::DoubleByte(codes::EUC_JP),
        (Multibyte94, b"C") => Charset::DoubleByte(codes::EUC_KR),
        (Multibyte94, b"D") => Charset::JisSupplement,
        // WebCGM 1.0 wrote these tails without the slash.
        (CompleteCode, [b'G'..=b'I'] | [b'/', b'G'..=b'I']) => Charset::Unicode(codes::UTF_8),
        (CompleteCode, [b'J'..=b'L'] | [b'/', b'J'..=b'L' | b'@' | b'C' | b'E']) => {
            Charset::Unicode(codes::UTF_16BE)
        }
        _ => return None,
    })
}

/// Parts 1, 9 and 11 are read as the Windows code pages that extend them.
fn iso_8859(last: u8) -> Option<&'static Encoding> {
    Some(match last {
        b'A' => codes::WINDOWS_1252,
        b'B' => codes::ISO_8859_2,
        b'C' => codes::ISO_8859_3,
        b'D' => codes::ISO_8859_4,
        b'L' => codes::ISO_8859_5,
        b'G' => codes::ISO_8859_6,
        b'F' | b'i' => codes::ISO_8859_7,
        b'H' | b'^' => codes::ISO_8859_8,
        b'M' => codes::WINDOWS_1254,
        b'V' => codes::ISO_8859_10,
        b'T' => codes::WINDOWS_874,
        b'Y' => codes::ISO_8859_13,
        b'_' => codes::ISO_8859_14,
        b'b' => codes::ISO_8859_15,
        b'f' => codes::ISO_8859_16,
        _ => return None,
    })
}

/// A set by the name that Windows gives it, as CorelDRAW writes them, or by a label of the Web's
/// Encoding Standard.
fn named(name: &[u8]) -> Option<Charset> {
    let mut word = String::from_utf8_lossy(name).to_ascii_uppercase();
    word.retain(|c| c.is_ascii_alphanumeric());
    let word = word.strip_prefix("WINDOWS").unwrap_or(&word);
    let encoding = match word.strip_suffix("CHARSET").unwrap_or(word) {
        "SYMBOL" => return Some(Charset::Symbol),
        "OEM" | "CP437" | "IBM437" => return Some(Charset::Oem),
        "UNICODE" | "UTF16" | "UCS2" => codes::UTF_16BE,
        "ANSI" | "DEFAULT" => codes::WINDOWS_1252,
        "SHIFTJIS" | "CP932" => codes::SHIFT_JIS,
        "HANGEUL" | "HANGUL" | "CP949" => codes::EUC_KR,
        "CHINESEBIG5" | "CP950" => codes::BIG5,
        "GB2312" | "CP936" => codes::GBK,
        "EASTEUROPE" => codes::WINDOWS_1250,
        "RUSSIAN" => codes::WINDOWS_1251,
        "GREEK" => codes::WINDOWS_1253,
        "TURKISH" => codes::WINDOWS_1254,
        "HEBREW" => codes::WINDOWS_1255,
        "ARABIC" => codes::WINDOWS_1256,
        "BALTIC" => codes::WINDOWS_1257,
        "VIETNAMESE" => codes::WINDOWS_1258,
        "THAI" => codes::WINDOWS_874,
        "MAC" => codes::MACINTOSH,
        _ => Encoding::for_label_no_replacement(name)?,
    };
    let is_unicode = encoding.output_encoding() == codes::UTF_8;
    Some(if is_unicode { Charset::Unicode(encoding) } else { Charset::CodePage(encoding) })
}
