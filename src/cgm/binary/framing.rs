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
use crate::{
    base::Budget,
    cgm::element::{Framed, Kind},
};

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
    /// From its header to its end.
    bytes: &'a [u8],
    pads_partitions: bool,
}

impl<'a> RawElement<'a> {
    pub fn framed(&self, is_flawed: bool) -> Framed<'a> {
        let Self { code, bytes, cut, pads_partitions, .. } = *self;
        Framed { code, bytes, is_cut: cut, pads_partitions, is_flawed }
    }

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
    /// Whether the metafile goes on beyond these bytes.
    pub is_partial: bool,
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
    /// Whether that element is END METAFILE, but for no-ops.
    has_end: bool,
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

    /// Whether it has more unknown elements than `other`, or lacks its END METAFILE.
    pub fn loses_to(self, other: Self) -> bool {
        self.unknown > other.unknown || other.has_end && !self.has_end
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
        let end = offset + bytes.len();
        Self { rest: bytes, end, pads_partitions: None, is_partial: false, budget }
    }

    fn tick(&mut self, steps: usize) {
        if self.budget.is_some_and(|budget| !budget.allows(steps)) {
            self.rest = &[];
        }
    }

    pub fn offset(&self) -> usize {
        self.end - self.rest.len()
    }

    pub fn skip_bytes(&mut self, length: usize) {
        self.rest = self.rest.get(length..).unwrap_or_default();
    }

    /// The class and the id of the next element.
    pub fn next_code(&self) -> Option<(u8, u8)> {
        header(self.rest).ok().map(|(_, (code, _))| code)
    }

    /// Whether these bytes hold all of the next element, however its partitions are padded, and
    /// `margin` more.
    pub fn has_whole_element(&self, margin: usize) -> bool {
        let holds = |pads| {
            let mut trial = Self { pads_partitions: self.pads_partitions.or(Some(pads)), ..*self };
            let Some((_, first, _)) = trial.begin() else { return false };
            trial.for_each_partition(&first, |_| ());
            trial.rest.len() > margin
        };
        let is_short = header(self.rest).is_ok_and(|(_, (_, length))| length < LONG_FORM);
        if is_short { self.rest.len() > margin + 32 } else { holds(false) && holds(true) }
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
    #[inline(always)]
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
                return Framing { ends_well: self.is_partial, ..framing };
            }
            match code {
                NO_OP => framing.no_ops += 1,
                END_METAFILE if previous == Some(END_PICTURE) => {
                    return Framing { ends_well: true, has_end: true, ..framing };
                }
                (class, id) if Kind::from_code(class, id).is_some() => framing.known += 1,
                _ => framing.unknown += 1,
            }
            previous = Some(code).filter(|&code| code != NO_OP).or(previous);
            self.tick(1);
        }
        Framing { ends_well: true, has_end: previous == Some(END_METAFILE), ..framing }
    }
}

impl<'a> Iterator for RawElements<'a> {
    type Item = RawElement<'a>;

    #[inline(always)]
    fn next(&mut self) -> Option<RawElement<'a>> {
        let (offset, from) = (self.offset(), self.rest);
        let (code, first, body_offset) = self.begin()?;
        let (body, cut) = if first.continued {
            let (joined, cut) = self.join(&first);
            (joined.into(), cut)
        } else {
            self.skip_bytes(first.data.len() % 2);
            (first.data.into(), first.cut)
        };
        let bytes = &from[..from.len() - self.rest.len()];
        let pads_partitions = first.continued && self.pads_partitions == Some(true);
        Some(RawElement { code, offset, body_offset, body, cut, bytes, pads_partitions })
    }
}

impl<'a> Framed<'a> {
    /// Its parameters, with their partitions joined.
    pub fn body(&self) -> Cow<'a, [u8]> {
        let pads_partitions = Some(self.pads_partitions);
        let mut elements = RawElements { pads_partitions, ..RawElements::new(self.bytes, 0, None) };
        elements.next().map(|raw| raw.body).unwrap_or_default()
    }

    /// Its bytes, if they are a whole element that is framed as the standard says.
    #[inline]
    pub fn sound_bytes(&self) -> Option<&'a [u8]> {
        let is_sound = !self.is_cut && !self.pads_partitions && self.bytes.len().is_multiple_of(2);
        is_sound.then_some(self.bytes)
    }
}

/// Appends an element with the parameters `body`, in the short form if they allow it.
pub(crate) fn push_element((class, id): (u8, u8), body: &[u8], out: &mut Vec<u8>) {
    let (start, length) = (out.len(), body.len().min(LONG_FORM.into()) as u16);
    out.extend((u16::from(class) << 12 | u16::from(id) << 5 | length).to_be_bytes());
    match length {
        LONG_FORM => push_chunks(body, out),
        _ => out.extend_from_slice(body),
    }
    out.resize(out.len() + (out.len() - start) % 2, 0);
}

/// Appends `bytes`, which are not empty, as the partitions of an element or the chunks of a string.
pub(super) fn push_chunks(bytes: &[u8], out: &mut Vec<u8>) {
    /// It is even, so that no reader has to guess at padding, and holds whole points and colours.
    const LONGEST: usize = 32_760;
    let mut chunks = bytes.chunks(LONGEST).peekable();
    while let Some(chunk) = chunks.next() {
        out.extend((u16::from(chunks.peek().is_some()) << 15 | chunk.len() as u16).to_be_bytes());
        out.extend_from_slice(chunk);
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
