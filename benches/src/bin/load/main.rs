//! Loads `webcgm serve` with good, bad and hostile requests, and watches its memory. For Linux.
//!
//! `load [SECONDS] [FILE...]` runs the `webcgm` command that lies beside it. The files join the
//! costly uploads. It fails if a request is lost or wrongly answered, if memory passes its bound,
//! or if the memory at rest keeps growing.

mod clients;

use std::{
    env,
    fs::{self, File},
    path::Path,
    process::{Child, Command},
    thread,
    time::{Duration, Instant},
};

use benches::Result;
use clients::{READERS, Tally};

const OPTIONS: &str = "--listen 127.0.0.1:0 --jobs 4 --cache 16M --timeout 10 --write-timeout 3";
/// What the options leave the server: a job's memory, an upload and the cache.
const MEMORY: f64 = 1024.0 + 256.0 + 16.0;
/// The server may take 1.2 times its memory and this many mebibytes.
const CONSTANT: f64 = 64.0;
const STALLERS: usize = 16;
const STALL: Duration = Duration::from_secs(6);
const ROUNDS: u32 = 4;
/// How much more memory the server may keep after the last round than after the second.
const MOST_GROWTH: f64 = 1.1;

struct Server(Child);

impl Drop for Server {
    fn drop(&mut self) {
        let _ = self.0.kill().and_then(|()| self.0.wait());
    }
}

fn main() -> Result {
    let seconds: u64 = env::args().nth(1).map_or(Ok(120), |text| text.parse())?;
    let mut uploads = clients::costly_uploads();
    env::args_os().skip(2).try_for_each(|path| fs::read(path).map(|bytes| uploads.push(bytes)))?;
    let folder = tempfile::tempdir()?;
    clients::write_files(folder.path())?;
    let (server, base) = start(folder.path())?;
    let (mut total, mut at_rest) = (Tally::default(), Vec::new());
    for _ in 0..ROUNDS {
        let end = Instant::now() + Duration::from_secs(seconds) / ROUNDS;
        total.add(round(&base, &uploads, total.costly_uploads, end)?);
        thread::sleep(Duration::from_secs(2));
        at_rest.push(mebibytes(&server, "VmRSS:")?);
    }
    report(total, &at_rest, mebibytes(&server, "VmHWM:")?)
}

fn round(base: &str, uploads: &[Vec<u8>], first_upload: usize, end: Instant) -> Result<Tally> {
    thread::scope(|scope| {
        let mut all = vec![scope.spawn(move || clients::upload(base, uploads, first_upload, end))];
        all.extend((0..READERS).map(|it| scope.spawn(move || clients::read(base, it, end))));
        all.extend(
            (0..STALLERS).map(|it| scope.spawn(move || clients::stall(base, it, STALL, end))),
        );
        all.into_iter().try_fold(Tally::default(), |mut total, client| {
            total.add(client.join().map_err(|_| "a client panicked")?);
            Ok(total)
        })
    })
}

fn report(mut total: Tally, at_rest: &[f64], peak: f64) -> Result {
    total.milliseconds.sort_by(f64::total_cmp);
    let count = total.milliseconds.len();
    let percentile = |percent: usize| total.milliseconds[count * percent / 100];
    println!("{count} ordinary requests from {READERS} clients");
    println!(
        "{} bad ones refused rightly, {} put off with 503",
        total.refused_rightly, total.put_off
    );
    println!("{} costly uploads and {} stalled requests", total.costly_uploads, total.stalls);
    println!("{} lost or wrongly answered", total.faults.len());
    println!("latency: median {:.1} ms, 99th percentile {:.1} ms", percentile(50), percentile(99));
    println!("resident memory: {peak:.0} MiB at its peak, {at_rest:.0?} MiB after each round");
    match total.faults.first() {
        Some(fault) => Err(fault.as_str().into()),
        None if peak > 1.2 * MEMORY + CONSTANT => Err("memory passed its bound".into()),
        None if at_rest[3] > at_rest[1] * MOST_GROWTH => Err("memory keeps growing".into()),
        None => Ok(()),
    }
}

/// Gives the server and its address.
fn start(folder: &Path) -> Result<(Server, String)> {
    let (command, log) = (env::current_exe()?.with_file_name("webcgm"), folder.join("log"));
    let process = Command::new(&command)
        .arg("serve")
        .args(OPTIONS.split(' '))
        .arg(folder)
        .stderr(File::create(&log)?)
        .spawn();
    let mut server = Server(process.map_err(|error| format!("{}: {error}", command.display()))?);
    while server.0.try_wait()?.is_none() {
        let text = fs::read_to_string(&log)?;
        if let Some(base) = text.strip_suffix("/\n").and_then(|line| line.rsplit(' ').next()) {
            return Ok((server, base.into()));
        }
        thread::sleep(Duration::from_millis(10));
    }
    Err(fs::read_to_string(log)?.into())
}

fn mebibytes(server: &Server, field: &str) -> Result<f64> {
    let status = fs::read_to_string(format!("/proc/{}/status", server.0.id()))?;
    let line = status.lines().find_map(|line| line.strip_prefix(field)).ok_or("the server died")?;
    Ok(line.trim_end_matches("kB").trim().parse::<f64>()? / 1024.0)
}
