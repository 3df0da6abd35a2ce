//! The geometry of lines and boundaries. Curves stay exact until a tolerance is known.

use std::f64::consts::{FRAC_PI_2, PI, TAU};

use kurbo::{Affine, BezPath, CubicBez, ParamCurveExtrema, Point, Rect, Vec2};

use super::{Arena, Id, Span, Spline, Stroke};
use crate::base::{Limit, Limits, Result};

/// A generated part of a curve takes the memory of about this many shapes of [`Limit::Detail`].
pub(crate) const CURVE_WEIGHT: u64 = 4;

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

/// The points `centre + u cos t + v sin t`, for `t` from `start` to `start + sweep`.
///
/// `u` and `v` are conjugate radii, so that any affine image of an arc is an arc.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct EllipticalArc {
    pub centre: Point,
    pub u: Vec2,
    pub v: Vec2,
    pub start: f64,
    /// From -2π to 2π.
    pub sweep: f64,
}

impl EllipticalArc {
    pub fn at(&self, t: f64) -> Point {
        let (sin, cos) = t.sin_cos();
        self.centre + self.u * cos + self.v * sin
    }

    /// The exact bounds: the ends, and each axis' extremes that the sweep passes.
    pub fn bounds(&self) -> Rect {
        let from = self.start.min(self.start + self.sweep);
        let (x, y) = (self.v.x.atan2(self.u.x), self.v.y.atan2(self.u.y));
        let extremes = [x, x + PI, y, y + PI]
            .into_iter()
            .filter(|t| (t - from).rem_euclid(TAU) <= self.sweep.abs());
        bounds_of(extremes.chain([self.start, self.start + self.sweep]).map(|t| self.at(t)))
    }

    fn transformed(&self, transform: Affine) -> Self {
        let linear = transform.with_translation(Vec2::ZERO);
        let [u, v] = [self.u, self.v].map(|radius| (linear * radius.to_point()).to_vec2());
        Self { centre: transform * self.centre, u, v, ..*self }
    }

    /// Appends cubics that stay within `tolerance` of the arc.
    fn append_to(&self, path: &mut BezPath, tolerance: f64) {
        // A cubic over the angle a strays from the unit circle by about a⁶ / 55,000.
        let radius = (self.u.hypot2() + self.v.hypot2()).sqrt();
        let allowed = 55_000.0 * tolerance / radius;
        let step = if allowed > 15.0 { FRAC_PI_2 } else { allowed.powf(1.0 / 6.0).max(0.02) };
        let count = (self.sweep.abs() / step - 1e-9).ceil().max(1.0);
        let step = self.sweep / count;
        let arm = 4.0 / 3.0 * (step / 4.0).tan();
        let knot = |index: usize| {
            let (sin, cos) = (self.start + step * index as f64).sin_cos();
            (self.centre + self.u * cos + self.v * sin, (self.v * cos - self.u * sin) * arm)
        };
        let mut from = knot(0);
        for index in 1..=count as usize {
            let to = knot(index);
            path.curve_to(from.0 + from.1, to.0 - to.1, to.0);
            from = to;
        }
    }
}

impl Geometry {
    pub fn start(&self, curve: Curve) -> Point {
        match curve {
            Curve::Polyline(points) | Curve::Polybezier(points) => self.points[points.start],
            Curve::Arc(arc) => self.arcs[arc].at(self.arcs[arc].start),
            Curve::Spline(spline) => self.splines[spline].start(),
        }
    }

    pub fn end(&self, curve: Curve) -> Point {
        match curve {
            Curve::Polyline(points) | Curve::Polybezier(points) => {
                self.points[Id::new(points.end.index() - 1)]
            }
            Curve::Arc(arc) => self.arcs[arc].at(self.arcs[arc].start + self.arcs[arc].sweep),
            Curve::Spline(spline) => self.splines[spline].end(),
        }
    }

    /// The bounds of the locus of `pieces` under `transform`.
    pub fn bounds(&self, pieces: Span<Piece>, transform: Affine) -> Rect {
        let of_curve = |curve| match curve {
            Curve::Polyline(points) => {
                bounds_of(self.points.slice(points).iter().map(|&point| transform * point))
            }
            Curve::Polybezier(points) => (self.points.slice(points).windows(4).step_by(3))
                .map(|p| (transform * CubicBez::new(p[0], p[1], p[2], p[3])).bounding_box())
                .fold(bounds_of([transform * self.start(curve)]), |all, one| all.union(one)),
            Curve::Arc(arc) => self.arcs[arc].transformed(transform).bounds(),
            Curve::Spline(spline) => self.splines[spline].bounds(transform),
        };
        self.pieces.slice(pieces).iter().fold(NOWHERE, |all, one| all.union(of_curve(one.curve)))
    }

    /// Appends `curve`, within `tolerance`, to a path that stands at the curve's start.
    pub fn append(&self, curve: Curve, tolerance: f64, path: &mut BezPath) {
        match curve {
            Curve::Polyline(points) => {
                self.points.slice(points)[1..].iter().for_each(|&point| path.line_to(point));
            }
            Curve::Polybezier(points) => {
                for p in self.points.slice(points)[1..].chunks_exact(3) {
                    path.curve_to(p[0], p[1], p[2]);
                }
            }
            Curve::Arc(arc) => self.arcs[arc].append_to(path, tolerance),
            Curve::Spline(spline) => self.splines[spline].append_to(path, tolerance),
        }
    }

    /// Appends `pieces` with their bridges, closing each part if `closed`.
    ///
    /// A few bytes of arc or spline can become hundreds of cubics, so those count against `limits`.
    pub fn trace(
        &self,
        pieces: &[Piece],
        closed: bool,
        tolerance: f64,
        limits: &Limits,
        path: &mut BezPath,
    ) -> Result<()> {
        let mut cubics = 0;
        let mut append = |curve, path: &mut BezPath| {
            let before = path.elements().len();
            self.append(curve, tolerance, path);
            if matches!(curve, Curve::Arc(_) | Curve::Spline(_)) {
                cubics += (path.elements().len() - before) as u64;
                limits.check(Limit::Detail, cubics * CURVE_WEIGHT)?;
            }
            Result::<()>::Ok(())
        };
        for part in pieces.chunk_by(|_, next| !next.starts) {
            path.move_to(self.start(part[0].curve));
            append(part[0].curve, path)?;
            for piece in &part[1..] {
                let start = self.start(piece.curve);
                if path.current_position().is_none_or(|at| at.distance(start) > tolerance) {
                    path.line_to(start);
                }
                append(piece.curve, path)?;
            }
            if closed {
                path.close_path();
            }
        }
        Ok(())
    }
}
