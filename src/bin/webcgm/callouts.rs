//! The options that turn item numbers into hotspots.

use webcgm::{CalloutPattern, Callouts};

use crate::settings::Environment;

#[derive(Clone, Debug, Default, clap::Args)]
pub struct CalloutArguments {
    /// Turn each item number that is plain text, such as 7, 005 or 12A, into a hotspot of that name
    #[arg(long)]
    pub callouts: bool,
    /// Like --callouts, for the texts that this matches as a whole, such as 'S\d+'
    #[arg(long, value_name = "REGEX")]
    pub callout_pattern: Option<CalloutPattern>,
}

impl CalloutArguments {
    /// `None` if no callouts are wanted.
    pub fn callouts(&self, environment: &Environment) -> Option<Callouts> {
        let patterned = self.callout_pattern.clone().map(Callouts::from);
        let callouts = patterned.or_else(|| self.callouts.then(Callouts::new))?;
        environment.setup().callouts(callouts).measured_callouts()
    }
}
