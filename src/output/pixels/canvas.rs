//! Playing one band's display list backwards, onto surfaces that composite from front to back.

use fearless_simd::prelude::*;
use fearless_simd_macros::simd;

use super::{
    Pixel,
    band::Band,
    band_builder::BandBuffers,
    batch::{Batch, DisplayList, OpKind},
    blit,
    clip_mask::ClipMask,
    pieces::{Pieces, Target},
    scanner::Scanner,
    shape::Shape,
    sparse_band::SparseBand,
    surface::{Shades, Surface},
    tiles::{Grid, TILE, TILE_PIXELS},
    work_meter::Work,
};
use crate::base::Result;

const TRANSPARENT: Pixel = [0; 4];

/// One thread's buffers for rasterizing.
pub(super) struct Canvas {
    shades: Shades,
    /// One for the band and one for each depth of layers. They are blank when not in use.
    surfaces: Vec<Surface>,
    shape: Shape,
    scanner: Scanner,
    clip: ClipMask,
    buffers: BandBuffers,
}

impl Canvas {
    /// The most memory that a canvas takes for each pixel of a band: 13 bytes for each of three
    /// surfaces, 32 for the scanner, 9 for the shape, 4 for the clip and 10 for the builder.
    pub const BYTES_PER_PIXEL: usize = 94;

    /// A canvas for bands that are no larger than that of `grid`.
    pub fn new(grid: Grid, shades: Shades) -> Self {
        Self {
            shades,
            surfaces: Vec::new(),
            shape: Shape::new(grid.stride * grid.band.height().div_ceil(TILE)),
            scanner: Scanner::default(),
            clip: ClipMask::default(),
            buffers: BandBuffers::default(),
        }
    }

    /// Draws `list` over what `band` has.
    ///
    /// Backwards, a layer begins at its pop and ends at its push. One that is still open at the end
    /// of the list is stored in the band, and is the backdrop of its part in the next batch.
    #[simd]
    pub fn draw<S: Simd>(
        &mut self,
        simd: S,
        list: DisplayList,
        band: &mut Band<'_>,
        batch: &Batch,
        work: &mut Work<'_>,
    ) -> Result<()> {
        let grid = band.grid;
        let open_at_end =
            list.ops.iter().fold(band.layers.len().max(1), |open, op| match op.kind {
                OpKind::PushLayer => open + 1,
                OpKind::PopLayer { .. } => open - 1,
                _ => open,
            });
        // The opacity of the band and of each layer in use, or `None` for those that stay open.
        let (mut opacities, mut kept) = (vec![None; open_at_end], Vec::new());
        let mut rest = Pieces {
            segments: &list.segments,
            discs: &list.discs,
            quads: &list.quads,
            polygons: &list.polygons,
        };
        let mut clip = None;
        for op in list.ops.iter().rev() {
            self.provide_surfaces(opacities.len());
            let depth = opacities.len() - 1;
            let is_drawing = !matches!(op.kind, OpKind::PushLayer | OpKind::PopLayer { .. });
            if is_drawing && clip.replace(op.clip) != Some(op.clip) {
                self.clip.set(
                    simd,
                    &batch.clips[op.clip as usize],
                    grid,
                    &mut self.scanner,
                    work,
                )?;
            }
            let (surface, clip) = (&mut self.surfaces[depth], &self.clip);
            match op.kind {
                OpKind::Shape { ink, segments, discs, quads, polygons } => {
                    let pieces = Pieces {
                        segments: rest.segments.split_off(segments as usize..).unwrap_or_default(),
                        discs: rest.discs.split_off(discs as usize..).unwrap_or_default(),
                        quads: rest.quads.split_off(quads as usize..).unwrap_or_default(),
                        polygons: rest.polygons.split_off(polygons as usize..).unwrap_or_default(),
                    };
                    let mut target = Target { shape: &mut self.shape, surface, clip, grid, ink };
                    target.gather(simd, pieces, batch, &mut self.scanner, work)?;
                    target.paint(simd, batch);
                }
                OpKind::Glyph(index) => {
                    let glyph = (&batch.glyphs[index as usize], &batch.glyph_cache);
                    work.add(blit::glyph(simd, glyph, grid, clip, surface))?;
                }
                OpKind::Image(index) => {
                    work.add(blit::image(
                        simd,
                        &batch.images[index as usize],
                        grid,
                        clip,
                        surface,
                    ))?;
                }
                OpKind::PopLayer { opacity } => opacities.push(Some(opacity)),
                OpKind::PushLayer => {
                    kept.extend(self.end_layer(simd, &mut opacities, grid, TRANSPARENT, work)?);
                }
            }
        }
        drop(list);
        // What remains is the band, and the layers that were open before this batch.
        while let Some(depth) = opacities.len().checked_sub(1) {
            self.provide_surfaces(opacities.len());
            let mut background = band.background;
            if let Some(backdrop) = band.layers.pop() {
                blit::band(simd, &backdrop, 255, grid, &mut self.surfaces[depth]);
                background = TRANSPARENT;
            }
            kept.extend(self.end_layer(simd, &mut opacities, grid, background, work)?);
        }
        band.layers.extend(kept.into_iter().rev());
        Ok(())
    }

    #[inline(always)]
    fn provide_surfaces(&mut self, count: usize) {
        if self.surfaces.len() < count {
            self.surfaces.resize_with(count, || Surface::new(self.shape.masks.len(), self.shades));
        }
    }

    /// Resolves the topmost surface. It is painted on the one below, or returned if it stays open.
    #[inline(always)]
    fn end_layer<S: Simd>(
        &mut self,
        simd: S,
        opacities: &mut Vec<Option<u8>>,
        grid: Grid,
        background: Pixel,
        work: &mut Work<'_>,
    ) -> Result<Option<SparseBand>> {
        let (opacity, depth) = (opacities.pop().flatten(), opacities.len());
        let pixels = self.surfaces[depth].resolve(simd, grid, background, &mut self.buffers);
        let Some(opacity) = opacity else { return Ok(Some(pixels)) };
        let tiles = blit::band(simd, &pixels, opacity, grid, &mut self.surfaces[depth - 1]);
        work.add((tiles * TILE_PIXELS + grid.stride) as u64).map(|()| None)
    }
}
