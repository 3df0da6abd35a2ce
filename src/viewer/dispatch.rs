//! The processing order of 5.7.10: listeners, then feedback and links, then panning.

use std::fmt;

use super::{Button, Event, EventKind, Input, Viewer};
use crate::dom::{Document, Link};

/// What the host is to do after an input.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Action {
    /// Show this text beside the pointer.
    ShowScreentip(String),
    /// Show the cursor that stands for a link.
    ShowLinkCursor,
    /// Take away the screentip and the link cursor, if they are showing.
    ClearFeedback,
    /// Go to this link. It comes from the file, so decide first whether to trust it.
    ///
    /// If [`split`](crate::fragment::split) finds no resource in it, its fragment is for
    /// [`Document::navigate`]. Otherwise [`resolve`](crate::fragment::resolve) it.
    Follow(Link),
    /// Let the user choose one of these links, and follow that.
    Offer(Vec<Link>),
    /// Draw again: the view has moved, or a listener may have changed the document.
    Redraw,
}

/// Names a listener, for removing it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct ListenerId(u64);

type Listener = Box<dyn FnMut(&mut Event, &mut Document) + Send>;

#[derive(Default)]
pub(super) struct Listeners {
    entries: Vec<(ListenerId, EventKind, Listener)>,
    issued: u64,
}

impl fmt::Debug for Listeners {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_map().entries(self.entries.iter().map(|(id, kind, _)| (id, kind))).finish()
    }
}

impl Viewer {
    /// Adds a listener, which runs after those of its kind that were added before it.
    ///
    /// ```
    /// use webcgm::fragment::Highlight;
    /// use webcgm::viewer::{EventKind, Viewer};
    /// # let metafile = webcgm::Metafile::parse(include_bytes!("../../examples/sample.cgm"))?;
    ///
    /// let mut viewer = Viewer::new(webcgm::Document::new(&metafile), 800, 600);
    /// viewer.add_event_listener(EventKind::Click, |event, document| {
    ///     document.highlight(event.target(), Highlight::New);
    ///     event.prevent_default();
    /// });
    /// # Ok::<(), webcgm::Error>(())
    /// ```
    #[doc(alias("addEventListener", "WebCGMEventListener", "handleEvent"))]
    pub fn add_event_listener(
        &mut self,
        kind: EventKind,
        listener: impl FnMut(&mut Event, &mut Document) + Send + 'static,
    ) -> ListenerId {
        self.listeners.issued += 1;
        let id = ListenerId(self.listeners.issued);
        self.listeners.entries.push((id, kind, Box::new(listener)));
        id
    }

    /// Removes a listener, if it is still there.
    #[doc(alias = "removeEventListener")]
    pub fn remove_event_listener(&mut self, id: ListenerId) {
        self.listeners.entries.retain(|entry| entry.0 != id);
    }

    /// Takes one input: dispatches its events, pans if it is a drag, and says what else to do.
    pub fn handle(&mut self, input: Input) -> Vec<Action> {
        self.load();
        let events = self.events(input);
        let mut actions = self.dispatch(events);
        let dragged = self.pointer.take_drag().is_some_and(|drag| self.pan(drag.x, drag.y));
        if dragged && !actions.contains(&Action::Redraw) {
            actions.push(Action::Redraw);
        }
        actions
    }

    /// What follows an event once its listeners have run. It reads the document as they left it.
    pub fn default_actions(&self, event: &Event) -> Vec<Action> {
        if event.kind == EventKind::MouseOut {
            return vec![Action::ClearFeedback];
        }
        let target = event.target.filter(|_| !event.prevented).and_then(|it| self.structure(it));
        let Some(object) = target else { return Vec::new() };
        match (event.kind, object.links()) {
            (EventKind::MouseOver, links) => {
                let tip = object.screentip().filter(|text| !text.trim().is_empty());
                let tip = tip.map(|text| Action::ShowScreentip(text.into()));
                tip.into_iter().chain(links.first().map(|_| Action::ShowLinkCursor)).collect()
            }
            // The secondary button is the host's, for its context menu.
            _ if event.button == Button::Secondary => Vec::new(),
            (EventKind::Click, [only]) => vec![Action::Follow(only.clone())],
            (EventKind::Click, links @ [_, ..]) => vec![Action::Offer(links.to_vec())],
            _ => Vec::new(),
        }
    }

    pub(super) fn dispatch(&mut self, events: impl IntoIterator<Item = Event>) -> Vec<Action> {
        let (mut actions, mut heard) = (Vec::new(), false);
        for mut event in events {
            let kind = event.kind;
            for (.., listener) in self.listeners.entries.iter_mut().filter(|it| it.1 == kind) {
                self.document.set_window_shape(Some(self.viewport.shape()));
                listener(&mut event, &mut self.document);
                heard = true;
            }
            if kind == EventKind::MouseDown && event.prevented {
                self.pointer.forbid_drag();
            }
            actions.extend(self.default_actions(&event));
        }
        actions.extend(heard.then_some(Action::Redraw));
        actions
    }

    pub(super) fn load(&mut self) {
        if !std::mem::replace(&mut self.announced, true) {
            self.dispatch([Event::new(EventKind::Load, None)]);
        }
    }

    pub(super) fn unload(&mut self) {
        if std::mem::take(&mut self.announced) {
            self.dispatch([Event::new(EventKind::Unload, None)]);
        }
        self.document.set_window_shape(None);
    }
}
