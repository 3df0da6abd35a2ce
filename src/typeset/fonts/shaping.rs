//! Turns a string into character cells and their glyphs.

use std::ops::Range;

use kurbo::Vec2;
use unicode_bidi::ParagraphBidiInfo;

use super::{
    Choice,
    face::{Face, Glyph, Positioned},
};
use crate::base::lean;

/// The tangent of 12°, the slant of Helvetica Oblique.
const OBLIQUE: f64 = 0.2126;
/// Characters that are shaped together. It bounds the algorithms that are not linear.
const LONGEST_PIECE: usize = 1024;

/// The order in which the cells of right-to-left scripts are wanted.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Order {
    /// From left to right, by the Unicode bidirectional algorithm.
    Visual,
    /// As they are read.
    Logical,
}

/// Cells and their glyphs, measured in cap heights.
#[derive(Default)]
pub(crate) struct Shaped<'a> {
    pub cells: Vec<Cell>,
    pub glyphs: Vec<CellGlyph<'a>>,
    /// Whether there is a character that no font has.
    pub has_missing: bool,
    /// Whether any glyph is of the chosen face itself.
    pub uses_choice: bool,
}

/// A character with its marks, or a ligature.
pub(crate) struct Cell {
    pub advance: f64,
    pub glyphs: Range<usize>,
    pub cluster: Cluster,
}

/// The characters that one cell shows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Cluster {
    /// Their bytes in the string that was shaped, of which there are far fewer than 2³².
    start: u32,
    end: u32,
    pub is_right_to_left: bool,
}

impl Cluster {
    fn new(bytes: Range<usize>, is_right_to_left: bool) -> Self {
        Self { start: bytes.start as u32, end: bytes.end as u32, is_right_to_left }
    }

    /// Its part of the `string` that was shaped.
    pub fn of(self, string: &str) -> &str {
        string.get(self.start as usize..self.end as usize).unwrap_or_default()
    }
}

pub(crate) struct CellGlyph<'a> {
    pub face: &'a Face,
    pub glyph: &'a Glyph,
    /// From the left end of the cell's baseline.
    pub offset: Vec2,
    /// The shear that makes an italic of an upright face.
    pub slant: f64,
    /// Whether it moves the pen on, as a combining mark does not.
    pub is_spacing: bool,
}

impl Shaped<'_> {
    /// The characters of `string`, which was shaped, that are drawn as boxes.
    pub fn missing(&self, string: &str) -> impl Iterator<Item = char> {
        let is_box =
            |cell: &&Cell| self.glyphs[cell.glyphs.clone()].iter().any(|it| it.glyph.id.is_none());
        self.cells.iter().filter(is_box).flat_map(|cell| cell.cluster.of(string).chars())
    }
}

impl<'a> Choice<'a> {
    pub fn shape(&self, string: &str, order: Order) -> Shaped<'a> {
        let mut shaped = Shaped::default();
        shaped.cells.reserve(string.len());
        shaped.glyphs.reserve(string.len());
        if string.chars().all(stands_alone) || lean::lacks() {
            string.char_indices().for_each(|(at, c)| self.push_character(at, c, &mut shaped));
            return shaped;
        }
        let mut rest = string;
        while !rest.is_empty() {
            let end = rest.char_indices().nth(LONGEST_PIECE).map_or(rest.len(), |(end, _)| end);
            self.push_bidirectional(string.len() - rest.len(), &rest[..end], order, &mut shaped);
            rest = &rest[end..];
        }
        shaped
    }

    /// `at` is where `c` stands in the whole string.
    fn push_character(&self, at: usize, c: char, shaped: &mut Shaped<'a>) {
        // Latin-1's no-break space and soft hyphen are drawn like the plain ones.
        let plain = match c {
            '\u{a0}' => ' ',
            '\u{ad}' => '-',
            _ => c,
        };
        let (face, glyph) = self.glyph_of(plain).unwrap_or_else(|| {
            shaped.has_missing = true;
            (self.fonts.embedded.latin(self.style), self.fonts.embedded.missing())
        });
        let advance = glyph.advance;
        self.push_cell(
            face,
            &[Positioned { glyph, cluster: 0, offset: Vec2::ZERO, advance }],
            Cluster::new(at..at + c.len_utf8(), false),
            shaped,
        );
    }

    fn push_cell(
        &self,
        face: &'a Face,
        glyphs: &[Positioned<'a>],
        cluster: Cluster,
        shaped: &mut Shaped<'a>,
    ) {
        let slant = if self.style.italic && !face.is_slanted() { OBLIQUE } else { 0.0 };
        let first = shaped.glyphs.len();
        let mut advance = 0.0;
        for &Positioned { glyph, offset, advance: own, .. } in glyphs {
            shaped.glyphs.push(CellGlyph {
                face,
                glyph,
                offset: offset + Vec2::new(advance, 0.0),
                slant,
                is_spacing: own != 0.0,
            });
            advance += own;
        }
        shaped.cells.push(Cell { advance, glyphs: first..shaped.glyphs.len(), cluster });
        shaped.uses_choice |= face.id == self.face.id;
    }

    /// `at` is where `string` starts in the whole string.
    fn push_bidirectional(&self, at: usize, string: &str, order: Order, shaped: &mut Shaped<'a>) {
        let (levels, mut runs) = ParagraphBidiInfo::new(string, None).visual_runs(0..string.len());
        if order == Order::Logical {
            runs.sort_by_key(|run| run.start);
        }
        for run in runs {
            let right_to_left = levels[run.start].is_rtl();
            let mut pieces = self.split_by_face(&string[run.clone()]);
            if right_to_left && order == Order::Visual {
                pieces.reverse();
            }
            for (face, bytes) in pieces {
                let (start, piece) = (at + run.start + bytes.start, &string[run.clone()][bytes]);
                let Some(face) = face else {
                    piece
                        .char_indices()
                        .for_each(|(i, c)| self.push_character(start + i, c, shaped));
                    continue;
                };
                let glyphs = face.shape(piece, right_to_left);
                let mut cells = cells_as_read(&glyphs, start..start + piece.len(), right_to_left);
                if right_to_left && order == Order::Visual {
                    cells.reverse();
                }
                for (glyphs, cluster) in cells {
                    self.push_cell(face, glyphs, cluster, shaped);
                }
            }
        }
    }

    /// Cuts `string` where the face changes. A piece without a face has missing characters.
    fn split_by_face(&self, string: &str) -> Vec<(Option<&'a Face>, Range<usize>)> {
        let mut pieces: Vec<(Option<&Face>, Range<usize>)> = Vec::new();
        for (start, c) in string.char_indices() {
            let end = start + c.len_utf8();
            let previous = pieces.last().and_then(|&(face, _)| face);
            let face = match previous {
                _ if is_invisible(c) => previous.or(Some(self.face)),
                // A mark or a joining letter is shaped with what comes before it if it can be.
                Some(face) if !stands_alone(c) && face.glyph_of(c).is_some() => previous,
                _ => self.glyph_of(c).map(|(face, _)| face),
            };
            match pieces.last_mut() {
                Some((last_face, range)) if last_face.map(|it| it.id) == face.map(|it| it.id) => {
                    range.end = end;
                }
                _ => pieces.push((face, start..end)),
            }
        }
        pieces
    }
}

/// Divides `glyphs`, which come from left to right and spell the bytes `piece` of the whole string,
/// into cells in the order in which they are read.
fn cells_as_read<'g, 'a>(
    glyphs: &'g [Positioned<'a>],
    piece: Range<usize>,
    right_to_left: bool,
) -> Vec<(&'g [Positioned<'a>], Cluster)> {
    let mut cells: Vec<_> = glyphs.chunk_by(|a, b| a.cluster == b.cluster).collect();
    if right_to_left {
        cells.reverse();
    }
    let starts = cells.iter().map(|cell| piece.start + cell[0].cluster as usize);
    let bytes = starts.clone().zip(starts.skip(1).chain([piece.end]));
    let clusters = bytes.map(|(start, end)| Cluster::new(start..end, right_to_left));
    cells.iter().copied().zip(clusters).collect()
}

/// Whether `c` is always one glyph, set from left to right, whatever stands beside it: Latin,
/// Greek, Cyrillic, punctuation, signs, kana and ideographs, but none of their combining marks.
fn stands_alone(c: char) -> bool {
    matches!(
        u32::from(c),
        0..=0x2FF | 0x370..=0x482 | 0x48A..=0x52F | 0x2010..=0x2027 | 0x2030..=0x205E
            | 0x2070..=0x20CF | 0x2100..=0x2BFF | 0x3001..=0x3029 | 0x3041..=0x3096
            | 0x30A0..=0x30FF | 0x3400..=0x9FFF | 0xFF01..=0xFF9D
    )
}

/// Joiners, direction marks and variation selectors, which need no glyph.
fn is_invisible(c: char) -> bool {
    matches!(
        u32::from(c),
        0x34F | 0x61C | 0x200B..=0x200F | 0x202A..=0x202E | 0x2060..=0x206F | 0xFE00..=0xFE0F
            | 0xFEFF | 0xE0000..=0xE0FFF
    )
}
