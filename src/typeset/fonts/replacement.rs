//! Whether the font that `text-font` names can replace those of an object (5.7.5).

use std::{
    collections::HashMap,
    sync::{Arc, Mutex, PoisonError, Weak},
};

use super::{Choice, Fonts};
use crate::base::Budget;

/// Which settings of `text-font` hold. Each of an object's texts asks, and the answer depends on
/// them all, so the work would be quadratic if it were not kept.
///
/// A setting is known by the address of its name, which the weak pointer keeps from being reused.
#[derive(Default)]
pub(super) struct CoverageCache(Mutex<HashMap<usize, (Weak<str>, bool)>>);

impl CoverageCache {
    fn get_or_decide(&self, setting: &Arc<str>, decide: impl FnOnce() -> Option<bool>) -> bool {
        let known = || self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let address = Arc::as_ptr(setting).addr();
        if let Some(&(_, holds)) = known().get(&address) {
            return holds;
        }
        let Some(holds) = decide() else { return false };
        let mut known = known();
        if known.len() == known.capacity() {
            known.retain(|_, (name, _)| name.strong_count() > 0);
            let kept = known.len();
            known.reserve(kept);
        }
        known.insert(address, (Arc::downgrade(setting), holds));
        holds
    }
}

impl Fonts {
    /// The font of this name, if it is available and has every character of an object's `strings`.
    ///
    /// `name` must be that object's own allocation, since the answer is kept under it.
    pub(crate) fn replacement<'s>(
        &self,
        name: &Arc<str>,
        mut strings: impl Iterator<Item = &'s str>,
        budget: &Budget,
    ) -> Option<Choice<'_>> {
        let choice = self.named(name)?;
        // The strings end early when the budget runs out, and that answer must not be kept.
        let covers =
            || Some(strings.all(|string| choice.covers(string))).filter(|_| budget.allows(0));
        self.coverage.get_or_decide(name, covers).then_some(choice)
    }
}
