//! What one job may spend, and what it has spent.

use std::{
    fmt,
    panic::AssertUnwindSafe,
    sync::{
        Arc, OnceLock,
        atomic::{AtomicUsize, Ordering::Relaxed},
    },
    time::{Duration, Instant},
};

use super::{Error, ErrorKind, Limit, Limits, Reservation, Result, memory::Meter};

/// The steps of work between two polls. A step is about the handling of one point, so this is a
/// fraction of a millisecond.
const STEPS_PER_POLL: usize = 1 << 14;

/// The limits, the memory and the deadline of one job, which all its stages share.
///
/// Make one for each request or file, and give it to each call that the job makes. Clones count
/// against the same memory. Once a budget has run out of time or been cancelled, it stays so.
///
/// ```
/// use std::time::Duration;
/// use webcgm::{Budget, Document, Limits, Metafile, RenderOptions};
///
/// let budget = Budget::new(&Limits::untrusted()).timeout(Duration::from_secs(30));
/// let metafile = Metafile::parse_within(include_bytes!("../../examples/sample.cgm"), &budget)?;
/// let mut document = Document::within(&metafile, &budget);
/// document.navigate(&"name(item-3)".parse()?);
/// let png = document.render(&RenderOptions::new())?.encode_png()?;
/// assert!(budget.peak_memory() > png.len() as u64);
/// # Ok::<(), webcgm::Error>(())
/// ```
#[must_use]
pub struct Budget {
    limits: Limits,
    memory: Arc<Memory>,
    stop: Arc<Stop>,
    /// The steps until the next poll. Threads may lose each other's counts, which only delays it.
    countdown: AtomicUsize,
}

/// The meter of a job that has not ended. Reservations may outlive the job, and keep only the
/// meter.
struct Memory(Arc<Meter>);

impl Drop for Memory {
    fn drop(&mut self) {
        self.0.end_job();
    }
}

/// The conditions on which a job ends early.
#[derive(Default)]
struct Stop {
    failure: OnceLock<Error>,
    /// A panic in it leaves nothing of ours half changed.
    test: Option<AssertUnwindSafe<Box<dyn Fn() -> bool + Send + Sync>>>,
    /// The conditions that were set before this one.
    outer: Option<Arc<Stop>>,
}

impl Stop {
    fn poll(&self) -> Result<()> {
        if self.failure.get().is_none() {
            self.outer.as_ref().map_or(Ok(()), |outer| outer.poll())?;
            if !self.test.as_ref().is_some_and(|test| (test.0)()) {
                return Ok(());
            }
        }
        let cancelled =
            || Error::new(ErrorKind::Cancelled, "the work was cancelled or ran out of time");
        Err(self.failure.get_or_init(cancelled).clone())
    }
}

impl Budget {
    /// A budget with these limits, of which nothing is spent, and with no deadline.
    pub fn new(limits: &Limits) -> Self {
        Self::on(Meter::new(limits.get(Limit::MemoryBytes), 0), limits)
    }

    /// A budget with `limits` for one of several jobs that share the memory of this one.
    ///
    /// The job takes from that memory the most that it has needed, until the last clone of its
    /// budget is dropped. It fails with [`ErrorKind::Busy`] if the others leave it too little. It
    /// has no deadline, whatever this budget has.
    ///
    /// ```
    /// use webcgm::{Budget, ErrorKind, Limit, Limits};
    ///
    /// let server = Budget::new(&Limits::new().with(Limit::MemoryBytes, 1536 << 20));
    /// let [first, second] = [(); 2].map(|()| server.share(&Limits::untrusted()));
    /// let large = first.reserve(1 << 30)?;
    /// assert_eq!(second.reserve(1 << 30).unwrap_err().kind(), ErrorKind::Busy);
    /// drop((large, first));
    /// assert!(second.reserve(1 << 30).is_ok());
    /// # Ok::<(), webcgm::Error>(())
    /// ```
    pub fn share(&self, limits: &Limits) -> Self {
        Self::on(Meter::within(limits.get(Limit::MemoryBytes), &self.memory.0), limits)
    }

    fn on(meter: Arc<Meter>, limits: &Limits) -> Self {
        let memory = Arc::new(Memory(meter));
        Self { limits: limits.clone(), memory, stop: Arc::default(), countdown: 0.into() }
    }

    /// Makes the job fail with [`ErrorKind::Cancelled`] once this long has passed from now.
    ///
    /// On `wasm32-unknown-unknown`, which has no clock, use [`cancel_when`](Self::cancel_when).
    pub fn timeout(self, duration: Duration) -> Self {
        let has_clock = !cfg!(all(target_family = "wasm", target_os = "unknown"));
        match has_clock.then(|| Instant::now().checked_add(duration)).flatten() {
            Some(end) => self.cancel_when(move || Instant::now() >= end),
            None => self,
        }
    }

    /// Makes the job fail with [`ErrorKind::Cancelled`] once `test` returns true.
    ///
    /// It is called often, and from any of the threads that work on the job. A deadline or a test
    /// that was set before still holds. Clones that were made before are not affected.
    pub fn cancel_when(self, test: impl Fn() -> bool + Send + Sync + 'static) -> Self {
        let (test, outer) = (Some(AssertUnwindSafe(Box::new(test) as _)), Some(self.stop));
        let stop = Arc::new(Stop { failure: OnceLock::new(), test, outer });
        Self { stop, countdown: 0.into(), ..self }
    }

    /// The limits that it was made with.
    pub fn limits(&self) -> &Limits {
        &self.limits
    }

    /// Tells whether the job may go on.
    ///
    /// A call that cannot fail, such as [`Structure::extent`](crate::dom::Structure::extent), gives
    /// an empty answer when the budget runs out. Call this before such an answer is used.
    ///
    /// # Errors
    ///
    /// If the job was cancelled, its deadline has passed, it holds more than
    /// [`Limit::MemoryBytes`], or one of those calls was cut short.
    pub fn poll(&self) -> Result<()> {
        let outcome = self.stop.poll().and_then(|()| self.memory.0.afford(0));
        self.countdown.store(if outcome.is_ok() { STEPS_PER_POLL } else { 0 }, Relaxed);
        outcome
    }

    /// Counts memory that the host holds for the job, such as output that it builds.
    ///
    /// # Errors
    ///
    /// If the job would then hold more than [`Limit::MemoryBytes`].
    pub fn reserve(&self, bytes: u64) -> Result<Reservation> {
        let mut reservation = self.reservation();
        reservation.resize(bytes).map(|()| reservation)
    }

    /// The most bytes that have counted against [`Limit::MemoryBytes`] at one time.
    pub fn peak_memory(&self) -> u64 {
        self.memory.0.peak()
    }

    /// A reservation of nothing yet.
    pub(crate) fn reservation(&self) -> Reservation {
        Reservation::empty(&self.memory.0)
    }

    /// Makes the memory that `other` stands for count against this budget too, unless it does.
    pub(crate) fn share_in(&self, other: &Reservation) -> Option<Reservation> {
        (!other.is_on(&self.memory.0)).then(|| {
            self.memory.0.exempt(other);
            let mut own = self.reservation();
            own.record(other.bytes());
            own
        })
    }

    /// Makes `reservation` count against this budget, in place of any other.
    pub(crate) fn adopt(&self, reservation: &mut Reservation) {
        if !reservation.is_on(&self.memory.0) {
            let bytes = std::mem::replace(reservation, self.reservation()).bytes();
            reservation.record(bytes);
        }
    }

    /// Fails unless there is room for `bytes` that are freed before anything else is reserved.
    #[inline]
    pub(crate) fn afford(&self, bytes: usize) -> Result<()> {
        self.memory.0.afford(bytes as u64)
    }

    /// Like [`Self::reserve`], but a little is not counted. That spares the commonest case a write
    /// to memory that threads share.
    #[inline]
    pub(crate) fn hold(&self, bytes: usize) -> Result<Option<Reservation>> {
        const LITTLE: usize = 256 << 10;
        (bytes > LITTLE).then(|| self.reserve(bytes as u64)).transpose()
    }

    /// A budget for one call of this job, whose own failures end only that call.
    pub(crate) fn stage(&self) -> Self {
        let stop = Stop { outer: Some(Arc::clone(&self.stop)), ..Stop::default() };
        Self { stop: Arc::new(stop), ..self.clone() }
    }

    /// A budget for a job of its own, which starts with the memory that this one holds.
    pub(crate) fn fork(&self) -> Self {
        Self::on(
            Meter::new(self.limits.get(Limit::MemoryBytes), self.memory.0.held()),
            &self.limits,
        )
    }

    /// Fails if `needed` is more than `limit` allows.
    #[inline]
    pub(crate) fn check(&self, limit: Limit, needed: u64) -> Result<()> {
        self.limits.check(limit, needed)
    }

    /// Counts `steps` of work, and polls when enough have been done. Every loop whose length a file
    /// decides calls this.
    #[inline]
    pub(crate) fn tick(&self, steps: usize) -> Result<()> {
        match self.countdown.load(Relaxed).checked_sub(steps) {
            Some(left @ 1..) => {
                self.countdown.store(left, Relaxed);
                Ok(())
            }
            _ => self.poll(),
        }
    }

    /// The value of `result`, for a caller that cannot fail. An error is kept for the next poll.
    #[inline]
    pub(crate) fn or_stop<T>(&self, result: Result<T>) -> Option<T> {
        let keep = |error| {
            self.stop.failure.get_or_init(|| error);
            self.countdown.store(0, Relaxed);
        };
        result.map_err(keep).ok()
    }

    /// Like [`Self::tick`], for a caller that cannot fail. False if it must stop.
    #[inline]
    pub(crate) fn allows(&self, steps: usize) -> bool {
        self.or_stop(self.tick(steps)).is_some()
    }
}

impl Default for Budget {
    /// A budget with the default limits.
    fn default() -> Self {
        Self::new(&Limits::new())
    }
}

impl Clone for Budget {
    fn clone(&self) -> Self {
        let (memory, stop) = (Arc::clone(&self.memory), Arc::clone(&self.stop));
        Self { limits: self.limits.clone(), memory, stop, countdown: 0.into() }
    }
}

impl fmt::Debug for Budget {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        (f.debug_struct("Budget"))
            .field("limits", &self.limits)
            .field("memory", &self.memory.0.held())
            .field("failure", &self.stop.failure.get())
            .finish_non_exhaustive()
    }
}
