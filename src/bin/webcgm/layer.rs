//! The option `--layer NAME=on|off`.

use std::str::FromStr;

use webcgm::{
    Budget, Document,
    dom::{Attribute, AttributeName, StructureKind},
};

/// A layer that is to be shown or hidden.
#[derive(Clone)]
pub struct LayerSwitch {
    /// Its `layername`, or else its id.
    name: String,
    is_on: bool,
}

impl FromStr for LayerSwitch {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        match text.rsplit_once('=') {
            Some((name, state @ ("on" | "off"))) => {
                Ok(Self { name: name.into(), is_on: state == "on" })
            }
            _ => Err("write it as NAME=on or NAME=off"),
        }
    }
}

impl LayerSwitch {
    /// Gives a warning if the picture has no such layer.
    pub fn apply(
        &self,
        document: &mut Document,
        budget: &Budget,
    ) -> webcgm::Result<Option<String>> {
        let (mut by_name, mut by_id) = (Vec::new(), Vec::new());
        let structures = document.picture().structures();
        for layer in structures.filter(|it| *it.structure_kind() == StructureKind::Layer) {
            budget.poll()?;
            match layer.attribute(AttributeName::LayerName) {
                Some(Attribute::LayerName(name)) if name == self.name => by_name.push(layer.id()),
                _ if layer.aps_id() == self.name => by_id.push(layer.id()),
                _ => {}
            }
        }
        let layers = if by_name.is_empty() { by_id } else { by_name };
        for &node in &layers {
            // No layer refuses this attribute.
            let _ = document.set_attribute(node, Attribute::Visibility(self.is_on.into()));
            budget.poll()?;
        }
        let missing =
            || format!("no layer has the name or the id '{}'; webcgm info lists them", self.name);
        Ok(layers.is_empty().then(missing))
    }
}
