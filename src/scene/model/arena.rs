//! Typed storage with 32-bit handles, so that a primitive owns no allocation.

use std::{
    fmt,
    hash::{Hash, Hasher},
    marker::PhantomData,
    num::NonZeroU32,
    ops::{Deref, Index, IndexMut, Range},
};

use crate::base::{Budget, Result, grown_capacity};

/// A list that only grows. The interpreter keeps its length within `u32`.
#[derive(Clone, Debug)]
pub(crate) struct Arena<T>(Vec<T>);

/// The place of one item in an [`Arena`]. It counts from 1, so that an `Option` of it is no larger.
pub(crate) struct Id<T>(NonZeroU32, PhantomData<fn() -> T>);

/// The place of consecutive items in an [`Arena`].
pub(crate) struct Span<T> {
    pub start: Id<T>,
    pub end: Id<T>,
}

impl<T> Arena<T> {
    /// The place that the next item will take.
    pub fn next_id(&self) -> Id<T> {
        Id::new(self.0.len())
    }

    pub fn reserve(&mut self, items: usize) {
        self.0.reserve_exact(items);
    }

    pub fn shrink_to_fit(&mut self) {
        self.0.shrink_to_fit();
    }

    /// The memory of the list itself, without what its items point to.
    #[inline]
    pub fn bytes(&self) -> usize {
        self.0.capacity() * size_of::<T>()
    }

    #[inline]
    fn make_room(&mut self, items: usize) {
        let (length, capacity) = (self.0.len(), self.0.capacity());
        if items > capacity - length {
            self.0.reserve_exact(grown_capacity::<T>(capacity, length + items) - length);
        }
    }

    #[inline]
    pub fn push(&mut self, item: T) -> Id<T> {
        let id = self.next_id();
        self.make_room(1);
        self.0.push(item);
        id
    }

    pub fn extend(&mut self, items: impl IntoIterator<Item = T>) -> Span<T> {
        let (start, items) = (self.next_id(), items.into_iter());
        let (least, most) = items.size_hint();
        self.make_room(most.unwrap_or(least));
        self.0.extend(items);
        self.since(start)
    }

    /// Like [`Self::extend`], for a list that may be so long that the job must end within it.
    #[inline]
    pub fn extend_within(
        &mut self,
        items: impl IntoIterator<Item = T>,
        budget: &Budget,
    ) -> Result<Span<T>> {
        const RUN: usize = 1 << 16;
        let (start, mut items) = (self.next_id(), items.into_iter());
        self.make_room(items.size_hint().0);
        while items.size_hint().0 > RUN {
            self.0.extend(items.by_ref().take(RUN));
            budget.tick(RUN)?;
        }
        self.0.extend(items);
        Ok(self.since(start))
    }

    /// Adds `item`, unless it is one of the last few: producers switch among a handful.
    pub fn intern(&mut self, item: T) -> Id<T>
    where
        T: PartialEq,
    {
        let mut recent = self.all().ids().rev().take(12);
        recent.find(|&id| self[id] == item).unwrap_or_else(|| self.push(item))
    }

    /// Everything from `start` on.
    pub fn since(&self, start: Id<T>) -> Span<T> {
        Span { start, end: self.next_id() }
    }

    pub fn all(&self) -> Span<T> {
        self.since(Id::new(0))
    }

    /// The items of `span`.
    pub fn slice(&self, span: Span<T>) -> &[T] {
        &self.0[span.range()]
    }
}

impl<T> Default for Arena<T> {
    fn default() -> Self {
        Self(Vec::new())
    }
}

impl<T> From<Arena<T>> for Vec<T> {
    fn from(arena: Arena<T>) -> Self {
        arena.0
    }
}

impl<T> Deref for Arena<T> {
    type Target = [T];

    fn deref(&self) -> &[T] {
        &self.0
    }
}

impl<T> Index<Id<T>> for Arena<T> {
    type Output = T;

    fn index(&self, id: Id<T>) -> &T {
        &self.0[id.index()]
    }
}

impl<T> IndexMut<Id<T>> for Arena<T> {
    fn index_mut(&mut self, id: Id<T>) -> &mut T {
        &mut self.0[id.index()]
    }
}

impl<T> Id<T> {
    pub fn new(index: usize) -> Self {
        Self(NonZeroU32::MIN.saturating_add(index as u32), PhantomData)
    }

    pub fn index(self) -> usize {
        self.0.get() as usize - 1
    }
}

impl<T> Span<T> {
    pub fn range(self) -> Range<usize> {
        self.start.index()..self.end.index()
    }

    pub fn ids(self) -> impl DoubleEndedIterator<Item = Id<T>> {
        self.range().map(Id::new)
    }
}

// Deriving these would demand the same traits of `T`.
impl<T> Clone for Id<T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for Id<T> {}

impl<T> PartialEq for Id<T> {
    fn eq(&self, other: &Self) -> bool {
        self.0 == other.0
    }
}

impl<T> Eq for Id<T> {}

impl<T> PartialOrd for Id<T> {
    fn partial_cmp(&self, other: &Self) -> Option<std::cmp::Ordering> {
        Some(self.cmp(other))
    }
}

impl<T> Ord for Id<T> {
    fn cmp(&self, other: &Self) -> std::cmp::Ordering {
        self.0.cmp(&other.0)
    }
}

impl<T> Hash for Id<T> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.0.hash(state);
    }
}

impl<T> fmt::Debug for Id<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "#{}", self.index())
    }
}

impl<T> Clone for Span<T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for Span<T> {}

impl<T> PartialEq for Span<T> {
    fn eq(&self, other: &Self) -> bool {
        self.range() == other.range()
    }
}

impl<T> fmt::Debug for Span<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:?}..{:?}", self.start, self.end)
    }
}
