//! The sample points of a pixel, and masks of them.
//!
//! # The pattern
//!
//! A pixel has 32 samples. Sample `i` lies at `x = (i + 0.5) / 32` and `y = (ROWS[i] + 0.5) / 32`.
//! No two share an x or a y (an n-rooks pattern), so a horizontal or a vertical edge can lie at any
//! of 32 *levels* in a pixel.
//!
//! # Masks
//!
//! A [`Mask`] has a bit for each sample of a tile. It is four planes of 16 bytes, with a byte for
//! each pixel in row-major order. The samples with an odd `i` are in planes 0 and 2, and those with
//! an even `i` in planes 1 and 3.
//!
//! # Half-planes
//!
//! Every shape is made of half-planes. Let one have the normal `(a, b)`, scaled so that
//! `|a| + |b| = 1`, and let `t` be `a x + b y + c` at a pixel's centre. The pixel is outside at
//! `t = -0.5` and inside at `t = 0.5`. That range is divided into 32 levels, and a table for each
//! direction gives the samples that are inside at each level.
//!
//! The lookup is one byte shuffle, which chooses among 16 entries. So odd levels add only odd
//! samples, even levels only even ones, and each plane has 16 steps.
//!
//! The table takes each half of the samples in the order in which the edge passes them, and it
//! takes as many as the exact area calls for. An edge is therefore as smooth as with area coverage,
//! and free of the noise of point sampling. The price is that a sample may change sides up to 0.12
//! pixels early or late. The two sides of an edge get complementary masks.

use fearless_simd::{f32x4, i8x64, i16x8, i16x32, i32x4, prelude::*, u8x64, u16x16};

use super::tiles::{TILE, TILE_PIXELS};

/// The samples in a pixel, and the levels across it.
pub(super) const SAMPLES: usize = 32;

/// A permutation that keeps odd and even apart. Simulated annealing chose it, to make the samples
/// change sides as near as possible to where the edge passes them, over all directions.
const ROWS: [usize; SAMPLES] = [
    24, 19, 8, 5, 18, 31, 2, 9, 14, 23, 30, 15, 20, 1, 10, 25, 0, 11, 26, 29, 6, 17, 22, 3, 12, 21,
    28, 7, 16, 27, 4, 13,
];

/// The levels across a tile.
pub(super) const TILE_LEVELS: i32 = (TILE * SAMPLES) as i32;

/// The value of a [`Ramp`] that stands for `t = 1`.
pub(super) const RAMP_ONE: f32 = 4096.0;

/// The directions that have a table, from straight up over right to straight down.
const DIRECTIONS: usize = 65;

/// Some of the samples of a tile.
pub(super) type Mask<S> = u8x64<S>;

/// A [`Mask`] in memory, in a cache line of its own.
#[derive(Clone, Copy)]
#[repr(align(64))]
pub(super) struct StoredMask(pub [u8; 4 * TILE_PIXELS]);

impl StoredMask {
    pub const EMPTY: Self = Self([0; _]);
    pub const FULL: Self = Self([u8::MAX; _]);

    #[inline(always)]
    pub fn load<S: Simd>(&self, simd: S) -> Mask<S> {
        Mask::load_array_ref(simd, &self.0)
    }

    #[inline(always)]
    pub fn store<S: Simd>(&mut self, mask: Mask<S>) {
        mask.store_array(&mut self.0);
    }

    /// Sets the bit of `sample` in byte `byte` of its plane.
    const fn set(&mut self, byte: usize, sample: usize) {
        let plane = (sample + 1) % 2 + 2 * (sample / 16);
        self.0[plane * TILE_PIXELS + byte] |= 1 << (sample / 2 % 8);
    }
}

#[inline(always)]
pub(super) fn full<S: Simd>(simd: S) -> Mask<S> {
    Mask::splat(simd, u8::MAX)
}

#[inline(always)]
pub(super) fn is_empty<S: Simd>(mask: Mask<S>) -> bool {
    mask.simd_eq(0).all_true()
}

#[inline(always)]
pub(super) fn is_full<S: Simd>(mask: Mask<S>) -> bool {
    mask.simd_eq(u8::MAX).all_true()
}

/// The number of samples that each pixel has in `mask`.
#[inline(always)]
pub(super) fn count<S: Simd>(mask: Mask<S>) -> u16x16<S> {
    let (low, high) = mask.count_ones().split();
    let (odd, even) = (low + high).widen();
    odd + even
}

/// The samples at or beyond `level`, counted from the tile's left side. Any level is allowed.
#[inline(always)]
pub(super) fn right_of<S: Simd>(simd: S, level: i32) -> Mask<S> {
    static TABLE: [StoredMask; TILE_LEVELS as usize + 1] = beyond_each_level(false);
    TABLE[(level.max(0) as usize).min(TILE_LEVELS as usize)].load(simd)
}

/// The same, counted from the tile's top.
#[inline(always)]
pub(super) fn below<S: Simd>(simd: S, level: i32) -> Mask<S> {
    static TABLE: [StoredMask; TILE_LEVELS as usize + 1] = beyond_each_level(true);
    TABLE[(level.max(0) as usize).min(TILE_LEVELS as usize)].load(simd)
}

/// The half-planes with one normal.
#[derive(Clone, Copy)]
pub(super) struct Ramp<S: Simd> {
    /// For each pixel, the index into the odd planes' steps in 8.8 fixed point, where the tile's
    /// centre has `t = 0`. Then the same for the even planes.
    steps: i16x32<S>,
    table: u8x64<S>,
}

impl<S: Simd> Ramp<S> {
    /// The normal is `(a, b)` in units of `2 / RAMP_ONE`. It must have `a ≥ 0` and `a + |b| = 1`,
    /// or be zero, which gives all pixels the `t` of the centre.
    #[inline(always)]
    pub fn new(simd: S, a: i16, b: i16) -> Self {
        static TABLES: [StoredMask; DIRECTIONS] = half_plane_tables();
        // The pixels' centres in half pixels from the tile's centre.
        const X: [i16; 32] = repeating([-3, -1, 1, 3], 1);
        const Y: [i16; 32] = repeating([-3, -1, 1, 3], TILE);
        // The level is k = round(32 t + 16). By then the odd planes have taken (k + 1) / 2 steps
        // and the even ones k / 2, and the last of those has the index 16 t + 7.75 or 16 t + 7.25.
        const BIAS: [i16; 32] = repeating([1984, 1856], TILE_PIXELS);
        let steps = i16x32::load_array(simd, X) * a
            + i16x32::load_array(simd, Y) * b
            + i16x32::load_array(simd, BIAS);
        let direction = (i32::from(b) + 2048 + 32) as usize / 64;
        Self { steps, table: TABLES[direction.min(DIRECTIONS - 1)].load(simd) }
    }

    /// The samples with `t ≥ 0`, where the tile's centre has `t = at_centre / RAMP_ONE`.
    #[inline(always)]
    pub fn inside(self, at_centre: i16) -> Mask<S> {
        let bytes: i8x64<S> = self.steps.saturating_add(at_centre).bitcast();
        let (simd, step) = (bytes.simd, bytes.unzip_high(bytes));
        let samples = self.table.swizzle_dyn_within_blocks(step.min(15).to_bytes());
        // Where the shuffle is one instruction, a negative index gives 0. The probe is a constant,
        // so each level of instructions is compiled with only one side of the branch.
        let probe =
            full(simd).swizzle_dyn_within_blocks(Mask::from_fn(simd, |lane| !(2 * lane as u8)));
        if is_empty(probe) {
            samples
        } else {
            step.simd_lt(0).select(Mask::splat(simd, 0), samples)
        }
    }
}

/// Truncates values for a [`Ramp`]. They saturate at 16 bits, which leaves a tile wholly on its
/// side of the edge. They must lie within the range of `i32`.
#[inline(always)]
pub(super) fn to_fixed<S: Simd>(values: f32x4<S>) -> i16x8<S> {
    let whole: i32x4<S> = values.to_int();
    whole.saturating_narrow(whole)
}

/// `values` in turn, each `times` times.
const fn repeating<const N: usize>(values: [i16; N], times: usize) -> [i16; 32] {
    let (mut lanes, mut lane) = ([0; 32], 0);
    while lane < lanes.len() {
        lanes[lane] = values[lane / times % N];
        lane += 1;
    }
    lanes
}

/// The level of `sample` along x or along y.
const fn level_of(sample: usize, along_y: bool) -> usize {
    if along_y { ROWS[sample] } else { sample }
}

const fn beyond_each_level(along_y: bool) -> [StoredMask; TILE_LEVELS as usize + 1] {
    let mut table = [StoredMask::EMPTY; _];
    let mut level = TILE_LEVELS as usize;
    while level > 0 {
        level -= 1;
        table[level] = table[level + 1];
        let (mut sample, mut other) = (0, 0);
        while level_of(sample, along_y) != level % SAMPLES {
            sample += 1;
        }
        while other < TILE {
            let (x, y) = if along_y { (other, level / SAMPLES) } else { (level / SAMPLES, other) };
            table[level].set(y * TILE + x, sample);
            other += 1;
        }
    }
    table
}

/// For each direction and each plane, the samples that are inside after each of its 16 steps.
const fn half_plane_tables() -> [StoredMask; DIRECTIONS] {
    let (mut tables, mut direction) = ([StoredMask::EMPTY; _], 0);
    while direction < DIRECTIONS {
        // The normal in 32nds.
        let b = direction as i32 - 32;
        let a = 32 - b.abs();
        let (mut taken, mut counts, mut level) = (0, [0; 2], 1);
        while level <= SAMPLES {
            // The step holds for this level and the next, so it aims between them.
            while counts[level % 2] < sixteenths_inside(2 * level as i32 + 1, a, b.abs()) {
                let sample = deepest_sample(a, b, level % 2, taken);
                taken |= 1 << sample;
                counts[level % 2] += 1;
                let mut step = (level - 1) / 2;
                while step < TILE_PIXELS {
                    tables[direction].set(step, sample);
                    step += 1;
                }
            }
            level += 1;
        }
        direction += 1;
    }
    tables
}

/// The rounded sixteenths of a pixel that are inside at `t = (depth - 32) / 64`, for a normal in
/// 32nds.
///
/// With `m` the lesser of `a` and `b`, and `M` the greater, the edge first cuts off a triangle of
/// area `depth² / 8mM`, and then a trapezium of area `(depth - m) / 2M`. The second half mirrors
/// the first.
const fn sixteenths_inside(depth: i32, a: i32, b: i32) -> i32 {
    let (least, most) = if a < b { (a, b) } else { (b, a) };
    let (numerator, denominator) = match depth {
        ..=0 => return 0,
        33.. => return 16 - sixteenths_inside(64 - depth, a, b),
        _ if depth < 2 * least => (depth * depth, 8 * least * most),
        _ => (depth - least, 2 * most),
    };
    (16 * numerator + denominator / 2) / denominator
}

/// Among the samples of this parity that are not `taken`, the farthest along `(a, b)`.
const fn deepest_sample(a: i32, b: i32, parity: usize, taken: u32) -> usize {
    let (mut deepest, mut greatest, mut sample) = (0, i32::MIN, parity);
    while sample < SAMPLES {
        let depth = a * level_of(sample, false) as i32 + b * level_of(sample, true) as i32;
        if taken >> sample & 1 == 0 && depth > greatest {
            (deepest, greatest) = (sample, depth);
        }
        sample += 2;
    }
    deepest
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_sample_changes_sides_near_where_the_edge_passes_it() {
        for (direction, table) in half_plane_tables().iter().enumerate() {
            let b = direction as f64 / 32.0 - 1.0;
            let a = 1.0 - b.abs();
            for (sample, &row) in ROWS.iter().enumerate() {
                let has_sample = |&step: &usize| {
                    let mut alone = StoredMask::EMPTY;
                    alone.set(step, sample);
                    alone.0.iter().zip(table.0).any(|(bit, byte)| bit & byte != 0)
                };
                let level = 2 * (0..16).find(has_sample).unwrap() + 2 - sample % 2;
                let [x, y] = [sample, row].map(|level| (level as f64 - 15.5) / 32.0);
                let distance = ((level as f64 - 16.5) / 32.0 + a * x + b * y) / a.hypot(b);
                assert!(distance.abs() <= 0.12, "{direction}, {sample}: {distance}");
            }
        }
    }
}
