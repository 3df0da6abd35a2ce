//! Putting a sparse band together from its tiles, word by word and in order.

use fearless_simd::{prelude::*, u8x16, u8x64};

use super::{
    sparse_band::{Run, SparseBand, TilePixels, Word},
    tiles::{Grid, TILE, TILE_PIXELS, WORD, set_bits},
};

/// A tile as its planes of red, green, blue and alpha.
#[derive(Clone, Copy)]
#[repr(align(64))]
struct Planes([u8; 4 * TILE_PIXELS]);

/// The buffers that one band after another uses.
#[derive(Default)]
pub(super) struct BandBuffers {
    words: Vec<Word>,
    runs: Vec<Run>,
    tiles: Vec<Planes>,
}

impl BandBuffers {
    #[inline(always)]
    pub fn begin<S: Simd>(&mut self, simd: S, grid: Grid) -> BandBuilder<'_, S> {
        self.words.clear();
        self.runs.clear();
        BandBuilder { buffers: self, grid, count: 0, off_grey: u8x64::splat(simd, 0) }
    }
}

pub(super) struct BandBuilder<'a, S: Simd> {
    buffers: &'a mut BandBuffers,
    grid: Grid,
    /// The number of detailed tiles.
    count: usize,
    /// It is zero while all of those are opaque and grey.
    off_grey: u8x64<S>,
}

impl<S: Simd> BandBuilder<'_, S> {
    /// Adds the next word of tiles, which is this one of its row.
    ///
    /// `planes` gives each of the `varied` tiles as its planes of red, green, blue and alpha, from
    /// its bit and its entry in `values`. The other tiles are solid. Each run of them begins at one
    /// of `starts`, and has that entry of `values` as its colour.
    #[inline(always)]
    pub fn add_word(
        &mut self,
        (word, row): (usize, usize),
        (varied, mut starts): (u64, u64),
        values: &mut [u32; WORD],
        planes: impl Fn(usize, u32) -> u8x64<S>,
    ) {
        let (BandBuffers { words, runs, tiles }, band) = (&mut *self.buffers, self.grid.band);
        debug_assert_eq!(row * self.grid.stride / WORD + word, words.len());
        if tiles.len() < self.count + WORD {
            tiles.resize(self.count + 2 * WORD, Planes([0; _]));
        }
        // The pixels from the word's top left corner to the right side and the bottom of the band.
        let (width, height) = (band.width() - word * WORD * TILE, band.height() - row * TILE);
        let whole_tiles = if height < TILE { 0 } else { width / TILE };
        let (simd, mut off_grey, mut detailed) = (self.off_grey.simd, self.off_grey, varied);
        let mut places = tiles[self.count..].iter_mut();
        for bit in set_bits(varied) {
            let mut planes = planes(bit, values[bit]);
            if bit >= whole_tiles {
                let nearest = nearest_inside(width - bit * TILE, height).simd_into(simd);
                planes = planes.swizzle_dyn_within_blocks(u8x64::block_splat(nearest));
            }
            if planes.simd_eq(planes.swizzle_dyn_within_blocks(u8x64::splat(simd, 0))).all_true() {
                values[bit] =
                    u32::from_ne_bytes([0, 1, 2, 3].map(|plane| planes[plane * TILE_PIXELS]));
                (starts, detailed) = (starts | 1 << bit, detailed ^ 1 << bit);
            } else if let Some(place) = places.next() {
                let opaque =
                    u8x64::from_fn(simd, |lane| if lane < 3 * TILE_PIXELS { 0 } else { 255 });
                off_grey |= planes ^ (u8x64::block_splat(planes.split().0.split().0) | opaque);
                planes.store_array(&mut place.0);
            }
        }
        for bit in set_bits(starts) {
            let colour = values[bit].to_ne_bytes();
            if runs.last().is_none_or(|run| run.colour != colour) {
                let start = if runs.is_empty() { 0 } else { words.len() * WORD + bit };
                runs.push(Run { start: start as u32, colour });
            }
        }
        words.push(Word { detailed, first_index: self.count as u32 });
        (self.count, self.off_grey) = (self.count + detailed.count_ones() as usize, off_grey);
    }

    #[inline(always)]
    pub fn finish(self) -> SparseBand {
        let (BandBuffers { words, runs, tiles }, simd) = (self.buffers, self.off_grey.simd);
        let (mut band, tiles) = (SparseBand::solid([0; 4]), &mut tiles[..self.count]);
        let (colours, alphas) = self.off_grey.as_slice().split_at(3 * TILE_PIXELS);
        band.is_grey = colours.iter().all(|&difference| difference == 0);
        band.is_opaque = alphas.iter().all(|&difference| difference == 0);
        if band.is_grey && band.is_opaque {
            band.greys.extend(tiles.iter().map(|tile| tile.0.as_chunks::<TILE_PIXELS>().0[0]));
        } else {
            band.indices = vec![0; tiles.len()];
            let count = deduplicate(simd, tiles, &mut band.indices);
            band.colours.reserve_exact(count);
            for tile in &tiles[..count] {
                let (low, high) = u8x64::load_array_ref(simd, &tile.0).split();
                let ((red, green), (blue, alpha)) = (low.split(), high.split());
                let mut pixels = TilePixels::default();
                u8x16::store_four_interleaved([red, green, blue, alpha], pixels.as_flattened_mut());
                band.colours.push(pixels);
            }
        }
        if !tiles.is_empty() {
            band.words.clone_from(words);
        }
        if runs.is_empty() {
            // No tile is solid, so any colour that the band has will do.
            band.runs[0].colour = band.detail(0)[0];
        } else {
            band.runs.clone_from(runs);
        }
        band
    }
}

/// Moves the tiles to the front, leaving out most that repeat an earlier one. Sets the new index of
/// each, and returns how many remain.
///
/// A tile is compared only with the last that had the same hash.
#[inline(always)]
fn deduplicate<S: Simd>(simd: S, tiles: &mut [Planes], indices: &mut [u32]) -> usize {
    const HASH_BITS: u32 = 9;
    /// 2⁶⁴ divided by the golden ratio, for Fibonacci hashing.
    const MULTIPLIER: u64 = 0x9E37_79B9_7F4A_7C15;
    let (mut last_with_hash, mut count) = ([0_u32; 1 << HASH_BITS], 0);
    for (position, index) in indices.iter_mut().enumerate() {
        let tile = tiles[position];
        let words = tile.0.as_chunks().0.iter().map(|&bytes| u64::from_le_bytes(bytes));
        let folded = words.take(6).fold(0, |hash: u64, word| hash.rotate_left(7) ^ word);
        let last =
            &mut last_with_hash[(folded.wrapping_mul(MULTIPLIER) >> (64 - HASH_BITS)) as usize];
        let earlier = u8x64::load_array_ref(simd, &tiles[*last as usize].0);
        let is_repeat =
            earlier.simd_eq(u8x64::load_array(simd, tile.0)).all_true() & (position > 0);
        // The next tile overwrites a repeat, which spares a branch.
        tiles[count] = tile;
        *last = std::hint::select_unpredictable(is_repeat, *last, count as u32);
        (*index, count) = (*last, count + usize::from(!is_repeat));
    }
    count
}

/// For each pixel of a tile, the nearest in its first `width` columns and `height` rows.
#[inline(always)]
fn nearest_inside(width: usize, height: usize) -> [u8; TILE_PIXELS] {
    std::array::from_fn(|at| {
        ((at / TILE).min(height - 1) * TILE + (at % TILE).min(width - 1)) as u8
    })
}
