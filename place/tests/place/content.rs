//! What is shown, and what the hotspots say.

use roxmltree::Document;
use testkit::{Cgm, RED};

use crate::{
    fixture::{Folder, Png, assert_near, elements, numbers, parts},
    package::Package,
};

/// Places the figure as POML, and gives the messages and an attribute of each element of a name.
fn attributes(
    folder: &Folder,
    arguments: &str,
    [element, name]: [&str; 2],
) -> (String, Vec<String>) {
    let messages = folder.run(&format!("{arguments} --space s --dpi 50 -o b.poml"));
    let text = folder.text("b.poml");
    let poml = Document::parse(&text).unwrap();
    let values = elements(&poml, element).into_iter().filter_map(|it| it.attribute(name));
    (messages, values.map(str::to_owned).collect())
}

fn captions(folder: &Folder, arguments: &str) -> Vec<String> {
    attributes(folder, arguments, ["text", "text"]).1
}

fn spot(cgm: Cgm, id: &str, attributes: impl FnOnce(Cgm) -> Cgm) -> Cgm {
    cgm.grobject(id, |cgm| attributes(cgm).solid(RED).rectangle((10, 10), (20, 20)))
}

#[test]
fn companions_layers_and_pictures_apply() {
    let folder = Folder::with(spot(parts().next_picture("two", 40, 40), "x", |it| it.name("9")));
    let changes =
        r#"<grobject apsid="red" visibility="off"/><grobject apsid="blue" screentip="Pump"/>"#;
    folder.write("a.xcf", format!("<webcgm>{changes}</webcgm>"));
    for arguments in ["a.cgm --xcf a.xcf", "a.cgm --pair-xcf", "a.cgm#xcf(a.xcf)"] {
        assert_eq!(captions(&folder, arguments), ["Pump"], "{arguments}");
        assert_eq!(Png::decode(&folder.read("b.poml.png")).at(0.2, 0.2), 0xffffffff);
    }
    assert!(captions(&folder, "a.cgm --layer Art=off").is_empty());
    assert_eq!(captions(&folder, "a.cgm --picture 2"), ["9"]);
    assert_eq!(captions(&folder, "a.cgm#pictid(two)"), ["9"]);
    assert!(attributes(&folder, "a.cgm", ["text", "id"]).0.contains("first of 2 pictures"));
}

#[test]
fn callouts_become_hotspots() {
    let folder = Folder::with(Cgm::new(100, 50).character_height(4).text((70, 20), "12"));
    assert!(captions(&folder, "a.cgm").is_empty());
    assert_eq!(captions(&folder, "a.cgm --callouts"), ["12"]);
}

/// The view context is 40 by 20 mm, and has the region's centre 5 mm right of its own.
#[test]
fn a_fragment_places_the_part_that_it_shows_at_the_same_scale() {
    let part = |cgm: Cgm| cgm.view_context((50, 20), (90, 40)).region(1, &[(70, 28), (80, 32)]);
    let folder =
        Folder::with(spot(spot(Cgm::new(100, 50), "far", |it| it.name("1")), "part", part));
    let arguments = "a.cgm#id(part,zoom) --scale 1:1000";
    let (messages, width) = attributes(&folder, arguments, ["image", "width"]);
    assert_eq!((&*messages, &width[..]), ("", &["40".to_owned()][..]));
    let positions = attributes(&folder, arguments, ["text", "position"]).1;
    assert_eq!(positions.len(), 1);
    assert_near(&numbers(Some(&positions[0]))[1..], &[5.0, 0.0], 1e-6);
}

#[test]
fn a_hotspot_outside_the_picture_is_a_warning() {
    let folder = Folder::with(parts().grobject("off", |cgm| cgm.region(1, &[(110, 0), (120, 9)])));
    let (messages, ids) = attributes(&folder, "a.cgm", ["text", "id"]);
    assert!(messages.contains("'off': a hotspot outside what is placed"), "{messages}");
    assert_eq!(ids, ["red", "blue"]);
    let folder = Folder::with(parts().grobject("blank", |cgm| cgm.region(1, &[(0, 0), (2, 2)])));
    assert!(attributes(&folder, "a.cgm --crop", ["text", "id"]).0.contains("'blank'"));
}

#[test]
fn text_stays_text() {
    let tip = "<b a=\"1\">&amp;]]>\n$[name]\\";
    let hostile = |cgm: Cgm| cgm.screentip(&format!("{tip}\x01")).link("a\"><b c='$[x]", "", "");
    let folder = Folder::with(spot(Cgm::new(100, 50), "\"><i>", hostile));
    assert_eq!(captions(&folder, "a.cgm"), [tip.replace('\n', " ")]);

    folder.run("a.cgm --at 1,2,3 --dpi 10 -o b.arml");
    let text = folder.text("b.arml");
    assert!(!text.contains("$["), "ARML would replace it");
    let arml = Document::parse(&text).unwrap();
    let link = elements(&arml, "a")[0];
    assert_eq!(link.children().filter_map(|it| it.text()).collect::<String>(), tip);
    assert_eq!(link.attribute("href"), Some("a%22%3E%3Cb%20c='$%5Bx]"));
    assert_eq!(elements(&arml, "div")[0].attribute("data-id"), Some("\"><i>"));

    folder.run("a.cgm --at 1,2,3 --dpi 10 -o b.slpk");
    assert_eq!(Package::open(&folder, "b.slpk").strings(1, "screentip"), ["", tip]);
}

#[test]
fn links_that_could_run_a_script_are_left_out() {
    let active = ["javascript:alert(1)", " JaVa\tScript:x", "data:text/html,x", "java%73cript:x"];
    let links =
        |cgm: Cgm| cgm.each(active, |cgm, uri| cgm.link(uri, "", "")).link("b c.cgm", "", "");
    let folder = Folder::with(spot(Cgm::new(100, 50), "x", links));
    let (messages, links) = attributes(&folder, "a.cgm", ["text", "web-link"]);
    assert!(messages.contains("could run a script is left out (4 times)"), "{messages}");
    assert_eq!(links, ["b%20c.cgm"]);
    folder.run("a.cgm --at 1,2,3 --dpi 10 -o b.arml");
    let text = folder.text("b.arml");
    assert_eq!(elements(&Document::parse(&text).unwrap(), "a").len(), 1);
    folder.run("a.cgm --at 1,2,3 --dpi 10 -o b.slpk");
    assert_eq!(Package::open(&folder, "b.slpk").strings(1, "link"), ["", "b%20c.cgm"]);
}

#[test]
fn only_arml_has_further_links() {
    let links = |cgm: Cgm| cgm.link("one.html", "One", "").link("two.html", "Two", "");
    let folder = Folder::with(spot(Cgm::new(100, 50), "x", links));
    assert!(attributes(&folder, "a.cgm", ["text", "id"]).0.contains("only the first"));
    assert_eq!(folder.run("a.cgm --at 1,2,3 --dpi 10 -o b.arml"), "");
    let text = folder.text("b.arml");
    let arml = Document::parse(&text).unwrap();
    let links: Vec<_> =
        elements(&arml, "a").iter().map(|it| (it.text(), it.attribute("href"))).collect();
    assert_eq!(links, [(Some("One"), Some("one.html")), (Some("Two"), Some("two.html"))]);
}

#[test]
fn a_warning_of_drawing_is_given_once_for_all_tiles() {
    let text = |cgm: Cgm, x| cgm.text((x, 20), "pump");
    let figure = Cgm::new(100, 50).font_list(&["No Such Font"]).each([5, 10, 15, 80], text);
    let messages = Folder::with(figure).run("a.cgm --at 1,2,3 -o b.slpk");
    assert_eq!(messages.matches("No Such Font").count(), 1, "{messages}");
}
