//! Tells what an input is from its content, and streams its elements whatever the encoding.
//!
//! The layers come off in this order: gzip, a header (MacBinary or CALS), and then a container
//! (NITF or NCAR's records) or converted line ends. What is left is one or more parts, and each
//! part holds one or more metafiles, end to end.

mod gzip;
mod headers;
mod ncar;
mod nitf;
mod sniff;
mod stream;
#[cfg(test)]
mod tests;
mod transfer;

use std::{borrow::Cow, cell::LazyCell, ops::Range};

use crate::{
    base::{Budget, Limit, Location, Origin, Reservation, Result, lean},
    cgm::{
        binary, cleartext,
        element::{Encoding, Fault, FaultKind, Sink, Tally},
        window::{Whole, Window},
    },
};
pub(crate) use stream::{Replay, Seekable, with_stream};

/// The bytes of an input's metafiles, with what was around them taken off.
#[derive(Debug)]
pub(crate) struct Input<'a> {
    bytes: Cow<'a, [u8]>,
    /// At least one.
    parts: Vec<Part>,
    /// Where NCAR's records stood in the file, if the bytes were joined from them.
    records: ncar::Records,
    /// What was found in the layers around the metafiles.
    faults: Vec<Fault>,
    /// The bytes as they were given, and those that were made of them.
    _held: [Reservation; 2],
}

/// Bytes that start with a metafile.
#[derive(Debug)]
struct Part {
    range: Range<usize>,
    encoding: Encoding,
}

impl<'a> Input<'a> {
    /// Fails if the bytes hold no metafile that can be read, and says what they are instead.
    pub fn open(bytes: &'a [u8], budget: &Budget) -> Result<Self> {
        budget.check(Limit::InputBytes, bytes.len() as u64)?;
        let (given, mut made) = (budget.reserve(bytes.len() as u64)?, budget.reservation());
        let (mut bytes, mut faults) = (Cow::Borrowed(bytes), Vec::new());
        if gzip::is_gzip(&bytes) {
            let inflated = gzip::inflate(&bytes, budget, &mut made)?;
            faults.extend(inflated.damage.map(|message| fault(FaultKind::Lost, message)));
            bytes = inflated.bytes.into();
        }
        let mut range = 0..bytes.len();
        if let Some(header) = headers::find(&bytes) {
            faults.push(wrapped_in(header.name));
            range = header.content;
        }
        let (content, mut records) = (&bytes[range.clone()], ncar::Records::default());
        let parts = if (nitf::is_nitf(content) || ncar::is_ncar(content)) && lean::lacks() {
            return Err(lean::refusal("an NITF or NCAR file"));
        } else if nitf::is_nitf(content) {
            nitf::graphics(&bytes[..range.end], range.start, &mut faults)?
        } else if ncar::is_ncar(content) {
            let held = budget.reserve(ncar::joined_bytes(content) as u64)?;
            let joined;
            (joined, records) = ncar::join(content, range.start, &mut faults, budget)?;
            (bytes, made) = (joined.into(), held);
            vec![Part { range: 0..bytes.len(), encoding: Encoding::Binary }]
        } else {
            let encoding = sniff::encoding(content)?;
            if let Some(damage) = transfer::diagnose(content, encoding, budget)? {
                faults.push(fault(FaultKind::Lost, damage.message));
                if let Some(restored) = damage.restored {
                    made.record(restored.capacity() as u64);
                    (range, bytes) = (0..restored.len(), restored.into());
                }
            }
            vec![Part { range, encoding }]
        };
        Ok(Self { bytes, parts, records, faults, _held: [given, made] })
    }

    /// The encoding of the first metafile.
    pub fn encoding(&self) -> Encoding {
        self.parts[0].encoding
    }

    /// Streams the elements of all its metafiles into `sink`.
    pub fn read(&self, budget: &Budget, sink: &mut dyn Sink) -> Result<Tally> {
        self.faults.iter().cloned().for_each(|fault| sink.fault(fault));
        let mut tally = Tally::default();
        for (index, part) in self.parts.iter().enumerate() {
            if index > 0 {
                sink.next_metafile(part.encoding, self.locate(part.range.start))?;
            }
            let Range { start, end } = part.range;
            let window = &mut Whole { bytes: &self.bytes[..end], offset: start };
            let is_utf_8 = LazyCell::new(|| is_utf_8(&self.bytes[start..end], budget));
            let reading =
                Reading { locate: &|it| self.locate(it), is_utf_8: &|| *is_utf_8, budget };
            reading.metafiles(window, part.encoding, &mut tally, sink)?;
        }
        // The readers take a budget that has run out for the end of the input.
        budget.poll().map(|()| tally)
    }

    fn locate(&self, offset: usize) -> Location {
        Location::Byte(self.records.in_file(offset))
    }
}

/// What is needed to read one part.
#[derive(Clone, Copy)]
struct Reading<'a> {
    /// Turns an offset of the window into a place in the file.
    locate: &'a dyn Fn(usize) -> Location,
    /// Whether the part as a whole is valid UTF-8.
    is_utf_8: &'a dyn Fn() -> bool,
    budget: &'a Budget,
}

impl Reading<'_> {
    /// Streams the metafiles that stand end to end in `window`. The first is in `encoding`.
    fn metafiles(
        &self,
        window: &mut dyn Window,
        mut encoding: Encoding,
        tally: &mut Tally,
        sink: &mut dyn Sink,
    ) -> Result<()> {
        let (Self { locate, is_utf_8, budget }, mut pads_partitions) = (*self, None);
        loop {
            let progress = if encoding == Encoding::Binary {
                Some(binary::read(window, locate, &mut pads_partitions, budget, tally, sink)?)
            } else if lean::lacks() {
                return Err(lean::refusal("clear text"));
            } else {
                let is_followed = |rest: &[u8]| sniff::following(rest, budget).is_some();
                if !cleartext::read(window, is_utf_8(), is_followed, budget, tally, sink)? {
                    return Ok(());
                }
                None
            };
            let (end, next) = (window.offset(), sniff::following(window.bytes(), budget));
            let has_more = next.is_none() && has_data(window, budget)?;
            tally.skipped_bytes += if has_more { window.bytes().len() } else { 0 };
            if let Some((kind, message)) = progress.and_then(|it| it.fault(has_more)) {
                sink.fault(Fault { origin: locate(end).into(), ..fault(kind, message) });
            }
            let Some((gap, next)) = next else { return Ok(()) };
            window.advance(gap)?;
            encoding = next;
            sink.next_metafile(encoding, locate(window.offset()))?;
        }
    }
}

/// Whether more than zeros are left. They are no-ops, which pad a file to a whole number of
/// records.
fn has_data(window: &mut dyn Window, budget: &Budget) -> Result<bool> {
    while pieces(window.bytes(), budget).flatten().all(|&byte| byte == 0) {
        if window.is_last() {
            return Ok(false);
        }
        window.make_progress(window.bytes().len())?;
    }
    Ok(true)
}

/// `bytes` in pieces, which end early if the budget runs out.
fn pieces<'a>(bytes: &'a [u8], budget: &Budget) -> impl Iterator<Item = &'a [u8]> {
    bytes.chunks(1 << 16).take_while(|piece| budget.allows(piece.len() / 8))
}

fn is_utf_8(mut bytes: &[u8], budget: &Budget) -> bool {
    while let Some(piece) = pieces(bytes, budget).next() {
        bytes = match str::from_utf8(piece) {
            Ok(_) => &bytes[piece.len()..],
            // A character lies across the end of the piece.
            Err(error) if error.error_len().is_none() && piece.len() < bytes.len() => {
                &bytes[error.valid_up_to()..]
            }
            Err(_) => return false,
        };
    }
    true
}

/// A fault of the input as a whole.
fn fault(kind: FaultKind, message: impl Into<String>) -> Fault {
    Fault { kind, origin: Origin::default(), message: message.into() }
}

/// A wrapper loses nothing, but the validator reports it.
fn wrapped_in(wrapper: &str) -> Fault {
    fault(FaultKind::Harmless, format!("the metafile is wrapped in {wrapper}"))
}
