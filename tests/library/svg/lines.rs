//! Dashes and hatches, which stay what they are where SVG can draw them.

use kurbo::{Affine, Point};
use testkit::{Cgm, Interior, RED};
use webcgm::dom::Rect;

use super::*;

/// A pattern of 12 mm: a dash of 6, a gap of 2, a dash of 1 and a gap of 3.
fn dashed() -> Cgm {
    Cgm::new(100, 100).line_type_definition(-1, 12, &[6, 2, 1, 3]).line_type(-1).line_width(2)
}

fn numbers(text: &str) -> Vec<f64> {
    let text = text.trim_start_matches("matrix(").trim_end_matches(')');
    text.split(' ').map(|number| number.parse().unwrap()).collect()
}

#[test]
fn a_dashed_curve_is_one_path_with_the_pattern_and_its_phase() {
    let cgm = dashed().line_type_initial_offset(0.25).polyline(&[(5, 50), (50, 90), (95, 50)]);
    with_svg(cgm.polyline(&[(5, 20), (95, 20)]), |svg| {
        let [path] = all(svg, "path")[..] else { panic!("not one path") };
        assert_eq!(path.attribute("d"), Some("m5 50 45-40 45 40m-90 30h90"));
        assert_eq!(path.attribute("stroke-dasharray"), Some("6 2 1 3"));
        assert_eq!(path.attribute("stroke-dashoffset"), Some("3"));
    });
}

#[test]
fn a_solid_line_does_not_take_the_dashes_of_its_neighbour() {
    let line = |cgm: Cgm| cgm.polyline(&[(5, 20), (95, 20)]);
    with_svg(dashed().with(line).line_type(1).with(line), |svg| {
        let dashes: Vec<_> =
            all(svg, "path").iter().map(|&it| inherited(it, "stroke-dasharray")).collect();
        assert_eq!(dashes, [Some("6 2 1 3"), None]);
    });
}

#[test]
fn dashes_that_svg_would_draw_otherwise_are_spelled_out() {
    let bent = |cgm: Cgm| cgm.polyline(&[(5, 50), (50, 90), (95, 50)]);
    let restarts = dashed().line_type_continuation(3).with(bent);
    let round_ends_and_butt_dashes = dashed().line_cap(3, 2).with(bent);
    let triangles = dashed().line_cap(5, 3).with(bent);
    for cgm in [restarts, round_ends_and_butt_dashes, triangles] {
        let text = text_of(&document(cgm));
        assert!(!text.contains("dasharray") && text.matches('m').count() > 20, "{text}");
    }
    // In a close view a reader would have to cut thousands of dashes that do not show.
    let mut close = document(dashed().with(bent));
    close.set_view(Rect::new(49.0, 89.0, 51.0, 91.0));
    assert!(!text_of(&close).contains("dasharray"));
}

#[test]
fn a_hatch_is_a_pattern_whose_lines_pass_through_the_reference_point() {
    // Lines of slope 3/4, 10 mm apart.
    let cgm = Cgm::new(100, 100).hatch_style_definition(-1, false, [(4, 3), (0, 1)], 10, &[(1, 1)]);
    let cgm = cgm.interior_style(Interior::Hatch).hatch_index(-1).fill_colour(RED);
    let cgm = cgm.fill_reference_point((33, 21)).circle((30, 50), 20).circle((70, 50), 20);
    with_svg(cgm, |svg| {
        let [pattern] = all(svg, "pattern")[..] else { panic!("not one pattern") };
        let fill = format!("url(#{})", pattern.attribute("id").unwrap());
        assert_eq!(
            all(svg, "path").iter().filter(|it| it.attribute("fill") == Some(&fill)).count(),
            2
        );
        assert_eq!(pattern.attribute("height"), Some("10"));
        let line = all(pattern, "path")[0];
        assert_eq!((line.attribute("stroke"), bounds(line)[1]), (Some("#f00"), 5.0));
        let to_tile = Affine::new(
            numbers(pattern.attribute("patternTransform").unwrap()).try_into().unwrap(),
        )
        .inverse();
        for (x, y) in [(33.0, 21.0), (73.0, 51.0), (27.0, 29.0)] {
            let across = (to_tile * Point::new(x, 100.0 - y)).y.rem_euclid(10.0);
            assert!((across - 5.0).abs() < 0.02, "({x}, {y}) is at {across}");
        }
    });
}

#[test]
fn a_cross_hatch_fills_one_boundary_twice() {
    let cgm = Cgm::new(100, 100).hatch_style_definition(-1, true, [(1, 0), (1, 1)], 10, &[(1, 1)]);
    with_svg(cgm.interior_style(Interior::Hatch).hatch_index(-1).circle((50, 50), 40), |svg| {
        let fills: Vec<_> =
            all(svg, "use").iter().map(|it| it.attribute("fill").unwrap()).collect();
        assert!(matches!(fills[..], [one, other] if one != other), "{fills:?}");
        assert_eq!((all(svg, "pattern").len(), all(svg, "clipPath").len()), (2, 0));
    });
}
