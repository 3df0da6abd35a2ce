//! Sparse storage for the pixels of one band.
//!
//! A tile is *solid* if it has one colour, and otherwise *detailed*. Only the detailed tiles have
//! their pixels stored, one after another. Each word of 64 tiles has a bit mask of them and the
//! index of its first. A tile is then found by a population count of the bits before its own:
//!
//! ```text
//! tile in the word      0  1  2  3  4  5 ...
//! detailed              0  1  1  0  0  1
//! index - first_index      0  1        2
//! ```
//!
//! The solid tiles are run-length coded, so a large area of any colour takes next to nothing. If
//! every stored pixel is opaque and grey, as in most line drawings, each takes one byte. Otherwise
//! tiles that are equal, as along a horizontal or a vertical line, mostly share their pixels.

use std::ops::Range;

use super::{
    Pixel,
    tiles::{Grid, TILE, TILE_PIXELS, WORD, set_bits},
};

/// The pixels of a tile in row-major order. Those outside the image repeat the nearest inside it,
/// which adds no new colour.
pub(super) type TilePixels = [Pixel; TILE_PIXELS];

#[derive(Clone, Copy, Default)]
pub(super) struct Word {
    /// Bit `i` is set if the word's tile `i` is detailed.
    pub detailed: u64,
    /// The number of detailed tiles in all earlier words.
    pub first_index: u32,
}

/// The colour of the solid tiles from the index `start` up to the next run.
#[derive(Clone, Copy)]
pub(super) struct Run {
    pub start: u32,
    pub colour: Pixel,
}

/// The band's size is not stored, so the methods are given it.
#[derive(Clone)]
pub(super) struct SparseBand {
    /// It is empty if no tile is detailed.
    pub words: Vec<Word>,
    /// The first starts at 0, so they cover all tiles. No two neighbours have one colour.
    pub runs: Vec<Run>,
    /// The detailed tiles, if all their pixels are opaque and grey.
    pub greys: Vec<[u8; TILE_PIXELS]>,
    /// Otherwise, for each detailed tile the index of its pixels in `colours`.
    pub indices: Vec<u32>,
    pub colours: Vec<TilePixels>,
    /// Whether all pixels of the detailed tiles are grey, and whether all are opaque.
    pub is_grey: bool,
    pub is_opaque: bool,
}

impl SparseBand {
    pub fn solid(colour: Pixel) -> Self {
        let runs = vec![Run { start: 0, colour }];
        let (words, greys, indices, colours) = Default::default();
        Self { words, runs, greys, indices, colours, is_grey: true, is_opaque: true }
    }

    /// The runs of solid tiles in a row, as their columns and their colour. They include the
    /// detailed tiles that lie among them.
    pub fn runs_in(&self, grid: Grid, row: usize) -> impl Iterator<Item = (Range<usize>, Pixel)> {
        let (start, columns) = (row * grid.stride, grid.band.width().div_ceil(TILE));
        let runs = &self.runs[self.run_at(start)..];
        let column = move |run: &Run| (run.start as usize).saturating_sub(start).min(columns);
        let ends = runs.iter().skip(1).map(column).chain([columns]);
        let spans = runs.iter().zip(ends).map(move |(run, end)| (column(run)..end, run.colour));
        spans.take_while(move |(span, _)| span.start < columns)
    }

    /// The column of each detailed tile in a row, with its index for [`Self::detail`].
    #[inline(always)]
    pub fn details_in(&self, grid: Grid, row: usize) -> impl Iterator<Item = (usize, usize)> {
        let words = self.words.chunks(grid.stride / WORD).nth(row).unwrap_or_default();
        let columns = (words.iter().enumerate())
            .flat_map(|(word, it)| set_bits(it.detailed).map(move |bit| word * WORD + bit));
        columns.zip(words.first().map_or(0, |word| word.first_index as usize)..)
    }

    #[inline(always)]
    pub fn detail(&self, index: usize) -> TilePixels {
        match self.indices.get(index) {
            Some(&index) => self.colours[index as usize],
            None => self.greys[index].map(opaque_grey),
        }
    }

    /// Writes the band's pixels, mapped by `convert`, to `out`. Each row there is preceded by
    /// `row_prefix` zero bytes.
    #[inline(always)]
    pub fn expand<const N: usize>(
        &self,
        grid: Grid,
        out: &mut [u8],
        row_prefix: usize,
        convert: impl Fn(Pixel) -> [u8; N],
    ) {
        let (width, stride) = (grid.band.width(), row_prefix + grid.band.width() * N);
        let mut converted = vec![[[0; N]; TILE_PIXELS]; self.colours.len()];
        for (to, &from) in converted.as_flattened_mut().iter_mut().zip(self.colours()) {
            *to = convert(from);
        }
        for (row, lines) in out.chunks_mut(stride * TILE).enumerate() {
            let (first_line, others) = lines.split_at_mut(stride);
            first_line[..row_prefix].fill(0);
            let pixels = first_line[row_prefix..].as_chunks_mut::<N>().0;
            for (columns, colour) in self.runs_in(grid, row) {
                let (start, end) = (columns.start * TILE, width.min(columns.end * TILE));
                fill(&mut pixels[start..end], convert(colour));
            }
            others.chunks_exact_mut(stride).for_each(|line| line.copy_from_slice(first_line));
            let words = self.words.chunks(grid.stride / WORD).nth(row).unwrap_or_default();
            for (word, &Word { detailed, first_index }) in words.iter().enumerate() {
                for (bit, index) in set_bits(detailed).zip(first_index as usize..) {
                    let tile = match self.indices.get(index) {
                        Some(&index) => converted[index as usize],
                        None => self.greys[index].map(|grey| convert(opaque_grey(grey))),
                    };
                    place(
                        tile,
                        (word * WORD + bit) * TILE,
                        &mut lines[row_prefix..],
                        stride,
                        width,
                    );
                }
            }
        }
    }

    /// The pixel at (`x`, `y`) in the band.
    pub fn get(&self, grid: Grid, x: usize, y: usize) -> Pixel {
        let tile = y / TILE * grid.stride + x / TILE;
        let Word { detailed, first_index } =
            self.words.get(tile / WORD).copied().unwrap_or_default();
        let bit = 1 << (tile % WORD);
        if detailed & bit == 0 {
            return self.runs[self.run_at(tile)].colour;
        }
        let index = (first_index + (detailed & (bit - 1)).count_ones()) as usize;
        let pixel = y % TILE * TILE + x % TILE;
        match self.indices.get(index) {
            Some(&index) => self.colours[index as usize][pixel],
            None => opaque_grey(self.greys[index][pixel]),
        }
    }

    fn run_at(&self, tile: usize) -> usize {
        self.runs.partition_point(|run| run.start as usize <= tile).saturating_sub(1)
    }

    /// The size of its heap allocations.
    pub fn bytes(&self) -> usize {
        size_of_val(&*self.words)
            + size_of_val(&*self.runs)
            + size_of_val(&*self.greys)
            + size_of_val(&*self.indices)
            + size_of_val(&*self.colours)
    }

    /// The colours of the solid tiles.
    pub fn solid_colours(&self) -> impl Iterator<Item = Pixel> {
        self.runs.iter().map(|run| run.colour)
    }

    /// The stored pixels if all are opaque and grey, and otherwise nothing.
    pub fn greys(&self) -> &[u8] {
        self.greys.as_flattened()
    }

    /// The stored pixels if any is translucent or coloured, and otherwise nothing.
    pub fn colours(&self) -> &[Pixel] {
        self.colours.as_flattened()
    }
}

/// Like `pixels.fill(value)`, which is slow for pixels of three bytes.
#[inline(always)]
fn fill<const N: usize>(pixels: &mut [[u8; N]], value: [u8; N]) {
    const FIRST: usize = 16;
    if N != 3 {
        return pixels.fill(value);
    }
    pixels.iter_mut().take(FIRST).for_each(|pixel| *pixel = value);
    let mut done = FIRST;
    while done < pixels.len() {
        pixels.copy_within(..done.min(pixels.len() - done), done);
        done *= 2;
    }
}

/// Writes a tile at `x` into the lines of its row, which are `stride` bytes apart and `width`
/// pixels long.
#[inline(always)]
fn place<const N: usize>(
    tile: [[u8; N]; TILE_PIXELS],
    x: usize,
    lines: &mut [u8],
    stride: usize,
    width: usize,
) {
    let tile = tile.as_chunks::<TILE>().0;
    if x + TILE <= width && lines.len() > (TILE - 1) * stride {
        for (line, pixels) in tile.iter().enumerate() {
            lines[line * stride + x * N..][..TILE * N].copy_from_slice(pixels.as_flattened());
        }
    } else {
        let bytes = (width - x).min(TILE) * N;
        for (line, pixels) in lines.chunks_mut(stride).zip(tile) {
            line[x * N..][..bytes].copy_from_slice(&pixels.as_flattened()[..bytes]);
        }
    }
}

#[inline]
pub(super) fn opaque_grey(grey: u8) -> Pixel {
    [grey, grey, grey, 255]
}
