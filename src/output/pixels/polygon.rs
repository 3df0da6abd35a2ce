//! The flattened form in which fills and clip paths are recorded.

use super::pixel_rect::PixelRect;

#[derive(Clone, Copy, PartialEq)]
pub(super) struct PolygonPoint {
    pub x: f32,
    pub y: f32,
}

impl PolygonPoint {
    /// The separator that follows each ring. Real points are clamped, and so are never NaN.
    pub const END_OF_RING: Self = Self { x: f32::NAN, y: f32::NAN };

    pub fn is_end_of_ring(&self) -> bool {
        self.x.is_nan()
    }
}

/// Any number of closed rings, in image coordinates.
#[derive(Clone, Copy)]
pub(super) struct Polygon<'a> {
    /// Each ring ends with a repeat of its first point and then [`PolygonPoint::END_OF_RING`], so
    /// every two neighbouring real points form an edge.
    pub points: &'a [PolygonPoint],
    /// The pixels that the polygon touches.
    pub bounds: PixelRect,
}
