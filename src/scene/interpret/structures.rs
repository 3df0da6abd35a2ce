//! Builds the tree of application structures, and reads their attributes (3.2.2).

use kurbo::{Point, Rect};

use super::{Shared, vdc_mapping::VdcMapping};
use crate::{
    base::{ALLOCATION, Limit, Result, WarningKind},
    cgm::element::{Member, StructureAttribute},
    scene::model::{
        Id, Indexes, Link, Picture, Structure, StructureAttributes, StructureKind, Subregion,
        SubregionKind, Switch, list_bytes,
    },
};

/// The structures that have begun and not ended, from the outside in.
#[derive(Debug, Default)]
pub(super) struct OpenStructures(Vec<Id<Structure>>);

impl OpenStructures {
    pub fn innermost(&self) -> Option<Id<Structure>> {
        self.0.last().copied()
    }

    pub fn begin(
        &mut self,
        id: &[u8],
        kind: &[u8],
        picture: &mut Picture,
        shared: &mut Shared,
    ) -> Result<()> {
        shared.budget.check(Limit::Nesting, self.0.len() as u64 + 1)?;
        let kind = shared.syntax.strings.decode(kind);
        let kind = match kind.trim().to_ascii_lowercase().as_str() {
            "grobject" => StructureKind::Grobject,
            "layer" => StructureKind::Layer,
            "para" => StructureKind::Para,
            "subpara" => StructureKind::Subpara,
            "grnode" => StructureKind::Grnode,
            _ => {
                shared.ledger.add_to_model(kind.capacity() + ALLOCATION);
                StructureKind::Other(kind)
            }
        };
        let id = shared.syntax.strings.decode(id);
        let in_advance = Indexes::BYTES_PER_KEY + Structure::BYTES_IN_DOCUMENT;
        shared.ledger.add_to_model(id.capacity() + ALLOCATION + in_advance);
        let structure = Structure {
            id,
            kind,
            parent: self.innermost(),
            descendants: picture.structures.since(picture.structures.next_id()),
            primitives: picture.primitives.since(picture.primitives.next_id()),
            attributes: StructureAttributes::default(),
        };
        self.0.push(picture.structures.push(structure));
        Ok(())
    }

    /// Ends the innermost structure. Returns whether there was one.
    pub fn end(&mut self, picture: &mut Picture) -> bool {
        let Some(id) = self.0.pop() else { return false };
        picture.structures[id].descendants = picture.structures.since(Id::new(id.index() + 1));
        picture.structures[id].primitives.end = picture.primitives.next_id();
        true
    }

    pub fn attribute(
        &self,
        attribute: &StructureAttribute<'_>,
        picture: &mut Picture,
        mapping: &VdcMapping,
        shared: &mut Shared,
    ) {
        let Some(id) = self.innermost() else { return shared.misplaced() };
        let attributes = &mut picture.structures[id].attributes;
        let encoding = shared.syntax.strings;
        let record = &attribute.record;
        let (parts_before, lists_before, mut kept) =
            (attributes.region.len(), attribute_list_bytes(attributes), 0);
        let strings = record.iter().flat_map(Member::strings).map(|s| encoding.decode(s));
        let mut strings = strings.inspect(|string| kept += string.capacity() + ALLOCATION);
        let name = encoding.decode(&attribute.name).trim().to_ascii_lowercase();
        let mut set = |field: &mut Option<String>| strings.next().map(|text| *field = Some(text));
        let understood = match name.as_str() {
            "layername" => set(&mut attributes.layer_name),
            "layerdesc" => set(&mut attributes.layer_description),
            "screentip" => set(&mut attributes.screentip),
            "content" => set(&mut attributes.content),
            "name" => strings.next().map(|name| attributes.names.push(name)),
            "linkuri" => strings.next().map(|uri| {
                let mut next = || strings.next().unwrap_or_default();
                attributes.links.push(Link::new(uri, next(), next()));
            }),
            "visibility" => switch(strings.next()).map(|it| attributes.visibility = Some(it)),
            "interactivity" => switch(strings.next()).map(|it| attributes.interactivity = Some(it)),
            "viewcontext" => {
                <[Point; 2]>::try_from(points(record, mapping)).ok().map(|[one, other]| {
                    attributes.view_context = Some(Rect::from_points(one, other));
                })
            }
            "region" => region(record, mapping, &mut attributes.region),
            // Other profiles' attributes say nothing about the picture.
            _ => Some(()),
        };
        let points = attributes.region[parts_before..].iter().map(|part| list_bytes(&part.points));
        let key = if matches!(&*name, "name" | "layername") { Indexes::BYTES_PER_KEY } else { 0 };
        shared.ledger.add_to_model(
            kept + key + points.sum::<usize>() + attribute_list_bytes(attributes) - lists_before,
        );
        if understood.is_none() {
            let message = format!("the value of '{name}' is malformed, and is ignored");
            shared.report.warn(WarningKind::BadValue, message);
        }
    }
}

/// The memory of the lists of a structure's attributes, without what their items point to.
fn attribute_list_bytes(
    StructureAttributes { names, links, region, .. }: &StructureAttributes,
) -> usize {
    fn of<T>(list: &Vec<T>) -> usize {
        list.capacity() * size_of::<T>() + if list.is_empty() { 0 } else { ALLOCATION }
    }
    of(names) + of(links) + of(region)
}

fn switch(value: Option<String>) -> Option<Switch> {
    let value = value?;
    let is_named = |switch: &Switch| switch.as_str().eq_ignore_ascii_case(value.trim());
    [Switch::On, Switch::Off, Switch::Inherit].into_iter().find(is_named)
}

fn points(members: &[Member], mapping: &VdcMapping) -> Vec<Point> {
    let numbers: Vec<f64> = members.iter().flat_map(Member::reals).copied().collect();
    numbers.as_chunks().0.iter().map(|&[x, y]| mapping.point(Point::new(x, y))).collect()
}

/// Appends the simple regions of a record, each an index and its coordinates, up to a faulty one.
fn region(record: &[Member], mapping: &VdcMapping, region: &mut Vec<Subregion>) -> Option<()> {
    for members in record.chunk_by(|_, next| next.integers().is_empty()) {
        let points = points(members, mapping);
        let kind = match (members[0].integers(), points.len()) {
            ([1], 2) => SubregionKind::Rectangle,
            ([2], 3) => SubregionKind::Ellipse,
            ([3], 3..) => SubregionKind::Polygon,
            ([4], count @ 4..) if count % 3 == 1 => SubregionKind::Polybezier,
            _ => return None,
        };
        region.push(Subregion { kind, points });
    }
    Some(())
}
