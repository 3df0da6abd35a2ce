//! The content model of chapter 3.

use testkit::{Cgm, P, Strings, data_type};
use webcgm::check::Severity;

use super::{breaks, edition, finds, line, passes, points, retired, rule, valid};

const TYPES: [(&str, &str); 5] = [
    ("grobject", "3.2.1.1"),
    ("layer", "3.2.1.2"),
    ("para", "3.2.1.3"),
    ("subpara", "3.2.1.4"),
    ("grnode", "3.2.1.5"),
];

/// A structure with what its type requires, and then what `build` writes.
fn typed(cgm: Cgm, id: &str, kind: &str, build: impl FnOnce(Cgm) -> Cgm) -> Cgm {
    cgm.structure(id, kind, |cgm| build(if kind == "layer" { cgm.layer_name("") } else { cgm }))
}

/// A metafile with one structure of this type, in a place where it may stand.
fn holding(kind: &str, build: impl FnOnce(Cgm) -> Cgm) -> Cgm {
    match kind {
        "subpara" => valid().structure("p", "para", |cgm| typed(cgm, "a", kind, build)),
        _ => typed(valid(), "a", kind, build),
    }
}

fn object(build: impl FnOnce(Cgm) -> Cgm) -> Cgm {
    valid().grobject("a", build)
}

#[test]
fn nesting() {
    for (parent, clause) in TYPES {
        let allowed: &[_] = match parent {
            "para" => &["subpara"],
            "subpara" => &[],
            _ => &["grobject", "para", "grnode"],
        };
        let others: Vec<_> =
            TYPES.iter().map(|it| it.0).filter(|it| !allowed.contains(it)).collect();
        rule(clause, allowed, &others, |child| holding(parent, |cgm| typed(cgm, "b", child, line)));
    }
    breaks("3.2.1", valid().structure("a", "subpara", line));
    breaks("3.2.1.6", valid().structure("a", "group", line));
}

#[test]
fn layers_hold_everything_or_there_are_none() {
    let layered = |cgm: Cgm| cgm.layer("a", "", line);
    passes(layered(valid().line_width(1)).line_width(2).layer("b", "", line));
    breaks("3.2.1", layered(valid()).with(line));
    breaks("3.2.1", layered(valid().grobject("b", line)));
    breaks("3.2.2.4", valid().structure("a", "layer", line));
}

#[test]
fn structures_within_a_text() {
    rule("3.2.1.7", &["grobject", "para"], &["grnode"], |kind| {
        let open = valid().restricted_text_not_final((9, 9), (0, 0), "A");
        open.structure("a", kind, |cgm| cgm.append_text_not_final("B")).append_text("C")
    });
    let open = || valid().restricted_text_not_final((9, 9), (0, 0), "A");
    passes(open().grobject("a", |cgm| cgm.append_text("B")).with(line));
    breaks("3.2.1.7", open().grobject("a", |cgm| cgm.append_text("B").with(line)));
}

#[test]
fn ids() {
    let with_id = |id| valid().strings(Strings::Utf8).grobject(id, line);
    rule("3.1.1.3", &["_a-1.b:c", "泵"], &["", "1a", "a b", "-a", "a×"], with_id);
    rule("3.2.1", &["1.0"], &["2.0", "2.1"], |it| {
        edition(it).grobject("a", line).grobject("a", line)
    });
    rule("T.15.9", &[0], &[1], |flag| {
        let parameters = [P::Name("a".into()), P::Name("grnode".into()), P::Enumerated(flag)];
        valid().element(0, 21, parameters).element(0, 22, []).end_structure()
    });
}

#[test]
fn the_attributes_of_each_type() {
    const OBJECTS: &[&str] = &["grobject", "para", "subpara"];
    const SWITCHED: &[&str] = &["grobject", "para", "subpara", "layer"];
    type Row = (&'static [&'static str], Option<&'static str>, fn(Cgm) -> Cgm);
    // The types that may have it, and the clause that forbids a second.
    let rows: [Row; 9] = [
        (OBJECTS, Some("3.2.2.1"), |cgm| cgm.region(1, &points(2))),
        (OBJECTS, Some("3.2.2.2"), |cgm| cgm.view_context((0, 0), (1, 1))),
        (OBJECTS, None, |cgm| cgm.link("a.html", "", "")),
        (&["layer"], Some("3.2.2.5"), |cgm| cgm.layer_description("")),
        (OBJECTS, Some("3.2.2.6"), |cgm| cgm.screentip("")),
        (OBJECTS, None, |cgm| cgm.name("n")),
        (&["para", "subpara"], Some("3.2.2.8"), |cgm| cgm.content("")),
        (SWITCHED, Some("3.2.2.9"), |cgm| cgm.visibility("on")),
        (SWITCHED, Some("3.2.2.10"), |cgm| cgm.interactivity("off")),
    ];
    for (types, only_once, write) in rows {
        for (kind, clause) in TYPES {
            match types.contains(&kind) {
                true => passes(holding(kind, write)),
                false => breaks(clause, holding(kind, write)),
            }
        }
        let twice = holding(types[0], |cgm| write(write(cgm)));
        match only_once {
            Some(clause) => breaks(clause, twice),
            None => passes(twice),
        }
    }
    breaks("3.2.2.4", holding("layer", |cgm| cgm.layer_name("again")));
    breaks("3.2.1.1", object(|cgm| cgm.layer_name("")));
    breaks("3.2.2.11", object(|cgm| cgm.string_attribute("partno", &["1"])));
}

#[test]
fn records() {
    let inside = [(1, 2), (2, 3), (3, 3), (4, 4), (4, 7)];
    let outside = [(0, 2), (1, 3), (2, 2), (3, 2), (4, 5), (5, 4)];
    rule("3.2.2.1", &inside, &outside, |(kind, count)| {
        object(|cgm| cgm.region(kind, &points(count)))
    });
    rule("3.2.2.2", &[2], &[1, 3], |count| {
        let record = P::Record(vec![(data_type::VDC, testkit::vdc(&points(count)))]);
        object(|cgm| cgm.attribute("viewcontext", record))
    });
    let strings = |name, count| object(|cgm| cgm.string_attribute(name, &vec!["a"; count]));
    rule("3.2.2.3", &[3], &[1, 4], |count| strings("linkuri", count));
    rule("3.2.2.6", &[1], &[0, 2], |count| strings("screentip", count));
    rule("3.2.2.6", &[data_type::STRING_FIXED], &[data_type::STRING], |code| {
        object(|cgm| cgm.attribute("screentip", P::Record(vec![(code, vec![P::Name("a".into())])])))
    });
    rule("3.2.2.9", &["inherit"], &["hidden"], |value| object(|cgm| cgm.visibility(value)));
    rule("3.2.2.10", &["inherit"], &[""], |value| object(|cgm| cgm.interactivity(value)));
    rule("3.1.1.3", &["a (b), *"], &["", "*", " a", "a ", "a\tb"], |it| object(|cgm| cgm.name(it)));
}

#[test]
fn lengths_in_records() {
    let tip = |cgm: Cgm, length| cgm.grobject("a", |cgm| cgm.screentip(&"a".repeat(length)));
    rule("T.14.5", &[2048], &[2049], |length| tip(valid(), length));
    rule("T.14.5", &[1024], &[1025], |length| tip(edition("2.0"), length));
    // Ten bytes come before the points, which have eight each.
    rule("T.14.6", &[4094], &[4095], |count| object(|cgm| cgm.region(3, &points(count))));
}

#[test]
fn links() {
    let link = |iri: &str, behavior: &str| object(|cgm| cgm.link(iri, "", behavior));
    let inside = [
        "b.cgm#pictseqno(1).id(a,zoom+addHighlight)",
        "#name(a b, move)",
        "#id(*,clearHighlight)",
        "b.CGM#xcf(b.xml)",
        "b.html#any(thing",
    ];
    let outside = ["#id(a", "b.cgm#id(a,spin)", "#id(a,newHighlight+zoom)", "#pictseqno(0)"];
    rule("3.1.1.2", &inside, &outside, |iri| link(iri, ""));
    rule("3.1.1.3", &["#p.a"], &["#1a", "#id(a b)", "#pictid(1)"], |iri| link(iri, ""));
    rule("3.1.2.2", &["_blank", "frame_1"], &["_new", "a b"], |it| link("b.html", it));
    finds(Severity::Warning, "3.2.2.3", link("#pictseqno(1,_top)", ""));
    breaks("3.2.2.3", link("#pictseqno(1,_top)", "_top"));
    for behavior in ["view_context", "highlight", "highlight_all"] {
        let iri = format!("#id(a,{behavior})");
        retired("7.2.1.2", |cgm| cgm.grobject("a", |cgm| cgm.link(&iri, "", "")));
    }
}
