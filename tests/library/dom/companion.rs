//! The elements of a companion file and the rules for applying them (chapter 4, 5.3).

use testkit::{BLACK, BLUE, GREEN, WHITE};
use webcgm::dom::{Link, NodeKind};
use webcgm::{Document, Location, WarningKind};

use super::support::*;

const NS: &str = "http://example.org/wiring";

fn drawing() -> Document {
    open(sheet().layer("layer", "bolt", |cgm| {
        cgm.grobject("a", |cgm| cgm.name("bolt").link("old", "", "").with(square("child", (0, 0))))
            .structure("p", "para", |cgm| cgm.name("bolt").structure("s", "subpara", |cgm| cgm))
            .structure("group", "grnode", square("b", (20, 0)))
    }))
}

/// The drawing with `body` applied, and the kinds of the warnings.
fn applied(body: &str) -> (Document, Vec<WarningKind>) {
    let mut document = drawing();
    let xml = format!("<webcgm version='2.1' xmlns:w='{NS}'>\n{body}</webcgm>");
    let warnings = document.apply_companion(xml.as_bytes()).unwrap();
    (document, warnings.iter().map(|warning| warning.kind()).collect())
}

fn clean(body: &str) -> Document {
    let (document, warnings) = applied(body);
    assert_eq!(warnings, []);
    document
}

#[test]
fn each_element_sets_the_attributes_of_its_structure() {
    let document = clean(
        "<layer apsid='layer' layerdesc='Bolts' interactivity='off'/>
         <grobject apsid='a' screentip='A' region='1 0 0 5 5' viewcontext='1 2 3 4'/>
         <para apsid='p' visibility='off'/>
         <subpara apsid='s' screentip='S'/>
         <bindById apsid='b' screentip='B' fill-color='#0000FF'/>",
    );
    for (id, name, value) in [
        ("layer", "layerdesc", "Bolts"),
        ("layer", "interactivity", "off"),
        ("a", "screentip", "A"),
        ("a", "region", "1 0 0 5 5"),
        ("a", "viewcontext", "1 2 3 4"),
        ("p", "visibility", "off"),
        ("s", "screentip", "S"),
        ("b", "screentip", "B"),
    ] {
        assert_eq!(attribute(&document, id, name), value);
    }
    assert_eq!((draw(&document).at(5, 5), draw(&document).at(25, 5)), (BLACK, BLUE));
}

#[test]
fn the_root_stands_for_the_picture() {
    let mut document = drawing();
    let xml = "<webcgm id='x' filename='y.cgm' background-color='#00FF00' fill-color='#0000FF'
               pictureVisibility='off' xmlns:w='urn:w' w:issue='3'>
               <grobject apsid='b' visibility='on'/><w:note/></webcgm>";
    assert_eq!(document.apply_companion(xml.as_bytes()).unwrap(), []);
    assert_eq!((draw(&document).at(5, 5), draw(&document).at(25, 5)), (GREEN, BLUE));
    assert_eq!(document.picture().attribute_ns("urn:w", "issue").unwrap(), "3");
    assert_eq!(document.picture().last_child().unwrap().name(), "w:note");
}

#[test]
fn bind_by_name_reaches_names_and_layer_names_with_what_applies_to_each() {
    let document = clean("<bindByName apstargetname='bolt' screentip='T' layerdesc='D' w:n='1'/>");
    for (id, screentip, description) in [("layer", "", "D"), ("a", "T", ""), ("p", "T", "")] {
        assert_eq!(attribute(&document, id, "screentip"), screentip);
        assert_eq!(attribute(&document, id, "layerdesc"), description);
        assert_eq!(find(&document, id).attribute_ns(NS, "n").unwrap(), "1");
    }
    assert_eq!(find(&document, "b").attribute_ns(NS, "n"), None);
}

#[test]
fn links_replace_those_that_were_there() {
    let document = clean(
        "<grobject apsid='a'><linkuri uri='x' desc='X' behavior='_top'/><linkuri uri='y'/></grobject>
         <grobject apsid='a' screentip='keeps them'/>",
    );
    assert_eq!(find(&document, "a").links(), [Link::new("x", "X", "_top"), Link::new("y", "", "")]);
}

#[test]
fn elements_apply_in_their_order() {
    let (fade, blue) =
        ("<bindById apsid='b' intensity='0%'/>", "<bindById apsid='b' fill-color='#0000FF'/>");
    assert_eq!(draw(&clean(&[fade, blue].concat())).at(25, 5), BLUE);
    assert_eq!(draw(&clean(&[blue, fade].concat())).at(25, 5), WHITE);
}

#[test]
fn foreign_elements_follow_the_children_that_were_there() {
    let document = clean(
        "<grobject apsid='a'><w:data w:bundle='E132' plain='p'>a &amp; <![CDATA[<b>]]><w:pin/></w:data></grobject>
         <bindById apsid='child'><pin xmlns='http://example.org/wiring'/></bindById>",
    );
    let (a, child) = (find(&document, "a"), find(&document, "child"));
    let data = a.last_child().unwrap();
    assert_eq!((child.next_sibling(), data.previous_sibling()), (Some(data), Some(*child)));
    assert_eq!((data.kind(), data.name(), data.parent()), (NodeKind::Metadata, "w:data", Some(*a)));
    assert_eq!((data.namespace_uri(), data.prefix(), data.local_name()), (NS, "w", "data"));
    assert_eq!(data.attribute_ns(NS, "bundle").unwrap(), "E132");
    assert_eq!(data.attribute_ns("", "plain").unwrap(), "p");
    let text = data.first_child().unwrap();
    assert_eq!((text.kind() as u16, text.name(), text.node_value()), (4, "#text", "a & <b>"));
    let pins = document
        .picture()
        .elements_by_tag_name_ns(NS, "pin")
        .map(|it| it.name())
        .collect::<Vec<_>>();
    assert_eq!(pins, ["pin", "w:pin"]);
    assert_eq!(child.elements_by_tag_name_ns("urn:other", "pin").count(), 0);
    let (text, mut document) = (text.id(), document.clone());
    assert_eq!(document.set_attribute_ns(text, NS, "w:n", "").unwrap_err().code() as u16, 4);
}

#[test]
fn what_cannot_be_applied_is_ignored_with_a_warning() {
    use WarningKind::{BadElement, BadValue, NotFound};
    for (body, kind) in [
        ("<grobject apsid='none' visibility='off'><w:x/></grobject>", NotFound),
        ("<bindById apsid='group' visibility='off'/>", NotFound),
        ("<bindByName apstargetname='none' visibility='off'/>", NotFound),
        ("<grobject apsid='b' visibility='hidden'/>", BadValue),
        ("<grobject apsid='b' fill-color='blue'/>", BadValue),
        ("<grobject apsid='b' background-color='#000000'/>", BadValue),
        ("<grobject apsid='b' name='other'/>", BadValue),
        ("<bindById apsid='layer' screentip='T'/>", BadValue),
        ("<grobject visibility='off'/>", BadElement),
        ("<grnode apsid='group' visibility='off'/>", BadElement),
        ("<grobject apsid='a'><linkuri desc='no uri'/></grobject>", BadElement),
    ] {
        let (document, warnings) = applied(&format!("{body}<para apsid='p' screentip='applied'/>"));
        assert_eq!(warnings, [kind], "{body}");
        assert!(draw(&document) == draw(&drawing()), "{body}");
        assert_eq!(document.picture().descendants().count(), 7, "{body}");
        assert_eq!(attribute(&document, "p", "screentip"), "applied");
    }
}

#[test]
fn a_warning_says_where_its_element_is() {
    let warnings = drawing().apply_companion(b"<webcgm>\n  <layer apsid='x'/></webcgm>").unwrap();
    assert_eq!(warnings[0].location(), Some(Location::Text { line: 2, column: 3 }));
    assert!(warnings[0].to_string().contains("'x'"));
}
