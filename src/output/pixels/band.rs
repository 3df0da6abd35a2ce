//! Where a band's pixels are while it is drawn, and between batches.

use super::{
    BAND_ROWS, Pixel,
    batch::{Batch, DisplayList},
    blend::demultiplied,
    canvas::{Canvas, Layer, Overdraw},
    pixel_rect::PixelRect,
    sparse_band::{Block, SparseBand},
};
use crate::base::{Budget, Reservation, Result};

pub(super) struct Band<'a> {
    area: PixelRect,
    layers: Vec<Layer>,
    store: Storage<'a>,
    /// Its strip and its open layers.
    held: Reservation,
}

enum Storage<'a> {
    Sparse(SparseBand),
    /// Its rows of the host's frame, and whether they have had the background.
    Framebuffer(&'a mut [Pixel], bool),
}

impl<'a> Band<'a> {
    /// A blank band of `image`.
    pub fn new(index: usize, image: PixelRect, budget: &Budget) -> Self {
        let rows = PixelRect::new(0, (index * BAND_ROWS) as i32, image.x1 as u32, BAND_ROWS as u32);
        let store = Storage::Sparse(SparseBand::default());
        Self { area: rows.intersect(image), layers: Vec::new(), store, held: budget.reservation() }
    }

    pub fn keep_in(&mut self, rows: &'a mut [Pixel]) {
        self.store = Storage::Framebuffer(rows, false);
    }

    /// Whether it must be drawn in the last batch even if nothing is in it.
    pub fn is_framed(&self) -> bool {
        matches!(self.store, Storage::Framebuffer(..))
    }

    pub fn into_sparse(self) -> SparseBand {
        match self.store {
            Storage::Sparse(strip) => strip,
            Storage::Framebuffer(..) => SparseBand::default(),
        }
    }
}

/// All that one thread draws bands with.
pub(super) struct BandRenderer {
    canvas: Canvas,
    background: Pixel,
    /// The band of a strip. Between bands it holds the background.
    pixels: Vec<Pixel>,
    spare: Vec<Block>,
}

impl BandRenderer {
    /// The most memory that one takes for each pixel of a band: 4 bytes each for the pixels and
    /// three spare layers, 8 for the spare blocks, 16 for the flips, and a few for the masks.
    pub const BYTES_PER_PIXEL: usize = 44;

    pub fn new(width: usize, background: Pixel) -> Self {
        Self { canvas: Canvas::new(width), background, pixels: Vec::new(), spare: Vec::new() }
    }

    pub fn draw(
        &mut self,
        Band { area, layers, store, held }: &mut Band<'_>,
        list: DisplayList,
        is_last: bool,
        batch: &Batch,
        overdraw: &Overdraw<'_>,
    ) -> Result<()> {
        let (canvas, background, width) = (&mut self.canvas, self.background, area.width());
        match store {
            Storage::Framebuffer(pixels, has_background) => {
                if !std::mem::replace(has_background, true) {
                    fill_uncached(pixels, background);
                }
                canvas.draw(&list, (*area, pixels, layers), batch, overdraw)?;
                if is_last && background[3] != 255 {
                    pixels.iter_mut().for_each(|pixel| *pixel = demultiplied(*pixel));
                }
            }
            Storage::Sparse(strip) => {
                let pixels = &mut self.pixels;
                pixels.resize(area.pixel_count() as usize, background);
                canvas.dirty.clear();
                if strip.stored() > 0 {
                    strip.put(pixels.chunks_mut(width), width, |pixel| pixel);
                    canvas.dirty.add(*area, *area);
                }
                canvas.draw(&list, (*area, pixels, layers), batch, overdraw)?;
                // The strip can then have the list's memory, which spares the system finding more.
                drop(list);
                *strip =
                    SparseBand::take((pixels, width), &canvas.dirty, background, &mut self.spare);
            }
        }
        let stored = if let Storage::Sparse(strip) = store { strip.bytes() } else { 0 };
        held.resize((stored + layers.iter().map(Layer::bytes).sum::<usize>()) as u64)
    }
}

/// Fills pixels that are unlikely to be in the cache. A processor fetches ahead in each of several
/// places at once, so memory takes them half as fast again as from one end to the other.
fn fill_uncached(pixels: &mut [Pixel], colour: Pixel) {
    const PLACES: usize = 8;
    const LINE: usize = 16;
    let lines = pixels.as_chunks_mut::<LINE>().0;
    let length = lines.len() / PLACES;
    for line in 0..length {
        (0..PLACES).for_each(|place| lines[place * length + line] = [colour; LINE]);
    }
    pixels[length * PLACES * LINE..].fill(colour);
}
