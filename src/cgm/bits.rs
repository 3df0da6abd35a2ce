//! Values packed without regard to byte boundaries, most significant bit first.

use std::ops::Range;

/// The shape of one cell's value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Format {
    bits: u8,
    components: u8,
}

impl Format {
    pub const BITONAL: Self = Self { bits: 1, components: 1 };

    /// An index is one component. Fails unless there are 1 to 4 components of 1 to 32 bits.
    pub fn new(bits: u8, components: u8) -> Option<Self> {
        ((1..=32).contains(&bits) && (1..=4).contains(&components))
            .then_some(Self { bits, components })
    }

    pub(crate) const fn bytes(components: u8) -> Self {
        Self { bits: 8, components }
    }

    pub fn component_bits(self) -> u8 {
        self.bits
    }

    pub fn components(self) -> u8 {
        self.components
    }

    pub(crate) fn cell_bits(self) -> u64 {
        u64::from(self.bits) * u64::from(self.components)
    }

    /// The components of the cell that starts at bit `at`. Those it lacks are 0, except that a cell
    /// of two components has the bits that follow it as a third.
    #[cfg_attr(not(target_family = "wasm"), inline(always))]
    #[cfg_attr(target_family = "wasm", inline)]
    pub(crate) fn read(self, data: &[u8], at: u64) -> [u32; 4] {
        if self.components == 1 {
            return [read(data, at, self.bits), 0, 0, 0];
        }
        let component = |i: u8| read(data, at + u64::from(i * self.bits), self.bits);
        let last = if self.components == 4 { component(3) } else { 0 };
        [component(0), component(1), component(2), last]
    }
}

/// The length of `data` in bits.
pub(crate) fn length(data: &[u8]) -> u64 {
    data.len() as u64 * 8
}

/// The bits from `at` on, aligned to the top of a word. At least 57 are valid, since `at` may be up
/// to 7 bits into its byte. Bits past the end of `data` are 0.
#[inline]
fn window(data: &[u8], at: u64) -> u64 {
    let rest = usize::try_from(at / 8).ok().and_then(|at| data.get(at..)).unwrap_or_default();
    let bytes = rest.first_chunk().copied().unwrap_or_else(|| {
        let mut bytes = [0; 8];
        bytes[..rest.len()].copy_from_slice(rest);
        bytes
    });
    u64::from_be_bytes(bytes) << (at % 8)
}

/// The unsigned value of `bits` bits, 1 to 32, that starts at bit `at`.
#[inline]
pub(crate) fn read(data: &[u8], at: u64, bits: u8) -> u32 {
    (window(data, at) >> (64 - bits)) as u32
}

/// Calls `change` with each of `cells` whose bit differs from the one before it, in the bitonal row
/// that starts at bit `row_start`. The bit before the first of `cells` counts as 0.
///
/// It finds the changes of a whole word at once, so a long run costs little:
///
/// ```text
/// word                  0 0 1 1 1 0 0 1
/// word >> 1 | carry     c 0 0 1 1 1 0 0     c is the last bit of the word before
/// XOR                   c 0 1 0 0 1 0 1     a one at each change
/// ```
#[inline]
pub(crate) fn for_each_change(
    data: &[u8],
    row_start: u64,
    cells: Range<u32>,
    mut change: impl FnMut(u32),
) {
    /// The whole bytes among the valid bits of a [`window`].
    const CELLS_PER_WORD: u32 = 56;
    let mut carry = 0;
    for start in cells.clone().step_by(CELLS_PER_WORD as usize) {
        let word = window(data, row_start + u64::from(start));
        let count = CELLS_PER_WORD.min(cells.end - start);
        let mut changes = (word ^ (word >> 1 | carry)) & !(u64::MAX >> count);
        carry = word << (CELLS_PER_WORD - 1) & 1 << 63;
        while changes != 0 {
            let offset = changes.leading_zeros();
            change(start + offset);
            changes ^= 1 << (63 - offset);
        }
    }
}

/// Packs values, most significant bit first.
pub(crate) struct Packer {
    pub bytes: Vec<u8>,
    pending: u64,
    pending_bits: u8,
}

impl Packer {
    pub fn with_capacity(bytes: usize) -> Self {
        Self { bytes: Vec::with_capacity(bytes), pending: 0, pending_bits: 0 }
    }

    pub fn push(&mut self, value: u32, bits: u8) {
        self.pending = self.pending << bits | u64::from(value);
        self.pending_bits += bits;
        while self.pending_bits >= 8 {
            self.pending_bits -= 8;
            self.bytes.push((self.pending >> self.pending_bits) as u8);
        }
    }

    /// Adds zeros up to a multiple of `bits`, which is at most 32.
    pub fn pad(&mut self, bits: u32) {
        let length = self.bytes.len() as u64 * 8 + u64::from(self.pending_bits);
        self.push(0, (length.next_multiple_of(bits.into()) - length) as u8);
    }
}
