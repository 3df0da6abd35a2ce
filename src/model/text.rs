//! Text primitives. They hold characters and font names; glyphs come later, from whatever fonts
//! are at hand when the text is drawn.

use std::sync::Arc;

use kurbo::{Affine, Point, Size};

use super::{Id, Structure};
use crate::base::Colour;

/// A TEXT or RESTRICTED TEXT element with the APPEND TEXT elements that continue it.
///
/// Its lengths are in *text space*: VDC units along the base vector (x) and the up vector (y),
/// from the text position.
#[derive(Clone, Debug)]
pub(crate) struct Text {
    /// From text space to NVDC.
    pub frame: Affine,
    /// The length of the base vector over that of the up vector, which widens the characters.
    pub aspect: f64,
    pub path: TextPath,
    pub alignment: Alignment,
    pub restriction: Option<Restriction>,
    pub guide: Option<Guide>,
    /// None is empty.
    pub runs: Vec<Run>,
    /// The structures that its runs name, each once.
    pub owners: Vec<Id<Structure>>,
}

impl Text {
    /// The text position, in NVDC.
    pub fn position(&self) -> Point {
        self.frame.translation().to_point()
    }

    /// All its characters, in the order of the file.
    pub fn string(&self) -> String {
        self.runs.iter().map(|run| run.string.as_str()).collect()
    }

    /// The bytes of UTF-8 in its string.
    pub fn len(&self) -> usize {
        self.runs.iter().map(|run| run.string.len()).sum()
    }

    /// A copy that is moved by a transform of NVDC.
    pub fn transformed(&self, transform: Affine) -> Self {
        Self { frame: transform * self.frame, ..self.clone() }
    }
}

/// The string of one element, with the attributes that may change between elements.
#[derive(Clone, Debug)]
pub(crate) struct Run {
    /// Without control characters.
    pub string: String,
    pub font: Arc<Font>,
    pub colour: Colour,
    /// From the baseline to the capline. Positive.
    pub height: f64,
    /// Positive.
    pub expansion: f64,
    /// The room between characters, as a fraction of `height`.
    pub spacing: f64,
    pub scores: Scores,
    /// The innermost structure around it. That of a substring structure (3.2.1.7) differs from the
    /// primitive's.
    pub structure: Option<Id<Structure>>,
}

/// An entry of FONT LIST, with what FONT PROPERTIES says of it.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Font {
    /// Empty if the metafile names no font.
    pub name: String,
    pub family: Option<String>,
    pub class: Option<FontClass>,
    pub bold: Option<bool>,
    pub italic: Option<bool>,
    pub condensed: Option<bool>,
    pub dingbats: Option<Dingbats>,
}

/// A font whose codes stand for pictures, whatever the character set.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Dingbats {
    Zapf,
    Wingdings,
    /// One whose pictures have no known places in Unicode.
    Other,
}

impl Font {
    /// Whether its codes stand for the glyphs of Symbol, whatever the character set.
    pub fn is_symbol(&self) -> bool {
        self.class == Some(FontClass::Symbol)
    }
}

/// The broad design of a typeface.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) enum FontClass {
    #[default]
    SansSerif,
    Serif,
    Monospace,
    Cursive,
    Fantasy,
    Symbol,
}

/// TEXT SCORE TYPE.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Scores {
    pub right: bool,
    pub left: bool,
    pub through: bool,
    pub kendot: bool,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum TextPath {
    #[default]
    Right,
    Left,
    Up,
    Down,
}

impl TextPath {
    pub fn is_vertical(self) -> bool {
        matches!(self, Self::Up | Self::Down)
    }
}

/// TEXT ALIGNMENT, with "normal" resolved.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Alignment {
    /// From 0 at the left of the text extent to 1 at its right.
    pub horizontal: f64,
    pub vertical: VerticalAlignment,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum VerticalAlignment {
    Cap,
    Half,
    Base,
    /// From 0 at the bottomline to 1 at the topline.
    Continuous(f64),
}

/// The box of RESTRICTED TEXT.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Restriction {
    /// Not negative. A side of zero restricts nothing.
    pub size: Size,
    pub kind: RestrictionKind,
    /// Whether `kind` is only the default, which an ACI file may replace.
    pub is_default: bool,
}

/// RESTRICTED TEXT TYPE.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum RestrictionKind {
    Basic,
    BoxedCap,
    BoxedAll,
    IsotropicCap,
    IsotropicAll,
    Justified,
}

impl RestrictionKind {
    pub fn from_index(index: i32) -> Option<Self> {
        Some(match index {
            1 => Self::Basic,
            2 => Self::BoxedCap,
            3 => Self::BoxedAll,
            4 => Self::IsotropicCap,
            5 => Self::IsotropicAll,
            6 => Self::Justified,
            _ => return None,
        })
    }
}

/// A compound text path that a text follows.
#[derive(Clone, Debug)]
pub(crate) struct Guide {
    pub track: Arc<Track>,
    /// From the coordinates of `track` to text space.
    pub placement: Affine,
    /// Whether the characters turn with the path.
    pub tangential: bool,
}

/// A flattened path in VDC that starts at the origin.
#[derive(Debug)]
pub(crate) struct Track {
    /// At least two, each with its distance along the path, which increases strictly.
    points: Vec<(f64, Point)>,
}

impl Track {
    /// The memory that it holds.
    pub fn bytes(&self) -> usize {
        size_of_val(&*self.points)
    }

    /// Returns `None` for a path without length.
    pub fn new(path: impl IntoIterator<Item = Point>) -> Option<Self> {
        let mut path = path.into_iter();
        let start = path.next()?.to_vec2();
        let mut last = (0.0, Point::ZERO);
        let mut points = vec![last];
        for point in path.map(|point| point - start) {
            let distance = last.0 + last.1.distance(point);
            if distance > last.0 && distance.is_finite() {
                last = (distance, point);
                points.push(last);
            }
        }
        (points.len() > 1).then_some(Self { points })
    }

    pub fn length(&self) -> f64 {
        self.points[self.points.len() - 1].0
    }

    /// The point at `distance` along the path, which goes straight on beyond its ends.
    pub fn at(&self, distance: f64) -> Point {
        let next = self.points.partition_point(|point| point.0 < distance);
        let next = next.clamp(1, self.points.len() - 1);
        let (from, to) = (self.points[next - 1], self.points[next]);
        from.1.lerp(to.1, (distance - from.0) / (to.0 - from.0))
    }
}
