//! The operators that build a path, in whole units.

use kurbo::{PathEl, Point, QuadBez};

use super::{
    confine::Guard,
    content::{Content, UNITS},
};

impl Content<'_> {
    /// Each subpath of an area counts as closed.
    pub(super) fn path(&mut self, path: &[PathEl], guard: Guard, is_area: bool) {
        let (budget, mut pen) = (self.stream.budget, PathState::default());
        let mut write = |element| {
            self.element(element, &mut pen);
            budget.allows(16)
        };
        if guard.holds(path) {
            _ = path.iter().all(|&element| write(element));
        } else {
            guard.confine(path, is_area, &mut write);
        }
        self.end_subpath(&mut pen);
    }

    #[inline]
    fn element(&mut self, element: PathEl, pen: &mut PathState) {
        match element {
            PathEl::MoveTo(point) => {
                self.end_subpath(pen);
                *pen = PathState { start: point, current: point, ..PathState::default() };
                self.points(&[rounded(point)], "m");
            }
            PathEl::LineTo(end) => self.segment(&[rounded(end)], end, pen),
            PathEl::QuadTo(control, end) => {
                let curve = QuadBez::new(pen.current, control, end).raise();
                self.segment(&[curve.p1, curve.p2, end].map(rounded), end, pen);
            }
            PathEl::CurveTo(a, b, end) => self.segment(&[a, b, end].map(rounded), end, pen),
            PathEl::ClosePath if pen.has_length => {
                pen.current = pen.start;
                self.operator("h");
            }
            PathEl::ClosePath => pen.is_drawn = true,
        }
    }

    /// A segment that rounds to a point is left out, since readers disagree on its direction.
    #[inline]
    fn segment(&mut self, points: &[[i64; 2]], end: Point, pen: &mut PathState) {
        let from = rounded(std::mem::replace(&mut pen.current, end));
        pen.is_drawn = true;
        if points.iter().any(|&point| point != from) {
            pen.has_length = true;
            self.points(points, if points.len() == 1 { "l" } else { "c" });
        }
    }

    /// A dot is given the length of one unit, so that every reader draws its caps.
    fn end_subpath(&mut self, pen: &mut PathState) {
        if pen.is_drawn && !pen.has_length {
            let [x, y] = rounded(pen.start);
            self.points(&[[x + 1, y]], "l");
        }
    }

    #[inline]
    fn points(&mut self, points: &[[i64; 2]], operator: &str) {
        points.as_flattened().iter().for_each(|&value| self.integer(value));
        self.operator(operator);
    }
}

/// Where a subpath has got to.
#[derive(Default)]
struct PathState {
    start: Point,
    current: Point,
    /// Whether it is more than a move.
    is_drawn: bool,
    /// Whether a segment of it has been written.
    has_length: bool,
}

#[inline]
fn rounded(point: Point) -> [i64; 2] {
    // Adding a half and truncating is far faster than `round` without SSE 4.1.
    [point.x, point.y].map(|value| (value * UNITS + 0.5_f64.copysign(value)) as i64)
}
