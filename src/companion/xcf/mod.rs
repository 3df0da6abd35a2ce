//! Reads an XML companion file (chapter 4) into plain data. It knows nothing of any metafile.

mod foreign;

pub(crate) use foreign::{Content, Foreign, Name};

use crate::{
    base::{Budget, Error, ErrorKind, Location, Reservation, Result, WarningKind, Warnings},
    companion::xml::{Attribute, Node, Source},
    scene::model::{Link, StructureKind},
};

pub(crate) const NAMESPACE: &str = "http://www.cgmopen.org/schema/webcgm/";

/// One element of the DTD, with everything that it says of its target.
#[derive(Debug)]
pub(crate) struct Binding {
    pub target: Target,
    pub location: Location,
    /// Its attributes outside foreign namespaces, in order, without the one that names the target.
    pub settings: Vec<(String, String)>,
    pub links: Vec<Link>,
    pub foreign: Vec<Foreign>,
}

#[derive(Debug)]
pub(crate) enum Target {
    Picture,
    /// With the type that the element is named after, unless it is `bindById`.
    Id(String, Option<StructureKind>),
    Name(String),
}

/// The root element and then its children, in order, with the memory that they hold.
pub(crate) fn read(
    bytes: &[u8],
    budget: &Budget,
    warnings: &mut Warnings,
) -> Result<(Vec<Binding>, Reservation)> {
    let source = Source::decode(bytes, budget)?;
    let document = source.parse()?;
    let root = document.root_element();
    if !is_standard(root.tag_name().namespace()) || root.tag_name().name() != "webcgm" {
        let message =
            format!("the root element is not WebCGM's <webcgm> but <{}>", root.tag_name().name());
        return Err(Error::new(ErrorKind::Malformed, message).at(source.location(root)));
    }
    let mut reader = Reader { source: &source, warnings, names: foreign::Names::default() };
    let mut bindings = vec![reader.binding(root, Target::Picture, &["id", "version", "filename"])];
    for element in standard_children(&source, root) {
        bindings.extend(reader.child_of_root(element));
    }
    drop(document);
    budget.poll().map(|()| (bindings, source.into_reservation()))
}

/// 4.3.3: the namespace may be left out.
fn is_standard(namespace: Option<&str>) -> bool {
    let is_ours = |uri: &str| uri.trim_end_matches('/') == NAMESPACE.trim_end_matches('/');
    namespace.is_none_or(|uri| uri.is_empty() || is_ours(uri))
}

fn standard_attribute<'a>(element: Node<'a, '_>, name: &str) -> Option<&'a str> {
    let found = element.attributes().find(|it| it.name() == name && is_standard(it.namespace()));
    found.map(|attribute| attribute.value())
}

fn standard_children<'a, 'i>(
    source: &Source<'_>,
    parent: Node<'a, 'i>,
) -> impl Iterator<Item = Node<'a, 'i>> {
    source
        .children(parent)
        .filter(|child| child.is_element() && is_standard(child.tag_name().namespace()))
}

struct Reader<'a> {
    source: &'a Source<'a>,
    warnings: &'a mut Warnings,
    names: foreign::Names,
}

impl Reader<'_> {
    fn child_of_root(&mut self, element: Node<'_, '_>) -> Option<Binding> {
        let kind = match element.tag_name().name() {
            "bindByName" => {
                let name = self.required(element, "apstargetname")?;
                return Some(self.binding(element, Target::Name(name), &["apstargetname"]));
            }
            "bindById" => None,
            "layer" => Some(StructureKind::Layer),
            "grobject" => Some(StructureKind::Grobject),
            "para" => Some(StructureKind::Para),
            "subpara" => Some(StructureKind::Subpara),
            _ => {
                self.skip(element, "is not an element that <webcgm> may hold");
                return None;
            }
        };
        let id = self.required(element, "apsid")?;
        Some(self.binding(element, Target::Id(id, kind), &["apsid"]))
    }

    fn binding(&mut self, element: Node<'_, '_>, target: Target, own: &[&str]) -> Binding {
        let settings = (element.attributes())
            .filter(|attribute| {
                is_standard(attribute.namespace()) && !own.contains(&attribute.name())
            })
            .map(|attribute| (attribute.name().into(), attribute.value().into()))
            .collect();
        let links = match target {
            Target::Picture => Vec::new(),
            _ => standard_children(self.source, element)
                .filter_map(|child| self.link(child))
                .collect(),
        };
        let location = self.source.location(element);
        Binding {
            target,
            location,
            settings,
            links,
            foreign: self.names.foreign_in(element, self.source.budget()),
        }
    }

    fn link(&mut self, element: Node<'_, '_>) -> Option<Link> {
        if element.tag_name().name() != "linkuri" {
            self.skip(element, "stands where only <linkuri> and foreign elements may");
            return None;
        }
        let is_known = |it: Attribute<'_, '_>| {
            is_standard(it.namespace()) && ["uri", "desc", "behavior"].contains(&it.name())
        };
        if element.first_element_child().is_some() || !element.attributes().all(is_known) {
            let message =
                "only uri, desc and behavior are kept of a <linkuri>, which is no node of the DOM";
            self.warnings.push(WarningKind::Unsupported, self.source.location(element), message);
        }
        let optional = |name| standard_attribute(element, name).unwrap_or_default();
        Some(Link::new(self.required(element, "uri")?, optional("desc"), optional("behavior")))
    }

    fn required(&mut self, element: Node<'_, '_>, name: &str) -> Option<String> {
        let found = standard_attribute(element, name);
        if found.is_none() {
            self.skip(element, &format!("has no {name} attribute"));
        }
        found.map(String::from)
    }

    fn skip(&mut self, element: Node<'_, '_>, reason: &str) {
        let message = format!("<{}> {reason}; it is ignored", element.tag_name().name());
        self.warnings.push(WarningKind::BadElement, self.source.location(element), message);
    }
}
