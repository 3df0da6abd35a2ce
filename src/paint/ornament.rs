//! What is drawn on a line besides its stroke: dots, caps, arrowheads and breaks.
//!
//! In drafting, a *break line* is a wavy or zigzag line that marks where a part is cut off.

use std::{f64::consts::TAU, ops::Range};

use kurbo::{BezPath, Circle, PathEl, Point, Shape, Vec2};

use super::{
    DrawContext, Painter,
    line::LineStyle,
    line_types::{self, LineKind},
    measured_path::MeasuredPath,
};
use crate::{
    base::Result,
    paint::backend::{Brush, FillRule, Pen},
    scene::model::{Cap, Picture},
};

/// A point of a break line, relative to the line that it follows.
#[derive(Clone, Copy)]
struct OffsetPoint {
    along: f64,
    left: f64,
}

// In the unit that `line_types::unit` gives.
const HEAD_LENGTH: f64 = 13.0;
const BREAK_SPACING: f64 = 150.0;
const ZIGZAG_LENGTH: f64 = 38.0;
const ZIGZAG_HEIGHT: f64 = 10.0;
const WAVE_HEIGHT: f64 = 2.0;

/// Breaks that would be closer than this many pixels are left out, and the line is drawn plain.
const FINEST_BREAKS: f64 = 8.0;

/// How far an ornament can stand off from a line of `width`.
pub(super) fn reach(width: f64, picture: &Picture) -> f64 {
    head_length(width, line_types::unit(width, picture))
}

fn head_length(width: f64, unit: f64) -> f64 {
    (HEAD_LENGTH * unit).max(width * 3.5)
}

impl Painter<'_> {
    /// A filled circle as wide as the pen.
    pub(super) fn dot(&mut self, at: Point, pen: &Pen) {
        let pen = Pen { cap: kurbo::Cap::Round, ..*pen };
        self.backend.stroke(&[PathEl::MoveTo(at), PathEl::LineTo(at)], &pen);
    }

    /// Adds a cap to a butt end at `end`; `outward` is a unit vector.
    ///
    /// ```text
    /// ------+--. end + side
    ///       |   \
    /// inside| end > end + ahead     (a triangular cap)
    ///       |   /
    /// ------+--' end - side
    /// ```
    pub(super) fn cap(&mut self, cap: Cap, end: Point, outward: Vec2, pen: &Pen) {
        let (ahead, side) = (outward * pen.width / 2.0, outward.turn_90() * pen.width / 2.0);
        // It starts inside the line, so that no seam shows.
        let inside = end - outward * 0.5;
        let mut shape = BezPath::new();
        shape.move_to(inside + side);
        shape.line_to(end + side);
        match cap {
            Cap::Butt => return,
            Cap::Triangle => shape.line_to(end + ahead),
            Cap::ProjectingSquare => {
                shape.line_to(end + side + ahead);
                shape.line_to(end - side + ahead);
            }
            Cap::Round => {
                let radii = Vec2::splat(pen.width / 2.0);
                let arc = kurbo::Arc::new(end, radii, side.angle(), -TAU / 2.0, 0.0);
                shape.extend(arc.append_iter(pen.width * 1e-5));
            }
        }
        shape.line_to(end - side);
        shape.line_to(inside - side);
        self.fill_solid(&shape, pen);
    }

    fn fill_solid(&mut self, shape: &BezPath, pen: &Pen) {
        self.backend.fill(shape.elements(), FillRule::NonZero, &Brush::Solid(pen.colour));
    }

    /// Draws a subpath in a line type that has no dashes.
    pub(super) fn ornamented(
        &mut self,
        subpath: &[PathEl],
        kind: LineKind,
        line_style: &LineStyle,
        context: &DrawContext<'_>,
    ) -> Result<()> {
        let head = head_length(line_style.pen.width, line_style.unit);
        let window = context.window.inflate(2.0 * head, 2.0 * head);
        let measured = MeasuredPath::new(subpath, window, self.scene.budget)?;
        let length = measured.length();
        match kind {
            LineKind::Wavy | LineKind::Zigzag
                if BREAK_SPACING * line_style.unit > FINEST_BREAKS =>
            {
                for range in measured.visible(window) {
                    self.break_line(&measured, range, kind, line_style)?;
                }
            }
            LineKind::Arrow | LineKind::DoubleArrow => {
                // The shaft stops inside the head, so that the tip stays sharp.
                let inset = (head / 2.0).min(length / 2.0);
                let from = if kind == LineKind::DoubleArrow { inset } else { 0.0 };
                let mut shaft = BezPath::new();
                shaft.move_to(measured.point_at(from));
                measured.between(from, length - inset).for_each(|at| shaft.line_to(at.point));
                shaft.line_to(measured.point_at(length - inset));
                self.backend.stroke(shaft.elements(), &line_style.pen);
                self.arrowhead(&measured, length, length - inset, head, &line_style.pen);
                if kind == LineKind::DoubleArrow {
                    self.arrowhead(&measured, 0.0, inset, head, &line_style.pen);
                }
            }
            _ => self.backend.stroke(subpath, &line_style.pen),
        }
        if kind == LineKind::Dot {
            self.fill_solid(
                &Circle::new(measured.point_at(length), head / 2.0).to_path(head * 1e-5),
                &line_style.pen,
            );
        }
        if kind == LineKind::Plain && line_style.cap == Cap::Triangle && !measured.closed {
            for (distance, outward) in [(0.0, -1.0), (length, 1.0)] {
                let (end, tangent) = measured.point_and_tangent_at(distance);
                self.cap(Cap::Triangle, end, tangent * outward, &line_style.pen);
            }
        }
        Ok(())
    }

    /// An arrowhead with its tip at the distance `tip`, pointing away from the distance `behind`.
    fn arrowhead(
        &mut self,
        measured: &MeasuredPath,
        tip: f64,
        behind: f64,
        length: f64,
        pen: &Pen,
    ) {
        let (tip, behind) = (measured.point_at(tip), measured.point_at(behind));
        let back = (behind - tip).normalize() * length;
        if back.is_finite() {
            let mut head = BezPath::new();
            head.move_to(tip);
            head.line_to(tip + back + back.turn_90() * 0.45);
            head.line_to(tip + back - back.turn_90() * 0.45);
            self.fill_solid(&head, pen);
        }
    }

    /// Draws the part of a break line from `from` to `to` along it. The line is divided into a
    /// whole number of equal periods, each with one sine wave or one zigzag:
    ///
    /// ```text
    /// ------/\  ,------
    ///         \/
    /// |<--- period --->|
    /// ```
    fn break_line(
        &mut self,
        measured: &MeasuredPath,
        Range { start: from, end: to }: Range<f64>,
        kind: LineKind,
        line_style: &LineStyle,
    ) -> Result<()> {
        let spacing =
            BREAK_SPACING * line_style.unit * if kind == LineKind::Wavy { 2.0 } else { 1.0 };
        let period = measured.length() / (measured.length() / spacing).round().max(1.0);
        // The points of one period.
        let profile: Vec<OffsetPoint> = if kind == LineKind::Wavy {
            let wave = |t: f64| OffsetPoint {
                along: t * period,
                left: (t * TAU).sin() * WAVE_HEIGHT * line_style.unit,
            };
            (0..24).map(|step| wave(f64::from(step) / 24.0)).collect()
        } else {
            let length = (ZIGZAG_LENGTH * line_style.unit).min(period / 2.0);
            let height = ZIGZAG_HEIGHT / ZIGZAG_LENGTH * length;
            [(-0.5, 0.0), (-0.25, height), (0.25, -height), (0.5, 0.0)]
                .map(|(along, left)| OffsetPoint { along: period / 2.0 + along * length, left })
                .into()
        };
        let first = (from / period).floor();
        let periods = ((to / period).ceil() - first) as u64;
        let count = periods.saturating_mul(profile.len() as u64);
        self.count_detail(count)?;
        let _path =
            self.scene.budget.reserve(count.saturating_mul(2 * size_of::<PathEl>() as u64))?;
        let mut last = OffsetPoint { along: first * period, left: 0.0 };
        let mut path = BezPath::new();
        path.move_to(measured.point_at(last.along));
        let bends = (0..periods).flat_map(|index| {
            profile.iter().map(move |&OffsetPoint { along, left }| OffsetPoint {
                along: (first + index as f64) * period + along,
                left,
            })
        });
        for next in
            bends.chain([OffsetPoint { along: (first + periods as f64) * period, left: 0.0 }])
        {
            // Between breaks, the line keeps its own vertices.
            if last.left == 0.0 && next.left == 0.0 {
                measured.between(last.along, next.along).for_each(|at| path.line_to(at.point));
            }
            let (point, tangent) = measured.point_and_tangent_at(next.along);
            path.line_to(point - tangent.turn_90() * next.left);
            last = next;
            self.scene.budget.tick(8)?;
        }
        self.backend.stroke(path.elements(), &line_style.pen);
        Ok(())
    }
}
