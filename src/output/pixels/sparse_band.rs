//! Sparse storage for the pixels of one band.
//!
//! Each row is divided into *blocks* of 8 pixels, and only the blocks that differ from the
//! background are stored, one after another in row-major order. Each *group* of 64 blocks in a row
//! has an occupancy bit mask and the index of its first stored block. A block is then found by a
//! population count of the bits before its own:
//!
//! ```text
//! block in the group    0  1  2  3  4  5 ...
//! occupancy bit         0  1  1  0  0  1
//! index - first_index      0  1        2
//! ```
//!
//! If every stored pixel is opaque and grey, as in most line drawings, each takes one byte.

use bytemuck::cast;
use wide::{i16x8, i32x8, u8x16, u32x4};

use super::{Pixel, dirty::DirtyMap};

/// The number of pixels in a block.
pub(super) const BLOCK: usize = 8;

/// The number of blocks in a group.
pub(super) const GROUP_BLOCKS: usize = u64::BITS as usize;

/// A partial block at the end of a row is padded with its last pixel, which adds no new colour.
pub(super) type Block = [Pixel; BLOCK];

#[derive(Clone, Copy)]
struct Group {
    /// Bit `i` is set if the group's block `i` is stored.
    occupancy: u64,
    /// The number of stored blocks in all earlier groups of the band.
    first_index: u32,
}

/// The band's width and background are not stored, so the methods are given them.
#[derive(Clone, Default)]
pub(super) struct SparseBand {
    /// The groups of all rows. It is empty if the band has never been drawn.
    groups: Vec<Group>,
    /// The stored blocks, if all their pixels are opaque and grey.
    greys: Vec<[u8; BLOCK]>,
    /// The stored blocks otherwise.
    colours: Vec<Block>,
}

fn groups_in_row(width: usize) -> usize {
    width.div_ceil(GROUP_BLOCKS * BLOCK)
}

impl SparseBand {
    /// Moves the dirty blocks that differ from `background` out of `pixels`, and leaves the
    /// background in their place. The contents of `scratch` do not matter.
    pub fn extract(
        pixels: &mut [Pixel],
        width: usize,
        dirty: &DirtyMap,
        background: Pixel,
        scratch: &mut Vec<Block>,
    ) -> Self {
        let blank = u32x4::splat(u32::from_ne_bytes(background));
        let mut groups = Vec::with_capacity(pixels.len() / width * groups_in_row(width));
        let mut count = 0;
        for (y, row) in pixels.chunks_mut(width).enumerate() {
            let (blocks, partial) = row.as_chunks_mut::<BLOCK>();
            for (group, dirty_blocks) in dirty.blocks_in_row(y).enumerate() {
                let (mut occupancy, first_index) = (0, count as u32);
                scratch.resize(scratch.len().max(count + GROUP_BLOCKS), Block::default());
                for bit in set_bits(dirty_blocks) {
                    let block = match blocks.get_mut(group * GROUP_BLOCKS + bit) {
                        Some(block) => std::mem::replace(block, [background; BLOCK]),
                        None => take_partial_block(partial, background),
                    };
                    let [left, right]: [u32x4; 2] = cast(block);
                    let differs = !(left.simd_eq(blank) & right.simd_eq(blank)).all();
                    // The append is branchless: the next block overwrites a blank one.
                    scratch[count] = block;
                    count += usize::from(differs);
                    occupancy |= u64::from(differs) << bit;
                }
                groups.push(Group { occupancy, first_index });
            }
            debug_assert_eq!(groups.len(), (y + 1) * groups_in_row(width));
        }
        let mut greys = Vec::with_capacity(count);
        greys.extend(scratch[..count].iter().map_while(as_grey));
        if greys.len() == count {
            return Self { groups, greys, colours: Vec::new() };
        }
        drop(greys);
        Self { groups, greys: Vec::new(), colours: scratch[..count].to_vec() }
    }

    /// Writes the stored pixels, mapped by `convert`, to their positions in `rows`. The other
    /// pixels of `rows` are left as they are.
    pub fn write_to<'a, T: Copy + 'a>(
        &self,
        rows: impl Iterator<Item = &'a mut [T]>,
        width: usize,
        convert: impl Fn(Pixel) -> T,
    ) {
        debug_assert!(self.greys.is_empty() || self.colours.is_empty());
        if self.colours.is_empty() {
            self.scatter(&self.greys, rows, width, |grey| convert(opaque_grey(grey)));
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
            let (blocks, partial) = row.as_chunks_mut::<BLOCK>();
            for (group, &Group { occupancy, first_index }) in groups.iter().enumerate() {
                for (bit, source) in set_bits(occupancy).zip(&stored[first_index as usize..]) {
                    let block: [T; BLOCK] = std::array::from_fn(|lane| convert(source[lane]));
                    match blocks.get_mut(group * GROUP_BLOCKS + bit) {
                        Some(destination) => *destination = block,
                        None => partial.copy_from_slice(&block[..partial.len()]),
                    }
                }
            }
        }
    }

    /// The pixel at (`x`, `y`) in the band, or `None` if its block is not stored.
    pub fn get(&self, x: usize, y: usize, width: usize) -> Option<Pixel> {
        debug_assert!(x < width);
        let &Group { occupancy, first_index } =
            self.groups.get(y * groups_in_row(width) + x / BLOCK / GROUP_BLOCKS)?;
        let bit = 1 << (x / BLOCK % GROUP_BLOCKS);
        let index = (occupancy & bit != 0)
            .then(|| (first_index + (occupancy & (bit - 1)).count_ones()) as usize)?;
        Some(match self.colours.get(index) {
            Some(block) => block[x % BLOCK],
            None => opaque_grey(self.greys[index][x % BLOCK]),
        })
    }

    /// The size of its heap allocations.
    pub fn bytes(&self) -> usize {
        size_of_val(&*self.groups) + size_of_val(&*self.greys) + size_of_val(&*self.colours)
    }

    /// The number of stored blocks.
    pub fn block_count(&self) -> usize {
        self.greys.len() + self.colours.len()
    }

    /// The stored pixels if all are opaque and grey, and otherwise nothing.
    pub fn greys(&self) -> impl Iterator<Item = Pixel> {
        self.greys.as_flattened().iter().copied().map(opaque_grey)
    }

    /// The stored pixels if any is translucent or coloured, and otherwise nothing.
    pub fn colours(&self) -> &[Pixel] {
        self.colours.as_flattened()
    }
}

/// Pads the pixels after a row's last whole block to a block, and resets them to `background`.
#[cold]
fn take_partial_block(partial: &mut [Pixel], background: Pixel) -> Block {
    let block =
        std::array::from_fn(|lane| *partial.get(lane).or(partial.last()).unwrap_or(&background));
    partial.fill(background);
    block
}

#[inline]
fn opaque_grey(grey: u8) -> Pixel {
    [grey, grey, grey, 255]
}

/// The grey levels of `block`, if every pixel equals the opaque grey of its red channel.
#[inline]
fn as_grey(block: &Block) -> Option<[u8; BLOCK]> {
    let words = block.map(i32::from_le_bytes);
    let reds = i32x8::from(words) & i32x8::splat(255);
    let narrowed = i16x8::from_i32x8_saturate(reds);
    let expected = reds | reds << 8 | reds << 16 | i32x8::splat(i32::from_le_bytes([0, 0, 0, 255]));
    let [greys, _]: [[u8; BLOCK]; 2] = cast(u8x16::narrow_i16x8(narrowed, narrowed));
    (expected == i32x8::from(words)).then_some(greys)
}

/// The indices of the bits that are set, from the lowest.
#[inline]
pub(super) fn set_bits(mut bits: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let lowest = (bits != 0).then(|| bits.trailing_zeros() as usize);
        bits &= bits.wrapping_sub(1);
        lowest
    })
}
