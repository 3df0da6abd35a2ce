//! Deflate's symbols (RFC 1951, 3.2.5), all in one form so that coding them needs no branch.

use std::ops::Range;

/// Literals, the end of the block, and lengths.
pub(super) const MAIN_SYMBOLS: Range<usize> = 0..286;
pub(super) const DISTANCE_SYMBOLS: Range<usize> = 286..316;
pub(super) const END_OF_BLOCK: usize = 256;

/// The size of a table that any token's symbol can index.
pub(super) const TABLE: usize = 512;

const FIRST_LENGTH: u32 = 257;
const LONGEST_COPY: u32 = 258;

/// A symbol, and above it the value of its extra bits.
#[derive(Clone, Copy)]
pub(super) struct Token(u32);

impl Token {
    /// Each doubling of `value` is split among `1 << split` symbols from `first` on.
    #[inline]
    fn new(first: u32, value: u32, split: u32) -> Self {
        let bits = (value | 1 << split).ilog2() - split;
        Self(first + (bits << split) + (value >> bits) + (value & ((1 << bits) - 1)) * TABLE as u32)
    }

    #[inline]
    pub fn symbol(self) -> usize {
        self.0 as usize % TABLE
    }

    #[inline]
    pub fn extra(self) -> u32 {
        self.0 / TABLE as u32
    }
}

/// The number of extra bits that follow a symbol.
pub(super) fn extra_bits(symbol: usize) -> u32 {
    match symbol as u32 {
        length @ 261..285 => (length - 261) / 4,
        distance @ 288.. => (distance - 288) / 2,
        _ => 0,
    }
}

#[derive(Default)]
pub(super) struct Tokens(pub Vec<Token>);

impl Tokens {
    pub fn clear(&mut self) {
        self.0.clear();
    }

    /// Adds the first `count` of `bytes`.
    #[inline]
    pub fn literals(&mut self, bytes: &[u8], count: usize) {
        let literal = |&byte: &u8| Token(byte.into());
        match bytes.first_chunk::<16>() {
            // Writing too many and dropping the rest is faster than a loop of unknown length.
            Some(enough) if count <= enough.len() => {
                let length = self.0.len() + count;
                self.0.extend(enough.iter().map(literal));
                self.0.truncate(length);
            }
            _ => self.0.extend(bytes[..count].iter().map(literal)),
        }
    }

    /// Adds a copy of 3 or more bytes.
    #[inline]
    pub fn copy(&mut self, mut length: u32, distance: u32) {
        let distance = Token::new(DISTANCE_SYMBOLS.start as u32, distance - 1, 1);
        let short = |length: u32| [Token::new(FIRST_LENGTH, length - 3, 2), distance];
        while length >= LONGEST_COPY + 3 {
            self.0.extend([Token(MAIN_SYMBOLS.end as u32 - 1), distance]);
            length -= LONGEST_COPY;
        }
        if length >= LONGEST_COPY {
            self.0.extend(short(length - 3));
            length = 3;
        }
        self.0.extend(short(length));
    }
}
