//! Widths, caps, joins, line types and markers.

use std::f64::consts::PI;

use testkit::{Cgm, Mode, RED};
use webcgm::WarningKind;

use super::{chart::*, page, shown};

/// The row through a line from x = 2 to x = 22 on a page 24 wide.
fn along(style: impl FnOnce(Cgm) -> Cgm) -> String {
    draw(style(Cgm::new(24, 4).line_width(2)).polyline(&[(2, 2), (22, 2)]), 24).row(2)
}

fn dashed(cgm: Cgm) -> Cgm {
    cgm.line_type_definition(-1, 8, &[3, 1]).line_type(-1)
}

#[test]
fn a_drawing_in_a_corner_of_a_vast_extent_still_shows_its_dashes() {
    let cgm = Cgm::new(32_767, 32_767).line_width(2).line_type(2);
    let mut document = document(cgm.polyline(&[(0, 500), (1000, 500)]));
    document.set_view(webcgm::dom::Rect { xll: 0.0, yll: 450.0, xur: 100.0, yur: 550.0 });
    // A dash is 12 widths long, and a gap 3.
    assert_eq!(Chart::of(&document, 100).probe(&[(23, 50), (24, 50), (29, 50), (30, 50)]), "#..#");
}

#[test]
fn a_line_is_centred_on_its_path() {
    let cgm = Cgm::new(6, 4).line_colour(RED).line_width(2).polyline(&[(1, 2), (5, 2)]);
    draw(cgm, 6).is(&["......", ".rrrr.", ".rrrr.", "......"]);
}

#[test]
fn every_mode_gives_lines_and_edges_their_width() {
    // Half a millimetre for each VDC unit, and a nominal width of a thousandth of the side.
    for (mode, width) in [
        (Mode::Absolute, 8.0),
        (Mode::Scaled, 80.0),
        (Mode::Fractional, 0.08),
        (Mode::Millimetres, 4.0),
    ] {
        let page =
            || Cgm::new(100, 100).scaling_mode(0.5).line_width_mode(mode).edge_width_mode(mode);
        let line = page().line_width(width).polyline(&[(10, 50), (90, 50)]);
        assert_eq!(shown(line).ink(), [10.0, 46.0, 90.0, 54.0], "{mode:?}");
        let edge = page().edged(RED, width).rectangle((20, 20), (80, 80));
        assert_eq!(shown(edge).ink(), [16.0, 16.0, 84.0, 84.0], "{mode:?}");
    }
}

#[test]
fn the_nominal_width_on_a_long_strip_follows_its_shorter_side() {
    let cgm = Cgm::new(100, 1000).line_width_mode(Mode::Scaled).line_width(50);
    assert_eq!(draw(cgm.polyline(&[(50, 0), (50, 1000)]), 100).ink(), [45.0, 0.0, 55.0, 1000.0]);
}

#[test]
fn each_mode_keeps_its_own_width() {
    let line = |cgm: Cgm| shown(cgm.polyline(&[(0, 50), (100, 50)])).area() / 100.0;
    let set = || page().line_width(8).line_width_mode(Mode::Millimetres).line_width(4);
    assert_eq!([line(set()), line(set().line_width_mode(Mode::Absolute))], [4.0, 8.0]);
}

#[test]
fn default_sizes_follow_the_mode_and_the_default_extent() {
    // An absolute width is a thousandth of the default extent, which is 32,767 for integers.
    let width = |cgm: Cgm| draw(cgm.polyline(&[(0, 50), (100, 50)]), 100).area() / 100.0;
    let page = || Cgm::new(100, 100).integer_vdc(16);
    assert_near([width(page())], [32.767], 0.3);
    assert_near([width(page().defaults(|cgm| cgm.vdc_extent((0, 0), (6000, 4000))))], [6.0], 0.01);
    assert_near(
        [width(page().scaling_mode(0.035).line_width_mode(Mode::Millimetres))],
        [10.0],
        0.01,
    );
}

#[test]
fn a_mitre_that_is_asked_for_has_no_practical_limit() {
    // Lines that meet at 2 atan(1/20) have a mitre 20 widths long, half of it past the vertex.
    let tip = |cgm: Cgm| {
        shown(cgm.line_width(4).polyline(&[(10, 48), (50, 50), (10, 52)])).probe(&[(60, 50)])
    };
    assert_eq!([tip(page().line_join(2)), tip(page())], ["#", "."]);
}

#[test]
fn no_line_is_thinner_than_a_pixel() {
    for width in [0.0, 0.01] {
        let chart = shown(page().line_width(width).polyline(&[(10.0, 50.5), (90.0, 50.5)]));
        assert_near([chart.area()], [80.0], 1.0);
    }
}

#[test]
fn disjoint_lines_are_not_joined() {
    let cgm = Cgm::new(8, 2).line_width(2).disjoint_polyline(&[(0, 1), (2, 1), (5, 1), (8, 1)]);
    draw(cgm, 8).is(&["##...###"; 2]);
}

#[test]
fn each_cap_adds_its_area() {
    for (cap, both_ends) in [(2, 0.0), (3, PI * 100.0), (4, 400.0), (5, 200.0)] {
        let chart = shown(page().line_width(20).line_cap(cap, 3).polyline(&[(30, 50), (70, 50)]));
        assert_near([chart.area()], [800.0 + both_ends], 4.0);
    }
}

#[test]
fn each_join_fills_its_part_of_the_corner() {
    let corner =
        |cgm: Cgm| shown(cgm.line_width(20).polyline(&[(20, 30), (70, 30), (70, 80)])).area();
    for (join, outside) in [(2, 100.0), (3, PI * 25.0), (4, 50.0)] {
        assert_near([corner(page().line_join(join))], [1900.0 + outside], 3.0);
    }
    // T.26.7: the mitre of a right angle is √2 widths long, and past the limit it is a bevel.
    for (limit, outside) in [(1.5, 100.0), (1.4, 50.0), (0.2, 50.0)] {
        assert_near([corner(page().line_join(2).mitre_limit(limit))], [1900.0 + outside], 3.0);
    }
}

#[test]
fn a_line_that_is_one_point_is_a_dot_of_its_width() {
    for cgm in [page().line_type(1), page().line_type(2).line_cap(4, 2)] {
        let chart = shown(cgm.line_width(20).polyline(&[(50, 50), (50, 50)]));
        assert_near([chart.area()], [PI * 100.0], 4.0);
    }
}

#[test]
fn a_defined_type_divides_its_cycle_in_proportion() {
    assert_eq!(along(dashed), "..######..######..####..");
}

#[test]
fn the_initial_offset_leaves_out_a_part_of_the_first_cycle() {
    assert_eq!(along(|cgm| dashed(cgm).line_type_initial_offset(0.5)), "..##..######..######....");
}

#[test]
fn a_cycle_of_no_length_is_a_solid_line() {
    let solid = "..####################..";
    assert_eq!(along(|cgm| cgm.line_type_definition(-1, 0, &[3, 1]).line_type(-1)), solid);
    assert_eq!(along(|cgm| cgm.line_type_definition(-1, 8, &[0, 0]).line_type(-1)), solid);
}

#[test]
fn dash_caps_are_butt_or_match_the_ends() {
    let capped = |dash_cap| {
        along(|cgm| cgm.line_type_definition(-1, 8, &[1, 1]).line_type(-1).line_cap(4, dash_cap))
    };
    assert_eq!(capped(2).replace('?', "#"), ".#####....####....#####.");
    assert_eq!(capped(3), ".######..######..######.");
}

#[test]
fn the_pattern_continues_restarts_or_adapts_at_a_vertex() {
    let row = |mode| {
        let cgm = Cgm::new(28, 2).line_width(2).line_type_definition(-1, 8, &[1, 1]).line_type(-1);
        draw(cgm.line_type_continuation(mode).polyline(&[(0, 1), (6, 1), (28, 1)]), 28).row(0)
    };
    assert_eq!(row(2), "####....####....####....####");
    assert_eq!(row(3), "####..####....####....####..");
    let adapted = row(4);
    assert_eq!([&adapted[..1], &adapted[5..7], &adapted[27..]], ["#", "##", "#"]);
    assert!(adapted.contains("..."));
}

#[test]
fn the_gaps_take_the_auxiliary_colour_while_transparency_is_off() {
    let gaps = |on| along(|cgm| dashed(cgm).auxiliary_colour(RED).transparency(on));
    assert_eq!(gaps(false), "..######rr######rr####..");
    assert_eq!(gaps(true), along(dashed));
}

/// A line of a standard type, from x = 100 to x = 900 at y = 50, on a page 1,000 wide.
fn standard(line_type: i32) -> Chart {
    let cgm = Cgm::new(1000, 500).line_width(2).line_type(line_type);
    draw(cgm.polyline(&[(100, 50), (900, 50)]), 1000)
}

/// `-` for each long dash and `.` for each that is less than two thirds as long.
fn rhythm(line_type: i32) -> String {
    let row = standard(line_type).row(50);
    let lengths: Vec<_> = row.split('.').map(str::len).filter(|&length| length > 0).collect();
    let longest = *lengths.iter().max().unwrap();
    lengths.iter().map(|length| if length * 3 > longest * 2 { '-' } else { '.' }).collect()
}

#[test]
fn the_standard_types_have_their_rhythms() {
    assert_eq!(rhythm(1), "-");
    let starts =
        [(2, "----"), (3, "----"), (4, "-.-.-"), (5, "-..-..-"), (9, "----"), (10, "-.-.-")];
    for (line_type, start) in starts {
        assert!(rhythm(line_type).starts_with(start), "{line_type}: {}", rhythm(line_type));
    }
    assert!(rhythm(3).len() > 2 * rhythm(2).len());
    assert_near([standard(9).area()], [800.0], 25.0);
}

#[test]
fn the_gaps_of_a_wide_dotted_line_stay_open() {
    for cap in [2, 3, 4] {
        let cgm = Cgm::new(1000, 500).line_width(100).line_type(3).line_cap(cap, 3);
        assert!(draw(cgm.polyline(&[(0, 50), (1000, 50)]), 1000).row(50).contains(&".".repeat(40)));
    }
}

#[test]
fn centre_hidden_and_phantom_lines_begin_and_end_with_a_long_dash() {
    for (line_type, ends) in [(11, "-.-"), (12, "---"), (13, "-..-")] {
        assert!(rhythm(line_type).starts_with(ends) && rhythm(line_type).ends_with(ends));
        assert_eq!(standard(line_type).ink(), [100.0, 49.0, 900.0, 51.0]);
    }
}

#[test]
fn arrows_dots_and_breaks_stand_out_from_the_line() {
    for (line_type, ends) in [(6, ".#"), (7, ".#"), (8, "##")] {
        let beside = standard(line_type).row(52);
        let inked = |part: &str| if part.contains('#') { '#' } else { '.' };
        assert_eq!(String::from_iter([inked(&beside[..150]), inked(&beside[850..])]), ends);
        assert_eq!(inked(&beside[150..850]), '.');
    }
    for line_type in [14, 15] {
        let [left, bottom, right, top] = standard(line_type).ink();
        assert!([left, right] == [100.0, 900.0] && bottom < 49.0 && top > 51.0);
    }
}

#[test]
fn an_unknown_type_is_solid_with_a_warning() {
    let chart = standard(-7);
    assert_eq!((chart.area(), chart.warnings), (1600.0, vec![WarningKind::BadValue]));
}

#[test]
fn each_marker_has_its_shape_within_its_size() {
    // The centre, the middles of arms at 0°, 30° and 45°, and the rim.
    let places = [(50, 50), (60, 50), (59, 55), (57, 57), (66, 62)];
    for (marker, expected) in [(1, "#...."), (2, "##..."), (3, "#.#.."), (4, "....#"), (5, "#..#.")]
    {
        let chart = shown(page().marker_type(marker).marker_size(40).polymarker(&[(50.5, 50.5)]));
        assert_eq!(chart.probe(&places).replace('?', "#"), expected, "{marker}");
        let radius = if marker == 1 { 0.5 } else { 20.0 };
        let [_, bottom, _, top] = chart.ink();
        assert_near([bottom, top], [50.5 - radius, 50.5 + radius], 1.5);
    }
}

#[test]
fn lines_that_look_alike_keep_their_pen_and_clip_whatever_comes_between() {
    let across = |cgm: Cgm, y: f64| cgm.polyline(&[(0.0, y), (6.0, y)]);
    let cgm = Cgm::new(6, 7).line_width(1).clip_rectangle((0, 0), (4, 7));
    let cgm = across(across(cgm, 6.5), 5.5);
    let cgm = cgm.clip_rectangle((2, 0), (6, 7)).solid(RED).rectangle((0, 4), (6, 5));
    let cgm = across(cgm.clip_rectangle((0, 0), (4, 7)), 3.5);
    let cgm = across(cgm.clip_rectangle((1, 0), (5, 7)), 2.5);
    let cgm = across(across(cgm.line_colour(RED), 1.5).alpha(0.0), 0.5);
    draw(cgm, 6).is(&["####..", "####..", "..rrrr", "####..", ".####.", ".rrrr.", "......"]);
}
