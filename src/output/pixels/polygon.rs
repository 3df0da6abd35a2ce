//! The flattened form in which fills and clip paths are recorded.

/// An x and a y in the image.
///
/// A polygon is a list of closed rings. Each ends with a repeat of its first point and then
/// [`END_OF_RING`], so every two neighbouring real points form an edge.
pub(super) type PolygonPoint = [f32; 2];

/// Real points are clamped, and so are never NaN.
pub(super) const END_OF_RING: PolygonPoint = [f32::NAN; 2];
