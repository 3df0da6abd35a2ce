//! Line types and hatch styles, which a picture may define anew after it has used them.

use std::collections::BTreeMap;

/// How many definitions, of either kind, came before some point in a picture.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Revision(u32);

impl Revision {
    /// The end of the picture.
    pub const LAST: Self = Self(u32::MAX);

    pub fn advance(&mut self) -> Self {
        self.0 = self.0.saturating_add(1);
        *self
    }
}

/// Every definition that each index has had, with the revision from which it holds.
#[derive(Clone, Debug)]
pub(crate) struct Definitions<T>(BTreeMap<(i32, Revision), T>);

impl<T> Default for Definitions<T> {
    fn default() -> Self {
        Self(BTreeMap::new())
    }
}

impl<T> Definitions<T> {
    pub fn define(&mut self, index: i32, from: Revision, definition: T) {
        self.0.insert((index, from), definition);
    }

    /// The definition of `index` that holds at `revision`.
    #[inline]
    pub fn get(&self, index: i32, revision: Revision) -> Option<&T> {
        let mut so_far = self.0.range((index, Revision::default())..=(index, revision));
        so_far.next_back().map(|(_, definition)| definition)
    }

    pub fn defines(&self, index: i32) -> bool {
        self.get(index, Revision::LAST).is_some()
    }

    pub fn values(&self) -> impl ExactSizeIterator<Item = &T> {
        self.0.values()
    }

    pub fn map<U>(&self, convert: impl Fn(&T) -> U) -> Definitions<U> {
        Definitions(self.0.iter().map(|(&key, definition)| (key, convert(definition))).collect())
    }
}
