//! Changing a document: highlights, styles, attributes, fragments and companion files.

use std::{ffi::c_char, mem::MaybeUninit};

use webcgm::{
    dom::{Attribute, NodeId, Style, TransformMode},
    fragment::{self, Fragment, Highlight},
    s1000d::{DataSet, Module},
};

use crate::{
    arguments::{Text, array, given, out},
    document::{Document, DocumentMut, brief, change},
    geometry::Matrix,
    parcel::Parcel,
    status::{Failure, Result, Status, call, call_warning},
    tree::{Node, node_of, structure_of},
};

/// A file that the host has read.
#[repr(C)]
pub struct File {
    /// What messages call it.
    pub name: Text,
    pub data: *const u8,
    pub size: usize,
}

fn edit(
    document: Option<&Document>,
    node: Node,
    edit: impl FnOnce(&mut webcgm::Document, NodeId) -> Result,
) -> Status {
    call(|| brief(document, |document| edit(document, node_of(document, node)?.id())))
}

/// Highlights structures, in place of the earlier ones unless `add` is set. Hidden ones are passed
/// over. For none, call `webcgm_document_clear_highlight`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn webcgm_document_highlight(
    document: DocumentMut<'_>,
    nodes: *const Node,
    count: usize,
    add: bool,
) -> Status {
    call(|| {
        // SAFETY: The header has an array hold as many items as its count says.
        let nodes = unsafe { array(nodes, count, "nodes") }?;
        brief(document, |document| {
            let ids = nodes.iter().map(|&node| Ok(structure_of(document, node)?.id()));
            let ids = ids.collect::<Result<Vec<_>>>()?;
            document.highlight(ids, if add { Highlight::Add } else { Highlight::New });
            Ok(())
        })
    })
}

#[unsafe(no_mangle)]
pub extern "C" fn webcgm_document_clear_highlight(document: DocumentMut<'_>) -> Status {
    call(|| {
        given(document, "document")?.0.lock(|| false)?.clear_highlight();
        Ok(())
    })
}

/// Takes a CSS colour in place of red.
#[unsafe(no_mangle)]
pub extern "C" fn webcgm_document_set_highlight_colour(
    document: DocumentMut<'_>,
    colour: Text,
) -> Status {
    call(|| {
        let colour = colour.get("colour")?.parse()?;
        given(document, "document")?.0.lock(|| false)?.set_highlight_colour(colour);
        Ok(())
    })
}

/// Sets one of WebCGM's style properties on a picture or a structure, such as "stroke-color" to
/// "#ff0000", "intensity" to "30%", or either to "inherit".
#[unsafe(no_mangle)]
pub extern "C" fn webcgm_document_set_style(
    document: DocumentMut<'_>,
    node: Node,
    property: Text,
    value: Text,
) -> Status {
    edit(document, node, |document, id| {
        Ok(document.set_style(id, Style::parse(property.get("property")?, value.get("value")?)?)?)
    })
}

/// Sets one of WebCGM's attributes on a structure, such as "screentip", or "visibility" to "off".
#[unsafe(no_mangle)]
pub extern "C" fn webcgm_document_set_attribute(
    document: DocumentMut<'_>,
    node: Node,
    name: Text,
    value: Text,
) -> Status {
    edit(document, node, |document, id| {
        Ok(document.set_attribute(id, Attribute::parse(name.get("name")?, value.get("value")?)?)?)
    })
}

#[unsafe(no_mangle)]
pub extern "C" fn webcgm_document_remove_attribute(
    document: DocumentMut<'_>,
    node: Node,
    name: Text,
) -> Status {
    edit(document, node, |it, id| Ok(it.remove_attribute(id, name.get("name")?.parse()?)?))
}

/// Moves a structure in NVDC from where the file has it.
#[unsafe(no_mangle)]
pub extern "C" fn webcgm_document_set_transform(
    document: DocumentMut<'_>,
    node: Node,
    transform: Option<&Matrix>,
) -> Status {
    edit(document, node, |document, id| {
        let transform = given(transform, "transform")?.into();
        Ok(document.set_transform(id, transform, TransformMode::Replace)?)
    })
}

#[unsafe(no_mangle)]
pub extern "C" fn webcgm_document_set_layer_visibility(
    document: DocumentMut<'_>,
    name: Text,
    visible: bool,
) -> Status {
    call(|| {
        let name = name.get("name")?;
        let exists = change(document, |document| Ok(document.set_layer_visibility(name, visible)))?;
        exists.then_some(()).ok_or_else(|| Failure::invalid(format!("no layer is named {name:?}")))
    })
}

/// Undoes all changes to the current picture, but keeps the view.
#[unsafe(no_mangle)]
pub extern "C" fn webcgm_document_reload_picture(document: DocumentMut<'_>) -> Status {
    call(|| {
        given(document, "document")?.0.lock(|| false)?.reload_picture();
        Ok(())
    })
}

/// Follows a fragment such as "#id(impeller,zoom+newHighlight)". It warns of what is not there.
///
/// The library reads no file for "xcf(...)", and warns: see `webcgm_fragment_companion`.
#[unsafe(no_mangle)]
pub extern "C" fn webcgm_document_navigate(document: DocumentMut<'_>, fragment: Text) -> Status {
    call_warning(|warnings| {
        let fragment: Fragment = fragment.get("fragment")?.parse()?;
        warnings.add(change(document, |document| Ok(document.navigate(&fragment)))?);
        warnings.add(fragment.companion().map(|it| format!("the companion {it:?} is not read")));
        Ok(())
    })
}

/// The address of the companion file that a fragment names, for the host to read and apply. `uri`
/// is null if it names none.
#[unsafe(no_mangle)]
pub extern "C" fn webcgm_fragment_companion(
    fragment: Text,
    uri: Option<&mut MaybeUninit<*mut c_char>>,
) -> Status {
    call(|| {
        let uri = out(uri, "uri")?;
        if let Some(companion) = fragment.get("fragment")?.parse::<Fragment>()?.companion() {
            *uri = Parcel::send_text(companion);
        }
        Ok(())
    })
}

/// Makes the address of a link or a companion file absolute. `base` is the URL of the metafile,
/// such as "file:///manual/pump.cgm", and not its path.
#[unsafe(no_mangle)]
pub extern "C" fn webcgm_fragment_resolve(
    base: Text,
    reference: Text,
    uri: Option<&mut MaybeUninit<*mut c_char>>,
) -> Status {
    call(|| {
        let uri = out(uri, "uri")?;
        *uri =
            Parcel::send_text(&fragment::resolve(base.get("base")?, reference.get("reference")?)?);
        Ok(())
    })
}

/// Applies an XML companion file (XCF) to the current picture. It can warn.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn webcgm_document_apply_companion(
    document: DocumentMut<'_>,
    data: *const u8,
    size: usize,
) -> Status {
    call_warning(|warnings| {
        // SAFETY: The header has an array hold as many items as its size says.
        let data = unsafe { array(data, size, "data") }?;
        warnings.add(change(document, |document| Ok(document.apply_companion(data)?))?);
        Ok(())
    })
}

/// Gives the callouts their titles and parts from S1000D data modules, parts catalogues and ICN
/// metadata files. They know the figure by the name of its `file`, which may be "". It can warn.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn webcgm_document_apply_s1000d(
    document: DocumentMut<'_>,
    modules: *const File,
    count: usize,
    file: Text,
) -> Status {
    call_warning(|warnings| {
        let budget = given(document, "document")?.0.terms().budget();
        let (file, mut read) = (Some(file.get("file")?).filter(|it| !it.is_empty()), Vec::new());
        // SAFETY: The header has an array hold as many items as its count says.
        for File { name, data, size } in unsafe { array(modules, count, "modules") }? {
            let name = name.get("a module's name")?;
            // SAFETY: The same holds for the arrays in a struct.
            let data = unsafe { array(*data, *size, "a module's data") }?;
            let module = Module::parse_within(name, data, &budget).map_err(Failure::from);
            let refusal = || Failure::new(Status::Malformed, "it is no S1000D module");
            let module =
                module.and_then(|it| it.ok_or_else(refusal)).map_err(|it| it.about(name))?;
            warnings.add(module.warnings().iter().map(|warning| format!("{name}: {warning}")));
            read.push(module);
        }
        let modules = DataSet::new(read);
        warnings.add(change(document, |document| Ok(document.apply_s1000d(&modules, file)?))?);
        Ok(())
    })
}
