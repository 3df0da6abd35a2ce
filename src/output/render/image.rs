//! A rendered image.

use std::fmt;

use kurbo::Affine;

use super::{PixelBuffer, invalid};
use crate::{
    base::{Budget, Colour, Reservation, Result, Warning},
    dom::Matrix,
    output::{
        pixels::{Pixels, demultiplied},
        png,
    },
};

/// The pixels that [`Document::render`](crate::Document::render) gives, in sRGB.
///
/// It stores only what differs from the background, so a line drawing takes little memory.
#[derive(Clone)]
pub struct Image {
    pub(super) pixels: Pixels,
    /// From NVDC to the pixels.
    pub(super) transform: Affine,
    pub(super) warnings: Vec<Warning>,
    pub(super) encoding: png::Settings,
    /// That of the job which drew it, of which encoding is a part.
    pub(super) budget: Budget,
    pub(super) _held: Reservation,
}

impl Image {
    /// The width in pixels.
    pub fn width(&self) -> u32 {
        self.pixels.width as u32
    }

    /// The height in pixels.
    pub fn height(&self) -> u32 {
        self.pixels.height as u32
    }

    /// The transform from NVDC to pixels, which count from the top left corner of the image.
    pub fn view_matrix(&self) -> Matrix {
        Matrix::from_kurbo(self.transform)
    }

    /// The pixel `x` from the left and `y` from the top, if the image has one there.
    pub fn pixel(&self, x: u32, y: u32) -> Option<Colour> {
        let [red, green, blue, alpha] = demultiplied(self.pixels.get(x as usize, y as usize)?);
        Some(Colour::rgba(red, green, blue, alpha))
    }

    /// Whether no pixel is transparent, even in part.
    pub fn is_opaque(&self) -> bool {
        self.pixels.is_grey_and_opaque().1
    }

    /// Red, green, blue and straight alpha for each pixel, row by row from the top.
    pub fn to_rgba(&self) -> Vec<u8> {
        self.pixels.to_rgba()
    }

    /// Writes the pixels of [`to_rgba`](Self::to_rgba) into the host's memory.
    ///
    /// # Errors
    ///
    /// If `buffer` has another size than the image, or too few bytes.
    pub fn copy_to(&self, buffer: PixelBuffer<'_>) -> Result<()> {
        let (row, stride) = buffer.layout()?;
        let (width, height) = (self.width(), self.height());
        if (buffer.width, buffer.height) != (width, height) {
            return Err(invalid(format!("the buffer must have {width} by {height} pixels")));
        }
        let length = stride * (height as usize - 1) + row;
        self.pixels.write_rgba(&mut buffer.bytes[..length], stride);
        Ok(())
    }

    /// What could not be drawn as the file asks.
    ///
    /// [`Metafile::warnings`](crate::Metafile::warnings) has what could not be read.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }

    /// A PNG file, with the narrowest colour type that loses nothing.
    ///
    /// # Errors
    ///
    /// If the document's [`Budget`] runs out, or the file would be over the limit on memory.
    pub fn encode_png(&self) -> Result<Vec<u8>> {
        self.png(&self.budget)
    }

    /// A TIFF file in grey or RGB, with alpha if it is needed, compressed without loss by LZW.
    ///
    /// # Errors
    ///
    /// As for [`encode_png`](Self::encode_png), or if the file would be over TIFF's 4 GiB.
    #[cfg(feature = "tiff")]
    pub fn encode_tiff(&self) -> Result<Vec<u8>> {
        self.tiff(&self.budget)
    }

    /// A TIFF file in black and white, compressed by Group 4 (T.6), as S1000D and ATA deliveries
    /// have it.
    ///
    /// The image is laid on white. Lines and edges of any colour come out solid, and areas of a
    /// middle tone are dithered.
    ///
    /// # Errors
    ///
    /// As for [`encode_tiff`](Self::encode_tiff).
    #[cfg(feature = "tiff")]
    pub fn encode_bitonal_tiff(&self) -> Result<Vec<u8>> {
        self.bitonal_tiff(&self.budget)
    }

    /// A baseline JPEG file of this `quality`, from 1 to 100. The image is laid on white.
    ///
    /// # Errors
    ///
    /// As for [`encode_png`](Self::encode_png), or if `quality` is out of range, or a side is
    /// longer than 65,500 pixels.
    #[cfg(feature = "jpeg")]
    pub fn encode_jpeg(&self, quality: u8) -> Result<Vec<u8>> {
        self.jpeg(quality, &self.budget)
    }

    pub(crate) fn png(&self, job: &Budget) -> Result<Vec<u8>> {
        png::encode(&self.pixels, self.encoding, &job.stage())
    }

    #[cfg(feature = "tiff")]
    pub(crate) fn tiff(&self, job: &Budget) -> Result<Vec<u8>> {
        crate::output::tiff::encode(&self.pixels, self.encoding.dpi, &job.stage())
    }

    #[cfg(feature = "tiff")]
    pub(crate) fn bitonal_tiff(&self, job: &Budget) -> Result<Vec<u8>> {
        crate::output::tiff::encode_bitonal(&self.pixels, self.encoding.dpi, &job.stage())
    }

    #[cfg(feature = "jpeg")]
    pub(crate) fn jpeg(&self, quality: u8, job: &Budget) -> Result<Vec<u8>> {
        crate::output::jpeg::encode(&self.pixels, quality, self.encoding.dpi, &job.stage())
    }
}

impl fmt::Debug for Image {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        (f.debug_struct("Image"))
            .field("width", &self.width())
            .field("height", &self.height())
            .field("warnings", &self.warnings)
            .finish_non_exhaustive()
    }
}
