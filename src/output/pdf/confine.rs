//! Keeps coordinates within what readers can compute with.
//!
//! In a close view, a path can reach far beyond the page, and a reader has only 24 bits for each
//! number. Whatever leaves an outer rectangle is therefore moved onto its edge:
//!
//! ```text
//!   +-------------------+ outer    A line is cut where it crosses the line of an edge, and each
//!   |   +-----------+   |          point is clamped. No winding number inside changes.
//!   |   |   page    |   |
//!   |   +-----------+ inner        A curve is halved until each part lies within the outer
//!   +-------------------+          rectangle, or outside the inner one, where its chord will do.
//! ```

use kurbo::{CubicBez, ParamCurve, PathEl, Point, QuadBez, Rect};

use crate::base::path::points_of;

/// Past this many halvings, `f64` has no digits left to tell the halves apart.
const MOST_HALVINGS: u32 = 52;

#[derive(Clone, Copy)]
pub(super) struct Guard {
    /// A path outside it leaves no ink on the page.
    inner: Rect,
    outer: Rect,
}

impl Guard {
    /// For paths whose ink reaches `reach` from them.
    pub fn new(window: Rect, reach: f64) -> Self {
        let (inner, margin) = (window.inset(reach + 1.0), window.size().max_side());
        Self { inner, outer: inner.inset(margin) }
    }

    pub fn holds(&self, path: &[PathEl]) -> bool {
        path.iter().flat_map(points_of).all(|point| self.outer.contains(point))
    }

    /// Gives `out` a path that draws the same on the page. Each subpath of an `area` is closed.
    pub fn confine(&self, path: &[PathEl], is_area: bool, out: &mut impl FnMut(PathEl) -> bool) {
        let (mut start, mut current) = (Point::ZERO, Point::ZERO);
        let mut goes_on = true;
        for &element in path {
            let mut out = |element| goes_on &= out(element);
            match element {
                PathEl::MoveTo(point) => {
                    if is_area && current != start {
                        self.line(current, start, &mut out);
                    }
                    out(PathEl::MoveTo(self.clamped(point)));
                    start = point;
                }
                PathEl::LineTo(end) => self.line(current, end, &mut out),
                PathEl::QuadTo(control, end) => {
                    self.curve(QuadBez::new(current, control, end).raise(), 0, &mut out);
                }
                PathEl::CurveTo(a, b, end) => {
                    self.curve(CubicBez::new(current, a, b, end), 0, &mut out);
                }
                PathEl::ClosePath => {
                    self.line(current, start, &mut out);
                    out(element);
                }
            }
            current = element.end_point().unwrap_or(start);
            if !goes_on {
                return;
            }
        }
        if is_area && current != start {
            self.line(current, start, &mut |element| _ = out(element));
        }
    }

    fn clamped(&self, Point { x, y }: Point) -> Point {
        let Rect { x0, y0, x1, y1 } = self.outer;
        Point::new(x.clamp(x0, x1), y.clamp(y0, y1))
    }

    fn line(&self, from: Point, to: Point, out: &mut impl FnMut(PathEl)) {
        let (Rect { x0, y0, x1, y1 }, along) = (self.outer, to - from);
        // The coordinate that is known is set exactly, since a far line has lost its small digits.
        let at_x = |x: f64| {
            let t = (x - from.x) / along.x;
            (t, Point::new(x, from.y + along.y * t))
        };
        let at_y = |y: f64| {
            let t = (y - from.y) / along.y;
            (t, Point::new(from.x + along.x * t, y))
        };
        let ([x0, x1], [y0, y1]) = (
            if along.x < 0.0 { [x1, x0] } else { [x0, x1] },
            if along.y < 0.0 { [y1, y0] } else { [y0, y1] },
        );
        let mut crossings = [at_x(x0), at_y(y0), at_x(x1), at_y(y1)];
        crossings.sort_by(|a, b| a.0.total_cmp(&b.0));
        let crossings = crossings.into_iter().filter(|&(t, _)| t > 0.0 && t <= 1.0);
        for point in crossings.map(|(_, point)| point).chain([to]) {
            out(PathEl::LineTo(self.clamped(point)));
        }
    }

    fn curve(&self, curve: CubicBez, halvings: u32, out: &mut impl FnMut(PathEl)) {
        let CubicBez { p0, p1, p2, p3 } = curve;
        let hull = Rect::from_points(p0, p1).union_pt(p2).union_pt(p3);
        if self.outer.contains_rect(hull) {
            out(PathEl::CurveTo(p1, p2, p3));
        } else if !hull.overlaps(self.inner) || halvings == MOST_HALVINGS {
            self.line(p0, p3, out);
        } else {
            let (first, second) = curve.subdivide();
            self.curve(first, halvings + 1, out);
            self.curve(second, halvings + 1, out);
        }
    }
}

#[cfg(test)]
mod tests {
    use kurbo::{BezPath, Circle, Shape};

    use super::*;

    const WINDOW: Rect = Rect::new(0.0, 0.0, 100.0, 100.0);

    fn assert_same_interior(path: &BezPath) {
        let (guard, mut confined) = (Guard::new(WINDOW, 0.0), BezPath::new());
        guard.confine(path.elements(), true, &mut |element| {
            confined.push(element);
            true
        });
        assert!(guard.outer.contains_rect(confined.control_box()));
        assert!(confined.elements().len() < 200);
        let mut closed = path.clone();
        closed.close_path();
        let points = (0..400).map(|i| Point::new(f64::from(i % 20), f64::from(i / 20)));
        let points = points.map(|it| Point::new(it.x * 5.0 + 0.3, it.y * 5.0 + 0.7));
        let windings: Vec<_> =
            points.map(|it| (closed.winding(it), confined.winding(it))).collect();
        assert!(windings.iter().all(|(before, after)| before == after));
        assert!(windings.iter().any(|it| it.0 == 0) && windings.iter().any(|it| it.0 != 0));
    }

    #[test]
    fn a_far_triangle_keeps_its_interior() {
        assert_same_interior(&BezPath::from_svg("M-1e9 -1e9L-1e9 1e9L1e9 1e9").unwrap());
    }

    #[test]
    fn a_huge_circle_keeps_its_interior() {
        assert_same_interior(&Circle::new((52.0 - 1e8, 50.0), 1e8).to_path(0.01));
    }
}
