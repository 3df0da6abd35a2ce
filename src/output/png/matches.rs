//! Finding repeats, in the way that suits drawings.
//!
//! General compressors spend most of their time keeping a window and hash chains over the blank
//! runs that make up a drawing. This one passes over a run at the speed of comparing it, and
//! looks elsewhere only where a run ends.

use bytemuck::cast;
use wide::u8x16;

use super::tokens::Tokens;

/// The furthest that deflate can refer back.
const WINDOW: usize = 32_768;

const TABLE_BITS: u32 = 12;

/// Bytes are compared this many at a time.
const WIDE: usize = 32;

/// Adds to `out` the tokens that spell `data`, whose pixels have `step` bytes.
pub(super) fn find(data: &[u8], step: usize, out: &mut Tokens) {
    // Among grey or indexed pixels, a short copy costs more bits than its literals.
    let ignored_bits = if step == 1 { 0 } else { 32 };
    let word = |at: usize| data[at..].first_chunk().map_or(0, |bytes| u64::from_le_bytes(*bytes));
    let mut table = [0_u32; 1 << TABLE_BITS];
    let (mut at, mut done) = (step, 0);
    while at + WIDE <= data.len() {
        let (here, mut source) = (word(at), at - step);
        if (here ^ word(source)) as u32 != 0 {
            let key = here << ignored_bits;
            let slot = key.wrapping_mul(0x9E37_79B9_7F4A_7C15) >> (64 - TABLE_BITS);
            source = std::mem::replace(&mut table[slot as usize], at as u32) as usize;
            if word(source) << ignored_bits != key || at - source > WINDOW {
                at += if step == 1 { bytes_before_run(&data[at - 1..]) } else { 1 };
                continue;
            }
        }
        let length = common_length(&data[source..], &data[at..]);
        out.literals(&data[done..], at - done);
        out.copy(length as u32, (at - source) as u32);
        at += length;
        done = at;
    }
    out.literals(&data[done..], data.len() - done);
}

/// How many bytes after the first come before four that repeat their neighbour, up to a limit.
#[inline]
fn bytes_before_run(data: &[u8]) -> usize {
    let repeats = same_bytes(data, &data[1..]);
    let runs = repeats & repeats >> 1 & repeats >> 2 & repeats >> 3;
    (runs.trailing_zeros() as usize).min(WIDE - 3)
}

/// A bit for each of the first [`WIDE`] bytes, set where both have the same. 0 if either is short.
#[inline]
fn same_bytes(one: &[u8], other: &[u8]) -> u32 {
    let (Some(one), Some(other)) = (one.first_chunk::<WIDE>(), other.first_chunk()) else {
        return 0;
    };
    let [a, b, c, d]: [u8x16; 4] = cast([*one, *other]);
    a.simd_eq(c).to_bitmask() | b.simd_eq(d).to_bitmask() << 16
}

/// How many bytes `earlier`, which is the longer, shares with the start of `later`.
#[inline]
fn common_length(earlier: &[u8], later: &[u8]) -> usize {
    let mut length = 0;
    for (a, b) in earlier.as_chunks::<WIDE>().0.iter().zip(later.as_chunks::<WIDE>().0) {
        match same_bytes(a, b) {
            u32::MAX => length += WIDE,
            same => return length + same.trailing_ones() as usize,
        }
    }
    length + earlier[length..].iter().zip(&later[length..]).take_while(|(a, b)| a == b).count()
}
