//! Interiors, clip paths and glyphs.

use kurbo::{Affine, BezPath, Circle, Point, Rect, Shape, Vec2};
use proptest::prelude::*;

use super::{
    BLACK, GLYPH_KEY, SIDE, any_polygon, cases, coverage, covered_area, draw,
    oracle::{self, Ring, sampling_error},
    polyline, rows,
};
use crate::{
    base::{Colour, flatten::FLATNESS},
    output::pixels::Pixels,
    paint::backend::{Backend, Clip, FillRule},
};

/// Draws `outline` as a black glyph.
fn draw_glyph(outline: &BezPath, transform: Affine) -> Pixels {
    let outline = (outline.elements(), outline.control_box());
    draw(|recorder| recorder.glyph(GLYPH_KEY, outline, transform, Colour::BLACK))
}

/// The ring with a hole that stands for a glyph, and its rings after `transform`.
fn glyph(transform: Affine) -> (BezPath, Vec<Ring>) {
    let hole = Rect::new(0.3, 0.3, 0.7, 0.6).to_path(0.1).reverse_subpaths();
    let mut outline = Circle::new((0.5, 0.5), 0.5).to_path(1e-4);
    outline.extend(hole.iter());
    let mut rings = oracle::rings_of(&hole);
    rings.push(circle(Point::new(0.5, 0.5), 0.5));
    rings.iter_mut().flatten().for_each(|point| *point = transform * *point);
    (outline, rings)
}

fn circle(centre: Point, radius: f64) -> Ring {
    (0..360)
        .map(|degrees| centre + Vec2::from_angle(f64::from(degrees).to_radians()) * radius)
        .collect()
}

proptest! {
    #![proptest_config(cases(6000))]

    #[test]
    fn an_interior_has_its_true_coverage(
        polygon in any_polygon(),
        rule in prop::sample::select(&[FillRule::EvenOdd, FillRule::NonZero][..]),
        (x0, y0, x1, y1) in (0..20_usize, 0..20_usize, 80..=SIDE, 80..=SIDE),
    ) {
        let actual = coverage(&draw(|recorder| {
            recorder.push_clip(Clip::Rect(Rect::new(x0 as f64, y0 as f64, x1 as f64, y1 as f64)));
            recorder.fill(polygon.elements(), rule, &BLACK);
        }));
        let rings = oracle::rings_of(&polygon);
        let (mut truth, mut edges) = (oracle::coverage(&rings, rule), oracle::edge_counts(&rings));
        for pixel in 0..truth.len() {
            if !((x0..x1).contains(&(pixel % SIDE)) && (y0..y1).contains(&(pixel / SIDE))) {
                (truth[pixel], edges[pixel]) = (0.0, 0);
            }
        }
        oracle::check(&actual, &truth, |pixel| oracle::crossing_error(edges[pixel])).map_err(TestCaseError::fail)?;
    }
}

proptest! {
    #![proptest_config(cases(300))]

    #[test]
    fn a_curved_interior_has_its_true_coverage(centre in (0.0..100.0, 0.0..100.0), radius in 1.0..90.0) {
        let path = Circle::new(centre, radius).to_path(1e-3);
        let actual = coverage(&draw(|recorder| recorder.fill(path.elements(), FillRule::EvenOdd, &BLACK)));
        let truth = oracle::coverage(&[circle(centre.into(), radius)], FillRule::EvenOdd);
        // A pixel may hold a vertex of the lines that stand for the curve.
        oracle::check(&actual, &truth, |_| sampling_error(2) + FLATNESS).map_err(TestCaseError::fail)?;
        // The errors have no bias, so the outline is right on average to within a level.
        let excess = actual.iter().sum::<f64>() - truth.iter().sum::<f64>();
        prop_assert!(excess.abs() < path.perimeter(0.1) / 32.0 + sampling_error(1), "{excess}");
    }

    #[test]
    fn a_clip_leaves_what_its_path_would_fill(polygon in any_polygon()) {
        let filled = draw(|recorder| recorder.fill(polygon.elements(), FillRule::EvenOdd, &BLACK));
        let clipped = draw(|recorder| {
            recorder.push_clip(Clip::Path(polygon.elements()));
            let all = Rect::new(-9.0, -9.0, 109.0, 109.0).to_path(0.1);
            recorder.fill(all.elements(), FillRule::EvenOdd, &BLACK);
        });
        prop_assert!(rows(&filled) == rows(&clipped));
    }

    #[test]
    fn the_order_of_two_clips_and_a_fill_does_not_matter(
        polygons in prop::array::uniform3(any_polygon()),
    ) {
        let pictures = [[0, 1, 2], [2, 0, 1]].map(|[outer, inner, filled]| {
            coverage(&draw(|recorder| {
                recorder.push_clip(Clip::Path(polygons[outer].elements()));
                recorder.push_clip(Clip::Path(polygons[inner].elements()));
                recorder.fill(polygons[filled].elements(), FillRule::EvenOdd, &BLACK);
            }))
        });
        // An edge is cut where it leaves a clip's bounds, and the pieces round in their own ways.
        oracle::check(&pictures[0], &pictures[1], |_| sampling_error(2)).map_err(TestCaseError::fail)?;
    }

    /// The transform is in whole quarter pixels, so the cache does not round it. A glyph of 128
    /// pixels or more is not cached.
    #[test]
    fn a_glyph_has_its_true_coverage(
        quarters in prop::array::uniform6(-160..160_i32),
        scale in prop::sample::select(&[1.0, 1.0, 5.0][..]),
    ) {
        let transform = Affine::new(quarters.map(|count| f64::from(count) / 4.0)).pre_scale(scale);
        let transform = transform.then_translate((50.0, 50.0).into());
        let (outline, rings) = glyph(transform);
        let actual = coverage(&draw_glyph(&outline, transform));
        // In a flat glyph, both sides of the outline can pass through one pixel.
        let bound = if scale > 1.0 { sampling_error(2) } else { 1.0 / 32.0 } + 2.0 * FLATNESS;
        let truth = oracle::coverage(&rings, FillRule::NonZero);
        oracle::check(&actual, &truth, |_| bound).map_err(TestCaseError::fail)?;
    }
}

/// Rounding can carry such an edge past the first pixel of the glyph's box.
#[test]
fn a_glyph_with_an_edge_into_the_corner_of_its_box_has_its_area() {
    for (foot, rise) in (1..40).flat_map(|foot| (1..20).map(move |rise| (foot, rise))) {
        let (foot, rise) = (f64::from(foot) * 0.23, f64::from(rise) * 0.047);
        let outline = polyline(&[(0.0, rise), (foot, 0.0), (10.0, 0.0), (10.0, 10.0), (0.0, 10.0)]);
        let transform = Affine::translate((50.0, 50.0));
        let pixels = draw_glyph(&outline, transform);
        let (area, expected) = (covered_area(&pixels), 100.0 - foot * rise / 2.0);
        assert!((area - expected).abs() < 0.4, "the area is {area}, not {expected}");
    }
}

#[test]
fn a_glyph_with_a_singular_transform_draws_nothing() {
    let outline = Rect::new(0.0, 0.0, 1.0, 1.0).to_path(0.1);
    for [a, b, c, d] in [[0.0; 4], [0.0, 0.0, 0.0, 30.0], [30.0, 0.0, 0.0, 0.0], [9.0; 4]] {
        let transform = Affine::new([a, b, c, d, 50.0, 50.0]);
        let pixels = draw_glyph(&outline, transform);
        assert_eq!(covered_area(&pixels), 0.0);
    }
}

/// The gap crosses a level, so an open ring would leave a row of samples inside for ever.
#[test]
fn a_ring_that_ends_a_hair_from_its_start_is_closed() {
    let y = 3.0 / 64.0;
    let ring = polyline(&[(50.0, y), (150.0, 20.0), (50.0, 40.0), (50.0, y - 5e-7)]);
    let pixels = draw(|recorder| recorder.fill(ring.elements(), FillRule::EvenOdd, &BLACK));
    assert!((covered_area(&pixels) - 0.75 * 50.0 * (40.0 - y)).abs() < 2.0);
}
