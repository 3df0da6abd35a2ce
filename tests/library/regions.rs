//! Drawing a rectangle of a picture into the host's buffer.

use testkit::{BLUE, Cgm, RED};
use webcgm::{Document, ErrorKind, Metafile, PixelBuffer, RenderOptions, dom::Rect};

/// A white page of 100 mm, with a red square at its lower left and a blue one above that.
fn squares() -> Document {
    let cgm = Cgm::new(100, 100).solid(RED).rectangle((0, 0), (10, 10));
    let cgm = cgm.solid(BLUE).rectangle((0, 10), (10, 20));
    Document::new(&Metafile::parse(&cgm.finish()).unwrap())
}

#[test]
fn the_region_fills_the_buffer_whatever_the_view() {
    let (mut document, mut pixels) = (squares(), [[7; 4]; 4]);
    document.set_view(Rect::new(50.0, 50.0, 60.0, 60.0));
    let buffer = PixelBuffer::new(pixels.as_flattened_mut(), 2, 2);
    let options = RenderOptions::new().width(999).crop(true);
    assert_eq!(
        document.render_region(Rect::new(-10.0, 0.0, 10.0, 20.0), buffer, &options).unwrap(),
        []
    );
    assert_eq!(pixels, [[255; 4], [0, 0, 255, 255], [255; 4], [255, 0, 0, 255]]);
}

#[test]
fn the_bytes_between_and_after_rows_are_left_alone() {
    let mut bytes = [7; 12];
    let buffer = PixelBuffer::new(&mut bytes, 1, 2).stride(7);
    squares()
        .render_region(Rect::new(0.0, 0.0, 10.0, 20.0), buffer, &RenderOptions::new())
        .unwrap();
    assert_eq!(bytes, [0, 0, 255, 255, 7, 7, 7, 255, 0, 0, 255, 7]);
}

#[test]
fn a_region_or_a_buffer_that_cannot_be_is_refused() {
    let good = Rect::new(0.0, 0.0, 10.0, 10.0);
    let with = |xur| Rect { xur, ..good };
    for (region, width, height, stride) in [
        (with(0.0), 2, 2, 8),
        (with(-1.0), 2, 2, 8),
        (with(f64::NAN), 2, 2, 8),
        (with(f64::INFINITY), 2, 2, 8),
        (good, 0, 2, 8),
        (good, 2, 0, 8),
        (good, 2, 3, 8),
        (good, 2, 2, 7),
        (good, 2, 2, usize::MAX),
        (good, u32::MAX, u32::MAX, 8),
    ] {
        let mut bytes = [0; 16];
        let buffer = PixelBuffer::new(&mut bytes, width, height).stride(stride);
        let error = squares().render_region(region, buffer, &RenderOptions::new()).unwrap_err();
        assert_eq!(
            error.kind(),
            ErrorKind::InvalidArgument,
            "{region:?} {width} {height} {stride}"
        );
    }
}

/// Coordinates are rounded anew in each tile, which can move an edge across one row of the 8 by 8
/// samples in a pixel, or a glyph by a quarter of a pixel: a quarter of full ink at the most.
#[test]
fn tiles_from_several_threads_make_up_the_whole_image() {
    let document =
        Document::new(&Metafile::parse(include_bytes!("../../examples/sample.cgm")).unwrap());
    let options = RenderOptions::new().width(1120);
    let whole = document.render(&options).unwrap().to_rgba();
    // The sample is 280 by 180 mm, so a tile of 35 by 45 mm has 140 by 180 pixels.
    let mut tiled = vec![0; whole.len()];
    std::thread::scope(|scope| {
        for (row, strip) in tiled.chunks_mut(1120 * 180 * 4).enumerate() {
            let (document, options) = (&document, &options);
            scope.spawn(move || {
                for column in 0..8 {
                    let (left, top) = (35.0 * column as f64, 180.0 - 45.0 * row as f64);
                    let buffer =
                        PixelBuffer::new(&mut strip[column * 140 * 4..], 140, 180).stride(1120 * 4);
                    document
                        .render_region(
                            Rect::new(left, top - 45.0, left + 35.0, top),
                            buffer,
                            options,
                        )
                        .unwrap();
                }
            });
        }
    });
    let differences = || whole.iter().zip(&tiled).map(|(one, other)| one.abs_diff(*other));
    assert!(differences().max() <= Some(64), "{:?}", differences().max());
    let differing = differences().filter(|&difference| difference > 0).count();
    assert!(differing < whole.len() / 200, "{differing} bytes differ");
}
