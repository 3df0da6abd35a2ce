//! What an area is filled with.

use kurbo::Affine;

use crate::base::Colour;

/// Premultiplied RGBA pixels, row by row from the top. There are `width * height` of them.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Bitmap {
    pub width: u32,
    pub height: u32,
    pub pixels: Vec<[u8; 4]>,
}

/// Each `transform` leads from the brush's own space to device space, and can be inverted.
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
    /// A bitmap with crisp pixels of unit size, repeated without end.
    Tiles {
        bitmap: &'a Bitmap,
        transform: Affine,
    },
}
