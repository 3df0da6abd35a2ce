//! Reads a large file a window at a time, so that memory depends on its longest element alone.
//!
//! That is for plain metafiles, gzipped or not. One in a wrapper, or one that a transfer has
//! damaged, is read whole, as is any that fits in the first window.

use std::io::{self, BufReader, Read, Seek, SeekFrom};

use flate2::bufread::MultiGzDecoder;

use super::{Input, Reading, fault, gzip, headers, ncar, nitf, sniff, transfer};
use crate::{
    base::{Budget, Error, Limit, Location, Reservation, Result},
    cgm::{
        element::{Encoding, FaultKind, Sink, Tally},
        window::{LOOKAHEAD, Window},
    },
};

const WINDOW: usize = 4 * LOOKAHEAD;

/// The most bytes that are read or inflated between two polls.
const PIECE: usize = 64 << 10;

/// An input that can be read again.
pub(crate) trait Seekable: Read + Seek {}

impl<T: Read + Seek> Seekable for T {}

/// Streams an input's elements into a sink, from the start each time that it is called.
pub(crate) type Replay<'a> = dyn FnMut(&mut dyn Sink) -> Result<()> + 'a;

/// Gives `work` the encoding of the first metafile in the rest of `reader`, and its elements.
pub(crate) fn with_stream<T>(
    reader: &mut dyn Seekable,
    budget: &Budget,
    work: impl FnOnce(Encoding, &mut Replay<'_>) -> Result<T>,
) -> Result<T> {
    let mut file = File::open(reader, budget)?;
    let head = file.window(file.is_gzip)?;
    let is_sound = head.damage.is_none() && !gzip::is_gzip(head.bytes());
    let encoding = streamable(head.bytes(), budget)?.filter(|_| !head.is_last);
    let Some(encoding) = encoding else {
        let bytes = if head.is_last && is_sound {
            head.into_bytes()?
        } else {
            drop(head);
            file.window(false)?.into_bytes()?
        };
        let input = Input::open(&bytes, budget)?;
        return work(input.encoding(), &mut |sink| input.read(budget, sink).map(drop));
    };
    drop(head);
    let is_utf_8 = file.window(file.is_gzip)?.scan_for_utf_8()?;
    work(encoding, &mut |sink| {
        let mut window = file.window(file.is_gzip)?;
        let reading = Reading { locate: &Location::Byte, is_utf_8: &|| is_utf_8, budget };
        reading.metafiles(&mut window, encoding, &mut Tally::default(), sink)?;
        // A gzip stream has its check sum at the very end.
        while window.is_gzip && !window.is_last {
            window.make_progress(window.bytes().len())?;
        }
        window.damage.into_iter().for_each(|it| sink.fault(fault(FaultKind::Lost, it)));
        budget.poll()
    })
}

/// The encoding of the plain and undamaged metafile that `head` starts, if it starts one.
fn streamable(head: &[u8], budget: &Budget) -> Result<Option<Encoding>> {
    let is_wrapped = headers::find(head).is_some() || nitf::is_nitf(head) || ncar::is_ncar(head);
    match sniff::readable(head).filter(|_| !is_wrapped && head.len() >= WINDOW) {
        Some(found) if transfer::diagnose(head, found, budget)?.is_none() => Ok(Some(found)),
        _ => Ok(None),
    }
}

fn read_error(error: io::Error) -> Error {
    Error::io("cannot read the metafile", error)
}

struct File<'a> {
    reader: &'a mut dyn Seekable,
    start: u64,
    is_gzip: bool,
    budget: &'a Budget,
}

impl<'a> File<'a> {
    fn open(reader: &'a mut dyn Seekable, budget: &'a Budget) -> Result<Self> {
        let start = reader.stream_position().map_err(read_error)?;
        let mut signature = Vec::new();
        (&mut *reader).take(2).read_to_end(&mut signature).map_err(read_error)?;
        let end = reader.seek(SeekFrom::End(0)).map_err(read_error)?;
        budget.check(Limit::InputBytes, end.saturating_sub(start))?;
        Ok(Self { reader, start, is_gzip: gzip::is_gzip(&signature), budget })
    }

    /// The first window on its bytes, which are inflated if `is_gzip`.
    fn window(&mut self, is_gzip: bool) -> Result<Sliding<'_>> {
        self.reader.seek(SeekFrom::Start(self.start)).map_err(read_error)?;
        let budget = self.budget;
        let source = Metered { reader: self.reader, length: 0, budget, failure: None };
        let source = match is_gzip {
            true => Source::Gzip(Box::new(MultiGzDecoder::new(BufReader::new(source)))),
            false => Source::Plain(source),
        };
        let (buffer, held) = (Vec::new(), budget.reservation());
        let (start, offset, is_last, damage) = (0, 0, false, None);
        let mut window =
            Sliding { source, is_gzip, buffer, start, offset, is_last, damage, budget, held };
        window.fill(WINDOW).map(|()| window)
    }
}

/// A reader that fails when the budget runs out, and keeps the reason for any failure.
struct Metered<'a> {
    reader: &'a mut dyn Seekable,
    length: u64,
    budget: &'a Budget,
    failure: Option<Error>,
}

impl Read for Metered<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let counted = match self.reader.read(buffer) {
            Err(error) if error.kind() == io::ErrorKind::Interrupted => return Err(error),
            read => read.map_err(read_error).and_then(|length| {
                self.length += length as u64;
                self.budget.check(Limit::InputBytes, self.length)?;
                self.budget.tick(length).map(|()| length)
            }),
        };
        counted.map_err(|error| {
            self.failure = Some(error);
            io::ErrorKind::Other.into()
        })
    }
}

enum Source<'a> {
    Plain(Metered<'a>),
    Gzip(Box<MultiGzDecoder<BufReader<Metered<'a>>>>),
}

struct Sliding<'a> {
    source: Source<'a>,
    is_gzip: bool,
    buffer: Vec<u8>,
    /// Where in the buffer the window starts, and that byte's offset in the input.
    start: usize,
    offset: usize,
    is_last: bool,
    /// What is wrong with the gzip stream, which ends the input.
    damage: Option<String>,
    budget: &'a Budget,
    held: Reservation,
}

impl Sliding<'_> {
    /// Reads until `length` bytes are in sight, or the input ends.
    fn fill(&mut self, length: usize) -> Result<()> {
        self.buffer.drain(..std::mem::take(&mut self.start));
        while !self.is_last && self.buffer.len() < length {
            self.held.make_room(&mut self.buffer, PIECE)?;
            self.is_last = self.read_piece()? < PIECE;
            if self.is_gzip {
                self.budget
                    .check(Limit::InflatedBytes, (self.offset + self.buffer.len()) as u64)?;
            }
            self.budget.poll()?;
        }
        Ok(())
    }

    /// Gives the number of bytes that were read, or 0 at a fault in the gzip stream.
    fn read_piece(&mut self) -> Result<usize> {
        let mut read = |from: &mut dyn Read| from.take(PIECE as u64).read_to_end(&mut self.buffer);
        let (read, failure) = match &mut self.source {
            Source::Plain(file) => (read(file), file.failure.take()),
            Source::Gzip(decoder) => {
                let read = read(decoder);
                // An error in a header after the first member is padding after the stream.
                let is_damage = decoder.header().is_some() || self.offset + self.buffer.len() == 0;
                self.damage = read.as_ref().err().filter(|_| is_damage).map(gzip::describe_damage);
                (read, decoder.get_mut().get_mut().failure.take())
            }
        };
        failure.map_or(Ok(read.unwrap_or(0)), Err)
    }

    /// All the bytes that are left. They no longer count against the budget.
    fn into_bytes(mut self) -> Result<Vec<u8>> {
        self.fill(usize::MAX)?;
        self.buffer.shrink_to_fit();
        Ok(self.buffer)
    }

    /// Reads to the end, and says whether all of it is valid UTF-8.
    fn scan_for_utf_8(mut self) -> Result<bool> {
        loop {
            let valid = match str::from_utf8(self.bytes()) {
                Ok(_) if self.is_last => return Ok(true),
                Ok(text) => text.len(),
                // A character lies across the end of the window.
                Err(error) if error.error_len().is_none() && !self.is_last => error.valid_up_to(),
                Err(_) => return Ok(false),
            };
            self.make_progress(valid)?;
        }
    }
}

impl Window for Sliding<'_> {
    fn bytes(&self) -> &[u8] {
        &self.buffer[self.start..]
    }

    fn offset(&self) -> usize {
        self.offset
    }

    fn is_last(&self) -> bool {
        self.is_last
    }

    fn advance(&mut self, length: usize) -> Result<()> {
        (self.start, self.offset) = (self.start + length, self.offset + length);
        if self.is_last || self.bytes().len() >= LOOKAHEAD { Ok(()) } else { self.fill(WINDOW) }
    }

    fn widen(&mut self) -> Result<()> {
        self.fill(self.bytes().len().saturating_mul(2).max(WINDOW))
    }
}
