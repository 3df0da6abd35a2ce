//! Finding what may lie at a place, without looking at everything.
//!
//! One index, shared by all documents of a metafile, has everything where the file puts it. A
//! second has what a document has moved or resized. Stale entries of the first do no harm, since
//! each candidate is then tested where it really is.

use kurbo::Rect;

use crate::{
    base::{BoxIndex, Reservation, Result},
    dom::Picture,
    paint::Scene,
    scene::model::{Id, Primitive, Shape, Span, Structure},
};

use crate::scene::{
    model::region_bounds,
    overlay::{Cursor, Overlay},
};

/// A part of an interactive region (3.2.1.1).
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Hotspot {
    Primitive(Id<Primitive>),
    Region(Id<Structure>),
}

type Hotspots = BoxIndex<Hotspot>;

/// The hotspots whose bounds may touch `area`, which is in NVDC. Some may come twice.
pub(super) fn near(picture: Picture<'_>, area: Rect) -> Result<impl Iterator<Item = Hotspot>> {
    let scene = picture.scene();
    let original = picture.model().caches.get_or_build(|| {
        let overlay = Overlay::default();
        everything(&Scene { overlay: &overlay, ..scene })
    })?;
    Ok(original.near(area).chain(picture.caches().get_or_build(|| displaced(&scene))?.near(area)))
}

fn everything(scene: &Scene<'_>) -> Result<Hotspots> {
    let mut boxes = Boxes::new(scene);
    boxes.primitives(scene.picture.primitives.all())?;
    scene.picture.structures.all().ids().try_for_each(|id| boxes.region(id))?;
    Hotspots::new(boxes.found, scene.budget)
}

fn displaced(scene: &Scene<'_>) -> Result<Hotspots> {
    let Scene { picture, overlay, .. } = *scene;
    if overlay.picture_style.resizes() {
        return everything(scene);
    }
    let mut changed: Vec<_> = overlay.structures.iter().collect();
    changed.sort_unstable_by_key(|(id, _)| **id);
    let (mut boxes, mut done) = (Boxes::new(scene), Id::new(0));
    for (&id, changes) in changed {
        if id < done {
            continue;
        }
        boxes.region(id)?;
        if changes.transform.is_some() || changes.style.resizes() {
            let Structure { descendants, primitives, .. } = picture.structures[id];
            descendants.ids().try_for_each(|id| boxes.region(id))?;
            // The text that a substring belongs to stands just outside it.
            let Span { start, end } = primitives;
            let start = Id::new(start.index().saturating_sub(1));
            let end = Id::new(end.index() + 1).min(picture.primitives.next_id());
            boxes.primitives(Span { start, end })?;
            done = descendants.end;
        }
    }
    Hotspots::new(boxes.found, scene.budget)
}

struct Boxes<'a> {
    scene: &'a Scene<'a>,
    cursor: Cursor<'a>,
    found: Vec<(Hotspot, Rect)>,
    held: Reservation,
}

impl<'a> Boxes<'a> {
    fn new(scene: &'a Scene<'a>) -> Self {
        Self {
            scene,
            cursor: Cursor::new(scene.overlay, scene.picture),
            found: Vec::new(),
            held: scene.budget.reservation(),
        }
    }

    fn primitives(&mut self, span: Span<Primitive>) -> Result<()> {
        for id in span.ids() {
            let primitive = &self.scene.picture.primitives[id];
            self.scene.budget.tick(self.scene.reach_steps(primitive))?;
            if primitive.structure.is_some() || matches!(primitive.shape, Shape::Text(_)) {
                let bounds = self.scene.ink_bounds(primitive, self.cursor.at(primitive.structure));
                self.held.make_room(&mut self.found, 1)?;
                self.found.push((Hotspot::Primitive(id), bounds));
            }
        }
        Ok(())
    }

    fn region(&mut self, id: Id<Structure>) -> Result<()> {
        let region = &self.scene.overlay.attributes(self.scene.picture, id).region;
        if !region.is_empty() {
            let bounds =
                region_bounds(region, self.cursor.at(Some(id)).transform, self.scene.budget)?;
            self.held.make_room(&mut self.found, 1)?;
            self.found.extend(bounds.map(|bounds| (Hotspot::Region(id), bounds)));
        }
        Ok(())
    }
}
