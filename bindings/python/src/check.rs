//! The validator.

use std::path::Path;

use pyo3::prelude::*;
use webcgm::check::{Delivery, Profile};

use crate::{
    call::detached,
    resources::{DataSet, Setup, Terms},
};

/// Whether files are judged by what they declare, the clauses to ignore, and the files that are
/// delivered but not checked.
#[derive(FromPyObject)]
pub struct Rules(bool, Vec<String>, Vec<String>);

/// Checks the names and the bytes that `files` yields, and gives each report's name, JSON and text.
///
/// A file that cannot be checked has no report: `refused` is called with its exception instead.
#[pyfunction]
pub fn check(
    files: &Bound<'_, PyAny>,
    refused: &Bound<'_, PyAny>,
    rules: Rules,
    modules: Option<&DataSet>,
    setup: &Setup,
    terms: &Terms,
) -> PyResult<Vec<(String, String, String)>> {
    let (py, Rules(is_declared, ignored, listed)) = (files.py(), rules);
    let profile = if is_declared { Profile::Declared } else { Profile::WebCgm };
    let delivery = ignored.into_iter().fold(Delivery::new().profile(profile), Delivery::ignore);
    let delivery = setup.0.measured_callouts().into_iter().fold(delivery, Delivery::callouts);
    let mut delivery = modules.map(|it| &it.0).into_iter().fold(delivery, Delivery::s1000d);
    listed.iter().for_each(|name| delivery.list(name));
    for file in files.try_iter()? {
        let (name, bytes): (String, pyo3::pybacked::PyBackedBytes) = file?.extract()?;
        let added = detached(py, |interrupt| delivery.add(&name, &bytes, &terms.budget(interrupt)));
        if let Err(exception) = added {
            refused.call1((exception.into_value(py),))?;
        }
    }
    Ok(py.detach(|| {
        let reports = delivery.finish(Path::exists).into_iter();
        reports.map(|(name, report)| (name, report.to_json(None), report.to_string())).collect()
    }))
}
