//! A picture and its primitives.

use std::{collections::BTreeMap, sync::Arc};

use kurbo::{Affine, Point, Rect, Size};

use super::{
    Arena, Controls, Definitions, Fill, Geometry, HatchStyle, Id, LineType, Marker, Pattern, Piece,
    Span, Stroke, Structure, TextId, Texts,
};
use crate::{
    base::{Caches, Colour, Warning},
    scene::cells::Raster,
};

#[derive(Clone, Debug, Default)]
pub(crate) struct Picture {
    pub id: String,
    /// Positive and finite.
    pub size: Size,
    /// From VDC.
    pub to_nvdc: Affine,
    /// With the alpha of 2.2.3.
    pub background: Colour,
    /// In painting order.
    pub primitives: Arena<Primitive>,
    /// In the order of their beginnings, so that each is followed by its descendants.
    pub structures: Arena<Structure>,
    pub geometry: Geometry,
    pub strokes: Arena<Stroke>,
    pub fills: Arena<Fill>,
    pub markers: Arena<Marker>,
    pub controls: Arena<Controls>,
    pub texts: Texts,
    pub cells: Arena<Raster>,
    pub line_types: Definitions<LineType>,
    pub hatch_styles: Definitions<HatchStyle>,
    /// The pattern table as the picture leaves it, for the `pattern-index` style property.
    pub patterns: BTreeMap<i32, Arc<Pattern>>,
    pub indexes: super::Indexes,
    /// What paint and the viewer derive from it, for all documents.
    pub caches: Caches,
    /// Whether an element of it could not be read, or the file ends in it.
    pub has_loss: bool,
    /// The warning for a render at true size, if the file gives a size that cannot be used.
    pub unusable_scale: Option<Warning>,
}

impl Picture {
    /// A white picture with nothing in it.
    pub fn new(id: String, size: Size) -> Self {
        Self { id, size, background: Colour::WHITE, ..Self::default() }
    }

    /// Makes room for the line drawing that a file of this many bytes may hold. Lists that grow
    /// from nothing touch twice their memory, which is a tenth of the time for a small figure.
    pub fn reserve(&mut self, bytes: usize) {
        let bytes = bytes.min(1 << 18);
        self.primitives.reserve(bytes / 16);
        self.geometry.pieces.reserve(bytes / 16);
        self.geometry.points.reserve(bytes / 4);
        self.geometry.arcs.reserve(bytes / 32);
    }

    /// Gives back the room that is left.
    pub fn shrink_to_fit(&mut self) {
        self.primitives.shrink_to_fit();
        self.geometry.pieces.shrink_to_fit();
        self.geometry.points.shrink_to_fit();
        self.geometry.arcs.shrink_to_fit();
        self.structures.shrink_to_fit();
        self.texts.shrink_to_fit();
    }

    /// The VDC extent.
    pub fn extent(&self) -> Rect {
        self.size.to_rect()
    }

    /// The line width that a scale factor of 1 gives.
    pub fn nominal_line_width(&self) -> f64 {
        self.nominal_side() / 1000.0
    }

    /// The width of the thin lines that the file gives none: those of hatches and markers. It is
    /// also the unit of hatch spacing.
    ///
    /// These do not grow with the sheet on a drawing board, so it stays at a thin pen's width from
    /// about A4 to A0. On a longer picture it grows again, so as to show in a view of the whole.
    pub fn thin_line_width(&self) -> f64 {
        const THIN_PEN: f64 = 0.35;
        let nominal = self.nominal_line_width();
        THIN_PEN.min(nominal).max(0.29 * nominal)
    }

    /// The marker size that a scale factor of 1 gives.
    pub fn nominal_marker_size(&self) -> f64 {
        self.nominal_side() / 100.0
    }

    /// The longer side, unless the picture is a strip such as a well log, which is read across.
    pub fn nominal_side(&self) -> f64 {
        self.size.max_side().min(2.0 * self.size.min_side())
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Primitive {
    pub shape: Shape,
    /// The bounds of the locus, without line width or marker size. For text, whose locus depends
    /// on fonts, it is only the position.
    pub bounds: Rect,
    pub controls: Id<Controls>,
    /// The innermost structure around it.
    pub structure: Option<Id<Structure>>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Shape {
    /// Any line primitive or a compound line. At least one piece.
    Line(Span<Piece>, Id<Stroke>),
    /// Any filled-area primitive or a closed figure. At least one piece.
    Area(Span<Piece>, Id<Fill>),
    Markers(Span<Point>, Id<Marker>),
    Text(TextId),
    Cells(Id<Raster>),
}
