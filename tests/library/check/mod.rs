//! The validator. Each rule has a file that breaks it alone, and one that stays just inside it.

mod delivery;
mod descriptors;
mod order;
mod parameters;
mod prohibited;
mod rasters;
mod report;
mod structures;
mod text;
mod xml;

use testkit::Cgm;
use webcgm::check::{Severity, validate};

/// A valid metafile that may draw text.
fn valid() -> Cgm {
    Cgm::new(100, 100).defaults(|cgm| cgm.restricted_text_type(2))
}

fn declaring(edition: &str, class: &str) -> Cgm {
    valid().description(&format!(r#""ProfileId:WebCGM""ProfileEd:{edition}""ColourClass:{class}""#))
}

fn edition(number: &str) -> Cgm {
    declaring(number, "colour")
}

fn line(cgm: Cgm) -> Cgm {
    cgm.polyline(&[(0, 0), (1, 1)])
}

fn points(count: usize) -> Vec<(i32, i32)> {
    (0..count as i32).map(|index| (index, index % 2)).collect()
}

trait File {
    fn bytes(self) -> Vec<u8>;
}

impl File for Cgm {
    fn bytes(self) -> Vec<u8> {
        self.finish()
    }
}

impl File for String {
    fn bytes(self) -> Vec<u8> {
        self.into()
    }
}

impl File for Vec<u8> {
    fn bytes(self) -> Vec<u8> {
        self
    }
}

#[track_caller]
fn passes(file: impl File) {
    let report = validate(&file.bytes()).unwrap();
    assert!(report.conforms() && report.findings().is_empty(), "{report}");
}

/// The file has findings, and all are of this severity and clause.
#[track_caller]
fn finds(severity: Severity, clause: &str, file: impl File) {
    let report = validate(&file.bytes()).unwrap();
    let mut found: Vec<_> =
        report.findings().iter().map(|it| (it.severity(), it.clause())).collect();
    found.dedup();
    assert_eq!(found, [(severity, clause)], "{report}");
    assert_eq!(report.conforms(), severity != Severity::Error);
}

#[track_caller]
fn breaks(clause: &str, file: impl File) {
    finds(Severity::Error, clause, file);
}

/// What `build` makes of each value `inside` passes, and of each `outside` breaks `clause` alone.
#[track_caller]
fn rule<T: Copy, F: File>(clause: &str, inside: &[T], outside: &[T], build: impl Fn(T) -> F) {
    for &value in inside {
        passes(build(value));
    }
    for &value in outside {
        breaks(clause, build(value));
    }
}

/// A feature that is valid in WebCGM 1.0, deprecated in 2.0 and a violation in 2.1.
#[track_caller]
fn retired(clause: &str, build: impl Fn(Cgm) -> Cgm) {
    passes(build(edition("1.0")));
    finds(Severity::Warning, clause, build(edition("2.0")));
    breaks(clause, build(edition("2.1")));
}
