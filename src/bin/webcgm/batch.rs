//! Converts many files at once, each on one thread.

use std::{
    collections::HashSet,
    io::{self, IsTerminal},
    panic::{self, AssertUnwindSafe},
    path::PathBuf,
    sync::{
        Mutex, MutexGuard, PoisonError,
        atomic::{AtomicUsize, Ordering::Relaxed},
    },
    thread,
    time::Instant,
};

use indicatif::{ProgressBar, ProgressStyle};

use crate::{
    console::{self, counted},
    failure::{Failure, Outcome},
    job::{Job, Remarks},
    output,
};

type Convert<'a> = dyn Fn(&Job, &mut Remarks) -> Outcome + Sync + 'a;

struct Batch<'a> {
    convert: &'a Convert<'a>,
    jobs: &'a [Job],
    progress: ProgressBar,
    next: AtomicUsize,
    warned: AtomicUsize,
    failed: AtomicUsize,
    up_to_date: AtomicUsize,
    /// The folders that were reported as unwritable. No more files are made for them.
    unwritable: Mutex<HashSet<PathBuf>>,
}

/// Reports `failures`, does the jobs, and sums up with the verb `done`.
pub fn run(
    jobs: &[Job],
    failures: &[Failure],
    convert: &Convert<'_>,
    threads: usize,
    done: &str,
) -> Outcome {
    let start = Instant::now();
    failures.iter().for_each(Failure::print);
    if jobs.is_empty() {
        return Err(Failure::Reported);
    }
    let [next, warned, failed, up_to_date] = [0; 4].map(AtomicUsize::new);
    let progress = progress_bar(jobs.len());
    let unwritable = Mutex::default();
    let batch = Batch { convert, jobs, progress, next, warned, failed, up_to_date, unwritable };
    thread::scope(|scope| {
        for _ in 1..threads.min(jobs.len()) {
            // If the system has no more threads to give, the others do the work.
            let _ = thread::Builder::new().spawn_scoped(scope, || batch.work());
        }
        batch.work();
    });
    batch.progress.finish_and_clear();
    let (warned, failed) = (batch.warned.into_inner(), batch.failed.into_inner());
    let up_to_date = batch.up_to_date.into_inner();
    let mut summary = format!(
        "{done} {} of {} in {:.2} s",
        jobs.len() - failed - up_to_date,
        counted(jobs.len(), "file"),
        start.elapsed().as_secs_f64()
    );
    let failed = failed + failures.len();
    for (count, what) in [(up_to_date, "up to date"), (warned, "warned"), (failed, "failed")] {
        if count > 0 {
            summary.push_str(&format!(", {count} {what}"));
        }
    }
    console::note(summary);
    if failed == 0 { Ok(()) } else { Err(Failure::Reported) }
}

impl Batch<'_> {
    fn work(&self) {
        while let Some(job) = self.jobs.get(self.next.fetch_add(1, Relaxed)) {
            let mut remarks = Remarks::default();
            // Even a bug must cost only the file that meets it.
            let convert = AssertUnwindSafe(|| self.convert(job, &mut remarks));
            let outcome = panic::catch_unwind(convert)
                .unwrap_or_else(|_| Err(Failure::of(&job.source, "internal error")));
            if outcome.is_err() {
                self.failed.fetch_add(1, Relaxed);
            } else if std::mem::take(&mut remarks.is_up_to_date) {
                self.up_to_date.fetch_add(1, Relaxed);
            } else if !remarks.warnings.is_empty() {
                self.warned.fetch_add(1, Relaxed);
            }
            if outcome.is_err() || remarks != Remarks::default() {
                self.progress.suspend(|| {
                    remarks.print(&job.source, outcome.is_err());
                    outcome.as_ref().err().inspect(|failure| failure.print());
                });
            }
            self.progress.inc(1);
        }
    }

    fn convert(&self, job: &Job, remarks: &mut Remarks) -> Outcome {
        let folder = job.output.as_ref().and_then(|path| path.parent());
        let is_hopeless = |known: &HashSet<PathBuf>| {
            !known.is_empty()
                && folder.is_some_and(|it| known.contains(output::nearest_existing(it)))
        };
        if is_hopeless(&self.unwritable()) {
            return Err(Failure::Reported);
        }
        match (self.convert)(job, remarks) {
            Err(Failure::Unwritable(path, _)) if !self.unwritable().insert(path.clone()) => {
                Err(Failure::Reported)
            }
            outcome => outcome,
        }
    }

    fn unwritable(&self) -> MutexGuard<'_, HashSet<PathBuf>> {
        self.unwritable.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

fn progress_bar(files: usize) -> ProgressBar {
    let template = "{wide_bar} {pos}/{len} files, {eta} left";
    let is_shown = io::stderr().is_terminal() && !console::is_quiet();
    match is_shown.then(|| ProgressStyle::with_template(template)) {
        Some(Ok(style)) => ProgressBar::new(files as u64).with_style(style),
        _ => ProgressBar::hidden(),
    }
}
