//! Non-graphical strings (T.14.5), and the description.

use testkit::{Cgm, Strings};
use webcgm::Document;

use super::{dump, page, parse};

#[test]
fn every_string_follows_the_switch_in_the_metafile_id() {
    let rows = [
        (Strings::Latin1, "Ölpumpe 'é'"),
        (Strings::Utf8, "油泵 \"𝄞\""),
        (Strings::Utf16, "油泵 𝄞"),
    ];
    for (encoding, text) in rows {
        let cgm = page().strings(encoding).metafile_id(text).description(text).picture_id(text);
        let bytes = cgm.grobject(text, |cgm| cgm.screentip(text)).finish();
        for bytes in [dump(&bytes).into_bytes(), bytes] {
            let metafile = parse(&bytes);
            let document = Document::new(&metafile);
            let picture = document.picture();
            let tip = picture.structure_by_id(text).unwrap().screentip().unwrap();
            assert_eq!(
                [metafile.id(), metafile.description(), picture.picture_id(), tip],
                [text; 4]
            );
        }
    }
}

#[test]
fn the_switch_of_the_first_edition_is_understood() {
    // The builder writes these characters as single bytes, which spell "é" in UTF-8.
    assert_eq!(parse(&Cgm::bare().metafile_id("\x1b%I\u{c3}\u{a9}").finish()).id(), "é");
}

#[test]
fn windows_punctuation_in_latin_1_is_kept() {
    assert_eq!(parse(&Cgm::bare().metafile_id("\u{93}a\u{94}\0").finish()).id(), "“a”");
}

#[test]
fn control_characters_are_safe_in_a_dump_and_come_back() {
    let id = "a\x1b[2J\x07\r\n\u{9b}%;'b";
    let bytes = Cgm::bare().metafile_id(id).finish();
    let text = dump(&bytes);
    assert!(!text.contains(|c: char| c.is_control() && c != '\n'));
    assert_eq!(parse(text.as_bytes()).id(), parse(&bytes).id());
}

#[test]
fn utf_8_is_recognised_without_the_switch() {
    let id = |bytes: &[u8]| {
        let as_latin_1: String = bytes.iter().map(|&byte| char::from(byte)).collect();
        parse(&Cgm::bare().metafile_id(&as_latin_1).finish()).id().to_owned()
    };
    assert_eq!([id("Größe".as_bytes()), id(b"Gr\xf6\xdfe")], ["Größe"; 2]);
}
