//! The PNG encoder.
//!
//! It has its own DEFLATE compressor, which is fast on the long runs of one colour in a drawing.
//! The `png` crate only writes the chunks around the compressed data.
//!
//! ```text
//! pixels
//!   | format           chooses the colour type, and converts a band of rows to scanlines
//!   | filter           replaces each byte by its difference from a prediction
//!   | matches, tokens  LZ77: finds repeats, and gives literal, length and distance symbols
//!   | huffman, block   codes the symbols as a DEFLATE block (RFC 1951)
//!   | stream           does all that on several threads, and joins a zlib stream (RFC 1950)
//!   v
//! IDAT chunks
//! ```

mod bit_writer;
mod block;
mod filter;
mod format;
mod huffman;
mod matches;
mod stream;
#[cfg(test)]
mod tests;
mod tokens;

use crate::{
    base::{
        Budget, Error, ErrorKind, Result, Workers,
        lean::{self, IS_LEAN},
    },
    output::pixels::Pixels,
};
pub(crate) use filter::Filter;
use format::Format;
pub(crate) use format::Palette;

/// How hard the PNG and PDF encoders work. Every level gives the same picture.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Compression {
    /// The least time, for drawings about as small as other encoders make them by default.
    #[default]
    Fast,
    /// A thorough search for repeats as well, which helps colour and patterns most.
    Balanced,
    /// The smallest of several filters too.
    Best,
}

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Settings {
    pub compression: Compression,
    pub workers: Workers,
    /// The resolution that the file states.
    pub dpi: Option<f64>,
}

/// Encodes `pixels` with the narrowest colour type that loses nothing.
pub(crate) fn encode(pixels: &Pixels, settings: Settings, budget: &Budget) -> Result<Vec<u8>> {
    if IS_LEAN {
        let _copy = budget.reserve(pixels.width as u64 * pixels.height as u64 * 4)?;
        let file = lean::png(&pixels.to_rgba(), pixels.width, pixels.height);
        return file.ok_or_else(|| lean::refusal("a PNG image of this size"));
    }
    let format = Format::narrowest(pixels, budget);
    let pieces = stream::compress(pixels, &format, settings, budget)?;
    // A chunk adds 12 bytes to its data. The signature and all other chunks take less than 1,200.
    let length = pieces.iter().map(|piece| piece.len() + 12).sum::<usize>() + 1200;
    // The pieces and the file are in memory at the same time.
    let _copies = budget.reserve(2 * length as u64)?;
    let mut file = Vec::with_capacity(length);
    let mut write = || {
        let mut encoder = png::Encoder::new(&mut file, pixels.width as u32, pixels.height as u32);
        format.declare(&mut encoder);
        encoder.set_pixel_dims(settings.dpi.map(|dpi| {
            let per_metre = (dpi / 0.0254).round().clamp(1.0, i32::MAX.into()) as u32;
            png::PixelDimensions { xppu: per_metre, yppu: per_metre, unit: png::Unit::Meter }
        }));
        let mut writer = encoder.write_header()?;
        for piece in pieces.iter().take_while(|piece| budget.allows(piece.len())) {
            writer.write_chunk(png::chunk::IDAT, piece)?;
        }
        writer.finish()
    };
    let written = write().map_err(|error| failure(&error.to_string()));
    // If the budget has cut the loop short, this fails, so a truncated file is never returned.
    budget.tick(0).and(written).map(|()| file)
}

fn failure(reason: &str) -> Error {
    Error::new(ErrorKind::InvalidArgument, format!("the image cannot be encoded as PNG: {reason}"))
}
