//! A subpath as a measured polyline, for walking along it.

use kurbo::{CubicBez, ParamCurveArclen, PathEl, PathSeg, Point, Rect, Vec2};

use crate::base::{
    Budget, Reservation, Result,
    flatten::{Step, flatten, visible_part},
};

/// The memory that a station takes, with the legs, the ranges and the path that are made from it.
/// Each of those lists may have twice the room that it uses.
const BYTES_PER_STATION: usize = 2 * (32 + 32 + 16 + 56);

#[derive(Clone, Copy, Debug)]
pub(super) struct Station {
    pub point: Point,
    /// The length of the subpath up to here. It rises strictly.
    pub distance: f64,
    /// Whether the subpath has a vertex here, rather than a step along a curve.
    pub vertex: bool,
}

/// At least one station.
pub(super) struct Track {
    pub stations: Vec<Station>,
    pub closed: bool,
    held: Option<Reservation>,
}

impl Track {
    /// Curves outside `window` become chords that keep their true length.
    pub fn new(subpath: &[PathEl], window: Rect, budget: &Budget) -> Result<Self> {
        let start = subpath.first().and_then(PathEl::end_point).unwrap_or_default();
        let mut track = Self {
            stations: vec![Station { point: start, distance: 0.0, vertex: true }],
            closed: subpath.last() == Some(&PathEl::ClosePath),
            held: None,
        };
        let mut curve_heading: Option<Vec2> = None;
        for segment in kurbo::segments(subpath.iter().copied()) {
            let curve: CubicBez = segment.to_cubic();
            if let PathSeg::Line(line) = segment {
                track.advance(Step::Line(line.p1));
                curve_heading = None;
            } else {
                let turn = |heading: Vec2| angle_between(heading, curve.p1 - curve.p0);
                track.last_mut().vertex = curve_heading.is_none_or(|heading| turn(heading) > 0.01);
                flatten(curve, window, &mut |step| track.advance(step));
                curve_heading = Some(curve.p3 - curve.p2);
            }
            track.last_mut().vertex = true;
            // The length of an unseen curve is found by quadrature.
            budget.tick(if curve_heading.is_some() { 256 } else { 4 })?;
            let bytes = track.stations.len() * BYTES_PER_STATION;
            match &mut track.held {
                Some(held) => held.resize(bytes as u64)?,
                None => track.held = budget.hold(bytes)?,
            }
        }
        Ok(track)
    }

    fn last_mut(&mut self) -> &mut Station {
        let last = self.stations.len() - 1;
        &mut self.stations[last]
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
            self.stations.push(Station { point: step.end(), distance, vertex: false });
        }
    }

    pub fn length(&self) -> f64 {
        self.stations[self.stations.len() - 1].distance
    }

    /// The point at `distance`, and the unit vector along the track there.
    pub fn at(&self, distance: f64) -> (Point, Vec2) {
        let after = self.stations.partition_point(|station| station.distance <= distance);
        let Some([from, to]) =
            self.stations[..(after + 1).clamp(1, self.stations.len())].last_chunk()
        else {
            return (self.stations[0].point, Vec2::new(1.0, 0.0));
        };
        let share = (distance - from.distance) / (to.distance - from.distance);
        let heading = (to.point - from.point).normalize();
        let heading = if heading.is_finite() { heading } else { Vec2::new(1.0, 0.0) };
        (from.point.lerp(to.point, share.clamp(0.0, 1.0)), heading)
    }

    /// The stations strictly between two distances.
    pub fn between(&self, from: f64, to: f64) -> impl Iterator<Item = &Station> {
        let first = self.stations.partition_point(|station| station.distance <= from);
        self.stations[first..].iter().take_while(move |station| station.distance < to)
    }

    /// How far the track turns at the inner station `index`, in radians.
    pub fn turn(&self, index: usize) -> f64 {
        let [before, at, after] = [index - 1, index, index + 1].map(|i| self.stations[i].point);
        angle_between(at - before, after - at)
    }

    /// The ranges of distance over which the track lies in `window`, in order.
    pub fn visible(&self, window: Rect) -> Vec<(f64, f64)> {
        let mut ranges: Vec<(f64, f64)> = Vec::new();
        for pair in self.stations.windows(2) {
            let Some((enter, leave)) = visible_part(pair[0].point, pair[1].point, window) else {
                continue;
            };
            let distance = |share: f64| pair[0].distance * (1.0 - share) + pair[1].distance * share;
            match ranges.last_mut() {
                Some(last) if last.1 >= distance(enter) => last.1 = distance(leave),
                _ => ranges.push((distance(enter), distance(leave))),
            }
        }
        ranges
    }
}

fn angle_between(one: Vec2, other: Vec2) -> f64 {
    one.cross(other).atan2(one.dot(other)).abs()
}
