//! The extent of an application structure (5.7.6).
//!
//! A structure's bounds are made from those of its children, and kept. Each primitive is then
//! measured once, however deeply it is nested and however many extents are asked for.

use std::{
    collections::{BTreeMap, btree_map::Entry},
    ptr,
    sync::{Mutex, PoisonError},
};

use kurbo::Rect;

use super::Scene;
use crate::{
    base::Result,
    scene::{
        model::{Id, NOWHERE, Primitive, Span, Structure, TextId, bounds_of, region_bounds},
        overlay::Computed,
    },
};

/// What has been measured of a metafile's pictures. Whoever changes the overlay or the fonts
/// replaces it. A clone starts empty.
#[derive(Debug, Default)]
pub(crate) struct Extents(Mutex<Known>);

impl Clone for Extents {
    fn clone(&self) -> Self {
        Self::default()
    }
}

/// Each key starts with the address of the picture.
#[derive(Debug, Default)]
struct Known {
    /// The bounds of the primitives in each structure.
    structures: BTreeMap<(usize, Id<Structure>), Rect>,
    /// The bounds of a text's runs, in the order of its owners.
    substrings: BTreeMap<(usize, TextId), Box<[Rect]>>,
}

/// A structure whose content is being measured, as an entry of an explicit stack.
struct Open {
    id: Id<Structure>,
    computed: Computed,
    bounds: Rect,
    next_child: Id<Structure>,
    next_primitive: Id<Primitive>,
}

impl Scene<'_> {
    /// The bounds of the locus of all that is in a structure, transformed.
    pub fn extent(&self, id: Id<Structure>) -> Result<Option<Rect>> {
        let known = &mut self.extents.0.lock().unwrap_or_else(PoisonError::into_inner);
        let bounds = self.content_bounds(id, known)?.union(self.substring_bounds(id, known)?);
        Ok(bounds.is_finite().then_some(bounds))
    }

    /// Where a structure is: the bounds of its region, or else its extent.
    pub fn place_of(&self, id: Id<Structure>) -> Result<Option<Rect>> {
        let region = &self.overlay.attributes(self.picture, id).region;
        if region.is_empty() {
            return self.extent(id);
        }
        let transform = self.overlay.computed(self.picture, Some(id)).transform;
        region_bounds(region, transform, self.budget)?
            .map_or_else(|| self.extent(id), |it| Ok(Some(it)))
    }

    /// What a link to a structure shows: its view context, or else its place.
    pub fn target_of(&self, id: Id<Structure>) -> Result<Option<Rect>> {
        let Some(context) = self.overlay.attributes(self.picture, id).view_context else {
            return self.place_of(id);
        };
        Ok(Some(
            self.overlay.computed(self.picture, Some(id)).transform.transform_rect_bbox(context),
        ))
    }

    fn key<T>(&self, id: T) -> (usize, T) {
        (ptr::from_ref(self.picture).addr(), id)
    }

    /// There is no recursion, since the limit on nesting may allow any depth.
    fn content_bounds(&self, id: Id<Structure>, known: &mut Known) -> Result<Rect> {
        if let Some(&bounds) = known.structures.get(&self.key(id)) {
            return Ok(bounds);
        }
        let Scene { picture, overlay, budget, .. } = *self;
        let open = |id: Id<Structure>, computed| {
            let Structure { descendants, primitives, .. } = picture.structures[id];
            let (next_child, next_primitive) = (descendants.start, primitives.start);
            Open { id, computed, bounds: NOWHERE, next_child, next_primitive }
        };
        let (mut inner, mut outer) = (open(id, overlay.computed(picture, Some(id))), Vec::new());
        loop {
            budget.tick(32)?;
            let own = &picture.structures[inner.id];
            let child = Some(inner.next_child).filter(|&child| child < own.descendants.end);
            let end =
                child.map_or(own.primitives.end, |it| picture.structures[it].primitives.start);
            for primitive in picture.primitives.slice(Span { start: inner.next_primitive, end }) {
                inner.bounds = inner.bounds.union(self.locus(primitive, &inner.computed)?);
            }
            let bounds = if let Some(child) = child {
                inner.next_child = picture.structures[child].descendants.end;
                inner.next_primitive = picture.structures[child].primitives.end;
                let Some(&bounds) = known.structures.get(&self.key(child)) else {
                    let computed = overlay.child(picture, child, &inner.computed);
                    let child = open(child, computed.unwrap_or_else(|| inner.computed.clone()));
                    outer.push(std::mem::replace(&mut inner, child));
                    continue;
                };
                bounds
            } else {
                known.structures.insert(self.key(inner.id), inner.bounds);
                let Some(parent) = outer.pop() else { return Ok(inner.bounds) };
                std::mem::replace(&mut inner, parent).bounds
            };
            inner.bounds = inner.bounds.union(bounds);
        }
    }

    /// The transformed bounds of the runs that a structure holds of a text that began outside it.
    fn substring_bounds(&self, id: Id<Structure>, known: &mut Known) -> Result<Rect> {
        let Some((primitive, text)) = self.picture.text_around(id) else { return Ok(NOWHERE) };
        let bounds = match known.substrings.entry(self.key(text)) {
            Entry::Occupied(entry) => entry.into_mut(),
            Entry::Vacant(entry) => entry.insert(self.bounds_by_owner(primitive, text)?),
        };
        let all = self.picture.texts.owners(text).iter().zip(&**bounds);
        let own = all.filter(|&(&owner, _)| self.picture.is_within(Some(owner), id));
        Ok(own.fold(NOWHERE, |all, (_, &one)| all.union(one)))
    }

    fn bounds_by_owner(&self, primitive: &Primitive, text: TextId) -> Result<Box<[Rect]>> {
        let (texts, overlay) = (&self.picture.texts, self.overlay);
        let computed = overlay.computed(self.picture, primitive.structure);
        let mut bounds: Box<[Rect]> = texts.owners(text).iter().map(|_| NOWHERE).collect();
        for (run, layout) in texts.get(text).runs.iter().zip(self.text_runs(text, &computed)?) {
            if let Some(place) = texts.owners(text).iter().position(|&it| Some(it) == run.structure)
            {
                let corners = layout.cells.iter().flatten().map(|&it| computed.transform * it);
                bounds[place] = bounds[place].union(bounds_of(corners));
            }
        }
        Ok(bounds)
    }
}
