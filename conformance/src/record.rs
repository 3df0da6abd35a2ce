//! Writes verdicts to the expectations files.

use anyhow::{Context, Result};

use crate::{
    expectations::{Expectation, Expectations},
    judge::Trial,
};

#[derive(clap::Args)]
#[command(next_help_heading = "Recording verdicts on the selected pictures")]
pub struct Request {
    /// Record those that match their references
    #[arg(long)]
    accept: bool,
    /// Record that those which do not match were seen to meet their checkpoints, and pin them
    #[arg(long, value_name = "REASON", group = "verdict")]
    inspected: Option<String>,
    /// Pin anew those that were inspected before, after looking at them again
    #[arg(long, group = "verdict")]
    repin: bool,
    /// Record that those which do not match are wrong
    #[arg(long, value_name = "REASON", group = "verdict")]
    fails: Option<String>,
    /// The area for tests that have no expectation yet
    #[arg(long, value_name = "AREA")]
    into: Option<String>,
}

impl Request {
    pub fn is_made(&self) -> bool {
        self.accept || self.repin || self.inspected.is_some() || self.fails.is_some()
    }

    pub fn apply(&self, trials: &[Trial], expectations: &mut Expectations) -> Result<()> {
        for trial in trials.iter().filter(|_| self.is_made()) {
            let name = &trial.case.name;
            if let Some(new) = self.verdict(trial, expectations.get(name))? {
                expectations.set(name, new, self.into.as_deref())?;
            }
        }
        Ok(())
    }

    fn verdict(&self, trial: &Trial, old: Option<&Expectation>) -> Result<Option<Expectation>> {
        let inspected = |reason: &str| -> Result<_> {
            let drawn = trial.drawn.as_ref().ok();
            let pin =
                drawn.with_context(|| format!("{} is not drawn", trial.case.name))?.pin.clone();
            Ok(Some(Expectation::Inspected { pin, reason: one_line(reason)? }))
        };
        match (&self.inspected, &self.fails, old) {
            _ if trial.matches() => Ok(Some(Expectation::Matches)),
            (Some(reason), ..) => inspected(reason),
            (_, Some(reason), _) => Ok(Some(Expectation::Fails { reason: one_line(reason)? })),
            (.., Some(Expectation::Inspected { reason, .. })) if self.repin => inspected(reason),
            _ => Ok(None),
        }
    }
}

fn one_line(reason: &str) -> Result<String> {
    anyhow::ensure!(!reason.trim().is_empty(), "a verdict needs a reason");
    Ok(reason.split_whitespace().collect::<Vec<_>>().join(" "))
}
