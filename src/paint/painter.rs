//! The state of one drawing, and the helpers that all kinds of primitive share.

use kurbo::{Affine, BezPath, PathEl, PathSeg, Rect};

use super::{
    DrawContext, Scene, View,
    backend::{Backend, Brush, FillRule},
    clip::ActiveClip,
};
use crate::{
    base::{
        Colour, Limit, Origin, Reservation, Result, Warning, WarningKind, Warnings,
        flatten::steps_in_view,
    },
    scene::model::{CURVE_WEIGHT, POINTS_PER_TICK, Piece},
    typeset::layout::Typesetter,
};

/// How far, in pixels, the cubics that stand for an arc or a spline may stray.
const TOLERANCE: f64 = 0.02;

/// Device coordinates beyond this could overflow when multiplied.
pub(super) const FARTHEST: f64 = 1e60;

/// A path of more elements than this is weighed against [`Limit::Detail`] before it is drawn.
const LONG_PATH: usize = 256;

/// The steps of work that drawing any primitive counts for.
pub(super) const PRIMITIVE_STEPS: usize = 64;

/// Draws primitives on a back end. Each sibling module adds the methods for one kind of them.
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
    /// The shapes generated so far, for [`Limit::Detail`].
    detail: u64,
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

    /// Runs `draw` on a layer of its own unless `opacity` is 1.
    pub(super) fn with_opacity(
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

    /// Lends an empty path. One that grew long enough to be counted in `held` is freed afterwards.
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
    pub(super) fn build_path(
        &mut self,
        pieces: &[Piece],
        closed: bool,
        to: Affine,
        path: &mut BezPath,
    ) -> Result<()> {
        let [a, b, c, d, ..] = to.as_coeffs();
        // The Frobenius norm is at least the most that the transform stretches any vector.
        let stretch = (a * a + b * b + c * c + d * d).sqrt();
        let Scene { picture, budget, .. } = self.scene;
        picture.geometry.trace(
            pieces,
            closed,
            TOLERANCE / stretch,
            budget,
            &mut self.held,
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

    /// Counts shapes that the file does not spell out one by one, such as dashes and hatch lines,
    /// against [`Limit::Detail`].
    pub(super) fn count_detail(&mut self, shapes: u64) -> Result<()> {
        self.detail = self.detail.saturating_add(shapes);
        self.scene.budget.check(Limit::Detail, self.detail)?;
        self.checkpoint(usize::try_from(shapes).unwrap_or(usize::MAX).saturating_mul(16))
    }

    /// Counts `steps` of work. It fails if the budget has run out or the back end has failed.
    #[inline]
    pub(super) fn checkpoint(&mut self, steps: usize) -> Result<()> {
        self.scene.budget.tick(steps)?;
        self.backend.checkpoint()
    }

    /// Fills the union of shapes that all wind the same way. Many are filled a few at a time, since
    /// the readers of vector formats take time that is quadratic in the edges that cross.
    pub(super) fn fill_shapes(&mut self, mut path: &[PathEl], colour: Colour) -> Result<()> {
        const AT_A_TIME: usize = 2048;
        while !path.is_empty() {
            let starts = |&index: &usize| matches!(path[index], PathEl::MoveTo(_));
            let (some, rest) =
                path.split_at((AT_A_TIME..path.len()).find(starts).unwrap_or(path.len()));
            self.backend.fill(some, FillRule::NonZero, &Brush::Solid(colour));
            self.checkpoint(some.len())?;
            path = rest;
        }
        Ok(())
    }

    pub(super) fn warn(&mut self, kind: WarningKind, message: String) {
        self.warnings.push(kind, Origin::default(), message);
    }

    /// The width in pixels of a line that is `width` wide in NVDC.
    pub(super) fn device_width(&self, width: f64, context: &DrawContext<'_>) -> f64 {
        // T.20.3: zero is the thinnest line available, even where thin lines may fade.
        let natural = if width > 0.0 { width * context.scale } else { self.view.zero_line_width };
        natural.max(self.view.min_line_width).max(f64::MIN_POSITIVE)
    }
}
