//! The records in which NCAR Graphics writes a binary metafile (`.ncgm`, `gmeta`).
//!
//! A record has 1,440 bytes. Its first two give the length of its data, and the high half of the
//! third its type. The data starts at the fifth, and an element may run on into the next record.

use super::{fault, wrapped_in};
use crate::{
    base::{Budget, Location, Result},
    cgm::{
        binary,
        element::{Fault, FaultKind},
    },
};

const RECORD: usize = 1440;
const CONTROL: usize = 4;

/// The types of record that hold a metafile, and that hold a heading for the whole file.
const METAFILE: u8 = 3;
const HEADING: u8 = 4;

/// For each record, the offset of its data among the joined data and in the file.
#[derive(Debug, Default)]
pub(super) struct Records(Vec<(usize, usize)>);

impl Records {
    /// Where a byte of the joined data stands in the file. Without records, nothing has moved.
    #[inline]
    pub fn in_file(&self, offset: usize) -> usize {
        let before = &self.0[..self.0.partition_point(|&(joined, _)| joined <= offset)];
        before.last().map_or(offset, |&(joined, in_file)| in_file + offset - joined)
    }
}

/// The type and the data of a record, which the end of the file may cut short.
fn parse(record: &[u8]) -> Option<(u8, &[u8])> {
    let (&[high, low, flags, _], rest) = record.split_first_chunk::<CONTROL>()?;
    let length = usize::from(u16::from_be_bytes([high, low]));
    (length <= RECORD - CONTROL).then(|| (flags >> 4, &rest[..length.min(rest.len())]))
}

pub(super) fn is_ncar(bytes: &[u8]) -> bool {
    let mut records = bytes.chunks(RECORD).map_while(parse);
    // The start of a bare metafile may look like control bytes, but no BEGIN METAFILE follows it.
    let first = records.find(|&(kind, _)| kind != HEADING);
    matches!(first, Some((METAFILE, data)) if binary::is_binary(data))
}

/// The memory that [`join`] takes: the data, and a list of the records that may have twice its
/// room.
pub(super) fn joined_bytes(bytes: &[u8]) -> usize {
    bytes.len() + bytes.len() / RECORD * 2 * size_of::<(usize, usize)>()
}

/// Joins the data of the records in `bytes`, which stand at `offset` in the file.
pub(super) fn join(
    bytes: &[u8],
    offset: usize,
    faults: &mut Vec<Fault>,
    budget: &Budget,
) -> Result<(Vec<u8>, Records)> {
    faults.push(wrapped_in("the records of NCAR Graphics"));
    let (mut joined, mut records) = (Vec::with_capacity(bytes.len()), Vec::new());
    let mut first_skipped = None;
    for (record, start) in bytes.chunks(RECORD).zip((offset..).step_by(RECORD)) {
        budget.tick(RECORD / 16)?;
        match parse(record) {
            Some((METAFILE, data)) => {
                records.push((joined.len(), start + CONTROL));
                joined.extend_from_slice(data);
            }
            Some((HEADING, _) | (_, [])) => {}
            _ if record.len() < CONTROL => {}
            _ => first_skipped = first_skipped.or(Some(start)),
        }
    }
    faults.extend(first_skipped.map(|start| Fault {
        origin: Location::Byte(start).into(),
        ..fault(FaultKind::Lost, "NCAR records that hold no part of a metafile are skipped")
    }));
    Ok((joined, Records(records)))
}
