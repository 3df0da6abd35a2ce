//! What each input may cost, as the options say.

use std::time::Duration;

use webcgm::{Budget, Limit, Limits};

use crate::{failure::Outcome, input::Source, settings};

#[derive(clap::Args)]
pub struct LimitArguments {
    /// Raise or lower a limit on what an input may cost, such as memory-bytes=2G
    #[arg(long = "limit", value_name = "NAME=VALUE", value_parser = Limit::parse_setting)]
    changes: Vec<(Limit, u64)>,
}

impl LimitArguments {
    pub fn applied_to(&self, defaults: Limits) -> Limits {
        self.changes.iter().fold(defaults, |limits, &(limit, most)| limits.with(limit, most))
    }
}

#[derive(clap::Args)]
pub struct Allowance {
    /// Give up on an input, or on a further picture of it, that takes longer than this
    #[arg(long, value_name = "SECONDS", value_parser = settings::parse_seconds)]
    timeout: Option<Duration>,
    /// Start from the lower limits for files from anywhere, such as 1 GiB of memory
    #[arg(long)]
    untrusted: bool,
    #[command(flatten)]
    limits: LimitArguments,
}

impl Allowance {
    pub fn limits(&self) -> Limits {
        self.limits.applied_to(if self.untrusted { Limits::untrusted() } else { Limits::new() })
    }

    /// A budget for one input, which has no deadline yet.
    pub fn budget(&self) -> Budget {
        Budget::new(&self.limits())
    }

    /// `budget` with a deadline that is counted from now.
    pub fn timed(&self, budget: &Budget) -> Budget {
        self.timeout.into_iter().fold(budget.clone(), Budget::timeout)
    }

    /// Reads `source`, and gives `budget` with its deadline. The wait for another program to write
    /// the input does not count.
    pub fn read(&self, source: &Source, budget: &Budget) -> Outcome<(Vec<u8>, Budget)> {
        if source.path().is_some_and(|path| path.is_file()) {
            let timed = self.timed(budget);
            return Ok((source.read(&timed)?, timed));
        }
        Ok((source.read(budget)?, self.timed(budget)))
    }
}
