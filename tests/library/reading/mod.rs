//! Reading both encodings, and getting past what is damaged in them.

mod clear_text;
mod damage;
mod elements;
mod formats;
mod framing;
mod numbers;
mod strings;
mod wrappers;

use testkit::{Cgm, RED};
use webcgm::{Document, Limits, Metafile, RenderOptions, WarningKind};

/// A red square in the middle of a picture of 10 by 10.
fn square(cgm: Cgm) -> Cgm {
    cgm.solid(RED).rectangle((2, 2), (8, 8))
}

fn page() -> Cgm {
    Cgm::new(10, 10)
}

#[track_caller]
fn parse(bytes: &[u8]) -> Metafile {
    Metafile::parse(bytes).unwrap()
}

/// The RGBA of a picture at 10 pixels wide.
#[track_caller]
fn pixels(document: &Document) -> Vec<u8> {
    document.render(&RenderOptions::new().width(10).threads(1)).unwrap().to_rgba()
}

/// Whether exactly the pixels of [`square`] are red, and the rest white.
#[track_caller]
fn shows_square(document: &Document) -> bool {
    let inside = |index: usize| (2..8).contains(&(index % 10)) && (2..8).contains(&(index / 10));
    let expected = (0..100).flat_map(|it| if inside(it) { [255, 0, 0, 255] } else { [255; 4] });
    pixels(document).into_iter().eq(expected)
}

/// The file draws [`square`], with warnings of just these kinds.
#[track_caller]
fn is_square(bytes: &[u8], kinds: &[WarningKind]) {
    let metafile = parse(bytes);
    let warnings = metafile.warnings();
    assert_eq!(warnings.iter().map(|it| it.kind()).collect::<Vec<_>>(), kinds, "{warnings:?}");
    assert!(shows_square(&Document::new(&metafile)));
}

#[track_caller]
fn dump(bytes: &[u8]) -> String {
    let mut text = Vec::new();
    webcgm::dump(bytes, &Limits::new(), &mut text).unwrap();
    String::from_utf8(text).unwrap()
}

/// The dump of the first picture's body, on one line.
#[track_caller]
fn body(bytes: &[u8]) -> String {
    let text = dump(bytes);
    let body = text.split_once("BEGPICBODY;").unwrap().1.split_once("ENDPIC;").unwrap().0;
    body.split_whitespace().collect::<Vec<_>>().join(" ")
}
