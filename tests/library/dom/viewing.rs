//! The viewport (3.4), zoom and pan, drawing, layers and search.

use testkit::Cgm;
use webcgm::RenderOptions;
use webcgm::dom::{Point, Rect};
use webcgm::viewer::Align::{End, Middle, Start};
use webcgm::viewer::{Mapping, Viewer};

use super::support::*;

fn corner() -> Viewer {
    view(sheet().with(square("a", (0, 0))))
}

#[test]
fn documents_and_viewers_can_go_to_other_threads() {
    let viewer = corner();
    let document = viewer.document().clone();
    std::thread::scope(|scope| {
        let picked = scope.spawn(move || viewer.pick(pixel(5, 5)));
        let found = scope.spawn(|| node(&document, "a"));
        assert_eq!(picked.join().unwrap(), found.join().ok());
    });
}

#[test]
fn mapping_and_alignment_place_the_picture() {
    let mut viewer = corner();
    viewer.resize(400, 200);
    assert_near(viewer.visible_rect(), [-50.0, 0.0, 150.0, 100.0]);
    for (mapping, horizontal, vertical, expected) in [
        (Mapping::Fit, Start, End, [0.0, 0.0, 200.0, 100.0]),
        (Mapping::Fit, End, Start, [-100.0, 0.0, 100.0, 100.0]),
        (Mapping::Fill, End, Middle, [0.0, 25.0, 100.0, 75.0]),
        (Mapping::Fill, Start, End, [0.0, 0.0, 100.0, 50.0]),
        (Mapping::Fill, Middle, Start, [0.0, 50.0, 100.0, 100.0]),
    ] {
        viewer.set_mapping(mapping, horizontal, vertical);
        viewer.document_mut().navigate(&"id(a,newHighlight)".parse().unwrap());
        assert_near(viewer.visible_rect(), expected);
    }
    assert_eq!(viewer.to_pixel(Point::new(25.0, 90.0)), Point::new(100.0, 40.0));
    assert_eq!(viewer.to_nvdc(Point::new(100.0, 40.0)), Point::new(25.0, 90.0));
    // A target is fitted and centred whatever the mapping, and `move` keeps the viewport's scale.
    viewer.document_mut().navigate(&"id(a,move)".parse().unwrap());
    assert_near(viewer.visible_rect(), [-45.0, -20.0, 55.0, 30.0]);
    viewer.document_mut().navigate(&"a".parse().unwrap());
    assert_near(viewer.visible_rect(), [-5.0, 0.0, 15.0, 10.0]);
    viewer.reset_view();
    assert_near(viewer.visible_rect(), [0.0, 50.0, 100.0, 100.0]);
}

#[test]
fn zooming_keeps_its_centre_and_has_limits() {
    let mut viewer = corner();
    assert!(!viewer.zoom(0.5, pixel(0, 0)));
    assert!(viewer.zoom(4.0, pixel(20, 60)));
    assert_near(viewer.visible_rect(), [15.0, 45.0, 40.0, 70.0]);
    for factor in [0.0, -1.0, f64::NAN, 1.0] {
        assert!(!viewer.zoom(factor, pixel(0, 0)));
    }
    assert!(viewer.zoom(f64::INFINITY, pixel(50, 50)) && !viewer.zoom(2.0, pixel(50, 50)));
    assert_eq!(viewer.view_matrix().a.round(), 1e6);
    assert!(viewer.zoom(1e-9, pixel(0, 0)));
    assert_near(viewer.visible_rect(), [0.0, 0.0, 100.0, 100.0]);
}

#[test]
fn panning_cannot_lose_the_picture() {
    let mut viewer = corner();
    assert!(viewer.pan(10.0, 20.0));
    assert_near(viewer.visible_rect(), [-10.0, 20.0, 90.0, 120.0]);
    assert!(viewer.pan(-1e9, 0.0) && !viewer.pan(-1.0, 0.0) && !viewer.pan(f64::NAN, 0.0));
    assert_near(viewer.visible_rect(), [50.0, 20.0, 150.0, 120.0]);
}

#[test]
fn the_view_is_drawn_into_the_hosts_pixels() {
    let mut viewer = corner();
    viewer.resize(4, 2);
    viewer.document_mut().set_view(Rect::new(0.0, 0.0, 40.0, 20.0));
    let (mut pixels, black, white) = ([[7; 4]; 8], [0, 0, 0, 255], [255; 4]);
    viewer.draw(pixels.as_flattened_mut(), &RenderOptions::new()).unwrap();
    assert_eq!(pixels, [white, white, white, white, black, white, white, white]);
    assert!(viewer.draw(&mut [0; 31], &RenderOptions::new()).is_err());
}

#[test]
fn an_outline_traces_the_region_or_else_the_primitives() {
    let viewer = view(
        (sheet().grobject("line", |cgm| cgm.polyline(&[(0, 0), (10, 30)])))
            .grobject("spot", |cgm| cgm.region(3, &[(0, 0), (9, 0), (0, 9)]).circle((50, 50), 5)),
    );
    let outline = |id| viewer.outline(node(viewer.document(), id));
    assert_eq!(outline("line"), [[pixel(0, 0), pixel(10, 30)]]);
    assert_eq!(outline("spot"), [[pixel(0, 0), pixel(9, 0), pixel(0, 9), pixel(0, 0)]]);
}

#[test]
fn layers_with_one_name_are_one_layer() {
    let mut viewer = view(
        (sheet().layer("first", "Art", square("a", (0, 0))))
            .layer("second", "Notes", |cgm| cgm.visibility("off").with(square("b", (40, 40))))
            .layer("third", "Art", |cgm| {
                cgm.layer_description("Lines").with(square("c", (80, 80)))
            }),
    );
    let layers = viewer.layers();
    let rows =
        layers.iter().map(|it| (&*it.name, it.description.as_deref(), it.visible, it.nodes.len()));
    assert_eq!(
        rows.collect::<Vec<_>>(),
        [("Art", Some("Lines"), true, 2), ("Notes", None, false, 1)]
    );
    assert!(
        viewer.set_layer_visibility("Art", false) && viewer.set_layer_visibility("Notes", true)
    );
    assert!(!viewer.set_layer_visibility("first", true));
    assert_eq!(draw(viewer.document()).ink(), Some([40, 40, 50, 50]));
}

#[test]
fn search_finds_content_then_paragraphs_then_other_text() {
    let text = |cgm: Cgm, y: i32, string: &str| cgm.restricted_text((40, 5), (10, y), string);
    let viewer = view(
        text(lettered(), 10, "Oil pump")
            .structure("broken", "para", |cgm| text(text(cgm, 30, "OIL P"), 20, "UMP"))
            .structure("hidden", "para", |cgm| cgm.content("oil pump").visibility("off"))
            .structure("outer", "para", |cgm| {
                cgm.content("The oil pump leaks").structure("outlined", "subpara", |cgm| {
                    cgm.content("oil\npump").circle((9, 9), 1)
                })
            })
            .grobject("label", |cgm| text(cgm, 40, "oil pump seal")),
    );
    let matches = viewer.search("oil  Pump");
    let found =
        matches.iter().map(|it| (&*it.text, it.node.map(|it| aps_id(viewer.document(), it))));
    assert_eq!(
        found.collect::<Vec<_>>(),
        [
            ("oil\npump", Some("outlined")),
            ("OIL P UMP", Some("broken")),
            ("Oil pump", None),
            ("oil pump seal", Some("label")),
        ]
    );
    assert_near(matches[2].rect.unwrap(), [10.0, 10.0, 50.0, 15.0]);
    assert_eq!(
        [viewer.search("leaks").len(), viewer.search("fuel").len(), viewer.search(" ").len()],
        [1, 0, 0]
    );
}

#[test]
fn a_confined_view_shows_no_more_beside_the_picture_than_it_must() {
    let mut viewer = corner();
    viewer.set_confined(true);
    viewer.resize(200, 100);
    assert!(!viewer.can_pan(5.0, 5.0) && !viewer.pan(-5.0, -5.0));
    // All of the width still shows, so the picture moves only up and down.
    viewer.zoom(1.6, Point::new(100.0, 50.0));
    assert!(viewer.pan(500.0, 500.0));
    assert_near(viewer.visible_rect(), [-12.5, 37.5, 112.5, 100.0]);
    assert_eq!(
        [(0.0, 1.0), (0.0, -1.0), (1.0, 0.0)].map(|(x, y)| viewer.can_pan(x, y)),
        [false, true, false]
    );
    viewer.zoom(5.0, Point::new(100.0, 50.0));
    viewer.pan(-5000.0, -5000.0);
    assert_near(viewer.visible_rect(), [75.0, 0.0, 100.0, 12.5]);
    viewer.zoom(0.5, Point::new(0.0, 0.0));
    assert_near(viewer.visible_rect(), [50.0, 0.0, 100.0, 25.0]);
    assert!((viewer.magnification() - 4.0).abs() < 1e-9);
    // A view that a script has put beyond the edge can come back, and go no further.
    viewer.document_mut().set_view(Rect::new(-10.0, 0.0, 10.0, 10.0));
    assert!(!viewer.pan(10.0, 0.0) && viewer.pan(-10.0, 0.0));
    assert_near(viewer.visible_rect(), [-9.0, 0.0, 11.0, 10.0]);
}

#[test]
fn navigation_zooms_no_further_than_it_may() {
    let mut viewer = corner();
    viewer.resize(200, 100);
    for (most, expected) in [
        (4.0, [-12.5, 0.0, 37.5, 25.0]),
        (0.0, [-50.0, 0.0, 150.0, 100.0]),
        (20.0, [-5.0, 0.0, 15.0, 10.0]),
        (f64::NAN, [-5.0, 0.0, 15.0, 10.0]),
    ] {
        viewer.document_mut().set_navigation_zoom(most);
        viewer.document_mut().navigate(&"id(a)".parse().unwrap());
        assert_near(viewer.visible_rect(), expected);
    }
}
