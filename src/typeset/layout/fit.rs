//! Fits a line to the box of restricted text.
//!
//! The box is aligned at the text position just as the text is, so only its size matters here.

use kurbo::{Size, Vec2};

use super::line::Line;
use crate::scene::model::{RestrictionKind, VerticalAlignment};

pub(super) fn fit(
    line: &mut Line<'_, '_>,
    kind: RestrictionKind,
    size: Size,
    alignment: VerticalAlignment,
) {
    use RestrictionKind::{Basic, BoxedAll, BoxedCap, IsotropicAll, IsotropicCap, Justified};
    let spans_body = match kind {
        BoxedCap | IsotropicCap => false,
        BoxedAll | IsotropicAll => true,
        // These name no lines of their own, so the box spans those that it is aligned by.
        Basic | Justified => matches!(alignment, VerticalAlignment::Continuous(_)),
    };
    let natural = measure(line, spans_body);
    let (across, up) = (ratio(size.width, natural.width), ratio(size.height, natural.height));
    // The largest factor that, on both axes, keeps the text within the box.
    let uniform = across.into_iter().chain(up).reduce(f64::min).unwrap_or(1.0);
    let factors = match kind {
        BoxedCap | BoxedAll => Vec2::new(across.unwrap_or(uniform), up.unwrap_or(1.0)),
        IsotropicCap | IsotropicAll => Vec2::splat(uniform),
        Basic | Justified => Vec2::splat(uniform.min(1.0)),
    };
    line.scale = Vec2::new(line.scale.x * factors.x, line.scale.y * factors.y);
    if kind == Justified && line.len() > 1 {
        let along = |size: Size| if line.path.is_vertical() { size.height } else { size.width };
        let room = along(size) - along(measure(line, spans_body));
        line.extra_gap = room.max(0.0) / (line.len() - 1) as f64;
    }
}

/// The width of the line, and its height from bottomline to topline if `spans_body`, or else from
/// baseline to capline.
fn measure(line: &Line<'_, '_>, spans_body: bool) -> Size {
    let extent = line.extent();
    let height = if spans_body { extent.bounds.height() } else { extent.cap - extent.base };
    Size::new(extent.bounds.width(), height)
}

/// The factor that makes `natural` as long as `wanted`, unless either has no length.
fn ratio(wanted: f64, natural: f64) -> Option<f64> {
    (wanted > 0.0 && natural > 0.0).then(|| wanted / natural)
}
