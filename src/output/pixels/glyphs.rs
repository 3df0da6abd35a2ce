//! A cache of coverage masks for small glyphs.
//!
//! A mask is rasterized once, by exact area coverage, and then blitted wherever the glyph recurs.
//! To make that likely, the glyph's transform `[a, b, c, d, x, y]` is rounded to quarter pixels.
//! With `size` the longer side of the box around the outline and its origin, the key holds:
//!
//! ```text
//! round(4·size·a), and the same for b, c and d     scale, rotation and skew
//! round(4·x) mod 4, and the same for y             subpixel position
//! ```
//!
//! The whole pixels of `x` and `y` only position the mask.

use std::{collections::HashMap, sync::Arc};

use ab_glyph_rasterizer::{Rasterizer, point};
use kurbo::{Affine, PathEl, Point, Rect};

use super::{
    pixel_rect::PixelRect,
    polyline::{Polyline, Vertex},
    tiles::{TILE, TILE_PIXELS},
};
use crate::{base::path::points_of, paint::backend::GlyphKey};

/// A glyph is not cached if its size times any of `a` to `d` is this many pixels or more.
const MAX_SIZE: f64 = 128.0;

/// Positions and sizes are rounded to this many steps in a pixel.
const SUBPIXELS: f64 = 4.0;

/// The coverage of a pixel that a glyph fills.
pub(super) const STEPS: u8 = 16;

/// The blank pixels around a mask, so that any tile that touches it can be read whole.
const MARGIN: usize = TILE - 1;

/// The cache is emptied when it holds more than this many bytes.
const MAX_CACHE_BYTES: usize = 4 << 20;

/// An estimate of the bytes that an entry takes besides its coverage.
const ENTRY_OVERHEAD: usize = 128;

#[derive(PartialEq, Eq, Hash)]
struct MaskKey {
    glyph: GlyphKey,
    /// The rounded coefficients, in the order of [`Affine::as_coeffs`].
    transform: [i16; 6],
}

#[derive(Default)]
pub(super) struct GlyphCache {
    /// The box around each outline's control points and its origin, before any transform.
    outline_bounds: HashMap<GlyphKey, Rect>,
    masks: HashMap<MaskKey, Arc<GlyphMask>>,
    bytes: usize,
    polyline: Polyline,
}

impl GlyphCache {
    /// The glyph's mask and where it lies in the image, or `None` if the glyph is too large or its
    /// outline has no size.
    ///
    /// The bytes of a new mask are added to `batch_bytes`, because the batch keeps a mask alive
    /// even after the cache is emptied.
    pub fn get_or_rasterize(
        &mut self,
        glyph: GlyphKey,
        outline: &[PathEl],
        transform: Affine,
        batch_bytes: &mut usize,
    ) -> Option<(Arc<GlyphMask>, PixelRect)> {
        let bounds = *self.outline_bounds.entry(glyph).or_insert_with(|| {
            let points = outline.iter().flat_map(points_of);
            points.fold(Rect::ZERO, |bounds, point| bounds.union_pt(point))
        });
        let size = bounds.size().max_side();
        let [a, b, c, d, x, y] = transform.as_coeffs();
        let linear = [a, b, c, d].map(|coefficient| coefficient * size);
        if !(size.is_normal() && linear.iter().all(|pixels| pixels.abs() < MAX_SIZE)) {
            return None;
        }
        let [a, b, c, d] = linear.map(|pixels| (pixels * SUBPIXELS).round() as i16);
        let [x, y] = [x, y].map(|pixels| (pixels * SUBPIXELS).round() as i32);
        let subpixels = SUBPIXELS as i32;
        let (phase_x, phase_y) = (x.rem_euclid(subpixels) as i16, y.rem_euclid(subpixels) as i16);
        let key = MaskKey { glyph, transform: [a, b, c, d, phase_x, phase_y] };
        let mask = match self.masks.get(&key) {
            Some(mask) => mask.clone(),
            None => {
                let coefficients = key.transform.map(|steps| f64::from(steps) / SUBPIXELS);
                let rounded = Affine::new(coefficients).pre_scale(size.recip());
                let mask = Arc::new(GlyphMask::new(outline, rounded, bounds, &mut self.polyline));
                let bytes = mask.coverage.len() + ENTRY_OVERHEAD;
                if self.bytes > MAX_CACHE_BYTES {
                    *self = Self::default();
                }
                self.bytes += bytes;
                *batch_bytes += bytes;
                self.masks.insert(key, mask.clone());
                mask
            }
        };
        let (PixelRect { x0, y0, y1, .. }, width) = (mask.bounds, mask.bounds.width() as u32);
        let (left, top) = (x.div_euclid(subpixels) + x0, y.div_euclid(subpixels) + y0);
        Some((mask, PixelRect::new(left, top, width, y1.abs_diff(y0))))
    }
}

pub(super) struct GlyphMask {
    /// A byte for each pixel of `bounds` and of the margin, in row-major order.
    coverage: Vec<u8>,
    /// Relative to the pixel that contains the glyph's origin.
    bounds: PixelRect,
}

impl GlyphMask {
    fn new(
        outline: &[PathEl],
        transform: Affine,
        outline_bounds: Rect,
        polyline: &mut Polyline,
    ) -> Self {
        let pixels = transform.transform_rect_bbox(outline_bounds).expand();
        let (width, height) = (pixels.width() as usize, pixels.height() as usize);
        let to_mask = transform.then_translate(Point::ZERO - pixels.origin());
        let path: Vec<_> = outline.iter().map(|&element| to_mask * element).collect();
        // The rasterizer accumulates signed area through its whole buffer. It drops an edge that
        // rounding takes left of the first pixel, which corrupts every pixel after it. A blank row
        // at the top keeps all edges away from there.
        let mut rasterizer = Rasterizer::new(width, height + 1);
        let one_row_down =
            |vertex: &Vertex| point(vertex.point.x as f32, vertex.point.y as f32 + 1.0);
        polyline.for_each_subpath(&path, pixels.size().to_rect(), true, |ring| {
            for edge in ring.vertices.windows(2) {
                rasterizer.draw_line(one_row_down(&edge[0]), one_row_down(&edge[1]));
            }
        });
        let stride = width + 2 * MARGIN;
        let mut coverage = vec![0; stride * (height + 2 * MARGIN)];
        let (mut at, mut x) = ((MARGIN - 1) * stride + MARGIN, 0);
        rasterizer.for_each_pixel(|_, area| {
            coverage[at + x] = ((area * f32::from(STEPS) + 0.5) as u8).min(STEPS);
            (at, x) = if x + 1 == width { (at + stride, 0) } else { (at, x + 1) };
        });
        let bounds =
            PixelRect::new(pixels.x0 as i32, pixels.y0 as i32, width as u32, height as u32);
        Self { coverage, bounds }
    }

    /// The coverage of the tile whose top left pixel is (`x`, `y`) in the mask, which it must touch.
    #[inline(always)]
    pub fn tile(&self, x: i32, y: i32) -> [u8; TILE_PIXELS] {
        let stride = self.bounds.width() + 2 * MARGIN;
        let [x, y] = [x, y].map(|at| (at + MARGIN as i32) as usize);
        let (rows, mut tile) = (&self.coverage[y * stride + x..], [0; TILE_PIXELS]);
        for (row, line) in tile.as_chunks_mut::<TILE>().0.iter_mut().enumerate() {
            line.copy_from_slice(&rows[row * stride..][..TILE]);
        }
        tile
    }
}
