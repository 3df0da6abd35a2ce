//! ISO 8632's vocabulary as plain data: every element of classes 0 to 9, versions 1 to 4.
//!
//! An element holds what the file says, not what it means: coordinates are VDC, colours are
//! indexes or raw components, and strings are undecoded. The two encodings stream elements into
//! a [`Sink`]. An element borrows its points and strings from the reader, so none outlives the
//! call.

#[macro_use]
mod macros;

mod attribute;
mod charset;
mod control;
mod cost;
mod delimiter;
mod descriptor;
mod external;
mod picture;
mod primitive;
mod record;
mod segment;
mod sink;
mod sizes;
mod strings;
mod syntax;
mod value;

pub(crate) use attribute::*;
pub(crate) use charset::*;
pub(crate) use control::*;
pub(crate) use cost::*;
pub(crate) use delimiter::*;
pub(crate) use descriptor::*;
pub(crate) use external::*;
pub(crate) use picture::*;
pub(crate) use primitive::*;
pub(crate) use record::*;
pub(crate) use segment::*;
pub use sink::Encoding;
pub(crate) use sink::*;
pub(crate) use sizes::*;
pub(crate) use strings::*;
pub(crate) use syntax::*;
pub(crate) use value::*;

/// An element, by class.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Element<'a> {
    Delimiter(Delimiter<'a>),
    Descriptor(Descriptor<'a>),
    Picture(PictureDescriptor<'a>),
    Control(Control),
    Primitive(Primitive<'a>),
    Attribute(Attribute<'a>),
    Escape(Escape<'a>),
    External(External<'a>),
    Segment(Segment),
    StructureAttribute(StructureAttribute<'a>),
    /// Ends the elements that [`Descriptor::MetafileDefaultsReplacement`] holds.
    EndDefaults,
}

impl Element<'_> {
    /// Which element this is. `EndDefaults` counts as METAFILE DEFAULTS REPLACEMENT.
    pub fn kind(&self) -> Kind {
        match self {
            Self::Delimiter(element) => element.kind(),
            Self::Descriptor(element) => element.kind(),
            Self::Picture(element) => element.kind(),
            Self::Control(element) => element.kind(),
            Self::Primitive(element) => element.kind(),
            Self::Attribute(element) => element.kind(),
            Self::Escape(_) => Escape::KIND,
            Self::External(element) => element.kind(),
            Self::Segment(element) => element.kind(),
            Self::StructureAttribute(_) => StructureAttribute::KIND,
            Self::EndDefaults => Descriptor::MetafileDefaultsReplacement.kind(),
        }
    }

    /// Whether it begins defaults, a segment or a picture, all of which follow the descriptor's
    /// precisions.
    #[inline]
    pub fn ends_precisions(&self) -> bool {
        matches!(
            self,
            Self::Descriptor(Descriptor::MetafileDefaultsReplacement)
                | Self::Delimiter(Delimiter::BeginPicture(_) | Delimiter::BeginSegment(_))
        )
    }
}

/// The identity of an element, apart from its parameters.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Kind {
    /// The class code of ISO 8632-3.
    pub class: u8,
    /// The element code within the class.
    pub id: u8,
    /// The first metafile version that has the element.
    pub version: u8,
    /// The name as ISO 8632 spells it.
    pub name: &'static str,
}

impl Kind {
    /// The element with these codes, if the standard has one.
    pub fn from_code(class: u8, id: u8) -> Option<Self> {
        let kinds = match class {
            0 => Delimiter::KINDS,
            1 => Descriptor::KINDS,
            2 => PictureDescriptor::KINDS,
            3 => Control::KINDS,
            4 => Primitive::KINDS,
            5 => Attribute::KINDS,
            6 => &[Escape::KIND],
            7 => External::KINDS,
            8 => Segment::KINDS,
            9 => &[StructureAttribute::KIND],
            _ => &[],
        };
        kinds.iter().find(|kind| kind.id == id).copied()
    }
}
