//! The samples of a small convex quadrilateral: a mitre, a bevel or the slanted end of a curve.
//!
//! It is the intersection of four half-planes, which costs far less than scanning its edges.

use fearless_simd::{f32x4, i32x4, prelude::*};
use fearless_simd_macros::simd;

use super::{
    samples::{self, Mask, RAMP_ONE, Ramp, SAMPLES, TILE_LEVELS, to_fixed},
    shape::{Shape, TileLimits},
    tiles::{Grid, TILE},
};

/// The most pixels along a side of its bounding box, all of whose tiles are visited.
pub(super) const MAX_SIDE: f64 = 32.0;

/// Its corners run clockwise on the screen. Two neighbours may be the same, which makes a triangle.
#[derive(Clone, Copy)]
pub(super) struct Quad {
    pub x: [f32; 4],
    pub y: [f32; 4],
}

/// Adds the parts of `quads` that lie within `limits` to `shape`. Returns the work in tiles.
#[simd]
#[inline(never)]
pub(super) fn add_quads<S: Simd>(
    simd: S,
    quads: &[Quad],
    grid: Grid,
    limits: TileLimits<S>,
    shape: &mut Shape,
) -> usize {
    let (side, mut work) = (TILE as f32, 0);
    for quad in quads {
        let x = f32x4::load_array(simd, quad.x);
        let y = f32x4::load_array(simd, quad.y) - grid.band.y0 as f32;
        let sides = [x.reduce_min(), y.reduce_min(), x.reduce_max(), y.reduce_max()];
        let tiles = limits.around(f32x4::load_array(simd, sides));
        shape.include(tiles);

        // The inward normal of a side is (-dy, dx). A ramp's must point right, so for a side that
        // leads down it is the opposite one, and the mask is inverted.
        let (dx, dy) = (x.rotate_elements_left::<1>() - x, y.rotate_elements_left::<1>() - y);
        let length = dx.abs() + dy.abs();
        let scale = RAMP_ONE / length.max(1e-9);
        let leads_down = dy.simd_gt(0.0);
        let (per_x, per_y) = (dy.abs() * scale, leads_down.select(-dx, dx) * scale);
        // A side of no length has everything inside it.
        let at_corner =
            length.simd_eq(0.0).select(f32x4::splat(simd, RAMP_ONE), f32x4::splat(simd, 0.0));
        let (a, b, inverted) =
            (to_fixed(per_x * 0.5), to_fixed(per_y * 0.5), leads_down.to_vector());
        let mut half_planes = [(Ramp::new(simd, a[0], b[0]), samples::full(simd)); 4];
        for (side, half_plane) in half_planes.iter_mut().enumerate() {
            *half_plane =
                (Ramp::new(simd, a[side], b[side]), Mask::splat(simd, inverted[side] as u8));
        }

        // Beyond a sharp corner, the rounding of two sides could leave stray samples.
        let levels: i32x4<S> = (f32x4::load_array(simd, sides) * SAMPLES as f32 + 0.5).to_int();
        let [left, top, right, bottom] = tiles.to_array();
        for row in top..bottom + 1 {
            let in_rows = samples::below(simd, levels[1] - row * TILE_LEVELS)
                & !samples::below(simd, levels[3] - row * TILE_LEVELS);
            let mut level = left * TILE_LEVELS;
            let mut t = at_corner
                + per_y * (row as f32 * side + side / 2.0 - y)
                + per_x * (left as f32 * side + side / 2.0 - x);
            let start = row as usize * grid.stride;
            shape.add(
                start + left as usize..start + right as usize + 1,
                #[inline(always)]
                || {
                    let in_columns = samples::right_of(simd, levels[0] - level)
                        & !samples::right_of(simd, levels[2] - level);
                    let (fixed, mut mask) = (to_fixed(t), in_rows & in_columns);
                    (t, level) = (t + per_x * side, level + TILE_LEVELS);
                    for (side, (ramp, inverted)) in half_planes.iter().enumerate() {
                        mask &= ramp.inside(fixed[side]) ^ *inverted;
                    }
                    mask
                },
            );
            work += (right + 1 - left) as usize;
        }
    }
    work
}
