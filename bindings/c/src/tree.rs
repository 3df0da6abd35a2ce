//! Finding and reading application structures.

use std::{ffi::c_char, mem::MaybeUninit};

use webcgm::dom::{self, NodeId, Point};

use crate::{
    arguments::{Out, Text, out},
    document::{Document, brief, query},
    geometry::{Matrix, Rect},
    parcel::{Parcel, give_array},
    status::{Failure, Result, Status, call},
};

/// Names a picture or a structure, in every document of one metafile. 0 is none.
pub type Node = u64;

/// Where a hotspot leads. It comes from the file, so decide whether to trust it.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct Link {
    pub uri: *const c_char,
    pub title: *const c_char,
    /// Where it is to be shown, such as "_blank", or "".
    pub behavior: *const c_char,
}

/// An application structure, such as a layer, a part or a callout, as it was when it was asked for.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct Structure {
    pub node: Node,
    /// The structure around it, or else its picture.
    pub parent: Node,
    pub id: *const c_char,
    /// "layer", "grobject", "para", "subpara" or "grnode", or whatever else the file says.
    pub r#type: *const c_char,
    /// Null if it has none.
    pub screentip: *const c_char,
    /// The text that it draws.
    pub text: *const c_char,
    pub names: *const *const c_char,
    pub name_count: usize,
    pub links: *const Link,
    pub link_count: usize,
    /// The bounds of what it draws, without the width of lines.
    pub extent: Rect,
    /// What a link to it shows: its view context, its region's bounds, or else its extent.
    pub target_rect: Rect,
    /// How it has been moved from where the file has it.
    pub transform: Matrix,
    /// After inheritance.
    pub visible: bool,
    /// After inheritance.
    pub interactive: bool,
}

pub fn number(id: NodeId) -> Node {
    id.to_raw() + 1
}

pub fn node_of(document: &webcgm::Document, node: Node) -> Result<dom::Node<'_>> {
    let found = node.checked_sub(1).and_then(|raw| document.node(NodeId::from_raw(raw)));
    found.ok_or_else(|| Failure::invalid(format!("the document has no node {node}")))
}

pub fn structure_of(document: &webcgm::Document, node: Node) -> Result<dom::Structure<'_>> {
    let found = node_of(document, node)?.as_structure();
    found.ok_or_else(|| Failure::invalid(format!("node {node} is no structure")))
}

pub fn links(parcel: &mut Parcel, links: &[dom::Link]) -> *const Link {
    let link = |it: &dom::Link| Link {
        uri: parcel.text(&it.uri),
        title: parcel.text(&it.title),
        behavior: parcel.text(&it.behavior),
    };
    let links = links.iter().map(link).collect();
    parcel.array(links)
}

fn numbers<'a>(structures: impl Iterator<Item = dom::Structure<'a>>) -> Result<Vec<Node>> {
    Ok(structures.map(|structure| number(structure.id())).collect())
}

fn list(
    document: Option<&Document>,
    nodes: (Out<'_, *mut Node>, Out<'_, usize>),
    find: impl FnOnce(&webcgm::Document) -> Result<Vec<Node>>,
) -> Status {
    give_array(nodes, |_| query(document, find))
}

/// All structures of the current picture, in the order of the file.
#[unsafe(no_mangle)]
pub extern "C" fn webcgm_document_structures(
    document: Option<&Document>,
    nodes: Option<&mut MaybeUninit<*mut Node>>,
    count: Option<&mut MaybeUninit<usize>>,
) -> Status {
    list(document, (nodes, count), |it| numbers(it.picture().structures()))
}

/// The structures directly in a picture or a structure.
#[unsafe(no_mangle)]
pub extern "C" fn webcgm_document_children(
    document: Option<&Document>,
    node: Node,
    nodes: Option<&mut MaybeUninit<*mut Node>>,
    count: Option<&mut MaybeUninit<usize>>,
) -> Status {
    list(document, (nodes, count), |document| {
        numbers(node_of(document, node)?.children().filter_map(|child| child.as_structure()))
    })
}

/// The structures with this name. A callout's name is its item number.
#[unsafe(no_mangle)]
pub extern "C" fn webcgm_document_structures_by_name(
    document: Option<&Document>,
    name: Text,
    nodes: Option<&mut MaybeUninit<*mut Node>>,
    count: Option<&mut MaybeUninit<usize>>,
) -> Status {
    list(document, (nodes, count), |it| numbers(it.picture().structures_by_name(name.get("name")?)))
}

/// The objects that can be picked and have a region, a link, a screentip or a callout's name.
#[unsafe(no_mangle)]
pub extern "C" fn webcgm_document_hotspots(
    document: Option<&Document>,
    nodes: Option<&mut MaybeUninit<*mut Node>>,
    count: Option<&mut MaybeUninit<usize>>,
) -> Status {
    list(document, (nodes, count), |it| numbers(it.picture().hotspots()))
}

#[unsafe(no_mangle)]
pub extern "C" fn webcgm_document_highlighted(
    document: Option<&Document>,
    nodes: Option<&mut MaybeUninit<*mut Node>>,
    count: Option<&mut MaybeUninit<usize>>,
) -> Status {
    list(document, (nodes, count), |it| numbers(it.picture().highlighted()))
}

/// The structure with this id, or 0.
#[unsafe(no_mangle)]
pub extern "C" fn webcgm_document_structure_by_id(
    document: Option<&Document>,
    id: Text,
    node: Option<&mut MaybeUninit<Node>>,
) -> Status {
    call(|| {
        let (node, id) = (out(node, "node")?, id.get("id")?);
        let found = brief(document, |it| Ok(it.picture().structure_by_id(id).map(|it| it.id())))?;
        *node = found.map_or(0, number);
        Ok(())
    })
}

/// The object at a point of NVDC, or whose line is within `tolerance` millimetres of it, or 0.
#[unsafe(no_mangle)]
pub extern "C" fn webcgm_document_pick(
    document: Option<&Document>,
    x: f64,
    y: f64,
    tolerance: f64,
    node: Option<&mut MaybeUninit<Node>>,
) -> Status {
    call(|| {
        let node = out(node, "node")?;
        let found = query(document, |it| Ok(it.picture().pick(Point::new(x, y), tolerance)))?;
        *node = found.map_or(0, number);
        Ok(())
    })
}

#[unsafe(no_mangle)]
pub extern "C" fn webcgm_document_structure(
    document: Option<&Document>,
    node: Node,
    structure: Option<&mut MaybeUninit<*mut Structure>>,
) -> Status {
    call(|| {
        let (structure, mut parcel) = (out(structure, "structure")?, Parcel::default());
        let record = query(document, |document| {
            let it = structure_of(document, node)?;
            let names = it.names().iter().map(|name| parcel.text(name)).collect();
            Ok(Structure {
                node,
                parent: it.parent().map_or(0, |parent| number(parent.id())),
                id: parcel.text(it.aps_id()),
                r#type: parcel.text(it.structure_kind().as_str()),
                screentip: parcel.optional_text(it.screentip()),
                text: parcel.text(&it.text()),
                names: parcel.array(names),
                name_count: it.names().len(),
                links: links(&mut parcel, it.links()),
                link_count: it.links().len(),
                extent: Rect::of(it.extent()),
                target_rect: Rect::of(it.target_rect()),
                transform: it.transform().into(),
                visible: it.is_visible(),
                interactive: it.is_interactive(),
            })
        })?;
        *structure = parcel.send(&[record]);
        Ok(())
    })
}

fn text(
    document: Option<&Document>,
    value: Out<'_, *mut c_char>,
    read: impl FnOnce(&webcgm::Document) -> Result<Option<String>>,
) -> Status {
    call(|| {
        let value = out(value, "value")?;
        if let Some(text) = brief(document, |document| read(document))? {
            *value = Parcel::send_text(&text);
        }
        Ok(())
    })
}

/// One of WebCGM's attributes of a structure, such as "content" or "region", as the standard's DOM
/// writes it. `value` is null if the structure lacks it.
#[unsafe(no_mangle)]
pub extern "C" fn webcgm_document_attribute(
    document: Option<&Document>,
    node: Node,
    name: Text,
    value: Option<&mut MaybeUninit<*mut c_char>>,
) -> Status {
    text(document, value, |document| {
        let name = name.get("name")?.parse()?;
        Ok(structure_of(document, node)?.attribute(name).map(|it| it.to_string()))
    })
}

/// An attribute that a companion file or an S1000D module has added, by its namespace and its local
/// name. `value` is null if there is none.
#[unsafe(no_mangle)]
pub extern "C" fn webcgm_document_attribute_ns(
    document: Option<&Document>,
    node: Node,
    namespace_uri: Text,
    name: Text,
    value: Option<&mut MaybeUninit<*mut c_char>>,
) -> Status {
    text(document, value, |document| {
        let (namespace, name) = (namespace_uri.get("namespace_uri")?, name.get("name")?);
        Ok(node_of(document, node)?.attribute_ns(namespace, name).map(String::from))
    })
}

/// The value that a style property has been given on a node. `value` is null if there is none.
#[unsafe(no_mangle)]
pub extern "C" fn webcgm_document_style(
    document: Option<&Document>,
    node: Node,
    property: Text,
    value: Option<&mut MaybeUninit<*mut c_char>>,
) -> Status {
    text(document, value, |document| {
        let property = property.get("property")?.parse()?;
        Ok(node_of(document, node)?.style(property).map(ToString::to_string))
    })
}
