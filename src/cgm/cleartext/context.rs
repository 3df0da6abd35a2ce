//! What the elements so far mean for the reading and the writing of the next.

use encoding_rs::{UTF_8, UTF_16BE};

use super::string::Spelling;
use crate::cgm::element::{
    Attribute, CharacterSetType, Charset, Delimiter, Descriptor, Element, RealFormat,
    StringEncoding, Syntax, VdcType,
};

#[derive(Debug, Default)]
pub(super) struct Context {
    pub syntax: Syntax,
    /// The encoding of each entry of CHARACTER SET LIST, with Latin-1 for all that are not Unicode.
    character_sets: Vec<StringEncoding>,
    /// The place of the current character set in that list.
    character_set: usize,
    has_complete_code: bool,
}

impl Context {
    pub fn observe(&mut self, element: &Element<'_>) {
        self.syntax.observe(element);
        match element {
            Element::Descriptor(Descriptor::CharacterSetList(sets)) => {
                let encoding = |set| match Charset::listed(set) {
                    Charset::Unicode(encoding) if encoding == UTF_8 => StringEncoding::Utf8,
                    Charset::Unicode(encoding) if encoding == UTF_16BE => StringEncoding::Utf16,
                    _ => StringEncoding::Latin1,
                };
                self.character_sets = sets.iter().map(encoding).collect();
                self.has_complete_code =
                    sets.iter().any(|set| set.kind == CharacterSetType::CompleteCode);
            }
            Element::Attribute(Attribute::CharacterSetIndex(index)) => {
                self.character_set = usize::try_from(*index).unwrap_or(0).saturating_sub(1);
            }
            Element::Delimiter(Delimiter::BeginPicture(_)) => self.character_set = 0,
            _ => {}
        }
    }

    /// The encoding of a string of this type. For graphical text it does not follow defaults and
    /// saved contexts, so no meaning may depend on a result other than UTF-8.
    fn encoding(&self, graphical: bool) -> StringEncoding {
        if graphical {
            self.character_sets.get(self.character_set).copied().unwrap_or_default()
        } else {
            self.syntax.strings
        }
    }

    /// What the characters of a string of this type stand for, in a file that is Unicode.
    pub fn spelling(&self, graphical: bool) -> Spelling {
        match self.encoding(graphical) {
            StringEncoding::Utf8 => Spelling::Bytes,
            StringEncoding::Latin1 if !(graphical && self.has_complete_code) => Spelling::Latin1,
            _ => Spelling::Unicode,
        }
    }

    /// Whether the bytes of a string of this type may be anything, so that none may be changed.
    pub fn has_wide_codes(&self, graphical: bool) -> bool {
        if graphical {
            self.has_complete_code
        } else {
            self.syntax.strings != StringEncoding::Latin1
        }
    }

    /// Whether a string of this type is best shown as UTF-16. Only legibility depends on it.
    pub fn is_utf_16(&self, graphical: bool) -> bool {
        self.encoding(graphical) == StringEncoding::Utf16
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
