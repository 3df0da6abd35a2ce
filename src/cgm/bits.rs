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

    /// The components of the cell that starts at bit `at`. Those it lacks are 0.
    #[inline]
    pub(crate) fn read(self, data: &[u8], at: u64) -> [u32; 4] {
        if self.components == 1 {
            return [read(data, at, self.bits), 0, 0, 0];
        }
        let component = |i: u8| read(data, at + u64::from(i * self.bits), self.bits);
        let last = if self.components == 4 { component(3) } else { 0 };
        [component(0), component(1), component(2), last]
    }
}

pub(crate) fn length(data: &[u8]) -> u64 {
    data.len() as u64 * 8
}

/// The bits from `at` on, at the top of a word: at least 57 of them, with zeros past the end.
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

/// Calls `change` with each of `cells` whose bit differs from the one before it, in the row that
/// starts at bit `row`. The bit before the first of `cells` counts as 0.
#[inline]
pub(crate) fn for_each_change(
    data: &[u8],
    row: u64,
    cells: Range<u32>,
    mut change: impl FnMut(u32),
) {
    const STEP: u32 = 56;
    let mut previous = 0;
    for start in cells.clone().step_by(STEP as usize) {
        let word = window(data, row + u64::from(start));
        let count = STEP.min(cells.end - start);
        let mut differences = (word ^ (word >> 1 | previous)) & !(u64::MAX >> count);
        previous = word << (STEP - 1) & 1 << 63;
        while differences != 0 {
            let offset = differences.leading_zeros();
            change(start + offset);
            differences ^= 1 << (63 - offset);
        }
    }
}
