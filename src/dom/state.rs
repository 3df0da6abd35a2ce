//! Everything that a document has changed in one picture.

use std::collections::HashMap;
use std::sync::{Arc, OnceLock};

use kurbo::Rect;

use super::Style;
use super::id::Slot;
use super::metadata::Metadata;
use crate::model::{Hotspots, Id, Picture, Structure, StructureAttributes};
use crate::overlay::{self, Changes, Overlay};

#[derive(Clone, Debug, Default)]
pub(super) struct State {
    /// Shared with the frame that stays on show while redrawing is off.
    pub overlay: Arc<Overlay>,
    /// The style properties as they were set, in order.
    pub styles: HashMap<Slot, Vec<Style>>,
    pub metadata: Metadata,
    /// `None` is the whole picture.
    pub view: Option<Rect>,
    /// What can be picked among the things that the overlay moves or resizes.
    pub displaced: OnceLock<Hotspots>,
}

impl State {
    /// The overlay, for a change that moves no interactive region.
    pub fn overlay_mut(&mut self) -> &mut Overlay {
        Arc::make_mut(&mut self.overlay)
    }

    pub fn changes_mut(&mut self, id: Id<Structure>) -> &mut Changes {
        self.overlay_mut().structures.entry(id).or_default()
    }

    pub fn attributes_mut(
        &mut self,
        picture: &Picture,
        id: Id<Structure>,
    ) -> &mut StructureAttributes {
        let original = || Box::new(picture.structures[id].attributes.clone());
        self.changes_mut(id).attributes.get_or_insert_with(original)
    }

    /// Sets a style property on a structure, or else on the picture.
    pub fn set_style(&mut self, id: Option<Id<Structure>>, style: Style) {
        match style {
            Style::BackgroundColour(tint) => self.overlay_mut().background = Some(tint),
            Style::Inherit(super::StyleProperty::BackgroundColour) => {
                self.overlay_mut().background = None
            }
            _ => {}
        }
        let styles = self.styles.entry(id.map_or(Slot::Picture, Slot::Structure)).or_default();
        styles.retain(|earlier| !style.property().supersedes(earlier.property()));
        styles.push(style);
        let mut resolved = overlay::Style::default();
        styles.iter().for_each(|style| style.apply(&mut resolved));
        let resizes = resolved.resizes();
        let target = match id {
            Some(id) => &mut self.changes_mut(id).style,
            None => &mut self.overlay_mut().picture_style,
        };
        if std::mem::replace(target, resolved).resizes() || resizes {
            self.displaced.take();
        }
    }
}
