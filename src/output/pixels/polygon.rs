//! The flattened form in which fills and clip paths are recorded.

use kurbo::{CubicBez, PathEl, Point, QuadBez, Rect};

use crate::base::flatten::{FLATNESS, MOST_EVEN_STEPS, even_points, even_steps};

/// An x and a y in the image.
///
/// A polygon is a list of closed rings. Each ends with a repeat of its first point and then
/// [`END_OF_RING`], so every two neighbouring real points form an edge.
pub(super) type PolygonPoint = [f32; 2];

/// Real points are clamped, and so are never NaN.
pub(super) const END_OF_RING: PolygonPoint = [f32::NAN; 2];

/// The most points that [`append_unclamped`] makes of one element.
pub(super) const MAX_POINTS_PER_ELEMENT: usize = MOST_EVEN_STEPS as usize + 2;

/// A box that is empty until it has a point.
pub(super) const NO_BOUNDS: Rect = Rect::new(f64::MAX, f64::MAX, f64::MIN, f64::MIN);

#[inline(always)]
pub(super) fn narrowed(Point { x, y }: Point) -> PolygonPoint {
    [x as f32, y as f32]
}

/// The quick way to flatten a path that needs no clamping. It appends the rings to `points`, and
/// returns the box around them.
///
/// It gives up on NaN, and on a curve that is too large for equal steps. The caller must discard
/// the new points then, and also if their box turns out to need clamping.
pub(super) fn append_unclamped(path: &[PathEl], points: &mut Vec<PolygonPoint>) -> Option<Rect> {
    let (mut start, mut cursor, mut bounds) = (Point::ZERO, Point::ZERO, NO_BOUNDS);
    // This shows whether any point is NaN, which the bounds would pass over.
    let mut sum = 0.0;
    for (index, &element) in path.iter().enumerate() {
        let end = match element {
            PathEl::LineTo(end) => end,
            PathEl::MoveTo(point) => {
                if index > 0 {
                    end_ring(points, start, cursor);
                }
                start = point;
                point
            }
            PathEl::QuadTo(p1, end) => {
                add_curve(points, &mut bounds, QuadBez::new(cursor, p1, end).raise())?
            }
            PathEl::CurveTo(p1, p2, end) => {
                add_curve(points, &mut bounds, CubicBez::new(cursor, p1, p2, end))?
            }
            PathEl::ClosePath => start,
        };
        add_point(points, &mut bounds, end);
        (cursor, sum) = (end, sum + (end.x + end.y));
    }
    end_ring(points, start, cursor);
    (!sum.is_nan()).then_some(bounds)
}

#[inline(always)]
fn add_point(points: &mut Vec<PolygonPoint>, bounds: &mut Rect, point @ Point { x, y }: Point) {
    // Unlike `f64::min` and `f64::max`, these are single instructions.
    let (least, greatest) = (|a, b| if a < b { a } else { b }, |a, b| if a > b { a } else { b });
    let Rect { x0, y0, x1, y1 } = *bounds;
    *bounds = Rect::new(least(x0, x), least(y0, y), greatest(x1, x), greatest(y1, y));
    points.push(narrowed(point));
}

/// Adds the points inside `curve`, and returns its end.
#[inline(always)]
fn add_curve(points: &mut Vec<PolygonPoint>, bounds: &mut Rect, curve: CubicBez) -> Option<Point> {
    let steps = Some(even_steps(curve, FLATNESS)).filter(|&steps| steps <= MOST_EVEN_STEPS)?;
    for point in even_points(curve, steps as u32) {
        add_point(points, bounds, point);
    }
    Some(curve.p3)
}

fn end_ring(points: &mut Vec<PolygonPoint>, start: Point, end: Point) {
    points.extend((end != start).then(|| narrowed(start)));
    points.push(END_OF_RING);
}
