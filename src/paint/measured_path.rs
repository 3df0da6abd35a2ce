//! A subpath parametrised by arc length, for placing dashes and ornaments along it.
//!
//! The subpath is flattened to a polyline, and each of its points records the length up to there.
//! The point at any distance is then a binary search and a linear interpolation.

use std::ops::Range;

use kurbo::{CubicBez, ParamCurveArclen, PathEl, PathSeg, Point, Rect, Vec2};

use crate::base::{
    Budget, Reservation, Result,
    flatten::{Step, flatten, visible_part},
};

/// The memory that a sample takes, with the sections, the ranges and the path that are made from
/// it. Each of those lists may have twice the room that it uses.
const BYTES_PER_SAMPLE: usize = 2 * (32 + 32 + 16 + 56);

#[derive(Clone, Copy, Debug)]
pub(super) struct Sample {
    pub point: Point,
    /// The length of the subpath up to here. It rises strictly.
    pub distance: f64,
    /// Whether the subpath has a vertex here, rather than a step along a curve.
    pub vertex: bool,
}

/// It has at least one sample.
pub(super) struct MeasuredPath {
    pub samples: Vec<Sample>,
    pub closed: bool,
    held: Option<Reservation>,
}

impl MeasuredPath {
    /// Curves outside `window` become chords that keep their true length.
    pub fn new(subpath: &[PathEl], window: Rect, budget: &Budget) -> Result<Self> {
        let start = subpath.first().and_then(PathEl::end_point).unwrap_or_default();
        let mut measured = Self {
            samples: vec![Sample { point: start, distance: 0.0, vertex: true }],
            closed: subpath.last() == Some(&PathEl::ClosePath),
            held: None,
        };
        // The tangent at the end of the last segment, if that was a curve. Where the next curve
        // goes on in that direction, their join is no vertex.
        let mut curve_tangent: Option<Vec2> = None;
        for segment in kurbo::segments(subpath.iter().copied()) {
            let curve: CubicBez = segment.to_cubic();
            if let PathSeg::Line(line) = segment {
                measured.advance(Step::Line(line.p1));
                curve_tangent = None;
            } else {
                let turn = |tangent: Vec2| angle_between(tangent, curve.p1 - curve.p0);
                measured.last_mut().vertex =
                    curve_tangent.is_none_or(|tangent| turn(tangent) > 0.01);
                flatten(curve, window, &mut |step| measured.advance(step));
                curve_tangent = Some(curve.p3 - curve.p2);
            }
            measured.last_mut().vertex = true;
            // The length of an unseen curve is found by quadrature.
            budget.tick(if curve_tangent.is_some() { 256 } else { 4 })?;
            let bytes = measured.samples.len() * BYTES_PER_SAMPLE;
            match &mut measured.held {
                Some(held) => held.resize(bytes as u64)?,
                None => measured.held = budget.hold(bytes)?,
            }
        }
        Ok(measured)
    }

    fn last_mut(&mut self) -> &mut Sample {
        let last = self.samples.len() - 1;
        &mut self.samples[last]
    }

    fn advance(&mut self, step: Step) {
        let last = *self.last_mut();
        let chord = last.point.distance(step.end());
        let distance = last.distance
            + match step {
                Step::Line(_) => chord,
                Step::Unseen(curve) => curve.arclen((chord * 1e-9).max(0.01)),
            };
        if distance > last.distance {
            self.samples.push(Sample { point: step.end(), distance, vertex: false });
        }
    }

    pub fn length(&self) -> f64 {
        self.samples[self.samples.len() - 1].distance
    }

    pub fn point_at(&self, distance: f64) -> Point {
        self.point_and_tangent_at(distance).0
    }

    /// The tangent is a unit vector. A `distance` beyond either end counts as that end.
    pub fn point_and_tangent_at(&self, distance: f64) -> (Point, Vec2) {
        let after = self.samples.partition_point(|sample| sample.distance <= distance);
        let Some([from, to]) =
            self.samples[..(after + 1).clamp(1, self.samples.len())].last_chunk()
        else {
            return (self.samples[0].point, Vec2::new(1.0, 0.0));
        };
        let t = (distance - from.distance) / (to.distance - from.distance);
        let tangent = (to.point - from.point).normalize();
        let tangent = if tangent.is_finite() { tangent } else { Vec2::new(1.0, 0.0) };
        (from.point.lerp(to.point, t.clamp(0.0, 1.0)), tangent)
    }

    /// The samples strictly between two distances.
    pub fn between(&self, from: f64, to: f64) -> impl Iterator<Item = &Sample> {
        let first = self.samples.partition_point(|sample| sample.distance <= from);
        self.samples[first..].iter().take_while(move |sample| sample.distance < to)
    }

    /// How far the path turns at the inner sample `index`, in radians.
    pub fn turn(&self, index: usize) -> f64 {
        let [before, at, after] = [index - 1, index, index + 1].map(|i| self.samples[i].point);
        angle_between(at - before, after - at)
    }

    /// The ranges of distance over which the path lies in `window`, in order.
    pub fn visible(&self, window: Rect) -> Vec<Range<f64>> {
        let mut ranges: Vec<Range<f64>> = Vec::new();
        for pair in self.samples.windows(2) {
            let Some((enter, leave)) = visible_part(pair[0].point, pair[1].point, window) else {
                continue;
            };
            let distance = |t: f64| pair[0].distance * (1.0 - t) + pair[1].distance * t;
            match ranges.last_mut() {
                Some(last) if last.end >= distance(enter) => last.end = distance(leave),
                _ => ranges.push(distance(enter)..distance(leave)),
            }
        }
        ranges
    }
}

fn angle_between(one: Vec2, other: Vec2) -> f64 {
    one.cross(other).atan2(one.dot(other)).abs()
}
