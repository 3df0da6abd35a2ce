//! The memory that all requests share: uploads, jobs, cached metafiles and answers on their way
//! out.

use std::{
    sync::{Mutex, MutexGuard, TryLockError},
    thread,
    time::Duration,
};

use axum::body::Bytes;
use webcgm::{Budget, Limit, Limits, Reservation};

use super::{
    refusal::{Answer, Refusal},
    workers::Demand,
};

/// An answer of more bytes than this is a large one.
const LARGE: u64 = 1 << 20;

/// What sending a file or compressing an answer holds besides the answer: the compressor's tables,
/// and the pieces that wait for the socket.
const BYTES_PER_STREAM: u64 = 512 << 10;

/// How long a job that found too little memory waits before its first new try, and at the most.
const FIRST_WAIT: Duration = Duration::from_millis(100);
const LONGEST_WAIT: Duration = Duration::from_secs(2);
/// How often a job that waits looks whether it is still wanted.
const NAP: Duration = Duration::from_millis(20);

/// Clients decide how long uploads and answers stay, so each kind may take only a part of the
/// whole. Large answers that nobody reads then hold up neither jobs nor small answers.
pub struct Memory {
    whole: Budget,
    uploads: Budget,
    small_answers: Budget,
    large_answers: Budget,
    /// Held by the job that is trying again.
    turn: Mutex<()>,
}

/// Bytes that count against the whole and against one of its parts.
pub struct Held {
    whole: Reservation,
    part: Reservation,
    most_of_part: u64,
}

impl Held {
    /// Something that is larger than its part takes all of that, and so is held only alone.
    pub fn resize(&mut self, bytes: u64) -> Answer<()> {
        let resized = self.part.resize(bytes.min(self.most_of_part));
        resized.and_then(|()| self.whole.resize(bytes)).map_err(|_| Refusal::overloaded())
    }
}

/// An answer, which is counted until its last byte has gone to the socket.
struct Pending {
    bytes: Vec<u8>,
    _held: Held,
}

impl AsRef<[u8]> for Pending {
    fn as_ref(&self) -> &[u8] {
        &self.bytes
    }
}

impl Memory {
    pub fn new(bytes: u64) -> Self {
        let part = |divisor| Budget::new(&Limits::new().with(Limit::MemoryBytes, bytes / divisor));
        Self {
            whole: part(1),
            uploads: part(3),
            small_answers: part(8),
            large_answers: part(6),
            turn: Mutex::new(()),
        }
    }

    /// Room for an upload, of which nothing has arrived yet.
    pub fn upload(&self) -> Answer<Held> {
        self.hold(&self.uploads, 0)
    }

    pub fn answer(&self, mut bytes: Vec<u8>) -> Answer<Bytes> {
        bytes.shrink_to_fit();
        let length = bytes.len() as u64;
        let part = if length > LARGE { &self.large_answers } else { &self.small_answers };
        Ok(Bytes::from_owner(Pending { _held: self.hold(part, length)?, bytes }))
    }

    pub fn stream(&self) -> Answer<Held> {
        self.hold(&self.small_answers, BYTES_PER_STREAM)
    }

    /// Counts what a cached metafile has gained since it was read. `None` if there is no room.
    pub fn growth(&self, bytes: u64) -> Option<Reservation> {
        self.whole.reserve(bytes).ok()
    }

    /// Runs `work` under `limits` for as long as there is `demand`. If other requests hold the
    /// memory that it needs, it gives up what it has, waits, and starts again.
    ///
    /// Such jobs try one at a time. Two that have run out together would otherwise wait as long as
    /// each other, and run out together again.
    pub fn job<T>(
        &self,
        limits: &Limits,
        demand: &Demand,
        work: impl Fn(&Budget) -> Answer<T>,
    ) -> Answer<T> {
        let (mut wait, mut turn) = (FIRST_WAIT, None);
        loop {
            let watched = demand.clone();
            match work(&self.whole.share(limits).cancel_when(move || watched.has_ended())) {
                Err(refusal) if refusal.is_shortage() && !demand.has_ended() => {}
                answer => return answer,
            }
            drop(turn);
            let naps = 0..wait.as_millis() / NAP.as_millis();
            naps.take_while(|_| !demand.has_ended()).for_each(|_| thread::sleep(NAP));
            wait = LONGEST_WAIT.min(wait * 2);
            turn = self.turn(demand);
        }
    }

    /// `None` if the demand ends first.
    fn turn(&self, demand: &Demand) -> Option<MutexGuard<'_, ()>> {
        while !demand.has_ended() {
            match self.turn.try_lock() {
                Ok(turn) => return Some(turn),
                Err(TryLockError::Poisoned(poisoned)) => return Some(poisoned.into_inner()),
                Err(TryLockError::WouldBlock) => thread::sleep(NAP),
            }
        }
        None
    }

    fn hold(&self, part: &Budget, bytes: u64) -> Answer<Held> {
        let empty = |budget: &Budget| budget.reserve(0).map_err(|_| Refusal::overloaded());
        let most_of_part = part.limits().get(Limit::MemoryBytes);
        let mut held = Held { whole: empty(&self.whole)?, part: empty(part)?, most_of_part };
        held.resize(bytes).map(|()| held)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn large_answers_that_wait_leave_room_for_small_ones_and_for_uploads() {
        let memory = Memory::new(60 << 20);
        let large = || memory.answer(vec![0; 4 << 20]).ok();
        let waiting: Vec<_> = std::iter::from_fn(large).collect();
        assert_eq!(waiting.len(), 2);
        assert!(memory.answer(vec![0; 1 << 20]).is_ok());
        assert!(memory.upload().is_ok_and(|mut held| held.resize(20 << 20).is_ok()));
        drop(waiting);
        assert!(large().is_some());
    }

    #[tokio::test]
    async fn jobs_that_ran_out_of_memory_try_again_one_at_a_time() {
        use std::sync::{
            Arc,
            atomic::{AtomicUsize, Ordering::SeqCst},
        };

        let workers = super::super::workers::Workers::new(2, 0, Duration::from_secs(600));
        let shared = Arc::new((Memory::new(60 << 20), AtomicUsize::new(0)));
        let _most_of_it = shared.0.growth(40 << 20);
        let job = || {
            let shared = Arc::clone(&shared);
            workers.run(move |demand| {
                let ((memory, trying), tries) = (&*shared, AtomicUsize::new(0));
                memory.job(&Limits::new(), &demand, |budget| {
                    if tries.fetch_add(1, SeqCst) == 0 {
                        let busy = budget.reserve(50 << 20).unwrap_err();
                        return Err(Refusal::of_library("a", &busy));
                    }
                    let others = trying.fetch_add(1, SeqCst);
                    thread::sleep(FIRST_WAIT);
                    trying.fetch_sub(1, SeqCst);
                    Ok(others)
                })
            })
        };
        assert!(matches!(tokio::join!(job(), job()), (Ok(0), Ok(0))));
    }

    #[test]
    fn an_answer_that_is_larger_than_its_part_is_held_alone() {
        let memory = Memory::new(60 << 20);
        let first = memory.answer(vec![0; 30 << 20]);
        assert!(first.is_ok() && memory.answer(vec![0; 2 << 20]).is_err());
        drop(first);
        assert!(memory.answer(vec![0; 61 << 20]).is_err());
    }
}
