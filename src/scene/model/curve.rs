//! The geometry of lines and boundaries. Curves stay exact until a tolerance is known.

use std::f64::consts::TAU;

use kurbo::{Affine, BezPath, CubicBez, ParamCurveExtrema, PathEl, Point, Rect};

use super::{Arena, EllipticalArc, Id, Span, Spline, Stroke};
use crate::base::{Budget, Limit, Reservation, Result};

/// A generated part of a curve takes the memory of about this many shapes of [`Limit::Detail`].
pub(crate) const CURVE_WEIGHT: u64 = 4;

/// A long list of points is worked through in runs of this many, with a tick for each.
pub(crate) const POINTS_PER_TICK: usize = 4096;

/// A path of up to this many elements takes too little memory to be counted.
const SHORT_PATH: usize = 1024;

/// The rectangle that any union replaces, and that overlaps nothing.
pub(crate) const NOWHERE: Rect =
    Rect::new(f64::INFINITY, f64::INFINITY, f64::NEG_INFINITY, f64::NEG_INFINITY);

/// The smallest rectangle around `points`.
pub(crate) fn bounds_of(points: impl IntoIterator<Item = Point>) -> Rect {
    // These are one instruction each, unlike `min` and `max`, and pass over NaN as those do.
    let lesser = |new: f64, old: f64| if new < old { new } else { old };
    let greater = |new: f64, old: f64| if new > old { new } else { old };
    points.into_iter().fold(NOWHERE, |Rect { x0, y0, x1, y1 }, Point { x, y }| {
        Rect::new(lesser(x, x0), lesser(y, y0), greater(x, x1), greater(y, y1))
    })
}

/// The smallest rectangle around `points` under `transform`.
#[inline]
pub(crate) fn bounds_under(points: &[Point], transform: Affine, budget: &Budget) -> Result<Rect> {
    points.chunks(POINTS_PER_TICK).try_fold(NOWHERE, |all, run| {
        budget.tick(run.len())?;
        Ok(all.union(bounds_of(run.iter().map(|&point| transform * point))))
    })
}

/// The storage of a picture's geometry.
#[derive(Clone, Debug, Default)]
pub(crate) struct Geometry {
    pub pieces: Arena<Piece>,
    pub points: Arena<Point>,
    pub arcs: Arena<EllipticalArc>,
    pub splines: Arena<Spline>,
}

/// One curve of a line or of a boundary.
///
/// A straight line bridges any gap to the piece before, unless `starts` is set, and each part of a
/// boundary is closed in the same way. On a line the bridges are drawn. On a boundary they bound
/// the interior but are no edges: a closing or connecting edge is spelled out as geometry.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Piece {
    pub curve: Curve,
    /// Whether it begins a new disjoint line or a new region. The first piece always does.
    pub starts: bool,
    /// The attributes of its edge. `None` on a line, and for an edge that is never drawn.
    pub edge: Option<Id<Stroke>>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Curve {
    /// At least one point.
    Polyline(Span<Point>),
    /// A start, then three points for each cubic.
    Polybezier(Span<Point>),
    Arc(Id<EllipticalArc>),
    Spline(Id<Spline>),
}

impl Geometry {
    /// The memory of its lists.
    #[inline]
    pub fn bytes(&self) -> usize {
        self.pieces.bytes() + self.points.bytes() + self.arcs.bytes() + self.splines.bytes()
    }

    pub fn start(&self, curve: Curve) -> Point {
        match curve {
            Curve::Polyline(points) | Curve::Polybezier(points) => self.points[points.start],
            Curve::Arc(arc) => self.arcs[arc].start(),
            Curve::Spline(spline) => self.splines[spline].start(),
        }
    }

    pub fn end(&self, curve: Curve) -> Point {
        match curve {
            Curve::Polyline(points) | Curve::Polybezier(points) => {
                self.points[Id::new(points.end.index() - 1)]
            }
            Curve::Arc(arc) => self.arcs[arc].end(),
            Curve::Spline(spline) => self.splines[spline].end(),
        }
    }

    /// Whether a line is a whole circle or ellipse, which has no ends and so no seam.
    pub fn is_ring(&self, pieces: &[Piece]) -> bool {
        matches!(pieces, &[Piece { curve: Curve::Arc(arc), .. }] if self.arcs[arc].sweep >= TAU)
    }

    /// The bounds of the locus of `pieces` under `transform`.
    pub fn bounds(&self, pieces: Span<Piece>, transform: Affine, budget: &Budget) -> Result<Rect> {
        let of_curve = |curve| match curve {
            Curve::Polyline(points) => bounds_under(self.points.slice(points), transform, budget),
            Curve::Polybezier(points) => (self.points.slice(points).windows(4).step_by(3))
                .map(|p| (transform * CubicBez::new(p[0], p[1], p[2], p[3])).bounding_box())
                .try_fold(bounds_of([transform * self.start(curve)]), |all, one| {
                    budget.tick(8).map(|()| all.union(one))
                }),
            Curve::Arc(arc) => {
                budget.tick(8).map(|()| self.arcs[arc].transformed(transform).bounds())
            }
            Curve::Spline(spline) => self.splines[spline].bounds(transform, budget),
        };
        let mut pieces = self.pieces.slice(pieces).iter();
        pieces.try_fold(NOWHERE, |all, one| Ok(all.union(of_curve(one.curve)?)))
    }

    /// Fills the empty `path` with `pieces` and their bridges, closing each part if `closed`.
    /// `held` grows by the memory of a long path.
    ///
    /// A few bytes of arc or spline can become hundreds of cubics, so those count as detail.
    pub fn trace(
        &self,
        pieces: &[Piece],
        closed: bool,
        tolerance: f64,
        budget: &Budget,
        held: &mut Reservation,
        path: &mut BezPath,
    ) -> Result<()> {
        let explicit = pieces.iter().map(|piece| self.explicit_elements(piece.curve) + 1).sum();
        if explicit > SHORT_PATH {
            held.add(explicit * size_of::<PathEl>())?;
            *path = BezPath::with_capacity(explicit);
        }
        let mut tracer =
            Tracer { geometry: self, tolerance, budget, held, path, explicit, cubics: 0 };
        for part in pieces.chunk_by(|_, next| !next.starts) {
            tracer.path.move_to(self.start(part[0].curve));
            tracer.append(part[0].curve)?;
            for piece in &part[1..] {
                let start = self.start(piece.curve);
                if tracer.path.current_position().is_none_or(|at| at.distance(start) > tolerance) {
                    tracer.path.line_to(start);
                }
                tracer.append(piece.curve)?;
            }
            if closed {
                tracer.path.close_path();
            }
        }
        Ok(())
    }

    /// The path elements of `curve` that do not depend on a tolerance, with the one that leads to
    /// it.
    #[inline]
    fn explicit_elements(&self, curve: Curve) -> usize {
        match curve {
            Curve::Polyline(points) => points.range().len(),
            Curve::Polybezier(points) => points.range().len() / 3 + 1,
            Curve::Arc(_) | Curve::Spline(_) => 1,
        }
    }
}

/// A path that is being traced.
struct Tracer<'a> {
    geometry: &'a Geometry,
    tolerance: f64,
    budget: &'a Budget,
    held: &'a mut Reservation,
    path: &'a mut BezPath,
    /// The path elements that were counted in advance, since they do not depend on the tolerance.
    explicit: usize,
    /// The cubics that arcs and splines have added so far.
    cubics: usize,
}

impl Tracer<'_> {
    /// Appends `curve` to the path, which stands at the curve's start.
    #[inline]
    fn append(&mut self, curve: Curve) -> Result<()> {
        let (geometry, budget) = (self.geometry, self.budget);
        match curve {
            Curve::Polyline(points) => {
                for run in geometry.points.slice(points)[1..].chunks(POINTS_PER_TICK) {
                    self.path.extend(run.iter().copied().map(PathEl::LineTo));
                    budget.tick(2 * run.len())?;
                }
                budget.tick(2)
            }
            Curve::Polybezier(points) => {
                geometry.points.slice(points)[1..].chunks_exact(3).try_for_each(|p| {
                    self.path.curve_to(p[0], p[1], p[2]);
                    budget.tick(4)
                })
            }
            Curve::Arc(arc) => {
                let before = self.path.elements().len();
                geometry.arcs[arc].append_to(self.path, self.tolerance);
                self.charge_cubics(self.path.elements().len() - before)
            }
            Curve::Spline(spline) => {
                geometry.splines[spline].for_each_cubic(self.tolerance, budget, &mut |cubic| {
                    self.path.curve_to(cubic.p1, cubic.p2, cubic.p3);
                    self.charge_cubics(1)
                })
            }
        }
    }

    /// Charges the budget for generated cubics.
    ///
    /// They make the path outgrow its capacity, which then doubles. So in a long path each counts
    /// twice, and the first also counts the explicit elements again.
    #[inline]
    fn charge_cubics(&mut self, cubics: usize) -> Result<()> {
        let first = self.cubics == 0 && self.explicit > SHORT_PATH;
        self.cubics += cubics;
        if first || self.cubics > SHORT_PATH {
            let elements = 2 * cubics + if first { self.explicit } else { 0 };
            self.held.add(elements * size_of::<PathEl>())?;
        }
        self.budget.check(Limit::Detail, self.cubics as u64 * CURVE_WEIGHT)?;
        self.budget.tick(4 * cubics)
    }
}
