//! Packs bits into bytes from the least significant bit up (RFC 1951, 3.1.1).
//!
//! Bits gather in a 64-bit buffer. Each write stores all 8 bytes of it, and then advances past the
//! bytes that are complete. The next write overwrites the others, so flushing needs no branch.

use super::huffman::Code;

pub(super) struct BitWriter<'a> {
    out: &'a mut [u8],
    /// The number of complete bytes in `out`.
    position: usize,
    /// Between writes, the bits of the incomplete byte at `position`.
    buffer: u64,
    buffered_bits: u32,
}

impl<'a> BitWriter<'a> {
    /// `out` must be 8 bytes longer than what will be written.
    pub fn new(out: &'a mut [u8]) -> Self {
        Self { out, position: 0, buffer: 0, buffered_bits: 0 }
    }

    /// Writes codes of up to 56 bits in all, since the buffer may hold 7 already.
    #[inline(always)]
    pub fn write_codes<const N: usize>(&mut self, codes: [Code; N]) {
        for code in codes {
            debug_assert!(u64::from(code.bits) >> code.length == 0);
            self.buffer |= u64::from(code.bits) << self.buffered_bits;
            self.buffered_bits += code.length;
        }
        debug_assert!(self.buffered_bits < u64::BITS);
        self.out[self.position..][..8].copy_from_slice(&self.buffer.to_le_bytes());
        self.position += self.buffered_bits as usize / 8;
        self.buffer >>= self.buffered_bits & !7;
        self.buffered_bits &= 7;
    }

    /// Writes a number in `length` bits.
    #[inline(always)]
    pub fn write_bits(&mut self, bits: u32, length: u32) {
        self.write_codes([Code { bits, length }]);
    }

    pub fn bits_to_byte_boundary(&self) -> u32 {
        (8 - self.buffered_bits) % 8
    }

    /// The bytes that have been written to, of which the last may be incomplete.
    pub fn bytes_written(&self) -> usize {
        self.position + usize::from(self.buffered_bits > 0)
    }
}
