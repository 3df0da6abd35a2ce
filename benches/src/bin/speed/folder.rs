//! A folder on one core and on two.

use std::{
    fs,
    path::{Path, PathBuf},
};

use benches::{Result, fastest};

use crate::programs::{run, sibling};

/// The set is repeated up to this many files.
const FILES: usize = 200;

pub fn measure(files: &[PathBuf], scratch: &Path) -> Result {
    let input = scratch.join("folder");
    fs::create_dir(&input)?;
    for (index, file) in files.iter().cycle().take(FILES.max(files.len())).enumerate() {
        fs::copy(file, input.join(format!("{index}.cgm")))?;
    }
    let mut outputs = (0..).map(|index| scratch.join(format!("out-{index}")));
    let mut time = |jobs| {
        let timed = fastest(3, || {
            let mut command = sibling("webcgm")?;
            command.arg("render").arg(&input).args(["--width", "2000", "--jobs", jobs, "-o"]);
            run(command.args(outputs.next()))
        });
        timed.map(|(time, ())| time)
    };
    println!(
        "| A folder of the first set, one core ÷ two | {:.2} | ≥ 1.7 |",
        time("1")? / time("2")?
    );
    Ok(())
}
