//! The option `--layer NAME=on|off`.

use std::str::FromStr;

use webcgm::{
    Document,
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
    pub fn apply(&self, document: &mut Document) -> Option<String> {
        let structures = document.picture().structures();
        let layers =
            structures.filter(|it| *it.structure_kind() == StructureKind::Layer).map(|it| {
                let name = it.attribute(AttributeName::LayerName).map(|name| name.to_string());
                (it.id(), name, it.aps_id().to_owned())
            });
        let mut layers: Vec<_> = layers.collect();
        let is_named = |name: &Option<String>| name.as_ref() == Some(&self.name);
        let by_name = layers.iter().any(|(_, name, _)| is_named(name));
        layers.retain(|(_, name, id)| if by_name { is_named(name) } else { *id == self.name });
        for (node, ..) in &layers {
            // No layer refuses this attribute.
            let _ = document.set_attribute(*node, Attribute::Visibility(self.is_on.into()));
        }
        let missing =
            || format!("no layer has the name or the id '{}'; webcgm info lists them", self.name);
        layers.is_empty().then(missing)
    }
}
