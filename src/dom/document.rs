//! A metafile with what has been changed in it (5.7.3, 5.7.5).

use std::{collections::HashMap, sync::Arc};

use super::{Node, NodeId, Picture, Rect, WindowShape, id::Slot, state::State};
use crate::{
    base::{Budget, Colour, Reservation, Result},
    companion::aci::Aci,
    paint::{Extents, Scene},
    scene::{model::Metafile, overlay::Overlay},
    typeset::fonts::Fonts,
};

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
    extents: Extents,
    budget: Budget,
    /// Whether the host gave the budget. Otherwise each call is a job of its own.
    is_in_job: bool,
    /// The metafile's memory, unless the budget counts that already.
    _model: Option<Arc<Reservation>>,
    /// What stays on show while redrawing is off.
    held: Option<Showing>,
    /// Without one, the window has the shape of the picture.
    window_shape: Option<WindowShape>,
    /// How many times the scale of the whole picture a fragment may zoom to.
    pub(super) navigation_zoom: f64,
}

#[derive(Clone, Debug)]
struct Showing {
    picture: usize,
    overlay: Arc<Overlay>,
    view: Option<kurbo::Rect>,
    extents: Extents,
}

impl Document {
    /// A document in which nothing has been changed, with the embedded fonts.
    ///
    /// Each call on it is held to the limits that the metafile was read under, and has no deadline.
    pub fn new(metafile: &Metafile) -> Self {
        Self { is_in_job: false, ..Self::within(metafile, &Budget::new(&metafile.0.limits)) }
    }

    /// Like [`new`](Self::new), as a part of the job that `budget` is for.
    ///
    /// The budget's limits and deadline hold for every call on the document, and for encoding its
    /// images. The metafile, the changes to it and the images all count against its memory. When it
    /// runs out, a call that cannot fail gives an empty answer, and [`Budget::poll`] gives the
    /// error.
    pub fn within(metafile: &Metafile, budget: &Budget) -> Self {
        Self {
            metafile: metafile.clone(),
            current: 0,
            states: HashMap::new(),
            untouched: State::default(),
            fonts: Fonts::new(),
            aci: Aci::default(),
            extents: Extents::default(),
            budget: budget.clone(),
            is_in_job: true,
            _model: budget.share_in(&metafile.0.held).map(Arc::new),
            held: None,
            window_shape: None,
            navigation_zoom: f64::INFINITY,
        }
    }

    /// Makes the calls from now on a part of the job that `budget` is for, as in
    /// [`within`](Self::within). A document that lives long gets a new deadline in this way.
    pub fn set_budget(&mut self, budget: &Budget) {
        self._model = None;
        self._model = budget.share_in(&self.metafile.0.held).map(Arc::new);
        self.states.values_mut().for_each(|state| budget.adopt(&mut state.held));
        (self.budget, self.is_in_job) = (budget.clone(), true);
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
        self.forget_all_extents();
    }

    /// Sets the font substitutions and the defaults of a configuration file.
    pub fn set_aci(&mut self, aci: Aci) {
        self.aci = aci;
        self.forget_all_extents();
    }

    /// Sets the colour of highlights. At first it is red.
    pub fn set_highlight_colour(&mut self, colour: Colour) {
        for state in self.states.values_mut().chain([&mut self.untouched]) {
            state.overlay_mut().highlight_colour = colour;
        }
    }

    /// Fits `view` into the image or the viewport, and centres it.
    ///
    /// It returns false, and changes nothing, if `view` is not finite, is a single point, or has
    /// its corners the wrong way round.
    #[doc(alias = "setView")]
    pub fn set_view(&mut self, view: Rect) -> bool {
        let size = view.to_kurbo().size();
        let valid = size.is_finite() && size.min_side() >= 0.0 && size.max_side().is_normal();
        if valid {
            self.presentation_mut(self.current).view = Some(view.to_kurbo());
        }
        valid
    }

    /// Turns redrawing off or on. While it is off, the document is drawn as it was when it went
    /// off.
    #[doc(alias = "setRedraw")]
    pub fn set_redraw(&mut self, enabled: bool) {
        let State { overlay, view, .. } = self.state(self.current);
        let now = Showing {
            picture: self.current,
            overlay: overlay.clone(),
            view: *view,
            extents: Extents::default(),
        };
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
            Some(Showing { picture, overlay, view, extents }) => {
                (Scene { extents, ..self.scene(*picture, overlay) }, *view)
            }
            None => (self.picture().scene(), self.state(self.current).view),
        }
    }

    /// Goes back to the initial view.
    pub(crate) fn reset_view(&mut self) {
        self.presentation_mut(self.current).view = None;
    }

    pub(crate) fn set_window_shape(&mut self, shape: Option<WindowShape>) {
        self.window_shape = shape;
    }

    /// The size in NVDC of the part of the current picture that shows.
    pub(super) fn window_size(&self) -> kurbo::Size {
        let extent = self.picture().model().extent();
        let own = WindowShape { proportions: extent.size(), covers: false };
        self.window_shape.unwrap_or(own).size(extent, self.state(self.current).view)
    }

    pub(super) fn scene<'a>(&'a self, picture: usize, overlay: &'a Overlay) -> Scene<'a> {
        let Self { metafile, fonts, aci, budget, extents, .. } = self;
        Scene { picture: &metafile.0.pictures[picture], overlay, fonts, aci, budget, extents }
    }

    /// The budget for a call that can fail.
    pub(crate) fn job(&self) -> Budget {
        if self.is_in_job { self.budget.clone() } else { self.budget.fork() }
    }

    /// Whether a call can be cancelled by the host's budget.
    pub(super) fn is_in_job(&self) -> bool {
        self.is_in_job
    }

    /// What `work` gives, for a call that cannot fail. An error is kept in the host's budget.
    pub(crate) fn attempt<T>(&self, work: impl FnOnce(&Budget) -> Result<T>) -> Option<T> {
        let result = work(&self.budget);
        if self.is_in_job { self.budget.or_stop(result) } else { result.ok() }
    }

    fn forget_all_extents(&mut self) {
        self.extents = Extents::default();
        self.held.iter_mut().for_each(|held| held.extents = Extents::default());
    }

    pub(super) fn state(&self, picture: usize) -> &State {
        self.states.get(&picture).unwrap_or(&self.untouched)
    }

    pub(super) fn state_mut(&mut self, picture: usize) -> &mut State {
        self.extents = Extents::default();
        self.presentation_mut(picture)
    }

    /// The state, for a change that moves and resizes nothing.
    pub(super) fn presentation_mut(&mut self, picture: usize) -> &mut State {
        let state = self.states.entry(picture).or_insert_with(|| self.untouched.clone());
        self.budget.adopt(&mut state.held);
        state
    }

    pub(super) fn current_mut(&mut self) -> &mut State {
        self.state_mut(self.current)
    }

    fn picture_at(&self, picture: usize) -> Picture<'_> {
        Picture(Node { document: self, picture, slot: Slot::Picture })
    }
}
