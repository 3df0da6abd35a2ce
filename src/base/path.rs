//! Walking over paths.

use kurbo::{PathEl, Point};

/// The points of `element`, control points included.
pub(crate) fn points_of(element: &PathEl) -> impl Iterator<Item = Point> + use<> {
    let (points, count) = match *element {
        PathEl::MoveTo(a) | PathEl::LineTo(a) => ([a; 3], 1),
        PathEl::QuadTo(a, b) => ([a, b, b], 2),
        PathEl::CurveTo(a, b, c) => ([a, b, c], 3),
        PathEl::ClosePath => ([Point::ZERO; 3], 0),
    };
    points.into_iter().take(count)
}

/// The subpaths of `path`.
pub(crate) fn subpaths(path: &[PathEl]) -> impl Iterator<Item = &[PathEl]> {
    path.chunk_by(|_, next| !matches!(next, PathEl::MoveTo(_)))
}
