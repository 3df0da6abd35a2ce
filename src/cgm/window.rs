//! The part of an input that is in memory. The readers see a large file through a window that moves
//! along it, and any other input as one window.

use crate::base::Result;

/// Where an input goes on beyond a window, at least this many bytes are in sight after
/// [`Window::advance`].
pub(crate) const LOOKAHEAD: usize = 1 << 20;

pub(crate) trait Window {
    /// The bytes that are in sight and not yet read.
    fn bytes(&self) -> &[u8];

    /// The offset in the input of the first of them.
    fn offset(&self) -> usize;

    /// Whether the input ends where they do.
    fn is_last(&self) -> bool;

    /// Moves past `length` bytes.
    fn advance(&mut self, length: usize) -> Result<()>;

    /// Brings more bytes into sight, for an element that is longer than the window.
    fn widen(&mut self) -> Result<()>;

    /// Moves past what a reader could take, or else widens the window so that it can take more.
    fn make_progress(&mut self, length: usize) -> Result<()> {
        if length == 0 { self.widen() } else { self.advance(length) }
    }
}

/// An input that is all in memory, from `offset` on.
pub(crate) struct Whole<'a> {
    pub bytes: &'a [u8],
    pub offset: usize,
}

impl Window for Whole<'_> {
    fn bytes(&self) -> &[u8] {
        &self.bytes[self.offset..]
    }

    fn offset(&self) -> usize {
        self.offset
    }

    fn is_last(&self) -> bool {
        true
    }

    fn advance(&mut self, length: usize) -> Result<()> {
        self.offset += length;
        Ok(())
    }

    fn widen(&mut self) -> Result<()> {
        Ok(())
    }
}
