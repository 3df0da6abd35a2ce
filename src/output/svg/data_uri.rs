//! The attributes of an `image` element that holds its own file.

use base64::{display::Base64Display, engine::general_purpose::STANDARD};
use kurbo::{Affine, Size};

use super::{buffer::Buffer, syntax::put};
use crate::{
    base::{Bitmap, Result},
    output::render,
};

/// Ends an `image` element with `bitmap` as PNG. `transform` leads from its pixels to the view.
pub(super) fn write_bitmap(bitmap: &Bitmap, transform: Affine, out: &mut Buffer<'_>) -> Result<()> {
    let png = render::encode_bitmap(bitmap, out.budget)?;
    let _png = out.budget.hold(png.len())?;
    let size = Size::new(bitmap.width.into(), bitmap.height.into());
    write_file(&png, "image/png", size, transform, out);
    Ok(())
}

/// Ends an `image` element with a `file` of `size` pixels, each a unit square.
pub(super) fn write_file(
    file: &[u8],
    media_type: &str,
    size: Size,
    transform: Affine,
    out: &mut Buffer<'_>,
) {
    put!(out, " width=\"{}\" height=\"{}\"{}", size.width, size.height, sampling(transform));
    put!(out, " xlink:href=\"data:{media_type};base64,{}\"/>", Base64Display::new(file, &STANDARD));
}

/// The attributes that make cells crisp squares, if `transform` lets them be told apart.
pub(super) fn sampling(transform: Affine) -> &'static str {
    let [a, b, c, d, ..] = transform.as_coeffs();
    match a.hypot(b).min(c.hypot(d)) {
        3.0.. => r#" image-rendering="optimizeSpeed" style="image-rendering:pixelated""#,
        // Browsers obey the style. They often show a smaller view, where it would drop such cells.
        0.999.. => r#" image-rendering="optimizeSpeed""#,
        _ => "",
    }
}
