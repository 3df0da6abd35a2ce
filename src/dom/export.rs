//! Writing a picture's structures and their attributes as a companion file (chapter 4).

use std::{
    fmt::Write as _,
    io::{BufWriter, Write},
};

use super::{Attribute, AttributeName, Document, Link, StructureKind, strings};
use crate::{
    base::{Budget, Error, Origin, Result, Warning, WarningKind, Warnings, is_unprintable},
    companion::xcf::NAMESPACE,
    scene::{
        model::{Id, Key, Picture, Structure, StructureAttributes},
        overlay::Overlay,
    },
};

/// Those that a companion file can set, in the order of its DTD.
const WRITABLE: [AttributeName; 7] = {
    use AttributeName::*;
    [LayerDescription, Screentip, Region, ViewContext, Visibility, Interactivity, Links]
};

impl Document {
    /// Writes an XML companion file with an element for each layer and object of the current
    /// picture, which has its attributes as they now are. Applying it to this document changes
    /// nothing.
    ///
    /// It is for translating screentips and editing links. Names, layer names and content, which a
    /// companion file cannot set, stand in a comment before their element. An attribute that it
    /// cannot state exactly is left out with a warning, as are style properties, transforms and
    /// metadata.
    ///
    /// # Errors
    ///
    /// If the document's [`Budget`] runs out, or with [`ErrorKind::Io`](crate::ErrorKind::Io) if
    /// `out` fails. The file is then incomplete.
    ///
    /// ```
    /// use webcgm::{Document, Metafile};
    ///
    /// let document = Document::new(&Metafile::parse(&std::fs::read("examples/sample.cgm")?)?);
    /// let mut xcf = Vec::new();
    /// document.write_companion(&mut xcf)?;
    /// assert!(String::from_utf8(xcf)?.contains(r#"<grobject apsid="impeller" screentip="#));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn write_companion(&self, mut out: impl Write) -> Result<Vec<Warning>> {
        self.write_companion_to(&mut out)
    }

    fn write_companion_to(&self, out: &mut dyn Write) -> Result<Vec<Warning>> {
        let (budget, index) = (&self.job().stage(), self.picture().index());
        let (picture, state) = (&self.metafile().0.pictures[index], self.state(index));
        let (overlay, warnings) = (&*state.overlay, Warnings::default());
        let mut export = Export { picture, overlay, budget, warnings };
        state.warn_of_presentation("are no attributes of structures", &mut export.warnings);
        let mut out = BufWriter::new(out);
        let failure = |error| Error::io("cannot write the companion file", error);
        let prolog = r#"<?xml version="1.0" encoding="UTF-8"?>"#;
        writeln!(out, "{prolog}\n<webcgm version=\"2.1\" xmlns=\"{NAMESPACE}\">")
            .map_err(failure)?;
        for id in picture.structures.all().ids() {
            // A character may become a reference of ten bytes, and a number grows too.
            let length = picture.structures[id].id.len() + overlay.attributes(picture, id).bytes();
            let _held = budget.hold(length.saturating_mul(32))?;
            budget.tick(256 + length)?;
            out.write_all(export.element(id)?.as_bytes()).map_err(failure)?;
        }
        out.write_all(b"</webcgm>\n").and_then(|()| out.flush()).map_err(failure)?;
        Ok(export.warnings.into_vec())
    }
}

struct Export<'a> {
    picture: &'a Picture,
    overlay: &'a Overlay,
    budget: &'a Budget,
    warnings: Warnings,
}

impl Export<'_> {
    fn leave_out(&mut self, what: String, reason: &str) {
        let message = format!("{what} is left out: {reason}");
        self.warnings.push(WarningKind::Unsupported, Origin::default(), message);
    }

    /// The lines for a structure. One element stands for all that have the same id.
    fn element(&mut self, id: Id<Structure>) -> Result<String> {
        let Structure { id: aps_id, kind, .. } = &self.picture.structures[id];
        let namesakes = self.picture.structures_with(Key::Id(aps_id), self.budget)?;
        if namesakes.first() != Some(&id) {
            return Ok(String::new());
        } else if !is_xml(aps_id) {
            self.leave_out(format!("the structure '{aps_id}'"), "XML lacks a character of its id");
            return Ok(String::new());
        }
        let tag = if matches!(kind, StructureKind::Other(_)) { "bindById" } else { kind.as_str() };
        let mut text = read_only(self.overlay.attributes(self.picture, id));
        let _ = write!(text, "  <{tag} apsid=\"{}\"", escaped(aps_id));
        let mut links = Vec::new();
        for name in WRITABLE {
            match self.shared_value(name, namesakes)? {
                Some(Attribute::Links(own)) => links = own,
                Some(value) => _ = write!(text, " {name}=\"{}\"", escaped(&exactly(&value))),
                None => {}
            }
        }
        if links.is_empty() {
            return Ok(text + "/>\n");
        }
        let children: String = links.iter().map(link_element).collect();
        Ok(format!("{text}>\n{children}  </{tag}>\n"))
    }

    /// The attribute that all `structures` have, if a companion file can give it to them.
    fn shared_value(
        &mut self,
        name: AttributeName,
        structures: &[Id<Structure>],
    ) -> Result<Option<Attribute>> {
        let value_of = |&id: &Id<Structure>| name.read(self.overlay.attributes(self.picture, id));
        let (first, mut is_shared) = (structures.first().and_then(value_of), true);
        for id in structures {
            self.budget.tick(16 + name.bytes_in(self.overlay.attributes(self.picture, *id)))?;
            is_shared &= value_of(id) == first
                && (first.is_none() || name.applies_to(&self.picture.structures[*id].kind));
        }
        let is_text_safe = match &first {
            Some(Attribute::Links(links)) => links
                .iter()
                .all(|it| [&it.uri, &it.title, &it.behavior].into_iter().all(|it| is_xml(it))),
            Some(Attribute::Screentip(text) | Attribute::LayerDescription(text)) => is_xml(text),
            _ => true,
        };
        let reason = match (is_shared, structures) {
            (true, _) if is_text_safe => return Ok(first),
            (true, _) => "XML lacks one of its characters",
            (false, [_]) => "a structure of this type may not have it",
            (false, _) => "the structures with this id differ in it",
        };
        let aps_id = structures.first().map_or("", |&id| &self.picture.structures[id].id);
        self.leave_out(format!("the {name} of '{aps_id}'"), reason);
        Ok(None)
    }
}

/// The string form with every digit of its numbers, of which the DOM's has only seven.
fn exactly(attribute: &Attribute) -> String {
    let joined = |numbers: &mut dyn Iterator<Item = f64>| {
        numbers.map(|number| (number + 0.0).to_string()).collect::<Vec<_>>().join(" ")
    };
    match attribute {
        Attribute::Region(region) => {
            let parts = region.iter().map(|part| {
                let coordinates = &mut part.points.iter().flat_map(|point| [point.x, point.y]);
                format!("{} {}", part.kind as u8, joined(coordinates))
            });
            strings::join_delimited(&parts.collect::<Vec<_>>()).replace('"', "'")
        }
        Attribute::ViewContext(it) => joined(&mut [it.xll, it.yll, it.xur, it.yur].into_iter()),
        other => other.to_string(),
    }
}

fn link_element(link: &Link) -> String {
    let optional = [("desc", &link.title), ("behavior", &link.behavior)].into_iter();
    let optional = optional.filter(|(_, value)| !value.is_empty());
    let optional: String =
        optional.map(|(name, value)| format!(" {name}=\"{}\"", escaped(value))).collect();
    format!("    <linkuri uri=\"{}\"{optional}/>\n", escaped(&link.uri))
}

/// A comment with the attributes that a companion file cannot set, if there are any.
fn read_only(attributes: &StructureAttributes) -> String {
    let StructureAttributes { layer_name, names, content, .. } = attributes;
    let named =
        [("layername", layer_name.as_slice()), ("name", names), ("content", content.as_slice())];
    let items =
        named.into_iter().flat_map(|(name, values)| values.iter().map(move |it| (name, it)));
    // A comment may not hold two hyphens in a row.
    let items =
        items.map(|(name, it)| format!(" {name}=\"{}\"", escaped(it).replace("--", "-&#45;")));
    match items.collect::<String>() {
        none if none.is_empty() => none,
        items => format!("  <!--{items} -->\n"),
    }
}

/// Whether XML 1.0 has all the characters of `text`.
fn is_xml(text: &str) -> bool {
    text.chars().all(|c| matches!(c, '\t' | '\n' | '\r' | ' '..='\u{fffd}' | '\u{10000}'..))
}

/// `text` for the value of an attribute, in double quotes. A terminal obeys nothing in it.
fn escaped(text: &str) -> String {
    let mut escaped = String::with_capacity(text.len());
    for c in text.chars() {
        match c {
            '&' => escaped.push_str("&amp;"),
            '<' => escaped.push_str("&lt;"),
            '>' => escaped.push_str("&gt;"),
            '"' => escaped.push_str("&quot;"),
            _ if is_unprintable(c) || matches!(c, '\u{fffe}' | '\u{ffff}') => {
                let _ = write!(escaped, "&#{};", u32::from(c));
            }
            _ => escaped.push(c),
        }
    }
    escaped
}
