//! Class 2: picture descriptor elements.

use kurbo::Point;

use super::{
    Bytes, ColourSpecifier, DirectColour, InteriorStyle, LocationType, Size, TextPrecision,
};

class! {
    /// An element that describes one picture.
    2 => PictureDescriptor<'a> {
        /// The factor is in millimetres per VDC unit.
        1, 1, "SCALING MODE" => ScalingMode { mode: ScalingMode, factor: f64 };
        2, 1, "COLOUR SELECTION MODE" => ColourSelectionMode(ColourSelectionMode);
        3, 1, "LINE WIDTH SPECIFICATION MODE" => LineWidthSpecificationMode(SpecificationMode);
        4, 1, "MARKER SIZE SPECIFICATION MODE" => MarkerSizeSpecificationMode(SpecificationMode);
        5, 1, "EDGE WIDTH SPECIFICATION MODE" => EdgeWidthSpecificationMode(SpecificationMode);
        6, 1, "VDC EXTENT" => VdcExtent([Point; 2]);
        7, 1, "BACKGROUND COLOUR" => BackgroundColour(DirectColour);
        8, 2, "DEVICE VIEWPORT" => DeviceViewport([Point; 2]);
        9, 2, "DEVICE VIEWPORT SPECIFICATION MODE" =>
            DeviceViewportSpecificationMode { mode: ViewportMode, factor: f64 };
        10, 2, "DEVICE VIEWPORT MAPPING" => DeviceViewportMapping {
            isotropic: bool, horizontal: ViewportHorizontal, vertical: ViewportVertical
        };
        11, 2, "LINE REPRESENTATION" => LineRepresentation(Representation);
        12, 2, "MARKER REPRESENTATION" => MarkerRepresentation(Representation);
        13, 2, "TEXT REPRESENTATION" => TextRepresentation(TextRepresentation);
        14, 2, "FILL REPRESENTATION" => FillRepresentation(FillRepresentation);
        15, 2, "EDGE REPRESENTATION" => EdgeRepresentation(Representation);
        16, 3, "INTERIOR STYLE SPECIFICATION MODE" =>
            InteriorStyleSpecificationMode(SpecificationMode);
        17, 3, "LINE AND EDGE TYPE DEFINITION" =>
            LineAndEdgeTypeDefinition { index: i32, cycle: Size, dashes: Vec<i32> };
        18, 3, "HATCH STYLE DEFINITION" => HatchStyleDefinition(Box<HatchStyleDefinition>);
        19, 3, "GEOMETRIC PATTERN DEFINITION" =>
            GeometricPatternDefinition { index: i32, segment: i32, extent: [Point; 2] };
        /// Each entry is a structure's id and its offset.
        20, 4, "APPLICATION STRUCTURE DIRECTORY" =>
            StructureDirectory { location_type: LocationType, entries: Vec<(Bytes<'a>, u32)> };
    }
}

/// A line, marker or edge bundle.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Representation {
    pub index: i32,
    /// The line, marker or edge type.
    pub kind: i32,
    pub size: Size,
    pub colour: ColourSpecifier,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct TextRepresentation {
    pub index: i32,
    pub font: i32,
    pub precision: TextPrecision,
    pub spacing: f64,
    pub expansion: f64,
    pub colour: ColourSpecifier,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct FillRepresentation {
    pub index: i32,
    pub style: InteriorStyle,
    pub colour: ColourSpecifier,
    pub hatch: i32,
    pub pattern: i32,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct HatchStyleDefinition {
    pub index: i32,
    pub style: HatchStyle,
    /// Two direction vectors: x, y, x, y.
    pub directions: [Size; 4],
    pub cycle: Size,
    /// As many as `line_types`.
    pub gaps: Vec<i32>,
    pub line_types: Vec<i32>,
}

enumerated! {
    ScalingMode { Abstract, Metric }
    ColourSelectionMode { Indexed, Direct }
    /// The unit of a size specification.
    SpecificationMode { Absolute, Scaled, Fractional, Millimetres }
    ViewportMode { Fraction, Millimetres, Physical }
    ViewportHorizontal { Left, Centre, Right }
    ViewportVertical { Bottom, Centre, Top }
    HatchStyle { Parallel, CrossHatch }
}
