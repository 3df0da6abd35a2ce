//! Non-uniform B-splines, rational (NURBS) or not.
//!
//! With control points `P[i]`, weights `w[i]` and the B-spline basis functions `N[i]` of the knots:
//!
//! ```text
//! C(t) = Σ N[i](t) w[i] P[i] / Σ N[i](t) w[i]
//! ```
//!
//! The degree is the order less 1. The control points are kept in homogeneous coordinates, so de
//! Boor's algorithm gives the numerator and the denominator together.
//!
//! For drawing, each knot interval becomes the cubic that has the same points and derivatives at
//! its ends (Hermite interpolation). It is halved for as long as that cubic is too far off.

use kurbo::{Affine, CubicBez, ParamCurve, Point, Rect, Shape, Vec2};

use super::bounds_of;
use crate::base::{ALLOCATION, Budget, Result};

/// The deepest that one knot interval is halved in search of the tolerance.
const MOST_HALVINGS: u32 = 6;

/// A point in homogeneous coordinates.
#[derive(Clone, Copy, Debug)]
struct Homogeneous {
    /// The point times `weight`.
    scaled: Vec2,
    weight: f64,
}

impl Homogeneous {
    fn new(point: Point, weight: f64) -> Self {
        Self { scaled: point.to_vec2() * weight, weight }
    }

    /// It is not finite if the weight is 0.
    fn point(self) -> Point {
        (self.scaled / self.weight).to_point()
    }
}

/// The curve at one value of its parameter.
struct Sample {
    point: Point,
    derivative: Vec2,
}

#[derive(Clone, Debug)]
pub(crate) struct Spline {
    order: usize,
    controls: Vec<Homogeneous>,
    knots: Vec<f64>,
    from: f64,
    to: f64,
}

impl Spline {
    /// The memory that it holds.
    pub fn bytes(&self) -> usize {
        size_of_val(&*self.controls) + size_of_val(&*self.knots) + 2 * ALLOCATION
    }

    /// The work of turning a spline into cubics once, as [`Limit::Detail`](crate::Limit::Detail)
    /// counts it. De Boor's algorithm is quadratic in the order.
    pub fn work_for(order: usize, controls: usize) -> usize {
        controls.saturating_mul(order.saturating_mul(order) / 4)
    }

    pub fn work(&self) -> usize {
        Self::work_for(self.order, self.controls.len())
    }

    /// A spline over the parameters `from` to `to`, clamped to where its knots define it.
    ///
    /// `controls` are points with their weights. The error says what is wrong with the data.
    pub fn new(
        order: usize,
        controls: impl IntoIterator<Item = (Point, f64)>,
        mut knots: Vec<f64>,
        from: f64,
        to: f64,
    ) -> Result<Self, &'static str> {
        let controls: Vec<_> = controls.into_iter().map(|(p, w)| Homogeneous::new(p, w)).collect();
        if order == 0 || controls.len() < order || knots.len() != controls.len() + order {
            return Err("the order, the control points and the knots do not agree in number");
        }
        if !controls.iter().all(|control| control.scaled.is_finite() && control.weight >= 0.0) {
            return Err("a weight is negative");
        }
        if !knots.iter().all(|knot| knot.is_finite()) || !knots.is_sorted() {
            return Err("the knots decrease");
        }
        let (first, last) = (knots[order - 1], knots[controls.len()]);
        if first == last || !(from..=f64::INFINITY).contains(&to) {
            return Err("the parameter range is empty");
        }
        let (from, to) = (from.clamp(first, last), to.clamp(first, last));
        knots.shrink_to_fit();
        let spline = Self { order, controls, knots, from, to };
        if spline.has_pole() {
            return Err("its weights of 0 leave a part of the curve undefined");
        }
        Ok(spline)
    }

    /// Whether the weighted sum of the basis functions, by which the curve is divided, reaches 0.
    /// No term is negative and none vanishes inside a knot interval, so its ends decide.
    fn has_pole(&self) -> bool {
        let is_undefined = |interval, t| !self.evaluate(interval, t).point.is_finite();
        self.controls.iter().any(|control| control.weight == 0.0)
            && (is_undefined(self.interval_at(self.from), self.from)
                || self.intervals().any(|(interval, from, to)| {
                    is_undefined(interval, from) || is_undefined(interval, to)
                }))
    }

    /// The index of each knot interval that is drawn, and the parameters between which it is.
    fn intervals(&self) -> impl Iterator<Item = (usize, f64, f64)> {
        let all = (self.order - 1..self.controls.len()).map(|interval| {
            (interval, self.knots[interval].max(self.from), self.knots[interval + 1].min(self.to))
        });
        all.filter(|(_, from, to)| from < to)
    }

    /// The spline whose control points `map` gives, which must be affine.
    pub fn mapped(&self, map: impl Fn(Point) -> Point) -> Self {
        // A control point of weight 0 has no effect, and no place to move from.
        let moved = |&control: &Homogeneous| match control.weight {
            0.0 => control,
            weight => Homogeneous::new(map(control.point()), weight),
        };
        Self {
            controls: self.controls.iter().map(moved).collect(),
            knots: self.knots.clone(),
            ..*self
        }
    }

    pub fn control_count(&self) -> usize {
        self.controls.len()
    }

    pub fn start(&self) -> Point {
        self.evaluate(self.interval_at(self.from), self.from).point
    }

    pub fn end(&self) -> Point {
        self.evaluate(self.interval_at(self.to), self.to).point
    }

    /// The bounds of the locus under `transform`, to a millionth of the spline's size.
    pub fn bounds(&self, transform: Affine, budget: &Budget) -> Result<Rect> {
        let effective = self.controls.iter().filter(|control| control.weight > 0.0);
        let hull = bounds_of(effective.map(|control| control.point()));
        let mut start = self.start();
        let mut bounds = bounds_of([transform * start]);
        self.for_each_cubic(hull.size().max_side() * 1e-6, budget, &mut |cubic| {
            let cubic = CubicBez { p0: std::mem::replace(&mut start, cubic.p3), ..cubic };
            bounds = bounds.union((transform * cubic).bounding_box());
            Ok(())
        })?;
        Ok(bounds)
    }

    /// Calls `each` with the cubics that approximate the curve to `tolerance`, as far as
    /// [`MOST_HALVINGS`] allows. They are exact for a non-rational spline of degree 3 or less.
    pub(super) fn for_each_cubic(
        &self,
        tolerance: f64,
        budget: &Budget,
        each: &mut dyn FnMut(CubicBez) -> Result<()>,
    ) -> Result<()> {
        budget.tick(self.controls.len())?;
        let mut each = |cubic: CubicBez| {
            budget.tick(16 + self.order.saturating_mul(self.order))?;
            if cubic.is_finite() { each(cubic) } else { Ok(()) }
        };
        self.intervals().try_for_each(|(interval, from, to)| {
            self.approximate(interval, from, to, tolerance, MOST_HALVINGS, &mut each)
        })
    }

    fn approximate(
        &self,
        interval: usize,
        from: f64,
        to: f64,
        tolerance: f64,
        halvings: u32,
        each: &mut impl FnMut(CubicBez) -> Result<()>,
    ) -> Result<()> {
        let Sample { point: p0, derivative: d0 } = self.evaluate(interval, from);
        let Sample { point: p3, derivative: d3 } = self.evaluate(interval, to);
        let handle = (to - from) / 3.0;
        let cubic = CubicBez::new(p0, p0 + d0 * handle, p3 - d3 * handle, p3);
        let strays = |t: f64| {
            cubic.eval(t).distance(self.evaluate(interval, from + (to - from) * t).point)
                > tolerance
        };
        if halvings == 0 || !(strays(0.5) || strays(0.25)) {
            return each(cubic);
        }
        let middle = from.midpoint(to);
        self.approximate(interval, from, middle, tolerance, halvings - 1, each)?;
        self.approximate(interval, middle, to, tolerance, halvings - 1, each)
    }

    /// The index of the non-empty knot interval that holds `t`.
    fn interval_at(&self, t: f64) -> usize {
        let last = self.knots[self.controls.len()];
        self.knots.partition_point(|&knot| knot <= t && knot < last) - 1
    }

    /// De Boor's algorithm, for a `t` in the knot interval that starts at `knots[interval]`.
    ///
    /// It starts with the `order` control points that act there. Each round interpolates between
    /// neighbours and leaves one point fewer, until only the homogeneous point `(A, w)` is left.
    /// Its derivative is the difference of the last two, times the degree over the length of the
    /// interval. The quotient rule then gives that of the curve:
    ///
    /// ```text
    /// C = A / w        C' = (A' - C w') / w
    /// ```
    fn evaluate(&self, interval: usize, t: f64) -> Sample {
        let degree = self.order - 1;
        debug_assert!((degree..self.controls.len()).contains(&interval));
        let first = interval - degree;
        let mut d = self.controls[first..=interval].to_vec();
        let mut slope = Homogeneous { scaled: Vec2::ZERO, weight: 0.0 };
        for round in 1..=degree {
            for j in (round..=degree).rev() {
                let left = self.knots[first + j];
                let length = self.knots[interval + 1 + j - round] - left;
                let before = d[j - 1];
                let (step, weight_step) =
                    (d[j].scaled - before.scaled, d[j].weight - before.weight);
                let (alpha, rate) = ((t - left) / length, degree as f64 / length);
                d[j] = Homogeneous {
                    scaled: before.scaled + step * alpha,
                    weight: before.weight + weight_step * alpha,
                };
                slope = Homogeneous { scaled: step * rate, weight: weight_step * rate };
            }
        }
        let (point, weight) = (d[degree].point(), d[degree].weight);
        Sample { point, derivative: (slope.scaled - point.to_vec2() * slope.weight) / weight }
    }
}
