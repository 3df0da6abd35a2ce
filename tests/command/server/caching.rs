//! Entity tags, and files that change.

use std::fs::{self, File};

use testkit::{BLUE, Cgm, RED};

use super::{Reply, Server, fixture::*};

fn get_unless(server: &Server, target: &str, tag: &str) -> Reply {
    Reply::read(server.open(&format!("GET {target}"), &format!("if-none-match: {tag}\r\n"), &[]))
}

#[test]
fn each_product_has_its_own_tag_which_saves_sending_it_again() {
    let server = Server::start("");
    let mut tags = Vec::new();
    for options in ["", "format=svg", "format=json", "format=png&width=9", "format=png&width=8"] {
        let target = format!("/a.cgm?{options}");
        let tag = server.get(&target).header("etag").to_owned();
        assert_eq!(get_unless(&server, &target, &tags.join(", ")).status, 200);
        let again = get_unless(&server, &target, &format!("\"other\", W/{tag}"));
        assert_eq!((again.status, again.header("etag"), again.body.len()), (304, &*tag, 0));
        tags.push(tag);
    }
}

#[cfg(unix)]
#[test]
fn a_changed_file_is_noticed_even_with_its_old_length_and_time() {
    let server = Server::start("");
    let (path, target) = (server.folder.path("site/c.cgm"), "/c.cgm?format=png&width=9");
    let write = |name, colour| {
        server.folder.write(name, Cgm::new(9, 9).background_colour(colour).finish());
    };
    write("site/c.cgm", RED);
    let before = server.get(target);
    assert_eq!(before.png().at(50, 50), IS_RED);
    write("new.cgm", BLUE);
    let new = server.folder.path("new.cgm");
    File::open(&new).unwrap().set_modified(path.metadata().unwrap().modified().unwrap()).unwrap();
    fs::rename(new, &path).unwrap();
    assert_eq!(get_unless(&server, target, before.header("etag")).png().at(50, 50), IS_BLUE);
    fs::remove_file(path).unwrap();
    server.get(target).is(404, "c.cgm");
}

#[test]
fn a_changed_companion_is_noticed() {
    let server = Server::start("");
    let target = "/sub/b.cgm?format=png&width=50&xcf=hide.xcf";
    let before = server.get(target);
    server.folder.write("site/sub/hide.xcf", "<webcgm/>");
    assert_eq!(get_unless(&server, target, before.header("etag")).png().at(25, 50), IS_RED);
}
