//! Colour models, tables, backgrounds and compositing.

use testkit::{BLACK, BLUE, Cgm, GREEN, Ink, RED};
use webcgm::Colour;

use super::{chart::*, page, shown};

/// Fills the pixel in column `x` of a page that is one pixel high.
fn dab(cgm: Cgm, x: i32, ink: impl Into<Ink>) -> Cgm {
    cgm.solid(ink).rectangle((x, 0), (x + 1, 1))
}

#[test]
fn tables_accumulate_and_earlier_primitives_keep_their_colour() {
    let cgm = Cgm::new(4, 1).indexed_colour().colour_table(10, &[RED]).colour_table(11, &[GREEN]);
    let cgm = dab(dab(cgm, 0, 10), 1, 11).colour_table(11, &[BLUE]).rectangle((2, 0), (3, 1));
    draw(dab(cgm, 3, 10), 4).is(&["rgbr"]);
}

#[test]
fn index_0_is_the_background_and_index_1_stands_out_from_it() {
    let page = || Cgm::new(2, 1).indexed_colour();
    draw(dab(page().background_colour(BLACK), 0, 1), 2).is(&[".#"]);
    draw(dab(page().background_colour(GREEN), 0, 0), 2).is(&["gg"]);
    draw(dab(page().without(2, 7).colour_table(0, &[GREEN]), 0, 1), 2).is(&["#g"]);
}

#[test]
fn index_0_sets_the_background_in_a_descriptor_and_only_a_missing_one_in_the_body() {
    let page = || Cgm::new(2, 1).indexed_colour();
    let described = page().in_picture_descriptor(|cgm| cgm.colour_table(0, &[GREEN]));
    draw(dab(described.colour_table(0, &[RED]), 0, 0), 2).is(&["rg"]);
    let clip_art = page().without(2, 7).colour_table(0, &[BLACK]).line_colour(0);
    draw(dab(clip_art, 0, 0), 2).is(&["#."]);
}

#[test]
fn each_selection_mode_keeps_its_own_colour() {
    let cgm = Cgm::new(3, 1).solid(RED).indexed_colour().colour_table(1, &[BLUE, GREEN]);
    let cgm = dab(cgm.rectangle((0, 0), (1, 1)), 1, 2).direct_colour().rectangle((2, 0), (3, 1));
    draw(cgm, 3).is(&["bgr"]);
}

#[test]
fn the_default_value_extent_ends_at_255_at_any_precision() {
    draw(dab(Cgm::new(2, 1).colour_precision(16), 0, RED), 2).is(&["r."]);
}

#[test]
fn the_value_extent_maps_each_component() {
    let cgm = Cgm::new(1, 1).colour_value_extent([10, 0, 100], [110, 50, 200]);
    draw(dab(cgm, 0, [30, 50, 100]), 1).is_near(0, 0, [51, 255, 0], 0);
    let deep = Cgm::new(1, 1).colour_precision(16);
    draw(dab(deep, 0, Ink::Direct(vec![0xFFFF, 0x3333, 0])), 1).is_near(0, 0, [255, 51, 0], 0);
}

#[test]
fn srgb_is_drawn_as_it_stands() {
    draw(dab(Cgm::new(1, 1).colour_model(7), 0, [12, 128, 240]), 1).is_near(
        0,
        0,
        [12, 128, 240],
        0,
    );
}

#[test]
fn the_alpha_models_composite_over_what_is_beneath() {
    for model in [6, 8] {
        let cgm = dab(Cgm::new(1, 1).colour_model(model), 0, [0, 0, 255, 255]);
        draw(dab(cgm, 0, [255, 0, 0, 51]), 1).is_near(0, 0, [51, 0, 204], 1);
    }
}

#[test]
fn cmyk_inks_subtract_from_white() {
    let cgm = dab(dab(Cgm::new(3, 1).colour_model(4), 0, [0, 255, 255, 0]), 1, [0, 0, 0, 255]);
    let chart = draw(dab(cgm, 2, [255, 0, 102, 51]), 3);
    assert_eq!(chart.pixels(), [RED, BLACK, [0, 204, 122]]);
}

#[test]
fn escape_45_applies_once_to_interior_and_edge() {
    let chart = shown(page().alpha(0.2).solid(BLUE).edged(RED, 10).rectangle((20, 20), (80, 80)));
    chart.is_near(50, 50, [204, 204, 255], 1);
    chart.is_near(17, 50, [255, 204, 204], 1);
    chart.is_near(22, 50, [255, 204, 204], 1);
}

#[test]
fn a_translucent_line_does_not_darken_where_it_crosses_itself() {
    let by_model = Cgm::new(100, 100).colour_model(6).line_colour([0, 0, 0, 51]);
    for cgm in [page().alpha(0.2), by_model] {
        let cgm = cgm.line_width(10).polyline(&[(10, 50), (90, 50), (50, 90), (50, 10)]);
        shown(cgm.clone()).is_near(50, 50, [204; 3], 1);
        // A second primitive does darken the first: 0.8² of white is left.
        shown(cgm.polyline(&[(20, 10), (20, 90)])).is_near(20, 50, [163; 3], 1);
    }
}

#[test]
fn a_background_may_be_translucent_or_transparent() {
    let pixels = |cgm: Cgm| [0, 1].map(|x| draw(cgm.clone(), 2).image.pixel(x, 0).unwrap());
    let escape = Cgm::new(2, 1).background_colour(BLUE).in_picture_descriptor(|cgm| cgm.alpha(0.4));
    assert_eq!(pixels(dab(escape, 0, RED)), [Colour::rgb(255, 0, 0), Colour::rgba(0, 0, 255, 102)]);
    let model = Cgm::new(2, 1).colour_model(6).background_colour([0, 0, 0, 0]);
    assert_eq!(
        pixels(dab(model, 0, [255, 0, 0, 51])),
        [Colour::rgba(255, 0, 0, 51), Colour::TRANSPARENT]
    );
}

#[test]
fn the_background_reaches_every_edge_whatever_the_rounding() {
    for width in [7, 33, 100, 161] {
        let pixels = draw(Cgm::new(100.0, 61.7).background_colour(GREEN), width).pixels();
        assert!(pixels.iter().all(|&pixel| pixel == GREEN), "{width}");
    }
}

/// The colours of a cell array, a pattern and a fill, all of `colour`, under a clear-text
/// descriptor.
fn in_clear_text(descriptor: &str, local_precision: u32, colour: &str) -> [[u8; 3]; 3] {
    let text = format!(
        "BEGMF ''; {descriptor} BEGPIC ''; COLRMODE direct; VDCEXT 0 0 3 1; BEGPICBODY;
         CELLARRAY 0 1 1 0 1 1 1 1 {local_precision} ({colour});
         PATTABLE 1 1 1 {local_precision} ({colour}); INTSTYLE pat; RECT 1 0 2 1;
         INTSTYLE solid; FILLCOLR {colour}; RECT 2 0 3 1; ENDPIC; ENDMF;"
    );
    let document = webcgm::Document::new(&webcgm::Metafile::parse(text.as_bytes()).unwrap());
    Chart::of(&document, 3).pixels().try_into().unwrap()
}

#[test]
fn a_precision_of_clear_text_need_not_fill_its_bits() {
    for most in [100, 1000, 4095] {
        let descriptor = format!("COLRPREC {most}; COLRVALUEEXT 0 0 0 {most} {most} {most};");
        for local in [0, most] {
            let found = in_clear_text(&descriptor, local, &format!("{most} {} 0", most / 5));
            assert_eq!(found, [[255, 51, 0]; 3], "{most} {local}");
        }
    }
    // The default extent is 0 to 255 (ISO 8632-4, clause 8).
    assert_eq!(in_clear_text("COLRPREC 127;", 0, "100 100 100"), [[100; 3]; 3]);
}

#[test]
fn a_pattern_has_a_precision_of_its_own_like_a_cell_array() {
    assert_eq!(in_clear_text("", 1, "1 0 1"), [[255, 0, 255], [255, 0, 255], [1, 0, 1]]);
}
