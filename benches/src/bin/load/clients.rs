//! The clients of the load run, and the files that they ask for.

use std::{
    fs,
    io::{Read, Write},
    net::TcpStream,
    path::Path,
    thread,
    time::{Duration, Instant},
};

use benches::Result;
use testkit::{Cgm, costly};

const SAMPLE: &[u8] = include_bytes!("../../../../examples/sample.cgm");
pub const READERS: usize = 16;
/// Together they are several times the cache, so that it keeps evicting.
const DRAWINGS: usize = 200;
const PATIENCE: Duration = Duration::from_secs(60);

#[derive(Default)]
pub struct Tally {
    /// The latencies of the readers' requests.
    pub milliseconds: Vec<f64>,
    pub refused_rightly: usize,
    /// The readers' requests that were answered with 503.
    pub put_off: usize,
    pub costly_uploads: usize,
    pub stalls: usize,
    pub faults: Vec<String>,
}

impl Tally {
    pub fn add(&mut self, other: Self) {
        self.milliseconds.extend(other.milliseconds);
        self.refused_rightly += other.refused_rightly;
        self.put_off += other.put_off;
        self.costly_uploads += other.costly_uploads;
        self.stalls += other.stalls;
        self.faults.extend(other.faults);
    }
}

pub fn write_files(folder: &Path) -> Result {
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
    // Its SVG has about 40 MB.
    let tip = "&".repeat(30_000);
    let large = Cgm::new(9, 9).each(0..270, |cgm, _| cgm.grobject("a", |it| it.screentip(&tip)));
    let large = large.finish();
    let files = [
        ("large", &large[..]),
        ("sample", SAMPLE),
        ("cut", &SAMPLE[..SAMPLE.len() / 2]),
        ("pdf", b"%PDF-1.4"),
        ("empty", b""),
    ];
    Ok(files
        .iter()
        .try_for_each(|(name, bytes)| fs::write(folder.join(format!("{name}.cgm")), bytes))?)
}

/// Uploads that ask for up to twice the memory that a job has, or for more time.
pub fn costly_uploads() -> Vec<Vec<u8>> {
    let names = ["texts", "long-polyline", "structures", "palettes", "spline-copies", "null-tiles"];
    let upload = |name, bytes| (costly::case(name).metafile)(bytes);
    // This one fits, and is millions of small blocks.
    let admitted = upload("structures", 700 << 20);
    names.into_iter().map(|name| upload(name, 2 << 30)).chain([admitted]).collect()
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

fn agent() -> ureq::Agent {
    let configuration = ureq::Agent::config_builder().http_status_as_error(false).proxy(None);
    configuration.timeout_global(Some(PATIENCE)).build().new_agent()
}

fn ask(agent: &ureq::Agent, url: &str, body: Option<&[u8]>) -> Result<(u16, Vec<u8>)> {
    let mut response = body.map_or_else(|| agent.get(url).call(), |it| agent.post(url).send(it))?;
    let bytes = response.body_mut().with_config().limit(1 << 30).read_to_vec()?;
    Ok((response.status().as_u16(), bytes))
}

/// Makes ordinary requests, good and bad, until `end`.
pub fn read(base: &str, number: usize, end: Instant) -> Tally {
    let (agent, mut tally) = (agent(), Tally::default());
    for n in (number..).step_by(READERS).take_while(|_| Instant::now() < end) {
        let ((target, body, status, beginning), start) = (request(n), Instant::now());
        match ask(&agent, &format!("{base}/{target}"), body) {
            Ok((given, bytes)) if given == status && bytes.starts_with(beginning) => {
                tally.refused_rightly += usize::from(status != 200);
            }
            Ok((503, _)) => tally.put_off += 1,
            Ok((given, _)) => tally.faults.push(format!("{target}: {given}")),
            Err(error) => tally.faults.push(format!("{target}: {error}")),
        }
        tally.milliseconds.push(start.elapsed().as_secs_f64() * 1000.0);
    }
    tally
}

/// Posts each of `uploads` in turn, beginning with the one at `first`, until `end`.
pub fn upload(base: &str, uploads: &[Vec<u8>], first: usize, end: Instant) -> Tally {
    let (agent, mut tally) = (agent(), Tally::default());
    let turns = uploads.iter().enumerate().cycle().skip(first);
    for (index, bytes) in turns.take_while(|_| Instant::now() < end) {
        match ask(&agent, &format!("{base}/render"), Some(bytes)) {
            Ok((200 | 413 | 422 | 503, _)) => tally.costly_uploads += 1,
            Ok((given, _)) => tally.faults.push(format!("upload {index}: {given}")),
            Err(error) => tally.faults.push(format!("upload {index}: {error}")),
        }
    }
    tally
}

/// Again and again until `end`, asks for a large SVG or sends half of an upload, and then waits for
/// `rest` without a move. The server must give a status, and must not keep an answer for so long.
pub fn stall(base: &str, number: usize, rest: Duration, end: Instant) -> Tally {
    let once = || -> Result {
        let mut stream = TcpStream::connect(base.trim_start_matches("http://"))?;
        stream.set_read_timeout(Some(PATIENCE))?;
        if number % 4 == 3 {
            write!(stream, "POST /render HTTP/1.1\r\nHost: a\r\nContent-Length: 16000000\r\n\r\n")?;
            stream.write_all(&vec![0; 8_000_000])?;
        } else {
            write!(stream, "GET /large.cgm?format=svg HTTP/1.1\r\nHost: a\r\n\r\n")?;
        }
        let mut start = [0; 12];
        stream.read_exact(&mut start)?;
        thread::sleep(rest);
        let mut answer = Vec::new();
        match &start[9..] {
            b"408" | b"503" => Ok(()),
            b"200" if stream.read_to_end(&mut answer).is_err() => Ok(()),
            b"200" if !answer.ends_with(b"</svg>\n") => Ok(()),
            status => Err(format!("it was kept, with {}", status.escape_ascii()).into()),
        }
    };
    let mut tally = Tally::default();
    while Instant::now() < end {
        tally.faults.extend(once().err().map(|error| format!("a stalled client: {error}")));
        tally.stalls += 1;
    }
    tally
}
