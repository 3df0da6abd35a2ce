//! The metafile descriptor, the picture descriptor, and colour.

use testkit::{BLACK, Cgm, Format, P, RED, Strings, WHITE};

use super::{breaks, declaring, edition, line, passes, rule, valid};

#[test]
fn required_elements() {
    passes(valid());
    let required = [(1, 1, "T.16.1"), (1, 2, "T.16.2"), (1, 11, "T.16.11"), (1, 15, "T.16.15")];
    for (class, id, clause) in required.into_iter().chain([(2, 1, "T.17.1")]) {
        breaks(clause, valid().without(class, id));
    }
    passes(valid().without(2, 1).defaults(|cgm| cgm.scaling_mode(1)));
}

#[test]
fn the_version_and_the_element_list_announce_the_elements() {
    rule("T.16.1", &[1, 4], &[0, 5], |version| Cgm::new(9, 9).version(version));
    rule("T.16.1", &[3], &[2], |version| Cgm::new(9, 9).version(version).line_join(2));
    let listing = |list: &[(i32, i32)]| Cgm::new(9, 9).element_list(list).line_join(2);
    rule("T.16.11", &[&[(-1, 5)][..], &[(-1, 1), (5, 38)]], &[&[(-1, 2), (5, 37)]], listing);
}

#[test]
fn the_description() {
    let inside = [
        r#""profileid:WEBCGM" "ProfileEd:2.1", "ColourClass:Monochrome""#,
        r#""Date:20101231""ColourClass:colour""Source:a, b""ProfileEd:2.0""ProfileId:WebCGM""#,
    ];
    let outside = [
        r#""ProfileEd:2.1""ColourClass:colour""#,
        r#""ProfileId:WebCGM""ColourClass:colour""#,
        r#""ProfileId:WebCGM""ProfileEd:2.2""ColourClass:colour""#,
        r#""ProfileId:WebCGM""ProfileEd:2.1""#,
        r#""ProfileId:WebCGM""ProfileEd:2.1""ColourClass:greyscale""#,
        r#""ProfileId:WebCGM""ProfileEd:2.1""ColourClass:colour""Date:2010-12-31""#,
        r#""ProfileId:WebCGM""ProfileEd:2.1""ColourClass:colour""Date:20101301""#,
        "ProfileId:WebCGM, ProfileEd:2.1, ColourClass:colour",
    ];
    rule("T.16.2", &inside, &outside, |text| valid().description(text));
    let again = |cgm: Cgm| cgm.element(1, 2, [P::Name("again".into())]);
    breaks("T.16.2", valid().in_metafile_descriptor(again));
}

#[test]
fn precisions_and_codes() {
    rule("T.16.4", &[16, 32], &[8, 24], |bits| valid().integer_precision(bits));
    rule("T.16.6", &[16], &[8, 24, 32], |bits| valid().index_precision(bits));
    rule("T.16.7", &[8, 16], &[24, 32], |bits| valid().colour_precision(bits));
    rule("T.16.8", &[8, 16], &[24, 32], |bits| valid().colour_index_precision(bits));
    rule("T.18.1", &[16, 32], &[8, 24], |bits| valid().integer_vdc(bits));
    let (short, long) = ([Format::Float32, Format::Fixed32], [Format::Float64, Format::Fixed64]);
    rule("T.16.5", &short, &long, |format| valid().real_precision(format));
    rule("T.18.2", &short, &long, |format| valid().real_vdc(format));
    rule("T.16.15", &[1], &[0, 2, 3], |coding| valid().character_coding_announcer(coding));
    rule("T.16.19", &[1, 6, 7, 8], &[2, 4, 5, 9], |model| valid().colour_model(model));
}

#[test]
fn scaling_and_extent() {
    breaks("T.17.1", valid().abstract_scaling());
    rule("T.17.1", &[1e-6], &[0.0, -1.0], |factor| valid().scaling_mode(factor));
    rule("T.17.6", &[(1, -1)], &[(0, 1), (1, 0)], |corner| valid().vdc_extent((0, 0), corner));
}

#[test]
fn only_the_first_edition_has_several_pictures() {
    rule("T.13.2", &["1.0"], &["2.0", "2.1"], |it| edition(it).next_picture("second", 9, 9));
    let mut bytes = valid().finish();
    let start = bytes.windows(8).position(|it| it == b"\x07picture").unwrap() - 2;
    bytes.splice(start..bytes.len() - 2, []);
    breaks("T.13.2", bytes);
}

#[test]
fn non_graphical_strings() {
    let named = |cgm: Cgm, length| cgm.picture_id(&"a".repeat(length));
    rule("T.14.5", &[508], &[509], |length| named(valid(), length));
    rule("T.14.5", &[254], &[255], |length| named(edition("2.0"), length));
    rule("T.14.5", &[254], &[255], |length| named(valid().strings(Strings::Utf16), length));
    let id = |length| valid().strings(Strings::Utf8).metafile_id(&"a".repeat(length));
    rule("T.14.5", &[504], &[505], id);
    rule("T.14.5", &["\0\x08\t\n\x0b\x0c\r"], &["\x07", "\x0e", "\x1b(B"], |id| {
        valid().picture_id(id)
    });
    rule("T.14.5", &["\x1b%/Im"], &["\x1b%/Gm", "\x1b%/I\u{ff}"], |id| valid().metafile_id(id));
    super::retired("T.14.5", |cgm| cgm.metafile_id("\x1b%Im"));
}

#[test]
fn colour_indexes() {
    rule("T.16.9", &[255], &[256], |it| {
        valid().colour_index_precision(16).maximum_colour_index(it)
    });
    rule("T.16.9", &[1], &[2], |it| declaring("2.1", "monochrome").maximum_colour_index(it));
    rule("T.16.9", &[63], &[64], |index| valid().indexed_colour().line_colour(index));
    rule("T.16.9", &[63], &[64], |index| valid().indexed_colour().auxiliary_colour(index));
    rule("T.20.34", &[62], &[63], |start| valid().colour_table(start, &[RED, RED]));
    let table = |cgm: Cgm, length| cgm.colour_table(0, &vec![WHITE; length]);
    rule("T.20.34", &[256], &[257], |length| table(valid().maximum_colour_index(255), length));
    rule("T.20.34", &[2], &[3], |length| table(declaring("2.1", "monochrome"), length));
}

#[test]
fn all_colours_are_defined_or_none() {
    passes(valid().indexed_colour().line_colour(3).with(line));
    let defined = || valid().indexed_colour().colour_table(2, &[RED]);
    rule("T.14.1", &[0, 2], &[1, 3], |index| defined().line_colour(index).with(line));
    breaks("T.14.1", defined().with(line));
    let edged = |on| defined().fill_colour(2).edge_visibility(on).circle((5, 5), 1);
    rule("T.14.1", &[false], &[true], edged);
}

#[test]
fn monochrome_has_two_colours() {
    let drawn = || declaring("2.1", "monochrome").line_colour(RED).with(line);
    rule("T.14.1", &[RED, WHITE], &[BLACK], |colour| drawn().line_colour(colour).with(line));
}
