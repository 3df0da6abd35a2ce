//! PDF beside `rsvg-convert -f pdf`, which is given our SVG. Both are timed as whole processes.

use std::{
    fs,
    path::{Path, PathBuf},
    process::{Command, Stdio},
};

use benches::{Result, fastest};
use wait4::Wait4;

use crate::programs::{run, sibling};

const RUNS: u32 = 5;

pub fn print_head() {
    println!(
        "| Set | Files | Time | rsvg ÷ ours | Size | ÷ rsvg's | Worst ÷ rsvg's | ÷ the metafile's \
         | Memory ÷ the PNG's |\n|---|{}",
        "--:|".repeat(8)
    );
}

/// Prints the means over `files`, in milliseconds and kilobytes, and the ratios of their sums.
pub fn measure(set: &Path, files: &[PathBuf], scratch: &Path) -> Result {
    let [svg, png, ours, theirs] = ["a.svg", "a.png", "a.pdf", "b.pdf"].map(|it| scratch.join(it));
    let (mut sums, mut worst) = ([0.0; 7], 0.0_f64);
    for file in files {
        let render = |output: &Path| {
            let mut command = sibling("webcgm")?;
            command.args(["render", "--jobs", "1"]).arg(file).arg("-o").arg(output);
            Result::<_>::Ok(command)
        };
        run(&mut render(&svg)?)?;
        let mut rsvg = Command::new("rsvg-convert");
        rsvg.args(["--unlimited", "-f", "pdf", "-o"]).arg(&theirs).arg(&svg);
        let our_time = fastest(RUNS, || run(&mut render(&ours)?))?.0;
        let their_time = fastest(RUNS, || run(&mut rsvg))?.0;
        let [our_size, their_size] = [size(&ours)?, size(&theirs)?];
        let [our_peak, png_peak] = [peak(render(&ours)?)?, peak(render(&png)?)?];
        let row = [our_time, their_time, our_size, their_size, size(file)?, our_peak, png_peak];
        sums.iter_mut().zip(row).for_each(|(sum, value)| *sum += value);
        worst = worst.max(our_size / their_size);
    }
    let ([time, their_time, bytes, their_bytes, input_bytes, peak, png_peak], count) =
        (sums, files.len() as f64);
    println!(
        "| {} | {count} | {:.1} | {:.1} | {:.0} | {:.2} | {worst:.2} | {:.2} | {:.2} |",
        set.file_name().unwrap_or_default().display(),
        time / count,
        their_time / time,
        bytes / count / 1e3,
        bytes / their_bytes,
        bytes / input_bytes,
        peak / png_peak,
    );
    Ok(())
}

fn size(file: &Path) -> Result<f64> {
    Ok(fs::metadata(file)?.len() as f64)
}

/// The most resident memory that `command` has.
fn peak(mut command: Command) -> Result<f64> {
    Ok(command.stderr(Stdio::null()).spawn()?.wait4()?.rusage.maxrss as f64)
}
