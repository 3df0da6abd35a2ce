//! A file in memory, for the encoders of other crates, that counts against the budget.

use std::{
    fmt::Display,
    io::{self, Cursor, Seek, SeekFrom, Write},
};

use crate::base::{Budget, Error, ErrorKind, Reservation, Result};

/// Writing fails once the budget has run out, which stops the encoder.
pub(super) struct Sink<'a> {
    file: Cursor<Vec<u8>>,
    held: Reservation,
    budget: &'a Budget,
}

impl<'a> Sink<'a> {
    /// `budget` must be a [stage](Budget::stage), since a failure is left in it.
    pub fn new(budget: &'a Budget) -> Self {
        Self { file: Cursor::default(), held: budget.reservation(), budget }
    }

    /// The file, given the `outcome` of the encoder of `format`.
    pub fn finish(self, outcome: Result<(), impl Display>, format: &str) -> Result<Vec<u8>> {
        self.budget.poll()?;
        outcome.map(|()| self.file.into_inner()).map_err(|reason| refusal(format, reason))
    }
}

pub(super) fn refusal(format: &str, reason: impl Display) -> Error {
    let message = format!("the image cannot be encoded as {format}: {reason}");
    Error::new(ErrorKind::InvalidArgument, message)
}

impl Write for Sink<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let room = self.budget.tick(1 + bytes.len());
        let room = room.and_then(|()| self.held.make_room(self.file.get_mut(), bytes.len()));
        self.budget.or_stop(room).ok_or(io::ErrorKind::Other)?;
        self.file.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

impl Seek for Sink<'_> {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        self.file.seek(to)
    }
}
