//! Makes the links between metafiles that are converted together lead to their SVG or PDF files.

use std::{
    collections::HashMap,
    path::{Component, Path, PathBuf},
};

use webcgm::fragment::{Fragment, ObjectSelector, PictureSelector};

use super::plan;
use crate::{format::Format, input, job::Job};

pub struct Relinker {
    /// The output of each input.
    outputs: HashMap<PathBuf, PathBuf>,
    format: Format,
}

impl Relinker {
    /// If the outputs are `numbered` by picture, links lead to the first.
    pub fn new(jobs: &[Job], numbered: bool, format: Format) -> Self {
        let whole = jobs.iter().filter(|job| job.fragment.is_none()).filter_map(ends);
        let first = |output: PathBuf| if numbered { plan::numbered(&output, 1) } else { output };
        Self { outputs: whole.map(|(input, output)| (input, first(output))).collect(), format }
    }

    /// What a link becomes in the output of `job`, if it leads to another input.
    pub fn relink(&self, job: &Job, resource: &str, fragment: &Fragment) -> Option<String> {
        let (from_input, from_output) = ends(job)?;
        let linked = normalised(&from_input.parent()?.join(input::path_from_iri(resource)?));
        // A PDF finds its own pages and objects by the address of its metafile.
        if self.format == Format::Pdf && linked == from_input {
            return None;
        }
        let route = route(from_output.parent()?, self.outputs.get(&linked)?);
        let file = input::iri_from_path(&route);
        Some(match (fragment.objects(), fragment.picture()) {
            (Some(ObjectSelector::Id(id)), _) => format!("{file}#{id}"),
            (_, Some(PictureSelector::Sequence(number))) if self.format == Format::Pdf => {
                format!("{file}#page={number}")
            }
            _ => file,
        })
    }
}

fn ends(job: &Job) -> Option<(PathBuf, PathBuf)> {
    Some((normalised(job.source.path()?), normalised(job.output.as_ref()?)))
}

/// `path` without the dot segments that an IRI would lose.
fn normalised(path: &Path) -> PathBuf {
    let mut result = PathBuf::new();
    for component in path.components() {
        match component {
            Component::CurDir => {}
            Component::ParentDir if result.file_name().is_some() => drop(result.pop()),
            _ => result.push(component),
        }
    }
    result
}

/// The relative path from `folder` to `file`.
fn route(folder: &Path, file: &Path) -> PathBuf {
    let shared = folder.iter().zip(file).take_while(|(a, b)| a == b).count();
    let up = folder.iter().skip(shared).map(|_| "..".as_ref());
    up.chain(file.iter().skip(shared)).collect()
}
