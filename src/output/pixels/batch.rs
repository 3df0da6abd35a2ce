//! The drawing that has been recorded and not yet rasterized.
//!
//! Each band has a [`DisplayList`] of small operations. A polygon's points, a glyph, an image or a
//! clip can span many bands, so it is stored once in the [`Batch`] and the lists refer to it by
//! index. The other pieces are small and usually touch few bands, so each list has its own copies.

use std::sync::Arc;

use super::{
    Pixel,
    disc::Disc,
    glyphs::{GlyphCache, GlyphMask},
    pixel_rect::PixelRect,
    polygon::PolygonPoint,
    quad::Quad,
    segment::Segment,
    shader::Shader,
};
use crate::{base::Bitmap, paint::backend::FillRule};

/// The data that the display lists of all bands refer to.
#[derive(Default)]
pub(super) struct Batch {
    pub clips: Vec<ClipState>,
    pub points: Vec<PolygonPoint>,
    pub polygons: Vec<RecordedPolygon>,
    pub shaders: Vec<Shader>,
    pub glyphs: Vec<RecordedGlyph>,
    pub glyph_cache: GlyphCache,
    pub images: Vec<RecordedImage>,
}

impl Batch {
    pub fn clear(&mut self) {
        self.clips.clear();
        self.points.clear();
        self.polygons.clear();
        self.shaders.clear();
        self.glyphs.clear();
        self.glyph_cache = GlyphCache::default();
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

pub(super) struct RecordedPolygon {
    /// A range of [`Batch::points`].
    pub points: std::ops::Range<usize>,
    pub rule: FillRule,
    /// The pixels that it touches. They lie within the clip's bounds.
    pub bounds: PixelRect,
}

pub(super) struct RecordedGlyph {
    pub mask: GlyphMask,
    pub colour: Pixel,
}

pub(super) struct RecordedImage {
    pub bitmap: Bitmap,
    /// Where the whole bitmap lies in the image, before clipping.
    pub bounds: PixelRect,
}

/// What a shape is painted with.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Ink {
    Solid(Pixel),
    /// A solid colour for a shape that consists of hairline segments.
    Hairlines(Pixel),
    /// An entry of [`Batch::shaders`].
    Shader(u32),
}

#[derive(Clone, Copy)]
pub(super) struct Op {
    /// An index into [`Batch::clips`].
    pub clip: u32,
    pub kind: OpKind,
}

#[derive(Clone, Copy)]
pub(super) enum OpKind {
    /// Paints the union of the list's pieces, from these indices up to those of the next shape.
    Shape { ink: Ink, segments: u32, discs: u32, quads: u32, polygons: u32 },
    /// Draws this entry of [`Batch::glyphs`].
    Glyph(u32),
    /// Draws this entry of [`Batch::images`].
    Image(u32),
    /// Opens a transparent layer.
    PushLayer,
    /// Composites the topmost layer onto what lies below it.
    PopLayer { opacity: u8 },
}

/// Says which pieces form one shape.
///
/// The order of opaque pieces of one colour does not matter, so all that follow each other in a
/// band under one clip are one shape. Any other fill or stroke is a shape of its own.
#[derive(Clone, Copy)]
pub(super) struct ShapeKey {
    clip: u32,
    pub ink: Ink,
    /// Equal for the pieces of one shape, and never 0.
    id: u64,
}

impl ShapeKey {
    /// `serial` must be a number that no other fill or stroke has.
    #[inline]
    pub fn new(clip: u32, ink: Ink, serial: u64) -> Self {
        let shared = |[red, green, blue]: [u8; 3], kind: u8| {
            u64::from(clip) << 32 | u64::from(u32::from_le_bytes([kind, red, green, blue]))
        };
        let id = match ink {
            Ink::Solid([rgb @ .., 255]) => shared(rgb, 1),
            Ink::Hairlines([rgb @ .., 255]) => shared(rgb, 2),
            _ => serial << 2 | 3,
        };
        Self { clip, ink, id }
    }
}

/// What is to be drawn in one band, from back to front.
#[derive(Default)]
pub(super) struct DisplayList {
    pub ops: Vec<Op>,
    pub segments: Vec<Segment>,
    pub discs: Vec<Disc>,
    pub quads: Vec<Quad>,
    /// Indices into [`Batch::polygons`].
    pub polygons: Vec<u32>,
    /// The id of the last operation's shape, or 0 if it has none.
    last_shape: u64,
}

impl DisplayList {
    /// Adds an operation other than a shape.
    pub fn push(&mut self, op: Op) {
        self.ops.push(op);
        self.last_shape = 0;
    }

    /// Makes the pieces that are added next a part of the shape `key`. Returns the bytes it took.
    #[inline(always)]
    pub fn enter(&mut self, key: &ShapeKey) -> usize {
        if std::mem::replace(&mut self.last_shape, key.id) == key.id {
            return 0;
        }
        let [segments, discs, quads, polygons] =
            [self.segments.len(), self.discs.len(), self.quads.len(), self.polygons.len()]
                .map(|count| count as u32);
        let kind = OpKind::Shape { ink: key.ink, segments, discs, quads, polygons };
        self.ops.push(Op { clip: key.clip, kind });
        size_of::<Op>()
    }
}
