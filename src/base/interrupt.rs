//! Stopping work from outside.

use std::{fmt, sync::Arc};

use super::{Error, ErrorKind, Result};

/// The host's test of whether to give up, which long work polls.
#[derive(Clone, Default)]
pub(crate) struct Interrupt(pub Option<Arc<dyn Fn() -> bool + Send + Sync>>);

impl Interrupt {
    pub fn check(&self) -> Result<()> {
        match &self.0 {
            Some(stop) if stop() => {
                Err(Error::new(ErrorKind::Cancelled, "rendering was cancelled or ran out of time"))
            }
            _ => Ok(()),
        }
    }
}

impl fmt::Debug for Interrupt {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Interrupt").field(&self.0.is_some()).finish()
    }
}
