//! The structures of a picture: which layers the drawing is in, and where its hotspots are.
//!
//! A reader can show and hide only layers. What is hidden in any other way is left out.

use std::rc::Rc;

use super::{
    content::Content,
    file::File,
    hotspots::{Hotspots, Reaction},
    layers::{Layer, Layers},
    resources::{Kind, Resource},
};
use crate::{
    base::{Result, Warnings},
    paint::backend::Group,
};

/// What an open group passes on to its content.
#[derive(Clone, Default)]
struct Inherited {
    /// The layers that must all be on for it to show, from the outermost.
    layers: Rc<[Layer]>,
    is_visible: bool,
    /// Whether it can show at all.
    is_kept: bool,
    reaction: Reaction,
}

pub(super) struct Groups {
    /// The first stands for the picture.
    open: Vec<Inherited>,
    /// The layers whose marked content has begun and not ended.
    marked: Rc<[Layer]>,
    pub layers: Layers,
    pub hotspots: Hotspots,
}

impl Groups {
    pub fn new(hotspots: Hotspots) -> Self {
        let picture = Inherited { is_visible: true, is_kept: true, ..Inherited::default() };
        Self { open: vec![picture], marked: Rc::default(), layers: Layers::default(), hotspots }
    }

    fn innermost(&self) -> &Inherited {
        &self.open[self.open.len() - 1]
    }

    /// Whether hidden drawing that comes now is hidden only by its layers.
    pub fn keeps_hidden(&self) -> bool {
        self.innermost().is_kept && !self.innermost().is_visible
    }

    pub fn begin(
        &mut self,
        group: &Group<'_>,
        content: &mut Content<'_>,
        file: &mut File,
        warnings: &mut Warnings,
    ) -> Result<()> {
        let outer = self.innermost().clone();
        let is_layer = group.kind == "layer";
        let is_kept = group.visible || outer.is_kept && (is_layer || group.inherits_visibility);
        // It is open from here on, even if what follows fails.
        self.open.push(Inherited { is_visible: group.visible, is_kept, ..outer.clone() });
        let mut layers = outer.layers;
        let overrides_hidden = group.visible && !outer.is_visible;
        if overrides_hidden || is_layer {
            content
                .stream
                .budget
                .tick(256 + layers.len() + group.label.unwrap_or(group.id).len())?;
            let around = layers.iter().copied().filter(|layer| layer.is_on || !overrides_hidden);
            let (name, is_on) = (group.label.unwrap_or(group.id), group.inherits_visibility);
            let own = (is_layer && is_kept).then(|| Layer::new(name, group.visible || is_on, file));
            let own = own.transpose()?;
            own.into_iter().for_each(|layer| self.layers.add(layer));
            layers = around.chain(own).collect();
        }
        let mut reaction = if group.interactive { outer.reaction } else { Reaction::default() };
        if is_kept && group.interactive && !is_layer && group.kind != "grnode" {
            // An annotation can name one layer. A hidden one matters most.
            let layer = layers.iter().rfind(|layer| !layer.is_on).or(layers.last());
            let (layer, budget) = (layer.map(|layer| layer.id), content.stream.budget);
            reaction = self.hotspots.add(group, reaction, layer, warnings, budget)?;
        }
        let index = self.open.len() - 1;
        (self.open[index].layers, self.open[index].reaction) = (layers, reaction);
        self.mark(content);
        Ok(())
    }

    pub fn end(&mut self, content: &mut Content<'_>) {
        if self.open.len() > 1 {
            self.open.pop();
            self.mark(content);
        }
    }

    /// Ends and begins marked content, so that what is drawn next is in the right layers.
    fn mark(&mut self, content: &mut Content<'_>) {
        let wanted = Rc::clone(&self.innermost().layers);
        if Rc::ptr_eq(&wanted, &self.marked) {
            return;
        }
        let shared = self.marked.iter().zip(wanted.iter()).take_while(|(a, b)| a == b).count();
        content.end_stroke();
        self.marked[shared..].iter().for_each(|_| content.operator("EMC"));
        for layer in &wanted[shared..] {
            content.stream.write(b"/OC");
            content.name(Resource::Object(Kind::Layer, layer.id));
            content.operator("BDC");
        }
        self.marked = wanted;
    }
}
