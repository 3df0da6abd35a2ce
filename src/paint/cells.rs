//! Cell arrays and tile arrays.

use kurbo::{Affine, Rect};

use super::{Frame, Painter};
use crate::{
    base::{Bitmap, Result},
    scene::{
        cells::{
            Job, Raster, {self},
        },
        model::Id,
    },
};

/// The rows of pixels that are resampled at a time, which bounds the memory that a raster takes.
/// They are fewer if they would have more than this many pixels.
const STRIP_ROWS: i32 = 256;
const STRIP_PIXELS: i32 = 1 << 22;

/// A scalable image keeps a pixel for each cell, up to this many.
const MOST_SCALABLE_PIXELS: u64 = 1 << 24;

/// Reading this many cells counts as one generated shape, since segments can repeat a raster.
const CELLS_PER_SHAPE: u64 = 1024;

impl Painter<'_> {
    pub(super) fn cells(&mut self, id: Id<Raster>, frame: &Frame<'_>) -> Result<()> {
        let cells = &self.scene.picture.cells[id];
        self.generate(cells.work() / CELLS_PER_SHAPE)?;
        self.planes.record(cells.grid.cache.bytes() as u64);
        if self.backend.is_scalable() {
            let (view, most) = (frame.window, MOST_SCALABLE_PIXELS);
            let part = cells::extract(cells, frame.transform, view, most, &mut self.job())?;
            let pixels = part.as_ref().map_or(0, |(bitmap, _)| bitmap.pixels.len());
            let _bitmap = self.scene.budget.hold(pixels * 4)?;
            return self.show(part, frame);
        }
        let Rect { x0, y0, x1, y1 } = frame.window.expand();
        let width = ((x1 - x0) as i32).max(1);
        let rows = (STRIP_PIXELS / width).clamp(1, STRIP_ROWS);
        // The back end keeps a copy of each strip, and may still have that of the last.
        let _strips = self.scene.budget.hold(3 * 4 * width as usize * rows as usize)?;
        for top in (y0 as i32..y1 as i32).step_by(rows as usize) {
            let strip = [x0 as i32..x1 as i32, top..top.saturating_add(rows).min(y1 as i32)];
            let pixels = cells::resample(cells, frame.transform, strip, &mut self.job())?;
            let placed = pixels.map(|pixels| {
                (pixels.bitmap, Affine::translate((f64::from(pixels.x), f64::from(pixels.y))))
            });
            self.show(placed, frame)?;
        }
        Ok(())
    }

    fn job(&mut self) -> Job<'_> {
        Job { budget: self.scene.budget, warnings: &mut self.warnings, planes: &mut self.planes }
    }

    fn show(&mut self, image: Option<(Bitmap, Affine)>, frame: &Frame<'_>) -> Result<()> {
        let Some((mut bitmap, transform)) = image else { return Ok(()) };
        if let Some(intensity) = frame.style.raster_intensity.filter(|&intensity| intensity < 1.0) {
            fade(&mut bitmap, intensity);
        }
        self.backend.image(&bitmap, transform);
        self.progress(bitmap.pixels.len())
    }
}

/// 5.7.5: fades towards white, which in a premultiplied pixel is the value of its alpha.
fn fade(bitmap: &mut Bitmap, intensity: f64) {
    let kept: [u8; 256] = std::array::from_fn(|ink| (ink as f64 * intensity).round() as u8);
    for [components @ .., alpha] in &mut bitmap.pixels {
        *components = components.map(|c| *alpha - kept[usize::from(alpha.saturating_sub(c))]);
    }
}
