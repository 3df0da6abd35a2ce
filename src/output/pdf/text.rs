//! Glyph runs as text that can be searched and copied.
//!
//! Every character gets a code of its own, in the order in which its cell is read from the left.
//! Readers expect that order, and turn right-to-left text round again.
//!
//! | In a cell | Becomes |
//! |---|---|
//! | A glyph that moves the pen | A code for the cell's next character |
//! | A character left over, as in a ligature | A blank glyph, which shares the last one's width |
//! | A combining mark, or a glyph that cannot be embedded | A filled outline |

use kurbo::{Affine, Point, Rect, Vec2};

use super::{
    content::{Content, UNITS},
    file::File,
    fonts::{Code, Fonts, Meaning},
};
use crate::{
    base::{Origin, Result, WarningKind, Warnings},
    paint::backend::{FillRule, GlyphRun, PlacedGlyph},
    typeset::fonts::{Face, Glyph, file::Outlines},
};

/// Readers fail on a glyph of very many pixels. One whose em is larger than this many windows is
/// drawn as an outline, of which only the part in view is kept.
const LARGEST_EM: f64 = 4.0;

/// A reader takes a larger gap between glyphs, in ems, for the end of a word.
const WIDEST_GAP: f64 = 0.03;

/// A code, and where it goes.
struct Shown {
    code: Code,
    character: char,
    /// From its em square to device space.
    transform: Affine,
    /// In ems.
    width: f64,
    is_drawn: bool,
}

pub(super) struct TextWriter<'a, 'b> {
    pub content: &'a mut Content<'b>,
    pub fonts: &'a mut Fonts,
    pub file: &'a mut File,
    pub warnings: &'a mut Warnings,
    /// A face with TrueType outlines, for blanks that a glyph's own face cannot give.
    pub blank_face: &'a Face,
}

impl TextWriter<'_, '_> {
    pub fn write(&mut self, run: &GlyphRun<'_>) -> Result<()> {
        let budget = self.content.stream.budget;
        let _lists = budget.hold((run.text.len() + run.glyphs.len()) * 2 * size_of::<Shown>())?;
        let mut cells: Vec<_> = run.glyphs.chunk_by(|a, b| a.cluster == b.cluster).collect();
        let has_right_to_left = run.glyphs.iter().any(|placed| placed.cluster.is_right_to_left);
        if let [first, .., last] = run.glyphs
            && has_right_to_left
            && (first.transform.inverse() * last.transform).translation().x < 0.0
        {
            cells.reverse();
        }
        let (mut shown, mut outlines) = (Vec::new(), Vec::new());
        let mut before = None;
        for cell in cells {
            budget.tick(64 * cell.len())?;
            if let (Some(word), [space]) = (before.replace(&cell[0]), cell)
                && self.continue_word(word, space, space.cluster.of(run.text), &mut shown)?
            {
                continue;
            }
            self.assign_codes(cell, cell[0].cluster.of(run.text), &mut shown, &mut outlines)?;
        }
        self.content.set_fill_colour(run.colour);
        if !shown.is_empty() {
            self.write_codes(&shown, !has_right_to_left && !is_plain_line(&shown));
        }
        for placed in outlines.into_iter().filter(|placed| placed.has_ink()) {
            self.content.fill(placed.path().elements(), FillRule::NonZero);
            budget.tick(64)?;
        }
        Ok(())
    }

    /// Sets a `space` in right-to-left text in the face of the `word` before it, since some readers
    /// reverse the text of each font on its own. Returns whether it has.
    fn continue_word(
        &mut self,
        word: &PlacedGlyph<'_>,
        space: &PlacedGlyph<'_>,
        string: &str,
        shown: &mut Vec<Shown>,
    ) -> Result<bool> {
        let em = space.transform * word.glyph.from_em;
        let is_wanted = string == " " && space.cluster.is_right_to_left && !space.has_ink();
        if !(is_wanted && self.can_place(em)) {
            return Ok(false);
        }
        let width = space.glyph.advance / word.glyph.from_em.as_coeffs()[0];
        self.spell_blank(word.face, &[' '], em, (width * 1e3).round() as i32, shown).map(|()| true)
    }

    /// Whether a reader can draw a glyph whose em square `em` places.
    fn can_place(&self, em: Affine) -> bool {
        let largest = LARGEST_EM * self.content.window.size().max_side();
        em.inverse().is_finite() && em.spectral_norm() <= largest
    }

    fn assign_codes<'g>(
        &mut self,
        cell: &'g [PlacedGlyph<'g>],
        string: &str,
        shown: &mut Vec<Shown>,
        outlines: &mut Vec<&'g PlacedGlyph<'g>>,
    ) -> Result<()> {
        let (first, em) = (&cell[0], cell[0].transform * cell[0].glyph.from_em);
        if !self.can_place(em) {
            outlines.extend(cell);
            return Ok(());
        }
        let mut characters: Vec<_> = string.chars().filter(|c| !c.is_control()).collect();
        if first.cluster.is_right_to_left {
            characters.reverse();
        }
        let mut rest = &characters[..];
        let mut spacing_left = cell.iter().filter(|placed| placed.is_spacing).count();
        for placed in cell {
            // The last glyph that moves the pen takes all the characters that are left.
            spacing_left -= usize::from(placed.is_spacing);
            let count = match (placed.is_spacing, spacing_left) {
                (false, _) => 0,
                (true, 0) => rest.len(),
                (true, _) => rest.len().min(1),
            };
            let own;
            (own, rest) = rest.split_at(count);
            if !self.spell(placed, own, shown)? {
                outlines.push(placed);
            }
        }
        // Only a cell that has nothing but marks has characters left here.
        self.spell_blank(first.face, rest, em, 0, shown)
    }

    /// Gives the first of `characters` to the glyph, and the others to blanks after it. Returns
    /// whether that draws the glyph.
    fn spell(
        &mut self,
        placed: &PlacedGlyph<'_>,
        characters: &[char],
        shown: &mut Vec<Shown>,
    ) -> Result<bool> {
        let Some((&character, others)) = characters.split_first() else { return Ok(false) };
        let PlacedGlyph { face, glyph, .. } = *placed;
        let transform = placed.transform * glyph.from_em;
        let advance = match glyph.id {
            Some(id) => face.advance_in_file(id),
            None => glyph.advance / glyph.from_em.as_coeffs()[0],
        };
        let width = (advance * 1e3 / characters.len() as f64).round() as i32;
        let meaning = glyph.id.map(|glyph| Meaning { glyph, width, character });
        if let Some(meaning) = meaning {
            if self.show(face, meaning, transform, shown)? {
                let after = transform.pre_translate(Vec2::new(f64::from(width) / 1e3, 0.0));
                return self.spell_blank(face, others, after, width, shown).map(|()| true);
            }
            if placed.has_ink() && self.fonts.describe(face).embeddable.is_none() {
                let name = &self.fonts.describe(face).name;
                let message = format!(
                    "the licence or the format of the font {name} does not allow embedding it; \
                     its text is drawn as outlines, and can still be searched"
                );
                self.warnings.push(WarningKind::Unsupported, Origin::default(), message);
            }
        }
        self.spell_blank(face, characters, transform, width, shown).map(|()| false)
    }

    /// Shows `characters` as blank glyphs of this `width`, of which `transform` places the first.
    fn spell_blank(
        &mut self,
        face: &Face,
        characters: &[char],
        mut transform: Affine,
        width: i32,
        shown: &mut Vec<Shown>,
    ) -> Result<()> {
        for &character in characters {
            // A change of font can end a word, so the glyph's own face is tried first.
            let is_truetype = self.fonts.describe(face).embeddable == Some(Outlines::TrueType);
            let space = face.glyph_of(' ').filter(|it| is_truetype && it.outline.is_empty());
            let meaning =
                |glyph: Option<&Glyph>| Some(Meaning { glyph: glyph?.id?, width, character });
            let mut is_shown = match meaning(space) {
                Some(meaning) => self.show(face, meaning, transform, shown)?,
                None => false,
            };
            // Some readers skip a lone glyph without ink, so this one has ink that is not drawn.
            if let Some(meaning) = meaning(self.blank_face.glyph_of('.')).filter(|_| !is_shown) {
                is_shown = self.show(self.blank_face, meaning, transform, shown)?;
                shown
                    .last_mut()
                    .filter(|_| is_shown)
                    .into_iter()
                    .for_each(|it| it.is_drawn = false);
            }
            if !is_shown {
                let message = "the PDF has no codes left, so some of its text cannot be searched";
                self.warnings.push(WarningKind::Unsupported, Origin::default(), message);
            }
            transform = transform.pre_translate(Vec2::new(f64::from(width) / 1e3, 0.0));
        }
        Ok(())
    }

    fn show(
        &mut self,
        face: &Face,
        meaning: Meaning,
        transform: Affine,
        shown: &mut Vec<Shown>,
    ) -> Result<bool> {
        let code = self.fonts.code(face, meaning, self.file, self.content.stream.budget)?;
        let (character, width) = (meaning.character, f64::from(meaning.width) / 1e3);
        let transform = off_the_edge(transform, self.content.window);
        shown.extend(code.map(|code| Shown { code, character, transform, width, is_drawn: true }));
        Ok(code.is_some())
    }

    /// With `states_string`, the text object says what it spells, for a reader that would
    /// otherwise divide it into other words.
    fn write_codes(&mut self, mut shown: &[Shown], states_string: bool) {
        let content = &mut *self.content;
        content.painted += 1;
        content.operator("BT");
        if states_string {
            content.stream.write(b"/Span<</ActualText<FEFF");
            for character in shown.iter().map(|it| it.character) {
                character.encode_utf16(&mut [0; 2]).iter().for_each(|&it| hexadecimal(it, content));
            }
            content.operator(">>>BDC");
        }
        while !shown.is_empty() && content.stream.budget.allows(64) {
            shown = &shown[write_line(shown, content)..];
        }
        if states_string {
            content.operator("EMC");
        }
        content.operator("ET");
    }
}

/// Moves a baseline that lies on the edge of the page a trifle inwards. Rounding could put it
/// outside, and readers extract no text from there.
fn off_the_edge(transform: Affine, window: Rect) -> Affine {
    let trifle = 1e-5 * window.size().max_side();
    let inwards = |at: f64, low: f64, high: f64| {
        let is_near = (low - trifle..=high + trifle).contains(&at);
        if is_near { at.max(low + trifle).min(high - trifle) } else { at }
    };
    let (Vec2 { x, y }, Rect { x0, y0, x1, y1 }) = (transform.translation(), window);
    transform.with_translation(Vec2::new(inwards(x, x0, x1), inwards(y, y0, y1)))
}

/// Where `next` stands in the em square of `first`, if it has the same size and direction.
fn offset(first: &Shown, next: &Shown) -> Option<Point> {
    let [a, b, c, d, x, y] = (first.transform.inverse() * next.transform).as_coeffs();
    [a - 1.0, b, c, d - 1.0].iter().all(|it| it.abs() < 1e-6).then_some(Point::new(x, y))
}

/// Whether a reader finds the words from the places of the glyphs alone: they run along an edge of
/// the page, and each starts where the one before ends.
fn is_plain_line(shown: &[Shown]) -> bool {
    let [a, b, c, d, ..] = shown[0].transform.as_coeffs();
    let is_mirrored = a * d - b * c > 0.0;
    let abuts = |pair: &[Shown]| {
        let Vec2 { x, y } = (pair[0].transform.inverse() * pair[1].transform).translation();
        (x - pair[0].width).abs() <= WIDEST_GAP && y.abs() <= WIDEST_GAP
    };
    a.abs().min(b.abs()) < 1e-3 * a.hypot(b) && !is_mirrored && shown.windows(2).all(abuts)
}

/// Writes the codes at the start of `shown` that share a font and a baseline. Gives their number.
fn write_line(shown: &[Shown], content: &mut Content<'_>) -> usize {
    let first = &shown[0];
    content.set_font(first.code.font);
    content.placement(first.transform, "Tm");
    // One unit of the content stream, in ems.
    let precision = (UNITS * first.transform.spectral_norm()).recip();
    let (mut pen, mut count) = (0.0, 0);
    content.stream.write(if first.is_drawn { b"[<" } else { b"3 Tr[<" });
    let is_alike =
        |next: &&Shown| (next.code.font, next.is_drawn) == (first.code.font, first.is_drawn);
    for next in shown.iter().take_while(is_alike) {
        let at = if count == 0 { Some(Point::ZERO) } else { offset(first, next) };
        let Some(at) = at.filter(|at| at.y.abs() <= precision) else { break };
        if (at.x - pen).abs() > 2.0 * precision {
            // A number moves the pen back, by thousandths of an em.
            let back = ((pen - at.x) * 1e4).round() / 10.0;
            content.stream.write(b">");
            content.real(back, 9);
            content.stream.write(b"<");
            pen -= back / 1e3;
        }
        hexadecimal(next.code.value, content);
        (pen, count) = (pen + next.width, count + 1);
    }
    content.operator(if first.is_drawn { ">]TJ" } else { ">]TJ 0 Tr" });
    count
}

fn hexadecimal(value: u16, content: &mut Content<'_>) {
    let digit = |shift: u16| b"0123456789ABCDEF"[usize::from(value >> shift & 15)];
    content.stream.write(&[12, 8, 4, 0].map(digit));
}
