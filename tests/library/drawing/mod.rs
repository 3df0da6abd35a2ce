//! Lines, areas, colours and clips. Unless a test says otherwise, a pixel is one VDC unit.

mod beyond;
mod clipping;
mod colour;
mod curves;
mod drafting;
mod figures;
mod interiors;
mod lines;
mod long;
mod space;
mod tone;

use crate::chart;
use chart::Chart;
use testkit::{BLACK, Cgm};

/// A page of 100 by 100, with black lines 2 wide and solid black interiors.
fn page() -> Cgm {
    Cgm::new(100, 100).line_width(2).solid(BLACK)
}

/// Draws a page of 100 by 100, which must give no warning.
#[track_caller]
fn shown(cgm: Cgm) -> Chart {
    let chart = chart::draw(cgm, 100);
    assert_eq!(chart.warnings, []);
    chart
}
