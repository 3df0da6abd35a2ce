//! Flattens cubic Béziers to lines, at a cost that depends only on what is in view.
//!
//! A curve is divided into `n` equal steps of its parameter. How far the chords stray depends on
//! its second derivative, which the second differences of the control points give:
//!
//! ```text
//! d0 = p0 - 2 p1 + p2        d1 = p1 - 2 p2 + p3
//! B''(t) = 6 ((1 - t) d0 + t d1)
//!
//! error <= max |B''| / (8 n²) = 3/4 max(|d0|, |d1|) / n²
//! ```
//!
//! Solving that for `n` is Wang's formula:
//!
//! ```text
//! n = sqrt(3/4 max(|d0|, |d1|) / tolerance)
//! ```
//!
//! Chords all lie on the inner side of a bend, so they would shrink a round shape. [`even_points`]
//! moves the vertices outwards to make up for that, which also takes fewer steps.
//!
//! Under deep zoom, a curve would need very many steps of which few are in view. [`flatten`] splits
//! such a curve in half recursively, and does not flatten the parts outside the window.

use kurbo::{CubicBez, ParamCurve, Point, Rect, Vec2};

/// The tolerance: how far, in pixels, the lines may lie from the curve.
pub(crate) const FLATNESS: f64 = 0.07;

/// A curve that needs more equal steps than this is split in half first.
pub(crate) const MOST_EVEN_STEPS: f64 = 24.0;

/// One step along a flattened curve.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Step {
    Line(Point),
    /// A part of the curve whose control points all lie beyond one side of the window. Its chord
    /// lies there too, so it can stand in for the curve.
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

/// The number of equal steps whose chords stay within `flatness`, by Wang's formula. It has 1
/// added, so the caller rounds it down.
pub(crate) fn chord_steps(curve: CubicBez, flatness: f64) -> f64 {
    (chord_error(curve) / flatness).sqrt() + 1.0
}

/// Like [`chord_steps`], for the lines through [`even_points`], whose error is taken as 0.7 of that
/// of chords. A single step has no vertex to move, so it must meet the tolerance as a chord.
#[inline]
pub(crate) fn even_steps(curve: CubicBez, flatness: f64) -> f64 {
    let relative_error = chord_error(curve) * flatness.recip();
    if relative_error < 1.0 { 1.0 } else { (0.7 * relative_error).sqrt().max(1.0) + 1.0 }
}

/// An estimate of the lines that `curve` becomes. However large it is, the part in view needs few.
#[inline]
pub(crate) fn steps_in_view(curve: CubicBez) -> f64 {
    const MOST: f64 = 1000.0;
    even_steps(curve, FLATNESS).min(MOST)
}

/// An upper bound on the distance between `curve` and its chord.
#[inline]
fn chord_error(curve: CubicBez) -> f64 {
    let (d0, d1) = second_differences(curve);
    0.75 * d0.hypot2().max(d1.hypot2()).sqrt()
}

/// The vertices between the ends of `curve`, at equal steps `h = 1 / steps` of its parameter.
///
/// The middle of a chord lies `h² B'' / 8` from the curve, and the chord as a whole two thirds of
/// that on average. Each vertex is moved by that average the other way, so the lines cross the
/// curve and enclose nearly the same area:
///
/// ```text
/// vertex(t) = B(t) - h² B''(t) / 12
///           = (d1 - d0) t³ + 3 d0 t² + (3 (p1 - p0) - (d1 - d0) h²/2) t + (p0 - d0 h²/2)
/// ```
///
/// That is again a cubic, which is evaluated by Horner's rule.
#[inline]
pub(crate) fn even_points(curve: CubicBez, steps: u32) -> impl Iterator<Item = Point> {
    let ((d0, d1), p0, p1) = (second_differences(curve), curve.p0.to_vec2(), curve.p1.to_vec2());
    let h = 1.0 / f64::from(steps);
    let (a, b, shift) = (d1 - d0, d0 * 3.0, h * h / 2.0);
    let (c, d) = ((p1 - p0) * 3.0 - a * shift, p0 - d0 * shift);
    (1..steps).map(move |index| {
        let t = f64::from(index) * h;
        (((a * t + b) * t + c) * t + d).to_point()
    })
}

#[inline]
fn second_differences(curve: CubicBez) -> (Vec2, Vec2) {
    let [p0, p1, p2, p3] = [curve.p0, curve.p1, curve.p2, curve.p3].map(Point::to_vec2);
    (p0 - p1 * 2.0 + p2, p1 - p2 * 2.0 + p3)
}

fn flatten_part(curve: CubicBez, window: Rect, halvings: u32, step: &mut impl FnMut(Step)) {
    // The window includes the width of the pen, which has no limit. Letting the tolerance grow with
    // a huge window bounds the number of steps within it.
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

/// Clips the line from `from` to `to` to `window`, by the Liang-Barsky algorithm. Gives the
/// fractions of its length at which it enters and leaves.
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
