//! A greedy LZ77 match finder for drawings.
//!
//! A general compressor enters every position in hash chains, and so spends most of its time on the
//! blank runs that make up a drawing. This one tries at most two candidates at a position:
//!
//! 1. The previous pixel. If the next 4 bytes match there, this is a run of one colour, which
//!    becomes a match that overlaps its own source.
//! 2. Otherwise, the last position that had the same hash. The table has one entry for each hash
//!    and no chains.
//!
//! The first candidate that matches is extended as far as it goes, with SIMD comparisons. There is
//! no lazy matching, and the positions inside a match are not hashed, so a run costs only the time
//! to compare it.
//!
//! If neither matches, the search moves on by a byte. With pixels of one byte it skips ahead to the
//! next run instead, so that the table is consulted mainly where a run has just ended.

use fearless_simd::{prelude::*, u8x64};
use fearless_simd_macros::simd;

use super::tokens::{MAX_DISTANCE, Tokens};

const HASH_BITS: u32 = 12;

/// 2⁶⁴ divided by the golden ratio, for Fibonacci hashing.
const HASH_MULTIPLIER: u64 = 0x9E37_79B9_7F4A_7C15;

/// The most bytes that are passed over without a look at the table.
const MAX_SKIP: usize = 29;

/// Bytes are compared this many at a time.
const CHUNK: usize = 64;

/// Appends the literals and matches for `data` to `out`. No match reaches outside `data`.
#[simd]
#[inline(never)]
pub(super) fn tokenise<S: Simd>(simd: S, data: &[u8], pixel_bytes: usize, out: &mut Tokens) {
    debug_assert!((1..=4).contains(&pixel_bytes));
    // The key is the next 4 bytes, since the shift drops the other 4 of a word. Among grey or
    // indexed pixels a short match costs more bits than its literals, so there it is all 8.
    let key_shift = if pixel_bytes == 1 { 0 } else { 32 };
    let word = |at: usize| data[at..].first_chunk().map_or(0, |bytes| u64::from_le_bytes(*bytes));
    // An unused entry points at position 0, which is verified like any other candidate.
    let mut last_position = [0_u32; 1 << HASH_BITS];
    let (mut at, mut literals_start) = (pixel_bytes, 0);
    while at + 8 <= data.len() {
        let (here, mut candidate) = (word(at), at - pixel_bytes);
        let is_run = (here ^ word(candidate)) as u32 == 0;
        if !is_run {
            let key = here << key_shift;
            let hash = key.wrapping_mul(HASH_MULTIPLIER) >> (64 - HASH_BITS);
            candidate = std::mem::replace(&mut last_position[hash as usize], at as u32) as usize;
            if word(candidate) << key_shift != key || at - candidate > MAX_DISTANCE {
                at += if pixel_bytes == 1 { bytes_before_run(simd, &data[at - 1..]) } else { 1 };
                continue;
            }
        }
        let length = match_length(simd, &data[candidate..], &data[at..]);
        out.push_literals(simd, &data[literals_start..], at - literals_start);
        out.push_match(length as u32, (at - candidate) as u32);
        at += length;
        literals_start = at;
    }
    out.push_literals(simd, &data[literals_start..], data.len() - literals_start);
}

/// How far it is from `data[1]` to the next run, which is 4 bytes that each equal the byte before.
/// If no run lies within one chunk, it is the distance to the first place that was not ruled out.
#[inline(always)]
fn bytes_before_run<S: Simd>(simd: S, data: &[u8]) -> usize {
    let (Some(bytes), Some(next)) = (data.first_chunk(), data[1..].first_chunk()) else { return 1 };
    let repeats = equal_mask(simd, bytes, next);
    let run_starts = repeats & repeats >> 1 & repeats >> 2 & repeats >> 3;
    (run_starts.trailing_zeros() as usize).clamp(1, MAX_SKIP)
}

/// Bit `i` is set if `one[i] == other[i]`.
#[inline(always)]
pub(super) fn equal_mask<S: Simd>(simd: S, one: &[u8; CHUNK], other: &[u8; CHUNK]) -> u64 {
    u8x64::load_array_ref(simd, one).simd_eq(u8x64::load_array_ref(simd, other)).to_bitmask()
}

/// The length of the common prefix of two tails of the input.
#[inline(always)]
fn match_length<S: Simd>(simd: S, earlier: &[u8], later: &[u8]) -> usize {
    debug_assert!(earlier.len() > later.len());
    let mut length = 0;
    for (a, b) in earlier.as_chunks::<CHUNK>().0.iter().zip(later.as_chunks::<CHUNK>().0) {
        match equal_mask(simd, a, b) {
            u64::MAX => length += CHUNK,
            mask => return length + mask.trailing_ones() as usize,
        }
    }
    length + earlier[length..].iter().zip(&later[length..]).take_while(|(a, b)| a == b).count()
}
