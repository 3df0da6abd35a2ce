//! The identity of a node.

use super::AttributeName;
use crate::scene::model::{Id, Structure};

/// Names a node of a [`Document`](super::Document) without borrowing it.
///
/// The id of a picture or a structure holds for every document of the same metafile. That of XML
/// metadata lapses when its picture is reloaded.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct NodeId(u64);

/// Where in its picture a node is kept.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Slot {
    Picture,
    PictureId,
    Structure(Id<Structure>),
    StructureId(Id<Structure>),
    Attribute(Id<Structure>, AttributeName),
    /// An element, a text or an attribute from a companion file or from `setAttributeNS`.
    Xml(u32),
}

const TAG_SHIFT: u32 = 32;
const PICTURE_SHIFT: u32 = 36;
const FIRST_ATTRIBUTE_TAG: usize = 5;

impl NodeId {
    /// The id as an integer, for a binding to another language.
    ///
    /// It is below 2⁵³, and so exact as a double, in the first 131,072 pictures of a metafile.
    pub fn to_raw(self) -> u64 {
        self.0
    }

    /// The reverse of [`to_raw`](Self::to_raw). An integer that names no node does no harm.
    pub fn from_raw(raw: u64) -> Self {
        Self(raw)
    }

    pub(super) fn new(picture: usize, slot: Slot) -> Self {
        let (tag, index) = match slot {
            Slot::Picture => (0, 0),
            Slot::PictureId => (1, 0),
            Slot::Structure(id) => (2, id.index()),
            Slot::StructureId(id) => (3, id.index()),
            Slot::Xml(index) => (4, index as usize),
            Slot::Attribute(id, name) => (FIRST_ATTRIBUTE_TAG + name as usize, id.index()),
        };
        Self((picture as u64) << PICTURE_SHIFT | (tag as u64) << TAG_SHIFT | index as u64)
    }

    pub(super) fn parts(self) -> Option<(usize, Slot)> {
        let index = self.0 as u32;
        let id = Id::new(index as usize);
        let slot = match (self.0 >> TAG_SHIFT) as usize & 0xF {
            0 => Slot::Picture,
            1 => Slot::PictureId,
            2 => Slot::Structure(id),
            3 => Slot::StructureId(id),
            4 => Slot::Xml(index),
            tag => Slot::Attribute(id, *AttributeName::ALL.get(tag - FIRST_ATTRIBUTE_TAG)?),
        };
        Some(((self.0 >> PICTURE_SHIFT) as usize, slot))
    }
}
