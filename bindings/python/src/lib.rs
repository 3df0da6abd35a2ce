//! The native module of the Python package. Only the package's own code calls it, and
//! `python/webcgm/_native.pyi` has its types.
//!
//! Nodes cross the boundary as numbers, and records as tuples.

mod call;
mod check;
mod document;
mod edit;
mod error;
mod file;
mod query;
mod render;
mod resources;
mod values;

use pyo3::prelude::*;

#[pymodule]
mod _native {
    use std::ffi::OsString;

    use pyo3::prelude::*;

    #[pymodule_export]
    use crate::{
        check::Delivery,
        document::{Document, companion_of},
        edit::recorded,
        file::read_regular_file,
        resources::{Aci, DataSet, Fonts, Modules, Setup, Terms},
    };

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");

    /// Runs the `webcgm` command. It may end the process.
    #[pyfunction]
    fn run_command(py: Python<'_>, arguments: Vec<OsString>) -> u8 {
        py.detach(|| webcgm_command::run(arguments))
    }
}
