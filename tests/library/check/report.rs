//! What a report says, and how.

use webcgm::check::{Edition, Severity, validate, validate_with};
use webcgm::{ErrorKind, Limit, Limits, Location};

use super::{breaks, edition, line, valid};

#[test]
fn a_finding_has_its_clause_element_offset_and_count() {
    // The picture's body ends four bytes before the file does.
    let offset = valid().finish().len() - 4;
    let report = validate(&valid().each(0..12, |cgm, _| cgm.text((0, 0), "A")).finish()).unwrap();
    let [finding] = report.findings() else { panic!("{report}") };
    assert_eq!((finding.clause(), finding.element()), ("T.19.4", Some("TEXT")));
    assert_eq!((finding.location(), finding.count()), (Some(Location::Byte(offset)), 12));
    let text = format!(
        "error T.19.4: TEXT at byte {offset}: the profile prohibits this element (12 times)\n\
         the metafile does not conform to WebCGM 2.1: 12 errors"
    );
    assert_eq!(report.to_string(), text);
}

#[test]
fn our_sample_conforms() {
    super::passes(include_bytes!("../../../examples/sample.cgm").to_vec());
}

#[test]
fn another_profile_is_told_first() {
    let description = r#""ProfileId:S1000D""ProfileEd:2.0""ColourClass:colour""#;
    let report = validate(&valid().metafile_id("\x07").description(description).finish()).unwrap();
    let first = &report.findings()[0];
    assert_eq!(first.severity(), Severity::Note);
    assert!(first.message().contains("S1000D, edition 2.0"), "{first}");
    assert_eq!((report.profile(), report.edition()), (Some("S1000D"), Edition::V2_1));
    assert!(!report.conforms());
}

#[test]
fn the_profile_is_recognised_however_it_is_written() {
    for description in [
        "ProfileId:WebCGM, ProfileEd:2.0",
        "'ProfileId:WebCGM''ProfileEd:2.0'",
        r#" "PROFILEED: 2.0" "profileid : WebCGM" "#,
    ] {
        let report = validate(&valid().description(description).finish()).unwrap();
        assert_eq!((report.profile(), report.edition()), (Some("WebCGM"), Edition::V2_0));
    }
    assert_eq!(validate(&edition("1.0").finish()).unwrap().edition(), Edition::V1_0);
}

#[test]
fn findings_are_bounded_and_safe_to_print() {
    let cgm = valid().each(0..1000, |cgm, it| cgm.grobject(&format!("{it}\x1b[2J"), line));
    let report = validate(&cgm.finish()).unwrap();
    let on_ids = || report.findings().iter().filter(|it| it.clause() == "3.1.1.3");
    assert_eq!((on_ids().count(), on_ids().map(|it| it.count()).sum()), (11, 1000));
    assert!(!report.to_string().contains('\x1b'));
}

#[test]
fn clear_text_is_outside_the_profile_and_otherwise_checked_alike() {
    let mut text = Vec::new();
    webcgm::dump(&valid().grobject("a", line).finish(), &Limits::new(), &mut text).unwrap();
    breaks("T.13.1", text);
}

#[test]
fn other_formats_and_limits_are_errors() {
    for bytes in [&b""[..], b"<html><body><webcgm/></body></html>", b"<svg/>"] {
        assert_eq!(validate(bytes).unwrap_err().kind(), ErrorKind::NotCgm);
    }
    let nested = valid().grobject("a", |cgm| cgm.grobject("b", line)).finish();
    let under = |depth| validate_with(&nested, &Limits::new().with(Limit::Nesting, depth));
    assert!(under(2).unwrap().conforms());
    assert_eq!(under(1).unwrap_err().kind(), ErrorKind::LimitExceeded(Limit::Nesting));
}
