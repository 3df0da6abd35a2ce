//! The served folder, and the only way to a file in it.

use std::{
    ffi::{OsStr, OsString},
    fs::Metadata,
    hash::{DefaultHasher, Hash, Hasher},
    io,
    path::{Component, Path, PathBuf},
};

use axum::http::StatusCode;
use webcgm::{Budget, Limit};

use super::refusal::{Answer, Refusal};
use crate::{
    folder::{self, Wanted},
    input,
};

/// A canonical path.
pub struct Root(PathBuf);

/// A file or a folder inside the root.
pub struct Entry {
    /// The path from the root as it was asked for. Messages give only this.
    pub name: PathBuf,
    /// Canonical.
    pub path: PathBuf,
    pub metadata: Metadata,
}

impl Root {
    pub fn new(folder: &Path) -> io::Result<Self> {
        folder.read_dir()?;
        folder.canonicalize().map(Self)
    }

    /// What `iri` names, if it stands in the folder `base`, which is a path from the root.
    pub fn find(&self, base: &Path, iri: &str) -> Answer<Entry> {
        let outside = || {
            Refusal::new(StatusCode::FORBIDDEN, format_args!("{iri}: outside the served folder"))
        };
        if input::is_remote(iri) {
            return Err(outside());
        }
        let mut name = base.to_owned();
        for component in input::path_from_iri(iri).ok_or(Refusal::not_found(iri))?.components() {
            match component {
                Component::RootDir => name.clear(),
                Component::CurDir => {}
                Component::ParentDir if name.pop() => {}
                Component::ParentDir | Component::Prefix(_) => return Err(outside()),
                Component::Normal(part) => name.push(part),
            }
        }
        self.entry(name).ok_or_else(|| Refusal::not_found(iri))
    }

    /// The names of the metafiles in and below `folder` that can be served, but for those in
    /// dot-folders. They end early once `goes_on` says no.
    pub fn metafiles_in<'a>(
        &'a self,
        folder: &'a Entry,
        goes_on: impl Fn() -> bool,
    ) -> impl Iterator<Item = PathBuf> {
        let enters = move |name: &OsStr| !is_hidden(name) && goes_on();
        folder::metafiles_where(&folder.path, Wanted::Drawable, enters).filter_map(|path| {
            let name = folder.name.join(path.ok()?.strip_prefix(&folder.path).ok()?);
            Some(self.entry(name)?.name)
        })
    }

    /// The folders directly in `folder` that can be served, in order, without dot-folders.
    pub fn folders_in(&self, folder: &Entry) -> Vec<OsString> {
        let entries = folder.path.read_dir().into_iter().flatten().flatten();
        let entries = entries.filter(|entry| entry.file_type().is_ok_and(|kind| !kind.is_file()));
        let is_served = |name: &OsString| {
            !is_hidden(name)
                && self.entry(folder.name.join(name)).is_some_and(|it| it.metadata.is_dir())
        };
        let mut names: Vec<_> = entries.map(|entry| entry.file_name()).filter(is_served).collect();
        names.sort();
        names
    }

    /// A link that leads outside looks like no file at all, and so do pipes and devices.
    pub fn entry(&self, name: PathBuf) -> Option<Entry> {
        let path = self.0.join(&name).canonicalize().ok()?;
        let metadata = path.starts_with(&self.0).then(|| path.metadata().ok())??;
        (metadata.is_file() || metadata.is_dir()).then_some(Entry { name, path, metadata })
    }
}

impl Entry {
    pub fn label(&self) -> String {
        self.name.display().to_string()
    }

    pub fn read(&self, limit: Limit, budget: &Budget) -> Answer<Vec<u8>> {
        let bytes = input::read_file(&self.path, limit, budget);
        bytes.map_err(|error| Refusal::of_reading(&self.label(), &error))
    }
}

fn is_hidden(name: &OsStr) -> bool {
    name.as_encoded_bytes().starts_with(b".")
}

/// A number that changes whenever the file does.
pub fn stamp(metadata: &Metadata) -> u64 {
    let mut hasher = DefaultHasher::new();
    (metadata.len(), metadata.modified().ok()).hash(&mut hasher);
    // These also change when a tool restores the time of modification.
    #[cfg(unix)]
    {
        use std::os::unix::fs::MetadataExt;
        (metadata.ino(), metadata.ctime(), metadata.ctime_nsec()).hash(&mut hasher);
    }
    hasher.finish()
}
