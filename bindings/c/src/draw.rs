//! Drawing into the host's memory, and making files.

use std::{mem::MaybeUninit, slice};

use webcgm::PixelBuffer;

use crate::{
    arguments::{Text, check_array, given, out, out_array},
    document::Document,
    geometry::{Matrix, Rect},
    options::{self, Options},
    parcel::Parcel,
    status::{Failure, Result, Status, call, call_warning},
};

/// The order of a pixel's four bytes, which are sRGB.
#[repr(u32)]
pub enum PixelFormat {
    /// Red, green, blue and straight alpha.
    Rgba = 0,
    /// Blue, green, red and straight alpha. On a little-endian machine that is Java's
    /// TYPE_INT_ARGB, Qt's Format_ARGB32 and WPF's Bgra32.
    Bgra = 1,
    /// The same with the colours multiplied by alpha, as Cairo and Direct2D have them.
    BgraPremultiplied = 2,
}

/// The host's pixels, in rows from the top. What lies between the rows is left as it is.
#[repr(C)]
pub struct PixelTarget {
    pub data: *mut u8,
    /// The bytes at `data`.
    pub size: usize,
    pub width: u32,
    pub height: u32,
    /// The bytes from the start of one row to that of the next, or 0 for four times the width.
    pub stride: usize,
    /// A `webcgm_pixel_format`.
    pub format: u32,
}

impl PixelTarget {
    /// Has `draw` write RGBA, and then puts the bytes in the host's order.
    pub fn fill<T>(&self, draw: impl FnOnce(PixelBuffer<'_>) -> webcgm::Result<T>) -> Result<T> {
        use PixelFormat::{Bgra, BgraPremultiplied, Rgba};
        check_array(self.data, self.size, "the buffer's data")?;
        let Some(format) = [Rgba, Bgra, BgraPremultiplied].into_iter().nth(self.format as usize)
        else {
            return Err(Failure::invalid(format!("{} is no pixel format", self.format)));
        };
        let row = (self.width as usize).saturating_mul(4);
        let stride = if self.stride == 0 { row } else { self.stride };
        // SAFETY: Only C makes this struct. The header has `data` hold `size` bytes, which nothing
        // else uses during the call. Only bytes that have been written are read.
        let bytes = unsafe { slice::from_raw_parts_mut(self.data, self.size) };
        let value = draw(PixelBuffer::new(bytes, self.width, self.height).stride(stride))?;
        // Drawing has found that the rows fit.
        let rows = bytes.chunks_mut(stride).take(self.height as usize);
        let pixels = rows.flat_map(|it| it[..row].as_chunks_mut::<4>().0);
        match format {
            Rgba => {}
            Bgra => pixels.for_each(|pixel| pixel.swap(0, 2)),
            BgraPremultiplied => pixels.for_each(|pixel| {
                let [red, green, blue, alpha] = *pixel;
                let scaled = |it: u8| ((u16::from(it) * u16::from(alpha) + 127) / 255) as u8;
                *pixel = [scaled(blue), scaled(green), scaled(red), alpha];
            }),
        }
        Ok(value)
    }
}

/// A copy to draw, so that other threads can use the document meanwhile.
fn snapshot(document: Option<&Document>) -> Result<webcgm::Document> {
    let shared = &given(document, "document")?.0;
    Ok(shared.snapshot(&shared.terms().budget())?)
}

/// The size in pixels that `options` give the current picture.
#[unsafe(no_mangle)]
pub extern "C" fn webcgm_document_image_size(
    document: Option<&Document>,
    options: Option<&Options>,
    width: Option<&mut MaybeUninit<u32>>,
    height: Option<&mut MaybeUninit<u32>>,
) -> Status {
    call(|| {
        let (width, height) = (out(width, "width"), out(height, "height"));
        let (width, height) = (width?, height?);
        (*width, *height) = snapshot(document)?.image_size(&options::values(options)?)?;
        Ok(())
    })
}

/// Draws the current picture in its view, fitted into `buffer` and centred. It can warn.
///
/// The width and the height of `options` are not used. `view_matrix` gets the transform from NVDC
/// to the buffer's pixels.
#[unsafe(no_mangle)]
pub extern "C" fn webcgm_document_render(
    document: Option<&Document>,
    options: Option<&Options>,
    buffer: Option<&PixelTarget>,
    view_matrix: Option<&mut MaybeUninit<Matrix>>,
) -> Status {
    call_warning(|warnings| {
        let (view_matrix, buffer) = (out(view_matrix, "view_matrix")?, given(buffer, "buffer")?);
        let options = options::values(options)?.width(buffer.width).height(buffer.height);
        let document = snapshot(document)?;
        let image = buffer.fill(|pixels| {
            let image = document.render(&options)?;
            image.copy_to(pixels).map(|()| image)
        })?;
        warnings.add(image.warnings());
        *view_matrix = image.view_matrix().into();
        Ok(())
    })
}

/// Draws `region` so that it exactly fills `buffer`. Tiles of one scale join without a seam. It can
/// warn.
///
/// The size, the crop and the region of `options` are not used. If it fails, it may have replaced
/// some of the rows.
#[unsafe(no_mangle)]
pub extern "C" fn webcgm_document_render_region(
    document: Option<&Document>,
    region: Option<&Rect>,
    options: Option<&Options>,
    buffer: Option<&PixelTarget>,
) -> Status {
    call_warning(|warnings| {
        let (document, options) = (snapshot(document)?, options::values(options)?);
        let (region, buffer) = (given(region, "region")?.into(), given(buffer, "buffer")?);
        warnings.add(buffer.fill(|pixels| document.render_region(region, pixels, &options))?);
        Ok(())
    })
}

/// Draws the current picture as a file. `format` is "png", "svg", "pdf", "tiff" or "jpeg". It can
/// warn.
///
/// A zero that `size` does not count follows the data, so SVG is a string too.
#[unsafe(no_mangle)]
pub extern "C" fn webcgm_document_encode(
    document: Option<&Document>,
    format: Text,
    options: Option<&Options>,
    data: Option<&mut MaybeUninit<*mut u8>>,
    size: Option<&mut MaybeUninit<usize>>,
) -> Status {
    call_warning(|warnings| {
        let (data, size) = out_array(data, size, "data")?;
        let (format, options) = (format.get("format")?.parse()?, options::values(options)?);
        let file = snapshot(document)?.encode(format, &options)?;
        warnings.add(file.warnings);
        (*data, *size) = (Parcel::default().send(&file.bytes), file.bytes.len());
        Ok(())
    })
}
