//! Drawing one band's list on its pixels.

use std::sync::atomic::{AtomicU64, Ordering};

use super::{
    Pixel,
    batch::{Batch, DisplayList, Op},
    blend::{Blitter, source_over},
    capsule_coverage::{CoverageBuffer, CoverageParams},
    clip_mask::ClipMask,
    dirty::DirtyMap,
    even_odd::EvenOddScanner,
    pixel_rect::PixelRect,
    skia::{BandPath, Mask, OwnedBrush},
};
use crate::{
    base::{Budget, Limit, Result},
    paint::backend::FillRule,
};

/// The work that all threads have done for one image, in pixels.
pub(super) struct Overdraw<'a> {
    pub spent: AtomicU64,
    /// The pixels that count as painting the image once.
    pub coat: u64,
    pub budget: &'a Budget,
}

impl Overdraw<'_> {
    pub fn spend(&self, work: u64) -> Result<()> {
        let spent = self.spent.fetch_add(work, Ordering::Relaxed) + work;
        self.budget.check(Limit::Overdraw, spent / self.coat)?;
        self.budget.poll()
    }
}

/// A layer that is open in one band. It may stay so from one batch to the next.
pub(super) struct Layer {
    pixels: Vec<Pixel>,
    area: PixelRect,
    opacity: u8,
}

impl Layer {
    pub fn bytes(&self) -> usize {
        size_of_val(&*self.pixels)
    }
}

/// tiny-skia cannot be stopped, and is quadratic in the edges that cross. An even-odd interior of
/// more corners than this is given to it as a mask.
const MOST_SORTED_CORNERS: usize = 8192;

/// One thread's buffers for drawing.
pub(super) struct Canvas {
    /// It grows with each drawing until it is cleared.
    pub dirty: DirtyMap,
    coverage: CoverageBuffer,
    flips: EvenOddScanner,
    /// Transparent throughout.
    spare_layers: Vec<Vec<Pixel>>,
    mask: ClipMask,
    /// The mask of an interior of very many corners.
    interior: ClipMask,
    /// What has not yet been counted as overdraw.
    work: u64,
}

impl Canvas {
    pub fn new(width: usize) -> Self {
        Self {
            dirty: DirtyMap::new(width),
            coverage: CoverageBuffer::new(width),
            flips: EvenOddScanner::default(),
            spare_layers: Vec::new(),
            mask: ClipMask::default(),
            interior: ClipMask::default(),
            work: 0,
        }
    }

    /// Draws `list` on `ground`, which holds the pixels of `band`, or on the layers open over it.
    pub fn draw(
        &mut self,
        list: &DisplayList,
        (band, ground, layers): (PixelRect, &mut [Pixel], &mut Vec<Layer>),
        batch: &Batch,
        overdraw: &Overdraw<'_>,
    ) -> Result<()> {
        let (mut clip, mut clip_polygons, size) = (band, &[][..], ground.len());
        let spend = |work| overdraw.spend(work);
        let mut segments = &list.segments[..];
        for &op in &list.ops {
            let mask = self.mask.get().filter(|_| !clip_polygons.is_empty());
            let kept = mask.map(Mask::data);
            let pixels = layers.last_mut().map_or(&mut *ground, |layer| &mut layer.pixels);
            match op {
                Op::Clip(index) => {
                    let clips = &batch.clips[index as usize];
                    (clip, clip_polygons) = (clips.area.intersect(band), &clips.polygons);
                    if !clip_polygons.is_empty() {
                        let polygons = clip_polygons.iter().map(|(it, area)| (&**it, *area));
                        self.mask.set(polygons, (clip, band), &mut self.flips, spend)?;
                    }
                }
                Op::Capsules { segments: count, width, colour } => {
                    let (stroke, ink) =
                        (CoverageParams::new(width, band, clip), Blitter::new(colour));
                    let own = segments.split_off(..count as usize).unwrap_or_default();
                    for own in own.chunk_by(|_, next| !next.starts_stroke()) {
                        for segment in own {
                            self.work += self.coverage.add(segment, &batch.cuts, &stroke) as u64;
                            settle(&mut self.work, overdraw)?;
                        }
                        self.coverage.composite(
                            &stroke,
                            ink,
                            pixels,
                            band.width(),
                            kept,
                            &mut self.dirty,
                        );
                    }
                }
                Op::Fill(index) => {
                    let fill = &batch.fills[index as usize];
                    let (polygon, area) =
                        (&batch.corners[fill.corners.clone()], fill.area.intersect(band));
                    self.work += polygon.len() as u64;
                    self.dirty.add(area, band);
                    if let (FillRule::EvenOdd, &OwnedBrush::Solid(colour)) =
                        (fill.rule, &fill.shading)
                    {
                        let ink = Blitter::new(colour);
                        self.work += self.flips.scan::<false>(
                            polygon,
                            (area, band),
                            spend,
                            |run, coverage| {
                                let kept = kept.map(|kept| &kept[run.clone()]);
                                ink.blit_span(&mut pixels[run], coverage, kept);
                            },
                        )?;
                    } else if fill.rule == FillRule::EvenOdd && polygon.len() > MOST_SORTED_CORNERS
                    {
                        let polygons = clip_polygons.iter().map(|(it, area)| (&**it, *area));
                        let polygons = polygons.chain([(polygon, fill.area)]);
                        self.interior.set(polygons, (area, band), &mut self.flips, spend)?;
                        if let Some(slice) = BandPath::of_area(area, band) {
                            slice.fill(pixels, band, fill.rule, &fill.shading, self.interior.get());
                        }
                    } else if let Some(slice) = BandPath::new(polygon, band) {
                        self.work += slice.work;
                        settle(&mut self.work, overdraw)?;
                        slice.fill(pixels, band, fill.rule, &fill.shading, mask);
                    }
                }
                Op::Glyph(index) => {
                    let (stamp, whole, colour) = &batch.glyphs[index as usize];
                    let (area, ink) = (whole.intersect(clip), Blitter::new(*colour));
                    for (to, from) in area.rows_in(band).zip(area.rows_in(*whole)) {
                        let kept = kept.map(|kept| &kept[to.clone()]);
                        ink.blit_row(&mut pixels[to], &stamp.coverage[from], kept);
                    }
                    self.dirty.add(area, band);
                    self.work += area.pixel_count();
                }
                Op::Image(index) => {
                    let (bitmap, whole) = &batch.images[index as usize];
                    let area = whole.intersect(clip);
                    for (to, from) in area.rows_in(band).zip(area.rows_in(*whole)) {
                        let kept = kept.map(|kept| &kept[to.clone()]);
                        let pairs = pixels[to].iter_mut().zip(&bitmap.pixels[from]);
                        for (index, (pixel, &source)) in pairs.enumerate() {
                            source_over(pixel, source, kept.map_or(255, |kept| kept[index]));
                        }
                    }
                    self.dirty.add(area, band);
                    self.work += area.pixel_count();
                }
                Op::PushLayer { opacity } => {
                    let mut pixels = self.spare_layers.pop().unwrap_or_default();
                    pixels.resize(size, Pixel::default());
                    layers.push(Layer { pixels, area: clip, opacity });
                }
                Op::PopLayer => self.pop_layer(band, ground, layers),
            }
            settle(&mut self.work, overdraw)?;
        }
        overdraw.spend(std::mem::take(&mut self.work))
    }

    fn pop_layer(&mut self, band: PixelRect, ground: &mut [Pixel], layers: &mut Vec<Layer>) {
        let Some(mut layer) = layers.pop() else { return };
        let below = layers.last_mut().map_or(ground, |layer| &mut layer.pixels);
        for row in layer.area.rows_in(band) {
            for (pixel, source) in below[row.clone()].iter_mut().zip(&mut layer.pixels[row]) {
                if *source != Pixel::default() {
                    source_over(pixel, std::mem::take(source), layer.opacity);
                }
            }
        }
        self.dirty.add(layer.area, band);
        self.work += layer.area.pixel_count();
        self.spare_layers.push(layer.pixels);
    }
}

/// Threads share the count, so they go to it only now and then.
#[inline]
fn settle(work: &mut u64, overdraw: &Overdraw<'_>) -> Result<()> {
    if *work < 1 << 20 { Ok(()) } else { overdraw.spend(std::mem::take(work)) }
}
