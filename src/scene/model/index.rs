//! Finding structures by id or by name. Each index is built on first use, and serves every
//! document.

use std::{
    hash::{BuildHasher, RandomState},
    sync::OnceLock,
};

use super::{Id, Picture, Structure, StructureKind};
use crate::base::{Budget, Result};

#[derive(Clone, Debug, Default)]
pub(crate) struct Indexes {
    ids: OnceLock<ByString>,
    names: OnceLock<ByString>,
    layer_names: OnceLock<ByString>,
}

impl Indexes {
    /// What an id or a name takes while its index is built. The model is charged this in advance,
    /// so that a lookup never fails for want of memory.
    pub const BYTES_PER_KEY: usize = 48;
}

/// The value in `slot`, which is built if there is none. A failure leaves the slot empty.
fn get_or_build<T>(slot: &OnceLock<T>, build: impl FnOnce() -> Result<T>) -> Result<&T> {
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
            index.hashes.extend(bucket.iter().map(|&(hash, _)| hash));
            index.structures.extend(bucket.iter().map(|&(_, id)| id));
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
        let Indexes { ids, names, layer_names } = &self.indexes;
        let (slot, keys, key): (_, fn(&Structure) -> &[String], _) = match key {
            Key::Id(id) => (ids, |it| std::slice::from_ref(&it.id), id),
            Key::Name(name) => (names, |it| &it.attributes.names, name),
            Key::LayerName(name) => (layer_names, |it| it.attributes.layer_name.as_slice(), name),
        };
        Ok(get_or_build(slot, || ByString::new(self, keys, budget))?.get(key))
    }
}
