//! Class 5: attribute elements.

use kurbo::{Point, Vec2};

use super::{ColourList, ColourSpecifier, DirectColour, Size};

class! {
    /// An element that sets how later primitives look.
    5 => Attribute<'a> {
        1, 1, "LINE BUNDLE INDEX" => LineBundleIndex(i32);
        2, 1, "LINE TYPE" => LineType(i32);
        3, 1, "LINE WIDTH" => LineWidth(Size);
        4, 1, "LINE COLOUR" => LineColour(ColourSpecifier);
        5, 1, "MARKER BUNDLE INDEX" => MarkerBundleIndex(i32);
        6, 1, "MARKER TYPE" => MarkerType(i32);
        7, 1, "MARKER SIZE" => MarkerSize(Size);
        8, 1, "MARKER COLOUR" => MarkerColour(ColourSpecifier);
        9, 1, "TEXT BUNDLE INDEX" => TextBundleIndex(i32);
        10, 1, "TEXT FONT INDEX" => TextFontIndex(i32);
        11, 1, "TEXT PRECISION" => TextPrecision(TextPrecision);
        12, 1, "CHARACTER EXPANSION FACTOR" => CharacterExpansionFactor(f64);
        13, 1, "CHARACTER SPACING" => CharacterSpacing(f64);
        14, 1, "TEXT COLOUR" => TextColour(ColourSpecifier);
        15, 1, "CHARACTER HEIGHT" => CharacterHeight(f64);
        16, 1, "CHARACTER ORIENTATION" => CharacterOrientation { up: Vec2, base: Vec2 };
        17, 1, "TEXT PATH" => TextPath(TextPath);
        18, 1, "TEXT ALIGNMENT" => TextAlignment(TextAlignment);
        19, 1, "CHARACTER SET INDEX" => CharacterSetIndex(i32);
        20, 1, "ALTERNATE CHARACTER SET INDEX" => AlternateCharacterSetIndex(i32);
        21, 1, "FILL BUNDLE INDEX" => FillBundleIndex(i32);
        22, 1, "INTERIOR STYLE" => InteriorStyle(InteriorStyle);
        23, 1, "FILL COLOUR" => FillColour(ColourSpecifier);
        24, 1, "HATCH INDEX" => HatchIndex(i32);
        25, 1, "PATTERN INDEX" => PatternIndex(i32);
        26, 1, "EDGE BUNDLE INDEX" => EdgeBundleIndex(i32);
        27, 1, "EDGE TYPE" => EdgeType(i32);
        28, 1, "EDGE WIDTH" => EdgeWidth(Size);
        29, 1, "EDGE COLOUR" => EdgeColour(ColourSpecifier);
        30, 1, "EDGE VISIBILITY" => EdgeVisibility(bool);
        31, 1, "FILL REFERENCE POINT" => FillReferencePoint(Point);
        32, 1, "PATTERN TABLE" => PatternTable(PatternTable<'a>);
        /// The height vector's x and y, then the width vector's.
        33, 1, "PATTERN SIZE" => PatternSize([Size; 4]);
        34, 1, "COLOUR TABLE" => ColourTable { start: u32, colours: Vec<DirectColour> };
        35, 1, "ASPECT SOURCE FLAGS" => AspectSourceFlags(Vec<(Aspect, AspectSource)>);
        36, 2, "PICK IDENTIFIER" => PickIdentifier(i32);
        37, 3, "LINE CAP" => LineCap { cap: i32, dash_cap: i32 };
        38, 3, "LINE JOIN" => LineJoin(i32);
        39, 3, "LINE TYPE CONTINUATION" => LineTypeContinuation(i32);
        40, 3, "LINE TYPE INITIAL OFFSET" => LineTypeInitialOffset(f64);
        /// Score types, each switched on or off.
        41, 3, "TEXT SCORE TYPE" => TextScoreType(Vec<(i32, bool)>);
        42, 3, "RESTRICTED TEXT TYPE" => RestrictedTextType(i32);
        43, 3, "INTERPOLATED INTERIOR" => InterpolatedInterior(InterpolatedInterior);
        44, 3, "EDGE CAP" => EdgeCap { cap: i32, dash_cap: i32 };
        45, 3, "EDGE JOIN" => EdgeJoin(i32);
        46, 3, "EDGE TYPE CONTINUATION" => EdgeTypeContinuation(i32);
        47, 3, "EDGE TYPE INITIAL OFFSET" => EdgeTypeInitialOffset(f64);
        48, 3, "SYMBOL LIBRARY INDEX" => SymbolLibraryIndex(i32);
        49, 3, "SYMBOL COLOUR" => SymbolColour(ColourSpecifier);
        50, 3, "SYMBOL SIZE" => SymbolSize { scale: SymbolScale, height: f64, width: f64 };
        51, 3, "SYMBOL ORIENTATION" => SymbolOrientation { up: Vec2, base: Vec2 };
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct TextAlignment {
    pub horizontal: HorizontalAlignment,
    pub vertical: VerticalAlignment,
    pub continuous_horizontal: f64,
    pub continuous_vertical: f64,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct PatternTable<'a> {
    pub index: i32,
    pub nx: i32,
    pub ny: i32,
    pub colours: ColourList<'a>,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct InterpolatedInterior {
    /// 1 is parallel, 2 elliptical and 3 triangular.
    pub style: i32,
    /// Vectors from the fill reference point, as x and y: one for parallel, and otherwise two.
    pub geometry: Vec<Size>,
    pub stages: Vec<f64>,
    pub colours: Vec<ColourSpecifier>,
}

enumerated! {
    TextPrecision { String, Character, Stroke }
    TextPath { Right, Left, Up, Down }
    HorizontalAlignment { Normal, Left, Centre, Right, Continuous }
    VerticalAlignment { Normal, Top, Cap, Half, Base, Bottom, Continuous }
    InteriorStyle { Hollow, Solid, Pattern, Hatch, Empty, GeometricPattern, Interpolated }
    /// An attribute that a bundle can supply.
    Aspect {
        LineType, LineWidth, LineColour, MarkerType, MarkerSize, MarkerColour,
        TextFontIndex, TextPrecision, CharacterExpansionFactor, CharacterSpacing, TextColour,
        InteriorStyle, FillColour, HatchIndex, PatternIndex, EdgeType, EdgeWidth, EdgeColour,
    }
    AspectSource { Individual, Bundled }
    SymbolScale { Height, Width, Both }
}

impl PatternTable<'_> {
    /// Each row of its colours starts on a multiple of this many bits: only CELL ARRAY pads its
    /// rows (ISO 8632-3, 5.4).
    pub const ROW_PADDING: u32 = 1;
}
