//! ACI files (chapter 9).

use testkit::{BLACK, Cgm, Interior};
use webcgm::{Aci, Location, WarningKind};

use super::{
    chart::*,
    fonts::{in_font, sample},
    page,
};

fn under(aci: &[u8], cgm: Cgm) -> Chart {
    let aci = Aci::parse(aci).unwrap();
    assert_eq!(aci.warnings(), []);
    let mut document = document(cgm);
    document.set_aci(aci);
    Chart::of(&document, 200)
}

fn font_map(items: &str) -> String {
    format!("<webcgmConfig><fontMap>{items}</fontMap></webcgmConfig>")
}

#[track_caller]
fn assert_maps(items: &str, from: &str, to: &str) {
    let chart = under(font_map(items).as_bytes(), sample(page().font_list(&[from])));
    assert!(chart.pixels() == in_font(to).pixels(), "{from} is not drawn in {to}");
}

#[test]
fn substitution_is_forced_unless_it_is_conditional() {
    let map =
        |font, force| format!(r#"<mapList cgmFont="{font}" substitutionList="Courier" {force}/>"#);
    assert_maps(&map("Helvetica", r#"forceSubstitution="yes""#), "Helvetica", "Courier");
    assert_maps(&map("Helvetica", r#"forceSubstitution="no""#), "Helvetica", "Helvetica");
    assert_maps(&map("Frobisher", r#"forceSubstitution="no""#), "Frobisher", "Courier");
}

#[test]
fn names_are_normalised_and_the_first_available_substitute_is_used() {
    let map = r#"<mapList cgmFont="Times Roman" forceSubstitution="yes"
        substitutionList="Frobisher, 'Helvetica Bold', Courier"/>"#;
    for name in ["TIMES_ROMAN", "Times-Roman", "timesroman"] {
        assert_maps(map, name, "Helvetica-Bold");
    }
}

#[test]
fn generic_families_and_the_default_font() {
    for (generic, core) in
        [("serif", "Times-Roman"), ("sans-serif", "Helvetica"), ("monospace", "Courier")]
    {
        assert_maps(&format!(r#"<mapList cgmFont="F" substitutionList="{generic}"/>"#), "F", core);
    }
    assert_maps(r#"<defaultFont useFont="Courier"/>"#, "Frobisher", "Courier");
    assert_maps(r#"<defaultFont useFont="Courier"/>"#, "Times-Roman", "Times-Roman");
}

/// `item` does what `explicit` does, to a picture that does not say otherwise as `other` does.
#[track_caller]
fn assert_default(item: &str, explicit: fn(Cgm) -> Cgm, other: fn(Cgm) -> Cgm) {
    let aci = format!("<webcgmConfig><defaultAttributes>{item}</defaultAttributes></webcgmConfig>");
    let picture = |set: fn(Cgm) -> Cgm| {
        let cgm = set(page().line_width(16).interior_style(Interior::Empty).edged(BLACK, 16));
        let cgm = cgm.polyline(&[(30, 30), (150, 30), (30, 150)]).restricted_text(
            (300, 99),
            (50, 290),
            "H",
        );
        cgm.begin_figure().polyline(&[(230, 30), (350, 30), (230, 150)]).end_figure()
    };
    let configured = under(aci.as_bytes(), picture(|cgm| cgm)).pixels();
    assert!(configured == draw(picture(explicit), 200).pixels(), "it differs from the element");
    assert!(configured != draw(picture(|cgm| cgm), 200).pixels(), "it has no effect");
    assert!(under(aci.as_bytes(), picture(other)).pixels() == draw(picture(other), 200).pixels());
}

#[test]
fn every_default_attribute_yields_to_the_metafile() {
    assert_default(
        r#"<lineCap lineCapInd="4" lineDashInd="3"/>"#,
        |c| c.line_cap(4, 3),
        |c| c.line_cap(2, 2),
    );
    assert_default(
        r#"<edgeCap edgeCapInd="4" edgeDashInd="3"/>"#,
        |c| c.edge_cap(4, 3),
        |c| c.edge_cap(2, 2),
    );
    assert_default(r#"<lineJoin lineJoinInd="4"/>"#, |c| c.line_join(4), |c| c.line_join(3));
    assert_default(r#"<edgeJoin edgeJoinInd="4"/>"#, |c| c.edge_join(4), |c| c.edge_join(3));
    assert_default(r#"<mitreLimit limitVal="1"/>"#, |c| c.mitre_limit(1), |c| c.mitre_limit(5));
    assert_default(
        r#"<restrTextType restrType="4"/>"#,
        |c| c.restricted_text_type(4),
        |c| c.restricted_text_type(1),
    );
    assert_default(
        r#"<lineEdgeTypeDef lineIndex="1" repeatLength="40" dashLength="3 1"/>"#,
        |c| c.line_type_definition(-1, 40, &[3, 1]).line_type(-1).edge_type(-1),
        |c| c.line_type(2).edge_type(2),
    );
}

#[test]
fn a_repeat_length_is_in_nvdc_unless_it_is_longer_than_the_picture() {
    let dashes = |length| {
        let item =
            format!(r#"<lineEdgeTypeDef lineIndex="1" repeatLength="{length}" dashLength="1 1"/>"#);
        let aci =
            format!("<webcgmConfig><defaultAttributes>{item}</defaultAttributes></webcgmConfig>");
        let cgm = page().scaling_mode(0.125).line_width(8).polyline(&[(0, 20), (400, 20)]);
        under(aci.as_bytes(), cgm).row(10)
    };
    let expected = ("#".repeat(20) + &".".repeat(20)).repeat(5);
    assert_eq!([dashes(10), dashes(80)], [&*expected; 2]);
}

#[test]
fn every_encoding_gives_the_same_result_and_a_doctype_is_not_fetched() {
    let xml = |encoding: &str| {
        let map = font_map(r#"<mapList cgmFont="Müller" substitutionList="Courier"/>"#);
        format!(
            r#"<?xml version="1.0" encoding="{encoding}"?><!DOCTYPE webcgmConfig SYSTEM "absent.dtd">{map}"#
        )
    };
    let utf16 = |order: fn(u16) -> [u8; 2]| {
        format!("\u{feff}{}", xml("UTF-16")).encode_utf16().flat_map(order).collect()
    };
    let files: [Vec<u8>; 5] = [
        xml("UTF-8").into(),
        format!("\u{feff}{}", xml("UTF-8")).into(),
        xml("ISO-8859-1").chars().map(|c| c as u8).collect(),
        utf16(u16::to_le_bytes),
        utf16(u16::to_be_bytes),
    ];
    for file in files {
        assert!(
            under(&file, sample(page().font_list(&["Müller"]))).pixels()
                == in_font("Courier").pixels()
        );
    }
}

#[test]
fn a_broken_file_gets_its_line_and_column() {
    let error = Aci::parse(b"<webcgmConfig>\n  <fontMap></fontmap>").unwrap_err();
    assert_eq!(error.location(), Some(Location::Text { line: 2, column: 12 }));
    assert!(Aci::parse(b"<webcgm/>").is_err());
}

#[test]
fn a_bad_value_is_skipped_with_a_warning() {
    let xml = r#"<webcgmConfig><defaultAttributes><lineJoin lineJoinInd="9"/></defaultAttributes></webcgmConfig>"#;
    let aci = Aci::parse(xml.as_bytes()).unwrap();
    assert_eq!(
        aci.warnings().iter().map(|it| it.kind()).collect::<Vec<_>>(),
        [WarningKind::BadValue]
    );
}

#[test]
fn a_list_of_fonts_is_not_cut_short_in_silence() {
    for (list, warnings) in [("a,".repeat(32), 0), ("a,".repeat(33), 1), ("a".repeat(257), 1)] {
        let xml = font_map(&format!(r#"<mapList cgmFont="F" substitutionList="{list}"/>"#));
        assert_eq!(Aci::parse(xml.as_bytes()).unwrap().warnings().len(), warnings, "{list}");
    }
}

#[test]
fn a_file_that_says_unspecified_supersedes_the_configuration() {
    let aci = b"<webcgmConfig><defaultAttributes><lineCap lineCapInd='4' lineDashInd='1'/>\
                <lineJoin lineJoinInd='4'/></defaultAttributes></webcgmConfig>";
    let area = |cgm: Cgm| {
        under(aci, cgm.line_width(40).polyline(&[(100, 100), (300, 100), (300, 300)])).area()
    };
    // A pixel is 2 units. Square caps add 400 pixels, and a bevel takes 50 off a mitre.
    assert_near([area(page())], [4000.0 + 400.0 - 50.0], 3.0);
    assert_near([area(page().line_cap(1, 1))], [4000.0 - 50.0], 3.0);
    assert_near([area(page().line_join(1))], [4000.0 + 400.0], 3.0);
}

#[test]
fn an_attribute_of_another_namespace_is_not_ours() {
    let map = "<mapList xmlns:m='urn:m' m:substitutionList='Times' cgmFont='A' \
               substitutionList='Courier' forceSubstitution='yes'/>";
    assert_maps(map, "A", "Courier");
}
