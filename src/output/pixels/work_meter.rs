//! Counting the work of rasterizing against [`Limit::Overdraw`].
//!
//! Work is measured in pixels painted. Other costs, such as stepping along edges, are charged as an
//! estimate in the same unit.

use std::sync::atomic::{AtomicU64, Ordering};

use super::pixel_rect::PixelRect;
use crate::base::{Budget, Limit, Result};

/// A smaller image is allowed as much work as one with this many pixels.
const MIN_IMAGE_PIXELS: u64 = 1_000_000;

/// A thread gathers this much work before it charges it, to avoid contention on the counter.
const CHARGE_THRESHOLD: u64 = 1 << 20;

/// The work that all threads have done for one image.
pub(super) struct WorkMeter<'a> {
    work: AtomicU64,
    /// The work that counts as painting the image once.
    image_pixels: u64,
    pub budget: &'a Budget,
}

impl<'a> WorkMeter<'a> {
    pub fn new(image: PixelRect, budget: &'a Budget) -> Self {
        let image_pixels = image.pixel_count().max(MIN_IMAGE_PIXELS);
        Self { work: AtomicU64::new(0), image_pixels, budget }
    }

    /// Adds `work`, and fails if the limit is exceeded or the job must stop for another reason.
    pub fn charge(&self, work: u64) -> Result<()> {
        let total = self.work.fetch_add(work, Ordering::Relaxed) + work;
        self.budget.check(Limit::Overdraw, total / self.image_pixels)?;
        self.budget.poll()
    }
}

/// The work of one thread that has not yet been charged.
pub(super) struct Work<'a> {
    meter: &'a WorkMeter<'a>,
    pending: u64,
}

impl<'a> Work<'a> {
    pub fn new(meter: &'a WorkMeter<'a>) -> Self {
        Self { meter, pending: 0 }
    }

    #[inline(always)]
    pub fn add(&mut self, work: u64) -> Result<()> {
        self.pending += work;
        if self.pending < CHARGE_THRESHOLD { Ok(()) } else { self.charge() }
    }

    #[cold]
    pub fn charge(&mut self) -> Result<()> {
        self.meter.charge(std::mem::take(&mut self.pending))
    }
}
