//! A document as JSON, with a line for each picture and each structure.

use serde_json::{Map, Value, json};
use webcgm::{
    Document,
    dom::{Attribute, AttributeName, Link, Node, Picture, Rect, Structure},
};

use super::{indent, outline, rounded};
use crate::{console, failure::Failure};

/// Once `is_cancelled` says so, the remaining structures are left out.
pub fn describe(
    document: &Document,
    warnings: &[String],
    is_cancelled: &dyn Fn() -> bool,
) -> String {
    object(None, document, warnings, is_cancelled) + "\n"
}

/// The same as one of several, which has the name of its file.
pub fn entry(file: &str, document: &Document, warnings: &[String]) -> String {
    object(Some(file), document, warnings, &|| false)
}

pub fn failed_entry(file: &str, failure: &Failure) -> String {
    console::printable_json(&json!({"file": file, "error": failure.message()}).to_string())
}

fn object(
    file: Option<&str>,
    document: &Document,
    warnings: &[String],
    is_cancelled: &dyn Fn() -> bool,
) -> String {
    let metafile = document.metafile();
    let mut head = json!({
        "id": metafile.id(),
        "version": metafile.version(),
        "description": metafile.description(),
        "profile": metafile.profile(),
        "profile_edition": metafile.profile_edition(),
        "warnings": warnings,
    });
    if let (Some(file), Some(members)) = (file, head.as_object_mut()) {
        members.shift_insert(0, "file".into(), file.into());
    }
    let mut tree = Tree::default();
    tree.add(0, &head, "pictures");
    for each in document.pictures() {
        tree.add(1, &picture(each), "structures");
        for (depth, each) in outline(each).take_while(|_| !is_cancelled()) {
            tree.add(depth + 2, &structure(each), "children");
        }
    }
    tree.close_to(0);
    console::printable_json(&tree.text)
}

/// Writes objects whose last member is an array of further objects.
#[derive(Default)]
struct Tree {
    text: String,
    open: usize,
}

impl Tree {
    fn add(&mut self, depth: usize, object: &Value, array: &str) {
        if depth < self.open {
            self.close_to(depth);
            self.text.push(',');
        }
        let object = object.to_string();
        let members = object.strip_suffix('}').unwrap_or(&object);
        let line_break = if depth > 0 { "\n" } else { "" };
        self.text.push_str(&format!("{line_break}{}{members},\"{array}\":[", indent(depth)));
        self.open += 1;
    }

    fn close_to(&mut self, depth: usize) {
        self.text.push_str(&"]}".repeat(self.open - depth));
        self.open = depth;
    }
}

fn picture(picture: Picture<'_>) -> Value {
    json!({
        "id": picture.picture_id(),
        "width_mm": rounded(picture.width()),
        "height_mm": rounded(picture.height()),
        "text": picture.text().collect::<Value>(),
        "metadata": metadata(*picture),
    })
}

fn structure(structure: Structure<'_>) -> Value {
    let string = |name| structure.attribute(name).map(|value| value.to_string());
    let view_context = match structure.attribute(AttributeName::ViewContext) {
        Some(Attribute::ViewContext(rect)) => Some(corners(rect)),
        _ => None,
    };
    json!({
        "id": structure.aps_id(),
        "type": structure.structure_kind().as_str(),
        "names": structure.names(),
        "screentip": structure.screentip(),
        "links": structure.links().iter().map(link).collect::<Value>(),
        "extent": structure.extent().map(corners),
        "layername": string(AttributeName::LayerName),
        "layerdesc": string(AttributeName::LayerDescription),
        "content": string(AttributeName::Content),
        "visibility": string(AttributeName::Visibility),
        "interactivity": string(AttributeName::Interactivity),
        "viewcontext": view_context,
        "region": region(structure),
        "metadata": metadata(*structure),
    })
}

fn link(link: &Link) -> Value {
    json!({"uri": link.uri, "title": link.title, "behavior": link.behavior})
}

fn corners(rect: Rect) -> [f64; 4] {
    [rect.xll, rect.yll, rect.xur, rect.yur].map(rounded)
}

fn region(structure: Structure<'_>) -> Option<Value> {
    let Attribute::Region(parts) = structure.attribute(AttributeName::Region)? else { return None };
    let parts = parts.iter().map(|part| {
        let points: Vec<_> = part.points().map(|point| [point.x, point.y].map(rounded)).collect();
        json!({"type": format!("{:?}", part.kind()).to_lowercase(), "points": points})
    });
    Some(parts.collect())
}

/// The attributes of other namespaces that a companion file has bound to `node`.
fn metadata(node: Node<'_>) -> Map<String, Value> {
    let foreign = node.attributes().filter(|attribute| !attribute.namespace_uri().is_empty());
    foreign.map(|attribute| (attribute.name().to_owned(), attribute.value().into())).collect()
}
