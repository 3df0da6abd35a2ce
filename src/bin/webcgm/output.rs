//! Writing results, each whole or not at all.

use std::{
    collections::HashSet,
    fs::{self, File},
    io::{self, Seek, Write},
    path::{Path, PathBuf},
    sync::OnceLock,
};

use tempfile::SpooledTempFile;

use crate::{
    failure::{About, Failure, Outcome},
    temporary::Temporary,
};

/// The most links that are followed from an output's path, as on Linux.
const MOST_LINKS: usize = 40;

/// A result that nobody sees yet, so that it may still be written again.
pub trait Draft: Write + Seek {
    fn truncate(&mut self) -> io::Result<()>;

    fn clear(&mut self) -> io::Result<()> {
        self.truncate().and_then(|()| self.rewind())
    }
}

impl Draft for File {
    fn truncate(&mut self) -> io::Result<()> {
        self.set_len(0)
    }
}

impl Draft for SpooledTempFile {
    fn truncate(&mut self) -> io::Result<()> {
        self.set_len(0)
    }
}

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
        self.prepare_with(path, |file| file.write_all(bytes).about(path.display()))
    }

    /// Makes the file that `write` fills, for `path`.
    pub fn prepare_with(
        &self,
        path: &Path,
        write: impl FnOnce(&mut dyn Draft) -> Outcome,
    ) -> Outcome<Pending> {
        let name = path.display();
        let Ok(existing) = fs::metadata(path) else {
            return Pending::beside(link_target(path).about(name)?, write, None);
        };
        let write_in_place = |write, open: &dyn Fn() -> io::Result<File>| {
            let mut whole = staged(write)?;
            let copied = open().and_then(|mut file| io::copy(&mut whole, &mut file));
            copied.map(|_| Pending(None)).about(&name)
        };
        // Renaming would put a file in the place of a pipe, a device or /dev/stdout.
        if !existing.is_file() {
            return write_in_place(write, &|| File::create(path));
        }
        let resolved = path.canonicalize().about(&name)?;
        let resolve = || self.inputs.iter().filter_map(|path| path.canonicalize().ok()).collect();
        if self.resolved_inputs.get_or_init(resolve).contains(&resolved) {
            return Err(Failure::of(name, "it is an input, and is left as it is"));
        }
        if path.starts_with("/dev") && path.is_symlink() {
            return write_in_place(write, &|| File::options().append(true).open(path));
        }
        Pending::beside(link_target(path).about(name)?, write, Some(existing.permissions()))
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

/// All that `write` gives, to be read from its start, for a place where nothing can be taken back.
pub fn staged(write: impl FnOnce(&mut dyn Draft) -> Outcome) -> Outcome<SpooledTempFile> {
    /// More than this goes into a temporary file that has no name.
    const MOST_IN_MEMORY: usize = 8 << 20;
    let mut file = tempfile::spooled_tempfile(MOST_IN_MEMORY);
    write(&mut file)?;
    file.rewind().about("a temporary file").map(|()| file)
}

/// Fails unless the folder of the file `path` exists or, if it `may_make` folders, can be made.
pub fn provide_folder(path: &Path, may_make: bool) -> Outcome {
    match path.parent().filter(|folder| *folder != Path::new("") && !folder.is_dir()) {
        Some(folder) if may_make => {
            fs::create_dir_all(folder).map_err(|error| unwritable(folder, &error))
        }
        Some(folder) => {
            Err(Failure::of(path.display(), format!("there is no folder {}", folder.display())))
        }
        None => Ok(()),
    }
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
    fn beside(
        path: PathBuf,
        write: impl FnOnce(&mut dyn Draft) -> Outcome,
        permissions: Option<fs::Permissions>,
    ) -> Outcome<Self> {
        let folder =
            path.parent().filter(|folder| *folder != Path::new("")).unwrap_or(Path::new("."));
        let (temporary, mut file) =
            Temporary::create(folder).map_err(|error| unwritable(folder, &error))?;
        if let Some(permissions) = permissions {
            // Some file systems have no permissions to keep.
            let _ = file.set_permissions(permissions);
        }
        write(&mut file)?;
        Ok(Self(Some((temporary, path))))
    }

    /// Renames it, so that a reader sees the old file or the new.
    pub fn commit(self) -> io::Result<()> {
        self.0.map_or(Ok(()), |(temporary, path)| temporary.rename(&path))
    }
}
