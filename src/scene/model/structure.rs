//! Application structures and their attributes (3.2).

use std::fmt;

use kurbo::{Point, Rect};

use super::{Id, Picture, Primitive, Shape, Span, TextId};

#[derive(Clone, Debug)]
pub(crate) struct Structure {
    pub id: String,
    pub kind: StructureKind,
    pub parent: Option<Id<Structure>>,
    /// Everything nested in it, at any depth. It starts right after the structure itself.
    pub descendants: Span<Structure>,
    /// Its primitives with those of its descendants.
    pub primitives: Span<Primitive>,
    pub attributes: StructureAttributes,
}

impl Structure {
    /// What each is charged in advance for its extent, its highlight and its place in a list of
    /// results. The calls that make those cannot fail.
    pub const BYTES_IN_DOCUMENT: usize = 160;

    /// The most primitives of a callout. An object with more is a part, even if one of them is
    /// text.
    pub const MOST_IN_CALLOUT: usize = 32;
}

impl Picture {
    /// Whether `inner` is `outer` or lies in it.
    pub fn is_within(&self, inner: Option<Id<Structure>>, outer: Id<Structure>) -> bool {
        inner.is_some_and(|inner| outer <= inner && inner < self.structures[outer].descendants.end)
    }

    /// `from` and then the structures around it, outwards.
    pub fn ancestry(&self, from: Option<Id<Structure>>) -> impl Iterator<Item = Id<Structure>> {
        std::iter::successors(from, |&id| self.structures[id].parent)
    }

    /// The text primitive of which `id` holds a substring (3.2.1.7).
    pub fn text_around(&self, id: Id<Structure>) -> Option<(&Primitive, TextId)> {
        let span = self.structures[id].primitives.range();
        let neighbours = span.start.checked_sub(1).into_iter().chain([span.end]);
        neighbours.filter_map(|index| self.primitives.get(index)).find_map(|primitive| {
            let Shape::Text(text) = primitive.shape else { return None };
            let mut owners = self.texts.owners(text).iter();
            owners.any(|&owner| self.is_within(Some(owner), id)).then_some((primitive, text))
        })
    }
}

/// The type of an application structure (3.2.1). It displays as the standard spells it.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum StructureKind {
    /// A graphical object.
    Grobject,
    /// A layer.
    Layer,
    /// A paragraph of text.
    Para,
    /// A part of a paragraph.
    Subpara,
    /// A group that only its author's tools care about.
    Grnode,
    /// A type of another profile, which behaves as a grobject.
    Other(String),
}

impl StructureKind {
    /// The standard's name.
    pub fn as_str(&self) -> &str {
        match self {
            Self::Grobject => "grobject",
            Self::Layer => "layer",
            Self::Para => "para",
            Self::Subpara => "subpara",
            Self::Grnode => "grnode",
            Self::Other(name) => name,
        }
    }

    /// Whether it can be picked and linked to, as all but layers and grnodes can.
    pub fn is_object(&self) -> bool {
        !matches!(self, Self::Layer | Self::Grnode)
    }
}

impl fmt::Display for StructureKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.as_str())
    }
}

/// The ten attributes of 3.2.2.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct StructureAttributes {
    pub region: Vec<Subregion>,
    pub view_context: Option<Rect>,
    pub links: Vec<Link>,
    pub layer_name: Option<String>,
    pub layer_description: Option<String>,
    pub screentip: Option<String>,
    pub names: Vec<String>,
    pub content: Option<String>,
    pub visibility: Option<Switch>,
    pub interactivity: Option<Switch>,
}

/// The value of `visibility` or `interactivity`. It displays as the standard spells it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Switch {
    /// On, whatever the parent has.
    On,
    /// Off, whatever the parent has.
    Off,
    /// What the parent has.
    Inherit,
}

impl Switch {
    pub(crate) fn as_str(self) -> &'static str {
        match self {
            Self::On => "on",
            Self::Off => "off",
            Self::Inherit => "inherit",
        }
    }
}

impl From<bool> for Switch {
    fn from(on: bool) -> Self {
        if on { Self::On } else { Self::Off }
    }
}

impl fmt::Display for Switch {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.as_str())
    }
}

/// One simple region of a `region` attribute, with its points as 3.2.2.1 lists them.
#[derive(Clone, Debug, PartialEq)]
pub struct Subregion {
    pub(crate) kind: SubregionKind,
    pub(crate) points: Vec<Point>,
}

/// The shape of a [`Subregion`]. `kind as u8` is the standard's index.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum SubregionKind {
    /// Two corners.
    Rectangle = 1,
    /// The centre, and the ends of two conjugate diameters.
    Ellipse = 2,
    /// Three or more vertices.
    Polygon = 3,
    /// A start, and three points for each cubic curve.
    Polybezier = 4,
}

/// A `linkuri` attribute (3.2.2.3). Its strings are as the file has them, and so are untrusted.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Link {
    /// The destination: an IRI that may be relative to the metafile's own.
    pub uri: String,
    /// What a menu of links calls it. It may be empty.
    pub title: String,
    /// Where the destination is shown, such as `_blank`. It may be empty.
    pub behavior: String,
}

impl Link {
    /// A link with these three strings.
    pub fn new(
        uri: impl Into<String>,
        title: impl Into<String>,
        behavior: impl Into<String>,
    ) -> Self {
        Self { uri: uri.into(), title: title.into(), behavior: behavior.into() }
    }
}
