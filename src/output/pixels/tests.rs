//! Differential tests of capsules, even-odd fills and glyph masks against tiny-skia, and tests of
//! the whole rasterizer against areas and colours that follow from the geometry.

use kurbo::{Affine, BezPath, Cap, Circle, CubicBez, Join, ParamCurve, Point, Rect, Shape, Vec2};
use proptest::{
    prelude::*,
    test_runner::{Config, RngSeed},
};

use super::{Pixels, Recorder, demultiplied};
use crate::{
    base::{Budget, Colour, Workers},
    paint::backend::{Backend, Brush, Clip, FillRule, GlyphKey, Pen},
    typeset::fonts::FaceId,
};

const GLYPH_KEY: GlyphKey = (FaceId::Embedded(0), Some(1));
const SIDE: usize = 100;

const PEN: Pen =
    Pen { colour: Colour::BLACK, width: 4.0, cap: Cap::Butt, join: Join::Miter, mitre_limit: 10.0 };

/// A black brush that bypasses the even-odd scanner, since tiny-skia fills all gradients.
const BLACK_BY_TINY_SKIA: Brush<'_> = Brush::Linear {
    stops: &[(0.0, Colour::BLACK), (1.0, Colour::BLACK)],
    transform: Affine::IDENTITY,
};

fn draw(side: usize, paint: impl FnOnce(&mut Recorder<'_>)) -> Pixels {
    let (budget, side) = (Budget::default(), side as u32);
    let mut recorder = Recorder::new((side, side), Colour::WHITE, Workers(1), &budget);
    paint(&mut recorder);
    recorder.finish().unwrap()
}

/// How dark the red channel is, from 0 to 1.
fn darkness(pixels: &Pixels, x: usize, y: usize) -> f64 {
    1.0 - f64::from(pixels.get(x, y).unwrap()[0]) / 255.0
}

fn all_pixels() -> impl Iterator<Item = (usize, usize)> {
    (0..SIDE).flat_map(|y| (0..SIDE).map(move |x| (x, y)))
}

/// The area, in pixels, that black covers on a white image.
fn covered_area(pixels: &Pixels) -> f64 {
    all_pixels().map(|(x, y)| darkness(pixels, x, y)).sum()
}

fn polyline(points: &[(f64, f64)]) -> BezPath {
    let mut path = BezPath::new();
    path.move_to(points[0]);
    points[1..].iter().for_each(|&point| path.line_to(point));
    path
}

fn any_pen() -> impl Strategy<Value = Pen> {
    let caps = prop::sample::select(&[Cap::Butt, Cap::Round, Cap::Square][..]);
    let joins = prop::sample::select(&[Join::Miter, Join::Round, Join::Bevel][..]);
    let widths = prop_oneof![3 => 1.0..5.0, 1 => 5.0..16.0];
    (widths, caps, joins, 1.0..6.0).prop_map(|(width, cap, join, mitre_limit)| Pen {
        width,
        cap,
        join,
        mitre_limit,
        ..PEN
    })
}

/// Long and short segments and arcs, open or closed, some of which leave the image.
fn any_path() -> impl Strategy<Value = BezPath> {
    let length = prop_oneof![4 => 8.0..60.0, 1 => 0.3..8.0];
    let steps = prop::collection::vec((-3.1..3.1, length, prop::bool::weighted(0.3)), 1..6);
    ((10.0..90.0, 10.0..90.0), steps, prop::bool::weighted(0.3)).prop_map(
        |(start, steps, closed)| {
            let mut cursor = Point::from(start);
            let mut path = polyline(&[start]);
            for (angle, length, curved) in steps {
                let chord = Vec2::from_angle(angle) * length;
                if curved && length > 20.0 {
                    path.quad_to(cursor + chord / 2.0 + chord.turn_90() / 3.0, cursor + chord);
                } else {
                    path.line_to(cursor + chord);
                }
                cursor += chord;
            }
            if closed {
                path.close_path();
            }
            path
        },
    )
}

/// One to three rings, which may cross themselves and each other.
fn any_polygon() -> impl Strategy<Value = BezPath> {
    let corners = prop::collection::vec((-20.0..120.0, -20.0..120.0), 3..7);
    let ring = prop_oneof![corners.prop_map(|corners| polyline(&corners)), any_path()];
    prop::collection::vec(ring, 1..4).prop_map(|rings| rings.into_iter().flatten().collect())
}

/// A line in steps of about a pixel, as CAD systems write curves.
fn any_dense_line() -> impl Strategy<Value = BezPath> {
    (0.0..6.3, prop::collection::vec((-0.08..0.08, 5..30_usize), 1..5), 0.3..2.0).prop_map(
        |(mut angle, bends, step): (f64, _, f64)| {
            let mut cursor = Point::new(50.0, 50.0);
            let mut path = polyline(&[cursor.into()]);
            for turn in bends.into_iter().flat_map(|(turn, steps)| vec![turn; steps]) {
                angle += turn * step;
                cursor += Vec2::from_angle(angle) * step;
                path.line_to(cursor);
            }
            path
        },
    )
}

proptest! {
    #![proptest_config(Config {
        cases: 300,
        rng_seed: RngSeed::Fixed(8632),
        failure_persistence: None,
        ..Config::default()
    })]

    #[test]
    fn a_thin_stroke_is_what_tiny_skia_draws(
        path in prop_oneof![3 => any_path(), 1 => any_dense_line()],
        pen in any_pen(),
    ) {
        let Comparison { reference_area, total_error, max_error } = compare_stroke(&path, pen);
        prop_assert!(max_error <= 0.55, "a pixel is off by {max_error}");
        prop_assert!(
            total_error <= 0.08 * reference_area + 1.5,
            "the total error is {total_error} in an area of {reference_area}"
        );
    }

    /// Cuts conflict here, and a hairline omits those that cannot be made.
    #[test]
    fn a_hairline_that_turns_within_a_pixel_is_what_tiny_skia_draws(
        corners in prop::collection::vec((50.0..51.5, 50.0..51.5), 2..12),
        pen in any_pen(),
    ) {
        let hairline = Pen { width: 1.0, ..pen };
        let Comparison { max_error, .. } = compare_stroke(&polyline(&corners), hairline);
        prop_assert!(max_error <= 0.55, "a pixel is off by {max_error}");
    }

    /// Whatever happens at its ends, no part of a curve may go missing.
    #[test]
    fn a_curve_with_control_points_near_its_ends_is_drawn_all_along(
        (start, end) in ((10.0..30.0, 10.0..90.0), (70.0..90.0, 10.0..90.0)),
        handles in prop::array::uniform2((0.0..6.3, -3.0..1.0)),
        pen in any_pen(),
    ) {
        let (start, end) = (Point::from(start), Point::from(end));
        let [a, b] = handles.map(|(angle, power)| Vec2::from_angle(angle) * 10_f64.powf(power));
        let curve = CubicBez::new(start, start + a, end + b, end);
        let pen = Pen { width: pen.width.clamp(3.0, 5.0), ..pen };
        let actual = draw(SIDE, |recorder| recorder.stroke(curve.to_path(0.1).elements(), &pen));
        for point in (0..200).map(|step| curve.eval(f64::from(step) / 200.0)) {
            let is_at_an_end = point.distance(start).min(point.distance(end)) < pen.width;
            let is_drawn = || darkness(&actual, point.x as usize, point.y as usize) > 0.7;
            prop_assert!(is_at_an_end || is_drawn(), "{point:?}");
        }
    }

    /// Any grid of samples has slopes that suit it badly, so a single case may be a little worse.
    #[test]
    fn an_interior_is_about_as_near_to_the_reference_as_tiny_skia(
        polygon in any_polygon(),
        (x0, y0, x1, y1) in (0..40_i32, 0..40_i32, 60..100_i32, 60..100_i32),
    ) {
        let clip = Rect::new(x0.into(), y0.into(), x1.into(), y1.into());
        let fill = |scale: f64, brush: &Brush<'_>| {
            draw(SIDE * scale as usize, |recorder| {
                recorder.push_clip(Clip::Rect(clip.scale_from_origin(scale)));
                let scaled = Affine::scale(scale) * &polygon;
                recorder.fill(scaled.elements(), FillRule::EvenOdd, brush);
            })
        };
        let reference = fill(4.0, &BLACK_BY_TINY_SKIA);
        let Comparison { total_error, max_error, .. } =
            compare(&fill(1.0, &Brush::Solid(Colour::BLACK)), &reference);
        let skia = compare(&fill(1.0, &BLACK_BY_TINY_SKIA), &reference);
        prop_assert!(
            max_error <= skia.max_error.max(0.15),
            "a pixel is off by {max_error}, and tiny-skia has {skia:?}"
        );
        prop_assert!(
            total_error <= 1.25 * (skia.total_error + 1.0),
            "the total error is {total_error}, and tiny-skia has {skia:?}"
        );
    }

    #[test]
    fn a_clip_leaves_what_its_path_would_fill(polygon in any_polygon()) {
        let black = Brush::Solid(Colour::BLACK);
        let filled = draw(SIDE, |recorder| {
            recorder.fill(polygon.elements(), FillRule::EvenOdd, &black);
        });
        let clipped = draw(SIDE, |recorder| {
            recorder.push_clip(Clip::Path(polygon.elements()));
            let all = Rect::new(-9.0, -9.0, 109.0, 109.0).to_path(0.1);
            recorder.fill(all.elements(), FillRule::EvenOdd, &black);
        });
        prop_assert!(all_pixels().all(|(x, y)| filled.get(x, y) == clipped.get(x, y)));
    }

    /// The transform is in whole quarter pixels, so the cache does not round it.
    #[test]
    fn a_glyph_is_what_tiny_skia_draws(quarters in prop::array::uniform6(-160..160_i32)) {
        let mut outline = Circle::new((0.5, 0.5), 0.5).to_path(1e-4);
        outline.extend(Rect::new(0.3, 0.3, 0.7, 0.6).to_path(0.1).reverse_subpaths());
        let transform = Affine::new(quarters.map(|count| f64::from(count) / 4.0));
        let transform = transform.then_translate((50.0, 50.0).into());
        let actual = draw(SIDE, |recorder| {
            recorder.glyph(GLYPH_KEY, outline.elements(), transform, Colour::BLACK);
        });
        let reference = draw(SIDE * 4, |recorder| {
            let path = transform.then_scale(4.0) * &outline;
            recorder.fill(path.elements(), FillRule::NonZero, &BLACK_BY_TINY_SKIA);
        });
        let Comparison { reference_area, total_error, max_error } = compare(&actual, &reference);
        prop_assert!(max_error <= 0.15, "a pixel is off by {max_error}");
        prop_assert!(
            total_error <= 0.02 * reference_area + 3.0,
            "the total error is {total_error} in an area of {reference_area}"
        );
    }

    #[test]
    fn a_framebuffer_gets_the_pixels_of_an_image(
        (width, height) in (1..110_usize, 1..110_usize),
        (polygon, path, pen) in (any_polygon(), any_path(), any_pen()),
        alpha in prop::sample::select(&[0, 99, 255][..]),
    ) {
        let budget = Budget::default();
        let (size, background) = ((width as u32, height as u32), Colour::rgba(250, 240, 9, alpha));
        let new = || Recorder::new(size, background, Workers(1), &budget);
        let mut framebuffer = vec![[7; 4]; width * height];
        let [image, _] = [new(), new().onto(&mut framebuffer)].map(|mut recorder| {
            let blue = Brush::Solid(Colour::rgba(0, 90, 200, 150));
            recorder.fill(polygon.elements(), FillRule::EvenOdd, &blue);
            recorder.draw_batch(false);
            recorder.stroke(path.elements(), &pen);
            recorder.finish().unwrap()
        });
        for (index, &pixel) in framebuffer.iter().enumerate() {
            let expected = image.get(index % width, index / width).map(demultiplied);
            prop_assert_eq!(Some(pixel), expected);
        }
    }
}

/// How an image differs from a reference, in pixels of full coverage.
#[derive(Debug, Default)]
struct Comparison {
    reference_area: f64,
    /// The sum of the absolute differences of all pixels.
    total_error: f64,
    max_error: f64,
}

/// Compares `actual` with a `reference` of four times the size, which is box-filtered down.
fn compare(actual: &Pixels, reference: &Pixels) -> Comparison {
    let mut comparison = Comparison::default();
    for (x, y) in all_pixels() {
        let samples =
            (0..16).map(|index| darkness(reference, x * 4 + index % 4, y * 4 + index / 4));
        let expected = samples.sum::<f64>() / 16.0;
        let error = (darkness(actual, x, y) - expected).abs();
        comparison.reference_area += expected;
        comparison.total_error += error;
        comparison.max_error = error.max(comparison.max_error);
    }
    comparison
}

/// The reference is tiny-skia at four times the size, since it samples only four scanlines in each
/// row of pixels.
fn compare_stroke(path: &BezPath, pen: Pen) -> Comparison {
    let actual = draw(SIDE, |recorder| recorder.stroke(path.elements(), &pen));
    let reference = draw(SIDE * 4, |recorder| {
        let pen = Pen { width: pen.width * 4.0, ..pen };
        recorder.stroke_as_outline((Affine::scale(4.0) * path).elements(), &pen);
    });
    compare(&actual, &reference)
}

#[test]
fn a_bevel_that_is_near_another_cut_is_kept() {
    for (path, width, cap) in [
        ("M44.54,19.35 L45.18,21.46 L48.60,24.90 L56.20,54.49", 9.05, Cap::Butt),
        ("M49.84,89.11 L49.33,90.34 L49.35,90.04 Z", 6.46, Cap::Square),
    ] {
        let pen = Pen { width, cap, join: Join::Bevel, ..PEN };
        let Comparison { max_error, .. } = compare_stroke(&BezPath::from_svg(path).unwrap(), pen);
        assert!(max_error <= 0.55, "a pixel of {path} is off by {max_error}");
    }
}

/// Producers round a control point that is meant to lie on its end.
#[test]
fn a_control_point_beside_an_end_does_not_turn_the_cap_or_the_join() {
    let picture = |offset: Vec2, pen: &Pen| {
        let (start, end) = (Point::new(20.0, 10.0), Point::new(80.0, 85.0));
        let mut path = polyline(&[start.into()]);
        path.curve_to(start + offset, Point::new(75.0, 45.0), end);
        path.curve_to(end + offset, Point::new(10.0, 80.0) + offset, Point::new(10.0, 80.0));
        draw(SIDE, |recorder| recorder.stroke(path.elements(), pen))
    };
    for (cap, join) in [(Cap::Butt, Join::Miter), (Cap::Square, Join::Bevel)] {
        let pen = Pen { cap, join, ..PEN };
        let exact = picture(Vec2::ZERO, &pen);
        for step in 0..24 {
            let perturbed = picture(Vec2::from_angle(f64::from(step) * 0.26) * 0.003, &pen);
            let differences =
                all_pixels().map(|(x, y)| darkness(&exact, x, y) - darkness(&perturbed, x, y));
            let max_error = differences.map(f64::abs).fold(0.0, f64::max);
            assert!(max_error < 0.13, "with {cap:?}, step {step} is off by {max_error}");
        }
    }
}

#[test]
fn caps_add_their_area() {
    let line = polyline(&[(20.3, 30.1), (50.3, 70.1)]);
    for (cap, added) in [(Cap::Butt, 0.0), (Cap::Square, 16.0), (Cap::Round, 12.57)] {
        let pixels = draw(SIDE, |recorder| recorder.stroke(line.elements(), &Pen { cap, ..PEN }));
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
        let pixels = draw(SIDE, |recorder| recorder.stroke(corner.elements(), &pen));
        assert!((covered_area(&pixels) - (624.0 + added)).abs() < 0.6, "{join:?}");
    }
}

#[test]
fn strokes_cover_each_other_in_order() {
    let pixels = draw(SIDE, |recorder| {
        let red = Pen { colour: Colour::rgb(255, 0, 0), ..PEN };
        recorder.stroke(polyline(&[(0.0, 32.0), (100.0, 32.0)]).elements(), &PEN);
        recorder.stroke(polyline(&[(20.0, 0.0), (20.0, 100.0)]).elements(), &red);
        let cover = Rect::new(40.0, 0.0, 90.0, 100.0).to_path(0.1);
        recorder.fill(cover.elements(), FillRule::EvenOdd, &Brush::Solid(Colour::rgb(0, 0, 255)));
        recorder.stroke(polyline(&[(60.0, 0.0), (60.0, 100.0)]).elements(), &PEN);
    });
    let row = [10, 20, 50, 60].map(|x| pixels.get(x, 32).unwrap());
    assert_eq!(row, [[0, 0, 0, 255], [255, 0, 0, 255], [0, 0, 255, 255], [0, 0, 0, 255]]);
}

#[test]
fn a_translucent_stroke_does_not_darken_itself() {
    let turns: Vec<_> =
        (0..3000).map(|index| [(10.0, 50.0), (90.0, 50.0), (50.0, 10.0)][index % 3]).collect();
    for width in [4.0, 20.0] {
        let pen = Pen { colour: Colour::rgba(0, 0, 0, 128), width, ..PEN };
        let pixels = draw(SIDE, |recorder| recorder.stroke(polyline(&turns).elements(), &pen));
        assert_eq!(pixels.get(50, 50), Some([127, 127, 127, 255]));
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
        let pixels = draw(SIDE, |recorder| {
            clips.iter().for_each(|&clip| recorder.push_clip(clip));
            recorder.stroke(line.elements(), &PEN);
        });
        assert!((covered_area(&pixels) - area).abs() < 1.0, "{} for {area}", covered_area(&pixels));
    }
}

#[test]
fn far_geometry_is_exact_in_the_view() {
    let diagonal = polyline(&[(-1e12, -1e12), (1e12, 1e12)]);
    let pixels = draw(SIDE, |recorder| recorder.stroke(diagonal.elements(), &PEN));
    assert_eq!(
        [(50, 50), (54, 50), (46, 50)].map(|(x, y)| darkness(&pixels, x, y)),
        [1.0, 0.0, 0.0]
    );

    // The upper edge of this line runs along y = 40.
    let horizontal = polyline(&[(-1e9, 1e6 + 40.0), (1e9, 1e6 + 40.0)]);
    let pixels =
        draw(SIDE, |recorder| recorder.stroke(horizontal.elements(), &Pen { width: 2e6, ..PEN }));
    assert!((covered_area(&pixels) - 6000.0).abs() < 30.0);
}

#[test]
fn an_open_layer_survives_a_full_batch() {
    let dash = polyline(&[(10.0, 50.0), (90.0, 50.0)]);
    let pixels = draw(SIDE, |recorder| {
        recorder.push_layer(Rect::new(0.0, 0.0, 100.0, 100.0), 0.5);
        recorder.stroke(polyline(&[(10.0, 10.0), (90.0, 10.0)]).elements(), &PEN);
        (0..100_000).for_each(|_| recorder.stroke(dash.elements(), &PEN));
        recorder.pop_layer();
    });
    assert_eq!([10, 50].map(|y| pixels.get(50, y).unwrap()[0]), [127, 127]);
}

/// Rounding can carry such an edge past the first pixel of the glyph's box.
#[test]
fn a_glyph_with_an_edge_into_the_corner_of_its_box_has_its_area() {
    for (foot, rise) in (1..40).flat_map(|foot| (1..20).map(move |rise| (foot, rise))) {
        let (foot, rise) = (f64::from(foot) * 0.23, f64::from(rise) * 0.047);
        let outline = polyline(&[(0.0, rise), (foot, 0.0), (10.0, 0.0), (10.0, 10.0), (0.0, 10.0)]);
        let transform = Affine::translate((50.0, 50.0));
        let pixels = draw(SIDE, |recorder| {
            recorder.glyph(GLYPH_KEY, outline.elements(), transform, Colour::BLACK)
        });
        let (area, expected) = (covered_area(&pixels), 100.0 - foot * rise / 2.0);
        assert!((area - expected).abs() < 0.4, "the area is {area}, not {expected}");
    }
}

#[test]
fn a_glyph_with_a_singular_transform_draws_nothing() {
    let outline = Rect::new(0.0, 0.0, 1.0, 1.0).to_path(0.1);
    for [a, b, c, d] in [[0.0; 4], [0.0, 0.0, 0.0, 30.0], [30.0, 0.0, 0.0, 0.0], [9.0; 4]] {
        let transform = Affine::new([a, b, c, d, 50.0, 50.0]);
        let pixels = draw(SIDE, |recorder| {
            recorder.glyph(GLYPH_KEY, outline.elements(), transform, Colour::BLACK)
        });
        assert_eq!(covered_area(&pixels), 0.0);
    }
}
