//! Files that are made to take much memory or time, at any size.
//!
//! Each takes the bytes of memory that it should ask for, roughly. Most are gzip streams of many
//! equal members, so they are small and quick to make however much they inflate to.

mod drawing;
mod numbers;
mod rasters;
mod reading;
mod stream;
mod structures;

/// What is done with a file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Job {
    Png,
    /// A PNG of 8,000 by 8,000 pixels.
    Poster,
    Svg,
    Pdf,
    /// These three have the size of a [`Job::Poster`].
    Tiff,
    Bitonal,
    Jpeg,
    /// A PNG after following [`FRAGMENT`].
    Navigate,
    /// The description as JSON, which has every extent.
    Info,
    /// A PNG after finding the callouts.
    Callouts,
    /// A PNG after applying the companion, which is an S1000D module.
    Module,
    Check,
    /// A check by the declared profile, which decodes rasters and follows links.
    Declared,
    Dump,
    /// Converting to each encoding.
    ToBinary,
    ToText,
    /// Converting with the callouts, and with the companion.
    Amend,
    /// The description as a companion file.
    Xcf,
}

/// It names every structure in the files that have any.
pub const FRAGMENT: &str = "name(n,zoom+newHighlight)";

impl Job {
    /// The arguments of the command that does it, which writes to standard output.
    pub fn arguments(self) -> Vec<&'static str> {
        let poster = |format: &[_]| [&Self::Poster.arguments(), format].concat();
        let fixed: &[_] = match self {
            Self::Png | Self::Module => &["render", "-o", "-"],
            Self::Callouts => &["render", "-o", "-", "--callouts"],
            Self::Poster => &["render", "-o", "-", "--width", "8000", "--height", "8000"],
            Self::Svg => &["render", "-o", "-", "--format", "svg"],
            Self::Pdf => &["render", "-o", "-", "--format", "pdf"],
            Self::Tiff => return poster(&["--format", "tiff"]),
            Self::Bitonal => return poster(&["--format", "tiff", "--bitonal"]),
            Self::Jpeg => return poster(&["--format", "jpeg"]),
            Self::Navigate => &["render", "-o", "-", "--fragment", FRAGMENT],
            Self::Info => &["info", "--json"],
            Self::Check => &["check"],
            Self::Declared => &["check", "--profile", "declared"],
            Self::Dump => &["dump"],
            Self::ToBinary => &["convert", "-o", "-"],
            Self::ToText => &["convert", "-o", "-", "--encoding", "text"],
            Self::Amend => &["convert", "-o", "-", "--callouts"],
            Self::Xcf => &["info", "--format", "xcf"],
        };
        fixed.to_vec()
    }

    /// The option of that command that takes a case's companion.
    pub fn companion_option(self) -> &'static str {
        if self == Self::Module { "--s1000d" } else { "--xcf" }
    }
}

#[derive(Clone, Copy)]
pub struct Case {
    pub name: &'static str,
    /// The jobs that it is costly for.
    pub jobs: &'static [Job],
    pub metafile: fn(usize) -> Vec<u8>,
    /// A companion file that is applied to the metafile.
    pub companion: Option<fn(usize) -> Vec<u8>>,
}

impl Case {
    const fn new(name: &'static str, jobs: &'static [Job], metafile: fn(usize) -> Vec<u8>) -> Self {
        Self { name, jobs, metafile, companion: None }
    }
}

pub fn cases() -> impl Iterator<Item = Case> {
    [reading::CASES, drawing::CASES, rasters::CASES, structures::CASES, numbers::CASES]
        .into_iter()
        .flatten()
        .copied()
}

pub fn case(name: &str) -> Case {
    cases().find(|case| case.name == name).expect("a case has this name")
}
