//! PNG tiles, through `png`.
//!
//! A tile is not a PNG file: it has no signature, its header chunks stand in the method-specific
//! record, and its bitstream starts at IDAT and may lack IEND. A file is put together from those.

use std::io::Cursor;

use png::{BitDepth, ColorType, Decoder, Info, InterlaceInfo, Reader, Transformations};

use super::{
    colouring::{Channels, Colouring},
    job::Job,
    plane::{Body, Extent, Image, Plane},
    tile::Tile,
};
use crate::{
    base::{Colour, Reservation, Result},
    cgm::bits::Format,
};

const SIGNATURE: &[u8] = b"\x89PNG\r\n\x1a\n";
/// DEFLATE's greatest compression ratio: a match of 258 bytes in 2 bits.
const GREATEST_RATIO: u64 = 1032;

type PngReader = Reader<Cursor<Vec<u8>>>;

pub(super) fn decode(
    header: &[u8],
    tile: &Tile,
    transparent: Option<Colour>,
    extent: Extent,
    job: &Job<'_>,
) -> Result<Plane> {
    let mut held = job.budget.reserve((header.len() + tile.data.len()) as u64)?;
    let (mut reader, mut image) = match open(assemble(header, &tile.data), tile, transparent) {
        Ok(opened) => opened,
        Err(error) => return Ok(Plane::lost(format!("the PNG image cannot be read: {error}"))),
    };
    let info = reader.info();
    let (width, height) = info.size();
    let rows_at_once = if info.interlaced { height } else { 1 };
    let least = (info.raw_row_length() as u64).saturating_mul(rows_at_once.into());
    if least / GREATEST_RATIO > tile.data.len() as u64 {
        return Ok(Plane::lost("the PNG image has too little data for its size"));
    }
    let reserved = (image.stride as u64).saturating_mul(rows_at_once.into());
    job.check_decoded(reserved)?;
    // The decoder keeps several rows as the file has them, and one as it gives it.
    held.add(info.raw_row_length().max(image.stride).saturating_mul(8))?;
    if info.interlaced {
        held.make_room(&mut image.samples, usize::try_from(reserved).unwrap_or(usize::MAX))?;
        image.samples.resize(reserved as usize, 0);
    }

    let error = read_rows(&mut reader, &mut image, job, &mut held)?;
    image.samples.shrink_to_fit();
    let rows = (image.samples.len() / image.stride) as u32;
    let plane = Plane::new(width, rows, Body::Image(image));
    Ok(match error {
        Some(error) => plane.damaged(format!("the PNG image is damaged: {error}")),
        None => plane,
    }
    .checked(rows, extent, "PNG image"))
}

/// Reads rows into `image` up to the end or the first decoding error, which it returns.
fn read_rows(
    reader: &mut PngReader,
    image: &mut Image,
    job: &Job<'_>,
    held: &mut Reservation,
) -> Result<Option<png::DecodingError>> {
    let cell_bits = image.format.cell_bits() as u8;
    loop {
        job.check_decoded(image.samples.len() as u64)?;
        job.budget.tick(8 + image.stride / 2)?;
        let row = match reader.next_interlaced_row() {
            Ok(Some(row)) => row,
            Ok(None) => return Ok(None),
            Err(error) => return Ok(Some(error)),
        };
        // Splatting also fills the pixels of later Adam7 passes, so a coarse but whole picture
        // remains if those passes are lost.
        if let InterlaceInfo::Adam7(pass) = row.interlace() {
            let splat = cell_bits >= 8;
            let expand = if splat { png::splat_interlaced_row } else { png::expand_interlaced_row };
            expand(&mut image.samples, image.stride, row.data(), pass, cell_bits);
        } else {
            held.make_room(&mut image.samples, row.data().len())?;
            image.samples.extend_from_slice(row.data());
        }
    }
}

/// Reads the header. Indexes and shallow greys stay packed; all else becomes 8 bits a component.
fn open(
    file: Vec<u8>,
    tile: &Tile,
    transparent: Option<Colour>,
) -> Result<(PngReader, Image), png::DecodingError> {
    let mut decoder = Decoder::new(Cursor::new(file));
    decoder.set_ignore_text_chunk(true);
    decoder.set_ignore_iccp_chunk(true);
    let info = decoder.read_header_info()?;
    let uses_table = info.color_type.samples() == 1 && info.bit_depth != BitDepth::Sixteen;
    if !uses_table {
        decoder.set_transformations(Transformations::normalize_to_color8());
    }
    let reader = decoder.read_info()?;
    let (colour_type, depth) = reader.output_color_type();
    let colouring = match colour_type {
        ColorType::Indexed if reader.info().palette.is_none() => tile.colouring.clone(),
        _ if uses_table => table(reader.info(), transparent),
        ColorType::Rgb => Colouring::Bytes(Channels::Rgb, transparent),
        ColorType::Rgba => Colouring::Bytes(Channels::Rgba, transparent),
        ColorType::GrayscaleAlpha => Colouring::Bytes(Channels::GreyAlpha, transparent),
        ColorType::Grayscale | ColorType::Indexed => Colouring::Bytes(Channels::Grey, transparent),
    };
    let format = Format::new(depth as u8, colour_type.samples() as u8);
    let sizes = format.zip(reader.output_line_size(reader.info().width));
    let (format, stride) = sizes.ok_or(png::DecodingError::LimitsExceeded)?;
    Ok((reader, Image { format, colouring, stride, samples: Vec::new() }))
}

/// The colour of each palette index or grey level, with the transparency of the tRNS chunk.
fn table(info: &Info<'_>, transparent: Option<Colour>) -> Colouring {
    let greatest = (1_usize << info.bit_depth as u8) - 1;
    let alphas = info.trns.as_deref().unwrap_or_default();
    let entries = info.palette.as_deref().unwrap_or_default().as_chunks().0;
    let colour = |value: usize| {
        if info.color_type == ColorType::Indexed {
            let [red, green, blue] = entries.get(value).copied().unwrap_or_default();
            return Colour::rgba(red, green, blue, alphas.get(value).copied().unwrap_or(255));
        }
        let grey = (value * 255 / greatest) as u8;
        Colour::rgba(grey, grey, grey, if alphas.last() == Some(&(value as u8)) { 0 } else { 255 })
    };
    let keyed = |colour| if Some(colour) == transparent { Colour::TRANSPARENT } else { colour };
    Colouring::Table((0..=greatest).map(colour).map(keyed).collect())
}

/// A PNG file from the parts of a tile. A producer that wrote a whole file is understood too.
fn assemble(header: &[u8], data: &[u8]) -> Vec<u8> {
    let data = data.strip_prefix(SIGNATURE).unwrap_or(data);
    // No chunk is taken from the record twice, and there may be an IEND to add.
    let mut file = Vec::with_capacity(SIGNATURE.len() + header.len() + data.len() + 48);
    file.extend_from_slice(SIGNATURE);
    if data.get(4..8) != Some(b"IHDR") {
        for name in [b"IHDR", b"PLTE", b"tRNS"] {
            if let Some(body) = find_chunk(header, name) {
                write_chunk(&mut file, name, body);
            }
        }
    }
    // Skips the whole chunks. Each has 12 bytes of length, type and CRC around its body.
    let mut rest = data;
    while let Some(after) = chunk_length(rest).and_then(|n| rest.get(n.checked_add(12)?..)) {
        rest = after;
    }
    if rest.len() < 8 {
        file.extend_from_slice(&data[..data.len() - rest.len()]);
        write_chunk(&mut file, b"IEND", &[]);
    } else {
        file.extend_from_slice(data);
    }
    file
}

fn chunk_length(chunk: &[u8]) -> Option<usize> {
    Some(u32::from_be_bytes(*chunk.first_chunk()?) as usize)
}

/// The body of a chunk, wherever among the members of a record it stands.
fn find_chunk<'a>(record: &'a [u8], name: &[u8; 4]) -> Option<&'a [u8]> {
    let chunk = &record[record.windows(8).position(|start| start.ends_with(name))?..];
    chunk[8..].get(..chunk_length(chunk)?)
}

fn write_chunk(file: &mut Vec<u8>, name: &[u8; 4], body: &[u8]) {
    let mut crc = flate2::Crc::new();
    crc.update(name);
    crc.update(body);
    let (length, crc) = ((body.len() as u32).to_be_bytes(), crc.sum().to_be_bytes());
    file.extend([&length, name, body, &crc].concat());
}
