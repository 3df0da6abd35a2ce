//! Reading nodes (5.7.4 to 5.7.8). A node that is gone reads as empty.

use wasm_bindgen::prelude::*;
use webcgm::dom::{Matrix, Node, NodeId, Structure};

use crate::geometry::{coefficients, corners};
use crate::session::Session;

pub fn id(handle: f64) -> NodeId {
    NodeId::from_raw(handle as u64)
}

pub fn handle(id: NodeId) -> f64 {
    id.to_raw() as f64
}

impl Session {
    fn node(&self, node: f64) -> Option<Node<'_>> {
        self.document().node(id(node))
    }

    pub(crate) fn structure(&self, node: f64) -> Option<Structure<'_>> {
        self.node(node)?.as_structure()
    }

    fn text<'a, T: ToString>(&'a self, node: f64, read: impl Fn(Node<'a>) -> Option<T>) -> String {
        self.node(node).and_then(read).map(|text| text.to_string()).unwrap_or_default()
    }

    fn related<'a>(&'a self, node: f64, to: impl Fn(&Node<'a>) -> Option<Node<'a>>) -> Option<f64> {
        Some(handle(to(&self.node(node)?)?.id()))
    }
}

#[wasm_bindgen]
impl Session {
    pub fn picture(&self) -> f64 {
        handle(self.document().picture().id())
    }

    #[wasm_bindgen(js_name = firstPicture)]
    pub fn first_picture(&self) -> Option<f64> {
        self.document().pictures().next().map(|picture| handle(picture.id()))
    }

    #[wasm_bindgen(js_name = pictureId)]
    pub fn picture_id(&self, node: f64) -> String {
        self.text(node, |node| Some(node.as_picture()?.picture_id()))
    }

    /// The width and the height.
    #[wasm_bindgen(js_name = pictureSize)]
    pub fn picture_size(&self, node: f64) -> Vec<f64> {
        let picture = self.node(node).and_then(|node| node.as_picture());
        picture.map(|picture| vec![picture.width(), picture.height()]).unwrap_or_default()
    }

    #[wasm_bindgen(js_name = nodeType)]
    pub fn node_type(&self, node: f64) -> u16 {
        self.node(node).map_or(0, |node| node.kind() as u16)
    }

    #[wasm_bindgen(js_name = nodeName)]
    pub fn node_name(&self, node: f64) -> String {
        self.text(node, |node| Some(node.name()))
    }

    #[wasm_bindgen(js_name = nodeValue)]
    pub fn node_value(&self, node: f64) -> String {
        self.text(node, |node| Some(node.node_value()))
    }

    #[wasm_bindgen(js_name = namespaceUri)]
    pub fn namespace_uri(&self, node: f64) -> String {
        self.text(node, |node| Some(node.namespace_uri()))
    }

    pub fn prefix(&self, node: f64) -> String {
        self.text(node, |node| Some(node.prefix()))
    }

    #[wasm_bindgen(js_name = localName)]
    pub fn local_name(&self, node: f64) -> String {
        self.text(node, |node| Some(node.local_name()))
    }

    #[wasm_bindgen(js_name = parentNode)]
    pub fn parent_node(&self, node: f64) -> Option<f64> {
        self.related(node, Node::parent)
    }

    #[wasm_bindgen(js_name = firstChild)]
    pub fn first_child(&self, node: f64) -> Option<f64> {
        self.related(node, Node::first_child)
    }

    #[wasm_bindgen(js_name = lastChild)]
    pub fn last_child(&self, node: f64) -> Option<f64> {
        self.related(node, Node::last_child)
    }

    #[wasm_bindgen(js_name = previousSibling)]
    pub fn previous_sibling(&self, node: f64) -> Option<f64> {
        self.related(node, Node::previous_sibling)
    }

    #[wasm_bindgen(js_name = nextSibling)]
    pub fn next_sibling(&self, node: f64) -> Option<f64> {
        self.related(node, Node::next_sibling)
    }

    #[wasm_bindgen(js_name = ownerPicture)]
    pub fn owner_picture(&self, node: f64) -> Option<f64> {
        self.related(node, |node| node.owner_picture().map(|picture| *picture))
    }

    #[wasm_bindgen(js_name = ownerNode)]
    pub fn owner_node(&self, attr: f64) -> Option<f64> {
        self.related(attr, |attr| attr.as_attr()?.owner())
    }

    #[wasm_bindgen(js_name = childNodes)]
    pub fn child_nodes(&self, node: f64) -> Vec<f64> {
        self.node(node).iter().flat_map(Node::children).map(|child| handle(child.id())).collect()
    }

    pub fn attributes(&self, node: f64) -> Vec<f64> {
        self.node(node).iter().flat_map(Node::attributes).map(|attr| handle(attr.id())).collect()
    }

    #[wasm_bindgen(js_name = attrValue)]
    pub fn attr_value(&self, attr: f64) -> String {
        self.text(attr, |attr| Some(attr.as_attr()?.value()))
    }

    #[wasm_bindgen(js_name = attributeNs)]
    pub fn attribute_ns(&self, node: f64, namespace: &str, name: &str) -> String {
        self.text(node, |node| node.attribute_ns(namespace, name))
    }

    #[wasm_bindgen(js_name = elementsByTagNameNs)]
    pub fn elements_by_tag_name_ns(&self, node: f64, namespace: &str, name: &str) -> Vec<f64> {
        let Some(node) = self.node(node) else { return Vec::new() };
        node.elements_by_tag_name_ns(namespace, name).map(|found| handle(found.id())).collect()
    }

    #[wasm_bindgen(js_name = structureById)]
    pub fn structure_by_id(&self, picture: f64, id: &str) -> Option<f64> {
        self.related(picture, |picture| Some(*picture.as_picture()?.structure_by_id(id)?))
    }

    #[wasm_bindgen(js_name = structuresByName)]
    pub fn structures_by_name(&self, picture: f64, name: &str) -> Vec<f64> {
        let picture = self.node(picture).and_then(|node| node.as_picture());
        let found = picture.into_iter().flat_map(|picture| picture.structures_by_name(name));
        found.map(|structure| handle(structure.id())).collect()
    }

    #[wasm_bindgen(js_name = structureId)]
    pub fn structure_id(&self, node: f64) -> String {
        self.text(node, |node| Some(node.as_structure()?.aps_id()))
    }

    #[wasm_bindgen(js_name = nameCount)]
    pub fn name_count(&self, node: f64) -> usize {
        self.structure(node).map_or(0, |structure| structure.names().len())
    }

    #[wasm_bindgen(js_name = linkCount)]
    pub fn link_count(&self, node: f64) -> usize {
        self.structure(node).map_or(0, |structure| structure.links().len())
    }

    /// Three strings for each link: its IRI, its title and its behaviour.
    pub fn links(&self, node: f64) -> Vec<String> {
        let links = self.structure(node).map_or(&[][..], |structure| structure.links());
        links.iter().flat_map(|link| [&link.uri, &link.title, &link.behavior]).cloned().collect()
    }

    pub fn attribute(&self, node: f64, name: &str) -> String {
        self.text(node, |node| node.as_structure()?.attribute(name.parse().ok()?))
    }

    pub fn style(&self, node: f64, property: &str) -> String {
        self.text(node, |node| node.style(property.parse().ok()?))
    }

    pub fn extent(&self, node: f64) -> Option<Vec<f64>> {
        self.structure(node)?.extent().map(corners)
    }

    pub fn transform(&self, node: f64, current: bool) -> Vec<f64> {
        let read = if current { Structure::current_transform } else { Structure::transform };
        coefficients(self.structure(node).as_ref().map_or(Matrix::IDENTITY, read))
    }
}
