//! The texts and the layers of the current picture.

use std::{ffi::c_char, mem::MaybeUninit};

use crate::{
    arguments::{Out, Text},
    document::{self, Document},
    geometry::Rect,
    parcel::{Parcel, give_array},
    status::{Result, Status},
    tree::{Node, number},
};

/// A text and its place.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct Label {
    pub text: *const c_char,
    /// The innermost structure around it, or 0.
    pub node: Node,
    pub extent: Rect,
    /// The angle of its baseline in degrees, counterclockwise.
    pub rotation: f64,
    pub visible: bool,
}

/// A text that has what was searched for.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct Match {
    pub text: *const c_char,
    /// Its para, or else the innermost object around it, or 0.
    pub node: Node,
    pub rect: Rect,
}

/// All layer structures of one name.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct Layer {
    pub name: *const c_char,
    /// Null if it has none.
    pub description: *const c_char,
    pub visible: bool,
}

fn records<T: Copy>(
    document: Option<&Document>,
    array: (Out<'_, *mut T>, Out<'_, usize>),
    find: impl FnOnce(&webcgm::Document, &mut Parcel) -> Result<Vec<T>>,
) -> Status {
    give_array(array, |parcel| document::survey(document, |document| find(document, parcel)))
}

/// The texts in painting order, hidden ones too.
#[unsafe(no_mangle)]
pub extern "C" fn webcgm_document_labels(
    document: Option<&Document>,
    labels: Option<&mut MaybeUninit<*mut Label>>,
    count: Option<&mut MaybeUninit<usize>>,
) -> Status {
    records(document, (labels, count), |document, parcel| {
        let labels = document.picture().labels().map(|it| Label {
            text: parcel.text(it.text),
            node: it.structure.map_or(0, |structure| number(structure.id())),
            extent: Rect::of(it.extent),
            rotation: it.rotation,
            visible: it.is_visible,
        });
        Ok(labels.collect())
    })
}

/// The visible texts that contain `query`, whatever their letter case and their spacing.
#[unsafe(no_mangle)]
pub extern "C" fn webcgm_document_search(
    document: Option<&Document>,
    query: Text,
    matches: Option<&mut MaybeUninit<*mut Match>>,
    count: Option<&mut MaybeUninit<usize>>,
) -> Status {
    records(document, (matches, count), |document, parcel| {
        let found = document.picture().search(query.get("query")?).into_iter().map(|it| Match {
            text: parcel.text(&it.text),
            node: it.node.map_or(0, number),
            rect: Rect::of(it.rect),
        });
        Ok(found.collect())
    })
}

/// The layers, from the bottom up.
#[unsafe(no_mangle)]
pub extern "C" fn webcgm_document_layers(
    document: Option<&Document>,
    layers: Option<&mut MaybeUninit<*mut Layer>>,
    count: Option<&mut MaybeUninit<usize>>,
) -> Status {
    records(document, (layers, count), |document, parcel| {
        let layers = document.picture().layers().into_iter().map(|it| Layer {
            name: parcel.text(&it.name),
            description: parcel.optional_text(it.description.as_deref()),
            visible: it.visible,
        });
        Ok(layers.collect())
    })
}
