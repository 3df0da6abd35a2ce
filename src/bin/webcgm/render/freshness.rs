//! Tells whether an output is newer than all that it is made from, for `--update`.

use std::{
    fs,
    path::{Path, PathBuf},
    time::SystemTime,
};

use walkdir::WalkDir;

use super::Arguments;
use crate::{folder, job::Job};

/// Whether `output` is a file that was written after the last change to the inputs of `jobs`, and
/// to the `latest` of the S1000D modules.
pub fn is_newer(output: &Path, jobs: &[Job], arguments: &Arguments, latest: Option<&Path>) -> bool {
    let written = output.is_file().then(|| modified(output)).flatten();
    let shared = arguments.xcf.iter().cloned().chain(arguments.fonts.aci_path());
    let shared = shared.chain(latest.map(Path::to_owned)).map(Some);
    let own = jobs.iter().flat_map(|job| inputs_of(job, arguments));
    // The time of a folder tells that a file has come or gone. The output's own folder changes
    // whenever that is written.
    let beside = output.canonicalize().ok().and_then(|path| Some(path.parent()?.to_owned()));
    let folders = arguments.inputs.iter().filter(|input| arguments.combine && input.is_dir());
    let folders = folders.flat_map(WalkDir::new).flatten().filter(|it| it.file_type().is_dir());
    let folders = folders.map(|it| it.path().canonicalize().ok()).filter(|it| *it != beside);
    written.is_some_and(|written| {
        let mut times = shared.chain(own).chain(folders).map(|path| modified(&path?));
        times.all(|time| time.is_some_and(|time| time < written))
    })
}

/// The file that changed last.
pub fn latest(files: &[PathBuf]) -> Option<PathBuf> {
    files.iter().max_by_key(|path| modified(path)).cloned()
}

fn modified(path: &Path) -> Option<SystemTime> {
    fs::metadata(path).and_then(|metadata| metadata.modified()).ok()
}

/// The files of one job. `None` is an input that has no time, such as standard input.
fn inputs_of(job: &Job, arguments: &Arguments) -> Vec<Option<PathBuf>> {
    let path = job.source.path().filter(|path| path.is_file());
    let iris = arguments.fragment.iter().chain(&job.fragment).filter_map(|it| it.companion());
    let named = iris.map(|iri| job.source.companion_path(iri));
    let paired = path.filter(|_| arguments.pair_xcf).into_iter().flat_map(folder::namesakes);
    named.chain(paired.map(Some)).chain([path.map(Path::to_owned)]).collect()
}
