//! Output that counts against a job's budget while it is built.

use std::{fmt, io};

use webcgm::{Budget, Reservation};

/// The budget is polled each time that this much more has been written.
const BYTES_PER_POLL: usize = 16 << 10;

/// Writing fails once the budget has run out, and [`Buffer::filled`] says why.
pub struct Buffer<'a> {
    text: String,
    budget: &'a Budget,
    held: Reservation,
    failure: Option<webcgm::Error>,
}

impl<'a> Buffer<'a> {
    /// The text that `write` gives.
    pub fn filled(
        budget: &'a Budget,
        write: impl FnOnce(&mut Self) -> fmt::Result,
    ) -> webcgm::Result<String> {
        let mut buffer =
            Self { text: String::new(), budget, held: budget.reserve(0)?, failure: None };
        // Only the buffer itself fails, and it keeps the reason.
        let _ = write(&mut buffer);
        // The poll tells whether an extent or a lookup was cut short.
        buffer.failure.map_or_else(|| budget.poll(), Err)?;
        buffer.text.shrink_to_fit();
        Ok(buffer.text)
    }

    pub fn len(&self) -> usize {
        self.text.len()
    }

    pub fn truncate(&mut self, length: usize) {
        self.text.truncate(length);
    }

    fn make_room(&mut self, more: usize) -> webcgm::Result<()> {
        let (length, capacity) = (self.text.len(), self.text.capacity());
        if length % BYTES_PER_POLL + more >= BYTES_PER_POLL {
            self.budget.poll()?;
        }
        if length + more > capacity {
            // It grows by an eighth, so that little of the budget goes on room that is never used.
            let grown = length + more + (length / 8).max(BYTES_PER_POLL);
            self.held.resize(grown as u64)?;
            self.text.reserve_exact(grown - length);
        }
        Ok(())
    }
}

impl fmt::Write for Buffer<'_> {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        match self.make_room(text.len()) {
            Ok(()) => self.text.push_str(text),
            Err(error) => self.failure = Some(error),
        }
        self.failure.as_ref().map_or(Ok(()), |_| Err(fmt::Error))
    }
}

/// For a writer that gives whole characters at each call.
impl io::Write for Buffer<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let text = str::from_utf8(bytes).map_err(io::Error::other)?;
        fmt::Write::write_str(self, text).map(|()| bytes.len()).map_err(io::Error::other)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
