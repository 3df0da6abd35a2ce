//! The command on costly files, in a process that the system ends if it takes more than it may.

#![cfg(all(feature = "cli", target_os = "linux"))]

use std::{fs, process::Command, process::Stdio};

use testkit::costly::{self, Case, Job};

/// A process may take 1.2 times its limit and this much.
const CONSTANT: usize = 64 << 20;

/// Gives the errors of a job that asks for `bytes` of memory. It must end by itself.
fn run(case: Case, job: Job, bytes: usize, limit: usize, timeout: usize) -> String {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("a.cgm"), (case.metafile)(bytes)).unwrap();
    // The cap on processor time catches a job that misses its deadline, however busy the machine
    // is.
    let (heap, seconds) = ((limit / 5 * 6 + CONSTANT) >> 10, 2 * timeout + 4);
    let mut command = Command::new("sh");
    command.args(["-c", &format!("ulimit -d {heap} && ulimit -t {seconds} && exec \"$@\""), "sh"]);
    command.arg(env!("CARGO_BIN_EXE_webcgm")).args(job.arguments()).args(["a.cgm", "--untrusted"]);
    command.args([format!("--limit=memory-bytes={limit}"), format!("--timeout={timeout}")]);
    if job.arguments()[0] == "render" {
        command.arg("--jobs=2");
    }
    if let Some(companion) = case.companion {
        fs::write(folder.path().join("a.xcf"), companion(bytes)).unwrap();
        command.args([job.companion_option(), "a.xcf"]);
    }
    let output = command.current_dir(&folder).stdout(Stdio::null()).output().unwrap();
    let errors = String::from_utf8(output.stderr).unwrap();
    let status = output.status;
    assert!(matches!(status.code(), Some(0 | 1)), "{} {job:?}: {status}: {errors}", case.name);
    errors
}

/// Tries every second case, so that two tests share the work.
fn keep_to_128_mebibytes(first: usize) {
    for case in costly::cases().skip(first).step_by(2) {
        case.jobs.iter().for_each(|&job| drop(run(case, job, 100 << 20, 128 << 20, 1)));
    }
}

#[test]
fn half_of_the_costly_files_keep_to_a_small_budget() {
    keep_to_128_mebibytes(0);
}

#[test]
fn the_other_half_do_too() {
    keep_to_128_mebibytes(1);
}

#[test]
fn files_that_ask_for_twice_the_limit_are_refused_within_it() {
    for (limit, names) in [
        (128 << 20, &["texts", "long-polyline", "structures", "palettes", "text-record"][..]),
        (1 << 30, &["texts", "long-polyline"]),
    ] {
        for &name in names {
            let errors = run(costly::case(name), Job::Png, 2 * limit, limit, 600);
            assert!(errors.contains(&format!("memory-bytes limit of {limit}")), "{name}: {errors}");
        }
    }
}
