//! Links and screentips are annotations.

use lopdf::Dictionary;
use webcgm::{PdfBuilder, PdfPage};

use super::*;

/// An object with a link to `iri`, and three to be led to.
fn linked(iri: &str) -> Cgm {
    let cgm = square(page(), "from", [10, 20], |it| it.link(iri, "", ""));
    let cgm =
        square(square(cgm, "a", [40, 40], |it| it.name("n")), "x.y", [70, 60], |it| it.name("n"));
    square(cgm, "framed", [80, 0], |it| it.view_context((60, 0), (100, 30)))
}

fn area(read: &Read, annotation: &Dictionary) -> Rect {
    rectangle(read.list(annotation, "Rect"))
}

fn first_link(read: &Read) -> (u32, Option<Rect>) {
    read.destination(read.list(read.annotations(1, "Link")[0], "A/D"))
}

fn tooltips(read: &Read) -> Vec<String> {
    read.annotations(1, "Widget").iter().map(|it| text(it.get(b"TU").unwrap())).collect()
}

fn uris(read: &Read, subtype: &str) -> Vec<String> {
    read.annotations(1, subtype).iter().filter_map(|it| read.find(it, "A/URI")).map(text).collect()
}

#[test]
fn a_link_inside_the_picture_zooms_to_its_target() {
    for (iri, target) in [
        ("#a", [40.0, 40.0, 50.0, 50.0]),
        ("#pictseqno(1).id(a,move)", [40.0, 40.0, 50.0, 50.0]),
        ("#x.y", [70.0, 60.0, 80.0, 70.0]),
        ("#name(n)", [40.0, 40.0, 80.0, 70.0]),
        ("#id(framed,zoom)", [60.0, 0.0, 100.0, 30.0]),
    ] {
        let read = pdf(linked(iri));
        assert_at(area(&read, read.annotations(1, "Link")[0]), [10.0, 20.0, 20.0, 30.0]);
        assert_at(first_link(&read).1.unwrap(), target);
        assert_eq!(read.warnings, []);
    }
    assert_eq!(first_link(&pdf(linked("#id(a,full)"))), (1, None));
}

#[test]
fn a_link_that_cannot_be_kept_is_a_warning() {
    let two = linked("#pictseqno(2)").next_picture("second", 9, 9);
    for (cgm, links) in [(linked("#lost"), 1), (linked("#xcf(a.xml)"), 0), (two, 0)] {
        let read = pdf(cgm);
        assert_eq!((read.annotations(1, "Link").len(), read.warnings.len()), (links, 1));
    }
}

#[test]
fn any_other_link_is_a_uri_in_ascii() {
    for (iri, uri) in [
        ("https://example.org/a?b=(1&c=2", "https://example.org/a?b=(1&c=2"),
        (" pümpe 1.cgm#id(a) ", "p%C3%BCmpe%201.cgm#id(a)"),
        ("mailto:a@example.org", "mailto:a@example.org"),
    ] {
        assert_eq!(uris(&pdf(linked(iri)), "Link"), [uri]);
    }
}

#[test]
fn each_object_is_a_named_destination() {
    let read = pdf(linked(""));
    let names = read.list(read.catalogue(), "Names/Dests/Names");
    assert_eq!(
        names.iter().step_by(2).map(text).collect::<Vec<_>>(),
        ["a", "framed", "from", "x.y"]
    );
    assert_at(read.destination(names[1].as_array().unwrap()).1.unwrap(), [40.0, 40.0, 50.0, 50.0]);
}

#[test]
fn a_screentip_is_the_tooltip_of_a_button_that_follows_the_link_too() {
    let read =
        pdf(square(page(), "a", [10, 20], |it| it.screentip("Öl (1").link("b.html", "Title", "")));
    assert_eq!(
        (tooltips(&read), uris(&read, "Widget")),
        (vec!["Öl (1".into()], vec!["b.html".into()])
    );
    assert_eq!(text(read.annotations(1, "Link")[0].get(b"Contents").unwrap()), "Öl (1");
    assert_eq!(read.list(read.catalogue(), "AcroForm/Fields").len(), 1);
    let titled = pdf(square(page(), "a", [10, 20], |it| it.link("b.html", "Title", "")));
    assert_eq!(tooltips(&titled), ["Title"]);
    let inert = pdf(square(page(), "a", [10, 20], |it| it.screentip("No").interactivity("off")));
    assert_eq!(tooltips(&inert), [""; 0]);
}

#[test]
fn each_part_of_a_region_has_an_annotation_but_a_hole_has_none() {
    let boxes = [[(0, 0), (30, 30)], [(5, 5), (9, 9)], [(60, 70), (80, 75)], [(200, 0), (210, 9)]];
    let parts = boxes.each_ref().map(|corners| (1, &corners[..]));
    let read = pdf(square(page(), "a", [40, 40], |it| it.regions(&parts).link("b", "", "")));
    let [large, small] = read.annotations(1, "Link")[..] else { panic!("not two links") };
    assert_at(area(&read, large), [0.0, 0.0, 30.0, 30.0]);
    assert_at(area(&read, small), [60.0, 70.0, 80.0, 75.0]);
}

#[test]
fn several_links_share_their_hotspot_side_by_side() {
    let links = |it: Cgm| it.screentip("Pump").link("a", "Parts", "").link("b", "Repair", "");
    let read = pdf(square(page(), "a", [10, 20], links));
    assert_eq!(
        (uris(&read, "Link"), tooltips(&read)),
        (vec!["a".into(), "b".into()], vec!["Pump\nParts".into(), "Pump\nRepair".into()])
    );
    assert_at(area(&read, read.annotations(1, "Link")[1]), [15.0, 20.0, 20.0, 30.0]);
    let many = pdf(square(page(), "a", [10, 20], |it| it.each(0..9, |it, _| it.link("a", "", ""))));
    assert_eq!((uris(&many, "Link").len(), many.warnings.len()), (8, 1));
}

#[test]
fn a_small_object_lies_on_top_and_keeps_the_link_of_its_parent() {
    let outer = |cgm: Cgm| {
        let inner = square(cgm.screentip("Pump").link("p", "", ""), "in", [20, 20], |it| {
            it.screentip("Seal")
        });
        inner.rectangle((0, 0), (50, 50))
    };
    let read =
        pdf(square(page(), "first", [0, 0], |it| it.screentip("Bolt")).grobject("out", outer));
    assert_eq!((tooltips(&read)[0].as_str(), uris(&read, "Widget").len()), ("Pump", 2));
}

#[test]
fn links_between_figures_lead_to_their_pages() {
    let other =
        || linked("").next_picture("second", 100, 100).with(|it| square(it, "a", [0, 0], |it| it));
    let combined = |iri| {
        let (mut builder, options) = (PdfBuilder::new(), RenderOptions::new());
        builder
            .add_page(&document(linked(iri)), &options, &PdfPage::new().address("x/a.cgm"))
            .unwrap();
        let mut other = document(other());
        for index in 0..2 {
            other.select_picture(index);
            builder.add_page(&other, &options, &PdfPage::new().address("y/b%20c.cgm")).unwrap();
        }
        Read::new(&builder.finish().unwrap())
    };
    for (iri, number, left) in [
        ("../y/b c.cgm", 2, None),
        ("../Y/B%20C.CGM#a", 2, Some(40.0)),
        ("/y/b c.cgm#second.a", 3, Some(0.0)),
        ("../y/b c.cgm#pictseqno(9)", 3, None),
        ("a.cgm#a", 1, Some(40.0)),
    ] {
        let (found, area) = first_link(&combined(iri));
        assert_eq!((found, area.map(|it| it.x0.round())), (number, left), "{iri}");
    }
    assert_eq!(uris(&combined("b c.cgm"), "Link"), ["b%20c.cgm"]);
}
