//! Curves, dashes, gradients, patterns, clips and alpha stay what they are.

use testkit::Interior;
use webcgm::dom::Rect as View;

use super::*;

fn shaded(style: i32, vectors: &[(i32, i32)]) -> Cgm {
    let cgm = page().fill_reference_point((30, 40)).interior_style(Interior::Interpolated);
    cgm.interpolated_interior(style, vectors, &[0.4, 1.0], &[RED, GREEN, BLUE])
}

#[test]
fn a_circle_is_curves_and_a_grey_is_not_a_colour() {
    let read = pdf(page().solid(BLUE).edged(BLACK, 2).circle((50, 40), 30));
    let [fill, edge] = &read.marks()[..] else { panic!("not a fill and an edge") };
    assert!((4..=16).contains(&fill.curves) && edge.curves == fill.curves);
    assert_eq!((&fill.colour[..], &edge.colour[..]), (&[0.0, 0.0, 1.0][..], &[0.0][..]));
}

#[test]
fn lines_with_one_pen_are_one_path() {
    let lines = |cgm: Cgm| cgm.each(1..20, |cgm, x| cgm.polyline(&[(x, 10), (x, 90)]));
    let marks = pdf(lines(lines(page()).line_colour(RED))).marks();
    assert_eq!(marks.len(), 2);
    assert_at(marks[0].bounds, [1.0, 10.0, 19.0, 90.0]);
}

#[test]
fn dashes_are_a_dash_pattern_which_does_not_outlast_its_line() {
    let dashed = page().line_type_definition(-1, 8, &[3, 1]).line_type(-1).line_width(1);
    let dashed = dashed.line_cap(2, 3).polyline(&[(10, 10), (90, 10)]);
    let marks = pdf(dashed.line_type(1).polyline(&[(10, 20), (90, 20)])).marks();
    let lengths: Vec<_> = marks[0].dashes.iter().map(|it| (it * 100.0).round() / 100.0).collect();
    assert_eq!((lengths, marks[1].dashes.len()), (vec![6.0, 2.0], 0));
}

#[test]
fn a_dash_through_the_start_of_a_closed_path_keeps_its_corner() {
    let edged = page().line_type_definition(-1, 8, &[3, 1]).edged(BLACK, 2).edge_cap(2, 3);
    let read =
        pdf(edged.edge_type(-1).interior_style(Interior::Empty).rectangle((10, 10), (31, 30)));
    let content = read.file.get_page_content(read.file.get_pages()[&1]);
    let content = String::from_utf8(content).unwrap();
    let path: Vec<_> = content.rsplit_once(" d\n").unwrap().1.trim().lines().collect();
    let [start, .., back, beyond, "S"] = path[..] else { panic!("{path:?}") };
    assert_eq!(start.strip_suffix('m'), back.strip_suffix('l'));
    assert!(beyond.ends_with('l') && beyond != back);
}

#[test]
fn gradients_are_shadings_with_a_stage_for_each_stop() {
    for (cgm, kind) in [(shaded(1, &[(50, 0)]), 2), (shaded(2, &[(50, 0), (0, 20)]), 3)] {
        let read = pdf(cgm.rectangle((10, 20), (90, 80)));
        let [mark] = &read.marks()[..] else { panic!("not one mark") };
        let shading = read.file.get_dictionary(mark.object.unwrap()).unwrap();
        assert_eq!(shading.get(b"ShadingType").unwrap().as_i64().unwrap(), kind);
        assert_at(mark.clips[0], [10.0, 20.0, 90.0, 80.0]);
        let axis = mark.transform.transform_rect_bbox(Rect::new(0.0, 0.0, 1.0, 0.0));
        assert_at(axis, [30.0, 40.0, 80.0, 40.0]);
        assert_eq!(read.list(shading, "Function/Bounds")[0].as_float().unwrap(), 0.4);
        let second = read.dictionary(&read.list(shading, "Function/Functions")[1]);
        let colours = ["C0", "C1"].map(|key| numbers(read.list(second, key)));
        assert_eq!(colours, [[0.0, 1.0, 0.0], [0.0, 0.0, 1.0]]);
    }
}

#[test]
fn a_triangular_interior_is_a_mesh() {
    let read = pdf(shaded(3, &[(50, 0), (0, 20)]).rectangle((10, 20), (90, 80)));
    let mark = &read.marks()[0];
    assert_eq!(read.stream(mark.object).dict.get(b"ShadingType").unwrap().as_i64().unwrap(), 4);
    assert_at(
        mark.transform.transform_rect_bbox(Rect::new(0.0, 0.0, 1.0, 1.0)),
        [30.0, 40.0, 80.0, 60.0],
    );
}

#[test]
fn a_pattern_is_a_tiling_pattern_with_the_same_period() {
    let table = page().pattern_table(1, 2, &[RED, BLUE, GREEN, BLACK]).pattern_index(1);
    let filled = table.pattern_size((0, 30), (20, 0)).interior_style(Interior::Pattern);
    let read = pdf(filled.rectangle((0, 0), (90, 80)));
    let pattern = &read.stream(read.marks()[0].object).dict;
    let matrix = kurbo::Affine::new(numbers(read.list(pattern, "Matrix")).try_into().unwrap());
    let tile = matrix
        .transform_rect_bbox(rectangle(read.list(pattern, "BBox")).scale_from_origin(72.0 / 25.4));
    assert_at(tile.scale_from_origin(25.4 / 72.0), [0.0, 60.0, 20.0, 90.0]);
}

#[test]
fn a_clip_holds_only_for_its_primitives() {
    let clipped = page().solid(RED).clip_rectangle((20, 30), (70, 80)).circle((50, 50), 45);
    let marks = pdf(clipped.clip_indicator(false).circle((50, 50), 5)).marks();
    assert_at(marks[0].clips[0], [20.0, 30.0, 70.0, 80.0]);
    assert_eq!((marks[0].clips.len(), marks[1].clips.len()), (1, 0));
}

#[test]
fn alpha_acts_on_a_primitive_as_a_whole() {
    let faded = page().alpha(0.4).solid(RED).circle((50, 50), 9).edged(BLUE, 5).circle((50, 50), 9);
    let read = pdf(faded.alpha(1.0).polyline(&[(0, 0), (9, 9)]));
    let [plain, group, line] = &read.marks()[..] else { panic!("not three marks") };
    assert_eq!([plain, group, line].map(|it| (it.alpha * 100.0).round()), [40.0, 40.0, 100.0]);
    assert_eq!(plain.operator, "f");
    assert_eq!(read.name(&read.stream(group.object).dict, "Group/S"), "Transparency");
    let inner: Vec<_> =
        read.marks_in(group).into_iter().map(|it| (it.operator, it.alpha)).collect();
    assert_eq!(inner, [("f".into(), 1.0), ("S".into(), 1.0)]);
}

#[test]
fn in_a_close_view_no_coordinate_lies_far_from_the_page() {
    let mut document = document(page().solid(RED).edged(BLUE, 0).circle((50, 50), 40));
    assert!(document.set_view(View::new(89.9995, 49.9995, 90.0005, 50.0005)));
    let read =
        pdf_with(&document, &RenderOptions::new().page("100x100".parse().unwrap()).margin(0.0));
    let fill = &read.marks()[0];
    assert!(Rect::new(-101.0, -101.0, 201.0, 201.0).contains_rect(fill.bounds));
    assert!((fill.bounds.x1 - 50.0).abs() < 0.1, "{:?}", fill.bounds);
}
