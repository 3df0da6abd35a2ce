//! Typed storage with 32-bit handles, so that a primitive owns no allocation.

use std::{
    fmt,
    hash::{Hash, Hasher},
    marker::PhantomData,
    ops::{Deref, Index, IndexMut, Range},
};

/// A list that only grows. The interpreter keeps its length within `u32`.
#[derive(Clone, Debug)]
pub(crate) struct Arena<T>(Vec<T>);

/// The place of one item in an [`Arena`].
pub(crate) struct Id<T>(u32, PhantomData<fn() -> T>);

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

    pub fn push(&mut self, item: T) -> Id<T> {
        let id = self.next_id();
        self.0.push(item);
        id
    }

    pub fn extend(&mut self, items: impl IntoIterator<Item = T>) -> Span<T> {
        let start = self.next_id();
        self.0.extend(items);
        self.since(start)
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
        Self(index as u32, PhantomData)
    }

    pub fn index(self) -> usize {
        self.0 as usize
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
        write!(f, "#{}", self.0)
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
