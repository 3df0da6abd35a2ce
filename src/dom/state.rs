//! Everything that a document has changed in one picture.

use std::{collections::HashMap, sync::Arc};

use kurbo::Rect;

use super::{Attribute, AttributeName, Style, id::Slot, metadata::Metadata};
use crate::{
    base::{Caches, Origin, Reservation, WarningKind, Warnings},
    companion::{s1000d, xcf::Content},
    scene::{
        model::{Id, Picture, Structure, StructureAttributes},
        overlay::{self, Changes, Overlay},
    },
};

/// What a structure that has been changed takes in the tables, where they have just doubled.
pub(super) const BYTES_PER_CHANGED: usize = 4 * size_of::<(Id<Structure>, Changes)>() + 256;
/// The same for a style property, without its text.
const BYTES_PER_STYLE: usize = 4 * size_of::<Style>();
/// The same for a node of metadata, without its text.
pub(super) const BYTES_PER_NODE: usize = 512;

#[derive(Clone, Debug)]
pub(super) struct State {
    /// Shared with the frame that stays on show while redrawing is off.
    pub overlay: Arc<Overlay>,
    /// The style properties as they were set, in order.
    pub styles: HashMap<Slot, Vec<Style>>,
    pub metadata: Metadata,
    /// `None` is the whole picture.
    pub view: Option<Rect>,
    /// What a viewer derives from the overlay. It is cleared when anything moves or is resized.
    pub caches: Caches,
    /// The memory of the changes.
    pub held: Reservation,
}

impl Default for State {
    fn default() -> Self {
        Self {
            overlay: Arc::default(),
            styles: HashMap::new(),
            metadata: Metadata::default(),
            view: None,
            caches: Caches::default(),
            held: Reservation::detached(),
        }
    }
}

impl State {
    /// Counts a part that took `before` bytes and takes `after`.
    pub fn account(&mut self, before: usize, after: usize) {
        self.held.record((self.held.bytes() + after as u64).saturating_sub(before as u64));
    }

    /// Warns of each kind of change that is no attribute of a structure, and so is left out of a
    /// file for this `reason`.
    pub fn warn_of_presentation(&self, reason: &str, warnings: &mut Warnings) {
        let is_transformed = self.overlay.structures.values().any(|it| it.transform.is_some());
        for (is_there, what) in [
            (!self.styles.is_empty(), "style properties"),
            (is_transformed, "transforms"),
            (!self.overlay.picture_visible, "settings of pictureVisibility"),
            (self.metadata.has_any_outside(s1000d::NAMESPACE), "XML metadata"),
        ] {
            if is_there {
                let message = format!("{what} {reason}, and are left out");
                warnings.push(WarningKind::Unsupported, Origin::default(), message);
            }
        }
    }

    /// Appends a child, or sets an attribute.
    pub fn add_metadata(&mut self, owner: Slot, content: Content) -> Slot {
        let before = self.metadata.len();
        let slot = self.metadata.add(owner, content);
        self.account(before * BYTES_PER_NODE, self.metadata.len() * BYTES_PER_NODE);
        slot
    }

    /// Sets an attribute of a structure, or without a `value` removes it.
    pub fn set_attribute(
        &mut self,
        (picture, id): (&Picture, Id<Structure>),
        name: AttributeName,
        value: Option<Attribute>,
    ) {
        let attributes = self.attributes_mut(picture, id);
        let before = name.bytes_in(attributes);
        match value {
            Some(value) => value.write(attributes),
            None => name.remove(attributes),
        }
        let after = name.bytes_in(attributes);
        self.account(before, after);
    }

    /// The overlay, for a change that moves no interactive region.
    pub fn overlay_mut(&mut self) -> &mut Overlay {
        Arc::make_mut(&mut self.overlay)
    }

    pub fn changes_mut(&mut self, id: Id<Structure>) -> &mut Changes {
        if !self.overlay.structures.contains_key(&id) {
            self.account(0, BYTES_PER_CHANGED);
        }
        self.overlay_mut().structures.entry(id).or_default()
    }

    fn attributes_mut(&mut self, picture: &Picture, id: Id<Structure>) -> &mut StructureAttributes {
        let original = &picture.structures[id].attributes;
        if self.changes_mut(id).attributes.is_none() {
            self.account(0, size_of::<StructureAttributes>() + original.bytes());
        }
        self.changes_mut(id).attributes.get_or_insert_with(|| Box::new(original.clone()))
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
        let before = bytes_of(styles);
        styles.retain(|earlier| !style.property().supersedes(earlier.property()));
        styles.push(style);
        let mut resolved = overlay::Style::default();
        styles.iter().for_each(|style| style.apply(&mut resolved));
        let (resizes, after) = (resolved.resizes(), bytes_of(styles));
        self.account(before, after);
        let target = match id {
            Some(id) => &mut self.changes_mut(id).style,
            None => &mut self.overlay_mut().picture_style,
        };
        if std::mem::replace(target, resolved).resizes() || resizes {
            self.caches.clear();
        }
    }
}

/// The name of a font stands in the list and in the overlay.
fn bytes_of(styles: &[Style]) -> usize {
    let text = |style: &Style| if let Style::TextFont(name) = style { 2 * name.len() } else { 0 };
    styles.iter().map(|style| BYTES_PER_STYLE + text(style)).sum()
}
