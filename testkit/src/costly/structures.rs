//! Files with costly application structures, and companion files for them.

use super::Case;
use super::Job::{Amend, Check, Info, Navigate, Pdf, Png, Svg, Xcf};
use super::stream::{page, repeated, repeated_before};
use crate::Cgm;

/// Just within the 16 MiB that the preset for untrusted files allows.
pub const LONGEST_XML: usize = 15 << 20;

/// 250 structures with the name `n`, each inside the one before.
fn nested(cgm: Cgm) -> Cgm {
    cgm.each(0..250, |cgm, depth| cgm.begin_structure(&format!("o{depth}"), "grobject").name("n"))
}

pub fn parts(count: usize) -> Vec<u8> {
    repeated(page(), count, |it| it.grobject("a", |it| it.name("n").polyline(&[(0, 0), (9, 9)])))
}

/// One structure with `count` times the attributes that `attribute` adds.
fn attributes(count: usize, attribute: impl FnOnce(Cgm) -> Cgm) -> Vec<u8> {
    let head = page().begin_structure("a", "grobject").name("n");
    repeated_before(head, count, attribute, Cgm::end_structure)
}

/// A companion file with about `length` bytes of `unit`.
fn companion(attributes: &str, unit: &str, length: usize) -> Vec<u8> {
    let content = unit.repeat(length.min(LONGEST_XML) / unit.len() + 1);
    format!("<webcgm xmlns:m='urn:m' {attributes}>{content}</webcgm>").into_bytes()
}

const fn with_companion(
    name: &'static str,
    metafile: fn(usize) -> Vec<u8>,
    xml: fn(usize) -> Vec<u8>,
) -> Case {
    Case { name, jobs: &[Png], metafile, companion: Some(xml) }
}

pub const CASES: &[Case] = &[
    Case::new("structures", &[Navigate, Svg, Pdf, Info, Check, Xcf], |bytes| parts(bytes / 900)),
    Case::new("deep-structures", &[Navigate, Pdf, Info], |bytes| {
        repeated(nested(page()), bytes / 900, |it| it.grobject("a", |it| it.name("n")))
    }),
    Case::new("nested-text", &[Navigate, Info], |bytes| {
        let text = page().character_height(8).begin_segment(1).text((0, 500), "W@".repeat(1000));
        let copy = |it: Cgm| it.copy_segment(1, [1, 0, 0, 1, 0, 0], false);
        repeated(nested(text.end_segment()), (bytes >> 18).min(2000), copy)
    }),
    Case::new("nested-substrings", &[Navigate, Svg, Pdf, Info], |bytes| {
        let part = |cgm: Cgm, _| cgm.append_text_not_final("W");
        let text = |it: Cgm| {
            let open = nested(it.text_not_final((0, 500), "W")).each(0..60_000, part);
            open.each(0..250, |cgm, _| cgm.end_structure()).append_text("W")
        };
        repeated(page(), bytes >> 24, text)
    }),
    Case::new("names", &[Navigate, Svg, Pdf, Info], |bytes| {
        attributes(bytes / 130, |it| it.name("n"))
    }),
    Case::new("links", &[Svg, Pdf, Info, Xcf], |bytes| {
        attributes(bytes / 250, |it| it.link("a.cgm#b", "c", ""))
    }),
    Case::new("hotspots", &[Pdf], |bytes| {
        let boxes: Vec<_> = (0..16).map(|at| [(at * 50, 0), (at * 50 + 9, 9)]).collect();
        let parts: Vec<_> = boxes.iter().map(|corners| (1, &corners[..])).collect();
        let hotspot = |it: Cgm| {
            let it = it.screentip(&"é".repeat(200)).regions(&parts);
            it.each(0..8, |it, _| it.link("#id(a)", "c", ""))
        };
        repeated(page(), bytes >> 20, |it| it.grobject("a", hotspot))
    }),
    Case::new("regions", &[Navigate, Svg, Pdf, Info, Xcf], |bytes| {
        let ellipse = (2, &[(500, 500), (900, 500), (500, 900)][..]);
        attributes(bytes / 100_000, |it| it.regions(&[ellipse; 100]))
    }),
    with_companion("xml-nodes", |_| parts(1), |bytes| companion("", "<m:a/>b", bytes / 130)),
    with_companion(
        "xml-attributes",
        |_| parts(1),
        |bytes| {
            let attributes: String = (0..24).map(|it| format!(" m:a{it}=''")).collect();
            companion("", &format!("<m:a{attributes}/>"), bytes / 70)
        },
    ),
    with_companion(
        "xml-prefixes",
        |_| parts(1),
        |bytes| {
            let prefixes: String = (0..250).map(|it| format!(" xmlns:p{it}='urn:{it}'")).collect();
            companion(&prefixes, "<p249:a/>", bytes / 2000)
        },
    ),
    with_companion(
        "xml-region",
        |_| parts(1),
        |bytes| {
            let region = format!(
                "<grobject apsid='a' region='3 {}'/>",
                "1 2 ".repeat(bytes.min(LONGEST_XML << 4) / 100)
            );
            companion("", &region, 0)
        },
    ),
    Case {
        name: "amendments",
        jobs: &[Amend],
        metafile: |bytes| parts((bytes / 6000).min(90_000)),
        companion: Some(|_| companion("", "<bindByName apstargetname='n' screentip='泵'/>", 0)),
    },
    with_companion(
        "bindings",
        |bytes| parts((bytes / 6000).min(90_000)),
        |_| {
            companion(
                "",
                "<bindByName apstargetname='n' screentip='a' intensity='50%' m:a='b'/>",
                0,
            )
        },
    ),
];
