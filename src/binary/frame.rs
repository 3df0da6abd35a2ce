//! Command headers and partitions (5.4).

use std::borrow::Cow;

use nom::{Parser, number::complete::be_u16};

use super::number::Parsed;

/// The length in a header that announces the long form.
const LONG_FORM: u16 = 31;

/// One element, with its partitions joined.
pub(super) struct Frame<'a> {
    /// Class and id.
    pub code: (u8, u8),
    pub offset: usize,
    /// Where the first partition's data starts.
    pub body_offset: usize,
    pub body: Cow<'a, [u8]>,
    /// Whether the input ends before the element does.
    pub cut: bool,
}

pub(super) struct Frames<'a> {
    rest: &'a [u8],
    /// The offset of the end of the input.
    end: usize,
}

/// A run of an element's parameter data.
struct Partition<'a> {
    data: &'a [u8],
    continued: bool,
    cut: bool,
}

impl<'a> Frames<'a> {
    /// The elements of `bytes`, which start at `offset` in the file.
    pub fn new(bytes: &'a [u8], offset: usize) -> Self {
        Self { rest: bytes, end: offset + bytes.len() }
    }

    pub fn rest(&self) -> &'a [u8] {
        self.rest
    }

    fn offset(&self) -> usize {
        self.end - self.rest.len()
    }

    /// Takes `length` bytes and their padding, which the last element of a file may lack.
    fn take(&mut self, length: usize, continued: bool) -> Partition<'a> {
        let data = self.rest.get(..length).unwrap_or(self.rest);
        self.rest = self.rest.get(length + length % 2..).unwrap_or_default();
        let cut = data.len() < length;
        Partition { data, continued: continued && !cut, cut }
    }

    fn partition(&mut self) -> Partition<'a> {
        match continued_length(self.rest) {
            Ok((rest, (length, continued))) => {
                self.rest = rest;
                self.take(length, continued)
            }
            Err(_) => Partition { data: &[], continued: false, cut: true },
        }
    }

    /// Calls `each` with `first` and the partitions after it, and says whether the last is cut.
    fn visit(&mut self, first: &Partition<'a>, mut each: impl FnMut(&'a [u8])) -> bool {
        each(first.data);
        loop {
            let next = self.partition();
            each(next.data);
            if !next.continued {
                return next.cut;
            }
        }
    }

    /// Measures before it joins, so that a large raster is allocated and copied once.
    fn join(&mut self, first: &Partition<'a>) -> (Vec<u8>, bool) {
        let mut length = 0;
        Self { ..*self }.visit(first, |data| length += data.len());
        let mut joined = Vec::with_capacity(length);
        let cut = self.visit(first, |data| joined.extend_from_slice(data));
        (joined, cut)
    }
}

impl<'a> Iterator for Frames<'a> {
    type Item = Frame<'a>;

    #[inline]
    fn next(&mut self) -> Option<Frame<'a>> {
        let offset = self.offset();
        let (rest, (code, length)) = header(self.rest).ok()?;
        self.rest = rest;
        let (first, body_offset) = match length {
            LONG_FORM => (self.partition(), offset + 4),
            _ => (self.take(length.into(), false), offset + 2),
        };
        let (body, cut) = if first.continued {
            let (joined, cut) = self.join(&first);
            (joined.into(), cut)
        } else {
            (first.data.into(), first.cut)
        };
        Some(Frame { code, offset, body_offset, body, cut })
    }
}

/// Four bits of class, seven of id and five of length.
fn header(input: &[u8]) -> Parsed<'_, ((u8, u8), u16)> {
    be_u16.map(|word| (((word >> 12) as u8, (word >> 5 & 0x7f) as u8), word & 31)).parse(input)
}

/// Fifteen bits of length, below a flag that says whether more follows. Long strings use it too.
pub(super) fn continued_length(input: &[u8]) -> Parsed<'_, (usize, bool)> {
    be_u16.map(|word| (usize::from(word & 0x7fff), word >> 15 == 1)).parse(input)
}
