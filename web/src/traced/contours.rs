//! The outline of an anti-aliased bitmap, by marching squares.

use std::collections::BTreeMap;

type Point = [f64; 2];
type Sample = [i32; 2];

/// In pixels, how far simplifying may move an outline.
const TOLERANCE: f64 = 0.2;

/// Closed polygons along which the coverage is one half, in pixels from the top left corner. Holes
/// turn the other way.
pub fn trace(alpha: &[u8], width: usize) -> Vec<Vec<Point>> {
    let (across, down) = (width as i32, (alpha.len() / width.max(1)) as i32);
    let at = |[x, y]: Sample| {
        let is_within = (0..across).contains(&x) && (0..down).contains(&y);
        if is_within { alpha[(y * across + x) as usize] } else { 0 }
    };
    // An outline crosses between a sample outside and one inside. Each crossing leads to the next.
    let mut next = BTreeMap::new();
    for (x, y) in (-1..down).flat_map(|y| (-1..across).map(move |x| (x, y))) {
        let corners = [[x, y], [x + 1, y], [x + 1, y + 1], [x, y + 1]];
        let inside = corners.map(|corner| at(corner) >= 128);
        for entry in (0..4).filter(|&side| !inside[side] && inside[(side + 1) % 4]) {
            let exit = (entry + 2..entry + 4).find(|side| !inside[side % 4]).unwrap_or(entry + 4);
            let crossing =
                |outside: usize, inside: usize| (corners[outside % 4], corners[inside % 4]);
            next.insert(crossing(entry, entry + 1), crossing(exit, exit - 1));
        }
    }
    let place = |(outside, inside): (Sample, Sample)| {
        let (low, high) = (f64::from(at(outside)), f64::from(at(inside)));
        let part = (127.5 - low) / (high - low);
        [0, 1].map(|axis| {
            f64::from(outside[axis]) + 0.5 + part * f64::from(inside[axis] - outside[axis])
        })
    };
    let mut contours = Vec::new();
    while let Some((start, mut crossing)) = next.pop_first() {
        let mut points = vec![place(start), place(crossing)];
        while let Some(following) = next.remove(&crossing) {
            crossing = following;
            points.push(place(crossing));
        }
        contours.push(simplified(&points));
    }
    contours
}

/// The points that Douglas and Peucker's method keeps, without the last.
fn simplified(points: &[Point]) -> Vec<Point> {
    let (mut kept, mut pending) = (Vec::new(), vec![(0, points.len() - 1)]);
    while let Some((first, last)) = pending.pop() {
        let distances =
            (first + 1..last).map(|it| (it, distance(points[it], points[first], points[last])));
        match distances.max_by(|one, other| one.1.total_cmp(&other.1)) {
            Some((farthest, by)) if by > TOLERANCE => {
                pending.extend([(farthest, last), (first, farthest)])
            }
            _ => kept.push(points[first]),
        }
    }
    kept
}

/// From a point to the line through two others, which may be the same.
fn distance([x, y]: Point, [x0, y0]: Point, [x1, y1]: Point) -> f64 {
    match (x1 - x0).hypot(y1 - y0) {
        0.0 => (x - x0).hypot(y - y0),
        length => ((x1 - x0) * (y - y0) - (y1 - y0) * (x - x0)).abs() / length,
    }
}
