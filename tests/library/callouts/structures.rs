//! Callouts are structures like those of the file.

use proptest::{prelude::*, test_runner::RngSeed};
use testkit::{Cgm, RED};
use webcgm::{Callouts, Document, Metafile, RenderOptions, dom::Structure, viewer::Viewer};

use super::{found, lettered, line, names, text};
use crate::dom::support::*;

#[test]
fn the_region_has_room_around_the_digits_up_to_half_way_to_a_neighbour() {
    // The digits are 0.64 of the 4 mm high, and have 1.6 mm on each side.
    let alone = found(line(&[(0.0, "7")]));
    assert_near(find(&alone, "callout-7").target_rect().unwrap(), [8.4, 49.12, 13.6, 54.88]);
    let stacked = found(text(text(lettered(), (10.0, 50.0), "1"), (10.0, 46.0), "2"));
    assert_near(find(&stacked, "callout-1").target_rect().unwrap(), [8.4, 50.0, 13.6, 54.88]);
    assert_near(find(&stacked, "callout-2").target_rect().unwrap(), [8.4, 45.12, 13.6, 50.0]);
    let slanted = found(text(lettered().character_orientation((-1, 1), (1, 1)), (50.0, 50.0), "7"));
    assert_eq!(find(&slanted, "callout-7").region()[0].points().count(), 4);
}

#[test]
fn fragments_picking_styles_and_svg_see_a_callout() {
    let sevens = |cgm| text(text(cgm, (10.0, 50.0), "7"), (60.0, 50.0), "7");
    let cgm = (lettered().with(square("callout-7", (80, 80)))).layer("art", "Art", sevens);
    let mut document = found(cgm);
    assert_eq!(document.navigate(&"name(7,full+newHighlight)".parse().unwrap()), []);
    assert_eq!(highlighted(&document), ["callout-7-2", "callout-7-3"]);
    document.clear_highlight();

    let viewer = Viewer::new(document.clone(), 100, 100);
    assert_eq!(viewer.pick(pixel(59, 52)), Some(node(&document, "callout-7-3")));
    assert_eq!(viewer.pick(pixel(56, 52)), None);
    let svg = document.render_svg(&RenderOptions::new()).unwrap();
    assert!(svg.as_str().contains(r#"<g id="callout-7-2" data-type="grobject" data-name="7""#));

    set_style(&mut document, "callout-7-2", "text-color", "#ff0000");
    let large = document.render(&RenderOptions::new().width(1000)).unwrap().to_rgba();
    assert!(large.chunks(4).any(|pixel| pixel[..3] == RED));
    set_attribute(&mut document, "art", "visibility", "off");
    assert!(!find(&document, "callout-7-2").is_visible());
}

#[cfg(feature = "pdf")]
#[test]
fn a_callout_with_a_screentip_is_an_annotation_in_pdf() {
    let mut document = found(line(&[(0.0, "7")]));
    set_attribute(&mut document, "callout-7", "screentip", "Seal");
    let pdf = document.render_pdf(&RenderOptions::new()).unwrap();
    let pdf = lopdf::Document::load_mem(pdf.as_bytes()).unwrap();
    assert_eq!(pdf.get_page_annotations(pdf.page_iter().next().unwrap()).unwrap().len(), 1);
}

#[test]
fn the_original_is_unchanged_and_a_second_pass_finds_nothing() {
    let two_pictures = text(line(&[(0.0, "7")]).next_picture("second", 100, 100), (9.0, 9.0), "8");
    let original = Metafile::parse(&two_pictures.finish()).unwrap();
    let before = Document::new(&original);
    assert!(before.picture().structure_by_id("callout-7").is_none());
    let once = original.clone().with_callouts(&Callouts::new()).unwrap();
    assert!(once.memory_usage() > original.memory_usage());
    let mut after = Document::new(&once.with_callouts(&Callouts::new()).unwrap());
    assert_eq!((names(&before), names(&after)), (String::new(), "7".into()));
    assert!(after.picture().structure_by_id("callout-7").is_some());
    after.select_picture(1);
    assert_eq!(names(&after), "8");
}

/// Each step begins or ends a grnode, or draws a line, a number or a text with a subpara. With
/// `wraps`, the file itself has an object around each number.
fn tree(steps: &[u8], wraps: bool) -> Metafile {
    let mut depth = 0;
    let cgm = lettered().each(steps.iter().enumerate(), |cgm: Cgm, (index, step)| {
        let at = ((index % 6 * 16) as f64, (index / 6 * 12) as f64);
        match step {
            0 | 1 => {
                depth += 1;
                cgm.begin_structure(&format!("n{index}"), "grnode")
            }
            2 | 3 if depth > 0 => {
                depth -= 1;
                cgm.end_structure()
            }
            4 => cgm.polyline(&[at, (at.0 + 5.0, at.1)]),
            5 => (cgm.restricted_text_not_final((4, 4), at, "a"))
                .structure(&format!("s{index}"), "subpara", |it| it.append_text_not_final("b"))
                .append_text("c"),
            _ if wraps => {
                cgm.grobject(&format!("callout-{index}"), |it| text(it, at, &index.to_string()))
            }
            _ => text(cgm, at, &index.to_string()),
        }
    });
    Metafile::parse(&cgm.each(0..depth, |cgm, _| cgm.end_structure()).finish()).unwrap()
}

fn outline(document: &Document) -> Vec<String> {
    let describe = |(depth, it): (usize, Structure<'_>)| {
        let (children, last) = (it.children().count(), it.last_child().map(|it| it.id()));
        format!("{depth} {} {children} {last:?} {:?} {}", it.aps_id(), it.extent(), it.text())
    };
    let labels =
        document.picture().labels().map(|it| format!("{:?}", it.structure.map(|it| it.id())));
    document.picture().outline().map(describe).chain(labels).collect()
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 200, rng_seed: RngSeed::Fixed(1000), failure_persistence: None, ..ProptestConfig::default()
    })]

    #[test]
    fn the_tree_is_that_of_a_file_with_the_same_objects(steps in prop::collection::vec(0..8_u8, 0..40)) {
        let derived = Document::new(&tree(&steps, false).with_callouts(&Callouts::new()).unwrap());
        let written = Document::new(&tree(&steps, true));
        prop_assert_eq!(outline(&derived), outline(&written));
        prop_assert!(draw(&derived) == draw(&Document::new(&tree(&steps, false))));
    }
}
