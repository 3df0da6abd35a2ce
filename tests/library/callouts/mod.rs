//! Item numbers that become objects. Each character here is a box 2 mm wide and 4 mm high.

mod finding;
mod structures;

use testkit::Cgm;
use webcgm::{Callouts, Document, Metafile};

use crate::dom::support::lettered;

fn text(cgm: Cgm, at: (f64, f64), string: &str) -> Cgm {
    cgm.restricted_text((2.0 * string.chars().count() as f64, 4.0), at, string)
}

/// Strings on one line, each with the gap before it.
fn line(pieces: &[(f64, &str)]) -> Cgm {
    let mut end = 10.0;
    lettered().each(pieces, |cgm, &(gap, string)| {
        let start = end + gap;
        end = start + 2.0 * string.len() as f64;
        text(cgm, (start, 50.0), string)
    })
}

fn with(callouts: &Callouts, cgm: Cgm) -> Document {
    Document::new(&Metafile::parse(&cgm.finish()).unwrap().with_callouts(callouts).unwrap())
}

fn found(cgm: Cgm) -> Document {
    with(&Callouts::new(), cgm)
}

/// The names of the new objects, with spaces between them.
fn names(document: &Document) -> String {
    let new = document.picture().structures().filter(|it| it.aps_id().starts_with("callout-"));
    new.map(|it| it.names().join("+")).collect::<Vec<_>>().join(" ")
}
