//! A document in a window: drawing, zooming and panning.

use std::{
    mem::{self, MaybeUninit},
    sync::{Arc, Mutex},
};

use webcgm::{
    dom::{self, NodeId},
    viewer::EventKind,
};
use webcgm_common::Shared;

use crate::{
    arguments::{Out, given, lock, out},
    document::DocumentMut,
    draw::PixelTarget,
    geometry::{Matrix, Point, Rect},
    options::{self, Options},
    status::{Failure, Result, Status, call, call_warning, release},
    tree::{Node, structure_of},
};

/// A document in a rectangle of pixels, with the state of the pointer.
///
/// It shows its document as that is now, and zooming and panning change the document's view.
pub struct Viewer {
    shared: Arc<Shared>,
    /// It owns a document, so between calls it holds a stand-in.
    inner: Mutex<webcgm::viewer::Viewer>,
    /// The object of a click that the host has not been told of.
    pub(crate) clicked: Arc<Mutex<Option<NodeId>>>,
}

/// A handle that the call changes. The header has it without `const`.
pub type ViewerMut<'a> = Option<&'a Viewer>;

/// Gives the document back, even after a panic.
struct Loan<'a>(&'a mut webcgm::viewer::Viewer, &'a mut webcgm::Document);

impl Loan<'_> {
    fn swap(&mut self) {
        mem::swap(self.0.document_mut(), self.1);
    }
}

impl Drop for Loan<'_> {
    fn drop(&mut self) {
        self.swap();
    }
}

/// Lends the document to the viewer for `work`.
pub fn with<T>(
    viewer: Option<&Viewer>,
    work: impl FnOnce(&mut webcgm::viewer::Viewer) -> Result<T>,
) -> Result<T> {
    let viewer = given(viewer, "viewer")?;
    let mut inner = lock(&viewer.inner);
    viewer.shared.query(
        || false,
        |document| {
            let mut loan = Loan(&mut inner, document);
            loan.swap();
            // This tells the document the shape of the window, which fragments move the view by.
            loan.0.document_mut();
            work(loan.0)
        },
    )
}

/// `numbers` are the arguments that must be finite.
fn set(
    viewer: Option<&Viewer>,
    numbers: &[f64],
    change: impl FnOnce(&mut webcgm::viewer::Viewer),
) -> Status {
    call(|| {
        if let Some(wrong) = numbers.iter().find(|number| !number.is_finite()) {
            return Err(Failure::invalid(format!("{wrong} is not a finite number")));
        }
        with(viewer, |viewer| {
            change(viewer);
            Ok(())
        })
    })
}

pub fn get<T: Default>(
    viewer: Option<&Viewer>,
    result: Out<'_, T>,
    read: impl FnOnce(&mut webcgm::viewer::Viewer) -> T,
) -> Status {
    call(|| {
        let result = out(result, "the result")?;
        *result = with(viewer, |viewer| Ok(read(viewer)))?;
        Ok(())
    })
}

/// Shows `document` in `width` by `height` pixels. A side of 0 counts as 1.
///
/// Two viewers of one document share its view. For two views, clone the document.
#[unsafe(no_mangle)]
pub extern "C" fn webcgm_viewer_new(
    document: DocumentMut<'_>,
    width: u32,
    height: u32,
    viewer: Option<&mut MaybeUninit<Option<Box<Viewer>>>>,
) -> Status {
    call(|| {
        let (viewer, shared) = (out(viewer, "viewer")?, &given(document, "document")?.0);
        let stand_in = webcgm::Document::new(shared.lock(|| false)?.metafile());
        let mut inner = webcgm::viewer::Viewer::new(stand_in, width, height);
        let clicked = Arc::new(Mutex::new(None));
        let noted = Arc::clone(&clicked);
        inner.add_event_listener(EventKind::Click, move |event, _| *lock(&noted) = event.target());
        let new = Viewer { shared: Arc::clone(shared), inner: Mutex::new(inner), clicked };
        with(Some(&new), |_| Ok(()))?;
        *viewer = Some(Box::new(new));
        Ok(())
    })
}

#[unsafe(no_mangle)]
pub extern "C" fn webcgm_viewer_free(viewer: Option<Box<Viewer>>) {
    release(|| drop(viewer));
}

impl Drop for Viewer {
    fn drop(&mut self) {
        // Closing a viewer makes its document forget the shape of the window.
        if let Ok(mut document) = self.shared.lock(|| false) {
            *document = webcgm::viewer::Viewer::new(document.clone(), 1, 1).close();
        }
    }
}

/// Sets its size, and fits the same view into it.
#[unsafe(no_mangle)]
pub extern "C" fn webcgm_viewer_resize(viewer: ViewerMut<'_>, width: u32, height: u32) -> Status {
    set(viewer, &[], |viewer| viewer.resize(width, height))
}

/// Sets how many pixels beside a line still pick it. At first it is 3.
#[unsafe(no_mangle)]
pub extern "C" fn webcgm_viewer_set_tolerance(viewer: ViewerMut<'_>, pixels: f64) -> Status {
    set(viewer, &[pixels], |viewer| viewer.set_tolerance(pixels))
}

/// Keeps panning and zooming out from showing more beside the picture than they must.
#[unsafe(no_mangle)]
pub extern "C" fn webcgm_viewer_set_confined(viewer: ViewerMut<'_>, confined: bool) -> Status {
    set(viewer, &[], |viewer| viewer.set_confined(confined))
}

/// Draws what it shows, as `webcgm_document_render_region` does. It can warn.
///
/// `buffer` has the viewer's size, or a multiple of it for a dense screen.
#[unsafe(no_mangle)]
pub extern "C" fn webcgm_viewer_draw(
    viewer: Option<&Viewer>,
    options: Option<&Options>,
    buffer: Option<&PixelTarget>,
) -> Status {
    call_warning(|warnings| {
        let budget = given(viewer, "viewer")?.shared.terms().budget();
        let (options, buffer) = (options::values(options)?, given(buffer, "buffer")?);
        let (region, mut document) =
            with(viewer, |it| Ok((it.visible_rect(), it.document().clone())))?;
        // Each side of a multiple may have been rounded.
        let (width, height) = (f64::from(buffer.width), f64::from(buffer.height));
        let proportion = region.width() / region.height();
        if (width - height * proportion).abs() > 1.0 + proportion {
            return Err(Failure::invalid("the buffer has another shape than the viewer"));
        }
        document.set_budget(&budget);
        warnings.add(buffer.fill(|pixels| document.render_region(region, pixels, &options))?);
        Ok(())
    })
}

/// Magnifies by `factor`, keeping in place what is at the pixel (x, y). Zooming out ends at the
/// whole picture.
#[unsafe(no_mangle)]
pub extern "C" fn webcgm_viewer_zoom(viewer: ViewerMut<'_>, factor: f64, x: f64, y: f64) -> Status {
    set(viewer, &[factor, x, y], |viewer| _ = viewer.zoom(factor, dom::Point::new(x, y)))
}

/// Moves the picture right by `dx` pixels and down by `dy`.
#[unsafe(no_mangle)]
pub extern "C" fn webcgm_viewer_pan(viewer: ViewerMut<'_>, dx: f64, dy: f64) -> Status {
    set(viewer, &[dx, dy], |viewer| _ = viewer.pan(dx, dy))
}

/// Goes back to the whole picture.
#[unsafe(no_mangle)]
pub extern "C" fn webcgm_viewer_reset_view(viewer: ViewerMut<'_>) -> Status {
    set(viewer, &[], webcgm::viewer::Viewer::reset_view)
}

/// Brings a structure into view, unless all of it is there.
#[unsafe(no_mangle)]
pub extern "C" fn webcgm_viewer_reveal(viewer: ViewerMut<'_>, node: Node) -> Status {
    call(|| {
        with(viewer, |viewer| {
            viewer.reveal(structure_of(viewer.document(), node)?.id());
            Ok(())
        })
    })
}

/// The same for a rectangle of NVDC, such as that of a match.
#[unsafe(no_mangle)]
pub extern "C" fn webcgm_viewer_reveal_rect(viewer: ViewerMut<'_>, rect: Option<&Rect>) -> Status {
    let Some(it) = rect else { return call(|| given(rect, "rect").map(drop)) };
    set(viewer, &[it.xll, it.yll, it.xur, it.yur], |viewer| _ = viewer.reveal_rect(it.into()))
}

/// The part of NVDC that fills it.
#[unsafe(no_mangle)]
pub extern "C" fn webcgm_viewer_visible_rect(
    viewer: Option<&Viewer>,
    rect: Option<&mut MaybeUninit<Rect>>,
) -> Status {
    get(viewer, rect, |viewer| Rect::of(Some(viewer.visible_rect())))
}

/// The transform from NVDC to its pixels.
#[unsafe(no_mangle)]
pub extern "C" fn webcgm_viewer_view_matrix(
    viewer: Option<&Viewer>,
    matrix: Option<&mut MaybeUninit<Matrix>>,
) -> Status {
    get(viewer, matrix, |viewer| viewer.view_matrix().into())
}

#[unsafe(no_mangle)]
pub extern "C" fn webcgm_viewer_to_pixel(
    viewer: Option<&Viewer>,
    x: f64,
    y: f64,
    pixel: Option<&mut MaybeUninit<Point>>,
) -> Status {
    get(viewer, pixel, |viewer| viewer.to_pixel(dom::Point::new(x, y)).into())
}

#[unsafe(no_mangle)]
pub extern "C" fn webcgm_viewer_to_nvdc(
    viewer: Option<&Viewer>,
    x: f64,
    y: f64,
    nvdc: Option<&mut MaybeUninit<Point>>,
) -> Status {
    get(viewer, nvdc, |viewer| viewer.to_nvdc(dom::Point::new(x, y)).into())
}
