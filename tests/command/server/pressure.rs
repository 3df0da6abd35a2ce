//! Many requests, slow ones, large ones, and shutting down.

use std::{
    io::{Read, Write},
    net::TcpStream,
};

use testkit::Cgm;

use super::{Reply, Server, fixture::*};

/// Minutes of drawing, if the limit on overdraw is lifted.
fn start_with_slow_file(options: &str) -> Server {
    let server = Server::start(&format!("--jobs 1 --limit overdraw=1G {options}"));
    let veil = |cgm: Cgm, _| cgm.circle((50, 50), 50);
    let slow = Cgm::new(100, 100).solid(testkit::RED).alpha(0.5).each(0..20_000, veil);
    server.folder.write("site/slow.cgm", slow.finish());
    server
}

const SLOW: &str = "/slow.cgm?format=png&width=4000";
const QUICK: &str = "/a.cgm?format=png&width=50";

/// Begins an upload of [`parts`], and returns once the server waits for its bytes.
fn begin_upload(server: &Server) -> TcpStream {
    let headers = format!("content-length: {}\r\nexpect: 100-continue\r\n", parts().len());
    let mut stream = server.open("POST /render?width=50", &headers, &[]);
    let mut interim = *b"HTTP/1.1 ??? Continue\r\n\r\n";
    stream.read_exact(&mut interim).unwrap();
    assert_eq!(&interim[9..12], b"100");
    stream
}

#[test]
fn requests_that_fit_the_queue_are_all_answered() {
    let server = Server::start("--jobs 2");
    let request = |width| server.open(&format!("GET /a.cgm?format=png&width={width}"), "", &[]);
    let streams: Vec<_> = (1..=60).map(|n| (n * 2, request(n * 2))).collect();
    for (width, stream) in streams {
        assert_eq!(Reply::read(stream).png().size, (width, width / 2));
    }
}

#[test]
fn a_busy_server_says_503_stays_healthy_and_drops_work_that_is_abandoned() {
    let server = start_with_slow_file("--queue 0 --timeout 3600");
    let slow = [(); 2].map(|()| server.open(&format!("GET {SLOW}"), "", &[]));
    server.logged("width=4000 503");
    let refused = server.get(QUICK);
    assert_eq!((refused.status, refused.header("retry-after")), (503, "1"));
    server.get("/healthz").is(200, "ok");
    assert_eq!(server.get("/a.cgm").status, 200);
    drop(slow);
    server.logged("width=4000 abandoned");
    while server.get(QUICK).status == 503 {}
    server.logged("width=50 200");
}

#[test]
fn the_deadline_ends_drawing_and_uploads() {
    let server = start_with_slow_file("--timeout 0.2");
    server.get(SLOW).is(503, "deadline");
    Reply::read(begin_upload(&server)).is(408, "too long");
}

#[test]
fn a_log_that_nobody_reads_holds_up_nobody() {
    let server = Server::start("");
    let target = format!("/healthz?{}", "x".repeat(900));
    (0..300).for_each(|_| server.get(&target).is(200, "ok"));
}

#[test]
fn a_slow_upload_holds_up_nobody() {
    let server = Server::start("--jobs 1 --queue 0");
    let _uploads = [(); 3].map(|()| begin_upload(&server));
    assert_eq!(server.get(QUICK).png().at(25, 50), IS_RED);
}

#[test]
fn an_upload_over_the_limit_is_refused_however_it_is_framed() {
    let server = Server::start("--limit input-bytes=2K");
    server.post("/render", &vec![0; 1 << 20]).is(413, "--limit input-bytes=N");
    let chunks = format!("400\r\n{}\r\n", "x".repeat(0x400)).repeat(3);
    let chunked = server.open("POST /render", "transfer-encoding: chunked\r\n", chunks.as_bytes());
    Reply::read(chunked).is(413, "input-bytes");
    assert_eq!(server.post("/render?width=50", &parts()).status, 200);
}

#[cfg(unix)]
#[test]
fn a_signal_lets_the_requests_under_way_finish() {
    for signal in ["TERM", "INT"] {
        let mut server = Server::start("");
        let _idle = TcpStream::connect(&server.address).unwrap();
        let mut upload = begin_upload(&server);
        let kill = format!("kill -{signal} {}", server.process.id());
        assert!(std::process::Command::new("sh").args(["-c", &kill]).status().unwrap().success());
        server.logged("stopping");
        upload.write_all(&parts()).unwrap();
        assert_eq!(Reply::read(upload).png().at(25, 50), IS_RED);
        assert!(server.process.wait().unwrap().success());
    }
}
