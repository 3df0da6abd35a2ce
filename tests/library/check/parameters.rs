//! Ranges and counts in the parameters of one element.

use testkit::{Cgm, Edge, Interior, P, RED, data_type};

use super::{breaks, edition, line, passes, points, rule, valid};

type Setter = fn(Cgm, i32) -> Cgm;

#[test]
fn indexes_from_one_to_a_last_value() {
    let rows: [(&str, i32, Setter); 15] = [
        ("T.18.13", 1, |cgm, it| cgm.protection_region_indicator(it, 1)),
        ("T.18.13", 2, |cgm, it| cgm.protection_region_indicator(1, it)),
        ("T.20.2", 15, Cgm::line_type),
        ("T.20.6", 5, Cgm::marker_type),
        ("T.20.24", 6, Cgm::hatch_index),
        ("T.20.27", 5, Cgm::edge_type),
        ("T.20.37", 4, |cgm, it| cgm.line_cap(it, 1)),
        ("T.20.37", 3, |cgm, it| cgm.line_cap(1, it)),
        ("T.20.38", 4, Cgm::line_join),
        ("T.20.39", 4, Cgm::line_type_continuation),
        ("T.20.41", 4, |cgm, it| cgm.text_score_type(&[(1, true), (it, true)])),
        ("T.20.42", 6, Cgm::restricted_text_type),
        ("T.20.44", 4, |cgm, it| cgm.edge_cap(it, 3)),
        ("T.20.45", 4, Cgm::edge_join),
        ("T.20.46", 4, Cgm::edge_type_continuation),
    ];
    for (clause, last, set) in rows {
        rule(clause, &[1, last], &[0, last + 1], |value| set(valid(), value));
    }
    rule("T.20.44", &[3], &[4], |dash_cap| valid().edge_cap(1, dash_cap));
    rule("T.20.25", &[1], &[0], |index| valid().pattern_index(index));
    rule("T.15.5", &[1], &[2], |it| valid().begin_protection_region(it).end_protection_region());
}

#[test]
fn enumerated_values() {
    rule("T.18.14", &[0, 2], &[1], |mode| valid().generalized_text_path_mode(mode));
    rule("T.20.11", &[2], &[0, 1], |precision| valid().text_precision(precision));
    let (inside, outside) = ([Interior::Interpolated], [Interior::GeometricPattern]);
    rule("T.20.22", &inside, &outside, |style| valid().interior_style(style));
}

#[test]
fn reals_and_vectors() {
    rule("T.20.12", &[0.1, 10.0], &[0.099, 10.01], |it| valid().character_expansion_factor(it));
    passes(valid().real_precision(testkit::Format::Fixed32).character_expansion_factor(0.1));
    rule("T.20.13", &[-1.0, 5.0], &[-1.01, 5.01], |it| valid().character_spacing(it));
    let sizes: [(&str, Setter); 7] = [
        ("T.20.3", Cgm::line_width),
        ("T.20.7", Cgm::marker_size),
        ("T.20.15", Cgm::character_height),
        ("T.20.28", Cgm::edge_width),
        ("T.19.12", |cgm, it| cgm.circle((0, 0), it)),
        ("T.19.15", |cgm, it| cgm.circular_arc_centre((0, 0), (1, 0), (0, 1), it)),
        ("T.17.17", |cgm, it| cgm.line_type_definition(-1, 5, &[1, it])),
    ];
    for (clause, set) in sizes {
        rule(clause, &[0], &[-1], |size| set(valid(), size));
    }
    rule("T.20.16", &[(1, 1)], &[(0, 0)], |up| valid().character_orientation(up, (1, 0)));
    rule("T.20.33", &[(0, -2)], &[(1, 2)], |height| valid().pattern_size(height, (2, 0)));
    rule("T.18.5", &[(1, 1)], &[(0, 1), (1, 0)], |corner| valid().clip_rectangle((0, 0), corner));
}

#[test]
fn numbers_of_points() {
    rule("T.19.1", &[2, 4096], &[1, 4097], |count| valid().polyline(&points(count)));
    rule("T.19.2", &[2, 4096], &[3, 4098], |count| valid().disjoint_polyline(&points(count)));
    rule("T.19.3", &[1, 4096], &[0, 4097], |count| valid().polymarker(&points(count)));
    rule("T.19.7", &[3, 4096], &[2, 4097], |count| valid().polygon(&points(count)));
    rule("T.19.26", &[4, 4096], &[1, 5, 4099], |count| valid().polybezier(&points(count)));
    rule("T.19.26", &[8], &[7], |count| valid().discontinuous_polybezier(&points(count)));
    let continuity = |it| [vec![P::Index(it)], testkit::vdc(&points(4))].concat();
    rule("T.19.26", &[1, 2], &[3], |it| valid().element(4, 26, continuity(it)));
    // A set of `count` vertices, the first `first` of which are a polygon of their own.
    rule("T.19.8", &[(3, 6), (3, 4096)], &[(2, 6), (4, 6), (3, 4097)], |(first, count)| {
        let edge = |x| if x + 1 == first { Edge::CloseVisible } else { Edge::Visible };
        valid().polygon_set(&points(count).iter().map(|&at| (at, edge(at.0))).collect::<Vec<_>>())
    });
}

#[test]
fn splines_are_cubic_and_clamped() {
    let knots = |order: usize, count: usize| -> Vec<i32> {
        (0..order + count).map(|index| index.clamp(order - 1, count) as i32).collect()
    };
    let (inside, outside) = ([(4, 4), (4, 4096)], [(3, 4), (5, 5), (4, 4097)]);
    rule("T.19.24", &inside, &outside, |(order, count)| {
        valid().nubs(order as i32, &points(count), &knots(order, count), (3, 4))
    });
    rule("T.19.25", &inside, &outside, |(order, count)| {
        valid().nurbs(order as i32, &points(count), &knots(order, count), (3, 4), &vec![1; count])
    });
    let outside = [[0, 0, 0, 1, 2, 2, 2, 2], [0, 0, 0, 0, 1, 2, 2, 2], [2, 2, 2, 2, 0, 0, 0, 0]];
    rule("T.19.24", &[[0, 0, 0, 0, 2, 2, 2, 2]], &outside, |knots| {
        valid().nubs(4, &points(4), &knots, (0, 2))
    });
}

fn hatch(cgm: Cgm, index: i32, lines: usize) -> Cgm {
    cgm.hatch_style_definition(index, false, [(1, 0), (0, 1)], 5, &vec![(1, 1); lines])
}

fn pattern(cgm: Cgm, index: i32, [nx, ny]: [usize; 2]) -> Cgm {
    cgm.pattern_table(index, nx, &vec![RED; nx * ny])
}

#[test]
fn definitions() {
    let dashes = |cgm: Cgm, index, count| cgm.line_type_definition(index, 5, &vec![1; count]);
    rule("T.17.17", &[1, 64], &[0, 65], |count| dashes(valid(), -1, count));
    rule("T.17.17", &[8], &[9], |count| dashes(edition("2.0"), -1, count));
    rule("T.17.17", &[-1], &[0, 1], |index| dashes(valid(), index, 2));
    rule("T.17.17", &[32], &[33], |count| valid().each(-count..0, |cgm, it| dashes(cgm, it, 2)));
    passes(valid().each(0..40, |cgm, _| dashes(cgm, -1, 2)));
    rule("T.17.18", &[1, 8], &[0, 9], |lines| hatch(valid(), -1, lines));
    rule("T.17.18", &[-1], &[1], |index| hatch(valid(), index, 1));
    rule("T.17.18", &[32], &[33], |count| valid().each(-count..0, |cgm, it| hatch(cgm, it, 1)));
    rule("T.20.32", &[[8, 32], [16, 8]], &[[9, 8], [8, 64]], |size| pattern(valid(), 1, size));
    rule("T.20.32", &[1], &[0], |index| pattern(valid(), index, [8, 8]));
    rule("T.20.32", &[64], &[65], |last| {
        valid().each(1..=last, |cgm, it| pattern(cgm, it, [8, 8]))
    });
    rule("T.20.43", &[8], &[9], |count| {
        valid().interpolated_interior(1, &[(9, 0)], &vec![0.5; count], &vec![RED; count + 1])
    });
}

#[test]
fn what_is_used_is_defined() {
    let defined = || pattern(hatch(valid().line_type_definition(-1, 5, &[1, 1]), -1, 1), 1, [8, 8]);
    let disc = |cgm: Cgm| cgm.circle((5, 5), 1);
    rule("T.20.2", &[-1], &[-2], |it| defined().line_type(it).with(line));
    rule("T.20.27", &[-1], &[-2], |it| defined().edge_type(it).edge_visibility(true).with(disc));
    let filled = |style| defined().interior_style(style);
    rule("T.20.24", &[-1], &[-2], |it| filled(Interior::Hatch).hatch_index(it).with(disc));
    rule("T.20.25", &[1], &[2], |it| filled(Interior::Pattern).pattern_index(it).with(disc));
    breaks("T.20.25", valid().interior_style(Interior::Pattern).with(disc));
}

#[test]
fn escapes() {
    rule("T.21.1", &[0.0, 1.0], &[-0.01, 1.01], |alpha| valid().alpha(alpha));
    let integer = || P::Record(vec![(data_type::INTEGER, vec![P::Integer(1)])]);
    rule("T.21.1", &[2], &[3], |version| Cgm::new(9, 9).version(version).escape(22, integer()));
    rule("T.21.1", &[], &[-4000, 46, 45], |id| valid().escape(id, integer()));
    breaks("T.21.1", valid().escape(45, P::String(b"0.5".into())));
}
