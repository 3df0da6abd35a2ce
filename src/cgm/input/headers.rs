//! Headers that a transfer or a delivery puts before a metafile.

use std::ops::Range;

use super::{ncar, nitf, sniff};

/// A header, and where the file that it describes stands.
pub(super) struct Header {
    /// What it is called in messages.
    pub name: &'static str,
    pub content: Range<usize>,
}

/// The header that `bytes` start with, if a metafile follows it.
pub(super) fn find(bytes: &[u8]) -> Option<Header> {
    let macbinary = || Some(Header { name: "MacBinary", content: data_fork(bytes)? });
    let cals = || Some(Header { name: "a CALS header", content: cals_length(bytes)?..bytes.len() });
    macbinary().or_else(cals).filter(|header| {
        let content = &bytes[header.content.clone()];
        sniff::readable(content).is_some() || ncar::is_ncar(content) || nitf::is_nitf(content)
    })
}

/// MacBinary I, II and III have a header of 128 bytes, which the data fork follows.
///
/// The first has no signature, so it is known by its fields: zeros at 0, 74 and 82, and a file name
/// with its length at 1. The length of the data fork stands at 83, and at 120 that of a second
/// header, which is padded to whole blocks.
fn data_fork(bytes: &[u8]) -> Option<Range<usize>> {
    const BLOCK: usize = 128;
    let header: &[u8; BLOCK] = bytes.first_chunk()?;
    let name = header[2..65].get(..header[1].into())?;
    let is_name = !name.is_empty() && name.iter().all(|&byte| byte >= b' ');
    if !is_name || [0, 74, 82].iter().any(|&offset| header[offset] != 0) {
        return None;
    }
    let length = u32::from_be_bytes(*header[83..].first_chunk()?) as usize;
    let second_header = usize::from(u16::from_be_bytes([header[120], header[121]]));
    let start = BLOCK + second_header.next_multiple_of(BLOCK);
    (start <= bytes.len()).then(|| start..start.saturating_add(length).min(bytes.len()))
}

/// Whether `bytes` start with the identification records of MIL-STD-1840.
pub(super) fn is_cals(bytes: &[u8]) -> bool {
    let starts_with = |key: &&str| sniff::starts_with_ignoring_case(bytes, key.as_bytes());
    ["srcdocid:", "specversion:", "version: MIL-STD-1840"].iter().any(starts_with)
}

/// The records are lines of text, and the block that holds them has a length that varies with the
/// edition and the medium. So the header ends where a metafile begins.
pub(super) fn cals_length(bytes: &[u8]) -> Option<usize> {
    const LONGEST: usize = 4096;
    const SHORTEST_RECORD: usize = 80;
    if !is_cals(bytes) {
        return None;
    }
    (SHORTEST_RECORD..bytes.len().min(LONGEST + 1)).find(|&offset| {
        let rest = &bytes[offset..];
        let starts_word = bytes[offset - 1] <= b' ';
        // The header of BEGIN METAFILE has class 0 and id 1 in its first eleven bits.
        matches!(rest, [0, 0x21..=0x3F, ..] | [0, 0x20, 0x10, ..])
            || starts_word && sniff::starts_with_ignoring_case(rest, b"BEGMF")
    })
}
