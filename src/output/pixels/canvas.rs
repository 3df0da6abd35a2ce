//! Playing one band's display list backwards, onto surfaces that composite from front to back.

use std::ops::Range;

use fearless_simd::prelude::*;
use fearless_simd_macros::simd;

use super::{
    Pixel,
    band::Band,
    batch::{Batch, DisplayList, Ink, OpKind},
    blit,
    clip_mask::ClipMask,
    colours::{ALPHA, Colours},
    disc::{Disc, add_discs},
    samples::{self, Mask},
    scanner::{EVEN_ODD, NON_ZERO, Scanner, SpanSink},
    segment::{Segment, add_segments},
    shape::{Shape, ShapeTile},
    sparse_band::{BandBuilder, SparseBand},
    surface::{Shades, Surface},
    tiles::{Grid, TILE_PIXELS},
    work_meter::Work,
};
use crate::{base::Result, paint::backend::FillRule};

const TRANSPARENT: Pixel = [0; 4];

/// One thread's buffers for rasterizing.
pub(super) struct Canvas {
    shades: Shades,
    /// One for the band and one for each depth of layers. They are blank when not in use.
    surfaces: Vec<Surface>,
    shape: Shape,
    scanner: Scanner,
    clip: ClipMask,
    builder: BandBuilder,
}

/// The pieces whose union is one shape.
#[derive(Clone, Copy)]
struct Pieces<'a> {
    segments: &'a [Segment],
    discs: &'a [Disc],
    polygons: &'a [u32],
}

impl Canvas {
    /// The most memory that a canvas takes for each pixel of a band: 13 bytes for each of three
    /// surfaces, 16 for the scanner, 9 for the shape, 4 for the clip and 10 for the builder.
    pub const BYTES_PER_PIXEL: usize = 78;

    pub fn new(width: usize, shades: Shades) -> Self {
        Self {
            shades,
            surfaces: Vec::new(),
            shape: Shape::new(Grid::stride_for(width)),
            scanner: Scanner::default(),
            clip: ClipMask::default(),
            builder: BandBuilder::default(),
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
        let mut rest =
            Pieces { segments: &list.segments, discs: &list.discs, polygons: &list.polygons };
        let mut clip = None;
        for op in list.ops.iter().rev() {
            self.provide_surfaces(opacities.len(), grid);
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
                OpKind::Shape { ink, segments, discs, polygons } => {
                    let pieces = Pieces {
                        segments: rest.segments.split_off(segments as usize..).unwrap_or_default(),
                        discs: rest.discs.split_off(discs as usize..).unwrap_or_default(),
                        polygons: rest.polygons.split_off(polygons as usize..).unwrap_or_default(),
                    };
                    self.gather(simd, pieces, ink, (grid, depth), batch, work)?;
                    self.paint_shape(simd, ink, (grid, depth), batch);
                }
                OpKind::Glyph(index) => {
                    work.add(blit::glyph(
                        simd,
                        &batch.glyphs[index as usize],
                        grid,
                        clip,
                        surface,
                    ))?;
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
            self.provide_surfaces(opacities.len(), grid);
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
    fn provide_surfaces(&mut self, count: usize, grid: Grid) {
        if self.surfaces.len() < count {
            self.surfaces.resize_with(count, || Surface::new(grid.stride, self.shades));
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
        let pixels = self.surfaces[depth].resolve(simd, grid, background, &mut self.builder);
        let Some(opacity) = opacity else { return Ok(Some(pixels)) };
        let tiles = blit::band(simd, &pixels, opacity, grid, &mut self.surfaces[depth - 1]);
        work.add((tiles * TILE_PIXELS + grid.stride) as u64).map(|()| None)
    }

    /// Adds `pieces` to the shape. The inside of an opaque polygon goes straight to the surface.
    #[inline(always)]
    fn gather<S: Simd>(
        &mut self,
        simd: S,
        Pieces { segments, discs, polygons }: Pieces<'_>,
        ink: Ink,
        (grid, depth): (Grid, usize),
        batch: &Batch,
        work: &mut Work<'_>,
    ) -> Result<()> {
        let (shape, clip) = (&mut self.shape, self.clip.bounds);
        if let Ink::Hairlines(_) = ink {
            return add_segments::<S, true>(simd, segments, grid, clip, shape, work);
        }
        if !segments.is_empty() {
            add_segments::<S, false>(simd, segments, grid, clip, shape, work)?;
        }
        if !discs.is_empty() {
            add_discs(simd, discs, grid, clip, shape, work)?;
        }
        let span_colour = match ink {
            Ink::Solid(colour) if colour[ALPHA] == 255 && self.clip.is_rectangle() => Some(colour),
            _ => None,
        };
        let mut sink = PolygonSink { shape, surface: &mut self.surfaces[depth], grid, span_colour };
        for &index in polygons {
            let polygon = &batch.polygons[index as usize];
            let points = &batch.points[polygon.points.clone()];
            let window = (grid, polygon.bounds.intersect(grid.band));
            match polygon.rule {
                FillRule::EvenOdd => {
                    self.scanner.scan::<S, EVEN_ODD>(simd, points, window, work, &mut sink)?;
                }
                FillRule::NonZero => {
                    self.scanner.scan::<S, NON_ZERO>(simd, points, window, work, &mut sink)?;
                }
            }
        }
        Ok(())
    }

    /// Paints the shape through the clip, and empties it.
    #[simd]
    fn paint_shape<S: Simd>(
        &mut self,
        simd: S,
        ink: Ink,
        (grid, depth): (Grid, usize),
        batch: &Batch,
    ) {
        let (shape, surface, clip) = (&mut self.shape, &mut self.surfaces[depth], &self.clip);
        for place in shape.finish() {
            let ShapeTile { column, row, mask } = shape.take(simd, place);
            let (index, clipped) =
                (row * grid.stride + column, clip.apply(mask, grid, column, row));
            match ink {
                Ink::Hairlines(colour) => {
                    let area = shape.take_area(simd, place);
                    if !surface.is_closed(index) {
                        let area = area * blit::part_left_by(clip, simd, grid, column, row);
                        surface.paint_hairlines(index, clipped, area, Colours::splat(simd, colour));
                    }
                }
                _ if surface.is_closed(index) | samples::is_empty(clipped) => {}
                Ink::Solid(colour) => surface.paint(index, clipped, colour),
                Ink::Shader(shader) => {
                    let colours =
                        batch.shaders[shader as usize].shade(simd, grid.corner(column, row));
                    surface.paint_pixels(index, clipped, colours);
                }
            }
        }
    }
}

struct PolygonSink<'a> {
    shape: &'a mut Shape,
    surface: &'a mut Surface,
    grid: Grid,
    /// The colour of the tiles that are wholly inside, if they need not join the shape first.
    span_colour: Option<Pixel>,
}

impl<S: Simd> SpanSink<S> for PolygonSink<'_> {
    #[inline(always)]
    fn span(&mut self, row: usize, columns: Range<usize>, mask: Mask<S>) {
        if let Some(colour) = self.span_colour
            && samples::is_full(mask)
        {
            let start = row * self.grid.stride;
            self.surface.paint_span(mask.simd, start + columns.start..start + columns.end, colour);
        } else {
            for column in columns {
                self.shape.add(column, row, mask);
            }
        }
    }
}
