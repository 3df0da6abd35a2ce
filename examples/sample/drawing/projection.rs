//! The parallel projection from the pump's space to the sheet.
//!
//! Space is in millimetres: along the axis towards the back, to the left of it, and up.

use std::ops::{Add, Mul, Neg, Sub};

use testkit::Xy;

/// A point or a vector in a plane.
#[derive(Clone, Copy)]
pub struct V(pub f64, pub f64);

const ORIGIN: V = V(28.0, 40.0);

// A millimetre along each axis of space, seen from 38° to the side and 28° above.
pub const BACK: V = V(0.788, 0.289);
pub const LEFT: V = V(-0.616, 0.370);
pub const UP: V = V(0.0, 0.883);

/// The direction of sight, in a plane across the axis.
pub const SIGHT: V = V(0.829, -0.559);

pub fn project([back, left, up]: [f64; 3]) -> V {
    ORIGIN + BACK * back + LEFT * left + UP * up
}

/// The point `across` the axis at the station `back`.
pub fn at(back: f64, across: V) -> V {
    project([back, across.0, across.1])
}

impl V {
    pub fn polar(radius: f64, degrees: f64) -> Self {
        let (sin, cos) = degrees.to_radians().sin_cos();
        Self(cos, sin) * radius
    }

    pub fn dot(self, other: Self) -> f64 {
        self.0 * other.0 + self.1 * other.1
    }

    /// Turned a quarter counter-clockwise, and of length 1.
    pub fn normal(self) -> Self {
        Self(-self.1, self.0) * self.dot(self).sqrt().recip()
    }
}

/// Rounded to 1/256 mm, so that the file does not depend on the last digits of a sine.
impl Xy for V {
    fn xy(self) -> [f64; 2] {
        [self.0, self.1].map(|value| (value * 256.0).round() / 256.0 + 0.0)
    }
}

impl Add for V {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self(self.0 + other.0, self.1 + other.1)
    }
}

impl Sub for V {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        self + -other
    }
}

impl Neg for V {
    type Output = Self;

    fn neg(self) -> Self {
        self * -1.0
    }
}

impl Mul<f64> for V {
    type Output = Self;

    fn mul(self, factor: f64) -> Self {
        Self(self.0 * factor, self.1 * factor)
    }
}
