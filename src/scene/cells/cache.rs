//! Keeps decoded tiles from one drawing to the next, since a viewer redraws on every drag.

use std::{
    collections::VecDeque,
    sync::{Arc, Mutex, MutexGuard, PoisonError},
};

use super::{job::Job, plane::Plane};
use crate::base::{Limit, Result};

/// Where a tile's plane is kept.
#[derive(Debug, Default)]
pub(super) struct Slot(Mutex<Option<Arc<Plane>>>);

/// Bounds the memory of the planes of one metafile. The oldest go first, and the newest stays
/// whatever its size until another is needed, so that a sheet drawn in bands is decoded once.
#[derive(Debug, Default)]
pub(crate) struct Cache(Mutex<Ledger>);

#[derive(Debug, Default)]
struct Ledger {
    filled: VecDeque<(Arc<Slot>, usize)>,
    bytes: usize,
}

impl Cache {
    const MOST_BYTES: u64 = 96 << 20;

    /// The memory of the planes that are kept.
    pub fn bytes(&self) -> usize {
        lock(&self.0).bytes
    }

    /// The plane in `slot`, which `decode` makes if there is none. Other threads that want the
    /// same plane wait for it.
    pub(super) fn plane(
        &self,
        slot: &Arc<Slot>,
        job: &mut Job<'_>,
        decode: impl FnOnce(&Job<'_>) -> Result<Plane>,
    ) -> Result<Arc<Plane>> {
        if let Some(plane) = &*lock(&slot.0) {
            return Ok(Arc::clone(plane));
        }
        let share = job.budget.limits().get(Limit::MemoryBytes) / 8;
        let most = Self::MOST_BYTES.min(share) as usize;
        self.trim(most, 0, job);
        let plane = {
            let mut kept = lock(&slot.0);
            match &*kept {
                Some(plane) => return Ok(Arc::clone(plane)),
                None => Arc::clone(kept.insert(Arc::new(decode(job)?))),
            }
        };
        lock(&self.0).admit(slot, plane.bytes());
        self.trim(most, 1, job);
        Ok(plane)
    }

    /// Empties slots until `most` bytes or `spared` slots are left, and charges `job` with the rest.
    fn trim(&self, most: usize, spared: usize, job: &mut Job<'_>) {
        let evicted = lock(&self.0).evict(most, spared);
        evicted.iter().for_each(|slot| *lock(&slot.0) = None);
        job.planes.record(self.bytes() as u64);
    }
}

impl Ledger {
    fn admit(&mut self, slot: &Arc<Slot>, bytes: usize) {
        self.bytes += bytes;
        self.filled.push_back((Arc::clone(slot), bytes));
    }

    /// Gives the slots that must be emptied, the oldest first.
    fn evict(&mut self, most: usize, spared: usize) -> Vec<Arc<Slot>> {
        let mut evicted = Vec::new();
        while self.bytes > most
            && self.filled.len() > spared
            && let Some((oldest, freed)) = self.filled.pop_front()
        {
            self.bytes -= freed;
            evicted.push(oldest);
        }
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
        let mut admit = |index: usize, bytes| {
            ledger.admit(&slots[index], bytes);
            ledger.evict(100, 1)
        };
        assert!(admit(0, 50).is_empty());
        assert!(admit(1, 50).is_empty());
        assert!(matches!(&admit(2, 1)[..], [old] if Arc::ptr_eq(old, &slots[0])));
        assert_eq!(admit(3, 200).len(), 2);
        assert_eq!(ledger.filled.len(), 1);
        assert_eq!(ledger.evict(100, 0).len(), 1);
    }
}
