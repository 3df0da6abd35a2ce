//! Images, JSON, the files themselves, and the index.

use super::{Reply, Server, fixture::*};

#[test]
fn a_png_follows_the_options() {
    let server = Server::start("");
    let png = |options| server.get(&format!("/sub/b.cgm?format=png&{options}")).png();
    assert_eq!(png("width=&height=&fragment=&xcf=&background=&v=3").size, (1600, 800));
    assert_eq!(png("width=60&height=70").size, (60, 70));
    assert_eq!(png("dpi=25.4").size, (100, 50));
    assert_eq!(png("width=50&background=%23336699").at(0, 0), 0x336699FF);
    assert_eq!(png("width=50&fragment=id(right,zoom)").at(50, 50), IS_BLUE);
    for hiding in
        ["xcf=hide.xcf", "xcf=/sub/hide.xcf", "xcf=sub/hide.xcf", "fragment=xcf(hide.xcf)"]
    {
        assert_eq!(png(hiding).at(25, 50), IS_WHITE, "{hiding}");
    }
    assert_eq!(png("width=50").at(25, 50), IS_RED, "a request leaves nothing behind");
}

#[test]
fn a_png_is_what_render_writes_with_the_same_options() {
    let server = Server::start("");
    let marked = "id(left,full+newHighlight)";
    let get = |more| server.get(&format!("/a.cgm?format=png&width=99&fragment={marked}&{more}"));
    let plain = get("").body;
    for (query, flags) in [("crop=true", "--crop"), ("min-line-width=3", "--min-line-width 3")] {
        let served = get(query).body;
        let mut command =
            server.folder.command(&format!("render a.cgm#{marked} -o - --width 99 {flags}"));
        assert!(served == command.output().unwrap().stdout && served != plain, "{query}");
    }
    server.get("/a.cgm?format=png&crop=maybe").is(400, "true or false");
}

#[test]
fn the_plus_in_a_behavior_need_not_be_escaped() {
    let server = Server::start("");
    let [plain, escaped] = ["+", "%2B"].map(|plus| {
        server.get(&format!("/a.cgm?format=png&width=99&fragment=id(left,full{plus}newHighlight)"))
    });
    assert!(plain.status == 200 && plain.body == escaped.body);
    assert!(plain.body != server.get("/a.cgm?format=png&width=99").body);
}

#[test]
fn an_svg_leads_to_the_svg_of_a_linked_metafile() {
    let server = Server::start("");
    let reply = server.get("/a.cgm?format=svg");
    assert_eq!(reply.header("content-type"), "image/svg+xml");
    assert!(reply.header("content-security-policy").starts_with("default-src 'none'"));
    let text = reply.text();
    let href = text.split_once("<a href=\"").unwrap().1.split_once('"').unwrap().0;
    assert!(href.starts_with("sub/b.cgm?format=svg&amp;fragment=id%28right"), "{href}");
    server.get(&format!("/{}", href.replace("&amp;", "&"))).is(200, "<svg");
}

#[test]
fn json_is_what_info_prints() {
    let server = Server::start("");
    let reply = server.get("/a.cgm?format=json");
    assert_eq!(reply.header("content-type"), "application/json");
    let printed = server.folder.command("info a.cgm --json").output().unwrap().stdout;
    assert_eq!(reply.text().as_bytes(), printed);
}

#[test]
fn without_a_format_the_file_itself_is_sent() {
    let server = Server::start("");
    server.folder.write("site/100% é+.dat", parts());
    for path in ["/a.cgm", "/100%25%20%C3%A9+.dat"] {
        let reply = server.get(path);
        assert_eq!((reply.header("content-type"), &reply.body), ("image/cgm", &parts()));
    }
    let head = Reply::read(server.open("HEAD /a.cgm", "", &[]));
    assert_eq!((head.header("content-length"), head.body.len()), (&*parts().len().to_string(), 0));
}

#[test]
fn an_upload_takes_the_same_options() {
    let server = Server::start("");
    let png = server.post("/render?width=80&xcf=sub/hide.xcf", &parts()).png();
    assert_eq!((png.size, png.at(25, 50), png.at(75, 50)), ((80, 40), IS_WHITE, IS_BLUE));
    server.post("/render?format=svg", &parts()).is(200, "<title>Left seal</title>");
    let warnings =
        |body: &[u8]| server.post("/render?width=9", body).header("webcgm-warnings") != "0";
    assert!(warnings(&truncated()) && !warnings(&parts()));
}

#[test]
fn bad_input_gets_a_reason_and_the_next_request_is_served() {
    let server = Server::start("");
    server.folder.write("site/bad.cgm", "%PDF-1.4");
    server.folder.write("site/bad.xcf", "<webcgm>\n<a></b>");
    for (target, status, words) in [
        ("/a.cgm?format=gif", 400, "png, svg or json"),
        ("/a.cgm?format=png&width=0", 400, "width=0"),
        ("/a.cgm?format=png&height=-4", 400, "height=-4"),
        ("/a.cgm?format=png&width=4000000000", 400, ""),
        ("/a.cgm?format=png&width=90000", 400, "output-pixels"),
        ("/a.cgm?format=png&background=blurple", 400, "blurple"),
        ("/a.cgm?format=png&fragment=id(", 400, "fragment"),
        ("/a.cgm?format=png&xcf=lost.xcf", 404, "lost.xcf"),
        ("/a.cgm?format=png&xcf=sub", 404, "sub"),
        ("/a.cgm?format=png&xcf=bad.xcf", 422, "bad.xcf: line 2"),
        ("/bad.cgm?format=png", 422, "PDF"),
        ("/lost.cgm", 404, "lost.cgm"),
        ("/a.cgm%00", 404, ""),
        ("/render", 405, "POST"),
    ] {
        server.get(target).is(status, words);
    }
    server.post("/render", b"").is(422, "empty");
    server.post("/a.cgm", &parts()).is(405, "/render");
    assert_eq!(server.get("/a.cgm?format=png&width=50").png().at(25, 50), IS_RED);
}

#[test]
fn a_picture_is_chosen_by_its_number() {
    let server = Server::start("");
    let blue = |cgm: testkit::Cgm| cgm.background_colour(testkit::BLUE);
    let bytes = testkit::Cgm::new(9, 9).next_picture("second", 9, 9).with(blue).finish();
    server.folder.write("site/two.cgm", &bytes);
    for (number, colour) in [(1, IS_WHITE), (2, IS_BLUE)] {
        let options = format!("format=png&width=9&picture={number}");
        assert_eq!(server.get(&format!("/two.cgm?{options}")).png().at(50, 50), colour);
        assert_eq!(server.post(&format!("/render?{options}"), &bytes).png().at(50, 50), colour);
    }
    server.get("/two.cgm?format=svg&picture=3").is(404, "it has 2 pictures, so no 3");
    server.get("/two.cgm?format=svg&picture=0").is(400, "picture=0");
}

#[test]
fn the_validators_report_is_that_of_the_command() {
    let server = Server::start("");
    server.folder.write("site/cut.cgm", truncated());
    let json = |bytes: &[u8]| serde_json::from_slice::<serde_json::Value>(bytes).unwrap();
    for name in ["a.cgm", "cut.cgm", "sub/hide.xcf"] {
        let mut command = server.folder.command(&format!("check --json {name}"));
        let expected =
            json(&command.current_dir(server.folder.path("site")).output().unwrap().stdout);
        let reply = server.get(&format!("/{name}?format=check"));
        assert_eq!((reply.status, reply.header("content-type")), (200, "application/json"));
        assert_eq!(json(&reply.body), expected[0]);
    }
    let uploaded = json(&server.post("/render?format=check", &truncated()).body);
    assert_eq!(uploaded["conforms"], false);
    server.post("/render?format=check", b"%PDF-1.4").is(422, "a PDF document");
}

#[test]
fn a_companion_file_is_sent_but_no_other_xml() {
    let server = Server::start("");
    let files = [
        ("parts.xml", HIDE_LEFT, 200),
        ("broken.xcf", "<webcgm><a></webcgm>", 200),
        ("module.xml", "<dmodule>webcgm</dmodule>", 404),
        ("page.html", "<html><br><webcgm-viewer></html>", 404),
        ("painting.xcf", "gimp xcf file", 404),
        ("fonts.xml", "<webcgmConfig/>", 404),
    ];
    for (name, content, status) in files {
        server.folder.write(format!("site/{name}"), content);
        let reply = server.get(&format!("/{name}"));
        assert_eq!((name, reply.status), (name, status));
        assert_eq!(
            reply.text() == content && reply.header("content-type") == "application/xml",
            status == 200
        );
    }
}

#[test]
fn the_formats_for_print_are_what_render_writes() {
    let server = Server::start("");
    server.folder.write("site/two.cgm", testkit::Cgm::new(9, 9).next_picture("b", 9, 9).finish());
    for (query, flags, media_type) in [
        (
            "page=a4&margin=5&picture=all&format=pdf",
            "pdf --page a4 --margin 5 --picture all",
            "application/pdf",
        ),
        ("format=tiff&bitonal=true&dpi=300", "tiff --bitonal --dpi 300", "image/tiff"),
        ("format=jpeg&quality=40&width=99", "jpeg --quality 40 --width 99", "image/jpeg"),
    ] {
        let reply = server.get(&format!("/two.cgm?{query}"));
        let mut command =
            server.folder.command(&format!("render site/two.cgm -o - --format {flags}"));
        assert_eq!(reply.header("content-type"), media_type);
        assert!(reply.body == command.output().unwrap().stdout, "{query}");
    }
    assert!(server.get("/a.cgm?format=pdf").text().contains("(sub/b.cgm?format=pdf&fragment=id"));
    server.get("/a.cgm?format=pdf&page=a9").is(400, "not a page size");
    server.get("/a.cgm?format=png&picture=all").is(400, "whole number");
    assert_eq!(server.get("/a.cgm?format=png&width=8&quality=high&margin=x").png().size, (8, 4));
}

#[test]
fn callouts_and_a_module_apply_to_one_request() {
    let server = Server::start("");
    let numbers = testkit::Cgm::new(100, 100).text((10, 10), "7").text((10, 50), "S94");
    let linked = numbers.grobject("a", |it| it.link("a.cgm", "", "")).finish();
    let module = "<dmodule><graphic infoEntityIdent='ICN-1'>\
        <hotspot applicationStructureName='7' hotspotTitle='Seal'/></graphic></dmodule>";
    server.folder.write("site/ICN-1.cgm", &linked);
    server.folder.write("site/module.xml", module);
    let svg = |options| server.get(&format!("/ICN-1.cgm?format=svg&{options}"));
    for options in ["callouts", "callouts=true", "callouts=1"] {
        svg(options).is(200, "id=\"callout-7\"");
    }
    svg("callouts=true").is(200, "a.cgm?format=svg&amp;callouts=true");
    svg("callouts=true&s1000d=module.xml").is(200, "<title>Seal</title>");
    svg("callout-pattern=S%5Cd+").is(200, "id=\"callout-S94\"");
    assert!(!svg("").text().contains("callout"), "a request leaves nothing behind");
    server.post("/render?format=json&callouts=true", &linked).is(200, "callout-7");
    svg("callout-pattern=(").is(400, "callout-pattern=(");
    svg("s1000d=sub/hide.xcf").is(422, "not an S1000D data module");
    svg("s1000d=../a.cgm").is(403, "outside");

    let tag = || svg("s1000d=module.xml").header("etag").to_owned();
    let before = tag();
    server.folder.write("site/module.xml", module.replace("Seal", "Gasket"));
    assert_ne!(before, tag());
    let plain = testkit::Cgm::bare().finish();
    server.post("/render?format=check&profile=declared", &plain).is(200, "no breach of ISO 8632");
}
