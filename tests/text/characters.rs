//! Character sets.

use testkit::{Cgm, Strings};
use webcgm::WarningKind;

use crate::{chart::*, page, shown};

fn read(cgm: Cgm, bytes: &[u8]) -> String {
    document(cgm.text((10, 100), bytes)).picture().text().collect()
}

fn utf16(text: &str) -> Vec<u8> {
    text.encode_utf16().flat_map(u16::to_be_bytes).collect()
}

#[test]
fn both_halves_of_latin_1_and_the_punctuation_of_windows() {
    let page = || page().alternate_character_set_index(2);
    assert_eq!(read(page(), b"A\xd8\xb0\xff"), "AØ°ÿ");
    assert_eq!(read(page(), b"\x93\x80\x96\x94"), "“€–”");
    assert_eq!(read(page(), b"A\x0eA\x0fA"), "AÁA");
}

#[test]
fn both_halves_of_symbol() {
    let sets = page().font_list(&["Symbol"]).character_set_list(&[(0, "*:"), (0, "&:")]);
    assert_eq!(read(sets.alternate_character_set_index(2), b"aW\xa3\xae"), "αΩ≤→");
    assert_eq!(read(page().font_list(&["SYMBOL"]), b"m\xb1"), "μ±");
}

#[test]
fn every_character_of_the_core_sets_has_a_glyph() {
    let codes: Vec<u8> = (33..127).chain(161..=255).collect();
    for font in ["Helvetica", "Times-BoldItalic", "Courier-Oblique", "Symbol"] {
        let chart = shown(page().font_list(&[font]).restricted_text((380, 9), (10, 100), &codes));
        assert!(chart.area() > 100.0, "{font}");
    }
}

#[test]
fn unicode_with_the_tails_of_both_editions() {
    for tail in ["/I", "I"] {
        assert_eq!(read(page().character_set_list(&[(4, tail)]), "Ж泵é".as_bytes()), "Ж泵é");
    }
    for (tail, strings) in [("/L", Strings::Latin1), ("L", Strings::Latin1), ("/L", Strings::Utf16)]
    {
        let cgm = page().strings(strings).character_set_list(&[(4, tail)]);
        assert_eq!(read(cgm, &utf16("A泵𠀋")), "A泵𠀋");
    }
}

#[test]
fn the_set_index_may_change_within_a_text() {
    let cgm = page().character_set_list(&[(0, "B"), (4, "/L")]).text_not_final((10, 100), "5 ");
    let document = document(cgm.character_set_index(2).append_text(utf16("Ω")));
    assert_eq!(document.picture().text().collect::<String>(), "5 Ω");
}

#[test]
fn nul_has_no_effect_and_other_controls_warn() {
    shown(page().text((10, 100), "A\0B\0")).is_like(&shown(page().text((10, 100), "AB")));
    assert_eq!(draw(page().text((10, 100), "A\x07B"), 40).warnings, [WarningKind::BadValue]);
}

#[test]
fn a_character_that_no_font_has_is_a_box_with_one_warning() {
    let cgm = page().character_set_list(&[(4, "/I")]).text((10, 100), "泵").text((10, 200), "阀门");
    let chart = draw(cgm, 400);
    let [warning] = chart.image.warnings() else { panic!("{:?}", chart.image.warnings()) };
    assert_eq!(warning.kind(), WarningKind::MissingFont);
    assert!(warning.to_string().contains("--font-dir"));
    // A row through a hollow box crosses ink twice.
    let crossings = |y| chart.row(y).split('.').filter(|run| run.contains('#')).count();
    assert_eq!([130, 230].map(crossings), [2, 4]);
}

#[test]
fn cyrillic_greek_and_arabic_need_no_other_font_and_arabic_joins() {
    let unicode = |text: &str| shown(page().character_set_list(&[(4, "/I")]).text((10, 100), text));
    assert!(unicode("Жλ").area() > 1000.0);
    // Three letters beh join into one stroke, which is far shorter than three that stand alone.
    let (joined, alone) = (unicode("\u{628}\u{628}\u{628}"), unicode("\u{628}"));
    assert!(joined.ink()[2] - 10.0 < 2.0 * (alone.ink()[2] - 10.0));
    unicode("\u{5d0}\u{5d1}").is_like(&shown(
        page()
            .character_set_list(&[(4, "/I")])
            .text_not_final((10, 100), "\u{5d1}")
            .append_text("\u{5d0}"),
    ));
}
