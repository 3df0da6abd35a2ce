//! Finding and reading inputs.

use std::{
    ffi::OsStr,
    fmt,
    fs::File,
    io::{self, Read, Seek},
    path::{Path, PathBuf},
};

use webcgm::{
    Budget, ErrorKind, Limit, Limits, Reservation,
    check::{self, Subject},
    fragment::Fragment,
};

use crate::{
    failure::{self, About, Failure, Outcome},
    folder, output,
};

/// An input that can be read again.
pub trait Seekable: Read + Seek {}

impl<T: Read + Seek> Seekable for T {}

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

    pub fn read(&self, budget: &Budget) -> Outcome<Vec<u8>> {
        match self {
            Self::Stdin => read_within(io::stdin().lock(), 0, Limit::InputBytes, budget),
            Self::Path(path) => read_file(path, Limit::InputBytes, budget),
        }
        .map_err(|error| error.about(self))
    }

    /// Opens it to be read more than once. What comes through a pipe is kept first.
    pub fn open_seekable(&self, limits: &Limits) -> Outcome<Box<dyn Seekable>> {
        let pipe: Box<dyn Read> = match self {
            Self::Stdin => Box::new(io::stdin().lock()),
            Self::Path(path) if path.is_file() => {
                return Ok(Box::new(File::open(path).about(self)?));
            }
            Self::Path(path) => Box::new(File::open(path).about(self)?),
        };
        let most = limits.get(Limit::InputBytes);
        Ok(Box::new(output::staged(|kept| {
            match io::copy(&mut pipe.take(most.saturating_add(1)), kept).about(self)? {
                length if length <= most => Ok(()),
                length => {
                    let needed = format!("at least {length}");
                    Err(Failure::of(self, over_limit(needed, Limit::InputBytes, limits)))
                }
            }
        })?))
    }

    /// Reads the companion file that a fragment of this input names, if it names one.
    pub fn companion(&self, fragment: &Fragment, budget: &Budget) -> Outcome<Option<Companion>> {
        let Some(iri) = fragment.companion() else { return Ok(None) };
        let refusal = || Failure::of(self, format!("the companion {iri} is not a local file"));
        read_companion(&self.companion_path(iri).ok_or_else(refusal)?, budget).map(Some)
    }

    /// The local file that `iri` names, from the place of this input.
    pub fn companion_path(&self, iri: &str) -> Option<PathBuf> {
        let beside = self.path().and_then(Path::parent).unwrap_or(Path::new(""));
        match url::Url::parse(iri) {
            Ok(url) => url.to_file_path().ok().filter(|_| url.scheme() == "file"),
            Err(_) => path_from_iri(iri).filter(|_| !is_remote(iri)).map(|path| beside.join(path)),
        }
    }

    /// Reads the companion files that have this input's name. An `.xml` file may be a data module
    /// or anything else, and counts only if its root is `webcgm`. An empty one counts too, so that
    /// a failed export is reported.
    pub fn paired_companions(&self, budget: &Budget) -> Outcome<Vec<Companion>> {
        let mut companions = Vec::new();
        for path in self.path().into_iter().flat_map(folder::namesakes) {
            let companion = read_companion(&path, budget)?;
            let is_companion = folder::has_extension(&path, "xcf")
                || companion.bytes.trim_ascii().is_empty()
                || match check::validate_within(&companion.bytes, budget) {
                    Ok(report) => report.subject() == Subject::Companion,
                    Err(error) if error.kind() == ErrorKind::NotCgm => false,
                    Err(error) => return Err(Failure::of_library(companion.name, &error)),
                };
            companions.extend(is_companion.then_some(companion));
        }
        Ok(companions)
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

impl Companion {
    /// Makes the bytes of `companions` count against a job's budget.
    pub fn reserve(companions: &[Self], budget: &Budget) -> webcgm::Result<Reservation> {
        budget.reserve(companions.iter().map(|companion| companion.bytes.len() as u64).sum())
    }
}

pub fn read_companion(path: &Path, budget: &Budget) -> Outcome<Companion> {
    let name = path.display().to_string();
    let bytes = read_file(path, Limit::XmlBytes, budget).map_err(|error| error.about(&name))?;
    Ok(Companion { bytes, name })
}

/// Why a file was not read.
pub enum Unread {
    /// It is [`io::ErrorKind::FileTooLarge`] if the file is longer than its limit allows.
    Io(io::Error),
    /// The budget ran out.
    Budget(webcgm::Error),
}

impl Unread {
    pub fn about(self, name: impl fmt::Display) -> Failure {
        match self {
            Self::Io(error) => Failure::of(name, error),
            Self::Budget(error) => Failure::of_library(name, &error),
        }
    }
}

/// Reads a file unless it is longer than `limit` allows, or than the budget has room for.
pub fn read_file(path: &Path, limit: Limit, budget: &Budget) -> Result<Vec<u8>, Unread> {
    let file = File::open(path).map_err(Unread::Io)?;
    let length = file.metadata().map_err(Unread::Io)?.len();
    read_within(file, length, limit, budget)
}

/// `expected` is only a hint, as a pipe or a device has no length.
fn read_within(
    mut reader: impl Read,
    expected: u64,
    limit: Limit,
    budget: &Budget,
) -> Result<Vec<u8>, Unread> {
    const PIECE: usize = 1 << 20;
    let too_large = |needed: String| {
        let message = over_limit(needed, limit, budget.limits());
        Unread::Io(io::Error::new(io::ErrorKind::FileTooLarge, message))
    };
    let most = budget.limits().get(limit);
    if expected > most {
        return Err(too_large(expected.to_string()));
    }
    let (mut bytes, mut held) = (Vec::new(), budget.reserve(0).map_err(Unread::Budget)?);
    // The byte after the expected end shows whether it is the end.
    let mut capacity = expected.saturating_add(1);
    loop {
        held.resize(capacity).and_then(|()| budget.poll()).map_err(Unread::Budget)?;
        let room = usize::try_from(capacity).unwrap_or(usize::MAX) - bytes.len();
        bytes.try_reserve_exact(room).map_err(|error| Unread::Io(error.into()))?;
        let wanted = room.min(PIECE);
        let read = (&mut reader).take(wanted as u64).read_to_end(&mut bytes).map_err(Unread::Io)?;
        if bytes.len() as u64 > most {
            return Err(too_large(format!("at least {}", bytes.len())));
        } else if read < wanted {
            bytes.shrink_to_fit();
            return Ok(bytes);
        } else if read == room {
            capacity = (capacity + (capacity / 8).max(PIECE as u64)).min(most.saturating_add(1));
        }
    }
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
