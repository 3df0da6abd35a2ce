//! An interactive view of a document, for any toolkit.
//!
//! The host gives a [`Viewer`] its size and the pointer's [`Input`]. The viewer picks, runs the
//! listeners, and answers with [`Action`]s for the host to carry out. Pixels count from the top
//! left corner of the viewport.
//!
//! ```
//! use webcgm::viewer::{Action, Input, Viewer};
//! use webcgm::{Document, Metafile, RenderOptions};
//!
//! let metafile = Metafile::parse(include_bytes!("../../examples/sample.cgm"))?;
//! let mut viewer = Viewer::new(Document::new(&metafile), 800, 600);
//! let mut frame = vec![0; 800 * 600 * 4];
//! viewer.draw(&mut frame, &RenderOptions::new())?;
//!
//! let callout = viewer.document().picture().structure_by_id("callout-3").unwrap();
//! let pixel = viewer.to_pixel(callout.target_rect().unwrap().centre());
//! let actions = viewer.handle(Input::moved(pixel));
//! assert!(actions.contains(&Action::ShowScreentip("Impeller".into())));
//! # Ok::<(), webcgm::Error>(())
//! ```

mod dispatch;
mod event;
mod focus;
mod hotspots;
mod input;
mod layers;
mod outline;
mod pick;
mod pointer;
mod probe;
mod reach;
mod search;
mod view;

use kurbo::Size;

pub use dispatch::{Action, ListenerId};
pub use event::{Event, EventKind};
pub use input::{Button, Input, Modifiers};
pub use layers::Layer;
pub use search::Match;

pub use crate::output::viewport::{Align, Mapping};
use crate::{
    base::{Result, Warning},
    dom::{Document, NodeId, Structure},
    output::{
        render::{self, RenderOptions},
        viewport::Viewport,
    },
    paint::Scene,
};

/// A [`Document`] in a rectangle of pixels, with the state of the pointer and the event listeners.
///
/// See the [module](self) for an example.
#[derive(Debug)]
pub struct Viewer {
    document: Document,
    viewport: Viewport,
    /// In pixels.
    tolerance: f64,
    fixed: bool,
    confined: bool,
    pointer: pointer::Pointer,
    listeners: dispatch::Listeners,
    /// Whether the document's `load` event has been dispatched.
    announced: bool,
}

impl Viewer {
    /// Shows `document` in `width` by `height` pixels. A side of 0 counts as 1.
    ///
    /// The `load` event waits for the first [`draw`](Self::draw) or [`handle`](Self::handle), so
    /// that listeners can be added before it.
    pub fn new(document: Document, width: u32, height: u32) -> Self {
        let mut viewer = Self {
            document,
            viewport: Viewport::new(Size::ZERO),
            tolerance: pick::DEFAULT_TOLERANCE,
            fixed: false,
            confined: false,
            pointer: pointer::Pointer::default(),
            listeners: dispatch::Listeners::default(),
            announced: false,
        };
        viewer.resize(width, height);
        viewer
    }

    /// The document on show.
    pub fn document(&self) -> &Document {
        &self.document
    }

    /// The document, for changing it or for [`navigate`](Document::navigate). Draw again
    /// afterwards.
    pub fn document_mut(&mut self) -> &mut Document {
        self.document.set_window_shape(Some(self.viewport.shape()));
        &mut self.document
    }

    /// Shows another document, and gives back the old one. Listeners and settings stay.
    ///
    /// It dispatches `unload` for the old document, then `load` for the new.
    #[doc(alias = "src")]
    pub fn open(&mut self, document: Document) -> Document {
        self.unload();
        let old = std::mem::replace(&mut self.document, document);
        self.pointer = pointer::Pointer::default();
        self.load();
        old
    }

    /// Dispatches `unload`, and gives back the document.
    pub fn close(mut self) -> Document {
        self.unload();
        self.document
    }

    /// Draws the view into `pixels`: rows of straight RGBA from the top, without padding.
    ///
    /// The size in `options` is not used.
    ///
    /// # Errors
    ///
    /// If `pixels` is not four bytes for each pixel of the viewport, or as
    /// [`Document::render`] fails. A drawing that fails may have replaced some of the rows.
    pub fn draw(&mut self, pixels: &mut [u8], options: &RenderOptions) -> Result<Vec<Warning>> {
        self.load();
        let (scene, view) = self.document.showing();
        let scene = Scene { budget: &options.bounding(&self.document.job()), ..scene };
        let transform = self.viewport.transform(scene.picture.extent(), view);
        render::draw_into(&scene, transform, pixels, self.width(), self.height(), options)
    }

    /// The structure with this id, if it is in the picture on show.
    fn structure(&self, node: NodeId) -> Option<Structure<'_>> {
        let structure = self.document.node(node)?.as_structure()?;
        (structure.root() == self.document.picture()).then_some(structure)
    }
}
