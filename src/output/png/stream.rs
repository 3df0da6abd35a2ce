//! The zlib stream of an image, in pieces that threads compress side by side.

use std::ops::Range;

use zlib_rs::{
    Deflate, DeflateFlush,
    adler32::{adler32, adler32_combine},
};

use super::{
    Compression, Format, Settings, block, failure, filter::Filter, matches, tokens::Tokens,
};
use crate::{
    base::{Budget, Reservation, Result},
    output::pixels::{BAND_ROWS, Pixels},
};

/// The bytes of rows in a piece, or more. It is fixed, so that threads do not change the file.
const PIECE_BYTES: usize = 128 << 10;

/// Deflate with a window of 32 KiB.
const ZLIB_HEADER: [u8; 2] = [0x78, 0x01];

/// `None` is a guess for each band.
const EVERY_FILTER: [Option<Filter>; 5] =
    [None, Some(Filter::None), Some(Filter::Sub), Some(Filter::Up), Some(Filter::Paeth)];

#[derive(Clone, Default)]
struct Piece {
    compressed: Vec<u8>,
    /// The length and the checksum of what it inflates to.
    length: u64,
    checksum: u32,
    _held: Option<Reservation>,
}

/// The parts of the stream, in order.
pub(super) fn image_data(
    pixels: &Pixels,
    format: &Format,
    settings: Settings,
    budget: &Budget,
) -> Result<Vec<Vec<u8>>> {
    let (bands, row_bytes) = (pixels.band_count(), pixels.width * format.bytes_per_pixel());
    let bands_per_piece = PIECE_BYTES.div_ceil(row_bytes * BAND_ROWS);
    let mut pieces = vec![Piece::default(); bands.div_ceil(bands_per_piece)];
    let jobs = pieces.iter_mut().zip((0..bands).step_by(bands_per_piece)).collect();
    let workers = settings.workers.for_pixels(pixels.width * pixels.height);
    let piece_bytes = bands_per_piece * BAND_ROWS * (row_bytes + 1);
    let (workers, _buffers) = workers.within(piece_bytes * Buffers::BYTES_PER_BYTE, budget)?;
    workers.run(jobs, Buffers::default, |buffers, (piece, first)| {
        let bands = first..bands.min(first + bands_per_piece);
        *piece = buffers.piece(pixels, format, bands, settings.compression, budget)?;
        piece.compressed.shrink_to_fit();
        piece._held = Some(budget.reserve(piece.compressed.len() as u64)?);
        Ok(())
    })?;
    let checksum =
        pieces.iter().fold(1, |sum, piece| adler32_combine(sum, piece.checksum, piece.length));
    let mut parts: Vec<_> = pieces.into_iter().map(|piece| piece.compressed).collect();
    parts[0].splice(..0, ZLIB_HEADER);
    parts.last_mut().into_iter().for_each(|last| last.extend(checksum.to_be_bytes()));
    Ok(parts)
}

#[derive(Default)]
struct Buffers {
    /// One band, which stays in the processor's cache.
    lines: Vec<u8>,
    spare: Vec<u8>,
    /// The whole piece, if zlib is to see it.
    whole: Vec<u8>,
    tokens: Tokens,
}

impl Buffers {
    /// The most memory for each byte of a piece. Most of it is a token for each, with twice the room.
    const BYTES_PER_BYTE: usize = 16;

    /// The smallest result of the ways that `compression` tries.
    fn piece(
        &mut self,
        pixels: &Pixels,
        format: &Format,
        bands: Range<usize>,
        compression: Compression,
        budget: &Budget,
    ) -> Result<Piece> {
        let step = format.bytes_per_pixel();
        let (length, is_last) = (1 + pixels.width * step, bands.end == pixels.band_count());
        let (filters, zlib_level) = match compression {
            Compression::Fast => (&[None][..], None),
            Compression::Balanced => (&[None][..], Some(6)),
            Compression::Best => (&EVERY_FILTER[..], Some(8)),
        };
        let mut best = Piece::default();
        for filter in filters {
            let mut piece = Piece { checksum: 1, ..Piece::default() };
            self.tokens.clear();
            self.whole.clear();
            for band in bands.clone() {
                budget.poll()?;
                let lines = &mut self.lines;
                lines.resize(pixels.rows_in(band) * length, 0);
                format.expand(pixels, band, lines);
                let filter = filter.unwrap_or_else(|| match format {
                    Format::Indexed(_) => Filter::None,
                    _ => Filter::guess(lines, length, step),
                });
                filter.apply(lines, length, step, &mut self.spare);
                budget.tick(lines.len() / 64)?;
                matches::find(lines, step, &mut self.tokens);
                piece.length += lines.len() as u64;
                piece.checksum = adler32(piece.checksum, lines);
                if zlib_level.is_some() {
                    self.whole.extend_from_slice(lines);
                }
            }
            budget.poll()?;
            let own = block::encode(&self.tokens.0, is_last);
            let thorough =
                zlib_level.map(|level| zlib(&self.whole, level, is_last, budget)).transpose()?;
            for compressed in [own].into_iter().chain(thorough) {
                if best.compressed.is_empty() || compressed.len() < best.compressed.len() {
                    best = Piece { compressed, _held: None, ..piece };
                }
            }
        }
        Ok(best)
    }
}

fn zlib(data: &[u8], level: i32, is_last: bool, budget: &Budget) -> Result<Vec<u8>> {
    /// The input between two polls. A piece is longer only in a wide image.
    const AT_A_TIME: usize = 2 * PIECE_BYTES;
    let mut deflate = Deflate::new(level, false, 15);
    let mut out = vec![0; zlib_rs::compress_bound(data.len()) + 16];
    let mut parts = data.chunks(AT_A_TIME).peekable();
    while let Some(part) = parts.next() {
        budget.poll()?;
        let flush = match parts.peek() {
            Some(_) => DeflateFlush::NoFlush,
            None if is_last => DeflateFlush::Finish,
            None => DeflateFlush::SyncFlush,
        };
        let rest = &mut out[deflate.total_out() as usize..];
        deflate.compress(part, rest, flush).map_err(|error| failure(error.as_str()))?;
    }
    Ok(out[..deflate.total_out() as usize].to_vec())
}
