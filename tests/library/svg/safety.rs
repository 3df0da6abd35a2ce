//! Whatever a file says stays text.

use std::collections::HashSet;

use proptest::{prelude::*, test_runner::RngSeed};
use testkit::{Cgm, Strings};
use webcgm::RenderOptions;

use super::*;

fn linked(uri: &str) -> Cgm {
    let part = |cgm: Cgm| cgm.link(uri, "", "").circle((50, 50), 9);
    Cgm::new(100, 100).strings(Strings::Utf8).grobject("part", part)
}

#[test]
fn a_link_that_could_run_a_script_is_left_out_with_a_warning() {
    for uri in [
        "javascript:f()",
        " JaVaScRiPt:f()",
        "java\tscr\nipt:f()",
        "\u{1}javascript:f()",
        "java\u{0}script\u{fffe}:f()",
        "%6Aavascript:f()",
        "vbscript:f",
        "data:text/html,x",
        "view-source:data:,x",
    ] {
        let svg = document(linked(uri)).render_svg(&RenderOptions::new()).unwrap();
        assert!(!svg.as_str().contains("<a "), "{uri:?}");
        assert_eq!(svg.warnings().len(), 1);
    }
}

#[test]
fn other_links_are_kept() {
    for uri in ["https://example.org/a?b=1&c=2", "mailto:a@example.org", "data/a:1.cgm", "urn:a:1"]
    {
        with_svg(linked(uri), |svg| assert_eq!(all(svg, "a")[0].attribute("href"), Some(uri)));
    }
}

#[test]
fn ids_are_unique_even_if_the_file_repeats_its_own_or_uses_ours() {
    let text = |cgm: Cgm| cgm.character_height(9).text((9, 9), "A");
    let mut ours = String::new();
    with_svg(Cgm::new(100, 100).with(text), |svg| {
        ours = all(svg, "path")[0].attribute("id").unwrap().into();
    });
    let ids = [&*ours, "twice", "twice", "twi\u{1}ce"];
    with_svg(Cgm::new(100, 100).each(ids, |cgm, id| cgm.grobject(id, text)), |svg| {
        let ids: Vec<_> = svg.descendants().filter_map(|node| node.attribute("id")).collect();
        assert_eq!(ids.iter().collect::<HashSet<_>>().len(), ids.len());
        assert!(by_id(svg, &ours).has_tag_name("g"));
    });
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 128,
        rng_seed: RngSeed::Fixed(8632),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn any_string_leaves_the_same_elements(
        noise in r#"([<>&"'\x00-\x1f\x7f-\x9f\x{fffe}\x{ffff}é𝄞 ]|]]>|<script>|&#60;|-->){0,12}"#,
    ) {
        let drawing = |string: &str| {
            let part = |cgm: Cgm| cgm.name(string).screentip(string).link(string, string, string);
            let layer = |cgm: Cgm| cgm.structure(string, string, part);
            Cgm::new(100, 100).strings(Strings::Utf8).layer(string, string, layer)
        };
        let mut outlines = Vec::new();
        for string in ["a".to_owned(), format!("a{noise}a")] {
            with_svg(drawing(&string), |svg| {
                let allowed = |c: &char| {
                    "\t\n\r".contains(*c) || !(c.is_control() || "\u{fffe}\u{ffff}".contains(*c))
                };
                let kept: String = string.chars().filter(allowed).collect();
                assert_eq!(all(svg, "title")[0].text(), Some(&*kept));
                let names = svg.descendants().map(|node| node.tag_name().name().to_owned());
                outlines.push(names.collect::<Vec<_>>());
            });
        }
        prop_assert_eq!(&outlines[0], &outlines[1]);
    }
}
