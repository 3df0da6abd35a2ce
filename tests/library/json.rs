//! The JSON of `info` and `check`, from the library. The command's tests cover the fields.

use serde_json::{Value, json};
use testkit::Cgm;
use webcgm::{Budget, Document, ErrorKind, Limit, Limits, Metafile, check::validate};

const SAMPLE: &[u8] = include_bytes!("../../examples/sample.cgm");

fn parsed(text: &str) -> Value {
    serde_json::from_str(text).unwrap()
}

#[test]
fn serde_gives_what_the_text_says() {
    let document = Document::new(&Metafile::parse(SAMPLE).unwrap());
    let info = document.info().file("pump.cgm").warnings(["mind the gap"]);
    let value = serde_json::to_value(&info).unwrap();
    assert_eq!(value, parsed(&info.to_json().unwrap()));
    assert_eq!(
        (&value["file"], &value["warnings"]),
        (&json!("pump.cgm"), &json!(["mind the gap"]))
    );
    let layers = value["pictures"][0]["structures"].as_array().unwrap();
    let ids: Vec<_> = layers.iter().map(|layer| layer["id"].as_str().unwrap()).collect();
    assert_eq!(ids, ["sheet", "parts", "detail", "callouts", "parts-list"]);
    assert_eq!(layers[1]["children"][0]["children"].as_array().unwrap().len(), 8);
}

#[test]
fn a_report_names_its_file_only_if_it_is_given_one() {
    let report = validate(&Cgm::new(10, 10).text((1, 1), "A").finish()).unwrap();
    let mut value = serde_json::to_value(&report).unwrap();
    assert_eq!(value, parsed(&report.to_json(None)));
    let findings = value["findings"].as_array().unwrap();
    assert!(findings.iter().any(|it| it["clause"] == "T.19.4" && it["offset"].is_u64()));
    value["file"] = json!("a\u{9b}.cgm");
    let text = report.to_json(Some("a\u{9b}.cgm"));
    assert!(text.contains(r"a\u009b.cgm"));
    assert_eq!(value, parsed(&text));
}

#[test]
fn a_long_string_is_escaped_and_keeps_every_character() {
    let document = Document::new(&Metafile::parse(SAMPLE).unwrap());
    let name = "é€\u{202e}".repeat(40_000);
    let text = document.info().file(&name).to_json().unwrap();
    assert!(!text.contains('\u{202e}'));
    assert_eq!(parsed(&text)["file"], json!(name));
}

#[test]
fn any_depth_is_written_as_text_and_serde_refuses_before_the_stack_does() {
    let begin = |depth| format!("BEGAPS 'g{depth}' 'grobject' STLIST; BEGAPSBODY;");
    let nest = (0..5000).map(begin).collect::<String>() + &"ENDAPS;".repeat(5000);
    let text = format!("BEGMF 'm'; MFVERSION 4; BEGPIC 'p'; BEGPICBODY; {nest} ENDPIC; ENDMF;");
    let limits = Limits::new().with(Limit::Nesting, 5000);
    let document = Document::new(&Metafile::parse_with(text.as_bytes(), &limits).unwrap());
    assert_eq!(document.info().to_json().unwrap().matches("\"children\":[").count(), 5000);
    let error = serde_json::to_string(&document.info()).unwrap_err();
    assert!(error.to_string().contains("nested more than 256"), "{error}");
}

#[test]
fn the_text_counts_against_the_budget() {
    let budget = Budget::new(&Limits::new().with(Limit::MemoryBytes, 4 << 20));
    let document = Document::within(&Metafile::parse(SAMPLE).unwrap(), &budget);
    let error = document.info().file("x".repeat(5 << 20)).to_json().unwrap_err();
    assert_eq!(error.kind(), ErrorKind::LimitExceeded(Limit::MemoryBytes));
}
