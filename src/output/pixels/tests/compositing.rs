//! Order, alpha, layers, brushes and batches, and that the way of running changes no pixel.

use fearless_simd::{Level, Simd};
use kurbo::{Affine, BezPath, Point, Rect, Shape};
use proptest::prelude::*;

use super::{
    GLYPH_KEY, PEN, Recorder, Settings, any_path, any_pen, any_polygon, cases, draw, draw_with,
    long_or_short, polyline, rows, settings,
};
use crate::{
    base::{Bitmap, Budget, Colour},
    output::pixels::demultiplied,
    paint::backend::{Backend, Brush, Clip, FillRule, Pen},
};

fn any_colour() -> impl Strategy<Value = Colour> {
    (any::<[u8; 3]>(), prop_oneof![Just(255), any::<u8>()])
        .prop_map(|([red, green, blue], alpha)| Colour::rgba(red, green, blue, alpha))
}

/// Draws with every operation and every brush.
fn draw_everything(recorder: &mut Recorder<'_>, shapes: &[(BezPath, BezPath, Pen, Colour)]) {
    let pixels = (0..35_u8).map(|index| [index * 3, index, index * 2, 255 - index * 4]).collect();
    let bitmap = Bitmap { width: 7, height: 5, pixels };
    let transform = Affine::new([31.0, 7.0, -5.0, 23.0, 40.0, 45.0]);
    for (index, (polygon, path, pen, colour)) in shapes.iter().enumerate() {
        let stops = &[(0.0, *colour), (0.4, Colour::WHITE), (1.0, Colour::rgba(9, 90, 0, 99))];
        let (rule, brush) = match index % 4 {
            0 => (FillRule::EvenOdd, Brush::Solid(*colour)),
            1 => (FillRule::NonZero, Brush::Linear { stops, transform }),
            2 => (FillRule::EvenOdd, Brush::Radial { stops, transform }),
            _ => (FillRule::NonZero, Brush::Pattern { bitmap: &bitmap, transform }),
        };
        recorder.fill(polygon.elements(), rule, &brush);
        recorder.stroke(path.elements(), &Pen { colour: *colour, ..*pen });
        recorder.push_clip(Clip::Path(path.elements()));
        recorder.push_layer(Rect::new(5.0, 5.0, 95.0, 95.0), 0.7);
        recorder.stroke(polygon.elements(), pen);
        recorder.bitmap(&bitmap, Point::new(48.0, 30.0));
        recorder.pop_layer();
        recorder.pop_clip();
        let square = Rect::new(0.0, 0.0, 1.0, 1.0);
        recorder.glyph(GLYPH_KEY, (square.to_path(0.1).elements(), square), transform, *colour);
    }
}

fn any_shapes() -> impl Strategy<Value = Vec<(BezPath, BezPath, Pen, Colour)>> {
    let pen = any_pen(prop_oneof![0.02..1.0, 1.0..12.0]);
    prop::collection::vec((any_polygon(), any_path(long_or_short(), 0.3), pen, any_colour()), 1..6)
}

/// Every level of vector instructions that this processor has.
fn levels() -> Vec<Level> {
    let mut levels = vec![Level::baseline()];
    #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
    levels.extend(
        [Level::new().as_sse4_2().map(Simd::level), Level::new().as_avx2().map(Simd::level)]
            .into_iter()
            .flatten(),
    );
    levels
}

proptest! {
    #![proptest_config(cases(60))]

    #[test]
    fn every_level_of_instructions_gives_the_same_pixels(shapes in any_shapes()) {
        let picture = |level| {
            let settings = Settings { level, size: (99, 97), ..settings() };
            rows(&draw_with(settings, |recorder| draw_everything(recorder, &shapes)))
        };
        let expected = picture(Level::new());
        for level in levels() {
            prop_assert!(picture(level) == expected, "{level:?}");
        }
    }

    #[test]
    fn a_framebuffer_gets_the_pixels_of_an_image(
        (width, height) in (1..110_usize, 1..110_usize),
        (shapes, background) in (any_shapes(), any_colour()),
    ) {
        let budget = Budget::default();
        let size = (width as u32, height as u32);
        let new = || Recorder::new(Settings { size, background, ..settings() }, &budget);
        let mut framebuffer = vec![[7; 4]; width * height];
        let [image, _] = [new(), new().onto(&mut framebuffer)].map(|mut recorder| {
            draw_everything(&mut recorder, &shapes[1..]);
            recorder.draw_batch(false);
            draw_everything(&mut recorder, &shapes[..1]);
            recorder.finish().unwrap()
        });
        for (index, &pixel) in framebuffer.iter().enumerate() {
            let expected = image.get(index % width, index / width).map(demultiplied);
            prop_assert_eq!(Some(pixel), expected);
        }
    }
}

/// One step of a drawing of rectangles on whole pixels.
#[derive(Clone, Debug)]
enum Step {
    Fill([u8; 4], Colour),
    PushLayer(u8),
    PopLayer,
    EndBatch,
}

fn any_step() -> impl Strategy<Value = Step> {
    prop_oneof![
        4 => (prop::array::uniform4(0..=40_u8), any_colour()).prop_map(|(sides, colour)| Step::Fill(sides, colour)),
        1 => any::<u8>().prop_map(Step::PushLayer),
        1 => Just(Step::PopLayer),
        1 => Just(Step::EndBatch),
    ]
}

/// Composites `source`, which is premultiplied, over `pixel`.
fn over(pixel: &mut [f64; 4], source: [f64; 4]) {
    *pixel = std::array::from_fn(|it| source[it] + pixel[it] * (1.0 - source[3] / 255.0));
}

proptest! {
    #![proptest_config(cases(500))]

    /// Each step rounds a colour to 8 bits at most twice.
    #[test]
    fn front_to_back_gives_what_source_over_does(
        steps in prop::collection::vec(any_step(), 1..10),
        background in any_colour(),
    ) {
        let exact = |colour: Colour| colour.premultiplied().map(f64::from);
        let mut layers = vec![(vec![exact(background); 40 * 40], 1.0)];
        let pixels = draw_with(Settings { size: (40, 40), background, ..settings() }, |recorder| {
            for step in steps.iter().chain(&[const { Step::PopLayer }; 10]) {
                match *step {
                    Step::Fill(sides, colour) => {
                        let [x0, y0, x1, y1] = sides.map(f64::from);
                        let rect = Rect::new(x0, y0, x1, y1).abs();
                        recorder.fill(rect.to_path(0.1).elements(), FillRule::EvenOdd, &Brush::Solid(colour));
                        for (index, pixel) in layers.last_mut().unwrap().0.iter_mut().enumerate() {
                            if rect.contains(Point::new((index % 40) as f64, (index / 40) as f64)) {
                                over(pixel, exact(colour));
                            }
                        }
                    }
                    Step::PushLayer(opacity) => {
                        recorder.push_layer(Rect::new(0.0, 0.0, 40.0, 40.0), f64::from(opacity) / 255.0);
                        layers.push((vec![[0.0; 4]; 40 * 40], f64::from(opacity) / 255.0));
                    }
                    Step::PopLayer if layers.len() > 1 => {
                        recorder.pop_layer();
                        let (layer, opacity) = layers.pop().unwrap();
                        for (pixel, source) in layers.last_mut().unwrap().0.iter_mut().zip(layer) {
                            over(pixel, source.map(|channel| channel * opacity));
                        }
                    }
                    Step::PopLayer => {}
                    Step::EndBatch => recorder.draw_batch(false),
                }
            }
        });
        for (actual, expected) in rows(&pixels).as_flattened().iter().zip(layers[0].0.as_flattened()) {
            prop_assert!((f64::from(*actual) - expected).abs() <= steps.len() as f64, "{actual} for {expected}");
        }
    }
}

#[test]
fn brushes_have_their_colours_at_the_centres_of_pixels() {
    let (red, blue) = (Colour::rgb(200, 0, 0), Colour::rgb(0, 0, 200));
    let stops = &[(0.0, Colour::BLACK), (0.5, red), (0.5, Colour::WHITE), (1.0, blue)];
    let transform = Affine::scale(40.0).then_translate((10.5, 10.5).into());
    let bitmap = Bitmap { width: 2, height: 1, pixels: [[1, 2, 3, 255], [4, 5, 6, 255]].into() };
    for (brush, expected) in [
        (
            Brush::Linear { stops, transform },
            [[0, 0, 0], [100, 0, 0], [191, 191, 241], [0, 0, 200]],
        ),
        (
            Brush::Radial { stops, transform },
            [[80, 0, 0], [100, 0, 0], [191, 191, 241], [0, 0, 200]],
        ),
        (
            Brush::Pattern { bitmap: &bitmap, transform },
            [[4, 5, 6], [1, 2, 3], [4, 5, 6], [1, 2, 3]],
        ),
    ] {
        let all = Rect::new(0.0, 0.0, 100.0, 100.0).to_path(0.1);
        let pixels = draw(|recorder| recorder.fill(all.elements(), FillRule::EvenOdd, &brush));
        let actual = [2, 20, 35, 95].map(|x| pixels.get(x, 10).unwrap());
        assert_eq!(actual, expected.map(|[red, green, blue]| [red, green, blue, 255]), "{brush:?}");
    }
}

#[test]
fn strokes_cover_each_other_in_order() {
    let pixels = draw(|recorder| {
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
        let pixels = draw(|recorder| recorder.stroke(polyline(&turns).elements(), &pen));
        assert_eq!(pixels.get(50, 50), Some([127, 127, 127, 255]));
    }
}

#[test]
fn an_open_layer_survives_a_full_batch() {
    let dash = polyline(&[(10.0, 50.0), (90.0, 50.0)]);
    let pixels = draw(|recorder| {
        recorder.push_layer(Rect::new(0.0, 0.0, 100.0, 100.0), 0.5);
        recorder.stroke(polyline(&[(10.0, 10.0), (90.0, 10.0)]).elements(), &PEN);
        (0..300_000).for_each(|_| recorder.stroke(dash.elements(), &PEN));
        recorder.pop_layer();
    });
    assert_eq!([10, 50].map(|y| pixels.get(50, y).unwrap()[0]), [127, 127]);
}
