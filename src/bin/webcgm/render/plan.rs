//! Decides which inputs there are, and where the result of each goes.

use std::{
    collections::HashSet,
    ffi::{OsStr, OsString},
    io::{self, IsTerminal},
    path::{self, Path, PathBuf},
};

use webcgm::fragment::Fragment;

use super::{Arguments, Pictures};
use crate::{
    failure::{Failure, Outcome},
    figure::Format,
    folder::{self, Wanted},
    input::Source,
};

pub struct Plan {
    pub jobs: Vec<Job>,
    /// Folders that are empty or cannot be read.
    pub failures: Vec<Failure>,
    pub format: Format,
    /// Whether the results go into a folder, rather than to a file that `-o` names.
    pub makes_folders: bool,
    /// Whether there are several inputs, or a folder of them.
    pub is_batch: bool,
}

pub struct Job {
    pub source: Source,
    pub fragment: Option<Fragment>,
    /// `None` is standard output.
    pub output: Option<PathBuf>,
    /// Whether it looks like an output that was given without `-o`.
    pub may_be_output: bool,
}

impl Plan {
    pub fn new(arguments: &Arguments) -> Outcome<Self> {
        let inputs = arguments.inputs.iter().map(|argument| Source::with_fragment(argument));
        let inputs = inputs.collect::<Outcome<Vec<_>>>()?;
        if inputs.iter().filter(|(source, _)| source.path().is_none()).count() > 1 {
            return Err(usage("standard input can be read only once"));
        }
        let is_batch = inputs.len() > 1 || inputs.iter().any(|(input, _)| input.folder().is_some());
        let from_stdin = !is_batch && inputs.iter().any(|(source, _)| source.path().is_none());
        let output = arguments.output.as_deref();
        let output = output.unwrap_or(Path::new(if from_stdin { "-" } else { "" }));
        let format = arguments.format.unwrap_or(Format::Png);
        let mut plan =
            Self { jobs: Vec::new(), failures: Vec::new(), format, makes_folders: false, is_batch };
        if takes_folder(output, is_batch)? {
            let last =
                inputs.last().and_then(|(source, _)| source.path()).filter(|it| !it.is_dir());
            let ends_in_image = last.is_some_and(|path| Format::from_extension(path).is_some());
            let may_be_output = ends_in_image && inputs.len() > 1 && arguments.output.is_none();
            plan.fill_folder(inputs, output);
            if let Some(last) = plan.jobs.last_mut() {
                last.may_be_output = may_be_output;
            }
            return Ok(plan);
        }
        let output = (output.as_os_str() != "-").then_some(output);
        match output {
            Some(path) if arguments.format.is_none() => plan.format = format_of(path)?,
            Some(_) => {}
            None => check_stdout(format, arguments.picture)?,
        }
        plan.jobs.extend(inputs.into_iter().map(|(source, fragment)| Job {
            source,
            fragment,
            output: output.map(Path::to_owned),
            may_be_output: false,
        }));
        Ok(plan)
    }

    fn fill_folder(&mut self, inputs: Vec<(Source, Option<Fragment>)>, folder: &Path) {
        let mut wanted = Vec::new();
        for (source, fragment) in inputs {
            let Some(root) = source.folder() else {
                let name = source.path().and_then(Path::file_name).unwrap_or(OsStr::new("stdin"));
                wanted.push(folder.join(name));
                self.jobs.push(Job { source, fragment, output: None, may_be_output: false });
                continue;
            };
            for found in folder::expand(root, Wanted::Drawable) {
                match found {
                    Ok(path) => {
                        wanted.push(folder.join(path.strip_prefix(root).unwrap_or(&path)));
                        let (source, fragment) = (Source::Path(path), fragment.clone());
                        self.jobs.push(Job {
                            source,
                            fragment,
                            output: None,
                            may_be_output: false,
                        });
                    }
                    Err(failure) => self.failures.push(failure),
                }
            }
        }
        for (job, output) in self.jobs.iter_mut().zip(distinct_outputs(&wanted, self.format)) {
            job.output = Some(output);
        }
        self.makes_folders = true;
    }
}

fn usage(message: &str) -> Failure {
    Failure::Usage(message.into())
}

fn takes_folder(output: &Path, is_batch: bool) -> Outcome<bool> {
    let text = output.to_string_lossy();
    if text != "-" && (text.is_empty() || text.ends_with(path::is_separator) || output.is_dir()) {
        return Ok(true);
    }
    if is_batch && (text == "-" || output.exists() || Format::from_extension(output).is_some()) {
        return Err(usage(&format!("-o must be a folder for several inputs, and {text} is not")));
    }
    Ok(is_batch)
}

fn format_of(output: &Path) -> Outcome<Format> {
    match output.extension() {
        None => Ok(Format::Png),
        Some(_) => Format::from_extension(output).ok_or_else(|| {
            usage(&format!("{}: end the name in .png or .svg, or give --format", output.display()))
        }),
    }
}

fn check_stdout(format: Format, pictures: Option<Pictures>) -> Outcome {
    if pictures == Some(Pictures::All) {
        return Err(usage("--picture all writes several files, so it needs -o FILE or -o DIR"));
    }
    if format == Format::Png && io::stdout().is_terminal() {
        return Err(usage("a PNG would garble the terminal; give -o FILE, or redirect the output"));
    }
    Ok(())
}

/// Gives each input the extension of `format`. Where two would then be the same, the later keeps
/// its own extension too, and is numbered if that is not enough.
fn distinct_outputs(inputs: &[PathBuf], format: Format) -> Vec<PathBuf> {
    let mut taken = HashSet::new();
    let mut claim = |input: &Path, stem: &OsStr, suffix: &str| {
        let mut name = stem.to_owned();
        name.push(format!("{suffix}.{}", format.extension()));
        let output = input.with_file_name(name);
        taken.insert(identity(&output)).then_some(output)
    };
    let plain: Vec<_> = inputs.iter().map(|input| claim(input, stem(input), "")).collect();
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

fn stem(input: &Path) -> &OsStr {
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

/// The output for picture `number` of several: `NAME-2.png`.
pub fn numbered(output: &Path, number: usize) -> PathBuf {
    let mut name = output.file_stem().unwrap_or_default().to_owned();
    name.push(format!("-{number}"));
    if let Some(extension) = output.extension() {
        name.push(".");
        name.push(extension);
    }
    output.with_file_name(name)
}
