//! Classes 6, 7 and 9: elements that carry data for others to interpret.

use super::{Bytes, ColourSpecifier, Kind, Record, Values};

/// Class 6.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Escape<'a> {
    /// Positive if registered, negative if private.
    pub id: i32,
    pub data: Bytes<'a>,
    /// The data as a structured record, if the escape is registered and the data is one.
    pub record: Option<Record>,
}

impl Escape<'_> {
    pub const TRANSPARENT_CELL_COLOUR: i32 = 22;
    pub const ALPHA: i32 = 45;

    pub(super) const KIND: Kind = Kind { class: 6, id: 1, version: 1, name: "ESCAPE" };

    /// Reads the record as that of Escape 22: a colour, after an indicator that may switch it off.
    pub fn transparent_cell_colour(&self) -> Option<Option<ColourSpecifier>> {
        let (colour, before) = self.record.as_ref()?.split_last()?;
        if before.first().is_some_and(|indicator| indicator.integers() == [0]) {
            return Some(None);
        }
        Some(Some(match &colour.values {
            Values::Integers(index) => ColourSpecifier::Indexed((*index.first()?).try_into().ok()?),
            Values::DirectColours(colours) => ColourSpecifier::Direct(*colours.first()?),
            Values::ColourList(colours) => *colours.first()?,
            _ => return None,
        }))
    }
}

class! {
    /// An element that has no bearing on the picture.
    7 => External<'a> {
        1, 1, "MESSAGE" => Message { action_required: bool, text: Bytes<'a> };
        2, 1, "APPLICATION DATA" => ApplicationData { id: i32, data: Bytes<'a> };
    }
}

/// Class 9.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct StructureAttribute<'a> {
    pub name: Bytes<'a>,
    pub record: Record,
}

impl StructureAttribute<'_> {
    pub(super) const KIND: Kind =
        Kind { class: 9, id: 1, version: 4, name: "APPLICATION STRUCTURE ATTRIBUTE" };
}
