//! The geometry of tile arrays, and the tiles that need no codec.

use testkit::{BLUE, Cgm, P, RED, TileArray, data_type};
use webcgm::WarningKind;

use super::pages::*;

fn bitmap(cgm: Cgm, letters: &str) -> Cgm {
    cgm.tile(5, 0, 8, &[], colours(letters).as_flattened())
}

fn grid(page: Cgm, array: TileArray, tiles: &[&str]) -> Cgm {
    tiles.iter().fold(page.begin_tile_array(array), |cgm, tile| bitmap(cgm, tile)).end_tile_array()
}

/// Two by two tiles of two by two cells.
fn four(image_offset: [i32; 2], image_cells: [i32; 2]) -> TileArray {
    TileArray { tiles: [2, 2], image_offset, image_cells, ..TileArray::new((0, 4), [2, 2]) }
}

const FOUR: [&str; 4] = ["rrr#", "gg#g", "b#bb", "#yyy"];

#[test]
fn tiles_follow_the_path_and_then_the_line_progression() {
    draw(grid(page(4, 4), four([0, 0], [4, 4]), &FOUR), 4).is(&["rrgg", "r##g", "b##y", "bbyy"]);
}

#[test]
fn every_path_and_progression() {
    let directed = |position, cell_path, line_progression| {
        let array = TileArray { cell_path, line_progression, ..TileArray::new(position, [2, 2]) };
        draw(grid(page(2, 2), array, &["rgby"]), 2)
    };
    directed((0, 0), 0, 0).is(&["by", "rg"]);
    directed((0, 2), 0, 1).is(&["rg", "by"]);
    directed((2, 0), 1, 0).is(&["yg", "br"]);
    directed((0, 0), 1, 1).is(&["gy", "rb"]);
    directed((2, 2), 2, 0).is(&["gr", "yb"]);
    directed((2, 0), 2, 1).is(&["yb", "gr"]);
    directed((0, 2), 3, 0).is(&["rb", "gy"]);
    directed((2, 2), 3, 1).is(&["br", "yg"]);
}

#[test]
fn the_cell_size_counts_cells_in_a_vdc_unit() {
    let array = TileArray { cell_size: [0.5, 1.0], ..TileArray::new((0, 2), [2, 2]) };
    draw(grid(page(5, 2), array, &["rgby"]), 5).is(&["rrgg~", "bbyy~"]);
}

#[test]
fn the_image_is_cropped_to_its_offset_and_size() {
    draw(grid(page(4, 4), four([1, 1], [2, 3]), &FOUR), 4).is(&["~~~~", "~##~", "~##~", "~by~"]);
    draw(grid(page(4, 4), four([0, 0], [3, 3]), &FOUR), 4).is(&["rrg~", "r##~", "b##~", "~~~~"]);
}

#[test]
fn the_last_row_of_tiles_may_stop_where_the_image_does() {
    let cgm = grid(page(4, 4), four([0, 0], [4, 3]), &["rrr#", "gg#g", "b#", "#y"]);
    draw(cgm, 4).is(&["rrgg", "r##g", "b##y", "~~~~"]);
}

#[test]
fn surplus_data_is_ignored() {
    draw(one_tile(2, 2, |cgm| bitmap(cgm, "rgby#########")), 2).is(&["rg", "by"]);
}

#[test]
fn missing_tiles_leave_a_gap_and_a_warning() {
    let chart = draw(grid(page(4, 4), four([0, 0], [4, 4]), &FOUR[..3]), 4);
    chart.is_damaged(&["rrgg", "r##g", "b#~~", "bb~~"]);
}

#[test]
fn a_tile_of_unknown_compression_keeps_its_place() {
    let array = TileArray { tiles: [2, 1], image_cells: [2, 1], ..TileArray::new((0, 1), [1, 1]) };
    let cgm = bitmap(page(2, 1).begin_tile_array(array).tile(8, 0, 8, &[], &[1, 2]), "r");
    let chart = draw(cgm.end_tile_array(), 2);
    assert_eq!(chart.rows(), ["~r"]);
    assert_eq!(chart.warnings, [WarningKind::Unsupported]);
}

#[test]
fn null_tiles_are_all_background_or_all_foreground() {
    draw(one_tile(2, 1, |cgm| cgm.bitonal_tile(0, 0, [RED, BLUE], &[], &[])), 2).is(&["rr"]);
    draw(one_tile(2, 1, |cgm| cgm.bitonal_tile(1, 0, [RED, BLUE], &[], &[])), 2).is(&["bb"]);
    draw(one_tile(2, 1, |cgm| cgm.tile(0, 0, 8, &[], &[])), 2).is(&["~~"]);
    draw(one_tile(2, 1, |cgm| cgm.tile(1, 0, 8, &[], &[])), 2).is(&["##"]);
}

#[test]
fn indexed_rows_are_padded_as_the_tile_says() {
    let rows = [[2, 3, 4], [5, 1, 2]].map(|row| row.map(|index| (index, 4)).to_vec());
    for padding in [0, 8, 16, 32, 64] {
        let data = pack(&rows, padding.max(1));
        let cgm = indexed_page(3, 2).begin_tile_array(TileArray::new((0, 2), [3, 2]));
        draw(cgm.tile(5, padding as i32, 4, &[], &data).end_tile_array(), 3).is(&["rgb", "y#r"]);
    }
}

#[test]
fn the_record_gives_the_precision_of_run_counts() {
    for bits in [8, 16, 32] {
        let run = |count, letter| {
            [vec![(count, bits)], colours(letter)[0].map(|c| (c.into(), 8)).into()].concat()
        };
        let data = pack(&[[run(2, "r"), run(1, "g")].concat(), run(3, "b")], 1);
        let record = [(data_type::INTEGER, vec![P::Integer(bits as i32)])];
        draw(one_tile(3, 2, |cgm| cgm.tile(6, 0, 8, &record, &data)), 3).is(&["rrg", "bbb"]);
    }
}

#[test]
fn only_the_tiles_in_view_are_decoded() {
    let array = TileArray { tiles: [2, 1], image_cells: [4, 1], ..TileArray::new((0, 1), [2, 1]) };
    let cgm =
        |width| bitmap(page(width, 1).begin_tile_array(array), "rg").tile(7, 0, 8, &[], b"junk");
    draw(cgm(2).end_tile_array(), 2).is(&["rg"]);
    draw(cgm(4).end_tile_array(), 4).is_damaged(&["rg~~"]);
}

#[test]
fn the_row_padding_may_be_a_count_of_cells() {
    let row = [RED.to_vec(), testkit::BLUE.repeat(4), vec![0; 9]].concat();
    draw(one_tile(5, 3, |cgm| cgm.tile(5, 4, 8, &[], &row.repeat(3))), 5).is(&["rbbbb"; 3]);
}
