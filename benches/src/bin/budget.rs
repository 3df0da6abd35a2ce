//! Measures how well jobs on hostile files keep to their budgets. For Linux.
//!
//! `budget [MEBIBYTES] [CASE...]` tries each case of `testkit::costly` at three sizes, under the
//! preset for untrusted files with this limit on memory. It fails if the `webcgm` command that lies
//! beside it takes more memory than it may, or if any job could end more than half a second after a
//! deadline.

use std::{
    env, fs,
    io::{self, Write},
    path::Path,
    process::{self, Command, Stdio},
    sync::{Arc, Mutex},
    time::{Duration, Instant},
};

use benches::Result;
use testkit::costly::{self, Case, FRAGMENT, Job};
use wait4::Wait4;
use webcgm::s1000d::{DataSet, Module};
use webcgm::{
    Budget, Callouts, ConvertOptions, Document, Encoding, Limit, Limits, Metafile, RenderOptions,
    check,
};

/// What a file asks for, in tenths of the limit. The first two get as far as the later stages.
const SIZES: [usize; 3] = [3, 8, 20];
/// A process may take 1.2 times the limit and this much.
const CONSTANT: usize = 64 << 20;
const DEADLINE: Duration = Duration::from_secs(4);
const MOST_LATE: Duration = Duration::from_millis(500);
/// The argument that makes this program run a command, and print its peak in bytes.
const LAUNCH: &str = "--launch";

/// The worst figures of some runs.
#[derive(Clone, Copy, Default)]
struct Worst {
    resident_bytes: u64,
    /// How long after a deadline at the worst moment the job would have ended.
    lateness: Duration,
}

impl Worst {
    fn or(self, other: Self) -> Self {
        let resident_bytes = self.resident_bytes.max(other.resident_bytes);
        Self { resident_bytes, lateness: self.lateness.max(other.lateness) }
    }
}

/// The files of one case at one size.
struct Files {
    metafile: Vec<u8>,
    companion: Option<Vec<u8>>,
}

fn main() -> Result {
    if env::args().nth(1).as_deref() == Some(LAUNCH) {
        return launch();
    }
    let limit = env::args().nth(1).map_or(Ok(1024), |text| text.parse::<usize>())? << 20;
    let names: Vec<_> = env::args().skip(2).collect();
    let (folder, mut all, mut faults) = (tempfile::tempdir()?, Worst::default(), Vec::new());
    println!(
        "| Case | Job | Status at each size | Peak, MiB | Lateness, ms |\n|---|---|---|---|---|"
    );
    for case in
        costly::cases().filter(|it| names.is_empty() || names.iter().any(|name| name == it.name))
    {
        for (job, (statuses, worst)) in case.jobs.iter().zip(measure(case, limit, folder.path())?) {
            let (peak, late) = (worst.resident_bytes >> 20, worst.lateness.as_millis());
            println!("| {} | {job:?} | {statuses}| {peak} | {late} |", case.name);
            if statuses.contains("killed") || worst.lateness > MOST_LATE {
                faults.push(format!("{} {job:?}", case.name));
            }
            all = all.or(worst);
        }
    }
    let ratio = all.resident_bytes as f64 / limit as f64;
    println!("worst: {ratio:.2} times the limit, and {} ms late", all.lateness.as_millis());
    if faults.is_empty() {
        Ok(())
    } else {
        Err(format!("over budget: {}", faults.join(", ")).into())
    }
}

/// For each job of `case`, how the command ended at each size, and the worst figures.
fn measure(case: Case, limit: usize, folder: &Path) -> Result<Vec<(String, Worst)>> {
    let mut results = vec![(String::new(), Worst::default()); case.jobs.len()];
    for bytes in SIZES.map(|tenths| limit / 10 * tenths) {
        let files = Files {
            metafile: (case.metafile)(bytes),
            companion: case.companion.map(|it| it(bytes)),
        };
        for (&job, (statuses, worst)) in case.jobs.iter().zip(&mut results) {
            let (status, of_command) = run_command(job, &files, limit, folder)?;
            let lateness = longest_silence(job, &files, limit);
            statuses.push_str(&format!("{status} "));
            *worst = worst.or(of_command).or(Worst { resident_bytes: 0, lateness });
        }
    }
    Ok(results)
}

/// Runs the command with its heap capped at what it may take, and says how it ended.
fn run_command(job: Job, files: &Files, limit: usize, folder: &Path) -> Result<(String, Worst)> {
    let [metafile, companion, log] = ["a.cgm", "a.xcf", "log"].map(|name| folder.join(name));
    fs::write(&metafile, &files.metafile)?;
    let script = format!("ulimit -d {} && exec \"$@\"", (limit / 5 * 6 + CONSTANT) >> 10);
    let mut command = Command::new(env::current_exe()?);
    command
        .args([LAUNCH, "sh", "-c", &script, "sh"])
        .arg(env::current_exe()?.with_file_name("webcgm"));
    command.args(job.arguments()).arg(metafile).arg("--untrusted");
    command.args([
        format!("--limit=memory-bytes={limit}"),
        format!("--timeout={}", DEADLINE.as_secs()),
    ]);
    if let Some(bytes) = &files.companion {
        fs::write(&companion, bytes)?;
        command.arg(job.companion_option()).arg(companion);
    }
    let start = Instant::now();
    let output = command.stderr(fs::File::create(&log)?).output()?;
    let (lateness, log) = (start.elapsed().saturating_sub(DEADLINE), fs::read_to_string(log)?);
    let passed = log.split_once("over the ").and_then(|(_, rest)| rest.split(' ').next());
    let status = match output.status.code() {
        Some(0 | 1) if log.contains("ran out of time") => "deadline",
        Some(0 | 1) if log.contains("error: ") => passed.unwrap_or("refused"),
        Some(0 | 1) => "done",
        _ => "killed",
    };
    let resident_bytes = str::from_utf8(&output.stdout)?.parse()?;
    Ok((status.into(), Worst { resident_bytes, lateness }))
}

/// A child's peak starts from its parent's, so the command needs a parent that has stayed small.
fn launch() -> Result {
    let mut words = env::args_os().skip(2);
    let mut command = Command::new(words.next().ok_or("no command was given")?);
    let usage = command.args(words).stdout(Stdio::null()).spawn()?.wait4()?;
    print!("{}", usage.rusage.maxrss);
    io::stdout().flush()?;
    process::exit(usage.status.code().unwrap_or(128))
}

/// A deadline is noticed at the next poll, and the job must then free what it holds. This is the
/// longest time between two polls, plus the time from the last one to the end.
fn longest_silence(job: Job, files: &Files, limit: usize) -> Duration {
    let start = Instant::now();
    let clock = Arc::new(Mutex::new((start, Duration::ZERO)));
    let watch = Arc::clone(&clock);
    let limits = Limits::untrusted().with(Limit::MemoryBytes, limit as u64);
    let budget = Budget::new(&limits).cancel_when(move || {
        let (now, mut clock) = (Instant::now(), watch.lock().expect("no poll panics"));
        *clock = (now, clock.1.max(now.saturating_duration_since(clock.0)));
        now > start + DEADLINE
    });
    // A job may well be refused.
    let _ = work(job, files, &budget);
    let (last, longest) = *clock.lock().expect("no poll panics");
    longest + last.elapsed()
}

fn work(job: Job, files: &Files, budget: &Budget) -> webcgm::Result<()> {
    match job {
        Job::Check => return check::validate_within(&files.metafile, budget).map(drop),
        Job::Declared => {
            let mut delivery = check::Delivery::new().profile(check::Profile::Declared);
            return delivery
                .add("a.cgm", &files.metafile, budget)
                .map(|()| drop(delivery.finish(|_| false)));
        }
        Job::Dump => return webcgm::dump_within(&files.metafile, budget, io::sink()).map(drop),
        Job::ToBinary | Job::ToText => {
            let options = ConvertOptions::new().encoding(match job {
                Job::ToText => Encoding::Text,
                _ => Encoding::Binary,
            });
            let input = io::Cursor::new(&files.metafile);
            return webcgm::convert_stream(input, &options, budget, io::sink()).map(drop);
        }
        _ => {}
    }
    let mut metafile = Metafile::parse_within(&files.metafile, budget)?;
    if matches!(job, Job::Callouts | Job::Amend) {
        metafile = metafile.with_callouts_within(&Callouts::new(), budget)?;
    }
    let mut document = Document::within(&metafile, budget);
    match (&files.companion, job) {
        (Some(xml), Job::Module) => {
            document
                .apply_s1000d(&DataSet::new(Module::parse_within("a.xml", xml, budget)?), None)?;
        }
        (Some(xml), _) => drop(document.apply_companion(xml)?),
        (None, _) => {}
    }
    let options = RenderOptions::new().threads(1);
    let png = |document: &Document, options| document.render(&options)?.encode_png().map(drop);
    let poster = || document.render(&options.clone().width(8000).height(8000));
    match job {
        Job::Svg => document.render_svg(&options).map(drop),
        Job::Pdf => document.render_pdf(&options).map(drop),
        Job::Poster => poster()?.encode_png().map(drop),
        Job::Tiff => poster()?.encode_tiff().map(drop),
        Job::Bitonal => poster()?.encode_bitonal_tiff().map(drop),
        Job::Jpeg => poster()?.encode_jpeg(90).map(drop),
        Job::Amend => {
            document.convert(&files.metafile, &ConvertOptions::new(), io::sink()).map(drop)
        }
        Job::Xcf => document.write_companion(io::sink()).map(drop),
        Job::Navigate => {
            document.navigate(&FRAGMENT.parse()?);
            png(&document, options)
        }
        Job::Info => document.picture().structures().try_for_each(|structure| {
            std::hint::black_box(structure.extent());
            budget.poll()
        }),
        _ => png(&document, options),
    }
}
