//! What the elements so far mean for the reading and the writing of the next.

use crate::element::{
    Attribute, CharacterSetType, Delimiter, Descriptor, Element, RealFormat, StringEncoding,
    Syntax, VdcType,
};

#[derive(Debug, Default)]
pub(super) struct Context {
    pub syntax: Syntax,
    /// Whether each entry of CHARACTER SET LIST is a complete code, and then whether it is UTF-16.
    complete_codes: Vec<Option<bool>>,
    /// The place of the current character set in that list.
    character_set: usize,
    unicode_text: bool,
}

impl Context {
    pub fn observe(&mut self, element: &Element<'_>) {
        self.syntax.observe(element);
        match element {
            Element::Descriptor(Descriptor::CharacterSetList(sets)) => {
                let strings = self.syntax.strings;
                let is_utf_16 = |tail| strings.decode(tail).ends_with(['J', 'K', 'L']);
                self.complete_codes = sets
                    .iter()
                    .map(|set| {
                        (set.kind == CharacterSetType::CompleteCode).then(|| is_utf_16(&set.tail))
                    })
                    .collect();
                self.unicode_text = self.complete_codes.iter().any(Option::is_some);
            }
            Element::Attribute(Attribute::CharacterSetIndex(index)) => {
                self.character_set = usize::try_from(*index).unwrap_or(0).saturating_sub(1);
            }
            Element::Delimiter(Delimiter::BeginPicture(_)) => self.character_set = 0,
            _ => {}
        }
    }

    /// Whether strings of this type may hold Unicode in this metafile.
    pub fn has_unicode(&self, graphical: bool) -> bool {
        if graphical { self.unicode_text } else { self.syntax.strings != StringEncoding::Latin1 }
    }

    /// Whether a string of this type is best shown as UTF-16. Only legibility depends on it.
    pub fn is_utf_16(&self, graphical: bool) -> bool {
        if graphical {
            self.complete_codes.get(self.character_set) == Some(&Some(true))
        } else {
            self.syntax.strings == StringEncoding::Utf16
        }
    }

    /// Whether reals are 32-bit floats, for which a few digits are enough.
    pub fn has_single_reals(&self) -> bool {
        self.syntax.real == RealFormat::Float32
    }

    /// Whether VDC are 32-bit floats.
    pub fn has_single_vdc(&self) -> bool {
        self.syntax.vdc_type == VdcType::Real && self.syntax.modes.vdc_real == RealFormat::Float32
    }
}
