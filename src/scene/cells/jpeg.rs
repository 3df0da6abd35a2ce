//! JPEG tiles, through `jpeg-decoder`.
//!
//! That decoder gives all of an image or nothing. The good rows of a damaged one are found by
//! a binary search for the greatest height at which it still decodes.

use std::io::{self, Read};

use jpeg_decoder::{ColorTransform, Decoder};

use super::{
    colouring::{Channels, Colouring},
    job::Job,
    jpeg_colour::JpegModel,
    jpeg_markers::{AdobeTransform, END_OF_IMAGE, Stream},
    plane::{Body, Extent, Image, Plane},
    tile::{Coding, Tile},
};
use crate::{
    base::{Colour, Error, Result, WarningKind},
    cgm::bits::Format,
};

/// It is appended to the data: 64 one bits, with a stuffed zero after each byte. Sixteen ones are
/// no Huffman code, so a scan that reads past its data fails, where it would otherwise be fed
/// zeros. A scan that ends in time skips these.
const INVALID_CODE: [[u8; 2]; 8] = [[0xFF, 0x00]; 8];

/// The decoder holds a coefficient of two bytes, a plane and the image. The search for the good
/// rows of a damaged image holds its best result too.
const BYTES_PER_SAMPLE: u64 = 5;

/// The decoder transforms all of a progressive image after its last read, and cannot be stopped
/// then. Charging more than it holds keeps that under half a second for each gibibyte of a budget.
const BYTES_PER_PROGRESSIVE_SAMPLE: u64 = 9;

/// The decoder is given this many bytes between two polls. In a progressive image, a few bytes can
/// stand for a pass over all of it.
const BYTES_PER_POLL: usize = 128;

pub(super) fn decode(
    tile: &Tile,
    model: JpegModel,
    transparent: Option<Colour>,
    extent: Extent,
    job: &Job<'_>,
) -> Result<Plane> {
    // A stream with a DNL segment is copied.
    let mut held = job.budget.reserve(tile.data.len() as u64)?;
    let Some(jpeg) = Stream::read(&tile.data) else {
        return Ok(Plane::lost("the data is not an 8-bit DCT JPEG image"));
    };
    let model = jpeg.effective_model(model);
    let height = if jpeg.height == 0 { extent.stated[1] } else { jpeg.height.into() };
    // Every block of 8 by 8 cells takes at least a bit, which bounds the height that the data can
    // hold.
    let most_rows = jpeg.bytes.len() as u64 * 8 / u64::from(jpeg.width.div_ceil(8)) * 8;
    let wanted = u64::from(height).min(most_rows).min(u16::MAX.into()) as u16;
    let stride = usize::from(jpeg.width) * usize::from(jpeg.components);
    job.check_decoded(stride as u64 * u64::from(wanted))?;
    let padded = (u64::from(jpeg.width) + 32) * (u64::from(wanted) + 32);
    let bytes_per_sample =
        if jpeg.is_progressive { BYTES_PER_PROGRESSIVE_SAMPLE } else { BYTES_PER_SAMPLE };
    held.resize(held.bytes() + padded * u64::from(jpeg.components) * bytes_per_sample)?;

    let (rows, mut samples) = jpeg.decode_good_rows(wanted, model, job)?;
    let colouring = match (jpeg.components, model) {
        (1, _) => Colouring::Bytes(Channels::Grey, transparent),
        (_, JpegModel::Cie) => tile.colouring.clone(),
        _ => Colouring::Bytes(model.convert(&mut samples), transparent),
    };
    let image = Image { format: Format::bytes(jpeg.components), colouring, stride, samples };
    let mut plane = Plane::new(jpeg.width.into(), rows.into(), Body::Image(image));
    if let Some(doubt) = model.doubt() {
        plane.fault = Some((WarningKind::Unsupported, doubt.into()));
    }
    Ok(plane.checked(rows.into(), extent, "JPEG image"))
}

/// A JPEG file in grey, YCbCr or RGB.
pub(super) struct File {
    pub bytes: Vec<u8>,
    /// The width and the height.
    pub size: [u32; 2],
    pub is_grey: bool,
}

/// The tile as a JPEG file, if any decoder gives the colours that [`decode`] gives. The tile has
/// been decoded without a fault.
pub(super) fn as_file(tile: &Tile) -> Option<File> {
    let Coding::Jpeg { model, transparent: None } = tile.coding else { return None };
    let jpeg = Stream::read(&tile.data).filter(|jpeg| jpeg.height > 0)?;
    let transform = match (jpeg.components, jpeg.effective_model(model)) {
        (1, _) | (3, JpegModel::OfStream) => None,
        (3, JpegModel::Rgb) => Some(AdobeTransform::None),
        (3, JpegModel::YCbCr) => Some(AdobeTransform::YCbCr),
        _ => return None,
    };
    let size = [jpeg.width.into(), jpeg.height.into()];
    Some(File { bytes: jpeg.to_file(transform)?, size, is_grey: jpeg.components == 1 })
}

impl Stream<'_> {
    /// The model to decode by. The markers of an ordinary JPEG file outrank a record that only
    /// says RGB, and the number of components outranks both.
    fn effective_model(&self, stated: JpegModel) -> JpegModel {
        match (self.components, stated) {
            (1, _) => JpegModel::OfStream,
            (4, JpegModel::Rgba) => stated,
            (4, _) if self.adobe => JpegModel::AdobeCmyk,
            (4, _) => JpegModel::Cmyk,
            (_, JpegModel::Rgb | JpegModel::Rgba) if !self.jfif && !self.adobe => JpegModel::Rgb,
            (_, JpegModel::Rgb | JpegModel::Rgba | JpegModel::Cmyk) => JpegModel::OfStream,
            (_, JpegModel::YCbCr) if self.adobe => JpegModel::OfStream,
            _ => stated,
        }
    }

    /// As many of the first `wanted` rows as decode, and their number.
    fn decode_good_rows(
        &self,
        wanted: u16,
        model: JpegModel,
        job: &Job<'_>,
    ) -> Result<(u16, Vec<u8>)> {
        if let Some(samples) = self.decode(wanted, model, job)? {
            return Ok((wanted, samples));
        }
        // These heights count blocks of 8 rows. The first decodes, and the second does not.
        let (mut good, mut bad) = (0, wanted.div_ceil(8));
        let mut best = Vec::new();
        while bad - good > 1 {
            let blocks = good.midpoint(bad);
            match self.decode(blocks * 8, model, job)? {
                Some(samples) => (good, best) = (blocks, samples),
                None => bad = blocks,
            }
        }
        Ok((good * 8, best))
    }

    /// Decodes the image as if it had only `rows` rows.
    fn decode(&self, rows: u16, model: JpegModel, job: &Job<'_>) -> Result<Option<Vec<u8>>> {
        let height = rows.to_be_bytes();
        let stream = self.bytes_for(rows);
        let (before, after) = (&stream[..self.height_at], &stream[self.height_at + 2..]);
        let tail = INVALID_CODE.as_flattened().chain(&[0xFF, END_OF_IMAGE][..]);
        let mut source =
            Polled { inner: before.chain(&height[..]).chain(after).chain(tail), job, error: None };
        let mut decoder = Decoder::new(io::BufReader::with_capacity(BYTES_PER_POLL, &mut source));
        match model {
            JpegModel::OfStream | JpegModel::AdobeCmyk => {}
            JpegModel::YCbCr => decoder.set_color_transform(ColorTransform::YCbCr),
            JpegModel::Cmyk | JpegModel::Rgba => decoder.set_color_transform(ColorTransform::CMYK),
            _ => decoder.set_color_transform(ColorTransform::RGB),
        }
        let size = usize::from(self.width) * usize::from(rows) * usize::from(self.components);
        let samples = decoder.decode().ok().filter(|samples| samples.len() == size);
        drop(decoder);
        source.error.map_or_else(|| job.budget.poll(), Err).map(|()| samples)
    }
}

/// A reader that fails once the job is cancelled.
struct Polled<'a, R> {
    inner: R,
    job: &'a Job<'a>,
    error: Option<Error>,
}

impl<R: Read> Read for Polled<'_, R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if let Err(error) = self.job.budget.poll() {
            self.error = Some(error);
            return Err(io::ErrorKind::Other.into());
        }
        self.inner.read(buffer)
    }
}
