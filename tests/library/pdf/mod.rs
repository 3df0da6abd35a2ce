//! PDF output, read back with lopdf. The conformance runner has other programs draw and search it.

mod drawing;
mod images;
mod layers;
mod links;
mod pages;
mod reader;
mod safety;
mod text;

use kurbo::Rect;
use reader::*;
use testkit::{BLACK, BLUE, Cgm, GREEN, RED, Strings, WHITE};
use webcgm::{Document, Metafile, RenderOptions, WarningKind};

/// A picture of 100 by 100 mm.
fn page() -> Cgm {
    Cgm::new(100, 100).strings(Strings::Utf8).character_set_list(&[(4, "/I")])
}

fn document(cgm: Cgm) -> Document {
    Document::new(&Metafile::parse(&cgm.finish()).unwrap())
}

fn pdf_with(document: &Document, options: &RenderOptions) -> Read {
    Read::new(&document.render_pdf(options).unwrap())
}

fn pdf(cgm: Cgm) -> Read {
    pdf_with(&document(cgm), &RenderOptions::new())
}

/// A square object whose lower left corner is (`x`, `y`), with sides of 10 mm.
fn square(cgm: Cgm, id: &str, [x, y]: [i32; 2], attributes: impl FnOnce(Cgm) -> Cgm) -> Cgm {
    cgm.grobject(id, |cgm| attributes(cgm).solid(RED).rectangle((x, y), (x + 10, y + 10)))
}

/// `found` lies within 0.05 mm of the left, bottom, right and top in `wanted`.
#[track_caller]
fn assert_at(found: Rect, wanted: [f64; 4]) {
    let sides = [found.x0, found.y0, found.x1, found.y1];
    let is_near = sides.iter().zip(wanted).all(|(found, wanted)| (found - wanted).abs() <= 0.05);
    assert!(is_near, "{sides:?} is not {wanted:?}");
}
