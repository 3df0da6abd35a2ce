//! Compositing from front to back, by sample.
//!
//! Shapes are painted in the reverse of their order in the drawing. Each pixel has
//!
//! - its *open* samples, which nothing opaque has covered yet,
//! - its *transmittance*, the share of its colour that is still to come from further back, and
//! - the *sum* of the colours so far, each weighted by the share that it took.
//!
//! A shape with the mask `m`, the premultiplied colour `c` and the alpha `α` does this:
//!
//! ```text
//! share          = transmittance · |open ∩ m| / |open|
//! sum           += share · c
//! transmittance -= share · α
//! open          -= m             if α = 1
//! ```
//!
//! For opaque shapes, that is exactly the mean of samples that each have their own colour. Shapes
//! that abut therefore leave no seam, and a shape hides all of an equal one behind it. Something
//! translucent is taken to dim all of a pixel's open samples alike, as ordinary compositing does.
//!
//! Until a tile is *tinted* by something translucent, its transmittance is `|open| / 32`, and no
//! division is needed. A tile that one opaque colour covers first is *solid*, and takes only a bit.
//! A tile with no transmittance left is *closed*, and whatever lies behind it is skipped.

use std::ops::Range;

use fearless_simd::{f32x16, i32x16, prelude::*, u8x64, u16x16, u32x16};
use fearless_simd_macros::simd;

use super::{
    Pixel,
    band_builder::BandBuffers,
    colours::{ALPHA, Colours, to_f32},
    samples::{self, Mask, SAMPLES, StoredMask},
    sparse_band::SparseBand,
    tiles::{Grid, TILE_PIXELS, WORD, bits_of, set_bits, words_of},
};

/// A transmittance of 1.
const CLEAR: u16 = 1 << 15;

/// The sums are of colours from 0 to 255, with weights that add up to at most 256.
const WEIGHT_SHIFT: u32 = 7;

/// How many shades an edge can have.
#[derive(Clone, Copy)]
pub(crate) enum Shades {
    /// Counts of samples are rounded to even numbers. Finer steps make a PNG a fifth larger.
    Sixteenths,
    /// Lines that are thinner than a pixel need these, to keep their weight.
    ThirtySeconds,
}

#[derive(Clone, Copy)]
#[repr(C)]
struct Tile {
    open: StoredMask,
    /// Red, green and blue.
    sums: [[u16; TILE_PIXELS]; 3],
    transmittance: [u16; TILE_PIXELS],
}

/// The states of 64 tiles.
#[derive(Clone, Copy, Default)]
struct States {
    /// It has a [`Tile`].
    detailed: u64,
    tinted: u64,
    closed: u64,
    /// It is solid, and so are those to its right that are closed, up to the next such tile or the
    /// next detailed one.
    starts_run: u64,
}

/// A band or a layer while it is painted.
pub(super) struct Surface {
    states: Vec<States>,
    /// For a detailed tile its index in `tiles`, and for the start of a run its colour.
    values: Vec<u32>,
    /// The first is always blank. Those from `tile_count` on are unused.
    tiles: Vec<Tile>,
    tile_count: usize,
    /// 1 to round counts of samples to even numbers, or else 0.
    odd_bit: u16,
}

impl Surface {
    /// `count` is the number of tile indices in a band.
    pub fn new(count: usize, shades: Shades) -> Self {
        let blank = Tile { open: StoredMask::FULL, sums: [[0; _]; _], transmittance: [CLEAR; _] };
        Self {
            states: vec![States::default(); count / WORD],
            values: vec![0; count],
            tiles: vec![blank],
            tile_count: 1,
            odd_bit: matches!(shades, Shades::Sixteenths).into(),
        }
    }

    #[inline(always)]
    pub fn is_closed(&self, index: usize) -> bool {
        self.states[index / WORD].closed >> (index % WORD) & 1 != 0
    }

    /// Paints the tiles of a word that are in `tiles`. `mask` is called for each, with its bit.
    #[inline(always)]
    pub fn paint<S: Simd>(
        &mut self,
        simd: S,
        (word, tiles): (usize, u64),
        colour: Pixel,
        mut mask: impl FnMut(usize) -> Mask<S>,
    ) {
        self.make_room();
        let States { detailed, tinted, closed, .. } = self.states[word];
        let plain = if colour[ALPHA] == 255 { tiles & !(tinted | closed) } else { 0 };
        let values = &mut self.values.as_chunks_mut::<WORD>().0[word];
        let (stored, mut count, mut now_closed) = (&mut self.tiles[..], self.tile_count, 0);
        for bit in set_bits(plain) {
            let (from, to) = places(detailed >> bit & 1 != 0, &mut values[bit], &mut count);
            let old = &stored[from];
            let open = old.open.load(simd) & !mask(bit);
            let transmittance = rounded_count(open, self.odd_bit) * (CLEAR / SAMPLES as u16);
            let weight = (load(simd, &old.transmittance) - transmittance) >> WEIGHT_SHIFT;
            let sums = [
                load(simd, &old.sums[0]) + weight * u16::from(colour[0]),
                load(simd, &old.sums[1]) + weight * u16::from(colour[1]),
                load(simd, &old.sums[2]) + weight * u16::from(colour[2]),
            ];
            now_closed |= u64::from(stored[to].store(open, sums, transmittance)) << bit;
        }
        self.tile_count = count;
        self.states[word].detailed |= plain;
        self.states[word].closed |= now_closed;
        for bit in set_bits(tiles & !plain) {
            let mask = mask(bit);
            if closed >> bit & 1 == 0 {
                self.paint_tinted(simd, word * WORD + bit, mask, colour);
            }
        }
    }

    #[simd]
    #[inline(never)]
    pub fn paint_tinted<S: Simd>(&mut self, simd: S, index: usize, mask: Mask<S>, colour: Pixel) {
        self.paint_pixels(index, mask, Colours::splat(simd, colour));
    }

    /// Paints the whole of some tiles in one row.
    #[simd]
    #[inline(never)]
    pub fn paint_span<S: Simd>(&mut self, simd: S, indices: Range<usize>, colour: Pixel) {
        for word in words_of(&indices) {
            let span = bits_of(&indices, word);
            if colour[ALPHA] == 255 {
                self.make_solid(word, span, colour);
            }
            let rest = span & !self.states[word].closed;
            if rest != 0 {
                self.paint(
                    simd,
                    (word, rest),
                    colour,
                    #[inline(always)]
                    |_| samples::full(simd),
                );
            }
        }
    }

    /// Paints the samples in `mask` of a tile that is not closed, with a colour for each pixel.
    #[inline(always)]
    pub fn paint_pixels<S: Simd>(&mut self, index: usize, mask: Mask<S>, colours: Colours<S>) {
        let (from, to) = self.places(index);
        let open = self.tiles[from].open.load(mask.simd);
        let (before, after) =
            (rounded_count(open, self.odd_bit), rounded_count(open & !mask, self.odd_bit));
        let part = to_f32(before - after) / to_f32(before.max(1));
        self.blend(index, (from, to), open & !(mask & colours.opaque_pixels()), part, colours);
    }

    /// Paints `part` of what is open in each pixel, and leaves the samples open. It is for a shape
    /// whose coverage is known, but not its samples.
    #[inline(always)]
    pub fn paint_part<S: Simd>(&mut self, index: usize, part: f32x16<S>, colours: Colours<S>) {
        let places = self.places(index);
        self.blend(index, places, self.tiles[places.0].open.load(part.simd), part, colours);
    }

    /// Paints hairlines, whose `area` is more exact than their `mask`.
    ///
    /// The area is a sum, which counts twice where they overlap, so the mask puts a limit on it.
    /// The mask also tells how much of them is hidden.
    #[inline(always)]
    pub fn paint_hairlines<S: Simd>(
        &mut self,
        index: usize,
        mask: Mask<S>,
        area: f32x16<S>,
        colours: Colours<S>,
    ) {
        /// The most samples by which the mask of a lone hairline falls short of its area.
        const SLACK: f32 = 2.0;
        let (from, to) = self.places(index);
        let open = self.tiles[from].open.load(mask.simd);
        let (own, before) = (to_f32(samples::count(mask)), to_f32(samples::count(open)));
        let visible = to_f32(samples::count(mask & open));
        let weight = (area * SAMPLES as f32).min(own + SLACK);
        // Where the mask is empty, nothing says that the lines lie on the open samples or off them.
        let part = own
            .simd_eq(0.0)
            .select(weight * (SAMPLES as f32).recip(), weight * visible / (own * before).max(1.0));
        let part = visible.simd_eq(before).select(f32x16::splat(mask.simd, 1.0), part.min(1.0));
        self.blend(index, (from, to), open & !(mask & colours.opaque_pixels()), part, colours);
    }

    /// Takes `part` of the transmittance of each pixel for `colours`.
    #[inline(always)]
    fn blend<S: Simd>(
        &mut self,
        index: usize,
        (from, to): (usize, usize),
        open: Mask<S>,
        part: f32x16<S>,
        Colours([red, green, blue, alpha]): Colours<S>,
    ) {
        let (simd, old) = (open.simd, &self.tiles[from]);
        let transmittance = load(simd, &old.transmittance);
        let share = to_f32(transmittance) * part;
        let weight = share * (1.0 / (1 << WEIGHT_SHIFT) as f32);
        let sums = [
            load(simd, &old.sums[0]).saturating_add(round(red * weight)),
            load(simd, &old.sums[1]).saturating_add(round(green * weight)),
            load(simd, &old.sums[2]).saturating_add(round(blue * weight)),
        ];
        let transmittance = transmittance.saturating_sub(round(share * alpha * (1.0 / 255.0)));
        let (states, bit) = (&mut self.states[index / WORD], index % WORD);
        states.closed |= u64::from(self.tiles[to].store(open, sums, transmittance)) << bit;
        states.detailed |= 1 << bit;
        states.tinted |= 1 << bit;
    }

    #[inline(always)]
    fn places(&mut self, index: usize) -> (usize, usize) {
        debug_assert!(!self.is_closed(index));
        self.make_room();
        let is_detailed = self.states[index / WORD].detailed >> (index % WORD) & 1 != 0;
        places(is_detailed, &mut self.values[index], &mut self.tile_count)
    }

    /// Makes sure that a word of tiles can become detailed.
    #[inline(always)]
    fn make_room(&mut self) {
        if self.tile_count + WORD > self.tiles.len() {
            self.grow();
        }
    }

    #[cold]
    fn grow(&mut self) {
        // Reserving all at once spares copies, and memory that is never written to costs nothing.
        self.tiles.reserve_exact(self.values.len() + 2 * WORD + 1 - self.tiles.len());
        self.tiles.resize(self.tile_count + 2 * WORD, self.tiles[0]);
    }

    /// Gives `colour` to the tiles of `span` that nothing has touched.
    #[inline(always)]
    fn make_solid(&mut self, word: usize, span: u64, colour: Pixel) {
        let states = &mut self.states[word];
        let new = span & !(states.detailed | states.closed);
        let starts = new & !(new << 1);
        states.closed |= new;
        states.starts_run |= starts;
        for bit in set_bits(starts) {
            self.values[word * WORD + bit] = u32::from_ne_bytes(colour);
        }
    }

    /// The pixels over `background`. It leaves the surface blank.
    #[simd]
    #[inline(never)]
    pub fn resolve<S: Simd>(
        &mut self,
        simd: S,
        grid: Grid,
        background: Pixel,
        buffers: &mut BandBuffers,
    ) -> SparseBand {
        let (columns, rows) = grid.tiles_of(grid.band);
        let mut band = buffers.begin(simd, grid);
        for row in rows {
            for word in words_of(&columns) {
                let (span, index) = (bits_of(&columns, word), row * grid.stride / WORD + word);
                self.make_solid(index, span, background);
                let States { detailed, starts_run, tinted, .. } =
                    std::mem::take(&mut self.states[index]);
                let values = &mut self.values.as_chunks_mut::<WORD>().0[index];
                let (tiles, is_plain) = (&self.tiles[..], tinted == 0 && background[ALPHA] == 255);
                band.add_word(
                    (word, row),
                    (detailed, starts_run),
                    values,
                    #[inline(always)]
                    |_, place| match &tiles[place as usize] {
                        tile if is_plain => tile.over_opaque(simd, background),
                        tile => tile.over(simd, background),
                    },
                );
            }
        }
        self.tile_count = 1;
        band.finish()
    }
}

impl Tile {
    /// Returns whether that closes it.
    #[inline(always)]
    fn store<S: Simd>(
        &mut self,
        open: Mask<S>,
        sums: [u16x16<S>; 3],
        transmittance: u16x16<S>,
    ) -> bool {
        self.open.store(open);
        sums[0].store_array(&mut self.sums[0]);
        sums[1].store_array(&mut self.sums[1]);
        sums[2].store_array(&mut self.sums[2]);
        transmittance.store_array(&mut self.transmittance);
        transmittance.simd_eq(0).all_true()
    }

    /// Like [`Self::over`], for a tile that is not tinted and an opaque background.
    #[inline(always)]
    fn over_opaque<S: Simd>(&self, simd: S, [red, green, blue, _]: Pixel) -> u8x64<S> {
        let weight = load(simd, &self.transmittance) >> WEIGHT_SHIFT;
        let red = load(simd, &self.sums[0]) + weight * u16::from(red);
        let green = load(simd, &self.sums[1]) + weight * u16::from(green);
        let blue = load(simd, &self.sums[2]) + weight * u16::from(blue);
        let (low, high) =
            (red.combine(green) + 128, blue.combine(u16x16::splat(simd, 255 * 256)) + 128);
        low.to_bytes().unzip_high(high.to_bytes())
    }

    /// The planes of red, green, blue and alpha.
    #[inline(always)]
    fn over<S: Simd>(&self, simd: S, background: Pixel) -> u8x64<S> {
        // The product of the transmittance and a channel takes two parts to fit 16 bits.
        let transmittance = load(simd, &self.transmittance);
        let (high, low) =
            (transmittance >> WEIGHT_SHIFT, transmittance & ((1 << WEIGHT_SHIFT) - 1));
        let [red, green, blue, alpha] = background.map(u16::from);
        let alpha = (255 * 256 + 128) - weighted(high, low, 255 - alpha);
        let red =
            load(simd, &self.sums[0]).saturating_add(weighted(high, low, red) + 128).min(alpha);
        let green =
            load(simd, &self.sums[1]).saturating_add(weighted(high, low, green) + 128).min(alpha);
        let blue =
            load(simd, &self.sums[2]).saturating_add(weighted(high, low, blue) + 128).min(alpha);
        // The high bytes are the results.
        red.combine(green).to_bytes().unzip_high(blue.combine(alpha).to_bytes())
    }
}

#[inline(always)]
fn weighted<S: Simd>(high: u16x16<S>, low: u16x16<S>, channel: u16) -> u16x16<S> {
    high * channel + ((low * channel) >> WEIGHT_SHIFT)
}

/// Where in the list of tiles to read a tile, and where to write it. One that is not yet detailed
/// is read from the blank, and takes the next place.
#[inline(always)]
fn places(is_detailed: bool, place: &mut u32, count: &mut usize) -> (usize, usize) {
    // A branch on that would often be mispredicted.
    let known = *place as usize;
    let places = std::hint::select_unpredictable(is_detailed, (known, known), (0, *count));
    *count += usize::from(!is_detailed);
    *place = places.1 as u32;
    places
}

/// The number of samples in each pixel, in the steps that [`Shades`] allows.
///
/// An odd number goes to the nearest multiple of 4. That has no bias, and it removes the single
/// samples that rounding leaves between shapes whose edges are nearly the same.
#[inline(always)]
fn rounded_count<S: Simd>(mask: Mask<S>, odd_bit: u16) -> u16x16<S> {
    let count = samples::count(mask);
    (count + (count >> 1 & odd_bit)) & !odd_bit
}

#[inline(always)]
fn load<S: Simd>(simd: S, values: &[u16; TILE_PIXELS]) -> u16x16<S> {
    u16x16::load_array_ref(simd, values)
}

/// The values must lie between 0 and 65,535.
#[inline(always)]
fn round<S: Simd>(values: f32x16<S>) -> u16x16<S> {
    let (low, high) = (values + 0.5).to_int::<i32x16<S>>().bitcast::<u32x16<S>>().split();
    low.relaxed_narrow(high)
}
