//! Fonts, character sets and the strings that are drawn.

use testkit::{Cgm, P, data_type};

use super::{breaks, edition, passes, retired, rule, valid};

fn label(cgm: Cgm, string: impl AsRef<[u8]>) -> Cgm {
    cgm.restricted_text((9, 9), (0, 0), string)
}

#[test]
fn text_needs_its_lists_and_its_restriction_type() {
    for (id, clause) in [(13, "T.16.13"), (14, "T.16.14")] {
        passes(valid().without(1, id));
        breaks(clause, label(valid().without(1, id), "A"));
    }
    rule("T.19.5", &[2], &[3], |version| label(Cgm::new(9, 9).version(version), "A"));
    passes(label(Cgm::new(9, 9).restricted_text_type(1), "A"));
}

#[test]
fn fonts() {
    rule("T.16.13", &[256], &[257], |count| valid().font_list(&vec!["Courier"; count]));
    rule("T.20.10", &[1], &[0, 2], |index| valid().text_font_index(index));
    rule("T.16.21", &["TIMES-bolditalic"], &["Arial"], |it| label(valid().font_list(&[it]), "A"));
    passes(label(valid().font_list(&["Symbol", "Arial"]), "A"));
}

#[test]
fn font_properties_describe_the_other_fonts() {
    let described = |index, left_out| {
        let number = |indicator, value| (indicator, data_type::INDEX, vec![P::Index(value)]);
        let mut properties = vec![
            number(1, index),
            (4, data_type::STRING_FIXED, vec![P::Name("Arial".into())]),
            number(5, 1),
            number(6, 5),
            number(7, 5),
            (13, data_type::UNSIGNED_8, [5, 1, 2].map(|it| P::Bytes(vec![it])).into()),
            number(14, 1),
        ];
        properties.retain(|property| property.0 != left_out);
        label(valid().font_list(&["Arial", "Univers"]).font_properties(&properties), "A")
    };
    rule("T.16.21", &[1], &[2], |index| described(index, 0));
    rule("T.16.21", &[0], &[1, 4, 5, 6, 7, 13, 14], |left_out| described(1, left_out));
}

#[test]
fn character_sets() {
    let all = [(0, "B"), (1, "A"), (0, "*:"), (0, "&:"), (4, "/I"), (4, "/L"), (0, "B")];
    rule("T.16.14", &[6], &[7], |count| valid().character_set_list(&all[..count]));
    rule("T.16.14", &[], &[(1, "B"), (0, "A"), (4, "/G")], |it| valid().character_set_list(&[it]));
    retired("T.16.14", |cgm| cgm.character_set_list(&[(4, "I")]));
    rule("T.20.19", &[2], &[0, 3], |index| valid().character_set_index(index));
    rule("T.20.20", &[2], &[0, 3], |index| valid().alternate_character_set_index(index));
}

#[test]
fn graphical_strings() {
    rule("T.14.4", &[0, 508], &[509], |length| label(valid(), "a".repeat(length)));
    rule("T.14.4", &[254], &[255], |length| label(edition("2.0"), "a".repeat(length)));
    rule("T.14.4", &[0, 32, 127, 160], &[1, 31, 128, 159], |byte| label(valid(), [byte]));
    let in_set = |tail, string: &[u8]| label(valid().character_set_list(&[(4, tail)]), string);
    rule("T.14.4", &["Ā".as_bytes()], &["\u{80}".as_bytes(), b"\xc4"], |it| in_set("/I", it));
    rule("T.14.4", &[&[1, 1][..]], &[&[0, 1], &[1], &[0xd8, 0]], |it| in_set("/L", it));
}
