//! Long work without the GIL, which Ctrl-C can end.
//!
//! Python runs its signal handlers on the main thread alone, and only when asked. So the test that
//! the job's budget polls takes the GIL now and then, on the calling thread, and asks.

use std::{
    cell::Cell,
    sync::{Arc, Mutex, OnceLock, PoisonError},
    thread::{self, ThreadId},
    time::{Duration, Instant},
};

use pyo3::prelude::*;

use crate::error::raised;

/// Taking the GIL from another thread can mean a wait of 5 ms, so this keeps the loss to 5%.
const BETWEEN_LOOKS: Duration = Duration::from_millis(100);

thread_local! {
    static IS_IN_HANDLER: Cell<bool> = const { Cell::new(false) };
}

/// Whether this thread is running a signal handler in the middle of a call.
pub fn is_in_handler() -> bool {
    IS_IN_HANDLER.get()
}

/// Watches for signals during one call.
#[derive(Clone)]
pub struct Interrupt(Arc<State>);

struct State {
    caller: ThreadId,
    next_look: Mutex<Instant>,
    has_raised: OnceLock<()>,
    exception: Mutex<Option<PyErr>>,
}

impl Interrupt {
    /// The test for `Budget::cancel_when`.
    pub fn test(&self) -> impl Fn() -> bool + Send + Sync + use<> {
        let state = Arc::clone(&self.0);
        move || {
            if thread::current().id() == state.caller {
                state.look();
            }
            state.has_raised.get().is_some()
        }
    }
}

impl State {
    fn look(&self) {
        let next_look = || self.next_look.lock().unwrap_or_else(PoisonError::into_inner);
        if Instant::now() < *next_look() {
            return;
        }
        let outer = IS_IN_HANDLER.replace(true);
        let outcome = Python::try_attach(|py| py.check_signals());
        IS_IN_HANDLER.set(outer);
        *next_look() = Instant::now() + BETWEEN_LOOKS;
        if let Some(Err(exception)) = outcome {
            *self.exception.lock().unwrap_or_else(PoisonError::into_inner) = Some(exception);
            self.has_raised.get_or_init(|| ());
        }
    }
}

/// Runs `work` without the GIL. If a signal handler raises meanwhile, so does this.
pub fn detached<T: Send>(
    py: Python<'_>,
    work: impl FnOnce(&Interrupt) -> webcgm::Result<T> + Send,
) -> PyResult<T> {
    let interrupt = Interrupt(Arc::new(State {
        caller: thread::current().id(),
        next_look: Mutex::new(Instant::now() + BETWEEN_LOOKS),
        has_raised: OnceLock::new(),
        exception: Mutex::new(None),
    }));
    let outcome = py.detach(|| work(&interrupt));
    let exception = interrupt.0.exception.lock().unwrap_or_else(PoisonError::into_inner).take();
    exception.map_or_else(|| outcome.map_err(|error| raised(py, error)), Err)
}
