//! The forms in which a companion file may come, and the files that are refused.

use webcgm::dom::{Exception, ExceptionCode};
use webcgm::{Document, Error, ErrorKind, Limit, Limits, Location, Metafile};

use super::support::*;

const BODY: &str = "<grobject apsid='a' screentip='Bügel'/>";

fn screentip(bytes: &[u8]) -> Result<String, Error> {
    let mut document = open(sheet().with(square("a", (0, 0))));
    let result = document.apply_companion(bytes);
    let screentip = attribute(&document, "a", "screentip");
    assert_eq!(result.is_err(), screentip.is_empty(), "a refused file must change nothing");
    result.map(|warnings| warnings.first().map_or(screentip, ToString::to_string))
}

#[test]
fn both_versions_are_read_with_or_without_namespace_and_doctype() {
    const NS: &str = "http://www.cgmopen.org/schema/webcgm/";
    for xml in [
        format!("<webcgm>{BODY}</webcgm>"),
        format!("<webcgm version='2.0' xmlns='{NS}'>{BODY}</webcgm>"),
        format!("<x:webcgm xmlns:x='{NS}'><x:grobject apsid='a' screentip='Bügel'/></x:webcgm>"),
        format!(
            "<?xml version='1.0'?><!DOCTYPE webcgm PUBLIC '-//OASIS//DTD WebCGM 2.1//EN' \
             'webcgm21.dtd'><!-- note --><webcgm version='2.1'>{BODY}</webcgm>"
        ),
        "<!DOCTYPE webcgm SYSTEM 'webcgm20.dtd' [<!ENTITY tip 'B&#252;gel'>
         <!ENTITY % grobjectAttEXT 'w:n CDATA #IMPLIED'><!ELEMENT w:x EMPTY>]>
         <webcgm><grobject apsid='a' screentip='&tip;'/></webcgm>"
            .into(),
    ] {
        assert_eq!(screentip(xml.as_bytes()).unwrap(), "Bügel", "{xml}");
    }
}

#[test]
fn the_encoding_comes_from_the_mark_or_the_declaration() {
    let declared =
        |name| format!("<?xml version='1.0' encoding='{name}'?>\r\n<webcgm>{BODY}</webcgm>");
    let utf16 =
        |text: String, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect();
    let latin1 = |text: String| text.chars().map(|c| c as u8).collect::<Vec<_>>();
    for bytes in [
        format!("\u{feff}{}", declared("UTF-8")).into_bytes(),
        utf16(format!("\u{feff}{}", declared("UTF-16")), u16::to_le_bytes),
        utf16(declared("UTF-16BE"), u16::to_be_bytes),
        declared("utf-16").into_bytes(),
        latin1(declared("ISO-8859-1")),
        latin1(declared("windows-1252")),
    ] {
        assert_eq!(screentip(&bytes).unwrap(), "Bügel");
    }
    let refusal = screentip(&latin1(declared("UTF-8"))).unwrap_err();
    assert_eq!(refusal.location(), Some(Location::Text { line: 2, column: 41 }));
    assert!(
        screentip(declared("EBCDIC-9").as_bytes()).unwrap_err().to_string().contains("EBCDIC-9")
    );
}

#[test]
fn a_file_that_is_not_well_formed_gets_its_line_and_column() {
    for (xml, line, column) in [
        (format!("<webcgm>{BODY}\n  <a></b></webcgm>"), 2, 6),
        (format!("<webcgm>{BODY}\n\n"), 3, 1),
        (format!("\n<svg>{BODY}</svg>"), 2, 1),
        (format!("<webcgm xmlns='urn:other'>{BODY}</webcgm>"), 1, 1),
        (String::new(), 1, 1),
    ] {
        let error = screentip(xml.as_bytes()).unwrap_err();
        assert_eq!(error.location(), Some(Location::Text { line, column }), "{xml}");
        assert_eq!(Exception::from(error).code(), ExceptionCode::FileInvalid);
    }
}

#[test]
fn an_external_entity_is_not_read() {
    let xml =
        format!("<!DOCTYPE webcgm [<!ENTITY e SYSTEM 'other.xml'>]><webcgm>{BODY}&e;</webcgm>");
    assert_eq!(screentip(xml.as_bytes()).unwrap_err().kind(), ErrorKind::Malformed);
}

#[test]
fn entity_expansion_and_nesting_are_bounded() {
    let level = |it: u32| format!("<!ENTITY e{} '{}'>", it + 1, format!("&e{it};").repeat(10));
    let entities: String = (0..9).map(level).collect();
    let laughs =
        format!("<!DOCTYPE webcgm [<!ENTITY e0 'ha'>{entities}]><webcgm>{BODY}&e9;</webcgm>");
    let (opening, closing) = ("<w:x>".repeat(100_000), "</w:x>".repeat(100_000));
    let deep = format!("<webcgm xmlns:w='urn:w'>{BODY}{opening}{closing}</webcgm>");
    for (xml, limit) in [(laughs, Limit::XmlBytes), (deep, Limit::Nesting)] {
        assert_eq!(screentip(xml.as_bytes()).unwrap_err().kind(), ErrorKind::LimitExceeded(limit));
    }
}

#[test]
fn the_copies_that_bind_by_name_makes_are_bounded() {
    let cgm = sheet().each(0..1000, |cgm, it| cgm.grobject(&format!("a{it}"), |cgm| cgm.name("n")));
    let metafile =
        Metafile::parse_with(&cgm.finish(), &Limits::new().with(Limit::XmlBytes, 10_000));
    let mut document = Document::new(&metafile.unwrap());
    let error =
        document.apply_companion(b"<webcgm><bindByName apstargetname='n' screentip='T'/></webcgm>");
    assert_eq!(error.unwrap_err().kind(), ErrorKind::LimitExceeded(Limit::XmlBytes));
    assert_eq!(attribute(&document, "a0", "screentip"), "");
}

#[test]
fn the_internal_subset_gives_defaults_and_namespaces() {
    let bare = "<webcgm><grobject apsid='a'/></webcgm>";
    let foreign = "<webcgm><grobject apsid='a' m:n='1' screentip='Bügel'/></webcgm>";
    let rows = [
        ("<!ENTITY % ext SYSTEM 'ext.ent'> %ext;", &*format!("<webcgm>{BODY}</webcgm>")),
        ("<!ATTLIST grobject a (x|y) #IMPLIED screentip CDATA 'Bügel'>", bare),
        (
            "<!ATTLIST grobject screentip CDATA \"Bügel\"><!ATTLIST grobject screentip CDATA 'a>b'>",
            bare,
        ),
        ("<!ATTLIST grobject screentip CDATA 'other'>", &format!("<webcgm>{BODY}</webcgm>")),
        ("<!ENTITY % s \"screentip CDATA #FIXED 'Bügel'\"><!ATTLIST grobject %s;>", bare),
        (
            "<!ENTITY % d \"<!ENTITY t 'Bügel'><!ATTLIST grobject screentip CDATA '&t;'>\"> %d;",
            bare,
        ),
        ("<!ATTLIST webcgm xmlns:m CDATA #FIXED 'urn:m'>", foreign),
        (
            "<!ENTITY % webcgmAttEXT \"xmlns:m CDATA #FIXED 'urn:m'\"><!-- %x; <!ATTLIST -->",
            foreign,
        ),
        ("<!ENTITY % loop '%loop;%loop;'> %loop;", &format!("<webcgm>{BODY}</webcgm>")),
    ];
    for (subset, body) in rows {
        let xml =
            format!("<?xml version='1.0'?>\n<!DOCTYPE webcgm SYSTEM 'a[.dtd' [{subset}]>{body}");
        assert_eq!(screentip(xml.as_bytes()).unwrap(), "Bügel", "{xml}");
    }
}

#[test]
fn a_place_after_a_default_is_that_of_the_file() {
    let xml = "<!DOCTYPE webcgm [\n<!ATTLIST webcgm\n id CDATA 'a long default'>]>\n<webcgm><a></b></webcgm>";
    let location = screentip(xml.as_bytes()).unwrap_err().location();
    assert_eq!(location, Some(Location::Text { line: 4, column: 12 }));
}

#[test]
fn parameter_entities_and_defaults_cannot_multiply_without_bound() {
    let levels =
        (1..9).map(|n| format!("<!ENTITY % e{n} '{}'>", format!("%e{};", n - 1).repeat(20)));
    let nested = format!("<!DOCTYPE webcgm [{} %e8;]><webcgm/>", levels.collect::<String>());
    let (long, many) = ("x".repeat(10_000), "<a/>".repeat(10_000));
    let copied =
        format!("<!DOCTYPE webcgm [<!ATTLIST a b CDATA '{long}'>]><webcgm>{many}</webcgm>");
    for xml in [nested, copied] {
        assert_eq!(
            screentip(xml.as_bytes()).unwrap_err().kind(),
            ErrorKind::LimitExceeded(Limit::XmlBytes)
        );
    }
}

#[test]
fn a_foreign_attribute_does_not_stand_in_for_one_of_a_link() {
    let mut document = open(sheet().with(square("a", (0, 0))));
    let xml = "<webcgm xmlns:m='urn:m'><grobject apsid='a'>\
               <linkuri m:desc='private' m:behavior='x' uri='a.html' desc='Real'/></grobject></webcgm>";
    document.apply_companion(xml.as_bytes()).unwrap();
    let links = document.picture().structure_by_id("a").unwrap().links();
    assert_eq!(links, [webcgm::dom::Link::new("a.html", "Real", "")]);
}
