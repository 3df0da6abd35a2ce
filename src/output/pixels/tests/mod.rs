//! Tests of the whole rasterizer against an [`oracle`], and against areas and colours that follow
//! from the geometry.

mod compositing;
mod fills;
mod oracle;
mod seams;
mod strokes;

use fearless_simd::Level;
use kurbo::{BezPath, Cap, Join, Point, Vec2};
use proptest::{
    prelude::*,
    test_runner::{Config, RngSeed},
};

use super::{Pixels, Recorder, Settings, Shades};
use crate::{
    base::{Budget, Colour, Workers},
    paint::backend::{Brush, GlyphKey, Pen},
    typeset::fonts::FaceId,
};

const GLYPH_KEY: GlyphKey = (FaceId::Embedded(0), Some(1));
const SIDE: usize = 100;

const BLACK: Brush<'_> = Brush::Solid(Colour::BLACK);
const PEN: Pen =
    Pen { colour: Colour::BLACK, width: 4.0, cap: Cap::Butt, join: Join::Miter, mitre_limit: 10.0 };

fn cases(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(8632), failure_persistence: None, ..Config::default() }
}

fn settings() -> Settings {
    Settings {
        size: (SIDE as u32, SIDE as u32),
        background: Colour::WHITE,
        shades: Shades::Sixteenths,
        workers: Workers(1),
        batch_allowance: 0,
        level: Level::new(),
    }
}

fn draw_with(settings: Settings, paint: impl FnOnce(&mut Recorder<'_>)) -> Pixels {
    let budget = Budget::default();
    let mut recorder = Recorder::new(settings, &budget);
    paint(&mut recorder);
    recorder.finish().unwrap()
}

fn draw(paint: impl FnOnce(&mut Recorder<'_>)) -> Pixels {
    draw_with(settings(), paint)
}

/// Draws as for an image that may have lines thinner than a pixel.
fn draw_finely(paint: impl FnOnce(&mut Recorder<'_>)) -> Pixels {
    draw_with(Settings { shades: Shades::ThirtySeconds, ..settings() }, paint)
}

/// The premultiplied pixels in row-major order.
fn rows(pixels: &Pixels) -> Vec<[u8; 4]> {
    let mut rows = vec![[0; 4]; pixels.width * pixels.height];
    for (band, out) in rows.chunks_mut(pixels.width * super::BAND_ROWS).enumerate() {
        pixels.expand(band, out.as_flattened_mut(), 0, |pixel| pixel);
    }
    rows
}

/// How dark the red channel is, from 0 to 1.
fn darkness(pixels: &Pixels, x: usize, y: usize) -> f64 {
    1.0 - f64::from(pixels.get(x, y).unwrap()[0]) / 255.0
}

/// The same for all pixels.
fn coverage(pixels: &Pixels) -> Vec<f64> {
    rows(pixels).iter().map(|pixel| 1.0 - f64::from(pixel[0]) / 255.0).collect()
}

/// The area, in pixels, that black covers on a white image.
fn covered_area(pixels: &Pixels) -> f64 {
    coverage(pixels).iter().sum()
}

fn polyline<P: Into<Point> + Copy>(points: &[P]) -> BezPath {
    let mut path = BezPath::new();
    path.move_to(points[0]);
    points[1..].iter().for_each(|&point| path.line_to(point));
    path
}

/// Any angle, but often one of those that line up with the pixels or with their samples.
fn any_angle() -> impl Strategy<Value = f64> {
    let aligned = (-3..=3_i32, -3..=3_i32).prop_map(|(x, y)| f64::atan2(y.into(), x.into()));
    let nearly = (aligned.clone(), -0.03..0.03_f64).prop_map(|(angle, offset)| angle + offset);
    prop_oneof![3 => -3.15..3.15, 1 => aligned, 1 => nearly]
}

fn any_pen(widths: impl Strategy<Value = f64>) -> impl Strategy<Value = Pen> {
    let caps = prop::sample::select(&[Cap::Butt, Cap::Round, Cap::Square][..]);
    let joins = prop::sample::select(&[Join::Miter, Join::Round, Join::Bevel][..]);
    (widths, caps, joins, 1.0..6.0).prop_map(|(width, cap, join, mitre_limit)| Pen {
        width,
        cap,
        join,
        mitre_limit,
        ..PEN
    })
}

/// Up to five lines of the given lengths, of which this part are arcs. It may be closed, and may
/// leave the image.
fn any_path(lengths: impl Strategy<Value = f64>, arcs: f64) -> impl Strategy<Value = BezPath> {
    let steps = prop::collection::vec((any_angle(), lengths, prop::bool::weighted(arcs)), 1..6);
    ((10.0..90.0, 10.0..90.0), steps, prop::bool::weighted(0.3)).prop_map(
        |(start, steps, closed)| {
            let mut cursor = Point::from(start);
            let mut path = polyline(&[cursor]);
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

fn long_or_short() -> impl Strategy<Value = f64> {
    prop_oneof![4 => 8.0..60.0, 1 => 0.3..8.0]
}

/// One to three rings, which may cross themselves and each other.
fn any_polygon() -> impl Strategy<Value = BezPath> {
    let corners = prop::collection::vec((-20.0..120.0, -20.0..120.0), 3..7);
    let ring =
        prop_oneof![corners.prop_map(|corners| polyline(&corners)), any_path(long_or_short(), 0.0)];
    prop::collection::vec(ring, 1..4).prop_map(|rings| rings.into_iter().flatten().collect())
}
