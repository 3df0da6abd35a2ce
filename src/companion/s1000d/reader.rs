//! Reads a module's XML. Each list of names has that of issue 4 and later first, and then those of
//! ICN metadata files and of issues 2.3 and 3.0.

use std::{cell::Cell, collections::HashMap};

use super::{
    item_key,
    module::{Figure, Hotspot, Item, Module, Part},
    references,
};
use crate::{
    base::{ALLOCATION, Budget, Limit, Reservation, Result, WarningKind, Warnings},
    companion::xml::{Node, Source, own_attribute},
};

const HOTSPOT: &[&str] = &["hotspot", "icnObject"];
const ITEM: &[&str] = &["catalogSeqNumber", "csn"];
/// In characters. A longer value is cut, since each structure of its name gets a copy.
const LONGEST_VALUE: usize = 1000;

pub(super) fn read(name: &str, xml: &[u8], budget: &Budget) -> Result<Option<Module>> {
    let mut warnings = Warnings::default();
    let source = Source::decode_with_iso_entities(xml, budget, &mut warnings)?;
    let document = source.parse()?;
    let root = document.root_element();
    if !is(root, &["dmodule", "icnMetadataFile"]) {
        return Ok(None);
    }
    let (files, held) = (source.unparsed_entities()?, budget.reservation());
    let search = &Search { budget, steps: Cell::new(0) };
    let mut reader = Reader { source: &source, search, files, warnings, held };
    let (mut figures, mut items, mut repository) = (Vec::new(), Vec::new(), Vec::new());
    let is_icn_metadata = is(root, &["icnMetadataFile"]);
    if is_icn_metadata {
        figures.extend(reader.described_figure(root));
    }
    for element in root.descendants().filter(Node::is_element) {
        budget.tick(16)?;
        match element.tag_name().name() {
            "graphic" | "symbol" if !is_icn_metadata => figures.extend(reader.figure(element)),
            "partSpec" => repository.push(reader.part(element)),
            _ if is(element, ITEM) => items.extend(reader.item(element)),
            _ => {}
        }
    }
    let address = reader.find(root, &["dmAddress", "dmaddres", "imfAddress"]);
    let code = match figures.first() {
        Some(figure) if is_icn_metadata => figure.icn.replacen("ICN-", "IMF-", 1),
        _ => address.and_then(|it| references::module_code(&mut reader, it)).unwrap_or_default(),
    };
    let mut identity =
        |elements, attributes| reader.attribute(reader.find(address?, elements)?, attributes);
    let language = [["languageIsoCode", "language"], ["countryIsoCode", "country"]]
        .each_ref()
        .map(|names| identity(&["language"], names).unwrap_or_default().to_ascii_lowercase());
    let [issue, draft] = [["issueNumber", "issno"], ["inWork", "inwork"]].each_ref().map(|names| {
        identity(&["issueInfo", "issno"], names).and_then(|it| it.parse().ok()).unwrap_or(0)
    });
    let extension = address.and_then(|it| references::extension(&mut reader, it));
    let variant = [&language[..], extension.as_slice()].concat().join("-");
    budget.poll()?;
    Ok(Some(Module {
        name: name.into(),
        code,
        variant,
        issue: (issue, draft),
        is_icn_metadata,
        figures,
        items,
        repository,
        warnings: reader.warnings.into_vec(),
        _held: reader.held,
    }))
}

pub(super) fn is(element: Node<'_, '_>, names: &[&str]) -> bool {
    names.contains(&element.tag_name().name())
}

/// Its methods give less once the budget has run out, so it is polled last.
pub(super) struct Reader<'a> {
    source: &'a Source<'a>,
    search: &'a Search<'a>,
    /// The system identifier of each unparsed entity.
    files: HashMap<String, String>,
    warnings: Warnings,
    /// What the module keeps.
    held: Reservation,
}

impl<'a> Reader<'a> {
    fn figure(&mut self, graphic: Node<'_, '_>) -> Option<Figure> {
        let icn = self.required(graphic, &["infoEntityIdent", "boardno"])?;
        let file = self.files.get(&icn).cloned().and_then(|file| self.value(graphic, [&*file]));
        let (location, hotspots) = (self.source.location(graphic), self.hotspots(graphic));
        Some(Figure { icn, file, location, is_sheet: is(graphic, &["graphic"]), hotspots })
    }

    /// The figure of an ICN metadata file. If that has a variation for each format, the objects of
    /// the CGM's are taken.
    fn described_figure(&mut self, root: Node<'_, '_>) -> Option<Figure> {
        let code = self.find(root, &["imfCode"]).unwrap_or(root);
        let icn = self.required(code, &["imfIdentIcn"])?;
        let is_cgm = |variation: &Node<'_, '_>| {
            let extension = own_attribute(*variation, "fileExtension").unwrap_or_default();
            extension.trim().trim_start_matches('.').eq_ignore_ascii_case("cgm")
                && self.find(*variation, HOTSPOT).is_some()
        };
        let variation = self.all(root, &["icnVariation"]).find(is_cgm);
        Some(Figure {
            icn: format!("ICN-{}", icn.strip_prefix("ICN-").unwrap_or(&icn)),
            file: None,
            location: self.source.location(code),
            is_sheet: false,
            hotspots: self.hotspots(variation.unwrap_or(root)),
        })
    }

    /// A hotspot that names no structure is an area of a raster image, and is left out.
    fn hotspots(&mut self, parent: Node<'_, '_>) -> Vec<Hotspot> {
        let elements = self.all(parent, HOTSPOT);
        let hotspot = |element| {
            let id = ["applicationStructureIdent", "icnObjectIdent", "apsid"];
            let name = ["applicationStructureName", "icnObjectName", "apsname"];
            let (structure_id, structure_name) =
                (self.attribute(element, &id), self.attribute(element, &name));
            if structure_id.is_none() && structure_name.is_none() {
                let has_area = self.attribute(element, &["objectCoordinates", "coords"]).is_some();
                return if has_area { None } else { self.skip(element, id[0]) };
            }
            Some(Hotspot {
                id: self.attribute(element, &["id"]),
                structure_id,
                structure_name,
                title: self.attribute(element, &["hotspotTitle", "icnObjectTitle", "title"]),
                description: self.attribute(element, &["objectDescr", "descript"]),
                references: self.references(element),
                location: self.source.location(element),
            })
        };
        elements.filter_map(hotspot).collect()
    }

    /// Those of a hotspot itself, and not of the hotspots in it.
    fn references(&mut self, hotspot: Node<'_, '_>) -> Vec<(&'static str, String)> {
        let (mut found, mut pending) = (Vec::new(), vec![hotspot]);
        let (search, is_own) =
            (self.search, |it: &Node<'_, '_>| it.is_element() && !is(*it, HOTSPOT));
        while let Some(parent) = pending.pop() {
            for child in parent.children().take_while(|_| search.allows(1)).filter(is_own) {
                match references::read(self, child) {
                    Some(reference) => found.push(reference),
                    None => pending.push(child),
                }
            }
        }
        found
    }

    fn item(&mut self, element: Node<'_, '_>) -> Option<Item> {
        let variant = self.attribute(element, &["itemVariant"]).unwrap_or_default();
        let own = self.attribute(element, &["item", "catalogItemNumber"]).map(|it| it + &variant);
        let whole = self.attribute(element, &["catalogSeqNumberValue", "csn"]);
        let of_whole = whole.as_deref().and_then(item_of_sequence_number);
        // The whole number may have a variant that the item alone lacks.
        let agrees = |it: &String| {
            own.as_ref().is_none_or(|own| {
                item_key(it).trim_end_matches(char::is_alphabetic) == item_key(own)
            })
        };
        let Some(number) = of_whole.filter(agrees).or(own) else {
            return self.skip(element, "item");
        };
        let lines: Vec<_> =
            self.all(element, &["itemSeqNumber", "itemSequenceNumber", "isn"]).collect();
        let lines = if lines.is_empty() { vec![element] } else { lines };
        let is_illustrated =
            |line: &Node<'_, '_>| self.find(*line, &["notIllustrated", "nil"]).is_none();
        Some(Item {
            number,
            is_illustrated: lines.iter().any(is_illustrated),
            parts: lines.into_iter().map(|line| self.part(line)).collect(),
            location: self.source.location(element),
        })
    }

    /// The part of a catalogue's line or of a repository's entry. Its own number stands directly in
    /// that, and those further down are of other parts.
    fn part(&mut self, parent: Node<'_, '_>) -> Part {
        self.keep(size_of::<Part>());
        let search = self.search;
        let child =
            |names| parent.children().take_while(|_| search.allows(1)).find(|it| is(*it, names));
        let reference = child(&["partRef", "partIdent"]);
        let mut field = |attribute, elements| {
            let value = reference.and_then(|it| self.attribute(it, &[attribute]));
            value.or_else(|| self.text(child(elements)?))
        };
        Part {
            manufacturer: field("manufacturerCodeValue", &["manufacturerCode", "mfc"]),
            number: field("partNumberValue", &["partNumber", "pnr"]),
            description: self.find(parent, &["descrForPart", "dfp"]).and_then(|it| self.text(it)),
            quantity: child(&["quantityPerNextHigherAssy", "qna"]).and_then(|it| self.text(it)),
        }
    }

    fn all<'n, 'i, 's>(
        &self,
        top: Node<'n, 'i>,
        names: &'s [&'s str],
    ) -> impl Iterator<Item = Node<'n, 'i>> + use<'a, 'n, 'i, 's> {
        self.search.descendants(top).filter(|node| is(*node, names))
    }

    /// The first element in `top`, or `top` itself, that has one of `names`.
    pub fn find<'n, 'i>(&self, top: Node<'n, 'i>, names: &[&str]) -> Option<Node<'n, 'i>> {
        self.all(top, names).next()
    }

    /// The first of these attributes that is not blank.
    pub fn attribute(&mut self, element: Node<'_, '_>, names: &[&str]) -> Option<String> {
        names.iter().find_map(|name| self.value(element, [own_attribute(element, name)?]))
    }

    /// The text in an element, unless it is blank.
    pub fn text(&mut self, element: Node<'_, '_>) -> Option<String> {
        let nodes = self.search.descendants(element).filter(Node::is_text);
        self.value(element, nodes.filter_map(|node| node.text()))
    }

    /// `pieces` end to end, with each run of white space as one space, and none at the ends.
    fn value<'t>(
        &mut self,
        element: Node<'_, '_>,
        pieces: impl IntoIterator<Item = &'t str>,
    ) -> Option<String> {
        let (mut value, mut length, mut is_spaced) = (String::new(), 0, false);
        let search = self.search;
        for c in
            pieces.into_iter().take_while(|it| search.allows(it.len() / 4)).flat_map(str::chars)
        {
            if c.is_whitespace() {
                is_spaced = !value.is_empty();
            } else if length >= LONGEST_VALUE {
                let message = format!("a value is cut to {LONGEST_VALUE} characters");
                self.warnings.push(WarningKind::BadValue, self.source.location(element), message);
                break;
            } else {
                length += 1 + usize::from(is_spaced);
                value.extend(std::mem::take(&mut is_spaced).then_some(' ').into_iter().chain([c]));
            }
        }
        // Each thing that the module keeps has a value, which is charged for that thing as well.
        self.keep(value.capacity() + ALLOCATION + size_of::<Hotspot>());
        Some(value).filter(|value| !value.is_empty())
    }

    fn keep(&mut self, bytes: usize) {
        self.source.budget().or_stop(self.held.add(bytes));
    }

    fn required(&mut self, element: Node<'_, '_>, names: &[&str]) -> Option<String> {
        self.attribute(element, names).or_else(|| self.skip(element, names[0]))
    }

    fn skip<T>(&mut self, element: Node<'_, '_>, attribute: &str) -> Option<T> {
        let message = format!("<{}> has no {attribute}; it is ignored", element.tag_name().name());
        self.warnings.push(WarningKind::BadElement, self.source.location(element), message);
        None
    }
}

/// Counts the nodes that are visited against [`Limit::XmlBytes`]. Elements that are nested where no
/// schema has them would otherwise be searched again at each depth.
struct Search<'a> {
    budget: &'a Budget,
    steps: Cell<u64>,
}

impl Search<'_> {
    fn allows(&self, steps: usize) -> bool {
        self.steps.set(self.steps.get() + steps as u64);
        let checked = self.budget.check(Limit::XmlBytes, self.steps.get());
        self.budget.or_stop(checked).is_some() && self.budget.allows(4 * steps)
    }

    fn descendants<'n, 'i>(&self, top: Node<'n, 'i>) -> impl Iterator<Item = Node<'n, 'i>> {
        top.descendants().take_while(|_| self.allows(1))
    }
}

/// Up to issue 4.0, a catalogue sequence number ends with three digits for the item, and a letter
/// or a space for its variant.
fn item_of_sequence_number(number: &str) -> Option<String> {
    let digits_end = number.strip_suffix(|c: char| c.is_ascii_alphabetic()).unwrap_or(number).len();
    let start = digits_end.checked_sub(3)?;
    number
        .get(start..digits_end)?
        .bytes()
        .all(|it| it.is_ascii_digit())
        .then(|| number[start..].into())
}
