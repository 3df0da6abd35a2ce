//! Long work without the GIL, which Ctrl-C can end.
//!
//! Python runs its signal handlers on the main thread alone, and only when asked. So the test that
//! the job's budget polls takes the GIL now and then, if it is polled on that thread, and asks.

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
    /// `None` once the caller is known not to be the main thread.
    next_look: Mutex<Option<Instant>>,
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
        if next_look().is_none_or(|next| Instant::now() < next) {
            return;
        }
        let outer = IS_IN_HANDLER.replace(true);
        let is_main = Python::try_attach(|py| py.check_signals().and_then(|()| is_main_thread(py)));
        IS_IN_HANDLER.set(outer);
        *next_look() = matches!(is_main, Some(Ok(true))).then(|| Instant::now() + BETWEEN_LOOKS);
        if let Some(Err(exception)) = is_main {
            *self.exception.lock().unwrap_or_else(PoisonError::into_inner) = Some(exception);
            self.has_raised.get_or_init(|| ());
        }
    }
}

fn is_main_thread(py: Python<'_>) -> PyResult<bool> {
    let threading = py.import("threading")?;
    threading
        .call_method0("main_thread")?
        .getattr("ident")?
        .eq(threading.call_method0("get_ident")?)
}

/// Runs `work` without the GIL. If a signal handler raises meanwhile, so does this.
pub fn detached<T: Send>(
    py: Python<'_>,
    work: impl FnOnce(&Interrupt) -> webcgm::Result<T> + Send,
) -> PyResult<T> {
    let interrupt = Interrupt(Arc::new(State {
        caller: thread::current().id(),
        next_look: Mutex::new(Some(Instant::now() + BETWEEN_LOOKS)),
        has_raised: OnceLock::new(),
        exception: Mutex::new(None),
    }));
    let outcome = py.detach(|| work(&interrupt));
    let exception = interrupt.0.exception.lock().unwrap_or_else(PoisonError::into_inner).take();
    exception.map_or_else(|| outcome.map_err(|error| raised(py, error)), Err)
}
