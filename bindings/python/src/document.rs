//! Opening a document, and the ways in which a call gets at it.

use pyo3::{exceptions::PyRuntimeError, prelude::*};
use webcgm::{Metafile, fragment::Fragment};
use webcgm_common::Shared;

use crate::{
    call::{Interrupt, detached, is_in_handler},
    error::{WarningFields, raised, warnings},
    resources::{Setup, Terms},
};

/// No Python object is made while it is locked, since a collection can run any code.
#[pyclass(frozen)]
pub struct Document(pub Shared);

impl Document {
    /// For short work, which keeps the GIL unless it must wait for another thread.
    pub fn brief<T: Send>(
        &self,
        py: Python<'_>,
        work: impl FnOnce(&mut webcgm::Document) -> webcgm::Result<T> + Send,
    ) -> PyResult<T> {
        let Some(mut document) = self.0.try_lock() else {
            return self.long(py, |interrupt| work(&mut *self.0.lock(interrupt.test())?));
        };
        let outcome = work(&mut document);
        drop(document);
        outcome.map_err(|error| raised(py, error))
    }

    /// For a pass over the whole picture.
    pub fn survey<T: Send>(
        &self,
        py: Python<'_>,
        work: impl FnOnce(&webcgm::Document) -> webcgm::Result<T> + Send,
    ) -> PyResult<T> {
        self.long(py, |interrupt| self.0.survey(interrupt.test(), work))
    }

    /// For a query that uses the document's caches, and may have to fill them.
    pub fn query<T: Send>(
        &self,
        py: Python<'_>,
        work: impl FnOnce(&webcgm::Document) -> webcgm::Result<T> + Send,
    ) -> PyResult<T> {
        self.long(py, |interrupt| self.0.query(interrupt.test(), |it| work(it)))
    }

    /// For a change whose time the file decides. One that fails changes nothing.
    pub fn change<T: Send>(
        &self,
        py: Python<'_>,
        work: impl FnOnce(&mut webcgm::Document) -> webcgm::Result<T> + Send,
    ) -> PyResult<T> {
        self.long(py, |interrupt| self.0.change(interrupt.test(), work))
    }

    pub fn long<T: Send>(
        &self,
        py: Python<'_>,
        work: impl FnOnce(&Interrupt) -> webcgm::Result<T> + Send,
    ) -> PyResult<T> {
        // The call that the handler has interrupted may hold the lock, and would never give it up.
        if is_in_handler() && self.0.try_lock().is_none() {
            return Err(PyRuntimeError::new_err("a signal handler cannot use a busy document"));
        }
        detached(py, work)
    }
}

#[pymethods]
impl Document {
    #[new]
    fn new(py: Python<'_>, bytes: &[u8], setup: &Setup, terms: &Terms) -> PyResult<Self> {
        let document = detached(py, |interrupt| {
            let budget = terms.budget(interrupt);
            setup.0.open_within(Metafile::parse_within(bytes, &budget)?, &budget)
        })?;
        Ok(Self(Shared::new(document, terms.0.clone())))
    }

    fn copy(&self, py: Python<'_>) -> PyResult<Self> {
        self.long(py, |interrupt| self.0.duplicate(interrupt.test())).map(Self)
    }

    fn warnings(&self, py: Python<'_>) -> PyResult<Vec<WarningFields>> {
        self.brief(py, |document| Ok(warnings(document.metafile().warnings())))
    }

    /// The id, the version, the description, the profile and its edition.
    #[expect(clippy::type_complexity)]
    fn metafile(
        &self,
        py: Python<'_>,
    ) -> PyResult<(String, i32, String, Option<String>, Option<String>)> {
        self.brief(py, |document| {
            let it = document.metafile();
            let [profile, edition] =
                [it.profile(), it.profile_edition()].map(|text| text.map(String::from));
            Ok((it.id().into(), it.version(), it.description().into(), profile, edition))
        })
    }
}

/// The address of the companion file that `fragment` names, if it names one.
#[pyfunction]
pub fn companion_of(py: Python<'_>, fragment: &str) -> PyResult<Option<String>> {
    let fragment: Fragment = fragment.parse().map_err(|error| raised(py, error))?;
    Ok(fragment.companion().map(String::from))
}
