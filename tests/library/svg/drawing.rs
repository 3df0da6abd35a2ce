//! Size, geometry and compactness.

use base64::Engine;
use testkit::{BLACK, BLUE, Cgm, Interior, RED};
use webcgm::{Colour, Document, ErrorKind, Limit, Limits, Metafile, RenderOptions};

use super::*;

#[test]
fn the_size_is_physical_unless_pixels_are_asked_for() {
    let document = document(Cgm::new(170, 42.5));
    let svg = |options| document.render_svg(&options).unwrap().into_string();
    assert!(svg(RenderOptions::new()).contains(r#" width="170mm" height="42.5mm" viewBox="0 0 "#));
    let odd = super::document(Cgm::new(160, 0.25)).render_svg(&RenderOptions::new()).unwrap();
    assert!(odd.as_str().contains(r#" height=".25mm" viewBox="0 0 1600 2.5" "#));
    assert!(svg(RenderOptions::new().width(400)).contains(r#" width="400" height="100" "#));
}

#[test]
fn the_background_is_the_pictures_the_hosts_or_none() {
    let document = document(Cgm::new(10, 10).background_colour(BLUE));
    let svg = |options| document.render_svg(&options).unwrap().into_string();
    assert!(svg(RenderOptions::new()).contains(r##" fill="#00f""##));
    assert!(svg(RenderOptions::new().background(Colour::rgb(1, 2, 3))).contains("#010203"));
    assert!(!svg(RenderOptions::new().background(Colour::TRANSPARENT)).contains("<rect"));
}

#[test]
fn a_circle_stays_a_few_curves_and_shares_a_path_with_its_edge() {
    with_svg(Cgm::new(100, 100).solid(RED).edged(BLUE, 2).circle((30, 70), 20), |svg| {
        let [circle] = all(svg, "path")[..] else { panic!("not one path") };
        assert_eq!(bounds(circle), [10.0, 10.0, 50.0, 50.0]);
        let paints =
            ["fill", "stroke", "stroke-width"].map(|name| inherited(circle, name).unwrap());
        assert_eq!(paints, ["#f00", "#00f", "2"]);
        let path = kurbo::BezPath::from_svg(circle.attribute("d").unwrap()).unwrap();
        let is_curve = |segment: &kurbo::PathSeg| matches!(segment, kurbo::PathSeg::Cubic(_));
        assert!((4..=8).contains(&path.segments().filter(is_curve).count()));
    });
}

#[test]
fn a_line_drawing_takes_a_path_for_each_pen() {
    let line = |cgm: Cgm, y: i32| cgm.line_width(1 + y % 2).polyline(&[(5, y), (95, y)]);
    with_svg(Cgm::new(100, 100).line_colour(BLACK).each(5..95, line), |svg| {
        assert_eq!(all(svg, "path").len(), 2);
        assert!(svg.range().len() < 1500, "{} bytes", svg.range().len());
    });
}

#[test]
fn lines_are_not_gathered_across_what_covers_them() {
    let line = |cgm: Cgm| cgm.polyline(&[(0, 50), (100, 50)]);
    let cgm = Cgm::new(100, 100).line_colour(BLACK).with(line).solid(RED).circle((50, 50), 9);
    with_svg(cgm.with(line), |svg| {
        let fills: Vec<_> = all(svg, "path").iter().map(|&path| inherited(path, "fill")).collect();
        assert_eq!(fills, ["none", "#f00", "none"].map(Some));
    });
}

#[test]
fn the_picture_is_clipped_only_if_something_reaches_out_of_it() {
    for (right, width, clips) in [(100, 1, 0), (150, 1, 1), (100, 20, 1)] {
        let cgm = Cgm::new(100, 100).line_width(width).polyline(&[(0, 0), (right, 50)]);
        with_svg(cgm, |svg| assert_eq!(all(svg, "clipPath").len(), clips));
    }
}

#[test]
fn a_raster_is_embedded_with_a_pixel_for_each_cell() {
    let corners = [(10, 90), (70, 50), (70, 90)];
    with_svg(
        Cgm::new(100, 100).cell_array(corners, 3, &[RED, BLUE, RED, BLUE, RED, BLUE]),
        |svg| {
            let image = all(svg, "image")[0];
            assert_eq!(image.attribute("transform"), Some("matrix(20 0 0 20 10 10)"));
            let href = image.attribute(("http://www.w3.org/1999/xlink", "href")).unwrap();
            let data = href.strip_prefix("data:image/png;base64,").unwrap();
            let file = base64::engine::general_purpose::STANDARD.decode(data).unwrap();
            let reader = png::Decoder::new(std::io::Cursor::new(file)).read_info().unwrap();
            assert_eq!(reader.info().size(), (3, 2));
        },
    );
}

#[test]
fn a_pattern_is_embedded_once_however_often_it_is_used() {
    let cgm = Cgm::new(100, 100).pattern_table(1, 2, &[RED, BLUE]).pattern_index(1);
    let cgm = cgm.pattern_size((0, 4), (8, 0)).interior_style(Interior::Pattern);
    with_svg(cgm.each([20, 50, 80], |cgm, x| cgm.circle((x, 50), 9)), |svg| {
        let [image] = all(svg, "image")[..] else { panic!("not one image") };
        assert_eq!(image.attribute("style"), Some("image-rendering:pixelated"));
        assert!(
            all(svg, "path").iter().all(|&it| inherited(it, "fill").unwrap().contains("url(#"))
        );
    });
}

#[test]
fn text_is_outlines_that_are_defined_once_under_a_string_that_can_be_found() {
    with_svg(Cgm::new(100, 100).character_height(8).text((10, 50), "A<A&A"), |svg| {
        assert_eq!((all(all(svg, "defs")[0], "path").len(), all(svg, "use").len()), (3, 5));
        let text = all(svg, "text")[0];
        assert_eq!((text.text(), text.attribute("x")), (Some("A<A&A"), Some("10")));
        assert_eq!(inherited(text, "fill-opacity"), Some("0"));
    });
}

#[test]
fn styles_and_fragments_are_applied() {
    let part = |cgm: Cgm| cgm.solid(RED).rectangle((10, 10), (20, 20));
    let mut document = document(Cgm::new(100, 100).grobject("part", part));
    let companion = br##"<webcgm><bindById apsid="part" fill-color="#00FF00"/></webcgm>"##;
    document.apply_companion(companion).unwrap();
    document.navigate(&"id(part,zoom)".parse().unwrap());
    let text = text_of(&document);
    let svg = roxmltree::Document::parse(&text).unwrap();
    let path = all(by_id(svg.root(), "part"), "path")[0];
    assert_eq!((inherited(path, "fill"), bounds(path)), (Some("#0f0"), [0.0, 0.0, 100.0, 100.0]));
}

#[test]
fn output_is_bounded_and_can_be_cancelled() {
    let bytes = Cgm::new(100, 100).solid(RED).each(0..99, |cgm, x| cgm.circle((x, 9), 5)).finish();
    let render = |limits, options| {
        let metafile = Metafile::parse_with(&bytes, &limits).unwrap();
        Document::new(&metafile).render_svg(&options).unwrap_err().kind()
    };
    let small = Limits::new().with(Limit::SvgBytes, 1000);
    assert_eq!(render(small, RenderOptions::new()), ErrorKind::LimitExceeded(Limit::SvgBytes));
    assert_eq!(
        render(Limits::new(), RenderOptions::new().cancel_when(|| true)),
        ErrorKind::Cancelled
    );
}
