//! Text primitives: the style properties on them and on their substrings, and their glyphs.

use std::borrow::Cow;

use kurbo::{Point, Rect};

use super::{DrawContext, Painter, Scene, backend::GlyphRun};
use crate::{
    base::{Colour, Reservation, Result, Warnings},
    scene::{
        model::{Id, Run, Scores, Shape, Structure, Text, TextId, bounds_of},
        overlay::{Computed, Measure, Style, Tint},
    },
    typeset::{
        fonts::Choice,
        layout::{self, Overrides, PlacedGlyph, RunLayout, Typesetter},
    },
};

/// What a byte of text counts for against the detail limit: a glyph is several shapes' work.
const DETAIL_PER_BYTE: u64 = 4;

impl<'a> Scene<'a> {
    /// The untransformed layout of each run, or of none, if the primitive has the values
    /// `computed`.
    pub(super) fn text_runs(
        &self,
        text: TextId,
        computed: &Computed,
    ) -> Result<Vec<RunLayout<'a>>> {
        let text = &self.picture.texts.get(text);
        let _layout = self.reserve_layout(text)?;
        let mut typesetter = Typesetter::new(self.fonts, self.aci);
        let values = self.run_values(text, computed)?;
        self.lay_out(&mut typesetter, text, computed, &values, &mut Warnings::default())
    }

    /// Counts the work and reserves the memory of laying out `text`.
    fn reserve_layout(&self, text: &Text<'_>) -> Result<Option<Reservation>> {
        /// A cell and a glyph when they are shaped, and again when they are placed.
        const PER_BYTE: usize = 384;
        /// Four scores, as paths that may have twice their room, before and after their transform.
        const PER_SCORED_BYTE: usize = 4096;
        /// Its computed values, and its lists.
        const PER_RUN: usize = 1024;
        self.budget.tick(64 + 16 * text.len())?;
        let each = |run: Run<'_>| {
            let per_byte = if run.scores == Scores::default() { PER_BYTE } else { PER_SCORED_BYTE };
            PER_RUN + run.string.len() * per_byte
        };
        self.budget.hold(text.runs.iter().map(each).sum())
    }

    /// Untransformed bounds that hold the text's ink whatever the font.
    pub(super) fn text_bounds(&self, text: TextId, style: &Style) -> Rect {
        let (owners, text) = (self.picture.texts.owners(text), &self.picture.texts.get(text));
        let substrings = owners.iter().flat_map(|&owner| self.substring_structures(Some(owner)));
        let own_sizes = substrings.filter_map(|id| self.overlay.structures.get(&id));
        let own_sizes = own_sizes.map(|changes| size_factor(text, changes.style.text_size));
        layout::reach(text, own_sizes.fold(size_factor(text, style.text_size), f64::max))
    }

    /// The bounds of the text's cells after its transform.
    pub(super) fn text_locus(&self, text: TextId, computed: &Computed) -> Result<Rect> {
        let runs = self.text_runs(text, computed)?;
        let corners = runs.iter().flat_map(|run| run.cells.iter().flatten().copied());
        let position = runs.is_empty().then(|| self.picture.texts.get(text).position());
        Ok(bounds_of(corners.chain(position).map(|point| computed.transform * point)))
    }

    /// The structures around a run in `inner` that lie inside its text, from the innermost
    /// outwards.
    fn substring_structures(
        &self,
        inner: Option<Id<Structure>>,
    ) -> impl Iterator<Item = Id<Structure>> + use<'a> {
        let structures = &self.picture.structures;
        std::iter::successors(inner, |&id| structures[id].parent)
            .take_while(|&id| structures[id].primitives.range().is_empty())
    }

    /// The values that hold for each run. Their transforms have no effect (3.2.1.7).
    fn run_values<'c>(
        &self,
        text: &Text<'_>,
        outer: &'c Computed,
    ) -> Result<Vec<Cow<'c, Computed>>> {
        let values = |run: Run<'_>| {
            let chain: Vec<_> = self.substring_structures(run.structure).collect();
            self.budget.tick(8 * chain.len())?;
            Ok(chain.into_iter().rev().fold(Cow::Borrowed(outer), |parent, id| {
                self.overlay.child(self.picture, id, &parent).map_or(parent, Cow::Owned)
            }))
        };
        text.runs.iter().map(values).collect()
    }

    fn lay_out(
        &self,
        typesetter: &mut Typesetter<'a>,
        text: &Text<'_>,
        outer: &Computed,
        values: &[Cow<'_, Computed>],
        warnings: &mut Warnings,
    ) -> Result<Vec<RunLayout<'a>>> {
        let runs = text.runs.iter().zip(values).take_while(|_| self.budget.allows(64));
        let overrides = runs.map(|(run, own)| Overrides {
            size: size_factor(text, own.style.text_size),
            font: own.style.text_font.as_ref().and_then(|_| self.replacement_font(run)),
        });
        let runs =
            typesetter.layout(text, size_factor(text, outer.style.text_size), overrides, warnings);
        self.budget.tick(0).map(|()| runs)
    }

    /// 5.7.5: a text-font holds for all the text of the object that it is set on, or is ignored.
    /// The innermost one that holds is the run's.
    fn replacement_font(&self, run: Run<'_>) -> Option<Choice<'a>> {
        let Scene { picture, overlay, fonts, .. } = *self;
        (picture.ancestry(run.structure))
            .filter_map(|id| Some((Some(id), &overlay.structures.get(&id)?.style)))
            .chain([(None, &overlay.picture_style)])
            .filter_map(|(target, style)| Some((target, style.text_font.as_ref()?)))
            .take_while(|(_, name)| !name.eq_ignore_ascii_case("metafile"))
            .find_map(|(target, name)| {
                fonts.replacement(name, self.strings_in(target), self.budget)
            })
    }

    /// The strings of the runs in a structure, or else in the picture. They end early if the budget
    /// runs out.
    fn strings_in(&self, target: Option<Id<Structure>>) -> impl Iterator<Item = &'a str> + use<'a> {
        let Scene { picture, budget, .. } = *self;
        let span = target.map_or(picture.primitives.all(), |id| picture.structures[id].primitives);
        let around = target.into_iter().filter_map(|id| Some(picture.text_around(id)?.0));
        (picture.primitives.slice(span).iter().chain(around))
            .take_while(|_| budget.allows(1))
            .filter_map(|primitive| match primitive.shape {
                Shape::Text(text) => Some(picture.texts.get(text)),
                _ => None,
            })
            .take_while(|text| budget.allows(4 * text.len()))
            .flat_map(|text| text.runs.iter())
            .filter(move |run| target.is_none_or(|id| picture.is_within(run.structure, id)))
            .map(|run| run.string)
    }
}

/// 5.7.5: an absolute text-size is the height of the box. Without one, it is that of the capitals.
fn size_factor(text: &Text<'_>, size: Option<Measure>) -> f64 {
    if size.is_none() {
        return 1.0;
    }
    let of_box = text.restriction.map(|it| it.size.height).filter(|&height| height > 0.0);
    let height = of_box.or(text.runs.get(0).map(|run| run.height)).unwrap_or(1.0);
    let height = (text.frame * Point::new(0.0, height)).distance(text.position());
    Measure::apply(size, height) / height
}

impl Painter<'_> {
    /// Also called when `context.computed` is not visible, since a substring may be.
    pub(super) fn text(&mut self, text: TextId, context: &DrawContext<'_>) -> Result<()> {
        let (text, outer) = (&self.scene.picture.texts.get(text), context.computed);
        let _layout = self.scene.reserve_layout(text)?;
        let values = self.scene.run_values(text, outer)?;
        let keeps_hidden = !outer.visible && self.draws_hidden();
        if !keeps_hidden && !values.iter().any(|own| own.visible) {
            return Ok(());
        }
        self.count_detail(text.len() as u64 * DETAIL_PER_BYTE)?;
        let layouts =
            self.scene.lay_out(&mut self.typesetter, text, outer, &values, &mut self.warnings)?;
        for ((layout, run), own) in layouts.into_iter().zip(text.runs.iter()).zip(&values) {
            if own.visible || keeps_hidden {
                let colour = Tint::apply(own.style.text_colour, run.colour);
                self.text_run(layout, run.string, colour, context)?;
            }
        }
        Ok(())
    }

    fn text_run(
        &mut self,
        mut layout: RunLayout<'_>,
        text: &str,
        colour: Colour,
        context: &DrawContext<'_>,
    ) -> Result<()> {
        let (Some(first), Some(last)) = (layout.cells.first(), layout.cells.last()) else {
            return Ok(());
        };
        let corners = [first[0], last[1], last[2], first[3]].map(|it| context.transform * it);
        layout.glyphs.iter_mut().for_each(|it| it.transform = context.transform * it.transform);
        let shows = |placed: &PlacedGlyph<'_>| placed.has_ink() && is_in(placed, context.window);
        if self.backend.keeps_whole_runs() && layout.glyphs.iter().any(shows) {
            let near = self.view.window.inset(self.view.window.size().max_side());
            layout.glyphs.retain(|placed| is_in(placed, near));
        } else {
            layout.glyphs.retain(shows);
        }
        self.backend.glyph_run(&GlyphRun { glyphs: &layout.glyphs, colour, text, corners })?;
        self.fill_shapes((context.transform * layout.scores).elements(), colour)
    }
}

fn is_in(placed: &PlacedGlyph<'_>, window: Rect) -> bool {
    let bounds = placed.transform.transform_rect_bbox(placed.glyph.bounds);
    bounds.is_finite() && bounds.overlaps(window)
}
