//! The rules of chapter 6 that are tabular. An element is known here by its row in the profile.

use std::ops::RangeInclusive;

use super::{
    Edition,
    findings::{Clause, Clause::T},
};
use crate::cgm::element::Kind;

/// The row of chapter 6 that describes an element. The tables follow the classes, from T.15.
pub(super) fn row(kind: Kind) -> Clause {
    let row = match (kind.class, kind.id) {
        (0, 0) => 0,
        (0, 1..=2) => 1,
        (0, 3..=5) => 2,
        (0, id @ 6..=9) => id / 2,
        (0, id @ 13..=22) => (id - 3) / 2,
        (0, _) => 9,
        (3, id @ 17..) => id - 4,
        (_, id) => id,
    };
    T(15 + kind.class, row)
}

/// For each table, the rows that say "Prohibited: Yes".
const PROHIBITED: &[(u8, &[u8])] = &[
    (15, &[3]),
    (16, &[16, 18, 20, 22, 24]),
    (17, &[8, 9, 10, 11, 12, 13, 14, 15, 19, 20]),
    (18, &[7, 8, 9, 11, 12]),
    (19, &[4, 10, 22, 23]),
    (20, &[1, 5, 9, 21, 26, 35, 36]),
    (22, &[1, 2]),
    (23, &[1, 2, 3, 4, 5, 6, 7]),
];

/// Prohibited since WebCGM 2.0 (7.2.1.1).
const SYMBOLS: &[(u8, &[u8])] = &[(16, &[23]), (19, &[27]), (20, &[48, 49, 50, 51])];

pub(super) fn is_prohibited(clause: Clause, edition: Edition) -> bool {
    let T(table, row) = clause else { return false };
    let lists = |rows: &[(u8, &[u8])]| rows.iter().any(|it| it.0 == table && it.1.contains(&row));
    lists(PROHIBITED) || edition > Edition::V1_0 && lists(SYMBOLS)
}

/// The class and id of each element that a metafile descriptor must have.
pub(super) const REQUIRED: [(u8, u8); 4] = [(1, 1), (1, 2), (1, 11), (1, 15)];

const NEGATIVE: RangeInclusive<i32> = i32::MIN..=-1;
const POSITIVE: RangeInclusive<i32> = 1..=i32::MAX;

/// What an integer parameter is called, and the values that it may have.
type Values = (&'static str, &'static [RangeInclusive<i32>]);

/// The integer parameters that the profile restricts, in the order that they have in the element.
pub(super) fn allowed_values(clause: Clause) -> &'static [Values] {
    match clause {
        T(15, 5) => &[("region index", &[1..=1])],
        T(16, 1) => &[("version", &[1..=4])],
        T(16, 4) | T(18, 1) => &[("precision", &[16..=16, 32..=32])],
        T(16, 6) => &[("precision", &[16..=16])],
        T(16, 7 | 8) => &[("precision", &[8..=8, 16..=16])],
        T(16, 19) => &[("colour model", &[1..=1, 6..=8])],
        T(17, 17 | 18) => &[("index", &[NEGATIVE])],
        T(18, 13) => &[("region index", &[1..=1]), ("indicator", &[1..=2])],
        T(19, 24 | 25) => &[("order", &[4..=4])],
        T(19, 26) => &[("continuity indicator", &[1..=2])],
        T(20, 2) => &[("line type", &[1..=15, NEGATIVE])],
        T(20, 6) => &[("marker type", &[1..=5])],
        T(20, 24) => &[("hatch index", &[1..=6, NEGATIVE])],
        T(20, 25) => &[("pattern index", &[POSITIVE])],
        T(20, 27) => &[("edge type", &[1..=5, NEGATIVE])],
        T(20, 32) => &[("pattern index", &[POSITIVE]), ("nx", SIDES), ("ny", SIDES)],
        T(20, 37 | 44) => &[("cap", &[1..=4]), ("dash cap", &[1..=3])],
        T(20, 38 | 45) => &[("join", &[1..=4])],
        T(20, 39 | 46) => &[("continuation mode", &[1..=4])],
        T(20, 41) => &[("score type", &[1..=4])],
        T(20, 42) => &[("restriction type", &[1..=6])],
        T(20, 43) => &[("style", &[1..=3])],
        _ => &[],
    }
}

const SIDES: &[RangeInclusive<i32>] = &[8..=8, 16..=16, 32..=32];

/// What an element has a list of, and the fewest and the most of them.
pub(super) fn allowed_count(clause: Clause, edition: Edition) -> Option<(&'static str, u64, u64)> {
    Some(match clause {
        T(16, 13) => ("fonts", 1, 256),
        T(16, 14) => ("character sets", 1, 6),
        T(17, 17) => ("dashes and gaps", 1, if edition < Edition::V2_1 { 8 } else { 64 }),
        T(17, 18) => ("gaps", 1, 8),
        T(19, 1 | 2) => ("points", 2, 4096),
        T(19, 3) => ("points", 1, 4096),
        T(19, 7 | 8) => ("points", 3, 4096),
        T(19, 24..=26) => ("points", 4, 4096),
        T(20, 43) => ("stages", 0, 8),
        _ => return None,
    })
}

/// T.16.13.
pub(super) const CORE_FONTS: [&str; 13] = [
    "Times-Roman",
    "Times-Bold",
    "Times-Italic",
    "Times-BoldItalic",
    "Helvetica",
    "Helvetica-Bold",
    "Helvetica-Oblique",
    "Helvetica-BoldOblique",
    "Courier",
    "Courier-Bold",
    "Courier-Oblique",
    "Courier-BoldOblique",
    "Symbol",
];

/// T.16.21: the indicators that describe a font, beside its index.
pub(super) const FONT_PROPERTIES: [(i32, &str); 6] = [
    (4, "font family"),
    (5, "posture"),
    (6, "weight"),
    (7, "proportionate width"),
    (13, "design group"),
    (14, "structure"),
];
