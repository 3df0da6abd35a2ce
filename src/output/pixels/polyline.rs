//! Paths as straight lines that stay near the view.

use kurbo::{CubicBez, PathEl, Point, QuadBez, Rect, Vec2};

use crate::base::{
    Result,
    flatten::{FLATNESS, MOST_EVEN_STEPS, even_points, even_steps, flatten},
    path::subpaths,
};

/// The squared distance up to which two vertices are one.
const COINCIDENT: f64 = 1e-12;

#[derive(Clone, Copy, Debug)]
pub(super) struct Vertex {
    pub at: Point,
    /// Whether it lies inside a curve, where a stroke has no join.
    pub smooth: bool,
    /// The true tangents of curves that end and begin here, of any length. Otherwise zero.
    pub tangent_in: Vec2,
    pub tangent_out: Vec2,
}

impl Vertex {
    fn new(at: Point, smooth: bool) -> Self {
        Self { at, smooth, tangent_in: Vec2::ZERO, tangent_out: Vec2::ZERO }
    }
}

/// One flattened subpath. It is kept for its buffer.
#[derive(Default)]
pub(super) struct Polyline {
    /// No two neighbours coincide. If it is closed, the last repeats the first.
    pub vertices: Vec<Vertex>,
    pub closed: bool,
    /// The last point as the path has it, before it was confined.
    cursor: Point,
    cursor_is_inside: bool,
    limit: Rect,
}

impl Polyline {
    /// Calls `each` with every subpath of `path`, closed by force if it bounds an area.
    ///
    /// Whatever lies outside `limit` is moved onto its edge. That changes neither the interior nor
    /// the line inside it, and leaves coordinates that `f32` can hold.
    pub fn for_each_subpath(
        &mut self,
        path: &[PathEl],
        limit: Rect,
        is_area: bool,
        mut each: impl FnMut(&mut Self),
    ) {
        self.limit = limit;
        for subpath in subpaths(path) {
            let PathEl::MoveTo(start) = subpath[0] else { continue };
            self.vertices.clear();
            self.vertices.push(Vertex::new(self.clamped(start), false));
            (self.cursor, self.cursor_is_inside) = (start, self.holds(start));
            let mut rest = &subpath[1..];
            while let Some((&element, after)) = self.add_while_inside(rest).split_first() {
                rest = after;
                match element {
                    PathEl::LineTo(end) => self.line_to(end, false),
                    PathEl::QuadTo(a, end) => self.curve(QuadBez::new(self.cursor, a, end).raise()),
                    PathEl::CurveTo(a, b, end) => self.curve(CubicBez::new(self.cursor, a, b, end)),
                    PathEl::ClosePath | PathEl::MoveTo(_) => self.line_to(start, false),
                }
            }
            self.closed = is_area || matches!(subpath.last(), Some(PathEl::ClosePath));
            if self.closed && self.cursor != start {
                self.line_to(start, false);
            }
            each(self);
        }
    }

    /// Gives `each` the rings of an area, and whether the vertices end one. A long ring comes in
    /// parts, so that it is never held whole.
    pub fn for_each_ring(
        &mut self,
        path: &[PathEl],
        limit: Rect,
        mut each: impl FnMut(&[Vertex], bool) -> Result<()>,
    ) -> Result<()> {
        const LONGEST_PART: usize = 256;
        for subpath in subpaths(path) {
            let PathEl::MoveTo(start) = subpath[0] else { continue };
            if subpath.len() <= LONGEST_PART {
                self.for_each_subpath(subpath, limit, true, |_| ());
                if self.vertices.len() > 3 {
                    each(&self.vertices, true)?;
                }
                continue;
            }
            let (mut part, mut from) = (Vec::with_capacity(LONGEST_PART + 1), start);
            for elements in subpath[1..].chunks(LONGEST_PART).chain([&[PathEl::ClosePath][..]]) {
                let open = |&it| if it == PathEl::ClosePath { PathEl::LineTo(start) } else { it };
                part.clear();
                part.extend([PathEl::MoveTo(from)].into_iter().chain(elements.iter().map(open)));
                self.for_each_subpath(&part, limit, false, |_| ());
                from = self.cursor;
                each(&self.vertices, false)?;
            }
            each(&[Vertex::new(self.clamped(start), false)], true)?;
        }
        Ok(())
    }

    /// Adds lines and short curves for as long as they need no confining, and gives the rest.
    #[inline]
    fn add_while_inside<'a>(&mut self, mut path: &'a [PathEl]) -> &'a [PathEl] {
        let Some(&Vertex { at: mut last, .. }) = self.vertices.last() else { return path };
        let mut cursor = self.cursor;
        let mut push = |vertices: &mut Vec<Vertex>, at: Point, smooth| {
            if last.distance_squared(at) > COINCIDENT {
                vertices.push(Vertex::new(at, smooth));
                last = at;
            }
        };
        while let (true, [element, rest @ ..]) = (self.cursor_is_inside, path) {
            cursor = match *element {
                PathEl::LineTo(end) if self.holds(end) => {
                    push(&mut self.vertices, end, false);
                    end
                }
                PathEl::CurveTo(a, b, end) if self.holds(a) & self.holds(b) & self.holds(end) => {
                    let (curve, first) =
                        (CubicBez::new(cursor, a, b, end), self.vertices.len() - 1);
                    let steps = even_steps(curve, FLATNESS);
                    if steps > MOST_EVEN_STEPS {
                        break;
                    }
                    for at in even_points(curve, steps as u32) {
                        let at = self.clamped(at);
                        push(&mut self.vertices, at, true);
                    }
                    push(&mut self.vertices, end, false);
                    self.mark_ends(curve, first, true);
                    end
                }
                _ => break,
            };
            path = rest;
        }
        self.cursor = cursor;
        path
    }

    /// Drops the corners at which the line hardly turns. The lines that stand for several then
    /// count as curves.
    pub fn simplify(&mut self) {
        /// How far, in pixels, the line may move.
        const LEEWAY: f64 = 0.05;
        /// The squared sine of a turn at which any join looks like any other.
        const GENTLE: f64 = 0.05;
        let vertices = &mut self.vertices[..];
        let (mut kept, mut strayed) = (0, 0.0);
        for index in 1..vertices.len() - 1 {
            if !vertices[index].smooth {
                let (from, at, to) =
                    (vertices[kept].at, vertices[index].at, vertices[index + 1].at);
                let (before, after) = (at - from, to - at);
                let (cross, chord) = (before.cross(after), (to - from).hypot2());
                let is_gentle = (before.dot(after) > 0.0)
                    & (cross * cross < GENTLE * before.hypot2() * after.hypot2());
                if is_gentle & (cross * cross < (LEEWAY - strayed).powi(2) * chord) {
                    strayed += cross.abs() / chord.sqrt();
                    let or = |own: Vec2, chord: Vec2| if own == Vec2::ZERO { chord } else { own };
                    vertices[kept].tangent_out = or(vertices[kept].tangent_out, before);
                    vertices[index + 1].tangent_in = or(vertices[index + 1].tangent_in, after);
                    continue;
                }
            }
            (kept, strayed) = (kept + 1, 0.0);
            if kept != index {
                vertices[kept] = vertices[index];
            }
        }
        let last = vertices.len() - 1;
        if kept + 1 < last {
            vertices[kept + 1] = vertices[last];
            self.vertices.truncate(kept + 2);
        }
    }

    fn curve(&mut self, curve: CubicBez) {
        let (first, starts_inside) = (self.vertices.len() - 1, self.cursor_is_inside);
        flatten(curve, self.limit, &mut |step| self.line_to(step.end(), true));
        self.mark_ends(curve, first, starts_inside);
    }

    /// Notes the tangents of `curve`, which runs from the vertex at `first` to the last.
    #[inline]
    fn mark_ends(&mut self, curve: CubicBez, first: usize, starts_inside: bool) {
        if let Some([start, .., end]) = self.vertices.get_mut(first..) {
            end.smooth = false;
            if starts_inside {
                start.tangent_out = tangent(curve.p1 - curve.p0, curve.p2 - curve.p0);
            }
            if self.cursor_is_inside {
                end.tangent_in = tangent(curve.p3 - curve.p2, curve.p3 - curve.p1);
            }
        }
    }

    #[inline]
    fn line_to(&mut self, end: Point, smooth: bool) {
        let is_inside = self.holds(end);
        if is_inside && self.cursor_is_inside {
            self.push(end, smooth);
        } else {
            self.confined_line_to(end, smooth);
        }
        (self.cursor, self.cursor_is_inside) = (end, is_inside);
    }

    /// Between two crossings of the limit's four lines, clamping keeps a line straight.
    fn confined_line_to(&mut self, end: Point, smooth: bool) {
        let (start, Rect { x0, y0, x1, y1 }) = (self.cursor, self.limit);
        let way = end - start;
        let at_x = |x: f64| {
            ((x - start.x) / way.x, Point::new(x, start.y + (x - start.x) / way.x * way.y))
        };
        let at_y = |y: f64| {
            ((y - start.y) / way.y, Point::new(start.x + (y - start.y) / way.y * way.x, y))
        };
        let mut crossings = [at_x(x0), at_x(x1), at_y(y0), at_y(y1)];
        crossings.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
        for (_, point) in crossings.into_iter().filter(|&(t, _)| (0.0..=1.0).contains(&t)) {
            self.push_on_limit(point, false);
        }
        self.push_on_limit(end, smooth);
    }

    /// Adds a point, and drops the one before if that only lay along the same side of the limit.
    fn push_on_limit(&mut self, point: Point, smooth: bool) {
        let (at, limit) = (self.clamped(point), self.limit);
        if let [.., a, b] = self.vertices[..] {
            let upright =
                a.at.x == at.x && b.at.x == at.x && (at.x == limit.x0 || at.x == limit.x1);
            let level = a.at.y == at.y && b.at.y == at.y && (at.y == limit.y0 || at.y == limit.y1);
            if upright || level {
                self.vertices.pop();
            }
        }
        self.push(at, smooth);
    }

    #[inline]
    fn push(&mut self, at: Point, smooth: bool) {
        if self.vertices.last().is_some_and(|last| last.at.distance_squared(at) > COINCIDENT) {
            self.vertices.push(Vertex::new(at, smooth));
        }
    }

    #[inline]
    fn holds(&self, Point { x, y }: Point) -> bool {
        (x >= self.limit.x0) & (x <= self.limit.x1) & (y >= self.limit.y0) & (y <= self.limit.y1)
    }

    /// Unlike `clamp`, this gives a number for NaN.
    fn clamped(&self, Point { x, y }: Point) -> Point {
        let limit = self.limit;
        let within = |value: f64, low: f64, high: f64| {
            let raised = if value > low { value } else { low };
            if raised < high { raised } else { high }
        };
        Point::new(within(x, limit.x0, limit.x1), within(y, limit.y0, limit.y1))
    }
}

/// The way of a cubic at one end, from its arms to the two control points. Producers round a point
/// that is meant to lie on the end, which leaves a short arm in any direction.
fn tangent(near: Vec2, far: Vec2) -> Vec2 {
    if near.hypot2() > 1e-4 * far.hypot2() { near } else { far }
}
