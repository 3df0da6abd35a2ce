//! Solid lines that follow each other with the same attributes, which is most of most drawings.
//!
//! Their pen and their clip are worked out once for the whole run.

use kurbo::{Cap::Round, PathEl, Rect};

use super::{
    Frame, Painter,
    painter::{FARTHEST, PRIMITIVE_STEPS},
};
use crate::{
    base::Result,
    paint::backend::Pen,
    scene::model::{Cap, Controls, Curve, Id, Piece, Primitive, Shape, Stroke},
};

/// What the last line was drawn with. It holds for one frame, until something else is drawn.
pub(super) struct Run {
    attributes: (Id<Stroke>, Id<Controls>),
    pen: Pen,
    /// In NVDC. A line that spans less is a dot.
    dot_length: f64,
}

impl Painter<'_> {
    /// Draws `primitive` and gives true if it is a solid line that lies within `seen`.
    #[inline]
    pub(super) fn solid_line(
        &mut self,
        primitive: &Primitive,
        frame: &Frame<'_>,
        seen: Rect,
        run: &mut Option<Run>,
    ) -> Result<bool> {
        let Shape::Line(pieces, stroke) = primitive.shape else { return Ok(false) };
        let (geometry, bounds) = (&self.scene.picture.geometry, primitive.bounds);
        let pieces = geometry.pieces.slice(pieces);
        // A line that is only a point is a dot, and so may any of several pieces be.
        let has_length = (bounds.width() + bounds.height()) * frame.scale > 0.01;
        let &[Piece { curve, .. }] = pieces else { return Ok(false) };
        if !(has_length && seen.contains_rect(bounds)) {
            return Ok(false);
        }
        let attributes = (stroke, primitive.controls);
        if run.as_ref().is_none_or(|run| run.attributes != attributes) {
            *run = self.begin_run(attributes, frame)?;
        }
        let Some(Run { pen, dot_length, .. }) = run else { return Ok(false) };
        let is_dot = bounds.size().max_side() < *dot_length;
        let pen = if is_dot { &Pen { cap: Round, ..*pen } } else { &*pen };
        if let Curve::Polyline(points) = curve
            && let &[from, to] = geometry.points.slice(points)
        {
            let [from, to] = [frame.transform * from, frame.transform * to];
            self.backend.stroke(&[PathEl::MoveTo(from), PathEl::LineTo(to)], pen);
        } else {
            self.with_path(|painter, path| {
                painter.trace(pieces, geometry.is_ring(pieces), frame.transform, path)?;
                painter.backend.stroke(path.elements(), pen);
                Result::<()>::Ok(())
            })?;
        }
        self.progress(PRIMITIVE_STEPS).map(|()| true)
    }

    /// Sets the clip and gives the run, if lines with these attributes are solid and show.
    fn begin_run(
        &mut self,
        attributes @ (stroke, controls): (Id<Stroke>, Id<Controls>),
        frame: &Frame<'_>,
    ) -> Result<Option<Run>> {
        let picture = self.scene.picture;
        let nib = self.nib(&picture.strokes[stroke], &self.scene.aci.defaults().line, frame);
        // Looking up any other type may warn, and would do so again when the line is drawn.
        let is_solid = nib.line_type == 1 && self.dash_cycle(&nib, frame).is_none();
        let is_bare = picture.controls[controls].alpha >= 1.0 && !frame.computed.highlighted;
        let is_usable =
            is_solid && is_bare && nib.cap != Cap::Triangle && nib.pen.reach() < FARTHEST;
        let shows = is_usable && !self.set_clip(controls, frame)?.is_zero_area();
        let dot_length = nib.dot_length / frame.scale;
        Ok(shows.then_some(Run { attributes, pen: nib.pen, dot_length }))
    }
}
