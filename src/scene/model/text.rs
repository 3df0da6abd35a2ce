//! Text primitives. They hold characters and font names; glyphs come later, from whatever fonts
//! are at hand when the text is drawn.

use std::{ops::Deref, sync::Arc};

use kurbo::{Affine, Point, Size};

use super::{Id, Runs, Structure};
use crate::base::Colour;

/// A TEXT or RESTRICTED TEXT element with the APPEND TEXT elements that continue it.
///
/// Its lengths are in *text space*: VDC units along the base vector (x) and the up vector (y),
/// from the text position.
#[derive(Clone, Copy)]
pub(crate) struct Text<'a> {
    /// From text space to NVDC.
    pub frame: Affine,
    pub restriction: Option<Restriction>,
    pub setting: &'a Setting,
    /// No run is empty.
    pub runs: Runs<'a>,
}

impl Text<'_> {
    /// The text position, in NVDC.
    pub fn position(&self) -> Point {
        self.frame.translation().to_point()
    }

    /// All its characters, in the order of the file.
    pub fn string(&self) -> String {
        self.runs.string().to_owned()
    }

    /// The bytes of UTF-8 in its string.
    pub fn len(&self) -> usize {
        self.runs.string().len()
    }
}

impl Deref for Text<'_> {
    type Target = Setting;

    fn deref(&self) -> &Setting {
        self.setting
    }
}

/// The attributes that hold for a whole text.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Setting {
    /// The length of the base vector over that of the up vector, which widens the characters.
    pub aspect: f64,
    pub path: TextPath,
    pub alignment: Alignment,
    pub guide: Option<Guide>,
}

/// The string of one element.
#[derive(Clone, Copy)]
pub(crate) struct Run<'a> {
    /// Without control characters.
    pub string: &'a str,
    pub style: &'a RunStyle,
    /// The innermost structure around it. That of a substring structure (3.2.1.7) differs from the
    /// primitive's.
    pub structure: Option<Id<Structure>>,
}

impl Deref for Run<'_> {
    type Target = RunStyle;

    fn deref(&self) -> &RunStyle {
        self.style
    }
}

/// The attributes that may change between the elements of one text.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct RunStyle {
    pub font: Arc<Font>,
    pub colour: Colour,
    /// From the baseline to the capline. Positive.
    pub height: f64,
    /// Positive.
    pub expansion: f64,
    /// The room between characters, as a fraction of `height`.
    pub spacing: f64,
    pub scores: Scores,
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

/// Tracks are compared by identity, since they may be long.
impl PartialEq for Guide {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.track, &other.track)
            && (self.placement, self.tangential) == (other.placement, other.tangential)
    }
}

/// A flattened path in VDC that starts at the origin.
#[derive(Debug)]
pub(crate) struct Track {
    /// At least two. Their distances increase strictly.
    points: Vec<TrackPoint>,
}

#[derive(Clone, Copy, Debug)]
struct TrackPoint {
    /// The arc length from the start of the path.
    distance: f64,
    point: Point,
}

impl Track {
    /// The memory that it holds.
    pub fn bytes(&self) -> usize {
        self.points.capacity() * size_of::<TrackPoint>()
    }

    /// Returns `None` for a path without length.
    pub fn new(path: impl IntoIterator<Item = Point>) -> Option<Self> {
        let mut path = path.into_iter();
        let start = path.next()?.to_vec2();
        let mut last = TrackPoint { distance: 0.0, point: Point::ZERO };
        let mut points = vec![last];
        for point in path.map(|point| point - start) {
            let distance = last.distance + last.point.distance(point);
            if distance > last.distance && distance.is_finite() {
                last = TrackPoint { distance, point };
                points.push(last);
            }
        }
        (points.len() > 1).then_some(Self { points })
    }

    pub fn length(&self) -> f64 {
        self.points[self.points.len() - 1].distance
    }

    /// The point at `distance` along the path, which goes straight on beyond its ends.
    pub fn at(&self, distance: f64) -> Point {
        let next = self.points.partition_point(|point| point.distance < distance);
        let next = next.clamp(1, self.points.len() - 1);
        let (from, to) = (self.points[next - 1], self.points[next]);
        from.point.lerp(to.point, (distance - from.distance) / (to.distance - from.distance))
    }
}
