//! Most pictures here are 100 mm square, and are drawn and viewed at one pixel for each millimetre.

use testkit::{BLACK, Cgm};
use webcgm::dom::{Attribute, AttributeName, NodeId, Point, Rect, Structure, Style};
use webcgm::viewer::Viewer;
use webcgm::{Document, Image, Metafile, RenderOptions};

pub fn sheet() -> Cgm {
    Cgm::new(100, 100).solid(BLACK).line_colour(BLACK).text_colour(BLACK)
}

/// A sheet on which restricted text fills its box, whose lower left corner is the text position.
pub fn lettered() -> Cgm {
    sheet().restricted_text_type(3).text_alignment(1, 5)
}

pub fn open(cgm: Cgm) -> Document {
    let metafile = Metafile::parse(&cgm.finish()).unwrap();
    assert_eq!(metafile.warnings(), []);
    Document::new(&metafile)
}

pub fn view(cgm: Cgm) -> Viewer {
    Viewer::new(open(cgm), 100, 100)
}

/// A grobject that is a square of 10 mm.
pub fn square(id: &str, (x, y): (i32, i32)) -> impl FnOnce(Cgm) -> Cgm {
    move |cgm| cgm.grobject(id, |cgm| cgm.rectangle((x, y), (x + 10, y + 10)))
}

pub fn find<'a>(document: &'a Document, id: &str) -> Structure<'a> {
    document.picture().structure_by_id(id).unwrap_or_else(|| panic!("no structure '{id}'"))
}

pub fn node(document: &Document, id: &str) -> NodeId {
    find(document, id).id()
}

pub fn aps_id(document: &Document, node: NodeId) -> &str {
    document.node(node).unwrap().as_structure().unwrap().aps_id()
}

pub fn highlighted(document: &Document) -> Vec<&str> {
    document.picture().highlighted().map(|structure| structure.aps_id()).collect()
}

pub fn set_style(document: &mut Document, id: &str, name: &str, value: &str) {
    document.set_style(node(document, id), Style::parse(name, value).unwrap()).unwrap();
}

pub fn set_attribute(document: &mut Document, id: &str, name: &str, value: &str) {
    document.set_attribute(node(document, id), Attribute::parse(name, value).unwrap()).unwrap();
}

/// As getAppStructureAttr gives it.
pub fn attribute(document: &Document, id: &str, name: &str) -> String {
    let attribute = find(document, id).attribute(name.parse::<AttributeName>().unwrap());
    attribute.map(|attribute| attribute.to_string()).unwrap_or_default()
}

/// The pixel of a 100 by 100 viewport that shows a point of NVDC.
pub fn pixel(x: impl Into<f64>, y: impl Into<f64>) -> Point {
    Point::new(x.into(), 100.0 - y.into())
}

#[track_caller]
pub fn assert_near(rect: Rect, expected: [f64; 4]) {
    let edges = [rect.xll, rect.yll, rect.xur, rect.yur];
    let near = edges.iter().zip(expected).all(|(edge, expected)| (edge - expected).abs() < 0.01);
    assert!(near, "{edges:?} is not {expected:?}");
}

pub struct Drawn(Image);

pub fn draw(document: &Document) -> Drawn {
    Drawn(document.render(&RenderOptions::new().width(100).height(100)).unwrap())
}

impl Drawn {
    /// The colour of the square millimetre above and to the right of a point.
    pub fn at(&self, x: u32, y: u32) -> [u8; 3] {
        let colour = self.0.pixel(x, 99 - y).unwrap();
        [colour.red, colour.green, colour.blue]
    }

    /// The bounds in millimetres of what is not white.
    pub fn ink(&self) -> Option<[u32; 4]> {
        let inked = self.places().filter(|&(x, y)| self.at(x, y) != [255; 3]);
        let cells = inked.map(|(x, y)| [x, y, x + 1, y + 1]);
        cells.reduce(|a, b| [a[0].min(b[0]), a[1].min(b[1]), a[2].max(b[2]), a[3].max(b[3])])
    }

    pub fn count(&self, colour: [u8; 3]) -> usize {
        self.places().filter(|&(x, y)| self.at(x, y) == colour).count()
    }

    fn places(&self) -> impl Iterator<Item = (u32, u32)> {
        (0..100).flat_map(|y| (0..100).map(move |x| (x, y)))
    }
}

impl PartialEq for Drawn {
    fn eq(&self, other: &Self) -> bool {
        self.0.to_rgba() == other.0.to_rgba()
    }
}
