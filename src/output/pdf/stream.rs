//! The data of a PDF stream, which is compressed while it is written.

use pdf_writer::Filter;
use zlib_rs::{Deflate, DeflateFlush, Status};

use crate::{
    base::{Budget, Error, ErrorKind, Limit, Reservation, Result},
    output::png::Compression,
};

/// The bytes that are compressed at a time. That bounds the time between two polls of the budget.
const PIECE: usize = 64 << 10;

/// Data that is shorter than this takes next to no time at the highest level.
const SHORT: usize = 8 << 10;

/// Shorter data gains less than the name of the filter costs.
const SHORTEST_COMPRESSED: usize = 128;

/// When the budget has run out, what is written is dropped and the budget's next tick fails.
pub(super) struct Stream<'a> {
    /// What is not compressed yet.
    pending: Vec<u8>,
    level: i32,
    deflate: Option<Deflate>,
    compressed: Vec<u8>,
    held: Reservation,
    pub budget: &'a Budget,
}

/// A finished stream.
pub(super) struct Data {
    pub bytes: Vec<u8>,
    is_compressed: bool,
    _held: Reservation,
}

impl Data {
    /// Names the filter in the stream's dictionary.
    pub fn declare(&self, stream: &mut pdf_writer::Stream<'_>) {
        if self.is_compressed {
            stream.filter(Filter::FlateDecode);
        }
    }
}

impl<'a> Stream<'a> {
    pub fn new(compression: Compression, budget: &'a Budget) -> Self {
        let level = match compression {
            Compression::Fast => 3,
            Compression::Balanced => 6,
            Compression::Best => 9,
        };
        Self::at_level(level, budget)
    }

    fn at_level(level: i32, budget: &'a Budget) -> Self {
        let (pending, compressed, held) = (Vec::new(), Vec::new(), budget.reservation());
        Self { pending, level, deflate: None, compressed, held, budget }
    }

    /// An empty stream with the same compression and budget.
    pub fn sibling(&self) -> Self {
        Self::at_level(self.level, self.budget)
    }

    /// `bytes` as a finished stream with the same compression and budget.
    pub fn pack(&self, bytes: &[u8]) -> Result<Data> {
        let mut stream = self.sibling();
        stream.write(bytes);
        stream.finish()
    }

    #[inline]
    pub fn write(&mut self, bytes: &[u8]) {
        if self.pending.len() + bytes.len() <= PIECE {
            self.pending.extend_from_slice(bytes);
        } else {
            self.write_in_pieces(bytes);
        }
    }

    #[cold]
    fn write_in_pieces(&mut self, bytes: &[u8]) {
        for piece in bytes.chunks(PIECE) {
            if self.budget.or_stop(self.compress(DeflateFlush::NoFlush)).is_none() {
                return self.pending.clear();
            }
            self.pending.extend_from_slice(piece);
        }
    }

    /// All that has been written, if it is so short that none of it is compressed.
    pub fn plain(&self) -> Option<&[u8]> {
        self.deflate.is_none().then_some(&self.pending)
    }

    pub fn finish(self) -> Result<Data> {
        self.budget.tick(self.pending.len())?;
        if self.plain().is_some_and(|bytes| bytes.len() < SHORTEST_COMPRESSED) {
            return Ok(Data { bytes: self.pending, is_compressed: false, _held: self.held });
        }
        self.finish_compressed()
    }

    /// For data that needs the filter whatever its length, since it names a predictor.
    pub fn finish_compressed(mut self) -> Result<Data> {
        if self.plain().is_some_and(|bytes| bytes.len() < SHORT) {
            self.level = 9;
        }
        self.compress(DeflateFlush::Finish)?;
        Ok(Data { bytes: self.compressed, is_compressed: true, _held: self.held })
    }

    fn compress(&mut self, flush: DeflateFlush) -> Result<()> {
        self.budget.poll()?;
        let deflate = self.deflate.get_or_insert_with(|| Deflate::new(self.level, true, 15));
        let (mut input, mut output) = (&self.pending[..], [0; 16 << 10]);
        loop {
            let before = (deflate.total_in(), deflate.total_out());
            let status = deflate.compress(input, &mut output, flush).map_err(|error| {
                Error::new(ErrorKind::InvalidArgument, format!("zlib fails: {}", error.as_str()))
            })?;
            input = &input[(deflate.total_in() - before.0) as usize..];
            let made = &output[..(deflate.total_out() - before.1) as usize];
            self.budget.check(Limit::PdfBytes, deflate.total_out())?;
            self.held.make_room(&mut self.compressed, made.len())?;
            self.compressed.extend_from_slice(made);
            if status == Status::StreamEnd || flush == DeflateFlush::NoFlush && input.is_empty() {
                self.pending.clear();
                return Ok(());
            }
        }
    }
}
