//! Holds what goes round tiny-skia to its pixels, and all of it to geometry.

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

const LETTER: GlyphKey = (FaceId::Embedded(0), Some(1));
const SIDE: usize = 100;

const PEN: Pen =
    Pen { colour: Colour::BLACK, width: 4.0, cap: Cap::Butt, join: Join::Miter, mitre_limit: 10.0 };

/// tiny-skia fills all gradients.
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
fn ink(pixels: &Pixels, x: usize, y: usize) -> f64 {
    1.0 - f64::from(pixels.get(x, y).unwrap()[0]) / 255.0
}

fn all_pixels() -> impl Iterator<Item = (usize, usize)> {
    (0..SIDE).flat_map(|y| (0..SIDE).map(move |x| (x, y)))
}

fn total_ink(pixels: &Pixels) -> f64 {
    all_pixels().map(|(x, y)| ink(pixels, x, y)).sum()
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
            let mut at = Point::from(start);
            let mut path = polyline(&[start]);
            for (angle, length, curved) in steps {
                let way = Vec2::from_angle(angle) * length;
                if curved && length > 20.0 {
                    path.quad_to(at + way / 2.0 + way.turn_90() / 3.0, at + way);
                } else {
                    path.line_to(at + way);
                }
                at += way;
            }
            if closed {
                path.close_path();
            }
            path
        },
    )
}

/// One to three rings, which may cross themselves and each other.
fn any_area() -> impl Strategy<Value = BezPath> {
    let corners = prop::collection::vec((-20.0..120.0, -20.0..120.0), 3..7);
    let ring = prop_oneof![corners.prop_map(|corners| polyline(&corners)), any_path()];
    prop::collection::vec(ring, 1..4).prop_map(|rings| rings.into_iter().flatten().collect())
}

/// A line in steps of about a pixel, as CAD systems write curves.
fn any_dense_line() -> impl Strategy<Value = BezPath> {
    (0.0..6.3, prop::collection::vec((-0.08..0.08, 5..30_usize), 1..5), 0.3..2.0).prop_map(
        |(mut angle, bends, step): (f64, _, f64)| {
            let mut at = Point::new(50.0, 50.0);
            let mut path = polyline(&[at.into()]);
            for turn in bends.into_iter().flat_map(|(turn, steps)| vec![turn; steps]) {
                angle += turn * step;
                at += Vec2::from_angle(angle) * step;
                path.line_to(at);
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
        let (total, astray, worst) = compare_stroke(&path, pen);
        prop_assert!(worst <= 0.55, "a pixel is off by {worst}");
        prop_assert!(astray <= 0.08 * total + 1.5, "{astray} of {total} is astray");
    }

    /// Cuts get in each other's way here, and are passed over.
    #[test]
    fn a_hairline_that_turns_within_a_pixel_is_what_tiny_skia_draws(
        corners in prop::collection::vec((50.0..51.5, 50.0..51.5), 2..12),
        pen in any_pen(),
    ) {
        let (_, _, worst) = compare_stroke(&polyline(&corners), Pen { width: 1.0, ..pen });
        prop_assert!(worst <= 0.55, "a pixel is off by {worst}");
    }

    /// Whatever happens at its ends, no part of a curve may go missing.
    #[test]
    fn a_curve_with_short_arms_is_inked_all_along(
        (start, end) in ((10.0..30.0, 10.0..90.0), (70.0..90.0, 10.0..90.0)),
        arms in prop::array::uniform2((0.0..6.3, -3.0..1.0)),
        pen in any_pen(),
    ) {
        let (start, end) = (Point::from(start), Point::from(end));
        let [a, b] = arms.map(|(angle, power)| Vec2::from_angle(angle) * 10_f64.powf(power));
        let curve = CubicBez::new(start, start + a, end + b, end);
        let pen = Pen { width: pen.width.clamp(3.0, 5.0), ..pen };
        let ours = draw(SIDE, |recorder| recorder.stroke(curve.to_path(0.1).elements(), &pen));
        for at in (0..200).map(|step| curve.eval(f64::from(step) / 200.0)) {
            let is_at_an_end = at.distance(start).min(at.distance(end)) < pen.width;
            prop_assert!(is_at_an_end || ink(&ours, at.x as usize, at.y as usize) > 0.7, "{at:?}");
        }
    }

    /// Any grid of samples has slopes that suit it badly, so a single case may be a little worse.
    #[test]
    fn an_interior_is_about_as_near_to_the_reference_as_tiny_skia(
        area in any_area(),
        clip in (0..40_i32, 0..40_i32, 60..100_i32, 60..100_i32),
    ) {
        let clip = Rect::new(clip.0.into(), clip.1.into(), clip.2.into(), clip.3.into());
        let fill = |scale: f64, brush: &Brush<'_>| {
            draw(SIDE * scale as usize, |recorder| {
                recorder.push_clip(Clip::Rect(clip.scale_from_origin(scale)));
                recorder.fill((Affine::scale(scale) * &area).elements(), FillRule::EvenOdd, brush);
            })
        };
        let large = fill(4.0, &BLACK_BY_TINY_SKIA);
        let (_, astray, worst) = compare(&fill(1.0, &Brush::Solid(Colour::BLACK)), &large);
        let plain = compare(&fill(1.0, &BLACK_BY_TINY_SKIA), &large);
        prop_assert!(worst <= plain.2.max(0.15), "a pixel is off by {worst}, against {plain:?}");
        prop_assert!(astray <= 1.25 * (plain.1 + 1.0), "{astray} is astray, against {plain:?}");
    }

    #[test]
    fn a_clip_leaves_what_its_path_would_fill(area in any_area()) {
        let black = Brush::Solid(Colour::BLACK);
        let filled = draw(SIDE, |recorder| recorder.fill(area.elements(), FillRule::EvenOdd, &black));
        let clipped = draw(SIDE, |recorder| {
            recorder.push_clip(Clip::Path(area.elements()));
            let all = Rect::new(-9.0, -9.0, 109.0, 109.0).to_path(0.1);
            recorder.fill(all.elements(), FillRule::EvenOdd, &black);
        });
        prop_assert!(all_pixels().all(|(x, y)| filled.get(x, y) == clipped.get(x, y)));
    }

    /// Its coefficients are ones that the cache does not round.
    #[test]
    fn a_glyph_is_what_tiny_skia_draws(quarters in prop::array::uniform6(-160..160_i32)) {
        let mut letter = Circle::new((0.5, 0.5), 0.5).to_path(1e-4);
        letter.extend(Rect::new(0.3, 0.3, 0.7, 0.6).to_path(0.1).reverse_subpaths());
        let place = Affine::new(quarters.map(|it| f64::from(it) / 4.0));
        let place = place.then_translate((50.0, 50.0).into());
        let ours = draw(SIDE, |recorder| recorder.glyph(LETTER, letter.elements(), place, Colour::BLACK));
        let large = draw(SIDE * 4, |recorder| {
            let path = place.then_scale(4.0) * &letter;
            recorder.fill(path.elements(), FillRule::NonZero, &BLACK_BY_TINY_SKIA);
        });
        let (total, astray, worst) = compare(&ours, &large);
        prop_assert!(worst <= 0.15, "a pixel is off by {worst}");
        prop_assert!(astray <= 0.02 * total + 3.0, "{astray} of {total} is astray");
    }

    #[test]
    fn a_frame_gets_the_pixels_of_an_image(
        (width, height) in (1..110_usize, 1..110_usize),
        (area, path, pen) in (any_area(), any_path(), any_pen()),
        alpha in prop::sample::select(&[0, 99, 255][..]),
    ) {
        let budget = Budget::default();
        let (size, background) = ((width as u32, height as u32), Colour::rgba(250, 240, 9, alpha));
        let new = || Recorder::new(size, background, Workers(1), &budget);
        let mut frame = vec![[7; 4]; width * height];
        let [image, _] = [new(), new().onto(&mut frame)].map(|mut recorder| {
            let blue = Brush::Solid(Colour::rgba(0, 90, 200, 150));
            recorder.fill(area.elements(), FillRule::EvenOdd, &blue);
            recorder.draw_batch(false);
            recorder.stroke(path.elements(), &pen);
            recorder.finish().unwrap()
        });
        for (at, &pixel) in frame.iter().enumerate() {
            prop_assert_eq!(Some(pixel), image.get(at % width, at / width).map(demultiplied));
        }
    }
}

/// The ink of a reference at four times the size, the sum of the differences, and the greatest.
fn compare(ours: &Pixels, large: &Pixels) -> (f64, f64, f64) {
    all_pixels().fold((0.0, 0.0, 0.0), |(total, astray, worst), (x, y)| {
        let samples = (0..16).map(|at| ink(large, x * 4 + at % 4, y * 4 + at / 4));
        let reference = samples.sum::<f64>() / 16.0;
        let difference = (ink(ours, x, y) - reference).abs();
        (total + reference, astray + difference, difference.max(worst))
    })
}

/// The reference is tiny-skia at four times the size, since at its own size it tells only four
/// heights apart in a pixel.
fn compare_stroke(path: &BezPath, pen: Pen) -> (f64, f64, f64) {
    let ours = draw(SIDE, |recorder| recorder.stroke(path.elements(), &pen));
    let large = draw(SIDE * 4, |recorder| {
        let pen = Pen { width: pen.width * 4.0, ..pen };
        recorder.stroke_as_outline((Affine::scale(4.0) * path).elements(), &pen);
    });
    compare(&ours, &large)
}

#[test]
fn a_bevel_that_is_near_another_cut_is_kept() {
    for (path, width, cap) in [
        ("M44.54,19.35 L45.18,21.46 L48.60,24.90 L56.20,54.49", 9.05, Cap::Butt),
        ("M49.84,89.11 L49.33,90.34 L49.35,90.04 Z", 6.46, Cap::Square),
    ] {
        let pen = Pen { width, cap, join: Join::Bevel, ..PEN };
        let (_, _, worst) = compare_stroke(&BezPath::from_svg(path).unwrap(), pen);
        assert!(worst <= 0.55, "a pixel of {path} is off by {worst}");
    }
}

/// Producers round a control point that is meant to lie on its end.
#[test]
fn a_control_point_beside_an_end_does_not_turn_the_cap_or_the_join() {
    let picture = |slip: Vec2, pen: &Pen| {
        let (start, end) = (Point::new(20.0, 10.0), Point::new(80.0, 85.0));
        let mut path = polyline(&[start.into()]);
        path.curve_to(start + slip, Point::new(75.0, 45.0), end);
        path.curve_to(end + slip, Point::new(10.0, 80.0) + slip, Point::new(10.0, 80.0));
        draw(SIDE, |recorder| recorder.stroke(path.elements(), pen))
    };
    for (cap, join) in [(Cap::Butt, Join::Miter), (Cap::Square, Join::Bevel)] {
        let pen = Pen { cap, join, ..PEN };
        let exact = picture(Vec2::ZERO, &pen);
        for step in 0..24 {
            let slipped = picture(Vec2::from_angle(f64::from(step) * 0.26) * 0.003, &pen);
            let differences = all_pixels().map(|(x, y)| ink(&exact, x, y) - ink(&slipped, x, y));
            let worst = differences.map(f64::abs).fold(0.0, f64::max);
            assert!(worst < 0.13, "with {cap:?}, step {step} is off by {worst}");
        }
    }
}

#[test]
fn caps_add_their_area() {
    let line = polyline(&[(20.3, 30.1), (50.3, 70.1)]);
    for (cap, added) in [(Cap::Butt, 0.0), (Cap::Square, 16.0), (Cap::Round, 12.57)] {
        let pixels = draw(SIDE, |recorder| recorder.stroke(line.elements(), &Pen { cap, ..PEN }));
        let ink = total_ink(&pixels);
        assert!((ink - (200.0 + added)).abs() < 0.6, "{cap:?} has {ink}");
    }
}

#[test]
fn joins_fill_their_corner() {
    let corner = polyline(&[(20.0, 20.0), (60.0, 20.0), (60.0, 60.0)]);
    // Two legs of 40 by 8 share 16 pixels, and leave a square of 16 outside the corner.
    for (join, added) in [(Join::Miter, 16.0), (Join::Round, 12.57), (Join::Bevel, 8.0)] {
        let pen = Pen { join, width: 8.0, ..PEN };
        let pixels = draw(SIDE, |recorder| recorder.stroke(corner.elements(), &pen));
        assert!((total_ink(&pixels) - (624.0 + added)).abs() < 0.6, "{join:?}");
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
        (0..3000).map(|at| [(10.0, 50.0), (90.0, 50.0), (50.0, 10.0)][at % 3]).collect();
    for width in [4.0, 20.0] {
        let pen = Pen { colour: Colour::rgba(0, 0, 0, 128), width, ..PEN };
        let pixels = draw(SIDE, |recorder| recorder.stroke(polyline(&turns).elements(), &pen));
        assert_eq!(pixels.get(50, 50), Some([127, 127, 127, 255]));
    }
}

#[test]
fn clips_hold_thin_strokes() {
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
        assert!((total_ink(&pixels) - area).abs() < 1.0, "{} for {area}", total_ink(&pixels));
    }
}

#[test]
fn far_geometry_is_exact_in_the_view() {
    let diagonal = polyline(&[(-1e12, -1e12), (1e12, 1e12)]);
    let pixels = draw(SIDE, |recorder| recorder.stroke(diagonal.elements(), &PEN));
    assert_eq!([(50, 50), (54, 50), (46, 50)].map(|(x, y)| ink(&pixels, x, y)), [1.0, 0.0, 0.0]);

    // The upper edge of this line runs along y = 40.
    let level = polyline(&[(-1e9, 1e6 + 40.0), (1e9, 1e6 + 40.0)]);
    let pixels =
        draw(SIDE, |recorder| recorder.stroke(level.elements(), &Pen { width: 2e6, ..PEN }));
    assert!((total_ink(&pixels) - 6000.0).abs() < 30.0);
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
        let letter = polyline(&[(0.0, rise), (foot, 0.0), (10.0, 0.0), (10.0, 10.0), (0.0, 10.0)]);
        let place = Affine::translate((50.0, 50.0));
        let pixels =
            draw(SIDE, |recorder| recorder.glyph(LETTER, letter.elements(), place, Colour::BLACK));
        let (ink, area) = (total_ink(&pixels), 100.0 - foot * rise / 2.0);
        assert!((ink - area).abs() < 0.4, "{ink} for {area}");
    }
}

#[test]
fn a_flattened_glyph_leaves_no_ink() {
    let letter = Rect::new(0.0, 0.0, 1.0, 1.0).to_path(0.1);
    for [a, b, c, d] in [[0.0; 4], [0.0, 0.0, 0.0, 30.0], [30.0, 0.0, 0.0, 0.0], [9.0; 4]] {
        let place = Affine::new([a, b, c, d, 50.0, 50.0]);
        let pixels =
            draw(SIDE, |recorder| recorder.glyph(LETTER, letter.elements(), place, Colour::BLACK));
        assert_eq!(total_ink(&pixels), 0.0);
    }
}
