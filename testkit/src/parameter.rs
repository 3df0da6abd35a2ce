//! Parameters, and the plain values that stand for them.

pub const BLACK: [u8; 3] = [0, 0, 0];
pub const WHITE: [u8; 3] = [255, 255, 255];
pub const RED: [u8; 3] = [255, 0, 0];
pub const GREEN: [u8; 3] = [0, 255, 0];
pub const BLUE: [u8; 3] = [0, 0, 255];
pub const YELLOW: [u8; 3] = [255, 255, 0];

/// A parameter, which is encoded at the precision in force where it stands.
#[derive(Clone, Debug, PartialEq)]
pub enum P {
    Integer(i32),
    Index(i32),
    Enumerated(i16),
    /// The name of a segment, a context or a pick identifier.
    Identifier(i32),
    Real(f64),
    /// A real that is floating point whatever REAL PRECISION says.
    Float(f64),
    Vdc(f64),
    /// VDC or a real, as the specification mode of the measure says.
    Size(Measure, f64),
    Colour(Ink),
    /// A non-graphical string, in the metafile's encoding.
    Name(String),
    /// Any bytes as a string or a data record.
    String(Vec<u8>),
    /// A structured data record: each member is a data type code and its values.
    Record(Vec<(i32, Vec<P>)>),
    /// Bytes as they stand.
    Bytes(Vec<u8>),
}

/// What a size is the size of.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Measure {
    Line,
    Marker,
    Edge,
    Interior,
}

/// A colour: `3` is an index, `[255, 0, 0]` is direct, and so are four components.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Ink {
    Index(u32),
    Direct(Vec<u32>),
}

impl From<i32> for Ink {
    fn from(index: i32) -> Self {
        Self::Index(index.cast_unsigned())
    }
}

impl<const N: usize> From<[u8; N]> for Ink {
    fn from(components: [u8; N]) -> Self {
        Self::Direct(components.map(u32::from).into())
    }
}

/// An integer or a float.
pub trait Real: Into<f64> + Copy {}

impl<T: Into<f64> + Copy> Real for T {}

/// A point or a vector, as `(x, y)`.
pub trait Xy: Copy {
    fn xy(self) -> [f64; 2];

    fn pair(self) -> (f64, f64) {
        self.xy().into()
    }
}

impl<X: Real, Y: Real> Xy for (X, Y) {
    fn xy(self) -> [f64; 2] {
        [self.0.into(), self.1.into()]
    }
}

/// The VDC of these points.
pub fn vdc(points: &[impl Xy]) -> Vec<P> {
    points.iter().flat_map(|point| point.xy()).map(P::Vdc).collect()
}

pub(crate) fn flag(on: bool) -> P {
    P::Enumerated(on.into())
}

pub(crate) fn colour(ink: impl Into<Ink>) -> P {
    P::Colour(ink.into())
}

pub(crate) fn reals(values: &[impl Real]) -> Vec<P> {
    values.iter().map(|&value| P::Real(value.into())).collect()
}

pub(crate) fn integers(values: &[i32]) -> Vec<P> {
    values.iter().copied().map(P::Integer).collect()
}

/// The sizes of vectors that INTERIOR STYLE SPECIFICATION MODE governs.
pub(crate) fn interior_vectors(vectors: &[impl Xy]) -> Vec<P> {
    vectors.iter().flat_map(|v| v.xy()).map(|size| P::Size(Measure::Interior, size)).collect()
}

/// The form of a real.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    Float32,
    Float64,
    Fixed32,
    Fixed64,
}

/// The encoding of non-graphical strings.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Strings {
    Latin1,
    Utf8,
    Utf16,
}

/// A specification mode.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mode {
    Absolute,
    Scaled,
    Fractional,
    Millimetres,
}

/// An interior style.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Interior {
    Hollow,
    Solid,
    Pattern,
    Hatch,
    Empty,
    GeometricPattern,
    Interpolated,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Closure {
    Pie,
    Chord,
}

/// What becomes of the edge that leaves a vertex of a polygon set.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Edge {
    Invisible,
    Visible,
    CloseInvisible,
    CloseVisible,
}

/// Codes for the data types of a [`P::Record`].
pub mod data_type {
    pub const RECORD: i32 = 1;
    pub const COLOUR_INDEX: i32 = 2;
    pub const DIRECT_COLOUR: i32 = 3;
    pub const ENUMERATED: i32 = 5;
    pub const INTEGER: i32 = 6;
    pub const INDEX: i32 = 11;
    pub const REAL: i32 = 12;
    pub const STRING: i32 = 13;
    pub const STRING_FIXED: i32 = 14;
    pub const VDC: i32 = 16;
    pub const UNSIGNED_8: i32 = 18;
    pub const BITSTREAM: i32 = 20;
}
