//! Hotspots, indexed by their bounds.

use kurbo::Rect;
use static_aabb2d_index::{StaticAABB2DIndex, StaticAABB2DIndexBuilder};

use crate::{
    base::{Budget, Cached, Reservation, Result},
    scene::model::{Id, Primitive, Structure},
};

/// A part of an interactive region (3.2.1.1).
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Hotspot {
    Primitive(Id<Primitive>),
    Region(Id<Structure>),
}

/// Hotspots in a packed R-tree.
pub(super) struct Hotspots {
    items: Vec<Hotspot>,
    tree: Option<StaticAABB2DIndex<f64>>,
    held: Reservation,
}

impl Hotspots {
    /// What one takes in the list and in the tree.
    const BYTES_EACH: u64 = 64;

    pub fn new(mut boxes: Vec<(Hotspot, Rect)>, budget: &Budget) -> Result<Self> {
        let held = budget.reserve(boxes.len() as u64 * Self::BYTES_EACH)?;
        boxes.retain(|(_, bounds)| bounds.is_finite());
        let mut builder = StaticAABB2DIndexBuilder::new(boxes.len());
        for (_, bounds) in &boxes {
            let bounds = bounds.abs();
            builder.add(bounds.x0, bounds.y0, bounds.x1, bounds.y1);
        }
        let items = boxes.iter().map(|&(item, _)| item).collect();
        Ok(Self { items, tree: builder.build().ok(), held })
    }

    /// The hotspots whose bounds touch `area`, in no particular order.
    pub fn near(&self, area: Rect) -> impl Iterator<Item = Hotspot> {
        let query =
            move |tree: &StaticAABB2DIndex<f64>| tree.query(area.x0, area.y0, area.x1, area.y1);
        self.tree.iter().flat_map(query).map(|index| self.items[index])
    }
}

impl Cached for Hotspots {
    fn bytes(&self) -> usize {
        self.held.bytes() as usize
    }
}
