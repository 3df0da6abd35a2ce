//! The fast path for solid lines, which make up most of most drawings.
//!
//! Consecutive lines nearly always have the same attributes, so their pen and their clip are worked
//! out once. A line that needs anything more is left to the general path in `line`.

use kurbo::{Cap::Round, PathEl, Rect};

use super::{
    DrawContext, Painter,
    painter::{FARTHEST, PRIMITIVE_STEPS},
};
use crate::{
    base::Result,
    paint::backend::Pen,
    scene::model::{Cap, Controls, Curve, Id, Piece, Primitive, Shape, Stroke},
};

/// What the last line was drawn with. It holds until the context changes, or until the general path
/// draws something and so may change the clip.
pub(super) struct SharedPen {
    attributes: (Id<Stroke>, Id<Controls>),
    pen: Pen,
    /// In NVDC. A line that spans less is a dot.
    dot_length: f64,
}

impl Painter<'_> {
    /// Draws `primitive` if it is a solid line of one piece that lies wholly within `view`, which
    /// is in NVDC. Returns whether it has.
    #[inline]
    pub(super) fn try_solid_line(
        &mut self,
        primitive: &Primitive,
        context: &DrawContext<'_>,
        view: Rect,
        last_pen: &mut Option<SharedPen>,
    ) -> Result<bool> {
        let Shape::Line(pieces, stroke) = primitive.shape else { return Ok(false) };
        let (geometry, bounds) = (&self.scene.picture.geometry, primitive.bounds);
        let pieces = geometry.pieces.slice(pieces);
        // A line that is only a point is a dot, and so may any of several pieces be.
        let has_length = (bounds.width() + bounds.height()) * context.scale > 0.01;
        let &[Piece { curve, .. }] = pieces else { return Ok(false) };
        if !(has_length && view.contains_rect(bounds)) {
            return Ok(false);
        }
        let attributes = (stroke, primitive.controls);
        if last_pen.as_ref().is_none_or(|last_pen| last_pen.attributes != attributes) {
            *last_pen = self.shared_pen(attributes, context)?;
        }
        let Some(SharedPen { pen, dot_length, .. }) = last_pen else { return Ok(false) };
        let is_dot = bounds.size().max_side() < *dot_length;
        let pen = if is_dot { &Pen { cap: Round, ..*pen } } else { &*pen };
        if let Curve::Polyline(points) = curve
            && let &[from, to] = geometry.points.slice(points)
        {
            let [from, to] = [context.transform * from, context.transform * to];
            self.backend.stroke(&[PathEl::MoveTo(from), PathEl::LineTo(to)], pen);
        } else {
            self.with_path(|painter, path| {
                painter.build_path(pieces, geometry.is_ring(pieces), context.transform, path)?;
                painter.backend.stroke(path.elements(), pen);
                Result::<()>::Ok(())
            })?;
        }
        self.checkpoint(PRIMITIVE_STEPS).map(|()| true)
    }

    /// Sets the clip and gives the pen, if lines with these attributes are solid and show.
    fn shared_pen(
        &mut self,
        attributes @ (stroke, controls): (Id<Stroke>, Id<Controls>),
        context: &DrawContext<'_>,
    ) -> Result<Option<SharedPen>> {
        let picture = self.scene.picture;
        let line_style =
            self.line_style(&picture.strokes[stroke], &self.scene.aci.defaults().line, context);
        // Looking up any other type may warn, and would do so again when the line is drawn.
        let is_solid = line_style.line_type == 1 && self.dash_cycle(&line_style, context).is_none();
        let needs_no_effect =
            picture.controls[controls].alpha >= 1.0 && !context.computed.highlighted;
        let is_usable = is_solid
            && needs_no_effect
            && line_style.cap != Cap::Triangle
            && line_style.pen.reach() < FARTHEST;
        let shows = is_usable && !self.set_clip(controls, context)?.is_zero_area();
        let dot_length = line_style.dot_length / context.scale;
        Ok(shows.then_some(SharedPen { attributes, pen: line_style.pen, dot_length }))
    }
}
