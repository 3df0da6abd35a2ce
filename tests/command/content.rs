//! Fragments, companion files, configuration files and pictures.

use testkit::{BLACK, BLUE, Cgm, RED};

use crate::{fixture::*, run};

#[test]
fn a_fragment_zooms_whether_it_follows_the_name_or_is_an_option() {
    let folder = Folder::new();
    folder.write("no#1.cgm", parts());
    for input in
        ["a.cgm#id(right,zoom)", "a.cgm --fragment id(right,zoom)", "no#1.cgm#id(right,zoom)"]
    {
        assert_eq!(folder.render(&format!("{input} --width 90")).at(50, 50), IS_BLUE, "{input}");
    }
    assert_eq!(folder.render("no#1.cgm --width 90").at(50, 50), IS_WHITE);
}

#[test]
fn a_fragment_that_selects_nothing_warns() {
    let folder = Folder::new();
    folder.run("render a.cgm#pump", 0).says("warning: a.cgm: ").says("'pump'");
    folder.run("render a.cgm#pump --strict", 1);
}

#[test]
fn a_companion_comes_from_the_option_or_from_beside_the_metafile() {
    let folder = Folder::new();
    folder.write("sub/b.cgm", parts());
    folder.write("sub/hide left.xcf", HIDE_LEFT);
    folder.write("hide.xcf", HIDE_LEFT);
    for input in ["a.cgm --xcf hide.xcf", "sub/b.cgm#xcf(hide%20left.xcf)"] {
        let png = folder.render(&format!("{input} --width 100"));
        assert_eq!((png.at(25, 50), png.at(75, 50)), (IS_WHITE, IS_BLUE), "{input}");
    }
}

#[test]
fn a_fragment_sees_what_the_companion_has_changed() {
    let folder = Folder::new();
    folder.write("a.xcf", r#"<webcgm><bindById apsid="left" viewcontext="65 15 85 35"/></webcgm>"#);
    assert_eq!(folder.render("a.cgm#id(left,zoom) --xcf a.xcf --width 90").at(50, 50), IS_BLUE);
}

#[test]
fn a_companion_or_a_configuration_that_cannot_be_used_is_named() {
    let folder = Folder::new();
    folder.write("broken.xml", "<webcgm>\n<a></b>");
    folder.write("odd.xcf", r#"<webcgm><bindById apsid="pump" visibility="off"/></webcgm>"#);
    for option in ["--xcf", "--aci"] {
        folder.run(&format!("render a.cgm {option} broken.xml"), 1).says("broken.xml: line 2");
        folder.run(&format!("render a.cgm {option} lost.xml"), 1).says("lost.xml");
    }
    folder.run("render a.cgm#xcf(urn:parts)", 1).says("not a local file");
    folder.run("render a.cgm --font-dir lost", 1).says("lost");
    folder.run("render a.cgm --xcf odd.xcf", 0).says("odd.xcf: line 1").says("'pump'");
}

#[test]
fn the_configuration_comes_from_the_option_or_else_the_variable() {
    let folder = Folder::new();
    let line = Cgm::new(100, 100).line_colour(BLACK).line_width(20).polyline(&[(30, 50), (70, 50)]);
    folder.write("line.cgm", line.finish());
    for (name, cap) in [("butt.aci", 2), ("square.aci", 4)] {
        let item = format!(r#"<lineCap lineCapInd="{cap}" lineDashInd="1"/>"#);
        let items = format!("<defaultAttributes>{item}</defaultAttributes>");
        folder.write(name, format!("<webcgmConfig>{items}</webcgmConfig>"));
    }
    let has_square_caps = |variable: &str, option: &str| {
        let mut command = folder.command(&format!("render line.cgm -o - --width 100 {option}"));
        let output = run(command.env("WebCGM_ACI_File", variable), &[], 0);
        Png::decode(&output.stdout).at(78, 42) != IS_WHITE
    };
    assert!(!has_square_caps("", ""));
    assert!(has_square_caps("", "--aci square.aci"));
    assert!(has_square_caps("square.aci", ""));
    assert!(!has_square_caps("square.aci", "--aci butt.aci"));
}

fn two_pictures() -> Folder {
    let folder = Folder::new();
    let first = Cgm::new(10, 10).background_colour(RED);
    let both = first.next_picture("second", 10, 10).background_colour(BLUE);
    folder
        .write("two.cgm", both.grobject("all", |cgm| cgm.solid(BLACK).circle((5, 5), 4)).finish());
    folder
}

#[test]
fn one_picture_of_several_can_be_chosen() {
    let folder = two_pictures();
    folder.run("render two.cgm --width 20 --strict", 0).says("first of 2 pictures");
    assert_eq!(folder.png("two.png").at(0, 0), IS_RED);
    for choice in [" --picture 2", "#pictid(second)", "#pictseqno(2)"] {
        assert_eq!(folder.render(&format!("two.cgm{choice} --width 20")).at(0, 0), IS_BLUE);
    }
    folder.run("render two.cgm --picture 3", 1).says("2 pictures");
}

#[test]
fn a_companion_applies_to_the_picture_that_the_fragment_selects() {
    let folder = two_pictures();
    folder.write("a.xcf", HIDE_LEFT.replace("left", "all"));
    assert_eq!(folder.render("two.cgm#pictseqno(2) --xcf a.xcf --width 20").at(50, 50), IS_BLUE);
}

#[test]
fn all_pictures_get_numbers_that_no_other_input_can_take() {
    let folder = two_pictures();
    folder.write("two-1.cgm", parts());
    folder.run("render two.cgm two-1.cgm --picture all --width 20 -o out", 0);
    assert_eq!(folder.files("out"), "two-1-1.png two-1.png two-2.png");
    let corners = ["out/two-1.png", "out/two-2.png"].map(|name| folder.png(name).at(0, 0));
    assert_eq!(corners, [IS_RED, IS_BLUE]);
}

#[test]
fn when_a_later_picture_fails_none_is_written() {
    let folder = Folder::new();
    folder.write("b.cgm", Cgm::new(10, 10).next_picture("huge", 900, 900).finish());
    folder.run("render b.cgm --picture all --dpi 25.4 --limit output-pixels=1000", 1);
    assert_eq!(folder.files(""), "a.cgm b.cgm");
}

#[test]
fn layers_are_switched_by_name_or_id() {
    let folder = Folder::new();
    folder.write("off.xcf", "<webcgm><layer apsid='art' visibility='off'/></webcgm>");
    for name in ["Artwork", "art"] {
        assert_eq!(folder.render(&format!("a.cgm --layer {name}=off")).at(25, 50), IS_WHITE);
    }
    assert_eq!(folder.render("a.cgm --xcf off.xcf --layer Artwork=on").at(25, 50), IS_RED);
    folder.run("render a.cgm --layer left=off", 0).says("no layer has the name or the id 'left'");
    folder.run("render a.cgm --layer Artwork", 2).says("NAME=on or NAME=off");
}

#[test]
fn a_font_collection_that_claims_billions_of_faces_is_passed_over() {
    let folder = Folder::new();
    folder.write("fonts/a.ttc", b"ttcf\0\x01\0\0\xff\xff\xff\xff");
    assert_eq!(folder.render("a.cgm --font-dir fonts").size, folder.render("a.cgm").size);
}
