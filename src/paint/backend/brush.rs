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
