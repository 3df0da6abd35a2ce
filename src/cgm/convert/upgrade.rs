//! What a metafile must declare, and give up, to hold new structures.
//!
//! Structures need version 4. From version 3, restricted text has no default method under the
//! profile, and Escape 22 has become an element, so both are written as that version has them.

use crate::cgm::element::{Attribute, Control, Descriptor, Element, Escape, Syntax};

const STRUCTURES_VERSION: i32 = 4;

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
            _ => false,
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
