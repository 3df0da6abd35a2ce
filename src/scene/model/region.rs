//! The geometry of a `region` attribute (3.2.2.1).

use kurbo::{Affine, BezPath, Circle, ParamCurveExtrema, PathEl, Point, Rect, Shape};

use super::{Subregion, SubregionKind};
use crate::base::{Budget, Reservation, Result};

/// As a part of the radius.
const ELLIPSE_TOLERANCE: f64 = 1e-7;

impl Subregion {
    fn boundary(&self) -> Box<dyn Iterator<Item = PathEl> + '_> {
        let close = [PathEl::ClosePath];
        match (self.kind, self.points.as_slice()) {
            (SubregionKind::Rectangle, &[one, other]) => {
                Box::new(Rect::from_points(one, other).path_elements(0.0))
            }
            (SubregionKind::Ellipse, &[centre, first, second]) => {
                let (u, v) = (first - centre, second - centre);
                let frame = Affine::new([u.x, u.y, v.x, v.y, centre.x, centre.y]);
                let circle = Circle::new(Point::ZERO, 1.0).path_elements(ELLIPSE_TOLERANCE);
                Box::new(circle.map(move |element| frame * element))
            }
            (SubregionKind::Polygon, [start, rest @ ..]) => {
                let lines = rest.iter().copied().map(PathEl::LineTo);
                Box::new([PathEl::MoveTo(*start)].into_iter().chain(lines).chain(close))
            }
            (SubregionKind::Polybezier, [start, rest @ ..]) => {
                let curves = rest.chunks_exact(3).map(|p| PathEl::CurveTo(p[0], p[1], p[2]));
                Box::new([PathEl::MoveTo(*start)].into_iter().chain(curves).chain(close))
            }
            _ => Box::new(std::iter::empty()),
        }
    }
}

/// The boundary of a region under `transform`, or an empty path if that is not finite. Its interior
/// is the even-odd one. `held` grows by the memory of the path.
pub(crate) fn region_path(
    region: &[Subregion],
    transform: Affine,
    budget: &Budget,
    held: &mut Reservation,
) -> Result<BezPath> {
    let mut path = Vec::new();
    for element in region.iter().flat_map(Subregion::boundary).map(|it| transform * it) {
        if !element.is_finite() {
            return Ok(BezPath::new());
        }
        budget.tick(4)?;
        held.make_room(&mut path, 1)?;
        path.push(element);
    }
    Ok(BezPath::from_vec(path))
}

/// The bounds of that boundary, unless it is empty.
pub(crate) fn region_bounds(
    region: &[Subregion],
    transform: Affine,
    budget: &Budget,
) -> Result<Option<Rect>> {
    let boundary = region.iter().flat_map(Subregion::boundary).map(|it| transform * it);
    let mut bounds: Option<Rect> = None;
    for segment in kurbo::segments(boundary) {
        if !segment.is_finite() {
            return Ok(None);
        }
        budget.tick(8)?;
        let own = ParamCurveExtrema::bounding_box(&segment);
        bounds = Some(bounds.map_or(own, |all| all.union(own)));
    }
    Ok(bounds)
}
