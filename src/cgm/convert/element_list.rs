//! Keeps METAFILE ELEMENT LIST true of the elements that are added to a file.

use crate::cgm::element::{Descriptor, Element, Kind, VdcType};

/// The class of the shorthands for sets of elements (ISO 8632-3, 8.3).
const SHORTHAND: i32 = -1;
const VERSION_4_SET: (i32, i32) = (SHORTHAND, 6);
/// More than there are different entries to keep.
const MOST_KEPT: usize = 1024;

/// The list of the metafile that is being written.
#[derive(Default)]
pub(super) struct ElementList {
    /// Those of its entries that can announce an element, once it is written.
    written: Option<Vec<(i32, i32)>>,
}

impl ElementList {
    /// Whether the list has been written, and without `kind`.
    pub fn lacks(&self, kind: Kind) -> bool {
        self.written.as_ref().is_some_and(|entries| !announces(entries, kind))
    }

    /// Puts into `entries` what they lack of `added`, and says whether they have changed.
    ///
    /// A list of sets gets the version 4 set for structures, and any other gets their names.
    pub fn amend(&mut self, entries: &mut Vec<(i32, i32)>, added: &[Kind]) -> bool {
        let mut has_changed = false;
        for &kind in added {
            if announces(entries, kind) {
                continue;
            }
            let has_sets = entries.iter().any(|entry| entry.0 == SHORTHAND);
            if kind.version == 4 && has_sets {
                entries.retain(|entry| entry.0 != SHORTHAND);
                entries.insert(0, VERSION_4_SET);
            } else {
                entries.push((kind.class.into(), kind.id.into()));
            }
            has_changed = true;
        }
        let written = self.written.get_or_insert_default();
        written.extend(entries.iter().filter(|entry| matches!(entry, (-1..=9, 0..64))));
        // A file may have any number of lists.
        if written.len() > MOST_KEPT {
            written.sort_unstable();
            written.dedup();
        }
        has_changed
    }
}

fn announces(entries: &[(i32, i32)], kind: Kind) -> bool {
    // Of the elements that are ever added, the drawing set has only this one.
    let is_in_drawing_set = kind == Element::Descriptor(Descriptor::VdcType(VdcType::Real)).kind();
    entries.iter().any(|&entry| match entry {
        (SHORTHAND, 0) => is_in_drawing_set,
        (SHORTHAND, set @ 1..=2) => i32::from(kind.version) <= set,
        (SHORTHAND, 5) => kind.version <= 3,
        VERSION_4_SET => true,
        _ => entry == (kind.class.into(), kind.id.into()),
    })
}
