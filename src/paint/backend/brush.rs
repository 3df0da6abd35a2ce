//! What an area is filled with.

use kurbo::Affine;

use crate::base::{Bitmap, Colour};

/// Each `transform` leads from the brush's own space to device space, and that of a gradient
/// can be inverted.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Brush<'a> {
    Solid(Colour),
    /// The stops, which rise from 0 to 1, run from x = 0 to x = 1. The outer colours go on.
    Linear {
        stops: &'a [(f64, Colour)],
        transform: Affine,
    },
    /// The stops run from the origin to the unit circle. The outer colour goes on.
    Radial {
        stops: &'a [(f64, Colour)],
        transform: Affine,
    },
    /// A bitmap with crisp pixels that fills the unit square, repeated without end.
    Pattern {
        bitmap: &'a Bitmap,
        transform: Affine,
    },
}

/// Gouraud shading: a point mixes three colours by its barycentric coordinates. Outside the
/// triangle, a negative coordinate counts as 0 and the others are scaled up.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Triangle {
    /// Those of the corners (0, 0), (1, 0) and (0, 1).
    pub colours: [Colour; 3],
    /// From those corners to device space. It can be inverted.
    pub transform: Affine,
}
