//! The buffer in which clear text is laid out.
//!
//! Most of a metafile's text is short numbers, for which a copy of unknown length costs more than
//! the digits. So the buffer is kept longer than its text. A [`Cursor`] stores eight bytes at a
//! time, and moves past only those that count.

use std::io::{self, Write};

use crate::base::Budget;

const FULL: usize = 16 << 10;
/// A cursor's place is a `u8`, so no store within this many bytes needs a check of its bounds.
const ROOM: usize = 1 + u8::MAX as usize + size_of::<u64>();
/// The buffer grows by this much beyond what is needed.
const SLACK: usize = 1 << 10;

#[derive(Default)]
pub(super) struct Page {
    buffer: Vec<u8>,
    length: usize,
}

impl Page {
    pub fn text(&self) -> &[u8] {
        &self.buffer[..self.length]
    }

    pub fn len(&self) -> usize {
        self.length
    }

    pub fn truncate(&mut self, length: usize) {
        self.length = self.length.min(length);
    }

    /// Whether its text should go out before more is added.
    pub fn is_full(&self) -> bool {
        self.length >= FULL
    }

    /// Writes its text to `out` and gives the length. It is empty afterwards, even if `out` fails
    /// or `budget` runs out.
    #[inline]
    pub fn flush(&mut self, out: &mut dyn Write, budget: &Budget) -> io::Result<u64> {
        let length = std::mem::take(&mut self.length);
        budget.allows(length).then_some(()).ok_or(io::ErrorKind::Other)?;
        out.write_all(&self.buffer[..length])?;
        if self.buffer.len() > 2 * FULL {
            self.buffer = Vec::new();
        }
        Ok(length as u64)
    }

    /// The `length` bytes that follow the text.
    #[inline(always)]
    fn spare(&mut self, length: usize) -> &mut [u8] {
        if self.buffer.len() < self.length + length {
            self.grow(length);
        }
        &mut self.buffer[self.length..][..length]
    }

    #[cold]
    fn grow(&mut self, length: usize) {
        self.buffer.resize(self.length + length + SLACK, 0);
    }

    #[inline]
    pub fn push(&mut self, byte: u8) {
        self.spare(1)[0] = byte;
        self.length += 1;
    }

    #[inline]
    pub fn extend(&mut self, bytes: &[u8]) {
        self.spare(bytes.len()).copy_from_slice(bytes);
        self.length += bytes.len();
    }

    /// Repeats the text from `start` on until it stands there so many `times`.
    pub fn repeat(&mut self, start: usize, times: usize) {
        let end = start + (self.length - start) * times;
        while self.length < end {
            let length = (self.length - start).min(end - self.length);
            self.spare(length);
            self.buffer.copy_within(start..start + length, self.length);
            self.length += length;
        }
    }

    #[inline(always)]
    pub fn indent(&mut self, spaces: usize) {
        // A fill of known length is a few stores, and any other is a call.
        const USUAL: usize = 32;
        self.spare(spaces.max(USUAL))[..USUAL].fill(b' ');
        if spaces > USUAL {
            self.spare(spaces).fill(b' ');
        }
        self.length += spaces;
    }

    /// Adds what `write` writes, which must be fewer than 256 bytes.
    #[inline(always)]
    pub fn append(&mut self, write: impl FnOnce(&mut Cursor<'_>)) {
        if let Some(room) = self.spare(ROOM).first_chunk_mut() {
            let mut cursor = Cursor { room, end: 0 };
            write(&mut cursor);
            self.length += usize::from(cursor.end);
        }
    }
}

/// Up to eight bytes of text, with the first in the lowest place.
#[derive(Clone, Copy)]
pub(super) struct Word {
    bytes: u64,
    length: u8,
}

impl Word {
    #[inline(always)]
    pub const fn new(bytes: u64, length: u32) -> Self {
        Self { bytes, length: length as u8 }
    }
}

/// The end of a page's text.
pub(super) struct Cursor<'p> {
    room: &'p mut [u8; ROOM],
    end: u8,
}

impl Cursor<'_> {
    /// How many bytes it has written.
    #[inline(always)]
    pub fn written(&self) -> u8 {
        self.end
    }

    #[inline(always)]
    pub fn push(&mut self, byte: u8) {
        self.push_if(true, byte);
    }

    /// Takes no branch, so a `condition` that is hard to predict costs nothing.
    #[inline(always)]
    pub fn push_if(&mut self, condition: bool, byte: u8) {
        self.room[usize::from(self.end)] = byte;
        self.end = self.end.wrapping_add(condition.into());
    }

    #[inline(always)]
    pub fn push_word(&mut self, Word { bytes, length }: Word) {
        self.room[self.end.into()..][..size_of::<u64>()].copy_from_slice(&bytes.to_le_bytes());
        self.end = self.end.wrapping_add(length);
    }

    /// Has a copy of this cursor write. A function that is not inlined must be called so, or else
    /// the cursor is kept in memory and not in registers.
    #[inline(always)]
    pub fn delegate(&mut self, write: impl FnOnce(&mut Cursor<'_>)) {
        let mut copy = Cursor { room: self.room, end: self.end };
        write(&mut copy);
        self.end = copy.end;
    }

    #[inline(always)]
    pub fn extend(&mut self, bytes: impl IntoIterator<Item = u8>) {
        bytes.into_iter().for_each(|byte| self.push(byte));
    }
}

/// What `write` writes.
#[cfg(test)]
pub(super) fn text(write: impl FnOnce(&mut Cursor<'_>)) -> String {
    let mut page = Page::default();
    page.append(write);
    String::from_utf8_lossy(page.text()).into()
}
