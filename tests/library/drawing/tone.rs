//! How much ink a picture has: where areas abut, where lines are thin, and in thumbnails.

use testkit::{BLACK, Cgm};
use webcgm::{Document, Metafile, PixelBuffer, RenderOptions, dom::Rect, viewer::Viewer};

fn open(cgm: Cgm) -> Document {
    Document::new(&Metafile::parse(&cgm.finish()).unwrap())
}

/// The mean darkness of red, from 0 to 1.
fn tone_of(rgba: &[u8]) -> f64 {
    let sum: f64 = rgba.iter().step_by(4).map(|&red| f64::from(255 - red)).sum();
    sum / 255.0 / (rgba.len() / 4) as f64
}

fn tone(document: &Document, options: RenderOptions) -> f64 {
    tone_of(&document.render(&options).unwrap().to_rgba())
}

fn at_width(pixels: u32) -> RenderOptions {
    RenderOptions::new().width(pixels)
}

/// A sheet of 1,000 by 1,000 with 100 slanting lines across it.
fn ruled(width: f64) -> Cgm {
    let line = |cgm: Cgm, y: i32| cgm.polyline(&[(0, 9 * y + 10), (1000, 9 * y + 77)]);
    Cgm::new(1000, 1000).line_width(width).each(0..100, line)
}

#[test]
fn abutting_strips_are_black_at_any_size() {
    let strip = |cgm: Cgm, x: i32| cgm.rectangle((2 * x, 0), (2 * x + 2, 1000));
    let document = open(Cgm::new(1000, 1000).solid(BLACK).each(0..500, strip));
    assert_eq!([77, 333, 1600].map(|width| tone(&document, at_width(width))), [1.0; 3]);
}

/// They take several times the least size of a batch, and come in no spatial order.
#[test]
fn a_mesh_of_very_many_triangles_has_no_seams() {
    const CELLS: i32 = 400;
    let triangle = |cgm: Cgm, index: i32| {
        let index = (i64::from(index) * 7919 % i64::from(2 * CELLS * CELLS)) as i32;
        let (x, y, half) = (index / 2 % CELLS, index / 2 / CELLS, index % 2);
        cgm.fill_colour([0, index as u8, 0]).polygon(&[
            (x, y),
            (x + half, y + 1 - half),
            (x + 1, y + 1),
        ])
    };
    let document = open(Cgm::new(CELLS, CELLS).solid(BLACK).each(0..2 * CELLS * CELLS, triangle));
    assert_eq!(tone(&document, at_width(523)), 1.0);
}

#[test]
fn without_a_floor_ink_is_in_proportion_to_width() {
    for width in [0.02, 0.03, 0.1, 0.3, 0.6, 1.0] {
        let ink = tone(&open(ruled(width)), at_width(1000).min_line_width(0.0)) * 1e6;
        let expected = 100.0 * 1000_f64.hypot(67.0) * width;
        assert!((ink / expected - 1.0).abs() < 0.15, "{width} has {}", ink / expected);
    }
}

#[test]
fn a_thumbnail_keeps_the_tone_of_the_drawing() {
    for width in [0.0, 0.01, 0.5, 0.8, 1.0, 3.0] {
        let document = open(ruled(width));
        let mut frame = vec![0; 200 * 200 * 4];
        Viewer::new(document.clone(), 200, 200).draw(&mut frame, &RenderOptions::new()).unwrap();
        for small in [tone(&document, at_width(200)), tone_of(&frame)] {
            let gain = small / tone(&document, at_width(2000));
            assert!((0.9..=1.6).contains(&gain), "{width} has {gain}");
        }
    }
}

#[test]
fn a_leader_line_shows_in_a_thumbnail() {
    for other_lines in [Cgm::new(1000, 1000), ruled(3.0)] {
        let document = open(other_lines.line_width(0).polyline(&[(100.0, 992.5), (900.0, 992.5)]));
        let image = document.render(&at_width(200)).unwrap();
        assert!((f64::from(image.pixel(100, 1).unwrap().red) - 0.7 * 255.0).abs() <= 1.0);
    }
}

#[test]
fn a_floor_that_is_set_holds_in_a_thumbnail() {
    let ink = tone(&open(ruled(0.0)), at_width(200).min_line_width(1.0)) * 200.0 * 200.0;
    assert!((ink / (100.0 * 200.0) - 1.0).abs() < 0.02, "{ink}");
}

#[test]
fn the_floor_of_a_tile_is_that_of_the_whole_image() {
    let document = open(ruled(0.0));
    let side = document.picture().width();
    let mut tile = vec![0; 100 * 100 * 4];
    let region = Rect::new(0.4 * side, 0.4 * side, 0.5 * side, 0.5 * side);
    document
        .render_region(region, PixelBuffer::new(&mut tile, 100, 100), &RenderOptions::new())
        .unwrap();
    // It has lines of one pixel, nine apart.
    assert!((tone_of(&tile) * 9.0 - 1.0).abs() < 0.05, "{}", tone_of(&tile));
}
