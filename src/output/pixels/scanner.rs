//! Scan conversion of polygons into masks of samples.
//!
//! Each edge adds 1 or -1 to the winding number of the samples to its right. Addition commutes, so
//! the edges can come in any order and need no sorting, however many of them cross. What an edge
//! adds depends on that edge alone, so two polygons that share one divide its samples between them
//! exactly. There are two passes:
//!
//! 1. In each tile that it crosses, and in the next, an edge records how its samples there differ
//!    from its samples in the tile to the left.
//! 2. A sweep along each row sums those differences. It visits only the tiles that have one, since
//!    the tiles up to the next have the same mask.
//!
//! For the samples at one height, in a row of five tiles:
//!
//! ```text
//! edges            v                             v
//! first edge   00001111  11111111  11111111  11111111  11111111
//! second edge  00000000  00000000  00000000  00000111  11111111
//! differences  00001111  11110000            00000111  11111000
//! their sum    00001111  11111111            11111000  00000000
//! ```
//!
//! Winding numbers are bit-sliced: one mask holds the lowest bit of each, the next mask the next
//! bit. The even-odd rule needs one bit, whose addition is XOR. The non-zero rule has four, so a
//! point that 16 rings wind around counts as outside.

use std::ops::Range;

use fearless_simd::{f32x4, f32x16, i32x4, i32x16, prelude::*};

use super::{
    pixel_rect::PixelRect,
    polygon::PolygonPoint,
    samples::{self, Mask, RAMP_LIMIT, RAMP_ONE, Ramp, SAMPLES, StoredMask, TILE_LEVELS},
    tiles::{Grid, TILE, TILE_PIXELS, WORD, set_bits},
    work_meter::Work,
};
use crate::base::Result;

/// The bits of a winding number for each rule.
pub(super) const EVEN_ODD: usize = 1;
pub(super) const NON_ZERO: usize = 4;

/// A ramp may misplace a sample by a few levels across its edge, and so by far more along a nearly
/// horizontal one. It is trusted only up to this many levels left and right of the edge's ends.
const END_MARGIN: i32 = 4;

/// The edges whose ends are compared with a band at one time.
const EDGE_GROUP: usize = 8;

/// Buffers that cover a polygon's bounds within one band. Between polygons they are zero, unless
/// a scan has failed, which ends the drawing.
#[derive(Default)]
pub(super) struct Scanner {
    /// For each tile, the bits of the differences.
    differences: Vec<StoredMask>,
    /// The tiles that have any. A row of it is as long as a power of two.
    touched: Vec<u64>,
}

/// What receives the tiles of a polygon.
pub(super) trait SpanSink<S: Simd> {
    /// Takes tiles of one row that all have `mask`, which may be empty. The spans come in order.
    fn span(&mut self, row: usize, columns: Range<usize>, mask: Mask<S>);
}

/// The tiles that the buffers stand for.
#[derive(Clone, Copy)]
struct Window {
    band_top: f32,
    left: i32,
    top: i32,
    /// The last column that an edge can cross. One more is stored.
    right: i32,
    /// The level of the lower side.
    bottom_level: f32,
    /// The length of a row of differences, and the logarithm of that of a row of touched tiles.
    stride: usize,
    row_bits: u32,
}

impl Scanner {
    /// Gives `sink` the tiles of the polygon, of which `bounds` is the part in the band.
    ///
    /// `points` holds its rings. Each repeats its first point and is followed by a point of NaNs.
    #[inline(always)]
    pub fn scan<S: Simd, const BITS: usize>(
        &mut self,
        simd: S,
        points: &[PolygonPoint],
        (grid, bounds): (Grid, PixelRect),
        work: &mut Work<'_>,
        sink: &mut impl SpanSink<S>,
    ) -> Result<()> {
        let (columns, rows) = grid.tiles_of(bounds);
        // An edge along the right side of the bounds may lie in the next tile.
        let stride = columns.len() + 2;
        let window = Window {
            band_top: grid.band.y0 as f32,
            left: columns.start as i32,
            top: rows.start as i32,
            right: columns.end as i32,
            bottom_level: (rows.end as i32 * TILE_LEVELS) as f32,
            stride,
            row_bits: stride.next_power_of_two().ilog2(),
        };
        let words = (rows.len() << window.row_bits).div_ceil(WORD);
        if self.differences.len() < stride * rows.len() * BITS || self.touched.len() < words {
            self.grow(stride * rows.len() * BITS, words);
        }
        work.add(bounds.pixel_count() + points.len() as u64)?;

        for start in (0..points.len()).step_by(EDGE_GROUP) {
            let (group, mut tiles) = (&points[start..], 0);
            for edge in set_bits(window.crossing_edges(simd, group)).map(|bit| bit / 2) {
                tiles += self.add_edge::<S, BITS>(simd, group[edge], group[edge + 1], window);
            }
            work.add(tiles * TILE_PIXELS as u64)?;
        }

        let (mut winding, mut start) = ([Mask::splat(simd, 0); BITS], 0);
        let mut inside = winding[0];
        let split = |tile: usize| (tile >> window.row_bits, tile & ((1 << window.row_bits) - 1));
        for (word, touched) in self.touched[..words].iter_mut().enumerate() {
            for bit in set_bits(std::mem::take(touched)) {
                let (row, column) = split(word * WORD + bit);
                // The differences of a row sum to zero, so a span that has samples ends in its row.
                if !samples::is_empty(inside) {
                    sink.span(
                        rows.start + row,
                        columns.start + start..columns.start + column,
                        inside,
                    );
                }
                let stored = &mut self.differences[(row * stride + column) * BITS..][..BITS];
                let mut difference = winding;
                for (bit, stored) in difference.iter_mut().zip(stored) {
                    *bit = stored.load(simd);
                    stored.store(Mask::splat(simd, 0));
                }
                winding = add(winding, difference);
                (inside, start) = (winding[0], column);
                for &bit in &winding[1..] {
                    inside |= bit;
                }
            }
        }
        debug_assert!(samples::is_empty(inside));
        Ok(())
    }

    #[cold]
    fn grow(&mut self, differences: usize, words: usize) {
        self.differences.reserve_exact(differences.saturating_sub(self.differences.len()));
        self.differences.resize(differences.max(self.differences.len()), StoredMask::EMPTY);
        self.touched.resize(words.max(self.touched.len()), 0);
    }

    /// The first pass for one edge. Returns the number of tiles that it crosses.
    #[inline(always)]
    fn add_edge<S: Simd, const BITS: usize>(
        &mut self,
        simd: S,
        from: PolygonPoint,
        to: PolygonPoint,
        window: Window,
    ) -> u64 {
        let is_down = from[1] < to[1];
        let [[top_x, top], [bottom_x, bottom]] =
            std::hint::select_unpredictable(is_down, [from, to], [to, from]);
        let (dx, dy) = (bottom_x - top_x, bottom - top);
        let (top, bottom) = (top - window.band_top, bottom - window.band_top);
        let ends = f32x4::load_array(simd, [top_x, bottom_x, top, bottom]);
        let [x0, x1, top_level, bottom_level] = window.levels(ends).to_array();
        // A pair that includes the end of a ring has a NaN, and so fails this test too.
        if !(dy > 0.0 && top_level < bottom_level) {
            return 0;
        }
        let left_level = (x0.min(x1) - END_MARGIN).max(window.left * TILE_LEVELS);
        let right_level = (x0.max(x1) + END_MARGIN).min(window.right * TILE_LEVELS);
        let scale = 1.0 / (dx.abs() + dy);
        let (a, b, slope) = (dy * scale, -dx * scale, dx / dy);
        let ramp = Ramp::new(simd, a, b);
        let first_column = (left_level / TILE_LEVELS).clamp(window.left, window.right);
        let last_column = (right_level / TILE_LEVELS).clamp(window.left, window.right);
        let (side, mut tiles) = (TILE as f32, 0);
        for row in top_level / TILE_LEVELS..(bottom_level - 1) / TILE_LEVELS + 1 {
            let (row_level, offset_y) = (row * TILE_LEVELS, row as f32 * side + (side / 2.0 - top));
            let level_with_edge = samples::below(simd, top_level - row_level)
                & !samples::below(simd, bottom_level - row_level);
            let (middle, reach) = (top_x + slope * offset_y, slope.abs() * (side / 2.0));
            let edges = f32x4::load_array(simd, [middle - reach, middle + reach, 0.0, 0.0]);
            let columns = (edges * side.recip()).max(first_column as f32).min(last_column as f32);
            let [first, last, ..] = columns.to_int::<i32x4<S>>().to_array();
            let mut previous = Mask::splat(simd, 0);
            for column in first..last + 1 {
                let offset_x = column as f32 * side + (side / 2.0 - top_x);
                let t = f32x4::splat(simd, (a * offset_x + b * offset_y) * RAMP_ONE);
                let t: i32x4<S> = t.max(-RAMP_LIMIT).min(RAMP_LIMIT).to_int();
                let level = column * TILE_LEVELS;
                let right = ramp.inside(t[0] as i16) & samples::right_of(simd, left_level - level)
                    | samples::right_of(simd, right_level - level);
                let mask = right & level_with_edge;
                self.record::<S, BITS>(window, (column, row), [previous, mask], is_down);
                previous = mask;
            }
            self.record::<S, BITS>(window, (last + 1, row), [previous, level_with_edge], is_down);
            tiles += (last + 1 - first) as u64;
        }
        tiles
    }

    /// Adds `mask - previous` to a tile's differences, or its negative if the edge leads upwards.
    #[inline(always)]
    fn record<S: Simd, const BITS: usize>(
        &mut self,
        window: Window,
        (column, row): (i32, i32),
        [previous, mask]: [Mask<S>; 2],
        is_down: bool,
    ) {
        let (column, row) = ((column - window.left) as usize, (row - window.top) as usize);
        // In two's complement, -1 has every bit.
        let mut difference = [if is_down { previous & !mask } else { mask & !previous }; BITS];
        difference[0] = previous ^ mask;
        let stored = &mut self.differences[(row * window.stride + column) * BITS..][..BITS];
        let mut sum = difference;
        for (bit, stored) in sum.iter_mut().zip(&*stored) {
            *bit = stored.load(mask.simd);
        }
        for (bit, stored) in add(sum, difference).into_iter().zip(stored) {
            stored.store(bit);
        }
        let tile = row << window.row_bits | column;
        self.touched[tile / WORD] |= 1 << (tile % WORD);
    }
}

impl Window {
    /// The nearest levels to two values of x, and to two of y that count from the top of the band.
    /// The latter are clamped to the window.
    #[inline(always)]
    fn levels<S: Simd>(self, values: f32x4<S>) -> i32x4<S> {
        let (top, bottom) = ((self.top * TILE_LEVELS) as f32, self.bottom_level);
        let least = f32x4::load_array(values.simd, [0.0, 0.0, top, top]);
        let most = f32x4::load_array(values.simd, [1e9, 1e9, bottom, bottom]);
        (values * SAMPLES as f32 + 0.5).max(least).min(most).to_int()
    }

    /// Has bit `2 i + 1` set if the edge from point `i` to the next may cross a level in the
    /// window, for the first [`EDGE_GROUP`] edges of `points`.
    #[inline(always)]
    fn crossing_edges<S: Simd>(self, simd: S, points: &[PolygonPoint]) -> u64 {
        const ALL: u64 = 0xAAAA;
        let Some(group) = points.first_chunk::<{ EDGE_GROUP + 1 }>() else {
            return ALL >> (2 * (EDGE_GROUP + 1 - points.len()));
        };
        let values = group.as_flattened();
        let (from, to) =
            (f32x16::from_slice(simd, &values[..16]), f32x16::from_slice(simd, &values[2..]));
        !self.y_levels(from).simd_eq(self.y_levels(to)).to_bitmask() & ALL
    }

    #[inline(always)]
    fn y_levels<S: Simd>(self, y: f32x16<S>) -> i32x16<S> {
        let levels = (y - self.band_top) * SAMPLES as f32 + 0.5;
        levels.max((self.top * TILE_LEVELS) as f32).min(self.bottom_level).to_int()
    }
}

/// The sum of two bit-sliced numbers, by ripple carry.
#[inline(always)]
fn add<S: Simd, const BITS: usize>(
    one: [Mask<S>; BITS],
    other: [Mask<S>; BITS],
) -> [Mask<S>; BITS] {
    let (mut sum, mut carry) = (one, Mask::splat(one[0].simd, 0));
    for (bit, other) in sum.iter_mut().zip(other) {
        (*bit, carry) = (*bit ^ other ^ carry, *bit & other | carry & (*bit ^ other));
    }
    sum
}
