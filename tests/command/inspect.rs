//! `info`, `dump` and `check`.

use serde_json::{Value, json};
use testkit::{Cgm, Strings};

use crate::{fixture::*, run};

/// Asserts that `actual` has all members of the object `expected`.
#[track_caller]
fn assert_members(actual: &Value, expected: &Value) {
    for (name, value) in expected.as_object().unwrap() {
        assert_eq!(actual.get(name), Some(value), "{name}");
    }
}

#[test]
fn json_has_the_descriptor_and_the_tree() {
    let info = Folder::new().run("info a.cgm --json", 0).json();
    let head = json!({"id": "metafile", "version": 4, "profile": "WebCGM", "warnings": []});
    assert_members(&info, &head);
    let picture = &info["pictures"][0];
    assert_members(picture, &json!({"id": "picture", "width_mm": 100.0, "height_mm": 50.0}));
    let layer = &picture["structures"][0];
    assert_members(layer, &json!({"type": "layer", "layername": "Artwork", "screentip": null}));
    let left = json!({
        "id": "left",
        "type": "grobject",
        "names": ["seal"],
        "screentip": "Left seal",
        "links": [{"uri": "sub/b.cgm#id(right)", "title": "Next", "behavior": ""}],
        "extent": [10.0, 10.0, 40.0, 40.0],
        "children": [],
    });
    assert_members(&layer["children"][0], &left);
    assert_eq!(layer["children"][1]["id"], "right");
}

#[test]
fn json_has_text_regions_further_pictures_and_warnings() {
    let folder = Folder::new();
    let hotspot = |cgm: Cgm| cgm.region(1, &[(1, 2), (3, 4)]).view_context((0, 0), (5, 6));
    let first = Cgm::new(10, 10).text_not_final((1, 1), "Fuel ").append_text("pump");
    folder.write("b.cgm", first.grobject("spot", hotspot).next_picture("two", 5, 5).finish());
    let pictures = &folder.run("info b.cgm --json", 0).json()["pictures"];
    assert_eq!((&pictures[0]["text"], &pictures[1]["id"]), (&json!(["Fuel pump"]), &json!("two")));
    let spot = json!({
        "extent": null,
        "viewcontext": [0.0, 0.0, 5.0, 6.0],
        "region": [{"type": "rectangle", "points": [[1.0, 2.0], [3.0, 4.0]]}],
    });
    assert_members(&pictures[0]["structures"][0], &spot);
    let cut = run(&mut folder.command("info - --json"), &truncated(), 0).json();
    assert!(cut["warnings"][0].as_str().unwrap().contains("byte"));
}

#[test]
fn info_shows_what_a_companion_changes() {
    let folder = Folder::new();
    let binding = r#"<bindById apsid="left" screentip="New" xmlns:p="urn:parts" p:number="7"/>"#;
    folder.write("a.xcf", format!("<webcgm>{binding}</webcgm>"));
    let info = folder.run("info a.cgm --xcf a.xcf --json", 0).json();
    let left = &info["pictures"][0]["structures"][0]["children"][0];
    assert_members(left, &json!({"screentip": "New", "metadata": {"p:number": "7"}}));
}

#[test]
fn the_outline_is_indented_by_depth() {
    let run = Folder::new().run("info a.cgm", 0);
    for line in [
        "\nprofile      WebCGM 2.1\n",
        "\npicture 1 \"picture\": 100.0 x 50.0 mm, 3 structures",
        "\n  layer art  layername=\"Artwork\"",
        "\n    grobject left  name=\"seal\"  screentip=\"Left seal\"  [10.0 10.0 40.0 40.0]\n",
        "\n      -> sub/b.cgm#id(right) \"Next\"\n",
    ] {
        assert!(run.text().contains(line), "{line} is not in {}", run.text());
    }
}

#[test]
fn any_depth_that_the_limit_allows_is_described() {
    let folder = Folder::new();
    let open =
        Cgm::new(9, 9).each(0..3000, |cgm, n| cgm.begin_structure(&format!("g{n}"), "grobject"));
    folder.write("deep.cgm", open.each(0..3000, |cgm, _| cgm.end_structure()).finish());
    let run = folder.run("info deep.cgm --json --limit nesting=4000", 0);
    assert!(run.text().ends_with(&format!("[{}\n", "]}".repeat(3002))));
}

#[test]
fn text_from_a_file_cannot_drive_a_terminal() {
    let folder = Folder::new();
    let tip = "a\u{1b}[2J\u{9b}\u{202e}\"b";
    let cgm = Cgm::new(9, 9).strings(Strings::Utf8).grobject("g", |cgm| cgm.screentip(tip));
    folder.write("b.cgm", cgm.finish());
    for arguments in ["info b.cgm", "info b.cgm --json", "dump b.cgm"] {
        let run = folder.run(arguments, 0);
        assert!(!run.text().contains(['\u{1b}', '\u{9b}', '\u{202e}']), "{arguments}");
    }
    let info = folder.run("info b.cgm --json", 0).json();
    assert_eq!(info["pictures"][0]["structures"][0]["screentip"], tip);
}

#[test]
fn a_dump_draws_the_same_picture() {
    let folder = Folder::new();
    let dump = folder.run("dump a.cgm", 0);
    assert!(dump.text().starts_with("BEGMF"));
    let [of_text, of_binary] = [dump.stdout, parts()]
        .map(|bytes| run(&mut folder.command("render - --width 100"), &bytes, 0).stdout);
    assert!(of_text == of_binary);
}

#[test]
fn check_passes_a_conforming_file_and_fails_on_any_violation() {
    let folder = Folder::new();
    folder.write("in/good.cgm", parts());
    folder.write("in/text.cgm", Cgm::new(9, 9).text((1, 1), "a").text((2, 2), "b").finish());
    assert!(folder.run("check a.cgm", 0).text().starts_with("a.cgm: "));
    assert!(folder.run("check in", 1).text().contains("text.cgm: error T.19.4: TEXT at byte "));
    assert!(folder.run("check in", 1).text().ends_with("conforming: 1 of 2 files\n"));
    let report = folder.run("check in lost.cgm --json", 1).json();
    assert_members(&report[0], &json!({"conforms": true, "findings": []}));
    let finding = json!({"clause": "T.19.4", "severity": "error", "element": "TEXT", "count": 2});
    assert_members(&report[1]["findings"][0], &finding);
    assert!(report[1]["findings"][0]["offset"].is_u64());
    assert_members(&report[2], &json!({"file": "lost.cgm", "conforms": false}));
}

#[test]
fn check_takes_companion_files() {
    let folder = Folder::new();
    folder.write("a.xcf", HIDE_LEFT.replace("off", "maybe"));
    let report = folder.run("check a.xcf --json", 1).json();
    assert_eq!(report[0]["findings"][0]["line"], 1);
}

#[test]
fn info_takes_several_files_and_folders() {
    let folder = Folder::new();
    folder.write("more/b.cgm", "not one");
    folder.write("more/c.cgm", crate::fixture::parts());
    let list = folder.run("info a.cgm more --json", 1).says("b.cgm: not a CGM file").json();
    let files: Vec<_> =
        list.as_array().unwrap().iter().map(|it| it["file"].as_str().unwrap()).collect();
    assert_eq!(files, ["a.cgm", "more/b.cgm", "more/c.cgm"]);
    assert_eq!(list[2]["pictures"], folder.run("info a.cgm --json", 0).json()["pictures"]);
    assert!(list[1]["error"].is_string());
    let run = folder.run("info a.cgm more/c.cgm", 0);
    assert_eq!(run.text().lines().filter(|line| line.starts_with("file ")).count(), 2);
}
