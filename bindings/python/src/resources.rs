//! What documents are opened with: limits, fonts, a configuration file and S1000D modules.

use std::{
    path::PathBuf,
    sync::{Mutex, PoisonError},
};

use pyo3::prelude::*;
use webcgm::{Budget, CalloutPattern, Callouts, s1000d};

use crate::{
    call::{Interrupt, detached},
    error::{WarningFields, invalid, raised, warnings},
};

#[pyclass(frozen)]
pub struct Terms(pub webcgm_common::Terms);

impl Terms {
    pub fn budget(&self, interrupt: &Interrupt) -> Budget {
        self.0.budget().cancel_when(interrupt.test())
    }
}

#[pymethods]
impl Terms {
    #[new]
    fn new(py: Python<'_>, untrusted: bool, limits: &str, timeout: Option<f64>) -> PyResult<Self> {
        use webcgm_common::Terms;
        let limits = Terms::limits(untrusted, limits).map_err(|error| raised(py, error))?;
        let timeout = timeout.map(Terms::seconds).transpose().map_err(|it| invalid(py, &it))?;
        Ok(Self(Terms { limits, timeout }))
    }

    fn limit(&self, py: Python<'_>, name: &str) -> PyResult<u64> {
        name.parse().map(|limit| self.0.limits.get(limit)).map_err(|error| raised(py, error))
    }
}

#[pyclass(frozen)]
pub struct Fonts(webcgm::Fonts);

#[pymethods]
impl Fonts {
    #[new]
    fn new() -> Self {
        Self(webcgm::Fonts::new())
    }

    fn with_font(&self, py: Python<'_>, bytes: &[u8]) -> PyResult<Self> {
        detached(py, |_| self.0.clone().with_font(bytes)).map(Self)
    }

    fn with_folder(&self, py: Python<'_>, folder: PathBuf) -> PyResult<Self> {
        detached(py, |_| self.0.clone().with_folder(folder)).map(Self)
    }

    fn with_system_fonts(&self) -> Self {
        Self(self.0.clone().with_system_fonts())
    }
}

#[pyclass(frozen)]
pub struct Aci(webcgm::Aci);

#[pymethods]
impl Aci {
    #[new]
    fn new(py: Python<'_>, xml: &[u8], terms: &Terms) -> PyResult<Self> {
        detached(py, |interrupt| webcgm::Aci::parse_within(xml, &terms.budget(interrupt))).map(Self)
    }

    fn warnings(&self) -> Vec<WarningFields> {
        warnings(self.0.warnings())
    }
}

#[pyclass(frozen)]
pub struct Setup(pub webcgm::Setup);

#[pymethods]
impl Setup {
    #[new]
    fn new(
        py: Python<'_>,
        fonts: &Fonts,
        aci: Option<&Aci>,
        callouts: bool,
        pattern: Option<&str>,
    ) -> PyResult<Self> {
        let pattern = pattern.map(str::parse::<CalloutPattern>).transpose();
        let pattern =
            pattern.map_err(|it| invalid(py, &format!("callout_pattern is wrong: {it}")))?;
        let callouts = pattern.map(Callouts::from).or_else(|| callouts.then(Callouts::new));
        let aci = aci.map(|aci| aci.0.clone()).unwrap_or_default();
        let setup = webcgm::Setup::new().fonts(fonts.0.clone()).aci(aci);
        Ok(Self(callouts.into_iter().fold(setup, webcgm::Setup::callouts)))
    }
}

/// A data set that is being read.
#[pyclass(frozen)]
pub struct Modules {
    read: Mutex<Vec<s1000d::Module>>,
    terms: webcgm_common::Terms,
    /// What is kept of them all counts against one limit.
    memory: Budget,
}

#[pymethods]
impl Modules {
    #[new]
    fn new(terms: &Terms) -> Self {
        Self {
            read: Mutex::default(),
            terms: terms.0.clone(),
            memory: Budget::new(&terms.0.limits),
        }
    }

    /// The module's warnings, or `None` if `xml` is no module.
    fn add(&self, py: Python<'_>, name: &str, xml: &[u8]) -> PyResult<Option<Vec<WarningFields>>> {
        let module = detached(py, |interrupt| {
            let budget = self.terms.timed(self.memory.clone()).cancel_when(interrupt.test());
            s1000d::Module::parse_within(name, xml, &budget)
        })?;
        let found = module.as_ref().map(|module| warnings(module.warnings()));
        self.read.lock().unwrap_or_else(PoisonError::into_inner).extend(module);
        Ok(found)
    }

    fn finish(&self, py: Python<'_>) -> DataSet {
        let read = std::mem::take(&mut *self.read.lock().unwrap_or_else(PoisonError::into_inner));
        DataSet(py.detach(|| s1000d::DataSet::new(read)))
    }
}

#[pyclass(frozen)]
pub struct DataSet(pub s1000d::DataSet);

#[pymethods]
impl DataSet {
    fn names(&self) -> Vec<&str> {
        self.0.modules().iter().map(s1000d::Module::name).collect()
    }
}
