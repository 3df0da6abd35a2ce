//! Turning curves into straight lines, at a cost that depends only on what is in view.

use kurbo::{CubicBez, ParamCurve, Point, Rect, Vec2};

/// How far, in pixels, a flattened curve may stray.
pub(crate) const FLATNESS: f64 = 0.05;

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

/// Wang's formula: this many equal steps of the parameter keep `curve` within `flatness`.
#[inline]
pub(crate) fn even_steps(curve: CubicBez, flatness: f64) -> f64 {
    let (bend, last_bend) = bends(curve);
    (0.75 / flatness * bend.hypot2().max(last_bend.hypot2()).sqrt()).sqrt() + 1.0
}

#[inline]
fn bends(curve: CubicBez) -> (Vec2, Vec2) {
    let [p0, p1, p2, p3] = [curve.p0, curve.p1, curve.p2, curve.p3].map(Point::to_vec2);
    (p0 - p1 * 2.0 + p2, p1 - p2 * 2.0 + p3)
}

fn flatten_part(curve: CubicBez, window: Rect, halvings: u32, step: &mut impl FnMut(Step)) {
    const MOST_EVEN_STEPS: f64 = 24.0;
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
    let steps = steps.min(MOST_EVEN_STEPS) as u32;
    let ((bend, last_bend), p0, p1) = (bends(curve), curve.p0.to_vec2(), curve.p1.to_vec2());
    let (a, b, c) = (last_bend - bend, bend * 3.0, (p1 - p0) * 3.0);
    let stride = 1.0 / f64::from(steps);
    for index in 1..steps {
        let t = f64::from(index) * stride;
        step(Step::Line((((a * t + b) * t + c) * t + p0).to_point()));
    }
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
