//! Finding the metafiles in a folder.

use std::{
    ffi::OsStr,
    fs::File,
    io::Read,
    path::{Path, PathBuf},
};

use walkdir::WalkDir;
use webcgm::{ErrorKind, Limit, Limits, Metafile};

use crate::{
    failure::{Failure, Outcome},
    input::Source,
};

/// The extensions of NCAR's metafiles, and of NITF and NSIF files.
const WRAPPERS: [&str; 5] = ["ncgm", "ntf", "nitf", "nsf", "nsif"];

/// Which files of a folder are taken.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Wanted {
    /// Those that are named as metafiles.
    Bare,
    /// Also those that are named as wrappers, if they hold a metafile.
    Drawable,
}

/// The name without its extension, if that is `.cgm`, `.cgz` or `.cgm.gz` in any letter case.
pub fn metafile_stem(path: &Path) -> Option<&OsStr> {
    let stem = Path::new(path.file_stem()?);
    if has_extension(path, "gz") && has_extension(stem, "cgm") {
        return stem.file_stem();
    }
    (has_extension(path, "cgm") || has_extension(path, "cgz")).then_some(stem.as_os_str())
}

/// The paths that a companion file with the name of `figure` can have. Each pair differs only in
/// letter case, so on some file systems it is one file.
pub fn companion_spellings(figure: &Path) -> [[PathBuf; 2]; 2] {
    let stem = metafile_stem(figure).or(figure.file_stem()).unwrap_or_default();
    let beside =
        |extension| figure.with_file_name([stem, OsStr::new(extension)].join(OsStr::new(".")));
    [["xcf", "XCF"], ["xml", "XML"]].map(|pair| pair.map(beside))
}

/// The files beside `figure` that have its name and may be its companions.
pub fn namesakes(figure: &Path) -> impl Iterator<Item = PathBuf> + use<> {
    let pairs = companion_spellings(figure).into_iter();
    pairs.filter_map(|pair| pair.into_iter().find(|path| path.is_file()))
}

/// The metafiles in and below `folder`, in order of name, and the places that cannot be read.
///
/// Links to folders are not followed. A broken link is listed, so that reading it fails.
pub fn metafiles_in(folder: &Path, wanted: Wanted) -> impl Iterator<Item = Outcome<PathBuf>> {
    metafiles_where(folder, wanted, |_| true)
}

/// As [`metafiles_in`], but it goes down only into the folders whose name `enters` accepts.
pub fn metafiles_where(
    folder: &Path,
    wanted: Wanted,
    enters: impl Fn(&OsStr) -> bool,
) -> impl Iterator<Item = Outcome<PathBuf>> {
    let takes = move |path: &Path| {
        metafile_stem(path).is_some() || wanted == Wanted::Drawable && wraps_metafile(path)
    };
    walk(folder, takes, enters)
}

/// As [`metafiles_in`], for the files that `takes` accepts.
pub fn files_in(
    folder: &Path,
    takes: impl Fn(&Path) -> bool,
) -> impl Iterator<Item = Outcome<PathBuf>> {
    walk(folder, takes, |_| true)
}

fn walk(
    folder: &Path,
    takes: impl Fn(&Path) -> bool,
    enters: impl Fn(&OsStr) -> bool,
) -> impl Iterator<Item = Outcome<PathBuf>> {
    let is_wanted = move |entry: &walkdir::DirEntry| {
        let is_file = entry.file_type().is_file()
            || entry.path_is_symlink() && (entry.path().is_file() || !entry.path().exists());
        // macOS leaves a `._NAME` of file attributes beside each file that it copies.
        let is_attributes = entry.file_name().as_encoded_bytes().starts_with(b"._");
        is_file && !is_attributes && takes(entry.path())
    };
    let is_walked = move |entry: &walkdir::DirEntry| {
        entry.depth() == 0 || !entry.file_type().is_dir() || enters(entry.file_name())
    };
    WalkDir::new(folder).sort_by_file_name().into_iter().filter_entry(is_walked).filter_map(
        move |entry| match entry {
            Ok(entry) => is_wanted(&entry).then(|| Ok(entry.into_path())),
            Err(error) => {
                let name = error.path().unwrap_or(folder).display().to_string();
                Some(Err(Failure::of(name, error.io_error()?)))
            }
        },
    )
}

/// As [`metafiles_in`], but finding nothing is a failure.
pub fn expand(folder: &Path, wanted: Wanted) -> Vec<Outcome<PathBuf>> {
    let mut found: Vec<_> = metafiles_in(folder, wanted).collect();
    if found.is_empty() {
        found.push(Err(Failure::of(folder.display(), "no .cgm, .cgz or .cgm.gz file is in it")));
    }
    found
}

/// What an argument stands for, each with its name in a report.
pub fn sources(source: &Source, wanted: Wanted) -> Vec<(String, Outcome<Source>)> {
    let found = match source.folder() {
        Some(folder) => expand(folder, wanted).into_iter().map(|it| it.map(Source::Path)).collect(),
        None => vec![Ok(source.clone())],
    };
    found.into_iter().map(|each| (each.as_ref().unwrap_or(source).to_string(), each)).collect()
}

/// Most NITF files have only imagery, and are large, so only the header is read. Its lists of
/// up to 999 images and 999 graphics end within 32 KiB.
fn wraps_metafile(path: &Path) -> bool {
    const HEAD: u64 = 32 << 10;
    if !WRAPPERS.iter().any(|extension| has_extension(path, extension)) {
        return false;
    }
    let mut head = Vec::new();
    let is_read = File::open(path).and_then(|file| file.take(HEAD).read_to_end(&mut head)).is_ok();
    let limits = Limits::new().with(Limit::InflatedBytes, 1 << 20).with(Limit::Elements, 0);
    // A file that cannot be read is listed, so that reading it fails.
    !is_read
        || !Metafile::parse_with(&head, &limits).is_err_and(|it| it.kind() == ErrorKind::NotCgm)
}

pub fn has_extension(path: &Path, wanted: &str) -> bool {
    path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case(wanted))
}
