//! Keeps the offsets of PICTURE DIRECTORY and APPLICATION STRUCTURE DIRECTORY true.
//!
//! Each pass writes the offsets that the one before it found, until they stay the same. In clear
//! text that takes a few, since an offset with more digits moves what follows it.

use std::collections::HashMap;

use super::job::Job;
use crate::{
    base::{ALLOCATION, Reservation, Result, WarningKind},
    cgm::element::{Delimiter, Descriptor, Element, Enumerated, LocationType, PictureDescriptor},
};

const MOST_PASSES: u8 = 8;

/// The numbers of the metafile and the picture that a directory stands in, and an id that it lists.
type Key = ([usize; 2], Vec<u8>);

#[derive(Default)]
pub(super) struct Offsets {
    /// For each picture or structure with the id, in order: its offset, and that of a picture's
    /// own directory.
    by_id: HashMap<Key, Vec<[u64; 2]>>,
    /// How many passes have found them.
    passes: u8,
    _held: Option<Reservation>,
}

pub(super) struct Directories {
    found: HashMap<Key, Vec<[u64; 2]>>,
    held: Reservation,
    /// The numbers of the current metafile and picture, from 1. A descriptor is in picture 0.
    scope: [usize; 2],
    metafile_start: u64,
    picture_start: u64,
    /// The current picture's key, if the metafile has a directory.
    picture: Option<Key>,
    lists_pictures: bool,
    lists_structures: bool,
    has_any: bool,
    /// Whether some pictures are left out.
    is_partial: bool,
}

impl Directories {
    pub fn new(is_partial: bool, job: &Job<'_, '_>) -> Self {
        Self {
            found: HashMap::new(),
            held: job.budget.reservation(),
            scope: [0; 2],
            metafile_start: 0,
            picture_start: 0,
            picture: None,
            lists_pictures: false,
            lists_structures: false,
            has_any: false,
            is_partial,
        }
    }

    /// Corrects `element` if it is a directory, and says whether it has changed.
    #[inline]
    pub fn correct(&mut self, element: &mut Element<'_>, job: &mut Job<'_, '_>) -> Result<bool> {
        match element {
            Element::Descriptor(Descriptor::PictureDirectory { .. }) => self.lists_pictures = true,
            Element::Picture(PictureDescriptor::StructureDirectory { .. }) => {
                self.lists_structures = true;
            }
            _ => return Ok(false),
        }
        self.has_any = true;
        job.spool.doubt();
        if job.plan.offsets.passes > 0 {
            let before = element.clone();
            return self.rewrite(element, job).map(|()| *element != before);
        }
        Ok(false)
    }

    fn rewrite(&self, element: &mut Element<'_>, job: &Job<'_, '_>) -> Result<()> {
        let (mut seen, mut greatest) = (HashMap::<Vec<u8>, usize>::new(), 0);
        let mut offsets = |scope: [usize; 2], id: &[u8]| {
            let earlier = seen.entry(id.into()).and_modify(|count| *count += 1).or_default();
            let all = job.plan.offsets.by_id.get(&(scope, id.into()));
            let found = all.filter(|_| job.budget.allows(64))?.get(*earlier)?;
            let found = found.map(|offset| u32::try_from(offset).unwrap_or(u32::MAX));
            greatest = found.into_iter().fold(greatest, u32::max);
            Some(found)
        };
        let location_type = match element {
            Element::Descriptor(Descriptor::PictureDirectory { location_type, entries }) => {
                entries.retain_mut(|(id, picture, directory)| {
                    let found = offsets([self.scope[0], 0], id);
                    [*picture, *directory] = found.unwrap_or([*picture, *directory]);
                    found.is_some() || !self.is_partial
                });
                location_type
            }
            Element::Picture(PictureDescriptor::StructureDirectory { location_type, entries }) => {
                for (id, offset) in entries {
                    *offset = offsets(self.scope, id).map_or(*offset, |found| found[0]);
                }
                location_type
            }
            _ => return Ok(()),
        };
        let mut wider = LocationType::ALL[location_type.code() as usize..].iter();
        *location_type =
            *wider.find(|it| u64::from(greatest) >> it.bits() == 0).unwrap_or(location_type);
        job.budget.tick(0)
    }

    /// Hears that `element` has been written at the offset that `offset` gives.
    #[inline]
    pub fn record(&mut self, element: &Element<'_>, offset: impl Fn() -> u64) -> Result<()> {
        match element {
            Element::Delimiter(Delimiter::BeginMetafile(_)) => {
                (self.scope, self.metafile_start) = ([self.scope[0] + 1, 0], offset());
                (self.lists_pictures, self.lists_structures, self.picture) = (false, false, None);
            }
            Element::Delimiter(Delimiter::BeginPicture(id)) => {
                self.scope[1] += 1;
                (self.picture_start, self.lists_structures) = (offset(), false);
                self.picture = self.lists_pictures.then(|| ([self.scope[0], 0], id.to_vec()));
                if let Some(key) = self.picture.clone() {
                    self.add(key, offset() - self.metafile_start)?;
                }
            }
            Element::Picture(PictureDescriptor::StructureDirectory { .. }) => {
                let own = self.picture.take().and_then(|key| self.found.get_mut(&key)?.last_mut());
                own.into_iter().for_each(|own| own[1] = offset() - self.metafile_start);
            }
            Element::Delimiter(Delimiter::BeginStructure { id, .. }) if self.lists_structures => {
                self.add((self.scope, id.to_vec()), offset() - self.picture_start)?;
            }
            _ => {}
        }
        Ok(())
    }

    fn add(&mut self, key: Key, offset: u64) -> Result<()> {
        self.held.add(4 * size_of::<(Key, Vec<u64>)>() + 4 * ALLOCATION + key.1.len())?;
        self.found.entry(key).or_default().push([offset, 0]);
        Ok(())
    }

    /// Starts another pass unless the offsets that this one wrote are those that it found.
    pub fn finish(&mut self, job: &mut Job<'_, '_>) -> Result<()> {
        let Offsets { by_id, passes, .. } = &job.plan.offsets;
        if !self.has_any || *passes > 0 && *by_id == self.found {
            return Ok(());
        } else if *passes == MOST_PASSES || !job.spool.can_restart() {
            job.warn(WarningKind::Unsupported, "the offsets in its directories may be wrong");
            return Ok(());
        }
        let _held = Some(std::mem::replace(&mut self.held, job.budget.reservation()));
        job.plan.offsets =
            Offsets { by_id: std::mem::take(&mut self.found), passes: passes + 1, _held };
        job.restart()
    }
}
