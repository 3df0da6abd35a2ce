//! The XML elements, text and attributes that hang on a picture's tree (5.3).

use std::collections::HashMap;

use super::id::Slot;
use crate::companion::xcf::{Content, Name};

#[derive(Clone, Debug, Default)]
pub(super) struct Metadata {
    /// The index of the first entry. Indexes are not used again after a reload.
    first: u32,
    entries: Vec<Entry>,
    children: HashMap<Slot, Vec<u32>>,
    attributes: HashMap<Slot, Vec<u32>>,
    by_name: HashMap<(Slot, Name), u32>,
}

#[derive(Clone, Debug)]
pub(super) struct Entry {
    pub owner: Slot,
    pub content: Content,
}

impl Metadata {
    pub fn emptied(&self) -> Self {
        Self { first: self.next_index(), ..Self::default() }
    }

    pub fn len(&self) -> usize {
        self.entries.len()
    }

    /// Whether it has anything but attributes in `namespace`.
    pub fn has_any_outside(&self, namespace: &str) -> bool {
        let is_inside = |entry: &Entry| match &entry.content {
            Content::Attribute(name, _) => *name.namespace == *namespace,
            _ => false,
        };
        !self.entries.iter().all(is_inside)
    }

    pub fn get(&self, index: u32) -> Option<&Entry> {
        self.entries.get(index.wrapping_sub(self.first) as usize)
    }

    /// In ascending order.
    pub fn children(&self, owner: Slot) -> &[u32] {
        self.children.get(&owner).map_or(&[], Vec::as_slice)
    }

    pub fn attributes(&self, owner: Slot) -> &[u32] {
        self.attributes.get(&owner).map_or(&[], Vec::as_slice)
    }

    /// Appends a child, or sets an attribute.
    pub fn add(&mut self, owner: Slot, content: Content) -> Slot {
        let index = self.next_index();
        if let Content::Attribute(name, _) = &content {
            // 5.3: the same namespace and local name make the same attribute, whatever the prefix.
            let key = (owner, name.without_prefix());
            let found = *self.by_name.entry(key).or_insert(index);
            if found != index {
                self.entries[found.wrapping_sub(self.first) as usize].content = content;
                return Slot::Xml(found);
            }
            self.attributes.entry(owner).or_default().push(index);
        } else {
            self.children.entry(owner).or_default().push(index);
        }
        self.entries.push(Entry { owner, content });
        Slot::Xml(index)
    }

    fn next_index(&self) -> u32 {
        self.first.wrapping_add(self.entries.len() as u32)
    }
}
