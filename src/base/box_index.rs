//! Items, indexed by their bounds.

use std::panic::{RefUnwindSafe, UnwindSafe};

use kurbo::Rect;
use static_aabb2d_index::{StaticAABB2DIndex, StaticAABB2DIndexBuilder};

use super::{Budget, Cached, Reservation, Result};

/// The most items in one tree, since building a tree cannot be stopped.
const PER_TREE: usize = 1 << 18;

/// Items in packed R-trees. One whose bounds are not finite is left out.
pub(crate) struct BoxIndex<T> {
    items: Vec<T>,
    trees: Vec<StaticAABB2DIndex<f64>>,
    held: Reservation,
}

impl<T: Copy> BoxIndex<T> {
    /// What an item takes in its tree and in the list.
    const BYTES_EACH: u64 = 56 + size_of::<T>() as u64;

    pub fn new(mut boxes: Vec<(T, Rect)>, budget: &Budget) -> Result<Self> {
        let held = budget.reserve(boxes.len() as u64 * Self::BYTES_EACH)?;
        boxes.retain(|(_, bounds)| bounds.is_finite());
        let (mut items, mut trees) = (Vec::with_capacity(boxes.len()), Vec::new());
        for boxes in boxes.chunks(PER_TREE) {
            budget.tick(boxes.len())?;
            let mut builder = StaticAABB2DIndexBuilder::new(boxes.len());
            for (_, bounds) in boxes {
                let bounds = bounds.abs();
                builder.add(bounds.x0, bounds.y0, bounds.x1, bounds.y1);
            }
            if let Ok(tree) = builder.build() {
                trees.push(tree);
                items.extend(boxes.iter().map(|&(item, _)| item));
            }
        }
        Ok(Self { items, trees, held })
    }

    /// The items whose bounds touch `area`, in no particular order. They are found as they are
    /// asked for.
    pub fn near(&self, area: Rect) -> impl Iterator<Item = T> {
        let Rect { x0, y0, x1, y1 } = area;
        let trees = self.trees.iter().zip(self.items.chunks(PER_TREE));
        trees.flat_map(move |(tree, items)| {
            tree.query_iter(x0, y0, x1, y1).map(|index| items[index])
        })
    }
}

impl<T: Send + Sync + RefUnwindSafe + UnwindSafe + 'static> Cached for BoxIndex<T> {
    fn bytes(&self) -> usize {
        self.held.bytes() as usize
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn items_are_found_in_every_tree() {
        let at = |x: usize| Rect::new(x as f64, 0.0, x as f64 + 0.5, 1.0);
        let boxes = (0..PER_TREE + 9).map(|x| (x, at(x))).collect();
        let index = BoxIndex::new(boxes, &Budget::default()).unwrap();
        let found: Vec<_> = index.near(at(PER_TREE - 1).union(at(PER_TREE))).collect();
        assert_eq!(found, [PER_TREE - 1, PER_TREE]);
    }
}
