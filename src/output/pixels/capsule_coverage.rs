//! Antialiased coverage of capsules, from each pixel's distance to their segments.
//!
//! # Coverage of a pixel
//!
//! The pixel's centre `p` is measured from the centre `c` of a segment whose half length is `h`:
//!
//! ```text
//!                        along
//!               |------------------->p
//!     .---------|---------.          | across
//!    (  o-------c-------o  )   - - - +
//!     '---------|-------|-'          |
//!               |<- h ->|<-- past -->|
//!
//! past     = max(|along| - h, 0)
//! distance = hypot(past, across)
//! coverage = clamp(r + 0.5 - distance, 0, min(2r, 1))
//! ```
//!
//! Coverage thus ramps over one pixel around the edge at the radius `r`, and is capped at the width
//! of a stroke that is narrower than a pixel. When it is composited it is rounded to sixteenths.
//!
//! That is the *round* shape. A capsule with flat ends is a *rectangle*, and one with half-planes
//! is *cut*. Those two shapes multiply the coverage by a second ramp:
//!
//! ```text
//! rectangle:  clamp(h - |along|, 0, 1), with distance = |across|
//! cut:        max(1 - max(start loss, 0) - max(end loss, 0), 0)
//!
//! loss = 0.5 - (the signed distance of p in the half-plane of that end)
//! ```
//!
//! A rectangle's `h` includes half a pixel beyond its true end, so its ramp is centred on that end.
//!
//! The coverage of a stroke is the maximum over its capsules. It is gathered in a sparse buffer and
//! composited once, so a translucent stroke does not darken where its capsules overlap.
//!
//! # Evaluation
//!
//! Pixels are evaluated in tiles of 4 by 4, since a square fits a short segment in any direction.
//! `along`, `across` and the two losses are the four *linear terms*: each is linear in x and y.
//! They are computed together in `f32` at the tile's centre, and converted to 8.8 fixed point.
//! Adding constant offsets then gives their values at the pixels, eight to a 128-bit vector.

use std::ops::Range;

use bytemuck::cast;
use wide::{f32x4, i16x8, u8x16, u16x8};

use super::{
    BAND_ROWS, Pixel,
    blend::{Blitter, TILE, mul_div_255, quantize_tile},
    dirty::DirtyMap,
    packed_capsule::{CUT, OUTWARD, PackedCapsule, PackedCuts, RECTANGLE, ROUND},
    pixel_rect::PixelRect,
};

/// The rows of tiles in a band.
const TILE_ROWS: usize = BAND_ROWS / TILE;

const _: () = assert!(TILE_ROWS * TILE == BAND_ROWS);

/// One pixel, or full coverage, in 8.8 fixed point.
const FIXED_ONE: f32 = 256.0;

/// The middle of a segment with a greater half length is removed, so that `along` fits 8.8 fixed
/// point. That keeps the distance to each end, which is all that coverage depends on.
const MAX_HALF_LENGTH: f32 = 16.0;

// The lanes of a vector of linear terms.
const ALONG: usize = 0;
const ACROSS: usize = 1;
const START_LOSS: usize = 2;
const END_LOSS: usize = 3;

// A tile is evaluated as two vectors of two rows each.
const UPPER_HALF: usize = 0;
const LOWER_HALF: usize = 1;

/// The constants for drawing the strokes of one width under one clip in one band.
pub(super) struct CoverageParams {
    /// The clip rectangle, with rows counted from the top of the band.
    clip: PixelRect,
    band_top: f32,
    /// The [outward bounds](OUTWARD) of the clip's outermost pixels, in image coordinates.
    clip_bounds: f32x4,
    /// The distance at which coverage reaches zero, `r + 0.5`.
    outer_radius: f32,
    /// `1 / (1.74 max(r, 0.75))` for [`Self::round_coverage`], scaled by 2¹⁶ / [`FIXED_ONE`].
    hypot_factor: u16,
    /// `min(2r, 1)` in 256ths, saturated at 255.
    max_coverage: u8,
}

impl CoverageParams {
    pub fn new(width: f32, band: PixelRect, clip: PixelRect) -> Self {
        debug_assert!(!clip.is_empty() && band.encloses(clip));
        Self {
            clip: PixelRect { y0: clip.y0 - band.y0, y1: clip.y1 - band.y0, ..clip },
            band_top: band.y0 as f32,
            clip_bounds: f32x4::from_i32x4([-clip.x0, -clip.y0, clip.x1 - 1, clip.y1 - 1].into()),
            outer_radius: width / 2.0 + 0.5,
            // The floor on the width keeps the factor's product with the outer radius in 16 bits.
            hypot_factor: (65_536.0 / (0.87 * FIXED_ONE) / width.max(1.5) + 0.5) as u16,
            max_coverage: (width * FIXED_ONE) as u8,
        }
    }

    /// `max(r + 0.5 - hypot(past, across), 0)`, for arguments that are not negative.
    ///
    /// It avoids the square root by `hypot(a, b) ≈ max(a, b) + min(a, b)² / 1.74r`. Where the
    /// distance is `r`, that is within 1% for a width of 1.5 or more. For a narrower stroke it is
    /// too small by up to 0.06 pixels.
    #[inline(always)]
    fn round_coverage(&self, past: i16x8, across: i16x8) -> u16x8 {
        let outer_radius = i16x8::splat((self.outer_radius * FIXED_ONE + 0.5) as i16);
        let lesser: u16x8 = cast(past.min(across).min(outer_radius));
        let correction = (lesser * u16x8::splat(self.hypot_factor)).mul_keep_high(lesser);
        cast::<_, u16x8>(outer_radius)
            .saturating_sub(cast(past.max(across)))
            .saturating_sub(correction)
    }

    /// The coverage of a rectangle, where `to_end` is `max(h - |along|, 0)`.
    #[inline(always)]
    fn rectangle_coverage(&self, to_end: u16x8, across: i16x8) -> i16x8 {
        let outer_radius = u16x8::splat((self.outer_radius * FIXED_ONE + 0.5) as u16);
        let side_ramp = cast::<_, i16x8>(outer_radius.saturating_sub(cast(across)))
            .min(i16x8::splat(self.max_coverage.into()));
        let end_ramp = cast::<_, i16x8>(to_end).min(i16x8::splat(FIXED_ONE as i16));
        cast(cast::<_, u16x8>(side_ramp * end_ramp) >> 8)
    }

    /// Applies the clip rectangle and `mask` to the tile whose top left pixel is (`left`, `top`).
    fn clip_tile(
        &self,
        tile: u8x16,
        left: usize,
        top: usize,
        stride: usize,
        mask: Option<&[u8]>,
    ) -> u8x16 {
        let mut values = tile.to_array();
        for (index, value) in values.iter_mut().enumerate() {
            let (x, y) = (left + index % TILE, top + index / TILE);
            *value = match mask {
                _ if !self.clip.contains(x, y) => 0,
                Some(mask) => mul_div_255(*value, mask[y * stride + x]),
                None => *value,
            };
        }
        values.into()
    }
}

/// The coverage of one stroke in one band, with a list of the tiles that the stroke has touched.
/// Between strokes it is zero throughout.
pub(super) struct CoverageBuffer {
    /// The tile at a column and a row has the index `column * TILE_ROWS + row`. Its pixels are in
    /// row-major order.
    tiles: Vec<u8x16>,
    is_touched: Vec<bool>,
    /// The first `touched_count` entries are the indices of the touched tiles. There is one entry
    /// more than there are tiles, because the branchless append always writes.
    touched: Vec<u32>,
    touched_count: usize,
}

impl CoverageBuffer {
    pub fn new(band_width: usize) -> Self {
        let count = band_width.div_ceil(TILE) * TILE_ROWS;
        let (is_touched, touched) = (vec![false; count], vec![0; count + 1]);
        Self { tiles: bytemuck::zeroed_vec(count), is_touched, touched, touched_count: 0 }
    }

    /// Adds a capsule to the stroke, and returns an estimate of the work in pixels.
    #[inline]
    pub fn add(
        &mut self,
        capsule: &PackedCapsule,
        cut_table: &[PackedCuts],
        params: &CoverageParams,
    ) -> usize {
        let tiles = match capsule.shape() {
            ROUND => self.rasterize::<ROUND>(capsule, &PackedCuts::NONE, params),
            RECTANGLE => self.rasterize::<RECTANGLE>(capsule, &PackedCuts::NONE, params),
            shape => self.rasterize::<CUT>(capsule, &cut_table[(shape - CUT) as usize], params),
        };
        // Setting a capsule up counts as one more tile.
        (tiles + 1) * TILE * TILE
    }

    /// Returns the number of tiles that were evaluated.
    #[inline(always)]
    fn rasterize<const SHAPE: u32>(
        &mut self,
        capsule: &PackedCapsule,
        PackedCuts { start, end }: &PackedCuts,
        params: &CoverageParams,
    ) -> usize {
        let PackedCapsule { centre: [x, y], direction: [dx, dy], half_length, .. } = *capsule;
        let (y, tile_side) = (y - params.band_top, TILE as f32);

        // The linear terms at an offset (x, y) from the centre are at_centre + per_x·x + per_y·y.
        let per_x = f32x4::from_array([dx, dy, start.per_x, end.per_x]) * FIXED_ONE;
        let per_y = f32x4::from_array([dy, -dx, start.per_y, end.per_y]) * FIXED_ONE;
        let at_centre = f32x4::from_array([0.0, 0.0, start.at_centre, end.at_centre]) * FIXED_ONE;
        let clamped_half_length =
            if half_length < MAX_HALF_LENGTH { half_length } else { MAX_HALF_LENGTH };
        let removed =
            f32x4::from_array([(half_length - clamped_half_length) * FIXED_ONE, 0.0, 0.0, 0.0]);
        let clamped_half_length = u16x8::splat((clamped_half_length * FIXED_ONE + 0.5) as u16);
        let offsets = offsets_in_tile(per_x, per_y);

        let (mut touched_count, mut evaluated) = (self.touched_count, 0);
        let spans = TileSpans::new(x, y, capsule, params);
        let mut offset_y = spans.rows.start as f32 * tile_side + (tile_side / 2.0 - y);
        for (row, columns) in spans.into_rows() {
            let at_row = at_centre + per_y * offset_y;
            let mut offset_x =
                f32x4::splat(columns.start as f32 * tile_side + (tile_side / 2.0 - x));
            offset_y += tile_side;
            for column in columns {
                let at_tile = at_row + per_x * offset_x;
                // This moves `along` towards zero by the removed length, and no other term.
                let at_tile = to_i16(at_tile - at_tile.fast_max(-removed).fast_min(removed));
                let coverage_of = |half: usize| -> i16x8 {
                    let term = |lane: usize| {
                        i16x8::splat(at_tile[lane]).saturating_add(offsets[lane][half])
                    };
                    if SHAPE == RECTANGLE {
                        let to_end = clamped_half_length.saturating_sub(cast(term(ALONG).abs()));
                        return params.rectangle_coverage(to_end, term(ACROSS).abs());
                    }
                    let past =
                        cast::<_, u16x8>(term(ALONG).abs()).saturating_sub(clamped_half_length);
                    let coverage: i16x8 =
                        cast(params.round_coverage(cast(past), term(ACROSS).abs()));
                    if SHAPE == ROUND {
                        // Narrowing to bytes caps it at 1, and `composite` at the stroke's width.
                        return coverage;
                    }
                    // Adding the losses is exact for parallel cuts. Where two cuts meet at an
                    // angle, it takes what both remove twice, in the one pixel at their corner.
                    let loss = |lane: usize| cast(term(lane).max(i16x8::ZERO));
                    let remaining = u16x8::splat(FIXED_ONE as u16)
                        .saturating_sub(loss(START_LOSS))
                        .saturating_sub(loss(END_LOSS));
                    let coverage: u16x8 =
                        cast(coverage.min(i16x8::splat(params.max_coverage.into())));
                    cast((coverage * remaining) >> 8)
                };
                let index = column as usize * TILE_ROWS + row as usize;
                // The append is branchless, since the branch would often be mispredicted.
                self.touched[touched_count] = index as u32;
                touched_count += usize::from(!std::mem::replace(&mut self.is_touched[index], true));
                self.tiles[index] = self.tiles[index]
                    .max(u8x16::narrow_i16x8(coverage_of(UPPER_HALF), coverage_of(LOWER_HALF)));
                offset_x += tile_side;
                evaluated += 1;
            }
        }
        self.touched_count = touched_count;
        evaluated
    }

    /// Composites the stroke onto the band's `pixels` through the clip, and clears the buffer.
    /// The rows of `pixels` and of `mask` are `stride` long.
    pub fn composite(
        &mut self,
        params: &CoverageParams,
        blitter: Blitter,
        pixels: &mut [Pixel],
        stride: usize,
        mask: Option<&[u8]>,
        dirty: &mut DirtyMap,
    ) {
        debug_assert!(mask.is_none_or(|mask| mask.len() == pixels.len()));
        // Tiles that were touched but not covered are first dropped, again without a branch.
        let mut covered_count = 0;
        for entry in 0..std::mem::take(&mut self.touched_count) {
            let index = self.touched[entry];
            (self.touched[covered_count], self.is_touched[index as usize]) = (index, false);
            covered_count += usize::from(!is_zero(self.tiles[index as usize]));
        }
        for &index in &self.touched[..covered_count] {
            let index = index as usize;
            let (x, y) = (index / TILE_ROWS * TILE, index % TILE_ROWS * TILE);
            let tile = std::mem::take(&mut self.tiles[index]);
            let mut tile = quantize_tile(tile.min(u8x16::splat(params.max_coverage)));
            let is_inside_clip =
                params.clip.contains(x, y) & params.clip.contains(x + TILE - 1, y + TILE - 1);
            if mask.is_some() || !is_inside_clip {
                tile = params.clip_tile(tile, x, y, stride, mask);
            }
            blitter.blit_tile(pixels.get_mut(y * stride + x..).unwrap_or_default(), stride, tile);
            dirty.add_tile(x, y);
        }
    }
}

/// For each row of tiles, the span of columns that a capsule may touch.
///
/// The spans are the intersection of the capsule's clipped bounding box with the infinite strip
/// around its line. A diagonal line thus costs its length, and not the area of its box.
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
struct TileSpans {
    rows: Range<i32>,
    /// The first and the last column of the box, each in all lanes.
    first_column: f32x4,
    last_column: f32x4,
    /// The strip's edges in the first row, in columns: `[left, left, right, right]`.
    edges: f32x4,
    /// How far the edges move from one row to the next, `dx / dy`.
    step: f32x4,
}

impl TileSpans {
    /// (`x`, `y`) is the capsule's centre, with `y` counted from the top of the band.
    #[inline(always)]
    fn new(x: f32, y: f32, capsule: &PackedCapsule, params: &CoverageParams) -> Self {
        let ([dx, dy], tiles_per_pixel) = (capsule.direction, 1.0 / TILE as f32);
        // Only pixels whose centres lie within the outer radius are covered. Moving an edge in by
        // half a pixel makes truncation give the outermost such pixel, here and in `edges`.
        let bounds = capsule.outward_bounds(params.outer_radius - 0.5);
        let bounds = bounds.fast_min(params.clip_bounds) * OUTWARD;
        let band_origin = f32x4::from_array([0.0, params.band_top, 0.0, params.band_top]);
        let bounds = (bounds - band_origin) * tiles_per_pixel;
        let [_, top, _, bottom] = bounds.fast_trunc_int().to_array();
        // A horizontal line gets a strip so wide that only the box limits its spans.
        let inverse_dy = 1.0 / if dy.abs() > 1e-9 { dy } else { 1e-9 };
        // Horizontally the strip reaches outer_radius / |dy| from the line, and the line moves by
        // 1.5·|dx / dy| between the middle of a tile and the centres of its outermost pixels.
        let half_width =
            (params.outer_radius + (TILE - 1) as f32 / 2.0 * dx.abs()) * inverse_dy.abs();
        let shift_in_top_row = ((top as f32 + 0.5) * TILE as f32 - y) * dx * inverse_dy;
        let [left, _, right, _] = bounds.to_array();
        Self {
            rows: top..bottom.min(TILE_ROWS as i32 - 1) + 1,
            first_column: f32x4::splat(left),
            last_column: f32x4::splat(right),
            // Here `OUTWARD` is only the signs [-1, -1, 1, 1].
            edges: (OUTWARD * (half_width - 0.5) + shift_in_top_row + x) * tiles_per_pixel,
            step: f32x4::splat(dx * inverse_dy),
        }
    }

    /// Each row with its span of columns.
    #[inline(always)]
    fn into_rows(self) -> impl Iterator<Item = (i32, Range<i32>)> {
        let Self { rows, first_column, last_column, mut edges, step } = self;
        rows.map(move |row| {
            let columns = edges.fast_max(first_column).fast_min(last_column).fast_trunc_int();
            let [left, _, right, _] = columns.to_array();
            edges += step;
            (row, left..right + 1)
        })
    }
}

/// How each linear term changes from the centre of a tile to its pixels, indexed by the term's lane
/// and then by the half of the tile.
///
/// The pixels' centres lie -3, -1, 1 and 3 half pixels from the tile's centre on each axis.
#[inline(always)]
fn offsets_in_tile(per_x: f32x4, per_y: f32x4) -> [[i16x8; 2]; 4] {
    let (per_half_x, per_half_y) = (to_i16(per_x * 0.5), to_i16(per_y * 0.5));
    let offsets = |lane: usize| {
        let (step_x, step_y) = (i16x8::splat(per_half_x[lane]), i16x8::splat(per_half_y[lane]));
        let upper = step_x * i16x8::from_array([-3, -1, 1, 3, -3, -1, 1, 3])
            + step_y * i16x8::from_array([-3, -3, -3, -3, -1, -1, -1, -1]);
        [upper, upper + (step_y << 2)]
    };
    [offsets(ALONG), offsets(ACROSS), offsets(START_LOSS), offsets(END_LOSS)]
}

/// Rounds to 16 bits with saturation. The last four elements repeat the first four.
#[inline(always)]
fn to_i16(values: f32x4) -> [i16; 8] {
    i16x8::from_i32x8_saturate(cast([values.fast_round_int(); 2])).to_array()
}

#[inline(always)]
fn is_zero(tile: u8x16) -> bool {
    tile.simd_eq(u8x16::ZERO).to_bitmask() == 0xFFFF
}
