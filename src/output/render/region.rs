//! Drawing a rectangle of a picture into memory that the host owns.

use std::fmt;

use kurbo::Affine;

use super::{
    RenderOptions, draw_into,
    options::{bad_region, invalid},
};
use crate::{
    base::{Result, Warning},
    dom::{Document, Rect},
    paint::Scene,
};

/// The host's pixels, for [`Document::render_region`]: rows from the top, each pixel as red, green,
/// blue and straight alpha in sRGB.
#[must_use]
pub struct PixelBuffer<'a> {
    pub(super) bytes: &'a mut [u8],
    pub(super) width: u32,
    pub(super) height: u32,
    stride: Option<usize>,
}

impl<'a> PixelBuffer<'a> {
    /// `width` by `height` pixels at the start of `bytes`, with no gap between rows.
    pub fn new(bytes: &'a mut [u8], width: u32, height: u32) -> Self {
        Self { bytes, width, height, stride: None }
    }

    /// Sets the bytes from the start of one row to the start of the next, for padded rows or for a
    /// part of a larger image. What lies between the rows is left as it is.
    pub fn stride(self, bytes: usize) -> Self {
        Self { stride: Some(bytes), ..self }
    }

    /// The bytes of a row, and the stride. It is an error if the rows do not fit.
    pub(super) fn layout(&self) -> Result<(usize, usize)> {
        self.fitting_layout().ok_or_else(|| {
            let (width, height, length) = (self.width, self.height, self.bytes.len());
            let apart =
                self.stride.map(|it| format!(" in rows {it} bytes apart")).unwrap_or_default();
            invalid(format!(
                "{length} bytes cannot hold an image of {width} by {height} pixels{apart}"
            ))
        })
    }

    fn fitting_layout(&self) -> Option<(usize, usize)> {
        let row = usize::try_from(self.width).ok()?.checked_mul(4)?;
        let stride = self.stride.unwrap_or(row);
        let last_row = stride.checked_mul(usize::try_from(self.height).ok()?.checked_sub(1)?)?;
        let fits = last_row.checked_add(row)? <= self.bytes.len();
        (fits && (1..=stride).contains(&row)).then_some((row, stride))
    }
}

impl fmt::Debug for PixelBuffer<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        (f.debug_struct("PixelBuffer"))
            .field("width", &self.width)
            .field("height", &self.height)
            .field("stride", &self.stride)
            .finish_non_exhaustive()
    }
}

impl Document {
    /// Draws the rectangle `region` of the current picture so that it exactly fills `buffer`.
    ///
    /// `region` is in NVDC, and may reach beyond the picture. The document's view plays no part,
    /// nor do the size, the crop and the region of `options`. Threads can draw tiles of one document at the
    /// same time, and tiles of one scale join without a seam.
    ///
    /// ```
    /// use webcgm::{Document, Metafile, PixelBuffer, RenderOptions, dom::Rect};
    ///
    /// let metafile = Metafile::parse(include_bytes!("../../../examples/sample.cgm"))?;
    /// let document = Document::new(&metafile);
    /// // A square of 64 mm, at 4 pixels to the millimetre.
    /// let mut tile = vec![0; 256 * 256 * 4];
    /// let region = Rect::new(64.0, 64.0, 128.0, 128.0);
    /// document.render_region(region, PixelBuffer::new(&mut tile, 256, 256), &RenderOptions::new())?;
    /// # assert!(tile.chunks(4).all(|pixel| pixel[3] == 255));
    /// # Ok::<(), webcgm::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If `region` has no area or is not finite, if the buffer has no pixels or too few bytes, or
    /// as [`render`](Self::render) fails. A drawing that fails may have replaced some of the rows.
    pub fn render_region(
        &self,
        region: Rect,
        buffer: PixelBuffer<'_>,
        options: &RenderOptions,
    ) -> Result<Vec<Warning>> {
        let (width, height, (row, stride)) = (buffer.width, buffer.height, buffer.layout()?);
        let (x, y) = (f64::from(width) / region.width(), f64::from(height) / region.height());
        // NVDC has y upwards, and rows count from the top.
        let transform = Affine::new([x, 0.0, 0.0, -y, -region.xll * x, region.yur * y]);
        if !(x > 0.0 && y > 0.0 && (x * y).is_normal() && transform.is_finite()) {
            return Err(bad_region());
        }
        let scene = Scene { budget: &options.bounding(&self.job()), ..self.showing().0 };
        let size = row * height as usize;
        if stride == row {
            return draw_into(&scene, transform, &mut buffer.bytes[..size], width, height, options);
        }
        let _held = scene.budget.reserve(size as u64)?;
        let mut packed = vec![0; size];
        let warnings = draw_into(&scene, transform, &mut packed, width, height, options)?;
        for (to, from) in buffer.bytes.chunks_mut(stride).zip(packed.chunks(row)) {
            to[..row].copy_from_slice(from);
        }
        Ok(warnings)
    }
}
