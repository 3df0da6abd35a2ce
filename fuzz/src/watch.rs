//! Makes a finding of an input that takes memory or time which its budget does not count.

use std::{
    alloc::System,
    cell::Cell,
    time::{Duration, Instant},
};

use cap::Cap;

use crate::harness::allowance::{MEMORY, ON_POLL};

#[global_allocator]
static ALLOCATOR: Cap<System> = Cap::new(System, usize::MAX);

/// The room for the buffers of fixed size that no budget counts, and for the checks of the harness.
const CONSTANT: usize = 16 << 20;

/// A job must notice a deadline within half a second. The instruments of coverage and of a
/// sanitizer slow it by more than the factor of six that this allows.
const LONGEST_SILENCE: Duration = Duration::from_secs(3);

thread_local! {
    static LAST_POLL: Cell<Instant> = Cell::new(Instant::now());
}

fn on_poll() {
    let silence = LAST_POLL.replace(Instant::now()).elapsed();
    assert!(silence <= LONGEST_SILENCE, "no work was counted for {silence:?}");
}

/// Runs `body`. It aborts if it takes more than 1.2 times the limit on memory plus a constant, and
/// it panics if it goes too long without counting its work.
pub fn watched(body: impl FnOnce()) {
    ON_POLL.get_or_init(|| on_poll);
    let most = ALLOCATOR.allocated() + MEMORY / 5 * 6 + CONSTANT;
    ALLOCATOR.set_limit(most).expect("less than this is allocated");
    LAST_POLL.set(Instant::now());
    body();
    on_poll();
}
