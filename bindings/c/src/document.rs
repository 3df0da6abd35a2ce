//! Documents, their pictures and their view.

use std::{ffi::c_char, mem::MaybeUninit, sync::Arc};

use webcgm_common::Shared;

use crate::{
    arguments::{given, out},
    geometry::Rect,
    metafile::Metafile,
    parcel::Parcel,
    status::{Failure, Result, Status, call, release},
    tree::{Node, number},
};

/// A metafile as it is shown: with its current picture, its styles, its highlights and its view.
pub struct Document(pub(crate) Arc<Shared>);

/// A handle that the call changes. The header has it without `const`.
pub type DocumentMut<'a> = Option<&'a Document>;

/// A picture of a document.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct Picture {
    /// The root of its tree.
    pub node: Node,
    pub id: *const c_char,
    /// Its place in the file, from 0.
    pub index: usize,
    /// In millimetres.
    pub width: f64,
    /// In millimetres.
    pub height: f64,
    /// The rectangle that is fitted into an image or a viewer: at first, the whole picture.
    pub view: Rect,
}

/// For work that is too short to need a deadline.
pub fn brief<T>(
    document: Option<&Document>,
    work: impl FnOnce(&mut webcgm::Document) -> Result<T>,
) -> Result<T> {
    work(&mut *given(document, "document")?.0.lock(|| false)?)
}

/// For a pass over the whole picture.
pub fn survey<T>(
    document: Option<&Document>,
    work: impl FnOnce(&webcgm::Document) -> Result<T>,
) -> Result<T> {
    given(document, "document")?.0.survey(|| false, work)
}

/// For a query that uses the document's caches, and may have to fill them.
pub fn query<T>(
    document: Option<&Document>,
    work: impl FnOnce(&webcgm::Document) -> Result<T>,
) -> Result<T> {
    given(document, "document")?.0.query(|| false, |it| work(it))
}

/// For a change whose time the file decides. One that fails changes nothing.
pub fn change<T>(
    document: Option<&Document>,
    work: impl FnOnce(&mut webcgm::Document) -> Result<T>,
) -> Result<T> {
    given(document, "document")?.0.change(|| false, work)
}

fn handle(shared: Shared) -> Option<Box<Document>> {
    Some(Box::new(Document(Arc::new(shared))))
}

/// Makes a document in which nothing has been changed. It costs next to nothing.
#[unsafe(no_mangle)]
pub extern "C" fn webcgm_document_new(
    metafile: Option<&Metafile>,
    document: Option<&mut MaybeUninit<Option<Box<Document>>>>,
) -> Status {
    call(|| {
        let (document, metafile) = (out(document, "document")?, given(metafile, "metafile")?);
        *document = handle(Shared::new(metafile.unchanged.clone(), metafile.terms.clone()));
        Ok(())
    })
}

/// Makes a document that starts with the changes of another, and is changed apart from it.
#[unsafe(no_mangle)]
pub extern "C" fn webcgm_document_clone(
    document: Option<&Document>,
    clone: Option<&mut MaybeUninit<Option<Box<Document>>>>,
) -> Status {
    call(|| {
        let clone = out(clone, "clone")?;
        *clone = handle(given(document, "document")?.0.duplicate(|| false)?);
        Ok(())
    })
}

#[unsafe(no_mangle)]
pub extern "C" fn webcgm_document_free(document: Option<Box<Document>>) {
    release(|| drop(document));
}

/// The current picture: the one that is drawn, searched and changed.
#[unsafe(no_mangle)]
pub extern "C" fn webcgm_document_picture(
    document: Option<&Document>,
    picture: Option<&mut MaybeUninit<*mut Picture>>,
) -> Status {
    call(|| {
        let (picture, mut parcel) = (out(picture, "picture")?, Parcel::default());
        let record = brief(document, |document| {
            let it = document.picture();
            Ok(Picture {
                node: number(it.id()),
                id: parcel.text(it.picture_id()),
                index: it.index(),
                width: it.width(),
                height: it.height(),
                view: Rect::of(Some(it.view())),
            })
        })?;
        *picture = parcel.send(&[record]);
        Ok(())
    })
}

/// Makes the picture at `index`, counted from 0, the current one.
#[unsafe(no_mangle)]
pub extern "C" fn webcgm_document_select_picture(
    document: DocumentMut<'_>,
    index: usize,
) -> Status {
    call(|| {
        let exists = brief(document, |document| Ok(document.select_picture(index)))?;
        exists.then_some(()).ok_or_else(|| Failure::invalid(format!("there is no picture {index}")))
    })
}

/// Fits `view` into the image or the viewer, and centres it.
#[unsafe(no_mangle)]
pub extern "C" fn webcgm_document_set_view(
    document: DocumentMut<'_>,
    view: Option<&Rect>,
) -> Status {
    call(|| {
        let is_valid = brief(document, |it| Ok(it.set_view(given(view, "view")?.into())))?;
        let refusal =
            || Failure::invalid("a view must be finite, with its lower left corner first");
        is_valid.then_some(()).ok_or_else(refusal)
    })
}

/// All pictures, structures and text as JSON, as `webcgm info --json` prints them.
#[unsafe(no_mangle)]
pub extern "C" fn webcgm_document_info(
    document: Option<&Document>,
    json: Option<&mut MaybeUninit<*mut c_char>>,
) -> Status {
    call(|| {
        let json = out(json, "json")?;
        let text =
            survey(document, |it| Ok(it.info().warnings(it.metafile().warnings()).to_json()?))?;
        *json = Parcel::send_text(&text);
        Ok(())
    })
}
