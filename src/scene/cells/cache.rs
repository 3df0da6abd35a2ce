//! Keeps decoded tiles from one drawing to the next, since a viewer redraws on every drag.
//!
//! Each tile has a [`Slot`] for its plane, so a hit needs no lookup. The [`Cache`] only lists the
//! slots that are filled, and empties them first in, first out when they take too much memory.
//!
//! A slot is locked while its tile is decoded. No thread holds the lock of a slot and that of the
//! queue at the same time, so they cannot deadlock.

use std::{
    collections::VecDeque,
    sync::{Arc, Mutex, MutexGuard, PoisonError},
};

use super::{job::Job, plane::Plane};
use crate::base::{Limit, Result};

/// Where a tile's plane is kept.
#[derive(Debug, Default)]
pub(super) struct Slot {
    plane: Mutex<Option<Arc<Plane>>>,
}

/// Bounds the memory of the planes of one metafile. The newest stays whatever its size until
/// another is needed, so that a large sheet that is drawn in strips is decoded only once.
#[derive(Debug, Default)]
pub(crate) struct Cache {
    queue: Mutex<EvictionQueue>,
}

#[derive(Debug, Default)]
struct EvictionQueue {
    /// The oldest is at the front.
    filled: VecDeque<Entry>,
    /// The sum over `filled`.
    bytes: usize,
}

#[derive(Debug)]
struct Entry {
    slot: Arc<Slot>,
    bytes: usize,
}

impl Cache {
    const MOST_BYTES: u64 = 96 << 20;

    /// The memory of the planes that are kept.
    pub fn bytes(&self) -> usize {
        lock(&self.queue).bytes
    }

    /// The plane in `slot`, which `decode` makes if there is none. Other threads that want the
    /// same plane wait for it.
    pub(super) fn plane(
        &self,
        slot: &Arc<Slot>,
        job: &mut Job<'_>,
        decode: impl FnOnce(&Job<'_>) -> Result<Plane>,
    ) -> Result<Arc<Plane>> {
        if let Some(plane) = &*lock(&slot.plane) {
            return Ok(Arc::clone(plane));
        }
        let share = job.budget.limits().get(Limit::MemoryBytes) / 8;
        let most_bytes = Self::MOST_BYTES.min(share) as usize;
        // An oversized plane from last time is freed before the next one is decoded.
        self.trim(most_bytes, 0, job);
        let plane = {
            let mut kept = lock(&slot.plane);
            match &*kept {
                Some(plane) => return Ok(Arc::clone(plane)),
                None => Arc::clone(kept.insert(Arc::new(decode(job)?))),
            }
        };
        lock(&self.queue).admit(slot, plane.bytes());
        self.trim(most_bytes, 1, job);
        Ok(plane)
    }

    /// Empties slots until the rest take at most `most_bytes`, or only `keep_newest` are left.
    /// Then it charges `job` with those that remain.
    fn trim(&self, most_bytes: usize, keep_newest: usize, job: &mut Job<'_>) {
        let evicted = lock(&self.queue).evict(most_bytes, keep_newest);
        evicted.iter().for_each(|slot| *lock(&slot.plane) = None);
        job.planes.record(self.bytes() as u64);
    }
}

impl EvictionQueue {
    fn admit(&mut self, slot: &Arc<Slot>, bytes: usize) {
        self.bytes += bytes;
        self.filled.push_back(Entry { slot: Arc::clone(slot), bytes });
    }

    /// Removes entries as [`Cache::trim`] describes, and returns their slots for it to empty.
    fn evict(&mut self, most_bytes: usize, keep_newest: usize) -> Vec<Arc<Slot>> {
        let mut evicted = Vec::new();
        while self.bytes > most_bytes
            && self.filled.len() > keep_newest
            && let Some(oldest) = self.filled.pop_front()
        {
            self.bytes -= oldest.bytes;
            evicted.push(oldest.slot);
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
        let mut queue = EvictionQueue::default();
        let mut admit = |index: usize, bytes| {
            queue.admit(&slots[index], bytes);
            queue.evict(100, 1)
        };
        assert!(admit(0, 50).is_empty());
        assert!(admit(1, 50).is_empty());
        assert!(matches!(&admit(2, 1)[..], [old] if Arc::ptr_eq(old, &slots[0])));
        assert_eq!(admit(3, 200).len(), 2);
        assert_eq!(queue.filled.len(), 1);
        assert_eq!(queue.evict(100, 0).len(), 1);
    }
}
