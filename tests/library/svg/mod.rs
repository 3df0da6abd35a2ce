//! SVG output, read back as XML. The conformance runner compares its pixels with the PNG's.

mod drawing;
mod hotspots;
mod images;
mod lines;
mod safety;

use roxmltree::Node;
use testkit::Cgm;
use webcgm::{Document, Metafile, RenderOptions};

fn document(cgm: Cgm) -> Document {
    Document::new(&Metafile::parse(&cgm.finish()).unwrap())
}

/// 100 pixels wide, so that in a picture of 100 mm a user unit is a millimetre.
fn text_of(document: &Document) -> String {
    document.render_svg(&RenderOptions::new().width(100)).unwrap().into_string()
}

/// Gives the root element of the picture's SVG to `examine`.
fn with_svg(cgm: Cgm, examine: impl FnOnce(Node<'_, '_>)) {
    examine(roxmltree::Document::parse(&text_of(&document(cgm))).unwrap().root_element());
}

fn all<'a, 'i>(within: Node<'a, 'i>, tag: &str) -> Vec<Node<'a, 'i>> {
    within.descendants().filter(|node| node.has_tag_name(tag)).collect()
}

#[track_caller]
fn by_id<'a, 'i>(within: Node<'a, 'i>, id: &str) -> Node<'a, 'i> {
    within.descendants().find(|node| node.attribute("id") == Some(id)).unwrap()
}

/// The value of an inherited presentation attribute.
fn inherited<'a>(node: Node<'a, '_>, name: &str) -> Option<&'a str> {
    node.ancestors().find_map(|node| node.attribute(name))
}

/// The left, top, right and bottom of a `path` element, to the nearest unit.
fn bounds(path: Node<'_, '_>) -> [f64; 4] {
    let path = kurbo::BezPath::from_svg(path.attribute("d").unwrap()).unwrap();
    let kurbo::Rect { x0, y0, x1, y1 } = kurbo::Shape::bounding_box(&path).round();
    [x0, y0, x1, y1]
}
