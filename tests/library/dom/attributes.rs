//! The attributes of structures (3.2.2, 5.5.2.3, 5.7.6).

use testkit::{BLACK, P, WHITE};
use webcgm::Document;
use webcgm::dom::{Attribute, AttributeName, ExceptionCode, Link};

use super::support::*;

fn described() -> Document {
    open(sheet().layer("layer", "English", |cgm| {
        cgm.layer_description("Notes")
            .structure("a", "para", |cgm| {
                (cgm.name("first").name("second name").content("It's").screentip("\"Tip\""))
                    .link("http://w3.org", "W3C", "_blank")
                    .link("b.cgm", "", "")
                    .regions(&[(1, &[(0, 0), (100, 100)]), (1, &[(25, 25), (75, 75)])])
                    .view_context((60, 40), (10.5, 20))
                    .visibility("inherit")
                    .interactivity("off")
            })
            .grobject("bare", |cgm| cgm.name("only one"))
    }))
}

#[test]
fn all_ten_have_their_string_forms() {
    let document = described();
    for (id, name, value) in [
        ("layer", "layername", "English"),
        ("layer", "layerdesc", "Notes"),
        ("a", "name", r#""first" "second name""#),
        ("a", "content", "It's"),
        ("a", "screentip", "\"Tip\""),
        ("a", "linkuri", r#""http://w3.org" "W3C" "_blank" "b.cgm" "" """#),
        ("a", "region", r#""1 0 0 100 100" "1 25 25 75 75""#),
        ("a", "viewcontext", "10.5 20 60 40"),
        ("a", "visibility", "inherit"),
        ("a", "interactivity", "off"),
        ("bare", "name", "only one"),
        ("bare", "visibility", ""),
    ] {
        assert_eq!(attribute(&document, id, name), value);
    }
    assert_eq!((find(&document, "a").names().len(), find(&document, "a").links().len()), (2, 2));
}

#[test]
fn delimited_strings_take_either_quote_and_any_white_space() {
    let links =
        Attribute::Links(vec![Link::new("a.cgm", "Pilot's seat", ""), Link::new("b", "", "x")]);
    for text in
        [r#""a.cgm" "Pilot's seat" "" "b" "" "x""#, " 'a.cgm'\t'Pilot's seat'\r\n''  'b' '' 'x' "]
    {
        assert_eq!(Attribute::parse("linkuri", text).as_ref(), Ok(&links));
    }
    let quoting = Attribute::Links(vec![Link::new("a", "The \"big\" end", "")]);
    assert_eq!(Attribute::parse("linkuri", &quoting.to_string()), Ok(quoting));
    assert_eq!(
        Attribute::parse("region", "'1 0 0 1e2 100'"),
        Attribute::parse("region", "1 0 0 100 100")
    );
}

#[test]
fn bad_values_are_refused() {
    for (name, value) in [
        ("linkuri", "'a' 'b'"),
        ("linkuri", "'a' 'b' 'c"),
        ("region", "1 0 0 100"),
        ("region", "5 0 0 1 1"),
        ("region", "2 0 0 1 1"),
        ("region", "4 0 0 1 1 2 2 3 3 4 4"),
        ("viewcontext", "0 0 1"),
        ("viewcontext", "0 0 1 inf"),
        ("visibility", "hidden"),
        ("colour", "red"),
    ] {
        let refusal = Attribute::parse(name, value).unwrap_err();
        assert_eq!(refusal.code(), ExceptionCode::InvalidAccess, "{name}={value}");
    }
}

#[test]
fn writable_ones_are_added_changed_and_removed() {
    let mut document = described();
    for (id, name, value) in [
        ("layer", "layerdesc", "Other notes"),
        ("a", "content", "words"),
        ("bare", "screentip", "Tip"),
        ("bare", "linkuri", r#""a" "b" "c""#),
        ("bare", "region", r#""2 5 5 9 5 5 7" "3 0 0 1 0 0.25 1" "4 0 0 1 1 2 1 3 0""#),
        ("bare", "viewcontext", "-1 0 3 4"),
        ("a", "visibility", "off"),
        ("a", "interactivity", "on"),
    ] {
        set_attribute(&mut document, id, name, value);
        assert_eq!(attribute(&document, id, name), value);
        document.remove_attribute(node(&document, id), name.parse().unwrap()).unwrap();
        assert_eq!(attribute(&document, id, name), "");
    }
}

#[test]
fn names_are_read_only_and_each_attribute_keeps_to_its_types() {
    let mut document = described();
    let (layer, a) = (node(&document, "layer"), node(&document, "a"));
    for (node, name) in [(layer, AttributeName::LayerName), (a, AttributeName::Names)] {
        let value = Attribute::parse(name.as_str(), "other").unwrap();
        for result in [document.set_attribute(node, value), document.remove_attribute(node, name)] {
            assert_eq!(result.unwrap_err().code(), ExceptionCode::NoModificationAllowed);
        }
    }
    assert!(document.set_attribute(layer, Attribute::Screentip("x".into())).is_err());
    assert!(
        document.set_attribute(node(&document, "bare"), Attribute::Content("x".into())).is_err()
    );
    assert_eq!(attribute(&document, "layer", "layername"), "English");
}

#[test]
fn visibility_is_inherited_through_grnodes_and_can_be_overridden() {
    let mut document = open(sheet().grobject("outer", |cgm| {
        cgm.visibility("off").structure("group", "grnode", |cgm| {
            (cgm.with(square("silent", (0, 0))))
                .grobject("inherits", |cgm| cgm.visibility("inherit").rectangle((20, 0), (30, 10)))
                .grobject("insists", |cgm| cgm.visibility("on").rectangle((40, 0), (50, 10)))
        })
    }));
    let row = |document: &Document| [5, 25, 45].map(|x| draw(document).at(x, 5));
    assert_eq!(row(&document), [WHITE, WHITE, BLACK]);
    set_attribute(&mut document, "outer", "visibility", "inherit");
    assert_eq!(row(&document), [BLACK; 3]);
    document.set_picture_visibility(false);
    assert_eq!(row(&document), [WHITE, WHITE, BLACK]);
    assert!(!document.picture().is_visible() && !find(&document, "silent").is_visible());
}

#[test]
fn stray_bytes_after_a_record_leave_its_members() {
    // A string member of one value, "tip", and then the start of nothing.
    let record = [0, 14, 0, 1, 3, b't', b'i', b'p', 0];
    let bytes = sheet().grobject("a", |cgm| cgm.attribute("screentip", P::String(record.into())));
    let document = Document::new(&webcgm::Metafile::parse(&bytes.finish()).unwrap());
    assert_eq!(find(&document, "a").screentip(), Some("tip"));
}
