//! The fields of a metafile, a picture and a structure, apart from the list of their children.
//!
//! They are stated once, for both the JSON text and serde.

use std::collections::HashMap;

use serde::{Serialize, Serializer, ser::SerializeStruct};

use crate::{
    dom::{Attribute, AttributeName, Label, Link, Node, Picture, Rect, Structure, Subregion},
    scene::model::Metafile,
};

/// An object that is being written.
pub(super) trait Object {
    type Error;

    fn field(&mut self, name: &str, value: impl Serialize) -> Result<(), Self::Error>;
}

pub(super) fn metafile<O: Object>(metafile: &Metafile, out: &mut O) -> Result<(), O::Error> {
    out.field("id", metafile.id())?;
    out.field("version", metafile.version())?;
    out.field("description", metafile.description())?;
    out.field("profile", metafile.profile())?;
    out.field("profile_edition", metafile.profile_edition())
}

pub(super) fn picture<O: Object>(picture: Picture<'_>, out: &mut O) -> Result<(), O::Error> {
    out.field("id", picture.picture_id())?;
    out.field("width_mm", rounded(picture.width()))?;
    out.field("height_mm", rounded(picture.height()))?;
    out.field("text", Array(|| picture.text()))?;
    out.field("labels", Array(|| picture.labels().map(LabelFields)))?;
    out.field("metadata", Metadata(*picture))
}

pub(super) fn structure<O: Object>(structure: Structure<'_>, out: &mut O) -> Result<(), O::Error> {
    use AttributeName::{Content, Interactivity, LayerDescription, LayerName, Visibility};
    out.field("id", structure.aps_id())?;
    out.field("type", structure.structure_kind().as_str())?;
    out.field("names", structure.names())?;
    out.field("screentip", structure.screentip())?;
    out.field("links", Array(|| structure.links().iter().map(LinkFields)))?;
    out.field("extent", structure.extent().map(corners))?;
    for name in [LayerName, LayerDescription, Content, Visibility, Interactivity] {
        out.field(&name.to_string(), structure.attribute(name).map(|value| value.to_string()))?;
    }
    let view_context = match structure.attribute(AttributeName::ViewContext) {
        Some(Attribute::ViewContext(rect)) => Some(corners(rect)),
        _ => None,
    };
    out.field("viewcontext", view_context)?;
    let region = structure.region();
    out.field(
        "region",
        (!region.is_empty()).then_some(Array(|| region.iter().map(SubregionFields))),
    )?;
    out.field("metadata", Metadata(*structure))
}

/// An array whose items are made as they are written, since a file decides how many there are.
pub(super) struct Array<F>(pub F);

impl<F: Fn() -> I, I: Iterator<Item: Serialize>> Serialize for Array<F> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.0())
    }
}

struct LabelFields<'a>(Label<'a>);

impl Serialize for LabelFields<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let Label { text, extent, rotation, structure, is_visible } = self.0;
        let mut object = serializer.serialize_struct("Label", 5)?;
        object.serialize_field("text", text)?;
        object.serialize_field("extent", &extent.map(corners))?;
        object.serialize_field("rotation", &((rotation * 1e4).round() / 1e4 + 0.0))?;
        object.serialize_field("structure", &structure.map(|structure| structure.aps_id()))?;
        object.serialize_field("visible", &is_visible)?;
        object.end()
    }
}

struct LinkFields<'a>(&'a Link);

impl Serialize for LinkFields<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let Link { uri, title, behavior } = self.0;
        serializer.collect_map([("uri", uri), ("title", title), ("behavior", behavior)])
    }
}

struct SubregionFields<'a>(&'a Subregion);

impl Serialize for SubregionFields<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let points = || self.0.points().map(|point| [point.x, point.y].map(rounded));
        let mut object = serializer.serialize_struct("Subregion", 2)?;
        object.serialize_field("type", &format!("{:?}", self.0.kind()).to_lowercase())?;
        object.serialize_field("points", &Array(points))?;
        object.end()
    }
}

/// The attributes of other namespaces that a companion file has bound to a node.
struct Metadata<'a>(Node<'a>);

impl Serialize for Metadata<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let foreign =
            || self.0.attributes().filter(|attribute| !attribute.namespace_uri().is_empty());
        // Two namespaces may have had one prefix. The name then stands once, with the later value.
        let mut latest: HashMap<_, _> = foreign().map(|it| (it.name().to_owned(), it)).collect();
        let unique = foreign().filter_map(|attribute| latest.remove_entry(attribute.name()));
        serializer.collect_map(unique.map(|(name, attribute)| (name, attribute.value())))
    }
}

fn corners(rect: Rect) -> [f64; 4] {
    [rect.xll, rect.yll, rect.xur, rect.yur].map(rounded)
}

/// Millimetres to seven significant digits, which leaves out the error of floating point.
/// Adding zero turns -0 into 0.
fn rounded(millimetres: f64) -> f64 {
    format!("{millimetres:.6e}").parse().unwrap_or(millimetres) + 0.0
}
