//! Finding and reading inputs.

use std::{
    ffi::OsStr,
    fmt,
    fs::File,
    io::{self, Read},
    path::{Path, PathBuf},
};

use webcgm::{Limit, Limits, fragment::Fragment};

use crate::failure::{self, About, Failure, Outcome};

/// Where the bytes of an input come from.
#[derive(Clone, Debug)]
pub enum Source {
    Stdin,
    Path(PathBuf),
}

impl Source {
    /// Reads an `INPUT` argument, which may end in `#fragment`.
    ///
    /// A `#` belongs to the name for as long as there is a file of that name.
    pub fn with_fragment(argument: &Path) -> Outcome<(Self, Option<Fragment>)> {
        let bytes = argument.as_os_str().as_encoded_bytes();
        let marks = (0..bytes.len()).rev().filter(|&at| bytes[at] == b'#');
        let mut divided = marks.filter_map(|at| {
            let name = path_from_bytes(&bytes[..at])?;
            (name.as_os_str() == "-" || name.exists()).then(|| (name, &bytes[at + 1..]))
        });
        match divided.next().filter(|_| !argument.exists()) {
            Some((name, fragment)) => match String::from_utf8_lossy(fragment).parse() {
                Ok(fragment) => Ok((Self::new(&name), Some(fragment))),
                Err(error) => Err(Failure::Usage(format!("{}: {error}", name.display()))),
            },
            None => Ok((Self::new(argument), None)),
        }
    }

    pub fn new(argument: &Path) -> Self {
        if argument.as_os_str() == "-" { Self::Stdin } else { Self::Path(argument.to_owned()) }
    }

    pub fn path(&self) -> Option<&Path> {
        match self {
            Self::Stdin => None,
            Self::Path(path) => Some(path),
        }
    }

    pub fn folder(&self) -> Option<&Path> {
        self.path().filter(|path| path.is_dir())
    }

    pub fn read(&self, limits: &Limits) -> Outcome<Vec<u8>> {
        match self {
            Self::Stdin => read_within(io::stdin().lock(), 0, Limit::InputBytes, limits),
            Self::Path(path) => read_file(path, Limit::InputBytes, limits),
        }
        .about(self)
    }

    /// Reads the companion file that a fragment of this input names, if it names one.
    pub fn companion(&self, fragment: &Fragment, limits: &Limits) -> Outcome<Option<Companion>> {
        let Some(iri) = fragment.companion() else { return Ok(None) };
        let beside = self.path().and_then(Path::parent).unwrap_or(Path::new(""));
        let path = match url::Url::parse(iri) {
            Ok(url) => url.to_file_path().ok().filter(|_| url.scheme() == "file"),
            Err(_) => path_from_iri(iri).filter(|_| !is_remote(iri)).map(|path| beside.join(path)),
        };
        let refusal = || Failure::of(self, format!("the companion {iri} is not a local file"));
        read_companion(&path.ok_or_else(refusal)?, limits).map(Some)
    }
}

impl fmt::Display for Source {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Stdin => f.write_str("standard input"),
            Self::Path(path) => path.display().fmt(f),
        }
    }
}

/// An XML companion file, with the name that messages give it.
pub struct Companion {
    pub name: String,
    pub bytes: Vec<u8>,
}

pub fn read_companion(path: &Path, limits: &Limits) -> Outcome<Companion> {
    let name = path.display().to_string();
    Ok(Companion { bytes: read_file(path, Limit::XmlBytes, limits).about(&name)?, name })
}

/// Reads a file unless it is longer than `limit` allows, which is [`io::ErrorKind::FileTooLarge`].
pub fn read_file(path: &Path, limit: Limit, limits: &Limits) -> io::Result<Vec<u8>> {
    let file = File::open(path)?;
    let length = file.metadata()?.len();
    read_within(file, length, limit, limits)
}

/// `expected` is only a hint, as a pipe or a device has no length.
fn read_within(
    reader: impl Read,
    expected: u64,
    limit: Limit,
    limits: &Limits,
) -> io::Result<Vec<u8>> {
    let most = limits.get(limit);
    let mut needed = expected.to_string();
    if expected <= most {
        let mut bytes = Vec::new();
        bytes.try_reserve_exact(usize::try_from(expected).unwrap_or(usize::MAX))?;
        if reader.take(most.saturating_add(1)).read_to_end(&mut bytes)? as u64 <= most {
            return Ok(bytes);
        }
        needed = format!("at least {}", bytes.len());
    }
    Err(io::Error::new(io::ErrorKind::FileTooLarge, over_limit(needed, limit, limits)))
}

pub fn over_limit(needed: impl fmt::Display, limit: Limit, limits: &Limits) -> String {
    let (most, advice) = (limits.get(limit), failure::raising(limit));
    format!("it needs {needed}, over the {limit} limit of {most}; {advice}")
}

/// The path that the path part of an IRI spells.
pub fn path_from_iri(iri: &str) -> Option<PathBuf> {
    path_from_bytes(&percent_encoding::percent_decode_str(iri).collect::<Vec<_>>())
}

/// The inverse of [`path_from_iri`] for a relative path. It is also safe in HTML.
pub fn iri_from_path(path: &Path) -> String {
    const ESCAPED: &percent_encoding::AsciiSet =
        &percent_encoding::NON_ALPHANUMERIC.remove(b'.').remove(b'-').remove(b'_');
    let escape = |name: &OsStr| {
        percent_encoding::percent_encode(name.as_encoded_bytes(), ESCAPED).to_string()
    };
    path.iter().map(escape).collect::<Vec<_>>().join("/")
}

/// Whether an IRI has a scheme or a host, and so does not name a file beside its base.
pub fn is_remote(iri: &str) -> bool {
    iri.starts_with("//") || iri.split('/').next().is_some_and(|first| first.contains(':'))
}

#[cfg(unix)]
fn path_from_bytes(bytes: &[u8]) -> Option<PathBuf> {
    use std::os::unix::ffi::OsStrExt;
    (!bytes.contains(&0)).then(|| OsStr::from_bytes(bytes).into())
}

#[cfg(not(unix))]
fn path_from_bytes(bytes: &[u8]) -> Option<PathBuf> {
    str::from_utf8(bytes).ok().map(PathBuf::from)
}
