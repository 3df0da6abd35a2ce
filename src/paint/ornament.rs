//! What is drawn on a line besides its stroke: dots, caps, arrowheads and breaks.

use std::f64::consts::TAU;

use kurbo::{BezPath, Circle, PathEl, Point, Shape, Vec2};

use super::{
    Frame, Painter,
    line::Nib,
    line_types::{self, Look},
    track::Track,
};
use crate::{
    base::Result,
    paint::backend::{Brush, FillRule, Pen},
    scene::model::{Cap, Picture},
};

// In the unit that `line_types::unit` gives.
const HEAD_LENGTH: f64 = 13.0;
const BREAK_SPACING: f64 = 150.0;
const ZIGZAG_LENGTH: f64 = 38.0;
const ZIGZAG_HEIGHT: f64 = 10.0;
const WAVE_HEIGHT: f64 = 2.0;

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
        self.solid(&shape, pen);
    }

    fn solid(&mut self, shape: &BezPath, pen: &Pen) {
        self.backend.fill(shape.elements(), FillRule::NonZero, &Brush::Solid(pen.colour));
    }

    /// Draws a subpath in a line type that has no dashes.
    pub(super) fn ornamented(
        &mut self,
        subpath: &[PathEl],
        look: Look,
        nib: &Nib,
        frame: &Frame<'_>,
    ) -> Result<()> {
        let head = head_length(nib.pen.width, nib.unit);
        let window = frame.window.inflate(2.0 * head, 2.0 * head);
        let track = Track::new(subpath, window, self.scene.budget)?;
        let length = track.length();
        match look {
            Look::Wavy | Look::Zigzag if BREAK_SPACING * nib.unit > 8.0 => {
                for range in track.visible(window) {
                    self.break_line(&track, range, look, nib)?;
                }
            }
            Look::Arrow | Look::DoubleArrow => {
                // The shaft stops inside the head, so that the tip stays sharp.
                let inset = (head / 2.0).min(length / 2.0);
                let from = if look == Look::DoubleArrow { inset } else { 0.0 };
                let mut shaft = BezPath::new();
                shaft.move_to(track.at(from).0);
                track.between(from, length - inset).for_each(|at| shaft.line_to(at.point));
                shaft.line_to(track.at(length - inset).0);
                self.backend.stroke(shaft.elements(), &nib.pen);
                self.arrowhead(&track, length, length - inset, head, &nib.pen);
                if look == Look::DoubleArrow {
                    self.arrowhead(&track, 0.0, inset, head, &nib.pen);
                }
            }
            _ => self.backend.stroke(subpath, &nib.pen),
        }
        if look == Look::Dot {
            self.solid(&Circle::new(track.at(length).0, head / 2.0).to_path(head * 1e-5), &nib.pen);
        }
        if look == Look::Solid && nib.cap == Cap::Triangle && !track.closed {
            for (distance, outward) in [(0.0, -1.0), (length, 1.0)] {
                let (end, heading) = track.at(distance);
                self.cap(Cap::Triangle, end, heading * outward, &nib.pen);
            }
        }
        Ok(())
    }

    /// An arrowhead with its tip at the distance `tip`, pointing away from the distance `behind`.
    fn arrowhead(&mut self, track: &Track, tip: f64, behind: f64, length: f64, pen: &Pen) {
        let (tip, behind) = (track.at(tip).0, track.at(behind).0);
        let back = (behind - tip).normalize() * length;
        if back.is_finite() {
            let mut head = BezPath::new();
            head.move_to(tip);
            head.line_to(tip + back + back.turn_90() * 0.45);
            head.line_to(tip + back - back.turn_90() * 0.45);
            self.solid(&head, pen);
        }
    }

    /// Draws the distances `from` to `to` of a break line, which has at least one break.
    fn break_line(
        &mut self,
        track: &Track,
        (from, to): (f64, f64),
        look: Look,
        nib: &Nib,
    ) -> Result<()> {
        let spacing = BREAK_SPACING * nib.unit * if look == Look::Wavy { 2.0 } else { 1.0 };
        let period = track.length() / (track.length() / spacing).round().max(1.0);
        // Distances within a period, each with how far to the left the line is there.
        let profile: Vec<(f64, f64)> = if look == Look::Wavy {
            let wave = |share: f64| (share * period, (share * TAU).sin() * WAVE_HEIGHT * nib.unit);
            (0..24).map(|step| wave(f64::from(step) / 24.0)).collect()
        } else {
            let length = (ZIGZAG_LENGTH * nib.unit).min(period / 2.0);
            let height = ZIGZAG_HEIGHT / ZIGZAG_LENGTH * length;
            [(-0.5, 0.0), (-0.25, height), (0.25, -height), (0.5, 0.0)]
                .map(|(along, left)| (period / 2.0 + along * length, left))
                .into()
        };
        let first = (from / period).floor();
        let periods = ((to / period).ceil() - first) as u64;
        let count = periods.saturating_mul(profile.len() as u64);
        self.generate(count)?;
        let _path =
            self.scene.budget.reserve(count.saturating_mul(2 * size_of::<PathEl>() as u64))?;
        let mut last = (first * period, 0.0);
        let mut path = BezPath::new();
        path.move_to(track.at(last.0).0);
        let bends = (0..periods).flat_map(|index| {
            profile
                .iter()
                .map(move |&(along, left)| ((first + index as f64) * period + along, left))
        });
        for next in bends.chain([((first + periods as f64) * period, 0.0)]) {
            if last.1 == 0.0 && next.1 == 0.0 {
                track.between(last.0, next.0).for_each(|at| path.line_to(at.point));
            }
            let (point, heading) = track.at(next.0);
            path.line_to(point - heading.turn_90() * next.1);
            last = next;
            self.scene.budget.tick(8)?;
        }
        self.backend.stroke(path.elements(), &nib.pen);
        Ok(())
    }
}
