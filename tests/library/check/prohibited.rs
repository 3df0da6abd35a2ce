//! The elements that the profile prohibits.

use testkit::{BLACK, Cgm, P};

use super::{breaks, edition, passes, rule, valid};

/// The clause, the class and id, and a length at which parameters of zeros are well-formed.
const PROHIBITED: &[(&str, u8, u8, usize)] = &[
    ("T.16.18", 1, 18, 4),
    ("T.16.20", 1, 20, 90),
    ("T.16.22", 1, 22, 10),
    ("T.16.24", 1, 24, 2),
    ("T.17.8", 2, 8, 16),
    ("T.17.9", 2, 9, 6),
    ("T.17.10", 2, 10, 6),
    ("T.17.11", 2, 11, 11),
    ("T.17.12", 2, 12, 11),
    ("T.17.13", 2, 13, 17),
    ("T.17.14", 2, 14, 11),
    ("T.17.15", 2, 15, 11),
    ("T.17.19", 2, 19, 20),
    ("T.17.20", 2, 20, 2),
    ("T.18.7", 3, 7, 2),
    ("T.18.8", 3, 8, 2),
    ("T.18.9", 3, 9, 2),
    ("T.18.11", 3, 11, 2),
    ("T.18.12", 3, 12, 2),
    ("T.19.10", 4, 10, 5),
    ("T.19.22", 4, 22, 40),
    ("T.19.23", 4, 23, 24),
    ("T.20.1", 5, 1, 2),
    ("T.20.5", 5, 5, 2),
    ("T.20.9", 5, 9, 2),
    ("T.20.21", 5, 21, 2),
    ("T.20.26", 5, 26, 2),
    ("T.20.35", 5, 35, 4),
    ("T.20.36", 5, 36, 2),
    ("T.22.1", 7, 1, 3),
    ("T.22.2", 7, 2, 3),
    ("T.23.1", 8, 1, 28),
    ("T.23.2", 8, 2, 4),
    ("T.23.3", 8, 3, 2),
    ("T.23.4", 8, 4, 26),
    ("T.23.5", 8, 5, 4),
    ("T.23.6", 8, 6, 4),
    ("T.23.7", 8, 7, 4),
];

const SYMBOLS: &[(&str, u8, u8, usize)] = &[
    ("T.16.23", 1, 23, 1),
    ("T.19.27", 4, 27, 10),
    ("T.20.48", 5, 48, 2),
    ("T.20.49", 5, 49, 3),
    ("T.20.50", 5, 50, 10),
    ("T.20.51", 5, 51, 16),
];

fn with_zeros(cgm: Cgm, class: u8, id: u8, length: usize) -> Cgm {
    let parameters = [P::Bytes(vec![0; length])];
    match class {
        1 => cgm.descriptor(class, id, parameters),
        2 => cgm.picture_descriptor(class, id, parameters),
        _ => cgm.element(class, id, parameters),
    }
}

#[test]
fn each_prohibited_element_is_found() {
    for &(clause, class, id, length) in PROHIBITED {
        breaks(clause, with_zeros(valid(), class, id, length));
    }
    breaks("T.15.3", valid().begin_segment(1).end_segment());
    breaks("T.16.16", valid().name_precision(16));
    breaks("T.19.4", valid().text((0, 0), "A"));
}

#[test]
fn symbols_went_with_the_first_edition() {
    for &(clause, class, id, length) in SYMBOLS {
        rule(clause, &["1.0"], &["2.0", "2.1"], |it| with_zeros(edition(it), class, id, length));
    }
}

#[test]
fn their_neighbours_are_permitted() {
    let cgm = valid()
        .maximum_vdc_extent((0, 0), (100, 100))
        .interior_style_mode(testkit::Mode::Scaled)
        .no_op()
        .auxiliary_colour(BLACK)
        .transparency(false)
        .clip_indicator(true)
        .mitre_limit(4)
        .transparent_cell_colour(true, BLACK)
        .text_path(1)
        .text_alignment(2, 3)
        .fill_reference_point((1, 1))
        .line_type_initial_offset(0.5)
        .edge_type_initial_offset(0.5)
        .rectangle((0, 0), (1, 1))
        .circular_arc_3_point((0, 0), (1, 1), (2, 0))
        .ellipse((5, 5), (9, 5), (5, 7))
        .restricted_text((9, 9), (0, 0), "A");
    passes(cgm);
}
