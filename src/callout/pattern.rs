//! Callouts that a regular expression finds.

use std::str::FromStr;

use regex_lite::{Regex, RegexBuilder};

use super::Callouts;
use crate::base::{Error, ErrorKind, Result};

/// The time of a match is in proportion to this, and a server's clients choose the pattern.
const MOST_COMPILED_BYTES: usize = 32 << 10;

/// A regular expression that must match the whole of a callout's text. Its group `name`, if it has
/// one, is the part that names the callout.
///
/// The syntax is Perl's, without look-around and back-references, and its classes are ASCII.
///
/// ```
/// let switches: webcgm::Callouts = r"S\d+".parse::<webcgm::CalloutPattern>()?.into();
/// # Ok::<(), webcgm::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct CalloutPattern(Regex);

impl CalloutPattern {
    /// As it was written.
    pub fn as_str(&self) -> &str {
        let anchored = self.0.as_str();
        &anchored["^(?:".len()..anchored.len() - ")$".len()]
    }
}

impl FromStr for CalloutPattern {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let build = |text: &str| RegexBuilder::new(text).size_limit(MOST_COMPILED_BYTES).build();
        // By itself first, since the brackets around it could balance a stray one.
        (build(text).and_then(|_| build(&format!("^(?:{text})$"))).map(Self))
            .map_err(|error| Error::new(ErrorKind::InvalidArgument, error.to_string()))
    }
}

impl From<CalloutPattern> for Callouts {
    fn from(pattern: CalloutPattern) -> Self {
        Self::new().pattern(move |text| {
            let found = pattern.0.captures(text)?;
            Some(found.name("name").map_or(text, |name| name.as_str()).into())
        })
    }
}
