//! The coverage of capsules, from each pixel's distance to their segments.
//!
//! It is worked out for square tiles, which fit a short segment in any direction, and in 256ths of
//! a pixel as 16-bit integers, of which the narrowest vector unit takes eight at a time.

use std::ops::Range;

use bytemuck::cast;
use wide::{f32x4, i16x8, u8x16, u16x8};

use super::{
    BAND_ROWS, Pixel,
    blend::{Blitter, TILE, mul_div_255, quantize_tile},
    capsule::Capsule,
    dirty::DirtyMap,
    pixel_rect::PixelRect,
};

const TILE_ROWS: usize = BAND_ROWS / TILE;

/// The parts of a pixel.
const UNIT: f32 = 256.0;

/// The middle of a longer segment is left out of distances along it, so that they fit 16 bits.
const LONGEST_HALF: f32 = 16.0;

const OUTWARD: f32x4 = f32x4::new([-1.0, -1.0, 1.0, 1.0]);

/// A capsule as a band's list holds it.
#[derive(Clone, Copy)]
pub(super) struct PackedCapsule {
    centre: [f32; 2],
    direction: [f32; 2],
    half_length: f32,
    /// Twice its form, plus 1 if it starts a stroke in its band.
    tag: u32,
}

/// The forms of a segment. From [`CUT`] on they count through the batch's [`PackedCuts`].
const ROUND: u32 = 0;
/// Both ends are flat, and lie half a pixel within the segment's.
const BAR: u32 = 1;
const CUT: u32 = 2;

/// For each cut, the coverage that it takes away is `a·x + b·y + c`, from the segment's centre.
pub(super) type PackedCuts = [[f32; 3]; 2];

impl PackedCapsule {
    #[inline]
    pub fn new(capsule: &Capsule, all_cuts: &mut Vec<PackedCuts>) -> Self {
        let Capsule { start, direction, length, cuts, is_bar } = capsule;
        let centre = *start + *direction * (length / 2.0);
        let is_cut = cuts.iter().any(Option::is_some);
        if is_cut {
            let loss = |end: usize| match cuts[end] {
                Some(cut) => {
                    [-cut.inward.x as f32, -cut.inward.y as f32, (0.5 - cut.depth(centre)) as f32]
                }
                None => [0.0; 3],
            };
            all_cuts.push([loss(0), loss(1)]);
        }
        Self {
            centre: [centre.x as f32, centre.y as f32],
            direction: [direction.x as f32, direction.y as f32],
            half_length: (length / 2.0) as f32,
            tag: 2 * match is_bar {
                _ if is_cut => CUT + all_cuts.len() as u32 - 1,
                true => BAR,
                false => ROUND,
            },
        }
    }

    #[inline]
    pub fn starting(self, starts: bool) -> Self {
        Self { tag: self.tag | u32::from(starts), ..self }
    }

    pub fn starts(&self) -> bool {
        self.tag & 1 == 1
    }

    /// The negated left and top, and the right and the bottom, of all within `reach` of it.
    #[inline]
    pub fn extent(&self, reach: f32) -> f32x4 {
        let Self { centre: [x, y], direction: [dx, dy], half_length, .. } = *self;
        f32x4::new([x, y, x, y]) * OUTWARD
            + f32x4::new([dx, dy, dx, dy]).abs() * half_length
            + reach
    }
}

/// What the capsules of strokes that look alike share in one band.
pub(super) struct CoverageParams {
    /// The pixels that may be inked, with rows counted from the band's first.
    clip: PixelRect,
    top: f32,
    /// Its outermost pixels in the image, as [`PackedCapsule::extent`] has them.
    limit: f32x4,
    /// The distance at which coverage ends.
    reach: f32,
    /// The factor by which [`CoverageParams::cover`] rounds an end.
    roundness: u16,
    /// The most that a pixel is covered.
    full: u8,
}

impl CoverageParams {
    /// `clip` lies in `band`, and is not empty.
    pub fn new(width: f32, band: PixelRect, clip: PixelRect) -> Self {
        Self {
            clip: PixelRect { y0: clip.y0 - band.y0, y1: clip.y1 - band.y0, ..clip },
            top: band.y0 as f32,
            limit: f32x4::from_i32x4([-clip.x0, -clip.y0, clip.x1 - 1, clip.y1 - 1].into()),
            reach: width / 2.0 + 0.5,
            roundness: (65_536.0 / (0.87 * UNIT) / width.max(1.5) + 0.5) as u16,
            full: (width * UNIT) as u8,
        }
    }

    /// The coverage of pixels that lie so far `past` an end of a segment, and so far `aside`.
    ///
    /// At the rim of a round end, the greater of the two plus the square of the lesser over 1.74
    /// radii is their hypotenuse to within 1%.
    #[inline(always)]
    fn cover(&self, past: i16x8, aside: i16x8) -> u16x8 {
        let reach = i16x8::splat((self.reach * UNIT + 0.5) as i16);
        let lesser: u16x8 = cast(past.min(aside).min(reach));
        let bulge = (lesser * u16x8::splat(self.roundness)).mul_keep_high(lesser);
        cast::<_, u16x8>(reach).saturating_sub(cast(past.max(aside))).saturating_sub(bulge)
    }

    /// The coverage of pixels that lie so far `inside` the ends of a bar, and so far `aside`.
    #[inline(always)]
    fn cover_bar(&self, inside: u16x8, aside: i16x8) -> i16x8 {
        let reach = u16x8::splat((self.reach * UNIT + 0.5) as u16);
        let share =
            cast::<_, i16x8>(reach.saturating_sub(cast(aside))).min(i16x8::splat(self.full.into()));
        cast(cast::<_, u16x8>(share * cast::<_, i16x8>(inside).min(i16x8::splat(256))) >> 8)
    }

    /// What the clip leaves of the tile at (`x`, `y`).
    fn clipped(&self, tile: u8x16, [x, y]: [usize; 2], width: usize, mask: Option<&[u8]>) -> u8x16 {
        let mut values = tile.to_array();
        for (index, value) in values.iter_mut().enumerate() {
            let (x, y) = (x + index % TILE, y + index / TILE);
            *value = match mask {
                _ if !self.clip.contains(x, y) => 0,
                Some(mask) => mul_div_255(*value, mask[y * width + x]),
                None => *value,
            };
        }
        values.into()
    }
}

/// The coverage of one stroke in one band. Between strokes it is zero throughout.
pub(super) struct CoverageBuffer {
    /// Column after column, each tile with its pixels row by row.
    tiles: Vec<u8x16>,
    is_written: Vec<bool>,
    /// The first `count` are the places of the written tiles. One more is to spare.
    written: Vec<u32>,
    count: usize,
}

impl CoverageBuffer {
    pub fn new(width: usize) -> Self {
        let tiles = width.div_ceil(TILE) * TILE_ROWS;
        let (is_written, written) = (vec![false; tiles], vec![0; tiles + 1]);
        Self { tiles: bytemuck::zeroed_vec(tiles), is_written, written, count: 0 }
    }

    /// Adds a capsule, and gives the number of pixels that were worked on.
    #[inline]
    pub fn add(
        &mut self,
        segment: &PackedCapsule,
        cuts: &[PackedCuts],
        stroke: &CoverageParams,
    ) -> usize {
        let tiles = match segment.tag / 2 {
            ROUND => self.scan::<ROUND>(segment, &[[0.0; 3]; 2], stroke),
            BAR => self.scan::<BAR>(segment, &[[0.0; 3]; 2], stroke),
            form => self.scan::<CUT>(segment, &cuts[(form - CUT) as usize], stroke),
        };
        (tiles + 1) * TILE * TILE
    }

    #[inline(always)]
    fn scan<const FORM: u32>(
        &mut self,
        segment: &PackedCapsule,
        [first, second]: &PackedCuts,
        stroke: &CoverageParams,
    ) -> usize {
        let PackedCapsule { centre: [x, y], direction: [dx, dy], half_length, .. } = *segment;
        let (y, side) = (y - stroke.top, TILE as f32);

        // Four measures are linear in x and y: along the segment, aside from it, and each cut.
        let by_x = f32x4::new([dx, dy, first[0], second[0]]) * UNIT;
        let by_y = f32x4::new([dy, -dx, first[1], second[1]]) * UNIT;
        let at_centre = f32x4::new([0.0, 0.0, first[2], second[2]]) * UNIT;
        let kept_half = if half_length < LONGEST_HALF { half_length } else { LONGEST_HALF };
        let left_out = f32x4::new([(half_length - kept_half) * UNIT, 0.0, 0.0, 0.0]);
        let kept_half = u16x8::splat((kept_half * UNIT + 0.5) as u16);
        let offsets = offsets_in_tile(by_x, by_y);

        let (mut count, mut visited) = (self.count, 0);
        let span = TileSpans::new([x, y], segment, stroke);
        let mut down = span.rows.start as f32 * side + (side / 2.0 - y);
        for (row, columns) in span.rows() {
            let at_row = at_centre + by_y * down;
            let mut across = f32x4::splat(columns.start as f32 * side + (side / 2.0 - x));
            down += side;
            for column in columns {
                let at_tile = at_row + by_x * across;
                let at_tile = narrowed(at_tile - at_tile.fast_max(-left_out).fast_min(left_out));
                let half = |half: usize| -> i16x8 {
                    let measure = |which: usize| {
                        i16x8::splat(at_tile[which]).saturating_add(offsets[which][half])
                    };
                    if FORM == BAR {
                        let inside = kept_half.saturating_sub(cast(measure(0).abs()));
                        return stroke.cover_bar(inside, measure(1).abs());
                    }
                    let past = cast::<_, u16x8>(measure(0).abs()).saturating_sub(kept_half);
                    let share: i16x8 = cast(stroke.cover(cast(past), measure(1).abs()));
                    if FORM == ROUND {
                        return share;
                    }
                    // The two cuts face each other, so what each takes away adds up.
                    let loss = |which: usize| cast(measure(which).max(i16x8::ZERO));
                    let kept = u16x8::splat(256).saturating_sub(loss(2)).saturating_sub(loss(3));
                    let share: u16x8 = cast(share.min(i16x8::splat(stroke.full.into())));
                    cast((share * kept) >> 8)
                };
                let place = column as usize * TILE_ROWS + row as usize;
                // Always writing and not always counting spares a branch that cannot be foreseen.
                self.written[count] = place as u32;
                count += usize::from(!std::mem::replace(&mut self.is_written[place], true));
                self.tiles[place] = self.tiles[place].max(u8x16::narrow_i16x8(half(0), half(1)));
                across += side;
                visited += 1;
            }
        }
        self.count = count;
        visited
    }

    /// Inks the stroke onto the band's `pixels`, whose rows are `width` long, and forgets it.
    pub fn lay(
        &mut self,
        stroke: &CoverageParams,
        ink: Blitter,
        (pixels, width): (&mut [Pixel], usize),
        mask: Option<&[u8]>,
        dirty: &mut DirtyMap,
    ) {
        let mut inked = 0;
        for index in 0..std::mem::take(&mut self.count) {
            let place = self.written[index];
            (self.written[inked], self.is_written[place as usize]) = (place, false);
            inked += usize::from(!is_zero(self.tiles[place as usize]));
        }
        for &place in &self.written[..inked] {
            let place = place as usize;
            let (x, y) = (place / TILE_ROWS * TILE, place % TILE_ROWS * TILE);
            let tile = std::mem::take(&mut self.tiles[place]);
            let mut tile = quantize_tile(tile.min(u8x16::splat(stroke.full)));
            let is_inside =
                stroke.clip.contains(x, y) & stroke.clip.contains(x + TILE - 1, y + TILE - 1);
            if mask.is_some() || !is_inside {
                tile = stroke.clipped(tile, [x, y], width, mask);
            }
            ink.blit_tile(pixels.get_mut(y * width + x..).unwrap_or_default(), width, tile);
            dirty.add_tile(x, y);
        }
    }
}

/// The tiles that a capsule may touch.
struct TileSpans {
    rows: Range<i32>,
    /// The first and the last column of its box within the clip, each in all lanes.
    ends: [f32x4; 2],
    /// Left and right of the ink in the first row, were it endless, in columns.
    sides: f32x4,
    /// How far those move from row to row.
    step: f32x4,
}

impl TileSpans {
    #[inline(always)]
    fn new([x, y]: [f32; 2], segment: &PackedCapsule, stroke: &CoverageParams) -> Self {
        let ([dx, dy], in_tiles) = (segment.direction, 1.0 / TILE as f32);
        // The first pixel's centre lies past a left or top edge, and the last one's before the other.
        let extent = segment.extent(stroke.reach - 0.5).fast_min(stroke.limit) * OUTWARD;
        let bounds = (extent - f32x4::new([0.0, stroke.top, 0.0, stroke.top])) * in_tiles;
        let [_, top, _, bottom] = bounds.fast_trunc_int().to_array();
        let steepness = 1.0 / if dy.abs() > 1e-9 { dy } else { 1e-9 };
        let half_width = (stroke.reach + (TILE - 1) as f32 / 2.0 * dx.abs()) * steepness.abs();
        let shift = ((top as f32 + 0.5) * TILE as f32 - y) * dx * steepness;
        let [left, _, right, _] = bounds.to_array();
        Self {
            rows: top..bottom.min(TILE_ROWS as i32 - 1) + 1,
            ends: [left, right].map(f32x4::splat),
            sides: (OUTWARD * (half_width - 0.5) + shift + x) * in_tiles,
            step: f32x4::splat(dx * steepness),
        }
    }

    /// Each row with its columns.
    #[inline(always)]
    fn rows(self) -> impl Iterator<Item = (i32, Range<i32>)> {
        let Self { rows, ends: [first, last], mut sides, step } = self;
        rows.map(move |row| {
            let columns = sides.fast_max(first).fast_min(last).fast_trunc_int();
            let [left, _, right, _] = columns.to_array();
            sides += step;
            (row, left..right + 1)
        })
    }
}

/// For each measure, what it gains from a tile's centre to the pixels of its upper and lower half.
#[inline(always)]
fn offsets_in_tile(by_x: f32x4, by_y: f32x4) -> [[i16x8; 2]; 4] {
    let (by_x, by_y) = (narrowed(by_x * 0.5), narrowed(by_y * 0.5));
    let measure = |which: usize| {
        let (by_x, by_y) = (i16x8::splat(by_x[which]), i16x8::splat(by_y[which]));
        let upper = by_x * i16x8::new([-3, -1, 1, 3, -3, -1, 1, 3])
            + by_y * i16x8::new([-3, -3, -3, -3, -1, -1, -1, -1]);
        [upper, upper + (by_y << 2)]
    };
    [measure(0), measure(1), measure(2), measure(3)]
}

/// The nearest values that 16 bits hold, twice over.
#[inline(always)]
fn narrowed(values: f32x4) -> [i16; 8] {
    i16x8::from_i32x8_saturate(cast([values.fast_round_int(); 2])).to_array()
}

#[inline(always)]
fn is_zero(tile: u8x16) -> bool {
    tile.simd_eq(u8x16::ZERO).to_bitmask() == 0xFFFF
}
