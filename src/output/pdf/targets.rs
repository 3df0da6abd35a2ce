//! The places on a page that links can zoom to.

use std::collections::BTreeMap;

use kurbo::{Rect, Size};

use super::sheet::Sheet;
use crate::{
    base::{Budget, Reservation, Result},
    paint::Scene,
};

/// No side of a target is shorter than this part of the figure's longer side.
const SMALLEST: f64 = 0.01;

/// What an entry takes beside its key, where the nodes of the tree are half full.
const MEMORY_PER_ENTRY: usize = 192;

/// Each rectangle is in the page's own space. An object without one has nothing on the page.
pub(super) struct Targets {
    ids: BTreeMap<String, Option<Rect>>,
    names: BTreeMap<String, Option<Rect>>,
    _held: Reservation,
}

impl Targets {
    /// They count against `budget`, which must last until the file ends.
    pub fn new(scene: &Scene<'_>, sheet: &Sheet, budget: &Budget) -> Result<Self> {
        let (mut ids, mut names, mut held) =
            (BTreeMap::new(), BTreeMap::new(), budget.reservation());
        let (picture, view) = (scene.picture, &sheet.view);
        let least = SMALLEST * view.window.size().max_side();
        for id in picture.structures.all().ids() {
            scene.budget.tick(16)?;
            let structure = &picture.structures[id];
            if !structure.kind.is_object() {
                continue;
            }
            // Its transform is gathered from its ancestors.
            scene.budget.tick(256)?;
            let target = scene.target_of(id)?.map(|it| view.transform.transform_rect_bbox(it));
            let area = target.filter(|it| it.overlaps(view.window)).map(|target| {
                let seen = target.intersect(view.window);
                let size = seen.size().max(Size::new(least, least));
                let area =
                    sheet.to_page.transform_rect_bbox(Rect::from_center_size(seen.center(), size));
                // A tenth of a point is exact enough for a view, and is short to write.
                area.scale_from_origin(10.0).expand().scale_from_origin(0.1)
            });
            let mut add = |map: &mut BTreeMap<String, Option<Rect>>, key: &str| {
                scene.budget.tick(64 + key.len())?;
                held.add(MEMORY_PER_ENTRY + key.len())?;
                let known = map.entry(key.to_owned()).or_default();
                *known = known.iter().copied().chain(area).reduce(|a, b| a.union(b));
                Result::<()>::Ok(())
            };
            add(&mut ids, &structure.id)?;
            structure.attributes.names.iter().try_for_each(|name| add(&mut names, name))?;
        }
        Ok(Self { ids, names, _held: held })
    }

    /// `None` if no object has the id.
    pub fn by_id(&self, id: &str) -> Option<Option<Rect>> {
        self.ids.get(id).copied()
    }

    /// `None` if no object has the name.
    pub fn by_name(&self, name: &str) -> Option<Option<Rect>> {
        self.names.get(name).copied()
    }

    /// The id of each object that is on the page, and its place.
    pub fn on_page(&self) -> impl Iterator<Item = (&str, Rect)> {
        self.ids.iter().filter_map(|(id, &area)| Some((id.as_str(), area?)))
    }
}
