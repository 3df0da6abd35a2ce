//! What has been recorded and not yet drawn.

use std::{ops::Range, sync::Arc};

use super::{
    glyphs::GlyphMask,
    packed_capsule::{PackedCapsule, PackedCuts},
    pixel_rect::PixelRect,
    skia::{OwnedBrush, PolygonPoint},
};
use crate::{
    base::{Bitmap, Colour},
    paint::backend::FillRule,
};

/// All clips that hold at one time.
#[derive(Clone)]
pub(super) struct ClipState {
    pub area: PixelRect,
    /// Drawing is kept to where all their even-odd interiors meet. Each comes with its pixels.
    pub polygons: Vec<(Arc<[PolygonPoint]>, PixelRect)>,
}

#[derive(Clone, Copy)]
pub(super) enum Op {
    /// The place in [`Batch::clips`] of what holds from here on.
    Clip(u32),
    /// Strokes made of the list's next segments.
    Capsules {
        segments: u32,
        width: f32,
        colour: Colour,
    },
    Fill(u32),
    Glyph(u32),
    Image(u32),
    /// The layer covers the area of the clip that holds.
    PushLayer {
        opacity: u8,
    },
    PopLayer,
}

/// What is to be drawn in one band.
#[derive(Default)]
pub(super) struct DisplayList {
    pub ops: Vec<Op>,
    pub segments: Vec<PackedCapsule>,
    /// The last [`Op::Clip`].
    clip: Option<u32>,
    /// The counts of the last segment's [`StrokeTracker`].
    counts: [u64; 2],
}

/// What tells one thin stroke from the next.
#[derive(Clone, Copy, Default)]
pub(super) struct StrokeTracker {
    /// The clip's place, the width and the colour.
    look: (u32, f32, Colour),
    /// The number of times that `look` has changed, and of strokes so far.
    counts: [u64; 2],
}

impl StrokeTracker {
    #[inline]
    pub fn begin_stroke(&mut self, look: (u32, f32, Colour)) {
        self.counts[0] += u64::from(std::mem::replace(&mut self.look, look) != look);
        self.counts[1] += 1;
    }
}

pub(super) struct Fill {
    pub corners: Range<usize>,
    pub rule: FillRule,
    pub shading: OwnedBrush,
    /// The pixels that it touches.
    pub area: PixelRect,
}

/// What the lists of all bands refer to.
#[derive(Default)]
pub(super) struct Batch {
    pub clips: Vec<ClipState>,
    pub cuts: Vec<PackedCuts>,
    pub corners: Vec<PolygonPoint>,
    pub fills: Vec<Fill>,
    pub glyphs: Vec<(Arc<GlyphMask>, PixelRect, Colour)>,
    pub images: Vec<(Bitmap, PixelRect)>,
}

impl Batch {
    pub fn clear(&mut self) {
        self.clips.clear();
        self.cuts.clear();
        self.corners.clear();
        self.fills.clear();
        self.glyphs.clear();
        self.images.clear();
    }
}

impl DisplayList {
    /// Adds an operation under the clips at `clip`.
    #[inline]
    pub fn push(&mut self, clip: u32, op: Op) {
        if self.clip.replace(clip) != Some(clip) {
            self.ops.push(Op::Clip(clip));
        }
        self.ops.push(op);
    }

    /// Adds a segment, to the last operation if that looks the same.
    #[inline]
    pub fn push_segment(&mut self, segment: PackedCapsule, marks: &StrokeTracker) {
        let [looks, strokes] = std::mem::replace(&mut self.counts, marks.counts);
        self.segments.push(segment.with_starts_stroke(strokes != marks.counts[1]));
        match self.ops.last_mut() {
            Some(Op::Capsules { segments, .. }) if looks == marks.counts[0] => *segments += 1,
            _ => {
                let (clip, width, colour) = marks.look;
                self.push(clip, Op::Capsules { segments: 1, width, colour });
            }
        }
    }
}
