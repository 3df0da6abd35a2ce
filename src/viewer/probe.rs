//! A back end that draws nothing, and measures how near one point the ink comes.

use kurbo::{CubicBez, Line, ParamCurveNearest, PathEl, PathSeg, Point, Rect};

use crate::{
    base::{Bitmap, flatten::flatten, path::subpaths},
    paint::backend::{Backend, Brush, Clip, FillRule, Pen},
};

/// What has been drawn at and around the point.
#[derive(Clone, Copy, Debug)]
pub(super) struct Reading {
    /// Whether there is ink on the point itself.
    pub covered: bool,
    /// Pixels to the nearest line or boundary.
    pub distance: f64,
}

impl Reading {
    const NOTHING: Self = Self { covered: false, distance: f64::INFINITY };

    pub fn merge(self, other: Self) -> Self {
        Self { covered: self.covered || other.covered, distance: self.distance.min(other.distance) }
    }
}

pub(super) struct Probe {
    point: Point,
    /// Distances are exact within it.
    window: Rect,
    /// For each open clip and layer, whether ink on the point gets through it and those around it.
    open: Vec<bool>,
    pub reading: Reading,
}

impl Probe {
    pub fn new(point: Point, window: Rect) -> Self {
        Self { point, window, open: Vec::new(), reading: Reading::NOTHING }
    }

    fn is_open(&self) -> bool {
        self.open.last().is_none_or(|&open| open)
    }

    /// The winding number of `path` about the point, and its distance from the point.
    fn measure(&self, path: &[PathEl], closed: bool, reach: f64) -> (i32, f64) {
        let (mut winding, mut nearest) = (0, f64::INFINITY);
        for subpath in subpaths(path) {
            let corners = polyline(subpath, self.window.inflate(reach, reach));
            let ends = corners.last().zip(corners.first()).filter(|_| closed);
            for (&from, &to) in corners.iter().zip(corners.iter().skip(1)).chain(ends) {
                nearest = nearest.min(Line::new(from, to).nearest(self.point, 0.0).distance_sq);
                let (rises, side) = (to.y > self.point.y, (to - from).cross(self.point - from));
                if rises != (from.y > self.point.y) && rises == (side > 0.0) {
                    winding += if rises { 1 } else { -1 };
                }
            }
        }
        (winding, nearest.sqrt())
    }
}

/// The corners of a subpath whose curves are flattened where they cross `window`.
pub(super) fn polyline(subpath: &[PathEl], window: Rect) -> Vec<Point> {
    let mut corners: Vec<_> = subpath.first().and_then(PathEl::end_point).into_iter().collect();
    for segment in kurbo::segments(subpath.iter().copied()) {
        let curve: CubicBez = match segment {
            PathSeg::Line(line) => {
                corners.push(line.p1);
                continue;
            }
            curve => curve.to_cubic(),
        };
        flatten(curve, window, &mut |step| corners.push(step.end()));
    }
    corners
}

impl Backend for Probe {
    fn fill(&mut self, path: &[PathEl], rule: FillRule, brush: &Brush<'_>) {
        if self.is_open() && !matches!(brush, Brush::Solid(colour) if colour.alpha == 0) {
            let (winding, distance) = self.measure(path, true, 0.0);
            let covered = if rule == FillRule::EvenOdd { winding % 2 != 0 } else { winding != 0 };
            self.reading = self.reading.merge(Reading { covered, distance });
        }
    }

    fn stroke(&mut self, path: &[PathEl], pen: &Pen) {
        if self.is_open() && pen.colour.alpha > 0 {
            let distance = self.measure(path, false, pen.width).1 - pen.width / 2.0;
            let reading = Reading { covered: distance <= 0.0, distance: distance.max(0.0) };
            self.reading = self.reading.merge(reading);
        }
    }

    /// A footprint has no images.
    fn bitmap(&mut self, _: &Bitmap, _: Point) {}

    fn push_clip(&mut self, clip: Clip<'_>) {
        let inside = match clip {
            Clip::Rect(rect) => rect.contains(self.point),
            Clip::Path(path) => self.measure(path, true, 0.0).0 % 2 != 0,
        };
        self.open.push(inside && self.is_open());
    }

    fn pop_clip(&mut self) {
        self.open.pop();
    }

    fn push_layer(&mut self, _: Rect, opacity: f64) {
        self.open.push(opacity > 0.0 && self.is_open());
    }

    fn pop_layer(&mut self) {
        self.open.pop();
    }
}
