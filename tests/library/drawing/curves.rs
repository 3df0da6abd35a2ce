//! Arcs, ellipses, Béziers, splines and conics.

use std::f64::consts::{FRAC_1_SQRT_2, PI};

use testkit::{BLACK, Cgm, Closure, Interior};

use super::{chart::*, page, shown};

/// Which quadrants of the circle of radius 40 about (50, 50) are drawn, from the first on.
fn quadrants(cgm: Cgm) -> String {
    shown(cgm).probe(&[(78, 78), (21, 78), (21, 21), (78, 21)])
}

fn wide() -> Cgm {
    page().line_width(4)
}

#[test]
fn a_centre_arc_turns_from_x_to_y_unless_it_is_reversed() {
    assert_eq!(quadrants(wide().circular_arc_centre((50, 50), (1, 0), (0, 7), 40)), "#...");
    assert_eq!(quadrants(wide().circular_arc_centre((50, 50), (0, 7), (1, 0), 40)), ".###");
    assert_eq!(
        quadrants(wide().circular_arc_centre_reversed((50, 50), (1, 0), (0, 7), 40)),
        ".###"
    );
    assert_eq!(
        quadrants(wide().circular_arc_centre_reversed((50, 50), (0, 7), (1, 0), 40)),
        "#..."
    );
}

#[test]
fn coincident_rays_give_the_whole_curve() {
    assert_eq!(quadrants(wide().circular_arc_centre((50, 50), (1, 1), (3, 3), 40)), "####");
    assert_eq!(
        quadrants(wide().circular_arc_centre_reversed((50, 50), (1, 0), (1, 0), 40)),
        "####"
    );
    assert_eq!(
        quadrants(wide().elliptical_arc((50, 50), (90, 50), (50, 90), (0, 1), (0, 2))),
        "####"
    );
}

#[test]
fn arcs_turn_with_the_axes_of_a_flipped_extent() {
    for (first, second, expected) in
        [((100, 0), (0, 100), ".#.."), ((100, 100), (0, 0), "..#."), ((0, 100), (100, 0), "...#")]
    {
        let page = || wide().vdc_extent(first, second);
        assert_eq!(quadrants(page().circular_arc_centre((50, 50), (1, 0), (0, 1), 40)), expected);
        assert_eq!(
            quadrants(page().elliptical_arc((50, 50), (90, 50), (50, 90), (1, 0), (0, 1))),
            expected
        );
        assert_eq!(quadrants(page().circular_arc_3_point((90, 50), (74, 82), (50, 90))), expected);
    }
}

#[test]
fn a_three_point_arc_passes_through_its_middle_point() {
    assert_eq!(quadrants(wide().circular_arc_3_point((90, 50), (50, 90), (10, 50))), "##..");
    assert_eq!(quadrants(wide().circular_arc_3_point((90, 50), (50, 10), (50, 90))), ".###");
    let collinear = page().circular_arc_3_point((10, 50), (30, 50), (90, 50));
    assert_eq!(shown(collinear).ink(), [10.0, 49.0, 90.0, 51.0]);
}

#[test]
fn a_three_point_arc_that_ends_at_its_start_is_a_circle() {
    assert_eq!(quadrants(wide().circular_arc_3_point((90, 50), (10, 50), (90, 50))), "####");
    let pie = wide().interior_style(Interior::Empty).edged(BLACK, 2);
    let pie = shown(pie.circular_arc_3_point_close((90, 50), (10, 50), (90, 50), Closure::Pie));
    assert_eq!(pie.probe(&[(70, 50), (30, 50), (50, 10)]), "#.#");
}

#[test]
fn an_elliptical_arc_turns_from_its_first_diameter_to_its_second() {
    let arc =
        |first, second| quadrants(wide().elliptical_arc((50, 50), first, second, (1, 0), (0, 1)));
    assert_eq!(arc((90, 50), (50, 90)), "#...");
    assert_eq!(arc((50, 90), (90, 50)), ".###");
}

#[test]
fn closed_arcs_are_pies_or_segments() {
    for (closure, area) in [(Closure::Pie, PI * 400.0), (Closure::Chord, PI * 400.0 - 800.0)] {
        for cgm in [
            page().circular_arc_centre_close((50, 50), (1, 0), (0, 1), 40, closure),
            page().circular_arc_3_point_close((90, 50), (74, 82), (50, 90), closure),
            page().elliptical_arc_close((50, 50), (90, 50), (50, 90), (1, 0), (0, 1), closure),
        ] {
            assert_near([shown(cgm).area()], [area], 10.0);
        }
    }
}

#[test]
fn a_whole_pie_has_its_radius_drawn() {
    let whole = |closure| {
        let page = page().interior_style(Interior::Empty).edged(BLACK, 2);
        shown(page.elliptical_arc_close((50, 50), (90, 50), (50, 70), (1, 0), (1, 0), closure))
    };
    assert_eq!(whole(Closure::Pie).probe(&[(70, 50), (30, 50), (10, 50)]), "#.#");
    assert_eq!(whole(Closure::Chord).probe(&[(70, 50), (30, 50), (10, 50)]), "..#");
}

#[test]
fn an_ellipse_of_skewed_diameters() {
    // For radii u and v the area is π |u × v|, and the half width is √(ux² + vx²).
    let chart = shown(page().ellipse((50, 50), (90, 50), (80, 70)));
    assert_near([chart.area()], [PI * 800.0], 10.0);
    assert_near(chart.ink(), [0.0, 30.0, 100.0, 70.0], 1.0);
}

#[test]
fn polybeziers_share_their_ends_or_not() {
    // A cubic whose inner points are 40 above its ends rises by 30.
    let hump = |x| [(x, 50), (x, 90), (x + 30, 90), (x + 30, 50)];
    let joined =
        shown(page().polybezier(&[&hump(10)[..], &[(40, 10), (70, 10), (70, 50)]].concat()));
    assert_eq!(joined.ink(), [9.0, 19.0, 71.0, 81.0]);
    let apart = shown(page().discontinuous_polybezier(&[hump(10), hump(60)].concat()));
    assert_eq!(apart.ink(), [9.0, 50.0, 91.0, 81.0]);
    assert_eq!(apart.probe(&[(50, 50), (50, 49)]), "..");
}

#[test]
fn a_clamped_cubic_spline_is_a_bezier_over_its_parameter_range() {
    let (points, knots) = ([(10, 10), (10, 90), (90, 90), (90, 10)], [0, 0, 0, 0, 2, 2, 2, 2]);
    shown(page().nubs(4, &points, &knots, (0, 2))).is_like(&shown(page().polybezier(&points)));
    let first_half = page().polybezier(&[(10, 10), (10, 50), (30, 70), (50, 70)]);
    shown(page().nubs(4, &points, &knots, (0, 1))).is_like(&shown(first_half));
}

#[test]
fn a_rational_spline_can_be_a_circle() {
    let points = [(90, 50), (90, 90), (50, 90), (10, 90), (10, 50)];
    let weights = [1.0, FRAC_1_SQRT_2, 1.0, FRAC_1_SQRT_2, 1.0];
    let spline = page().nurbs(3, &points, &[0, 0, 0, 1, 1, 2, 2, 2], (0, 2), &weights);
    shown(spline).is_like(&shown(page().circular_arc_centre((50, 50), (1, 0), (-1, 0), 40)));
}

#[test]
fn a_parabola_rises_halfway_to_where_its_tangents_meet() {
    let figure = page().begin_figure().parabolic_arc((50, 90), (20, 10), (80, 10)).end_figure();
    let chart = shown(figure);
    assert_near(chart.ink(), [20.0, 10.0, 80.0, 50.0], 1.0);
    assert_near([chart.area()], [60.0 * 40.0 * 2.0 / 3.0], 6.0);
}

#[test]
fn a_hyperbola_runs_between_its_rays() {
    // x² − y² = 24² holds (24, 0), (30, 18) and (40, ±32).
    let chart = shown(wide().hyperbolic_arc((10, 50), (34, 50), (10, 74), (5, -4), (5, 4)));
    assert_eq!(chart.probe(&[(34, 50), (40, 68), (39, 32), (45, 50)]), "###.");
    assert_near(chart.ink(), [32.0, 17.0, 51.0, 83.0], 1.0);
}

#[test]
fn a_control_point_of_weight_zero_has_no_effect() {
    let curve = |weights: &[f64]| {
        page().nurbs(3, &[(10, 50), (50, 90), (90, 50)], &[0, 0, 0, 1, 1, 1], (0, 1), weights)
    };
    assert_eq!(shown(curve(&[1.0, 0.0, 1.0])).ink(), [10.0, 49.0, 90.0, 51.0]);
    for undefined in [[0.0, 1.0, 1.0], [1.0, -1.0, 1.0]] {
        assert_eq!(draw(curve(&undefined), 100).warnings, [webcgm::WarningKind::BadValue]);
    }
}
