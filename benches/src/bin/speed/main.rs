//! `speed [FOLDER | FILE]...`: measures each stage, and each ratio that has a target, in one run.
//!
//! Each argument is one set of figures. With none, the sets are generated.
//! `speed --write FOLDER` only writes those, so that they can be measured or profiled alone.
//! `speed --pdf [FOLDER | FILE]...` measures PDF instead.

mod drawings;
mod figures;
mod folder;
mod pdf;
mod plain;
mod programs;
mod scaling;
mod vello;
mod wiring;

use std::{env, fs, path::PathBuf};

use benches::Result;

fn main() -> Result {
    let mut arguments: Vec<_> = env::args_os().skip(1).map(PathBuf::from).collect();
    if let [flag, file] = &arguments[..]
        && flag.as_os_str() == scaling::PEAK_FLAG
    {
        return scaling::print_peak(file);
    }
    if let [flag, folder] = &arguments[..]
        && flag.as_os_str() == "--write"
    {
        return drawings::write_sets(folder).map(drop);
    }
    let is_for_pdf = arguments.first().is_some_and(|flag| flag.as_os_str() == "--pdf");
    arguments.drain(..usize::from(is_for_pdf));
    let scratch = tempfile::tempdir()?;
    let scratch = scratch.path();
    let sets = if arguments.is_empty() { drawings::write_sets(scratch)? } else { arguments };
    if is_for_pdf {
        pdf::print_head();
        return sets.iter().try_for_each(|set| pdf::measure(set, &metafiles(set)?, scratch));
    }

    figures::print_head();
    for set in &sets {
        figures::measure(set, &metafiles(set)?, scratch)?;
    }
    println!("\n| Ratio | Measured | Target |\n|---|--:|--:|");
    folder::measure(&metafiles(&sets[0])?, scratch)?;
    scaling::measure(scratch)
}

/// The file itself, or those in the folder whose names end in `.cgm`.
fn metafiles(set: &PathBuf) -> Result<Vec<PathBuf>> {
    if set.is_file() {
        return Ok(vec![set.clone()]);
    }
    let entries = fs::read_dir(set).map_err(|error| format!("{}: {error}", set.display()))?;
    let mut files = entries.map(|entry| Ok(entry?.path())).collect::<Result<Vec<_>>>()?;
    files.retain(|file| file.extension().is_some_and(|it| it.eq_ignore_ascii_case("cgm")));
    files.sort();
    if files.is_empty() {
        return Err(format!("{} has no .cgm files", set.display()).into());
    }
    Ok(files)
}
