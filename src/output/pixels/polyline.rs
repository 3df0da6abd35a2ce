//! Flattening paths into polylines that are clamped to a rectangle.
//!
//! At a deep zoom most of a path lies far outside the view, where `f32` is too coarse to hold it.
//! Each point outside the bounds is therefore replaced, in `f64`, by the nearest point on them:
//!
//! ```text
//!         b
//!        / \
//!   +---p-b'-q---+      The path a, b, c becomes a, p, q, c. The vertex b is clamped to b',
//!   |  /     \   |      which is then dropped, since it lies on one side with p and q.
//!   | a       c  |
//!   +------------+
//! ```
//!
//! Unlike clipping, clamping keeps a subpath in one piece. It changes neither the lines nor any
//! winding number inside the bounds. For a stroke the caller widens the bounds by the pen's reach,
//! so that the lines along their sides are not visible.

use kurbo::{CubicBez, PathEl, Point, QuadBez, Rect, Vec2};

use crate::base::{
    Result,
    flatten::{FLATNESS, MOST_EVEN_STEPS, even_points, even_steps, flatten},
    path::subpaths,
};

/// The squared distance up to which two vertices count as one.
const COINCIDENT: f64 = 1e-12;

#[derive(Clone, Copy, Debug)]
pub(super) struct Vertex {
    pub point: Point,
    /// Whether the vertex lies inside a curve, where a stroke has no join.
    pub is_smooth: bool,
    /// One more than its index in [`Polyline::tangents`], or 0 if it has none.
    tangents: u32,
}

impl Vertex {
    fn new(point: Point, is_smooth: bool) -> Self {
        Self { point, is_smooth, tangents: 0 }
    }

    pub fn has_tangents(&self) -> bool {
        self.tangents != 0
    }
}

/// The tangents, of any length, of the curves that end and start at a vertex. Either is zero if
/// there is no such curve.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Tangents {
    pub incoming: Vec2,
    pub outgoing: Vec2,
}

/// One flattened subpath. Reusing it for the next saves an allocation.
#[derive(Default)]
pub(super) struct Polyline {
    /// A subpath has at least one vertex, and flattening leaves no two neighbours coincident. In a
    /// closed subpath the last vertex is coincident with the first.
    pub vertices: Vec<Vertex>,
    pub is_closed: bool,
    tangents: Vec<Tangents>,
    /// The path's current point, before clamping.
    cursor: Point,
    cursor_is_inside: bool,
    bounds: Rect,
    /// Where curves must be followed closely.
    curve_window: Rect,
}

impl Polyline {
    #[inline]
    pub fn tangents_at(&self, vertex: &Vertex) -> Tangents {
        self.tangents.get((vertex.tangents as usize).wrapping_sub(1)).copied().unwrap_or_default()
    }

    #[inline]
    fn tangents_mut(&mut self, vertex: usize) -> &mut Tangents {
        let vertex = &mut self.vertices[vertex];
        if !vertex.has_tangents() {
            self.tangents.push(Tangents::default());
            vertex.tangents = self.tangents.len() as u32;
        }
        &mut self.tangents[vertex.tangents as usize - 1]
    }

    /// Flattens each subpath of `path`, clamps it to `bounds`, and passes it to `emit`. With
    /// `force_close`, open subpaths are closed, as filling requires.
    ///
    /// Outside `curve_window`, which lies within the bounds, a large curve may become its chord.
    pub fn for_each_subpath(
        &mut self,
        path: &[PathEl],
        [bounds, curve_window]: [Rect; 2],
        force_close: bool,
        mut emit: impl FnMut(&mut Self),
    ) {
        (self.bounds, self.curve_window) = (bounds, curve_window);
        for subpath in subpaths(path) {
            let PathEl::MoveTo(start) = subpath[0] else { continue };
            self.vertices.clear();
            self.tangents.clear();
            self.vertices.push(Vertex::new(self.clamp(start), false));
            (self.cursor, self.cursor_is_inside) = (start, self.is_inside(start));
            let mut rest = &subpath[1..];
            while let Some((&element, after)) = self.add_while_inside(rest).split_first() {
                rest = after;
                match element {
                    PathEl::LineTo(end) => self.line_to(end, false),
                    PathEl::QuadTo(p1, end) => {
                        self.add_curve(QuadBez::new(self.cursor, p1, end).raise());
                    }
                    PathEl::CurveTo(p1, p2, end) => {
                        self.add_curve(CubicBez::new(self.cursor, p1, p2, end));
                    }
                    PathEl::ClosePath | PathEl::MoveTo(_) => self.line_to(start, false),
                }
            }
            self.is_closed = force_close || matches!(subpath.last(), Some(PathEl::ClosePath));
            if self.is_closed && self.cursor != start {
                self.line_to(start, false);
            }
            emit(self);
        }
    }

    /// Flattens `path` into closed rings for filling, clamped to `bounds`.
    ///
    /// A long ring comes in several chunks, so that it is never held whole. `emit` gets each chunk
    /// and whether it is the last of its ring.
    pub fn for_each_ring(
        &mut self,
        path: &[PathEl],
        bounds: Rect,
        mut emit: impl FnMut(&[Vertex], bool) -> Result<()>,
    ) -> Result<()> {
        const CHUNK_ELEMENTS: usize = 256;
        for subpath in subpaths(path) {
            let PathEl::MoveTo(start) = subpath[0] else { continue };
            if subpath.len() <= CHUNK_ELEMENTS {
                self.for_each_subpath(subpath, [bounds; 2], true, |_| ());
                // A ring needs three distinct vertices to enclose anything.
                if self.vertices.len() > 3 {
                    emit(&self.vertices, true)?;
                }
                continue;
            }
            // In a chunk, `ClosePath` would lead to the start of the chunk and not of the ring.
            let close_as_line = |&element| match element {
                PathEl::ClosePath => PathEl::LineTo(start),
                other => other,
            };
            let (mut chunk, mut from) = (Vec::with_capacity(CHUNK_ELEMENTS + 1), start);
            for elements in subpath[1..].chunks(CHUNK_ELEMENTS).chain([&[PathEl::ClosePath][..]]) {
                let elements = elements.iter().map(close_as_line);
                chunk.clear();
                chunk.extend([PathEl::MoveTo(from)].into_iter().chain(elements));
                self.for_each_subpath(&chunk, [bounds; 2], false, |_| ());
                from = self.cursor;
                emit(&self.vertices, false)?;
            }
            emit(&[Vertex::new(self.clamp(start), false)], true)?;
        }
        Ok(())
    }

    /// The fast path: adds lines and short cubics for as long as they lie inside the bounds, and
    /// returns the elements that remain.
    #[inline]
    fn add_while_inside<'a>(&mut self, mut path: &'a [PathEl]) -> &'a [PathEl] {
        let Some(&Vertex { point: mut last, .. }) = self.vertices.last() else { return path };
        let mut cursor = self.cursor;
        let mut push = |vertices: &mut Vec<Vertex>, point: Point, is_smooth| {
            if last.distance_squared(point) > COINCIDENT {
                vertices.push(Vertex::new(point, is_smooth));
                last = point;
            }
        };
        while let (true, [element, rest @ ..]) = (self.cursor_is_inside, path) {
            cursor = match *element {
                PathEl::LineTo(end) if self.is_inside(end) => {
                    push(&mut self.vertices, end, false);
                    end
                }
                PathEl::CurveTo(p1, p2, end)
                    if self.is_inside(p1) & self.is_inside(p2) & self.is_inside(end) =>
                {
                    let curve = CubicBez::new(cursor, p1, p2, end);
                    let first = self.vertices.len() - 1;
                    let steps = even_steps(curve, FLATNESS);
                    if steps > MOST_EVEN_STEPS {
                        break;
                    }
                    for point in even_points(curve, steps as u32) {
                        // These points lie slightly off the curve, and so may leave its hull.
                        let point = self.clamp(point);
                        push(&mut self.vertices, point, true);
                    }
                    push(&mut self.vertices, end, false);
                    self.set_end_tangents(curve, first, true);
                    end
                }
                _ => break,
            };
            path = rest;
        }
        self.cursor = cursor;
        path
    }

    /// Removes the corners at which the polyline hardly turns, so that a stroke has fewer pieces.
    ///
    /// It makes one greedy pass. With `a` the last vertex that stays, `b` the candidate and `c` the
    /// next vertex, removing `b` moves the line by `|ab × bc| / |ac|`. These errors are summed from
    /// `a` on, and `b` is removed if the sum stays within the tolerance and its turn is gentle.
    ///
    /// A pen that is not thin gives its `radius`. A line that replaces several then keeps their
    /// outer directions as its tangents, as a curve does, so that its caps and joins do not rotate.
    /// A bend that is tighter than the radius stays, since the pen's inner side fans out beyond it.
    pub fn simplify(&mut self, radius: Option<f64>) {
        /// How far, in pixels, the line may move.
        const TOLERANCE: f64 = 0.05;
        /// The tangent of the sharpest turn, 13°, at which all joins look alike.
        const MAX_TURN: f64 = 0.23;
        let count = self.vertices.len();
        let (mut anchor, mut a, mut error) = (0, self.vertices[0].point, 0.0);
        for index in 1..count - 1 {
            let (vertex, c) = (self.vertices[index], self.vertices[index + 1].point);
            let (ab, bc, ac) = (vertex.point - a, c - vertex.point, c - a);
            let (cross, ac_squared) = (ab.cross(bc).abs(), ac.hypot2());
            if !vertex.is_smooth
                & (cross < MAX_TURN * ab.dot(bc))
                & (cross * cross < (TOLERANCE - error).powi(2) * ac_squared)
                && radius.is_none_or(|radius| {
                    (radius * cross).powi(2) <= ab.dot(bc).powi(2) * ab.hypot2().min(bc.hypot2())
                })
            {
                error += cross / ac_squared.sqrt();
                if radius.is_some() {
                    let nonzero_or = |tangent: &mut Vec2, fallback: Vec2| {
                        *tangent = if *tangent == Vec2::ZERO { fallback } else { *tangent };
                    };
                    nonzero_or(&mut self.tangents_mut(anchor).outgoing, ab);
                    nonzero_or(&mut self.tangents_mut(index + 1).incoming, bc);
                }
            } else {
                (anchor, a, error) = (anchor + 1, vertex.point, 0.0);
                self.vertices[anchor] = vertex;
            }
        }
        if anchor + 2 < count {
            self.vertices[anchor + 1] = self.vertices[count - 1];
            self.vertices.truncate(anchor + 2);
        }
    }

    fn add_curve(&mut self, curve: CubicBez) {
        let (first, starts_inside) = (self.vertices.len() - 1, self.cursor_is_inside);
        flatten(curve, self.curve_window, &mut |step| self.line_to(step.end(), true));
        self.set_end_tangents(curve, first, starts_inside);
    }

    /// Stores the tangents of `curve`, which runs from the vertex at `first` to the last vertex.
    /// An end that was clamped gets none, since the polyline does not follow the curve there.
    #[inline]
    fn set_end_tangents(&mut self, curve: CubicBez, first: usize, starts_inside: bool) {
        let last = self.vertices.len() - 1;
        if first < last {
            self.vertices[last].is_smooth = false;
            if starts_inside {
                self.tangents_mut(first).outgoing =
                    end_tangent(curve.p1 - curve.p0, curve.p2 - curve.p0);
            }
            if self.cursor_is_inside {
                self.tangents_mut(last).incoming =
                    end_tangent(curve.p3 - curve.p2, curve.p3 - curve.p1);
            }
        }
    }

    #[inline]
    fn line_to(&mut self, end: Point, is_smooth: bool) {
        let is_inside = self.is_inside(end);
        if is_inside && self.cursor_is_inside {
            self.push(end, is_smooth);
        } else {
            self.clamped_line_to(end, is_smooth);
        }
        (self.cursor, self.cursor_is_inside) = (end, is_inside);
    }

    /// Adds a line that has an end outside the bounds.
    ///
    /// Clamping bends a line only where it crosses one of the four infinite lines through the
    /// sides, so those crossings and the end are the only vertices that it needs.
    fn clamped_line_to(&mut self, end: Point, is_smooth: bool) {
        struct Crossing {
            /// The line's parameter: 0 at its start and 1 at its end.
            t: f64,
            point: Point,
        }
        let (start, Rect { x0, y0, x1, y1 }) = (self.cursor, self.bounds);
        let delta = end - start;
        let at_x = |x: f64| {
            let t = (x - start.x) / delta.x;
            Crossing { t, point: Point::new(x, start.y + t * delta.y) }
        };
        let at_y = |y: f64| {
            let t = (y - start.y) / delta.y;
            Crossing { t, point: Point::new(start.x + t * delta.x, y) }
        };
        let mut crossings = [at_x(x0), at_x(x1), at_y(y0), at_y(y1)];
        crossings.sort_unstable_by(|a, b| a.t.total_cmp(&b.t));
        for crossing in crossings.into_iter().filter(|crossing| (0.0..=1.0).contains(&crossing.t)) {
            self.push_clamped(crossing.point, false);
        }
        self.push_clamped(end, is_smooth);
    }

    /// Clamps `point` and adds it. If it and the last two vertices lie on one side of the bounds,
    /// the middle one is dropped, so that a long detour outside costs few vertices.
    fn push_clamped(&mut self, point: Point, is_smooth: bool) {
        let (point, Rect { x0, y0, x1, y1 }) = (self.clamp(point), self.bounds);
        if let [.., Vertex { point: a, .. }, Vertex { point: b, .. }] = self.vertices[..] {
            let Point { x, y } = point;
            let on_vertical_side = a.x == x && b.x == x && (x == x0 || x == x1);
            let on_horizontal_side = a.y == y && b.y == y && (y == y0 || y == y1);
            if on_vertical_side || on_horizontal_side {
                self.vertices.pop();
            }
        }
        self.push(point, is_smooth);
    }

    #[inline]
    fn push(&mut self, point: Point, is_smooth: bool) {
        debug_assert!(!self.vertices.is_empty());
        let last = self.vertices.last();
        if last.is_some_and(|last| last.point.distance_squared(point) > COINCIDENT) {
            self.vertices.push(Vertex::new(point, is_smooth));
        }
    }

    #[inline]
    fn is_inside(&self, Point { x, y }: Point) -> bool {
        let bounds = &self.bounds;
        (x >= bounds.x0) & (x <= bounds.x1) & (y >= bounds.y0) & (y <= bounds.y1)
    }

    /// The nearest point within the bounds. Unlike [`f64::clamp`], it turns NaN into a bound.
    fn clamp(&self, Point { x, y }: Point) -> Point {
        let bounds = self.bounds;
        let clamp = |value: f64, low: f64, high: f64| {
            let raised = if value > low { value } else { low };
            if raised < high { raised } else { high }
        };
        Point::new(clamp(x, bounds.x0, bounds.x1), clamp(y, bounds.y0, bounds.y1))
    }
}

/// The tangent at one end of a cubic, from the vectors between that end and the two control points.
///
/// Producers round a control point that is meant to lie on the end, which leaves a tiny vector in
/// an arbitrary direction. The adjacent one is therefore ignored if it is at most 1% of the other.
fn end_tangent(adjacent: Vec2, opposite: Vec2) -> Vec2 {
    if adjacent.hypot2() > 1e-4 * opposite.hypot2() { adjacent } else { opposite }
}
