//! Text layout: from a text primitive and fonts to glyph outlines and character cells in NVDC.
//!
//! The characters are set side by side in text space ([`line`]), fitted to the box of restricted
//! text ([`fit`]), aligned, and then mapped to the picture, along a path if there is one
//! ([`place`]).

mod fit;
mod line;
mod place;
mod reach;
mod scores;

use std::{collections::BTreeSet, sync::Arc};

use kurbo::{Affine, BezPath, Point};

use crate::{
    base::{Budget, Origin, Result, WarningKind, Warnings},
    companion::aci::Aci,
    scene::model::{Font, Restriction, RestrictionKind, Run, Text, TextPath},
    typeset::fonts::{Choice, Cluster, Face, FaceId, Fonts, Glyph, Order},
};
use line::{Line, ShapedRun};
pub(crate) use reach::reach;

/// Choices of a face that are kept. The profile allows a metafile this many fonts.
const MOST_CHOICES: usize = 256;

/// The style properties that change the layout of a run (5.7.5).
#[derive(Clone, Copy)]
pub(crate) struct Overrides<'a> {
    /// The factor on the character height.
    pub size: f64,
    /// The face that replaces the run's font.
    pub font: Option<Choice<'a>>,
}

/// One run of a text, in NVDC. All coordinates are finite.
#[derive(Default)]
pub(crate) struct RunLayout<'a> {
    /// In the order of their cells, spaces included.
    pub glyphs: Vec<PlacedGlyph<'a>>,
    /// Underlines and the like, filled by the non-zero rule.
    pub scores: BezPath,
    /// Parallelograms that hold the character cells from bottomline to topline: one for straight
    /// text, and one for each character along a path. Each starts at its lower left corner as the
    /// text reads, and goes on to the lower right.
    pub cells: Vec<[Point; 4]>,
}

/// A glyph of a face, and where it goes.
pub(crate) struct PlacedGlyph<'a> {
    pub face: &'a Face,
    pub glyph: &'a Glyph,
    /// From the glyph's own space, whose unit is the cap height.
    pub transform: Affine,
    /// The characters of its cell, in the string of its run.
    pub cluster: Cluster,
    /// Whether it moves the pen on, as a combining mark does not.
    pub is_spacing: bool,
}

/// The face and the glyph id. Glyphs with the same key have the same outline.
pub(crate) type GlyphKey = (FaceId, Option<u16>);

impl PlacedGlyph<'_> {
    pub fn key(&self) -> GlyphKey {
        (self.face.id, self.glyph.id)
    }

    pub fn has_ink(&self) -> bool {
        !self.glyph.outline.elements().is_empty()
    }

    /// The outline after the transform, for filling by the non-zero rule.
    pub fn path(&self) -> BezPath {
        self.transform * &self.glyph.outline
    }
}

/// What text is laid out with.
pub(crate) struct Typesetter<'a> {
    fonts: &'a Fonts,
    aci: &'a Aci,
    /// Matching a name costs more than laying out a label.
    choices: Vec<(Arc<Font>, Choice<'a>)>,
}

impl<'a> Typesetter<'a> {
    pub fn new(fonts: &'a Fonts, aci: &'a Aci) -> Self {
        Self { fonts, aci, choices: Vec::new() }
    }

    /// Lays out each run of `text`, with the entry of `overrides` at the same place. `box_size` is
    /// the factor on the box of restricted text.
    ///
    /// Returns nothing for a text that is too large or too small to compute with.
    pub fn layout(
        &mut self,
        text: &Text<'_>,
        box_size: f64,
        overrides: impl Iterator<Item = Overrides<'a>>,
        warnings: &mut Warnings,
    ) -> Vec<RunLayout<'a>> {
        let order = if text.path == TextPath::Right { Order::Visual } else { Order::Logical };
        let runs: Vec<_> = (text.runs.iter().zip(overrides))
            .map(|(run, overrides)| self.shape(run, overrides, order, warnings))
            .collect();
        let mut line = Line::new(&runs, text.path, text.aspect);
        if let Some(restriction) = text.restriction {
            let kind = self.restriction_kind(restriction);
            fit::fit(&mut line, kind, restriction.size * box_size, text.alignment.vertical);
        }
        place::place(text, &line).unwrap_or_default()
    }

    /// Adds to `missing` the characters of `run` that would be drawn as boxes.
    pub fn find_missing(
        &mut self,
        run: Run<'_>,
        missing: &mut BTreeSet<char>,
        budget: &Budget,
    ) -> Result<()> {
        /// In bytes. It bounds the memory of shaping, and the time between two polls.
        const PIECE: usize = 1024;
        let (choice, mut rest) = (self.choose(&run.font), run.string);
        loop {
            let piece;
            (piece, rest) = rest.split_at(rest.floor_char_boundary(PIECE));
            budget.tick(256 + 16 * piece.len())?;
            missing.extend(choice.shape(piece, Order::Logical).missing(piece));
            if rest.is_empty() {
                return Ok(());
            }
        }
    }

    fn restriction_kind(&self, restriction: Restriction) -> RestrictionKind {
        let configured =
            self.aci.defaults().restricted_text_type.filter(|_| restriction.is_default);
        let configured = configured.and_then(|index| RestrictionKind::from_index(index.into()));
        configured.unwrap_or(restriction.kind)
    }

    fn choose(&mut self, font: &Arc<Font>) -> Choice<'a> {
        if let Some(&(_, choice)) = self.choices.iter().find(|(known, _)| Arc::ptr_eq(known, font))
        {
            return choice;
        }
        let choice = self.fonts.choose(font, self.aci.font_map());
        self.choices.truncate(MOST_CHOICES - 1);
        self.choices.push((Arc::clone(font), choice));
        choice
    }

    fn shape(
        &mut self,
        run: Run<'_>,
        overrides: Overrides<'a>,
        order: Order,
        warnings: &mut Warnings,
    ) -> ShapedRun<'a> {
        let choice = overrides.font.unwrap_or_else(|| self.choose(&run.font));
        let shaped = choice.shape(run.string, order);
        if shaped.has_missing {
            let message = "no font has some characters, which are drawn as boxes; supply a font \
                           that has them (--font-dir in the command), or install one";
            warnings.push(WarningKind::MissingFont, Origin::default(), message);
        } else if choice.is_guess && shaped.uses_choice {
            let message = format!(
                "font '{}' is not available and a similar one is used; supply it (--font-dir in the \
                 command), or map it in an ACI file",
                run.font.name
            );
            warnings.push(WarningKind::MissingFont, Origin::default(), message);
        }
        let height = run.height * overrides.size;
        ShapedRun {
            shaped,
            metrics: choice.metrics(),
            height,
            width: height * run.expansion * choice.width,
            gap: height * run.spacing,
        }
    }
}
