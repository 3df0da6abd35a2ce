//! The samples of a segment: the rectangle around one straight part of a stroke.
//!
//! A rectangle is the intersection of two strips, one along it and one across it, and a strip is a
//! half-plane less a parallel one. So a tile takes four [lookups](super::samples#half-planes).
//!
//! # Hairlines
//!
//! A line of 0.02 pixels can pass between the samples. For a *hairline* the area in each pixel is
//! therefore computed as well, as the product of the exact areas of the two strips.

use fearless_simd::{f32x4, f32x16, i32x4, prelude::*};
use fearless_simd_macros::simd;

use super::{
    samples::{RAMP_ONE, Ramp, to_fixed},
    shape::{Shape, TileLimits},
    tiles::{Grid, TILE},
};

/// The greatest length in pixels, which keeps the values of a ramp within 32 bits.
pub(super) const MAX_LENGTH: f64 = 250_000.0;

/// A segment is widened by this on each side, so that rounding cannot part it from one that abuts.
const ROUNDING_MARGIN: f32 = 1.0 / 512.0;

#[derive(Clone, Copy)]
pub(super) struct Segment {
    pub centre: [f32; 2],
    /// A unit vector that points down, or left if it is horizontal. Parallel lines thus use one
    /// table, whichever way they run, and leave no sample between them.
    pub direction: [f32; 2],
    pub half_length: f32,
    pub half_width: f32,
}

impl Segment {
    /// Half the width and half the height of its bounding box.
    #[inline(always)]
    pub fn half_extent(&self) -> [f32; 2] {
        let [dx, dy] = self.direction.map(f32::abs);
        let Self { half_length, half_width, .. } = *self;
        [dx * half_length + dy * half_width, dy * half_length + dx * half_width]
    }
}

/// Adds the parts of `segments` that lie within `limits` to `shape`. Returns the work in tiles.
///
/// In each row it visits the tiles that both the segment's bounding box and the infinite strip
/// around its line touch. A diagonal line thus costs its length, and not the area of its box.
///
/// ```text
/// +--+--+--+--+--+--+
/// |##|##|##|  |  |  |
/// +--+--+--+--+--+--+     ## a tile that is visited
/// |  |##|##|##|##|  |
/// +--+--+--+--+--+--+
/// |  |  |  |##|##|##|
/// +--+--+--+--+--+--+
/// ```
#[simd]
#[inline(never)]
pub(super) fn add_segments<S: Simd, const IS_HAIRLINE: bool>(
    simd: S,
    segments: &[Segment],
    grid: Grid,
    limits: TileLimits<S>,
    shape: &mut Shape,
) -> usize {
    if IS_HAIRLINE {
        shape.areas.resize(shape.masks.len(), [0.0; _]);
    }
    let (band_top, side, mut work) = (grid.band.y0 as f32, TILE as f32, segments.len());
    for segment in segments {
        let Segment { centre: [x, y], direction: [dx, dy], half_length, half_width } = *segment;
        let (y, [reach_x, reach_y]) = (y - band_top, segment.half_extent());
        let signs = f32x4::load_array(simd, [-1.0, -1.0, 1.0, 1.0]);
        let tiles = limits.around(
            f32x4::load_array(simd, [x, y, x, y])
                + f32x4::load_array(simd, [reach_x, reach_y, reach_x, reach_y]) * signs,
        );
        shape.include(tiles);

        // The normals across and along it point right, and are scaled as a ramp needs them.
        let scale = RAMP_ONE / (dx.abs() + dy);
        let normals = f32x4::load_array(simd, [dy, -dx, dx.abs(), dy.copysign(dx)]) * scale;
        let fixed = to_fixed(normals * 0.5);
        let across = Ramp::new(simd, fixed[0], fixed[1]);
        let along = Ramp::new(simd, fixed[2], fixed[3]);
        // The four lanes are `t` for one side, one end, the other side and the other end.
        let (per_x, per_y) = (normals.unzip_low(normals), normals.unzip_high(normals));
        let wide = half_width + ROUNDING_MARGIN;
        let at_centre =
            f32x4::load_array(simd, [wide, half_length, wide, half_length]) * signs * scale;

        // A horizontal line gets a strip so wide that only the box limits it. Any other moves by
        // 2 |dx / dy| between the middle of a row and its top or bottom.
        let per_dy = side.recip() / if dy > 1e-9 { dy } else { 1e-9 };
        let strip = signs * ((half_width + side / 2.0 * dx.abs()) * per_dy) + x / side;
        let box_tiles: f32x4<S> = tiles.to_float();
        let (left, right) = (f32x4::splat(simd, box_tiles[0]), f32x4::splat(simd, box_tiles[2]));
        let mut offset_y = f32x4::splat(simd, box_tiles[1] * side + (side / 2.0 - y));
        for row in tiles[1] as u32..tiles[3] as u32 + 1 {
            let columns: i32x4<S> =
                (strip + offset_y * (dx * per_dy)).max(left).min(right).to_int();
            let (first, last) = (columns[0] as u32 as usize, columns[2] as u32 as usize);
            let at_row = at_centre + per_y * offset_y;
            let mut middle = f32x4::splat(simd, columns[0] as f32 * side + side / 2.0);
            let start = row as usize * grid.stride;
            if IS_HAIRLINE {
                for (sum, column) in shape.areas[start..][first..last + 1].iter_mut().zip(0_u32..) {
                    let margin =
                        f32x4::load_array(simd, [-1.0, 0.0, 1.0, 0.0]) * (ROUNDING_MARGIN * scale);
                    let t = at_row - margin + per_x * (middle + column as f32 * side - x);
                    let t = t * RAMP_ONE.recip();
                    let [a, b, c, d] = (normals * RAMP_ONE.recip()).to_array();
                    let area =
                        strip_area(simd, [a, b], t[2], t[0]) * strip_area(simd, [c, d], t[3], t[1]);
                    (f32x16::load_array_ref(simd, sum) + area).store_array(sum);
                }
            }
            shape.add(
                start + first..start + last + 1,
                #[inline(always)]
                || {
                    let t = to_fixed(at_row + per_x * (middle - x));
                    middle += side;
                    across.inside(t[2])
                        & !across.inside(t[0])
                        & along.inside(t[3])
                        & !along.inside(t[1])
                },
            );
            offset_y += side;
            work += last + 1 - first;
        }
    }
    work
}

/// The area of each pixel that lies in the half-plane with `outer` as `t` at the tile's centre, and
/// not in that with `inner`.
#[inline(always)]
fn strip_area<S: Simd>(simd: S, [a, b]: [f32; 2], outer: f32, inner: f32) -> f32x16<S> {
    let x = f32x16::from_fn(simd, |pixel| (pixel % TILE) as f32 - 1.5);
    let y = f32x16::from_fn(simd, |pixel| (pixel / TILE) as f32 - 1.5);
    let (offsets, least) = (x * a + y * b, a.min(b.abs()).max(1e-3));
    half_plane_area(offsets + outer, least) - half_plane_area(offsets + inner, least)
}

/// The area of a pixel in a half-plane, where `m` is the lesser of the normal's two components.
///
/// It grows by `t / (1 - m)` while the edge crosses two opposite sides of the pixel. Beyond
/// `|t| = 0.5 - m` the edge cuts a corner, and the area falls short of that line by a square.
#[inline(always)]
fn half_plane_area<S: Simd>(t: f32x16<S>, m: f32) -> f32x16<S> {
    let distance = t.abs().min(0.5);
    let in_corner = (distance - (0.5 - m)).max(0.0);
    ((distance - in_corner * in_corner * (0.5 / m)) * (1.0 - m).recip()).copysign(t) + 0.5
}
