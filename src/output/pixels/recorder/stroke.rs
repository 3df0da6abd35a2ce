//! Recording strokes.
//!
//! A long path is first split into parts. The [`Stroker`] divides each into pieces, which are culled
//! against the clip's bounds and binned into the bands that they touch.

use kurbo::{PathEl, Point, Vec2};

use super::Recorder;
use crate::{
    base::Colour,
    output::pixels::{
        BAND_ROWS,
        batch::{DisplayList, Ink, ShapeKey},
        disc::Disc,
        segment::Segment,
        stroke_split,
        stroker::{Caps, HAIRLINE_WIDTH, PieceSink, Stroker},
    },
    paint::backend::{Backend, FillRule, Pen},
};

/// ISO 8632's default. A greater limit would only lengthen spikes far out of sight.
const MAX_MITRE_LIMIT: f64 = 32_767.0;

/// A wider segment is recorded as a polygon, which can be clamped and has a cheap inside.
const MAX_SEGMENT_WIDTH: f64 = 32.0;

/// A translucent stroke whose pieces may have more copies than this is allowed to span batches.
const MAX_COPIES: f64 = 65_536.0;

impl Recorder<'_> {
    #[inline(always)]
    pub(super) fn record_stroke(&mut self, path: &[PathEl], pen: &Pen) {
        let pen = &Pen { mitre_limit: pen.mitre_limit.min(MAX_MITRE_LIMIT), ..*pen };
        if self.clip_bounds().is_empty() || !pen.width.is_finite() {
            return;
        }
        // Its parts in different batches would darken each other, so it is drawn opaque in a layer.
        if !pen.colour.is_opaque()
            && stroke_split::path_cost(path) * self.clip_bounds().bands().len() as f64 > MAX_COPIES
        {
            self.push_layer(self.clip_bounds().to_rect(), f64::from(pen.colour.alpha) / 255.0);
            self.stroke_parts(path, &Pen { colour: Colour { alpha: 255, ..pen.colour }, ..*pen });
            return self.pop_layer();
        }
        self.stroke_parts(path, pen);
        self.draw_if_full();
    }

    #[inline(always)]
    fn stroke_parts(&mut self, path: &[PathEl], pen: &Pen) {
        if !stroke_split::is_long(path) {
            return self.stroke_part(path, pen, Caps { start: pen.cap, end: pen.cap });
        }
        stroke_split::for_each_part(path, pen.cap, |part, caps| {
            self.stroke_part(part, pen, caps);
            self.record_outcome(self.meter.budget.poll())
        });
    }

    fn stroke_part(&mut self, path: &[PathEl], pen: &Pen, caps: Caps) {
        let margin = pen.reach() + 1.0;
        let bounds = self.clip_bounds().to_rect().inflate(margin, margin);
        // A single line that needs no clamping is common, and skips the polyline.
        if let &[PathEl::MoveTo(from), PathEl::LineTo(to)] = path
            && bounds.contains(from) & bounds.contains(to) & (from.distance_squared(to) > 1e-12)
            && (caps.start, caps.end) == (pen.cap, pen.cap)
        {
            return Stroker::new(pen, &mut Pieces::new(self, pen)).line(from, to);
        }
        let (mut polyline, mut vertices) = (std::mem::take(&mut self.stroke_polyline), 0);
        let mut pieces = Pieces::new(self, pen);
        let mut stroker = Stroker::new(pen, &mut pieces);
        polyline.for_each_subpath(path, bounds, false, |line| {
            line.simplify();
            stroker.polyline(line, caps);
            vertices += line.vertices.len();
        });
        self.stroke_polyline = polyline;
        let outcome = self.meter.budget.tick(8 * vertices);
        self.record_outcome(outcome);
    }
}

/// Records the pieces of one stroke.
struct Pieces<'a, 'b> {
    recorder: &'a mut Recorder<'b>,
    ink: Ink,
    key: ShapeKey,
    radius: f64,
    /// The clip's bounds: left, top, right and bottom.
    clip: [f32; 4],
    /// Whether the batch may be drawn in the middle of the stroke.
    is_opaque: bool,
}

impl<'a, 'b> Pieces<'a, 'b> {
    #[inline(always)]
    fn new(recorder: &'a mut Recorder<'b>, pen: &Pen) -> Self {
        let colour = pen.colour.premultiplied();
        let ink =
            if pen.width < HAIRLINE_WIDTH { Ink::Hairlines(colour) } else { Ink::Solid(colour) };
        let (key, clip) = (recorder.shape_key(ink), recorder.clip_bounds());
        let clip = [clip.x0, clip.y0, clip.x1, clip.y1].map(|edge| edge as f32);
        Self {
            recorder,
            ink,
            key,
            radius: pen.width / 2.0,
            clip,
            is_opaque: pen.colour.is_opaque(),
        }
    }

    /// Calls `push` with the list of each band that a box touches within the clip.
    #[inline(always)]
    fn bin<T>(
        &mut self,
        [x, y]: [f32; 2],
        [dx, dy]: [f32; 2],
        push: impl Fn(&mut DisplayList) -> T,
    ) {
        let [left, top, right, bottom] = self.clip;
        if !((x + dx > left) & (x - dx < right) & (y + dy > top) & (y - dy < bottom)) {
            return;
        }
        let first = if y - dy > top { y - dy } else { top } as usize / BAND_ROWS;
        let last = if y + dy < bottom - 1.0 { y + dy } else { bottom - 1.0 } as usize / BAND_ROWS;
        let recorder = &mut *self.recorder;
        for list in &mut recorder.lists[first..=last] {
            recorder.batch_bytes += list.enter(&self.key) + size_of::<T>();
            push(list);
        }
        self.draw_if_full();
    }

    #[inline(always)]
    fn draw_if_full(&mut self) {
        if self.recorder.is_due() && self.is_opaque {
            self.recorder.draw_if_full();
            self.key = self.recorder.shape_key(self.ink);
        }
    }

    #[cold]
    fn wide_segment(&mut self, start: Point, direction: Vec2, length: f64) {
        let (end, across) = (start + direction * length, direction.turn_90() * self.radius);
        let [a, b, c, d] = [start + across, end + across, end - across, start - across];
        self.area(&[PathEl::MoveTo(a), PathEl::LineTo(b), PathEl::LineTo(c), PathEl::LineTo(d)]);
    }
}

impl PieceSink for Pieces<'_, '_> {
    #[inline(always)]
    fn segment(&mut self, start: Point, direction: Vec2, length: f64) {
        if self.radius > MAX_SEGMENT_WIDTH / 2.0 {
            return self.wide_segment(start, direction, length);
        }
        let centre = start + direction * (length / 2.0);
        let sign = 1.0_f64.copysign(if direction.y == 0.0 { -direction.x } else { direction.y });
        let segment = Segment {
            centre: [centre.x as f32, centre.y as f32],
            direction: [(direction.x * sign) as f32, direction.y.abs() as f32],
            half_length: (length / 2.0) as f32,
            half_width: self.radius as f32,
        };
        self.bin(segment.centre, segment.half_extent(), |list| {
            list.segments.push(segment);
            segment
        });
    }

    #[inline(always)]
    fn disc(&mut self, centre: Point) {
        let disc = Disc { centre: [centre.x as f32, centre.y as f32], radius: self.radius as f32 };
        self.bin(disc.centre, [disc.radius; 2], |list| {
            list.discs.push(disc);
            disc
        });
    }

    fn area(&mut self, boundary: &[PathEl]) {
        if self.recorder.failure.is_none() {
            self.recorder.record_polygon(boundary, FillRule::EvenOdd, &self.key);
            self.draw_if_full();
        }
    }
}
