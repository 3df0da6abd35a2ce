//! Finds elements and keywords by their clear-text names (ISO 8632-4, 6.4).

use super::{grammar, lexer::is_null};
use crate::cgm::element::Kind;

/// Ends METAFILE DEFAULTS REPLACEMENT.
pub(super) const END_DEFAULTS: &str = "ENDMFDEFAULTS";
/// Before the name of an element with a list of points, says that they are increments.
const INCREMENTAL: &str = "INCR";
const HAVE_INCREMENTS: [&str; 6] =
    ["LINE", "DISJTLINE", "MARKER", "POLYGON", "POLYGONSET", "SYMBOL"];

/// Words as some producers spell them out, each with the standard's abbreviation. Where one
/// starts with another, the longer comes first.
#[rustfmt::skip]
const ABBREVIATIONS: &[(&str, &str)] = &[
    ("ABSOLUTE", "ABS"), ("ABSTRACT", "ABS"), ("CENTER", "CTR"), ("CENTRE", "CTR"),
    ("CHARACTER", "CHAR"), ("COLOUR", "COLR"), ("COLOR", "COLR"), ("CONTINUOUS", "CONT"),
    ("COORDINATES", "COORD"), ("DEVICE", "DEV"), ("EXPANSIONFACTOR", "EXPAN"),
    ("EXPANSION", "EXPAN"), ("EXTENDED", "EXTD"), ("GEOMETRIC", "GEO"), ("HIGHLIGHTED", "HIGHL"),
    ("HORIZONTAL", "HORIZ"), ("INDIVIDUAL", "INDIV"), ("INTERIOR", "INT"),
    ("INTERPOLATED", "INTERP"), ("INVISIBLE", "INVIS"), ("MILLIMETERS", "MM"),
    ("MILLIMETRES", "MM"), ("NORMAL", "NORM"), ("PATTERN", "PAT"), ("PHYSICAL", "PHY"),
    ("PRECISION", "PREC"), ("SEGMENT", "SEG"), ("SPACING", "SPACE"), ("STANDARD", "STD"),
    ("STATELIST", "STLIST"), ("VERTICAL", "VERT"), ("VISIBLE", "VIS"),
];

fn abbreviated(name: &str) -> String {
    ABBREVIATIONS.iter().fold(name.into(), |name, (word, short)| name.replace(word, short))
}

/// A word in upper case and without null characters. One longer than any name is left empty.
pub(super) struct Name {
    letters: [u8; 24],
    length: usize,
}

impl Name {
    pub fn new(word: &[u8]) -> Self {
        let mut name = Self { letters: [0; 24], length: 0 };
        for byte in word.iter().filter(|&&byte| !is_null(byte)) {
            let Some(letter) = name.letters.get_mut(name.length) else {
                return Self { length: 0, ..name };
            };
            *letter = byte.to_ascii_uppercase();
            name.length += 1;
        }
        name
    }

    pub fn as_str(&self) -> &str {
        str::from_utf8(&self.letters[..self.length]).unwrap_or_default()
    }

    /// Its place among `keywords`.
    pub fn position(&self, keywords: &[&str]) -> Option<usize> {
        let name = self.as_str();
        keywords.iter().position(|keyword| *keyword == name)
    }

    /// The place of the keyword that it spells out in full, or abbreviates further.
    pub fn position_if_spelled_out(&self, keywords: &[&str]) -> Option<usize> {
        let name = abbreviated(self.as_str());
        keywords.iter().position(|&keyword| match keyword {
            // An alignment's place in its element tells its direction.
            "NORMHORIZ" | "NORMVERT" if name == "NORM" => true,
            "CONTHORIZ" | "CONTVERT" if name == "CONT" => true,
            "ABSTRACT" => name == "ABS",
            _ => name == keyword,
        })
    }

    /// The element that it names.
    pub fn opcode(&self) -> Option<Opcode> {
        let name = self.as_str();
        let absolute = name.strip_prefix(INCREMENTAL).filter(|it| HAVE_INCREMENTS.contains(it));
        let (class, id) = grammar::code(match absolute.unwrap_or(name) {
            END_DEFAULTS => "BEGMFDEFAULTS",
            // 6.4.5 and 7.6 spell this one differently.
            "SYMBOLINDEX" => "SYMBOLLIBINDEX",
            name => name,
        })?;
        Some(Opcode {
            kind: Kind::from_code(class, id)?,
            incremental: absolute.is_some(),
            ends_defaults: name == END_DEFAULTS,
        })
    }
}

/// What the name of an element says.
#[derive(Clone, Copy)]
pub(super) struct Opcode {
    pub kind: Kind,
    pub incremental: bool,
    pub ends_defaults: bool,
}
