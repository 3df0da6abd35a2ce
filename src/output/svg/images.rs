//! Images that are embedded in the form in which the metafile stores them.

use kurbo::{Affine, Rect};

use super::{
    buffer::Buffer,
    data_uri::write_file,
    defs::Defs,
    syntax::{Matrix, Real, put},
};
use crate::paint::backend::{Clip, EncodedImage, ImageFormat};

/// How many pixels of the view the underlay of a tiled image is shifted by.
const UNDERLAY_SHIFT: f64 = 3.0;

/// Whether the files are likely to be smaller than a PNG of the pixels in view, which for a
/// photograph takes a byte or more for each. They are not in a close view of a large tile.
pub(super) fn is_worth_embedding(image: &EncodedImage) -> bool {
    /// The tables of a JPEG file outweigh a tiny image, but then so little is at stake.
    const ALLOWANCE: f64 = 4096.0;
    let bytes: usize = image.tiles.iter().map(|tile| tile.file.len()).sum();
    let all = image.tiles.iter().map(|tile| tile.bounds.area()).sum::<f64>();
    image.bounds.area() >= all / 2.0 || bytes as f64 <= image.bounds.area() + ALLOWANCE
}

pub(super) fn write_encoded(image: &EncodedImage, defs: &mut Defs<'_>, out: &mut Buffer<'_>) {
    put!(out, "<g transform=\"{}\"", Matrix(image.transform));
    let is_exact = matches!(&image.tiles[..], [only] if only.bounds == image.bounds);
    if !is_exact {
        put!(out, " clip-path=\"url(#{})\"", defs.clip(Clip::Rect(image.bounds)));
    }
    out.push('>');
    if image.tiles.len() == 1 {
        write_tiles(image, out);
    } else {
        // Readers anti-alias the edge of each image, so what lies beneath shows between tiles.
        // A shifted copy beneath has its seams elsewhere, and about the right colour at these.
        let mut tiles = Buffer::new(out.budget);
        tiles.push('>');
        write_tiles(image, &mut tiles);
        tiles.push_str("</g>");
        let id = defs.define("g", tiles.as_str());
        let [x, y] = underlay_shift(image.tiles[0].bounds, image.transform).map(|it| Real(it, 3));
        put!(out, "<use xlink:href=\"#{id}\" x=\"{x}\" y=\"{y}\"/><use xlink:href=\"#{id}\"/>");
    }
    out.push_str("</g>\n");
}

fn write_tiles(image: &EncodedImage, out: &mut Buffer<'_>) {
    let budget = out.budget;
    for tile in image.tiles.iter().take_while(|tile| budget.allows(64 + tile.file.len() / 4)) {
        let media_type = match tile.format {
            ImageFormat::Jpeg => "image/jpeg",
        };
        put!(out, "<image x=\"{}\" y=\"{}\"", tile.bounds.x0, tile.bounds.y0);
        write_file(&tile.file, media_type, tile.bounds.size(), image.transform, out);
    }
}

/// The shift in the image's pixels. It is at most half a `tile`, so that no seam meets the next.
fn underlay_shift(tile: Rect, transform: Affine) -> [f64; 2] {
    let [a, b, c, d, ..] = transform.as_coeffs();
    [(a.hypot(b), tile.width()), (c.hypot(d), tile.height())]
        .map(|(scale, side)| (UNDERLAY_SHIFT / scale).min(side / 2.0))
}
