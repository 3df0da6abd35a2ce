//! Writing a companion file of a picture's attributes.

use testkit::{Cgm, Strings};
use webcgm::{ConvertOptions, Document, check, dom::AttributeName};

use super::{Converted, open};

/// The companion of `original`, which has these warnings. Applying it changes nothing.
#[track_caller]
fn companion(original: &[u8], warnings: &[&str]) -> String {
    let attributes = |document: &Document| {
        let structures = document.picture().structures();
        structures
            .flat_map(|it| AttributeName::ALL.iter().map(move |&name| it.attribute(name)))
            .collect::<Vec<_>>()
    };
    let mut document = open(original);
    let xml = Converted::by(|out| document.write_companion(out)).warning(warnings);
    assert_eq!(document.apply_companion(&xml).unwrap(), []);
    assert_eq!(attributes(&document), attributes(&open(original)));
    let again = Converted::by(|out| document.convert(original, &ConvertOptions::new(), out));
    assert_eq!(again.clean(), original);
    String::from_utf8(xml).unwrap()
}

#[test]
fn it_has_every_structure_and_is_valid() {
    let object = |cgm: Cgm| {
        (cgm.name("a--b").screentip("<Düse> & \"泵\"\n\u{9b}").interactivity("off"))
            .regions(&[(1, &[(0, 0), (9, 9)]), (2, &[(5, 5), (8, 5), (5, 7)])])
            .view_context((1, 2), (3.5, 4))
            .link("b.cgm#id(c)", "Next", "_blank")
            .link("http://example.org/?a&b", "", "")
    };
    let content = |cgm: Cgm| {
        (cgm.string_attribute("layerdesc", &["All"]).grobject("a", object)).structure(
            "n",
            "grnode",
            |it| it.structure("p", "para", |it| it.content("Text")),
        )
    };
    let original = Cgm::new(100, 100).strings(Strings::Utf8).layer("l", "Art", content).finish();
    let expected = r#"<?xml version="1.0" encoding="UTF-8"?>
<webcgm version="2.1" xmlns="http://www.cgmopen.org/schema/webcgm/">
  <!-- layername="Art" -->
  <layer apsid="l" layerdesc="All"/>
  <!-- name="a-&#45;b" -->
  <grobject apsid="a" screentip="&lt;Düse&gt; &amp; &quot;泵&quot;&#10;&#155;" region="'1 0 0 9 9' '2 5 5 8 5 5 7'" viewcontext="1 2 3.5 4" interactivity="off">
    <linkuri uri="b.cgm#id(c)" desc="Next" behavior="_blank"/>
    <linkuri uri="http://example.org/?a&amp;b"/>
  </grobject>
  <!-- content="Text" -->
  <para apsid="p"/>
</webcgm>
"#;
    assert_eq!(companion(&original, &[]), expected);
    assert_eq!(check::validate(expected.as_bytes()).unwrap().findings(), []);
}

#[test]
fn coordinates_come_back_to_the_last_bit() {
    let scaled = Cgm::new(100, 100).scaling_mode(0.0254).vdc_extent((9000.1, 7), (-3, 7000));
    let object =
        |cgm: Cgm| cgm.region(1, &[(0.1, 77.7), (1234.5, 999.9)]).view_context((3, 3), (1e-3, 8e3));
    companion(&scaled.grobject("a", object).finish(), &[]);
}

#[test]
fn what_it_cannot_state_is_left_out_with_a_warning() {
    let original = (Cgm::new(100, 100))
        .grobject("twice", |it| it.screentip("One").visibility("on"))
        .grobject("twice", |it| it.screentip("Two").visibility("on"))
        .grobject("bell", |it| it.screentip("\x07"))
        .layer("layer", "L", |it| it.screentip("Tip"))
        .grobject("\x01", |it| it)
        .structure("own", "symbol", |it| it.screentip("Tip"))
        .finish();
    let xml = companion(&original, &["differ", "XML lacks", "may not have", "its id"]);
    assert_eq!(xml.matches(r#"<grobject apsid="twice" visibility="on"/>"#).count(), 1);
    assert!(xml.contains(r#"<bindById apsid="own" screentip="Tip"/>"#));
}
