//! The inputs of a command that writes a file for each, and the names of those files.

use std::{
    collections::HashSet,
    ffi::{OsStr, OsString},
    path::{self, Path, PathBuf},
};

use webcgm::fragment::Fragment;

use crate::{
    console,
    failure::{Failure, Outcome},
    folder::{self, Wanted},
    input::Source,
};

pub struct Job {
    pub source: Source,
    pub fragment: Option<Fragment>,
    /// `None` is standard output.
    pub output: Option<PathBuf>,
    /// Whether it looks like an output that was given without `-o`.
    pub may_be_output: bool,
}

/// What the user is told about an input, whether or not it fails.
#[derive(Default, PartialEq)]
pub struct Remarks {
    pub warnings: Vec<String>,
    /// How many pictures it has, if it has several and none was chosen.
    pub unchosen: Option<usize>,
    /// Whether a drawing is a speck in its image.
    pub is_speck: bool,
    /// Whether `--update` has left its output as it was.
    pub is_up_to_date: bool,
}

impl Remarks {
    /// The warnings of an input that `has_failed` may be the reason, and are printed even when
    /// quiet.
    pub fn print(&self, source: &Source, has_failed: bool) {
        if console::is_quiet() && !has_failed {
            return;
        }
        for warning in &self.warnings {
            console::alert(format_args!("warning: {source}: {warning}"));
        }
        if self.is_speck {
            console::note(format_args!(
                "note: {source}: the drawing takes up very little of the picture; see --crop"
            ));
        }
        if let Some(count) = self.unchosen {
            console::note(format_args!(
                "note: {source}: only the first of {count} pictures is drawn; \
                 see --picture N and --picture all"
            ));
        }
    }
}

/// The `INPUT` arguments, each with its fragment.
pub struct Inputs(pub Vec<(Source, Option<Fragment>)>);

impl Inputs {
    pub fn new(arguments: &[PathBuf]) -> Outcome<Self> {
        let inputs = arguments.iter().map(|argument| Source::with_fragment(argument));
        let inputs = inputs.collect::<Outcome<Vec<_>>>()?;
        if inputs.iter().filter(|(source, _)| source.path().is_none()).count() > 1 {
            return Err(Failure::Usage("standard input can be read only once".into()));
        }
        Ok(Self(inputs))
    }

    /// Whether there are several, or a folder.
    pub fn is_batch(&self) -> bool {
        self.0.len() > 1 || self.0.iter().any(|(source, _)| source.folder().is_some())
    }

    /// Whether standard input is the only one.
    pub fn is_stdin(&self) -> bool {
        matches!(self.0[..], [(Source::Stdin, _)])
    }

    /// Adds to `jobs` one with no output for each metafile, and to `failures` the folders that are
    /// empty or cannot be read. Gives the place of each job in a folder of results.
    pub fn list(self, jobs: &mut Vec<Job>, failures: &mut Vec<Failure>) -> Vec<PathBuf> {
        let mut wanted = Vec::new();
        for (source, fragment) in self.0 {
            let Some(root) = source.folder() else {
                let name = source.path().and_then(Path::file_name).unwrap_or(OsStr::new("stdin"));
                wanted.push(name.into());
                jobs.push(Job { source, fragment, output: None, may_be_output: false });
                continue;
            };
            for found in folder::expand(root, Wanted::Drawable) {
                match found {
                    Ok(path) => {
                        wanted.push(path.strip_prefix(root).unwrap_or(&path).to_owned());
                        let (source, fragment) = (Source::Path(path), fragment.clone());
                        jobs.push(Job { source, fragment, output: None, may_be_output: false });
                    }
                    Err(failure) => failures.push(failure),
                }
            }
        }
        wanted
    }
}

/// Whether the value of `-o` is a folder, or is spelled as one.
pub fn names_folder(output: &Path) -> bool {
    let text = output.to_string_lossy();
    text != "-" && (text.is_empty() || text.ends_with(path::is_separator) || output.is_dir())
}

/// Gives each input the extension that `extension` has for it. Where two would then be the same,
/// the one whose name changes, or else the later, keeps its own extension too, and is numbered if
/// that is not enough.
pub fn distinct_outputs(inputs: &[PathBuf], extension: impl Fn(&Path) -> String) -> Vec<PathBuf> {
    let mut taken = HashSet::new();
    let mut claim = |input: &Path, stem: &OsStr, suffix: &str| {
        let mut name = stem.to_owned();
        name.push(format!("{suffix}.{}", extension(input)));
        let output = input.with_file_name(name);
        taken.insert(identity(&output)).then_some(output)
    };
    let is_kept = |input: &Path| {
        let name = [stem(input), extension(input).as_ref()].join(OsStr::new("."));
        input.file_name() == Some(&name)
    };
    let mut plain = vec![None; inputs.len()];
    for turn in [true, false] {
        for (input, plain) in inputs.iter().zip(&mut plain).filter(|it| is_kept(it.0) == turn) {
            *plain = claim(input, stem(input), "");
        }
    }
    let outputs = inputs.iter().zip(plain).map(|(input, plain)| {
        let name = input.file_name().unwrap_or_default();
        let mut output = plain;
        if output.is_none() && name != stem(input) {
            output = claim(input, name, "");
        }
        let mut number = 1;
        loop {
            match output {
                Some(output) => return output,
                None => number += 1,
            }
            output = claim(input, stem(input), &format!("-{number}"));
        }
    });
    outputs.collect()
}

pub fn stem(input: &Path) -> &OsStr {
    folder::metafile_stem(input).or(input.file_stem()).unwrap_or_default()
}

/// What the usual file system compares.
fn identity(path: &Path) -> OsString {
    if cfg!(any(windows, target_os = "macos")) {
        path.to_string_lossy().to_lowercase().into()
    } else {
        path.into()
    }
}
