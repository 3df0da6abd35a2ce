//! The list of layers (3.2.1.2).

use std::collections::HashMap;

use super::Viewer;
use crate::dom::{Attribute, Document, NodeId, Picture, StructureKind};

/// A layer as the user sees it: all layer structures with one name (3.2.2.4).
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Layer {
    /// Its `layername`. It may be empty.
    pub name: String,
    /// The first `layerdesc` that its structures have.
    pub description: Option<String>,
    /// Whether any of its structures is visible.
    pub visible: bool,
    /// Its structures, in order.
    pub nodes: Vec<NodeId>,
}

impl Viewer {
    /// [`Picture::layers`] of the picture on show.
    pub fn layers(&self) -> Vec<Layer> {
        self.document.picture().layers()
    }

    /// Shows or hides the layer with this name. False if there is none.
    pub fn set_layer_visibility(&mut self, name: &str, visible: bool) -> bool {
        self.document.set_layer_visibility(name, visible)
    }
}

impl Picture<'_> {
    /// Its layers, from the bottom up.
    pub fn layers(&self) -> Vec<Layer> {
        let (mut layers, mut places) = (Vec::new(), HashMap::new());
        let structures = self.structures();
        for structure in structures.filter(|it| *it.structure_kind() == StructureKind::Layer) {
            let Some(own) = structure.own() else { continue };
            let name = own.layer_name.as_deref().unwrap_or_default();
            let place = *places.entry(name).or_insert_with(|| {
                let (name, nodes) = (name.into(), Vec::new());
                layers.push(Layer { name, description: None, visible: false, nodes });
                layers.len() - 1
            });
            let layer = &mut layers[place];
            layer.description = layer.description.take().or_else(|| own.layer_description.clone());
            layer.visible |= structure.is_visible();
            layer.nodes.push(structure.id());
        }
        layers
    }
}

impl Document {
    /// Shows or hides the current picture's [`Layer`] with this name. False if there is none.
    pub fn set_layer_visibility(&mut self, name: &str, visible: bool) -> bool {
        let Some(layer) = self.picture().layers().into_iter().find(|layer| layer.name == name)
        else {
            return false;
        };
        let visibility = Attribute::Visibility(visible.into());
        layer.nodes.iter().all(|&it| self.set_attribute(it, visibility.clone()).is_ok())
    }
}
