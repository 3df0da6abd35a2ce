//! Hotspots: which objects are, the reach of a finger, and outlines of bounded cost.

use testkit::Cgm;
use webcgm::dom::Point;
use webcgm::viewer::{Button, EventKind, Input, Viewer};

use super::support::*;

/// A hundred upright lines, from (10, 10) to (59, 30).
fn comb(cgm: Cgm) -> Cgm {
    cgm.each(0..100, |cgm, index| cgm.polyline(&[(10 + index / 2, 10), (10 + index / 2, 30)]))
}

fn dot(cgm: Cgm) -> Cgm {
    cgm.rectangle((70, 70), (72, 72))
}

#[test]
fn a_hotspot_has_a_region_a_link_a_screentip_or_the_name_of_a_callout() {
    let mut viewer = view(
        (sheet().grobject("plain", dot).grobject("blank", |it| dot(it.screentip(" "))))
            .grobject("group", |it| comb(it.name("Frame")))
            .grobject("region", |it| comb(it.region(1, &[(0, 0), (9, 9)])))
            .grobject("link", |it| comb(it.link("#plain", "", "")))
            .grobject("tip", |it| comb(it.screentip("Tip")))
            .grobject("numbered", |it| comb(it.name("12A")))
            .grobject("small", |it| dot(it.name("ITEM_REFERENCE")))
            .grobject("hidden", |it| dot(it.name("3").visibility("off"))),
    );
    let ids =
        |viewer: &Viewer| viewer.hotspots().map(|it| it.aps_id()).collect::<Vec<_>>().join(" ");
    assert_eq!(ids(&viewer), "region link tip numbered small");
    let are = ["tip", "group", "hidden"].map(|id| viewer.is_hotspot(node(viewer.document(), id)));
    assert_eq!(are, [true, false, false]);
    set_attribute(viewer.document_mut(), "plain", "screentip", "Now");
    set_attribute(viewer.document_mut(), "link", "interactivity", "off");
    assert_eq!(ids(&viewer), "plain region tip numbered small");
}

#[test]
fn a_finger_means_the_nearest_hotspot_within_its_reach() {
    let mut viewer = view(
        (sheet().grobject("ground", |it| it.rectangle((0, 0), (100, 60))))
            .grobject("drawn", |it| it.name("1").rectangle((20, 40), (24, 44)))
            .grobject("region", |it| it.region(1, &[(40, 40), (44, 44)])),
    );
    let at = |x, y, reach| {
        let picked = viewer.pick_within(pixel(x, y), reach);
        picked.map_or("", |node| aps_id(viewer.document(), node))
    };
    assert_eq!(
        [at(31, 42, 10.0), at(33, 42, 10.0), at(42, 42, 30.0)],
        ["drawn", "region", "region"]
    );
    // The corner (44, 44) is 10 away from (50, 52).
    assert_eq!([at(50, 52, 10.1), at(50, 52, 9.9), at(50, 70, 9.9)], ["region", "ground", ""]);
    assert_eq!([0.0, -1.0, f64::NAN, f64::INFINITY].map(|it| at(45, 42, it)), ["ground"; 4]);

    let events = viewer.events(Input::pressed(pixel(50, 42), Button::Primary).with_reach(10.0));
    let down = events.iter().find(|event| event.kind() == EventKind::MouseDown).unwrap();
    assert_eq!(down.target(), Some(node(viewer.document(), "region")));
    assert_eq!(down.position(), Point::new(50.0, 42.0));
}

#[test]
fn an_outline_with_too_many_points_becomes_a_box() {
    let zigzag: Vec<_> = (0..5000).map(|index| (10 + index % 50, 10 + index % 2 * 20)).collect();
    let viewer = view(
        (sheet().grobject("comb", comb).grobject("zigzag", |it| it.polyline(&zigzag)))
            .grobject("hidden", |it| comb(it.visibility("off"))),
    );
    let within = |id, most| viewer.outline_within(node(viewer.document(), id), most);
    let boxed = [[(10, 30), (59, 30), (59, 10), (10, 10), (10, 30)].map(|(x, y)| pixel(x, y))];
    for id in ["comb", "zigzag"] {
        assert_eq!(within(id, 50), boxed);
        assert_eq!(within(id, 10_000), viewer.outline(node(viewer.document(), id)));
    }
    assert!(within("hidden", 50).is_empty());
}
