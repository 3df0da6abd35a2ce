//! Validates metafiles, companion files and configuration files against WebCGM.
//!
//! ```
//! let text = "BEGMF 'm'; MFVERSION 1; BEGPIC 'p'; BEGPICBODY; TEXT 0,0 final 'A'; ENDPIC; ENDMF;";
//! let report = webcgm::check::validate(text.as_bytes())?;
//! assert!(!report.conforms());
//! let finding = report.findings().iter().find(|it| it.clause() == "T.19.4").unwrap();
//! assert_eq!(finding.element(), Some("TEXT"));
//! # Ok::<(), webcgm::Error>(())
//! ```

mod attributes;
mod colours;
mod declaration;
mod dtd;
mod findings;
#[cfg(feature = "serde")]
mod json;
mod metafile;
mod names;
mod order;
mod parameters;
mod rasters;
mod report;
mod strings;
mod structures;
mod styles;
mod tables;
mod text;
mod xml;

pub use report::{Edition, Finding, Report, Severity, Subject};

use crate::{
    base::{Budget, ErrorKind, Limits, Result},
    cgm::input::Input,
};

/// Validates a metafile, a companion file (XCF) or a configuration file (ACI), told apart by
/// content, against the edition of WebCGM that it declares, or else against 2.1.
///
/// # Errors
///
/// If the bytes are none of the three, or go over the default [`Limits`]. A damaged file is no
/// error: its report has findings.
pub fn validate(bytes: &[u8]) -> Result<Report> {
    validate_with(bytes, &Limits::new())
}

/// Like [`validate`], under `limits`.
///
/// # Errors
///
/// If the bytes are no file of WebCGM, or go over a limit.
pub fn validate_with(bytes: &[u8], limits: &Limits) -> Result<Report> {
    validate_within(bytes, &Budget::new(limits))
}

/// Like [`validate`], as a part of the job that `budget` is for.
///
/// # Errors
///
/// If the bytes are no file of WebCGM, or the budget runs out.
pub fn validate_within(bytes: &[u8], budget: &Budget) -> Result<Report> {
    match Input::open(bytes, budget) {
        Ok(input) => metafile::validate(&input, budget),
        Err(error) if error.kind() == ErrorKind::NotCgm => {
            xml::validate(bytes, budget)?.ok_or(error)
        }
        Err(error) => Err(error),
    }
}
