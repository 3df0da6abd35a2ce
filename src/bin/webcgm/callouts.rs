//! The options that turn item numbers into hotspots.

use std::str::FromStr;

use regex_lite::{Regex, RegexBuilder};
use webcgm::Callouts;

use crate::settings::Environment;

#[derive(Clone, Debug, Default, clap::Args)]
pub struct CalloutArguments {
    /// Turn each item number that is plain text, such as 7, 005 or 12A, into a hotspot of that name
    #[arg(long)]
    pub callouts: bool,
    /// Like --callouts, for the texts that this matches as a whole, such as 'S\d+'
    #[arg(long, value_name = "REGEX")]
    pub callout_pattern: Option<Pattern>,
}

impl CalloutArguments {
    /// `None` if no callouts are wanted.
    pub fn callouts(&self, environment: &Environment) -> Option<Callouts> {
        let callouts =
            || Callouts::new().fonts(environment.fonts.clone()).aci(environment.aci.clone());
        match self.callout_pattern.clone() {
            Some(pattern) => Some(callouts().pattern(move |text| pattern.name(text))),
            None => self.callouts.then(callouts),
        }
    }
}

/// A regular expression that must match a whole text. Its group `name`, if it has one, is the part
/// that names the callout.
#[derive(Clone, Debug)]
pub struct Pattern(Regex);

impl Pattern {
    /// The time of a match is in proportion to this, and a server's clients choose the pattern.
    const MOST_COMPILED_BYTES: usize = 32 << 10;

    /// As it was written.
    #[cfg(feature = "serve")]
    pub fn as_str(&self) -> &str {
        let anchored = self.0.as_str();
        &anchored["^(?:".len()..anchored.len() - ")$".len()]
    }

    fn name(&self, text: &str) -> Option<String> {
        let found = self.0.captures(text)?;
        Some(found.name("name").map_or(text, |name| name.as_str()).into())
    }
}

impl FromStr for Pattern {
    type Err = regex_lite::Error;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let build =
            |text: &str| RegexBuilder::new(text).size_limit(Self::MOST_COMPILED_BYTES).build();
        // By itself first, since the brackets around it could balance a stray one.
        build(text).and_then(|_| build(&format!("^(?:{text})$"))).map(Self)
    }
}
