//! Sharing independent jobs among threads.

use std::{
    sync::{
        Mutex, PoisonError,
        mpsc::{self, RecvTimeoutError},
    },
    thread,
    time::Duration,
};

use super::{Budget, Limit, Reservation, Result};

/// How often the calling thread polls the budget while it waits for the others.
const POLL_INTERVAL: Duration = Duration::from_millis(20);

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
    ///
    /// The caller's thread polls `budget` until the last job ends, since some hosts can learn of a
    /// cancellation only there, as Python does of Ctrl-C.
    pub fn run<Job: Send, Buffers>(
        self,
        jobs: Vec<Job>,
        budget: &Budget,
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
        if threads < 2 || cfg!(all(target_family = "wasm", not(target_feature = "atomics"))) {
            drain();
            return lock().1.clone();
        }
        thread::scope(|scope| {
            // Nothing is sent. The channel closes when the last worker has ended.
            let (running, ended) = mpsc::channel::<()>();
            for running in std::iter::repeat_n(running, threads - 1) {
                let worker = move || {
                    let _running = running;
                    drain();
                };
                if thread::Builder::new().spawn_scoped(scope, worker).is_err() {
                    break;
                }
            }
            drain();
            while ended.recv_timeout(POLL_INTERVAL) == Err(RecvTimeoutError::Timeout) {
                // The failure stays in the budget too, where the workers find it.
                if let Err(error) = budget.poll() {
                    lock().1 = Err(error);
                }
            }
        });
        lock().1.clone()
    }
}
