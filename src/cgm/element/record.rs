//! Structured data records (ISO 8632-1, annex C).

use super::{ColourSpecifier, DirectColour};

/// The members of a structured data record.
pub(crate) type Record = Vec<Member>;

/// How deep records may lie within records. No standard or registered record nests at all.
pub(crate) const DEEPEST_RECORD: usize = 8;

/// A list of values of one type.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Member {
    pub data_type: DataType,
    pub values: Values,
}

/// The values of a member, in the Rust type that holds its data type.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Values {
    /// Every integer, index, name, enumerated, colour index and colour component type.
    Integers(Vec<i64>),
    /// Reals, VDC and viewport coordinates.
    Reals(Vec<f64>),
    Strings(Vec<Vec<u8>>),
    DirectColours(Vec<DirectColour>),
    ColourList(Vec<ColourSpecifier>),
    Bitstream(Vec<u8>),
    Records(Vec<Record>),
}

impl Values {
    /// How many a member says that it has. A bitstream is one value, however long.
    pub fn count(&self) -> usize {
        match self {
            Self::Integers(values) => values.len(),
            Self::Reals(values) => values.len(),
            Self::Strings(values) => values.len(),
            Self::DirectColours(values) => values.len(),
            Self::ColourList(values) => values.len(),
            Self::Bitstream(_) => 1,
            Self::Records(values) => values.len(),
        }
    }
}

impl Member {
    /// The values if they are integers of any type, or else none.
    pub fn integers(&self) -> &[i64] {
        if let Values::Integers(values) = &self.values { values } else { &[] }
    }

    /// The values if they are reals or VDC, or else none.
    pub fn reals(&self) -> &[f64] {
        if let Values::Reals(values) = &self.values { values } else { &[] }
    }

    /// The values if they are strings of either type, or else none.
    pub fn strings(&self) -> &[Vec<u8>] {
        if let Values::Strings(values) = &self.values { values } else { &[] }
    }
}

enumerated! {
    /// The type of a member. Codes 0 and 7 are not assigned.
    DataType {
        Unassigned0, Record, ColourIndex, DirectColour, Name, Enumerated, Integer, Unassigned7,
        Signed8, Signed16, Signed32, Index, Real, String, StringFixed, ViewportCoordinate, Vdc,
        ColourComponent, Unsigned8, Unsigned32, Bitstream, ColourList, Unsigned16,
    }
}
