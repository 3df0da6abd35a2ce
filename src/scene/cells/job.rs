//! What drawing a raster needs from its caller.

use crate::base::{Budget, Limit, Reservation, Result, Warnings};

/// The budget that decoding charges, and where its warnings go.
pub(crate) struct Job<'a> {
    pub budget: &'a Budget,
    pub warnings: &'a mut Warnings,
    /// The decoded tiles that the metafile keeps.
    pub planes: &'a mut Reservation,
}

impl Job<'_> {
    /// Fails if a tile may not take `bytes` once decoded.
    pub(super) fn check_decoded(&self, bytes: u64) -> Result<()> {
        self.budget.check(Limit::InflatedBytes, bytes)
    }
}
