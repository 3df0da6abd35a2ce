//! Text that counts against the budget as it grows.

use std::fmt;

use crate::base::{Budget, Limit, Reservation, Result, grown_capacity};

/// Up to this length, a buffer is not counted. Only a few dozen live at a time.
const SHORT: usize = 64 << 10;

/// When the budget has no more room, what is written is dropped and the budget's next tick fails.
pub(super) struct Buffer<'a> {
    text: String,
    pub budget: &'a Budget,
    held: Reservation,
}

impl<'a> Buffer<'a> {
    pub fn new(budget: &'a Budget) -> Self {
        Self { text: String::new(), budget, held: Reservation::detached() }
    }

    pub fn as_str(&self) -> &str {
        &self.text
    }

    pub fn len(&self) -> usize {
        self.text.len()
    }

    #[inline]
    pub fn push_str(&mut self, text: &str) {
        if self.has_room(text.len()) {
            self.text.push_str(text);
        }
    }

    #[inline]
    pub fn push(&mut self, c: char) {
        if self.has_room(c.len_utf8()) {
            self.text.push(c);
        }
    }

    pub fn prepend(&mut self, text: &str) {
        if self.has_room(text.len()) {
            self.text.insert_str(0, text);
        }
    }

    /// The text without spare room, and its memory.
    pub fn finish(mut self) -> (String, Reservation) {
        self.text.shrink_to_fit();
        self.budget.adopt(&mut self.held);
        self.held.record(self.text.len() as u64);
        (self.text, self.held)
    }

    #[inline]
    fn has_room(&mut self, more: usize) -> bool {
        more <= self.text.capacity() - self.text.len()
            || self.budget.or_stop(self.grow(more)).is_some()
    }

    #[cold]
    fn grow(&mut self, more: usize) -> Result<()> {
        let needed = self.text.len() + more;
        let capacity = grown_capacity::<u8>(self.text.capacity(), needed.max(64));
        if capacity > SHORT {
            self.budget.poll()?;
            self.budget.check(Limit::SvgBytes, needed as u64)?;
            self.budget.adopt(&mut self.held);
            self.held.resize(capacity as u64)?;
        }
        self.text.reserve_exact(capacity - self.text.len());
        Ok(())
    }
}

impl fmt::Write for Buffer<'_> {
    /// It fails once there is no more room, which ends the formatting of a long string.
    #[inline]
    fn write_str(&mut self, text: &str) -> fmt::Result {
        self.has_room(text.len()).then(|| self.text.push_str(text)).ok_or(fmt::Error)
    }
}
