//! The attribute sets that primitives share.

use std::sync::Arc;

use kurbo::{Point, Rect, Vec2};

use super::{Piece, Revision, Span};
use crate::base::Colour;

/// The attributes of a line or of an edge. `None` is "unspecified".
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Stroke {
    pub colour: Colour,
    /// Not negative. Zero is the thinnest line that the device can draw.
    pub width: f64,
    /// 1 to 15, or a key of [`super::Picture::line_types`].
    pub line_type: i32,
    /// Which definition of it holds.
    pub revision: Revision,
    /// The part of the first dash cycle that is left out.
    pub initial_offset: f64,
    pub continuation: Option<Continuation>,
    pub cap: Option<Cap>,
    pub dash_cap: Option<DashCap>,
    pub join: Option<Join>,
    /// Whether the file has set the caps and the join, if only to "unspecified". An ACI file's
    /// defaults then do not apply (9.3.3).
    pub sets_caps: bool,
    pub sets_join: bool,
    pub mitre_limit: Option<f64>,
    /// EDGE VISIBILITY; always true for a line.
    pub visible: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Cap {
    Butt,
    Round,
    ProjectingSquare,
    Triangle,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum DashCap {
    Butt,
    Match,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Join {
    Mitre,
    Round,
    Bevel,
}

/// What a dash pattern does at a vertex.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Continuation {
    Continue,
    Restart,
    AdaptiveContinue,
}

/// LINE AND EDGE TYPE DEFINITION.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct LineType {
    /// The length of one cycle. Zero draws a solid line.
    pub cycle: f64,
    /// Dash, gap, dash and so on, relative to their sum. None is negative.
    pub lengths: Vec<f64>,
}

/// The attributes of an interior. All are kept, since a style property may change `style`.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Fill {
    pub style: InteriorStyle,
    pub colour: Colour,
    /// A standard or registered index, or a key of [`super::Picture::hatch_styles`].
    pub hatch_index: i32,
    /// Which definitions of it, and of its line types, hold.
    pub revision: Revision,
    /// The entry that PATTERN INDEX selects, if it is defined.
    pub pattern: Option<Arc<Pattern>>,
    pub pattern_size: Option<PatternSize>,
    pub reference_point: Point,
    pub interpolation: Option<Arc<Interpolation>>,
}

impl Fill {
    /// The cells and the colours that comparing it with another may look at.
    pub fn entries(&self) -> usize {
        let pattern = self.pattern.as_ref().map_or(0, |it| it.cells.len());
        pattern + self.interpolation.as_ref().map_or(0, |it| it.stages.len() + it.colours.len())
    }
}

/// How the interior of a filled area is drawn.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum InteriorStyle {
    /// Only its boundary, in the fill colour.
    Hollow,
    /// In the fill colour.
    Solid,
    /// With a pattern of cells.
    Pattern,
    /// With hatch lines.
    Hatch,
    /// Not at all.
    Empty,
    /// With a gradient.
    Interpolated,
}

/// An entry of PATTERN TABLE.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Pattern {
    /// At least 1, like `rows`.
    pub columns: u32,
    pub rows: u32,
    /// `columns * rows` colours, in the order of the file.
    pub cells: Vec<Colour>,
}

/// PATTERN SIZE.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct PatternSize {
    pub height: Vec2,
    pub width: Vec2,
}

/// HATCH STYLE DEFINITION.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct HatchStyle {
    pub cross: bool,
    /// The direction of the lines; the second counts only if `cross`.
    pub directions: [Vec2; 2],
    /// The distance after which the lines repeat.
    pub duty_cycle: f64,
    /// For each line, the gap to the next relative to the sum of all gaps, and its line type.
    pub lines: Vec<(f64, i32)>,
}

/// INTERPOLATED INTERIOR.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Interpolation {
    pub geometry: InterpolationGeometry,
    /// The stage designators, as in the file.
    pub stages: Vec<f64>,
    /// The reference colours, as in the file; at least one.
    pub colours: Vec<Colour>,
}

/// The reference geometry, as offsets from the fill reference point.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum InterpolationGeometry {
    Parallel(Vec2),
    Elliptical(Vec2, Vec2),
    Triangular(Vec2, Vec2),
}

/// The attributes of markers.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Marker {
    pub colour: Colour,
    /// 1 to 5.
    pub marker_type: i32,
    pub size: f64,
}

/// The controls that act on any kind of primitive.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Controls {
    /// With CLIP INDICATOR on, the clip rectangle within the VDC extent (T.26.7).
    pub clip_rectangle: Option<Rect>,
    /// The protection regions that are on.
    pub regions: Vec<ProtectionRegion>,
    /// Escape 45, from 0 (transparent) to 1.
    pub alpha: f64,
    /// AUXILIARY COLOUR, if TRANSPARENCY is off.
    pub auxiliary: Option<Colour>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct ProtectionRegion {
    pub boundary: Span<Piece>,
    /// Whether it hides what is inside rather than what is outside.
    pub shields: bool,
}
