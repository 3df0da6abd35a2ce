//! A document that threads share.

use std::sync::{Mutex, MutexGuard, PoisonError, TryLockError};

use webcgm::{Budget, Document, Error};

use crate::Terms;

/// A document behind a lock. Queries and changes take turns, and drawing works on copies.
#[derive(Debug)]
pub struct Shared {
    document: Mutex<Document>,
    terms: Terms,
    /// Counts the metafile and the changes. It never runs out of time: each call derives its own.
    memory: Budget,
}

impl Shared {
    pub fn new(document: Document, terms: Terms) -> Self {
        Self { document: Mutex::new(document), memory: Budget::new(&terms.limits), terms }
    }

    pub fn terms(&self) -> &Terms {
        &self.terms
    }

    /// Waits for its turn.
    pub fn lock(&self) -> Locked<'_> {
        let document = self.document.lock().unwrap_or_else(PoisonError::into_inner);
        Locked { document, shared: self }
    }

    /// `None` if it would have to wait.
    pub fn try_lock(&self) -> Option<Locked<'_>> {
        let document = match self.document.try_lock() {
            Ok(document) => document,
            Err(TryLockError::Poisoned(poisoned)) => poisoned.into_inner(),
            Err(TryLockError::WouldBlock) => return None,
        };
        Some(Locked { document, shared: self })
    }
}

/// One call's turn at a [`Shared`] document. A call also ends when `cancel` returns true.
#[derive(Debug)]
pub struct Locked<'a> {
    document: MutexGuard<'a, Document>,
    shared: &'a Shared,
}

impl Locked<'_> {
    /// The document, for work that is too short to need a deadline.
    pub fn brief(&mut self) -> &mut Document {
        // A budget that has failed stays so, and the last call's may have.
        self.document.set_budget(&self.shared.memory.clone().cancel_when(|| false));
        &mut self.document
    }

    /// What `work` gives, unless it was cut short. It may change the document only in ways that
    /// are harmless if it then fails.
    pub fn query<T, E: From<Error>>(
        &mut self,
        cancel: impl Fn() -> bool + Send + Sync + 'static,
        work: impl FnOnce(&mut Document) -> Result<T, E>,
    ) -> Result<T, E> {
        let budget = self.budget(cancel);
        run(&mut self.document, &budget, work)
    }

    /// Makes all of a change, or none of it.
    pub fn change<T, E: From<Error>>(
        &mut self,
        cancel: impl Fn() -> bool + Send + Sync + 'static,
        work: impl FnOnce(&mut Document) -> Result<T, E>,
    ) -> Result<T, E> {
        let mut changed = self.document.clone();
        let value = run(&mut changed, &self.budget(cancel), work)?;
        *self.document = changed;
        Ok(value)
    }

    /// A document with the same changes so far.
    pub fn duplicate(&self) -> Shared {
        Shared::new(self.document.clone(), self.shared.terms.clone())
    }

    /// A copy to draw under `budget`, while others go on using the document.
    pub fn snapshot(self, budget: &Budget) -> Document {
        let mut copy = self.document.clone();
        copy.set_budget(budget);
        copy
    }

    fn budget(&self, cancel: impl Fn() -> bool + Send + Sync + 'static) -> Budget {
        self.shared.terms.timed(self.shared.memory.clone()).cancel_when(cancel)
    }
}

fn run<T, E: From<Error>>(
    document: &mut Document,
    budget: &Budget,
    work: impl FnOnce(&mut Document) -> Result<T, E>,
) -> Result<T, E> {
    document.set_budget(budget);
    let value = work(document)?;
    budget.poll()?;
    Ok(value)
}

#[cfg(test)]
mod tests {
    use webcgm::{ErrorKind, Metafile};

    use super::*;

    fn sample() -> Shared {
        let metafile = Metafile::parse(include_bytes!("../../../examples/sample.cgm")).unwrap();
        Shared::new(Document::new(&metafile), Terms::default())
    }

    #[test]
    fn a_cancelled_change_is_undone_and_later_calls_work() {
        let shared = sample();
        let hide =
            |document: &mut Document| Ok::<_, Error>(document.set_layer_visibility("parts", false));
        let hidden = || {
            let layers = shared.lock().brief().picture().layers();
            layers.iter().filter(|layer| !layer.visible).count()
        };
        assert_eq!(shared.lock().change(|| true, hide).unwrap_err().kind(), ErrorKind::Cancelled);
        assert_eq!(hidden(), 0);
        assert_eq!((shared.lock().change(|| false, hide), hidden()), (Ok(true), 1));
    }

    #[test]
    fn a_query_that_is_cut_short_is_an_error_and_no_empty_answer() {
        let shared = sample();
        let count = |document: &mut Document| Ok::<_, Error>(document.picture().labels().count());
        assert!(shared.lock().query(|| true, count).is_err());
        assert!(shared.lock().brief().picture().labels().count() > 8);
    }
}
