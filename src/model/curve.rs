//! The geometry of lines and boundaries. Curves stay exact until a tolerance is known.

use std::f64::consts::TAU;

use kurbo::{Affine, BezPath, CubicBez, ParamCurveExtrema, Point, Rect};

use super::{Arena, EllipticalArc, Id, Span, Spline, Stroke};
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

impl Geometry {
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
