//! Non-uniform B-splines, rational or not.

use kurbo::{Affine, CubicBez, ParamCurve, Point, Rect, Shape, Vec2};

use super::bounds_of;
use crate::base::{ALLOCATION, Budget, Result};

/// The deepest that one knot interval is halved in search of the tolerance.
const MOST_HALVINGS: u32 = 6;

/// A control point multiplied by its weight, and the weight.
type Weighted = (Vec2, f64);

#[derive(Clone, Debug)]
pub(crate) struct Spline {
    order: usize,
    controls: Vec<Weighted>,
    knots: Vec<f64>,
    from: f64,
    to: f64,
}

impl Spline {
    /// The memory that it holds.
    pub fn bytes(&self) -> usize {
        size_of_val(&*self.controls) + size_of_val(&*self.knots) + 2 * ALLOCATION
    }

    /// The work of following a spline once, as [`Limit::Detail`](crate::Limit::Detail) counts it.
    /// De Boor's algorithm is quadratic in the order.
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
        (from, to): (f64, f64),
    ) -> Result<Self, &'static str> {
        let controls: Vec<_> = controls.into_iter().map(|(p, w)| (p.to_vec2() * w, w)).collect();
        if order == 0 || controls.len() < order || knots.len() != controls.len() + order {
            return Err("the order, the control points and the knots do not agree in number");
        }
        if !controls.iter().all(|(point, weight)| point.is_finite() && *weight >= 0.0) {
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
        let is_undefined = |interval, t| !self.evaluate(interval, t).0.is_finite();
        self.controls.iter().any(|&(_, weight)| weight == 0.0)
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
        let moved = |&(point, w): &Weighted| match w {
            0.0 => (point, w),
            _ => (map((point / w).to_point()).to_vec2() * w, w),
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
        self.evaluate(self.interval_at(self.from), self.from).0
    }

    pub fn end(&self) -> Point {
        self.evaluate(self.interval_at(self.to), self.to).0
    }

    /// The bounds of the locus under `transform`, to a millionth of the spline's size.
    pub fn bounds(&self, transform: Affine, budget: &Budget) -> Result<Rect> {
        let weighty = self.controls.iter().filter(|(_, weight)| *weight > 0.0);
        let hull = bounds_of(weighty.map(|&(point, w)| (point / w).to_point()));
        let mut start = self.start();
        let mut bounds = bounds_of([transform * start]);
        self.follow(hull.size().max_side() * 1e-6, budget, &mut |cubic| {
            let cubic = CubicBez { p0: std::mem::replace(&mut start, cubic.p3), ..cubic };
            bounds = bounds.union((transform * cubic).bounding_box());
            Ok(())
        })?;
        Ok(bounds)
    }

    /// Gives `each` cubics within `tolerance`. They are exact for a cubic, non-rational spline.
    pub(super) fn follow(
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
            self.follow_part(interval, (from, to), tolerance, MOST_HALVINGS, &mut each)
        })
    }

    fn follow_part(
        &self,
        interval: usize,
        (from, to): (f64, f64),
        tolerance: f64,
        halvings: u32,
        each: &mut impl FnMut(CubicBez) -> Result<()>,
    ) -> Result<()> {
        let ((p0, d0), (p3, d3)) = (self.evaluate(interval, from), self.evaluate(interval, to));
        let arm = (to - from) / 3.0;
        let cubic = CubicBez::new(p0, p0 + d0 * arm, p3 - d3 * arm, p3);
        let strays = |t: f64| {
            cubic.eval(t).distance(self.evaluate(interval, from + (to - from) * t).0) > tolerance
        };
        if halvings == 0 || !(strays(0.5) || strays(0.25)) {
            return each(cubic);
        }
        let middle = from.midpoint(to);
        self.follow_part(interval, (from, middle), tolerance, halvings - 1, each)?;
        self.follow_part(interval, (middle, to), tolerance, halvings - 1, each)
    }

    /// The index of the non-empty knot interval that holds `t`.
    fn interval_at(&self, t: f64) -> usize {
        let last = self.knots[self.controls.len()];
        self.knots.partition_point(|&knot| knot <= t && knot < last) - 1
    }

    /// The point and the derivative at `t`, by de Boor's algorithm.
    fn evaluate(&self, interval: usize, t: f64) -> (Point, Vec2) {
        let degree = self.order - 1;
        let first = interval - degree;
        let mut d = self.controls[first..=interval].to_vec();
        let mut slope = (Vec2::ZERO, 0.0);
        for round in 1..=degree {
            for j in (round..=degree).rev() {
                let left = self.knots[first + j];
                let length = self.knots[interval + 1 + j - round] - left;
                let step = (d[j].0 - d[j - 1].0, d[j].1 - d[j - 1].1);
                let (share, rate) = ((t - left) / length, degree as f64 / length);
                d[j] = (d[j - 1].0 + step.0 * share, d[j - 1].1 + step.1 * share);
                slope = (step.0 * rate, step.1 * rate);
            }
        }
        let (point, weight) = (d[degree].0 / d[degree].1, d[degree].1);
        (point.to_point(), (slope.0 - point * slope.1) / weight)
    }
}
