//! Sorting what is painted into the lists of the bands.

use std::sync::{Arc, atomic::AtomicU64};

use kurbo::{Affine, PathEl, Point, Rect};
use wide::f32x4;

use super::{
    BAND_ROWS, Pixel, Pixels,
    band::{Band, BandRenderer},
    batch::{Batch, ClipState, DisplayList, Fill, Op, StrokeTracker},
    canvas::Overdraw,
    capsule::{self, Capsule},
    glyphs::GlyphCache,
    packed_capsule::PackedCapsule,
    pixel_rect::PixelRect,
    polyline::Polyline,
    skia::{END_OF_RING, OwnedBrush, PolygonPoint},
    stroke_outline, stroke_split,
};
use crate::{
    base::{Bitmap, Budget, Colour, Error, Reservation, Result, Workers},
    paint::backend::{Backend, Brush, Clip, FillRule, GlyphKey, GlyphRun, Pen},
};

/// A batch is drawn when it holds about this many bytes.
const BATCH_BYTES: usize = 6 << 20;

/// What keeping an operation costs, roughly, in bytes.
const OP_BYTES: usize = 24;

/// ISO 8632's default. A greater limit would only lengthen spikes far out of sight.
const GREATEST_MITRE_LIMIT: f64 = 32_767.0;

/// Gives pixels for what is painted on it.
pub(crate) struct Recorder<'a> {
    background: Pixel,
    bands: Vec<Band<'a>>,
    /// One for each band.
    lists: Vec<DisplayList>,
    batch: Batch,
    bytes: usize,
    /// Each of them includes those before it. The first is the image's edge.
    clips: Vec<ClipState>,
    /// The place of the last of `clips` in the batch, once it is there.
    clip: Option<u32>,
    workers: Workers,
    overdraw: Overdraw<'a>,
    /// The batch's corners, and the copies of the longest clip's.
    held: [Reservation; 2],
    /// Kept until there is a call that can return it.
    failure: Option<Error>,
    glyphs: GlyphCache,
    marks: StrokeTracker,
    line: Polyline,
    capsules: Vec<Capsule>,
}

impl<'a> Recorder<'a> {
    /// The sides of `size` lie between 1 and [`LONGEST_SIDE`](super::LONGEST_SIDE).
    pub fn new(
        (width, height): (u32, u32),
        background: Colour,
        workers: Workers,
        budget: &'a Budget,
    ) -> Self {
        let area = PixelRect::new(0, 0, width, height);
        Self {
            background: background.premultiplied(),
            bands: area.bands().map(|index| Band::new(index, area, budget)).collect(),
            lists: area.bands().map(|_| DisplayList::default()).collect(),
            batch: Batch::default(),
            bytes: 0,
            clips: vec![ClipState { area, polygons: Vec::new() }],
            clip: None,
            workers,
            overdraw: Overdraw {
                spent: AtomicU64::new(0),
                coat: area.pixel_count().max(1_000_000),
                budget,
            },
            held: [budget.reservation(), budget.reservation()],
            failure: None,
            glyphs: GlyphCache::default(),
            marks: StrokeTracker::default(),
            line: Polyline::default(),
            capsules: Vec::new(),
        }
    }

    /// Draws straight into `frame`, which has a pixel for each of the image's, and leaves it with
    /// straight alpha. What [`Recorder::finish`] gives is then blank.
    pub fn onto(mut self, frame: &'a mut [Pixel]) -> Self {
        let rows = frame.chunks_mut(self.clips[0].area.width() * BAND_ROWS);
        self.bands.iter_mut().zip(rows).for_each(|(band, rows)| band.keep_in(rows));
        self
    }

    pub fn finish(mut self) -> Result<Pixels> {
        self.draw_batch(true);
        let (PixelRect { x1, y1, .. }, background) = (self.clips[0].area, self.background);
        let strips = self.bands.into_iter().map(Band::into_sparse).collect();
        let pixels = Pixels { width: x1 as usize, height: y1 as usize, background, strips };
        self.failure.map_or(Ok(pixels), Err)
    }

    pub(super) fn draw_batch(&mut self, is_last: bool) {
        let (width, background) = (self.clips[0].area.width(), self.background);
        let jobs = self.bands.iter_mut().zip(self.lists.iter_mut().map(std::mem::take));
        let jobs: Vec<_> = jobs
            .filter(|(band, list)| !list.ops.is_empty() || is_last && band.is_framed())
            .collect();
        if self.failure.is_none() {
            let workers = self.workers.for_pixels(jobs.len() * BAND_ROWS * width + self.bytes);
            let new = || BandRenderer::new(width, background);
            let easel = width * BAND_ROWS * BandRenderer::BYTES_PER_PIXEL;
            let drawn =
                workers.within(easel, self.overdraw.budget).and_then(|(workers, _easels)| {
                    workers.run(jobs, new, |easel, (band, list)| {
                        easel.draw(band, list, is_last, &self.batch, &self.overdraw)
                    })
                });
            self.failure = drawn.err();
        }
        self.batch.clear();
        (self.bytes, self.clip) = (0, None);
    }

    #[inline]
    fn draw_if_full(&mut self) {
        if self.bytes > BATCH_BYTES {
            self.draw_batch(false);
        }
    }

    /// Keeps the failure of `outcome`, and returns whether there has been none.
    fn record_outcome(&mut self, outcome: Result<()>) -> bool {
        if let Err(error) = outcome {
            self.failure.get_or_insert(error);
        }
        self.failure.is_none()
    }

    /// The pixels that the clips leave, or more.
    fn area(&self) -> PixelRect {
        self.clips[self.clips.len() - 1].area
    }

    #[inline]
    fn clip_index(&mut self) -> u32 {
        *self.clip.get_or_insert_with(|| {
            let clips = &self.clips[self.clips.len() - 1];
            self.bytes += size_of::<ClipState>() + size_of_val(&clips.polygons[..]);
            self.batch.clips.push(clips.clone());
            self.batch.clips.len() as u32 - 1
        })
    }

    /// Adds `op` to each band of `area`, which lies within the clip.
    fn record(&mut self, area: PixelRect, op: Op) {
        let clip = self.clip_index();
        self.lists[area.bands()].iter_mut().for_each(|list| list.push(clip, op));
        self.bytes += (area.bands().len() + 2) * OP_BYTES;
    }

    fn narrow(&mut self, area: PixelRect, polygon: Option<Arc<[PolygonPoint]>>) {
        let outer = &self.clips[self.clips.len() - 1].polygons;
        let polygons = outer.iter().cloned().chain(polygon.map(|it| (it, area))).collect();
        self.clips.push(ClipState { area, polygons });
        self.clip = None;
    }

    /// Appends the part of `path` within the clip's area to the batch's corners, and gives the
    /// pixels that it touches.
    fn polygon(&mut self, path: &[PathEl]) -> PixelRect {
        let (area, corners) = (self.area(), &mut self.batch.corners);
        let (first, limit) = (corners.len(), area.to_rect());
        let mut bounds = Rect::new(limit.x1, limit.y1, limit.x0, limit.y0);
        let traced = self.line.for_each_ring(path, limit, |vertices, ends_ring| {
            self.held[0].make_room(corners, vertices.len() + 1)?;
            let points = vertices.iter().map(|vertex| vertex.point);
            bounds = points.clone().fold(bounds, |bounds, point| bounds.union_pt(point));
            corners.extend(points.map(|point| [point.x as f32, point.y as f32]));
            corners.extend(ends_ring.then_some(END_OF_RING));
            self.overdraw.budget.tick(4 * vertices.len())
        });
        self.bytes += size_of_val(&corners[first..]);
        self.record_outcome(traced);
        area.touched_by(bounds)
    }

    /// False, and nothing is drawn, if the stroke is not one that capsules can stand for.
    fn thin_stroke(&mut self, path: &[PathEl], pen: &Pen) -> bool {
        let margin = pen.reach() + 1.0;
        let limit = self.area().to_rect().inflate(margin, margin);
        if let &[PathEl::MoveTo(from), PathEl::LineTo(to)] = path
            && limit.contains(from) & limit.contains(to)
            && let Some(line) = Capsule::from_line(from, to, pen)
        {
            self.record_capsules(&[line], pen);
            self.draw_if_full();
            return true;
        }
        let (mut capsules, mut fits) = (std::mem::take(&mut self.capsules), true);
        capsules.clear();
        self.line.for_each_subpath(path, limit, false, |line| {
            line.simplify();
            fits = fits && capsule::stroke(line, pen, &mut capsules);
        });
        // Each capsule may go into every band, so a long stroke is inked in parts.
        let most = (BATCH_BYTES / size_of::<PackedCapsule>() / self.lists.len()).max(1);
        if fits {
            self.in_parts(pen, capsules.len() > most, |this, pen| {
                for part in capsules.chunks(most) {
                    this.record_capsules(part, pen);
                    this.draw_if_full();
                    if this.failure.is_some() {
                        break;
                    }
                }
            });
        }
        let counted = self.overdraw.budget.tick(8 * capsules.len());
        self.record_outcome(counted);
        self.capsules = capsules;
        fits
    }

    #[inline(always)]
    fn record_capsules(&mut self, capsules: &[Capsule], pen: &Pen) {
        let (area, cuts_before) = (self.area(), self.batch.cuts.len());
        let look = (self.clip_index(), pen.width as f32, pen.colour);
        self.marks.begin_stroke(look);
        let [x0, y0, x1, y1] = [area.x0, area.y0, area.x1, area.y1];
        let near = f32x4::from_i32x4([-x1, -y1, x0, y0].into());
        let limit = f32x4::from_i32x4([-x0, -y0, x1 - 1, y1 - 1].into());
        let mut entries = 0;
        for capsule in capsules {
            let segment = PackedCapsule::new(capsule, &mut self.batch.cuts);
            let extent = segment.outward_bounds(look.1 / 2.0);
            if extent.simd_ge(near).all() {
                let [_, top, _, bottom] = extent.fast_min(limit).abs().fast_trunc_int().to_array();
                let bands = top as usize / BAND_ROWS..bottom as usize / BAND_ROWS + 1;
                for list in self.lists.get_mut(bands).unwrap_or_default() {
                    list.push_segment(segment, &self.marks);
                    entries += 1;
                }
            }
        }
        self.bytes += entries * (size_of::<PackedCapsule>() + size_of::<Op>());
        self.bytes += size_of_val(&self.batch.cuts[cuts_before..]);
    }

    /// Runs `draw` so that the parts of a translucent stroke do not darken each other.
    fn in_parts(&mut self, pen: &Pen, has_parts: bool, draw: impl FnOnce(&mut Self, &Pen)) {
        if !has_parts || pen.colour.is_opaque() {
            return draw(self, pen);
        }
        self.push_layer(self.area().to_rect(), f64::from(pen.colour.alpha) / 255.0);
        draw(self, &Pen { colour: Colour { alpha: 255, ..pen.colour }, ..*pen });
        self.pop_layer();
    }

    #[inline]
    fn whole_stroke(&mut self, path: &[PathEl], pen: &Pen) {
        if !(pen.width <= capsule::MAX_WIDTH && self.thin_stroke(path, pen)) {
            self.outlined_stroke(path, pen);
        }
    }

    /// Draws from the cache of masks, unless the glyph is too large for that.
    pub(super) fn glyph(
        &mut self,
        key: GlyphKey,
        outline: &[PathEl],
        transform: Affine,
        colour: Colour,
    ) {
        let Some((stamp, whole)) = self.glyphs.stamp(key, outline, transform, &mut self.bytes)
        else {
            let path: Vec<_> = outline.iter().map(|&element| transform * element).collect();
            return self.fill(&path, FillRule::NonZero, &Brush::Solid(colour));
        };
        self.record(whole.intersect(self.area()), Op::Glyph(self.batch.glyphs.len() as u32));
        self.batch.glyphs.push((stamp, whole, colour));
    }

    /// Strokes through tiny-skia, whatever the width.
    pub(super) fn outlined_stroke(&mut self, path: &[PathEl], pen: &Pen) {
        self.in_parts(pen, stroke_outline::may_split(path), |this, pen| {
            stroke_outline::for_each_outline(path, pen, this.area().to_rect(), |area| {
                this.fill(area, FillRule::NonZero, &Brush::Solid(pen.colour));
                this.record_outcome(this.overdraw.spend(area.len() as u64 * 64))
            });
        });
    }
}

impl Backend for Recorder<'_> {
    fn fill(&mut self, path: &[PathEl], rule: FillRule, brush: &Brush<'_>) {
        let first = self.batch.corners.len();
        let area = self.polygon(path);
        if !area.is_empty()
            && let Some(shading) = OwnedBrush::new(brush, area.to_rect().center())
        {
            self.bytes += match brush {
                Brush::Solid(_) => 0,
                Brush::Linear { stops, .. } | Brush::Radial { stops, .. } => {
                    256 + 2 * size_of_val(*stops)
                }
                Brush::Pattern { bitmap, .. } => size_of_val(&bitmap.pixels[..]),
            };
            self.record(area, Op::Fill(self.batch.fills.len() as u32));
            let corners = first..self.batch.corners.len();
            self.batch.fills.push(Fill { corners, rule, shading, area });
        }
        self.draw_if_full();
    }

    fn stroke(&mut self, path: &[PathEl], pen: &Pen) {
        let pen = &Pen { mitre_limit: pen.mitre_limit.min(GREATEST_MITRE_LIMIT), ..*pen };
        if self.area().is_empty() || !pen.width.is_finite() {
            return;
        }
        if !stroke_split::is_long(path) {
            return self.whole_stroke(path, pen);
        }
        self.in_parts(pen, true, |this, pen| {
            stroke_split::for_each_part(path, pen, |part, pen| {
                this.whole_stroke(part, pen);
                this.record_outcome(this.overdraw.budget.poll())
            });
        });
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
            self.overdraw.budget.tick(64 * glyphs.len())?;
            self.checkpoint()?;
        }
        Ok(())
    }

    fn bitmap(&mut self, bitmap: &Bitmap, corner: Point) {
        let whole = PixelRect::new(corner.x as i32, corner.y as i32, bitmap.width, bitmap.height);
        self.record(whole.intersect(self.area()), Op::Image(self.batch.images.len() as u32));
        self.batch.images.push((bitmap.clone(), whole));
        self.bytes += size_of_val(&bitmap.pixels[..]);
    }

    fn push_clip(&mut self, clip: Clip<'_>) {
        match clip {
            // Whole pixels need no mask, and leave no seam between windows that abut.
            Clip::Rect(rect) => self.narrow(self.area().with_centres_in(rect), None),
            Clip::Path(path) => {
                let first = self.batch.corners.len();
                let area = self.polygon(path);
                // The batch may still have the last clip's copy.
                let copies = 2 * size_of_val(&self.batch.corners[first..]) as u64;
                let reserved = self.held[1].resize(self.held[1].bytes().max(copies));
                if !self.record_outcome(reserved) {
                    self.batch.corners.truncate(first);
                }
                let polygon = self.batch.corners.drain(first..).collect();
                self.narrow(area, Some(polygon));
            }
        }
    }

    fn pop_clip(&mut self) {
        self.clips.truncate((self.clips.len() - 1).max(1));
        self.clip = None;
    }

    fn push_layer(&mut self, bounds: Rect, opacity: f64) {
        self.narrow(self.area().touched_by(bounds), None);
        self.record(self.area(), Op::PushLayer { opacity: (opacity * 255.0 + 0.5) as u8 });
    }

    fn pop_layer(&mut self) {
        self.record(self.area(), Op::PopLayer);
        self.pop_clip();
    }

    #[inline]
    fn checkpoint(&mut self) -> Result<()> {
        self.draw_if_full();
        self.failure.clone().map_or(Ok(()), Err)
    }
}
