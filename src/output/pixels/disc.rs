//! The samples of a small disc: a round cap or a round join.
//!
//! A disc is drawn as the regular polygon of the same area, which is an intersection of strips.
//! With 8 sides its outline lies within 5.4% of the radius from the circle, and with 16 within
//! 1.4%.

use fearless_simd::{f32x4, f32x8, i32x8, prelude::*};
use fearless_simd_macros::simd;

use super::{
    samples::{self, RAMP_ONE, Ramp},
    shape::{Shape, TileLimits},
    tiles::{Grid, TILE},
};

/// The greatest radius in pixels. Either polygon then stays within 0.07 pixels of its circle.
pub(super) const MAX_RADIUS: f64 = 5.0;
const MAX_OCTAGON_RADIUS: f32 = 1.25;

/// The normals of the strips, scaled as a ramp needs them. The first four give the octagon.
const A: [f32; 8] = [1.0, 0.0, 0.5, 0.5, STEEP, STEEP, 1.0 - STEEP, 1.0 - STEEP];
const B: [f32; 8] = [0.0, 1.0, 0.5, -0.5, 1.0 - STEEP, STEEP - 1.0, STEEP, -STEEP];

/// cos 22.5° / (cos 22.5° + sin 22.5°).
const STEEP: f32 = std::f32::consts::FRAC_1_SQRT_2;

#[derive(Clone, Copy)]
pub(super) struct Disc {
    pub centre: [f32; 2],
    pub radius: f32,
}

/// Adds the parts of `discs` that lie within `limits` to `shape`. Returns the work in tiles.
#[simd]
#[inline(never)]
pub(super) fn add_discs<S: Simd>(
    simd: S,
    discs: &[Disc],
    grid: Grid,
    limits: TileLimits<S>,
    shape: &mut Shape,
) -> usize {
    let per_x = f32x8::load_array(simd, A) * RAMP_ONE;
    let per_y = f32x8::load_array(simd, B) * RAMP_ONE;
    let mut ramps = [Ramp::new(simd, 0, 0); 8];
    for (strip, ramp) in ramps.iter_mut().enumerate() {
        *ramp = Ramp::new(simd, (per_x[strip] / 2.0) as i16, (per_y[strip] / 2.0) as i16);
    }
    let (per_pixel, side, mut work) = ((per_x * per_x + per_y * per_y).sqrt(), TILE as f32, 0);
    for &Disc { centre: [x, y], radius } in discs {
        let y = y - grid.band.y0 as f32;
        // A polygon of n sides has the disc's area if its apothem is r sqrt((π / n) / tan(π / n)).
        let is_octagon = radius <= MAX_OCTAGON_RADIUS;
        let half_width = per_pixel * (radius * if is_octagon { 0.9737 } else { 0.9935 });
        let tiles = limits
            .around(f32x4::load_array(simd, [x - radius, y - radius, x + radius, y + radius]));
        shape.include(tiles);
        let [left, top, right, bottom] = tiles.to_array();
        for row in top..bottom + 1 {
            let mut t = per_y * (row as f32 * side + (side / 2.0 - y))
                + per_x * (left as f32 * side + (side / 2.0 - x));
            let start = row as usize * grid.stride;
            shape.add(
                start + left as usize..start + right as usize + 1,
                #[inline(always)]
                || {
                    let outer: i32x8<S> = (t + half_width).to_int();
                    let sides = outer.saturating_narrow((t - half_width).to_int());
                    t += per_x * side;
                    let mut mask = samples::full(simd);
                    for (strip, ramp) in ramps.iter().enumerate() {
                        if strip < 4 || !is_octagon {
                            mask &= ramp.inside(sides[strip]) & !ramp.inside(sides[8 + strip]);
                        }
                    }
                    mask
                },
            );
            work += (right + 1 - left) as usize;
        }
    }
    work
}
