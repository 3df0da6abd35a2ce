//! Tokens as one deflate block with its own codes (RFC 1951, 3.2.7).

use super::{
    huffman::{Code, codes},
    tokens::{DISTANCE_SYMBOLS, END_OF_BLOCK, MAIN_SYMBOLS, TABLE, Token, extra_bits},
};

/// The order in which a block's header lists the code for code lengths.
const HEADER_ORDER: [usize; 19] =
    [16, 17, 18, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15];

/// More than the header, the end and the writer's overshoot can take.
const SPARE_BYTES: usize = 320;

/// A block that ends on a whole byte, so that another can follow it.
pub(super) fn encode(tokens: &[Token], is_last: bool) -> Vec<u8> {
    let counts = count(tokens);
    let all = [codes(&counts[MAIN_SYMBOLS], 15), codes(&counts[DISTANCE_SYMBOLS], 15)].concat();
    // Each symbol's code, and its length together with the extra bits.
    let mut table = [(Code::default(), 0); TABLE];
    for (symbol, &code) in all.iter().enumerate() {
        table[symbol] = (code, code.length + extra_bits(symbol));
    }
    let bits: usize =
        counts.iter().zip(&table).map(|(&count, it)| count as usize * it.1 as usize).sum();
    let mut bytes = vec![0; bits / 8 + SPARE_BYTES];
    let mut out = Writer { bytes: &mut bytes, at: 0, pending: 0, count: 0 };
    out.header(&all, is_last);

    let coded = |token: Token| {
        let (code, length) = table[token.symbol()];
        Code { bits: code.bits | token.extra() << code.length, length }
    };
    let (pairs, rest) = tokens.as_chunks::<2>();
    pairs.iter().for_each(|&[first, second]| out.put([coded(first), coded(second)]));
    rest.iter().for_each(|&token| out.put([coded(token)]));
    out.put([all[END_OF_BLOCK]]);
    if !is_last {
        // An empty stored block is the way to reach the end of a byte.
        out.number(0, 3);
        out.number(0, (8 - out.count) % 8);
        out.number(0xFFFF_0000, 32);
    }
    let length = out.at + usize::from(out.count > 0);
    bytes.truncate(length);
    bytes
}

fn count(tokens: &[Token]) -> [u32; TABLE] {
    // With one table, each count of a common symbol would wait for the one before.
    let mut tables = [[0; TABLE]; 4];
    let (groups, rest) = tokens.as_chunks::<4>();
    for group in groups {
        tables.iter_mut().zip(group).for_each(|(table, token)| table[token.symbol()] += 1);
    }
    rest.iter().for_each(|token| tables[0][token.symbol()] += 1);
    tables[0][END_OF_BLOCK] = 1;
    std::array::from_fn(|symbol| tables.iter().map(|table| table[symbol]).sum())
}

struct Writer<'a> {
    bytes: &'a mut [u8],
    at: usize,
    /// The `count` bits, fewer than 8, that belong to the byte at `at`.
    pending: u64,
    count: u32,
}

impl Writer<'_> {
    /// Writes up to 56 bits.
    #[inline(always)]
    fn put<const N: usize>(&mut self, codes: [Code; N]) {
        for code in codes {
            self.pending |= u64::from(code.bits) << self.count;
            self.count += code.length;
        }
        self.bytes[self.at..][..8].copy_from_slice(&self.pending.to_le_bytes());
        self.at += self.count as usize / 8;
        self.pending >>= self.count & !7;
        self.count &= 7;
    }

    #[inline(always)]
    fn number(&mut self, bits: u32, length: u32) {
        self.put([Code { bits, length }]);
    }

    /// `all` has the 286 codes of literals and lengths, then the 30 of distances.
    #[inline(always)]
    fn header(&mut self, all: &[Code], is_last: bool) {
        let mut counts = [0; HEADER_ORDER.len()];
        all.iter().for_each(|code| counts[code.length as usize] += 1);
        let length_codes = codes(&counts, 7);
        for (value, bits) in [(is_last.into(), 1), (2, 2), (286 - 257, 5), (30 - 1, 5), (19 - 4, 4)]
        {
            self.number(value, bits);
        }
        HEADER_ORDER.iter().for_each(|&length| self.number(length_codes[length].length, 3));
        all.iter().for_each(|code| self.put([length_codes[code.length as usize]]));
    }
}
