//! The stored pixels of one band.

use bytemuck::cast;
use wide::{i16x8, i32x8, u8x16, u32x4};

use super::{Pixel, dirty::DirtyMap};

/// Pixels are kept or left out in blocks of this many.
pub(super) const BLOCK: usize = 8;

pub(super) type Block = [Pixel; BLOCK];

/// The rows of a band, without the blocks that have only the background. A row's last block, if it
/// is not whole, repeats its last pixel.
#[derive(Clone, Default)]
pub(super) struct SparseBand {
    /// For each 64 blocks of each row: a bit for each, set if it is stored, and how many were set
    /// before these. It is empty if nothing has been drawn.
    groups: Vec<(u64, u32)>,
    /// The blocks, if all their pixels are opaque and grey.
    greys: Vec<[u8; BLOCK]>,
    /// The blocks otherwise.
    colours: Vec<Block>,
}

fn groups_in_row(width: usize) -> usize {
    width.div_ceil(64 * BLOCK)
}

impl SparseBand {
    /// Takes what differs from `background` out of `band`, and leaves only the background there.
    /// `spare` is a buffer that may hold anything.
    pub fn take(
        (band, width): (&mut [Pixel], usize),
        dirty: &DirtyMap,
        background: Pixel,
        spare: &mut Vec<Block>,
    ) -> Self {
        let blank = u32x4::splat(u32::from_ne_bytes(background));
        let mut groups = Vec::with_capacity(band.len() / width * groups_in_row(width));
        let mut total = 0;
        for (y, row) in band.chunks_mut(width).enumerate() {
            let (blocks, rest) = row.as_chunks_mut::<BLOCK>();
            for (group, drawn) in dirty.row(y).enumerate() {
                let (mut stored, before) = (0, total as u32);
                spare.resize(spare.len().max(total + 64), Block::default());
                for bit in set_bits(drawn) {
                    let block = match blocks.get_mut(group * 64 + bit) {
                        Some(block) => std::mem::replace(block, [background; BLOCK]),
                        None => take_rest(rest, background),
                    };
                    let [left, right]: [u32x4; 2] = cast(block);
                    let differs = !(left.simd_eq(blank) & right.simd_eq(blank)).all();
                    spare[total] = block;
                    total += usize::from(differs);
                    stored |= u64::from(differs) << bit;
                }
                groups.push((stored, before));
            }
        }
        let mut greys = Vec::with_capacity(total);
        greys.extend(spare[..total].iter().map_while(as_grey));
        if greys.len() == total {
            return Self { groups, greys, colours: Vec::new() };
        }
        drop(greys);
        Self { groups, greys: Vec::new(), colours: spare[..total].to_vec() }
    }

    /// Writes the stored pixels to their places in `rows`, each as `convert` gives it.
    pub fn put<'a, T: Copy + 'a>(
        &self,
        rows: impl Iterator<Item = &'a mut [T]>,
        width: usize,
        convert: impl Fn(Pixel) -> T,
    ) {
        if self.colours.is_empty() {
            self.scatter(&self.greys, rows, width, |grey| convert(opaque(grey)));
        } else {
            self.scatter(&self.colours, rows, width, convert);
        }
    }

    fn scatter<'a, S: Copy, T: Copy + 'a>(
        &self,
        stored: &[[S; BLOCK]],
        rows: impl Iterator<Item = &'a mut [T]>,
        width: usize,
        convert: impl Fn(S) -> T,
    ) {
        for (row, groups) in rows.zip(self.groups.chunks(groups_in_row(width))) {
            let (blocks, rest) = row.as_chunks_mut::<BLOCK>();
            for (group, &(bits, before)) in groups.iter().enumerate() {
                for (bit, source) in set_bits(bits).zip(&stored[before as usize..]) {
                    let block: [T; BLOCK] = std::array::from_fn(|lane| convert(source[lane]));
                    match blocks.get_mut(group * 64 + bit) {
                        Some(place) => *place = block,
                        None => rest.copy_from_slice(&block[..rest.len()]),
                    }
                }
            }
        }
    }

    pub fn get(&self, x: usize, y: usize, width: usize) -> Option<Pixel> {
        let &(bits, before) = self.groups.get(y * groups_in_row(width) + x / BLOCK / 64)?;
        let bit = 1 << (x / BLOCK % 64);
        let number =
            (bits & bit != 0).then(|| (before + (bits & (bit - 1)).count_ones()) as usize)?;
        Some(match self.colours.get(number) {
            Some(block) => block[x % BLOCK],
            None => opaque(self.greys[number][x % BLOCK]),
        })
    }

    /// The memory that it holds.
    pub fn bytes(&self) -> usize {
        size_of_val(&*self.groups) + size_of_val(&*self.greys) + size_of_val(&*self.colours)
    }

    /// The number of stored blocks.
    pub fn stored(&self) -> usize {
        self.greys.len() + self.colours.len()
    }

    /// The stored pixels, if all are opaque and grey.
    pub fn greys(&self) -> impl Iterator<Item = Pixel> {
        self.greys.as_flattened().iter().copied().map(opaque)
    }

    /// The stored pixels, unless all are opaque and grey.
    pub fn colours(&self) -> &[Pixel] {
        self.colours.as_flattened()
    }
}

#[cold]
fn take_rest(rest: &mut [Pixel], background: Pixel) -> Block {
    let block = std::array::from_fn(|lane| *rest.get(lane).or(rest.last()).unwrap_or(&background));
    rest.fill(background);
    block
}

#[inline]
fn opaque(grey: u8) -> Pixel {
    [grey, grey, grey, 255]
}

#[inline]
fn as_grey(block: &Block) -> Option<[u8; BLOCK]> {
    let words = block.map(i32::from_le_bytes);
    let greys = i32x8::from(words) & i32x8::splat(255);
    let narrow = i16x8::from_i32x8_saturate(greys);
    let expected =
        greys | greys << 8 | greys << 16 | i32x8::splat(i32::from_le_bytes([0, 0, 0, 255]));
    let bytes: [[u8; BLOCK]; 2] = cast(u8x16::narrow_i16x8(narrow, narrow));
    (expected == i32x8::from(words)).then_some(bytes[0])
}

/// The number of every bit that is set, in order.
#[inline]
pub(super) fn set_bits(mut bits: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let lowest = (bits != 0).then(|| bits.trailing_zeros() as usize);
        bits &= bits.wrapping_sub(1);
        lowest
    })
}
