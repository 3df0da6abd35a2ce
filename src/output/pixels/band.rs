//! Where a band's pixels are stored, between batches and while it is drawn.
//!
//! A band of the host's framebuffer is drawn in place. A sparse band is expanded into a thread's
//! scratch buffer, drawn there, and extracted again.

use super::{
    BAND_ROWS, Pixel,
    batch::{Batch, DisplayList},
    blend::{ALPHA, demultiplied},
    canvas::{Canvas, Layer},
    pixel_rect::PixelRect,
    sparse_band::{Block, SparseBand},
    work_meter::WorkMeter,
};
use crate::base::{Budget, Reservation, Result};

pub(super) struct Band<'a> {
    bounds: PixelRect,
    /// The open layers, with the topmost last.
    layers: Vec<Layer>,
    storage: Storage<'a>,
    /// Covers the sparse pixels and the open layers.
    memory: Reservation,
}

enum Storage<'a> {
    Sparse(SparseBand),
    /// The band's rows of the host's framebuffer.
    Framebuffer {
        pixels: &'a mut [Pixel],
        has_background: bool,
    },
}

impl<'a> Band<'a> {
    /// A blank band of `image`.
    pub fn new(index: usize, image: PixelRect, budget: &Budget) -> Self {
        debug_assert!(image.bands().contains(&index));
        let rows = PixelRect::new(0, (index * BAND_ROWS) as i32, image.x1 as u32, BAND_ROWS as u32);
        Self {
            bounds: rows.intersect(image),
            layers: Vec::new(),
            storage: Storage::Sparse(SparseBand::default()),
            memory: budget.reservation(),
        }
    }

    pub fn use_framebuffer(&mut self, pixels: &'a mut [Pixel]) {
        debug_assert_eq!(pixels.len() as u64, self.bounds.pixel_count());
        self.storage = Storage::Framebuffer { pixels, has_background: false };
    }

    pub fn has_framebuffer(&self) -> bool {
        matches!(self.storage, Storage::Framebuffer { .. })
    }

    /// The band's pixels, or a blank band if they are in a framebuffer.
    pub fn into_sparse(self) -> SparseBand {
        match self.storage {
            Storage::Sparse(sparse) => sparse,
            Storage::Framebuffer { .. } => SparseBand::default(),
        }
    }
}

/// The buffers with which one thread draws one band after another.
pub(super) struct BandRenderer {
    canvas: Canvas,
    background: Pixel,
    /// A sparse band is drawn here. Between bands it holds only the background.
    scratch_pixels: Vec<Pixel>,
    scratch_blocks: Vec<Block>,
}

impl BandRenderer {
    /// The most memory that a renderer takes for each pixel of a band: 4 bytes each for the scratch
    /// pixels and three pooled layers, 8 for the scratch blocks, 16 for the even-odd samples, and a
    /// few for the masks.
    pub const BYTES_PER_PIXEL: usize = 44;

    pub fn new(width: usize, background: Pixel) -> Self {
        let canvas = Canvas::new(width);
        Self { canvas, background, scratch_pixels: Vec::new(), scratch_blocks: Vec::new() }
    }

    /// Draws `list` on the band. The last batch also converts a framebuffer to straight alpha.
    pub fn draw(
        &mut self,
        Band { bounds, layers, storage, memory }: &mut Band<'_>,
        list: DisplayList,
        is_last_batch: bool,
        batch: &Batch,
        meter: &WorkMeter<'_>,
    ) -> Result<()> {
        let (canvas, background, width) = (&mut self.canvas, self.background, bounds.width());
        match storage {
            Storage::Framebuffer { pixels, has_background } => {
                if !std::mem::replace(has_background, true) {
                    fill_uncached(pixels, background);
                }
                canvas.draw(&list, *bounds, pixels, layers, batch, meter)?;
                // Over an opaque background every pixel is opaque, and needs no conversion.
                if is_last_batch && background[ALPHA] != 255 {
                    pixels.iter_mut().for_each(|pixel| *pixel = demultiplied(*pixel));
                }
            }
            Storage::Sparse(sparse) => {
                let (pixels, blocks) = (&mut self.scratch_pixels, &mut self.scratch_blocks);
                pixels.resize(bounds.pixel_count() as usize, background);
                canvas.dirty.clear();
                if sparse.block_count() > 0 {
                    sparse.write_to(pixels.chunks_mut(width), width, |pixel| pixel);
                    canvas.dirty.add_rect(*bounds, *bounds);
                }
                canvas.draw(&list, *bounds, pixels, layers, batch, meter)?;
                // Freeing the list first lets the allocator reuse its memory for the sparse band.
                drop(list);
                *sparse = SparseBand::extract(pixels, width, &canvas.dirty, background, blocks);
            }
        }
        let sparse_bytes = if let Storage::Sparse(sparse) = storage { sparse.bytes() } else { 0 };
        memory.resize((sparse_bytes + layers.iter().map(Layer::bytes).sum::<usize>()) as u64)
    }
}

/// Fills pixels that are unlikely to be in the cache.
///
/// The hardware prefetcher follows several sequential streams at once. Writing one cache line to
/// each of several streams in turn is therefore about 1.5 times as fast as a plain `fill`.
fn fill_uncached(pixels: &mut [Pixel], colour: Pixel) {
    const STREAMS: usize = 8;
    const CACHE_LINE_PIXELS: usize = 16;
    let lines = pixels.as_chunks_mut::<CACHE_LINE_PIXELS>().0;
    let lines_per_stream = lines.len() / STREAMS;
    for line in 0..lines_per_stream {
        (0..STREAMS).for_each(|stream| {
            lines[stream * lines_per_stream + line] = [colour; CACHE_LINE_PIXELS];
        });
    }
    pixels[lines_per_stream * STREAMS * CACHE_LINE_PIXELS..].fill(colour);
}
