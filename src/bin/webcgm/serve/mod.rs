//! `webcgm serve`.
//!
//! Async threads only move bytes. Whatever parses or draws runs in [`workers`], and every file is
//! reached through [`root`].

mod cache;
mod connection;
mod files;
mod heap;
mod index;
mod layers;
mod log;
mod memory;
mod query;
mod refusal;
mod root;
mod routes;
mod site;
mod upload;
mod workers;

use std::{
    hash::{DefaultHasher, Hash, Hasher},
    io,
    num::NonZeroUsize,
    path::PathBuf,
    sync::Arc,
    time::Duration,
};

use clap::ValueHint;
use tokio::{net::TcpListener, runtime};
use webcgm::{Limit, Limits};

use crate::{
    allowance::LimitArguments,
    console,
    failure::{About, Outcome},
    settings::{self, FontArguments},
};
use {
    cache::Cache, connection::Deadlines, layers::HeaderArguments, log::Log, memory::Memory,
    root::Root, site::Site, workers::Workers,
};

/// Serves a folder of metafiles over HTTP as PNG, SVG, PDF, TIFF, JPEG and JSON
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  webcgm serve manual/                       Then open http://127.0.0.1:8080/
  curl 'http://127.0.0.1:8080/pump.cgm?format=png&width=800&fragment=seal' -o seal.png
  curl 'http://127.0.0.1:8080/render?format=svg' --data-binary @pump.cgm -o pump.svg")]
pub struct Arguments {
    /// The folder to serve; nothing outside it is read
    #[arg(value_name = "DIR", value_hint = ValueHint::DirPath)]
    folder: PathBuf,
    /// The address to listen on; port 0 takes any free one
    #[arg(long, value_name = "HOST:PORT", default_value = "127.0.0.1:8080")]
    #[arg(value_parser = parse_address)]
    listen: String,
    /// How many requests to draw at once [default: one for each core]
    #[arg(short, long, value_name = "N")]
    jobs: Option<NonZeroUsize>,
    /// How many more may wait before the answer is 503
    #[arg(long, value_name = "N", default_value_t = 128)]
    queue: u16,
    /// How long a request may wait and draw, and how long an upload may take
    #[arg(long, value_name = "SECONDS", default_value = "30")]
    #[arg(value_parser = settings::parse_seconds)]
    timeout: Duration,
    /// How long a client may take none of an answer before it is dropped [default: --timeout]
    #[arg(long, value_name = "SECONDS", value_parser = settings::parse_seconds)]
    write_timeout: Option<Duration>,
    /// The memory for all uploads, jobs, cached files and answers together [default: the limits
    /// memory-bytes and input-bytes plus --cache, or 1536M]
    #[arg(long, value_name = "BYTES", value_parser = Limit::parse_value)]
    memory: Option<u64>,
    /// The part of that for parsed metafiles
    #[arg(long, value_name = "BYTES", default_value = "256M")]
    #[arg(value_parser = Limit::parse_value)]
    cache: u64,
    #[command(flatten)]
    limits: LimitArguments,
    #[command(flatten, next_help_heading = "Browsers and proxies")]
    headers: HeaderArguments,
    #[command(flatten, next_help_heading = "Fonts")]
    fonts: FontArguments,
}

impl Arguments {
    /// The limits of a job, the memory for everything, and the cache's part of that.
    fn shares(&self) -> (Limits, u64, u64) {
        let limits = self.limits.applied_to(Limits::untrusted());
        let [job, upload] = [Limit::MemoryBytes, Limit::InputBytes].map(|limit| limits.get(limit));
        let Some(memory) = self.memory else {
            return (limits, job.saturating_add(upload).saturating_add(self.cache), self.cache);
        };
        // A job that could never find room is refused at once, and does not wait for it.
        let cache = self.cache.min(memory / 4);
        (limits.with(Limit::MemoryBytes, job.min(memory - cache)), memory, cache)
    }
}

pub fn run(arguments: &Arguments) -> Outcome {
    heap::tune();
    let Arguments { folder, listen, timeout, .. } = arguments;
    let (limits, memory, cache) = arguments.shares();
    let jobs = settings::threads(arguments.jobs);
    let site = Arc::new(Site {
        root: Root::new(folder).about(folder.display())?,
        cache: Cache::new(cache),
        workers: Workers::new(jobs, arguments.queue.into(), *timeout),
        memory: Memory::new(memory),
        environment: arguments.fonts.load(&limits)?,
        edition: edition(&arguments.fonts),
        limits,
    });
    let runtime = runtime::Builder::new_multi_thread()
        .worker_threads(jobs.div_ceil(4))
        .max_blocking_threads(jobs + 4)
        .enable_all()
        .build()
        .about("cannot start threads")?;
    let (log, scribe) = Log::start().about("cannot start threads")?;
    let served = runtime.block_on(async {
        let stop = stop_signal()?;
        let listener = TcpListener::bind(listen).await?;
        let address = listener.local_addr()?;
        console::note(format_args!("serving {} at http://{address}/", folder.display()));
        let router = arguments.headers.wrap(routes::router(Arc::clone(&site)), site);
        let write = arguments.write_timeout.unwrap_or(*timeout);
        connection::accept(listener, router, log, Deadlines { request: *timeout, write }, stop)
            .await;
        io::Result::Ok(())
    });
    // Whatever still runs has nobody waiting for it.
    runtime.shutdown_background();
    scribe.finish();
    served.about(format_args!("cannot listen on {listen}"))
}

/// Sums up what decides an image besides the request and its files.
fn edition(fonts: &FontArguments) -> u64 {
    let mut hasher = DefaultHasher::new();
    let aci = fonts.aci_path().and_then(|path| path.metadata().ok());
    (env!("CARGO_PKG_VERSION"), fonts, aci.as_ref().map(root::stamp)).hash(&mut hasher);
    hasher.finish()
}

/// Handles the signals from now on, and completes at the first.
#[cfg(unix)]
fn stop_signal() -> io::Result<impl Future<Output = ()>> {
    use tokio::signal::unix::{SignalKind, signal};
    let mut interrupt = signal(SignalKind::interrupt())?;
    let mut terminate = signal(SignalKind::terminate())?;
    Ok(async move {
        tokio::select! {
            _ = interrupt.recv() => {}
            _ = terminate.recv() => {}
        }
    })
}

#[cfg(not(unix))]
fn stop_signal() -> io::Result<impl Future<Output = ()>> {
    Ok(async { drop(tokio::signal::ctrl_c().await) })
}

/// A port alone is one on the loopback interface.
fn parse_address(text: &str) -> Result<String, &'static str> {
    match text.rsplit_once(':').unwrap_or(("", text)) {
        (_, port) if port.parse::<u16>().is_err() => Err("write it as in 127.0.0.1:8080"),
        ("", port) => Ok(format!("127.0.0.1:{port}")),
        _ => Ok(text.into()),
    }
}
