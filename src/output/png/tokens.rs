//! LZ77 literals and matches as DEFLATE symbols (RFC 1951, 3.2.5).
//!
//! DEFLATE has one alphabet for literals and match lengths, and another for match distances. Here
//! the second is numbered after the first, so that one table serves both and the block writer
//! treats all tokens alike, without a branch:
//!
//! ```text
//!   0..=255  a literal byte
//!       256  the end of the block
//! 257..=285  a match length, from 3 to 258
//! 286..=315  a match distance, from 1 to 32,768: the RFC's distance codes 0 to 29
//! ```
//!
//! A literal is one token. A match is two: its length, then its distance. A length or distance
//! symbol stands for a range of values, and extra bits after its Huffman code select one of them.

use std::ops::Range;

use fearless_simd::{prelude::*, u8x16};

pub(super) const LITERAL_LENGTH_SYMBOLS: Range<usize> = 0..286;
pub(super) const DISTANCE_SYMBOLS: Range<usize> = 286..316;
pub(super) const END_OF_BLOCK: usize = 256;
const FIRST_LENGTH_SYMBOL: u32 = 257;
/// It stands for [`MAX_LENGTH`] alone, and has no extra bits.
const MAX_LENGTH_SYMBOL: u32 = 285;

/// The values of a token's symbol field. A table of this size needs no bounds check.
pub(super) const SYMBOL_SLOTS: usize = 512;

const MIN_LENGTH: u32 = 3;
const MAX_LENGTH: u32 = 258;
/// The size of DEFLATE's sliding window.
pub(super) const MAX_DISTANCE: usize = 32_768;

/// A symbol with the value of its extra bits.
///
/// ```text
///  31      22 21           9 8       0
/// +----------+--------------+---------+
/// |    0     | extra value  | symbol  |
/// +----------+--------------+---------+
/// ```
#[derive(Clone, Copy)]
pub(super) struct Token(u32);

impl Token {
    /// The token for a length less 3, or for a distance less 1.
    ///
    /// The RFC's two tables follow one rule, like a small floating-point format. The symbol holds
    /// the exponent of `value` and the `mantissa_bits` bits after its leading one, which are 2 for
    /// lengths and 1 for distances. The `n` bits below those are the extra bits:
    ///
    /// ```text
    /// n      = max(floor(log2(value)) - mantissa_bits, 0)
    /// symbol = first_symbol + (n << mantissa_bits) + (value >> n)
    /// extra  = value mod 2ⁿ
    /// ```
    #[inline]
    fn new(first_symbol: u32, value: u32, mantissa_bits: u32) -> Self {
        let n = (value | 1 << mantissa_bits).ilog2() - mantissa_bits;
        let symbol = first_symbol + (n << mantissa_bits) + (value >> n);
        debug_assert_eq!(extra_bit_count(symbol as usize), n);
        Self(symbol + (value & ((1 << n) - 1)) * SYMBOL_SLOTS as u32)
    }

    #[inline]
    pub fn symbol(self) -> usize {
        self.0 as usize % SYMBOL_SLOTS
    }

    #[inline]
    pub fn extra_value(self) -> u32 {
        self.0 / SYMBOL_SLOTS as u32
    }
}

/// The number of extra bits that follow a symbol.
pub(super) fn extra_bit_count(symbol: usize) -> u32 {
    match symbol as u32 {
        length @ 261..MAX_LENGTH_SYMBOL => (length - 261) / 4,
        distance @ 288.. => (distance - 288) / 2,
        _ => 0,
    }
}

#[derive(Default)]
pub(super) struct Tokens(Vec<Token>);

impl Tokens {
    pub fn as_slice(&self) -> &[Token] {
        &self.0
    }

    pub fn clear(&mut self) {
        self.0.clear();
    }

    /// Appends the first `count` of `bytes`. It is faster if `bytes` go on beyond those.
    #[inline(always)]
    pub fn push_literals<S: Simd>(&mut self, simd: S, bytes: &[u8], count: usize) {
        let literal = |&byte: &u8| Token(byte.into());
        match bytes.first_chunk::<16>() {
            // Writing too many and dropping the rest is faster than a loop of unknown length.
            Some(chunk) if count <= chunk.len() => {
                let length = self.0.len() + count;
                let (low, high) = u8x16::load_array_ref(simd, chunk).widen();
                let (low, high) = low.combine(high).widen();
                self.0.extend_from_slice(&low.combine(high).to_array().map(Token));
                self.0.truncate(length);
            }
            _ => self.0.extend(bytes[..count].iter().map(literal)),
        }
    }

    /// Appends a match. One that is too long for DEFLATE becomes several at the same distance.
    #[inline(always)]
    pub fn push_match(&mut self, mut length: u32, distance: u32) {
        debug_assert!(length >= MIN_LENGTH && (1..=MAX_DISTANCE).contains(&(distance as usize)));
        let distance = Token::new(DISTANCE_SYMBOLS.start as u32, distance - 1, 1);
        let short_match =
            |length: u32| [Token::new(FIRST_LENGTH_SYMBOL, length - MIN_LENGTH, 2), distance];
        while length >= MAX_LENGTH + MIN_LENGTH {
            self.0.extend([Token(MAX_LENGTH_SYMBOL), distance]);
            length -= MAX_LENGTH;
        }
        // The rule of `Token::new` ends at 257, and no match may be shorter than 3.
        if length >= MAX_LENGTH {
            self.0.extend(short_match(length - MIN_LENGTH));
            length = MIN_LENGTH;
        }
        self.0.extend(short_match(length));
    }
}
