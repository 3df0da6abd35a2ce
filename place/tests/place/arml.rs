use roxmltree::{Document, Node};

use crate::fixture::{Folder, Png, assert_near, elements, numbers, parts, within};

const XLINK: &str = "http://www.w3.org/1999/xlink";

fn value(node: Node<'_, '_>, name: &str) -> Vec<f64> {
    numbers(within(node, name).text())
}

fn href<'a>(node: Node<'a, 'a>, name: &str) -> &'a str {
    within(node, name).attribute((XLINK, "href")).unwrap()
}

#[test]
fn the_figure_is_an_image_in_metres_on_a_point() {
    let folder = Folder::with(parts());
    assert_eq!(folder.run("a.cgm --at -33.5,151.25,12.5 -o b.arml"), "");
    let text = folder.text("b.arml");
    let arml = Document::parse(&text).unwrap();
    let geometry = within(elements(&arml, "Feature")[0], "Geometry");
    assert_eq!(value(geometry, "pos"), [151.25, -33.5, 12.5]);
    assert_eq!(within(geometry, "Point").attribute("srsDimension"), Some("3"));
    assert_eq!([value(geometry, "width"), value(geometry, "height")], [[0.1], [0.05]]);
    assert_eq!(within(geometry, "orientationMode").text(), Some("absolute"));
    let image = Png::decode(&folder.read(href(geometry, "href")));
    assert_eq!(image.size, [2048, 1024]);
    assert_eq!([image.at(0.2, 0.2), image.at(0.75, 0.6)], [0xff0000ff, 0x0000ffff]);
}

#[test]
fn with_no_height_the_point_has_two_coordinates() {
    let folder = Folder::with(parts());
    folder.run("a.cgm --at 48,16 --dpi 10 -o b.arml");
    let text = folder.text("b.arml");
    assert_eq!(value(Document::parse(&text).unwrap().root(), "pos"), [16.0, 48.0]);
}

/// At 1:1000 the red hotspot is 30 m left of the centre and 15 m above it.
#[test]
fn labels_turn_with_the_image() {
    for (options, [tilt, heading], east_north_up) in [
        ("", [0.0, 0.0], [-30.0, 15.0, 0.0]),
        ("--heading 90", [0.0, -90.0], [15.0, 30.0, 0.0]),
        ("--upright", [90.0, 0.0], [-30.0, 0.0, 15.0]),
        ("--upright --heading 270", [90.0, 90.0], [0.0, -30.0, 15.0]),
        ("--upright --heading -180", [90.0, 180.0], [30.0, 0.0, 15.0]),
    ] {
        let folder = Folder::with(parts());
        folder.run(&format!("a.cgm --at 48,16 --scale 1:1000 --dpi 10 {options} -o b.arml"));
        let text = folder.text("b.arml");
        let arml = Document::parse(&text).unwrap();
        assert_eq!(
            [value(arml.root(), "tilt"), value(arml.root(), "heading")],
            [[tilt], [heading]]
        );
        let anchors = elements(&arml, "RelativeTo");
        assert_eq!(anchors.len(), 2);
        assert_eq!(href(anchors[0], "ref"), "#figure-anchor");
        assert_near(&value(anchors[0], "pos"), &east_north_up, 1e-6);
        let link = within(within(anchors[0], "Label"), "a");
        assert_eq!(link.text(), Some("Left seal"));
        assert_eq!(link.attribute("href"), Some("https://example.org/seal"));
        assert_eq!(within(anchors[1], "div").text(), Some("2"));
    }
}

#[test]
fn on_a_marker_everything_is_relative_to_the_trackable() {
    let folder = Folder::with(parts());
    folder.write("marks/a&b.png", "");
    folder.write("site/index.html", "");
    folder
        .run("a.cgm --marker marks/a&b.png --marker-size 0.08 --offset -0.2,0.1,0 -o site/b.arml");
    let text = folder.text("site/b.arml");
    let arml = Document::parse(&text).unwrap();
    let trackable = elements(&arml, "Trackable")[0];
    assert_eq!(within(trackable, "src").text(), Some("../marks/a%26b.png"));
    assert_eq!(value(trackable, "size"), [0.08]);
    assert!(elements(&arml, "Geometry").is_empty());
    let anchors = elements(&arml, "RelativeTo");
    assert!(anchors.iter().all(|&anchor| href(anchor, "ref") == "#marker"));
    assert_eq!(href(anchors[0], "href"), "b.arml.png");
    assert_near(&value(anchors[0], "pos"), &[-0.2, 0.1, 0.0], 1e-6);
    assert_near(&value(anchors[1], "pos"), &[-0.23, 0.115, 0.0], 1e-6);
}

#[test]
fn a_marker_may_be_a_url_and_a_missing_file_is_a_warning() {
    let folder = Folder::with(parts());
    let options = "a.cgm --marker-size 1 --dpi 10 -o b.arml --marker";
    assert_eq!(folder.run(&format!("{options} https://example.org/m.png?a&b")), "");
    assert!(folder.text("b.arml").contains("<src>https://example.org/m.png?a&amp;b</src>"));
    assert!(folder.run(&format!("{options} m.png")).contains("m.png is no file here"));
}
