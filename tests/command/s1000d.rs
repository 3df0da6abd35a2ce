//! Callouts, S1000D modules and deliveries.

use std::fs;

use serde_json::json;
use testkit::Cgm;

use super::{fixture::*, run};

const FIGURE: &str = "ICN-PUMP0-00002-001-01";

/// A folder with `examples/s1000d` as `csdb`, and the sample beside that.
fn csdb() -> Folder {
    let folder = Folder::new();
    for entry in fs::read_dir("examples/s1000d").unwrap().flatten() {
        folder.write(
            format!("csdb/{}", entry.file_name().display()),
            fs::read(entry.path()).unwrap(),
        );
    }
    folder.write("sample.cgm", fs::read("examples/sample.cgm").unwrap());
    folder
}

#[test]
fn a_set_is_published_with_its_screentips() {
    let folder = csdb();
    folder.write("csdb/other.xml", HIDE_LEFT);
    folder.run("render csdb sample.cgm -o site --format svg --callouts --s1000d csdb --strict", 0);
    let svg = folder.text(&format!("site/{FIGURE}.svg"));
    assert!(svg.contains(r#"data-name="3"><title>CP-1210: Impeller</title>"#));
    assert_eq!(svg.matches("<title>CP-").count(), 8);
    assert_eq!(
        folder.text("site/sample.svg").matches("<title>Impeller, bronze</title>").count(),
        3
    );

    folder.write("tip.xcf", "<webcgm><bindByName apstargetname='3' screentip='Mine'/></webcgm>");
    let arguments =
        format!("render csdb/{FIGURE}.CGM#name(3) -o - --format svg --xcf tip.xcf --callouts");
    assert!(
        folder
            .run(&format!("{arguments} --s1000d csdb --strict"), 0)
            .text()
            .contains("<title>Mine")
    );
}

#[test]
fn info_has_labels_callouts_and_metadata() {
    let folder = csdb();
    let bytes = fs::read(folder.path(format!("csdb/{FIGURE}.CGM"))).unwrap();
    let info =
        run(&mut folder.command("info - --json --callouts --s1000d csdb/catalogue.xml"), &bytes, 0)
            .json();
    let (label, callout) =
        (&info["pictures"][0]["labels"][2], &info["pictures"][0]["structures"][2]);
    assert_eq!((&label["text"], &label["structure"]), (&json!("3"), &json!("callout-3")));
    assert_eq!((&label["rotation"], &label["visible"]), (&json!(0.0), &json!(true)));
    assert_eq!(label["extent"], callout["extent"]);
    assert_eq!(callout["metadata"]["s1000d:partNumber"], "CP-1210");
    assert_eq!(info["pictures"][0]["labels"][8]["structure"], json!(null));
}

#[test]
fn a_pattern_matches_whole_texts_and_may_name_a_part_of_one() {
    let folder = Folder::new();
    let texts = ["S94", "BUS94", "7", "10 BOLT"].into_iter().zip((10..).step_by(20));
    folder.write(
        "w.cgm",
        Cgm::new(100, 100).each(texts, |cgm, (text, y)| cgm.text((10, y), text)).finish(),
    );
    let names = |pattern: &str| {
        let info = folder.run(&format!("info w.cgm --json --callout-pattern {pattern}"), 0).json();
        json!(
            info["pictures"][0]["structures"]
                .as_array()
                .unwrap()
                .iter()
                .map(|it| &it["names"][0])
                .collect::<Vec<_>>()
        )
    };
    assert_eq!(names(r"S\d+"), json!(["S94"]));
    assert_eq!(names(r"^S\d+$|\d"), json!(["S94", "7"]));
    assert_eq!(names(r"(?<name>\d+)(\s[A-Z]+)?"), json!(["7", "10"]));
    for bad in ["a)(b", "[", "(a{999}){999}"] {
        folder.run(&format!("render w.cgm --callout-pattern {bad}"), 2).says("--callout-pattern");
    }
}

#[test]
fn modules_that_do_not_fit_are_named() {
    let folder = csdb();
    folder
        .run("info sample.cgm --s1000d csdb/catalogue.xml", 0)
        .says("csdb/catalogue.xml does not mention this figure");
    let both = "render sample.cgm --s1000d csdb/catalogue.xml --s1000d csdb/description.xml";
    folder
        .run(&format!("{both} --strict"), 1)
        .says("csdb/catalogue.xml does not mention this figure");
    folder
        .run("info a.cgm --s1000d csdb", 0)
        .says("none of the 2 S1000D modules mentions this figure");
    folder.write(
        "new.xml",
        folder.text("csdb/description.xml").replace("issueNumber=\"001", "issueNumber=\"002"),
    );
    folder
        .run("info sample.cgm --s1000d new.xml --s1000d csdb/description.xml", 0)
        .says("csdb/description.xml: a later issue");
    folder.write("x/a.xml", HIDE_LEFT);
    folder.run("info a.cgm --s1000d x/a.xml", 1).says("x/a.xml: not an S1000D data module");
    folder.run("info a.cgm --s1000d x", 1).says("x: no S1000D data module");
    folder.run("info a.cgm --s1000d none.xml", 1).says("none.xml");
    folder.write("csdb/broken.xml", "<dmodule>");
    folder.run("render sample.cgm --s1000d csdb", 0).says("csdb/broken.xml: line 1");
    folder.run("render sample.cgm --s1000d csdb --strict", 1);
    folder.run("check sample.cgm --s1000d csdb", 1).says("csdb/broken.xml: line 1");
}

#[test]
fn a_module_is_an_input_that_is_watched_and_never_overwritten() {
    let folder = csdb();
    let update = "render sample.cgm --width 40 --update --s1000d csdb";
    folder.age("sample.cgm csdb/catalogue.xml csdb/description.xml", 3);
    folder.run(update, 0);
    folder.age("sample.png", 2);
    folder.run(update, 0).says("up to date");
    folder.age("csdb/description.xml", 1);
    assert_eq!(folder.run(update, 0).stderr, "");
    for command in ["render sample.cgm --format svg -o", "check sample.cgm --html"] {
        folder
            .run(&format!("{command} csdb/catalogue.xml --s1000d csdb"), 1)
            .says("it is an input");
    }
}

#[test]
fn bare_check_hints_at_the_declared_profile() {
    let folder = Folder::new();
    let figure = Cgm::new(9, 9).description(r#""ProfileId:S1000D""ProfileEd:4.2""#).finish();
    folder.write("in/s.cgm", &figure);
    folder.run("check in/s.cgm", 1).says("--profile declared");
    assert_eq!(folder.run("check a.cgm", 0).stderr, "");
    let report = folder.run("check in --profile declared --json", 0).json();
    assert!(report[0]["verdict"].as_str().unwrap().starts_with("no breach of ISO 8632"));
    folder.run("check in --ignore T.16.2,T.17", 0);
    folder.run("check in --ignore T.61", 1).says("no finding is under --ignore T.61");
    folder.run("check in --profile s1000d", 2);

    folder.write("in/t.cgm", &figure[..figure.len() - 3]);
    let text = folder.run("check in --profile declared", 1).text().to_owned();
    let rules: Vec<Vec<_>> = text
        .lines()
        .filter(|it| it.starts_with("  "))
        .map(|it| it.split_whitespace().collect())
        .collect();
    assert_eq!(rules[1][..4], ["ISO", "8632-3", "error", "1"]);
    assert_eq!(rules[2][..4], ["T.16.2", "warning", "2", "2"]);
    assert!(text.ends_with("passed: 1 of 2 files\n"), "{text}");
}

#[test]
fn a_figure_is_missing_only_if_no_file_has_it() {
    let folder = csdb();
    let clauses = |arguments: &str, status| {
        let reports =
            folder.run(&format!("check {arguments} --profile declared --json"), status).json();
        let findings =
            reports.as_array().unwrap().iter().flat_map(|it| it["findings"].as_array().unwrap());
        findings.map(|it| it["clause"].as_str().unwrap()).collect::<Vec<_>>().join(" ")
    };
    assert_eq!(clauses("csdb sample.cgm --s1000d csdb", 0), "missing-callout metafile-id");
    assert_eq!(clauses("sample.cgm --s1000d csdb", 0), "metafile-id");
    assert_eq!(clauses("csdb csdb/catalogue.xml --s1000d csdb", 0), "missing-callout");
    fs::remove_file(folder.path("sample.cgm")).unwrap();
    assert_eq!(clauses("csdb --s1000d csdb", 1), "missing-callout missing-figure");
    assert_eq!(clauses("csdb --s1000d csdb --ignore missing", 0), "");
    assert_eq!(clauses("a.cgm", 0), "link-target");
    folder.write("sub/b.cgm", parts());
    assert_eq!(clauses("a.cgm", 0), "");
}

#[test]
fn the_html_report_stands_alone_and_its_text_stays_text() {
    let folder = Folder::new();
    let attack = "<script>alert(1)</script>";
    let hostile = Cgm::new(9, 9).description(&format!("ProfileId:{attack}"));
    folder.write("in/<b>&.cgm", hostile.grobject(attack, |it| it.link("#\"><i>", "", "")).finish());
    folder.write("in/cut.cgm", truncated());
    folder.write("in/empty.cgm", "");
    folder.run("check in --profile declared --ignore <u> --html report.html -q", 1);
    let page = folder.text("report.html");
    assert!(
        ["<script", "<b>", "<i>", "<u>", "href"].iter().all(|markup| !page.contains(markup)),
        "{page}"
    );
    assert!(page.contains("in/&lt;b&gt;&amp;.cgm") && page.contains("&lt;script&gt;alert(1)"));
    assert!(page.find("in/empty.cgm") < page.find("Files that pass"));
    let images: Vec<_> =
        page.split(" src=\"").skip(1).map(|it| it.split('"').next().unwrap()).collect();
    assert_eq!(images.len(), 2);
    let data = images[0].strip_prefix("data:image/png;base64,").unwrap();
    let png = base64::Engine::decode(&base64::engine::general_purpose::STANDARD, data).unwrap();
    assert_eq!(Png::decode(&png).at(25, 50), IS_RED);
    folder.run("check a.cgm --html none/report.html", 1).says("none");
}
