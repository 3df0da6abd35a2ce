//! The samples of a segment: the rectangle around one straight part of a stroke.
//!
//! A rectangle is the intersection of two strips, one along it and one across it, and a strip is a
//! half-plane less a parallel one. So a tile takes four [lookups](super::samples#half-planes).
//!
//! # Hairlines
//!
//! A line of 0.02 pixels can pass between the samples. For a *hairline* the area in each pixel is
//! therefore computed as well, as the product of the exact areas of the two strips.

use std::ops::Range;

use fearless_simd::{f32x4, f32x16, i16x8, i32x4, prelude::*};
use fearless_simd_macros::simd;

use super::{
    pixel_rect::PixelRect,
    samples::{RAMP_LIMIT, RAMP_ONE, Ramp},
    shape::Shape,
    tiles::{Grid, TILE, TILE_PIXELS},
    work_meter::Work,
};
use crate::base::Result;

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

/// Adds the parts of `segments` in the tiles that `clip` touches to `shape`.
#[simd]
pub(super) fn add_segments<S: Simd, const IS_HAIRLINE: bool>(
    simd: S,
    segments: &[Segment],
    grid: Grid,
    clip: PixelRect,
    shape: &mut Shape,
    work: &mut Work<'_>,
) -> Result<()> {
    let limits = TileLimits::new(simd, grid, clip);
    let side = TILE as f32;
    for segment in segments {
        let Segment { centre: [x, y], direction: [dx, dy], half_length, half_width } = *segment;
        let y = y - grid.band.y0 as f32;
        // Both normals point right, and are scaled as a ramp needs them.
        let scale = 1.0 / (dx.abs() + dy);
        let across = [dy * scale, -dx * scale];
        let along = [dx.abs() * scale, dy.copysign(dx) * scale];
        let across_ramp = Ramp::new(simd, across[0], across[1]);
        let along_ramp = Ramp::new(simd, along[0], along[1]);

        // The four lanes are `t` for the two sides and the two ends.
        let lanes = |values: [f32; 4]| f32x4::load_array(simd, values) * RAMP_ONE;
        let per_x = lanes([across[0], across[0], along[0], along[0]]);
        let per_y = lanes([across[1], across[1], along[1], along[1]]);
        let across_to = if IS_HAIRLINE { half_width } else { half_width + ROUNDING_MARGIN };
        let at_centre = lanes([across_to, -across_to, half_length, -half_length]) * scale;

        let (columns, rows) = limits.around([x, y], segment.half_extent());
        let spans = Spans::new(simd, [x, y], segment, columns);
        let mut tiles = 1;
        for row in rows {
            let offset_y = row as f32 * side + (side / 2.0 - y);
            let at_row = at_centre + per_y * offset_y;
            for column in spans.at(offset_y) {
                let offset_x = column as f32 * side + (side / 2.0 - x);
                let terms = (at_row + per_x * offset_x).max(-RAMP_LIMIT).min(RAMP_LIMIT);
                // The low halves of the lanes are the values.
                let fixed: i16x8<S> = terms.to_int::<i32x4<S>>().bitcast();
                let mask = across_ramp.inside(fixed[0])
                    & !across_ramp.inside(fixed[2])
                    & along_ramp.inside(fixed[4])
                    & !along_ramp.inside(fixed[6]);
                let place = shape.add(column as usize, row as usize, mask);
                if IS_HAIRLINE {
                    let t = terms * RAMP_ONE.recip();
                    let area = strip_area(simd, across, t[0], t[1]);
                    shape.add_area(place, area * strip_area(simd, along, t[2], t[3]));
                }
                tiles += 1;
            }
        }
        work.add(tiles * TILE_PIXELS as u64)?;
    }
    Ok(())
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

/// The first and the last column and row of the tiles that a clip touches.
#[derive(Clone, Copy)]
pub(super) struct TileLimits<S: Simd> {
    first: f32x4<S>,
    last: f32x4<S>,
}

impl<S: Simd> TileLimits<S> {
    #[inline(always)]
    pub fn new(simd: S, grid: Grid, clip: PixelRect) -> Self {
        let (columns, rows) = grid.tiles_of(clip);
        let twice = |x: usize, y: usize| f32x4::load_array(simd, [x, y, x, y].map(|it| it as f32));
        Self { first: twice(columns.start, rows.start), last: twice(columns.end - 1, rows.end - 1) }
    }

    /// The columns and rows of the tiles within the limits that are nearest to a box. Its centre is
    /// measured from the top of the band.
    #[inline(always)]
    pub fn around(self, [x, y]: [f32; 2], [dx, dy]: [f32; 2]) -> (Range<i32>, Range<i32>) {
        let corners = f32x4::load_array(self.first.simd, [x - dx, y - dy, x + dx, y + dy]);
        let tiles = (corners * (TILE as f32).recip()).max(self.first).min(self.last);
        let [left, top, right, bottom] = tiles.to_int::<i32x4<S>>().to_array();
        (left..right + 1, top..bottom + 1)
    }
}

/// For each row of tiles, the columns that a segment may touch.
///
/// They are the intersection of its bounding box with the infinite strip around its line. A
/// diagonal line thus costs its length, and not the area of its box.
///
/// ```text
/// +--+--+--+--+--+--+
/// |##|##|##|  |  |  |
/// +--+--+--+--+--+--+     ## a tile in a span
/// |  |##|##|##|##|  |
/// +--+--+--+--+--+--+
/// |  |  |  |##|##|##|
/// +--+--+--+--+--+--+
/// ```
struct Spans<S: Simd> {
    first_column: f32x4<S>,
    last_column: f32x4<S>,
    /// In columns, the strip's left and right edge in a row whose middle is level with the centre.
    edges: f32x4<S>,
    /// The columns by which they move for each pixel downwards.
    slope: f32,
}

impl<S: Simd> Spans<S> {
    #[inline(always)]
    fn new(simd: S, [x, _]: [f32; 2], segment: &Segment, columns: Range<i32>) -> Self {
        let [dx, dy] = segment.direction;
        // A horizontal line gets a strip so wide that only the box limits its spans.
        let per_dy = (TILE as f32).recip() / if dy > 1e-9 { dy } else { 1e-9 };
        // The line moves by 2 |dx / dy| between the middle of a row and its top or bottom.
        let reach = (segment.half_width + TILE as f32 / 2.0 * dx.abs()) * per_dy;
        Self {
            first_column: f32x4::splat(simd, columns.start as f32),
            last_column: f32x4::splat(simd, (columns.end - 1) as f32),
            edges: f32x4::load_array(simd, [-1.0, 1.0, 0.0, 0.0]) * reach + x / TILE as f32,
            slope: dx * per_dy,
        }
    }

    /// The span of the row whose middle lies `offset_y` below the segment's centre.
    #[inline(always)]
    fn at(&self, offset_y: f32) -> Range<i32> {
        let edges = self.edges + self.slope * offset_y;
        let columns: i32x4<S> = edges.max(self.first_column).min(self.last_column).to_int();
        columns[0]..columns[1] + 1
    }
}
