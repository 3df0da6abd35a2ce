//! Recording what is painted into the display lists of the bands.
//!
//! Geometry is flattened and clamped to the clip's bounds in `f64`, and then narrowed to `f32`.
//! Each operation is binned into the list of every band that it touches. When the batch is full it
//! is rasterized and cleared.
//!
//! A later batch knows the colours that an earlier one has left, but not its samples, so shapes
//! that abut across two batches have a seam. A batch may therefore be as large as the host of the
//! recorder allows, which is meant to be enough for a whole picture.
//!
//! Most methods of [`Backend`] cannot return an error. The first one is therefore stored, nothing
//! more is rasterized, and the next checkpoint or [`Recorder::finish`] returns it.

mod stroke;

use std::sync::Arc;

use fearless_simd::Level;
use kurbo::{Affine, PathEl, Point, Rect};

use self::stroke::PreparedPen;
use super::{
    BAND_ROWS, LONGEST_SIDE, Pixel, Pixels, Shades,
    band::Band,
    batch::{
        Batch, ClipPolygon, ClipState, DisplayList, Ink, Op, OpKind, RecordedGlyph, RecordedImage,
        RecordedPolygon, ShapeKey,
    },
    canvas::Canvas,
    pixel_rect::PixelRect,
    polygon::{
        END_OF_RING, MAX_POINTS_PER_ELEMENT, NO_BOUNDS, PolygonPoint, append_unclamped, narrowed,
    },
    polyline::Polyline,
    shader::Shader,
    work_meter::WorkMeter,
};
use crate::{
    base::{Bitmap, Budget, Colour, Error, Reservation, Result, Workers},
    paint::backend::{Backend, Brush, Clip, FillRule, GlyphKey, GlyphRun, Pen},
};

/// A batch may always hold this many bytes. A larger one reserves its memory in steps of this size.
const BATCH_STEP: usize = 6 << 20;

/// A path of more elements is flattened in chunks, each of which reserves its memory.
const MAX_SHORT_PATH: usize = 2048;

/// How an image is to be drawn.
#[derive(Clone, Copy)]
pub(crate) struct Settings {
    /// The width and the height, each between 1 and [`LONGEST_SIDE`].
    pub size: (u32, u32),
    pub background: Colour,
    pub shades: Shades,
    pub workers: Workers,
    /// The bytes that a batch may hold beyond the first few megabytes.
    pub batch_allowance: usize,
    /// The vector instructions to use. All levels give the same pixels.
    pub level: Level,
}

/// The [`Backend`] that produces pixels.
pub(crate) struct Recorder<'a> {
    settings: Settings,
    bands: Vec<Band<'a>>,
    /// One for each band.
    lists: Vec<DisplayList>,
    batch: Batch,
    /// An estimate of the size of `batch` and `lists`.
    batch_bytes: usize,
    /// The size at which the batch must reserve more memory or be drawn.
    batch_room: usize,
    /// Covers the batch beyond its first step.
    batch_memory: Reservation,
    /// Each entry is intersected with those before it. The first is the whole image, and is never
    /// popped.
    clip_stack: Vec<ClipState>,
    /// The index of the current clip in the batch, once an operation has needed it there.
    recorded_clip: Option<u32>,
    /// The opacity of each open layer.
    opacities: Vec<u8>,
    /// The number of fills and strokes so far.
    shape_count: u64,
    meter: WorkMeter<'a>,
    /// Covers [`Batch::points`].
    points_memory: Reservation,
    /// Covers two copies of the points of the longest clip path so far.
    clip_memory: Reservation,
    failure: Option<Error>,
    /// The pen of the last stroke under the current clip in this batch.
    last_pen: Option<PreparedPen>,
    fill_polyline: Polyline,
    /// It is taken out while a stroke uses it.
    stroke_polyline: Option<Box<Polyline>>,
}

impl<'a> Recorder<'a> {
    pub fn new(settings: Settings, budget: &'a Budget) -> Self {
        let (width, height) = settings.size;
        debug_assert!([width, height].iter().all(|side| (1..=LONGEST_SIDE).contains(side)));
        let (image, background) =
            (PixelRect::new(0, 0, width, height), settings.background.premultiplied());
        Self {
            settings,
            bands: image.bands().map(|index| Band::new(index, image, background, budget)).collect(),
            lists: image.bands().map(|_| DisplayList::default()).collect(),
            batch: Batch::default(),
            batch_bytes: 0,
            batch_room: BATCH_STEP,
            batch_memory: budget.reservation(),
            clip_stack: vec![ClipState { bounds: image, polygons: Vec::new() }],
            recorded_clip: None,
            opacities: Vec::new(),
            shape_count: 0,
            meter: WorkMeter::new(image, budget),
            points_memory: budget.reservation(),
            clip_memory: budget.reservation(),
            failure: None,
            last_pen: None,
            fill_polyline: Polyline::default(),
            stroke_polyline: Some(Box::default()),
        }
    }

    /// Puts the pixels into `framebuffer`, which has the image's size, with straight alpha. The
    /// image that [`Recorder::finish`] returns is then blank.
    pub fn onto(mut self, framebuffer: &'a mut [Pixel]) -> Self {
        debug_assert_eq!(framebuffer.len() as u64, self.image_bounds().pixel_count());
        let chunks = framebuffer.chunks_mut(self.image_bounds().width() * BAND_ROWS);
        self.bands.iter_mut().zip(chunks).for_each(|(band, rows)| band.framebuffer = Some(rows));
        self
    }

    pub fn finish(mut self) -> Result<Pixels> {
        self.draw_batch(true);
        let (image, bands) = (self.image_bounds(), self.bands.iter_mut().map(Band::take_pixels));
        let pixels =
            Pixels { width: image.width(), height: image.height(), bands: bands.collect() };
        self.failure.map_or(Ok(pixels), Err)
    }

    /// Rasterizes the batch, unless there has been a failure, and clears it.
    pub(super) fn draw_batch(&mut self, is_last: bool) {
        let (image, Settings { shades, workers, level, .. }) = (self.image_bounds(), self.settings);
        let first_grid = self.bands[0].grid;
        let jobs = self.bands.iter_mut().zip(self.lists.iter_mut().map(std::mem::take));
        // Even with nothing to draw, a framebuffer needs its pixels.
        let jobs: Vec<_> = jobs
            .filter(|(band, list)| !list.ops.is_empty() || is_last && band.framebuffer.is_some())
            .collect();
        if self.failure.is_none() {
            let workers =
                workers.for_pixels(jobs.len() * BAND_ROWS * image.width() + self.batch_bytes);
            let rows = image.height().next_multiple_of(4).min(BAND_ROWS);
            let canvas_bytes = image.width() * rows * Canvas::BYTES_PER_PIXEL;
            let affordable = workers.within(canvas_bytes, self.meter.budget);
            let outcome = affordable.and_then(|(workers, _reservation)| {
                let new_canvas = || Canvas::new(first_grid, shades);
                workers.run(jobs, self.meter.budget, new_canvas, |canvas, (band, list)| {
                    band.draw(level, canvas, list, &self.batch, &self.meter)?;
                    if is_last {
                        band.present();
                    }
                    Ok(())
                })
            });
            self.failure = outcome.err();
        }
        self.batch.clear();
        self.batch_bytes = 0;
        self.forget_clip();
    }

    #[inline(always)]
    fn is_due(&self) -> bool {
        self.batch_bytes > self.batch_room
    }

    #[inline]
    fn draw_if_full(&mut self) {
        if self.is_due() {
            self.make_room();
        }
    }

    /// Lets the batch grow by a step if it may, and otherwise draws it.
    #[cold]
    fn make_room(&mut self) {
        // A list may have twice the capacity that it needs.
        if self.batch_bytes <= self.settings.batch_allowance
            && self.batch_memory.resize(2 * self.batch_bytes as u64).is_ok()
        {
            self.batch_room = self.batch_bytes + BATCH_STEP;
        } else {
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

    /// Drops what holds only under one clip in one batch.
    fn forget_clip(&mut self) {
        (self.recorded_clip, self.last_pen) = (None, None);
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

    /// Adds an operation to the list of each band that `bounds` touches.
    fn record(&mut self, bounds: PixelRect, kind: OpKind) {
        debug_assert!(self.clip_bounds().encloses(bounds));
        let op = Op { clip: self.clip_index(), kind };
        self.lists[bounds.bands()].iter_mut().for_each(|list| list.push(op));
        // The extra two are an allowance for the entry in the batch that `op` refers to.
        self.batch_bytes += (bounds.bands().len() + 2) * size_of::<Op>();
    }

    /// The key of a new fill or stroke under the current clip.
    #[inline(always)]
    fn shape_key(&mut self, ink: Ink) -> ShapeKey {
        self.shape_count += 1;
        ShapeKey::new(self.clip_index(), ink, self.shape_count)
    }

    /// Adds the interior of `path` to the shape `key`.
    fn record_polygon(&mut self, path: &[PathEl], rule: FillRule, key: &ShapeKey) {
        let (first, bounds) = (self.batch.points.len(), self.append_polygon(path));
        if bounds.is_empty() || self.failure.is_some() {
            return self.batch.points.truncate(first);
        }
        let (index, points) = (self.batch.polygons.len() as u32, first..self.batch.points.len());
        self.batch_bytes += size_of::<RecordedPolygon>() + size_of_val(&self.batch.points[first..]);
        self.batch.polygons.push(RecordedPolygon { points, rule, bounds });
        for list in &mut self.lists[bounds.bands()] {
            self.batch_bytes += list.enter(key) + size_of_val(&index);
            list.polygons.push(index);
        }
    }

    /// Pushes the intersection of the current clip with `bounds` and, if given, a polygon.
    fn intersect_clip(&mut self, bounds: PixelRect, points: Option<Arc<[PolygonPoint]>>) {
        debug_assert!(self.clip_bounds().encloses(bounds));
        let outer = &self.clip_stack[self.clip_stack.len() - 1].polygons;
        let added = points.map(|points| ClipPolygon { points, bounds });
        let polygons = outer.iter().cloned().chain(added).collect();
        self.clip_stack.push(ClipState { bounds, polygons });
        self.forget_clip();
    }

    /// Flattens `path`, clamps it to the clip's bounds, and appends it to the batch's points.
    /// Returns the pixels that it touches.
    fn append_polygon(&mut self, path: &[PathEl]) -> PixelRect {
        let (clip, points) = (self.clip_bounds(), &mut self.batch.points);
        let (first, clip_rect) = (points.len(), clip.to_rect());
        if path.len() <= MAX_SHORT_PATH
            && self.points_memory.make_room(points, path.len() * MAX_POINTS_PER_ELEMENT + 2).is_ok()
            && let Some(bounds) = append_unclamped(path, points)
            && clip_rect.contains_rect(bounds)
        {
            let outcome = self.meter.budget.tick(4 * (points.len() - first));
            self.record_outcome(outcome);
            return clip.touched_by(bounds);
        }
        points.truncate(first);
        let (mut bounds, mut ring_start) = (NO_BOUNDS, first);
        let outcome = self.fill_polyline.for_each_ring(path, clip_rect, |vertices, ends_ring| {
            self.points_memory.make_room(points, vertices.len() + 2)?;
            let added = vertices.iter().map(|vertex| vertex.point);
            bounds = added.clone().fold(bounds, |bounds, point| bounds.union_pt(point));
            points.extend(added.map(narrowed));
            if ends_ring {
                // The last vertex may lie a hair from the first, and a ring must close exactly.
                points.extend([points[ring_start], END_OF_RING]);
                ring_start = points.len();
            }
            self.meter.budget.tick(4 * vertices.len())
        });
        self.record_outcome(outcome);
        clip.touched_by(bounds)
    }

    /// Records a glyph as a cached mask, or as a fill if the cache declines it.
    pub(super) fn glyph(
        &mut self,
        key: GlyphKey,
        (outline, outline_bounds): (&[PathEl], Rect),
        transform: Affine,
        colour: Colour,
    ) {
        let cache = &mut self.batch.glyph_cache;
        let (before, mask) = (cache.bytes(), cache.mask(key, outline, outline_bounds, transform));
        self.batch_bytes += cache.bytes() - before;
        let Some(mask) = mask else {
            let path: Vec<_> = outline.iter().map(|&element| transform * element).collect();
            return self.fill(&path, FillRule::NonZero, &Brush::Solid(colour));
        };
        let op = OpKind::Glyph(self.batch.glyphs.len() as u32);
        self.record(mask.bounds.intersect(self.clip_bounds()), op);
        self.batch.glyphs.push(RecordedGlyph { mask, colour: colour.premultiplied() });
    }
}

impl Backend for Recorder<'_> {
    fn fill(&mut self, path: &[PathEl], rule: FillRule, brush: &Brush<'_>) {
        let ink = if let Brush::Solid(colour) = brush {
            Ink::Solid(colour.premultiplied())
        } else {
            let Some(shader) = Shader::new(brush) else { return };
            self.batch_bytes += size_of::<Shader>() + shader.bytes();
            self.batch.shaders.push(shader);
            Ink::Shader(self.batch.shaders.len() as u32 - 1)
        };
        let key = self.shape_key(ink);
        self.record_polygon(path, rule, &key);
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
                    (placed.glyph.outline.elements(), placed.glyph.bounds),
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
        let op = OpKind::Image(self.batch.images.len() as u32);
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
                self.batch_bytes += size_of_val(&self.batch.points[first..]);
                let points = self.batch.points.drain(first..).collect();
                self.intersect_clip(bounds, Some(points));
            }
        }
    }

    fn pop_clip(&mut self) {
        self.clip_stack.truncate((self.clip_stack.len() - 1).max(1));
        self.forget_clip();
    }

    fn push_layer(&mut self, bounds: Rect, opacity: f64) {
        // Clipping to the layer keeps drawing within the pixels that will be composited.
        self.intersect_clip(self.clip_bounds().touched_by(bounds), None);
        self.record(self.clip_bounds(), OpKind::PushLayer);
        self.opacities.push((opacity * 255.0 + 0.5) as u8);
    }

    fn pop_layer(&mut self) {
        if let Some(opacity) = self.opacities.pop() {
            self.record(self.clip_bounds(), OpKind::PopLayer { opacity });
            self.pop_clip();
        }
    }

    #[inline]
    fn checkpoint(&mut self) -> Result<()> {
        self.draw_if_full();
        self.failure.clone().map_or(Ok(()), Err)
    }
}
