//! Input that is made to do harm: each limit, small files that multiply work, and mutations.

#[macro_use]
mod caps;

mod amplifiers;
mod budgets;
#[path = "../../fuzz/src/harness/mod.rs"]
mod harness;
mod interrupts;
mod limits;
mod mutations;
mod processes;
mod regressions;

use webcgm::{Document, Image, Limits, Metafile, RenderOptions, Result};

/// A pixel for each millimetre of a picture that is 100 wide.
fn options() -> RenderOptions {
    RenderOptions::new().width(100).threads(1)
}

fn open(bytes: &[u8], limits: &Limits) -> Result<Document> {
    Ok(Document::new(&Metafile::parse_with(bytes, limits)?))
}

fn render(bytes: &[u8], limits: &Limits) -> Result<Image> {
    open(bytes, limits)?.render(&options())
}
