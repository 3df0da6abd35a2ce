//! Files whose lines, areas and texts are costly to draw.

use super::Job::{Bitonal, Jpeg, Pdf, Png, Poster, Svg, Tiff};
use super::stream::{lengthened, page, points, repeated, repeated_before};
use super::{Case, Job};
use crate::{BLUE, Cgm, Interior, RED};

const EVERY_FORMAT: &[Job] = &[Png, Svg, Pdf];

/// An element of `id` with `count` points, whose edges all cross the page and each other.
fn scribble(head: Cgm, id: u8, count: usize) -> Vec<u8> {
    let crossing: Vec<_> = (0..182).map(|it| (it * 337 % 1000, it % 2 * 1000)).collect();
    lengthened(head, |it| it.raw(4, id, &[]), &points(&crossing), count * 4)
}

fn gradient() -> Cgm {
    page()
        .interpolated_interior(1, &[(900, 0)], &[1.0], &[RED, BLUE])
        .interior_style(Interior::Interpolated)
}

/// Copies of segment 1, which `head` defines.
fn copies(head: Cgm, count: usize) -> Vec<u8> {
    repeated(head, count, |it| it.copy_segment(1, [1, 0, 0, 1, 0, 0], false))
}

fn spline(cgm: Cgm, order: i32, count: i32) -> Cgm {
    let points: Vec<_> = (0..count).map(|it| (it * 337 % 1000, it * it % 997)).collect();
    cgm.nubs(order, &points, &(0..count + order).collect::<Vec<_>>(), (0, count + order))
}

pub const CASES: &[Case] = &[
    Case::new("short-lines", EVERY_FORMAT, |bytes| {
        repeated(page(), bytes / 110, |it| it.polyline(&[(0, 0), (9, 7)]))
    }),
    Case::new("scribble", EVERY_FORMAT, |bytes| scribble(page(), 1, bytes / 75)),
    Case::new("wide-scribble", &[Png], |bytes| scribble(page().line_width(50), 1, bytes / 75)),
    Case::new("dashed-scribble", EVERY_FORMAT, |bytes| {
        scribble(page().line_type(2), 1, bytes / 350)
    }),
    Case::new("dashed-dust", &[Png, Pdf], |bytes| {
        let head = page().line_type(2).line_type_continuation(3);
        lengthened(
            head,
            |it| it.raw(4, 1, &[]),
            &points(&[(0, 0), (1, 1), (0, 0), (40, 0)]),
            bytes / 20,
        )
    }),
    Case::new("break-line", &[Png], |bytes| scribble(page().line_type(14), 1, bytes / 9000)),
    Case::new("long-polygon", EVERY_FORMAT, |bytes| scribble(page().solid(RED), 7, bytes / 85)),
    Case::new("shaded-polygon", &[Png, Pdf], |bytes| scribble(gradient(), 7, bytes / 2000)),
    Case::new("hatched-polygon", EVERY_FORMAT, |bytes| {
        scribble(page().interior_style(Interior::Hatch), 7, bytes / 100)
    }),
    Case::new("markers", EVERY_FORMAT, |bytes| scribble(page(), 3, bytes / 40)),
    Case::new("figure-of-arcs", EVERY_FORMAT, |bytes| {
        let circle = |it: Cgm| it.circle((500, 500), 9);
        repeated_before(page().solid(RED).begin_figure(), bytes / 1500, circle, Cgm::end_figure)
    }),
    Case::new("hatched-circles", EVERY_FORMAT, |bytes| {
        let head = page().interior_style(Interior::Hatch).hatch_index(6);
        repeated(head, bytes / 5000, |it| it.circle((500, 500), 500))
    }),
    Case::new("long-hatch-style", &[Png], |bytes| {
        let lines = vec![(1, 1); (bytes / 400).min(600_000)];
        let head = page().hatch_style_definition(-1, true, [(1, 0), (0, 1)], 9, &lines);
        repeated(head.interior_style(Interior::Hatch).hatch_index(-1), 20, |it| {
            it.circle((9, 9), 9)
        })
    }),
    Case::new("spline-copies", &[Png], |_| {
        copies(spline(page().begin_segment(1), 32, 300).end_segment(), 10_000)
    }),
    Case::new("long-spline", &[Png], |bytes| {
        spline(page(), 8, (bytes / 7000).min(150_000) as i32).finish()
    }),
    Case::new("pattern-copies", &[Png, Pdf], |_| {
        let cells = vec![RED; 1 << 19];
        let head = page().interior_style(Interior::Pattern).pattern_table(1, 1024, &cells);
        let segment = head.begin_segment(1).rectangle((0, 0), (1, 1)).end_segment();
        copies(segment.pattern_table(1, 1024, &cells).rectangle((0, 0), (1, 1)), 1_000_000)
    }),
    Case::new("scored-text", EVERY_FORMAT, |bytes| {
        let head =
            page().text_score_type(&[1, 2, 3, 4].map(|it| (it, true))).character_spacing(-0.9);
        repeated(head, 20, |it| it.text((500, 500), vec![b'W'; (bytes / 5000).min(65_000)]))
    }),
    Case::new("appended-text", EVERY_FORMAT, |bytes| {
        let part = |cgm: Cgm, _| cgm.append_text_not_final("W");
        repeated(page(), bytes >> 21, |it| it.text_not_final((1, 1), "W").each(0..65_000, part))
    }),
    // It takes no memory to draw, but dithering it is the worst case of Group 4.
    Case::new("grey-sheet", &[Tiff, Bitonal, Jpeg], |_| {
        page().solid([130, 128, 126]).rectangle((0, 0), (1000, 1000)).finish()
    }),
    Case::new("veils", &[Poster], |_| {
        let veil = gradient().alpha(0.5).edged(BLUE, 40).edge_type(2);
        repeated(veil, 2000, |it| it.circle((500, 500), 600))
    }),
    Case::new("open-layer", &[Poster], |bytes| scribble(page().alpha(0.5), 1, bytes / 5000)),
];
