//! The size of an image, and that the ways of drawing faster leave its pixels alone.

use testkit::{BLACK, BLUE, Cgm, Interior, RED};
use webcgm::{
    Colour, Document, ErrorKind, Image, Limit, Metafile, RenderOptions,
    dom::{Rect, Style},
};

fn open(cgm: Cgm) -> Document {
    Document::new(&Metafile::parse(&cgm.finish()).unwrap())
}

fn size(image: &Image) -> (u32, u32) {
    (image.width(), image.height())
}

#[test]
fn the_options_decide_the_size() {
    let document = open(Cgm::new(254, 127));
    let options = RenderOptions::new;
    for (options, expected) in [
        (options(), (1600, 800)),
        (options().width(100), (100, 50)),
        (options().height(100), (200, 100)),
        (options().width(30).height(70), (30, 70)),
        (options().dpi(100.0), (1000, 500)),
        (options().dpi(100.0).width(10), (10, 5)),
        (options().dpi(0.001), (1, 1)),
    ] {
        assert_eq!(size(&document.render(&options).unwrap()), expected, "{options:?}");
    }
}

#[test]
fn a_size_that_cannot_be_is_refused() {
    let document = open(Cgm::new(100, 100));
    let options = RenderOptions::new;
    for (options, expected) in [
        (options().width(0), ErrorKind::InvalidArgument),
        (options().dpi(f64::NAN), ErrorKind::InvalidArgument),
        (options().dpi(-1.0), ErrorKind::InvalidArgument),
        (options().min_line_width(f64::NAN), ErrorKind::InvalidArgument),
        (options().width(2_000_000).height(1), ErrorKind::InvalidArgument),
        (options().width(u32::MAX), ErrorKind::LimitExceeded(Limit::OutputPixels)),
        (options().dpi(1e300), ErrorKind::LimitExceeded(Limit::OutputPixels)),
    ] {
        assert_eq!(document.render(&options).unwrap_err().kind(), expected, "{options:?}");
    }
}

#[test]
fn with_both_sides_the_picture_is_centred() {
    let document = open(Cgm::new(100, 100).solid(RED).rectangle((0, 0), (100, 100)));
    let image = document.render(&RenderOptions::new().width(30).height(10)).unwrap();
    let red = |x: &u32| image.pixel(*x, 5) == Some(Colour::rgb(255, 0, 0));
    assert!((0..30).filter(red).eq(10..20));
}

#[test]
fn cropping_keeps_the_ink_and_a_margin() {
    let cgm = Cgm::new(10_000, 10_000).solid(RED).rectangle((100, 100), (200, 120));
    let document = open(cgm.line_width(10.0).line_cap(4, 3).polyline(&[(105, 141), (195, 141)]));
    // The ink is 100 by 46, and the margin 2.
    let image = document.render(&RenderOptions::new().crop(true).width(104)).unwrap();
    assert_eq!(size(&image), (104, 50));
    let column = [1, 2, 11, 12, 47, 48].map(|y| image.pixel(2, y).unwrap().green);
    assert_eq!(column, [255, 0, 0, 255, 0, 255]);

    let blank = open(Cgm::new(200, 100)).render(&RenderOptions::new().crop(true).width(20));
    assert_eq!(size(&blank.unwrap()), (20, 10));
}

#[test]
fn rounding_the_size_leaves_no_line_along_an_edge() {
    let cgm = Cgm::new(297, 210).background_colour(BLACK).solid(BLUE).rectangle((0, 0), (297, 210));
    let document = open(cgm);
    for width in 95..110 {
        let pixels = document.render(&RenderOptions::new().width(width)).unwrap().to_rgba();
        assert!(pixels.chunks(4).all(|pixel| pixel == [0, 0, 255, 255]), "at {width}");
    }
}

#[test]
fn no_line_fades_below_the_least_width() {
    let document =
        open(Cgm::new(100, 100).line_width(0.25).polyline(&[(0.0, 49.5), (100.0, 49.5)]));
    let red_at = |least| {
        let options = RenderOptions::new().width(100).min_line_width(least);
        let image = document.render(&options).unwrap();
        [49, 50, 51].map(|y| image.pixel(50, y).unwrap().red)
    };
    assert_eq!([1.0, 0.0, 3.0].map(red_at), [[255, 0, 255], [255, 191, 255], [0, 0, 0]]);
}

#[test]
fn transparent_pixels_have_straight_alpha() {
    let document = open(Cgm::new(10, 10).solid(RED).rectangle((0.0, 0.0), (4.5, 10.0)));
    let options = RenderOptions::new().width(10).background(Colour::TRANSPARENT);
    let pixels = document.render(&options).unwrap().to_rgba();
    assert_eq!(pixels[12..24], [255, 0, 0, 255, 255, 0, 0, 128, 0, 0, 0, 0]);
}

#[test]
fn a_png_states_its_resolution() {
    let image = open(Cgm::new(10, 10)).render(&RenderOptions::new().dpi(254.0)).unwrap();
    let file = std::io::Cursor::new(image.encode_png().unwrap());
    let dimensions = png::Decoder::new(file).read_info().unwrap().info().pixel_dims.unwrap();
    assert_eq!((dimensions.xppu, dimensions.unit), (10_000, png::Unit::Meter));
}

#[test]
fn any_number_of_threads_gives_the_same_file() {
    let document =
        Document::new(&Metafile::parse(include_bytes!("../../examples/sample.cgm")).unwrap());
    let png = |threads| {
        let options = RenderOptions::new().width(1700).threads(threads);
        document.render(&options).unwrap().encode_png().unwrap()
    };
    let one = png(1);
    assert!([2, 5, 0].map(png).iter().all(|other| *other == one));
}

/// The view shows the square from 50 to 52. Only the ink, and not the path, of each line reaches
/// into it; `filler` lines elsewhere make the drawing a large one.
fn close_view(filler: u32) -> Document {
    let cgm =
        (0..filler).fold(Cgm::new(100, 100), |cgm, at| cgm.polyline(&[(at % 40, 1), (at % 30, 9)]));
    let cgm = cgm.line_width(3.0).polyline(&[(49, 0), (49, 100)]);
    let cgm = cgm.line_width(0.2).polyline(&[(0, 53), (100, 53)]);
    let cgm = cgm.interior_style(Interior::Empty).edged(RED, 3.0).rectangle((53, 0), (60, 100));
    let mut document = open(cgm);
    assert!(document.set_view(Rect { xll: 50.0, yll: 50.0, xur: 52.0, yur: 52.0 }));
    document
}

#[test]
fn a_close_view_of_a_large_drawing_loses_nothing() {
    let draw = |document: &Document| document.render(&RenderOptions::new().width(20)).unwrap();
    let (small, mut large) = (close_view(0), close_view(12_000));
    let row = [4, 5, 14, 15].map(|x| draw(&large).pixel(x, 10).unwrap());
    assert_eq!(row, [Colour::BLACK, Colour::WHITE, Colour::WHITE, Colour::rgb(255, 0, 0)]);
    assert_eq!(draw(&large).to_rgba(), draw(&small).to_rgba());

    // A heavier stroke brings the line at 53 into the view.
    let picture = large.picture().id();
    large.set_style(picture, Style::parse("stroke-weight", "2.4").unwrap()).unwrap();
    assert_eq!([1, 2].map(|y| draw(&large).pixel(10, y).unwrap()), [Colour::BLACK, Colour::WHITE]);
}
