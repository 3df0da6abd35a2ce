//! Cell arrays and tile arrays, as images for the back end.

use kurbo::{Affine, Point, Rect};

use super::{
    DrawContext, Painter,
    backend::{EncodedImage, ImagePart, ImageSource},
};
use crate::{
    base::{Bitmap, Reservation, Result},
    scene::{
        cells::{self, Job, Parts, Raster},
        model::Id,
    },
};

/// The rows of pixels that are resampled at a time, which bounds the memory that a raster takes.
/// They are fewer if they would have more than `STRIP_PIXELS`.
const STRIP_ROWS: i32 = 256;
const STRIP_PIXELS: i32 = 1 << 22;

impl Painter<'_> {
    pub(super) fn cells(&mut self, id: Id<Raster>, context: &DrawContext<'_>) -> Result<()> {
        let (raster, budget) = (&self.scene.picture.cells[id], self.scene.budget);
        self.count_detail(raster.shapes())?;
        self.planes.record(raster.grid.cache.bytes() as u64);
        self.backend.image(&mut PlacedRaster {
            raster,
            to_device: context.transform,
            window: context.window,
            intensity: context.style.raster_intensity.filter(|&intensity| intensity < 1.0),
            job: Job { budget, warnings: &mut self.warnings, planes: &mut self.planes },
            held: budget.reservation(),
        })
    }
}

/// A raster in a view.
struct PlacedRaster<'a> {
    raster: &'a Raster,
    /// From NVDC.
    to_device: Affine,
    window: Rect,
    /// The `raster-intensity` style property, if it fades the raster.
    intensity: Option<f64>,
    job: Job<'a>,
    /// The memory of what has been given to the back end.
    held: Reservation,
}

impl PlacedRaster<'_> {
    fn styled(&self, mut bitmap: Bitmap) -> Result<Bitmap> {
        if let Some(intensity) = self.intensity {
            fade(&mut bitmap.pixels, intensity);
        }
        self.job.budget.tick(bitmap.pixels.len()).map(|()| bitmap)
    }
}

impl ImageSource for PlacedRaster<'_> {
    fn for_each_strip(&mut self, each: &mut dyn FnMut(&Bitmap, Point) -> Result<()>) -> Result<()> {
        let Rect { x0, y0, x1, y1 } = self.window.expand();
        let width = ((x1 - x0) as i32).max(1);
        let rows = (STRIP_PIXELS / width).clamp(1, STRIP_ROWS);
        // The back end keeps a copy of each strip, and may still have that of the last.
        let _strips = self.job.budget.hold(3 * 4 * width as usize * rows as usize)?;
        for top in (y0 as i32..y1 as i32).step_by(rows as usize) {
            let area = [x0 as i32..x1 as i32, top..top.saturating_add(rows).min(y1 as i32)];
            if let Some(strip) = cells::resample(self.raster, self.to_device, area, &mut self.job)?
            {
                each(&self.styled(strip.bitmap)?, Point::new(strip.x.into(), strip.y.into()))?;
            }
        }
        Ok(())
    }

    fn decoded(&mut self, most_pixels: u64) -> Result<Option<(Bitmap, Affine)>> {
        let Self { raster, to_device, window, .. } = *self;
        let part = cells::extract(raster, to_device, window, most_pixels, &mut self.job)?;
        let Some((bitmap, transform)) = part else { return Ok(None) };
        self.held.add(size_of_val(&bitmap.pixels[..]))?;
        Ok(Some((self.styled(bitmap)?, transform)))
    }

    fn encoded(&mut self) -> Result<Option<EncodedImage>> {
        if self.intensity.is_some() {
            return Ok(None);
        }
        cells::encoded(self.raster, self.to_device, self.window, &mut self.job)
    }

    fn for_each_part(
        &mut self,
        most_pixels: u64,
        each: &mut dyn FnMut(ImagePart<'_>) -> Result<()>,
    ) -> Result<()> {
        let Self { raster, to_device, window, intensity, .. } = *self;
        let fade = intensity.map(|it| move |pixels: &mut [[u8; 4]]| fade(pixels, it));
        let recolour = fade.as_ref().map(|fade| fade as _);
        let parts = Parts { raster, to_device, window, most_pixels, recolour };
        parts.for_each(&mut self.job, each)
    }
}

/// 5.7.5: fades towards white, which in a premultiplied pixel is the value of its alpha.
fn fade(pixels: &mut [[u8; 4]], intensity: f64) {
    let kept: [u8; 256] = std::array::from_fn(|ink| (ink as f64 * intensity).round() as u8);
    for [components @ .., alpha] in pixels {
        *components = components.map(|c| *alpha - kept[usize::from(alpha.saturating_sub(c))]);
    }
}
