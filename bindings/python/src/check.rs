//! The validator.

use std::{
    path::Path,
    sync::{Mutex, PoisonError},
};

use pyo3::prelude::*;
use webcgm::check::{self, Profile};

use crate::{
    call::detached,
    resources::{DataSet, Setup, Terms},
};

/// `None` once it is finished.
type Unfinished<'a> = Option<check::Delivery<'a>>;

self_cell::self_cell! {
    struct WithModules {
        owner: Option<Py<DataSet>>,
        #[not_covariant]
        dependent: Unfinished,
    }
}

/// Files that are checked together.
#[pyclass(frozen)]
pub struct Delivery(Mutex<WithModules>);

impl Delivery {
    fn with<T>(&self, work: impl FnOnce(&mut Unfinished<'_>) -> T) -> T {
        let mut cell = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        cell.with_dependent_mut(|_, delivery| work(delivery))
    }
}

#[pymethods]
impl Delivery {
    /// `listed` are the files that are delivered but not checked.
    #[new]
    fn new(
        is_declared: bool,
        ignored: Vec<String>,
        listed: Vec<String>,
        modules: Option<Py<DataSet>>,
        setup: &Setup,
    ) -> Self {
        Self(Mutex::new(WithModules::new(modules, |modules| {
            let profile = if is_declared { Profile::Declared } else { Profile::WebCgm };
            let it = check::Delivery::new().profile(profile);
            let it = ignored.into_iter().fold(it, check::Delivery::ignore);
            let it = setup.0.measured_callouts().into_iter().fold(it, check::Delivery::callouts);
            let mut it = modules.iter().map(|set| &set.get().0).fold(it, check::Delivery::s1000d);
            listed.iter().for_each(|name| it.list(name));
            Some(it)
        })))
    }

    fn add(&self, py: Python<'_>, name: &str, bytes: &[u8], terms: &Terms) -> PyResult<()> {
        detached(py, |interrupt| {
            let budget = terms.budget(interrupt);
            self.with(|it| it.iter_mut().try_for_each(|it| it.add(name, bytes, &budget)))
        })
    }

    /// The name, the JSON and the text of each report.
    fn finish(&self, py: Python<'_>) -> Vec<(String, String, String)> {
        py.detach(|| {
            let reports = self.with(|it| it.take().map(|it| it.finish(Path::exists)));
            let reports = reports.into_iter().flatten();
            reports.map(|(name, report)| (name, report.to_json(None), report.to_string())).collect()
        })
    }
}
