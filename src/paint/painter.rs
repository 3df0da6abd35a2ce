//! The walk over a picture, and what all kinds of primitive share.

use kurbo::{Affine, BezPath, PathEl, PathSeg, Rect, Vec2};

use super::{Scene, View, clip::ActiveClip};
use crate::{
    base::{
        Colour, Limit, Origin, Reservation, Result, Warning, WarningKind, Warnings,
        flatten::steps_in_view,
    },
    paint::backend::{Backend, Brush, FillRule},
    scene::{
        model::{
            CURVE_WEIGHT, Id, Marker, NOWHERE, POINTS_PER_TICK, Piece, Primitive, Shape, Span,
            Structure,
        },
        overlay::{Computed, Style, Tint},
    },
    typeset::layout::Typesetter,
};

/// How far, in pixels, the cubics that stand for an arc or a spline may stray.
const TOLERANCE: f64 = 0.02;

/// Device coordinates beyond this could overflow when multiplied.
pub(super) const FARTHEST: f64 = 1e60;

/// How many pixels, for each pixel of the least line width, ink may lie beyond its true bounds.
const THIN_LINE_REACH: f64 = 6.0;

/// A path of more elements than this is weighed against [`Limit::Detail`] before it is drawn.
const LONG_PATH: usize = 256;

/// The steps of work that drawing any primitive counts for.
pub(super) const PRIMITIVE_STEPS: usize = 64;

pub(crate) struct Painter<'a> {
    pub(super) scene: Scene<'a>,
    pub(super) view: View,
    pub(super) backend: &'a mut dyn Backend,
    pub(super) warnings: Warnings,
    pub(super) clip: Option<ActiveClip>,
    pub(super) typesetter: Typesetter<'a>,
    /// Spare paths, so that a primitive needs no allocation.
    paths: Vec<BezPath>,
    /// The memory of the long paths that are lent out.
    pub(super) held: Reservation,
    /// The decoded tiles that the metafile keeps.
    pub(super) planes: Reservation,
    detail: u64,
}

/// How one primitive is placed and styled.
#[derive(Clone, Copy)]
pub(super) struct Frame<'a> {
    pub computed: &'a Computed,
    pub style: &'a Style,
    /// From the primitive's NVDC to pixels.
    pub transform: Affine,
    /// Pixels for each millimetre; the geometric mean if the axes differ.
    pub scale: f64,
    /// The pixels that are wanted and that the primitive may touch.
    pub window: Rect,
    /// The colour between dashes and hatch lines.
    pub auxiliary: Option<Colour>,
}

impl Frame<'_> {
    /// An offset in NVDC, in pixels.
    pub fn vector(&self, offset: Vec2) -> Vec2 {
        (self.transform.with_translation(Vec2::ZERO) * offset.to_point()).to_vec2()
    }
}

impl<'a> Painter<'a> {
    pub fn new(scene: Scene<'a>, view: View, backend: &'a mut dyn Backend) -> Self {
        Self {
            scene,
            view,
            backend,
            warnings: Warnings::default(),
            clip: None,
            typesetter: Typesetter::new(scene.fonts, scene.aci),
            paths: Vec::new(),
            held: scene.budget.reservation(),
            planes: scene.budget.reservation(),
            detail: 0,
        }
    }

    /// Ends the last clip and gives the warnings.
    pub fn finish(mut self) -> Vec<Warning> {
        self.end_clip();
        self.warnings.into_vec()
    }

    /// Draws every primitive with the values that its structures give it.
    pub(super) fn picture(&mut self) -> Result<()> {
        let Scene { picture, overlay, budget, .. } = self.scene;
        budget.poll()?;
        let root = overlay.root();
        self.begin_picture();
        // Each open structure, with the place in `values` of what holds inside it.
        let mut open: Vec<(Id<Structure>, usize)> = Vec::new();
        let mut values = vec![root];
        let mut next = Id::new(0);
        for id in picture.structures.all().ids().map(Some).chain([None]) {
            budget.tick(16)?;
            let parent = id.and_then(|id| picture.structures[id].parent);
            while let Some((ended, outer)) = open.pop_if(|(open, _)| Some(*open) != parent) {
                let end = picture.structures[ended].primitives.end;
                self.primitives_until(&mut next, end, &values[values.len() - 1])?;
                values.truncate(outer);
                self.end_group();
            }
            let start = id.map(|id| picture.structures[id].primitives.start);
            let current = &values[values.len() - 1];
            self.primitives_until(
                &mut next,
                start.unwrap_or(picture.primitives.all().end),
                current,
            )?;
            if let Some(id) = id {
                open.push((id, values.len()));
                values.extend(overlay.child(picture, id, current));
                self.begin_group(id, &values[values.len() - 1])?;
            }
        }
        self.end_picture();
        Ok(())
    }

    fn primitives_until(
        &mut self,
        next: &mut Id<Primitive>,
        end: Id<Primitive>,
        computed: &Computed,
    ) -> Result<()> {
        let span = Span { start: *next, end: end.max(*next) };
        *next = span.end;
        let shown = computed.visible || self.draws_hidden();
        let Some(frame) = (span.start != span.end).then(|| self.frame(computed)).flatten() else {
            return Ok(());
        };
        let seen = self.seen_from(&frame);
        let scene = self.scene;
        let primitives = scene.picture.primitives.slice(span);
        let boxes = scene.ink_boxes(frame.style, seen.0)?.filter(|_| seen.1 < 1.0 + 1e-6);
        // Under a transform that is far from even, lines in view may be too large or only dots.
        let (is_even, mut run) = (seen.1 < 100.0, None);
        let draw = |primitive: &Primitive| {
            if shown && is_even && self.solid_line(primitive, &frame, seen.0, &mut run)? {
                return Ok(());
            }
            run = None;
            scene.budget.tick(scene.reach_steps(primitive))?;
            // A substring of hidden text may be visible.
            let may_show = shown || matches!(primitive.shape, Shape::Text(_));
            if may_show { self.draw_if_seen(primitive, &frame, seen) } else { Ok(()) }
        };
        match boxes {
            Some(boxes) => scene.each_touching((primitives, &boxes[span.range()]), seen.0, draw),
            None => primitives.iter().try_for_each(draw),
        }
    }

    /// Draws one primitive, visible or not.
    pub fn primitive(&mut self, primitive: &Primitive, computed: &Computed) -> Result<()> {
        let Some(frame) = self.frame(computed) else { return Ok(()) };
        self.draw_if_seen(primitive, &frame, self.seen_from(&frame))
    }

    /// `None` if the transform collapses everything.
    pub(super) fn frame<'f>(&self, computed: &'f Computed) -> Option<Frame<'f>> {
        let transform = self.view.transform * computed.transform;
        let scale = transform.determinant().abs().sqrt();
        (scale.is_normal() && transform.is_finite()).then_some(Frame {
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

    /// The part of the frame's NVDC that can touch the window, and the most that a line's reach
    /// in NVDC is stretched, which is 1 unless the axes are scaled unequally.
    fn seen_from(&self, frame: &Frame<'_>) -> (Rect, f64) {
        let (margin, inverse) = (self.thin_line_reach(), frame.transform.inverse());
        let seen = inverse.transform_rect_bbox(frame.window.inflate(margin, margin));
        (seen, inverse.spectral_norm() * frame.scale)
    }

    #[inline]
    fn draw_if_seen(
        &mut self,
        primitive: &Primitive,
        frame: &Frame<'_>,
        (seen, stretch): (Rect, f64),
    ) -> Result<()> {
        let (bounds, reach) = self.scene.reach(primitive, frame.style);
        let margin = reach * stretch;
        if bounds == NOWHERE || !bounds.inflate(margin, margin).overlaps(seen) {
            return Ok(());
        }
        let margin = reach * frame.scale + self.thin_line_reach();
        let bounds = frame.transform.transform_rect_bbox(bounds).inflate(margin, margin);
        if [bounds.x0, bounds.y0, bounds.x1, bounds.y1].iter().all(|edge| edge.abs() < FARTHEST) {
            self.draw(primitive, Frame { window: frame.window.intersect(bounds), ..*frame })
        } else {
            self.warn(WarningKind::BadValue, "a primitive is too large to be drawn".into());
            Ok(())
        }
    }

    fn draw(&mut self, primitive: &Primitive, mut frame: Frame<'_>) -> Result<()> {
        let picture = self.scene.picture;
        let controls = &picture.controls[primitive.controls];
        frame.auxiliary = controls.auxiliary.map(|it| Tint::apply(frame.style.other_colours, it));
        frame.window = frame.window.intersect(self.set_clip(primitive.controls, &frame)?);
        if frame.window.is_zero_area() {
            return Ok(());
        }
        // 2.2.2: Escape 45 acts once on the whole primitive.
        self.layered(frame.window, controls.alpha, |painter| match primitive.shape {
            _ if frame.computed.highlighted => painter.highlighted(primitive, &frame),
            Shape::Line(pieces, stroke) => painter.line(pieces, &picture.strokes[stroke], &frame),
            Shape::Area(pieces, fill) => painter.area(pieces, &picture.fills[fill], &frame),
            Shape::Markers(points, marker) => {
                let marker = &picture.markers[marker];
                let colour = Tint::apply(frame.style.other_colours, marker.colour);
                painter.markers(points, &Marker { colour, ..*marker }, &frame)
            }
            Shape::Text(text) => painter.text(text, &frame),
            Shape::Cells(cells) => painter.cells(cells, &frame),
        })?;
        self.progress(PRIMITIVE_STEPS)
    }

    /// Runs `draw` on a layer of its own unless `opacity` is 1.
    pub(super) fn layered(
        &mut self,
        bounds: Rect,
        opacity: f64,
        draw: impl FnOnce(&mut Self) -> Result<()>,
    ) -> Result<()> {
        if opacity >= 1.0 {
            return draw(self);
        }
        self.backend.push_layer(bounds, opacity);
        let result = draw(self);
        self.backend.pop_layer();
        result
    }

    /// Lends an empty path.
    pub(super) fn with_path<T>(&mut self, use_it: impl FnOnce(&mut Self, &mut BezPath) -> T) -> T {
        let mut path = self.paths.pop().unwrap_or_default();
        path.truncate(0);
        let before = self.held.bytes();
        let result = use_it(self, &mut path);
        if self.held.bytes() == before {
            self.paths.push(path);
        }
        self.held.record(before);
        result
    }

    /// Fills the empty `path`, which [`Self::with_path`] has lent, with `pieces` in device space.
    pub(super) fn trace(
        &mut self,
        pieces: &[Piece],
        closed: bool,
        to: Affine,
        path: &mut BezPath,
    ) -> Result<()> {
        let [a, b, c, d, ..] = to.as_coeffs();
        let stretch = (a * a + b * b + c * c + d * d).sqrt();
        let Scene { picture, budget, .. } = self.scene;
        picture.geometry.trace(
            pieces,
            closed,
            TOLERANCE / stretch,
            (budget, &mut self.held),
            path,
        )?;
        if path.elements().len() <= LONG_PATH {
            path.apply_affine(to);
            return Ok(());
        }
        for run in path.elements_mut().chunks_mut(POINTS_PER_TICK) {
            run.iter_mut().for_each(|element| *element = to * *element);
            budget.tick(run.len())?;
        }
        // A few bytes of curve can become hundreds of lines.
        let mut steps = path.segments().map(|segment| match segment {
            PathSeg::Cubic(curve) => steps_in_view(curve),
            _ => 0.0,
        });
        let steps = steps.try_fold(0.0, |sum, steps| budget.tick(1).map(|()| sum + steps))?;
        budget.check(Limit::Detail, steps as u64 * CURVE_WEIGHT)
    }

    /// Accounts for shapes that the file does not spell out one by one.
    pub(super) fn generate(&mut self, shapes: u64) -> Result<()> {
        self.detail = self.detail.saturating_add(shapes);
        self.scene.budget.check(Limit::Detail, self.detail)?;
        self.progress(usize::try_from(shapes).unwrap_or(usize::MAX).saturating_mul(16))
    }

    /// Lets the back end and the host have their say.
    #[inline]
    pub(super) fn progress(&mut self, steps: usize) -> Result<()> {
        self.scene.budget.tick(steps)?;
        self.backend.checkpoint()
    }

    /// Fills the union of shapes that all wind the same way. Many are filled a few at a time, since
    /// scan conversion is quadratic in the edges that cross.
    pub(super) fn fill_shapes(&mut self, mut path: &[PathEl], colour: Colour) -> Result<()> {
        const AT_A_TIME: usize = 2048;
        while !path.is_empty() {
            let starts = |&index: &usize| matches!(path[index], PathEl::MoveTo(_));
            let (some, rest) =
                path.split_at((AT_A_TIME..path.len()).find(starts).unwrap_or(path.len()));
            self.backend.fill(some, FillRule::NonZero, &Brush::Solid(colour));
            self.progress(some.len())?;
            path = rest;
        }
        Ok(())
    }

    pub(super) fn warn(&mut self, kind: WarningKind, message: String) {
        self.warnings.push(kind, Origin::default(), message);
    }

    /// The width in pixels of a line that is `width` wide in NVDC.
    pub(super) fn device_width(&self, width: f64, frame: &Frame<'_>) -> f64 {
        // T.20.3: zero is the thinnest line available, even where thin lines may fade.
        let natural = if width > 0.0 { width * frame.scale } else { 1.0 };
        natural.max(self.view.min_line_width).max(f64::MIN_POSITIVE)
    }
}
