//! The metafiles that were used last, within a budget of bytes.

use std::{
    path::{Path, PathBuf},
    sync::{Mutex, MutexGuard, PoisonError},
};

use lru::LruCache;
use webcgm::{Metafile, Reservation};

use super::memory::Memory;

pub struct Cache {
    budget: u64,
    contents: Mutex<Contents>,
}

struct Contents {
    files: LruCache<PathBuf, Kept>,
    bytes: u64,
}

/// A metafile, whose model counts against the server's memory for as long as it lives.
#[derive(Clone)]
pub struct Parsed {
    pub metafile: Metafile,
    /// Its memory when it had just been read.
    model_bytes: u64,
}

impl Parsed {
    pub fn new(metafile: Metafile) -> Self {
        Self { model_bytes: metafile.memory_usage() as u64, metafile }
    }
}

struct Kept {
    stamp: u64,
    parsed: Parsed,
    bytes: u64,
    /// What drawing has left in it.
    _growth: Reservation,
}

impl Cache {
    pub fn new(budget: u64) -> Self {
        Self { budget, contents: Mutex::new(Contents { files: LruCache::unbounded(), bytes: 0 }) }
    }

    /// The metafile at `path`, unless the file has had another stamp since it was kept.
    pub fn get(&self, path: &Path, stamp: u64) -> Option<Parsed> {
        let mut contents = self.lock();
        Some(contents.files.get(path).filter(|kept| kept.stamp == stamp)?.parsed.clone())
    }

    /// Keeps a metafile, or weighs it anew, since drawing leaves decoded rasters in it.
    pub fn keep(&self, path: &Path, stamp: u64, parsed: Parsed, memory: &Memory) {
        let bytes = (parsed.metafile.memory_usage() + path.as_os_str().len()) as u64;
        let mut contents = self.lock();
        contents.bytes -= contents.files.pop(path).map_or(0, |old| old.bytes);
        if bytes > self.budget {
            return;
        }
        while contents.bytes > self.budget - bytes
            && let Some((_, oldest)) = contents.files.pop_lru()
        {
            contents.bytes -= oldest.bytes;
        }
        if let Some(_growth) = memory.growth(bytes.saturating_sub(parsed.model_bytes)) {
            contents.files.put(path.to_owned(), Kept { stamp, parsed, bytes, _growth });
            contents.bytes += bytes;
        }
    }

    fn lock(&self) -> MutexGuard<'_, Contents> {
        self.contents.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn keep(cache: &Cache, path: &Path, metafile: Metafile) {
        cache.keep(path, 1, Parsed::new(metafile), &Memory::new(1 << 30));
    }

    #[test]
    fn the_file_used_longest_ago_makes_room() {
        let metafile = Metafile::parse(&testkit::Cgm::new(10, 10).finish()).unwrap();
        let cache = Cache::new(metafile.memory_usage() as u64 * 5 / 2);
        let [a, b, c] = ["a", "b", "c"].map(Path::new);
        keep(&cache, a, metafile.clone());
        keep(&cache, b, metafile.clone());
        assert!(cache.get(a, 1).is_some());
        keep(&cache, c, metafile);
        assert_eq!([a, b, c].map(|path| cache.get(path, 1).is_some()), [true, false, true]);
        assert!(cache.get(a, 2).is_none());
    }

    #[test]
    fn a_file_beyond_the_budget_pushes_nothing_out() {
        let small = Metafile::parse(&testkit::Cgm::new(10, 10).finish()).unwrap();
        let large = testkit::Cgm::new(10, 10).polyline(&[(1, 1); 1000]).finish();
        let cache = Cache::new(small.memory_usage() as u64 + 8000);
        let [a, b] = ["a", "b"].map(Path::new);
        keep(&cache, a, small);
        keep(&cache, b, Metafile::parse(&large).unwrap());
        assert_eq!([a, b].map(|path| cache.get(path, 1).is_some()), [true, false]);
    }
}
