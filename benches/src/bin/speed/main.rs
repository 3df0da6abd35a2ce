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

use std::{env, path::PathBuf};

use benches::{Result, metafiles};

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
