//! Whether a number is a hotspot already.
//!
//! To stand in an object is not enough: producers put whole drawings into one, and name layers as
//! objects. The object must be about this number.

use std::collections::HashSet;

use kurbo::Rect;

use super::words::{Lettering, MOST_NEIGHBOURS, Word};
use crate::{
    base::{ALLOCATION, BoxIndex, Reservation, Result},
    companion::s1000d::item_key,
    paint::Scene,
    scene::model::{Id, Primitive, Span, Structure, StructureKind},
};

/// The most that a balloon or a row of a table is high, in heights of its number.
const SLIM: f64 = 4.0;

pub(super) struct Existing<'a> {
    scene: &'a Scene<'a>,
    lettering: &'a Lettering<'a>,
    /// For each structure, its place if it is an object with a name, a region, a screentip or a
    /// link.
    places: Vec<Option<Rect>>,
    names: HashSet<(Id<Structure>, String)>,
    /// Those of them that draw no text, and so may be laid over a number.
    overlays: BoxIndex<Id<Structure>>,
    _held: Reservation,
}

impl<'a> Existing<'a> {
    pub fn new(scene: &'a Scene<'a>, lettering: &'a Lettering<'a>) -> Result<Self> {
        let (structures, budget) = (&scene.picture.structures, scene.budget);
        let mut held = budget.reserve(structures.len() as u64 * 128)?;
        let (mut places, mut names, mut overlays) = (Vec::new(), HashSet::new(), Vec::new());
        for (id, structure) in structures.all().ids().zip(structures.iter()) {
            budget.tick(16)?;
            let is_marked = !structure.attributes.names.is_empty() || reacts(structure);
            let place =
                if is_marked && structure.kind.is_object() { scene.place_of(id)? } else { None };
            places.push(place);
            let Some(place) = place else { continue };
            for name in &structure.attributes.names {
                budget.tick(16 + name.len())?;
                held.add(3 * ALLOCATION + name.len())?;
                names.insert((id, item_key(name)));
            }
            overlays
                .extend((texts_in(lettering, structure.primitives) == 0).then_some((id, place)));
        }
        let overlays = BoxIndex::new(overlays, budget)?;
        Ok(Self { scene, lettering, places, names, overlays, _held: held })
    }

    /// Whether an object stands for `word`, whose callout would have `name`.
    pub fn covers(&self, word: &Word, name: &str) -> Result<bool> {
        let (picture, cells) = (self.scene.picture, word.place.upright);
        let mut key = (Id::new(0), item_key(name));
        let mut is_named = |id| {
            key.0 = id;
            self.names.contains(&key)
        };
        for id in picture.ancestry(word.structure) {
            self.scene.budget.tick(64)?;
            if is_named(id) || self.is_about(id, word) {
                return Ok(true);
            }
        }
        self.scene.budget.tick(16 * MOST_NEIGHBOURS)?;
        let middle = word.place.extent.center();
        let fits = |place: Rect| {
            place.size().min_side() <= SLIM * cells.height()
                && place.size().max_side() <= cells.width() + 1.5 * SLIM * cells.height()
        };
        let mut over = self.overlays.near(Rect::from_points(middle, middle)).take(MOST_NEIGHBOURS);
        Ok(over.any(|id| is_named(id) || self.places[id.index()].is_some_and(fits)))
    }

    /// Whether a structure around `word` is its hotspot, although it has another name or none.
    fn is_about(&self, id: Id<Structure>, word: &Word) -> bool {
        let structure = &self.scene.picture.structures[id];
        let (own, all) = (word.primitives.range().len(), structure.primitives.range().len());
        match self.places[id.index()] {
            Some(place) => {
                let is_slim = place.size().min_side() <= SLIM * word.place.upright.height();
                let is_alone = texts_in(self.lettering, structure.primitives) == own;
                // A slim region is a balloon or a row of a table, whatever else stands in it.
                is_slim && !structure.attributes.region.is_empty()
                    || is_alone
                        && (is_slim || reacts(structure) || all <= Structure::MOST_IN_CALLOUT)
            }
            None => {
                all == own
                    && matches!(structure.kind, StructureKind::Grobject | StructureKind::Other(_))
            }
        }
    }
}

fn reacts(structure: &Structure) -> bool {
    let own = &structure.attributes;
    !own.region.is_empty() || own.screentip.is_some() || !own.links.is_empty()
}

fn texts_in(lettering: &Lettering<'_>, span: Span<Primitive>) -> usize {
    let before = |end| lettering.pieces.partition_point(|piece| piece.primitive < end);
    before(span.end) - before(span.start)
}
