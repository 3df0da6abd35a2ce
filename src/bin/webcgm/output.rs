//! Writing results, each whole or not at all.

use std::{
    collections::HashSet,
    fs::{self, File},
    io::{self, Write},
    path::{Path, PathBuf},
    sync::OnceLock,
};

use crate::{
    failure::{About, Failure, Outcome},
    temporary::Temporary,
};

/// The most links that are followed from an output's path, as on Linux.
const MOST_LINKS: usize = 40;

/// Writes files, but never over an input.
pub struct Output {
    inputs: Vec<PathBuf>,
    /// Made when first needed, since only an output that exists can be an input.
    resolved_inputs: OnceLock<HashSet<PathBuf>>,
}

impl Output {
    pub fn protecting(inputs: Vec<PathBuf>) -> Self {
        Self { inputs, resolved_inputs: OnceLock::new() }
    }

    pub fn prepare(&self, path: &Path, bytes: &[u8]) -> Outcome<Pending> {
        let name = path.display();
        let Ok(existing) = fs::metadata(path) else {
            return Pending::beside(link_target(path).about(name)?, bytes, None);
        };
        let write_in_place = |file: io::Result<File>| {
            file.and_then(|mut file| file.write_all(bytes)).map(|()| Pending(None)).about(&name)
        };
        // Renaming would put a file in the place of a pipe, a device or /dev/stdout.
        if !existing.is_file() {
            return write_in_place(File::create(path));
        }
        let resolved = path.canonicalize().about(&name)?;
        let resolve = || self.inputs.iter().filter_map(|path| path.canonicalize().ok()).collect();
        if self.resolved_inputs.get_or_init(resolve).contains(&resolved) {
            return Err(Failure::of(name, "it is an input, and is left as it is"));
        }
        if path.starts_with("/dev") && path.is_symlink() {
            return write_in_place(File::options().append(true).open(path));
        }
        Pending::beside(link_target(path).about(name)?, bytes, Some(existing.permissions()))
    }
}

/// Where `path` leads, even if nothing is there yet.
fn link_target(path: &Path) -> io::Result<PathBuf> {
    let mut path = path.to_owned();
    for _ in 0..MOST_LINKS {
        let Ok(target) = path.read_link() else { return Ok(path) };
        path = path.parent().unwrap_or(Path::new("")).join(target);
    }
    Err(io::Error::other("it is a link that leads round in a circle"))
}

pub fn make_folder(folder: &Path) -> Outcome {
    fs::create_dir_all(folder).map_err(|error| unwritable(folder, &error))
}

/// The nearest of `folder` and its parents that exists. It decides whether `folder` can be written.
pub fn nearest_existing(folder: &Path) -> &Path {
    folder.ancestors().find(|path| path.exists()).unwrap_or(Path::new("."))
}

/// A failure to create something in `folder`, which holds for all its files unless it may pass.
fn unwritable(folder: &Path, error: &io::Error) -> Failure {
    use io::ErrorKind::{
        AlreadyExists, NotADirectory, NotFound, PermissionDenied, ReadOnlyFilesystem,
    };
    let message = format!("{}: cannot write in this folder: {error}", folder.display());
    match error.kind() {
        AlreadyExists | NotADirectory | NotFound | PermissionDenied | ReadOnlyFilesystem => {
            Failure::Unwritable(nearest_existing(folder).into(), message)
        }
        _ => Failure::Failed(message),
    }
}

/// A finished file beside its destination. It is removed unless it is committed.
pub struct Pending(Option<(Temporary, PathBuf)>);

impl Pending {
    fn beside(path: PathBuf, bytes: &[u8], permissions: Option<fs::Permissions>) -> Outcome<Self> {
        let folder =
            path.parent().filter(|folder| *folder != Path::new("")).unwrap_or(Path::new("."));
        let (temporary, mut file) =
            Temporary::create(folder).map_err(|error| unwritable(folder, &error))?;
        if let Some(permissions) = permissions {
            // Some file systems have no permissions to keep.
            let _ = file.set_permissions(permissions);
        }
        file.write_all(bytes).about(path.display())?;
        Ok(Self(Some((temporary, path))))
    }

    /// Renames it, so that a reader sees the old file or the new.
    pub fn commit(self) -> io::Result<()> {
        self.0.map_or(Ok(()), |(temporary, path)| temporary.rename(&path))
    }
}
