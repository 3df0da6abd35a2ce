//! Compresses an image to one zlib stream (RFC 1950), on several threads.
//!
//! The image is cut into pieces of whole bands, and each piece is filtered and compressed without
//! regard to the others. Its DEFLATE blocks end on a byte boundary, and only the last piece has a
//! final block, so the pieces can be concatenated:
//!
//! ```text
//! | 78 01 | piece 0 | piece 1 | ... | last piece | Adler-32 of all scanlines |
//! ```
//!
//! The stream's checksum is combined from those of the pieces. The cuts depend only on the image,
//! so the bytes are the same on any number of threads.
//!
//! At the higher levels of [`Compression`], a piece is also compressed by zlib-rs, and at the
//! highest with each filter in turn. The shortest result is kept.

use std::ops::Range;

use fearless_simd::{Level, Simd, dispatch};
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

/// Every piece but the last has at least this many bytes of pixels.
const PIECE_BYTES: usize = 128 << 10;

/// CMF says DEFLATE with a window of 32 KiB. FLG says the fastest level and no preset dictionary,
/// and makes the two bytes a multiple of 31.
const ZLIB_HEADER: [u8; 2] = [0x78, 0x01];

/// The initial value of an Adler-32 checksum.
const EMPTY_ADLER32: u32 = 1;

/// The filters that [`Compression::Best`] tries. `None` leaves the choice to [`Filter::guess`].
const EVERY_FILTER: [Option<Filter>; 5] =
    [None, Some(Filter::None), Some(Filter::Sub), Some(Filter::Up), Some(Filter::Paeth)];

#[derive(Clone, Default)]
struct Piece {
    compressed: Vec<u8>,
    uncompressed_length: u64,
    /// The Adler-32 of the uncompressed bytes.
    checksum: u32,
    /// The memory of `compressed`.
    _held: Option<Reservation>,
}

/// The zlib stream of the image, in consecutive parts.
pub(super) fn compress(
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
    let (workers, _buffers) =
        workers.within(piece_bytes * Buffers::MEMORY_PER_INPUT_BYTE, budget)?;
    workers.run(jobs, budget, Buffers::default, |buffers, (piece, first_band)| {
        let bands = first_band..bands.min(first_band + bands_per_piece);
        *piece = buffers.compress_piece(pixels, format, bands, settings.compression, budget)?;
        piece.compressed.shrink_to_fit();
        piece._held = Some(budget.reserve(piece.compressed.len() as u64)?);
        Ok(())
    })?;
    let checksum = pieces.iter().fold(EMPTY_ADLER32, |sum, piece| {
        adler32_combine(sum, piece.checksum, piece.uncompressed_length)
    });
    let mut parts: Vec<_> = pieces.into_iter().map(|piece| piece.compressed).collect();
    parts[0].splice(..0, ZLIB_HEADER);
    parts.last_mut().into_iter().for_each(|last| last.extend(checksum.to_be_bytes()));
    Ok(parts)
}

/// What one thread reuses from piece to piece.
#[derive(Default)]
struct Buffers {
    /// Those of one band only, so that they stay in the processor's cache.
    scanlines: Vec<u8>,
    scratch: Vec<u8>,
    /// The filtered scanlines of the whole piece, if zlib-rs is tried.
    zlib_input: Vec<u8>,
    tokens: Tokens,
}

impl Buffers {
    /// A bound on the buffers for each byte of a piece. A byte can become a token of 4 bytes, in a
    /// vector that may have twice the capacity that it needs.
    const MEMORY_PER_INPUT_BYTE: usize = 16;

    /// Compresses `bands` with each filter and compressor that `compression` tries, and keeps the
    /// shortest result.
    fn compress_piece(
        &mut self,
        pixels: &Pixels,
        format: &Format,
        bands: Range<usize>,
        compression: Compression,
        budget: &Budget,
    ) -> Result<Piece> {
        let pixel_bytes = format.bytes_per_pixel();
        let (line_bytes, is_last) =
            (1 + pixels.width * pixel_bytes, bands.end == pixels.band_count());
        let (filters, zlib_level) = match compression {
            Compression::Fast => (&[None][..], None),
            Compression::Balanced => (&[None][..], Some(6)),
            Compression::Best => (&EVERY_FILTER[..], Some(8)),
        };
        let mut best = Piece::default();
        for filter in filters {
            let mut piece = Piece { checksum: EMPTY_ADLER32, ..Piece::default() };
            self.tokens.clear();
            self.zlib_input.clear();
            for band in bands.clone() {
                budget.poll()?;
                self.scanlines.resize(pixels.rows_in(band) * line_bytes, 0);
                budget.tick(self.scanlines.len() / 64)?;
                dispatch!(Level::new(), simd => self.add_band(simd, pixels, band, format, *filter));
                let scanlines = &self.scanlines;
                piece.uncompressed_length += scanlines.len() as u64;
                piece.checksum = adler32(piece.checksum, scanlines);
                if zlib_level.is_some() {
                    self.zlib_input.extend_from_slice(scanlines);
                }
            }
            budget.poll()?;
            let own = block::encode(self.tokens.as_slice(), is_last);
            let by_zlib = zlib_level
                .map(|level| zlib_deflate(&self.zlib_input, level, is_last, budget))
                .transpose()?;
            for compressed in [own].into_iter().chain(by_zlib) {
                if best.compressed.is_empty() || compressed.len() < best.compressed.len() {
                    best = Piece { compressed, _held: None, ..piece };
                }
            }
        }
        Ok(best)
    }

    /// Fills the scanlines with a band, filters them, and appends their tokens.
    #[inline(always)]
    fn add_band<S: Simd>(
        &mut self,
        simd: S,
        pixels: &Pixels,
        band: usize,
        format: &Format,
        filter: Option<Filter>,
    ) {
        let (scanlines, pixel_bytes) = (&mut self.scanlines[..], format.bytes_per_pixel());
        let line_bytes = 1 + pixels.width * pixel_bytes;
        format.expand(pixels, band, scanlines);
        let filter = match (filter, format) {
            (Some(filter), _) => filter,
            // Similar colours need not have similar indexes, so prediction does not help.
            (None, Format::Indexed(_)) => Filter::None,
            (None, _) => Filter::guess(scanlines, line_bytes, pixel_bytes),
        };
        filter.apply(simd, scanlines, line_bytes, pixel_bytes, &mut self.scratch);
        matches::tokenise(simd, scanlines, pixel_bytes, &mut self.tokens);
    }
}

/// Raw DEFLATE blocks from zlib-rs. Like those of [`block::encode`], they end on a byte boundary.
fn zlib_deflate(data: &[u8], level: i32, is_last: bool, budget: &Budget) -> Result<Vec<u8>> {
    /// A piece is longer only in a wide image.
    const BYTES_PER_POLL: usize = 2 * PIECE_BYTES;
    let mut deflate = Deflate::new(level, false, 15);
    let mut out = vec![0; zlib_rs::compress_bound(data.len()) + 16];
    let mut parts = data.chunks(BYTES_PER_POLL).peekable();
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
