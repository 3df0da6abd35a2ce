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
    folder::{self, Wanted},
    format::Format,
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
    /// With `--combine`, the one output of all jobs. `None` within is standard output.
    pub combined: Option<Option<PathBuf>>,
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
        let plan = Self::of_inputs(arguments)?;
        let (look, coding) = (&arguments.look, arguments.coding);
        for (is_given, option, format) in [
            (arguments.combine, "--combine", Format::Pdf),
            (look.page.is_some(), "--page", Format::Pdf),
            (look.margin.is_some(), "--margin", Format::Pdf),
            (coding.bitonal, "--bitonal", Format::Tiff),
            (coding.quality.is_some(), "--quality", Format::Jpeg),
        ] {
            if is_given && plan.format != format {
                let (wanted, chosen) = (format.name(), plan.format.name());
                let hint = format!("give --format {}", wanted.to_lowercase());
                return Err(usage(&format!(
                    "{option} is for {wanted}, and not for {chosen}; {hint}"
                )));
            }
        }
        Ok(plan)
    }

    /// Whether each picture of an input gets a file of its own, with its number.
    pub fn is_numbered(&self, arguments: &Arguments) -> bool {
        arguments.picture == Some(Pictures::All) && self.format != Format::Pdf
    }

    fn of_inputs(arguments: &Arguments) -> Outcome<Self> {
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
        let (jobs, failures) = (Vec::new(), Vec::new());
        let mut plan =
            Self { jobs, failures, format, makes_folders: false, is_batch, combined: None };
        if arguments.combine {
            if takes_folder(output, false, None)? {
                return Err(usage("--combine writes one file, so it needs -o FILE.pdf or -o -"));
            }
            plan.format = Format::Pdf;
            plan.combined = Some(plan.single_output(output, arguments)?);
            plan.add_jobs(inputs);
            return Ok(plan);
        } else if takes_folder(output, is_batch, arguments.format)? {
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
        let output = plan.single_output(output, arguments)?;
        plan.add_jobs(inputs);
        plan.jobs.iter_mut().for_each(|job| job.output = output.clone());
        Ok(plan)
    }

    /// Settles the format for the one file `output`, and gives that unless it is standard output.
    fn single_output(&mut self, output: &Path, arguments: &Arguments) -> Outcome<Option<PathBuf>> {
        self.format = match arguments.format {
            Some(format) => format,
            None if output.extension().is_some() => format_of(output)?,
            None => self.format,
        };
        if output.as_os_str() == "-" {
            return check_stdout(self, arguments).map(|()| None);
        }
        Ok(Some(output.to_owned()))
    }

    fn fill_folder(&mut self, inputs: Vec<(Source, Option<Fragment>)>, folder: &Path) {
        let wanted: Vec<_> = self.add_jobs(inputs).iter().map(|name| folder.join(name)).collect();
        for (job, output) in self.jobs.iter_mut().zip(distinct_outputs(&wanted, self.format)) {
            job.output = Some(output);
        }
        self.makes_folders = true;
    }

    /// Adds a job with no output for each metafile. Gives the place of each in a folder of results.
    fn add_jobs(&mut self, inputs: Vec<(Source, Option<Fragment>)>) -> Vec<PathBuf> {
        let mut wanted = Vec::new();
        for (source, fragment) in inputs {
            let Some(root) = source.folder() else {
                let name = source.path().and_then(Path::file_name).unwrap_or(OsStr::new("stdin"));
                wanted.push(name.into());
                self.jobs.push(Job { source, fragment, output: None, may_be_output: false });
                continue;
            };
            for found in folder::expand(root, Wanted::Drawable) {
                match found {
                    Ok(path) => {
                        wanted.push(path.strip_prefix(root).unwrap_or(&path).to_owned());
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
        wanted
    }
}

fn usage(message: &str) -> Failure {
    Failure::Usage(message.into())
}

fn takes_folder(output: &Path, is_batch: bool, format: Option<Format>) -> Outcome<bool> {
    let text = output.to_string_lossy();
    if text != "-" && (text.is_empty() || text.ends_with(path::is_separator) || output.is_dir()) {
        return Ok(true);
    }
    // A folder of images for the screen may be named after a printed document.
    let is_for_screen = |format| matches!(format, Format::Png | Format::Svg);
    let named = Format::from_extension(output);
    let named = named.filter(|&named| is_for_screen(named) || !format.is_some_and(is_for_screen));
    if is_batch && (text == "-" || output.exists() || named.is_some()) {
        let is_pdf = format.or(named) == Some(Format::Pdf);
        let hint = if is_pdf { "; --combine puts them all into one PDF" } else { "" };
        return Err(usage(&format!(
            "-o must be a folder for several inputs, and {text} is not{hint}"
        )));
    }
    Ok(is_batch)
}

fn format_of(output: &Path) -> Outcome<Format> {
    let hint = "end the name in .png or .svg, or in .pdf, .tif or .jpg, or give --format";
    Format::from_extension(output).ok_or_else(|| usage(&format!("{}: {hint}", output.display())))
}

fn check_stdout(plan: &Plan, arguments: &Arguments) -> Outcome {
    let format = plan.format;
    if plan.is_numbered(arguments) {
        return Err(usage("--picture all writes several files, so it needs -o FILE or -o DIR"));
    }
    if arguments.update {
        return Err(usage("--update compares files, so it needs -o FILE or -o DIR"));
    }
    if format != Format::Svg && io::stdout().is_terminal() {
        let hint = "give -o FILE, or redirect the output";
        return Err(usage(&format!("a {} would garble the terminal; {hint}", format.name())));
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
