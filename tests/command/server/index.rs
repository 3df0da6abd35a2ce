//! The page of thumbnails.

use url::Url;

use super::{Server, fixture::*};

/// The targets of an attribute in the page at `path`, as a browser resolves them behind a proxy
/// that puts the server under `/manuals/`.
fn targets(server: &Server, path: &str, attribute: &str) -> Vec<String> {
    const PROXY: &str = "https://example.com/manuals";
    let (page, base) = (server.get(path).text(), Url::parse(&format!("{PROXY}{path}")).unwrap());
    let opening = format!("{attribute}=\"");
    let values = page.split(&opening).skip(1).map(|rest| rest.split_once('"').unwrap().0);
    let resolve = |value: &str| base.join(&value.replace("&amp;", "&")).unwrap();
    values.map(|value| resolve(value).as_str().strip_prefix(PROXY).unwrap().to_owned()).collect()
}

#[test]
fn it_shows_every_metafile_under_its_own_name() {
    let server = Server::start("");
    server.folder.write("site/a&b #1:.CGM", parts());
    let page = server.get("/").text();
    assert!(page.contains("a&amp;b #1:.CGM<") && !page.contains("hide.xcf"));
    let thumbnails = targets(&server, "/", " src").into_iter().map(|it| server.get(&it).png());
    assert_eq!(thumbnails.map(|png| png.at(25, 50)).collect::<Vec<_>>(), [IS_RED; 3]);
    assert_eq!(server.get("/sub/").text().matches("<img").count(), 1);
}

#[test]
fn its_links_work_under_a_proxys_path_with_or_without_a_final_slash() {
    let server = Server::start("");
    server.folder.write("site/sub/deep/c.cgm", parts());
    for path in ["/", "/sub/", "/sub", "/sub/deep/", "/sub/deep"] {
        for target in targets(&server, path, "<a href") {
            assert_eq!((&target, server.get(&target).status), (&target, 200));
        }
    }
}

#[test]
fn it_leads_to_the_folders_above_and_below() {
    let server = Server::start("");
    server.folder.write("site/sub/deep/er/c.cgm", parts());
    let folders =
        |path| targets(&server, path, "<a href").into_iter().filter(|it| it.ends_with('/'));
    assert_eq!(folders("/").collect::<Vec<_>>(), ["/sub/"]);
    assert_eq!(folders("/sub/deep").collect::<Vec<_>>(), ["/", "/sub/", "/sub/deep/er/"]);
}

#[test]
fn it_leaves_out_dot_folders_whose_files_are_still_served() {
    let server = Server::start("");
    server.folder.write("site/.git/c.cgm", parts());
    server.folder.write("site/sub/.snapshot/c.cgm", parts());
    for path in ["/", "/sub/"] {
        let page = server.get(path).text();
        assert!(page.contains("b.cgm") && !page.contains(".git") && !page.contains(".snapshot"));
    }
    assert_eq!(server.get("/.git/c.cgm").body, parts());
}

#[test]
fn it_offers_the_companion_file_that_has_a_figures_name() {
    let server = Server::start("");
    server.folder.write("site/sub/b.xcf", HIDE_LEFT);
    server.folder.write("site/a.xml", "<dmodule/>");
    let links = targets(&server, "/", "<a href");
    assert!(links.contains(&"/sub/b.xcf".into()) && !links.contains(&"/a.xml".into()));
    let applied = links.iter().find(|link| link.contains("xcf=")).unwrap();
    assert_eq!(server.get(&applied.replace("svg", "png")).png().at(25, 50), IS_WHITE);
}

#[test]
fn a_long_one_has_pages() {
    let server = Server::start("");
    (0..200).for_each(|n| server.folder.write(format!("site/{n}.cgm"), ""));
    let [first, second] = ["/", "/?page=2"].map(|target| server.get(target).text());
    assert_eq!([&first, &second].map(|page| page.matches("<img").count()), [200, 2]);
    assert!(first.contains("?page=2") && !second.contains("?page=3"));
    server.get("/?page=3").is(404, "no page 3");
}
