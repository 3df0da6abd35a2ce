//! The walk over a picture: style inheritance, view culling, and the choice of how to draw.
//!
//! The model holds two flat lists. Primitives are in painting order. Structures are in pre-order,
//! and each has the span of primitives that it encloses:
//!
//! ```text
//! primitives   0 1 2 3 4 5 6 7
//! structure A    [-------]
//! structure B      [-]          (in A)
//! structure C              [-]
//! ```
//!
//! The walk merges the two with a stack of open structures. Between one beginning or end and the
//! next, all primitives inherit the same values, so those are computed once for each such span.

use kurbo::Rect;

use super::{
    DrawContext, Painter, Scene,
    painter::{FARTHEST, PRIMITIVE_STEPS},
};
use crate::{
    base::{Result, WarningKind},
    scene::{
        model::{Id, Marker, NOWHERE, Primitive, Shape, Span, Structure},
        overlay::{Computed, Tint},
    },
};

/// A hairline is widened to the least line width, which moves its ink, mitres included, beyond its
/// true bounds. The view is widened by this many times that width to allow for it.
const THIN_LINE_REACH: f64 = 6.0;

/// Beyond this anisotropy, the bounds of a line in NVDC say too little about its size in pixels for
/// the fast path of solid lines.
const MOST_ANISOTROPY: f64 = 100.0;

/// The window, taken back into the NVDC of a primitive.
#[derive(Clone, Copy)]
struct VisibleArea {
    /// What lies outside cannot touch the window.
    bounds: Rect,
    /// `sqrt(σ₁ / σ₂)` for the singular values `σ₁ ≥ σ₂` of the transform, which is 1 unless it
    /// scales the axes unequally. A line is widened evenly in device space, so in NVDC its ink can
    /// reach this many times further than its width says.
    anisotropy: f64,
}

/// A structure that has begun and not ended.
struct OpenStructure {
    id: Id<Structure>,
    /// The height of the stack of inherited values when it began.
    stack_height: usize,
}

impl Painter<'_> {
    /// Draws every primitive with the values that its structures give it.
    pub(super) fn picture(&mut self) -> Result<()> {
        let Scene { picture, overlay, budget, .. } = self.scene;
        budget.poll()?;
        self.begin_picture();
        let mut open: Vec<OpenStructure> = Vec::new();
        // The last entry holds for what is drawn next. A structure that changes nothing adds none.
        let mut values = vec![overlay.root()];
        let mut next = Id::new(0);
        // The final `None` ends the structures that are still open, and draws what follows them.
        for id in picture.structures.all().ids().map(Some).chain([None]) {
            budget.tick(16)?;
            let parent = id.and_then(|id| picture.structures[id].parent);
            while let Some(ended) = open.pop_if(|innermost| Some(innermost.id) != parent) {
                let end = picture.structures[ended.id].primitives.end;
                self.primitives_until(&mut next, end, &values[values.len() - 1])?;
                values.truncate(ended.stack_height);
                self.end_group();
            }
            let start = id.map(|id| picture.structures[id].primitives.start);
            let inherited = &values[values.len() - 1];
            self.primitives_until(
                &mut next,
                start.unwrap_or(picture.primitives.all().end),
                inherited,
            )?;
            if let Some(id) = id {
                open.push(OpenStructure { id, stack_height: values.len() });
                values.extend(overlay.child(picture, id, inherited));
                self.begin_group(id, &values[values.len() - 1])?;
                self.tint_callout(id, &values[values.len() - 1])?;
            }
        }
        debug_assert!(open.is_empty());
        self.end_picture();
        Ok(())
    }

    /// Draws the primitives from `next` up to `end`, and advances `next`.
    fn primitives_until(
        &mut self,
        next: &mut Id<Primitive>,
        end: Id<Primitive>,
        computed: &Computed,
    ) -> Result<()> {
        let span = Span { start: *next, end: end.max(*next) };
        *next = span.end;
        let is_drawn = computed.visible || self.draws_hidden();
        let Some(context) = (span.start != span.end).then(|| self.context(computed)).flatten()
        else {
            return Ok(());
        };
        let visible = self.visible_area(&context);
        let scene = self.scene;
        let primitives = scene.picture.primitives.slice(span);
        // The boxes are made for an anisotropy of 1, and are too small for any other.
        let boxes = scene.culling_boxes(context.style, visible.bounds)?;
        let boxes = boxes.filter(|_| visible.anisotropy < 1.0 + 1e-6);
        let tries_fast_path = is_drawn && visible.anisotropy < MOST_ANISOTROPY;
        let mut last_pen = None;
        let draw = |primitive: &Primitive| {
            if tries_fast_path
                && self.try_solid_line(primitive, &context, visible.bounds, &mut last_pen)?
            {
                return Ok(());
            }
            last_pen = None;
            scene.budget.tick(scene.reach_steps(primitive))?;
            // A substring of hidden text may be visible.
            let may_show = is_drawn || matches!(primitive.shape, Shape::Text(_));
            if may_show { self.draw_if_in_view(primitive, &context, visible) } else { Ok(()) }
        };
        match boxes {
            Some(boxes) => {
                scene.for_each_in_view(primitives, &boxes[span.range()], visible.bounds, draw)
            }
            None => primitives.iter().try_for_each(draw),
        }
    }

    /// Draws one primitive if it is in view, whatever its `visibility` attribute.
    pub fn primitive(&mut self, primitive: &Primitive, computed: &Computed) -> Result<()> {
        let Some(context) = self.context(computed) else { return Ok(()) };
        self.draw_if_in_view(primitive, &context, self.visible_area(&context))
    }

    /// `None` if the transform is singular or not finite, so that nothing can be drawn.
    pub(super) fn context<'c>(&self, computed: &'c Computed) -> Option<DrawContext<'c>> {
        let transform = self.view.transform * computed.transform;
        let scale = transform.determinant().abs().sqrt();
        (scale.is_normal() && transform.is_finite()).then_some(DrawContext {
            computed,
            style: &computed.style,
            transform,
            scale,
            window: self.view.window,
            auxiliary: None,
        })
    }

    fn thin_line_reach(&self) -> f64 {
        THIN_LINE_REACH * self.view.min_line_width.max(1.0)
    }

    fn visible_area(&self, context: &DrawContext<'_>) -> VisibleArea {
        let (margin, inverse) = (self.thin_line_reach(), context.transform.inverse());
        VisibleArea {
            bounds: inverse.transform_rect_bbox(context.window.inflate(margin, margin)),
            anisotropy: inverse.spectral_norm() * context.scale,
        }
    }

    /// Draws a primitive whose ink can touch the window, with the window narrowed to that ink.
    #[inline]
    fn draw_if_in_view(
        &mut self,
        primitive: &Primitive,
        context: &DrawContext<'_>,
        visible: VisibleArea,
    ) -> Result<()> {
        let (bounds, reach) = self.scene.reach(primitive, context.style);
        let margin = reach * visible.anisotropy;
        if bounds == NOWHERE || !bounds.inflate(margin, margin).overlaps(visible.bounds) {
            return Ok(());
        }
        let margin = reach * context.scale + self.thin_line_reach();
        let bounds = context.transform.transform_rect_bbox(bounds).inflate(margin, margin);
        if [bounds.x0, bounds.y0, bounds.x1, bounds.y1].iter().all(|edge| edge.abs() < FARTHEST) {
            self.draw(
                primitive,
                DrawContext { window: context.window.intersect(bounds), ..*context },
            )
        } else {
            self.warn(WarningKind::BadValue, "a primitive is too large to be drawn".into());
            Ok(())
        }
    }

    /// Applies the primitive's clip and opacity, and draws it by its kind.
    fn draw(&mut self, primitive: &Primitive, mut context: DrawContext<'_>) -> Result<()> {
        let picture = self.scene.picture;
        let controls = &picture.controls[primitive.controls];
        let tinted = |colour| Tint::apply(context.style.other_colours, colour);
        context.auxiliary = controls.auxiliary.map(tinted);
        context.window = context.window.intersect(self.set_clip(primitive.controls, &context)?);
        if context.window.is_zero_area() {
            return Ok(());
        }
        // 2.2.2: the opacity that Escape 45 sets acts on the primitive as a whole.
        self.with_opacity(context.window, controls.alpha, |painter| match primitive.shape {
            _ if context.computed.highlighted
                && !painter.is_marked_by_region(primitive, &context) =>
            {
                painter.highlighted(primitive, &context)
            }
            Shape::Line(pieces, stroke) => painter.line(pieces, &picture.strokes[stroke], &context),
            Shape::Area(pieces, fill) => painter.area(pieces, &picture.fills[fill], &context),
            Shape::Markers(points, marker) => {
                let marker = &picture.markers[marker];
                painter.markers(
                    points,
                    &Marker { colour: tinted(marker.colour), ..*marker },
                    &context,
                )
            }
            Shape::Text(text) => painter.text(text, &context),
            Shape::Cells(cells) => painter.cells(cells, &context),
        })?;
        self.checkpoint(PRIMITIVE_STEPS)
    }
}
