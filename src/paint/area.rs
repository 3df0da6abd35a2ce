//! Filled areas: the choice of interior, and edges.

use kurbo::{BezPath, PathEl, Point};

use super::{Frame, Painter};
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
        frame: &Frame<'_>,
    ) -> Result<()> {
        let pieces = self.scene.picture.geometry.pieces.slice(pieces);
        let style = frame.style.interior_style.unwrap_or(fill.style);
        if style != InteriorStyle::Empty {
            self.with_path(|painter, boundary| {
                painter.trace(pieces, true, frame.transform, boundary)?;
                let interior = Interior {
                    boundary,
                    fill,
                    colour: Tint::apply(frame.style.fill_colour, fill.colour),
                    reference_point: frame.style.fill_offset.unwrap_or(fill.reference_point),
                };
                painter.interior(&interior, style, frame)
            })?;
        }
        for region in pieces.chunk_by(|_, next| !next.starts) {
            self.scene.budget.tick(4 * region.len())?;
            self.edges(region, frame)?;
        }
        Ok(())
    }

    fn interior(
        &mut self,
        interior: &Interior<'_>,
        style: InteriorStyle,
        frame: &Frame<'_>,
    ) -> Result<()> {
        let boundary = interior.boundary;
        // T.14.3: an area whose locus is a point or a line is drawn as that, in the fill colour.
        if style == InteriorStyle::Hollow || has_no_area(boundary.elements()) {
            // T.20.22: its width is the default one.
            let width = self.scene.picture.nominal_line_width();
            return self.stroke(boundary, &self.plain_nib(interior.colour, width, frame), frame);
        }
        let window = || frame.window.intersect(boundary.control_box().inflate(1.0, 1.0));
        match style {
            InteriorStyle::Hatch => self.hatch(interior, &Frame { window: window(), ..*frame })?,
            InteriorStyle::Pattern => self.pattern(interior, frame)?,
            InteriorStyle::Interpolated => {
                self.interpolated(interior, &Frame { window: window(), ..*frame })?;
            }
            _ => self.fill(interior, &Brush::Solid(interior.colour)),
        }
        Ok(())
    }

    pub(super) fn fill(&mut self, interior: &Interior<'_>, brush: &Brush<'_>) {
        self.backend.fill(interior.boundary.elements(), FillRule::EvenOdd, brush);
    }

    /// Draws the visible edges of one region. Those that meet and look alike are joined.
    fn edges(&mut self, region: &[Piece], frame: &Frame<'_>) -> Result<()> {
        let picture = self.scene.picture;
        let geometry = &picture.geometry;
        let visible = |piece: &Piece| {
            let edge = &picture.strokes[piece.edge?];
            frame.style.edge_visibility.unwrap_or(edge.visible).then_some(edge)
        };
        let meets = |one: &Piece, next: &Piece| {
            let gap = geometry.end(one.curve).distance(geometry.start(next.curve));
            gap <= picture.nominal_line_width() / 4.0 && visible(one) == visible(next)
        };
        let mut runs = region.chunk_by(meets).peekable();
        let (Some(&first), Some(last)) = (runs.peek(), region.last()) else { return Ok(()) };
        let whole = first.len() == region.len();
        // The last run goes on into the first, round the point where the region began.
        let wraps = visible(last).is_some() && meets(last, &region[0]);
        if wraps && !whole {
            runs.next();
        }
        while let Some(run) = runs.next() {
            self.scene.budget.tick(16 * run.len())?;
            let Some(edge) = visible(&run[0]) else { continue };
            let nib = self.nib(edge, &self.scene.aci.defaults().edge, frame);
            self.with_path(|painter, path| {
                if wraps && !whole && runs.peek().is_none() {
                    let joined =
                        run.iter().chain(first).map(|&piece| Piece { starts: false, ..piece });
                    painter.held.add((run.len() + first.len()) * size_of::<Piece>())?;
                    painter.trace(&joined.collect::<Vec<_>>(), false, frame.transform, path)?;
                } else {
                    painter.trace(run, wraps && whole, frame.transform, path)?;
                }
                painter.stroke(path, &nib, frame)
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
    points.all(|point| along.cross(point - first).powi(2) <= 1e-12 * along.hypot2())
}
