//! The VDC extent, the size of a picture, and accuracy (T.26.4).

use testkit::{BLACK, Cgm, Format, Mode};
use webcgm::dom::Rect;

use super::{chart::*, page};

#[test]
fn the_first_corner_of_the_extent_is_at_the_lower_left() {
    let corner = |first, second| {
        draw(Cgm::new(2, 2).vdc_extent(first, second).solid(BLACK).rectangle((0, 0), (1, 1)), 2)
    };
    corner((0, 0), (2, 2)).is(&["..", "#."]);
    corner((2, 0), (0, 2)).is(&["..", ".#"]);
    corner((0, 2), (2, 0)).is(&["#.", ".."]);
    corner((2, 2), (0, 0)).is(&[".#", ".."]);
}

#[test]
fn a_picture_has_its_metric_size_or_else_a_longer_side_of_297_mm() {
    let size = |cgm| {
        let document = document(cgm);
        [document.picture().width(), document.picture().height()]
    };
    assert_eq!(size(Cgm::new(200, 100).scaling_mode(0.25)), [50.0, 25.0]);
    assert_near(size(Cgm::new(200, 100).abstract_scaling()), [297.0, 148.5], 1e-9);
    assert_near(size(Cgm::bare()), [297.0, 297.0], 1e-9);
}

#[test]
fn coordinates_far_from_the_origin_are_exact() {
    const FAR: i32 = 2_000_000_000;
    for cgm in [Cgm::bare().integer_vdc(32), Cgm::bare().real_vdc(Format::Float64)] {
        let cgm = cgm.vdc_extent((FAR, -FAR), (FAR + 8, 2 - FAR)).line_width_mode(Mode::Absolute);
        draw(cgm.line_width(2).polyline(&[(FAR + 3, 1 - FAR), (FAR + 5, 1 - FAR)]), 8)
            .is(&["...##..."; 2]);
    }
}

/// The hundredth of a millimetre around (74, 82) in 100 pixels: 10,000 times the whole page's
/// scale.
fn zoomed(cgm: Cgm) -> Chart {
    let mut document = document(cgm.real_vdc(Format::Float64));
    assert!(document.set_view(Rect { xll: 73.995, yll: 81.995, xur: 74.005, yur: 82.005 }));
    Chart::of(&document, 100)
}

#[test]
fn curves_are_true_at_ten_thousand_times() {
    // The circle passes through the middle of the view, so it fills half. A pixel's error is 125.
    assert_near([zoomed(page().circle((50, 50), 40)).area()], [5000.0], 30.0);
    let arc = zoomed(page().line_width(0.001).circular_arc_centre((50, 50), (1, 0), (0, 1), 40));
    assert_near([arc.area()], [1250.0], 15.0);
    assert_eq!(arc.probe(&[(50, 50), (10, 80), (90, 20), (55, 57), (44, 42)]), "###..");
}

#[test]
fn dashes_keep_their_place_at_ten_thousand_times() {
    let cgm = page().line_width(0.001).line_type_definition(-1, 0.004, &[1, 1]).line_type(-1);
    let row = zoomed(cgm.polyline(&[(0, 82), (100, 82)])).row(50);
    // 74 is a whole number of cycles from the start, so a dash begins in the middle of the view.
    let expected = (0..100).map(|x| if (x + 30) % 40 < 20 { '#' } else { '.' });
    assert_eq!(row, expected.collect::<String>());
}
