//! Counting the memory that a job holds.
//!
//! The library cannot replace the allocator, so each stage reserves what it is about to allocate.
//! Buffers whose size has a fixed bound of a few megabytes are not counted.

use std::sync::{
    Arc, Mutex, MutexGuard, PoisonError,
    atomic::{AtomicU64, Ordering::Relaxed},
};

use super::{Error, ErrorKind, Limit, Result};

/// What the allocator is taken to add to a small allocation, for its header and its rounding.
pub(crate) const ALLOCATION: usize = 32;

/// The capacity to give a full list of `capacity` items of `T` that must hold `needed`.
///
/// A small list doubles. A large one grows by an eighth, so that little of a budget goes on room
/// that is never used.
pub(crate) fn grown_capacity<T>(capacity: usize, needed: usize) -> usize {
    const DOUBLES_UP_TO: usize = 1 << 20;
    let step = capacity.min(DOUBLES_UP_TO / size_of::<T>().max(1)).max(capacity / 8);
    capacity.saturating_add(step).max(needed)
}

/// The sum of a job's reservations.
#[derive(Debug)]
pub(super) struct Meter {
    most: u64,
    held: AtomicU64,
    peak: AtomicU64,
    claim: Option<Claim>,
}

/// A job's part of a pool that it shares with others. It is the most that the job has needed so
/// far, so what is freed and soon needed again cannot be given to another job in between.
#[derive(Debug)]
struct Claim {
    pool: Arc<Meter>,
    bytes: Mutex<Reservation>,
    /// The memory that the job holds, but that the pool counts already.
    exempt: AtomicU64,
}

impl Claim {
    fn bytes(&self) -> MutexGuard<'_, Reservation> {
        self.bytes.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn cover(&self, needed: u64) -> Result<()> {
        let (needed, mut claimed) =
            (needed.saturating_sub(self.exempt.load(Relaxed)), self.bytes());
        let most = needed.max(claimed.bytes());
        claimed.resize(most).map_err(|_| {
            let message =
                format!("other jobs hold too much of the {} bytes that all share", self.pool.most);
            Error::new(ErrorKind::Busy, message)
        })
    }
}

impl Meter {
    pub fn new(most: u64, held: u64) -> Arc<Self> {
        Arc::new(Self { most, held: held.into(), peak: held.into(), claim: None })
    }

    /// A meter whose memory also counts against `pool`.
    pub fn within(most: u64, pool: &Arc<Self>) -> Arc<Self> {
        let bytes = Mutex::new(Reservation::empty(pool));
        let claim = Some(Claim { pool: Arc::clone(pool), bytes, exempt: 0.into() });
        Arc::new(Self { most: most.min(pool.most), held: 0.into(), peak: 0.into(), claim })
    }

    pub fn held(&self) -> u64 {
        self.held.load(Relaxed)
    }

    pub fn peak(&self) -> u64 {
        self.peak.load(Relaxed)
    }

    /// Fails unless `bytes` more would fit.
    #[inline]
    pub fn afford(&self, bytes: u64) -> Result<()> {
        let needed = self.held().saturating_add(bytes);
        if needed > self.most {
            return Err(Limit::MemoryBytes.refusal(needed, self.most));
        }
        self.claim.as_ref().map_or(Ok(()), |claim| claim.cover(needed))
    }

    fn take(&self, bytes: u64) -> Result<()> {
        self.afford(bytes)?;
        let fits = |held: u64| held.checked_add(bytes).filter(|&needed| needed <= self.most);
        let held = self.held.fetch_update(Relaxed, Relaxed, fits);
        let held = held.map_err(|held| Limit::MemoryBytes.refusal(held + bytes, self.most))?;
        self.peak.fetch_max(held + bytes, Relaxed);
        Ok(())
    }

    /// Lets the job hold as much as `counted` without claiming it, if the same pool counts that.
    pub fn exempt(&self, counted: &Reservation) {
        let other = counted.meter.as_ref().and_then(|meter| meter.claim.as_ref());
        if let Some((own, _)) = self
            .claim
            .as_ref()
            .zip(other)
            .filter(|(own, other)| Arc::ptr_eq(&own.pool, &other.pool))
        {
            own.exempt.fetch_max(counted.bytes, Relaxed);
        }
    }

    /// Gives back to the pool all but what the job's results still hold.
    pub fn end_job(&self) {
        if let Some(claim) = &self.claim {
            claim.bytes().record(self.held().saturating_sub(claim.exempt.load(Relaxed)));
        }
    }
}

/// Memory that counts against a [`Budget`](crate::Budget) until this is dropped.
///
/// A clone counts the same bytes again, as the clone of what it stands for would take them.
#[derive(Debug)]
#[must_use]
pub struct Reservation {
    /// `None` counts against nothing.
    meter: Option<Arc<Meter>>,
    bytes: u64,
}

impl Reservation {
    /// One that counts against no budget until it is moved to one.
    pub(crate) const fn detached() -> Self {
        Self { meter: None, bytes: 0 }
    }

    pub(super) fn empty(meter: &Arc<Meter>) -> Self {
        Self { meter: Some(Arc::clone(meter)), bytes: 0 }
    }

    pub(super) fn is_on(&self, meter: &Arc<Meter>) -> bool {
        self.meter.as_ref().is_some_and(|own| Arc::ptr_eq(own, meter))
    }

    /// The bytes that it stands for.
    pub fn bytes(&self) -> u64 {
        self.bytes
    }

    /// Makes it stand for `bytes`, which may be more or fewer than before.
    ///
    /// # Errors
    ///
    /// If the job would then hold more than [`Limit::MemoryBytes`]. Nothing has then changed.
    #[inline]
    pub fn resize(&mut self, bytes: u64) -> Result<()> {
        match &self.meter {
            Some(meter) if bytes > self.bytes => meter.take(bytes - self.bytes)?,
            Some(meter) if bytes < self.bytes => {
                meter.held.fetch_sub(self.bytes - bytes, Relaxed);
            }
            _ => {}
        }
        self.bytes = bytes;
        Ok(())
    }

    /// Adds `bytes` that are about to be allocated.
    pub(crate) fn add(&mut self, bytes: usize) -> Result<()> {
        self.resize(self.bytes.saturating_add(bytes as u64))
    }

    /// Makes it stand for `bytes` that are allocated already. If they are too many, the job fails
    /// at its next poll.
    #[inline]
    pub(crate) fn record(&mut self, bytes: u64) {
        if let Some(meter) = self.meter.as_ref().filter(|_| bytes != self.bytes) {
            let change = bytes.wrapping_sub(self.bytes);
            let held = meter.held.fetch_add(change, Relaxed).wrapping_add(change);
            meter.peak.fetch_max(held, Relaxed);
        }
        self.bytes = bytes;
    }

    /// Makes room for `more` items in `list`, whose capacity is a part of what this stands for.
    #[inline]
    pub(crate) fn make_room<T>(&mut self, list: &mut Vec<T>, more: usize) -> Result<()> {
        let (capacity, needed) = (list.capacity(), list.len().saturating_add(more));
        if needed > capacity {
            let grown = grown_capacity::<T>(capacity, needed);
            self.add((grown - capacity).saturating_mul(size_of::<T>()))?;
            list.reserve_exact(grown - list.len());
        }
        Ok(())
    }
}

impl Clone for Reservation {
    fn clone(&self) -> Self {
        let mut clone = Self { meter: self.meter.clone(), bytes: 0 };
        clone.record(self.bytes);
        clone
    }
}

impl Drop for Reservation {
    fn drop(&mut self) {
        self.record(0);
    }
}
