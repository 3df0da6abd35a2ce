//! From a document to an image: paint, joined to the raster back end.

mod image;
mod ink;
mod options;
mod print;
mod region;
mod settings;
mod unreadable;

use fearless_simd::Level;
use kurbo::{Affine, Rect, Size};

pub use image::Image;
pub use options::RenderOptions;
pub(crate) use options::{LineFloor, invalid};
pub(crate) use print::Print;
pub use region::PixelBuffer;

use crate::{
    base::{Bitmap, Budget, Limit, Result, Warning, Workers},
    dom::Document,
    output::{
        pixels::{self, BAND_ROWS, LONGEST_SIDE, Pixel, Pixels, Recorder, Shades},
        png,
    },
    paint::{Scene, View},
};

/// This keeps every index into a batch of the rasterizer within 32 bits.
const MAX_BATCH_BYTES: u64 = 1 << 30;

impl Document {
    /// Draws the current picture in its current view.
    ///
    /// ```
    /// use webcgm::{Document, Metafile, RenderOptions};
    ///
    /// let metafile = Metafile::parse(include_bytes!("../../../examples/sample.cgm"))?;
    /// let png = Document::new(&metafile).render(&RenderOptions::new().width(800))?.encode_png()?;
    /// assert!(png.starts_with(b"\x89PNG"));
    /// # Ok::<(), webcgm::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If an option is out of range, one of the metafile's [`Limits`](crate::Limits) is passed, or
    /// the render is cancelled.
    pub fn render(&self, options: &RenderOptions) -> Result<Image> {
        let job = self.job();
        let image = self.render_within(options, &options.bounding(&job))?;
        // The options' deadline is for drawing alone.
        Ok(Image { budget: job, ..image })
    }

    /// The width and the height in pixels of the image that [`render`](Self::render) would give.
    ///
    /// # Errors
    ///
    /// If an option is out of range, or the image would be over the limit on pixels.
    pub fn image_size(&self, options: &RenderOptions) -> Result<(u32, u32)> {
        let scene = Scene { budget: &options.bounding(&self.job()), ..self.showing().0 };
        options.rounded_size(&scene, options.extent(&scene)?).map(|(_, size)| size)
    }

    pub(crate) fn render_within(&self, options: &RenderOptions, budget: &Budget) -> Result<Image> {
        let (scene, target) = self.showing();
        let scene = Scene { budget, ..scene };
        let mut image = draw(&scene, target, options)?;
        options.review(self.metafile(), &scene, &mut image.warnings)?;
        Ok(image)
    }
}

/// Draws `target`, or the whole picture, at the size that `options` give.
pub(crate) fn draw(
    scene: &Scene<'_>,
    target: Option<Rect>,
    options: &RenderOptions,
) -> Result<Image> {
    let (view, width, height) = options.view(scene, target)?;
    draw_view(scene, &view, (width, height), None, options)
}

/// Replaces `rgba`, which has straight alpha, by the scene under `transform`.
pub(crate) fn draw_into(
    scene: &Scene<'_>,
    transform: Affine,
    rgba: &mut [u8],
    width: u32,
    height: u32,
    options: &RenderOptions,
) -> Result<Vec<Warning>> {
    let pixels = u64::from(width) * u64::from(height);
    scene.budget.check(Limit::OutputPixels, pixels)?;
    if pixels == 0 || width.max(height) > LONGEST_SIDE || rgba.len() as u64 != pixels * 4 {
        let message =
            format!("{} bytes cannot hold an image of {width} by {height} pixels", rgba.len());
        return Err(options::invalid(message));
    }
    // The floor on line widths must not depend on the window, or tiles would not match.
    let window = Size::new(width.into(), height.into());
    let view = options.view_of(scene, transform, window, Size::INFINITY)?;
    Ok(draw_view(scene, &view, (width, height), Some(rgba), options)?.warnings)
}

/// With a `frame`, the pixels go there and not into the image.
fn draw_view(
    scene: &Scene<'_>,
    view: &View,
    size: (u32, u32),
    frame: Option<&mut [u8]>,
    options: &RenderOptions,
) -> Result<Image> {
    let (budget, encoding) = (scene.budget, options.encoding(view.transform));
    // A recorded primitive is smaller than it is in the model, so this lets a picture be one batch
    // unless it expands greatly, as hatches do, or memory is short.
    let model_bytes = scene.picture.bytes() as u64;
    let spare_bytes = budget.limits().get(Limit::MemoryBytes).saturating_sub(model_bytes);
    let settings = pixels::Settings {
        size,
        background: options.background_of(scene),
        shades: if view.min_line_width < 1.0 { Shades::ThirtySeconds } else { Shades::Sixteenths },
        workers: encoding.workers,
        batch_allowance: model_bytes.min(spare_bytes / 8).min(MAX_BATCH_BYTES) as usize,
        level: Level::new(),
    };
    let mut recorder = Recorder::new(settings, budget);
    if let Some(frame) = frame {
        recorder = recorder.onto(frame.as_chunks_mut().0);
    }
    let warnings = scene.paint(view, &mut recorder)?;
    let pixels = recorder.finish()?;
    let _held = budget.reserve(pixels.bytes() as u64)?;
    Ok(Image {
        pixels,
        transform: view.transform,
        warnings,
        encoding,
        budget: budget.clone(),
        _held,
    })
}

/// A PNG file of `bitmap`. It is an error if that is empty.
pub(crate) fn encode_bitmap(bitmap: &Bitmap, budget: &Budget) -> Result<Vec<u8>> {
    if bitmap.pixels.is_empty() {
        return Err(options::invalid("an image has no pixels".to_owned()));
    }
    // Whole tiles of 4 by 4 are stored, each with an index, and a band passes through a buffer.
    let height = (bitmap.height as usize).next_multiple_of(4);
    let rows = height + height / 8 + 3 * BAND_ROWS.min(height);
    let _strips = budget.hold((bitmap.width as usize + 16) * rows * size_of::<Pixel>())?;
    let pixels = Pixels::from_rows(bitmap.width as usize, bitmap.height as usize, &bitmap.pixels);
    png::encode(&pixels, png::Settings { workers: Workers(1), ..Default::default() }, budget)
}
