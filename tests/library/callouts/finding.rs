//! Which texts are callouts.

use testkit::Cgm;
use webcgm::Callouts;

use super::{found, lettered, line, names, text, with};

#[test]
fn item_numbers_are_callouts_and_other_numbers_are_not() {
    for number in ["7", "005", "12A", "0", "999", "3b", " 4 "] {
        assert_eq!(names(&found(line(&[(0.0, number)]))), number.trim());
    }
    let others = "A|2026|12.5|12,5|25 mm|25mm|5m|12V|2X|R5|M8|-1|45%|2:1|12/05|2026-12-25|3 Dec|(4)|\
        143AZ|FIG 3|8 BOLT|ICN-C0419-S1000D0360-001-01|";
    for other in others.split('|') {
        assert_eq!(names(&found(line(&[(0.0, other)]))), "", "{other}");
    }
}

#[test]
fn pieces_are_joined_unless_a_space_fits_between_them() {
    for (pieces, expected) in [
        (&[(0.0, "1"), (0.0, "2"), (0.3, "A")][..], "12A"),
        (&[(0.0, "1"), (-0.5, "1")], "11"),
        (&[(0.0, "1"), (1.2, "2")], "1 2"),
        (&[(0.0, "1 "), (0.0, "2")], "1 2"),
        (&[(0.0, "20"), (0.0, "26")], ""),
        (&[(0.0, "12"), (0.0, "."), (0.0, "5")], ""),
        (&[(0.0, "ICN-C0419-"), (0.0, "001"), (0.0, "-"), (0.0, "01")], ""),
        (&[(0.0, "25"), (1.2, "mm")], ""),
        (&[(0.0, "Sheet"), (1.2, "2")], ""),
        (&[(0.0, "25"), (1.2, "12"), (1.2, "2026")], ""),
        (&[(0.0, "7"), (1.2, "(2x)")], "7"),
        (&[(0.0, "7"), (1.2, "(2"), (1.2, "PLACES)")], "7"),
        (&[(0.0, "7 (REF)")], "7"),
        (&[(0.0, "7"), (0.0, "(4)")], "7"),
        (&[(0.0, "25"), (1.2, "(0.98 in)")], ""),
        (&[(0.0, "25 (0.98)")], ""),
        (&[(0.0, "25 x")], ""),
        (&[(0.0, "7"), (-1.4, "7")], "7"),
        (&[(0.0, "7"), (4.0, "Bolt")], "7"),
    ] {
        assert_eq!(names(&found(line(pieces))), expected, "{pieces:?}");
    }
}

#[test]
fn pieces_are_read_by_their_places_and_not_by_their_order() {
    let backwards = text(text(lettered(), (12.0, 50.0), "2"), (10.0, 50.0), "1");
    let document = found(backwards);
    assert_eq!(names(&document), "12");
    assert_eq!(document.picture().structures().next().unwrap().text(), "2 1");

    let apart = text(lettered(), (10.0, 50.0), "1").polyline(&[(0, 0), (9, 9)]);
    assert_eq!(names(&found(text(apart, (12.0, 50.0), "2"))), "12");
    let stacked = text(text(lettered(), (10.0, 50.0), "1"), (10.0, 46.0), "2");
    assert_eq!(names(&found(stacked)), "1 2");
    let upwards = lettered().character_orientation((-1, 0), (0, 1));
    assert_eq!(names(&found(text(text(upwards, (50.0, 10.0), "1"), (50.0, 12.0), "2"))), "12");
    let twice =
        lettered().each(0..2, |cgm, _| text(text(cgm, (10.0, 50.0), "1"), (12.0, 50.0), "2"));
    assert_eq!(names(&found(twice)), "12");
    let twelve = |cgm| text(text(cgm, (10.0, 50.0), "1"), (12.0, 50.0), "2");
    assert_eq!(names(&found(lettered().layer("a", "A", twelve).layer("b", "B", twelve))), "12 12");
}

#[test]
fn a_number_on_a_dimension_line_is_no_callout() {
    // The number spans 48 to 52 and 50 to 54.
    let number = || text(lettered(), (48.0, 50.0), "25");
    let arrow = |cgm: Cgm, (x, y): (i32, i32), side: i32| {
        cgm.polygon(&[(x, y), (x - 3 * side, y + 1), (x - 3 * side, y - 1)])
    };
    let arrows = |cgm, y| arrow(arrow(cgm, (20, y), -1), (80, y), 1);
    let under = || number().polyline(&[(20, 49), (80, 49)]);
    assert_eq!(names(&found(arrows(under(), 49))), "");
    assert_eq!(names(&found(under())), "25", "a rule of a table");
    assert_eq!(names(&found(arrow(under(), (80, 49), 1))), "25", "a leader");

    let broken =
        || arrows(number().disjoint_polyline(&[(23, 52), (47, 52), (53, 52), (77, 52)]), 52);
    assert_eq!(names(&found(broken())), "25", "two leaders");
    let extended = broken().disjoint_polyline(&[(20, 30), (20, 54), (80, 30), (80, 54)]);
    assert_eq!(names(&found(extended)), "");

    let vertical = (number().disjoint_polyline(&[(50, 20), (50, 49), (50, 55), (50, 80)]))
        .polyline(&[(49, 23), (50, 20), (51, 23)])
        .polyline(&[(49, 77), (50, 80), (51, 77)])
        .disjoint_polyline(&[(30, 20), (52, 20), (30, 80), (52, 80)]);
    assert_eq!(names(&found(vertical)), "");

    let over = || arrows(number().polyline(&[(20, 55), (80, 55)]), 55);
    assert_eq!(names(&found(over())), "25", "an arrow of motion");
    assert_eq!(
        names(&found(over().disjoint_polyline(&[(20, 30), (20, 57), (80, 30), (80, 57)]))),
        ""
    );
}

#[test]
fn a_hotspot_is_left_alone_but_a_group_is_no_hotspot() {
    let seven = |cgm| text(cgm, (50.0, 50.0), "7");
    let drawing = |cgm: Cgm| cgm.each(0..40, |cgm, y| cgm.polyline(&[(0, y), (99, 99)]));
    let both = |cgm| text(seven(drawing(cgm)), (80.0, 20.0), "8");
    let around = |build: &dyn Fn(Cgm) -> Cgm| names(&found(lettered().grobject("a", build)));
    assert_eq!(around(&|it| seven(it)), "");
    assert_eq!(around(&|it| seven(it.name("ITEM_REFERENCE")).polyline(&[(50, 50), (0, 0)])), "");
    assert_eq!(around(&|it| seven(drawing(it.screentip("Pump")))), "");
    assert_eq!(around(&|it| both(it.name("007"))), "8");
    let row = |cgm: Cgm| text(seven(cgm.region(1, &[(0, 49), (99, 55)])), (90.0, 50.0), "4");
    assert_eq!(around(&row), "");

    assert_eq!(around(&|it| seven(drawing(it))), "7");
    assert_eq!(around(&|it| seven(drawing(it.name("Standard layer")))), "7");
    assert_eq!(around(&|it| text(seven(it.name("CALL OUTS")), (50.0, 20.0), "8")), "7 8");
    assert_eq!(around(&|it| text(seven(it.screentip("Shaft")), (90.0, 50.0), "8")), "7 8");
    assert_eq!(around(&|it| both(it.link("detail.cgm", "", ""))), "7 8");

    let over = |corners: [(i32, i32); 2]| {
        names(&found(both(lettered()).grobject("a", |it| it.region(1, &corners))))
    };
    assert_eq!(over([(48, 48), (54, 56)]), "8");
    assert_eq!(over([(0, 0), (99, 99)]), "7 8");
}

#[test]
fn a_pattern_replaces_the_scheme_but_never_takes_the_control_number() {
    let switches =
        Callouts::new().pattern(|text| text.starts_with('S').then(|| text.replace(' ', "")));
    let pieces =
        [(0.0, "7"), (9.0, "S"), (0.0, "94"), (9.0, "S"), (1.2, "5"), (9.0, "ON"), (1.2, "S2")];
    assert_eq!(names(&with(&switches, line(&pieces))), "S94 S5 S2");

    let spaced = line(&[(0.0, "ICN-A-"), (1.2, "S1")]);
    assert_eq!(names(&with(&switches, spaced)), "");

    let anything = Callouts::new().pattern(|text| Some(text.into()));
    let sheet = line(&[(0.0, "ICN-1"), (9.0, "ME_Q37"), (9.0, "J1/2.a")]).metafile_id("ME_Q37 ");
    let document = with(&anything, sheet);
    assert_eq!(names(&document), "J1/2.a");
    assert!(document.picture().structure_by_id("callout-J1_2_a").is_some());
}
