//! The Unicode characters that the codes of the picture fonts stand for.

use crate::scene::model::Dingbats;

/// Windows puts the codes of a symbol font in the private use area, from here on.
const PRIVATE_USE: u32 = 0xF000;

/// The codes of Wingdings that drawings use, in runs from the code that each row starts with.
/// Where Unicode has two such signs, this is the one that more fonts have.
#[rustfmt::skip]
const WINGDINGS: &[(u8, &str)] = &[
    (0x21, "✏✂✁"), (0x28, "☎✆✉"), (0x36, "⌛⌨"), (0x3E, "✇✍"), (0x41, "✌"), (0x45, "☜☞☝☟"),
    (0x4A, "☺"), (0x4C, "☹"), (0x4E, "☠⚐"), (0x51, "✈☼"), (0x54, "❄"), (0x56, "✞"),
    (0x58, "✠✡☪☯ॐ☸♈♉♊♋♌♍♎♏♐♑♒♓"), (0x6C, "●❍■□□❑❒⬧⧫◆❖⬥⌧"), (0x7A, "⌘❀✿❝❞"),
    (0x80, "⓪①②③④⑤⑥⑦⑧⑨⑩⓿❶❷❸❹❺❻❼❽❾❿"), (0x9E, "·•▪○"), (0xA4, "◉◎"), (0xA7, "▪◻"),
    (0xAA, "✦★✶✴✹✵"), (0xB1, "⌖"), (0xD5, "⌫⌦"), (0xD8, "➢"), (0xDF, "←→↑↓↖↗↙↘⬅➔⬆⬇"),
    (0xEF, "⇦⇨⇧⇩⬄⇳"), (0xFB, "✗✓☒☑"),
];

/// A code without a known character goes to the private use area, where only the font itself has
/// a glyph for it. Without that font it is reported as missing, not drawn as a letter.
pub(super) fn character(font: Dingbats, code: u8) -> char {
    let known = match font {
        _ if code <= b' ' => Some(code.into()),
        Dingbats::Zapf => zapf(code),
        Dingbats::Wingdings => wingdings(code),
        Dingbats::Other => None,
    };
    known.or(char::from_u32(PRIVATE_USE + u32::from(code))).unwrap_or(char::REPLACEMENT_CHARACTER)
}

/// Unicode text holds the font's codes as they are, or in the private use area.
pub(super) fn from_unicode(font: Dingbats, c: char) -> char {
    match u32::from(c) {
        code @ (..=0xFF | 0xF020..=0xF0FF) => character(font, code as u8),
        _ => c,
    }
}

/// Unicode's Dingbats block has the font's order, with holes for the signs that it had already.
fn zapf(code: u8) -> Option<char> {
    let offset = |first: u32, start: u8| char::from_u32(first + u32::from(code - start));
    match code {
        0x25 => Some('☎'),
        0x2A => Some('☛'),
        0x2B => Some('☞'),
        0x48 => Some('★'),
        0x6C => Some('●'),
        0x6E => Some('■'),
        0x73 => Some('▲'),
        0x74 => Some('▼'),
        0x75 => Some('◆'),
        0x77 => Some('◗'),
        0xA0 => Some(' '),
        0xA8..=0xAB => "♣♦♥♠".chars().nth((code - 0xA8).into()),
        0xD5..=0xD7 => "→↔↕".chars().nth((code - 0xD5).into()),
        0x21..=0x7E => offset(0x2701, 0x21),
        0x80..=0x8D => offset(0x2768, 0x80),
        0xAC..=0xB5 => offset(0x2460, 0xAC),
        0xA1..=0xEF | 0xF1..=0xFE => offset(0x2761, 0xA1),
        _ => None,
    }
}

fn wingdings(code: u8) -> Option<char> {
    let (first, run) = WINGDINGS.iter().rfind(|(first, _)| *first <= code)?;
    run.chars().nth((code - first).into())
}
