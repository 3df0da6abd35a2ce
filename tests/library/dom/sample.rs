//! `examples/sample.cgm`.

#[path = "../../../examples/sample/drawing/mod.rs"]
mod drawing;

use webcgm::viewer::Viewer;
use webcgm::{Document, Metafile, RenderOptions, fragment};

use super::support::*;

const SAMPLE: &[u8] = include_bytes!("../../../examples/sample.cgm");

fn sample() -> Document {
    Document::new(&Metafile::parse(SAMPLE).unwrap())
}

#[test]
fn it_is_what_its_program_writes() {
    assert!(drawing::metafile() == SAMPLE, "run `cargo run --example sample`");
    let plain = std::fs::read(format!("examples/s1000d/{}.CGM", drawing::ICN)).unwrap();
    assert!(drawing::plain_metafile() == plain, "run `cargo run --example sample`");
}

#[test]
fn it_is_valid_webcgm() {
    assert_eq!(webcgm::check::validate(SAMPLE).unwrap().findings(), []);
}

#[test]
fn it_draws_without_a_warning() {
    let document = sample();
    assert_eq!(document.metafile().warnings(), []);
    assert_eq!(document.render(&RenderOptions::new().width(400)).unwrap().warnings(), []);
}

#[test]
fn every_link_leads_somewhere() {
    let document = sample();
    let links: Vec<_> = document.picture().structures().flat_map(|it| it.links()).collect();
    assert_eq!(links.len(), 26);
    for link in links {
        let fragment = fragment::split(&link.uri).1.unwrap().parse().unwrap();
        assert_eq!(document.clone().navigate(&fragment), [], "{}", link.uri);
    }
}

#[test]
fn every_leader_line_ends_on_its_part() {
    let viewer = Viewer::new(sample(), 1400, 900);
    for number in 1..=8 {
        let mut bare = Viewer::new(sample(), 1400, 900);
        let callout = node(viewer.document(), &format!("callout-{number}"));
        bare.document_mut().remove_attribute(callout, "region".parse().unwrap()).unwrap();
        let end = bare.outline(callout)[0][1];
        let part = find(viewer.document(), aps_id(viewer.document(), viewer.pick(end).unwrap()));
        assert_eq!(part.names()[0], format!("item-{number}"));
    }
}
