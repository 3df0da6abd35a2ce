//! The samples of a small disc: a round cap or a round join.
//!
//! A disc is drawn as the regular polygon of the same area, which is an intersection of strips.
//! With 8 sides its outline lies within 5.4% of the radius from the circle, and with 16 within 1.4%.

use fearless_simd::{f32x8, i32x8, prelude::*};
use fearless_simd_macros::simd;

use super::{
    pixel_rect::PixelRect,
    samples::{self, RAMP_LIMIT, RAMP_ONE, Ramp},
    segment::TileLimits,
    shape::Shape,
    tiles::{Grid, TILE, TILE_PIXELS},
    work_meter::Work,
};
use crate::base::Result;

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

/// Adds the parts of `discs` in the tiles that `clip` touches to `shape`.
#[simd]
pub(super) fn add_discs<S: Simd>(
    simd: S,
    discs: &[Disc],
    grid: Grid,
    clip: PixelRect,
    shape: &mut Shape,
    work: &mut Work<'_>,
) -> Result<()> {
    let limits = TileLimits::new(simd, grid, clip);
    let mut ramps = [Ramp::new(simd, A[0], B[0]); 8];
    for strip in 1..ramps.len() {
        ramps[strip] = Ramp::new(simd, A[strip], B[strip]);
    }
    let per_x = f32x8::load_array(simd, A) * RAMP_ONE;
    let per_y = f32x8::load_array(simd, B) * RAMP_ONE;
    let (per_pixel, side) = ((per_x * per_x + per_y * per_y).sqrt(), TILE as f32);
    for &Disc { centre: [x, y], radius } in discs {
        let y = y - grid.band.y0 as f32;
        // A polygon of n sides has the disc's area if its apothem is r sqrt((π / n) / tan(π / n)).
        let (strips, apothem) =
            if radius <= MAX_OCTAGON_RADIUS { (4, 0.9737) } else { (8, 0.9935) };
        let half_width = per_pixel * (apothem * radius);
        let (columns, rows) = limits.around([x, y], [radius; 2]);
        work.add((columns.len() * rows.len() * TILE_PIXELS) as u64)?;
        for row in rows {
            let at_row = per_y * (row as f32 * side + (side / 2.0 - y));
            for column in columns.clone() {
                let t = at_row + per_x * (column as f32 * side + (side / 2.0 - x));
                let outer: i32x8<S> = (t + half_width).max(-RAMP_LIMIT).min(RAMP_LIMIT).to_int();
                let inner: i32x8<S> = (t - half_width).max(-RAMP_LIMIT).min(RAMP_LIMIT).to_int();
                let mut mask = samples::full(simd);
                for (strip, ramp) in ramps[..strips].iter().enumerate() {
                    mask &= ramp.inside(outer[strip] as i16) & !ramp.inside(inner[strip] as i16);
                }
                shape.add(column as usize, row as usize, mask);
            }
        }
    }
    Ok(())
}
