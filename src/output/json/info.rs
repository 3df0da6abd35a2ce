//! A document's description, as JSON text or through serde.

use std::fmt::Display;

use serde::{
    Serialize, Serializer,
    ser::{Error as _, SerializeMap},
};

use super::{
    fields::{self, Array, Object},
    writer::JsonWriter,
};
use crate::{
    base::{Error, Result},
    dom::{Document, Picture, Structure},
    scene::model::{self, Id, Span},
};

/// Deeper structures stand no further in, so that the text stays in proportion to the file.
const DEEPEST_INDENT: usize = 32;

/// Serde recurses, so it is given no structure that is nested deeper than this.
const DEEPEST_FOR_SERDE: usize = 256;

/// What `webcgm info --json` prints of a document: its metafile, its pictures with their text, and
/// their structures with every attribute. `docs/command.md` lists the fields.
///
/// [`to_json`](Self::to_json) gives the text. It also implements `Serialize`, for other formats or
/// for a place in a larger value; that fails on structures nested more than 256 deep.
///
/// ```
/// use webcgm::{Document, Metafile};
///
/// let metafile = Metafile::parse(include_bytes!("../../../examples/sample.cgm"))?;
/// let json = Document::new(&metafile).info().file("sample.cgm").to_json()?;
/// assert!(json.contains(r#""screentip":"Impeller""#));
/// # Ok::<(), webcgm::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Info<'a> {
    document: &'a Document,
    file: Option<String>,
    warnings: Vec<String>,
}

impl Document {
    /// Its description, with the changes that have been made to it.
    pub fn info(&self) -> Info<'_> {
        Info { document: self, file: None, warnings: Vec::new() }
            .warnings(self.metafile().warnings())
    }
}

impl Info<'_> {
    /// Adds the field `file`, before all others.
    pub fn file(self, name: impl Into<String>) -> Self {
        Self { file: Some(name.into()), ..self }
    }

    /// Replaces the field `warnings`, which at first has those of the metafile.
    pub fn warnings(self, warnings: impl IntoIterator<Item: Display>) -> Self {
        Self { warnings: warnings.into_iter().map(|it| it.to_string()).collect(), ..self }
    }

    /// The JSON, with a line for each picture and each structure. It is safe to print on a
    /// terminal.
    ///
    /// # Errors
    ///
    /// If the document's [`Budget`](crate::Budget) runs out, or the text would be over the limit on
    /// memory.
    pub fn to_json(&self) -> Result<String> {
        let budget = self.document.job().stage();
        let mut json = Outline { out: JsonWriter::new(&budget), open: 0, is_empty: true };
        json.begin_object(0)?;
        self.fields(&mut json)?;
        json.begin_children("pictures")?;
        for picture in self.document.pictures() {
            json.begin_object(1)?;
            fields::picture(picture, &mut json)?;
            json.begin_children("structures")?;
            for (depth, structure) in picture.outline() {
                json.begin_object(depth + 2)?;
                fields::structure(structure, &mut json)?;
                json.begin_children("children")?;
            }
        }
        json.close_to(0)?;
        // An extent that the budget cut short was written as null.
        budget.poll().map(|()| json.out.finish())
    }

    fn fields<O: Object>(&self, out: &mut O) -> Result<(), O::Error> {
        self.file.iter().try_for_each(|file| out.field("file", file))?;
        fields::metafile(self.document.metafile(), out)?;
        out.field("warnings", &self.warnings)
    }
}

/// Writes nested objects without recursion. The last field of each is the array of its children.
struct Outline<'a> {
    out: JsonWriter<'a>,
    /// The objects that are open.
    open: usize,
    /// Whether the innermost of them has no field yet.
    is_empty: bool,
}

impl Outline<'_> {
    /// Begins an object inside `depth` others, and ends those that are open deeper.
    fn begin_object(&mut self, depth: usize) -> Result<()> {
        if depth < self.open {
            self.close_to(depth)?;
            self.out.raw(",")?;
        }
        (self.open, self.is_empty) = (self.open + 1, true);
        let line_break = if depth > 0 { "\n" } else { "" };
        self.out.raw(&format!("{line_break}{}{{", "  ".repeat(depth.min(DEEPEST_INDENT))))
    }

    fn begin_children(&mut self, name: &str) -> Result<()> {
        self.key(name)?;
        self.out.raw("[")
    }

    fn close_to(&mut self, depth: usize) -> Result<()> {
        (depth..std::mem::replace(&mut self.open, depth)).try_for_each(|_| self.out.raw("]}"))
    }

    fn key(&mut self, name: &str) -> Result<()> {
        let comma = if std::mem::take(&mut self.is_empty) { "" } else { "," };
        self.out.raw(&format!("{comma}\"{name}\":"))
    }
}

impl Object for Outline<'_> {
    type Error = Error;

    fn field(&mut self, name: &str, value: impl Serialize) -> Result<()> {
        self.key(name)?;
        self.out.value(&value)
    }
}

impl<M: SerializeMap> Object for M {
    type Error = M::Error;

    fn field(&mut self, name: &str, value: impl Serialize) -> Result<(), M::Error> {
        self.serialize_entry(name, &value)
    }
}

impl Serialize for Info<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut object = serializer.serialize_map(None)?;
        self.fields(&mut object)?;
        object.field("pictures", Array(|| self.document.pictures().map(PictureTree)))?;
        self.document.job().poll().map_err(S::Error::custom)?;
        object.end()
    }
}

struct PictureTree<'a>(Picture<'a>);

impl Serialize for PictureTree<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let Self(picture) = *self;
        let mut object = serializer.serialize_map(None)?;
        fields::picture(picture, &mut object)?;
        object
            .field("structures", Array(|| trees(picture, picture.model().structures.all(), 1)))?;
        object.end()
    }
}

struct StructureTree<'a> {
    structure: Structure<'a>,
    /// From 1.
    depth: usize,
}

/// The outermost structures of `span`, in which each structure is followed by its descendants.
fn trees(
    picture: Picture<'_>,
    span: Span<model::Structure>,
    depth: usize,
) -> impl Iterator<Item = StructureTree<'_>> {
    let within = move |id: Id<model::Structure>| (id < span.end).then_some(id);
    let next =
        move |&id: &Id<model::Structure>| within(picture.model().structures[id].descendants.end);
    std::iter::successors(within(span.start), next)
        .map(move |id| StructureTree { structure: picture.structure(id), depth })
}

impl Serialize for StructureTree<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let Self { structure, depth } = *self;
        if depth > DEEPEST_FOR_SERDE {
            return Err(S::Error::custom(format_args!(
                "structures are nested more than {DEEPEST_FOR_SERDE} deep; Info::to_json has no such limit"
            )));
        }
        let picture = structure.root();
        let descendants = picture.model().structures[structure.index].descendants;
        let mut object = serializer.serialize_map(None)?;
        fields::structure(structure, &mut object)?;
        object.field("children", Array(|| trees(picture, descendants, depth + 1)))?;
        object.end()
    }
}
