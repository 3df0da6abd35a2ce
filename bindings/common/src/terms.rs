//! What each call may cost.

use std::time::Duration;

use webcgm::{Budget, Limits};

/// The limits and the timeout of each call on a document.
#[derive(Clone, Debug, Default)]
pub struct Terms {
    pub limits: Limits,
    pub timeout: Option<Duration>,
}

impl Terms {
    /// `changes` are settings such as `memory-bytes=2G`.
    pub fn limits(is_untrusted: bool, changes: &str) -> webcgm::Result<Limits> {
        if is_untrusted { Limits::untrusted() } else { Limits::new() }.with_settings(changes)
    }

    /// A timeout of this many seconds, which may be infinite.
    pub fn seconds(seconds: f64) -> Result<Duration, String> {
        (seconds > 0.0)
            .then(|| Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX))
            .ok_or_else(|| format!("a timeout must be a positive number of seconds, not {seconds}"))
    }

    /// The budget of a call that starts now, and has memory of its own.
    pub fn budget(&self) -> Budget {
        self.timed(Budget::new(&self.limits))
    }

    /// `budget` with a deadline that is counted from now.
    pub fn timed(&self, budget: Budget) -> Budget {
        self.timeout.into_iter().fold(budget, Budget::timeout)
    }
}
