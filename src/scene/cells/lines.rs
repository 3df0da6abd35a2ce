//! Decoded bitonal rows, stored compactly.

use std::ops::Range;

use crate::{
    base::{Reservation, Result},
    cgm::bits,
};

/// Bitonal rows. Each is kept as the places where its value changes or as a bit a cell, whichever
/// is shorter, so line work costs little and dithering no more than a bitmap.
#[derive(Debug)]
pub(super) struct Lines {
    /// The length of a row of bits. A shorter row is a list of changes.
    stride: usize,
    ends: Vec<usize>,
    data: Vec<u8>,
    /// Their memory, until they are a plane, which the cache counts.
    held: Reservation,
}

impl Lines {
    pub fn new(width: u32, held: Reservation) -> Self {
        Self { stride: width.div_ceil(8) as usize, ends: Vec::new(), data: Vec::new(), held }
    }

    pub fn rows(&self) -> u32 {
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

    pub fn push(&mut self, changes: &[u32]) -> Result<()> {
        self.held.make_room(&mut self.data, size_of_val(changes).min(self.stride))?;
        self.held.make_room(&mut self.ends, 1)?;
        if size_of_val(changes) < self.stride {
            self.data.extend(changes.iter().flat_map(|change| change.to_ne_bytes()));
        } else {
            let start = self.data.len();
            self.data.resize(start + self.stride, 0);
            write_bits(changes, &mut self.data[start..]);
        }
        self.ends.push(self.data.len());
        Ok(())
    }

    /// Calls `change` with each place before the end of `cells` where a row's value changes,
    /// starting from 0. Pairs of changes before the start of `cells` may be left out.
    #[inline]
    pub fn for_each_change(&self, row: u32, cells: Range<u32>, change: impl FnMut(u32)) {
        let start = row.checked_sub(1).map_or(0, |previous| self.ends[previous as usize]);
        let data = &self.data[start..self.ends[row as usize]];
        if data.len() == self.stride {
            return bits::for_each_change(data, 0, cells, change);
        }
        let changes = data.as_chunks().0;
        let before = changes.partition_point(|&at| u32::from_ne_bytes(at) < cells.start);
        let changes = changes[before & !1..].iter().map(|&at| u32::from_ne_bytes(at));
        changes.take_while(|&at| at < cells.end).for_each(change);
    }
}

/// Marks each change in its own byte, then carries the value from byte to byte.
fn write_bits(changes: &[u32], row: &mut [u8]) {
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
