//! The drawing that has been recorded and not yet rasterized.
//!
//! Each band has a [`DisplayList`] of small operations. A fill, a glyph, an image or a clip can
//! span many bands, so it is stored once in the [`Batch`] and the lists refer to it by index.
//! Capsules are small and usually touch few bands, so each list has its own copies.

use std::{ops::Range, sync::Arc};

use super::{
    glyphs::GlyphMask,
    packed_capsule::{PackedCapsule, PackedCuts},
    pixel_rect::PixelRect,
    polygon::{Polygon, PolygonPoint},
    skia::OwnedBrush,
};
use crate::{
    base::{Bitmap, Colour},
    paint::backend::FillRule,
};

/// The data that the display lists of all bands refer to.
#[derive(Default)]
pub(super) struct Batch {
    pub clips: Vec<ClipState>,
    pub cuts: Vec<PackedCuts>,
    pub points: Vec<PolygonPoint>,
    pub fills: Vec<RecordedFill>,
    pub glyphs: Vec<RecordedGlyph>,
    pub images: Vec<RecordedImage>,
}

impl Batch {
    pub fn clear(&mut self) {
        self.clips.clear();
        self.cuts.clear();
        self.points.clear();
        self.fills.clear();
        self.glyphs.clear();
        self.images.clear();
    }
}

/// The intersection of all the clips that are in force at one time.
#[derive(Clone)]
pub(super) struct ClipState {
    /// The intersection of the rectangular clips and of the bounds of `polygons`.
    pub bounds: PixelRect,
    /// Drawing is confined to the intersection of their even-odd interiors.
    pub polygons: Vec<ClipPolygon>,
}

/// A clip path. It owns its points, because a clip can outlive a batch.
#[derive(Clone)]
pub(super) struct ClipPolygon {
    pub points: Arc<[PolygonPoint]>,
    pub bounds: PixelRect,
}

impl ClipPolygon {
    pub fn as_polygon(&self) -> Polygon<'_> {
        Polygon { points: &self.points, bounds: self.bounds }
    }
}

pub(super) struct RecordedFill {
    /// A range of [`Batch::points`].
    pub points: Range<usize>,
    pub rule: FillRule,
    pub brush: OwnedBrush,
    /// The pixels that the fill touches. They lie within the clip's bounds.
    pub bounds: PixelRect,
}

pub(super) struct RecordedGlyph {
    pub mask: Arc<GlyphMask>,
    /// Where the whole mask lies in the image, before clipping.
    pub bounds: PixelRect,
    pub colour: Colour,
}

pub(super) struct RecordedImage {
    pub bitmap: Bitmap,
    /// Where the whole bitmap lies in the image, before clipping.
    pub bounds: PixelRect,
}

#[derive(Clone, Copy)]
pub(super) enum Op {
    /// Makes this entry of [`Batch::clips`] the clip of the operations that follow.
    Clip(u32),
    /// Draws the next `count` of [`DisplayList::capsules`], which may form several strokes.
    Capsules { count: u32, width: f32, colour: Colour },
    /// Draws this entry of [`Batch::fills`].
    Fill(u32),
    /// Draws this entry of [`Batch::glyphs`].
    Glyph(u32),
    /// Draws this entry of [`Batch::images`].
    Image(u32),
    /// Opens a transparent layer over the bounds of the current clip.
    PushLayer { opacity: u8 },
    /// Composites the topmost layer onto what lies below it.
    PopLayer,
}

/// What is to be drawn in one band, in order.
#[derive(Default)]
pub(super) struct DisplayList {
    pub ops: Vec<Op>,
    pub capsules: Vec<PackedCapsule>,
    /// The index in the last [`Op::Clip`].
    clip: Option<u32>,
    /// The stroke that the last capsule belongs to.
    last_stroke: StrokeId,
}

impl DisplayList {
    /// Adds an operation under the clip with the index `clip`.
    #[inline]
    pub fn push(&mut self, clip: u32, op: Op) {
        if self.clip.replace(clip) != Some(clip) {
            self.ops.push(Op::Clip(clip));
        }
        self.ops.push(op);
    }

    /// Adds a capsule of the current stroke. Consecutive strokes of one style share an operation.
    #[inline]
    pub fn push_capsule(&mut self, capsule: PackedCapsule, current: &StrokeTracker) {
        debug_assert!(current.id.stroke > 0, "no stroke has begun");
        let last = std::mem::replace(&mut self.last_stroke, current.id);
        self.capsules.push(capsule.with_starts_stroke(last.stroke != current.id.stroke));
        match self.ops.last_mut() {
            Some(Op::Capsules { count, .. }) if last.style == current.id.style => *count += 1,
            _ => {
                let CapsuleStyle { clip, width, colour } = current.style;
                self.push(clip, Op::Capsules { count: 1, width, colour });
            }
        }
    }
}

/// What strokes must have in common to share an [`Op::Capsules`].
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) struct CapsuleStyle {
    /// An index into [`Batch::clips`].
    pub clip: u32,
    pub width: f32,
    pub colour: Colour,
}

/// Serial numbers, by which a display list detects a new style or stroke with one comparison each.
#[derive(Clone, Copy, Default)]
struct StrokeId {
    /// The number of times that the style has changed.
    style: u64,
    /// The number of strokes that have begun.
    stroke: u64,
}

/// The style and the serial numbers of the stroke whose capsules are being recorded.
#[derive(Clone, Copy, Default)]
pub(super) struct StrokeTracker {
    style: CapsuleStyle,
    id: StrokeId,
}

impl StrokeTracker {
    #[inline]
    pub fn begin_stroke(&mut self, style: CapsuleStyle) {
        self.id.style += u64::from(std::mem::replace(&mut self.style, style) != style);
        self.id.stroke += 1;
    }
}
