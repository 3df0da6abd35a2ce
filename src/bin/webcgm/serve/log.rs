//! The log, which a thread of its own writes so that a stalled reader cannot stall the server.

use std::{
    io,
    net::SocketAddr,
    sync::{
        Arc,
        atomic::{AtomicUsize, Ordering::Relaxed},
        mpsc::{self, Receiver, SyncSender},
    },
    thread,
    time::{Duration, Instant},
};

use axum::{extract::Request, response::Response};

use super::refusal::Refusal;
use crate::console::{self, counted};

/// Further lines are only counted.
const MOST_WAITING: usize = 4096;
/// In characters. A client decides what is in a line.
const LONGEST_PART: usize = 1000;

#[derive(Clone)]
pub struct Log {
    lines: SyncSender<String>,
    dropped: Arc<AtomicUsize>,
}

/// The thread that writes, which ends when every [`Log`] has been dropped.
pub struct Scribe(Receiver<()>);

impl Log {
    pub fn start() -> io::Result<(Self, Scribe)> {
        let (lines, waiting) = mpsc::sync_channel(MOST_WAITING);
        let (running, ended) = mpsc::channel();
        let log = Self { lines, dropped: Arc::default() };
        let dropped = Arc::clone(&log.dropped);
        thread::Builder::new().spawn(move || {
            for line in waiting {
                console::note(line);
                if let count @ 1.. = dropped.swap(0, Relaxed) {
                    console::note(format!("the log was full and lost {}", counted(count, "line")));
                }
            }
            drop(running);
        })?;
        Ok((log, Scribe(ended)))
    }

    pub fn write(&self, line: String) {
        if self.lines.try_send(line).is_err() {
            self.dropped.fetch_add(1, Relaxed);
        }
    }

    pub fn begin<B>(&self, peer: SocketAddr, request: &Request<B>) -> Entry {
        let request = format!("{} {} {}", peer.ip(), request.method(), request.uri());
        Entry { log: self.clone(), request, start: Instant::now(), status: None, refusal: None }
    }
}

impl Scribe {
    /// Gives the last lines a moment to be written.
    pub fn finish(self) {
        let _ = self.0.recv_timeout(Duration::from_secs(1));
    }
}

/// A request's line. It is written when it is dropped, so an abandoned request has one too.
pub struct Entry {
    log: Log,
    request: String,
    start: Instant,
    status: Option<u16>,
    refusal: Option<Refusal>,
}

impl Entry {
    pub fn end(mut self, response: &Response) {
        self.status = Some(response.status().as_u16());
        self.refusal = response.extensions().get().cloned();
    }
}

impl Drop for Entry {
    fn drop(&mut self) {
        let status = self.status.map_or("abandoned".into(), |status| status.to_string());
        let reason = self.refusal.as_ref().map(|refusal| format!(" ({refusal})"));
        self.log.write(format!(
            "{:.LONGEST_PART$} {status} {:.1} ms{:.LONGEST_PART$}",
            self.request,
            self.start.elapsed().as_secs_f64() * 1000.0,
            reason.unwrap_or_default()
        ));
    }
}
