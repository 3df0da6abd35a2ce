//! The sixteen style properties (5.7.5). Each must draw what the CGM attribute behind it draws.

use testkit::{BLACK, BLUE, Cgm, GREEN, Interior, RED, WHITE};
use webcgm::Document;
use webcgm::dom::{ExceptionCode, Style, StyleProperty};

use super::support::*;

const ORANGE: [u8; 3] = [0xFF, 0xA5, 0];
/// The standard's example: orange at 40%.
const FADED: [u8; 3] = [0xFF, 0xDB, 0x99];

/// An area with an edge, a line, a text and a raster, all in orange, after `setup`.
fn assortment(setup: impl FnOnce(Cgm) -> Cgm) -> Document {
    let cgm = Cgm::new(100, 100)
        .font_list(&["Helvetica", "Courier"])
        .line_type_definition(-3, 20, &[1, 1])
        .pattern_table(2, 2, &[RED, BLUE, BLUE, RED])
        .pattern_size((0, 10), (10, 0))
        .solid(ORANGE)
        .edged(ORANGE, 4)
        .line_colour(ORANGE)
        .line_width(4)
        .text_colour(ORANGE)
        .restricted_text_type(2);
    open(setup(cgm).grobject("outer", |cgm| {
        cgm.grobject("inner", |cgm| {
            (cgm.rectangle((10, 10), (50, 40)).polyline(&[(10, 50), (90, 50)]))
                .restricted_text((40, 20), (10, 60), "H")
                .cell_array([(70, 40), (90, 10), (90, 40)], 1, &[ORANGE])
        })
    }))
}

/// The colours of its interior, edge, line, text and raster.
fn colours(document: &Document) -> [[u8; 3]; 5] {
    let drawn = draw(document);
    [(30, 25), (9, 25), (30, 50), (16, 70), (80, 25)].map(|(x, y)| drawn.at(x, y))
}

fn styled(styles: &[(&str, &str, &str)]) -> Document {
    let mut document = assortment(|cgm| cgm);
    styles.iter().for_each(|(id, name, value)| set_style(&mut document, id, name, value));
    document
}

#[test]
fn each_colour_property_changes_its_own_primitives() {
    let (o, f, b) = (ORANGE, FADED, BLUE);
    for (name, value, expected) in [
        ("fill-color", "#0000FF", [b, o, o, o, o]),
        ("fill-color", "40%", [f, o, o, o, o]),
        ("stroke-color", "#0000ff", [o, b, b, o, o]),
        ("stroke-color", "40%", [o, f, f, o, o]),
        ("text-color", "#0000FF", [o, o, o, b, o]),
        ("text-color", "40%", [o, o, o, f, o]),
        ("raster-intensity", "40%", [o, o, o, o, f]),
        ("intensity", "40%", [f; 5]),
        ("intensity", "0%", [WHITE; 5]),
    ] {
        assert_eq!(colours(&styled(&[("outer", name, value)])), expected, "{name}={value}");
    }
}

#[test]
fn the_other_properties_stand_in_for_cgm_attributes() {
    type Setup = fn(Cgm) -> Cgm;
    let plain: Setup = |cgm| cgm;
    let dashed: Setup = |cgm| cgm.line_type(-3).edge_type(-3);
    let hatched: Setup = |cgm| cgm.interior_style(Interior::Hatch);
    let patterned: Setup = |cgm| cgm.interior_style(Interior::Pattern).pattern_index(2);
    let graded: Setup = |cgm| cgm.interpolated_interior(1, &[(50, 0)], &[1.0], &[RED, BLUE]);
    let interpolated: Setup = |cgm| {
        (cgm.interpolated_interior(1, &[(50, 0)], &[1.0], &[RED, BLUE]))
            .interior_style(Interior::Interpolated)
    };
    let cases: [(&str, &str, Setup, Setup); 17] = [
        ("stroke-weight", "8", plain, |cgm| cgm.line_width(8).edge_width(8)),
        ("stroke-weight", "50%", plain, |cgm| cgm.line_width(2).edge_width(2)),
        ("stroke-type", "3", plain, |cgm| cgm.line_type(3).edge_type(3)),
        ("stroke-type", "-3", plain, dashed),
        ("stroke-offset", "25%", dashed, |cgm| {
            cgm.line_type_initial_offset(0.25).edge_type_initial_offset(0.25)
        }),
        ("interior-style", "0", plain, |cgm| cgm.interior_style(Interior::Hollow)),
        ("interior-style", "1", hatched, |cgm| cgm.interior_style(Interior::Solid)),
        ("interior-style", "2", |cgm| cgm.pattern_index(2), patterned),
        ("interior-style", "3", plain, hatched),
        ("interior-style", "4", plain, |cgm| cgm.interior_style(Interior::Empty)),
        ("interior-style", "6", graded, |cgm| cgm.interior_style(Interior::Interpolated)),
        ("hatch-index", "5", hatched, |cgm| cgm.hatch_index(5)),
        ("pattern-index", "2", |cgm| cgm.interior_style(Interior::Pattern), patterned),
        ("edge-visibility", "off", plain, |cgm| cgm.edge_visibility(false)),
        ("fill-offset", "3 2", patterned, |cgm| cgm.fill_reference_point((3, 2))),
        ("fill-offset", "20 0", interpolated, |cgm| cgm.fill_reference_point((20, 0))),
        ("text-font", "Courier", plain, |cgm| cgm.text_font_index(2)),
    ];
    for (name, value, before, change) in cases {
        let mut document = assortment(before);
        let original = draw(&document);
        set_style(&mut document, "outer", name, value);
        assert!(draw(&document) != original, "{name}={value} changes nothing");
        assert!(draw(&document) == draw(&assortment(|cgm| change(before(cgm)))), "{name}={value}");
        set_style(&mut document, "outer", name, "inherit");
        assert!(draw(&document) == original, "{name}={value} stays");
    }
}

#[test]
fn edges_that_the_file_hides_can_be_shown() {
    let mut document = assortment(|cgm| cgm.edge_colour(GREEN).edge_visibility(false));
    set_style(&mut document, "inner", "edge-visibility", "on");
    assert_eq!(colours(&document)[1], GREEN);
}

#[test]
fn text_size_scales_the_box_or_sets_its_height() {
    let text = |size: (i32, i32)| {
        let cgm = sheet().restricted_text_type(2);
        open(cgm.grobject("a", |cgm| cgm.restricted_text(size, (10, 10), "Hg")))
    };
    for value in ["200%", "20"] {
        let mut document = text((30, 10));
        set_style(&mut document, "a", "text-size", value);
        assert!(draw(&document) == draw(&text((60, 20))), "{value}");
        assert_eq!(find(&document, "a").extent().unwrap().xur.round(), 70.0);
    }
}

#[test]
fn a_font_that_is_not_available_is_ignored() {
    for name in ["No Such Font", "metafile"] {
        let document = styled(&[("inner", "text-font", name)]);
        assert!(draw(&document) == draw(&styled(&[])));
    }
    let document = styled(&[("outer", "text-font", "Courier"), ("inner", "text-font", "metafile")]);
    assert!(draw(&document) == draw(&styled(&[])));
}

/// Two lines in "both". Courier has the characters of the first, but not the aleph that ends the
/// second. The fonts of "latin" and "start" are given as 1 for Helvetica and 2 for Courier.
fn two_lines([first, second]: [i32; 2]) -> Document {
    let cgm = sheet().font_list(&["Helvetica", "Courier", "Symbol"]).character_height(10);
    let start = |cgm: Cgm| cgm.text_font_index(second).append_text_not_final("ill");
    let end = |cgm: Cgm| cgm.text_font_index(3).append_text(b"\xc0");
    open(cgm.grobject("both", |cgm| {
        cgm.grobject("latin", |cgm| cgm.text_font_index(first).text((10, 60), "ill")).structure(
            "mixed",
            "para",
            |cgm| {
                (cgm.text_font_index(1).text_not_final((10, 20), "i"))
                    .structure("start", "subpara", start)
                    .structure("end", "subpara", end)
            },
        )
    }))
}

#[test]
fn a_font_replaces_those_of_a_whole_object_or_none() {
    assert!(draw(&two_lines([1, 1])) != draw(&two_lines([2, 1])));
    assert!(draw(&two_lines([1, 1])) != draw(&two_lines([1, 2])));
    for (targets, fonts) in [
        (&["both"][..], [1, 1]),
        (&["mixed"], [1, 1]),
        (&["end"], [1, 1]),
        (&["latin"], [2, 1]),
        (&["start"], [1, 2]),
        (&["both", "latin", "mixed", "start"], [2, 2]),
    ] {
        let (mut document, expected) = (two_lines([1, 1]), two_lines(fonts));
        targets.iter().for_each(|id| set_style(&mut document, id, "text-font", "Courier"));
        assert!(draw(&document) == draw(&expected), "{targets:?}");
        for id in ["latin", "start"] {
            assert_eq!(find(&document, id).extent(), find(&expected, id).extent(), "{targets:?}");
        }
    }
}

#[test]
fn a_font_on_the_picture_must_have_all_its_characters() {
    let styled = |mut document: Document| {
        let picture = document.picture().id();
        document.set_style(picture, Style::TextFont("Courier".into())).unwrap();
        draw(&document)
    };
    assert!(styled(two_lines([1, 1])) == draw(&two_lines([1, 1])));
    assert!(styled(assortment(|cgm| cgm)) == draw(&assortment(|cgm| cgm.text_font_index(2))));
}

#[test]
fn an_ignored_font_leaves_the_inherited_one() {
    let outer = ("outer", "text-font", "Courier");
    assert!(draw(&styled(&[outer, ("inner", "text-font", "No Such")])) == draw(&styled(&[outer])));
}

#[test]
fn only_the_picture_has_a_background() {
    let mut document = open(Cgm::new(100, 100).background_colour(ORANGE).with(square("a", (0, 0))));
    let picture = document.picture().id();
    for (value, expected) in [("#000000", BLACK), ("40%", FADED), ("inherit", ORANGE)] {
        document.set_style(picture, Style::parse("background-color", value).unwrap()).unwrap();
        assert_eq!(draw(&document).at(50, 50), expected);
    }
    let background = Style::parse("background-color", "50%").unwrap();
    assert!(document.set_style(node(&document, "a"), background).is_err());
}

#[test]
fn the_nearest_setting_wins_and_nothing_accumulates() {
    let mut document =
        styled(&[("inner", "fill-color", "40%"), ("outer", "fill-color", "#0000FF")]);
    document.set_style(document.picture().id(), Style::parse("intensity", "0%").unwrap()).unwrap();
    assert_eq!(colours(&document), [FADED, WHITE, WHITE, WHITE, WHITE]);
    set_style(&mut document, "inner", "fill-color", "inherit");
    assert_eq!(colours(&document)[0], BLUE);
    let twice = styled(&[("inner", "stroke-weight", "60%"), ("inner", "stroke-weight", "50%")]);
    assert!(draw(&twice) == draw(&styled(&[("inner", "stroke-weight", "2")])));
}

#[test]
fn of_overlapping_properties_the_later_counts() {
    let (fill, intensity) = (("inner", "fill-color", "#0000FF"), ("inner", "intensity", "40%"));
    assert_eq!(colours(&styled(&[fill, intensity])), [FADED; 5]);
    assert_eq!(colours(&styled(&[intensity, fill])), [BLUE, FADED, FADED, FADED, FADED]);
    let undone = styled(&[intensity, ("inner", "fill-color", "inherit")]);
    assert_eq!(colours(&undone), [ORANGE, FADED, FADED, FADED, FADED]);
}

#[test]
fn a_property_reads_back_in_the_mode_in_which_it_was_set() {
    let cases = [
        ("text-size", "225%"),
        ("stroke-weight", "0.35"),
        ("fill-color", "#E1E1E1"),
        ("stroke-color", "7%"),
        ("text-font", "Times-Roman"),
        ("stroke-type", "-3"),
        ("interior-style", "6"),
        ("edge-visibility", "off"),
        ("fill-offset", "0.2 0.5"),
    ];
    for (name, value) in cases {
        let (document, property) = (styled(&[("outer", name, value)]), name.parse().unwrap());
        assert_eq!(find(&document, "outer").style(property).unwrap().to_string(), value);
        assert_eq!(find(&document, "inner").style(property), None);
    }
    assert_eq!(StyleProperty::ALL.len(), 16);
}

#[test]
fn values_out_of_range_are_refused() {
    let mut document = styled(&[]);
    for (name, value) in [
        ("fill-color", "#F00"),
        ("fill-color", "red"),
        ("fill-color", "#+12345"),
        ("intensity", "101%"),
        ("intensity", "0.5"),
        ("stroke-weight", "0"),
        ("text-size", "-5%"),
        ("text-size", "NaN"),
        ("stroke-type", "16"),
        ("stroke-type", "-4"),
        ("interior-style", "5"),
        ("hatch-index", "7"),
        ("hatch-index", "-1"),
        ("pattern-index", "3"),
        ("fill-offset", "1"),
        ("opacity", "50%"),
    ] {
        let inner = node(&document, "inner");
        let result = Style::parse(name, value).and_then(|style| document.set_style(inner, style));
        assert_eq!(result.unwrap_err().code(), ExceptionCode::InvalidAccess, "{name}={value}");
    }
    assert!(draw(&document) == draw(&styled(&[])));
}

#[test]
fn an_intensity_of_nothing_whitens_markers_and_the_auxiliary_colour_too() {
    let cgm =
        sheet().marker_size(20).polymarker(&[(50, 50)]).transparency(false).auxiliary_colour(RED);
    let mut document =
        open(cgm.interior_style(testkit::Interior::Hatch).rectangle((5, 5), (30, 30)));
    let is_white = |document: &webcgm::Document| {
        let image = document.render(&webcgm::RenderOptions::new().width(100)).unwrap();
        image.to_rgba().iter().all(|&component| component == 255)
    };
    assert!(!is_white(&document));
    document.apply_companion(b"<webcgm intensity='0%'/>").unwrap();
    assert!(is_white(&document));
}
