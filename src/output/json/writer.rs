//! JSON text that counts against a budget as it grows.

use std::io;

use serde::Serialize;

use crate::base::{Budget, Error, ErrorKind, Reservation, Result, is_unprintable};

/// The most bytes that are taken between two ticks.
const PIECE: usize = 1 << 16;

/// JSON escapes only the C0 controls. This also escapes the other characters that a terminal would
/// obey, which can stand only inside strings.
pub(super) struct JsonWriter<'a> {
    bytes: Vec<u8>,
    budget: &'a Budget,
    held: Reservation,
    /// Why a write failed. The serializer can only pass on an I/O error.
    failure: Option<Error>,
}

impl<'a> JsonWriter<'a> {
    pub fn new(budget: &'a Budget) -> Self {
        Self { bytes: Vec::new(), budget, held: budget.reservation(), failure: None }
    }

    /// Appends text that is JSON already.
    pub fn raw(&mut self, json: &str) -> Result<()> {
        self.budget.tick(4 + json.len())?;
        self.held.make_room(&mut self.bytes, json.len())?;
        self.bytes.extend(json.as_bytes());
        Ok(())
    }

    /// Appends a value on one line.
    pub fn value(&mut self, value: &(impl Serialize + ?Sized)) -> Result<()> {
        serde_json::to_writer(&mut *self, value).map_err(|error| {
            let other = || Error::new(ErrorKind::InvalidArgument, error.to_string());
            self.failure.take().unwrap_or_else(other)
        })
    }

    pub fn finish(mut self) -> String {
        self.bytes.shrink_to_fit();
        String::from_utf8(self.bytes).expect("only whole characters are written")
    }
}

impl io::Write for JsonWriter<'_> {
    /// The serializer writes whole characters.
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        // A character that the end of the piece cuts is left for the next call.
        let piece = bytes[..bytes.len().min(PIECE)].utf8_chunks().next();
        let text = piece.map_or("", |piece| piece.valid());
        let written = match text.contains(is_unprintable) {
            true => self.raw(&printable(text)),
            false => self.raw(text),
        };
        self.failure = written.err();
        self.failure.as_ref().map_or(Ok(text.len()), |_| Err(io::ErrorKind::Other.into()))
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// A small value, indented over several lines.
pub(crate) fn pretty(value: &impl Serialize) -> String {
    printable(&serde_json::to_string_pretty(value).expect("all keys are strings"))
}

/// Line breaks stay, since the serializer has escaped those within strings.
fn printable(json: &str) -> String {
    let mut text = String::with_capacity(json.len());
    for c in json.chars() {
        if c != '\n' && is_unprintable(c) {
            text.push_str(&format!("\\u{:04x}", u32::from(c)));
        } else {
            text.push(c);
        }
    }
    text
}
