//! Text, fonts and ACI files. A pixel is one VDC unit.
//!
//! Expected sizes come from the published metrics of the core fonts, in thousandths of an em.

mod aci;
mod characters;
mod fonts;
mod layout;
mod restricted;

use crate::chart;
use chart::Chart;
use testkit::Cgm;

/// The character height at which a thousandth of Helvetica's em is a tenth of a pixel.
const CAP: f64 = 71.8;
/// At that height: the bottomline and the topline, and the width of an H.
const BOTTOM: f64 = -22.5;
const TOP: f64 = 93.1;
const H: f64 = 72.2;

fn page() -> Cgm {
    Cgm::new(400, 400).character_height(CAP)
}

/// Draws a page, which must give no warning.
#[track_caller]
fn shown(cgm: Cgm) -> Chart {
    let chart = chart::draw(cgm, 400);
    assert_eq!(chart.warnings, []);
    chart
}

/// The left, bottom, right and top of the character cells of what `text` adds.
fn cells(cgm: Cgm, text: impl FnOnce(Cgm) -> Cgm) -> [f64; 4] {
    extent(&chart::document(cgm.grobject("text", text)), "text")
}

fn extent(document: &webcgm::Document, id: &str) -> [f64; 4] {
    let extent = document.picture().structure_by_id(id).unwrap().extent().unwrap();
    [extent.xll, extent.yll, extent.xur, extent.yur]
}
