//! Applying S1000D modules: titles and part numbers as screentips, and references as metadata.

use std::collections::{BTreeMap, HashSet};

use super::{
    Attribute, AttributeName, Document,
    id::Slot,
    state::{BYTES_PER_CHANGED, BYTES_PER_NODE},
};
use crate::{
    base::{Budget, Limit, Origin, Reservation, Result, Warning, WarningKind, Warnings},
    companion::{
        s1000d::{self, DataSet, Figure, Hotspot, Item, Module, Targets},
        xcf::{Content, Name},
    },
    scene::model::{Id, Structure},
};

/// What a value counts for against [`Limit::XmlBytes`] at each structure, beside its text.
const BYTES_PER_VALUE: usize = 32;

impl Document {
    /// Gives the structures of every picture what `modules` say of this figure, which is known as
    /// [`DataSet::modules_of`] describes.
    ///
    /// A hotspot's title, or an item's part number and description, replaces the screentip of each
    /// structure that it stands for. The rest becomes attributes in [`s1000d::NAMESPACE`]. Item
    /// numbers that are plain text need [`Metafile::with_callouts`](crate::Metafile::with_callouts)
    /// first.
    ///
    /// It warns if no module mentions the figure, of each hotspot that has no structure, of a
    /// catalogue that has no callout at all, and of modules that disagree.
    ///
    /// # Errors
    ///
    /// If the copies exceed the limit on XML, or the document's [`Budget`] runs out. The document
    /// has then not changed.
    pub fn apply_s1000d(&mut self, modules: &DataSet, file: Option<&str>) -> Result<Vec<Warning>> {
        let (metafile, budget) = (self.metafile().clone(), &self.job().stage());
        let (uses, pictures) = (modules.uses_of(&metafile, file), &metafile.0.pictures);
        let mut notes = Notes::new(modules, budget);
        if uses.is_empty() {
            notes.warn(WarningKind::NotFound, modules.absence(&metafile, file));
            return Ok(notes.warnings.into_vec());
        }
        let targets = Targets::of_pictures(&metafile, modules.lookups(uses), budget)?;
        for uses in uses.chunk_by(|one, other| one.0 == other.0) {
            let figures = uses.iter().map(|&place| modules.figure(place));
            figures
                .clone()
                .try_for_each(|(module, figure)| notes.hotspots(module, figure, &targets))?;
            if let Some((module, _)) = figures.clone().find(|(_, figure)| figure.is_sheet) {
                notes.items(module, &targets)?;
            }
        }
        let Notes { notes, mut warnings, held, .. } = notes;
        let own = |&(picture, id): &Place| pictures[picture].structures[id].attributes.bytes();
        budget.afford(notes.keys().map(own).sum())?;
        drop(held);
        for ((index, id), note) in notes {
            let (picture, state) = (&pictures[index], self.presentation_mut(index));
            let screentip = note.screentip(modules, &mut warnings).map(Attribute::Screentip);
            if screentip.is_some() && picture.structures[id].kind.is_object() {
                state.set_attribute((picture, id), AttributeName::Screentip, screentip);
            }
            for content in note.attributes() {
                state.account(0, content.bytes());
                state.add_metadata(Slot::Structure(id), content);
            }
        }
        Ok(warnings.into_vec())
    }
}

/// A picture's index, and a structure in it.
type Place = (usize, Id<Structure>);

/// What the modules say of one structure.
#[derive(Default)]
struct Note<'a> {
    hotspots: Vec<(&'a Module, &'a Hotspot)>,
    items: Vec<(&'a Module, &'a Item)>,
    /// The values of each attribute, by its local name.
    values: BTreeMap<&'static str, Vec<&'a str>>,
}

/// The notes of all structures. They are gathered first, so that a failure changes nothing.
struct Notes<'a> {
    modules: &'a DataSet,
    budget: &'a Budget,
    notes: BTreeMap<Place, Note<'a>>,
    warnings: Warnings,
    /// One hotspot can reach every structure, so the limit on XML holds for the copies too.
    copied: u64,
    /// The memory of the notes, and of the changes that they will become.
    held: Reservation,
}

impl<'a> Notes<'a> {
    fn new(modules: &'a DataSet, budget: &'a Budget) -> Self {
        let (notes, warnings, held) = (BTreeMap::new(), Warnings::default(), budget.reservation());
        Self { modules, budget, notes, warnings, copied: 0, held }
    }

    fn warn(&mut self, kind: WarningKind, message: String) {
        self.warnings.push(kind, Origin::default(), message);
    }

    fn hotspots(
        &mut self,
        module: &'a Module,
        figure: &'a Figure,
        pictures: &[Targets<'_>],
    ) -> Result<()> {
        // A structure that has a hotspot of its own takes nothing from another of its name.
        let mut own = HashSet::new();
        let mut is_found = vec![false; figure.hotspots.len()];
        for by_name in [false, true] {
            for (hotspot, is_found) in figure.hotspots.iter().zip(&mut is_found) {
                for (picture, targets) in pictures.iter().enumerate() {
                    let ids =
                        if by_name { targets.by_name(hotspot)? } else { targets.by_id(hotspot)? };
                    self.copied += ids.len() as u64;
                    self.budget
                        .check(Limit::XmlBytes, self.copied)
                        .and(self.budget.tick(16 + ids.len()))?;
                    *is_found |= !ids.is_empty();
                    for place in ids.iter().map(|&id| (picture, id)) {
                        if !by_name || !own.contains(&place) {
                            self.hotspot(place, module, hotspot)?;
                            own.extend((!by_name).then_some(place));
                        }
                    }
                }
            }
        }
        for (hotspot, _) in figure.hotspots.iter().zip(is_found).filter(|(_, is_found)| !is_found) {
            self.budget.tick(1024)?;
            let message = format!("{}: {}: {}", module.name(), hotspot.location, hotspot.absence());
            self.warn(WarningKind::NotFound, message);
        }
        Ok(())
    }

    fn hotspot(&mut self, place: Place, module: &'a Module, hotspot: &'a Hotspot) -> Result<()> {
        let references = hotspot.references.iter().map(|(name, value)| (*name, Some(&**value)));
        let values = [("hotspot", hotspot.id.as_deref()), ("title", hotspot.title.as_deref())];
        let values = values.into_iter().chain([("objectDescr", hotspot.description.as_deref())]);
        self.note(place, module, values.chain(references))?.hotspots.push((module, hotspot));
        Ok(())
    }

    fn items(&mut self, module: &'a Module, pictures: &[Targets<'_>]) -> Result<()> {
        let (modules, mut has_callouts) = (self.modules, false);
        for item in &module.items {
            for (picture, targets) in pictures.iter().enumerate() {
                self.budget.tick(64)?;
                for &id in targets.of_item(&item.number) {
                    let parts = item.parts.iter().flat_map(|part| {
                        [
                            ("partNumber", part.number.as_deref()),
                            ("descrForPart", modules.description(part)),
                        ]
                    });
                    let values = [("item", Some(&*item.number))].into_iter().chain(parts);
                    self.note((picture, id), module, values)?.items.push((module, item));
                    has_callouts = true;
                }
            }
        }
        if !has_callouts && module.items.iter().any(|item| item.is_illustrated) {
            let message =
                format!("{}: none of its items is a hotspot in this figure", module.name());
            self.warn(WarningKind::NotFound, message);
        }
        Ok(())
    }

    /// The note of a structure, with these values added.
    fn note(
        &mut self,
        place: Place,
        module: &'a Module,
        values: impl Iterator<Item = (&'static str, Option<&'a str>)>,
    ) -> Result<&mut Note<'a>> {
        if !self.notes.contains_key(&place) {
            self.held.add(BYTES_PER_CHANGED + 2 * BYTES_PER_NODE)?;
        }
        let note = self.notes.entry(place).or_default();
        let code = Some(&*module.code).filter(|code| !code.is_empty());
        for (name, value) in [("module", code)].into_iter().chain(values) {
            let bytes = BYTES_PER_VALUE + value.map_or(0, str::len);
            self.copied += bytes as u64;
            self.budget.check(Limit::XmlBytes, self.copied)?;
            self.budget.tick(bytes)?;
            // A value stands in an attribute, and perhaps in the screentip.
            self.held.add(3 * bytes)?;
            if let Some(value) = value {
                self.held.add(if note.values.contains_key(name) { 0 } else { BYTES_PER_NODE })?;
                note.values.entry(name).or_default().push(value);
            }
        }
        Ok(note)
    }
}

impl Note<'_> {
    /// A catalogue comes first, then the title in a data module, then that in an ICN metadata file,
    /// and last a description.
    fn screentip(&self, modules: &DataSet, warnings: &mut Warnings) -> Option<String> {
        let titles = |in_metadata: bool| {
            let hotspots =
                self.hotspots.iter().filter(move |it| it.0.is_icn_metadata == in_metadata);
            hotspots.filter_map(|&(module, hotspot)| Some((module, hotspot.title.clone()?)))
        };
        let description = || self.hotspots.iter().find_map(|it| it.1.description.clone());
        let title = first(titles(false), warnings).or_else(|| first(titles(true), warnings));
        let title = title.or_else(description);
        let catalogues = self.items.chunk_by(|one, other| std::ptr::eq(one.0, other.0));
        let catalogues = catalogues.filter_map(|items| {
            let parts = items.iter().flat_map(|(_, item)| &item.parts).filter_map(|part| {
                match (&part.number, modules.description(part).or(title.as_deref())) {
                    (Some(number), Some(description)) => Some(format!("{number}: {description}")),
                    (number, description) => number.as_deref().or(description).map(String::from),
                }
            });
            let parts: Vec<_> = parts.collect();
            Some((items[0].0, listed(parts.iter().map(String::as_str))))
                .filter(|it| !it.1.is_empty())
        });
        first(catalogues, warnings).or(title)
    }

    fn attributes(&self) -> impl Iterator<Item = Content> {
        self.values.iter().map(|(name, values)| {
            let (namespace, qualified) =
                (s1000d::NAMESPACE.into(), format!("s1000d:{name}").into());
            Content::Attribute(Name { namespace, qualified }, listed(values.iter().copied()).into())
        })
    }
}

/// The first of the screentips that modules offer. It warns if another module's differs.
fn first<'a>(
    mut offers: impl Iterator<Item = (&'a Module, String)>,
    warnings: &mut Warnings,
) -> Option<String> {
    let (chosen, text) = offers.next()?;
    if let Some((other, _)) = offers.find(|it| !std::ptr::eq(it.0, chosen) && it.1 != text) {
        let message =
            format!("{} is followed where {} gives another screentip", chosen.name(), other.name());
        warnings.push(WarningKind::BadValue, Origin::default(), message);
    }
    Some(text)
}

/// The different values in order, with a semicolon and a space between them.
fn listed<'a>(values: impl Iterator<Item = &'a str>) -> String {
    let mut seen = HashSet::new();
    values.filter(|value| seen.insert(*value)).collect::<Vec<_>>().join("; ")
}
