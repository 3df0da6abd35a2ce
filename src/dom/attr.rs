//! Attributes as nodes (5.7.8).

use std::{borrow::Cow, ops::Deref};

use super::{Node, id::Slot};
use crate::companion::xcf::Content;

/// An attribute of a picture, a structure or an XML element. Its name is [`Node::name`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[doc(alias = "WebCGMAttr")]
pub struct Attr<'a>(pub(super) Node<'a>);

impl<'a> Attr<'a> {
    /// Its value in string form. [`set_attr_value`](super::Document::set_attr_value) changes it.
    pub fn value(&self) -> Cow<'a, str> {
        match (self.slot, self.content()) {
            (Slot::PictureId, _) => self.model().id.as_str().into(),
            (Slot::StructureId(id), _) => self.model().structures[id].id.as_str().into(),
            (Slot::Attribute(id, name), _) => {
                let attribute = self.root().structure(id).attribute(name);
                attribute.map(|attribute| attribute.to_string()).unwrap_or_default().into()
            }
            (_, Some(Content::Attribute(_, value))) => Cow::Borrowed(value),
            _ => "".into(),
        }
    }

    /// The node that it is on, or `None` once it has been removed.
    #[doc(alias = "ownerNode")]
    pub fn owner(&self) -> Option<Node<'a>> {
        Some(self.at(match self.slot {
            Slot::PictureId => Slot::Picture,
            Slot::StructureId(id) => Slot::Structure(id),
            Slot::Attribute(id, name) => {
                self.root().structure(id).attribute(name).map(|_| Slot::Structure(id))?
            }
            _ => self.entry()?.owner,
        }))
    }
}

impl<'a> Deref for Attr<'a> {
    type Target = Node<'a>;

    fn deref(&self) -> &Node<'a> {
        &self.0
    }
}

impl<'a> From<Attr<'a>> for Node<'a> {
    fn from(attr: Attr<'a>) -> Self {
        attr.0
    }
}
