//! What lets the picture beneath show: the transparent cell colour, alpha and clipping.

use testkit::{BLACK, Cgm, GREEN, Ink, P, RED, TileArray, WHITE, data_type};
use webcgm::dom::Style;

use super::pages::*;

#[test]
fn the_transparent_cell_colour_holds_until_it_is_turned_off() {
    let cgm = page(2, 2)
        .transparent_cell_colour(true, GREEN)
        .cell_array([(0, 2), (2, 1), (2, 2)], 2, &colours("rg"))
        .transparent_cell_colour(false, GREEN)
        .cell_array(whole(2, 1), 2, &colours("rg"));
    draw(cgm, 2).is(&["r~", "rg"]);
}

#[test]
fn escape_22_names_an_index_and_not_its_colour() {
    let on = (data_type::ENUMERATED, vec![P::Enumerated(1)]);
    let record = P::Record(vec![on, (data_type::COLOUR_INDEX, vec![P::Colour(Ink::Index(2))])]);
    let cgm = indexed_page(3, 1).colour_table(6, &[RED]).escape(22, record);
    draw(cgm.cell_array(whole(3, 1), 3, &[2, 6, 3]), 3).is(&["~rg"]);
}

#[test]
fn a_scan_with_transparent_paper_fades_into_what_is_beneath() {
    let cgm = page(4, 2)
        .transparent_cell_colour(true, WHITE)
        .begin_tile_array(TileArray::new((0, 2), [4, 2]));
    let cgm = cgm
        .bitonal_tile(5, 8, [WHITE, BLACK], &[], &pack(&bits(&["#...", "#..."]), 8))
        .end_tile_array();
    draw(cgm.clone(), 4).is(&["#~~~", "#~~~"]);
    draw(cgm, 2).is_near(0, 0, [0, 127, 127], 1);
}

#[test]
fn cells_have_alpha_in_the_rgb_alpha_model() {
    let cgm = Cgm::new(2, 1).colour_model(6).background_colour([0, 0, 255, 255]);
    let chart = draw(cgm.cell_array(whole(2, 1), 2, &[[255, 0, 0, 102], [255, 0, 0, 0]]), 2);
    chart.is_near(0, 0, [102, 0, 153], 1);
    chart.is_near(1, 0, [0, 0, 255], 0);
}

#[test]
fn escape_45_fades_a_raster() {
    let chart = draw(page(1, 1).alpha(0.2).cell_array(whole(1, 1), 1, &[RED]), 1);
    chart.is_near(0, 0, [51, 204, 204], 1);
}

#[test]
fn rasters_are_clipped() {
    let cgm = page(4, 2).clip_indicator(true).clip_rectangle((1, 0), (3, 1));
    draw(cgm.cell_array(whole(4, 2), 4, &colours("rgbyrgby")), 4).is(&["~~~~", "~gb~"]);
    let region =
        page(4, 2).begin_protection_region(1).rectangle((0, 0), (2, 2)).end_protection_region();
    let cgm = region.protection_region_indicator(1, 2).cell_array(whole(4, 2), 4, &colours("rgby"));
    draw(cgm, 4).is(&["rg~~", "rg~~"]);
}

#[test]
fn raster_intensity_fades_cells_towards_white() {
    let cgm =
        page(2, 1).transparent_cell_colour(true, GREEN).cell_array(whole(2, 1), 2, &[RED, GREEN]);
    let mut document = document(cgm);
    let style = Style::parse("raster-intensity", "40%").unwrap();
    document.set_style(document.picture().id(), style).unwrap();
    let chart = Chart::of(&document, 2);
    chart.is_near(0, 0, [255, 153, 153], 0);
    chart.is_near(1, 0, PAPER, 0);
}
