//! Moving about the tree (5.7.4). A node's structures come first, then its XML metadata (5.3).

use std::iter::successors;

use super::{Node, NodeKind, id::Slot};
use crate::scene::model::{Id, Span, Structure};

impl<'a> Node<'a> {
    /// Its parent. A picture and an attribute have none.
    #[doc(alias = "parentNode")]
    pub fn parent(&self) -> Option<Self> {
        let slot = match self.slot {
            Slot::Structure(id) => {
                self.model().structures[id].parent.map_or(Slot::Picture, Slot::Structure)
            }
            _ => self.entry().filter(|_| self.kind() != NodeKind::Attr)?.owner,
        };
        Some(self.at(slot))
    }

    /// Its children, in order.
    #[doc(alias = "childNodes")]
    pub fn children(&self) -> impl Iterator<Item = Self> + use<'a> {
        successors(self.first_child(), Self::next_sibling)
    }

    /// Everything below it, each node before its children.
    pub fn descendants(&self) -> impl Iterator<Item = Self> + use<'a> {
        let top = *self;
        successors(self.first_child(), move |node| {
            let upwards = successors(Some(*node), Self::parent).take_while(|node| *node != top);
            node.first_child().or_else(|| upwards.filter_map(|node| node.next_sibling()).next())
        })
    }

    /// Whether it has any child.
    #[doc(alias = "hasChildNodes")]
    pub fn has_children(&self) -> bool {
        self.first_child().is_some()
    }

    /// Its first child.
    #[doc(alias = "firstChild")]
    pub fn first_child(&self) -> Option<Self> {
        self.child_from(self.nested().map_or(Id::new(0), |nested| nested.start))
    }

    /// Its last child.
    #[doc(alias = "lastChild")]
    pub fn last_child(&self) -> Option<Self> {
        match self.xml_children().last() {
            Some(&index) => Some(self.at(Slot::Xml(index))),
            None => self.child_before(self.nested()?.end),
        }
    }

    /// The node after it under the same parent, or the next picture of the metafile.
    #[doc(alias = "nextSibling")]
    pub fn next_sibling(&self) -> Option<Self> {
        match self.slot {
            Slot::Picture => self.document.pictures().nth(self.picture + 1).map(Self::from),
            Slot::Structure(id) => {
                self.parent()?.child_from(self.model().structures[id].descendants.end)
            }
            Slot::Xml(index) => {
                let siblings = self.parent()?.xml_children();
                let next = siblings.get(siblings.binary_search(&index).ok()? + 1)?;
                Some(self.at(Slot::Xml(*next)))
            }
            _ => None,
        }
    }

    /// The node before it under the same parent, or the previous picture of the metafile.
    #[doc(alias = "previousSibling")]
    pub fn previous_sibling(&self) -> Option<Self> {
        match self.slot {
            Slot::Picture => Some(Self { picture: self.picture.checked_sub(1)?, ..*self }),
            Slot::Structure(id) => self.parent()?.child_before(id),
            Slot::Xml(index) => {
                let parent = self.parent()?;
                match parent.xml_children().binary_search(&index).ok()? {
                    0 => parent.child_before(parent.nested()?.end),
                    position => Some(self.at(Slot::Xml(parent.xml_children()[position - 1]))),
                }
            }
            _ => None,
        }
    }

    pub(super) fn xml_children(&self) -> &'a [u32] {
        self.state().metadata.children(self.slot)
    }

    /// The structures below it, at any depth.
    fn nested(&self) -> Option<Span<Structure>> {
        match self.slot {
            Slot::Picture => Some(self.model().structures.all()),
            Slot::Structure(id) => Some(self.model().structures[id].descendants),
            _ => None,
        }
    }

    /// The child that is structure `id`, or the first XML child if `id` is past them all.
    fn child_from(&self, id: Id<Structure>) -> Option<Self> {
        if self.nested().is_some_and(|nested| id < nested.end) {
            return Some(self.at(Slot::Structure(id)));
        }
        self.xml_children().first().map(|&index| self.at(Slot::Xml(index)))
    }

    /// The child structure whose subtree ends at `end`.
    fn child_before(&self, end: Id<Structure>) -> Option<Self> {
        if end <= self.nested()?.start {
            return None;
        }
        let last = self.at(Slot::Structure(Id::new(end.index() - 1)));
        successors(Some(last), Self::parent).find(|node| node.parent() == Some(*self))
    }
}
