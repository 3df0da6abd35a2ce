//! Writing results, each whole or not at all.

use std::{
    collections::HashSet,
    fs::{self, File},
    io::{self, Write},
    path::{Path, PathBuf},
    sync::OnceLock,
};

use tempfile::TempPath;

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

    pub fn prepare(&self, path: &Path, bytes: &[u8]) -> io::Result<Pending> {
        let Ok(existing) = fs::metadata(path) else {
            return Pending::beside(path.to_owned(), bytes, None);
        };
        // Renaming would put a file in the place of a pipe, a device or /dev/stdout.
        if !existing.is_file() {
            return File::create(path)?.write_all(bytes).map(|()| Pending(None));
        }
        let resolved = path.canonicalize()?;
        let resolve = || self.inputs.iter().filter_map(|path| path.canonicalize().ok()).collect();
        if self.resolved_inputs.get_or_init(resolve).contains(&resolved) {
            return Err(io::Error::other("it is an input, and is left as it is"));
        }
        if path.starts_with("/dev") && path.is_symlink() {
            let mut redirected = File::options().append(true).open(path)?;
            return redirected.write_all(bytes).map(|()| Pending(None));
        }
        Pending::beside(resolved, bytes, Some(existing.permissions()))
    }
}

/// A finished file beside its destination. It is removed unless it is committed.
pub struct Pending(Option<(TempPath, PathBuf)>);

impl Pending {
    fn beside(
        path: PathBuf,
        bytes: &[u8],
        permissions: Option<fs::Permissions>,
    ) -> io::Result<Self> {
        let folder = path.parent().filter(|folder| *folder != Path::new(""));
        // Creating it here gives it the usual mode, where a temporary file's would be private.
        let mut file = tempfile::Builder::new()
            .prefix(".webcgm-")
            .make_in(folder.unwrap_or(Path::new(".")), |path| File::create_new(path))?;
        if let Some(permissions) = permissions {
            // Some file systems have no permissions to keep.
            let _ = file.as_file().set_permissions(permissions);
        }
        file.as_file_mut().write_all(bytes)?;
        Ok(Self(Some((file.into_temp_path(), path))))
    }

    /// Renames it, so that a reader sees the old file or the new.
    pub fn commit(self) -> io::Result<()> {
        self.0.map_or(Ok(()), |(file, path)| Ok(file.persist(path)?))
    }
}
