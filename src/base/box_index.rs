//! Items, indexed by their bounds.

use std::panic::{RefUnwindSafe, UnwindSafe};

use kurbo::Rect;
use static_aabb2d_index::{StaticAABB2DIndex, StaticAABB2DIndexBuilder};

use super::{Budget, Cached, Reservation, Result};

/// Items in a packed R-tree. One whose bounds are not finite is left out.
pub(crate) struct BoxIndex<T> {
    items: Vec<T>,
    tree: Option<StaticAABB2DIndex<f64>>,
    held: Reservation,
}

impl<T: Copy> BoxIndex<T> {
    /// What an item takes in the tree and in the list.
    const BYTES_EACH: u64 = 56 + size_of::<T>() as u64;

    pub fn new(mut boxes: Vec<(T, Rect)>, budget: &Budget) -> Result<Self> {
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

    /// The items whose bounds touch `area`, in no particular order. They are found as they are
    /// asked for.
    pub fn near(&self, area: Rect) -> impl Iterator<Item = T> {
        let Rect { x0, y0, x1, y1 } = area;
        let found = self.tree.iter().flat_map(move |tree| tree.query_iter(x0, y0, x1, y1));
        found.map(|index| self.items[index])
    }
}

impl<T: Send + Sync + RefUnwindSafe + UnwindSafe + 'static> Cached for BoxIndex<T> {
    fn bytes(&self) -> usize {
        self.held.bytes() as usize
    }
}
