//! Character sets.

use testkit::{Cgm, Strings};
use webcgm::WarningKind;

use super::{chart::*, page, shown};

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

/// The text of `bytes` under one set, which gives no warning and comes back from a dump.
#[track_caller]
fn in_set(set: (i16, &str), bytes: &[u8]) -> String {
    let binary = page().character_set_list(&[(0, "B"), set]).character_set_index(2);
    let binary = binary.text((10, 100), bytes).finish();
    let mut dump = Vec::new();
    webcgm::dump(&binary, &webcgm::Limits::new(), &mut dump).unwrap();
    let [first, second] = [binary, dump].map(|bytes| {
        let metafile = webcgm::Metafile::parse(&bytes).unwrap();
        assert_eq!(metafile.warnings(), [], "{set:?}");
        webcgm::Document::new(&metafile).picture().text().collect::<String>()
    });
    assert_eq!(first, second);
    first
}

#[test]
fn sets_that_are_named_in_words() {
    let rows: [(&str, &[u8], &str); 12] = [
        ("WINDOWS-ANSI", b"Gr\xf6\xdfe \x80", "Größe €"),
        ("WINDOWS-DEFAULT", b"\xb15\xb0", "±5°"),
        ("WINDOWS-SYMBOL", b"abcd", "αβχδ"),
        ("WINDOWS-OEM", b"\x81\xea\xf8\xfe", "üΩ°■"),
        // The second bytes of these characters are `|` and `\`.
        ("SHIFT-JIS", b"A\x83\x7c\x83\x5c", "Aポソ"),
        ("HANGEUL", b"A\xc7\xd1", "A한"),
        ("CHINESEBIG5", b"\xa4\x40A", "一A"),
        ("GB2312", b"\xd2\xba\xd1\xb9 1", "液压 1"),
        ("RUSSIAN_CHARSET", b"\xc6", "Ж"),
        ("windows-1250", b"\xa3", "Ł"),
        ("ISO-8859-7", b"\xd9", "Ω"),
        ("UTF-8", "泵".as_bytes(), "泵"),
    ];
    for (name, bytes, text) in rows {
        assert_eq!(in_set((4, name), bytes), text, "{name}");
    }
}

#[test]
fn the_right_half_of_every_part_of_iso_8859() {
    let rows = [
        ("A", 0xD0, "Ð"),
        ("B", 0xA3, "Ł"),
        ("C", 0xA1, "Ħ"),
        ("D", 0xA2, "ĸ"),
        ("L", 0xB6, "Ж"),
        ("G", 0xC7, "\u{627}"),
        ("F", 0xD9, "Ω"),
        ("H", 0xE0, "\u{5d0}"),
        ("M", 0xD0, "Ğ"),
        ("V", 0xA2, "Ē"),
        ("T", 0xA1, "\u{e01}"),
        ("Y", 0xC0, "Ą"),
        ("_", 0xA1, "Ḃ"),
        ("b", 0xA4, "€"),
        ("f", 0xAA, "Ș"),
    ];
    for (tail, code, text) in rows {
        assert_eq!(in_set((1, tail), &[b'x', code]), format!("x{text}"), "{tail}");
        // A producer may list the set and never select it.
        assert_eq!(read(page().character_set_list(&[(0, "B"), (1, tail)]), &[code]), text);
    }
}

#[test]
fn japanese_chinese_and_korean_sets_in_seven_and_eight_bits() {
    let rows: [((i16, &str), &[u8], &str); 9] = [
        ((2, "B"), b"F|K\\", "日本"),
        ((2, "B"), b"A\xc6\xfc\xcb\xdc", "A日本"),
        ((2, "$B"), b"F| K\\", "日 本"),
        ((2, "4/1"), b"R:Q9", "液压"),
        ((2, "C"), b"\xc7\xd1", "한"),
        ((2, "D"), b"0!", "丂"),
        ((0, "J"), b"\\5", "¥5"),
        ((0, "I"), b"1\xb2", "ｱｲ"),
        ((0, "B"), b"A\x1b$BF|\x1b(B.\x1b-L\xb6\x1b%G\xce\xa9\x1b%@!", "A日.ЖΩ!"),
    ];
    for (set, bytes, text) in rows {
        assert_eq!(in_set(set, bytes), text, "{set:?}");
    }
}

#[test]
fn an_unknown_set_is_named_in_a_warning_once_it_is_used() {
    for tail in ["PDF_CID", "JOHAB", "WINDOWS-XYZI", "Z"] {
        let listed = || page().character_set_list(&[(0, "B"), (4, tail)]);
        shown(listed().text((10, 100), "A"));
        let document = document(listed().character_set_index(2).text((10, 100), "A"));
        let [warning] = document.metafile().warnings() else { panic!("{tail}") };
        assert!(warning.to_string().contains(&format!("'{tail}' is unknown")), "{warning}");
    }
}

#[test]
fn without_a_list_of_sets_utf_8_is_utf_8_and_latin_1_is_latin_1() {
    let undeclared = |bytes: &[u8]| read(page().without(1, 14), bytes);
    for text in ["Größe 5 µm", "Ω", "液压泵", "\u{645}\u{636}\u{62e}\u{629}"] {
        assert_eq!(undeclared(text.as_bytes()), text);
    }
    assert_eq!(undeclared(b"Gr\xf6\xdfe"), "Größe");
    // These bytes are valid UTF-8 as well.
    assert_eq!(undeclared(b"\xd8\xbd in, 2\xd7\xbc"), "Ø½ in, 2×¼");
    assert_eq!(read(page(), "ö".as_bytes()), "Ã¶");
}

#[test]
fn dingbats_are_pictures_and_not_letters() {
    let in_font = |name| page().font_list(&[name]);
    for name in ["ZapfDingbats", "ITC Zapf Dingbats", "ZAPF_DINGBATS"] {
        assert_eq!(read(in_font(name), b"4 8 l n!~\xac\xd4\xfe"), "✔ ✘ ● ■✁❞①➔➾");
    }
    assert_eq!(read(in_font("Wingdings"), b"\xfc\xfbln\xe0J"), "✓✗●■→☺");
    assert!(shown(in_font("ZapfDingbats").text((10, 100), "4 8 l n")).area() > 5000.0);
    assert_eq!(
        draw(in_font("Webdings").text((10, 100), "a"), 40).warnings,
        [WarningKind::MissingFont]
    );
}

#[test]
fn a_font_named_default_needs_no_warning() {
    shown(page().font_list(&["DEFAULT"]).text((10, 100), "A"))
        .is_like(&shown(page().text((10, 100), "A")));
}
