//! Framing: splits the bytes into elements, by their command headers and partitions (5.4).
//!
//! All words are big-endian:
//!
//! ```text
//!                  15     12 11           5 4        0
//! command header  |  class  |      id      |  length  |   a length of 31 means the long form
//!
//!                  15 14                             0
//! partition word  | P |            length             |   P = 1 if another partition follows
//!
//! short form      header, data, [pad]
//! long form       header, partition word, data, partition word, data, ..., [pad]
//! ```
//!
//! A pad byte follows only a whole element, so the partition after an odd one starts at an odd
//! offset. Some writers pad each partition instead. Nothing in a header tells which was done, so at
//! the first odd partition the rest of the metafile is framed both ways, and the better [`Framing`]
//! decides.

use std::borrow::Cow;

use nom::{Parser, number::complete::be_u16};

use super::number::Parsed;
use crate::{base::Budget, cgm::element::Kind};

/// The length in a header that announces the long form.
const LONG_FORM: u16 = 31;

pub(super) const NO_OP: (u8, u8) = (0, 0);
pub(super) const BEGIN_METAFILE: (u8, u8) = (0, 1);
const END_METAFILE: (u8, u8) = (0, 2);
const END_PICTURE: (u8, u8) = (0, 5);

/// One element whose parameters are not decoded yet, with its partitions joined.
pub(super) struct RawElement<'a> {
    /// Class and id.
    pub code: (u8, u8),
    pub offset: usize,
    /// Where the first partition's data starts.
    pub body_offset: usize,
    pub body: Cow<'a, [u8]>,
    /// Whether the input ends before the element does.
    pub cut: bool,
}

impl RawElement<'_> {
    /// The bytes of its header and its parameters.
    pub fn length(&self) -> usize {
        self.body_offset - self.offset + self.body.len()
    }
}

/// An iterator over the elements of some bytes. A copy of it serves to look ahead.
#[derive(Clone, Copy)]
pub(super) struct RawElements<'a> {
    rest: &'a [u8],
    /// The offset of the end of the input.
    end: usize,
    /// Whether an odd partition has a pad byte before the next one. It is settled when first
    /// needed.
    pub pads_partitions: Option<bool>,
    /// When it runs out, the input seems to end there.
    budget: Option<&'a Budget>,
}

/// A run of an element's parameter data.
struct Partition<'a> {
    data: &'a [u8],
    continued: bool,
    cut: bool,
}

/// How well some bytes divide into elements.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Framing {
    /// Whether the last element is whole, and ends the bytes or the metafile.
    ends_well: bool,
    known: u64,
    unknown: u64,
    no_ops: u64,
}

impl Framing {
    /// Frames the metafile that `bytes` start with.
    pub fn of(bytes: &[u8], budget: &Budget) -> Self {
        RawElements::new(bytes, 0, Some(budget)).framing()
    }

    pub fn is_sound(self) -> bool {
        self.ends_well && self.unknown == 0
    }

    /// Whether there are more unknown elements than a few private ones or a cut would explain.
    pub fn has_lost_its_place(self) -> bool {
        self.unknown > if self.ends_well { 4 } else { 0 }
    }

    pub fn has_more_unknown_than(self, other: Self) -> bool {
        self.unknown > other.unknown
    }

    /// A reading that has lost its place takes data for unknown elements, zeros for no-ops, or
    /// several elements for the data of one. It may find its place again by chance.
    pub fn is_better_than(self, other: Self) -> bool {
        match (self.ends_well, other.ends_well) {
            (true, true) => {
                // Fewer unknown elements win, then fewer no-ops, then more known elements.
                (self.unknown, self.no_ops, other.known) < (other.unknown, other.no_ops, self.known)
            }
            (false, false) => self.known + other.unknown > other.known + self.unknown,
            (ends_well, _) => ends_well,
        }
    }
}

impl<'a> RawElements<'a> {
    /// The elements of `bytes`, which start at `offset` in the file.
    pub fn new(bytes: &'a [u8], offset: usize, budget: Option<&'a Budget>) -> Self {
        Self { rest: bytes, end: offset + bytes.len(), pads_partitions: None, budget }
    }

    fn tick(&mut self, steps: usize) {
        if self.budget.is_some_and(|budget| !budget.allows(steps)) {
            self.rest = &[];
        }
    }

    pub fn offset(&self) -> usize {
        self.end - self.rest.len()
    }

    fn skip_bytes(&mut self, length: usize) {
        self.rest = self.rest.get(length..).unwrap_or_default();
    }

    /// The class and the id of the next element.
    pub fn next_code(&self) -> Option<(u8, u8)> {
        header(self.rest).ok().map(|(_, (code, _))| code)
    }

    fn take_data(&mut self, length: usize, continued: bool) -> Partition<'a> {
        let data = self.rest.get(..length).unwrap_or(self.rest);
        self.rest = &self.rest[data.len()..];
        let cut = data.len() < length;
        Partition { data, continued: continued && !cut, cut }
    }

    fn next_partition(&mut self) -> Partition<'a> {
        match continued_length(self.rest) {
            Ok((rest, (length, continued))) => {
                self.rest = rest;
                self.take_data(length, continued)
            }
            Err(_) => Partition { data: &[], continued: false, cut: true },
        }
    }

    /// Calls `each` with `first` and the partitions after it, and says whether the last is cut.
    fn for_each_partition(
        &mut self,
        first: &Partition<'a>,
        mut each: impl FnMut(&'a [u8]),
    ) -> bool {
        each(first.data);
        let (mut length, mut continued, mut cut) = (first.data.len(), first.continued, first.cut);
        // The bytes since the last word boundary that is known.
        let mut unaligned = length;
        while continued {
            if length % 2 == 1 && self.has_partition_padding() {
                self.skip_bytes(1);
                unaligned = 0;
            }
            self.tick(1 + length / 16);
            let next = self.next_partition();
            each(next.data);
            (length, continued, cut) = (next.data.len(), next.continued, next.cut);
            unaligned += length;
        }
        // The last element of a file may lack its pad byte.
        self.skip_bytes(unaligned % 2);
        cut
    }

    /// Whether a pad byte comes next, after an odd partition that is not the last of its element.
    fn has_partition_padding(&mut self) -> bool {
        let here = *self;
        *self.pads_partitions.get_or_insert_with(|| {
            let framing = |pads| {
                let mut trial = Self { pads_partitions: Some(pads), ..here };
                // One byte stands in for the odd partition, of which only the parity matters.
                let first = Partition { data: &[0], continued: true, cut: false };
                if trial.for_each_partition(&first, |_| ()) {
                    Framing::default()
                } else {
                    trial.framing()
                }
            };
            framing(true).is_better_than(framing(false))
        })
    }

    /// Measures before it joins, so that a large raster is allocated and copied once.
    fn join(&mut self, first: &Partition<'a>) -> (Vec<u8>, bool) {
        let (mut ahead, mut length) = (*self, 0);
        ahead.for_each_partition(first, |data| length += data.len());
        self.pads_partitions = ahead.pads_partitions;
        if self.budget.is_some_and(|budget| budget.or_stop(budget.afford(length)).is_none()) {
            self.rest = &[];
            return (Vec::new(), true);
        }
        let mut joined = Vec::with_capacity(length);
        let cut = self.for_each_partition(first, |data| joined.extend_from_slice(data));
        (joined, cut)
    }

    /// Reads a header and the first partition, and gives the offset of that partition's data.
    #[inline]
    fn begin(&mut self) -> Option<((u8, u8), Partition<'a>, usize)> {
        let offset = self.offset();
        let (rest, (code, length)) = header(self.rest).ok()?;
        self.rest = rest;
        Some(match length {
            LONG_FORM => (code, self.next_partition(), offset + 4),
            _ => (code, self.take_data(length.into(), false), offset + 2),
        })
    }

    /// Frames the rest of the metafile without decoding it.
    fn framing(mut self) -> Framing {
        let (mut framing, mut previous) = (Framing::default(), None);
        while let Some((code, first, _)) = self.begin() {
            if self.for_each_partition(&first, |_| ()) {
                return framing;
            }
            match code {
                NO_OP => framing.no_ops += 1,
                END_METAFILE if previous == Some(END_PICTURE) => break,
                (class, id) if Kind::from_code(class, id).is_some() => framing.known += 1,
                _ => framing.unknown += 1,
            }
            previous = Some(code).filter(|&code| code != NO_OP).or(previous);
            self.tick(1);
        }
        Framing { ends_well: true, ..framing }
    }
}

impl<'a> Iterator for RawElements<'a> {
    type Item = RawElement<'a>;

    #[inline]
    fn next(&mut self) -> Option<RawElement<'a>> {
        let offset = self.offset();
        let (code, first, body_offset) = self.begin()?;
        let (body, cut) = if first.continued {
            let (joined, cut) = self.join(&first);
            (joined.into(), cut)
        } else {
            self.skip_bytes(first.data.len() % 2);
            (first.data.into(), first.cut)
        };
        Some(RawElement { code, offset, body_offset, body, cut })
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
