//! A document as JSON, with a line for each picture and each structure.

use std::{
    fmt::{self, Write},
    io,
};

use serde_json::{Map, Value, json};
use webcgm::{
    Budget, Document,
    dom::{Attribute, AttributeName, Link, Node, Picture, Rect, Structure, Subregion},
};

use super::{indent, outline, rounded};
use crate::{buffer::Buffer, console, failure::Failure};

/// The description of one of several files has the name of its `file`, and no line break after it.
pub fn describe(
    file: Option<&str>,
    document: &Document,
    warnings: &[String],
    budget: &Budget,
) -> webcgm::Result<String> {
    Buffer::filled(budget, |out| {
        let mut json = Json { out, open: 0, is_first: true };
        json.metafile(file, document, warnings)?;
        for picture in document.pictures() {
            json.picture(picture)?;
            outline(picture).try_for_each(|(depth, each)| json.structure(depth + 2, each))?;
        }
        json.close_to(0)?;
        json.out.write_str(if file.is_some() { "" } else { "\n" })
    })
}

pub fn failed_entry(file: &str, failure: &Failure) -> String {
    console::printable_json(&json!({"file": file, "error": failure.message()}).to_string())
}

/// Writes objects whose last member is an array of further objects. Long lists go out item by item.
struct Json<'o, 'b> {
    out: &'o mut Buffer<'b>,
    /// The objects that are open.
    open: usize,
    /// Whether the last of them has no member yet.
    is_first: bool,
}

/// Takes what the serializer writes, which is always whole characters, and makes it safe on a
/// terminal.
impl io::Write for Json<'_, '_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let text = str::from_utf8(bytes).map_err(io::Error::other)?;
        let text = &text[..text.floor_char_boundary(1 << 16)];
        self.out.write_str(&console::printable_json(text)).map_err(io::Error::other)?;
        Ok(text.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

impl Json<'_, '_> {
    fn begin(&mut self, depth: usize) -> fmt::Result {
        if depth < self.open {
            self.close_to(depth)?;
            self.out.write_char(',')?;
        }
        (self.open, self.is_first) = (self.open + 1, true);
        write!(self.out, "{}{}{{", if depth > 0 { "\n" } else { "" }, indent(depth))
    }

    fn close_to(&mut self, depth: usize) -> fmt::Result {
        (depth..std::mem::replace(&mut self.open, depth)).try_for_each(|_| self.out.write_str("]}"))
    }

    fn name(&mut self, name: &str) -> Result<&mut Self, fmt::Error> {
        let comma = if std::mem::take(&mut self.is_first) { "" } else { "," };
        write!(self.out, "{comma}\"{name}\":").map(|()| self)
    }

    fn string<'s>(&mut self, string: impl Into<Option<&'s str>>) -> fmt::Result {
        serde_json::to_writer(self, &string.into()).map_err(|_| fmt::Error)
    }

    fn value(&mut self, value: impl Into<Value>) -> fmt::Result {
        serde_json::to_writer(self, &value.into()).map_err(|_| fmt::Error)
    }

    fn array<T>(
        &mut self,
        items: impl IntoIterator<Item = T>,
        write: impl Fn(&mut Self, T) -> fmt::Result,
    ) -> fmt::Result {
        self.out.write_char('[')?;
        for (index, item) in items.into_iter().enumerate() {
            self.out.write_str(if index > 0 { "," } else { "" })?;
            write(self, item)?;
        }
        self.out.write_char(']')
    }

    fn strings(&mut self, strings: impl IntoIterator<Item: AsRef<str>>) -> fmt::Result {
        self.array(strings, |json, string| json.string(string.as_ref()))
    }

    fn metafile(
        &mut self,
        file: Option<&str>,
        document: &Document,
        warnings: &[String],
    ) -> fmt::Result {
        let metafile = document.metafile();
        self.begin(0)?;
        if file.is_some() {
            self.name("file")?.string(file)?;
        }
        self.name("id")?.string(metafile.id())?;
        self.name("version")?.value(metafile.version())?;
        self.name("description")?.string(metafile.description())?;
        self.name("profile")?.string(metafile.profile())?;
        self.name("profile_edition")?.string(metafile.profile_edition())?;
        self.name("warnings")?.strings(warnings)?;
        self.name("pictures")?.out.write_char('[')
    }

    fn picture(&mut self, picture: Picture<'_>) -> fmt::Result {
        self.begin(1)?;
        self.name("id")?.string(picture.picture_id())?;
        self.name("width_mm")?.value(rounded(picture.width()))?;
        self.name("height_mm")?.value(rounded(picture.height()))?;
        self.name("text")?.strings(picture.text())?;
        self.name("metadata")?.value(metadata(*picture))?;
        self.name("structures")?.out.write_char('[')
    }

    fn structure(&mut self, depth: usize, structure: Structure<'_>) -> fmt::Result {
        use AttributeName::{Content, Interactivity, LayerDescription, LayerName, Visibility};
        self.begin(depth)?;
        self.name("id")?.string(structure.aps_id())?;
        self.name("type")?.string(structure.structure_kind().as_str())?;
        self.name("names")?.strings(structure.names())?;
        self.name("screentip")?.string(structure.screentip())?;
        self.name("links")?.array(structure.links(), Self::link)?;
        self.name("extent")?.value(structure.extent().map(corners))?;
        for name in [LayerName, LayerDescription, Content, Visibility, Interactivity] {
            let value = structure.attribute(name).map(|value| value.to_string());
            self.name(&name.to_string())?.value(value)?;
        }
        self.name("viewcontext")?.value(match structure.attribute(AttributeName::ViewContext) {
            Some(Attribute::ViewContext(rect)) => Some(corners(rect)),
            _ => None,
        })?;
        match structure.region() {
            [] => self.name("region")?.value(Value::Null)?,
            parts => self.name("region")?.array(parts, Self::subregion)?,
        }
        self.name("metadata")?.value(metadata(*structure))?;
        self.name("children")?.out.write_char('[')
    }

    fn link(&mut self, link: &Link) -> fmt::Result {
        self.value(json!({"uri": link.uri, "title": link.title, "behavior": link.behavior}))
    }

    fn subregion(&mut self, part: &Subregion) -> fmt::Result {
        let kind = format!("{:?}", part.kind()).to_lowercase();
        write!(self.out, r#"{{"type":"{kind}","points":"#)?;
        self.array(part.points(), |json, point| json.value([point.x, point.y].map(rounded)))?;
        self.out.write_char('}')
    }
}

fn corners(rect: Rect) -> [f64; 4] {
    [rect.xll, rect.yll, rect.xur, rect.yur].map(rounded)
}

/// The attributes of other namespaces that a companion file has bound to `node`.
fn metadata(node: Node<'_>) -> Map<String, Value> {
    let foreign = node.attributes().filter(|attribute| !attribute.namespace_uri().is_empty());
    foreign.map(|attribute| (attribute.name().to_owned(), attribute.value().into())).collect()
}
