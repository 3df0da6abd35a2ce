//! What plain CGM has and the profile leaves out: bundles, contexts, segments and more pictures.

use testkit::{BLACK, BLUE, Cgm, GREEN, Interior, RED};
use webcgm::WarningKind;

use super::{chart::*, page, shown};

const IDENTITY: [f64; 6] = [1.0, 0.0, 0.0, 1.0, 0.0, 0.0];

fn strip() -> Cgm {
    Cgm::new(8, 1).solid(RED)
}

fn dab(cgm: Cgm, x: i32) -> Cgm {
    cgm.rectangle((x, 0), (x + 1, 1))
}

fn moved(x: i32) -> [i32; 6] {
    [1, 0, 0, 1, x, 0]
}

#[test]
fn each_aspect_comes_from_the_bundle_or_is_individual() {
    let line = |flags: &[(i16, bool)]| {
        let cgm = page().line_representation(2, 1, 10, RED).line_bundle_index(2).line_colour(BLUE);
        shown(cgm.aspect_source_flags(flags).polyline(&[(0, 50), (100, 50)]))
            .probe(&[(9, 50), (9, 53)])
    };
    assert_eq!(line(&[]), "b.");
    assert_eq!(line(&[(1, true)]), "bb");
    assert_eq!(line(&[(1, true), (2, true), (1, false)]), "r.");
}

#[test]
fn bundles_serve_fills_edges_markers_and_text() {
    let all: Vec<_> = (0..18).map(|aspect| (aspect, true)).collect();
    let shapes = |cgm: Cgm| {
        let cgm = cgm.rectangle((10, 10), (40, 40)).polymarker(&[(70, 30)]);
        shown(cgm.character_height(20).text((10, 60), "HI"))
    };
    let bundled = (page().aspect_source_flags(&all))
        .fill_representation(1, Interior::Solid, GREEN, (1, 1))
        .edge_representation(1, 1, 4, RED)
        .marker_representation(1, 4, 20, BLUE)
        .text_representation(1, 1, (0.5, 1.5), RED);
    let individual = (page().solid(GREEN).edged(RED, 4))
        .marker_type(4)
        .marker_size(20)
        .marker_colour(BLUE)
        .character_spacing(0.5)
        .character_expansion_factor(1.5)
        .text_colour(RED);
    assert_eq!(shapes(bundled.edge_visibility(true)).pixels(), shapes(individual).pixels());
}

#[test]
fn a_saved_context_brings_back_attributes_and_the_clip() {
    let cgm = strip().save_primitive_context(3).fill_colour(BLUE).clip_rectangle((0, 0), (2, 1));
    let cgm = cgm.rectangle((0, 0), (8, 1)).restore_primitive_context(3);
    draw(dab(cgm, 5), 8).is(&["bb...r.."]);
}

#[test]
fn a_local_segment_is_drawn_where_it_stands_and_where_it_is_copied() {
    let cgm = dab(strip().begin_segment(1), 1).end_segment().fill_colour(BLUE);
    draw(cgm.copy_segment(1, [2, 0, 0, 1, 3, 0], false), 8).is(&[".r...rr."]);
}

#[test]
fn a_global_segment_is_drawn_only_where_it_is_copied() {
    let cgm =
        strip().in_metafile_descriptor(|cgm| dab(cgm.begin_segment(1).solid(1), 0).end_segment());
    draw(cgm.copy_segment(1, moved(2), false).copy_segment(1, moved(6), false), 8)
        .is(&["..#...#."]);
}

#[test]
fn a_copy_may_take_the_transformation_of_its_segment() {
    let cgm = dab(strip().begin_segment(1).segment_transformation(1, moved(1)), 0).end_segment();
    draw(cgm.copy_segment(1, moved(3), false).copy_segment(1, moved(5), true), 8).is(&[".r.r..r."]);
}

#[test]
fn a_copy_turns_arcs_and_scales_absolute_widths() {
    let arc = |cgm: Cgm| cgm.line_width(2).circular_arc_centre((0, 0), (1, 0), (0, 1), 20);
    let cgm = arc(page().clip_rectangle((0, 0), (0, 0)).begin_segment(1)).end_segment();
    let copied = cgm.clip_indicator(false).copy_segment(1, [0, -2, 2, 0, 50, 50], false);
    shown(copied).is_like(&shown(page().line_width(4).circular_arc_centre(
        (50, 50),
        (0, 1),
        (-1, 0),
        40,
    )));
}

#[test]
fn the_inheritance_filter_takes_attributes_from_the_place_of_the_copy() {
    const FILL_COLOUR: i16 = 22;
    let cgm = dab(strip().begin_segment(1), 0).end_segment().fill_colour(BLUE);
    let cgm = cgm.inheritance_filter(&[FILL_COLOUR], false).copy_segment(1, moved(2), false);
    draw(cgm.inheritance_filter(&[FILL_COLOUR], true).copy_segment(1, moved(4), false), 8)
        .is(&["r.b.r..."]);
}

#[test]
fn what_is_not_drawn_is_named_in_a_warning() {
    for (cgm, kind) in [
        (strip().generalized_drawing_primitive(-5, &[(0, 0)], b""), WarningKind::Unsupported),
        (strip().polysymbol(1, &[(0, 0)]), WarningKind::Unsupported),
        (strip().copy_segment(9, IDENTITY, false), WarningKind::BadValue),
        (strip().restore_primitive_context(9), WarningKind::BadValue),
    ] {
        let chart = draw(dab(cgm, 0), 8);
        assert_eq!((chart.row(0), chart.warnings), ("r.......".into(), vec![kind]));
    }
}

#[test]
fn each_picture_starts_from_the_defaults() {
    let first = dab(strip().defaults(|cgm| cgm.interior_style(Interior::Solid)), 0);
    let mut document =
        document(dab(first.clip_rectangle((0, 0), (1, 1)).next_picture("2", 4, 1), 2));
    Chart::of(&document, 8).is(&["r......."]);
    assert!(document.select_picture(1));
    Chart::of(&document, 4).is(&["..#."]);
}

#[test]
fn the_parts_of_a_continued_structure_are_drawn_and_bound_alike() {
    let cgm =
        strip().grobject("pipe", |cgm| dab(cgm, 0)).with(|cgm| dab(cgm.fill_colour(BLACK), 3));
    let mut document = document(cgm.grobject("pipe", |cgm| dab(cgm, 6)));
    Chart::of(&document, 8).is(&["r..#..#."]);
    let companion = br#"<webcgm version="2.1"><bindById apsid="pipe" visibility="off"/></webcgm>"#;
    assert_eq!(document.apply_companion(companion).unwrap(), []);
    Chart::of(&document, 8).is(&["...#...."]);
}
