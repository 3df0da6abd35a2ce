//! Writes tokens as one DEFLATE block with dynamic Huffman codes (RFC 1951, 3.2.7).
//!
//! A [`Token`] is one symbol with its extra bits, so a match is two. Distance symbols are numbered
//! from 286, after those for literals and lengths, and one table serves both alphabets.
//!
//! A first pass counts the symbols, which gives their codes and the size of the output. A second
//! pass writes the block:
//!
//! ```text
//! bits     field
//! 1        BFINAL: 1 in the last block of the stream
//! 2        BTYPE = 2: dynamic Huffman codes
//! 5        HLIT:  the number of literal/length codes, less 257
//! 5        HDIST: the number of distance codes, less 1
//! 4        HCLEN: the number of code length codes, less 4
//! 19 x 3   the lengths of the code length code, in CODE_LENGTH_ORDER
//! varies   the 286 + 30 lengths of the other two codes, each in the code length code
//! varies   for each token, its Huffman code and its extra bits
//! varies   the code of END_OF_BLOCK
//! ```
//!
//! The header always lists all three alphabets in full. Of the repeat symbols it uses 17 and 18,
//! for runs of unused symbols.

use super::{
    bit_writer::BitWriter,
    huffman::{Code, MAX_CODE_LENGTH, canonical_codes},
    tokens::{
        DISTANCE_SYMBOLS, END_OF_BLOCK, LITERAL_LENGTH_SYMBOLS, SYMBOL_SLOTS, Token,
        extra_bit_count,
    },
};

/// The order in which the header lists the symbols of the code length alphabet.
const CODE_LENGTH_ORDER: [usize; 19] =
    [16, 17, 18, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15];

/// Room for the header (at most 286 bytes), an empty uncompressed block, and the whole word that
/// the bit writer puts down at the end.
const OVERHEAD_BYTES: usize = 320;

/// How one symbol is written.
#[derive(Clone, Copy, Default)]
struct SymbolCode {
    code: Code,
    /// The length of the code and the extra bits together, which is at most 15 + 13.
    total_bits: u32,
}

/// The block for `tokens`. Unless it is the last, an empty stored block follows it, as after a sync
/// flush in zlib. That ends on a byte boundary, so the next block can simply be appended.
pub(super) fn encode(tokens: &[Token], is_last: bool) -> Vec<u8> {
    let frequencies = histogram(tokens);
    // A code is complete even if no symbol occurs, so a block without matches is valid too.
    let codes = [
        canonical_codes(&frequencies[LITERAL_LENGTH_SYMBOLS], MAX_CODE_LENGTH),
        canonical_codes(&frequencies[DISTANCE_SYMBOLS], MAX_CODE_LENGTH),
    ]
    .concat();
    let mut table = [SymbolCode::default(); SYMBOL_SLOTS];
    for (symbol, &code) in codes.iter().enumerate() {
        table[symbol] = SymbolCode { code, total_bits: code.length + extra_bit_count(symbol) };
    }
    let data_bits: usize = (frequencies.iter().zip(&table))
        .map(|(&frequency, entry)| frequency as usize * entry.total_bits as usize)
        .sum();
    let mut bytes = vec![0; data_bits / 8 + OVERHEAD_BYTES];
    let mut out = BitWriter::new(&mut bytes);
    write_header(&mut out, &codes, is_last);

    // Codes are held in the order of writing, first bit lowest, so the extra bits go above them.
    let bits_of = |token: Token| {
        let SymbolCode { code, total_bits } = table[token.symbol()];
        Code { bits: code.bits | token.extra_value() << code.length, length: total_bits }
    };
    // Any two tokens fit the 56 bits of one write.
    let (pairs, rest) = tokens.as_chunks::<2>();
    pairs.iter().for_each(|&[first, second]| out.write_codes([bits_of(first), bits_of(second)]));
    rest.iter().for_each(|&token| out.write_codes([bits_of(token)]));
    out.write_codes([codes[END_OF_BLOCK]]);
    if !is_last {
        // 3.2.4: BFINAL = 0 and BTYPE = 0, padding, then LEN = 0 and its complement NLEN.
        out.write_bits(0, 3);
        out.write_bits(0, out.bits_to_byte_boundary());
        out.write_bits(0xFFFF_0000, 32);
    }
    let length = out.bytes_written();
    bytes.truncate(length);
    bytes
}

/// How often each symbol occurs in a block of `tokens`, with the symbol that ends it.
fn histogram(tokens: &[Token]) -> [u32; SYMBOL_SLOTS] {
    // With one table, each increment for a common symbol would wait for the store of the one
    // before.
    let mut tables = [[0; SYMBOL_SLOTS]; 4];
    let (groups, rest) = tokens.as_chunks::<4>();
    for group in groups {
        tables.iter_mut().zip(group).for_each(|(table, token)| table[token.symbol()] += 1);
    }
    rest.iter().for_each(|token| tables[0][token.symbol()] += 1);
    tables[0][END_OF_BLOCK] = 1;
    std::array::from_fn(|symbol| tables.iter().map(|table| table[symbol]).sum())
}

/// `codes` are those of the literal/length alphabet, followed by those of the distance alphabet.
#[inline(always)]
fn write_header(out: &mut BitWriter<'_>, codes: &[Code], is_last: bool) {
    debug_assert_eq!(codes.len(), DISTANCE_SYMBOLS.end);
    let mut frequencies = [0; CODE_LENGTH_ORDER.len()];
    let mut entries = Vec::with_capacity(codes.len());
    for run in codes
        .chunk_by(|one, next| one.length == 0 && next.length == 0)
        .flat_map(|run| run.chunks(138))
    {
        let extra = |least: u32, length| Code { bits: run.len() as u32 - least, length };
        match run.len() {
            11.. => entries.push((18, extra(11, 7))),
            3.. => entries.push((17, extra(3, 3))),
            _ => entries.extend(run.iter().map(|code| (code.length as usize, Code::default()))),
        }
    }
    entries.iter().for_each(|&(symbol, _)| frequencies[symbol] += 1);
    // The lengths of the code length code are written in 3 bits, so none may exceed 7.
    let code_length_code = canonical_codes(&frequencies, 7);
    let fields = [
        (is_last.into(), 1), // BFINAL
        (2, 2),              // BTYPE
        (286 - 257, 5),      // HLIT
        (30 - 1, 5),         // HDIST
        (19 - 4, 4),         // HCLEN
    ];
    for (value, bits) in fields {
        out.write_bits(value, bits);
    }
    CODE_LENGTH_ORDER.iter().for_each(|&symbol| out.write_bits(code_length_code[symbol].length, 3));
    entries.iter().for_each(|&(symbol, extra)| out.write_codes([code_length_code[symbol], extra]));
}
