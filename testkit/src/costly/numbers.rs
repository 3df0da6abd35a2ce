//! Files with very many item numbers, and S1000D modules for them.

use super::Case;
use super::Job::{Callouts, Declared, Module};
use super::stream::{page, repeated};
use super::structures::{LONGEST_XML, parts};
use crate::Cgm;

/// A data module for any of these files, with about `length` bytes of `unit` in `depth` times the
/// elements of `nest`.
fn module(nest: &[&str], depth: usize, unit: &str, length: usize) -> Vec<u8> {
    let open: String = nest.iter().map(|name| format!("<{name} item='1'>")).collect();
    let close: String = nest.iter().rev().map(|name| format!("</{name}>")).collect();
    let (open, close) = (open.repeat(depth), close.repeat(depth));
    let content = unit.repeat(length.min(LONGEST_XML) / unit.len() + 1);
    format!("<dmodule><graphic boardno='metafile'>{open}{content}{close}</graphic></dmodule>")
        .into()
}

const fn with_module(
    name: &'static str,
    metafile: fn(usize) -> Vec<u8>,
    xml: fn(usize) -> Vec<u8>,
) -> Case {
    Case { name, jobs: &[Module], metafile, companion: Some(xml) }
}

fn lettered() -> Cgm {
    page().character_height(8)
}

pub const CASES: &[Case] = &[
    Case::new("piled-numbers", &[Callouts], |bytes| {
        repeated(lettered(), bytes / 3000, |it| it.text((500, 500), "7"))
    }),
    Case::new("numbers-on-lines", &[Callouts], |bytes| {
        let lined = |it: Cgm| it.polyline(&[(400, 497), (600, 497), (590, 499), (400, 497)]);
        repeated(lettered(), bytes / 3500, |it| lined(it.text((500, 500), "7")))
    }),
    Case::new("lines-around-a-number", &[Callouts], |bytes| {
        repeated(lettered().text((500, 500), "7"), bytes / 500, |it| {
            it.polyline(&[(0, 0), (9, 9), (0, 9)])
        })
    }),
    Case::new("dead-links", &[Declared], |bytes| {
        repeated(page(), bytes / 1200, |it| it.grobject("a", |it| it.link("#id(b)", "", "")))
    }),
    with_module(
        "hotspots-of-one-name",
        |bytes| parts(bytes / 3000),
        |bytes| module(&[], 0, "<hotspot apsname='n' title='a'/>", bytes / 200),
    ),
    with_module(
        "nested-items",
        |_| parts(1),
        |bytes| module(&["csn", "isn"], 120, "<a/>", bytes / 250),
    ),
];
