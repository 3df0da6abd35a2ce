//! The results that the browser runner wrote: `[{"name", "status", "detail"}]`.

use std::{fs, path::Path};

use anyhow::{Context, Result, bail};
use serde_json::Value;

use crate::outcome::Outcome;

pub fn load(path: &Path) -> Result<Vec<Outcome>> {
    let read = || -> Result<_> {
        let rows: Vec<Value> = serde_json::from_slice(&fs::read(path)?)?;
        anyhow::ensure!(!rows.is_empty(), "there are no results");
        rows.iter().map(outcome).collect()
    };
    read().with_context(|| path.display().to_string())
}

fn outcome(row: &Value) -> Result<Outcome> {
    let name = row["name"].as_str().context("a result has no name")?;
    let outcome = match row["status"].as_str() {
        Some("pass") => Outcome::new(name, Ok(())),
        Some("fail") => Outcome::new(name, Err(String::new())),
        Some("skip") => Outcome::skipped(name),
        _ => bail!("the status of {name} is not pass, fail or skip"),
    };
    Ok(outcome.note(row["detail"].as_str().unwrap_or_default()))
}
