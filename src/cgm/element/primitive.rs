//! Class 4: graphical primitive elements.

use kurbo::{Point, Vec2};

use super::{Bytes, ColourList, ColourSpecifier, Record};

class! {
    /// An element that draws.
    4 => Primitive<'a> {
        1, 1, "POLYLINE" => Polyline(&'a [Point]);
        2, 1, "DISJOINT POLYLINE" => DisjointPolyline(&'a [Point]);
        3, 1, "POLYMARKER" => Polymarker(&'a [Point]);
        4, 1, "TEXT" => Text { position: Point, is_final: bool, string: Bytes<'a> };
        /// The extent is the box's width and height.
        5, 1, "RESTRICTED TEXT" =>
            RestrictedText { extent: Vec2, position: Point, is_final: bool, string: Bytes<'a> };
        6, 1, "APPEND TEXT" => AppendText { is_final: bool, string: Bytes<'a> };
        7, 1, "POLYGON" => Polygon(&'a [Point]);
        8, 1, "POLYGON SET" => PolygonSet(Vec<(Point, EdgeFlag)>);
        9, 1, "CELL ARRAY" => CellArray(CellArray<'a>);
        10, 1, "GENERALIZED DRAWING PRIMITIVE" =>
            Generalized { id: i32, points: &'a [Point], data: Bytes<'a> };
        11, 1, "RECTANGLE" => Rectangle([Point; 2]);
        12, 1, "CIRCLE" => Circle { centre: Point, radius: f64 };
        13, 1, "CIRCULAR ARC 3 POINT" => CircularArc3Point([Point; 3]);
        14, 1, "CIRCULAR ARC 3 POINT CLOSE" => CircularArc3PointClose([Point; 3], Closure);
        15, 1, "CIRCULAR ARC CENTRE" => CircularArcCentre(CircularArc);
        16, 1, "CIRCULAR ARC CENTRE CLOSE" => CircularArcCentreClose(CircularArc, Closure);
        /// The centre and the ends of two conjugate diameters.
        17, 1, "ELLIPSE" => Ellipse([Point; 3]);
        18, 1, "ELLIPTICAL ARC" => EllipticalArc(ConicArc);
        19, 1, "ELLIPTICAL ARC CLOSE" => EllipticalArcClose(ConicArc, Closure);
        20, 2, "CIRCULAR ARC CENTRE REVERSED" => CircularArcCentreReversed(CircularArc);
        21, 2, "CONNECTING EDGE" => ConnectingEdge;
        22, 3, "HYPERBOLIC ARC" => HyperbolicArc(ConicArc);
        /// Where the tangents meet, the start and the end.
        23, 3, "PARABOLIC ARC" => ParabolicArc([Point; 3]);
        24, 3, "NON-UNIFORM B-SPLINE" => NonUniformBSpline(Spline<'a>);
        /// The spline, and a weight for each control point.
        25, 3, "NON-UNIFORM RATIONAL B-SPLINE" => NonUniformRationalBSpline(Spline<'a>, Vec<f64>);
        /// The continuity is 1 for discontinuous and 2 for continuous.
        26, 3, "POLYBEZIER" => Polybezier { continuity: i32, points: &'a [Point] };
        27, 3, "POLYSYMBOL" => Polysymbol { index: i32, points: &'a [Point] };
        28, 3, "BITONAL TILE" =>
            BitonalTile { tile: Tile<'a>, background: ColourSpecifier, foreground: ColourSpecifier };
        /// The precision is as the file gives it: 0 stands for the metafile's own.
        29, 3, "TILE" => Tile { tile: Tile<'a>, colour_precision: i32 };
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct CircularArc {
    pub centre: Point,
    /// The ray from the centre on which the arc starts.
    pub start: Vec2,
    pub end: Vec2,
    pub radius: f64,
}

/// An elliptical or a hyperbolic arc.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct ConicArc {
    /// The centre, then the ends of the conjugate diameters, or of the transverse and the
    /// conjugate radius.
    pub points: [Point; 3],
    /// The ray from the centre on which the arc starts.
    pub start: Vec2,
    pub end: Vec2,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Spline<'a> {
    pub order: i32,
    pub points: &'a [Point],
    /// As many as the order and the points together.
    pub knots: Vec<f64>,
    /// The first and the last value of the parameter.
    pub range: [f64; 2],
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct CellArray<'a> {
    /// The corners P, Q and R: the first row runs from P to R, and Q is opposite P.
    pub corners: [Point; 3],
    pub nx: i32,
    pub ny: i32,
    pub colours: ColourList<'a>,
}

/// What BITONAL TILE and TILE have in common.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Tile<'a> {
    pub compression: i32,
    pub row_padding: i32,
    /// The method-specific parameters; empty if they are not a well-formed record.
    pub parameters: Record,
    /// The bytes of the method-specific parameters; empty in clear text.
    pub raw_parameters: Vec<u8>,
    pub data: Bytes<'a>,
}

enumerated! {
    /// What becomes of the edge that leaves a vertex of a polygon set.
    EdgeFlag { Invisible, Visible, CloseInvisible, CloseVisible }
    Closure { Pie, Chord }
}

impl CellArray<'_> {
    /// Each row of its colours starts on a multiple of this many bits (ISO 8632-3, 5.4).
    pub const ROW_PADDING: u32 = 16;
}
