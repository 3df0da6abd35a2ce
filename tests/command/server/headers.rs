//! CORS, compression, ranges and cache lifetimes.

use std::io::Read;

use super::{Reply, Server, fixture::*};

fn get_with(server: &Server, target: &str, header: &str) -> Reply {
    Reply::read(server.open(&format!("GET {target}"), &format!("{header}\r\n"), &[]))
}

#[test]
fn only_the_origins_that_are_named_may_read() {
    let allowed = |options, origin: &str| {
        let reply = get_with(&Server::start(options), "/a.cgm", &format!("origin: {origin}"));
        reply.header("access-control-allow-origin").to_owned()
    };
    let (ours, theirs) = ("https://manuals.example.com", "https://example.org");
    assert_eq!(allowed("", ours), "");
    assert_eq!(allowed("--cors https://Manuals.example.com/ --cors http://a:1", ours), ours);
    assert_eq!(allowed("--cors https://manuals.example.com", theirs), "");
    assert_eq!(allowed("--cors *", theirs), "*");
}

#[test]
fn another_origin_may_upload_and_read_refusals_and_warnings() {
    let server = Server::start("--cors *");
    let question = "origin: https://example.org\r\naccess-control-request-method: POST\r\n\
                    access-control-request-headers: content-type\r\n";
    let preflight = Reply::read(server.open("OPTIONS /render", question, &[]));
    assert_eq!(
        (preflight.status, preflight.header("access-control-allow-headers")),
        (200, "content-type")
    );
    assert!(preflight.header("access-control-allow-methods").contains("POST"));
    let refusal = get_with(&server, "/lost.cgm", "origin: https://example.org");
    assert_eq!((refusal.status, refusal.header("access-control-allow-origin")), (404, "*"));
    assert!(refusal.header("access-control-expose-headers").contains("webcgm-warnings"));
    assert_eq!(Reply::read(Server::start("").open("OPTIONS /render", question, &[])).status, 405);
}

#[test]
fn svg_json_and_metafiles_are_compressed_for_a_client_that_asks() {
    let server = Server::start("");
    for target in ["/a.cgm?format=svg", "/a.cgm?format=json", "/a.cgm"] {
        let (plain, packed) =
            (server.get(target), get_with(&server, target, "accept-encoding: gzip"));
        assert_eq!([&plain, &packed].map(|it| it.header("content-encoding")), ["", "gzip"]);
        assert_eq!(plain.header("vary"), "accept-encoding");
        assert_eq!(plain.header("content-length"), plain.body.len().to_string());
        let mut inflated = Vec::new();
        flate2::read::GzDecoder::new(&packed.unchunked()[..]).read_to_end(&mut inflated).unwrap();
        assert_eq!(inflated, plain.body);
        assert_eq!(packed.header("etag"), format!("W/{}", plain.header("etag")));
        assert_eq!(
            get_with(&server, target, &format!("if-none-match: {}", packed.header("etag"))).status,
            304
        );
    }
    server.folder.write("site/c.cgz", testkit::gzip(&parts(), 0));
    for target in ["/a.cgm?format=png", "/c.cgz"] {
        let reply = get_with(&server, target, "accept-encoding: gzip");
        assert_eq!((reply.status, reply.header("content-encoding")), (200, ""));
    }
}

#[test]
fn a_range_of_a_file_is_sent_while_the_file_is_the_same() {
    let (server, bytes) = (Server::start(""), parts());
    let whole = server.get("/a.cgm");
    assert_eq!(whole.header("accept-ranges"), "bytes");
    let part = get_with(&server, "/a.cgm", "range: bytes=10-299\r\naccept-encoding: gzip");
    assert_eq!((part.status, part.header("content-type")), (206, "image/cgm"));
    assert_eq!(
        (part.header("content-range"), &part.body[..]),
        (&*format!("bytes 10-299/{}", bytes.len()), &bytes[10..300])
    );
    assert_eq!(get_with(&server, "/a.cgm", "range: bytes=99999-").status, 416);
    for (condition, status) in [
        (whole.header("etag"), 206),
        (whole.header("last-modified"), 206),
        ("\"other\"", 200),
        ("Thu, 01 Jan 2015 00:00:00 GMT", 200),
    ] {
        let reply =
            get_with(&server, "/a.cgm", &format!("range: bytes=-4\r\nif-range: {condition}"));
        assert_eq!((condition, reply.status), (condition, status));
    }
    for ignored in ["range: bytes=0-1,5-6", "range: lines=1-2"] {
        assert_eq!(get_with(&server, "/a.cgm", ignored).body, bytes);
    }
}

#[test]
fn a_file_has_a_time_but_its_tag_counts_for_more() {
    let server = Server::start("");
    let since = format!("if-modified-since: {}", server.get("/a.cgm").header("last-modified"));
    assert_eq!(get_with(&server, "/a.cgm", &since).status, 304);
    assert_eq!(
        get_with(&server, "/a.cgm", &format!("{since}\r\nif-none-match: \"other\"")).status,
        200
    );
    assert_eq!(
        get_with(&server, "/a.cgm", "if-modified-since: Thu, 01 Jan 2015 00:00:00 GMT").status,
        200
    );
}

#[test]
fn a_lifetime_holds_for_files_and_their_images_alone() {
    let server = Server::start("--max-age 3600");
    let tag = format!("if-none-match: {}", server.get("/a.cgm").header("etag"));
    for reply in
        [server.get("/a.cgm"), server.get("/a.cgm?format=svg"), get_with(&server, "/a.cgm", &tag)]
    {
        assert_eq!(reply.header("cache-control"), "max-age=3600");
    }
    let usual = Server::start("").get("/a.cgm");
    for reply in [server.get("/"), server.get("/lost.cgm"), server.post("/render", &parts()), usual]
    {
        assert_eq!(reply.header("cache-control"), "no-cache");
    }
}
