//! The pages that apply a companion file, follow a link or ask for extents, with their scripts'
//! steps taken through the library. The browser runner runs the scripts themselves.

use std::path::Path;

use webcgm::{
    Document,
    dom::{Node, Rect},
};

use crate::{
    outcome::Outcome,
    picture::Picture,
    suite::{self, Case, Suite},
};

type Checked = Result<(), String>;
type TreeCheck = fn(&Document) -> Checked;

/// Pages whose reference shows the picture after the companion file of the same name.
const STYLED: [&str; 2] = ["20tests/xcf-styles", "21tests/spXCF"];

/// Pages whose reference shows the view after the picture's link.
const LINKED: [&str; 2] = ["20tests/utf16-sf-apsid-01", "20tests/utf16-sf-name-01"];

/// The pictures that need a step before they look like their references.
pub fn cases(suite: &Suite) -> Vec<Case> {
    let styled = STYLED.iter().filter_map(|page| {
        let companion = suite.file(page, "xml")?;
        Some(suite.page_case(page)?.prepared(move |document| apply(document, &companion)))
    });
    let linked =
        LINKED.iter().filter_map(|page| Some(suite.page_case(page)?.prepared(follow_link)));
    styled.chain(linked).collect()
}

fn apply(document: &mut Document, companion: &Path) -> Checked {
    let warnings = document.apply_companion(&suite::read(companion)?).map_err(|e| e.to_string())?;
    same(crate::files::join(&warnings).as_str(), "")
}

fn follow_link(document: &mut Document) -> Checked {
    let mut links = document.picture().structures().flat_map(|structure| structure.links());
    let fragment = links.find_map(|link| link.uri.split_once('#')).ok_or("there is no link")?.1;
    let fragment = fragment.parse().map_err(|error| format!("{error}"))?;
    drop(links);
    same(crate::files::join(&document.navigate(&fragment)).as_str(), "")
}

const EXAMPLE: &str = "http://www.example.org";

/// What the pages expect of the tree once their companion files are applied.
pub fn companions(suite: &Suite) -> Vec<Outcome> {
    let pages: [(&str, TreeCheck); 5] = [
        ("20tests/Node-aps", has_foreign_attribute),
        ("20tests/Node-attr", has_foreign_attribute),
        ("20tests/Node-metadata", has_metadata_elements),
        ("20tests/Node-ns", has_namespaces),
        ("20tests/Node-text", has_text_nodes),
    ];
    let applied = pages.into_iter().filter_map(|(page, check)| {
        run(suite, page, |document| {
            apply(document, &suite.file(page, "xml").ok_or("there is no companion file")?)?;
            check(document)
        })
    });
    applied.chain(run(suite, STYLED[0], |document| styles_are_undone(suite, document))).collect()
}

/// Runs `check` on a page's metafile, if the suite has it and the filter wants it.
fn run(suite: &Suite, page: &str, check: impl FnOnce(&mut Document) -> Checked) -> Option<Outcome> {
    let metafile = suite.file(page, "cgm").filter(|_| suite.wants(page))?;
    let document = suite::parse(&metafile).map(|metafile| Document::new(&metafile));
    Some(Outcome::new(page, document.and_then(|mut document| check(&mut document))))
}

fn same<T: PartialEq + std::fmt::Debug>(found: T, expected: T) -> Checked {
    if found == expected { Ok(()) } else { Err(format!("{found:?} is not {expected:?}")) }
}

fn node<'a>(document: &'a Document, id: &str) -> Result<Node<'a>, String> {
    let structure = document.picture().structure_by_id(id);
    structure.map(|structure| *structure).ok_or_else(|| format!("there is no structure {id}"))
}

fn has_foreign_attribute(document: &Document) -> Checked {
    let mut attributes = node(document, "elem1")?.attributes();
    let found = attributes.find(|it| it.name() == "test:att").ok_or("there is no test:att")?;
    same([found.namespace_uri(), found.prefix(), found.local_name()], [EXAMPLE, "test", "att"])?;
    same(&*found.value(), "a namespace attribute")
}

fn has_metadata_elements(document: &Document) -> Checked {
    let children: Vec<_> = node(document, "elem1")?.children().collect();
    let described = children.iter().map(|child| {
        (child.name(), child.namespace_uri(), child.children().count(), child.attributes().count())
    });
    let expected = vec![("test:elem", EXAMPLE, 3, 1), ("extra:el", "http://www.example.com", 0, 1)];
    same(described.collect(), expected)
}

fn has_text_nodes(document: &Document) -> Checked {
    let element = node(document, "elem1")?.last_child().ok_or("there is no metadata")?;
    same(
        element.children().map(|child| (child.name(), child.node_value())).collect(),
        vec![("#text", "Text before anchor"), ("test:a", ""), ("#text", "Text after anchor")],
    )
}

fn has_namespaces(document: &Document) -> Checked {
    let (root, para) = (*document.picture(), node(document, "para1")?);
    let elements: Vec<_> = para.elements_by_tag_name_ns(EXAMPLE, "el").collect();
    same(
        elements.iter().filter_map(|it| Some(it.first_child()?.node_value())).collect(),
        vec!["This is the first child of \"para1\"", "This is the last child of 'para1'"],
    )?;
    for (owner, namespace, name, value) in [
        (node(document, "elem1")?, EXAMPLE, "att", "a namespace attribute"),
        (para, EXAMPLE, "att2", "another namespace attribute"),
        (elements[0], "", "att3", "no prefix"),
        (root, EXAMPLE, "att", "ns attribute on root element"),
    ] {
        same(owner.attribute_ns(namespace, name).as_deref(), Some(value))?;
    }
    same(root.last_child().map(|child| child.local_name()), Some("root"))
}

/// The page's second companion file brings back the picture as it was loaded.
fn styles_are_undone(suite: &Suite, document: &mut Document) -> Checked {
    let loaded = Picture::drawn(document)?;
    for (page, is_as_loaded) in [(STYLED[0], false), ("20tests/xcf-styles2", true)] {
        apply(document, &suite.file(page, "xml").ok_or("there is no companion file")?)?;
        if (Picture::drawn(document)? == loaded) != is_as_loaded {
            return Err(format!("the picture is wrong after {page}.xml"));
        }
    }
    Ok(())
}

/// The results that getObjectExtent.htm lists, to the tenth of a millimetre that it gives.
pub fn extents(suite: &Suite) -> Vec<Outcome> {
    let expected = [
        ("obj_both", Some([30.0, 150.0, 250.0, 250.0])),
        ("obj_B", Some([30.0, 150.0, 130.0, 250.0])),
        ("obj_A", Some([150.0, 150.0, 250.0, 250.0])),
        ("obj_text", Some([75.0, 72.2, 225.0, 112.4])),
        ("obj_empty", None),
    ];
    let rounded = |it: Rect| [it.xll, it.yll, it.xur, it.yur].map(|at| (at * 10.0).round() / 10.0);
    let outcome = |(id, extent): (&str, Option<[f64; 4]>)| {
        let outcome = run(suite, "21tests/getObjectExtent", |document| {
            let structure = node(document, id)?.as_structure();
            same(structure.and_then(|structure| structure.extent()).map(rounded), extent)
        });
        Some(outcome?.note(id))
    };
    expected.into_iter().filter_map(outcome).collect()
}
