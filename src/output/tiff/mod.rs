//! The TIFF encoders. The `tiff` crate writes the directory and LZW, and the `fax` crate Group 4.

mod threshold;

use fax::{BitWriter, Bits, Color, VecWriter};
use tiff::{
    TiffError, TiffResult,
    encoder::{
        DirectoryEncoder, Rational, TiffEncoder, TiffKindStandard,
        compression::{CompressionAlgorithm, Lzw},
    },
    tags::{CompressionMethod, PhotometricInterpretation, ResolutionUnit, Tag},
};

use super::{
    pixels::{BAND_ROWS, Pixel, Pixels, demultiplied},
    scanlines::Scanlines,
    sink::Sink,
};
use crate::base::{Budget, Reservation, Result};

/// A strip of LZW has at most this many bytes of pixels, or one row if that has more.
const STRIP_BYTES: usize = 256 << 10;

/// The value of ExtraSamples for alpha that is not premultiplied.
const UNASSOCIATED_ALPHA: u16 = 2;

type Directory<'a, 'b, 'c> = DirectoryEncoder<'a, &'b mut Sink<'c>, TiffKindStandard>;

/// Encodes `pixels` as grey, RGB or RGBA, whichever is the first to lose nothing.
pub(super) fn encode(pixels: &Pixels, dpi: Option<f64>, budget: &Budget) -> Result<Vec<u8>> {
    match pixels.is_grey_and_opaque() {
        (true, true) => encode_lzw(pixels, |[grey, ..]| [grey], dpi, budget),
        (false, true) => {
            encode_lzw(pixels, |[red, green, blue, _]| [red, green, blue], dpi, budget)
        }
        (_, false) => encode_lzw(pixels, demultiplied, dpi, budget),
    }
}

fn encode_lzw<const N: usize>(
    pixels: &Pixels,
    convert: impl Fn(Pixel) -> [u8; N],
    dpi: Option<f64>,
    budget: &Budget,
) -> Result<Vec<u8>> {
    let mut scanlines = Scanlines::new(pixels, convert, budget)?;
    // A power of two divides the height of a band.
    let rows = 1 << (STRIP_BYTES / (pixels.width * N)).clamp(1, BAND_ROWS).ilog2();
    let _table = budget.hold(32 * pixels.height.div_ceil(rows))?;
    write_file(pixels, dpi, budget, |directory| {
        let (mut strips, mut compressed) = (Vec::new(), Vec::new());
        for top in (0..pixels.height).step_by(rows) {
            let strip = scanlines.rows(top, rows);
            // Writing fails if the budget has run out.
            budget.allows(strip.len());
            compressed.clear();
            Lzw.write_to(&mut compressed, strip)?;
            strips.push(write_strip(&compressed, directory)?);
        }
        let colours = match N {
            1 => PhotometricInterpretation::BlackIsZero,
            _ => PhotometricInterpretation::RGB,
        };
        if N == 4 {
            directory.write_tag(Tag::ExtraSamples, UNASSOCIATED_ALPHA)?;
        }
        describe(&strips, rows, &[8; N], (colours, CompressionMethod::LZW), directory)
    })
}

/// Encodes `pixels` in black and white. The image is one strip, as CALS and most viewers of
/// technical manuals expect.
pub(super) fn encode_bitonal(
    pixels: &Pixels,
    dpi: Option<f64>,
    budget: &Budget,
) -> Result<Vec<u8>> {
    // The encoder keeps the changes of two rows, in lists that may have twice the room.
    let _changes = budget.hold(16 * pixels.width)?;
    let code = Code { bits: VecWriter::new(), length: 0, held: budget.reservation() };
    let mut encoder = fax::encoder::Encoder::new(code);
    threshold::for_each_row(pixels, budget, |row| {
        let colours =
            row.iter().map(|&is_black| if is_black { Color::Black } else { Color::White });
        encoder.encode_line(colours, pixels.width as u32)
    })?;
    let Code { bits, held: _held, .. } = encoder.finish()?;
    let code = bits.finish();
    write_file(pixels, dpi, budget, |directory| {
        let strip = write_strip(&code, directory)?;
        let coding = (PhotometricInterpretation::WhiteIsZero, CompressionMethod::Fax4);
        describe(&[strip], pixels.height, &[1], coding, directory)
    })
}

/// Group 4 code that counts against the budget.
struct Code {
    bits: VecWriter,
    length: u64,
    held: Reservation,
}

impl BitWriter for Code {
    type Error = crate::base::Error;

    fn write(&mut self, bits: Bits) -> Result<()> {
        self.length += u64::from(bits.len);
        // Its `Vec` doubles as it grows.
        self.held.resize((self.length / 8 + 1).next_power_of_two())?;
        let Ok(()) = self.bits.write(bits);
        Ok(())
    }
}

/// A file with one image, whose strips and their fields `write` adds.
fn write_file(
    pixels: &Pixels,
    dpi: Option<f64>,
    budget: &Budget,
    write: impl FnOnce(&mut Directory<'_, '_, '_>) -> TiffResult<()>,
) -> Result<Vec<u8>> {
    let mut sink = Sink::new(budget);
    let outcome = TiffEncoder::new(&mut sink).and_then(|mut encoder| {
        let mut directory = encoder.image_directory()?;
        write(&mut directory)?;
        directory.write_tag(Tag::ImageWidth, pixels.width as u32)?;
        directory.write_tag(Tag::ImageLength, pixels.height as u32)?;
        if let Some(dpi) = dpi {
            directory.write_tag(Tag::XResolution, fraction(dpi))?;
            directory.write_tag(Tag::YResolution, fraction(dpi))?;
            directory.write_tag(Tag::ResolutionUnit, ResolutionUnit::Inch.to_u16())?;
        }
        directory.finish()
    });
    sink.finish(outcome, "TIFF")
}

/// Gives the strip's offset and its length.
fn write_strip(data: &[u8], directory: &mut Directory<'_, '_, '_>) -> TiffResult<[u32; 2]> {
    let offset = directory.write_data(data)?;
    // What follows must start on a word boundary.
    if data.len() % 2 == 1 {
        directory.write_data(0_u8)?;
    }
    let narrow = |value: u64| u32::try_from(value).map_err(|_| TiffError::LimitsExceeded);
    Ok([narrow(offset)?, narrow(data.len() as u64)?])
}

fn describe(
    strips: &[[u32; 2]],
    rows_per_strip: usize,
    bits: &[u16],
    (colours, compression): (PhotometricInterpretation, CompressionMethod),
    directory: &mut Directory<'_, '_, '_>,
) -> TiffResult<()> {
    for (field, tag) in [Tag::StripOffsets, Tag::StripByteCounts].into_iter().enumerate() {
        directory
            .write_tag(tag, &strips.iter().map(|strip| strip[field]).collect::<Vec<_>>()[..])?;
    }
    directory.write_tag(Tag::RowsPerStrip, rows_per_strip as u32)?;
    directory.write_tag(Tag::BitsPerSample, bits)?;
    directory.write_tag(Tag::SamplesPerPixel, bits.len() as u16)?;
    directory.write_tag(Tag::PlanarConfiguration, 1_u16)?;
    directory.write_tag(Tag::PhotometricInterpretation, colours.to_u16())?;
    directory.write_tag(Tag::Compression, compression.to_u16())
}

/// `value` to a thousandth, or as a whole number if it is one.
fn fraction(value: f64) -> Rational {
    let thousandths = ((value * 1e3).round() as u32).max(1);
    match thousandths % 1000 {
        0 => Rational { n: thousandths / 1000, d: 1 },
        _ => Rational { n: thousandths, d: 1000 },
    }
}
