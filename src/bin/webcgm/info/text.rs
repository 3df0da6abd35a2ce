//! A document as an indented outline for people.

use std::fmt::{self, Write};

use webcgm::{
    Budget, Document,
    dom::{AttributeName, Picture, Rect, Structure},
};

use crate::{
    buffer::Buffer,
    console::{counted, is_unprintable},
};

/// Deeper structures stand no further in, so that the output stays in proportion to the file.
const DEEPEST_INDENT: usize = 32;

pub fn describe(document: &Document, budget: &Budget) -> webcgm::Result<String> {
    Buffer::filled(budget, |out| {
        let (metafile, out) = (document.metafile(), &mut Lines { out, end: 0 });
        out.line(format_args!("metafile     {}", metafile.id()))?;
        out.line(format_args!("version      {}", metafile.version()))?;
        let (profile, edition) = (metafile.profile().unwrap_or("none"), metafile.profile_edition());
        out.line(format_args!("profile      {profile} {}", edition.unwrap_or_default()))?;
        out.line(format_args!("description  {}", metafile.description()))?;
        document.pictures().try_for_each(|each| picture(each, out))
    })
}

/// Writes lines that are safe on a terminal, and have no white space at their ends.
struct Lines<'o, 'b> {
    out: &'o mut Buffer<'b>,
    /// Where the text ends without the white space after it.
    end: usize,
}

impl Lines<'_, '_> {
    /// Writes the last part of a line.
    fn line(&mut self, text: fmt::Arguments<'_>) -> fmt::Result {
        self.write_fmt(text)?;
        self.out.truncate(self.end);
        self.out.write_char('\n')?;
        self.end = self.out.len();
        Ok(())
    }
}

impl Write for Lines<'_, '_> {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        for c in text.chars() {
            match is_unprintable(c) {
                true => write!(self.out, "{}", c.escape_default())?,
                false => self.out.write_char(c)?,
            }
            if !c.is_whitespace() {
                self.end = self.out.len();
            }
        }
        Ok(())
    }
}

fn picture(picture: Picture<'_>, out: &mut Lines<'_, '_>) -> fmt::Result {
    out.line(format_args!(""))?;
    out.line(format_args!(
        "picture {} \"{}\": {:.1} x {:.1} mm, {}, {}",
        picture.index() + 1,
        picture.picture_id(),
        picture.width(),
        picture.height(),
        counted(picture.structures().count(), "structure"),
        counted(picture.text_count(), "text string"),
    ))?;
    for (depth, structure) in picture.outline() {
        let indent = "  ".repeat((depth + 1).min(DEEPEST_INDENT));
        out.write_str(&indent)?;
        summary(structure, out)?;
        for link in structure.links() {
            let quote = if link.title.is_empty() { "" } else { "\"" };
            let (uri, title, behavior) = (&link.uri, &link.title, &link.behavior);
            out.line(format_args!("{indent}  -> {uri} {quote}{title}{quote} {behavior}"))?;
        }
    }
    Ok(())
}

fn summary(structure: Structure<'_>, out: &mut Lines<'_, '_>) -> fmt::Result {
    use AttributeName::{
        Content, Interactivity, LayerDescription, LayerName, Region, Screentip, ViewContext,
        Visibility,
    };
    write!(out, "{} {}", structure.structure_kind(), structure.aps_id())?;
    structure.names().iter().try_for_each(|name| write!(out, "  name=\"{name}\""))?;
    for name in [LayerName, LayerDescription, Screentip, Content, Visibility, Interactivity] {
        structure.attribute(name).map_or(Ok(()), |value| write!(out, "  {name}=\"{value}\""))?;
    }
    let has_context = structure.attribute(ViewContext).is_some();
    for (name, _) in [(Region, !structure.region().is_empty()), (ViewContext, has_context)]
        .iter()
        .filter(|it| it.1)
    {
        write!(out, "  {name}")?;
    }
    if let Some(Rect { xll, yll, xur, yur }) = structure.extent() {
        write!(out, "  [{xll:.1} {yll:.1} {xur:.1} {yur:.1}]")?;
    }
    out.line(format_args!(""))
}
