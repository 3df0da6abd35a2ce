//! Hollow, empty, hatched, patterned and interpolated interiors.

use std::collections::BTreeSet;

use testkit::{BLACK, BLUE, Cgm, GREEN, Interior, RED, WHITE};
use webcgm::WarningKind;

use super::{chart::*, page, shown};

#[test]
fn hollow_draws_the_boundary_in_the_fill_colour_and_empty_draws_nothing() {
    let square = |style| {
        draw(Cgm::new(3, 3).solid(RED).interior_style(style).rectangle((0.5, 0.5), (2.5, 2.5)), 3)
    };
    assert_eq!(square(Interior::Hollow).probe(&[(1, 0), (2, 1), (1, 2), (0, 1), (1, 1)]), "rrrr.");
    square(Interior::Empty).is(&["..."; 3]);
}

/// A page of 400 pixels that is all hatched.
fn hatched(index: i32) -> Chart {
    draw(
        page().interior_style(Interior::Hatch).hatch_index(index).rectangle((0, 0), (100, 100)),
        400,
    )
}

#[test]
fn the_six_hatches_run_in_their_directions() {
    // In image coordinates: horizontal, vertical, positive slope and negative slope.
    let directions = [(1, 0), (0, 1), (1, -1), (1, 1)];
    for (index, expected) in (1..).zip(["#...", ".#..", "..#.", "...#", "##..", "..##"]) {
        let chart = hatched(index);
        let is_ruled = |(dx, dy): (isize, isize)| {
            let starts = (100..120_usize).flat_map(|x| (100..120_usize).map(move |y| (x, y)));
            starts.into_iter().any(|(x, y)| {
                (0..60).all(|i| {
                    chart.at(x.wrapping_add_signed(dx * i), y.wrapping_add_signed(dy * i))[0] < 200
                })
            })
        };
        assert_eq!(
            String::from_iter(directions.map(|it| if is_ruled(it) { '#' } else { '.' })),
            expected
        );
    }
}

#[test]
fn the_registered_hatches_are_told_apart_and_unknown_ones_warn() {
    let charts: Vec<_> = (1..=19).map(hatched).collect();
    assert!(charts.iter().all(|chart| chart.warnings.is_empty() && chart.area() > 1000.0));
    assert_eq!(charts.iter().map(Chart::pixels).collect::<BTreeSet<_>>().len(), 19);
    assert_eq!(hatched(-3).warnings, [WarningKind::BadValue]);
}

/// A page of 12 by 4, hatched by a style whose lines pass through pixel centres.
fn defined(cross: bool, lines: &[(i32, i32)], style: impl FnOnce(Cgm) -> Cgm) -> Chart {
    let cgm = Cgm::new(12, 4).hatch_style_definition(-1, cross, [(0, -5), (5, 0)], 6, lines);
    let cgm = cgm.interior_style(Interior::Hatch).hatch_index(-1).fill_reference_point((1.5, 1.5));
    draw(style(cgm).rectangle((0, 0), (12, 4)), 12)
}

#[test]
fn a_defined_hatch_starts_at_the_reference_point_and_divides_its_cycle() {
    defined(false, &[(1, 1)], |cgm| cgm).is(&[".#.....#...."; 4]);
    defined(false, &[(1, 1), (2, 1)], |cgm| cgm).is(&[".#.#...#.#.."; 4]);
    let upright = ".#.....#....";
    defined(true, &[(1, 1)], |cgm| cgm).is(&[upright, upright, "############", upright]);
}

#[test]
fn the_lines_of_a_defined_hatch_have_their_own_types() {
    let chart = defined(false, &[(1, 1), (1, -2)], |cgm| {
        cgm.line_type_definition(-2, 4, &[1, 1]).fill_reference_point((1.5, 4.0))
    });
    chart.is(&[".#..#..#..#.", ".#..#..#..#.", ".#.....#....", ".#.....#...."]);
}

#[test]
fn the_auxiliary_colour_lies_between_hatch_lines() {
    let chart = defined(false, &[(1, 1)], |cgm| cgm.auxiliary_colour(RED).transparency(false));
    chart.is(&["r#rrrrr#rrrr"; 4]);
}

#[test]
fn a_hatch_stays_inside_its_area() {
    let chart = shown(page().interior_style(Interior::Hatch).hatch_index(6).circle((50, 50), 30));
    assert_near(chart.bounds(|pixel| pixel != WHITE), [20.0, 20.0, 80.0, 80.0], 1.0);
}

fn patterned(cgm: Cgm) -> Chart {
    let cgm = cgm.pattern_table(1, 2, &colours("rgby")).interior_style(Interior::Pattern);
    draw(cgm.rectangle((0, 0), (6, 2)), 6)
}

#[test]
fn a_pattern_repeats_at_its_size_from_the_reference_point() {
    let page = || Cgm::new(6, 2).pattern_size((0, 2), (4, 0));
    patterned(page()).is(&["rrggrr", "bbyybb"]);
    patterned(page().fill_reference_point((1, 1))).is(&["ybbyyb", "grrggr"]);
    patterned(page().pattern_size((2, 0), (0, -2))).is(&["brbrbr", "ygygyg"]);
}

#[test]
fn the_transparent_cell_colour_applies_to_patterns() {
    let cgm = Cgm::new(6, 2).pattern_size((0, 2), (4, 0)).transparent_cell_colour(true, GREEN);
    patterned(cgm).is(&["rr..rr", "bbyybb"]);
}

#[test]
fn a_pattern_finer_than_a_pixel_is_its_mean_colour() {
    patterned(Cgm::new(6, 2).pattern_size((0.0, 0.1), (0.1, 0.0))).is_near(3, 1, [128, 128, 64], 1);
}

fn interpolated(style: i32, vectors: &[(i32, i32)], stages: &[f64], colours: &[[u8; 3]]) -> Chart {
    let cgm = page().interior_style(Interior::Interpolated).fill_reference_point((10.5, 10.5));
    shown(cgm.interpolated_interior(style, vectors, stages, colours).rectangle((0, 0), (100, 100)))
}

#[test]
fn a_parallel_interpolation_passes_through_its_stages() {
    let chart = interpolated(1, &[(80, 0)], &[0.25, 1.0], &[RED, BLACK, BLUE]);
    for (x, colour) in [(2, RED), (20, [128, 0, 0]), (30, BLACK), (60, [0, 0, 128]), (95, BLUE)] {
        chart.is_near(x, 30, colour, 2);
    }
}

#[test]
fn an_elliptical_interpolation_spreads_from_the_reference_point() {
    let chart = interpolated(2, &[(80, 0), (0, 40)], &[1.0], &[BLACK, WHITE]);
    for (x, y, grey) in [(10, 89, 0), (50, 89, 128), (10, 69, 128), (34, 73, 128), (90, 10, 255)] {
        chart.is_near(x, y, [grey; 3], 2);
    }
}

#[test]
fn a_triangular_interpolation_mixes_its_corners() {
    let chart = interpolated(3, &[(60, 0), (0, 60)], &[], &[RED, GREEN, BLUE]);
    for (x, y, colour) in [(10, 89, RED), (70, 89, GREEN), (10, 29, BLUE), (30, 69, [85; 3])] {
        chart.is_near(x, y, colour, 2);
    }
}
