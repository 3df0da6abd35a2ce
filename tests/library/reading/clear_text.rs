//! The spellings of clear text (ISO 8632-4, clause 6), and recovery in it.

use webcgm::WarningKind::{BadElement, Truncated};
use webcgm::{Location, Metafile};

use super::{body, dump, is_square, parse};

const SQUARE: &str = "BEGMF 'é';
BEGPIC 'p';
COLRMODE direct;
VDCEXT (0,0) (10,10);
BEGPICBODY;
INTSTYLE solid;
FILLCOLR 255 0 0;
RECT (2,2) (8,8);
ENDPIC;
ENDMF;
";

fn in_body(elements: &str) -> Vec<u8> {
    format!("BEGMF ''; BEGPIC ''; BEGPICBODY; {elements} ENDPIC; ENDMF;").into()
}

#[test]
fn layout_and_encoding_make_no_difference() {
    let replaced = |from, to| SQUARE.replace(from, to).into_bytes();
    let utf_16 = |mark: &str, unit: fn(u16) -> [u8; 2]| {
        format!("{mark}{SQUARE}").encode_utf16().flat_map(unit).collect()
    };
    let variants: [Vec<u8>; 17] = [
        SQUARE.to_lowercase().into(),
        SQUARE.to_ascii_uppercase().replace("'P'", "'p'").into(),
        replaced("\n", "\r\n"),
        replaced("\n", "\r"),
        replaced("\n", ""),
        replaced(";", " /"),
        replaced(" ", "\t ,\x0c"),
        replaced(" ", "%it's; a / note%"),
        replaced("'", "\""),
        replaced("BEG", "Beg_$"),
        SQUARE.replace(['(', ')', ','], " ").into(),
        format!("\u{feff}\n% header %\n{SQUARE}\x1a\0\0").into(),
        SQUARE.chars().map(|c| c as u8).collect(),
        utf_16("\u{feff}", u16::to_le_bytes),
        utf_16("\u{feff}", u16::to_be_bytes),
        utf_16("", u16::to_le_bytes),
        utf_16("", u16::to_be_bytes),
    ];
    for variant in variants {
        assert_eq!(dump(&variant), dump(SQUARE.as_bytes()), "{}", variant.escape_ascii());
        is_square(&variant, &[]);
        assert_eq!(parse(&variant).id(), "é");
    }
}

#[test]
fn numbers_strings_and_increments() {
    let rows = [
        ("LINE 16#fF,-2#101 +1_000,8#17;", "LINE (255,-5) (1000,15);"),
        ("LINE 1.,.5 1e2,-2.5E-1;", "LINE (1,0.5) (100,-0.25);"),
        ("INCRLINE (1,1) (2,0) (0,-3);", "LINE (1,1) (3,1) (3,-2);"),
        (r#"TEXT 0 0 FINAL "it's ""x"" %;";"#, r#"TEXT (0,0) final 'it''s "x" %;';"#),
        ("ASF allline bundled;", "ASF linetype bundled linewidth bundled linecolr bundled;"),
        (";; CLIP on;;", "CLIP on;"),
    ];
    for (written, meant) in rows {
        assert_eq!(body(&in_body(written)), meant);
    }
}

#[test]
fn a_bad_element_is_skipped_with_its_line_and_column() {
    for line_end in ["\n", "\r\n", "\r"] {
        let text = SQUARE.replace("RECT", "%é% CIRCLE (5,5) big;\nRECT").replace('\n', line_end);
        is_square(text.as_bytes(), &[BadElement]);
        let metafile = parse(text.as_bytes());
        let warning = &metafile.warnings()[0];
        assert_eq!(warning.element(), Some("CIRCLE"));
        assert_eq!(warning.location(), Some(Location::Text { line: 8, column: 18 }));
    }
    is_square(SQUARE.replace("RECT", "SPIRAL 1 ';' 2; RECT").as_bytes(), &[BadElement]);
}

#[test]
fn what_producers_leave_out_loses_nothing() {
    is_square(SQUARE.replace("solid;", "solid").as_bytes(), &[]);
    is_square(SQUARE.replace("ENDMF;", "").as_bytes(), &[]);
    is_square(SQUARE.replace("COLRMODE", "SCALEMODE abstract; COLRMODE").as_bytes(), &[]);
}

#[test]
fn text_cut_at_any_byte_is_a_picture_or_an_error() {
    let (begun, drawn) = (SQUARE.find("\nCOLRMODE").unwrap(), SQUARE.find("\nENDPIC").unwrap());
    for length in 0..SQUARE.len() {
        assert_eq!(Metafile::parse(&SQUARE.as_bytes()[..length]).is_ok(), length >= begun);
    }
    is_square(&SQUARE.as_bytes()[..drawn], &[Truncated]);
}

#[test]
fn keywords_may_be_spelled_out_but_the_validator_says_so() {
    let rows = [
        ("LINEWIDTHMODE ABSOLUTE;", "LINEWIDTHMODE abs;"),
        ("EDGEWIDTHMODE Abstract;", "EDGEWIDTHMODE abs;"),
        ("MARKERSIZEMODE millimetres;", "MARKERSIZEMODE mm;"),
        ("TextPrec Character;", "TEXTPREC char;"),
        ("INTSTYLE pattern;", "INTSTYLE pat;"),
        ("TEXTALIGN center normal 0 0;", "TEXTALIGN ctr normvert 0 0;"),
        ("POLYGONSET 1 1 visible 2 2 close_invisible;", "POLYGONSET (1,1) vis (2,2) closeinvis;"),
        ("ASF linecolour individual;", "ASF linecolr indiv;"),
    ];
    for (written, meant) in rows {
        assert_eq!(parse(&in_body(written)).warnings(), [], "{written}");
        assert!(body(&in_body(written)).ends_with(meant), "{}", body(&in_body(written)));
        let report = webcgm::check::validate(&in_body(written)).unwrap().to_string();
        assert!(report.contains("a keyword is not spelled"), "{report}");
    }
}

#[test]
fn unicode_text_keeps_its_characters_whatever_sets_are_declared() {
    let lists = [
        "",
        "CHARSETLIST std94 'B' std96 'A';",
        "CHARSETLIST completecode 'SHIFT-JIS';",
        "CHARSETLIST std94 'B' completecode '/I';",
    ];
    for (list, words) in
        lists.into_iter().flat_map(|it| ["Ø 5 – 10 Ω", "±5°", "泵", "Ã¶"].map(|words| (it, words)))
    {
        let text = format!(
            "BEGMF 'm'; {list} BEGPIC '{words}'; BEGPICBODY; BEGAPS '{words}' 'grobject' stlist; \
             APSATTR 'screentip' '14 1 \"{words}\"'; BEGAPSBODY; TEXT 0 0 final '{words}'; ENDAPS; ENDPIC; ENDMF;"
        );
        let utf_16: Vec<u8> = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
        for bytes in [text.as_bytes(), &utf_16, dump(text.as_bytes()).as_bytes()] {
            let document = webcgm::Document::new(&parse(bytes));
            let picture = document.picture();
            let tip = picture.structure_by_id(words).unwrap().screentip().unwrap();
            assert_eq!(
                [picture.picture_id(), tip, &picture.text().collect::<String>()],
                [words; 3],
                "{list}"
            );
        }
        assert!(!dump(text.as_bytes()).contains("%hex"), "{}", dump(text.as_bytes()));
    }
}
