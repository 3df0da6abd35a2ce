//! Values that a later stage derives from immutable data, and keeps beside it.

use std::{
    any::Any,
    fmt,
    panic::{RefUnwindSafe, UnwindSafe},
    sync::OnceLock,
};

/// Something that can be built again from the data that its [`Caches`] belong to.
pub(crate) trait Cached: Any + Send + Sync + RefUnwindSafe + UnwindSafe {
    /// The memory that it holds.
    fn bytes(&self) -> usize;
}

/// At most one value of each type, built on first use. A clone starts empty.
///
/// The type is the key, so the owner of the data need not know what is derived from it. The values
/// form a list that only grows, which lets references to them be lent without a lock.
#[derive(Default)]
pub(crate) struct Caches(OnceLock<Box<Entry>>);

struct Entry {
    value: Box<dyn Cached>,
    rest: Caches,
}

impl Caches {
    /// The value of type `T`, which is built if there is none. A failure stores nothing.
    ///
    /// Threads that ask at the same time may each build one. They all get the first to be stored.
    pub fn get_or_build<T: Cached, E>(
        &self,
        build: impl FnOnce() -> Result<T, E>,
    ) -> Result<&T, E> {
        if let Some(found) = self.values().find_map(|value| (value as &dyn Any).downcast_ref()) {
            return Ok(found);
        }
        let mut built = Some(Box::new(build()?));
        let mut link = self;
        loop {
            let entry = link.0.get_or_init(|| {
                let value = built.take().expect("the loop ends at the entry that it stores");
                Box::new(Entry { value, rest: Self::default() })
            });
            match (&*entry.value as &dyn Any).downcast_ref() {
                Some(found) => return Ok(found),
                None => link = &entry.rest,
            }
        }
    }

    /// The memory of the values that have been built.
    pub fn bytes(&self) -> usize {
        self.values().map(Cached::bytes).sum()
    }

    pub fn clear(&mut self) {
        self.0.take();
    }

    fn values(&self) -> impl Iterator<Item = &dyn Cached> {
        std::iter::successors(self.0.get(), |entry| entry.rest.0.get()).map(|entry| &*entry.value)
    }
}

impl Clone for Caches {
    fn clone(&self) -> Self {
        Self::default()
    }
}

impl fmt::Debug for Caches {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Caches").field("bytes", &self.bytes()).finish()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[derive(Debug, PartialEq)]
    struct Sized<const BYTES: usize>(u8);

    impl<const BYTES: usize> Cached for Sized<BYTES> {
        fn bytes(&self) -> usize {
            BYTES
        }
    }

    #[test]
    fn each_type_is_built_once_and_a_failure_is_not_kept() {
        let caches = Caches::default();
        assert_eq!(caches.get_or_build::<Sized<10>, _>(|| Err("no room")), Err("no room"));
        for value in [1, 2] {
            assert_eq!(caches.get_or_build::<_, ()>(|| Ok(Sized::<10>(value))), Ok(&Sized(1)));
            assert_eq!(caches.get_or_build::<_, ()>(|| Ok(Sized::<5>(value + 2))), Ok(&Sized(3)));
        }
        assert_eq!((caches.bytes(), caches.clone().bytes()), (15, 0));
    }
}
