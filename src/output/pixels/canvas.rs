//! Playing back one band's display list onto its pixels.

use super::{
    Pixel,
    batch::{Batch, ClipPolygon, DisplayList, Op, RecordedFill, RecordedGlyph, RecordedImage},
    blend::{Blitter, source_over},
    capsule_coverage::{CoverageBuffer, CoverageParams},
    clip_mask::ClipMask,
    dirty::DirtyMap,
    even_odd::EvenOddScanner,
    packed_capsule::{PackedCapsule, PackedCuts},
    pixel_rect::PixelRect,
    polygon::Polygon,
    skia::{BandPath, Mask, OwnedBrush},
    work_meter::WorkMeter,
};
use crate::{
    base::{Colour, Result},
    paint::backend::FillRule,
};

/// tiny-skia cannot be interrupted, and takes time that is quadratic in the edges that cross. An
/// even-odd polygon with more points than this is therefore given to it as a mask.
const MAX_TINY_SKIA_POINTS: usize = 8192;

/// The part of an open layer that lies in one band. It may stay open from one batch to the next.
pub(super) struct Layer {
    /// These cover the whole band, and are transparent outside `bounds`.
    pixels: Vec<Pixel>,
    bounds: PixelRect,
    opacity: u8,
}

impl Layer {
    pub fn bytes(&self) -> usize {
        size_of_val(&*self.pixels)
    }
}

/// Where an operation draws, and under which clip.
struct Target<'a> {
    band: PixelRect,
    /// The pixels of the topmost open layer, or else those of the band itself.
    pixels: &'a mut [Pixel],
    /// The part of the clip's bounds that lies in the band.
    clip: PixelRect,
    clip_polygons: &'a [ClipPolygon],
}

impl Target<'_> {
    /// The mask to draw through. Under a rectangular clip there is none, and `clip_mask` is stale.
    #[inline(always)]
    fn mask<'m>(&self, clip_mask: &'m ClipMask) -> Option<&'m Mask> {
        clip_mask.get().filter(|_| !self.clip_polygons.is_empty())
    }
}

/// One thread's buffers for rasterizing.
pub(super) struct Canvas {
    /// Everything that has been drawn since the caller last cleared it.
    pub dirty: DirtyMap,
    stroke_coverage: CoverageBuffer,
    scanner: EvenOddScanner,
    /// The buffers of closed layers, which are transparent throughout.
    layer_pool: Vec<Vec<Pixel>>,
    clip_mask: ClipMask,
    /// The clipped coverage of a polygon with more than [`MAX_TINY_SKIA_POINTS`].
    fill_mask: ClipMask,
    /// The work that has not yet been charged to the meter.
    pending_work: u64,
}

impl Canvas {
    pub fn new(width: usize) -> Self {
        Self {
            dirty: DirtyMap::new(width),
            stroke_coverage: CoverageBuffer::new(width),
            scanner: EvenOddScanner::default(),
            layer_pool: Vec::new(),
            clip_mask: ClipMask::default(),
            fill_mask: ClipMask::default(),
            pending_work: 0,
        }
    }

    /// Draws `list` on `band_pixels`, or on the topmost of `layers` while any is open.
    pub fn draw(
        &mut self,
        list: &DisplayList,
        band: PixelRect,
        band_pixels: &mut [Pixel],
        layers: &mut Vec<Layer>,
        batch: &Batch,
        meter: &WorkMeter<'_>,
    ) -> Result<()> {
        debug_assert_eq!(band_pixels.len() as u64, band.pixel_count());
        let (mut clip, mut clip_polygons) = (band, &[][..]);
        let mut remaining_capsules = &list.capsules[..];
        for &op in &list.ops {
            let pixels = layers.last_mut().map_or(&mut *band_pixels, |layer| &mut layer.pixels);
            let target = Target { band, pixels, clip, clip_polygons };
            match op {
                Op::Clip(index) => {
                    let state = &batch.clips[index as usize];
                    (clip, clip_polygons) = (state.bounds.intersect(band), &state.polygons);
                    if !clip_polygons.is_empty() {
                        let polygons = clip_polygons.iter().map(ClipPolygon::as_polygon);
                        self.clip_mask.set(polygons, clip, band, &mut self.scanner, meter)?;
                    }
                }
                Op::Capsules { count, width, colour } => {
                    let capsules =
                        remaining_capsules.split_off(..count as usize).unwrap_or_default();
                    debug_assert_eq!(capsules.len(), count as usize);
                    self.draw_capsules(target, capsules, &batch.cuts, width, colour, meter)?;
                }
                Op::Fill(index) => {
                    self.draw_fill(target, &batch.fills[index as usize], batch, meter)?;
                }
                Op::Glyph(index) => self.draw_glyph(target, &batch.glyphs[index as usize]),
                Op::Image(index) => self.draw_image(target, &batch.images[index as usize]),
                Op::PushLayer { opacity } => {
                    let mut pixels = self.layer_pool.pop().unwrap_or_default();
                    pixels.resize(band_pixels.len(), Pixel::default());
                    layers.push(Layer { pixels, bounds: clip, opacity });
                }
                Op::PopLayer => self.pop_layer(band, band_pixels, layers),
            }
            meter.charge_if_due(&mut self.pending_work)?;
        }
        debug_assert!(remaining_capsules.is_empty());
        meter.charge(std::mem::take(&mut self.pending_work))
    }

    #[inline(always)]
    fn draw_capsules(
        &mut self,
        target: Target<'_>,
        capsules: &[PackedCapsule],
        cut_table: &[PackedCuts],
        width: f32,
        colour: Colour,
        meter: &WorkMeter<'_>,
    ) -> Result<()> {
        let mask = target.mask(&self.clip_mask).map(Mask::data);
        let Target { band, pixels, clip, .. } = target;
        let (params, blitter) = (CoverageParams::new(width, band, clip), Blitter::new(colour));
        let coverage = &mut self.stroke_coverage;
        for stroke in capsules.chunk_by(|_, next| !next.starts_stroke()) {
            for capsule in stroke {
                self.pending_work += coverage.add(capsule, cut_table, &params) as u64;
                meter.charge_if_due(&mut self.pending_work)?;
            }
            coverage.composite(&params, blitter, pixels, band.width(), mask, &mut self.dirty);
        }
        Ok(())
    }

    /// The polygon was clamped to the clip's bounds when it was recorded, so only the clip's mask
    /// remains to be applied.
    #[inline(always)]
    fn draw_fill(
        &mut self,
        target: Target<'_>,
        fill: &RecordedFill,
        batch: &Batch,
        meter: &WorkMeter<'_>,
    ) -> Result<()> {
        let mask = target.mask(&self.clip_mask);
        let Target { band, pixels, clip_polygons, .. } = target;
        let (points, bounds) = (&batch.points[fill.points.clone()], fill.bounds.intersect(band));
        self.pending_work += points.len() as u64;
        self.dirty.add_rect(bounds, band);
        if let (FillRule::EvenOdd, &OwnedBrush::Solid(colour)) = (fill.rule, &fill.brush) {
            let (blitter, mask) = (Blitter::new(colour), mask.map(Mask::data));
            self.pending_work +=
                self.scanner.scan::<false>(points, bounds, band, meter, |span, coverage| {
                    let mask = mask.map(|mask| &mask[span.clone()]);
                    blitter.blit_span(&mut pixels[span], coverage, mask);
                })?;
        } else if fill.rule == FillRule::EvenOdd && points.len() > MAX_TINY_SKIA_POINTS {
            let polygons = clip_polygons.iter().map(ClipPolygon::as_polygon);
            let polygons = polygons.chain([Polygon { points, bounds: fill.bounds }]);
            self.fill_mask.set(polygons, bounds, band, &mut self.scanner, meter)?;
            if let Some(path) = BandPath::from_rect(bounds, band) {
                path.fill(pixels, band, fill.rule, &fill.brush, self.fill_mask.get());
            }
        } else if let Some(path) = BandPath::new(points, band) {
            // The work is charged first, because tiny-skia cannot be stopped once it has begun.
            self.pending_work += path.work;
            meter.charge_if_due(&mut self.pending_work)?;
            path.fill(pixels, band, fill.rule, &fill.brush, mask);
        }
        Ok(())
    }

    #[inline(always)]
    fn draw_glyph(&mut self, target: Target<'_>, glyph: &RecordedGlyph) {
        let mask = target.mask(&self.clip_mask).map(Mask::data);
        let (visible, blitter) = (glyph.bounds.intersect(target.clip), Blitter::new(glyph.colour));
        for (to, from) in visible.rows_in(target.band).zip(visible.rows_in(glyph.bounds)) {
            let mask = mask.map(|mask| &mask[to.clone()]);
            blitter.blit_row(&mut target.pixels[to], &glyph.mask.coverage[from], mask);
        }
        self.dirty.add_rect(visible, target.band);
        self.pending_work += visible.pixel_count();
    }

    #[inline(always)]
    fn draw_image(&mut self, target: Target<'_>, image: &RecordedImage) {
        let mask = target.mask(&self.clip_mask).map(Mask::data);
        let visible = image.bounds.intersect(target.clip);
        for (to, from) in visible.rows_in(target.band).zip(visible.rows_in(image.bounds)) {
            let mask = mask.map(|mask| &mask[to.clone()]);
            let pairs = target.pixels[to].iter_mut().zip(&image.bitmap.pixels[from]);
            for (index, (pixel, &source)) in pairs.enumerate() {
                source_over(pixel, source, mask.map_or(255, |mask| mask[index]));
            }
        }
        self.dirty.add_rect(visible, target.band);
        self.pending_work += visible.pixel_count();
    }

    /// Composites the topmost layer, and clears its buffer in the same pass for reuse.
    fn pop_layer(&mut self, band: PixelRect, band_pixels: &mut [Pixel], layers: &mut Vec<Layer>) {
        let Some(mut layer) = layers.pop() else { return };
        let backdrop = layers.last_mut().map_or(band_pixels, |layer| &mut layer.pixels);
        for row in layer.bounds.rows_in(band) {
            for (pixel, source) in backdrop[row.clone()].iter_mut().zip(&mut layer.pixels[row]) {
                if *source != Pixel::default() {
                    source_over(pixel, std::mem::take(source), layer.opacity);
                }
            }
        }
        self.dirty.add_rect(layer.bounds, band);
        self.pending_work += layer.bounds.pixel_count();
        self.layer_pool.push(layer.pixels);
    }
}
