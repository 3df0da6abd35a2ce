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
    samples::{self, Mask, RAMP_ONE, Ramp, SAMPLES, StoredMask, TILE_LEVELS, to_fixed},
    tiles::{Grid, TILE, TILE_PIXELS, WORD, set_bits, take_flags},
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
    /// 1 for the tiles that have any.
    flags: Vec<u8>,
}

/// What receives the tiles of a polygon.
pub(super) trait SpanSink<S: Simd> {
    /// Takes tiles of one row that all have `mask`, which is not empty. The spans come in order.
    fn span(&mut self, row: usize, columns: Range<usize>, mask: Mask<S>);
}

/// The tiles that a polygon's bounds touch in a band, and the buffers for them.
struct Window<'a, S: Simd, const BITS: usize> {
    differences: &'a mut [[StoredMask; BITS]],
    flags: &'a mut [u8],
    /// The logarithm of the length of a row in the buffers.
    row_bits: u32,
    /// The x, y, x and y of its top left corner in the image, and the same of its size in levels.
    corner: f32x4<S>,
    size: i32x4<S>,
}

impl Scanner {
    /// Gives `sink` the tiles of the polygon, of which `bounds` is the part in the band.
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
        // An edge along the right side may lie in the next tile, and records in the one after that.
        let row_bits = (columns.len() + 1).ilog2() + 1;
        let tiles = (rows.len() << row_bits).next_multiple_of(WORD);
        if self.differences.len() < tiles * BITS || self.flags.len() < tiles {
            self.grow(tiles, BITS);
        }
        let (left, top) = grid.corner(columns.start, rows.start);
        let (width, height) = (columns.len() as i32, rows.len() as i32);
        let mut window = Window::<S, BITS> {
            differences: &mut self.differences.as_chunks_mut().0[..tiles],
            flags: &mut self.flags[..tiles],
            row_bits,
            corner: i32x4::load_array(simd, [left, top, left, top]).to_float(),
            size: i32x4::load_array(simd, [width, height, width, height]) * TILE_LEVELS,
        };
        work.add((tiles + points.len()) as u64)?;

        for start in (0..points.len()).step_by(EDGE_GROUP) {
            let (group, mut tiles) = (&points[start..], 0);
            for edge in set_bits(window.crossing_edges(group)).map(|bit| bit / 2) {
                tiles +=
                    window.add_edge(f32x4::from_slice(simd, group[edge..edge + 2].as_flattened()));
            }
            work.add((tiles * TILE_PIXELS) as u64)?;
        }

        let (mut winding, mut start, mut area) = ([Mask::splat(simd, 0); BITS], 0, 0);
        let mut inside = winding[0];
        let words = window
            .flags
            .as_chunks_mut()
            .0
            .iter_mut()
            .zip(window.differences.as_chunks_mut::<WORD>().0);
        for (word, (flags, differences)) in words.enumerate() {
            for bit in set_bits(take_flags(simd, flags)) {
                let tile = word * WORD + bit;
                let column = columns.start + (tile & ((1 << row_bits) - 1));
                // The differences of a row sum to zero, so a span that has samples ends in its row.
                if !samples::is_empty(inside) {
                    sink.span(rows.start + (tile >> row_bits), start..column, inside);
                    area += (column - start) * TILE_PIXELS;
                }
                let mut difference = winding;
                for (value, stored) in difference.iter_mut().zip(&mut differences[bit]) {
                    *value = stored.load(simd);
                    stored.store(Mask::splat(simd, 0));
                }
                winding = add(winding, difference);
                (inside, start) = (winding[0], column);
                for &value in &winding[1..] {
                    inside |= value;
                }
            }
        }
        debug_assert!(samples::is_empty(inside));
        work.add(area as u64)
    }

    #[cold]
    fn grow(&mut self, tiles: usize, bits: usize) {
        let length = self.differences.len().max(tiles * bits);
        self.differences.reserve_exact(length - self.differences.len());
        self.differences.resize(length, StoredMask::EMPTY);
        self.flags.resize(self.flags.len().max(tiles), 0);
    }
}

impl<S: Simd, const BITS: usize> Window<'_, S, BITS> {
    /// Has bit `2 i + 1` set if the edge from point `i` to the next may cross a level in the
    /// window, for the first [`EDGE_GROUP`] edges of `points`.
    #[inline(always)]
    fn crossing_edges(&self, points: &[PolygonPoint]) -> u64 {
        const ALL: u64 = 0xAAAA;
        let Some(group) = points.first_chunk::<{ EDGE_GROUP + 1 }>() else {
            // The last point ends a ring.
            return ALL >> (2 * (EDGE_GROUP + 2 - points.len()));
        };
        let (simd, values) = (self.corner.simd, group.as_flattened());
        let from = self.y_levels(f32x16::from_slice(simd, &values[..16]));
        !from.simd_eq(self.y_levels(f32x16::from_slice(simd, &values[2..]))).to_bitmask() & ALL
    }

    /// The level of a NaN differs between processors. That is harmless, since [`Self::add_edge`]
    /// turns such an edge down.
    #[inline(always)]
    fn y_levels(&self, y: f32x16<S>) -> i32x16<S> {
        ((y - self.corner[1]) * SAMPLES as f32 + 0.5).to_int::<i32x16<S>>().max(0).min(self.size[1])
    }

    /// The first pass for an edge, given as the x and y of its two ends. Returns the number of
    /// tiles that it crosses.
    #[inline(always)]
    fn add_edge(&mut self, ends: f32x4<S>) -> usize {
        let (simd, swapped) = (ends.simd, ends.rotate_elements_left::<2>());
        let is_down = f32x4::splat(simd, ends[1]).simd_lt(ends[3]);
        let ends = is_down.select(ends, swapped);
        let [dx, dy, ..] = (ends.rotate_elements_left::<2>() - ends).to_array();
        let ends = ends - self.corner;
        let levels: i32x4<S> = (ends * SAMPLES as f32 + 0.5).to_int();
        let other_end = levels.rotate_elements_left::<2>();
        let margin = i32x4::load_array(simd, [END_MARGIN, 0, END_MARGIN, 0]);
        let least = (levels.min(other_end) - margin).max(0).min(self.size);
        let most = (levels.max(other_end) + margin).max(0).min(self.size);
        let ([left, top, ..], [right, bottom, ..]) = (least.to_array(), most.to_array());
        // A pair that includes the end of a ring has a NaN, and so fails this test too.
        if !(dy > 0.0 && top < bottom) {
            return 0;
        }

        // The normal points right, and is scaled as a ramp needs it.
        let (side, length) = (TILE as f32, dx.abs() + dy);
        let quotients = f32x4::load_array(simd, [dy, -dx, dx, dx])
            / f32x4::load_array(simd, [length, length, dy, dy]);
        let (normal, slope) = (quotients * RAMP_ONE, quotients[2] / side);
        let fixed = to_fixed(f32x4::load_array(simd, [normal[0], normal[1], 0.0, 0.0]) * 0.5);
        let ramp = Ramp::new(simd, fixed[0], fixed[1]);
        let level_bits = TILE_LEVELS.ilog2();
        let (first_tile, last_tile): (f32x4<S>, f32x4<S>) =
            ((least >> level_bits).to_float(), (most >> level_bits).to_float());
        let (first_column, last_column) =
            (f32x4::splat(simd, first_tile[0]), f32x4::splat(simd, last_tile[0]));
        // In columns, where it enters and leaves a row whose middle is level with its top.
        let strip = f32x4::load_array(simd, [-1.0, 1.0, 0.0, 0.0]) * (slope.abs() * (side / 2.0))
            + ends[0] / side;
        let (mut middle_y, mut tiles) = (first_tile[1] * side + side / 2.0, 0);
        let mut from_row = samples::below(simd, top % TILE_LEVELS);
        for row in top >> level_bits..((bottom - 1) >> level_bits) + 1 {
            let level_with_edge = from_row & !samples::below(simd, bottom - row * TILE_LEVELS);
            let offset_y = middle_y - ends[1];
            let columns: i32x4<S> =
                (strip + slope * offset_y).max(first_column).min(last_column).to_int();
            let (first, last) = (columns[0] as u32 as usize, columns[1] as u32 as usize);
            let start = (row as usize) << self.row_bits;
            let span = start + first..start + last + 2;
            let mut stored = self.differences[span.clone()].iter_mut().zip(&mut self.flags[span]);
            let after = stored.next_back();
            let (mut middle_x, mut level) =
                (columns[0] as f32 * side + side / 2.0, columns[0] * TILE_LEVELS);
            let mut previous = Mask::splat(simd, 0);
            for stored in stored {
                let t = normal[0] * (middle_x - ends[0]) + normal[1] * offset_y;
                let beyond = ramp.inside(to_fixed(f32x4::splat(simd, t))[0])
                    & samples::right_of(simd, left - level)
                    | samples::right_of(simd, right - level);
                let mask = beyond & level_with_edge;
                record(stored, previous, mask, is_down.test(0));
                (previous, middle_x, level) = (mask, middle_x + side, level + TILE_LEVELS);
            }
            if let Some(stored) = after {
                record(stored, previous, level_with_edge, is_down.test(0));
            }
            (from_row, middle_y, tiles) =
                (samples::full(simd), middle_y + side, tiles + last + 1 - first);
        }
        tiles
    }
}

/// Adds `mask - previous` to a tile's differences, or its negative if the edge leads upwards.
#[inline(always)]
fn record<S: Simd, const BITS: usize>(
    (stored, flag): (&mut [StoredMask; BITS], &mut u8),
    previous: Mask<S>,
    mask: Mask<S>,
    is_down: bool,
) {
    // In two's complement, -1 has every bit.
    let mut difference = [if is_down { previous & !mask } else { mask & !previous }; BITS];
    difference[0] = previous ^ mask;
    let mut sum = difference;
    for (value, stored) in sum.iter_mut().zip(&*stored) {
        *value = stored.load(mask.simd);
    }
    for (value, stored) in add(sum, difference).into_iter().zip(stored) {
        stored.store(value);
    }
    *flag = 1;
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
