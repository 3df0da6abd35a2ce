//! Turning curves into straight lines, at a cost that depends only on what is in view.

use kurbo::{CubicBez, ParamCurve, Point, Rect, Vec2};

/// How far, in pixels, a flattened curve may stray.
pub(crate) const FLATNESS: f64 = 0.07;

/// A curve that needs more steps is halved first.
pub(crate) const MOST_EVEN_STEPS: f64 = 24.0;

/// One step along a flattened curve.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Step {
    Line(Point),
    /// A stretch that lies wholly to one side of the window, so that its chord will do.
    Unseen(CubicBez),
}

impl Step {
    pub fn end(self) -> Point {
        match self {
            Self::Line(end) => end,
            Self::Unseen(curve) => curve.p3,
        }
    }
}

/// Gives the steps from the start of `curve` to its end.
pub(crate) fn flatten(curve: CubicBez, window: Rect, step: &mut impl FnMut(Step)) {
    // Past this many halvings f64 has no digits left to tell the halves apart.
    const MOST_HALVINGS: u32 = 30;
    flatten_part(curve, window, MOST_HALVINGS, step);
}

/// Wang's formula: the chords of this many equal steps, less any fraction, stay within `flatness`.
pub(crate) fn chord_steps(curve: CubicBez, flatness: f64) -> f64 {
    (sag(curve) / flatness).sqrt() + 1.0
}

/// The same for the lines through [`even_points`].
#[inline]
pub(crate) fn even_steps(curve: CubicBez, flatness: f64) -> f64 {
    let sag = sag(curve) * flatness.recip();
    if sag < 1.0 { 1.0 } else { (0.7 * sag).sqrt().max(1.0) + 1.0 }
}

/// An estimate of the lines that `curve` becomes. However large it is, the part in view needs few.
#[inline]
pub(crate) fn steps_in_view(curve: CubicBez) -> f64 {
    const MOST: f64 = 1000.0;
    even_steps(curve, FLATNESS).min(MOST)
}

/// The most that `curve` strays from its chord.
#[inline]
fn sag(curve: CubicBez) -> f64 {
    let (bend, last_bend) = bends(curve);
    0.75 * bend.hypot2().max(last_bend.hypot2()).sqrt()
}

/// The points between the ends of `curve`, at equal steps of its parameter.
///
/// They lie outside its bend by two thirds of what a chord would sag. The lines then enclose the
/// area that the curve does, and stray 0.7 times as far as chords.
#[inline]
pub(crate) fn even_points(curve: CubicBez, steps: u32) -> impl Iterator<Item = Point> {
    let ((bend, last_bend), p0, p1) = (bends(curve), curve.p0.to_vec2(), curve.p1.to_vec2());
    let stride = 1.0 / f64::from(steps);
    let (a, b, shift) = (last_bend - bend, bend * 3.0, stride * stride / 2.0);
    let (c, d) = ((p1 - p0) * 3.0 - a * shift, p0 - bend * shift);
    (1..steps).map(move |index| {
        let t = f64::from(index) * stride;
        (((a * t + b) * t + c) * t + d).to_point()
    })
}

#[inline]
fn bends(curve: CubicBez) -> (Vec2, Vec2) {
    let [p0, p1, p2, p3] = [curve.p0, curve.p1, curve.p2, curve.p3].map(Point::to_vec2);
    (p0 - p1 * 2.0 + p2, p1 - p2 * 2.0 + p3)
}

fn flatten_part(curve: CubicBez, window: Rect, halvings: u32, step: &mut impl FnMut(Step)) {
    // A pen of any width widens the window, and the steps must not grow with it.
    let steps = even_steps(curve, FLATNESS.max(window.size().max_side() * 1e-7));
    if steps > MOST_EVEN_STEPS && halvings > 0 {
        let hull = Rect::from_points(curve.p0, curve.p3).union_pt(curve.p1).union_pt(curve.p2);
        if !hull.overlaps(window) {
            return step(Step::Unseen(curve));
        }
        let (first, second) = curve.subdivide();
        flatten_part(first, window, halvings - 1, step);
        return flatten_part(second, window, halvings - 1, step);
    }
    even_points(curve, steps.min(MOST_EVEN_STEPS) as u32).for_each(|at| step(Step::Line(at)));
    step(Step::Line(curve.p3));
}

/// The part of the line from `from` to `to` that lies in `window`, as fractions of its length.
pub(crate) fn visible_part(from: Point, to: Point, window: Rect) -> Option<(f64, f64)> {
    let (mut enter, mut leave) = (0.0_f64, 1.0_f64);
    for (start, end, low, high) in
        [(from.x, to.x, window.x0, window.x1), (from.y, to.y, window.y0, window.y1)]
    {
        if start.max(end) < low || start.min(end) > high {
            return None;
        }
        if start != end {
            let (a, b) = ((low - start) / (end - start), (high - start) / (end - start));
            (enter, leave) = (enter.max(a.min(b)), leave.min(a.max(b)));
        }
    }
    (enter <= leave).then_some((enter, leave))
}

#[cfg(test)]
mod tests {
    use kurbo::{BezPath, Circle, Line, ParamCurveNearest, Shape};

    use super::*;

    fn lines(curve: CubicBez) -> Vec<Line> {
        let mut points = vec![curve.p0];
        flatten(curve, Rect::new(-1e4, -1e4, 1e4, 1e4), &mut |step| points.push(step.end()));
        points.windows(2).map(|ends| Line::new(ends[0], ends[1])).collect()
    }

    #[test]
    fn lines_stay_within_the_flatness() {
        for size in (0..60).map(|power| 0.05 * 1.2_f64.powi(power)) {
            for shape in [[0.5, 0.0, 1.0, 0.5], [0.0, 1.0, 1.0, 0.0], [2.0, 1.0, -1.0, 1.0]] {
                let [a, b, c, d] = shape.map(|it| it * size);
                let curve = CubicBez::new((0.0, 0.0), (a, b), (c, d), (size, size));
                let points = lines(curve).into_iter().flat_map(|it| [it.p0, it.eval(0.45)]);
                for point in points {
                    let distance = curve.nearest(point, 1e-6).distance_sq.sqrt();
                    assert!(distance <= FLATNESS, "{curve:?} is {distance} from {point:?}");
                }
            }
        }
    }

    #[test]
    fn a_circle_keeps_its_radius_on_average() {
        for radius in [3.0, 10.0, 40.0, 900.0] {
            let circle = Circle::new((0.0, 0.0), radius);
            let path: BezPath = circle.to_path(1e-3 * radius);
            let all = path.segments().flat_map(|segment| lines(segment.to_cubic()));
            let area: f64 = all.map(|it| it.p0.to_vec2().cross(it.p1.to_vec2()) / 2.0).sum();
            let bias = (area - path.area()) / circle.perimeter(0.0);
            assert!(bias.abs() < 0.02, "a radius of {radius} is off by {bias}");
        }
    }
}
