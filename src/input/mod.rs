//! Tells what an input is from its content, and streams its elements whatever the encoding.

mod gzip;
mod sniff;
#[cfg(test)]
mod tests;

use std::borrow::Cow;

use crate::base::{Limit, Limits, Origin, Result};
use crate::element::{Fault, FaultKind, Sink};
use crate::{binary, cleartext};

/// The encodings of ISO 8632 that can be read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Encoding {
    Binary,
    ClearText,
}

/// A metafile's bytes, with gzip undone.
#[derive(Debug)]
pub(crate) struct Input<'a> {
    bytes: Cow<'a, [u8]>,
    pub encoding: Encoding,
    /// What was wrong with the gzip stream.
    damage: Option<String>,
}

impl<'a> Input<'a> {
    /// Fails if the bytes are no metafile that can be read, and says what they are instead.
    pub fn open(bytes: &'a [u8], limits: &Limits) -> Result<Self> {
        limits.check(Limit::InputBytes, bytes.len() as u64)?;
        let (bytes, damage) = if gzip::is_gzip(bytes) {
            let inflated = gzip::inflate(bytes, limits)?;
            (Cow::Owned(inflated.bytes), inflated.damage)
        } else {
            (Cow::Borrowed(bytes), None)
        };
        let encoding = sniff::encoding(&bytes)?;
        Ok(Self { bytes, encoding, damage })
    }

    /// Streams the elements into `sink`.
    pub fn read(&self, limits: &Limits, sink: &mut dyn Sink) -> Result<()> {
        if let Some(message) = self.damage.clone() {
            sink.fault(Fault { kind: FaultKind::Lost, origin: Origin::default(), message });
        }
        match self.encoding {
            Encoding::Binary => binary::read(&self.bytes, limits, sink),
            Encoding::ClearText => cleartext::read(&self.bytes, limits, sink),
        }
    }
}
