//! Highlighting (3.1.2.4.3), whose look the standard leaves to the viewer.
//!
//! A highlighted primitive keeps its place in the painting order, so that hidden lines stay hidden.
//! Its lines are thickened and recoloured, and its interior, cells or pixels are tinted. Regions
//! are marked last, over everything, but a [callout](super::callout) keeps its number clear.

use kurbo::{BezPath, PathEl, Point, Rect, Shape as _};

use super::{DrawContext, Painter, Scene, footprint::parallelogram};
use crate::{
    base::{Colour, Result},
    paint::backend::{Brush, FillRule, Pen},
    scene::{
        model::{
            Fill, Id, InteriorStyle, Marker, Piece, Primitive, Shape, Span, Stroke, Structure,
        },
        overlay::{Measure, Style, Tint},
    },
};

/// The opacity of the tint.
const TINT: f64 = 0.25;

/// In pixels, or in least line widths if those are wider: the thinnest highlighted line, and what
/// a thicker one gains.
const THINNEST: f64 = 2.0;
const GAIN: f64 = 1.0;

impl Scene<'_> {
    /// The highlight colour, or its complement if `original` is too like it to show a change.
    fn highlight_colour_for(&self, original: Colour) -> Colour {
        let Colour { red, green, blue, alpha } = self.overlay.highlight_colour;
        let pairs = [(red, original.red), (green, original.green), (blue, original.blue)];
        if pairs.iter().all(|&(one, other)| one.abs_diff(other) < 96) {
            return Colour::rgba(!red, !green, !blue, alpha);
        }
        self.overlay.highlight_colour
    }

    /// The first visible edge of an area.
    fn visible_edge(&self, pieces: Span<Piece>, style: &Style) -> Option<&Stroke> {
        let edges = self.picture.geometry.pieces.slice(pieces).iter().filter_map(|it| it.edge);
        let mut edges = edges.map(|edge| &self.picture.strokes[edge]);
        edges.find(|edge| style.edge_visibility.unwrap_or(edge.visible))
    }

    fn leaves_ink(&self, primitive: &Primitive, style: &Style) -> bool {
        let is_blank = matches!(primitive.shape, Shape::Area(pieces, fill)
            if style.interior_style.unwrap_or(self.picture.fills[fill].style) == InteriorStyle::Empty
                && self.visible_edge(pieces, style).is_none());
        !is_blank && self.picture.controls[primitive.controls].alpha > 0.0
    }
}

impl Painter<'_> {
    /// Draws a primitive that is in a highlighted structure.
    pub(super) fn highlighted(
        &mut self,
        primitive: &Primitive,
        context: &DrawContext<'_>,
    ) -> Result<()> {
        let (scene, picture) = (self.scene, self.scene.picture);
        match primitive.shape {
            Shape::Line(pieces, stroke) => {
                let style = self.emphasised_style(&picture.strokes[stroke], context);
                self.line(
                    pieces,
                    &picture.strokes[stroke],
                    &DrawContext { style: &style, ..*context },
                )
            }
            Shape::Area(pieces, fill) => {
                self.highlighted_area(pieces, &picture.fills[fill], context)
            }
            Shape::Markers(points, marker) => {
                let marker = &picture.markers[marker];
                let colour = scene.highlight_colour_for(marker.colour);
                self.markers(points, &Marker { colour, ..marker.clone() }, context)
            }
            Shape::Text(text) => {
                let mut computed = context.computed.clone();
                let own =
                    picture.texts.get(text).runs.get(0).map_or(Colour::BLACK, |run| run.colour);
                let mark = scene.highlight_colour_for(Tint::apply(context.style.text_colour, own));
                computed.style.text_colour = Some(Tint::Absolute(mark));
                if computed.visible {
                    let runs = scene.text_runs(text, &computed)?;
                    let cells = cells_path(runs.iter().flat_map(|run| &run.cells), context);
                    self.tint(cells.elements(), FillRule::NonZero, scene.overlay.highlight_colour)?;
                }
                self.text(
                    text,
                    &DrawContext { computed: &computed, style: &computed.style, ..*context },
                )
            }
            Shape::Cells(cells) => {
                self.cells(cells, context)?;
                self.mark(
                    &cells_path([&picture.cells[cells].corners()], context),
                    FillRule::NonZero,
                )
            }
        }
    }

    fn highlighted_area(
        &mut self,
        pieces: Span<Piece>,
        fill: &Fill,
        context: &DrawContext<'_>,
    ) -> Result<()> {
        let scene = self.scene;
        let interior = context.style.interior_style.unwrap_or(fill.style);
        let colour = Tint::apply(context.style.fill_colour, fill.colour);
        let edge = scene.visible_edge(pieces, context.style);
        let bare = Style { edge_visibility: Some(false), ..context.style.clone() };
        self.area(pieces, fill, &DrawContext { style: &bare, ..*context })?;
        // A shape in the background colour with no edge is there only to hide other lines.
        let is_mask = interior == InteriorStyle::Solid && colour == scene.background();
        if interior != InteriorStyle::Empty && colour.alpha > 0 {
            self.with_path(|painter, boundary| {
                let pieces = scene.picture.geometry.pieces.slice(pieces);
                painter.build_path(pieces, true, context.transform, boundary)?;
                if interior != InteriorStyle::Hollow {
                    painter.tint(
                        boundary.elements(),
                        FillRule::EvenOdd,
                        scene.highlight_colour_for(colour),
                    )?;
                }
                if edge.is_none() && !is_mask {
                    painter.outline(boundary.elements(), scene.highlight_colour_for(colour));
                }
                Result::<()>::Ok(())
            })?;
        }
        let Some(edge) = edge else { return Ok(()) };
        let style = Style {
            interior_style: Some(InteriorStyle::Empty),
            ..self.emphasised_style(edge, context)
        };
        self.area(pieces, fill, &DrawContext { style: &style, ..*context })
    }

    /// The context's style, changed so that `stroke` stands out.
    fn emphasised_style(&self, stroke: &Stroke, context: &DrawContext<'_>) -> Style {
        let pixel = self.view.min_line_width.max(1.0) / context.scale;
        let width = Measure::apply(context.style.stroke_weight, stroke.width);
        let mark = self
            .scene
            .highlight_colour_for(Tint::apply(context.style.stroke_colour, stroke.colour));
        Style {
            stroke_colour: Some(Tint::Absolute(mark)),
            stroke_weight: Some(Measure::Absolute((width + GAIN * pixel).max(THINNEST * pixel))),
            ..context.style.clone()
        }
    }

    /// Marks what the primitives have not: regions, substrings, and objects that draw nothing.
    pub(super) fn highlights(&mut self) -> Result<()> {
        let Scene { picture, overlay, budget, .. } = self.scene;
        for &id in &overlay.highlights {
            budget.tick(256)?;
            let computed = overlay.computed(picture, Some(id));
            let Some(context) = self.context(&computed).filter(|_| computed.visible) else {
                continue;
            };
            let Some(mark) = self.region_mark(id, &context)? else {
                let path = self.highlight_shape(id, &context)?;
                self.count_detail(path.elements().len() as u64)?;
                self.mark(&path, FillRule::NonZero)?;
                continue;
            };
            self.count_detail(mark.path.elements().len() as u64)?;
            if !mark.is_tinted_first {
                self.mark(&mark.path, FillRule::EvenOdd)?;
            } else if mark.path.is_finite() {
                self.outline(mark.path.elements(), overlay.highlight_colour);
            }
        }
        Ok(())
    }

    /// What marks a structure without a region, unless its primitives have done so.
    fn highlight_shape(&mut self, id: Id<Structure>, context: &DrawContext<'_>) -> Result<BezPath> {
        let (scene, picture) = (self.scene, self.scene.picture);
        if let Some((primitive, text)) = picture.text_around(id) {
            self.count_detail(picture.texts.get(text).len() as u64)?;
            let outer = scene.overlay.computed(picture, primitive.structure);
            let runs = picture.texts.get(text).runs.iter().zip(scene.text_runs(text, &outer)?);
            let own = runs.filter(|(run, _)| picture.is_within(run.structure, id));
            let cells: Vec<_> = own.flat_map(|(_, layout)| layout.cells).collect();
            return Ok(cells_path(&cells, context));
        }
        let primitives = picture.primitives.slice(picture.structures[id].primitives);
        for primitive in primitives {
            scene.budget.tick(scene.reach_steps(primitive))?;
            if scene.leaves_ink(primitive, context.style) {
                return Ok(BezPath::new());
            }
        }
        let view_context = scene.overlay.attributes(picture, id).view_context;
        let boxed = |rect: Rect, transform| transform * rect.to_path(0.0);
        Ok((scene.extent(id)?.map(|extent| boxed(extent, self.view.transform)))
            .or(view_context.map(|rect| boxed(rect, context.transform)))
            .unwrap_or_default())
    }

    /// Tints and outlines an area in device space.
    fn mark(&mut self, path: &BezPath, rule: FillRule) -> Result<()> {
        if path.is_finite() && !path.is_empty() {
            let colour = self.scene.overlay.highlight_colour;
            self.tint(path.elements(), rule, colour)?;
            self.outline(path.elements(), colour);
        }
        Ok(())
    }

    pub(super) fn tint(&mut self, path: &[PathEl], rule: FillRule, colour: Colour) -> Result<()> {
        if rule == FillRule::NonZero {
            return self.fill_shapes(path, colour.faded(TINT));
        }
        self.backend.fill(path, rule, &Brush::Solid(colour.faded(TINT)));
        Ok(())
    }

    fn outline(&mut self, path: &[PathEl], colour: Colour) {
        let width = THINNEST * self.view.min_line_width.max(1.0);
        let (cap, join) = (kurbo::Cap::Round, kurbo::Join::Round);
        self.backend.stroke(path, &Pen { colour, width, cap, join, mitre_limit: 1.0 });
    }
}

fn cells_path<'c>(
    cells: impl IntoIterator<Item = &'c [Point; 4]>,
    context: &DrawContext<'_>,
) -> BezPath {
    cells.into_iter().filter_map(|&corners| parallelogram(corners, context)).flatten().collect()
}
