//! Hotspots: the objects that offer the user something, and the nearest one to a finger.

use kurbo::Rect;

use super::{
    Viewer,
    focus::can_be_reached,
    pick::{candidates, read},
};
use crate::{
    dom::{NodeId, Picture, Point, Structure},
    paint::View,
    scene::model,
};

impl<'a> Picture<'a> {
    /// Its [hotspots](Viewer::is_hotspot), in the order of the metafile.
    pub fn hotspots(&self) -> impl DoubleEndedIterator<Item = Structure<'a>> + use<'a> {
        self.structures().filter(can_be_reached).filter(offers_something)
    }
}

impl Viewer {
    /// Whether an object deserves a mark under the pointer and a stop for the Tab key.
    ///
    /// A hotspot is visible and interactive, and has a region, a link, a screentip or the name of a
    /// callout: one that starts with a digit, or any name on an object of a few primitives. A mere
    /// group is none, though events reach it as the standard says.
    pub fn is_hotspot(&self, node: NodeId) -> bool {
        self.structure(node).is_some_and(|object| offers_something(&object) && object.is_target())
    }

    /// Those of the [`objects`](Self::objects) that are [hotspots](Self::is_hotspot).
    pub fn hotspots(&self) -> impl DoubleEndedIterator<Item = Structure<'_>> {
        self.document.picture().hotspots()
    }

    /// The object that a finger at `pixel` means: the hotspot there, or else the nearest within
    /// `reach` pixels, or else whatever [`pick`](Self::pick) finds.
    pub fn pick_within(&self, pixel: Point, reach: f64) -> Option<NodeId> {
        let under = self.pick(pixel);
        let looks_further = reach > 0.0
            && reach.is_finite()
            && self.viewport.size.to_rect().contains(pixel.to_kurbo())
            && !under.is_some_and(|node| self.is_hotspot(node));
        looks_further.then(|| self.nearest_hotspot(pixel, reach)).flatten().or(under)
    }

    /// Of several that are as near, it is the last in the metafile.
    fn nearest_hotspot(&self, pixel: Point, reach: f64) -> Option<NodeId> {
        let (picture, point) = (self.document.picture(), pixel.to_kurbo());
        let window = Rect::from_points(point, point).inflate(reach + 1.0, reach + 1.0);
        let view = View::new(self.transform(), window, 1.0);
        let mut nearest = None;
        for (inner, part) in self.document.attempt(|_| candidates(picture, &view))? {
            self.document.attempt(|budget| budget.tick(256))?;
            let Some((object, reading)) = read(picture, inner, part, &view, offers_something)
            else {
                continue;
            };
            let distance = if reading.covered { 0.0 } else { reading.distance };
            if distance <= reach && nearest.is_none_or(|(least, _)| distance < least) {
                nearest = Some((distance, object));
            }
        }
        nearest.map(|(_, object)| picture.structure(object).id())
    }
}

fn offers_something(object: &Structure<'_>) -> bool {
    let primitives = object.model().structures[object.index].primitives.range().len();
    let names_callout = |name: &String| {
        let first = name.trim_start().chars().next();
        first.is_some_and(|it| {
            it.is_ascii_digit() || primitives <= model::Structure::MOST_IN_CALLOUT
        })
    };
    !object.region().is_empty()
        || !object.links().is_empty()
        || object.screentip().is_some_and(|text| !text.trim().is_empty())
        || object.names().iter().any(names_callout)
}
