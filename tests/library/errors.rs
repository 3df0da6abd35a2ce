//! What a host can learn from an error or a warning.

use std::{
    error::Error as _,
    io,
    panic::{RefUnwindSafe, UnwindSafe},
};

use testkit::Cgm;
use webcgm::{Document, Error, ErrorKind, Limit, Limits, Metafile};

#[test]
fn the_message_of_an_error_has_no_place_and_no_advice() {
    let bytes = Cgm::new(10, 10).grobject("a", |cgm| cgm.grobject("b", |cgm| cgm)).finish();
    let error = Metafile::parse_with(&bytes, &Limits::new().with(Limit::Nesting, 1)).unwrap_err();
    let (element, location) = (error.element().unwrap(), error.location().unwrap());
    assert_eq!(error.without_advice(), format!("{element} at {location}: {}", error.message()));
    assert!(error.message().contains("nesting") && !error.message().contains("--limit"));
    assert!(error.source().is_none());
}

#[test]
fn the_message_of_a_warning_is_safe_on_a_terminal() {
    let mut document = Document::new(&Metafile::parse(&Cgm::new(10, 10).finish()).unwrap());
    let selector = webcgm::fragment::ObjectSelector::Id("a\u{1b}[2J".into());
    let warnings = document.navigate(&webcgm::fragment::Fragment::new(selector));
    assert_eq!(warnings[0].message(), r"no object has the id 'a\u{1b}[2J'");
    assert_eq!(warnings[0].to_string(), warnings[0].message());
}

fn io_kind(error: &Error) -> io::ErrorKind {
    assert_eq!(error.kind(), ErrorKind::Io);
    error.clone().source().unwrap().downcast_ref::<io::Error>().unwrap().kind()
}

#[test]
fn a_failed_write_is_the_source_of_the_error() {
    let full: &mut [u8] = &mut [0; 4];
    let error = webcgm::dump(&Cgm::new(10, 10).finish(), &Limits::new(), full).unwrap_err();
    assert_eq!(io_kind(&error), io::ErrorKind::WriteZero);
}

#[test]
#[cfg(feature = "system-fonts")]
fn a_missing_folder_is_the_source_of_the_error() {
    let folder = tempfile::tempdir().unwrap();
    let error = webcgm::Fonts::new().with_folder(folder.path().join("lost")).unwrap_err();
    assert_eq!(io_kind(&error), io::ErrorKind::NotFound);
}

/// A host that catches panics relies on this, and the listing of the public surface leaves it out.
const _: fn() = || {
    fn crosses_catch_unwind<T: UnwindSafe + RefUnwindSafe>() {}
    crosses_catch_unwind::<(Error, webcgm::Warning, Metafile)>();
};
