//! Text is real text, in the places that the PNG has it.

use webcgm::Fonts;

use super::*;

fn written(string: &str) -> Cgm {
    page().character_height(5).text((10, 50), string)
}

/// The bytes of the font program behind a glyph.
fn program(read: &Read, glyph: &Mark) -> Vec<u8> {
    let font = read.file.get_dictionary(glyph.object.unwrap()).unwrap();
    let descendant = read.dictionary(&read.list(font, "DescendantFonts")[0]);
    let file = |key| read.find(descendant, &format!("FontDescriptor/{key}"));
    file("FontFile2")
        .or(file("FontFile3"))
        .unwrap()
        .as_stream()
        .unwrap()
        .get_plain_content()
        .unwrap()
}

#[test]
fn glyphs_stand_at_helveticas_published_widths() {
    let read = pdf(page().font_list(&["Helvetica"]).character_height(10).text((10, 50), "Ra il"));
    // The widths of the characters, in a font whose capitals are 718 high.
    let mut pen = 10.0;
    for (mark, width) in read.marks().iter().zip([722.0, 556.0, 278.0, 222.0, 222.0]) {
        assert_at(mark.bounds, [pen, 50.0, pen + width / 71.8, 50.0]);
        assert_eq!(mark.actual_text, None);
        pen += width / 71.8;
    }
    assert_eq!(read.characters(), "Ra il");
    assert!(program(&read, &read.marks()[0]).len() < 2000);
}

#[test]
fn every_script_spells_its_characters() {
    for string in
        ["Größe ½ (a\\b)", "Насос", "αβγ ≤ 5 µm", "e\u{301}a\u{308}", "a\u{a0}b c-d\u{ad}e"]
    {
        assert_eq!(pdf(written(string)).characters(), string);
    }
}

#[test]
fn right_to_left_text_is_shown_from_the_left_with_a_code_for_each_character() {
    // Lam and alef are one glyph.
    for string in ["משאבה גדולה", "سلام عليكم"] {
        let read = pdf(written(string));
        assert_eq!(read.characters(), string.chars().rev().collect::<String>());
        let marks = read.marks();
        assert!(marks.iter().all(|mark| mark.object == marks[0].object));
        assert!(marks.windows(2).all(|it| (it[0].bounds.x1 - it[1].bounds.x0).abs() < 0.05));
    }
}

#[test]
fn a_character_that_no_font_has_is_a_box_and_can_be_found() {
    let read = pdf(written("a泵𠀋"));
    assert_eq!(read.characters(), "a泵𠀋");
    assert_eq!(read.marks().iter().filter(|mark| mark.operator == "f").count(), 2);
    assert_eq!(read.warnings[0].kind(), WarningKind::MissingFont);
}

#[test]
fn text_that_a_reader_would_divide_wrongly_states_its_string() {
    let styles: [fn(Cgm) -> Cgm; 3] = [
        |it| it.character_spacing(0.5),
        |it| it.text_path(3),
        |it| it.character_orientation((-1, 1), (1, 1)),
    ];
    for style in styles {
        let marks = pdf(style(page()).character_height(5).text((10, 50), "Oil pump")).marks();
        assert!(
            marks.len() == 8
                && marks.iter().all(|it| it.actual_text.as_deref() == Some("Oil pump"))
        );
    }
}

#[test]
fn a_string_that_is_clipped_in_part_stays_whole() {
    let clipped = page().character_height(5).clip_rectangle((20, 52), (99, 99));
    assert_eq!(
        pdf(clipped.text((10, 50), "Oil pump").text((10, 20), "Gone")).characters(),
        "Oil pump"
    );
}

#[test]
fn a_baseline_on_the_edge_lies_within_the_page() {
    let baseline = pdf(page().character_height(5).text((0, 0), "4")).marks()[0].bounds;
    assert!(baseline.x0 > 0.0 && baseline.y0 > 0.0 && baseline.y0 < 0.01);
}

#[test]
fn a_font_whose_licence_forbids_embedding_is_drawn_as_outlines() {
    let mut file = include_bytes!("../../../fonts/fallback-regular.ttf").to_vec();
    let record = file.windows(4).position(|tag| tag == b"OS/2").unwrap();
    let table = u32::from_be_bytes(file[record + 8..][..4].try_into().unwrap()) as usize;
    let family = rustybuzz::ttf_parser::Face::parse(&file, 0).unwrap().names().into_iter();
    let family = family.filter(|name| name.name_id == 1).find_map(|name| name.to_string()).unwrap();
    // fsType 2 is the restricted licence.
    for (flags, outlines) in [(0, 0), (2, 3)] {
        file[table + 8..][..2].copy_from_slice(&[0, flags]);
        let mut document = document(written("Oil").font_list(&[&family]));
        document.set_fonts(Fonts::new().with_font(file.clone()).unwrap());
        let read = pdf_with(&document, &RenderOptions::new());
        assert_eq!(read.characters(), "Oil");
        assert_eq!(read.marks().iter().filter(|mark| mark.operator == "f").count(), outlines);
        assert_eq!(read.warnings.iter().any(|it| it.message().contains("licence")), flags == 2);
    }
}
