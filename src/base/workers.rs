//! Sharing independent jobs among threads.

use std::{
    sync::{Mutex, PoisonError},
    thread,
};

use super::{Budget, Limit, Reservation, Result};

/// The most threads that may work on one image. 0 stands for one on each core.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Workers(pub usize);

impl Workers {
    /// As many of them as are worth starting for a pass over this many pixels.
    pub fn for_pixels(self, pixels: usize) -> Self {
        let worthwhile = pixels / 400_000;
        Self(match self.0 {
            _ if worthwhile < 2 => 1,
            0 => thread::available_parallelism().map_or(1, usize::from).min(worthwhile),
            most => most.min(worthwhile),
        })
    }

    /// As many of them as fit into an eighth of the budget's memory, but at least one, with the
    /// `bytes_each` of their buffers reserved.
    pub fn within(self, bytes_each: usize, budget: &Budget) -> Result<(Self, Reservation)> {
        let share = budget.limits().get(Limit::MemoryBytes) / 8;
        let count = (self.0 as u64).min(share / bytes_each.max(1) as u64).max(1);
        Ok((Self(count as usize), budget.reserve(count * bytes_each as u64)?))
    }

    /// Does all `jobs`, or stops at a failure. Each thread has its own buffers, made by `prepare`.
    ///
    /// Where no thread can be started, as in a browser, the caller's does all the work.
    pub fn run<Job: Send, Buffers>(
        self,
        jobs: Vec<Job>,
        prepare: impl Fn() -> Buffers + Sync,
        work: impl Fn(&mut Buffers, Job) -> Result<()> + Sync,
    ) -> Result<()> {
        let threads = self.0.min(jobs.len());
        let shared = Mutex::new((jobs.into_iter(), Ok(())));
        let lock = || shared.lock().unwrap_or_else(PoisonError::into_inner);
        let next = || lock().0.next();
        let drain = || {
            let mut buffers = None;
            while let Some(job) = next() {
                if let Err(error) = work(buffers.get_or_insert_with(&prepare), job) {
                    *lock() = (Vec::new().into_iter(), Err(error));
                }
            }
        };
        thread::scope(|scope| {
            for _ in 1..threads {
                if thread::Builder::new().spawn_scoped(scope, drain).is_err() {
                    break;
                }
            }
            drain();
        });
        lock().1.clone()
    }
}
