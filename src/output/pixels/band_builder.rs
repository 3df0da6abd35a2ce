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

impl<'a, S: Simd> BandBuilder<'a, S> {
    /// Begins the next word, which is this one of its row.
    #[inline(always)]
    pub fn word(&mut self, word: usize, row: usize) -> WordBuilder<'_, 'a, S> {
        debug_assert_eq!(row * self.grid.stride / WORD + word, self.buffers.words.len());
        if self.buffers.tiles.len() < self.count + WORD {
            self.buffers.tiles.resize(self.count + 2 * WORD, Planes([0; _]));
        }
        let band = self.grid.band;
        let room = (band.width() - word * WORD * TILE, band.height() - row * TILE);
        let whole_tiles = if room.1 < TILE { 0 } else { room.0 / TILE };
        WordBuilder { band: self, room, whole_tiles, detailed: 0, solid: 0, colours: None }
    }

    #[inline(always)]
    pub fn finish(self) -> SparseBand {
        let (BandBuffers { words, runs, tiles }, simd) = (self.buffers, self.off_grey.simd);
        let (mut band, tiles) = (SparseBand::solid([0; 4]), &tiles[..self.count]);
        if self.off_grey.simd_eq(0).all_true() {
            band.greys.extend(tiles.iter().map(|tile| tile.0.as_chunks::<TILE_PIXELS>().0[0]));
        } else {
            band.colours.reserve_exact(tiles.len());
            for tile in tiles {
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

pub(super) struct WordBuilder<'b, 'a, S: Simd> {
    band: &'b mut BandBuilder<'a, S>,
    /// The pixels from the word's top left corner to the right side and the bottom of the band.
    room: (usize, usize),
    /// The tiles from this one on reach outside the band.
    whole_tiles: usize,
    /// The tiles that have been added, by whether they have one colour.
    detailed: u64,
    solid: u64,
    /// The colours of the latter.
    colours: Option<[u32; WORD]>,
}

impl<S: Simd> WordBuilder<'_, '_, S> {
    /// Adds the next tile whose pixels may differ, as its planes of red, green, blue and alpha.
    #[inline(always)]
    pub fn add(&mut self, bit: usize, mut planes: u8x64<S>) {
        let (simd, band) = (planes.simd, &mut *self.band);
        if bit >= self.whole_tiles {
            let nearest = nearest_inside(self.room.0 - bit * TILE, self.room.1);
            planes = planes.swizzle_dyn_within_blocks(u8x64::block_splat(nearest.simd_into(simd)));
        }
        if planes.simd_eq(planes.swizzle_dyn_within_blocks(u8x64::splat(simd, 0))).all_true() {
            let colour =
                [planes[0], planes[TILE_PIXELS], planes[2 * TILE_PIXELS], planes[3 * TILE_PIXELS]];
            self.colours.get_or_insert([0; _])[bit] = u32::from_ne_bytes(colour);
            self.solid |= 1 << bit;
        } else {
            let opaque = u8x64::from_fn(simd, |lane| if lane < 3 * TILE_PIXELS { 0 } else { 255 });
            band.off_grey |= planes ^ (u8x64::block_splat(planes.split().0.split().0) | opaque);
            planes.store_array(&mut band.buffers.tiles[band.count].0);
            band.count += 1;
            self.detailed |= 1 << bit;
        }
    }

    /// The tiles that have not been added are solid. Each run of them starts at one of `starts`,
    /// and has that entry of `colours`.
    #[inline(always)]
    pub fn finish(self, starts: u64, colours: &[u32; WORD]) {
        let BandBuffers { words, runs, .. } = self.band.buffers;
        let own_colours = self.colours.as_ref().unwrap_or(colours);
        for bit in set_bits(starts | self.solid) {
            let colour =
                if starts >> bit & 1 != 0 { colours } else { own_colours }[bit].to_ne_bytes();
            if runs.last().is_none_or(|run| run.colour != colour) {
                let start = if runs.is_empty() { 0 } else { words.len() * WORD + bit };
                runs.push(Run { start: start as u32, colour });
            }
        }
        let first_index = self.band.count as u32 - self.detailed.count_ones();
        words.push(Word { detailed: self.detailed, first_index });
    }
}

/// For each pixel of a tile, the nearest in its first `width` columns and `height` rows.
#[inline(always)]
fn nearest_inside(width: usize, height: usize) -> [u8; TILE_PIXELS] {
    std::array::from_fn(|at| {
        ((at / TILE).min(height - 1) * TILE + (at % TILE).min(width - 1)) as u8
    })
}
