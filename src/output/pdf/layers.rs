//! Layers as optional content groups.

use std::collections::HashMap;

use pdf_writer::{Name, Ref, TextStr, writers::Catalog};

use super::file::{File, displayable, string_bytes};
use crate::base::Result;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Layer {
    pub id: Ref,
    /// Whether it shows when the document is opened.
    pub is_on: bool,
}

impl Layer {
    /// Layers of one name that start in the same state are one, so a reader switches them on all
    /// pages together.
    pub fn new(name: &str, is_on: bool, file: &mut File) -> Result<Self> {
        let name = displayable(name);
        let name = if name.is_empty() { "Layer" } else { &name };
        let id = file.share(("layer", name, is_on), |file| {
            file.add(string_bytes(name), |pdf, id| {
                let mut group = pdf.indirect(id).dict();
                group.pair(Name(b"Type"), Name(b"OCG")).pair(Name(b"Name"), TextStr(name));
            })
        })?;
        Ok(Self { id, is_on })
    }
}

/// Layers without repeats, in the order in which they first came.
#[derive(Default)]
pub(super) struct Layers(HashMap<Layer, usize>);

impl Layers {
    /// What a layer takes here, in a table that may have twice its room.
    pub const MEMORY_PER_LAYER: usize = 48;

    pub fn add(&mut self, layer: Layer) {
        let place = self.0.len();
        self.0.entry(layer).or_insert(place);
    }

    pub fn in_order(&self) -> Vec<Layer> {
        let mut layers: Vec<_> = self.0.keys().copied().collect();
        layers.sort_unstable_by_key(|layer| self.0[layer]);
        layers
    }
}

/// Lists `layers` for a reader's panel, with the state that they start in.
pub(super) fn write_properties(layers: &[Layer], catalogue: &mut Catalog<'_>) {
    let ids = || layers.iter().map(|layer| layer.id);
    let mut properties = catalogue.insert(Name(b"OCProperties")).dict();
    properties.insert(Name(b"OCGs")).array().items(ids());
    let mut default = properties.insert(Name(b"D")).dict();
    default.pair(Name(b"Name"), TextStr("Layers"));
    default.insert(Name(b"Order")).array().items(ids());
    let hidden = layers.iter().filter(|layer| !layer.is_on).map(|layer| layer.id);
    default.insert(Name(b"OFF")).array().items(hidden);
}
