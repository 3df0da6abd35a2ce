//! Structures, layers, screentips, links and regions.

use testkit::{Cgm, RED};

use super::*;

fn square(cgm: Cgm) -> Cgm {
    cgm.solid(RED).rectangle((10, 10), (20, 20))
}

#[test]
fn structures_are_nested_groups_with_their_ids_and_names() {
    let pump = |cgm: Cgm| cgm.name("a").name("b").grobject("seal", square);
    with_svg(Cgm::new(100, 100).layer("art", "Artwork", |cgm| cgm.grobject("pump", pump)), |svg| {
        let path = all(svg, "path")[0];
        let ids: Vec<_> = path.ancestors().filter_map(|node| node.attribute("id")).collect();
        assert_eq!(ids, ["seal", "pump", "art"]);
        let data =
            ["data-type", "data-name", "data-name-2"].map(|it| by_id(svg, "pump").attribute(it));
        assert_eq!(data, ["grobject", "a", "b"].map(Some));
        let label = ("http://www.inkscape.org/namespaces/inkscape", "label");
        assert_eq!(by_id(svg, "art").attribute(label), Some("Artwork"));
    });
}

#[test]
fn a_hidden_layer_keeps_its_content_and_one_attribute_shows_it() {
    let content = |cgm: Cgm| {
        let cgm = cgm.visibility("off").grobject("hidden", square);
        cgm.grobject("shown", |cgm| square(cgm.visibility("on")))
    };
    with_svg(Cgm::new(100, 100).layer("notes", "Notes", content), |svg| {
        let visibility = |id| inherited(all(by_id(svg, id), "path")[0], "visibility");
        assert_eq!(["hidden", "shown"].map(visibility), ["hidden", "visible"].map(Some));
        assert_eq!(by_id(svg, "hidden").attribute("visibility"), None);
    });
}

#[test]
fn a_hidden_picture_shows_only_what_is_switched_on() {
    let cgm = Cgm::new(100, 100).with(square).grobject("on", |cgm| square(cgm.visibility("on")));
    let mut document = document(cgm);
    document.set_picture_visibility(false);
    let text = text_of(&document);
    let svg = roxmltree::Document::parse(&text).unwrap();
    let shapes = [all(svg.root(), "rect"), all(svg.root(), "path")].concat();
    let visibility: Vec<_> = shapes.iter().map(|&shape| inherited(shape, "visibility")).collect();
    assert_eq!(visibility, [None, Some("hidden"), Some("visible")]);
}

#[test]
fn a_screentip_is_a_title_and_a_link_encloses_the_ink() {
    let part = |cgm: Cgm| {
        let cgm = cgm.screentip("Fuel pump").link("parts list.html#p1", "Parts", "_blank");
        square(cgm.link("spares.html", "Spares", ""))
    };
    with_svg(Cgm::new(100, 100).grobject("pump", part), |svg| {
        let title = by_id(svg, "pump").first_element_child().unwrap();
        assert_eq!((title.tag_name().name(), title.text()), ("title", Some("Fuel pump")));
        let [first, second] = all(svg, "a")[..] else { panic!("not two links") };
        let attributes = ["href", "target"].map(|name| first.attribute(name));
        assert_eq!(attributes, ["parts%20list.html#p1", "_blank"].map(Some));
        assert_eq!(inherited(all(first, "path")[0], "pointer-events"), Some("visiblePainted"));
        assert_eq!(second.attribute("href"), Some("spares.html"));
    });
}

#[test]
fn a_blank_screentip_is_no_title_and_leaves_that_of_the_link() {
    for blank in ["", " ", " \t\r\n\u{a0}"] {
        for (link_title, expected) in [("Parts", &[Some("Parts")][..]), (" ", &[])] {
            let mut document = document(
                Cgm::new(100, 100).grobject("a", |cgm| square(cgm.link("a.html", link_title, ""))),
            );
            let id = document.picture().structure_by_id("a").unwrap().id();
            document.set_attribute(id, webcgm::dom::Attribute::Screentip(blank.into())).unwrap();
            let text = text_of(&document);
            let svg = roxmltree::Document::parse(&text).unwrap();
            let titles = all(by_id(svg.root(), "a"), "title");
            assert_eq!(titles.iter().map(|it| it.text()).collect::<Vec<_>>(), expected);
        }
    }
}

#[test]
fn a_region_takes_the_pointer_in_place_of_the_ink() {
    let part = |cgm: Cgm| square(cgm.link("a.html", "", "").region(1, &[(50, 60), (80, 90)]));
    with_svg(Cgm::new(100, 100).grobject("pump", part), |svg| {
        let [region, ink] = all(all(svg, "a")[0], "path")[..] else { panic!("not two paths") };
        assert_eq!(bounds(region), [50.0, 10.0, 80.0, 40.0]);
        assert_eq!((inherited(region, "fill"), inherited(region, "stroke")), (Some("none"), None));
        let events = [region, ink].map(|path| inherited(path, "pointer-events"));
        assert_eq!(events, ["visibleFill", "none"].map(Some));
    });
}

#[test]
fn a_substring_reacts_where_its_characters_are() {
    let word = |cgm: Cgm| cgm.link("a.html", "", "").append_text("word");
    let line = |cgm: Cgm| cgm.text_not_final((10, 50), "one ").structure("w", "subpara", word);
    with_svg(Cgm::new(100, 100).character_height(8).structure("p", "para", line), |svg| {
        let [left, top, _, bottom] = bounds(all(all(svg, "a")[0], "path")[0]);
        // In Helvetica "one " is 1,946 units wide, where capitals are 718 high.
        assert_eq!(left, (10.0 + 8.0 * 1946.0 / 718.0_f64).round());
        assert!(top < 42.0 && bottom > 50.0);
    });
}

#[test]
fn what_is_not_interactive_has_no_link_and_shields_nothing() {
    let part = |cgm: Cgm| square(cgm.interactivity("off").screentip("No").link("a.html", "", ""));
    with_svg(Cgm::new(100, 100).grobject("pump", part).with(square), |svg| {
        assert!(all(svg, "a").is_empty() && all(svg, "title").is_empty());
        let events = all(svg, "path").into_iter().map(|path| inherited(path, "pointer-events"));
        assert_eq!(events.collect::<Vec<_>>(), [Some("none"); 2]);
    });
}

#[test]
fn text_can_be_selected_unless_it_would_shield_a_hotspot() {
    let cgm = Cgm::new(100, 100).grobject("part", square).character_height(5);
    with_svg(cgm.text((11, 12), "over").text((50, 80), "free"), |svg| {
        let events = all(svg, "text").into_iter().map(|text| inherited(text, "pointer-events"));
        assert_eq!(events.collect::<Vec<_>>(), ["none", "visible"].map(Some));
    });
}

#[test]
fn a_link_within_the_picture_becomes_a_plain_id() {
    for link in ["#seal", "#id(seal,zoom+newHighlight)", "#name(rubber)", "#pictseqno(1).id(seal)"]
    {
        let cgm = Cgm::new(100, 100).grobject("from", |cgm| square(cgm.link(link, "", "")));
        with_svg(cgm.grobject("seal", |cgm| square(cgm.name("rubber"))), |svg| {
            assert_eq!(all(svg, "a")[0].attribute("href"), Some("#seal"), "{link}");
        });
    }
}
