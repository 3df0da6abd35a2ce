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
//! The whole pixels of `x` and `y` only position the mask. The masks that differ only in their
//! subpixel position share one flattened outline.

use ab_glyph_rasterizer::{Rasterizer, point};
use foldhash::HashMap;
use kurbo::{Affine, PathEl, Point, Rect};

use super::{
    pixel_rect::PixelRect,
    polygon::{PolygonPoint, append_unclamped},
    tiles::{TILE, TILE_PIXELS},
};
use crate::paint::backend::GlyphKey;

/// A glyph is not cached if its size times any of `a` to `d` is this many pixels or more.
const MAX_SIZE: f64 = 128.0;

/// Positions and sizes are rounded to this many steps in a pixel.
const SUBPIXELS: i32 = 4;

/// The coverage of a pixel that a glyph fills.
pub(super) const STEPS: u8 = 16;

/// The blank pixels around a mask, so that any tile that touches it can be read whole.
const MARGIN: usize = TILE - 1;

/// The masks of one batch.
pub(super) struct GlyphCache {
    /// The key has the rounded `a` to `d`, and the value is an index into `outlines`.
    indices: HashMap<(GlyphKey, [i16; 4]), usize>,
    outlines: Vec<ScaledOutline>,
    points: Vec<PolygonPoint>,
    /// For each mask, a byte for each of its pixels and those of its margin, in row-major order.
    coverage: Vec<u8>,
    rasterizer: Rasterizer,
    path: Vec<PathEl>,
}

/// An outline at one size, with its origin at (0, 0).
struct ScaledOutline {
    points: std::ops::Range<usize>,
    bounds: Rect,
    /// For each subpixel position, one more than the start of its mask, or 0 if it has none yet.
    masks: [u32; (SUBPIXELS * SUBPIXELS) as usize],
}

/// A mask in a [`GlyphCache`].
pub(super) struct GlyphMask {
    start: u32,
    /// Where it lies in the image.
    pub bounds: PixelRect,
}

impl Default for GlyphCache {
    fn default() -> Self {
        Self {
            indices: HashMap::default(),
            outlines: Vec::new(),
            points: Vec::new(),
            coverage: Vec::new(),
            rasterizer: Rasterizer::new(0, 0),
            path: Vec::new(),
        }
    }
}

impl GlyphCache {
    /// An estimate of the memory that it uses.
    pub fn bytes(&self) -> usize {
        2 * size_of_val(&self.outlines[..]) + size_of_val(&self.points[..]) + self.coverage.len()
    }

    /// The glyph's mask, or `None` if the glyph is too large or its outline has no size.
    pub fn mask(
        &mut self,
        glyph: GlyphKey,
        outline: &[PathEl],
        outline_bounds: Rect,
        transform: Affine,
    ) -> Option<GlyphMask> {
        let size = outline_bounds.union_pt(Point::ZERO).size().max_side();
        let [a, b, c, d, x, y] = transform.as_coeffs();
        let linear = [a, b, c, d].map(|coefficient| coefficient * size);
        if !(size.is_normal() && linear.iter().all(|pixels| pixels.abs() < MAX_SIZE)) {
            return None;
        }
        // A cast is far cheaper than `round`.
        let to_steps =
            |pixels: f64| (pixels * f64::from(SUBPIXELS) + 0.5_f64.copysign(pixels)) as i32;
        let to_pixels = |steps: i32| f64::from(steps) / f64::from(SUBPIXELS);
        let key = (glyph, linear.map(|pixels| to_steps(pixels) as i16));
        let index = match self.indices.get(&key) {
            Some(&index) => index,
            None => {
                let [a, b, c, d] = key.1.map(|steps| to_pixels(steps.into()) / size);
                self.add_outline(outline, Affine::new([a, b, c, d, 0.0, 0.0]))?;
                *self.indices.entry(key).or_insert(self.outlines.len() - 1)
            }
        };
        let [x, y] = [x, y].map(to_steps);
        let (phase_x, phase_y) = (x.rem_euclid(SUBPIXELS), y.rem_euclid(SUBPIXELS));
        let (phase, offset) =
            ((phase_y * SUBPIXELS + phase_x) as usize, [phase_x, phase_y].map(to_pixels));
        // Adding a whole number first makes truncation round down.
        let floor = |pixels: f64| (pixels + 1024.0) as i32 - 1024;
        let Rect { x0, y0, x1, y1 } = self.outlines[index].bounds;
        let (left, top) = (floor(x0 + offset[0]), floor(y0 + offset[1]));
        let width = (floor(x1 + offset[0]) + 1).abs_diff(left);
        let height = (floor(y1 + offset[1]) + 1).abs_diff(top);
        if self.outlines[index].masks[phase] == 0 {
            self.outlines[index].masks[phase] = self.coverage.len() as u32 + 1;
            let offset = [offset[0] - f64::from(left), offset[1] - f64::from(top)];
            self.add_mask(index, offset.map(|it| it as f32), width as usize, height as usize);
        }
        let corner = (x.div_euclid(SUBPIXELS) + left, y.div_euclid(SUBPIXELS) + top);
        let bounds = PixelRect::new(corner.0, corner.1, width, height);
        Some(GlyphMask { start: self.outlines[index].masks[phase] - 1, bounds })
    }

    fn add_outline(&mut self, outline: &[PathEl], transform: Affine) -> Option<()> {
        self.path.clear();
        self.path.extend(outline.iter().map(|&element| transform * element));
        let first = self.points.len();
        let reach = Rect::ZERO.inflate(4.0 * MAX_SIZE, 4.0 * MAX_SIZE);
        let is_usable = |bounds: &Rect| bounds.width() >= 0.0 && reach.contains_rect(*bounds);
        let Some(bounds) = append_unclamped(&self.path, &mut self.points).filter(is_usable) else {
            self.points.truncate(first);
            return None;
        };
        self.outlines.push(ScaledOutline {
            points: first..self.points.len(),
            bounds,
            masks: [0; _],
        });
        Some(())
    }

    /// Appends the mask of an outline that is moved by `offset`.
    fn add_mask(&mut self, index: usize, [dx, dy]: [f32; 2], width: usize, height: usize) {
        // The rasterizer accumulates signed area through its whole buffer. It drops an edge that
        // rounding takes left of the first pixel, which corrupts every pixel after it. So it is
        // given the left and right margins, and a row of the upper one.
        let (stride, start) = (width + 2 * MARGIN, self.coverage.len());
        let moved = |[x, y]: PolygonPoint| point(x + dx + MARGIN as f32, y + dy + 1.0);
        self.rasterizer.reset(stride, height + 1);
        for edge in self.points[self.outlines[index].points.clone()].windows(2) {
            // The end of a ring has NaNs, and fails this test as a horizontal edge does.
            if (edge[0][1] - edge[1][1]).abs() > 0.0 {
                self.rasterizer.draw_line(moved(edge[0]), moved(edge[1]));
            }
        }
        self.coverage.resize(start + stride * (height + 2 * MARGIN), 0);
        let coverage = &mut self.coverage[start + (MARGIN - 1) * stride..];
        // The sum with 2²³ is rounded to a whole number, which its low bits then hold.
        self.rasterizer.for_each_pixel(|pixel, area| {
            let steps = if area < 1.0 { area } else { 1.0 } * f32::from(STEPS);
            coverage[pixel] = (steps + 8_388_608.0).to_bits() as u8;
        });
    }

    /// The coverage of the tile whose top left pixel is (`x`, `y`), which must touch the mask.
    #[inline(always)]
    pub fn tile(&self, mask: &GlyphMask, x: i32, y: i32) -> [u8; TILE_PIXELS] {
        let stride = mask.bounds.width() + 2 * MARGIN;
        let [x, y] =
            [x - mask.bounds.x0, y - mask.bounds.y0].map(|at| (at + MARGIN as i32) as usize);
        let rows = &self.coverage[mask.start as usize + y * stride + x..];
        let mut tile = [0; TILE_PIXELS];
        for (row, line) in tile.as_chunks_mut::<TILE>().0.iter_mut().enumerate() {
            line.copy_from_slice(&rows[row * stride..][..TILE]);
        }
        tile
    }
}
