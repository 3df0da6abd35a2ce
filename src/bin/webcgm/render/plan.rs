//! Decides which inputs there are, and where the result of each goes.

use std::{
    io::{self, IsTerminal},
    path::{Path, PathBuf},
};

use super::{Arguments, Pictures};
use crate::{
    failure::{Failure, Outcome},
    format::Format,
    job::{self, Inputs, Job},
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
        let inputs = Inputs::new(&arguments.inputs)?;
        let (is_batch, from_stdin) = (inputs.is_batch(), inputs.is_stdin());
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
                inputs.0.last().and_then(|(source, _)| source.path()).filter(|it| !it.is_dir());
            let ends_in_image = last.is_some_and(|path| Format::from_extension(path).is_some());
            let may_be_output = ends_in_image && inputs.0.len() > 1 && arguments.output.is_none();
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

    fn fill_folder(&mut self, inputs: Inputs, folder: &Path) {
        let wanted: Vec<_> = self.add_jobs(inputs).iter().map(|name| folder.join(name)).collect();
        let outputs = job::distinct_outputs(&wanted, |_| self.format.extension().into());
        for (job, output) in self.jobs.iter_mut().zip(outputs) {
            job.output = Some(output);
        }
        self.makes_folders = true;
    }

    /// Adds a job with no output for each metafile. Gives the place of each in a folder of results.
    fn add_jobs(&mut self, inputs: Inputs) -> Vec<PathBuf> {
        inputs.list(&mut self.jobs, &mut self.failures)
    }
}

fn usage(message: &str) -> Failure {
    Failure::Usage(message.into())
}

fn takes_folder(output: &Path, is_batch: bool, format: Option<Format>) -> Outcome<bool> {
    let text = output.to_string_lossy();
    if job::names_folder(output) {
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
