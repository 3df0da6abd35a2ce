//! Repeats the pixels of small images, so that readers draw them as they are meant.
//!
//! Readers place the pixels of an image with few digits, and some blur them whatever the file says.
//! A cell that is many device pixels wide would then lie off its place, or lose its edges. They
//! also round the tile of a pattern to whole pixels, which distorts a small one. Repeated pixels
//! compress to almost nothing.

use std::ops::Range;

use kurbo::{Affine, Rect, Vec2};

use crate::{
    base::{Bitmap, Result},
    paint::backend::{ImagePart, Samples},
};

/// A cell is divided into as many pixels of at least this size as it holds, in device pixels.
const SHORTEST_PIXEL: f64 = 4.0;

/// A tile is repeated until it is about this long, in device pixels.
const TILE_LENGTH: f64 = 256.0;

/// No side is made longer than this, in pixels of the image.
const LONGEST_SIDE: u32 = 512;

/// The pixels that may still be made for one page. That bounds the time that it takes.
pub(super) struct Enlarger {
    pixels_left: u64,
}

impl Enlarger {
    pub fn new() -> Self {
        Self { pixels_left: 1 << 25 }
    }

    /// Factors of up to `wanted` for the sides of an image of this `size`.
    fn factors(&mut self, size: [u32; 2], wanted: [f64; 2]) -> [u32; 2] {
        let factors = [0, 1].map(|i| (wanted[i] as u32).min(LONGEST_SIDE / size[i]).max(1));
        let pixels = u64::from(size[0] * factors[0]) * u64::from(size[1] * factors[1]);
        match self.pixels_left.checked_sub(pixels).filter(|_| factors != [1, 1]) {
            Some(left) => self.pixels_left = left,
            None => return [1, 1],
        }
        factors
    }

    /// Gives `draw` the image `part`, with its cells divided if they are large.
    pub fn image(
        &mut self,
        mut part: ImagePart<'_>,
        draw: impl FnOnce(ImagePart<'_>) -> Result<()>,
    ) -> Result<()> {
        let Samples::Rows(decode) = &mut part.samples else { return draw(part) };
        let is_uniform = part.size == [1, 1];
        let wanted =
            sides(part.transform).map(|side| if is_uniform { 1.0 } else { side / SHORTEST_PIXEL });
        let factors @ [across, down] = self.factors(part.size, wanted);
        if factors == [1, 1] {
            return draw(part);
        }
        let mut rows = |rows: Range<u32>| {
            let first = rows.start / down;
            let cells = decode(first..rows.end.div_ceil(down))?;
            let rows = rows.map(|row| row / down - first);
            Ok(gathered(&cells, (0..cells.width * across).map(|column| column / across), rows))
        };
        let to_cells = Affine::scale_non_uniform(1.0 / f64::from(across), 1.0 / f64::from(down));
        draw(ImagePart {
            transform: part.transform * to_cells,
            size: [part.size[0] * across, part.size[1] * down],
            clip: part.clip.map(|clip| to_cells.inverse().transform_rect_bbox(clip)),
            samples: Samples::Rows(&mut rows),
        })
    }

    /// A tile that repeats `bitmap`, whose unit square `tile` places, and the place of its own.
    /// That starts at the corner of `bounds`, so a small area lies within one tile and has no seam.
    pub fn tile(
        &mut self,
        bitmap: &Bitmap,
        tile: Affine,
        bounds: Rect,
    ) -> Option<(Bitmap, Affine)> {
        let Bitmap { width, height, .. } = *bitmap;
        let size = [width, height];
        if bitmap.pixels.len() <= 1 {
            return None;
        }
        let cell = sides(bitmap.tiling_transform(tile));
        let parts =
            [0, 1].map(|i| ((cell[i] / SHORTEST_PIXEL) as u32).min(LONGEST_SIDE / size[i]).max(1));
        let divided = [width * parts[0], height * parts[1]];
        let repeats = [0, 1]
            .map(|i| ((TILE_LENGTH / sides(tile)[i]) as u32).min(LONGEST_SIDE / divided[i]).max(1));
        let wanted = [0, 1].map(|i| parts[i] * repeats[i]);
        if self.factors(size, wanted.map(f64::from)) == [1, 1] {
            return None;
        }
        let cells = |i: usize| (0..size[i] * wanted[i]).map(move |at| at / parts[i] % size[i]);
        let corner = tile.inverse().transform_rect_bbox(bounds).origin().floor().to_vec2();
        let place = tile
            .pre_translate(if corner.is_finite() { corner } else { Vec2::ZERO })
            .pre_scale_non_uniform(repeats[0].into(), repeats[1].into());
        Some((gathered(bitmap, cells(0), cells(1)), place))
    }
}

/// The lengths of the two sides of the unit square under `transform`.
fn sides(transform: Affine) -> [f64; 2] {
    let [a, b, c, d, ..] = transform.as_coeffs();
    [Vec2::new(a, b).length(), Vec2::new(c, d).length()]
}

/// The bitmap that has these `columns` and `rows` of `source`.
fn gathered(
    source: &Bitmap,
    columns: impl Iterator<Item = u32>,
    rows: impl ExactSizeIterator<Item = u32>,
) -> Bitmap {
    let (columns, height): (Vec<_>, _) = (columns.collect(), rows.len() as u32);
    let mut pixels = Vec::with_capacity(columns.len() * height as usize);
    for row in rows.map(|row| &source.pixels[row as usize * source.width as usize..]) {
        pixels.extend(columns.iter().map(|&column| row[column as usize]));
    }
    Bitmap { width: columns.len() as u32, height, pixels }
}
