//! The interactive region (3.2.1.1) and the choice of target (5.7.10).

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use testkit::{BLACK, Cgm, Interior};
use webcgm::dom::{AttributeName, Matrix, Point, TransformMode};
use webcgm::viewer::Viewer;

use super::support::*;

/// The id of what is picked at a point of NVDC, or the empty string.
fn at(viewer: &Viewer, x: impl Into<f64>, y: impl Into<f64>) -> &str {
    let picked = viewer.pick(viewer.to_pixel(Point::new(x.into(), y.into())));
    picked.map_or("", |node| aps_id(viewer.document(), node))
}

fn one(draw: impl FnOnce(Cgm) -> Cgm) -> Viewer {
    view(sheet().grobject("a", draw))
}

fn transform(viewer: &mut Viewer, id: &str, matrix: Matrix) {
    let node = node(viewer.document(), id);
    viewer.document_mut().set_transform(node, matrix, TransformMode::Replace).unwrap();
}

#[test]
fn an_area_reacts_where_it_is_drawn() {
    use Interior::{Empty, Hatch, Hollow, Pattern, Solid};
    for (style, edge, inside, boundary) in [
        (Solid, false, "a", "a"),
        (Hatch, false, "a", "a"),
        (Pattern, false, "a", "a"),
        (Hollow, false, "", "a"),
        (Empty, true, "", "a"),
        (Empty, false, "", ""),
    ] {
        let viewer =
            one(|cgm| cgm.interior_style(style).edge_visibility(edge).circle((50, 50), 30));
        let picks = [at(&viewer, 51, 52), at(&viewer, 80, 50), at(&viewer, 78, 78)];
        assert_eq!(picks, [inside, boundary, ""], "{style:?}");
    }
    let ring = one(|cgm| cgm.begin_figure().circle((50, 50), 30).circle((50, 50), 15).end_figure());
    assert_eq!([at(&ring, 50, 50), at(&ring, 50, 72)], ["", "a"]);
}

#[test]
fn a_line_reacts_within_a_tolerance_in_pixels_and_between_its_dashes() {
    let mut viewer = one(|cgm| cgm.line_width(0.01).line_type(2).polyline(&[(0, 50), (100, 50)]));
    assert!((0..100).all(|x| at(&viewer, x, 53) == "a" && at(&viewer, x, 54).is_empty()));
    viewer.zoom(10.0, pixel(50, 50));
    assert_eq!([at(&viewer, 50, 50.3), at(&viewer, 50, 50.4)], ["a", ""]);
    viewer.set_tolerance(0.0);
    assert_eq!([at(&viewer, 50, 50.04), at(&viewer, 50, 50.1)], ["a", ""]);
    let thick = one(|cgm| cgm.line_width(30).polyline(&[(0, 50), (100, 50)]));
    assert_eq!([at(&thick, 50, 64), at(&thick, 50, 70)], ["a", ""]);
}

#[test]
fn text_rasters_and_markers_react() {
    let text = one(|cgm| cgm.restricted_text_type(3).restricted_text((80, 20), (10, 10), ".   ."));
    assert_eq!([at(&text, 50, 25), at(&text, 50, 35)], ["a", ""]);
    let raster = one(|cgm| cgm.cell_array([(0, 90), (90, 10), (40, 90)], 1, &[BLACK]));
    assert_eq!([at(&raster, 45, 50), at(&raster, 10, 20)], ["a", ""]);
    let marker = one(|cgm| cgm.marker_type(2).marker_size(20).polymarker(&[(20, 20), (80, 80)]));
    assert_eq!([at(&marker, 28, 20), at(&marker, 50, 50)], ["a", ""]);
}

#[test]
fn what_is_fully_transparent_does_not_react() {
    let shapes =
        |cgm: Cgm| cgm.rectangle((0, 0), (40, 40)).restricted_text((40, 20), (50, 50), "HH");
    for (alpha, expected) in [(0.0, ""), (0.1, "a")] {
        let viewer = one(|cgm| shapes(cgm.restricted_text_type(2).alpha(alpha)));
        assert_eq!([at(&viewer, 20, 20), at(&viewer, 70, 60)], [expected; 2]);
    }
    let rgba = Cgm::new(100, 100).colour_model(6).colour_value_extent([0; 4], [255; 4]);
    let viewer = view(rgba.solid([9, 9, 9, 0]).with(square("a", (0, 0))));
    assert_eq!(at(&viewer, 5, 5), "");
}

#[test]
fn a_region_takes_the_place_of_the_primitives() {
    let arch = [(10, 10), (10, 90), (90, 90), (90, 10)];
    for (kind, points, inside, outside) in [
        (1, &[(60, 60), (40, 40)][..], (59, 41), (61, 50)),
        (2, &[(50, 50), (90, 50), (50, 60)], (88, 50), (80, 58)),
        (3, &[(10, 10), (90, 10), (10, 90)], (48, 50), (52, 50)),
        (4, &arch, (50, 69), (50, 71)),
    ] {
        let viewer = one(|cgm| cgm.region(kind, points).rectangle((0, 0), (100, 100)));
        assert_eq!([at(&viewer, inside.0, inside.1), at(&viewer, outside.0, outside.1)], ["a", ""]);
    }
    let frame = one(|cgm| cgm.regions(&[(1, &[(0, 0), (100, 100)]), (1, &[(25, 25), (75, 75)])]));
    assert_eq!([at(&frame, 10, 50), at(&frame, 50, 50)], ["a", ""]);
}

#[test]
fn a_view_context_and_an_empty_frame_hide_nothing() {
    let viewer = view(
        (sheet().with(square("part", (40, 40))))
            .grobject("context", |cgm| cgm.view_context((0, 0), (100, 100)))
            .interior_style(Interior::Empty)
            .grobject("frame", |cgm| cgm.edged(BLACK, 1).rectangle((1, 1), (99, 99))),
    );
    assert_eq!(
        [at(&viewer, 45, 45), at(&viewer, 20, 20), at(&viewer, 1, 50)],
        ["part", "", "frame"]
    );
    assert_eq!(draw(viewer.document()).at(45, 45), BLACK);
}

#[test]
fn the_latest_object_wins_and_other_graphics_are_passed_through() {
    let viewer = view(sheet().layer("layer", "", |cgm| {
        cgm.grobject("under", |cgm| cgm.rectangle((0, 0), (60, 60)))
            .grobject("over", |cgm| cgm.region(1, &[(40, 40), (90, 90)]))
            .rectangle((0, 0), (100, 100))
    }));
    let picks = [at(&viewer, 20, 20), at(&viewer, 59, 59), at(&viewer, 95, 10)];
    assert_eq!(picks, ["under", "over", ""]);
}

#[test]
fn among_near_lines_the_nearest_wins() {
    let line = |id, y| move |cgm: Cgm| cgm.grobject(id, |cgm| cgm.polyline(&[(0, y), (100, y)]));
    let viewer = view(
        (sheet().line_width(0.1).with(line("covered", 20)))
            .grobject("panel", |cgm| cgm.rectangle((0, 0), (50, 100)))
            .grobject("next", |cgm| cgm.rectangle((50, 0), (100, 100)))
            .with(line("lower", 50))
            .with(line("upper", 53)),
    );
    assert_eq!(
        [51.2, 51.8, 48.0, 20.0].map(|y| at(&viewer, 25, y)),
        ["lower", "upper", "lower", "panel"]
    );
    assert_eq!([at(&viewer, 49, 80), at(&viewer, 51, 80)], ["panel", "next"]);
}

#[test]
fn the_target_is_the_innermost_object_that_can_be_one() {
    let mut viewer = one(|cgm| {
        (cgm.with(square("child", (0, 0))))
            .structure("group", "grnode", |cgm| cgm.rectangle((20, 0), (30, 10)))
            .grobject("elsewhere", |cgm| {
                cgm.region(1, &[(0, 50), (9, 59)]).rectangle((40, 0), (50, 10))
            })
    });
    assert_eq!([5, 25, 45].map(|x| at(&viewer, x, 5)), ["child", "a", "a"]);
    set_attribute(viewer.document_mut(), "a", "interactivity", "off");
    assert_eq!([at(&viewer, 5, 5), at(&viewer, 25, 5), at(&viewer, 5, 55)], [""; 3]);
    set_attribute(viewer.document_mut(), "child", "interactivity", "on");
    assert_eq!(at(&viewer, 5, 5), "child");
    set_attribute(viewer.document_mut(), "a", "interactivity", "on");
    set_attribute(viewer.document_mut(), "child", "visibility", "off");
    set_attribute(viewer.document_mut(), "elsewhere", "visibility", "off");
    assert_eq!([at(&viewer, 5, 5), at(&viewer, 5, 55)], [""; 2]);
}

#[test]
fn a_substring_is_picked_by_its_own_cells() {
    let viewer = view(lettered().structure("whole", "para", |cgm| {
        cgm.restricted_text_not_final((90, 10), (0, 20), "00")
            .structure("middle", "subpara", |cgm| cgm.append_text_not_final("00"))
            .append_text("00")
    }));
    assert_eq!([15, 45, 75].map(|x| at(&viewer, x, 25)), ["whole", "middle", "whole"]);
}

#[test]
fn clipped_parts_do_not_react() {
    let everything = |cgm: Cgm| cgm.rectangle((0, 0), (100, 100));
    let clipped = one(|cgm| everything(cgm.clip_rectangle((0, 0), (50, 100))));
    assert_eq!([at(&clipped, 49, 50), at(&clipped, 51, 50)], ["a", ""]);
    let region = sheet().begin_protection_region(1).circle((50, 50), 20).end_protection_region();
    let shielded = view(region.protection_region_indicator(1, 3).grobject("a", everything));
    assert_eq!([at(&shielded, 50, 69), at(&shielded, 50, 71)], ["", "a"]);
}

#[test]
fn picking_follows_every_change_to_the_document() {
    let mut viewer = view(sheet().line_width(1).layer("layer", "", |cgm| {
        cgm.grobject("line", |cgm| cgm.polyline(&[(0, 10), (20, 10)]))
            .grobject("spot", |cgm| cgm.region(1, &[(0, 80), (10, 90)]))
    }));
    assert_eq!([at(&viewer, 10, 10), at(&viewer, 5, 85)], ["line", "spot"]);
    transform(&mut viewer, "layer", Matrix::IDENTITY.translate(50.0, 0.0));
    assert_eq!([at(&viewer, 10, 10), at(&viewer, 5, 85)], [""; 2]);
    assert_eq!(
        [at(&viewer, 60, 10), at(&viewer, 55, 85), at(&viewer, 60, 29)],
        ["line", "spot", ""]
    );
    set_style(viewer.document_mut(), "line", "stroke-weight", "40");
    assert_eq!(at(&viewer, 60, 29), "line");
    viewer.document_mut().reload_picture();
    assert_eq!([at(&viewer, 10, 10), at(&viewer, 60, 10)], ["line", ""]);
    set_attribute(viewer.document_mut(), "line", "region", "1 40 40 60 60");
    assert_eq!([at(&viewer, 10, 10), at(&viewer, 50, 50)], ["", "line"]);
    let line = node(viewer.document(), "line");
    viewer.document_mut().remove_attribute(line, AttributeName::Region).unwrap();
    assert_eq!([at(&viewer, 10, 10), at(&viewer, 50, 50)], ["line", ""]);
    transform(&mut viewer, "layer", Matrix::new(0.0, 0.0, 0.0, 0.0, 0.0, 0.0));
    assert_eq!([at(&viewer, 10, 10), at(&viewer, f64::NAN, 0)], [""; 2]);
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 24, rng_seed: RngSeed::Fixed(6), failure_persistence: None, ..Default::default()
    })]

    #[test]
    fn what_is_picked_is_what_shows_there(
        discs in prop::collection::vec((0..100, 0..100, 5..30, -90.0..90.0), 1..12),
    ) {
        let mut viewer = view(sheet().each(discs.iter().zip(1_u8..), |cgm, (&(x, y, radius, _), number)| {
            cgm.grobject(&number.to_string(), |cgm| cgm.fill_colour([number * 20, 0, 0]).circle((x, y), radius))
        }));
        for (&(.., degrees), number) in discs.iter().zip(1..).step_by(2) {
            let turn = Matrix::IDENTITY.rotate(degrees, Point::new(50.0, 50.0));
            transform(&mut viewer, &number.to_string(), turn);
        }
        viewer.set_tolerance(0.0);
        let drawn = draw(viewer.document());
        for (x, y) in (1..99).step_by(7).flat_map(|x| (1..99).step_by(7).map(move |y| (x, y))) {
            let colour = drawn.at(x, y);
            let around = [(x - 1, y), (x + 1, y), (x, y - 1), (x, y + 1)];
            if around.iter().all(|&(x, y)| drawn.at(x, y) == colour) {
                let shown = if colour[1] == 0 { (colour[0] / 20).to_string() } else { String::new() };
                prop_assert_eq!(at(&viewer, f64::from(x) + 0.5, f64::from(y) + 0.5), shown);
            }
        }
    }
}
