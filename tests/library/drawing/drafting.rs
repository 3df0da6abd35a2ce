//! The looks that the standard leaves open, held to drafting practice on sheets of every size.

use std::f64::consts::PI;

use testkit::{BLACK, Cgm, Interior, Measure, P};
use webcgm::dom::Rect;

use super::{chart::*, page, shown};

const A4: (f64, f64) = (297.0, 210.0);
const A1: (f64, f64) = (841.0, 594.0);
const A0: (f64, f64) = (1189.0, 841.0);

const DASHED_TYPES: [i32; 9] = [2, 3, 4, 5, 9, 10, 11, 12, 13];

fn sheet((width, height): (f64, f64)) -> Cgm {
    Cgm::new(width, height)
}

/// A view of 100 by 10 mm from the picture's corner, at 10 pixels to the millimetre.
fn close_up(cgm: Cgm) -> Chart {
    let mut document = document(cgm);
    document.set_view(Rect { xll: 0.0, yll: 0.0, xur: 100.0, yur: 10.0 });
    let image = document.render(&webcgm::RenderOptions::new().width(1000).height(100)).unwrap();
    Chart::from_image(&document, image)
}

/// The lengths in pixels of the marks and the gaps from the first mark to the last, by the ink in
/// each column.
fn runs(chart: &Chart) -> Vec<usize> {
    let (width, height) = (chart.image.width() as usize, chart.image.height() as usize);
    let ink = |x| (0..height).map(|y| u32::from(255 - chart.at(x, y)[1])).sum::<u32>();
    let inks: Vec<_> = (0..width).map(ink).collect();
    let most = *inks.iter().max().unwrap();
    let is_mark = |ink: &u32| *ink * 10 > most * 3;
    let line =
        &inks[inks.iter().position(is_mark).unwrap()..=inks.iter().rposition(is_mark).unwrap()];
    line.chunk_by(|a, b| is_mark(a) == is_mark(b)).map(<[_]>::len).collect()
}

#[test]
fn dashes_have_the_proportions_of_iso_128_whatever_the_sheet_and_the_cap() {
    let rows: [(i32, &[usize]); 4] = [
        (2, &[12, 3, 12]),
        (3, &[1, 3, 1]),
        (4, &[24, 3, 1, 3, 24]),
        (5, &[24, 3, 1, 3, 1, 3, 24]),
    ];
    for (size, cap) in [A4, A0].into_iter().flat_map(|size| [(size, 2), (size, 4)]) {
        for (line_type, widths) in rows {
            let cgm = sheet(size).line_width(1).line_cap(cap, 3).line_type(line_type);
            let found = runs(&close_up(cgm.polyline(&[(1, 5), (200, 5)])));
            // A dash of no length is round, so the ends of its columns are faint.
            let is_near =
                found.iter().zip(widths).all(|(found, widths)| found.abs_diff(10 * widths) <= 1);
            assert!(is_near && found.len() >= widths.len(), "{line_type} {cap}: {found:?}");
        }
    }
}

#[test]
fn a_hairline_has_dashes_of_14_thousandths_of_a_small_sheet() {
    let cgm = sheet(A4).line_width(0).line_type(2).polyline(&[(1, 5), (200, 5)]);
    assert_near([runs(&close_up(cgm))[0] as f64], [0.014 * 2970.0], 1.0);
}

#[test]
fn a_short_line_shows_two_gaps_in_a_view_of_the_whole_sheet() {
    let rows = [
        (A4, 0.0, 0.05 * A4.0),
        (A4, 1.0, 0.05 * A4.0),
        (A0, 0.0, 0.05 * A0.0),
        (A0, 0.5, 30.0),
        (A1, 0.4, 20.0),
    ];
    for (size, width, length) in rows {
        for line_type in DASHED_TYPES {
            let cgm = sheet(size).line_width(width).line_type(line_type);
            let found = runs(&draw(cgm.polyline(&[(50.0, 50.0), (50.0 + length, 50.0)]), 1600));
            assert!(
                found.len() >= 5,
                "type {line_type}, {width} by {length} on {size:?}: {found:?}"
            );
        }
    }
}

#[test]
fn hatches_markers_and_arrowheads_keep_their_size_on_a_large_sheet() {
    for size in [A1, A0] {
        let hatched = sheet(size).interior_style(Interior::Hatch).hatch_index(2).fill_colour(BLACK);
        let found = runs(&close_up(hatched.rectangle((1, 1), (31, 9))));
        // Lines of 0.35 mm stand 7.9 mm apart.
        assert_near([found[0] as f64, (found[0] + found[1]) as f64], [3.5, 79.0], 1.6);

        let plus = close_up(sheet(size).marker_type(2).marker_size(4).polymarker(&[(50, 5)]));
        assert_near([plus.area()], [2.0 * 40.0 * 3.5 - 3.5 * 3.5], 15.0);

        let arrow = close_up(sheet(size).line_width(0.5).line_type(6).polyline(&[(1, 5), (90, 5)]));
        let [_, bottom, _, top] = arrow.ink();
        // The head is 13 widths long, and 0.9 of that wide.
        assert_near([top - bottom], [58.5], 3.0);
    }
}

#[test]
fn a_line_far_shorter_than_its_width_is_a_dot_unless_it_has_a_cap() {
    let area = |cgm: Cgm, length: f64| {
        let line = [(50.0, 50.0), (50.0 + length, 50.0)];
        shown(cgm.line_width(20).polyline(&line)).area()
    };
    for cgm in [page(), page().line_type(2), page().line_cap(1, 1), page().alpha(0.999)] {
        assert_near([area(cgm, 0.5)], [PI * 100.0 + 10.0], 4.0);
    }
    assert_near([area(page().line_cap(2, 2), 0.5), area(page(), 4.0)], [10.0, 80.0], 1.0);
}

#[test]
fn a_line_keeps_the_definition_that_held_when_it_was_drawn() {
    let redefine = |cgm: Cgm, index| {
        let dashes = [P::Index(index), P::Size(Measure::Line, 4.0), P::Integer(1), P::Integer(1)];
        cgm.element(2, 17, dashes)
    };
    let line = |cgm: Cgm, y| cgm.polyline(&[(0, y), (16, y)]);
    let page = || Cgm::new(16, 4).line_width(2);
    let defined = line(page().line_type_definition(-1, 16, &[1, 1]).line_type(-1), 3);
    let chart = draw(line(redefine(defined, -1), 1), 16);
    assert_eq!([chart.row(3), chart.row(0)], ["########........", "##..##..##..##.."]);
    let chart = draw(line(redefine(line(page(), 3), 1), 1), 16);
    assert_eq!([chart.row(3), chart.row(0)], ["################", "##..##..##..##.."]);
}

#[test]
fn an_interior_keeps_the_hatch_that_held_when_it_was_drawn() {
    let define =
        |cgm: Cgm, cycle| cgm.hatch_style_definition(-1, false, [(0, 1), (0, 1)], cycle, &[(1, 1)]);
    let size = |value| P::Size(Measure::Interior, value);
    let head =
        [P::Index(-1), P::Enumerated(0), size(0.0), size(1.0), size(0.0), size(1.0), size(4.0)];
    let finer = [&head[..], &[P::Integer(1), P::Integer(1), P::Index(1)]].concat();
    let cgm = define(Cgm::new(16, 4), 8)
        .interior_style(Interior::Hatch)
        .fill_colour(BLACK)
        .hatch_index(-1);
    let first = cgm.fill_reference_point((0.5, 0)).rectangle((0, 2), (16, 4));
    let chart = draw(first.element(2, 18, finer).rectangle((0, 0), (16, 2)), 16);
    assert_eq!([chart.row(3), chart.row(0)], ["#.......#.......", "#...#...#...#..."]);
}
