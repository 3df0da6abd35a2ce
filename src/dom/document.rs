//! A metafile with what has been changed in it (5.7.3, 5.7.5).

use std::{collections::HashMap, sync::Arc};

use super::id::Slot;
use super::state::State;
use super::viewport::Viewport;
use super::{Node, NodeId, Picture, Rect};
use crate::aci::Aci;
use crate::base::Colour;
use crate::fonts::Fonts;
use crate::model::Metafile;
use crate::overlay::Overlay;
use crate::paint::Scene;

/// A metafile as it is shown: with its attributes, styles, transforms, highlights and view.
///
/// It shares the metafile's data, so making one costs next to nothing and a server can make one for
/// each request. It starts at the first picture.
///
/// ```
/// use webcgm::{Document, Metafile, RenderOptions};
///
/// let metafile = Metafile::parse(include_bytes!("../../examples/sample.cgm"))?;
/// let image = Document::new(&metafile).render(&RenderOptions::new().width(400))?;
/// assert_eq!(image.width(), 400);
/// # Ok::<(), webcgm::Error>(())
/// ```
#[derive(Clone, Debug)]
#[doc(alias("WebCGMMetafile", "getWebCGMDocument"))]
pub struct Document {
    metafile: Metafile,
    current: usize,
    states: HashMap<usize, State>,
    /// The state of every picture that is not in `states`.
    untouched: State,
    fonts: Fonts,
    aci: Aci,
    /// What stays on show while redrawing is off.
    held: Option<Showing>,
    /// Set by a viewer.
    pub(crate) viewport: Option<Viewport>,
}

#[derive(Clone, Debug)]
struct Showing {
    picture: usize,
    overlay: Arc<Overlay>,
    view: Option<kurbo::Rect>,
}

impl Document {
    /// A document in which nothing has been changed, with the embedded fonts.
    pub fn new(metafile: &Metafile) -> Self {
        Self {
            metafile: metafile.clone(),
            current: 0,
            states: HashMap::new(),
            untouched: State::default(),
            fonts: Fonts::new(),
            aci: Aci::default(),
            held: None,
            viewport: None,
        }
    }

    /// The metafile, which has the id, the version and the description.
    pub fn metafile(&self) -> &Metafile {
        &self.metafile
    }

    /// All its pictures. There is at least one, and since WebCGM 2.0 no more.
    #[doc(alias = "firstPicture")]
    pub fn pictures(&self) -> impl ExactSizeIterator<Item = Picture<'_>> + DoubleEndedIterator {
        (0..self.metafile.0.pictures.len()).map(|index| self.picture_at(index))
    }

    /// The current picture: the one that is drawn, and that companion files are applied to.
    pub fn picture(&self) -> Picture<'_> {
        self.picture_at(self.current)
    }

    /// Makes the picture at `index`, counted from 0, the current one. False if there is none.
    pub fn select_picture(&mut self, index: usize) -> bool {
        let exists = index < self.metafile.0.pictures.len();
        if exists {
            self.current = index;
        }
        exists
    }

    /// The node with this id, if there is one.
    pub fn node(&self, id: NodeId) -> Option<Node<'_>> {
        let (picture, slot) = id.parts()?;
        let structures = self.metafile.0.pictures.get(picture)?.structures.len();
        let node = Node { document: self, picture, slot };
        let exists = match slot {
            Slot::Picture | Slot::PictureId => true,
            Slot::Structure(id) | Slot::StructureId(id) | Slot::Attribute(id, _) => {
                id.index() < structures
            }
            Slot::Xml(_) => node.entry().is_some(),
        };
        exists.then_some(node)
    }

    /// Sets the fonts that text is drawn and measured with.
    ///
    /// Documents that are given clones of one [`Fonts`] share its cache of glyphs.
    pub fn set_fonts(&mut self, fonts: Fonts) {
        self.fonts = fonts;
    }

    /// Sets the font substitutions and the defaults of a configuration file.
    pub fn set_aci(&mut self, aci: Aci) {
        self.aci = aci;
    }

    /// Sets the colour of highlights. At first it is red.
    pub fn set_highlight_colour(&mut self, colour: Colour) {
        for state in self.states.values_mut().chain([&mut self.untouched]) {
            state.overlay_mut().highlight_colour = colour;
        }
    }

    /// Fits `view` into the image or the viewport, and centres it.
    ///
    /// It returns false, and changes nothing, if `view` is not finite, is a single point, or has its
    /// corners the wrong way round.
    #[doc(alias = "setView")]
    pub fn set_view(&mut self, view: Rect) -> bool {
        let size = view.to_kurbo().size();
        let valid = size.is_finite() && size.min_side() >= 0.0 && size.max_side().is_normal();
        if valid {
            self.current_mut().view = Some(view.to_kurbo());
        }
        valid
    }

    /// Turns redrawing off or on. While it is off, the document is drawn as it was when it went off.
    #[doc(alias = "setRedraw")]
    pub fn set_redraw(&mut self, enabled: bool) {
        let State { overlay, view, .. } = self.state(self.current);
        let now = Showing { picture: self.current, overlay: overlay.clone(), view: *view };
        self.held = (!enabled).then(|| self.held.take().unwrap_or(now));
    }

    /// Undoes all changes to the current picture, those of companion files too, but keeps the view.
    #[doc(alias = "reloadPicture")]
    pub fn reload_picture(&mut self) {
        let old = self.state(self.current);
        let new =
            State { view: old.view, metadata: old.metadata.emptied(), ..self.untouched.clone() };
        *self.current_mut() = new;
    }

    /// What is to be drawn, and its view unless that is the initial one.
    pub(crate) fn showing(&self) -> (Scene<'_>, Option<kurbo::Rect>) {
        match &self.held {
            Some(held) => (self.scene(held.picture, &held.overlay), held.view),
            None => (self.picture().scene(), self.state(self.current).view),
        }
    }

    /// Goes back to the initial view.
    pub(crate) fn reset_view(&mut self) {
        self.current_mut().view = None;
    }

    /// The part of the current picture that fills the viewport, or an image of the picture's shape.
    pub(crate) fn window(&self) -> kurbo::Rect {
        let extent = self.picture().model().extent();
        let viewport = self.viewport.unwrap_or(Viewport::new(extent.size()));
        viewport.window(extent, self.state(self.current).view)
    }

    pub(super) fn scene<'a>(&'a self, picture: usize, overlay: &'a Overlay) -> Scene<'a> {
        let (data, fonts, aci) = (&self.metafile.0, &self.fonts, &self.aci);
        Scene { picture: &data.pictures[picture], overlay, fonts, aci, limits: &data.limits }
    }

    pub(super) fn state(&self, picture: usize) -> &State {
        self.states.get(&picture).unwrap_or(&self.untouched)
    }

    pub(super) fn state_mut(&mut self, picture: usize) -> &mut State {
        self.states.entry(picture).or_insert_with(|| self.untouched.clone())
    }

    pub(super) fn current_mut(&mut self) -> &mut State {
        self.state_mut(self.current)
    }

    fn picture_at(&self, picture: usize) -> Picture<'_> {
        Picture(Node { document: self, picture, slot: Slot::Picture })
    }
}
