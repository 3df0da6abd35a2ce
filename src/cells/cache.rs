//! Keeps decoded tiles from one drawing to the next, since a viewer redraws on every drag.

use std::{
    collections::VecDeque,
    sync::{Arc, Mutex, MutexGuard, PoisonError},
};

use super::plane::Plane;
use crate::base::Result;

/// Where a tile's plane is kept.
#[derive(Debug, Default)]
pub(super) struct Slot(Mutex<Option<Arc<Plane>>>);

/// Bounds the memory of the planes of one metafile. The oldest go first, and the newest stays
/// whatever its size, so that a sheet drawn in bands is decoded once.
#[derive(Debug, Default)]
pub(crate) struct Cache(Mutex<Ledger>);

#[derive(Debug, Default)]
struct Ledger {
    filled: VecDeque<(Arc<Slot>, usize)>,
    bytes: usize,
}

impl Cache {
    const BUDGET: usize = 96 << 20;

    /// The memory of the planes that are kept.
    pub fn bytes(&self) -> usize {
        lock(&self.0).bytes
    }

    /// The plane in `slot`, which `decode` makes if there is none. Other threads that want the
    /// same plane wait for it.
    pub(super) fn plane(
        &self,
        slot: &Arc<Slot>,
        decode: impl FnOnce() -> Result<Plane>,
    ) -> Result<Arc<Plane>> {
        let plane = {
            let mut kept = lock(&slot.0);
            match &*kept {
                Some(plane) => return Ok(Arc::clone(plane)),
                None => Arc::clone(kept.insert(Arc::new(decode()?))),
            }
        };
        let evicted = lock(&self.0).admit(slot, plane.bytes());
        evicted.iter().for_each(|slot| *lock(&slot.0) = None);
        Ok(plane)
    }
}

impl Ledger {
    /// Enters a slot, and gives those that must be emptied for it.
    fn admit(&mut self, slot: &Arc<Slot>, bytes: usize) -> Vec<Arc<Slot>> {
        let mut evicted = Vec::new();
        while self.bytes.saturating_add(bytes) > Cache::BUDGET
            && let Some((oldest, freed)) = self.filled.pop_front()
        {
            self.bytes -= freed;
            evicted.push(oldest);
        }
        self.bytes += bytes;
        self.filled.push_back((Arc::clone(slot), bytes));
        evicted
    }
}

/// A panic in the host's cancellation check leaves nothing here half changed.
fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_oldest_planes_make_room_and_the_newest_always_stays() {
        let slots: [Arc<Slot>; 4] = Default::default();
        let mut ledger = Ledger::default();
        assert!(ledger.admit(&slots[0], Cache::BUDGET / 2).is_empty());
        assert!(ledger.admit(&slots[1], Cache::BUDGET / 2).is_empty());
        assert!(matches!(&ledger.admit(&slots[2], 1)[..], [old] if Arc::ptr_eq(old, &slots[0])));
        assert_eq!(ledger.admit(&slots[3], Cache::BUDGET * 2).len(), 2);
        assert_eq!(ledger.filled.len(), 1);
    }
}
