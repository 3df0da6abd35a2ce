//! Highlighting must show on any kind of object, and leave the rest of the picture alone.

use testkit::{BLACK, BLUE, Cgm, Interior, RED, WHITE};
use webcgm::fragment::Highlight;
use webcgm::{Colour, Document};

use super::support::*;

fn marked(cgm: Cgm) -> Document {
    let mut document = open(cgm);
    document.highlight([node(&document, "a")], Highlight::New);
    document
}

fn one(draw: impl FnOnce(Cgm) -> Cgm) -> Document {
    marked(sheet().grobject("a", draw))
}

/// Whether it is white with a clear cast of red.
fn is_tinted([red, green, blue]: [u8; 3]) -> bool {
    red == 255 && green == blue && (128..224).contains(&green)
}

#[test]
fn a_hairline_becomes_a_thick_coloured_line() {
    let mut document = one(|cgm| cgm.line_width(0.01).polyline(&[(10, 50), (90, 50)]));
    assert_eq!(draw(&document).count(RED), 80 * 2);
    document.set_highlight_colour(Colour::rgb(0, 0, 255));
    assert_eq!(draw(&document).count(BLUE), 80 * 2);
    document.clear_highlight();
    assert_eq!(draw(&document).count(BLUE), 0);
}

#[test]
fn a_filled_shape_is_tinted_and_outlined_even_in_the_highlight_colour() {
    for (fill, outline) in [(BLACK, RED), (BLUE, RED), (RED, [0, 255, 255])] {
        let drawn = draw(&one(|cgm| cgm.fill_colour(fill).rectangle((20, 20), (80, 80))));
        assert_eq!(
            [drawn.at(19, 50), drawn.at(20, 50), drawn.at(10, 50)],
            [outline, outline, WHITE]
        );
        assert!(drawn.at(50, 50).iter().zip(fill).any(|(now, was)| now.abs_diff(was) > 48));
    }
}

#[test]
fn an_object_that_draws_nothing_is_marked_where_it_is() {
    let corners = [(20, 20), (80, 80)];
    for document in [
        one(|cgm| cgm.region(1, &corners)),
        one(|cgm| cgm.view_context(corners[0], corners[1])),
        one(|cgm| cgm.interior_style(Interior::Empty).rectangle(corners[0], corners[1])),
        one(|cgm| cgm.cell_array([(20, 80), (80, 20), (80, 80)], 1, &[WHITE])),
    ] {
        let drawn = draw(&document);
        assert_eq!([drawn.at(20, 50), drawn.at(10, 50)], [RED, WHITE]);
        assert!(is_tinted(drawn.at(50, 50)));
    }
}

#[test]
fn text_and_substrings_are_marked_by_their_cells() {
    let start = || lettered();
    let whole =
        draw(&marked(start().grobject("a", |cgm| cgm.restricted_text((90, 40), (5, 30), "H H"))));
    assert!(whole.count(RED) > 100 && whole.count(BLACK) == 0 && is_tinted(whole.at(50, 50)));
    let part = draw(&marked(
        (start().restricted_text_not_final((90, 40), (5, 30), "H"))
            .structure("a", "subpara", |cgm| cgm.append_text_not_final(" "))
            .append_text("H"),
    ));
    assert!(part.count(BLACK) > 100 && is_tinted(part.at(50, 50)) && part.at(20, 31) == WHITE);
}

#[test]
fn the_mark_of_a_callout_lies_around_its_number_and_behind_it() {
    type Number = fn(Cgm) -> Cgm;
    let numbers: [Number; 3] = [
        |cgm| cgm.restricted_text((8, 12), (46, 44), "8"),
        |cgm| cgm.line_width(1).polyline(&[(46.0, 55.5), (53.0, 55.5), (49.0, 44.0)]),
        |cgm| {
            cgm.solid(BLACK).polygon(&[(46, 56), (54, 56), (49, 44), (47, 44), (51, 54), (46, 54)])
        },
    ];
    for number in numbers {
        let callout =
            || lettered().grobject("a", |cgm| number(cgm.region(1, &[(46, 44), (54, 56)])));
        let (plain, drawn) = (draw(&open(callout())), draw(&marked(callout())));
        for (x, y) in (45..55).flat_map(|x| (43..57).map(move |y| (x, y))) {
            // The tint has full red, so only the number takes any away.
            assert_eq!(drawn.at(x, y)[0], plain.at(x, y)[0], "({x}, {y})");
        }
        assert!(plain.count(WHITE) < 100 * 100 - 20 && is_tinted(drawn.at(53, 44)));
        assert_eq!([43, 56].map(|x| drawn.at(x, 50)), [RED, RED]);
    }
}

#[test]
fn a_region_that_is_clear_of_its_text_is_marked_where_it_is() {
    let drawn = draw(&marked(lettered().grobject("a", |cgm| {
        cgm.region(1, &[(10, 35), (90, 65)]).restricted_text((8, 12), (46, 44), "8")
    })));
    assert_eq!([33, 34, 35].map(|y| drawn.at(50, y)), [WHITE, RED, RED]);
}

#[test]
fn a_region_with_a_part_for_each_digit_gets_one_mark() {
    let digits: [(i32, &[(i32, i32)]); 2] =
        [(1, &[(42, 44), (50, 56)]), (1, &[(50, 44), (58, 56)])];
    let drawn = draw(&one(|cgm| cgm.regions(&digits)));
    assert!((42..58).all(|x| is_tinted(drawn.at(x, 50))));
    assert_eq!([39, 60].map(|x| drawn.at(x, 50)), [RED, RED]);
}

#[test]
fn hidden_lines_stay_hidden_and_nearer_parts_stay_clear() {
    let drawn = draw(&marked(
        (sheet().grobject("a", |cgm| {
            cgm.polyline(&[(0, 50), (100, 50)]).fill_colour(WHITE).rectangle((10, 40), (30, 60))
        }))
        .fill_colour(BLUE)
        .rectangle((70, 40), (90, 60)),
    ));
    assert!(is_tinted(drawn.at(20, 50)) && is_tinted(drawn.at(20, 59)));
    assert_eq!([drawn.at(50, 50), drawn.at(80, 50)], [RED, BLUE]);
}

#[test]
fn a_layer_is_highlighted_with_all_that_is_visible_in_it() {
    let layer = |cgm: Cgm| cgm.with(square("b", (10, 10))).with(square("c", (50, 50)));
    let mut document = marked(sheet().layer("a", "", layer).with(square("d", (80, 80))));
    set_attribute(&mut document, "c", "visibility", "off");
    let row = |document: &Document| [10, 50, 80].map(|at| draw(document).at(at, at + 5));
    assert_eq!(row(&document), [RED, WHITE, BLACK]);
    document.highlight([node(&document, "d"), document.picture().id()], Highlight::Add);
    assert_eq!(row(&document), [RED, WHITE, RED]);
    document.highlight([node(&document, "d"), node(&document, "c")], Highlight::New);
    assert_eq!((row(&document), highlighted(&document)), ([BLACK, WHITE, RED], vec!["d"]));
}
