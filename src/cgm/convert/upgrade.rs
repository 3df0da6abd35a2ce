//! What a metafile must declare, and give up, to hold new structures and new text.
//!
//! Structures need version 4. From version 3, restricted text has no default method under the
//! profile, and Escape 22 has become an element, so both are written as that version has them.

use crate::cgm::element::{
    Attribute, Bytes, Control, Delimiter, Descriptor, Element, Escape, External, PictureDescriptor,
    Record, StringEncoding, Syntax, Values,
};

const STRUCTURES_VERSION: i32 = 4;
/// T.14.5: a metafile whose id starts with this has all its non-graphical strings in UTF-8.
const UTF_8_DECLARATION: &[u8] = b"\x1b%/I";

/// What is known of a metafile that is amended.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Upgrade {
    /// The version that it declares.
    pub version: Option<i32>,
    /// The RESTRICTED TEXT TYPE that its version implies, if it has restricted text.
    pub restriction: Option<i32>,
    /// Whether its strings must change from Latin-1 to UTF-8.
    pub needs_utf_8: bool,
}

impl Upgrade {
    fn is_before_version_3(&self) -> bool {
        self.version.is_none_or(|version| version < 3)
    }

    /// The element that must follow BEGIN METAFILE, if the metafile has no version to raise.
    pub(super) fn missing_version(&self) -> Option<Element<'static>> {
        let version = Element::Descriptor(Descriptor::MetafileVersion(STRUCTURES_VERSION));
        self.version.is_none().then_some(version)
    }

    /// The elements that must come before the metafile's own defaults.
    pub(super) fn defaults(&self) -> impl Iterator<Item = Element<'static>> + use<> {
        let restriction = self.restriction.filter(|_| self.is_before_version_3());
        restriction.into_iter().flat_map(|kind| {
            [
                Element::Descriptor(Descriptor::MetafileDefaultsReplacement),
                Element::Attribute(Attribute::RestrictedTextType(kind)),
                Element::EndDefaults,
            ]
        })
    }

    /// Changes `element` as it must, and says whether it has. `admits_controls` says whether a
    /// control element may stand in its place.
    pub(super) fn apply(
        &self,
        element: &mut Element<'_>,
        syntax: &Syntax,
        admits_controls: bool,
    ) -> bool {
        match element {
            Element::Descriptor(Descriptor::MetafileVersion(version)) => {
                std::mem::replace(version, STRUCTURES_VERSION.max(*version)) < STRUCTURES_VERSION
            }
            Element::Escape(escape) if self.is_before_version_3() && admits_controls => {
                let control = transparent_cell_colour(escape, syntax);
                control.map(|control| *element = Element::Control(control)).is_some()
            }
            _ => self.needs_utf_8 && recode(element),
        }
    }
}

/// The element that does what `escape` does, if that is Escape 22.
fn transparent_cell_colour(escape: &Escape<'_>, syntax: &Syntax) -> Option<Control> {
    let given = (escape.id == Escape::TRANSPARENT_CELL_COLOUR).then_some(escape)?;
    let (given, zero) = (given.transparent_cell_colour()?, syntax.zero_colour());
    let (on, colour) = (given.is_some(), given.unwrap_or(zero));
    let is_in_mode = std::mem::discriminant(&colour) == std::mem::discriminant(&zero);
    is_in_mode.then_some(Control::TransparentCellColour { on, colour })
}

/// Changes an element's non-graphical strings from Latin-1 to UTF-8, and says whether any differs.
fn recode(element: &mut Element<'_>) -> bool {
    fn all<'a: 'b, 'b>(strings: impl IntoIterator<Item = &'b mut Bytes<'a>>) -> bool {
        strings.into_iter().fold(false, |any, string| recode_string(string.to_mut()) | any)
    }
    match element {
        Element::Delimiter(Delimiter::BeginMetafile(id)) => {
            recode_string(id.to_mut());
            *id = [UTF_8_DECLARATION, id].concat().into();
            true
        }
        Element::Delimiter(Delimiter::BeginPicture(text))
        | Element::Descriptor(Descriptor::MetafileDescription(text))
        | Element::External(External::Message { text, .. }) => all([text]),
        Element::Delimiter(Delimiter::BeginStructure { id, kind, .. }) => all([id, kind]),
        Element::Descriptor(Descriptor::FontList(names) | Descriptor::SymbolLibraryList(names)) => {
            all(names)
        }
        Element::Descriptor(Descriptor::FontProperties(properties)) => {
            properties.iter_mut().fold(false, |any, it| recode_record(&mut it.value) | any)
        }
        Element::Descriptor(Descriptor::PictureDirectory { entries, .. }) => {
            all(entries.iter_mut().map(|entry| &mut entry.0))
        }
        Element::Picture(PictureDescriptor::StructureDirectory { entries, .. }) => {
            all(entries.iter_mut().map(|entry| &mut entry.0))
        }
        Element::StructureAttribute(attribute) => {
            all([&mut attribute.name]) | recode_record(&mut attribute.record)
        }
        _ => false,
    }
}

fn recode_record(record: &mut Record) -> bool {
    record.iter_mut().fold(false, |any, member| match &mut member.values {
        Values::Strings(strings) => strings.iter_mut().fold(any, |any, it| recode_string(it) | any),
        Values::Records(records) => records.iter_mut().fold(any, |any, it| recode_record(it) | any),
        _ => any,
    })
}

fn recode_string(bytes: &mut Vec<u8>) -> bool {
    let differs = !bytes.is_ascii();
    if differs {
        *bytes = StringEncoding::Latin1.decode(bytes).into();
    }
    differs
}
