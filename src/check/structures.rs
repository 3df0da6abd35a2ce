//! The content model of application structures (3.2.1).

use super::{
    Edition, attributes,
    findings::{Clause, Clause::Section, Findings},
    names,
};
use crate::{
    base::{Origin, Seen},
    cgm::element::{Delimiter, Element, Primitive, StructureAttribute, Syntax},
};

const PICTURE: Clause = Section("3.2.1");
const IN_GROUPS: &[&str] = &["grobject", "para", "grnode"];

struct Type {
    name: &'static str,
    clause: Clause,
    children: &'static [&'static str],
}

static TYPES: [Type; 5] = [
    Type { name: "grobject", clause: Section("3.2.1.1"), children: IN_GROUPS },
    Type { name: "layer", clause: Section("3.2.1.2"), children: IN_GROUPS },
    Type { name: "para", clause: Section("3.2.1.3"), children: &["subpara"] },
    Type { name: "subpara", clause: Section("3.2.1.4"), children: &[] },
    Type { name: "grnode", clause: Section("3.2.1.5"), children: IN_GROUPS },
];

struct Open {
    /// `None` if WebCGM has no such type.
    kind: Option<&'static Type>,
    origin: Origin,
    /// The different attributes that it has had.
    attributes: Vec<&'static str>,
    /// Whether it continues an earlier structure, which has its attributes.
    continues: bool,
    /// Whether it began within a text.
    is_substring: bool,
}

#[derive(Default)]
pub(super) struct Structures {
    open: Vec<Open>,
    ids: Seen,
    has_layers: bool,
    has_content_outside_layers: bool,
}

impl Structures {
    /// The memory that it holds.
    pub fn bytes(&self) -> usize {
        self.ids.bytes() + self.open.capacity() * 4 * size_of::<Open>()
    }

    pub fn element(
        &mut self,
        element: &Element<'_>,
        in_text: bool,
        syntax: &Syntax,
        findings: &mut Findings,
    ) {
        match element {
            Element::Delimiter(Delimiter::BeginPicture(_) | Delimiter::EndPicture) => {
                *self = Self::default();
            }
            Element::Delimiter(Delimiter::BeginStructure { id, kind, .. }) => {
                let continues = self.check_id(&syntax.strings.decode(id), findings);
                let kind = self.check_type(&syntax.strings.decode(kind), in_text, findings);
                let origin = findings.origin;
                self.open.push(Open {
                    kind,
                    origin,
                    attributes: Vec::new(),
                    continues,
                    is_substring: in_text,
                });
            }
            Element::StructureAttribute(attribute) => self.attribute(attribute, syntax, findings),
            Element::Delimiter(Delimiter::EndStructure) => {
                if let Some(open) = self.open.pop().filter(|open| !open.continues)
                    && open.kind.is_some_and(|kind| kind.name == "layer")
                    && !open.attributes.contains(&"layername")
                {
                    findings.error_at(
                        open.origin,
                        Section("3.2.2.4"),
                        "the layer has no layername",
                    );
                }
            }
            Element::Primitive(_) if self.open.is_empty() => self.at_top(false, findings),
            Element::Primitive(Primitive::AppendText { .. }) => {}
            Element::Primitive(_) if self.open.last().is_some_and(|open| open.is_substring) => {
                let message = "a structure that begins within a text may draw only APPEND TEXT";
                findings.error(Section("3.2.1.7"), message);
            }
            _ => {}
        }
    }

    /// Says whether the id has come before.
    fn check_id(&mut self, id: &str, findings: &mut Findings) -> bool {
        names::check_id(id, findings);
        let repeats = !self.ids.insert(id);
        if repeats && findings.edition > Edition::V1_0 {
            findings.error(PICTURE, format!("the id '{id}' is not unique"));
        }
        repeats
    }

    fn check_type(
        &mut self,
        name: &str,
        in_text: bool,
        out: &mut Findings,
    ) -> Option<&'static Type> {
        let Some(kind) = TYPES.iter().find(|kind| kind.name.eq_ignore_ascii_case(name)) else {
            out.error(Section("3.2.1.6"), format!("WebCGM has no structure of type '{name}'"));
            return None;
        };
        let name = kind.name;
        if in_text && matches!(name, "layer" | "grnode") {
            out.error(Section("3.2.1.7"), format!("a {name} may not stand within a text"));
        }
        match self.open.last().map(|parent| parent.kind) {
            Some(Some(parent)) if !parent.children.contains(&name) => {
                out.error(parent.clause, format!("a {} may not hold a {name}", parent.name));
            }
            Some(_) => {}
            None if name == "subpara" => out.error(PICTURE, "a subpara must stand in a para"),
            None => self.at_top(name == "layer", out),
        }
        Some(kind)
    }

    fn at_top(&mut self, is_layer: bool, findings: &mut Findings) {
        let (own, other) = match is_layer {
            true => (&mut self.has_layers, self.has_content_outside_layers),
            false => (&mut self.has_content_outside_layers, self.has_layers),
        };
        *own = true;
        if other {
            findings.error(PICTURE, "a picture that has layers may draw nothing outside them");
        }
    }

    fn attribute(
        &mut self,
        attribute: &StructureAttribute<'_>,
        syntax: &Syntax,
        out: &mut Findings,
    ) {
        let Some(rule) = attributes::check(attribute, syntax.strings, out) else { return };
        let Some(open) = self.open.last_mut() else { return };
        let name = rule.name;
        if let Some(kind) = open.kind.filter(|kind| !rule.applies_to.contains(&kind.name)) {
            out.error(kind.clause, format!("a {} may not have the attribute {name}", kind.name));
        }
        if !open.attributes.contains(&name) {
            open.attributes.push(name);
        } else if !rule.repeats {
            out.error(rule.clause, format!("the structure has more than one {name}"));
        }
    }
}
