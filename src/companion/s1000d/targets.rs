//! The structures of a picture that a hotspot or an item stands for.

use std::collections::HashMap;

use super::{Hotspot, item_key, item_keys};
use crate::{
    base::{Budget, Limit, Reservation, Result},
    scene::model::{Id, Key, Metafile, Picture, Shape, Structure, Text},
};

/// A name in the map, with its list, where the map has just doubled.
const BYTES_PER_NAME: usize = 256;
/// In bytes. A longer text is no name.
const LONGEST_PIECE: usize = 100;
/// The shortest XML of a hotspot or an item.
const BYTES_PER_LOOKUP: u64 = 16;

pub(crate) struct Targets<'a> {
    picture: &'a Picture,
    budget: &'a Budget,
    /// The objects by their names, and by the word of those that draw a single one.
    by_name: HashMap<String, Vec<Id<Structure>>>,
    _held: Reservation,
}

impl<'a> Targets<'a> {
    /// Those of each picture. The `lookups` that are to be made in each count against the limit on
    /// XML, as if the modules were written out for every picture.
    pub fn of_pictures(
        metafile: &'a Metafile,
        lookups: usize,
        budget: &'a Budget,
    ) -> Result<Vec<Self>> {
        let all = (lookups as u64).saturating_mul(metafile.picture_count() as u64);
        budget.check(Limit::XmlBytes, all.saturating_mul(BYTES_PER_LOOKUP))?;
        metafile.0.pictures.iter().map(|picture| Self::new(picture, budget)).collect()
    }

    pub fn new(picture: &'a Picture, budget: &'a Budget) -> Result<Self> {
        let (mut by_name, mut held) = (HashMap::<_, Vec<_>>::new(), budget.reserve(128)?);
        for (id, structure) in picture.structures.all().ids().zip(picture.structures.iter()) {
            budget.tick(2 * Structure::MOST_IN_CALLOUT)?;
            let names = structure.attributes.names.iter().map(String::as_str);
            // ATA names all its item numbers ITEM_REFERENCE.
            let is_numbered =
                names.clone().any(|name| name.starts_with(|c: char| c.is_ascii_digit()));
            let drawn = only_word(picture, id).filter(|_| !is_numbered);
            for name in names.chain(drawn.as_deref()).filter(|_| structure.kind.is_object()) {
                budget.tick(16 + name.len())?;
                held.add(BYTES_PER_NAME + name.len())?;
                let named = by_name.entry(item_key(name)).or_default();
                named.extend((named.last() != Some(&id)).then_some(id));
            }
        }
        Ok(Self { picture, budget, by_name, _held: held })
    }

    /// The structures that have the hotspot's id.
    pub fn by_id(&self, hotspot: &Hotspot) -> Result<&'a [Id<Structure>]> {
        let with = |id| self.picture.structures_with(Key::Id(id), self.budget);
        hotspot.structure_id.as_deref().map_or(Ok(&[]), with)
    }

    /// The objects that have the hotspot's name. If it gives none, that is the name of the
    /// structure with its id, provided that a digit shows it to be the name of one item.
    pub fn by_name(&self, hotspot: &Hotspot) -> Result<&[Id<Structure>]> {
        let own = self.by_id(hotspot)?.first().map(|&id| &self.picture.structures[id]);
        let inherited = own.and_then(|own| own.attributes.names.first());
        self.budget.tick(16 + inherited.map_or(0, String::len))?;
        let inherited = inherited.filter(|name| name.contains(|c: char| c.is_ascii_digit()));
        let name = hotspot.structure_name.as_ref().or(inherited);
        Ok(name.and_then(|name| self.by_name.get(&item_key(name))).map_or(&[], Vec::as_slice))
    }

    pub fn has(&self, hotspot: &Hotspot) -> Result<bool> {
        Ok(!self.by_id(hotspot)?.is_empty() || !self.by_name(hotspot)?.is_empty())
    }

    /// The callouts of an item.
    pub fn of_item(&self, number: &str) -> &[Id<Structure>] {
        item_keys(number).find_map(|key| self.by_name.get(&key)).map_or(&[], Vec::as_slice)
    }
}

/// The one word that a small object draws, unless an object in it holds that.
fn only_word(picture: &Picture, id: Id<Structure>) -> Option<String> {
    let primitives = picture.primitives.slice(picture.structures[id].primitives);
    let small = Some(primitives).filter(|it| it.len() <= Structure::MOST_IN_CALLOUT)?;
    let (mut word, mut last) = (String::new(), None);
    for primitive in small {
        let Shape::Text(text) = primitive.shape else { continue };
        let text = picture.texts.get(text);
        let object = picture
            .ancestry(primitive.structure)
            .find(|&it| picture.structures[it].kind.is_object());
        if object != Some(id)
            || text.len() > LONGEST_PIECE
            || last.is_some_and(|last| !continues(&last, &text))
        {
            return None;
        }
        word.push_str(text.runs.string());
        last = Some(text);
    }
    last.map(|_| word)
}

/// Whether `next` starts on the baseline of `text`, within a capital's height for each character.
/// That needs no font.
fn continues(text: &Text<'_>, next: &Text<'_>) -> bool {
    let start = text.frame.inverse() * next.position();
    let height =
        text.restriction.map(|it| it.size.height).or(text.runs.get(0).map(|run| run.height));
    height.is_some_and(|it| {
        start.y.abs() < 0.2 * it && start.x > 0.0 && start.x <= it * text.len() as f64
    })
}
