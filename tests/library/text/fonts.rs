//! From font names to faces.

use testkit::{Cgm, P, data_type};
use webcgm::{Fonts, WarningKind};

use super::{cells, chart::*, page};

/// A sample whose look tells the faces apart.
pub fn sample(cgm: Cgm) -> Cgm {
    cgm.text((10, 100), "Rail")
}

pub fn in_font(name: &str) -> Chart {
    draw(sample(page().font_list(&[name])), 200)
}

#[test]
fn the_core_fonts_have_their_published_widths() {
    // The widths of R, a, i and l together, and the cap height.
    for (name, width, cap) in [
        ("Helvetica", 1722, 718),
        ("Helvetica-Oblique", 1722, 718),
        ("Helvetica-Bold", 1834, 718),
        ("Helvetica-BoldOblique", 1834, 718),
        ("Times-Roman", 1667, 662),
        ("Times-Italic", 1667, 653),
        ("Times-Bold", 1778, 676),
        ("Times-BoldItalic", 1723, 669),
        ("Courier", 2400, 562),
        ("Courier-Oblique", 2400, 562),
        ("Courier-Bold", 2400, 562),
        ("Courier-BoldOblique", 2400, 562),
        ("Symbol", 2065, 673),
    ] {
        let [left, _, right, _] = cells(page().font_list(&[name]).character_height(cap), sample);
        let error = (right - left) / f64::from(width) - 1.0;
        assert!(error.abs() < 0.01, "{name} is {} wide", right - left);
        assert_eq!(in_font(name).warnings, []);
    }
}

#[test]
fn names_are_forgiven_their_case_separators_and_aliases() {
    for (core, spellings) in [
        ("Helvetica", &["HELVETICA", "Arial", "ArialMT", "adobe:helvetica"][..]),
        ("Helvetica-Oblique", &["HelveticaOblique", "HELVETICA_OBLIQUE", "Arial Italic"]),
        ("Helvetica-Bold", &["Helvetica Bold", "Arial-BoldMT"]),
        ("Times-Roman", &["TIMES_ROMAN", "Times New Roman", "TimesNewRomanPSMT"]),
        ("Times-BoldItalic", &["TIMES_BOLD_ITALIC"]),
        ("Courier", &["Courier New"]),
    ] {
        for name in spellings {
            let chart = in_font(name);
            assert!(
                chart.pixels() == in_font(core).pixels() && chart.warnings.is_empty(),
                "{name}"
            );
        }
    }
}

#[test]
fn an_unknown_name_gets_the_face_that_it_suggests() {
    for (name, core) in [
        ("OCRB", "Courier"),
        ("NOT_USED", "Helvetica"),
        ("Frobisher Bold", "Helvetica-Bold"),
        ("Hershey/Simplex_Roman", "Helvetica"),
        ("Hershey/Complex_Roman", "Times-Roman"),
        ("HERSHEY:COMPLEX_ITALIC", "Times-Italic"),
    ] {
        assert!(in_font(name).pixels() == in_font(core).pixels(), "{name}");
    }
    assert_eq!(in_font("Frobisher").warnings, [WarningKind::MissingFont]);
}

#[test]
fn an_index_outside_the_list_is_font_1() {
    for index in [0, 9] {
        let chart =
            draw(sample(page().font_list(&["Courier", "Symbol"]).text_font_index(index)), 200);
        assert!(chart.pixels() == in_font("Courier").pixels());
        assert_eq!(chart.warnings, [WarningKind::BadValue]);
    }
}

#[test]
fn font_properties_give_the_family_weight_and_posture() {
    let index = |indicator, value| (indicator, data_type::INDEX, vec![P::Index(value)]);
    let family = (4, data_type::STRING_FIXED, vec![P::Name("Times".into())]);
    let cgm =
        page().font_list(&["F1"]).font_properties(&[index(1, 1), family, index(5, 4), index(6, 7)]);
    assert!(draw(sample(cgm), 200).pixels() == in_font("Times-BoldItalic").pixels());
}

#[test]
fn an_added_font_is_found_by_its_name() {
    let mut document = document(sample(page().font_list(&["CgmFantasy"])));
    let without = Chart::of(&document, 200);
    document
        .set_fonts(Fonts::new().with_font(*include_bytes!("../../../fonts/fantasy.otf")).unwrap());
    let with = Chart::of(&document, 200);
    assert_eq!(
        (&without.warnings[..], &with.warnings[..]),
        (&[WarningKind::MissingFont][..], &[][..])
    );
    assert!(with.pixels() != without.pixels());
    let added = Fonts::new().with_font(*include_bytes!("../../../fonts/fantasy.otf")).unwrap();
    document.set_fonts(added.unshared());
    assert!(Chart::of(&document, 200).pixels() == with.pixels());
    assert!(Fonts::new().with_font(*b"not a font").is_err());
}
