//! Finding the object under the pointer (3.2.1.1, 5.7.10).

use std::{cmp::Reverse, collections::BTreeMap};

use kurbo::{Affine, Rect};

use super::{
    Viewer,
    hotspots::{self, Hotspot},
    probe::{Probe, Reading},
};
use crate::{
    base::Result,
    dom::{self, NodeId, Picture, Point},
    paint::{Painter, View},
    scene::model::{Id, Shape, Structure},
};

/// How many pixels beside a line pick it, unless the host says otherwise.
pub(super) const DEFAULT_TOLERANCE: f64 = 3.0;

impl Viewer {
    /// Sets how many pixels beside a line still pick it. At first it is 3.
    ///
    /// A value that is negative or not finite counts as 0. Regions have no tolerance.
    pub fn set_tolerance(&mut self, pixels: f64) {
        self.tolerance = if pixels.is_finite() { pixels.max(0.0) } else { 0.0 };
    }

    /// The object whose interactive region is at `pixel`.
    ///
    /// Of several it is the last in the metafile, but a later line that passes within the
    /// tolerance wins over an interior. The first pick in a metafile's picture builds an index.
    pub fn pick(&self, pixel: Point) -> Option<NodeId> {
        let (picture, point) = (self.document.picture(), pixel.to_kurbo());
        if !self.viewport.size.to_rect().contains(point) {
            return None;
        }
        pick(picture, self.transform(), point, self.tolerance)
    }
}

impl Picture<'_> {
    /// The object at a `point` of NVDC, or whose line passes within `tolerance` millimetres of it.
    ///
    /// It is what [`Viewer::pick`] finds at the scale at which that is three pixels. A tolerance
    /// that is negative or not finite counts as 0.
    pub fn pick(&self, point: Point, tolerance: f64) -> Option<NodeId> {
        /// The picture's length in pixels where there is no tolerance.
        const MOST_PIXELS: f64 = 1e5;
        let side = self.model().extent().size().max_side();
        let tolerance = if tolerance.is_finite() { tolerance.clamp(0.0, side) } else { 0.0 };
        let pixel = (tolerance / DEFAULT_TOLERANCE).max(side / MOST_PIXELS);
        let transform = Affine::scale_non_uniform(1.0 / pixel, -1.0 / pixel)
            .pre_translate(-point.to_kurbo().to_vec2());
        if !transform.is_finite() {
            return None;
        }
        pick(*self, transform, kurbo::Point::ZERO, tolerance / pixel)
    }
}

/// `transform` leads from NVDC to the pixels that `point` and `tolerance` are in.
fn pick(
    picture: Picture<'_>,
    transform: Affine,
    point: kurbo::Point,
    tolerance: f64,
) -> Option<NodeId> {
    let document = picture.document();
    let margin = tolerance + 1.0;
    let window = Rect::from_points(point, point).inflate(margin, margin);
    let view = View::new(transform, window, 1.0);
    let mut readings = BTreeMap::<_, Reading>::new();
    let mut topmost = None;
    for (inner, hotspot) in document.attempt(|_| candidates(picture, &view))? {
        if topmost > Some(inner) {
            break;
        }
        document.attempt(|budget| budget.tick(256))?;
        let Some((object, reading)) = read(picture, inner, hotspot, &view, |_| true) else {
            continue;
        };
        // Regions have no tolerance.
        if matches!(hotspot, Hotspot::Region(_)) && !reading.covered {
            continue;
        }
        readings.entry(object).and_modify(|it| *it = it.merge(reading)).or_insert(reading);
        topmost = topmost.max(reading.covered.then_some(object));
    }
    let rank = |&(object, reading): &(Id<Structure>, Reading)| {
        // In 64ths of a pixel, so that a shared boundary is as near for both sides.
        let distance = (reading.distance.min(margin) * 64.0).round() as u64;
        (Reverse(distance), reading.covered, object)
    };
    (readings.into_iter())
        .filter(|(object, _)| Some(*object) >= topmost)
        .filter(|(_, reading)| reading.covered || reading.distance <= tolerance)
        .max_by_key(rank)
        .map(|(object, _)| picture.structure(object).id())
}

/// What may be in the view's window, each with its innermost structure, the latest first.
pub(super) fn candidates(
    picture: Picture<'_>,
    view: &View,
) -> Result<Vec<(Id<Structure>, Hotspot)>> {
    let model = picture.model();
    let mut found = Vec::new();
    for hotspot in
        hotspots::near(picture, view.transform.inverse().transform_rect_bbox(view.window))?
    {
        let mut add = |inner: Option<_>| found.extend(inner.map(|inner| (inner, hotspot)));
        match hotspot {
            Hotspot::Region(id) => add(Some(id)),
            Hotspot::Primitive(id) => match model.primitives[id].shape {
                Shape::Text(text) => model.texts.owners(text).iter().for_each(|&it| add(Some(it))),
                _ => add(model.primitives[id].structure),
            },
        }
    }
    found.sort_unstable_by(|one, other| other.cmp(one));
    found.dedup();
    Ok(found)
}

/// The object that a hotspot in `inner` belongs to, and how near the middle of the window it is.
/// An object that is not `wanted` gives nothing.
pub(super) fn read(
    picture: Picture<'_>,
    inner: Id<Structure>,
    hotspot: Hotspot,
    view: &View,
    wanted: impl Fn(&dom::Structure<'_>) -> bool,
) -> Option<(Id<Structure>, Reading)> {
    let scene = picture.scene();
    let mut probe = Probe::new(view.window.center(), view.window);
    let mut painter = Painter::new(scene, *view, &mut probe);
    let is_target = |id: &Id<Structure>| picture.structure(*id).is_target();
    match hotspot {
        Hotspot::Region(_) => {
            painter
                .region_footprint(inner, &scene.overlay.computed(scene.picture, Some(inner)))
                .ok()?;
            (is_target(&inner) && wanted(&picture.structure(inner)))
                .then_some((inner, probe.reading))
        }
        Hotspot::Primitive(id) => {
            // A region stands in for its own object's primitives, but they are still part of the
            // objects around it.
            let object = (scene.picture.ancestry(Some(inner)))
                .filter(|&id| scene.overlay.attributes(scene.picture, id).region.is_empty())
                .find(is_target)
                .filter(|&id| wanted(&picture.structure(id)))?;
            let primitive = &scene.picture.primitives[id];
            let computed = scene.overlay.computed(scene.picture, primitive.structure);
            // What is over a limit is not drawn either.
            painter.footprint(primitive, &computed, |owner| owner == Some(inner)).ok()?;
            Some((object, probe.reading))
        }
    }
}
