//! Decoded bitonal rows, stored compactly.
//!
//! A change is a cell whose value differs from the one before it, which T.4 calls a changing
//! element. The value before the first cell is 0. Each row is stored in the shorter of two forms,
//! so line art costs little, and dithering no more than a bitmap:
//!
//! ```text
//! cells     0 0 1 1 1 0 0 1
//! changes   2, 5, 7            a native-endian u32 each
//! bitmap    0b0011_1001        most significant bit first
//! ```
//!
//! The length of a row tells its form: a list of changes is always shorter than the bitmap.

use std::ops::Range;

use crate::{
    base::{Reservation, Result},
    cgm::bits,
};

#[derive(Debug)]
pub(super) struct BitonalRows {
    /// The length of a row that is stored as a bitmap.
    bitmap_bytes: usize,
    /// Where each row ends in `data`.
    ends: Vec<usize>,
    data: Vec<u8>,
    /// Their memory while they are decoded. Afterwards the cache counts it.
    held: Reservation,
}

impl BitonalRows {
    pub fn new(width: u32, held: Reservation) -> Self {
        Self { bitmap_bytes: width.div_ceil(8) as usize, ends: Vec::new(), data: Vec::new(), held }
    }

    pub fn count(&self) -> u32 {
        self.ends.len() as u32
    }

    pub fn bytes(&self) -> usize {
        self.data.len() + self.ends.len() * size_of::<usize>()
    }

    /// Gives back the spare room. From here on the cache counts the memory.
    pub fn finish(mut self) -> Self {
        self.data.shrink_to_fit();
        self.ends.shrink_to_fit();
        Self { held: Reservation::detached(), ..self }
    }

    /// Appends a row, given as its changes in ascending order.
    pub fn push(&mut self, changes: &[u32]) -> Result<()> {
        self.held.make_room(&mut self.data, size_of_val(changes).min(self.bitmap_bytes))?;
        self.held.make_room(&mut self.ends, 1)?;
        if size_of_val(changes) < self.bitmap_bytes {
            self.data.extend(changes.iter().flat_map(|change| change.to_ne_bytes()));
        } else {
            let start = self.data.len();
            self.data.resize(start + self.bitmap_bytes, 0);
            write_bitmap(changes, &mut self.data[start..]);
        }
        self.ends.push(self.data.len());
        Ok(())
    }

    /// Calls `change` with ascending positions before `cells.end`, at each of which the value
    /// flips, starting from 0. That gives the values of `cells`, but not those of the cells before
    /// them.
    #[inline]
    pub fn for_each_change(&self, row: u32, cells: Range<u32>, change: impl FnMut(u32)) {
        let start = row.checked_sub(1).map_or(0, |previous| self.ends[previous as usize]);
        let data = &self.data[start..self.ends[row as usize]];
        if data.len() == self.bitmap_bytes {
            return bits::for_each_change(data, 0, cells, change);
        }
        let changes = data.as_chunks().0;
        let before = changes.partition_point(|&at| u32::from_ne_bytes(at) < cells.start);
        // Skipping an even number of changes keeps the value right.
        let changes = changes[before & !1..].iter().map(|&at| u32::from_ne_bytes(at));
        changes.take_while(|&at| at < cells.end).for_each(change);
    }
}

/// Fills the zeroed `row` with the running XOR of its changes.
///
/// Each change first flips the bits from its own to the end of its byte. Then each byte is inverted
/// if the one before it ends in a 1.
fn write_bitmap(changes: &[u32], row: &mut [u8]) {
    for &change in changes {
        if let Some(byte) = row.get_mut(change as usize / 8) {
            *byte ^= 0xFF >> (change % 8);
        }
    }
    let mut carry = 0;
    for byte in row {
        *byte ^= carry;
        carry = (*byte & 1) * 0xFF;
    }
}
