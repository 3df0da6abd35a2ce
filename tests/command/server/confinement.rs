//! Nothing outside the served folder is read. A metafile and a companion lie just outside it.

use std::{io::ErrorKind, net::TcpListener};

use super::{Server, fixture::*};

fn server() -> Server {
    let server = Server::start("");
    server.folder.write("hide.xcf", HIDE_LEFT);
    server.folder.write("site-private/a.cgm", parts());
    server
}

#[track_caller]
fn assert_refused(server: &Server, target: &str) {
    let status = server.get(target).status;
    assert!(matches!(status, 403 | 404), "{target}: {status}");
}

#[test]
fn dot_segments_do_not_lead_out() {
    let server = server();
    let absolute = server.folder.path("a.cgm").to_string_lossy().replace('\\', "/");
    for path in [
        "../a.cgm",
        "sub/../../a.cgm",
        "%2e%2e/a.cgm",
        "..%2Fa.cgm",
        "%252e%252e/a.cgm",
        "..%5Ca.cgm",
        "../site-private/a.cgm",
        "../",
        &absolute,
    ] {
        assert_refused(&server, &format!("/{path}"));
        assert_refused(&server, &format!("/{path}?format=png"));
    }
    assert_eq!(server.get("/sub/../a.cgm").body, parts());
}

#[test]
fn a_companion_must_lie_inside() {
    let server = server();
    let absolute = server.folder.path("hide.xcf").to_string_lossy().replace('\\', "/");
    let as_url = format!("file://{absolute}");
    for path in ["../hide.xcf", "%2e%2e%2fhide.xcf", "%252e%252e/hide.xcf", &absolute, &as_url] {
        for option in [format!("xcf={path}"), format!("fragment=xcf({path})")] {
            assert_refused(&server, &format!("/a.cgm?format=png&{option}"));
            assert!(matches!(
                server.post(&format!("/render?{option}"), &parts()).status,
                403 | 404
            ));
        }
    }
}

#[test]
fn a_companion_is_never_fetched() {
    let (server, listener) = (server(), TcpListener::bind("127.0.0.1:0").unwrap());
    let address = listener.local_addr().unwrap();
    assert_refused(&server, &format!("/a.cgm?format=png&xcf=http://{address}/a.xcf"));
    assert_refused(&server, &format!("/a.cgm?format=png&fragment=xcf(//{address}/a.xcf)"));
    let doctype = format!(r#"<!DOCTYPE webcgm SYSTEM "http://{address}/xcf.dtd">"#);
    server.folder.write("site/typed.xcf", doctype + HIDE_LEFT);
    assert_eq!(server.get("/a.cgm?format=png&xcf=typed.xcf").png().at(25, 50), IS_WHITE);
    listener.set_nonblocking(true).unwrap();
    assert_eq!(listener.accept().unwrap_err().kind(), ErrorKind::WouldBlock);
}

#[test]
fn only_metafiles_are_sent() {
    let server = server();
    server.folder.write("site/notes.txt", "private");
    assert_refused(&server, "/notes.txt");
    assert!(!server.get("/notes.txt?format=json").text().contains("private"));
}

#[cfg(unix)]
#[test]
fn a_link_is_followed_only_if_it_stays_inside() {
    let server = server();
    for (target, name) in [
        ("../a.cgm", "out.cgm"),
        ("../hide.xcf", "out.xcf"),
        ("../site-private", "out"),
        ("sub/b.cgm", "in.cgm"),
    ] {
        std::os::unix::fs::symlink(target, server.folder.path("site").join(name)).unwrap();
    }
    for target in ["/out.cgm", "/out.cgm?format=png", "/out/a.cgm", "/out/"] {
        assert_refused(&server, target);
    }
    assert_refused(&server, "/a.cgm?format=png&xcf=out.xcf");
    assert_refused(&server, "/out.xcf");
    assert_eq!(server.get("/in.cgm").body, parts());
    let index = server.get("/").text();
    assert!(index.contains("\"in.cgm") && !index.contains("\"out"));
}
