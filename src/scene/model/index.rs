//! Lookups that are built on first use and then serve every document of a metafile.

use std::{
    hash::{BuildHasher, RandomState},
    sync::{Arc, OnceLock},
};

use kurbo::Rect;
use static_aabb2d_index::{StaticAABB2DIndex, StaticAABB2DIndexBuilder};

use super::{Id, Picture, Primitive, Structure, StructureKind};
use crate::base::{Budget, Reservation, Result};

#[derive(Clone, Debug, Default)]
pub(crate) struct Indexes {
    ids: OnceLock<ByString>,
    names: OnceLock<ByString>,
    layer_names: OnceLock<ByString>,
    /// What can be picked while no overlay moves or resizes it.
    pub hotspots: OnceLock<Hotspots>,
    pub(super) nominal_dash_width: OnceLock<f64>,
    /// Rough bounds of each primitive's ink, for close views.
    pub ink_boxes: OnceLock<(Box<[[f32; 4]]>, Reservation)>,
}

impl Indexes {
    /// What an id or a name takes while its index is built. The model is charged this in advance,
    /// so that a lookup never fails for want of memory.
    pub const BYTES_PER_KEY: usize = 48;

    /// The memory of the other indexes that have been built.
    pub(super) fn bytes(&self) -> usize {
        let hotspots = self.hotspots.get().map_or(0, |it| it.held.bytes());
        (hotspots + self.ink_boxes.get().map_or(0, |it| it.1.bytes())) as usize
    }
}

/// The value in `slot`, which is built if there is none. A failure leaves the slot empty.
pub(crate) fn get_or_build<T>(slot: &OnceLock<T>, build: impl FnOnce() -> Result<T>) -> Result<&T> {
    match slot.get() {
        Some(value) => Ok(value),
        None => build().map(|value| slot.get_or_init(|| value)),
    }
}

/// Structures in the order of their keys' hashes. Two flat lists take a fraction of a hash map's
/// memory, and are freed at once. The hashes have 64 bits and a random key.
#[derive(Clone, Debug, Default)]
struct ByString {
    key: RandomState,
    hashes: Vec<u64>,
    structures: Vec<Id<Structure>>,
}

impl ByString {
    fn new(picture: &Picture, keys: fn(&Structure) -> &[String], budget: &Budget) -> Result<Self> {
        // Sorting cannot be stopped, so it is done in buckets by the first byte.
        let (mut index, mut buckets) = (Self::default(), vec![Vec::new(); 256]);
        for (id, structure) in picture.structures.all().ids().zip(picture.structures.iter()) {
            // 5.3, 5.7.5: a grnode cannot be addressed.
            for key in keys(structure).iter().filter(|_| structure.kind != StructureKind::Grnode) {
                let hash = index.key.hash_one(key.as_str());
                buckets[(hash >> 56) as usize].push((hash, id));
                budget.tick(4 + key.len() / 8)?;
            }
        }
        let count = buckets.iter().map(Vec::len).sum();
        index.hashes.reserve_exact(count);
        index.structures.reserve_exact(count);
        for mut bucket in buckets {
            budget.tick(8 * bucket.len())?;
            bucket.sort_unstable();
            bucket.dedup();
            index.hashes.extend(bucket.iter().map(|entry| entry.0));
            index.structures.extend(bucket.iter().map(|entry| entry.1));
        }
        Ok(index)
    }

    fn get(&self, key: &str) -> &[Id<Structure>] {
        let hash = self.key.hash_one(key);
        let start = self.hashes.partition_point(|&other| other < hash);
        &self.structures[start..self.hashes.partition_point(|&other| other <= hash)]
    }
}

/// What a structure can be looked up by.
#[derive(Clone, Copy)]
pub(crate) enum Key<'a> {
    /// WebCGM 1.0 lets a structure be continued under the same id, so several may have one.
    Id(&'a str),
    Name(&'a str),
    LayerName(&'a str),
}

impl Picture {
    /// The structures that have `key`, in order.
    pub fn structures_with(&self, key: Key<'_>, budget: &Budget) -> Result<&[Id<Structure>]> {
        let Indexes { ids, names, layer_names, .. } = &self.indexes;
        let (slot, keys, key): (_, fn(&Structure) -> &[String], _) = match key {
            Key::Id(id) => (ids, |it| std::slice::from_ref(&it.id), id),
            Key::Name(name) => (names, |it| &it.attributes.names, name),
            Key::LayerName(name) => (layer_names, |it| it.attributes.layer_name.as_slice(), name),
        };
        Ok(get_or_build(slot, || ByString::new(self, keys, budget))?.get(key))
    }
}

/// A part of an interactive region (3.2.1.1).
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Hotspot {
    Primitive(Id<Primitive>),
    Region(Id<Structure>),
}

/// Hotspots in a packed R-tree.
#[derive(Clone, Debug)]
pub(crate) struct Hotspots {
    items: Vec<Hotspot>,
    tree: Option<Arc<StaticAABB2DIndex<f64>>>,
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
        Ok(Self { items, tree: builder.build().ok().map(Arc::new), held })
    }

    /// The hotspots whose bounds touch `area`, in no particular order.
    pub fn near(&self, area: Rect) -> impl Iterator<Item = Hotspot> {
        let query = move |tree: &Arc<StaticAABB2DIndex<f64>>| {
            tree.query(area.x0, area.y0, area.x1, area.y1)
        };
        self.tree.iter().flat_map(query).map(|index| self.items[index])
    }
}
