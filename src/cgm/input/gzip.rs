//! Undoes gzip (7.1 lets a whole metafile be compressed).

use std::io::{self, BufRead, Read};

use flate2::bufread::MultiGzDecoder;

use crate::base::{Budget, Error, ErrorKind, Limit, Reservation, Result};

pub(super) fn is_gzip(bytes: &[u8]) -> bool {
    bytes.starts_with(&[0x1f, 0x8b])
}

/// A metafile's bytes, and what was wrong with the stream that held them.
pub(super) struct Inflated {
    pub bytes: Vec<u8>,
    pub damage: Option<String>,
}

/// Beyond this many bytes, a stream is measured before any more of it is kept.
const KEPT_UNMEASURED: usize = 64 << 20;

/// The most bytes that are inflated, or taken from the stream, between two polls.
const PIECE: usize = 64 << 10;

/// A compressed stream that fails when its budget runs out. A stream of empty blocks can go on for
/// long without giving a byte.
struct Source<'a> {
    rest: &'a [u8],
    budget: &'a Budget,
}

impl BufRead for Source<'_> {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        // A block of a few bytes may have its code tables built.
        let piece = &self.rest[..self.rest.len().min(PIECE)];
        if self.budget.allows(256) { Ok(piece) } else { Err(io::ErrorKind::Other.into()) }
    }

    fn consume(&mut self, length: usize) {
        self.budget.allows(length);
        self.rest = &self.rest[length..];
    }
}

impl Read for Source<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let length = self.fill_buf()?.read(buffer)?;
        self.consume(length);
        Ok(length)
    }
}

/// Inflating stops just past the limit, so an error gives the length from the stream's trailer,
/// which is that of its last member modulo 2³². It is believed only if deflate could reach it.
fn check_length(length: u64, compressed: &[u8], budget: &Budget) -> Result<()> {
    const GREATEST_RATIO: u64 = 1032;
    if length <= budget.limits().get(Limit::InflatedBytes) {
        return budget.poll();
    }
    let stated = compressed.last_chunk().map(|&trailer| u64::from(u32::from_le_bytes(trailer)));
    let stated = stated.filter(|stated| stated / GREATEST_RATIO <= compressed.len() as u64);
    Err(budget.limits().refusal(Limit::InflatedBytes, length.max(stated.unwrap_or(0))))
}

/// The length of the stream as far as it is sound.
fn measure(compressed: &[u8], budget: &Budget) -> Result<u64> {
    let mut decoder = MultiGzDecoder::new(Source { rest: compressed, budget });
    let (mut buffer, mut length) = (vec![0; PIECE], 0);
    while let Ok(read @ 1..) = decoder.read(&mut buffer) {
        length += read as u64;
        check_length(length, compressed, budget)?;
    }
    budget.poll().map(|()| length)
}

pub(super) fn describe_damage(error: &io::Error) -> String {
    format!("the gzip stream is damaged: {error}")
}

/// Inflates as far as the stream is sound. `held` grows by the memory of the result.
pub(super) fn inflate(
    compressed: &[u8],
    budget: &Budget,
    held: &mut Reservation,
) -> Result<Inflated> {
    let mut decoder = MultiGzDecoder::new(Source { rest: compressed, budget });
    let (mut bytes, mut is_measured) = (Vec::new(), false);
    let outcome = loop {
        let mut room = PIECE;
        if bytes.len() >= KEPT_UNMEASURED && !std::mem::replace(&mut is_measured, true) {
            let length = usize::try_from(measure(compressed, budget)?).unwrap_or(usize::MAX);
            room = room.saturating_add(length.saturating_sub(bytes.len()));
        }
        held.make_room(&mut bytes, room)?;
        let read = (&mut decoder).take(PIECE as u64).read_to_end(&mut bytes);
        check_length(bytes.len() as u64, compressed, budget)?;
        if !matches!(read, Ok(PIECE)) {
            break read;
        }
    };
    // An error in a header after the first member is padding or other bytes after the stream.
    let damage = outcome.err().filter(|_| bytes.is_empty() || decoder.header().is_some());
    match damage.as_ref().map(describe_damage) {
        Some(message) if bytes.is_empty() => Err(Error::new(ErrorKind::Malformed, message)),
        damage => Ok(Inflated { bytes, damage }),
    }
}
