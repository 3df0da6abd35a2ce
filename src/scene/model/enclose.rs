//! Putting new objects around texts of a picture that has been read.
//!
//! Structures are kept in the order of their beginnings, so each new one moves the later ones up.
//! An old structure moves by the number of new ones that begin before its first primitive, and the
//! end of its descendants by the number that begin before the end of its primitives.

use std::sync::Arc;

use super::{
    Arena, Id, Indexes, Metafile, MetafileData, Picture, Primitive, Shape, Span, Structure,
    StructureAttributes, StructureKind,
};
use crate::base::{ALLOCATION, Budget, Result};

/// A grobject that is to be put around some primitives.
pub(crate) struct Enclosure {
    /// Texts without substring structures, between which no structure begins or ends.
    pub primitives: Span<Primitive>,
    pub id: String,
    pub attributes: StructureAttributes,
}

impl Enclosure {
    /// What it adds to the model.
    pub fn bytes(&self) -> usize {
        let fixed = size_of::<Structure>() + Structure::BYTES_IN_DOCUMENT;
        let owners = 2 * size_of::<Id<Structure>>() * self.primitives.range().len();
        fixed
            + owners
            + 2 * Indexes::BYTES_PER_KEY
            + ALLOCATION
            + self.id.len()
            + self.attributes.bytes()
    }
}

impl Metafile {
    /// This metafile with new objects: a list for each picture, in painting order and without
    /// overlap. Its data is copied only if another clone shares it.
    pub(crate) fn enclosing(self, new: Vec<Vec<Enclosure>>, budget: &Budget) -> Result<Self> {
        if new.iter().all(Vec::is_empty) {
            return Ok(self);
        }
        let mut data = match Arc::try_unwrap(self.0) {
            Ok(data) => data,
            Err(shared) => shared.copy(budget)?,
        };
        budget.adopt(&mut data.held);
        for (picture, new) in data.pictures.iter_mut().zip(new).filter(|it| !it.1.is_empty()) {
            data.held.add(new.iter().map(Enclosure::bytes).sum())?;
            picture.enclose(new, budget)?;
        }
        Ok(Self(Arc::new(data)))
    }
}

impl MetafileData {
    /// The copy shares the rasters, and so the cache of their tiles.
    fn copy(&self, budget: &Budget) -> Result<Self> {
        let held = budget.reserve(self.held.bytes())?;
        let copied = |picture: &Picture| budget.tick(picture.bytes() / 8).map(|()| picture.clone());
        Ok(Self {
            held,
            pictures: self.pictures.iter().map(copied).collect::<Result<_>>()?,
            id: self.id.clone(),
            description: self.description.clone(),
            warnings: self.warnings.clone(),
            limits: self.limits.clone(),
            cache: Arc::clone(&self.cache),
            ..*self
        })
    }
}

impl Picture {
    /// How many structures begin before `primitive` does.
    pub fn structures_before(&self, primitive: Id<Primitive>) -> usize {
        self.structures.partition_point(|structure| structure.primitives.start <= primitive)
    }

    fn enclose(&mut self, new: Vec<Enclosure>, budget: &Budget) -> Result<()> {
        let _lists = budget.reserve((self.structures.bytes() + 16 * new.len()) as u64)?;
        let starts: Vec<_> = new.iter().map(|it| it.primitives.start).collect();
        let shifted = |id: Id<Structure>, primitive: Id<Primitive>| {
            Id::new(id.index() + starts.partition_point(|&start| start < primitive))
        };
        let old = &self.structures;
        let moved = |id: Id<Structure>| shifted(id, old[id].primitives.start);
        let mut places = Vec::with_capacity(new.len());
        for &start in &starts {
            budget.tick(256)?;
            let before = self.structures_before(start);
            let mut open = self.ancestry(before.checked_sub(1).map(Id::new));
            places.push((before, open.find(|&id| start < old[id].primitives.end).map(moved)));
        }
        let moved: Vec<_> = old.all().ids().map(moved).collect();
        let moved = |id: Id<Structure>| moved[id.index()];
        for id in self.primitives.all().ids() {
            budget.tick(1)?;
            self.primitives[id].structure = self.primitives[id].structure.map(moved);
        }
        self.texts.renumber_structures(moved);

        let mut old = Vec::from(std::mem::take(&mut self.structures)).into_iter();
        self.structures.reserve(old.len() + new.len());
        let mut keep = |until: usize, structures: &mut Arena<Structure>| {
            for mut structure in old.by_ref().take(until - structures.len()) {
                budget.tick(16)?;
                structure.parent = structure.parent.map(moved);
                structure.descendants = Span {
                    start: Id::new(structures.len() + 1),
                    end: shifted(structure.descendants.end, structure.primitives.end),
                };
                structures.push(structure);
            }
            Result::<()>::Ok(())
        };
        for (earlier, (enclosure, (before, parent))) in new.into_iter().zip(places).enumerate() {
            keep(before + earlier, &mut self.structures)?;
            self.push_enclosure(enclosure, parent);
        }
        keep(usize::MAX, &mut self.structures)?;
        self.indexes = Indexes::default();
        self.caches.clear();
        Ok(())
    }

    fn push_enclosure(&mut self, enclosure: Enclosure, parent: Option<Id<Structure>>) {
        let Enclosure { primitives, id, attributes } = enclosure;
        let next = Id::new(self.structures.len() + 1);
        let (kind, descendants) = (StructureKind::Grobject, Span { start: next, end: next });
        let structure = Structure { id, kind, parent, descendants, primitives, attributes };
        let owner = self.structures.push(structure);
        for id in primitives.ids() {
            self.primitives[id].structure = Some(owner);
            if let Shape::Text(text) = self.primitives[id].shape {
                self.texts.give_to(text, owner);
            }
        }
    }
}
