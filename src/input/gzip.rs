//! Undoes gzip (7.1 lets a whole metafile be compressed).

use std::io::{self, Read};

use flate2::bufread::MultiGzDecoder;

use crate::base::{Error, ErrorKind, Limit, Limits, Result};

pub(super) fn is_gzip(bytes: &[u8]) -> bool {
    bytes.starts_with(&[0x1f, 0x8b])
}

/// A metafile's bytes, and what was wrong with the stream that held them.
pub(super) struct Inflated {
    pub bytes: Vec<u8>,
    pub damage: Option<String>,
}

/// Beyond this many bytes, a stream is measured before any more of it is kept.
const KEPT_UNMEASURED: u64 = 64 << 20;

/// Inflating stops just past the limit, so an error gives the length from the stream's trailer,
/// which is that of its last member modulo 2³². It is believed only if deflate could reach it.
fn check_length(length: u64, compressed: &[u8], limits: &Limits) -> Result<()> {
    const GREATEST_RATIO: u64 = 1032;
    if length <= limits.get(Limit::InflatedBytes) {
        return Ok(());
    }
    let stated = compressed.last_chunk().map(|&trailer| u64::from(u32::from_le_bytes(trailer)));
    let stated = stated.filter(|stated| stated / GREATEST_RATIO <= compressed.len() as u64);
    Err(limits.refusal(Limit::InflatedBytes, length.max(stated.unwrap_or(0))))
}

/// Inflates as far as the stream is sound.
pub(super) fn inflate(compressed: &[u8], limits: &Limits) -> Result<Inflated> {
    let too_many = limits.get(Limit::InflatedBytes).saturating_add(1);
    let mut decoder = MultiGzDecoder::new(compressed).take(too_many.min(KEPT_UNMEASURED));
    let mut bytes = Vec::new();
    let mut outcome = decoder.read_to_end(&mut bytes);
    check_length(bytes.len() as u64, compressed, limits)?;
    if outcome.is_ok() && decoder.limit() == 0 {
        let mut measured = MultiGzDecoder::new(compressed).take(too_many);
        // Damage ends the measuring, and is met again below.
        let _ = io::copy(&mut measured, &mut io::sink());
        let length = too_many - measured.limit();
        check_length(length, compressed, limits)?;
        bytes.reserve_exact((length - KEPT_UNMEASURED) as usize);
        decoder.set_limit(too_many - KEPT_UNMEASURED);
        outcome = decoder.read_to_end(&mut bytes);
    }
    // An error in a header after the first member is padding or other bytes after the stream.
    let damage = outcome.err().filter(|_| bytes.is_empty() || decoder.get_ref().header().is_some());
    match damage.map(|error| format!("the gzip stream is damaged: {error}")) {
        Some(message) if bytes.is_empty() => Err(Error::new(ErrorKind::Malformed, message)),
        damage => Ok(Inflated { bytes, damage }),
    }
}
