//! Arcs of circles and ellipses.
//!
//! An arc is the image of an arc of the unit circle, from angle 0, under the affine map with the
//! columns `u` and `v`. So it needs no axes or rotation angle, and a transform only has to map a
//! point and two vectors.

use std::f64::consts::{FRAC_PI_2, PI};

use kurbo::{Affine, BezPath, Point, Rect, Vec2};

use super::bounds_of;

/// The points `centre + u cos t + v sin t`, for `t` from 0 to `sweep`.
///
/// `u` and `v` are conjugate radii, so that any affine image of an arc is an arc.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct EllipticalArc {
    pub centre: Point,
    pub u: Vec2,
    pub v: Vec2,
    /// From 0 to 2π.
    pub sweep: f64,
}

impl EllipticalArc {
    pub fn start(&self) -> Point {
        self.centre + self.u
    }

    pub fn end(&self) -> Point {
        self.starting_at(Vec2::from_angle(self.sweep)).start()
    }

    /// The same ellipse and sweep, starting at parameter `t`. `angle` is `(cos t, sin t)`.
    ///
    /// ```text
    /// u' = u cos t + v sin t        the radius at t
    /// v' = v cos t - u sin t        the derivative at t
    /// ```
    #[inline]
    pub fn starting_at(&self, angle: Vec2) -> Self {
        let (u, v) = (self.u * angle.x + self.v * angle.y, self.v * angle.x - self.u * angle.y);
        Self { u, v, ..*self }
    }

    /// The exact bounds: those of the ends, and of the extreme points that the sweep passes.
    ///
    /// `u.x cos t + v.x sin t` is extreme where `(cos t, sin t)` is parallel to `(u.x, v.x)`, and
    /// likewise for y.
    pub fn bounds(&self) -> Rect {
        let end = Vec2::from_angle(self.sweep);
        // It rises from 0 to 4 as t goes from 0 to 2π, so it orders angles without `atan2`.
        let pseudo_angle =
            |angle: Vec2, in_first_half| if in_first_half { 1.0 - angle.x } else { 3.0 + angle.x };
        let x = Vec2::new(self.u.x, self.v.x).normalize();
        let y = Vec2::new(self.u.y, self.v.y).normalize();
        let extremes = [x, -x, y, -y].into_iter().filter(|&angle| {
            pseudo_angle(angle, angle.y >= 0.0) <= pseudo_angle(end, self.sweep <= PI)
        });
        let points = extremes.chain([end]).map(|angle| self.starting_at(angle).start());
        bounds_of(points.chain([self.start()]))
    }

    pub(super) fn transformed(&self, transform: Affine) -> Self {
        let linear = transform.with_translation(Vec2::ZERO);
        let [u, v] = [self.u, self.v].map(|radius| (linear * radius.to_point()).to_vec2());
        Self { centre: transform * self.centre, u, v, ..*self }
    }

    /// Appends cubics that stay within `tolerance` of the arc.
    ///
    /// The sweep is split into equal angles `a`, of at most a quarter turn. The inner control
    /// points of each cubic lie along the tangents at its ends, at `4/3 tan(a / 4)` times the
    /// derivative. Such a cubic strays from the unit circle by about `a⁶ / 55,000`.
    pub(super) fn append_to(&self, path: &mut BezPath, tolerance: f64) {
        // This is at least the semi-major axis, by which the error on the unit circle is scaled.
        let radius = (self.u.hypot2() + self.v.hypot2()).sqrt();
        let widest_pow6 = 55_000.0 * tolerance / radius;
        let quarter_turns_suffice = widest_pow6 > self.sweep.min(FRAC_PI_2).powi(6);
        let widest =
            if quarter_turns_suffice { FRAC_PI_2 } else { widest_pow6.powf(1.0 / 6.0).max(0.02) };
        let count = (self.sweep / widest - 1e-9) as u32 + 1;
        let quarter = Vec2::from_angle(self.sweep / f64::from(4 * count));
        let double_angle = |Vec2 { x, y }| Vec2::new(x * x - y * y, 2.0 * x * y);
        let (step, handle) =
            (double_angle(double_angle(quarter)), 4.0 / 3.0 * quarter.y / quarter.x);
        let mut from = *self;
        for _ in 0..count {
            let to = from.starting_at(step);
            path.curve_to(from.start() + from.v * handle, to.start() - to.v * handle, to.start());
            from = to;
        }
    }
}

#[cfg(test)]
mod tests {
    use std::f64::consts::TAU;

    use kurbo::ParamCurve;

    use super::*;

    fn arcs() -> impl Iterator<Item = EllipticalArc> {
        let (u, v) = (Vec2::new(40.0, 10.0), Vec2::new(-25.0, 30.0));
        let whole = EllipticalArc { centre: Point::new(7.0, -3.0), u, v, sweep: TAU };
        [0.0, 1e-9, 0.3, FRAC_PI_2, 3.0, PI, 3.3, 6.0, TAU].into_iter().flat_map(move |sweep| {
            let turned = move |step| whole.starting_at(Vec2::from_angle(f64::from(step) * 0.37));
            (0..17).map(move |step| EllipticalArc { sweep, ..turned(step) })
        })
    }

    #[test]
    fn the_bounds_are_those_of_its_points() {
        for arc in arcs() {
            let angles = (0..=2000).map(|step| arc.sweep * f64::from(step) / 2000.0);
            let sampled = bounds_of(angles.map(|t| arc.centre + arc.u * t.cos() + arc.v * t.sin()));
            assert!(arc.bounds().inflate(1e-9, 1e-9).contains_rect(sampled), "{arc:?}");
            assert!(sampled.inflate(1e-3, 1e-3).contains_rect(arc.bounds()), "{arc:?}");
        }
    }

    #[test]
    fn cubics_follow_it_to_its_end() {
        for (arc, tolerance) in arcs().flat_map(|arc| [(arc, 0.1), (arc, 1e-7)]) {
            let mut path = BezPath::new();
            path.move_to(arc.start());
            arc.append_to(&mut path, tolerance);
            assert!(path.current_position().unwrap().distance(arc.end()) < 1e-10);
            let Point { x, y } = arc.centre;
            let to_circle = Affine::new([arc.u.x, arc.u.y, arc.v.x, arc.v.y, x, y]).inverse();
            for point in path.segments().flat_map(|it| [0.2, 0.5, 0.8].map(|t| it.eval(t))) {
                let radii = (to_circle * point).to_vec2().hypot();
                assert!((radii - 1.0).abs() * point.distance(arc.centre) < tolerance, "{arc:?}");
            }
        }
    }
}
