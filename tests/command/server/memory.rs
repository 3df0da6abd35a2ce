//! Uploads that ask for too much, and clients that stop reading.

use std::{io::Read, net::TcpStream, thread};

use testkit::costly;

use super::{Reply, Server, fixture::*};

const QUICK: &str = "/a.cgm?format=png&width=50";

/// Asks for `large.cgm` as SVG, and gives the status and the connection, with the rest unread.
fn stall(server: &Server) -> (u16, TcpStream) {
    let (mut stream, mut start) = (server.open("GET /large.cgm?format=svg", "", &[]), [0; 12]);
    stream.read_exact(&mut start).unwrap();
    (str::from_utf8(&start[9..]).unwrap().parse().unwrap(), stream)
}

/// The SVG of `large.cgm` has about 20 MB, which is more than the sockets take unread.
fn start_with_large_file(options: &str) -> Server {
    let server = Server::start(options);
    let tip = "&".repeat(30_000);
    let part = |cgm: testkit::Cgm, _| cgm.grobject("a", |cgm| cgm.screentip(&tip));
    server.folder.write("site/large.cgm", testkit::Cgm::new(9, 9).each(0..135, part).finish());
    server
}

#[test]
fn it_outlives_uploads_that_would_take_more_than_it_has() {
    // The heap may take 1.2 times the memory for everything, and a constant.
    let server =
        Server::start_capped("--jobs 2 --memory 96M --limit memory-bytes=64M", 96 * 6 / 5 + 96);
    let names = ["texts", "long-polyline", "structures", "text-record", "wide-row", "palettes"];
    thread::scope(|scope| {
        for name in names {
            let (address, upload) = (&server.address, (costly::case(name).metafile)(1 << 30));
            scope.spawn(move || {
                Reply::of_post(address, "/render", &upload).is(422, "memory-bytes limit")
            });
        }
    });
    assert_eq!(server.get(QUICK).png().at(25, 50), IS_RED);
    server.post("/render", &vec![0; 65 << 20]).is(413, "memory-bytes limit");
}

#[test]
fn jobs_that_fit_only_one_at_a_time_are_all_done() {
    let server = Server::start("--jobs 3 --memory 64M --cache 0 --timeout 600");
    let upload = (costly::case("short-lines").metafile)(40 << 20);
    thread::scope(|scope| {
        for _ in 0..3 {
            let (address, upload) = (&server.address, &upload);
            scope.spawn(move || {
                assert_eq!(Reply::of_post(address, "/render?width=9", upload).png().size, (9, 9))
            });
        }
    });
}

#[test]
fn answers_that_nobody_reads_take_only_their_share() {
    // Large answers have a sixth of it, which is room for two.
    let server = start_with_large_file("--memory 300M --timeout 600");
    let stalled = [(); 4].map(|()| stall(&server));
    assert_eq!(stalled.each_ref().map(|it| it.0), [200, 200, 503, 503]);
    assert_eq!(server.get(QUICK).png().at(25, 50), IS_RED);
    drop(stalled);
    while stall(&server).0 == 503 {}
}

#[test]
fn a_client_that_stops_reading_is_dropped() {
    let server = start_with_large_file("--write-timeout 0.2");
    let (status, mut stream) = stall(&server);
    server.logged("stopped reading");
    let mut rest = Vec::new();
    // The connection may end in a reset.
    let _ = stream.read_to_end(&mut rest);
    assert!(status == 200 && !rest.ends_with(b"</svg>\n"));
}
