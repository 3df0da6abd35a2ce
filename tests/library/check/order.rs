//! Where elements may stand, and how many a part may hold.

use testkit::{Cgm, Mode, P, RED};

use super::{breaks, line, passes, rule, valid};

const CGM: &str = "ISO 8632-1";

type Step = fn(Cgm) -> Cgm;

const PARTS: [(&str, usize, Step, Step); 4] = [
    ("T.15.4", 1024, Cgm::begin_figure, Cgm::end_figure),
    ("T.15.5", 128, |cgm| cgm.begin_protection_region(1), Cgm::end_protection_region),
    ("T.15.6", 128, Cgm::begin_compound_line, Cgm::end_compound_line),
    ("T.15.7", 128, Cgm::begin_compound_text_path, Cgm::end_compound_text_path),
];

#[test]
fn a_part_holds_only_so_many_primitives() {
    for (clause, most, begin, end) in PARTS {
        rule(clause, &[most], &[most + 1], |count| {
            end(begin(valid()).edge_width(1).each(0..count, |cgm, _| line(cgm)))
        });
    }
}

#[test]
fn a_part_begins_ends_and_holds_outlines() {
    for (_, _, begin, end) in PARTS {
        breaks(CGM, begin(valid()).with(line));
        breaks(CGM, end(valid()));
        breaks(CGM, end(begin(valid()).polymarker(&[(1, 1)])));
    }
    breaks(CGM, valid().begin_compound_line().circle((1, 1), 1).end_compound_line());
    breaks(CGM, valid().begin_figure().begin_figure().end_figure().end_figure());
    for step in [Cgm::new_region, Cgm::connecting_edge] {
        passes(valid().begin_figure().circle((1, 1), 1).with(step).end_figure());
        breaks(CGM, step(valid()));
    }
}

#[test]
fn each_section_has_its_classes() {
    breaks(CGM, valid().in_metafile_descriptor(|cgm| cgm.line_type(2)));
    passes(valid().defaults(|cgm| cgm.line_type(2)));
    breaks(CGM, valid().defaults(line));
    breaks(CGM, valid().in_picture_descriptor(|cgm| cgm.line_type(2)));
    breaks(CGM, valid().element(1, 4, [P::Integer(16)]));
    breaks(CGM, valid().element(2, 6, testkit::vdc(&[(0, 0), (1, 1)])));
}

#[test]
fn version_2_frees_modes_and_tables() {
    let version = |number| Cgm::new(9, 9).version(number);
    rule(CGM, &[2], &[1], |it| version(it).with(line).line_width_mode(Mode::Scaled));
    rule(CGM, &[2], &[1], |it| {
        version(it).in_picture_descriptor(|cgm| cgm.colour_table(1, &[RED]))
    });
}

#[test]
fn a_text_is_finished_before_anything_else_is_drawn() {
    let open = || valid().restricted_text_not_final((9, 9), (0, 0), "A");
    passes(open().text_colour(RED).append_text_not_final("B").append_text("C"));
    breaks(CGM, open());
    breaks(CGM, open().with(line));
    breaks(CGM, valid().append_text("B"));
}

#[test]
fn a_structure_has_a_descriptor_a_body_and_an_end() {
    passes(valid().grobject("a", |cgm| cgm.name("n").with(line)));
    breaks(CGM, valid().grobject("a", |cgm| line(cgm).name("n")));
    breaks(CGM, valid().grobject("a", line).without(0, 22));
    breaks(CGM, valid().grobject("a", |cgm| cgm).without(0, 22));
    breaks(CGM, valid().begin_structure("a", "grobject").with(line));
    breaks(CGM, valid().end_structure());
}

#[test]
fn faults_in_the_encoding_are_violations() {
    let bytes = valid().finish();
    breaks("ISO 8632-3", bytes[..bytes.len() - 2].to_vec());
    breaks("ISO 8632-3", [&bytes[..], b"junk"].concat());
    passes([&bytes[..], &[0; 4]].concat());
    rule("ISO 8632-3", &[2], &[1, 4], |length| valid().raw(5, 30, &vec![0; length]));
    breaks("ISO 8632-3", valid().raw(5, 99, &[]));
}
