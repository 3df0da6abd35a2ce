//! Circular, elliptical and hyperbolic arcs, from the forms in which a file gives them.
//!
//! CGM gives an ellipse or a hyperbola by its centre and the ends of two conjugate radii `u` and
//! `v`, and the ends of an arc by two rays from the centre. In the basis `(u, v)` the conic is the
//! unit circle or the unit hyperbola, where the parameter of a ray is easy to find:
//!
//! ```text
//! ellipse      centre + u cos t + v sin t          t = atan2(y, x)
//! hyperbola    centre ± (u cosh t + v sinh t)      t = atanh(y / x)
//! ```

use std::f64::consts::TAU;

use kurbo::{Point, Vec2};

use crate::{
    cgm::element::{CircularArc, ConicArc},
    scene::model::EllipticalArc,
};

pub(super) fn ellipse([centre, first, second]: [Point; 3]) -> EllipticalArc {
    EllipticalArc { centre, u: first - centre, v: second - centre, sweep: TAU }
}

pub(super) fn circle(centre: Point, radius: f64) -> EllipticalArc {
    let (u, v) = (Vec2::new(radius.abs(), 0.0), Vec2::new(0.0, radius.abs()));
    EllipticalArc { centre, u, v, sweep: TAU }
}

/// The angle from one ray to the other, in the sense from +x to +y. Coincident rays give a full
/// turn.
fn sweep_between(from: Vec2, to: Vec2) -> f64 {
    let angle = from.cross(to).atan2(from.dot(to));
    if angle > 1e-12 { angle } else { (angle + TAU).min(TAU) }
}

/// The unit vector of a ray. One that has no direction runs along x.
fn direction(ray: Vec2) -> Vec2 {
    // Dividing first keeps the squares from overflowing or underflowing.
    let unit = (ray / ray.x.abs().max(ray.y.abs())).normalize();
    if unit.is_finite() { unit } else { Vec2::new(1.0, 0.0) }
}

pub(super) fn circular_arc(arc: CircularArc, reversed: bool) -> EllipticalArc {
    let whole = circle(arc.centre, arc.radius).starting_at(direction(arc.start));
    if reversed {
        EllipticalArc { v: -whole.v, sweep: sweep_between(arc.end, arc.start), ..whole }
    } else {
        EllipticalArc { sweep: sweep_between(arc.start, arc.end), ..whole }
    }
}

/// The arc through three points, unless they lie on a line.
///
/// With `a` and `b` from the start to the other two, and `perp` a quarter turn from +x to +y, the
/// circumcentre is `start + perp(a |b|² - b |a|²) / (2 a × b)`. The sign of `a × b` gives the
/// sense.
pub(super) fn arc_through([start, middle, end]: [Point; 3]) -> Option<EllipticalArc> {
    let (a, b) = (middle - start, end - start);
    if start == end && start != middle {
        // T.26.10: it is the whole circle, and the other point lies opposite.
        let whole = circle(start.midpoint(middle), a.hypot() / 2.0);
        return Some(whole.starting_at(direction(-a)));
    }
    let cross = a.cross(b);
    if cross.abs() <= 1e-9 * a.hypot() * b.hypot() {
        return None;
    }
    let centre = start + (b * a.hypot2() - a * b.hypot2()).turn_90() / (-2.0 * cross);
    let (from, to) = (start - centre, end - centre);
    let arc = CircularArc { centre, start: from, end: to, radius: from.hypot() };
    Some(circular_arc(arc, cross < 0.0))
}

/// The `(x, y)` for which `ray = x u + y v`, times a positive factor. It is Cramer's rule, without
/// the division by `|u × v|`.
fn in_basis(ray: Vec2, u: Vec2, v: Vec2) -> Vec2 {
    Vec2::new(ray.cross(v), u.cross(ray)) * u.cross(v).signum()
}

/// It runs the way that leads from the first conjugate diameter to the second.
pub(super) fn elliptical_arc(arc: ConicArc) -> EllipticalArc {
    let whole = ellipse(arc.points);
    if whole.u.cross(whole.v) == 0.0 {
        return whole;
    }
    let [from, to] = [arc.start, arc.end].map(|ray| in_basis(ray, whole.u, whole.v));
    EllipticalArc { sweep: sweep_between(from, to), ..whole.starting_at(direction(from)) }
}

/// The arc as a rational quadratic Bézier: its control points with their weights. Returns `None`
/// unless both rays meet the same branch.
///
/// The ends have weight 1. The middle point is where their tangents meet. For an arc from `m - h`
/// to `m + h` it has the weight `cosh h`, and lies at `centre + radius(m) / cosh h`.
pub(super) fn hyperbolic_arc(arc: ConicArc) -> Option<[(Point, f64); 3]> {
    let EllipticalArc { centre, u, v, .. } = ellipse(arc.points);
    let rays = [arc.start, arc.end].map(|ray| in_basis(ray, u, v));
    let [from, to] = rays.map(|ray| (ray.y / ray.x).atanh());
    let branch = rays[0].x.signum();
    let radius = |t: f64| (u * t.cosh() + v * t.sinh()) * branch;
    let weight = ((to - from) / 2.0).cosh();
    let middle = centre + radius(from.midpoint(to)) / weight;
    (weight.is_finite() && rays[0].x * rays[1].x > 0.0)
        .then(|| [(centre + radius(from), 1.0), (middle, weight), (centre + radius(to), 1.0)])
}
