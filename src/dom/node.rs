//! What all nodes have in common (5.7.4).

use std::{borrow::Cow, fmt};

use super::{
    Attr, AttributeName, Document, NodeId, Picture, Structure, StructureKind, Style, StyleProperty,
    id::Slot, metadata::Entry, state::State,
};
use crate::{
    companion::xcf::{Content, Name},
    scene::model,
};

/// The kind of a [`Node`]. `kind as u16` is the standard's `nodeType`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
#[repr(u16)]
pub enum NodeKind {
    /// A [`Picture`].
    #[doc(alias = "PICTURE_NODE")]
    Picture = 1,
    /// A [`Structure`].
    #[doc(alias = "APP_STRUCTURE_NODE")]
    Structure = 2,
    /// An element from a companion file.
    #[doc(alias = "XML_METADATA_NODE")]
    Metadata = 3,
    /// Text in such an element.
    #[doc(alias = "TEXT_NODE")]
    Text = 4,
    /// An [`Attr`].
    #[doc(alias = "ATTR_NODE")]
    Attr = 5,
}

/// A node of a [`Document`], for reading. Where the standard has null, it gives `None` or nothing.
#[derive(Clone, Copy)]
#[doc(alias = "WebCGMNode")]
pub struct Node<'a> {
    pub(super) document: &'a Document,
    pub(super) picture: usize,
    pub(super) slot: Slot,
}

impl<'a> Node<'a> {
    pub(crate) fn document(&self) -> &'a Document {
        self.document
    }

    /// The id by which the document's methods change it.
    pub fn id(&self) -> NodeId {
        NodeId::new(self.picture, self.slot)
    }

    /// What kind of node it is.
    #[doc(alias = "nodeType")]
    pub fn kind(&self) -> NodeKind {
        match (self.slot, self.content()) {
            (Slot::Picture, _) => NodeKind::Picture,
            (Slot::Structure(_), _) => NodeKind::Structure,
            (_, Some(Content::Element(_))) => NodeKind::Metadata,
            (_, Some(Content::Text(_))) => NodeKind::Text,
            _ => NodeKind::Attr,
        }
    }

    /// `#picture`, the type of a structure, `#text`, or the qualified name of anything else.
    #[doc(alias = "nodeName")]
    pub fn name(&self) -> &'a str {
        match self.slot {
            Slot::Picture => "#picture",
            Slot::PictureId => "pictid",
            Slot::Structure(id) => self.model().structures[id].kind.as_str(),
            Slot::StructureId(_) => "apsid",
            Slot::Attribute(_, name) => name.as_str(),
            Slot::Xml(_) => self.xml_name().map_or("#text", |name| &name.qualified),
        }
    }

    /// The characters of a text node, and the empty string for any other.
    #[doc(alias = "nodeValue")]
    pub fn node_value(&self) -> &'a str {
        match self.content() {
            Some(Content::Text(text)) => text,
            _ => "",
        }
    }

    /// The namespace of an XML element or attribute, or the empty string.
    #[doc(alias = "namespaceURI")]
    pub fn namespace_uri(&self) -> &'a str {
        self.xml_name().map_or("", |name| &name.namespace)
    }

    /// The prefix of an XML element or attribute, or the empty string.
    pub fn prefix(&self) -> &'a str {
        self.xml_name().map_or("", Name::prefix)
    }

    /// The name of an element or an attribute without its prefix, or the empty string.
    #[doc(alias = "localName")]
    pub fn local_name(&self) -> &'a str {
        match self.xml_name() {
            Some(name) => name.local(),
            None if self.kind() == NodeKind::Attr => self.name(),
            None => "",
        }
    }

    /// The picture that it belongs to, or `None` for a picture.
    #[doc(alias = "ownerPicture")]
    pub fn owner_picture(&self) -> Option<Picture<'a>> {
        (self.slot != Slot::Picture).then(|| self.root())
    }

    /// Its id, then its WebCGM attributes, then its XML attributes. A grnode has none.
    pub fn attributes(&self) -> impl Iterator<Item = Attr<'a>> + use<'a> {
        let mut own = Vec::new();
        if self.slot == Slot::Picture {
            own.push(Slot::PictureId);
        } else if let Some(structure) = self.as_structure().filter(|_| !self.is_grnode()) {
            let present = AttributeName::ALL
                .iter()
                .filter(|name| structure.own().is_some_and(|own| name.is_in(own)));
            own.push(Slot::StructureId(structure.index));
            own.extend(present.map(|&name| Slot::Attribute(structure.index, name)));
        }
        let foreign = self.state().metadata.attributes(self.slot).iter().copied().map(Slot::Xml);
        let node = *self;
        own.into_iter().chain(foreign).map(move |slot| Attr(node.at(slot)))
    }

    /// Whether it has any attribute.
    #[doc(alias = "hasAttributes")]
    pub fn has_attributes(&self) -> bool {
        self.attributes().next().is_some()
    }

    /// The value of an attribute. Those of WebCGM and those without a prefix are in namespace `""`.
    #[doc(alias = "getAttributeNS")]
    pub fn attribute_ns(&self, namespace: &str, local_name: &str) -> Option<Cow<'a, str>> {
        let mut attributes = self.attributes();
        let found =
            attributes.find(|it| it.namespace_uri() == namespace && it.local_name() == local_name);
        found.map(|attribute| attribute.value())
    }

    /// The XML elements below it that have this name, in document order. `*` matches anything.
    #[doc(alias = "getElementsByTagNameNS")]
    pub fn elements_by_tag_name_ns(
        &self,
        namespace: &str,
        local_name: &str,
    ) -> impl Iterator<Item = Self> {
        let matches = |pattern: &str, name: &str| pattern == "*" || pattern == name;
        self.descendants().filter(move |node| {
            node.kind() == NodeKind::Metadata
                && matches(namespace, node.namespace_uri())
                && matches(local_name, node.local_name())
        })
    }

    /// A style property, if it has been set on this very picture or structure.
    #[doc(alias = "getStyleProperty")]
    pub fn style(&self, property: StyleProperty) -> Option<&'a Style> {
        self.state().styles.get(&self.slot)?.iter().find(|style| style.property() == property)
    }

    /// The node as a picture, if it is one.
    pub fn as_picture(&self) -> Option<Picture<'a>> {
        (self.slot == Slot::Picture).then_some(Picture(*self))
    }

    /// The node as an application structure, if it is one.
    pub fn as_structure(&self) -> Option<Structure<'a>> {
        let Slot::Structure(index) = self.slot else { return None };
        Some(Structure { node: *self, index })
    }

    /// The node as an attribute, if it is one.
    pub fn as_attr(&self) -> Option<Attr<'a>> {
        (self.kind() == NodeKind::Attr).then_some(Attr(*self))
    }

    pub(super) fn at(&self, slot: Slot) -> Self {
        Self { slot, ..*self }
    }

    pub(crate) fn root(&self) -> Picture<'a> {
        Picture(self.at(Slot::Picture))
    }

    pub(crate) fn model(&self) -> &'a model::Picture {
        &self.document.metafile().0.pictures[self.picture]
    }

    pub(super) fn state(&self) -> &'a State {
        self.document.state(self.picture)
    }

    pub(super) fn is_grnode(&self) -> bool {
        self.as_structure().is_some_and(|it| *it.structure_kind() == StructureKind::Grnode)
    }

    pub(super) fn entry(&self) -> Option<&'a Entry> {
        let Slot::Xml(index) = self.slot else { return None };
        self.state().metadata.get(index)
    }

    pub(super) fn content(&self) -> Option<&'a Content> {
        self.entry().map(|entry| &entry.content)
    }

    pub(super) fn xml_name(&self) -> Option<&'a Name> {
        match self.content()? {
            Content::Element(name) | Content::Attribute(name, _) => Some(name),
            Content::Text(_) => None,
        }
    }
}

impl PartialEq for Node<'_> {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self.document, other.document) && self.id() == other.id()
    }
}

impl Eq for Node<'_> {}

impl fmt::Debug for Node<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} ({:?} in picture {})", self.name(), self.slot, self.picture)
    }
}
