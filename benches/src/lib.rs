//! What the benchmarks share. `docs/performance.md` describes them.

use std::{
    error::Error,
    fs,
    path::{Path, PathBuf},
    time::Instant,
};

pub type Result<T = (), E = Box<dyn Error>> = std::result::Result<T, E>;

/// The least time in milliseconds that `work` takes in several runs, and its last result.
///
/// The least is the run that the rest of the machine disturbed least.
pub fn fastest<T>(runs: u32, mut work: impl FnMut() -> Result<T>) -> Result<(f64, T)> {
    let mut timed = || {
        let start = Instant::now();
        let result = std::hint::black_box(work()?);
        Result::<_>::Ok((start.elapsed().as_secs_f64() * 1e3, result))
    };
    let (mut least, mut result) = timed()?;
    for _ in 1..runs {
        drop(result);
        let time;
        (time, result) = timed()?;
        least = least.min(time);
    }
    Ok((least, result))
}

/// The most memory that this process has had, in megabytes. Linux only.
pub fn peak_megabytes() -> Result<f64> {
    let status = fs::read_to_string("/proc/self/status")?;
    let line = status.lines().find_map(|line| line.strip_prefix("VmHWM:"));
    let kibibytes: f64 = line.ok_or("no VmHWM")?.trim_end_matches("kB").trim().parse()?;
    Ok(kibibytes * 1024.0 / 1e6)
}

/// The file itself, or those in the folder whose names end in `.cgm`.
pub fn metafiles(set: &Path) -> Result<Vec<PathBuf>> {
    if set.is_file() {
        return Ok(vec![set.into()]);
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
