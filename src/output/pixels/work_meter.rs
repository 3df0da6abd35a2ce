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

    /// Charges `pending` and resets it, once it has reached the threshold.
    #[inline]
    pub fn charge_if_due(&self, pending: &mut u64) -> Result<()> {
        if *pending < CHARGE_THRESHOLD { Ok(()) } else { self.charge(std::mem::take(pending)) }
    }
}
