//! Following a fragment (3.1.2).

use kurbo::Axis;

use super::{Document, NodeId, Rect};
use crate::{
    base::{Origin, Warning, WarningKind, Warnings},
    fragment::{Fragment, Navigation, ObjectSelector, PictureSelector},
    scene::model::Key,
};

impl Document {
    /// Selects the fragment's picture, and changes the view and the highlighting as it says.
    ///
    /// It warns of a picture or an object that is not there. A companion file is left to the host:
    /// see [`Fragment::companion`].
    pub fn navigate(&mut self, fragment: &Fragment) -> Vec<Warning> {
        if let Some(id) = fragment.undivided_id().filter(|id| self.means_one_id(fragment, id)) {
            return self.navigate(&Fragment::new(ObjectSelector::Id(id)));
        }
        let mut missing = Vec::new();
        if let Some(selector) = fragment.picture() {
            let index = self.find_picture(selector).unwrap_or_else(|(fallback, message)| {
                missing.push(message);
                fallback
            });
            self.select_picture(index);
        }
        if let Some(selector) = fragment.objects() {
            missing.extend(self.go_to(selector, fragment).err());
        }
        let mut warnings = Warnings::default();
        if let Some(Err(error)) = self.is_in_job().then(|| self.job().poll()) {
            missing = vec![format!("the fragment is not followed in full: {}", error.message())];
        }
        for message in missing {
            warnings.push(WarningKind::NotFound, Origin::default(), message);
        }
        warnings.into_vec()
    }

    /// Makes fragments zoom to at most `factor` times the scale at which the whole picture fits, so
    /// that a callout is shown with its surroundings. At first there is no bound, as in 3.1.2.4.
    ///
    /// A factor below 1 counts as 1. One that is not finite removes the bound.
    pub fn set_navigation_zoom(&mut self, factor: f64) {
        self.navigation_zoom = if factor.is_finite() { factor.max(1.0) } else { f64::INFINITY };
    }

    /// Whether `a.b` was meant as one id, although 3.1.1.3 asks for the long form then.
    fn means_one_id(&self, fragment: &Fragment, id: &str) -> bool {
        let has_picture = fragment.picture().is_some_and(|it| self.find_picture(it).is_ok());
        !has_picture && self.picture().structure_by_id(id).is_some()
    }

    /// The picture's index, or else the fallback of 3.1.2.1 and a message.
    fn find_picture(&self, selector: &PictureSelector) -> Result<usize, (usize, String)> {
        let count = self.pictures().len();
        match selector {
            PictureSelector::Id(id) => (self.pictures().position(|it| it.picture_id() == id))
                .ok_or_else(|| (0, format!("no picture has the id '{id}'; the first is shown"))),
            PictureSelector::Sequence(number) if *number > count => {
                Err((count - 1, format!("there is no picture {number}; the last is shown")))
            }
            PictureSelector::Sequence(number) => Ok(number.saturating_sub(1)),
        }
    }

    fn go_to(&mut self, selector: &ObjectSelector, fragment: &Fragment) -> Result<(), String> {
        let picture = self.picture();
        let (found, what, value) = match selector {
            ObjectSelector::Id(id) => (picture.structures_with(Key::Id(id)), "id", id),
            ObjectSelector::Name(name) => (picture.structures_with(Key::Name(name)), "name", name),
            ObjectSelector::ClearHighlight => {
                self.clear_highlight();
                return Ok(());
            }
        };
        let found = found.iter().take_while(|_| self.attempt(|budget| budget.tick(256)).is_some());
        let objects = found.map(|&id| picture.structure(id));
        let objects = objects.filter(|structure| structure.structure_kind().is_object());
        let nodes: Vec<NodeId> = objects.clone().map(|object| object.id()).collect();
        if nodes.is_empty() {
            let hint = match selector {
                ObjectSelector::Id(_) if !picture.structures_with(Key::Name(value)).is_empty() => {
                    format!("; that is a name, so write #name({value})")
                }
                ObjectSelector::Name(_) if !picture.structures_with(Key::Id(value)).is_empty() => {
                    format!("; that is an id, so write #id({value})")
                }
                _ => String::new(),
            };
            return Err(format!("no object has the {what} '{value}'{hint}"));
        }
        let target = || objects.filter_map(|object| object.target_rect()).reduce(Rect::union);
        let view = match fragment.navigation() {
            None => None,
            Some(Navigation::Full) => Some(Rect::from_kurbo(picture.model().extent())),
            Some(Navigation::Zoom) => target().map(|target| self.zoomed_to(target)),
            Some(Navigation::Move) => target().map(|target| self.moved_to(target)),
        };
        if let Some(mode) = fragment.highlight() {
            self.highlight(nodes, mode);
        }
        if fragment.navigation().is_none() || view.is_some_and(|view| self.set_view(view)) {
            return Ok(());
        }
        Err(format!("the object with the {what} '{value}' has no extent to show"))
    }

    fn zoomed_to(&self, target: Rect) -> Rect {
        let extent = self.picture().model().extent();
        // A view of this size has that scale in a window of any shape.
        let least = extent.size() / self.navigation_zoom;
        if target.width() < least.width || target.height() < least.height {
            let size = least.max(target.to_kurbo().size());
            // It is moved into the picture as far as it can be, and still holds the target.
            let middle = |axis: Axis| {
                let half = size.get_coord(axis) / 2.0;
                let keep_within = |middle: f64, (low, high): (f64, f64)| {
                    let (one, other) = (low + half, high - half);
                    middle.max(one.min(other)).min(one.max(other))
                };
                let ends = [extent, target.to_kurbo()].map(|it| it.get_coords(axis));
                ends.into_iter().fold(target.centre().to_kurbo().get_coord(axis), keep_within)
            };
            let centre = (middle(Axis::Horizontal), middle(Axis::Vertical));
            return Rect::from_kurbo(kurbo::Rect::from_center_size(centre, size));
        }
        if target.width() > 0.0 || target.height() > 0.0 { target } else { self.moved_to(target) }
    }

    /// The view that centres `target` at the present scale, or fits it if it is too large.
    pub(crate) fn moved_to(&self, target: Rect) -> Rect {
        let window = self.window_size();
        if target.width() > window.width || target.height() > window.height {
            return target;
        }
        Rect::from_kurbo(kurbo::Rect::from_center_size(target.centre().to_kurbo(), window))
    }
}
