//! Recording what is painted into the display lists of the bands.
//!
//! Geometry is flattened and clamped to the clip's bounds in `f64`, and then narrowed to `f32`.
//! Each operation is binned into the list of every band that it touches. When the batch reaches
//! [`BATCH_BYTES`] it is rasterized and cleared, so memory does not grow with the drawing.
//!
//! Most methods of [`Backend`] cannot return an error. The first one is therefore stored, nothing
//! more is rasterized, and the next checkpoint or [`Recorder::finish`] returns it.

mod stroke;

use std::sync::Arc;

use kurbo::{Affine, PathEl, Point, Rect};

use super::{
    BAND_ROWS, LONGEST_SIDE, Pixel, Pixels,
    band::{Band, BandRenderer},
    batch::{
        Batch, ClipPolygon, ClipState, DisplayList, Op, RecordedFill, RecordedGlyph, RecordedImage,
        StrokeTracker,
    },
    capsule::Capsule,
    glyphs::GlyphCache,
    pixel_rect::PixelRect,
    polygon::PolygonPoint,
    polyline::Polyline,
    skia::OwnedBrush,
    work_meter::WorkMeter,
};
use crate::{
    base::{Bitmap, Budget, Colour, Error, Reservation, Result, Workers},
    paint::backend::{Backend, Brush, Clip, FillRule, GlyphKey, GlyphRun, Pen},
};

/// A batch is rasterized when it holds about this many bytes.
const BATCH_BYTES: usize = 6 << 20;

/// An estimate of the bytes that an operation takes in one display list.
const OP_BYTES: usize = 24;

/// The [`Backend`] that produces pixels.
pub(crate) struct Recorder<'a> {
    background: Pixel,
    bands: Vec<Band<'a>>,
    /// One for each band.
    lists: Vec<DisplayList>,
    batch: Batch,
    /// An estimate of the size of `batch` and `lists`.
    batch_bytes: usize,
    /// Each entry is intersected with those before it. The first is the whole image, and is never
    /// popped.
    clip_stack: Vec<ClipState>,
    /// The index of the current clip in the batch, once an operation has needed it there.
    recorded_clip: Option<u32>,
    workers: Workers,
    meter: WorkMeter<'a>,
    /// Covers [`Batch::points`].
    points_memory: Reservation,
    /// Covers two copies of the points of the longest clip path so far.
    clip_memory: Reservation,
    failure: Option<Error>,
    glyph_cache: GlyphCache,
    stroke_tracker: StrokeTracker,
    scratch_polyline: Polyline,
    scratch_capsules: Vec<Capsule>,
}

impl<'a> Recorder<'a> {
    /// The width and the height must lie between 1 and [`LONGEST_SIDE`].
    pub fn new(
        (width, height): (u32, u32),
        background: Colour,
        workers: Workers,
        budget: &'a Budget,
    ) -> Self {
        debug_assert!([width, height].iter().all(|side| (1..=LONGEST_SIDE).contains(side)));
        let image = PixelRect::new(0, 0, width, height);
        Self {
            background: background.premultiplied(),
            bands: image.bands().map(|index| Band::new(index, image, budget)).collect(),
            lists: image.bands().map(|_| DisplayList::default()).collect(),
            batch: Batch::default(),
            batch_bytes: 0,
            clip_stack: vec![ClipState { bounds: image, polygons: Vec::new() }],
            recorded_clip: None,
            workers,
            meter: WorkMeter::new(image, budget),
            points_memory: budget.reservation(),
            clip_memory: budget.reservation(),
            failure: None,
            glyph_cache: GlyphCache::default(),
            stroke_tracker: StrokeTracker::default(),
            scratch_polyline: Polyline::default(),
            scratch_capsules: Vec::new(),
        }
    }

    /// Draws directly into `framebuffer`, which has the image's size, and leaves it with straight
    /// alpha. The image that [`Recorder::finish`] returns is then blank.
    pub fn onto(mut self, framebuffer: &'a mut [Pixel]) -> Self {
        debug_assert_eq!(framebuffer.len() as u64, self.image_bounds().pixel_count());
        let chunks = framebuffer.chunks_mut(self.image_bounds().width() * BAND_ROWS);
        self.bands.iter_mut().zip(chunks).for_each(|(band, pixels)| band.use_framebuffer(pixels));
        self
    }

    pub fn finish(mut self) -> Result<Pixels> {
        self.draw_batch(true);
        let (PixelRect { x1, y1, .. }, background) = (self.image_bounds(), self.background);
        let bands = self.bands.into_iter().map(Band::into_sparse).collect();
        let pixels = Pixels { width: x1 as usize, height: y1 as usize, background, bands };
        self.failure.map_or(Ok(pixels), Err)
    }

    /// Rasterizes the batch, unless there has been a failure, and clears it.
    pub(super) fn draw_batch(&mut self, is_last: bool) {
        let (width, background) = (self.image_bounds().width(), self.background);
        let jobs = self.bands.iter_mut().zip(self.lists.iter_mut().map(std::mem::take));
        // Even with nothing to draw, a framebuffer needs its background and its straight alpha.
        let jobs: Vec<_> = jobs
            .filter(|(band, list)| !list.ops.is_empty() || is_last && band.has_framebuffer())
            .collect();
        if self.failure.is_none() {
            let workers =
                self.workers.for_pixels(jobs.len() * BAND_ROWS * width + self.batch_bytes);
            let new_renderer = || BandRenderer::new(width, background);
            let renderer_bytes = width * BAND_ROWS * BandRenderer::BYTES_PER_PIXEL;
            let affordable = workers.within(renderer_bytes, self.meter.budget);
            let outcome = affordable.and_then(|(workers, _reservation)| {
                workers.run(jobs, new_renderer, |renderer, (band, list)| {
                    renderer.draw(band, list, is_last, &self.batch, &self.meter)
                })
            });
            self.failure = outcome.err();
        }
        self.batch.clear();
        (self.batch_bytes, self.recorded_clip) = (0, None);
    }

    #[inline]
    fn draw_if_full(&mut self) {
        if self.batch_bytes > BATCH_BYTES {
            self.draw_batch(false);
        }
    }

    /// Stores the error of `outcome` if it is the first. Returns true while there has been none.
    fn record_outcome(&mut self, outcome: Result<()>) -> bool {
        if let Err(error) = outcome {
            self.failure.get_or_insert(error);
        }
        self.failure.is_none()
    }

    fn image_bounds(&self) -> PixelRect {
        self.clip_stack[0].bounds
    }

    fn clip_bounds(&self) -> PixelRect {
        self.clip_stack[self.clip_stack.len() - 1].bounds
    }

    /// The index of the current clip in the batch, to which it is added on first use.
    #[inline]
    fn clip_index(&mut self) -> u32 {
        *self.recorded_clip.get_or_insert_with(|| {
            let clip = &self.clip_stack[self.clip_stack.len() - 1];
            self.batch_bytes += size_of::<ClipState>() + size_of_val(&clip.polygons[..]);
            self.batch.clips.push(clip.clone());
            self.batch.clips.len() as u32 - 1
        })
    }

    /// Adds `op` to the list of each band that `bounds` touches.
    fn record(&mut self, bounds: PixelRect, op: Op) {
        debug_assert!(self.clip_bounds().encloses(bounds));
        let clip = self.clip_index();
        self.lists[bounds.bands()].iter_mut().for_each(|list| list.push(clip, op));
        // The extra two are an allowance for the entry in the batch that `op` refers to.
        self.batch_bytes += (bounds.bands().len() + 2) * OP_BYTES;
    }

    /// Pushes the intersection of the current clip with `bounds` and, if given, a polygon.
    fn intersect_clip(&mut self, bounds: PixelRect, points: Option<Arc<[PolygonPoint]>>) {
        debug_assert!(self.clip_bounds().encloses(bounds));
        let outer = &self.clip_stack[self.clip_stack.len() - 1].polygons;
        let added = points.map(|points| ClipPolygon { points, bounds });
        let polygons = outer.iter().cloned().chain(added).collect();
        self.clip_stack.push(ClipState { bounds, polygons });
        self.recorded_clip = None;
    }

    /// Flattens `path`, clamps it to the clip's bounds, and appends it to the batch's points.
    /// Returns the pixels that it touches.
    fn append_polygon(&mut self, path: &[PathEl]) -> PixelRect {
        let (clip, points) = (self.clip_bounds(), &mut self.batch.points);
        let (first, clip_rect) = (points.len(), clip.to_rect());
        // The box starts inverted, so that it is empty until it has a point.
        let mut bounds = Rect::new(clip_rect.x1, clip_rect.y1, clip_rect.x0, clip_rect.y0);
        let outcome =
            self.scratch_polyline.for_each_ring(path, clip_rect, |vertices, ends_ring| {
                self.points_memory.make_room(points, vertices.len() + 1)?;
                let added = vertices.iter().map(|vertex| vertex.point);
                bounds = added.clone().fold(bounds, |bounds, point| bounds.union_pt(point));
                points
                    .extend(added.map(|Point { x, y }| PolygonPoint { x: x as f32, y: y as f32 }));
                points.extend(ends_ring.then_some(PolygonPoint::END_OF_RING));
                self.meter.budget.tick(4 * vertices.len())
            });
        self.batch_bytes += size_of_val(&points[first..]);
        self.record_outcome(outcome);
        clip.touched_by(bounds)
    }

    /// Records a glyph as a cached mask, or as a fill if the cache declines it.
    pub(super) fn glyph(
        &mut self,
        key: GlyphKey,
        outline: &[PathEl],
        transform: Affine,
        colour: Colour,
    ) {
        let Some((mask, bounds)) =
            self.glyph_cache.get_or_rasterize(key, outline, transform, &mut self.batch_bytes)
        else {
            let path: Vec<_> = outline.iter().map(|&element| transform * element).collect();
            return self.fill(&path, FillRule::NonZero, &Brush::Solid(colour));
        };
        let op = Op::Glyph(self.batch.glyphs.len() as u32);
        self.record(bounds.intersect(self.clip_bounds()), op);
        self.batch.glyphs.push(RecordedGlyph { mask, bounds, colour });
    }
}

impl Backend for Recorder<'_> {
    fn fill(&mut self, path: &[PathEl], rule: FillRule, brush: &Brush<'_>) {
        let first = self.batch.points.len();
        let bounds = self.append_polygon(path);
        if !bounds.is_empty()
            && let Some(owned_brush) = OwnedBrush::new(brush, bounds.to_rect().center())
        {
            self.batch_bytes += match brush {
                Brush::Solid(_) => 0,
                Brush::Linear { stops, .. } | Brush::Radial { stops, .. } => {
                    256 + 2 * size_of_val(*stops)
                }
                Brush::Pattern { bitmap, .. } => size_of_val(&bitmap.pixels[..]),
            };
            self.record(bounds, Op::Fill(self.batch.fills.len() as u32));
            let points = first..self.batch.points.len();
            self.batch.fills.push(RecordedFill { points, rule, brush: owned_brush, bounds });
        }
        self.draw_if_full();
    }

    fn stroke(&mut self, path: &[PathEl], pen: &Pen) {
        self.record_stroke(path, pen);
    }

    fn glyph_run(&mut self, run: &GlyphRun<'_>) -> Result<()> {
        for glyphs in run.glyphs.chunks(64) {
            for placed in glyphs {
                self.glyph(
                    placed.key(),
                    placed.glyph.outline.elements(),
                    placed.transform,
                    run.colour,
                );
            }
            self.meter.budget.tick(64 * glyphs.len())?;
            self.checkpoint()?;
        }
        Ok(())
    }

    fn bitmap(&mut self, bitmap: &Bitmap, corner: Point) {
        let bounds = PixelRect::new(corner.x as i32, corner.y as i32, bitmap.width, bitmap.height);
        let op = Op::Image(self.batch.images.len() as u32);
        self.record(bounds.intersect(self.clip_bounds()), op);
        self.batch.images.push(RecordedImage { bitmap: bitmap.clone(), bounds });
        self.batch_bytes += size_of_val(&bitmap.pixels[..]);
    }

    fn push_clip(&mut self, clip: Clip<'_>) {
        match clip {
            // Snapped to whole pixels, it needs no mask, and windows that abut leave no seam.
            Clip::Rect(rect) => self.intersect_clip(self.clip_bounds().with_centres_in(rect), None),
            Clip::Path(path) => {
                let first = self.batch.points.len();
                let bounds = self.append_polygon(path);
                // There are two copies, because the batch may still hold the previous clip's.
                let needed = 2 * size_of_val(&self.batch.points[first..]) as u64;
                let reserved = self.clip_memory.resize(self.clip_memory.bytes().max(needed));
                if !self.record_outcome(reserved) {
                    self.batch.points.truncate(first);
                }
                let points = self.batch.points.drain(first..).collect();
                self.intersect_clip(bounds, Some(points));
            }
        }
    }

    fn pop_clip(&mut self) {
        self.clip_stack.truncate((self.clip_stack.len() - 1).max(1));
        self.recorded_clip = None;
    }

    fn push_layer(&mut self, bounds: Rect, opacity: f64) {
        // Clipping to the layer keeps drawing within the pixels that will be composited.
        self.intersect_clip(self.clip_bounds().touched_by(bounds), None);
        self.record(self.clip_bounds(), Op::PushLayer { opacity: (opacity * 255.0 + 0.5) as u8 });
    }

    fn pop_layer(&mut self) {
        self.record(self.clip_bounds(), Op::PopLayer);
        self.pop_clip();
    }

    #[inline]
    fn checkpoint(&mut self) -> Result<()> {
        self.draw_if_full();
        self.failure.clone().map_or(Ok(()), Err)
    }
}
