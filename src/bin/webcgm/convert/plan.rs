//! Decides which inputs there are, and where the result of each goes.

use std::{
    io::{self, IsTerminal},
    path::Path,
};

use webcgm::fragment::Fragment;

use super::{Arguments, Encoding};
use crate::{
    console,
    failure::{Failure, Outcome},
    folder,
    job::{self, Inputs, Job},
};

pub struct Plan {
    pub jobs: Vec<Job>,
    /// Folders that are empty or cannot be read.
    pub failures: Vec<Failure>,
    pub gzip: bool,
    /// Whether the results go into a folder, rather than to a file that `-o` names.
    pub makes_folders: bool,
    /// Whether there are several inputs, or a folder of them.
    pub is_batch: bool,
}

impl Plan {
    pub fn new(arguments: &Arguments) -> Outcome<Self> {
        let inputs = Inputs::new(&arguments.inputs)?;
        let mut fragments = inputs.0.iter().filter_map(|(_, fragment)| fragment.as_ref());
        fragments.try_for_each(|fragment| check_fragment(fragment, arguments))?;
        let is_batch = inputs.is_batch();
        let output = arguments.output.as_deref().or(inputs.is_stdin().then_some(Path::new("-")));
        let output = output.filter(|path| !path.as_os_str().is_empty());
        let Some(output) = output else {
            return Err(usage("an input is never overwritten, so give -o FILE, -o DIR or -o -"));
        };
        let (is_stdout, is_folder) = (output.as_os_str() == "-", job::names_folder(output));
        if is_batch && !is_folder && (is_stdout || output.exists() || is_named_as_file(output)) {
            let output = output.display();
            return Err(usage(&format!(
                "-o must be a folder for several inputs, and {output} is not"
            )));
        }
        let makes_folders = is_batch || is_folder;
        let gzip = arguments.gzip || !makes_folders && is_named_as_gzip(output);
        let is_legible = arguments.encoding == Some(Encoding::Text) && !gzip;
        if is_stdout && !is_legible && io::stdout().is_terminal() {
            let hint = "give -o FILE or --encoding text, or redirect the output";
            return Err(usage(&format!("a binary file would garble the terminal; {hint}")));
        }
        let (mut jobs, mut failures) = (Vec::new(), Vec::new());
        let names = inputs.list(&mut jobs, &mut failures);
        let outputs = if makes_folders {
            let wanted: Vec<_> = names.iter().map(|name| output.join(name)).collect();
            let outputs = job::distinct_outputs(&wanted, |input| extension(input, gzip));
            for ((job, wanted), output) in jobs.iter().zip(&wanted).zip(&outputs) {
                if job::stem(wanted) != job::stem(output) {
                    let (source, output) = (&job.source, output.display());
                    console::note(format_args!(
                        "note: {source}: its name is taken, so it becomes {output}"
                    ));
                }
            }
            outputs
        } else {
            Vec::from_iter((!is_stdout).then(|| output.to_owned()))
        };
        jobs.iter_mut().zip(outputs).for_each(|(job, output)| job.output = Some(output));
        Ok(Self { jobs, failures, gzip, makes_folders, is_batch })
    }
}

fn usage(message: &str) -> Failure {
    Failure::Usage(message.into())
}

/// A fragment may name a companion file, or the picture that companion files are for.
fn check_fragment(fragment: &Fragment, arguments: &Arguments) -> Outcome {
    let has_companions = !arguments.xcf.is_empty() || arguments.pair_xcf;
    let reason = match fragment.picture() {
        _ if fragment.companion().is_some() => return Ok(()),
        Some(_) if fragment.objects().is_none() && arguments.picture.is_some() => {
            "--picture chooses the picture already"
        }
        Some(_) if fragment.objects().is_none() && has_companions => return Ok(()),
        Some(_) if fragment.objects().is_none() => {
            "a fragment only chooses the picture for --xcf; to take one out, give --picture N"
        }
        _ => "a view or a highlight has no place in a metafile",
    };
    Err(usage(&format!("#{fragment}: {reason}")))
}

fn is_named_as_file(path: &Path) -> bool {
    folder::metafile_stem(path).is_some()
}

fn is_named_as_gzip(path: &Path) -> bool {
    folder::has_extension(path, "cgz") || folder::has_extension(path, "gz")
}

/// The extension of the result for `input`. Links and modules name a figure by its file, so one
/// that suits stays as it is, and another keeps its letter case.
fn extension(input: &Path, gzip: bool) -> String {
    let name = input.file_name().unwrap_or_default().to_string_lossy();
    let stem = folder::metafile_stem(input).map(|stem| stem.to_string_lossy());
    let own = stem.and_then(|stem| name.get(stem.len() + 1..)).unwrap_or_default();
    let usual = if gzip { "cgz" } else { "cgm" };
    if !own.is_empty() && is_named_as_gzip(input) == gzip {
        own.into()
    } else if own.starts_with('C') {
        usual.to_uppercase()
    } else {
        usual.into()
    }
}
