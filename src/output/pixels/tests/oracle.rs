//! The true coverage of shapes, found in a way that shares nothing with the rasterizer.
//!
//! Each row of pixels is cut by 64 scanlines, and the intervals of each that lie inside are
//! measured exactly. A stroke is built as SVG defines it: a rectangle for each line, and a cap or a
//! join at each vertex. Curves and discs are divided so finely that their lines are exact for this
//! purpose.

use kurbo::{BezPath, Cap, Join, ParamCurve, ParamCurveDeriv, PathEl, PathSeg, Point, Vec2};

use super::SIDE;
use crate::paint::backend::{FillRule, Pen};

const SCANLINES: usize = 64;

/// What the oracle, and the rounding of a pixel to 8 bits, may add to an error.
const OWN_ERROR: f64 = 0.5 / SCANLINES as f64 + 0.5 / 255.0;

/// The most by which the rasterizer may be off in a pixel that this many straight edges touch.
///
/// An edge is rounded to one of 32 levels, and half a level is up to 1/32 of the area. The area is
/// rounded to whole samples in each half of them, which is 1/32, and the edge's direction or its
/// end adds 1/64. The pixel as a whole is rounded to sixteenths, which is 1/32.
pub fn sampling_error(edges: u32) -> f64 {
    if edges == 0 { 1e-9 } else { f64::from(edges) * (5.0 / 64.0 + OWN_ERROR) + 1.0 / 32.0 }
}

/// The same where edges may cross each other.
///
/// The area of each side of an edge is right, but how two sides overlap is left to the samples.
/// Each stands for a cell of 1/32, of which an edge cuts about `1.3 √32`, and a cut cell errs with
/// a variance of 1/6. Five standard deviations hold in all but one of a million such pixels.
pub fn crossing_error(edges: u32) -> f64 {
    let deviation = (f64::from(edges) * 1.3 * 32_f64.sqrt() / 6.0).sqrt() / 32.0;
    if edges < 2 { sampling_error(edges) } else { 5.0 * deviation + 1.0 / 32.0 }
}

pub type Ring = Vec<Point>;

/// The subpaths of a path that has only lines.
pub fn rings_of(path: &BezPath) -> Vec<Ring> {
    let subpaths = path.elements().chunk_by(|_, next| !matches!(next, PathEl::MoveTo(_)));
    subpaths.map(|subpath| subpath.iter().filter_map(PathEl::end_point).collect()).collect()
}

fn edges(rings: &[Ring]) -> impl Iterator<Item = (Point, Point)> {
    rings.iter().flat_map(|ring| ring.iter().copied().zip(ring.iter().copied().cycle().skip(1)))
}

/// The part of each pixel that is inside, in row-major order.
pub fn coverage(rings: &[Ring], rule: FillRule) -> Vec<f64> {
    let mut crossings = Vec::new();
    for (from, to) in edges(rings) {
        let scanline =
            |y: f64| (y * SCANLINES as f64 - 0.5).ceil().clamp(0.0, (SIDE * SCANLINES) as f64);
        for line in scanline(from.y.min(to.y)) as usize..scanline(from.y.max(to.y)) as usize {
            let y = (line as f64 + 0.5) / SCANLINES as f64;
            let x = from.x + (to.x - from.x) * (y - from.y) / (to.y - from.y);
            crossings.push((line, x.clamp(0.0, SIDE as f64), if from.y < to.y { 1 } else { -1 }));
        }
    }
    crossings.sort_unstable_by(|a, b| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)));
    // This holds how each pixel differs from the one before it.
    let mut steps = vec![0.0; SIDE * SIDE + 2];
    let is_inside =
        |winding: i32| if rule == FillRule::EvenOdd { winding % 2 != 0 } else { winding != 0 };
    let mut winding = 0;
    for (line, x, direction) in crossings {
        let change = f64::from(is_inside(winding + direction)) - f64::from(is_inside(winding));
        let pixel = line / SCANLINES * SIDE + x as usize;
        steps[pixel] += change * (1.0 - x.fract()) / SCANLINES as f64;
        steps[pixel + 1] += change * x.fract() / SCANLINES as f64;
        winding += direction;
    }
    let sums = steps[..SIDE * SIDE].iter().scan(0.0, |sum, step| {
        *sum += step;
        Some(*sum)
    });
    sums.collect()
}

/// For each pixel, the number of edges that come within a level of it.
pub fn edge_counts(rings: &[Ring]) -> Vec<u32> {
    const MARGIN: f64 = 1.0 / 32.0;
    let pixels =
        |low: f64, high: f64| (low - MARGIN) as usize..((high + MARGIN).ceil() as usize).min(SIDE);
    let mut counts = vec![0; SIDE * SIDE];
    for (from, to) in edges(rings) {
        for y in pixels(from.y.min(to.y), from.y.max(to.y)) {
            let x_at = |y: f64| {
                from.x + (to.x - from.x) * ((y - from.y) / (to.y - from.y)).clamp(0.0, 1.0)
            };
            let (a, b) = (x_at(y as f64 - MARGIN), x_at(y as f64 + 1.0 + MARGIN));
            pixels(a.min(b), a.max(b)).for_each(|x| counts[y * SIDE + x] += 1);
        }
    }
    counts
}

/// Rings that all wind one way, and whose union is the stroke of one subpath.
pub fn stroke(path: &BezPath, pen: &Pen) -> Vec<Ring> {
    let radius = pen.width / 2.0;
    let sector = |centre: Point, from: Vec2, angle: f64| -> Ring {
        let steps = (angle.abs() * 16.0).ceil().max(1.0) as u32;
        let at = |step| Vec2::from_angle(from.angle() + angle * f64::from(step) / f64::from(steps));
        (0..=steps).map(|step| centre + at(step) * radius).chain([centre]).collect()
    };
    let segments: Vec<_> =
        path.segments().filter(|it| it.start().distance(it.end()) > 1e-6).collect();
    let mut rings = Vec::new();
    for segment in &segments {
        let steps = if matches!(segment, PathSeg::Line(_)) { 1 } else { 48 };
        let normals = (0..=steps).map(|step| {
            let t = f64::from(step) / f64::from(steps);
            (segment.eval(t), tangent(*segment, t).turn_90() * radius)
        });
        for pair in normals.collect::<Vec<_>>().windows(2) {
            let [(a, m), (b, n)] = [pair[0], pair[1]];
            rings.push(vec![a + m, b + n, b - n, a - m]);
        }
    }
    let is_closed = path.elements().last() == Some(&PathEl::ClosePath);
    let joins = segments.iter().zip(segments.iter().cycle().skip(1));
    for (before, after) in joins.take(segments.len() - usize::from(!is_closed)) {
        let (point, from, to) = (after.start(), tangent(*before, 1.0), tangent(*after, 0.0));
        let angle = from.cross(to).atan2(from.dot(to));
        let [a, b] = [from, to].map(|direction| direction.turn_90() * -angle.signum());
        rings.push(match pen.join {
            Join::Round => sector(point, a, angle),
            Join::Miter if (angle / 2.0).cos() * pen.mitre_limit >= 1.0 => {
                let tip = point + a * radius + from * radius * (angle / 2.0).tan().abs();
                vec![point, point + a * radius, tip, point + b * radius]
            }
            _ => vec![point, point + a * radius, point + b * radius],
        });
    }
    let (first, last) = (segments[0], segments[segments.len() - 1]);
    for (point, out) in [(first.start(), -tangent(first, 0.0)), (last.end(), tangent(last, 1.0))] {
        let (across, beyond) = (out.turn_90() * radius, point + out * radius);
        match pen.cap {
            _ if is_closed => {}
            Cap::Butt => {}
            Cap::Round => rings.push(sector(point, -across, std::f64::consts::PI)),
            Cap::Square => {
                rings.push(vec![point + across, beyond + across, beyond - across, point - across])
            }
        }
    }
    for ring in &mut rings {
        let twice_area: f64 =
            edges(std::slice::from_ref(ring)).map(|(a, b)| a.x * b.y - a.y * b.x).sum();
        if twice_area < 0.0 {
            ring.reverse();
        }
    }
    rings
}

fn tangent(segment: PathSeg, t: f64) -> Vec2 {
    match segment {
        PathSeg::Line(line) => line.p1 - line.p0,
        curve => curve.to_cubic().deriv().eval(t).to_vec2(),
    }
    .normalize()
}

/// Fails unless each pixel is within its `bound` of the truth.
pub fn check(actual: &[f64], truth: &[f64], bound: impl Fn(usize) -> f64) -> Result<(), String> {
    match (0..truth.len()).find(|&pixel| (actual[pixel] - truth[pixel]).abs() > bound(pixel)) {
        Some(pixel) => Err(format!(
            "({}, {}) has {:.3} for {:.3}, and may be off by {:.3}",
            pixel % SIDE,
            pixel / SIDE,
            actual[pixel],
            truth[pixel],
            bound(pixel)
        )),
        None => Ok(()),
    }
}
