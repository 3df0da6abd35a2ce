//! Operations on the library's rectangles.

use webcgm::dom::{Point, Rect};

/// The part of `rect` that is in `window`. It may be a line or a point.
pub fn intersection(rect: Rect, window: Rect) -> Option<Rect> {
    let (xll, yll) = (rect.xll.max(window.xll), rect.yll.max(window.yll));
    let (xur, yur) = (rect.xur.min(window.xur), rect.yur.min(window.yur));
    (xll <= xur && yll <= yur).then_some(Rect { xll, yll, xur, yur })
}

/// The point at these shares of the width and the height of `rect`.
pub fn point_at(rect: Rect, across: f64, up: f64) -> Point {
    Point::new(rect.xll + across * rect.width(), rect.yll + up * rect.height())
}

/// `rect` with each side moved inwards, but not past the centre.
pub fn shrunk(rect: Rect, by: f64) -> Rect {
    let centre = rect.centre();
    let (xll, yll) = ((rect.xll + by).min(centre.x), (rect.yll + by).min(centre.y));
    Rect { xll, yll, xur: (rect.xur - by).max(centre.x), yur: (rect.yur - by).max(centre.y) }
}

/// Anticlockwise from the lower left.
pub fn corners_of(Rect { xll, yll, xur, yur }: Rect) -> [Point; 4] {
    [(xll, yll), (xur, yll), (xur, yur), (xll, yur)].map(|(x, y)| Point::new(x, y))
}

/// The rectangle that is only this point.
pub fn of_point(Point { x, y }: Point) -> Rect {
    Rect::new(x, y, x, y)
}
