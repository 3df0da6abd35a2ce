//! Companion files and configuration files.

use webcgm::check::{Edition, Subject, validate};

use super::{breaks, passes, rule};

const NAMESPACE: &str = r#"xmlns="http://www.cgmopen.org/schema/webcgm/""#;

fn companion(content: &str) -> String {
    format!(r#"<webcgm version="2.1" {NAMESPACE} xmlns:m="urn:m">{content}</webcgm>"#)
}

fn configuration(content: &str) -> String {
    format!("<webcgmConfig>{content}</webcgmConfig>")
}

#[test]
fn the_root_of_a_companion() {
    let root = |attributes| format!("<webcgm {attributes}/>");
    let inside = [r##"version="2.0" background-color="#FF0000" pictureVisibility="off" id="r""##];
    let outside = ["", r#"version="3""#, r#"version="2.1" pictureVisibility="inherit""#];
    rule("4.3.3", &inside, &outside, root);
    breaks("4.2.3", root(r#"version="2.1" xmlns="urn:other""#));
    passes(
        r#"<!DOCTYPE webcgm PUBLIC "-//OASIS//DTD WebCGM 2.1//EN" "a.dtd"><webcgm/>"#.to_owned(),
    );
    rule("4.3.3", &["<!-- note --> "], &["text", "<grnode/>", r#"<linkuri uri=""/>"#], companion);
    breaks("4.2.4", companion("<layer"));
}

#[test]
fn the_elements_of_a_companion() {
    let rows = [
        ("4.3.4", "layer apsid", "layerdesc", "screentip"),
        ("4.3.5", "grobject apsid", "screentip", "layerdesc"),
        ("4.3.6", "para apsid", "screentip", "content"),
        ("4.3.7", "subpara apsid", "text-font", "name"),
        ("4.3.9", "bindByName apstargetname", "layerdesc", "apsid"),
        ("4.3.10", "bindById apsid", "layerdesc", "background-color"),
    ];
    for (clause, head, own, other) in rows {
        let with = |name| companion(&format!(r#"<{head}="a" {name}="b"/>"#));
        rule(clause, &[own, "m:anything"], &[other], with);
        breaks(clause, companion(&format!("<{}/>", head.split(' ').next().unwrap())));
    }
    let linked = |tag| companion(&format!(r#"<{tag} apsid="a"><linkuri uri="b"/></{tag}>"#));
    rule("4.3.4", &["para"], &["layer"], linked);
}

#[test]
fn the_values_in_a_companion() {
    let inside = [r#"region="1 0 0 5 5""#, r#"viewcontext="0 0 5 5""#, r#"intensity="100%""#];
    let outside = [r#"region="1 0 0""#, r#"visibility="no""#, r#"intensity="101%""#];
    rule("4.3.5", &inside, &outside, |it| companion(&format!(r#"<grobject apsid="a" {it}/>"#)));
    let second = |id| companion(&format!(r#"<bindById apsid="a"/><para apsid="{id}"/>"#));
    rule("4.3.6", &["b"], &["a", "1"], second);
    rule("4.3.2", &["text-size"], &["fill-color", "stroke-color", "text-color"], |name| {
        companion(&format!(r#"<para apsid="a" intensity="50%" {name}="50%"/>"#))
    });
    rule("4.3.3", &["2.1"], &["2.0"], |it| format!(r#"<webcgm version="{it}" stroke-type="2"/>"#));
    let link = |it| companion(&format!(r#"<para apsid="a"><linkuri {it}/></para>"#));
    rule("4.3.8", &[r#"uri="b" desc="c" behavior="_top""#], &[r#"desc="c""#], link);
    breaks("3.1.2.2", link(r#"uri="b" behavior="_new""#));
}

#[test]
fn extensions_hold_nothing_of_webcgm() {
    rule("4.2.2", &["<m:a>text<m:b/></m:a>"], &[r#"<m:a><para apsid="a"/></m:a>"#], companion);
}

#[test]
fn the_sections_of_a_configuration() {
    const DEFAULTS: &str = r#"<defaultAttributes><lineJoin lineJoinInd="1"/></defaultAttributes>"#;
    let (ordered, reversed) = (format!("<fontMap/>{DEFAULTS}"), format!("{DEFAULTS}<fontMap/>"));
    rule("9.3.1", &["", &ordered], &[&reversed, "<fontMap/><fontMap/>", "<a/>"], configuration);
    breaks("9.3.3", configuration("<defaultAttributes/>"));
    breaks("9.2.3", r#"<webcgmConfig xmlns:m="urn:m"/>"#.to_owned());
    breaks("9.2.3", configuration("<fontMap>"));
}

#[test]
fn the_font_map() {
    let map = |content: &str| configuration(&format!("<fontMap>{content}</fontMap>"));
    let (default, list) =
        (r#"<defaultFont useFont="a"/>"#, r#"<mapList cgmFont="a" substitutionList="b"/>"#);
    let outside = [[list, default, list], [default, default, list]];
    rule("9.3.2", &[[default, list, list]], &outside, |items| map(&items.concat()));
    rule("9.3.2.1", &["'a, b'"], &["a, b", ""], |it| {
        map(&format!(r#"<defaultFont useFont="{it}"/>"#))
    });
    let inside = [r#"substitutionList="a, 'b c',serif" forceSubstitution="no""#];
    let outside = ["", r#"substitutionList="a,""#, r#"substitutionList="a" forceSubstitution="1""#];
    rule("9.3.2.2", &inside, &outside, |it| map(&format!(r#"<mapList cgmFont="a" {it}/>"#)));
}

#[test]
fn the_default_attributes() {
    let rows = [
        ("9.3.3.1", r#"lineCap lineDashInd="1" lineCapInd"#, "4", "5"),
        ("9.3.3.1", r#"lineCap lineCapInd="1" lineDashInd"#, "3", "4"),
        ("9.3.3.2", r#"edgeCap edgeDashInd="1" edgeCapInd"#, "4", "5"),
        ("9.3.3.2", r#"edgeCap edgeCapInd="1" edgeDashInd"#, "3", "4"),
        ("9.3.3.3", "lineJoin lineJoinInd", "4", "5"),
        ("9.3.3.4", "edgeJoin edgeJoinInd", "4", "5"),
        ("9.3.3.5", "mitreLimit limitVal", "0", "-0.1"),
        ("9.3.3.6", "restrTextType restrType", "6", "7"),
        ("9.3.3.7", r#"lineEdgeTypeDef dashLength="1" repeatLength="1" lineIndex"#, "5", "6"),
        ("9.3.3.7", r#"lineEdgeTypeDef lineIndex="1" repeatLength="1" dashLength"#, "0 2", "1.5"),
        ("9.3.3.7", r#"lineEdgeTypeDef lineIndex="1" dashLength="1" repeatLength"#, "2.5", "long"),
    ];
    for (clause, head, inside, outside) in rows {
        rule(clause, &[inside], &[outside], |value| {
            configuration(&format!(r#"<defaultAttributes><{head}="{value}"/></defaultAttributes>"#))
        });
    }
}

#[test]
fn the_report_names_the_kind_the_edition_and_the_line() {
    let text = "\u{feff}<webcgm version='2.0'>\n  <para/>\n</webcgm>";
    let utf_16: Vec<_> = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
    let report = validate(&utf_16).unwrap();
    assert_eq!((report.subject(), report.edition()), (Subject::Companion, Edition::V2_0));
    let finding = "error 4.3.6: para at line 2, column 3: it lacks the attribute apsid";
    assert_eq!(report.findings()[0].to_string(), finding);
    assert_eq!(validate(b"<webcgmConfig/>").unwrap().subject(), Subject::Configuration);
}
