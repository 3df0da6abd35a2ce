//! Reaching objects without a pointer (E.2, E.3).

use super::{Action, Event, EventKind, Viewer};
use crate::dom::{NodeId, Rect, Structure};

impl Viewer {
    /// The objects that are visible and interactive and have an interactive region, in the order
    /// of the metafile. The Tab key stops at the [`hotspots`](Self::hotspots) among them.
    pub fn objects(&self) -> impl DoubleEndedIterator<Item = Structure<'_>> {
        self.document.picture().structures().filter(can_be_reached)
    }

    /// What a screen reader calls an object: its screentip, or else its content, its first link's
    /// title, the text that it draws, its first name, or its id.
    pub fn label(&self, node: NodeId) -> Option<String> {
        let object = self.structure(node)?;
        let own = object.own()?;
        let title = own.links.first().map(|link| link.title.clone());
        let stated = [own.screentip.clone(), own.content.clone(), title].into_iter().flatten();
        stated
            .chain(std::iter::once_with(|| object.text()))
            .chain(own.names.first().cloned())
            .find(|text| !text.trim().is_empty())
            .or_else(|| Some(object.aps_id().into()))
    }

    /// Brings an object into view unless all of it is there, and returns whether the view changed.
    pub fn reveal(&mut self, node: NodeId) -> bool {
        self.structure(node).and_then(|it| it.bounds()).is_some_and(|it| self.reveal_rect(it))
    }

    /// The same for a rectangle of NVDC, such as that of a [`Match`](super::Match).
    pub fn reveal_rect(&mut self, target: Rect) -> bool {
        if self.fixed || self.visible_rect().to_kurbo().contains_rect(target.to_kurbo()) {
            return false;
        }
        let document = self.document_mut();
        document.set_view(document.moved_to(target))
    }

    /// Clicks on the middle of an object, as the Enter key does. It may be covered by others.
    pub fn activate(&mut self, node: NodeId) -> Vec<Action> {
        self.load();
        let click = self.structure(node).filter(Structure::is_target).map(|object| Event {
            num_pressed: 1,
            position: object.bounds().map(Rect::centre).unwrap_or_default(),
            ..Event::new(EventKind::Click, Some(node))
        });
        self.dispatch(click)
    }
}

pub(super) fn can_be_reached(object: &Structure<'_>) -> bool {
    let model = object.model();
    let has_ground = object.own().is_some_and(|own| !own.region.is_empty())
        || !model.structures[object.index].primitives.range().is_empty()
        || model.text_around(object.index).is_some();
    has_ground && object.is_target()
}
