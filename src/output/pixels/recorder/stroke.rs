//! Recording strokes.
//!
//! A long path is first split into parts. The [`Stroker`] divides each into pieces, which are
//! culled against the clip's bounds and binned into the bands that they touch.

use kurbo::{PathEl, Point, Rect, Vec2};

use super::Recorder;
use crate::{
    base::Colour,
    output::pixels::{
        BAND_ROWS,
        batch::{DisplayList, Ink, ShapeKey},
        disc::Disc,
        polygon::narrowed,
        quad::{self, Quad},
        segment::{self, Segment},
        stroke_split,
        stroker::{Caps, HAIRLINE_WIDTH, PieceSink, StrokeStyle, Stroker},
    },
    paint::backend::{Backend, FillRule, Pen},
};

/// ISO 8632's default. A greater limit would only lengthen spikes far out of sight.
const MAX_MITRE_LIMIT: f64 = 32_767.0;

/// A wider segment is recorded as a polygon, which can be clamped and has a cheap inside.
const MAX_SEGMENT_WIDTH: f64 = 32.0;

/// A piece with less area, a third of a sample, is left out.
const NEGLIGIBLE_AREA: f64 = 0.01;

/// A list of pieces starts with room for this many, which spares it several moves.
const FIRST_CAPACITY: usize = 32;

/// A translucent stroke whose pieces may have more copies than this is allowed to span batches.
const MAX_COPIES: f64 = 65_536.0;

/// A pen under one clip in one batch. Most strokes have the pen of the one before.
#[derive(Clone, Copy)]
pub(super) struct PreparedPen {
    style: StrokeStyle,
    key: ShapeKey,
    /// The region from which the pen can reach the clip's bounds.
    bounds: Rect,
    /// The same for the inside of a curve, which has no mitres.
    curve_window: Rect,
    /// The clip's bounds: left, top, right and bottom.
    clip: [f32; 4],
}

impl Recorder<'_> {
    #[inline(always)]
    pub(super) fn record_stroke(&mut self, path: &[PathEl], pen: &Pen) {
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
        let pen = Pen { mitre_limit: pen.mitre_limit.min(MAX_MITRE_LIMIT), ..*pen };
        let prepared = match self.last_pen {
            Some(last) if last.style.pen == pen => last,
            _ => self.prepare(pen),
        };
        // A single line that needs no clamping is common, and skips the polyline.
        if let &[PathEl::MoveTo(from), PathEl::LineTo(to)] = path
            && prepared.bounds.contains(from) & prepared.bounds.contains(to)
            && from.distance_squared(to) > 1e-12
        {
            return Stroker::new(&prepared.style, Pieces::new(self, &prepared)).line(from, to);
        }
        if !stroke_split::is_long(path) {
            return self.stroke_part(path, &prepared, Caps { start: pen.cap, end: pen.cap });
        }
        stroke_split::for_each_part(path, &pen, |part, caps| {
            let key = if pen.colour.is_opaque() {
                self.shape_key(prepared.key.ink)
            } else {
                prepared.key
            };
            self.stroke_part(part, &PreparedPen { key, ..prepared }, caps);
            self.record_outcome(self.meter.budget.poll())
        });
    }

    #[inline(never)]
    fn prepare(&mut self, pen: Pen) -> PreparedPen {
        let (colour, clip, margin) =
            (pen.colour.premultiplied(), self.clip_bounds(), pen.reach() + 1.0);
        let ink =
            if pen.width < HAIRLINE_WIDTH { Ink::Hairlines(colour) } else { Ink::Solid(colour) };
        let prepared = PreparedPen {
            style: StrokeStyle::new(pen),
            key: self.shape_key(ink),
            bounds: clip.to_rect().inflate(margin, margin),
            curve_window: clip.to_rect().inflate(pen.width / 2.0 + 1.0, pen.width / 2.0 + 1.0),
            clip: [clip.x0, clip.y0, clip.x1, clip.y1].map(|edge| edge as f32),
        };
        // Each translucent stroke is a shape of its own.
        self.last_pen = pen.colour.is_opaque().then_some(prepared);
        prepared
    }

    fn stroke_part(&mut self, path: &[PathEl], pen: &PreparedPen, caps: Caps) {
        let Some(mut polyline) = self.stroke_polyline.take() else { return };
        let (mut stroker, mut vertices) = (Stroker::new(&pen.style, Pieces::new(self, pen)), 0);
        polyline.for_each_subpath(path, [pen.bounds, pen.curve_window], false, |line| {
            vertices += line.vertices.len();
            stroker.polyline(line, caps);
        });
        self.stroke_polyline = Some(polyline);
        let outcome = self.meter.budget.tick(8 * vertices);
        self.record_outcome(outcome);
    }
}

/// Records the pieces of one stroke.
struct Pieces<'a, 'b> {
    recorder: &'a mut Recorder<'b>,
    key: ShapeKey,
    radius: f64,
    clip: [f32; 4],
    /// Whether the batch may be drawn in the middle of the stroke.
    is_opaque: bool,
}

impl<'a, 'b> Pieces<'a, 'b> {
    #[inline(always)]
    fn new(
        recorder: &'a mut Recorder<'b>,
        &PreparedPen { style, key, clip, .. }: &PreparedPen,
    ) -> Self {
        Self { recorder, key, radius: style.radius, clip, is_opaque: style.pen.colour.is_opaque() }
    }

    /// Adds `piece` to the list of each band that its box touches within the clip. The box is given
    /// by its centre and half its size, and `pieces` finds the piece's kind in a list.
    #[inline(always)]
    fn bin<T: Copy>(
        &mut self,
        piece: T,
        ([x, y], [dx, dy]): ([f32; 2], [f32; 2]),
        pieces: impl Fn(&mut DisplayList) -> &mut Vec<T>,
    ) {
        let [left, top, right, bottom] = self.clip;
        if !((x + dx > left) & (x - dx < right) & (y + dy > top) & (y - dy < bottom)) {
            return;
        }
        // The sum with 2²³ is rounded to a whole number, which its low bits then hold. That is much
        // quicker than a cast.
        let band_of = |row: f32| ((row + 8_388_608.0).to_bits() & 0x7F_FFFF) as usize / BAND_ROWS;
        let (upper, lower) = (y - dy - 0.5, y + dy - 0.5);
        let first = band_of(if upper > top { upper } else { top });
        let lower = if lower > top { lower } else { top };
        let last = band_of(if lower < bottom - 1.0 { lower } else { bottom - 1.0 });
        let recorder = &mut *self.recorder;
        for list in recorder.lists.get_mut(first..last + 1).unwrap_or_default() {
            recorder.batch_bytes += list.enter(&self.key) + size_of::<T>();
            let pieces = pieces(list);
            if pieces.len() == pieces.capacity() {
                pieces.reserve(FIRST_CAPACITY);
            }
            pieces.push(piece);
        }
        self.draw_if_full();
    }

    #[inline(always)]
    fn draw_if_full(&mut self) {
        if self.recorder.is_due() && self.is_opaque {
            self.recorder.draw_if_full();
            self.key = self.recorder.shape_key(self.key.ink);
            if self.recorder.failure.is_some() {
                // This culls the rest of the stroke.
                self.clip = [f32::INFINITY; 4];
            }
        }
    }

    #[cold]
    fn large_segment(&mut self, start: Point, direction: Vec2, length: f64) {
        let (end, across) = (start + direction * length, direction.turn_90() * self.radius);
        if self.radius > MAX_SEGMENT_WIDTH / 2.0 {
            return self.quad([start + across, end + across, end - across, start - across]);
        }
        // The bounds of a stroke are a few million pixels across at most, so few halvings do.
        self.segment(start, direction, length / 2.0);
        self.segment(start.midpoint(end), direction, length / 2.0);
    }
}

impl PieceSink for Pieces<'_, '_> {
    #[inline(always)]
    fn segment(&mut self, start: Point, direction: Vec2, length: f64) {
        if (self.radius > MAX_SEGMENT_WIDTH / 2.0) | (length > segment::MAX_LENGTH) {
            return self.large_segment(start, direction, length);
        }
        let centre = start + direction * (length / 2.0);
        let sign = 1.0_f64.copysign(if direction.y == 0.0 { -direction.x } else { direction.y });
        let segment = Segment {
            centre: [centre.x as f32, centre.y as f32],
            direction: [(direction.x * sign) as f32, direction.y.abs() as f32],
            half_length: (length / 2.0) as f32,
            half_width: self.radius as f32,
        };
        self.bin(segment, (segment.centre, segment.half_extent()), |list| &mut list.segments);
    }

    #[inline(always)]
    fn disc(&mut self, centre: Point) {
        let disc = Disc { centre: [centre.x as f32, centre.y as f32], radius: self.radius as f32 };
        self.bin(disc, (disc.centre, [disc.radius; 2]), |list| &mut list.discs);
    }

    fn quad(&mut self, [a, b, c, d]: [Point; 4]) {
        let turns = [
            (b - a).cross(c - b),
            (c - b).cross(d - c),
            (d - c).cross(a - d),
            (a - d).cross(b - a),
        ];
        let twice_area = (c - a).cross(d - b);
        let bounds = Rect::from_points(a, b).union(Rect::from_points(c, d));
        let is_convex =
            turns.iter().all(|&turn| turn >= 0.0) | turns.iter().all(|&turn| turn <= 0.0);
        if is_convex && twice_area.abs() < 2.0 * NEGLIGIBLE_AREA {
            return;
        }
        if !(is_convex && bounds.size().max_side() <= quad::MAX_SIDE) {
            return self.area(&[
                PathEl::MoveTo(a),
                PathEl::LineTo(b),
                PathEl::LineTo(c),
                PathEl::LineTo(d),
            ]);
        }
        let corners = if twice_area > 0.0 { [a, b, c, d] } else { [d, c, b, a] };
        let quad = Quad { x: corners.map(|it| it.x as f32), y: corners.map(|it| it.y as f32) };
        let [centre, reach] =
            [bounds.center(), (bounds.size() / 2.0).to_vec2().to_point()].map(narrowed);
        self.bin(quad, (centre, reach), |list| &mut list.quads);
    }

    fn area(&mut self, boundary: &[PathEl]) {
        if self.recorder.failure.is_none() {
            self.recorder.record_polygon(boundary, FillRule::EvenOdd, &self.key);
            self.draw_if_full();
        }
    }
}
