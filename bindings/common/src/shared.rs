//! A document that threads share.

use std::{
    sync::{Mutex, MutexGuard, TryLockError},
    thread,
    time::Duration,
};

use webcgm::{Budget, Document, Error};

use crate::Terms;

/// A host's test of whether to give up a call.
pub trait Cancel: Fn() -> bool + Send + Sync + 'static {}

impl<F: Fn() -> bool + Send + Sync + 'static> Cancel for F {}

/// A document behind a lock. Each call, and its wait for the lock, ends at the timeout of the terms
/// or when its `cancel` returns true.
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

    /// The document, for work that is too short to need a deadline. `None` if it is in use.
    pub fn try_lock(&self) -> Option<MutexGuard<'_, Document>> {
        let mut document = match self.document.try_lock() {
            Ok(document) => document,
            Err(TryLockError::Poisoned(poisoned)) => poisoned.into_inner(),
            Err(TryLockError::WouldBlock) => return None,
        };
        // A budget that has failed stays so, and the last call's may have.
        document.set_budget(&self.memory.clone().cancel_when(|| false));
        Some(document)
    }

    /// The same, once its turn has come.
    pub fn lock(&self, cancel: impl Cancel) -> Result<MutexGuard<'_, Document>, Error> {
        self.wait(&self.terms.budget().cancel_when(cancel))
    }

    /// What `work` gives, unless it was cut short. It holds the lock, and so keeps what the
    /// document has cached. It may change the document only in ways that are harmless if it fails.
    pub fn query<T, E: From<Error>>(
        &self,
        cancel: impl Cancel,
        work: impl FnOnce(&mut Document) -> Result<T, E>,
    ) -> Result<T, E> {
        let budget = self.budget(cancel);
        run(&mut *self.wait(&budget)?, &budget, work)
    }

    /// The same for a pass over the whole picture. It works on a copy, so others need not wait.
    pub fn survey<T, E: From<Error>>(
        &self,
        cancel: impl Cancel,
        work: impl FnOnce(&Document) -> Result<T, E>,
    ) -> Result<T, E> {
        let budget = self.terms.budget().cancel_when(cancel);
        run(&mut self.snapshot(&budget)?, &budget, |document| work(document))
    }

    /// Makes all of a change, or none of it.
    pub fn change<T, E: From<Error>>(
        &self,
        cancel: impl Cancel,
        work: impl FnOnce(&mut Document) -> Result<T, E>,
    ) -> Result<T, E> {
        let budget = self.budget(cancel);
        let mut document = self.wait(&budget)?;
        let mut changed = document.clone();
        let value = run(&mut changed, &budget, work)?;
        *document = changed;
        Ok(value)
    }

    /// A copy to draw under `budget`, while others go on using the document.
    pub fn snapshot(&self, budget: &Budget) -> Result<Document, Error> {
        let mut copy = self.wait(budget)?.clone();
        copy.set_budget(budget);
        Ok(copy)
    }

    /// A document with the same changes so far.
    pub fn duplicate(&self, cancel: impl Cancel) -> Result<Self, Error> {
        Ok(Self::new(self.lock(cancel)?.clone(), self.terms.clone()))
    }

    fn budget(&self, cancel: impl Cancel) -> Budget {
        self.terms.timed(self.memory.clone()).cancel_when(cancel)
    }

    /// The standard mutex has no wait that can be ended, so this tries again at growing intervals.
    fn wait(&self, budget: &Budget) -> Result<MutexGuard<'_, Document>, Error> {
        const LONGEST_PAUSE: Duration = Duration::from_millis(2);
        let mut pause = Duration::from_micros(10);
        loop {
            if let Some(document) = self.try_lock() {
                return Ok(document);
            }
            budget.poll()?;
            thread::sleep(pause);
            pause = LONGEST_PAUSE.min(2 * pause);
        }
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
            |document: &mut Document| Ok::<_, Error>(document.set_layer_visibility("Parts", false));
        let hidden = || {
            let layers = shared.try_lock().unwrap().picture().layers();
            layers.iter().filter(|layer| !layer.visible).count()
        };
        assert_eq!(shared.change(|| true, hide).unwrap_err().kind(), ErrorKind::Cancelled);
        assert_eq!(hidden(), 0);
        assert_eq!((shared.change(|| false, hide), hidden()), (Ok(true), 1));
    }

    #[test]
    fn a_query_that_is_cut_short_is_an_error_and_no_empty_answer() {
        let shared = sample();
        let count = |document: &mut Document| Ok::<_, Error>(document.picture().labels().count());
        assert!(shared.query(|| true, count).is_err());
        assert!(shared.try_lock().unwrap().picture().labels().count() > 8);
    }

    #[test]
    fn a_survey_leaves_the_lock_free_and_a_wait_can_be_ended() {
        let shared = sample();
        assert_eq!(
            shared.survey(|| false, |_| Ok::<_, Error>(shared.try_lock().is_some())),
            Ok(true)
        );
        let _held = shared.try_lock();
        assert_eq!(shared.lock(|| true).unwrap_err().kind(), ErrorKind::Cancelled);
    }
}
