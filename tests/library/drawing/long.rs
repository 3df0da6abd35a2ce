//! Paths of so many points that they are drawn in parts look like their short equals.

use testkit::{BLUE, Cgm, Interior, RED};

use super::{page, shown};

const CORNERS: [(f64, f64); 4] = [(20.0, 20.0), (80.0, 20.0), (80.0, 80.0), (20.0, 80.0)];

/// The same path with each side cut into 30,000 lines.
fn divided(corners: &[(f64, f64)]) -> Vec<(f64, f64)> {
    let points = corners.windows(2).flat_map(|side| {
        let ((x0, y0), (x1, y1)) = (side[0], side[1]);
        let fractions = (0..30_000).map(|step| f64::from(step) / 30_000.0);
        fractions.map(move |t| (x0 + t * (x1 - x0), y0 + t * (y1 - y0)))
    });
    points.chain(corners.last().copied()).collect()
}

#[track_caller]
fn both_look_alike(draw: impl Fn(&[(f64, f64)]) -> Cgm) {
    let (short, long) = (shown(draw(&CORNERS)), shown(draw(&divided(&CORNERS))));
    assert!(short.area() > 100.0);
    long.is_like(&short);
}

#[test]
fn a_wide_line_keeps_its_caps_and_joins() {
    for cap in 2..=4 {
        both_look_alike(|points| page().line_width(10).line_cap(cap, 1).polyline(points));
    }
}

#[test]
fn a_translucent_line_is_laid_on_once() {
    both_look_alike(|points| page().line_width(10).alpha(0.5).polyline(points));
}

#[test]
fn an_edge_is_joined_where_it_closes() {
    both_look_alike(|points| page().solid(RED).edged(BLUE, 10).polygon(points));
}

#[test]
fn an_interior_keeps_its_shading() {
    let shaded = || page().interpolated_interior(1, &[(90, 0)], &[1.0], &[RED, BLUE]);
    both_look_alike(|points| shaded().interior_style(Interior::Interpolated).polygon(points));
}
