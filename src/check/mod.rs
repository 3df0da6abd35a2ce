//! Validates metafiles, companion files and configuration files against WebCGM. A [`Delivery`]
//! checks files together, and those of other profiles too.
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
mod damage;
mod declaration;
mod delivery;
mod dtd;
mod figures;
mod findings;
#[cfg(feature = "serde")]
mod json;
mod links;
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

pub use delivery::{Delivery, Profile};
pub use report::{Edition, Finding, Report, Severity, Subject};

use crate::{
    base::{Budget, ErrorKind, Limits, Reservation, Result},
    cgm::input::Input,
};
use {findings::Verdict, links::Link};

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
    judge(bytes, Profile::WebCgm, budget).map(|(verdict, ..)| verdict.into_report(&[]))
}

/// The findings of one file by itself, the links that are to be followed, and their memory.
fn judge(
    bytes: &[u8],
    profile: Profile,
    budget: &Budget,
) -> Result<(Verdict, Vec<Link>, Reservation)> {
    match Input::open(bytes, budget) {
        Ok(input) => metafile::validate(&input, profile, budget),
        Err(error) if error.kind() == ErrorKind::NotCgm => {
            Ok((xml::validate(bytes, budget)?.ok_or(error)?, Vec::new(), budget.reservation()))
        }
        Err(error) => Err(error),
    }
}
