//! A band's pixels between batches, and their way into the host's framebuffer.

use fearless_simd::{Level, dispatch};

use super::{
    BAND_ROWS, Pixel,
    batch::{Batch, DisplayList},
    canvas::Canvas,
    colours::{ALPHA, demultiplied},
    pixel_rect::PixelRect,
    sparse_band::SparseBand,
    tiles::Grid,
    work_meter::{Work, WorkMeter},
};
use crate::base::{Budget, Reservation, Result};

pub(super) struct Band<'a> {
    pub grid: Grid,
    pub background: Pixel,
    /// What earlier batches have drawn: the band itself, and then each open layer. It is empty
    /// until there has been one.
    pub layers: Vec<SparseBand>,
    /// The band's rows of the host's framebuffer.
    pub framebuffer: Option<&'a mut [Pixel]>,
    /// Covers `layers`.
    memory: Reservation,
}

impl Band<'_> {
    /// A blank band of `image`.
    pub fn new(index: usize, image: PixelRect, background: Pixel, budget: &Budget) -> Self {
        debug_assert!(image.bands().contains(&index));
        let rows = PixelRect::new(0, (index * BAND_ROWS) as i32, image.x1 as u32, BAND_ROWS as u32);
        let (grid, memory) = (Grid::new(rows.intersect(image)), budget.reservation());
        Self { grid, background, layers: Vec::new(), framebuffer: None, memory }
    }

    /// Draws `list` over what the band has, with the instructions of `level`.
    pub fn draw(
        &mut self,
        level: Level,
        canvas: &mut Canvas,
        list: DisplayList,
        batch: &Batch,
        meter: &WorkMeter<'_>,
    ) -> Result<()> {
        if !list.ops.is_empty() {
            let mut work = Work::new(meter);
            dispatch!(level, simd => canvas.draw(simd, list, self, batch, &mut work))?;
            work.charge()?;
        }
        self.memory.resize(self.layers.iter().map(SparseBand::bytes).sum::<usize>() as u64)
    }

    /// Moves the pixels into the framebuffer, if there is one, and converts them to straight alpha.
    pub fn present(&mut self) {
        let Some(framebuffer) = self.framebuffer.take() else { return };
        let (pixels, out) = (self.take_pixels(), framebuffer.as_flattened_mut());
        // Over an opaque background every pixel is opaque, and needs no conversion.
        if self.background[ALPHA] == 255 {
            pixels.expand(self.grid, out, 0, |pixel| pixel);
        } else {
            pixels.expand(self.grid, out, 0, demultiplied);
        }
        self.memory.record(0);
    }

    /// Leaves the band blank.
    pub fn take_pixels(&mut self) -> SparseBand {
        self.layers.drain(..).next().unwrap_or_else(|| SparseBand::solid(self.background))
    }
}
