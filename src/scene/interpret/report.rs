//! Warnings about the element that is being interpreted.

use crate::base::{Origin, WarningKind, Warnings};

#[derive(Debug, Default)]
pub(crate) struct Report {
    /// The current element.
    pub origin: Origin,
    pub warnings: Warnings,
}

impl Report {
    pub fn warn(&mut self, kind: WarningKind, message: impl Into<String>) {
        self.warnings.push(kind, self.origin, message);
    }
}
