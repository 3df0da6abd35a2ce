//! Filled areas: the choice of interior, and edges.

use kurbo::{BezPath, PathEl, Point};

use super::{DrawContext, Painter};
use crate::{
    base::{Colour, Result, path::points_of},
    paint::backend::{Brush, FillRule},
    scene::{
        model::{Fill, InteriorStyle, Piece, Span},
        overlay::Tint,
    },
};

/// An interior to be filled.
pub(super) struct Interior<'a> {
    /// In device space.
    pub boundary: &'a BezPath,
    pub fill: &'a Fill,
    /// The fill colour and the fill reference point, after style properties.
    pub colour: Colour,
    pub reference_point: Point,
}

impl Painter<'_> {
    pub(super) fn area(
        &mut self,
        pieces: Span<Piece>,
        fill: &Fill,
        context: &DrawContext<'_>,
    ) -> Result<()> {
        let pieces = self.scene.picture.geometry.pieces.slice(pieces);
        let style = context.style.interior_style.unwrap_or(fill.style);
        if style != InteriorStyle::Empty {
            self.with_path(|painter, boundary| {
                painter.build_path(pieces, true, context.transform, boundary)?;
                let interior = Interior {
                    boundary,
                    fill,
                    colour: Tint::apply(context.style.fill_colour, fill.colour),
                    reference_point: context.style.fill_offset.unwrap_or(fill.reference_point),
                };
                painter.interior(&interior, style, context)
            })?;
        }
        for region in pieces.chunk_by(|_, next| !next.starts) {
            self.scene.budget.tick(4 * region.len())?;
            self.edges(region, context)?;
        }
        Ok(())
    }

    fn interior(
        &mut self,
        interior: &Interior<'_>,
        style: InteriorStyle,
        context: &DrawContext<'_>,
    ) -> Result<()> {
        let boundary = interior.boundary;
        // T.14.3: an area whose locus is a point or a line is drawn as that, in the fill colour.
        if style == InteriorStyle::Hollow || has_no_area(boundary.elements()) {
            // T.20.22: its width is the default one.
            let width = self.scene.picture.nominal_line_width();
            return self.stroke(
                boundary,
                &self.plain_line_style(interior.colour, width, context),
                context,
            );
        }
        let window = || context.window.intersect(boundary.control_box().inflate(1.0, 1.0));
        match style {
            InteriorStyle::Hatch => {
                self.hatch(interior, &DrawContext { window: window(), ..*context })?
            }
            InteriorStyle::Pattern => self.pattern(interior, context)?,
            InteriorStyle::Interpolated => {
                self.interpolated(interior, &DrawContext { window: window(), ..*context })?;
            }
            _ => self.fill(interior, &Brush::Solid(interior.colour)),
        }
        Ok(())
    }

    pub(super) fn fill(&mut self, interior: &Interior<'_>, brush: &Brush<'_>) {
        self.backend.fill(interior.boundary.elements(), FillRule::EvenOdd, brush);
    }

    /// Draws the visible edges of one closed region. Consecutive pieces that meet and have the same
    /// attributes form a run, which is stroked as one path so that it gets joins.
    fn edges(&mut self, region: &[Piece], context: &DrawContext<'_>) -> Result<()> {
        let picture = self.scene.picture;
        let geometry = &picture.geometry;
        let visible = |piece: &Piece| {
            let edge = &picture.strokes[piece.edge?];
            context.style.edge_visibility.unwrap_or(edge.visible).then_some(edge)
        };
        let meets = |one: &Piece, next: &Piece| {
            let gap = geometry.end(one.curve).distance(geometry.start(next.curve));
            gap <= picture.nominal_line_width() / 4.0 && visible(one) == visible(next)
        };
        let mut runs = region.chunk_by(meets).peekable();
        let (Some(&first), Some(last)) = (runs.peek(), region.last()) else { return Ok(()) };
        let is_one_run = first.len() == region.len();
        // The last run goes on into the first, round the point where the region began.
        let wraps = visible(last).is_some() && meets(last, &region[0]);
        if wraps && !is_one_run {
            runs.next();
        }
        while let Some(run) = runs.next() {
            self.scene.budget.tick(16 * run.len())?;
            let Some(edge) = visible(&run[0]) else { continue };
            let line_style = self.line_style(edge, &self.scene.aci.defaults().edge, context);
            self.with_path(|painter, path| {
                if wraps && !is_one_run && runs.peek().is_none() {
                    let joined =
                        run.iter().chain(first).map(|&piece| Piece { starts: false, ..piece });
                    painter.held.add((run.len() + first.len()) * size_of::<Piece>())?;
                    painter.build_path(
                        &joined.collect::<Vec<_>>(),
                        false,
                        context.transform,
                        path,
                    )?;
                } else {
                    painter.build_path(run, wraps && is_one_run, context.transform, path)?;
                }
                painter.stroke(path, &line_style, context)
            })?;
        }
        Ok(())
    }
}

/// Whether all points of `path` lie on one straight line.
fn has_no_area(path: &[PathEl]) -> bool {
    let mut points = path.iter().flat_map(points_of);
    let Some(first) = points.next() else { return true };
    let Some(second) = points.find(|&point| point.distance_squared(first) > 1e-12) else {
        return true;
    };
    let along = second - first;
    // A point's distance from the line is |along × (point - first)| / |along|.
    points.all(|point| along.cross(point - first).powi(2) <= 1e-12 * along.hypot2())
}
