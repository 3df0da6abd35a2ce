//! Small glyphs as cached coverage.

use std::{collections::HashMap, sync::Arc};

use ab_glyph_rasterizer::{Rasterizer, point};
use kurbo::{Affine, PathEl, Point, Rect};

use super::{
    blend::{LEVELS, STEP},
    pixel_rect::PixelRect,
    polyline::Polyline,
};
use crate::{base::path::points_of, paint::backend::GlyphKey};

/// A glyph that reaches further than this many pixels from its origin is filled as a path.
const LARGEST: f64 = 128.0;

/// Positions and sizes are rounded to this many steps in a pixel, so that glyphs come again.
const STEPS: f64 = 4.0;

/// The cache starts afresh when it holds this many bytes.
const MOST_BYTES: usize = 4 << 20;

pub(super) struct GlyphMask {
    /// Row by row.
    pub coverage: Vec<u8>,
    /// The pixel of the glyph's origin is (0, 0).
    area: PixelRect,
}

#[derive(Default)]
pub(super) struct GlyphCache {
    /// The bounds of each outline.
    bounds: HashMap<GlyphKey, Rect>,
    stamps: HashMap<(GlyphKey, [i16; 6]), Arc<GlyphMask>>,
    bytes: usize,
    line: Polyline,
}

impl GlyphCache {
    /// The glyph's coverage and where it goes. `made` grows by the bytes of a new one.
    pub fn stamp(
        &mut self,
        glyph: GlyphKey,
        outline: &[PathEl],
        transform: Affine,
        made: &mut usize,
    ) -> Option<(Arc<GlyphMask>, PixelRect)> {
        let bounds = *self.bounds.entry(glyph).or_insert_with(|| {
            let points = outline.iter().flat_map(points_of);
            points.fold(Rect::ZERO, |bounds, point| bounds.union_pt(point))
        });
        let size = bounds.size().max_side();
        let [a, b, c, d, x, y] = transform.as_coeffs();
        let linear = [a, b, c, d].map(|coefficient| coefficient * size);
        if !(size.is_normal() && linear.iter().all(|reach| reach.abs() < LARGEST)) {
            return None;
        }
        let [a, b, c, d] = linear.map(|reach| (reach * STEPS).round() as i16);
        let [x, y] = [x, y].map(|place| (place * STEPS).round() as i32);
        let steps = STEPS as i32;
        let key = [a, b, c, d, x.rem_euclid(steps) as i16, y.rem_euclid(steps) as i16];
        let stamp = match self.stamps.get(&(glyph, key)) {
            Some(stamp) => stamp.clone(),
            None => {
                let rounded =
                    Affine::new(key.map(|it| f64::from(it) / STEPS)).pre_scale(size.recip());
                let stamp = Arc::new(GlyphMask::new(outline, rounded, bounds, &mut self.line));
                let bytes = stamp.coverage.len() + 128;
                if self.bytes > MOST_BYTES {
                    *self = Self::default();
                }
                self.bytes += bytes;
                *made += bytes;
                self.stamps.insert((glyph, key), stamp.clone());
                stamp
            }
        };
        let (PixelRect { x0, y0, y1, .. }, width) = (stamp.area, stamp.area.width() as u32);
        let (x, y) = (x.div_euclid(steps) + x0, y.div_euclid(steps) + y0);
        Some((stamp, PixelRect::new(x, y, width, y1.abs_diff(y0))))
    }
}

impl GlyphMask {
    /// Each pixel gets the area that the outline covers in it.
    fn new(outline: &[PathEl], transform: Affine, bounds: Rect, line: &mut Polyline) -> Self {
        let pixels = transform.transform_rect_bbox(bounds).expand();
        let (width, height) = (pixels.width() as usize, pixels.height() as usize);
        let to_stamp = transform.then_translate(Point::ZERO - pixels.origin());
        let path: Vec<_> = outline.iter().map(|&element| to_stamp * element).collect();
        // The rasterizer drops an edge that rounding takes left of its first pixel, and all that
        // follows is then off. A blank row keeps every edge away from there.
        let mut rasterizer = Rasterizer::new(width, height + 1);
        line.for_each_subpath(&path, pixels.size().to_rect(), true, |ring| {
            for edge in ring.vertices.windows(2) {
                let end =
                    |end: usize| point(edge[end].point.x as f32, edge[end].point.y as f32 + 1.0);
                rasterizer.draw_line(end(0), end(1));
            }
        });
        let mut coverage = vec![0; width * height];
        rasterizer.for_each_pixel(|at, share| {
            let level = (share * LEVELS as f32 + 0.5) as u8;
            if let Some(at) = at.checked_sub(width) {
                coverage[at] = (u32::from(level) * STEP).min(255) as u8;
            }
        });
        let area = PixelRect::new(pixels.x0 as i32, pixels.y0 as i32, width as u32, height as u32);
        Self { coverage, area }
    }
}
