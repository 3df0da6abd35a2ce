//! Loads `webcgm serve` with good and bad requests, and watches its memory. For Linux.
//!
//! `load [SECONDS]` runs the `webcgm` command that lies beside it, and fails if a request is lost
//! or wrongly answered, or if memory keeps growing.

use std::{
    env,
    error::Error,
    fs::{self, File},
    path::Path,
    process::{Child, Command},
    thread,
    time::{Duration, Instant},
};

use testkit::Cgm;

type Result<T = ()> = std::result::Result<T, Box<dyn Error>>;

const SAMPLE: &[u8] = include_bytes!("../../../examples/sample.cgm");
const CLIENTS: usize = 16;
/// Together they are several times the cache, so that it keeps evicting.
const DRAWINGS: usize = 200;
const CACHE: &str = "16M";
/// How much more memory the last quarter of the run may take than the second.
const MOST_GROWTH: f64 = 1.1;

struct Server(Child);

impl Drop for Server {
    fn drop(&mut self) {
        let _ = self.0.kill().and_then(|()| self.0.wait());
    }
}

#[derive(Default)]
struct Tally {
    milliseconds: Vec<f64>,
    refused_rightly: usize,
    faults: Vec<String>,
}

fn main() -> Result {
    let seconds: u32 = env::args().nth(1).map_or(Ok(60), |text| text.parse())?;
    let folder = tempfile::tempdir()?;
    write_files(folder.path())?;
    let (server, base) = start(folder.path())?;
    let (start, length) = (Instant::now(), Duration::from_secs(seconds.into()));
    let mut memory = Vec::new();
    let mut total = Tally::default();
    thread::scope(|scope| -> Result {
        let base = &base;
        let spawn = |number| scope.spawn(move || client(base, number, start + length));
        let clients: Vec<_> = (0..CLIENTS).map(spawn).collect();
        for _ in 0..4 * 50 {
            thread::sleep(length / (4 * 50));
            memory.push(resident_megabytes(&server)?);
        }
        for client in clients {
            let tally = client.join().map_err(|_| "a client panicked")?;
            total.milliseconds.extend(tally.milliseconds);
            total.refused_rightly += tally.refused_rightly;
            total.faults.extend(tally.faults);
        }
        Ok(())
    })?;
    report(total, &memory, seconds)
}

fn report(mut total: Tally, memory: &[f64], seconds: u32) -> Result {
    total.milliseconds.sort_by(f64::total_cmp);
    let count = total.milliseconds.len();
    let percentile = |percent: usize| total.milliseconds[count * percent / 100];
    let mean = |quarter: &[f64]| quarter.iter().sum::<f64>() / quarter.len() as f64;
    let quarters: Vec<_> = memory.chunks(memory.len() / 4).map(mean).collect();
    println!("{count} requests from {CLIENTS} clients, {} a second", count / seconds as usize);
    println!("{} bad ones refused with the right status", total.refused_rightly);
    println!("{} lost or wrongly answered", total.faults.len());
    println!("latency: median {:.1} ms, 99th percentile {:.1} ms", percentile(50), percentile(99));
    println!("mean resident memory in each quarter: {quarters:.1?} MB");
    match total.faults.first() {
        Some(fault) => Err(fault.as_str().into()),
        None if quarters[3] > quarters[1] * MOST_GROWTH => Err("memory keeps growing".into()),
        None => Ok(()),
    }
}

fn write_files(folder: &Path) -> Result {
    for number in 0..DRAWINGS {
        let line = |cgm: Cgm, n: usize| {
            let (x, y) = ((n * 37 + number) % 190, (n * 101 / 7) % 140);
            cgm.polyline(
                &[(0, 0), (3, 5), (8, 2)].map(|(dx, dy)| ((x + dx) as f64, (y + dy) as f64)),
            )
        };
        let drawing = Cgm::new(200, 150).line_width(0.25).each(0..1000 + 10 * number, line);
        fs::write(folder.join(format!("{number}.cgm")), drawing.finish())?;
    }
    let files = [
        ("sample", SAMPLE),
        ("cut", &SAMPLE[..SAMPLE.len() / 2]),
        ("pdf", b"%PDF-1.4"),
        ("empty", b""),
    ];
    Ok(files
        .iter()
        .try_for_each(|(name, bytes)| fs::write(folder.join(format!("{name}.cgm")), bytes))?)
}

/// Gives the server and its address.
fn start(folder: &Path) -> Result<(Server, String)> {
    let (command, log) = (env::current_exe()?.with_file_name("webcgm"), folder.join("log"));
    let process = Command::new(&command)
        .args(["serve", "--listen", "127.0.0.1:0", "--cache", CACHE])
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

fn resident_megabytes(server: &Server) -> Result<f64> {
    let status = fs::read_to_string(format!("/proc/{}/status", server.0.id()))?;
    let line =
        status.lines().find_map(|line| line.strip_prefix("VmRSS:")).ok_or("the server died")?;
    Ok(line.trim_end_matches("kB").trim().parse::<f64>()? * 1024.0 / 1e6)
}

/// The target of request `n`, any body, the status that is right, and how the answer must begin.
fn request(n: usize) -> (String, Option<&'static [u8]>, u16, &'static [u8]) {
    const PNG: &[u8] = b"\x89PNG";
    let (drawing, width) = (n * 7919 % 1009 % DRAWINGS, 400 + n * 31 % 1200);
    match n % 15 {
        0..5 => (format!("{drawing}.cgm?format=png&width={width}"), None, 200, PNG),
        5 => (format!("{drawing}.cgm?format=svg"), None, 200, b"<svg"),
        6 => (format!("sample.cgm?format=png&width={width}"), None, 200, PNG),
        7 => ("sample.cgm?format=json".into(), None, 200, b"{"),
        8 => ("sample.cgm".into(), None, 200, SAMPLE),
        9 => (format!("render?width={width}"), Some(SAMPLE), 200, PNG),
        10 => (format!("cut.cgm?format=png&width={width}"), None, 200, PNG),
        11 => (format!("{}.cgm?format=png", ["pdf", "empty"][n % 2]), None, 422, b""),
        12 => ("render".into(), Some(&SAMPLE[..9]), 422, b""),
        13 => ("sample.cgm?format=png&width=900000".into(), None, 400, b""),
        _ => (format!("lost-{n}.cgm?format=png"), None, 404, b""),
    }
}

fn client(base: &str, number: usize, end: Instant) -> Tally {
    let configuration = ureq::Agent::config_builder().http_status_as_error(false).proxy(None);
    let agent = configuration.timeout_global(Some(Duration::from_secs(60))).build().new_agent();
    let mut tally = Tally::default();
    for n in (number..).step_by(CLIENTS).take_while(|_| Instant::now() < end) {
        let (target, body, status, beginning) = request(n);
        let (url, start) = (format!("{base}/{target}"), Instant::now());
        let response = body.map_or_else(|| agent.get(&url).call(), |it| agent.post(&url).send(it));
        match response.and_then(|mut it| Ok((it.status(), it.body_mut().read_to_vec()?))) {
            Ok((given, bytes)) if given == status && bytes.starts_with(beginning) => {
                tally.refused_rightly += usize::from(status != 200);
            }
            Ok((given, _)) => tally.faults.push(format!("{target}: {given}")),
            Err(error) => tally.faults.push(format!("{target}: {error}")),
        }
        tally.milliseconds.push(start.elapsed().as_secs_f64() * 1000.0);
    }
    tally
}
