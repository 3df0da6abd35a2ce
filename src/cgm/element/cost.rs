//! The memory that one element can take while it is decoded.

use super::{Attribute, CellArray, Element, Encoding, PatternTable, Primitive};
use crate::base::{Budget, Limit, Reservation, Result};

/// The bytes of a binary element that holds lists or records rather than points or cells. The
/// profile allows 32,767.
pub(crate) const LONGEST_LIST: usize = 4 << 20;

/// The bytes of a tile's method-specific parameters that are read as a record.
pub(crate) const LONGEST_METHOD_RECORD: usize = 64 << 10;

/// An element up to this length takes too little to be counted.
const SHORT: usize = 4 << 10;

/// The most bytes that a byte of a list or a record becomes. The worst case is a record of members
/// that each have one empty string.
const PER_LIST_BYTE: usize = 80;

/// The class and the id of APPLICATION STRUCTURE ATTRIBUTE, whose cost is that of any record.
pub(crate) const RECORD_CODE: (u8, u8) = (9, 1);

impl Element<'_> {
    /// Adds the cells of its colour list to `cells`, for a writer that may spell out every one.
    #[inline]
    pub fn count_cells(&self, cells: &mut u64, budget: &Budget) -> Result<()> {
        let (Self::Primitive(Primitive::CellArray(CellArray { nx, ny, .. }))
        | Self::Attribute(Attribute::PatternTable(PatternTable { nx, ny, .. }))) = self
        else {
            return Ok(());
        };
        *cells = cells.saturating_add(u64::from(nx.unsigned_abs()) * u64::from(ny.unsigned_abs()));
        budget.check(Limit::RasterCells, *cells)
    }
}

/// Reserves what decoding an element can take, given its class, its id and its `length` in bytes.
#[inline]
pub(crate) fn reserve_decoding(
    code: (u8, u8),
    length: usize,
    encoding: Encoding,
    budget: &Budget,
) -> Result<Option<Reservation>> {
    let bytes = || budget.reserve(decoding_bytes(code, length, encoding));
    (length > SHORT).then(bytes).transpose()
}

fn decoding_bytes(code: (u8, u8), length: usize, encoding: Encoding) -> u64 {
    let times = |factor: usize, most: usize| factor as u64 * length.min(most) as u64;
    let all = |factor| times(factor, usize::MAX);
    match (code, encoding) {
        // A cell array. Clear text reserves its packed cells once it has counted them.
        ((4, 9), _) => all(1),
        // A tile has its parameters as well.
        ((4, 28 | 29), _) => {
            all(1) + times(4, LONGEST_LIST) + times(PER_LIST_BYTE, LONGEST_METHOD_RECORD)
        }
        // A point takes 16 bytes and is written in 4 or more. The partitions are joined first.
        ((4, 1..=3 | 7 | 26 | 27), Encoding::Binary) => all(5),
        // These lists grow as they are read, and may have twice the room that they use.
        ((4, 1..=3 | 7 | 8 | 24..=27), _) => all(9),
        (_, Encoding::Text) => all(PER_LIST_BYTE),
        // The data of others, which is passed over.
        ((7, _), Encoding::Binary) => all(3),
        // A string may triple when it becomes UTF-8, and is copied on the way.
        (_, Encoding::Binary) => all(12) + times(PER_LIST_BYTE, LONGEST_LIST),
    }
}
