//! What lines are drawn with: pens, dashes and hatches.

use kurbo::{Point, Vec2};

use crate::base::Colour;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Pen {
    pub colour: Colour,
    /// Positive.
    pub width: f64,
    pub cap: kurbo::Cap,
    pub join: kurbo::Join,
    /// The mitre length, in widths, past which a join is bevelled. At least 1.
    pub mitre_limit: f64,
}

impl Pen {
    /// How far from its path the ink can reach.
    pub fn reach(&self) -> f64 {
        let mitre = if self.join == kurbo::Join::Miter { self.mitre_limit } else { 0.0 };
        self.width / 2.0 * mitre.max(std::f64::consts::SQRT_2)
    }
}

/// A dash pattern as PostScript, PDF and SVG have it.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Dashes {
    /// Dash, gap, dash, gap and so on. Their number is even, and their sum is positive.
    pub lengths: Vec<f64>,
    /// How far into the pattern the path starts. It is at least 0 and less than their sum.
    pub phase: f64,
}

/// Sets of parallel lines that cover the whole plane.
#[derive(Clone, Debug)]
pub(crate) struct Hatch {
    /// Its caps are butt caps. A dash of no length is nevertheless a round dot.
    pub pen: Pen,
    pub families: Vec<HatchLines>,
}

/// The lines `origin + k step + t along`, for every whole `k` and every real `t`.
#[derive(Clone, Debug)]
pub(crate) struct HatchLines {
    pub origin: Point,
    /// A unit vector.
    pub along: Vec2,
    /// It is not parallel to `along`, and need not be perpendicular to it.
    pub step: Vec2,
    /// The pattern of every line, which starts at `t` = 0 with a phase of 0.
    pub dashes: Option<Dashes>,
}
