//! Recording strokes.
//!
//! A long path is first split into parts. Each part is recorded as capsules if the pen is thin and
//! capsules give its true shape, and otherwise as a fill of its outline.

use kurbo::PathEl;
use wide::f32x4;

use super::{BATCH_BYTES, Recorder};
use crate::{
    base::Colour,
    output::pixels::{
        BAND_ROWS,
        batch::{CapsuleStyle, Op},
        capsule::{self, Capsule},
        packed_capsule::PackedCapsule,
        pixel_rect::PixelRect,
        stroke_outline, stroke_split,
    },
    paint::backend::{Backend, Brush, FillRule, Pen},
};

/// ISO 8632's default. A greater limit would only lengthen spikes far out of sight.
const MAX_MITRE_LIMIT: f64 = 32_767.0;

impl Recorder<'_> {
    #[inline(always)]
    pub(super) fn record_stroke(&mut self, path: &[PathEl], pen: &Pen) {
        let pen = &Pen { mitre_limit: pen.mitre_limit.min(MAX_MITRE_LIMIT), ..*pen };
        if self.clip_bounds().is_empty() || !pen.width.is_finite() {
            return;
        }
        if !stroke_split::is_long(path) {
            return self.stroke_part(path, pen);
        }
        self.with_group_opacity(pen, true, |recorder, pen| {
            stroke_split::for_each_part(path, pen, |part, pen| {
                recorder.stroke_part(part, pen);
                recorder.record_outcome(recorder.meter.budget.poll())
            });
        });
    }

    #[inline]
    fn stroke_part(&mut self, path: &[PathEl], pen: &Pen) {
        if !(pen.width <= capsule::MAX_WIDTH && self.try_stroke_as_capsules(path, pen)) {
            self.stroke_as_outline(path, pen);
        }
    }

    /// Records nothing and returns false if capsules cannot give the stroke's true shape.
    fn try_stroke_as_capsules(&mut self, path: &[PathEl], pen: &Pen) -> bool {
        let margin = pen.reach() + 1.0;
        let bounds = self.clip_bounds().to_rect().inflate(margin, margin);
        // A single line that needs no clamping is common, and skips the polyline.
        if let &[PathEl::MoveTo(from), PathEl::LineTo(to)] = path
            && bounds.contains(from) & bounds.contains(to)
            && let Some(capsule) = Capsule::from_line(from, to, pen)
        {
            self.record_capsules(&[capsule], pen);
            self.draw_if_full();
            return true;
        }
        let (mut capsules, mut is_faithful) = (std::mem::take(&mut self.scratch_capsules), true);
        capsules.clear();
        self.scratch_polyline.for_each_subpath(path, bounds, false, |line| {
            line.simplify();
            is_faithful = is_faithful && capsule::stroke(line, pen, &mut capsules);
        });
        // Each capsule may be copied into every band, and even then a chunk must fit a batch.
        let chunk_size = (BATCH_BYTES / size_of::<PackedCapsule>() / self.lists.len()).max(1);
        if is_faithful {
            self.with_group_opacity(pen, capsules.len() > chunk_size, |recorder, pen| {
                for chunk in capsules.chunks(chunk_size) {
                    recorder.record_capsules(chunk, pen);
                    recorder.draw_if_full();
                    if recorder.failure.is_some() {
                        break;
                    }
                }
            });
        }
        let outcome = self.meter.budget.tick(8 * capsules.len());
        self.record_outcome(outcome);
        self.scratch_capsules = capsules;
        is_faithful
    }

    /// Records `capsules` as one stroke. Each is culled against the clip's bounds, and binned into
    /// the bands that its bounding box touches.
    #[inline(always)]
    fn record_capsules(&mut self, capsules: &[Capsule], pen: &Pen) {
        debug_assert!(pen.width <= capsule::MAX_WIDTH && !self.clip_bounds().is_empty());
        let (PixelRect { x0, y0, x1, y1 }, first_cut) = (self.clip_bounds(), self.batch.cuts.len());
        let style =
            CapsuleStyle { clip: self.clip_index(), width: pen.width as f32, colour: pen.colour };
        self.stroke_tracker.begin_stroke(style);
        // A box overlaps the clip if its outward bounds, `[-left, -top, right, bottom]`, are at
        // least these in every lane.
        let least_overlapping = f32x4::from_i32x4([-x1, -y1, x0, y0].into());
        let outermost_pixels = f32x4::from_i32x4([-x0, -y0, x1 - 1, y1 - 1].into());
        let mut copies = 0;
        for capsule in capsules {
            let packed = PackedCapsule::new(capsule, &mut self.batch.cuts);
            let bounds = packed.outward_bounds(style.width / 2.0);
            if bounds.simd_ge(least_overlapping).all() {
                let clipped = bounds.fast_min(outermost_pixels);
                let [_, top, _, bottom] = clipped.abs().fast_trunc_int().to_array();
                let bands = top as usize / BAND_ROWS..bottom as usize / BAND_ROWS + 1;
                for list in self.lists.get_mut(bands).unwrap_or_default() {
                    list.push_capsule(packed, &self.stroke_tracker);
                    copies += 1;
                }
            }
        }
        self.batch_bytes += copies * (size_of::<PackedCapsule>() + size_of::<Op>());
        self.batch_bytes += size_of_val(&self.batch.cuts[first_cut..]);
    }

    /// Records the stroke as fills of its outline, whatever its width.
    pub(in crate::output::pixels) fn stroke_as_outline(&mut self, path: &[PathEl], pen: &Pen) {
        self.with_group_opacity(pen, stroke_outline::may_split(path), |recorder, pen| {
            let window = recorder.clip_bounds().to_rect();
            stroke_outline::for_each_outline(path, pen, window, |outline| {
                recorder.fill(outline, FillRule::NonZero, &Brush::Solid(pen.colour));
                recorder.record_outcome(recorder.meter.charge(outline.len() as u64 * 64))
            });
        });
    }

    /// Runs `draw`. If it draws a translucent stroke in parts, it gets an opaque pen and a layer
    /// with the pen's opacity, so that the parts do not darken each other where they overlap.
    fn with_group_opacity(
        &mut self,
        pen: &Pen,
        has_parts: bool,
        draw: impl FnOnce(&mut Self, &Pen),
    ) {
        if !has_parts || pen.colour.is_opaque() {
            return draw(self, pen);
        }
        self.push_layer(self.clip_bounds().to_rect(), f64::from(pen.colour.alpha) / 255.0);
        draw(self, &Pen { colour: Colour { alpha: 255, ..pen.colour }, ..*pen });
        self.pop_layer();
    }
}
