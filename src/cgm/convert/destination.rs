//! The two kinds of output: one that can be written again, and one that cannot.

use std::io::{self, Write};

/// Where a metafile is written.
pub(crate) enum Destination<'a> {
    /// What is written stays written.
    Stream(&'a mut dyn Write),
    Draft(&'a mut dyn Draft),
}

impl Destination<'_> {
    pub(super) fn writer(&mut self) -> &mut dyn Write {
        match self {
            Self::Stream(out) => *out,
            Self::Draft(out) => *out,
        }
    }
}

/// An output that can be written again from its start.
pub(crate) trait Draft: Write {
    fn clear(&mut self) -> io::Result<()>;
}

/// A writer, and the function that empties it.
pub(super) struct Clearable<W, F> {
    pub out: W,
    pub clear: F,
}

impl<W: Write, F> Write for Clearable<W, F> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.out.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.out.flush()
    }
}

impl<W: Write, F: FnMut(&mut W) -> io::Result<()>> Draft for Clearable<W, F> {
    fn clear(&mut self) -> io::Result<()> {
        // What a buffered writer still has would otherwise follow the clearing.
        self.out.flush().and_then(|()| (self.clear)(&mut self.out))
    }
}
