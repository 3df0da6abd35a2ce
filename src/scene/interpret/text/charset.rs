//! Decodes graphical text through the character sets (T.14.4, T.16.14).

use encoding_rs::{
    Encoding, {self as codes},
};

use super::{dingbats, symbol};
use crate::{
    base::{self, WarningKind},
    cgm::element::{Charset, UTF_8_SWITCH, decode_undeclared},
    scene::{interpret::Report, model::Font},
};

const ESCAPE: u8 = 0x1B;
const SHIFT_OUT: u8 = 0x0E;
const SHIFT_IN: u8 = 0x0F;
/// In EUC-JP, these stand before a katakana of half width and before a character of JIS X 0212.
const SINGLE_SHIFT_2: u8 = 0x8E;
const SINGLE_SHIFT_3: u8 = 0x8F;
/// ISO 2022's return from UTF-8.
const UTF_8_RETURN: &[u8] = b"\x1b%@";

/// Codes 128 to 255 of code page 437, which encoding_rs lacks.
const OEM: &str = "ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜ¢£¥₧ƒáíóúñÑªº¿⌐¬½¼¡«»░▒▓│┤╡╢╖╕╣║╗╝╜╛┐\
                   └┴┬├─┼╞╟╚╔╩╦╠═╬╧╨╤╥╙╘╒╓╫╪┘┌█▄▌▐▀αßΓπΣσµτΦΘΩδ∞φε∩≡±≥≤⌠⌡÷≈°∙·√ⁿ²■\u{a0}";

/// Decodes a string with the primary and the alternate set, and drops its control characters.
pub(super) fn decode(
    bytes: &[u8],
    sets: [&Charset; 2],
    font: &Font,
    report: &mut Report,
) -> String {
    let mut decoder = Decoder { text: String::with_capacity(bytes.len()), font, report };
    let is_plain = !bytes.iter().any(|&byte| matches!(byte, ESCAPE | SHIFT_OUT));
    match (sets, font.dingbats) {
        _ if bytes.starts_with(UTF_8_SWITCH) => decoder.iso_2022(bytes, sets),
        ([Charset::Unicode(encoding), _], _) => decoder.unicode(bytes, encoding),
        (_, Some(font)) => {
            decoder.text.extend(bytes.iter().map(|&it| dingbats::character(font, it)))
        }
        _ if font.is_symbol() => decoder.iso_2022(bytes, [&Charset::Symbol; 2]),
        // The second byte of a character may be any code, so the string is not split into halves.
        ([set @ Charset::CodePage(_), _], _) => decoder.graphic(bytes, set),
        ([Charset::Ascii | Charset::JisRoman, set @ Charset::CodePage(_)], _) if is_plain => {
            decoder.graphic(bytes, set);
        }
        // With codes of eight bits this is EUC, in which those of seven are ASCII.
        ([Charset::DoubleByte(encoding), alternate], _)
            if sets[0] == alternate && is_plain && !bytes.is_ascii() =>
        {
            decoder.legacy(bytes, encoding);
        }
        ([set @ (Charset::Undeclared | Charset::Unknown(_)), alternate], _)
            if set == alternate && is_plain =>
        {
            decoder.graphic(bytes, set);
        }
        _ => decoder.iso_2022(bytes, sets),
    }
    decoder.finish()
}

struct Decoder<'a> {
    text: String,
    font: &'a Font,
    report: &'a mut Report,
}

impl Decoder<'_> {
    fn unicode(&mut self, bytes: &[u8], encoding: &'static Encoding) {
        let (marked, mark_length) = Encoding::for_bom(bytes).unwrap_or((encoding, 0));
        let (text, damaged) = base::decode(marked, &bytes[mark_length..]);
        match self.font.dingbats {
            Some(font) => self.text.extend(text.chars().map(|c| dingbats::from_unicode(font, c))),
            None => self.text.extend(text.chars().map(symbol::from_private_use)),
        }
        self.check(damaged, encoding);
    }

    /// Codes below 128 belong to the primary set unless shifted out, the rest to the alternate.
    /// An escape sequence replaces one of the two until the string ends.
    fn iso_2022(&mut self, mut bytes: &[u8], sets: [&Charset; 2]) {
        let (mut sets, mut shifted) = (sets.map(Charset::clone), false);
        while let Some(&first) = bytes.first() {
            let same_half = |byte: &&u8| **byte >= b' ' && byte.is_ascii() == first.is_ascii();
            let mut length = bytes.iter().take_while(same_half).count().max(1);
            let codes = &bytes[..length];
            match first {
                SHIFT_OUT | SHIFT_IN => shifted = first == SHIFT_OUT,
                ESCAPE => length = self.escape(bytes, &mut sets),
                ..b' ' => self.text.push(first.into()),
                0x80.. => self.graphic(codes, &sets[1]),
                _ if shifted => self.graphic(&right_half(codes), &sets[1]),
                _ => self.graphic(codes, &sets[0]),
            }
            bytes = bytes.get(length..).unwrap_or_default();
        }
    }

    /// Obeys the escape sequence that `bytes` start with, and gives the length that it has dealt
    /// with.
    fn escape(&mut self, bytes: &[u8], sets: &mut [Charset; 2]) -> usize {
        if let Some(rest) = bytes.strip_prefix(UTF_8_SWITCH) {
            let end = rest.windows(UTF_8_RETURN.len()).position(|it| it == UTF_8_RETURN);
            let text = &rest[..end.unwrap_or(rest.len())];
            self.unicode(text, codes::UTF_8);
            return UTF_8_SWITCH.len() + text.len() + UTF_8_RETURN.len();
        }
        // Any number of bytes from column 2 stand between ESC and the final byte.
        let length = 2 + bytes[1..].iter().take_while(|byte| *byte >> 4 == 2).count();
        match bytes.get(1..length).and_then(Charset::escaped) {
            Some((set, is_alternate)) => sets[usize::from(is_alternate)] = set,
            None => self.report.warn(WarningKind::Unsupported, "an escape sequence is ignored"),
        }
        length
    }

    fn graphic(&mut self, codes: &[u8], set: &Charset) {
        match set {
            Charset::Undeclared => self.text.push_str(&decode_undeclared(codes)),
            Charset::Symbol => self.text.extend(codes.iter().filter_map(symbol::character)),
            Charset::JisRoman if codes.is_ascii() => self.text.extend(codes.iter().map(jis_roman)),
            Charset::JisRoman | Charset::Katakana => self.shifted_euc(codes, SINGLE_SHIFT_2, 1),
            Charset::JisSupplement => self.shifted_euc(codes, SINGLE_SHIFT_3, 2),
            Charset::RightHalf(encoding) | Charset::CodePage(encoding) => {
                self.legacy(codes, encoding)
            }
            Charset::DoubleByte(encoding) => self.legacy(&right_half(codes), encoding),
            Charset::Oem => self.text.extend(codes.iter().filter_map(|&code| match code {
                ..0x80 => Some(code.into()),
                _ => OEM.chars().nth(usize::from(code - 0x80)),
            })),
            Charset::Unicode(encoding) if *encoding == codes::UTF_8 => self.legacy(codes, encoding),
            // Producers on Windows put their code page's punctuation in Latin-1's control range.
            Charset::Ascii | Charset::Unicode(_) => self.legacy(codes, codes::WINDOWS_1252),
            Charset::Unknown(tail) => {
                let message = format!(
                    "the character set '{tail}' is unknown; the text is read as UTF-8 or ISO 8859-1"
                );
                self.report.warn(WarningKind::Unsupported, message);
                self.graphic(codes, &Charset::Undeclared);
            }
        }
    }

    /// Decodes characters of `width` bytes that EUC-JP writes after a single `shift` each.
    fn shifted_euc(&mut self, codes: &[u8], shift: u8, width: usize) {
        let words = codes.split(|&code| code == b' ').map(|word| {
            let characters = word.chunks(width).map(|code| [&[shift], &*right_half(code)].concat());
            characters.flatten().collect::<Vec<_>>()
        });
        self.legacy(&words.collect::<Vec<_>>().join(&b' '), codes::EUC_JP);
    }

    fn legacy(&mut self, codes: &[u8], encoding: &'static Encoding) {
        let (text, damaged) = base::decode(encoding, codes);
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

fn jis_roman(&code: &u8) -> char {
    match code {
        b'\\' => '¥',
        b'~' => '‾',
        _ => code.into(),
    }
}
