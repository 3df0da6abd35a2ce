//! Accepts connections, bounds what each can hold on to, and ends them gracefully.

use std::{error::Error, net::SocketAddr, pin::pin, sync::Arc, time::Duration};

use axum::{Router, extract::Request};
use hyper::{
    server::conn::http1,
    service::{Service, service_fn},
};
use hyper_util::{
    rt::{TokioIo, TokioTimer},
    service::TowerToHyperService,
};
use tokio::{
    io::{self, AsyncWriteExt},
    net::{TcpListener, TcpStream},
    sync::{Notify, Semaphore, watch},
    time::{sleep, timeout},
};
use tokio_io_timeout::TimeoutWriter;

use super::log::Log;

/// Further connections wait in the system's backlog.
const MOST_CONNECTIONS: u32 = 4096;
/// How long a connection may take to begin a request and send its headers.
const HEADER_TIME: Duration = Duration::from_secs(30);
/// The bytes of a request's line and headers, which bounds the buffers of a connection.
const LONGEST_HEAD: usize = 64 << 10;
/// How long a client may take to read a response, however steadily it reads.
const DOWNLOAD_TIME: Duration = Duration::from_secs(300);
/// How long a closing connection is given to finish what it was sending.
const LINGER: Duration = Duration::from_secs(2);

#[derive(Clone, Copy)]
pub struct Deadlines {
    /// For an upload, and again for its drawing.
    pub request: Duration,
    /// For a client to take more of an answer.
    pub write: Duration,
}

/// Serves until `stop` completes, and then until the requests under way have been answered.
pub async fn accept(
    listener: TcpListener,
    router: Router,
    log: Log,
    deadlines: Deadlines,
    stop: impl Future<Output = ()>,
) {
    let places = Arc::new(Semaphore::new(MOST_CONNECTIONS as usize));
    let (stopping, stopped) = watch::channel(());
    let accepting = async {
        while let Ok(place) = Arc::clone(&places).acquire_owned().await {
            match listener.accept().await {
                Ok((stream, peer)) => {
                    let (router, log, stopped) = (router.clone(), log.clone(), stopped.clone());
                    tokio::spawn(async move {
                        converse(stream, peer, router, log, deadlines, stopped).await;
                        drop(place);
                    });
                }
                // Most likely there are no file descriptors left, until a connection ends.
                Err(_) => sleep(Duration::from_millis(50)).await,
            }
        }
    };
    tokio::select! {
        () = accepting => {}
        () = stop => {}
    }
    drop((listener, stopping));
    log.write("stopping once the requests under way are answered".into());
    let _ = timeout(deadlines.request * 2 + LINGER, places.acquire_many(MOST_CONNECTIONS)).await;
}

async fn converse(
    mut stream: TcpStream,
    peer: SocketAddr,
    router: Router,
    log: Log,
    deadlines: Deadlines,
    mut stopped: watch::Receiver<()>,
) {
    let _ = stream.set_nodelay(true);
    let (router, requested) = (TowerToHyperService::new(router), Notify::new());
    let service = service_fn(|request: Request<_>| {
        requested.notify_one();
        let entry = log.begin(peer, &request);
        let response = router.call(request);
        async move { response.await.inspect(|response| entry.end(response)) }
    });
    let mut builder = http1::Builder::new();
    builder.timer(TokioTimer::new()).header_read_timeout(HEADER_TIME).max_buf_size(LONGEST_HEAD);
    let mut is_stopping = false;
    {
        let mut writer = pin!(TimeoutWriter::new(&mut stream));
        writer.as_mut().set_timeout_pinned(Some(deadlines.write));
        let mut connection = pin!(builder.serve_connection(TokioIo::new(writer), service));
        loop {
            tokio::select! {
                biased;
                ended = &mut connection => match ended {
                    Err(error) if is_stall(&error) => {
                        return log.write(format!("{} is dropped: it stopped reading", peer.ip()));
                    }
                    _ => break,
                },
                () = requested.notified() => {}
                _ = stopped.changed(), if !is_stopping => {
                    is_stopping = true;
                    connection.as_mut().graceful_shutdown();
                }
                () = sleep(deadlines.request * 2 + DOWNLOAD_TIME) => return,
            }
        }
    }
    // Closing with unread bytes resets the connection, and a client that is still sending a
    // refused upload would never see why.
    if !is_stopping {
        let _ = stream.shutdown().await;
        let _ = timeout(LINGER, io::copy(&mut stream, &mut io::sink())).await;
    }
}

/// Whether a connection ended at its write deadline.
fn is_stall(error: &hyper::Error) -> bool {
    let cause = error.source().and_then(|cause| cause.downcast_ref::<io::Error>());
    cause.is_some_and(|cause| cause.kind() == io::ErrorKind::TimedOut)
}
