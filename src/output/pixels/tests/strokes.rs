//! Strokes of every width, with their caps and joins.

use kurbo::{BezPath, Cap, Circle, CubicBez, Join, ParamCurve, Point, Rect, Shape, Vec2};
use proptest::prelude::*;

use super::{
    PEN, any_angle, any_path, any_pen, cases, coverage, covered_area, darkness, draw, draw_finely,
    long_or_short,
    oracle::{self, sampling_error},
    polyline,
};
use crate::{
    base::flatten::FLATNESS,
    paint::backend::{Backend, Clip, FillRule, Pen},
};

/// How far a piece may be from the cap or the join that it stands for, and a line that replaces
/// several from those.
const JOIN_TOLERANCE: f64 = 0.1;
const SIMPLIFICATION: f64 = 0.05;

/// Compares a stroke with the oracle's. Its outline may be `tolerance` pixels off, besides the
/// error of sampling a corner. A pixel that lies well inside or outside must be right to within 5%.
fn check_stroke(path: &BezPath, pen: &Pen, tolerance: f64) -> Result<(), TestCaseError> {
    let draw = if pen.width < 1.0 { draw_finely } else { draw };
    let actual =
        coverage(&draw(|recorder: &mut super::Recorder<'_>| recorder.stroke(path.elements(), pen)));
    let truth = oracle::coverage(&oracle::stroke(path, pen), FillRule::NonZero);
    let is_level = |pixel: usize| {
        let around =
            [0, 1, 2, 100, 102, 200, 201, 202].map(|offset| (pixel + offset).checked_sub(101));
        let is_same = |other: Option<usize>| {
            other
                .and_then(|other| truth.get(other))
                .is_some_and(|it| (it - truth[pixel]).abs() < 1e-6)
        };
        around.into_iter().all(is_same) && (1..99).contains(&(pixel % 100))
    };
    let bound = |pixel: usize| {
        let differs = (actual[pixel] - truth[pixel]).abs() > 0.05;
        if differs && is_level(pixel) { 0.05 } else { sampling_error(2) + tolerance }
    };
    oracle::check(&actual, &truth, bound).map_err(TestCaseError::fail)
}

/// A line in steps of about a pixel, as CAD systems write curves.
fn any_dense_line() -> impl Strategy<Value = BezPath> {
    (0.0..6.3, prop::collection::vec((-0.08..0.08, 5..30_usize), 1..5), 0.3..2.0).prop_map(
        |(mut angle, bends, step): (f64, _, f64)| {
            let mut cursor = Point::new(50.0, 50.0);
            let mut path = polyline(&[cursor]);
            for turn in bends.into_iter().flat_map(|(turn, steps)| vec![turn; steps]) {
                angle += turn * step;
                cursor += Vec2::from_angle(angle) * step;
                path.line_to(cursor);
            }
            path
        },
    )
}

fn line(start: (f64, f64), angle: f64, length: f64) -> BezPath {
    polyline(&[start.into(), Point::from(start) + Vec2::from_angle(angle) * length])
}

proptest! {
    #![proptest_config(cases(1000))]

    #[test]
    fn a_straight_line_has_its_true_coverage(
        (start, angle, length) in ((10.0..90.0, 10.0..90.0), any_angle(), long_or_short()),
        width in prop_oneof![0.02..1.0, 1.0..5.0, 5.0..60.0],
    ) {
        let (path, pen) = (line(start, angle, length), Pen { width, ..PEN });
        let actual = coverage(&draw(|recorder| recorder.stroke(path.elements(), &pen)));
        let rings = oracle::stroke(&path, &pen);
        let (truth, edges) = (oracle::coverage(&rings, FillRule::NonZero), oracle::edge_counts(&rings));
        // Beside a corner, a pixel can be crossed by the lines of both sides and by neither side.
        let bound = |pixel: usize| sampling_error(edges[pixel]).max(1.0 / 16.0 + 0.01);
        oracle::check(&actual, &truth, bound).map_err(TestCaseError::fail)?;
    }

    #[test]
    fn ink_is_in_proportion_to_width(
        (start, angle) in ((49.0..51.0, 49.0..51.0), any_angle()),
        width in prop_oneof![Just(0.02), 0.02..0.1, 0.1..1.5],
        steps in prop::sample::select(&[1, 400][..]),
    ) {
        let at = |step| Point::from(start) + Vec2::from_angle(angle) * (40.0 * f64::from(step) / f64::from(steps));
        let path = polyline(&(0..=steps).map(at).collect::<Vec<_>>());
        let ink = covered_area(&draw_finely(|recorder| recorder.stroke(path.elements(), &Pen { width, ..PEN })));
        prop_assert!((ink / (40.0 * width) - 1.0).abs() <= 0.15, "{}", ink / (40.0 * width));
    }

    #[test]
    fn a_polyline_has_its_true_coverage(
        path in prop_oneof![3 => any_path(long_or_short(), 0.0), 1 => any_dense_line()],
        pen in any_pen(prop_oneof![3 => 1.26..5.0, 1 => 5.0..16.0, 1 => 16.0..60.0]),
    ) {
        check_stroke(&path, &pen, JOIN_TOLERANCE + SIMPLIFICATION)?;
    }

    #[test]
    fn a_thin_polyline_has_its_true_coverage(
        path in prop_oneof![3 => any_path(2.0..60.0, 0.0), 1 => any_dense_line()],
        pen in any_pen(0.02..1.26),
    ) {
        check_stroke(&path, &pen, JOIN_TOLERANCE + SIMPLIFICATION)?;
    }

    /// The inner corner of a mitre may stick out, by at most a square of the radius.
    #[test]
    fn a_thin_line_that_turns_within_a_pixel_has_nearly_its_true_coverage(
        corners in prop::collection::vec((50.0..51.5, 50.0..51.5), 2..12),
        pen in any_pen(0.5..1.0),
    ) {
        check_stroke(&polyline(&corners), &pen, JOIN_TOLERANCE + (pen.width / 2.0).powi(2))?;
    }
}

proptest! {
    #![proptest_config(cases(300))]

    #[test]
    fn a_curve_has_its_true_coverage(
        path in any_path(long_or_short(), 0.5),
        pen in any_pen(prop_oneof![1 => 0.02..1.0, 3 => 1.0..5.0, 1 => 5.0..25.0]),
    ) {
        check_stroke(&path, &pen, JOIN_TOLERANCE + FLATNESS)?;
    }

    /// Whatever happens at its ends, no part of a curve may go missing.
    #[test]
    fn a_curve_with_control_points_near_its_ends_is_drawn_all_along(
        (start, end) in ((10.0..30.0, 10.0..90.0), (70.0..90.0, 10.0..90.0)),
        handles in prop::array::uniform2((0.0..6.3, -3.0..1.0)),
        pen in any_pen(3.0..5.0),
    ) {
        let (start, end) = (Point::from(start), Point::from(end));
        let [a, b] = handles.map(|(angle, power)| Vec2::from_angle(angle) * 10_f64.powf(power));
        let curve = CubicBez::new(start, start + a, end + b, end);
        let actual = draw(|recorder| recorder.stroke(curve.to_path(0.1).elements(), &pen));
        for point in (0..200).map(|step| curve.eval(f64::from(step) / 200.0)) {
            let is_at_an_end = point.distance(start).min(point.distance(end)) < pen.width;
            let is_drawn = || darkness(&actual, point.x as usize, point.y as usize) > 0.7;
            prop_assert!(is_at_an_end || is_drawn(), "{point:?}");
        }
    }
}

#[test]
fn a_bevel_beside_a_cap_or_another_bevel_is_kept() {
    for (path, width, cap) in [
        ("M44.54,19.35 L45.18,21.46 L48.60,24.90 L56.20,54.49", 9.05, Cap::Butt),
        ("M49.84,89.11 L49.33,90.34 L49.35,90.04 Z", 6.46, Cap::Square),
    ] {
        let pen = Pen { width, cap, join: Join::Bevel, ..PEN };
        check_stroke(&BezPath::from_svg(path).unwrap(), &pen, JOIN_TOLERANCE).unwrap();
    }
}

/// The pen is wider than the circle, so its inner half sweeps over the opposite quarter.
#[test]
fn a_wide_pen_on_a_tight_arc_leaves_no_spokes() {
    let arc = kurbo::Arc::new((50.0, 50.0), (5.0, 5.0), 0.0, std::f64::consts::FRAC_PI_2, 0.0);
    let pixels =
        draw(|recorder| recorder.stroke(arc.to_path(1e-3).elements(), &Pen { width: 80.0, ..PEN }));
    let expected = std::f64::consts::FRAC_PI_4 * (45.0 * 45.0 + 35.0 * 35.0);
    assert!((covered_area(&pixels) / expected - 1.0).abs() < 0.01, "{}", covered_area(&pixels));
}

#[test]
fn a_path_that_is_split_has_caps_only_at_its_ends() {
    let mut points = vec![(20.0, 20.0), (60.0, 20.0)];
    points.extend((0..40_000).map(|index| (60.0, [60.0, 50.0][index % 2])));
    points.extend([(60.0, 80.0), (20.0, 80.0)]);
    let pen = Pen { width: 10.0, cap: Cap::Square, join: Join::Bevel, ..PEN };
    let pixels = draw(|recorder| recorder.stroke(polyline(&points).elements(), &pen));
    let corners = [(15, 15), (15, 84), (64, 15), (64, 84)];
    assert_eq!(corners.map(|(x, y)| darkness(&pixels, x, y)), [1.0, 1.0, 0.0, 0.0]);

    let (dot, pen) = (polyline(&vec![(50.0, 50.0); 40_000]), Pen { cap: Cap::Round, ..PEN });
    let area = covered_area(&draw(|recorder| recorder.stroke(dot.elements(), &pen)));
    assert!((area - 12.57).abs() < 0.6, "{area}");
}

#[test]
fn a_hairline_that_retraces_itself_stays_faint() {
    let path = polyline(&(0..200).map(|index| ([10.0, 90.0][index % 2], 50.4)).collect::<Vec<_>>());
    let pixels =
        draw_finely(|recorder| recorder.stroke(path.elements(), &Pen { width: 0.1, ..PEN }));
    // Its mask has at most 4 samples, and the area may exceed that by 2.
    assert!((0.1..=6.1 / 32.0).contains(&darkness(&pixels, 50, 50)));
}

/// Producers round a control point that is meant to lie on its end.
#[test]
fn a_control_point_beside_an_end_does_not_turn_the_cap_or_the_join() {
    let picture = |offset: Vec2, pen: &Pen| {
        let (start, end) = (Point::new(20.0, 10.0), Point::new(80.0, 85.0));
        let mut path = polyline(&[start]);
        path.curve_to(start + offset, Point::new(75.0, 45.0), end);
        path.curve_to(end + offset, Point::new(10.0, 80.0) + offset, Point::new(10.0, 80.0));
        draw(|recorder| recorder.stroke(path.elements(), pen))
    };
    for (cap, join) in [(Cap::Butt, Join::Miter), (Cap::Square, Join::Bevel)] {
        let pen = Pen { cap, join, ..PEN };
        let exact = coverage(&picture(Vec2::ZERO, &pen));
        for step in 0..24 {
            let perturbed = picture(Vec2::from_angle(f64::from(step) * 0.26) * 0.003, &pen);
            let differences =
                exact.iter().zip(coverage(&perturbed)).map(|(one, other)| one - other);
            let max_error = differences.map(f64::abs).fold(0.0, f64::max);
            assert!(max_error < 0.13, "with {cap:?}, step {step} is off by {max_error}");
        }
    }
}

#[test]
fn caps_add_their_area() {
    let line = polyline(&[(20.3, 30.1), (50.3, 70.1)]);
    for (cap, added) in [(Cap::Butt, 0.0), (Cap::Square, 16.0), (Cap::Round, 12.57)] {
        let pixels = draw(|recorder| recorder.stroke(line.elements(), &Pen { cap, ..PEN }));
        let area = covered_area(&pixels);
        assert!((area - (200.0 + added)).abs() < 0.6, "{cap:?} has {area}");
    }
}

#[test]
fn joins_fill_their_corner() {
    let corner = polyline(&[(20.0, 20.0), (60.0, 20.0), (60.0, 60.0)]);
    // Two legs of 40 by 8 share 16 pixels, and leave a square of 16 outside the corner.
    for (join, added) in [(Join::Miter, 16.0), (Join::Round, 12.57), (Join::Bevel, 8.0)] {
        let pen = Pen { join, width: 8.0, ..PEN };
        let pixels = draw(|recorder| recorder.stroke(corner.elements(), &pen));
        assert!((covered_area(&pixels) - (624.0 + added)).abs() < 0.6, "{join:?}");
    }
}

#[test]
fn clips_confine_thin_strokes() {
    let line = polyline(&[(-50.0, 50.0), (150.0, 50.0)]);
    let disc = Circle::new((50.0, 50.0), 30.0).to_path(0.01);
    let window = Clip::Rect(Rect::new(13.0, 0.0, 42.0, 51.0));
    for (clips, area) in [
        (&[window][..], 29.0 * 3.0),
        (&[Clip::Path(disc.elements())], 239.8),
        (&[Clip::Path(disc.elements()), window], 65.9),
    ] {
        let pixels = draw(|recorder| {
            clips.iter().for_each(|&clip| recorder.push_clip(clip));
            recorder.stroke(line.elements(), &PEN);
        });
        assert!((covered_area(&pixels) - area).abs() < 1.0, "{} for {area}", covered_area(&pixels));
    }
}

#[test]
fn far_geometry_is_exact_in_the_view() {
    let diagonal = polyline(&[(-1e12, -1e12), (1e12, 1e12)]);
    let pixels = draw(|recorder| recorder.stroke(diagonal.elements(), &PEN));
    assert_eq!(
        [(50, 50), (54, 50), (46, 50)].map(|(x, y)| darkness(&pixels, x, y)),
        [1.0, 0.0, 0.0]
    );

    // The upper edge of this line runs along y = 40.
    let horizontal = polyline(&[(-1e9, 1e6 + 40.0), (1e9, 1e6 + 40.0)]);
    let pixels =
        draw(|recorder| recorder.stroke(horizontal.elements(), &Pen { width: 2e6, ..PEN }));
    assert!((covered_area(&pixels) - 6000.0).abs() < 30.0);
}

#[test]
fn a_hairline_that_is_split_has_its_ink_once() {
    let mut points = vec![(10.0, 50.4), (90.0, 50.4)];
    points.extend((0..40_000).map(|index| (90.0, [90.0, 80.0][index % 2])));
    let mut path = polyline(&points);
    path.close_path();
    let pixels =
        draw_finely(|recorder| recorder.stroke(path.elements(), &Pen { width: 0.04, ..PEN }));
    assert!((darkness(&pixels, 50, 50) / 0.04 - 1.0).abs() < 0.15);
}

#[test]
fn a_high_mitre_limit_does_not_coarsen_a_curve() {
    let circle = Circle::new((50.0, 5300.0), 5000.0).to_path(1e-3);
    let pen = Pen { width: 500.0, mitre_limit: 32_767.0, ..PEN };
    let area = covered_area(&draw(|recorder| recorder.stroke(circle.elements(), &pen)));
    // The outer side falls away from y = 50 by x² / 2R.
    let expected = 5000.0 - 50_f64.powi(3) / 3.0 / 5250.0;
    assert!((area - expected).abs() < 100.0 * (FLATNESS + JOIN_TOLERANCE), "{area}");
}
