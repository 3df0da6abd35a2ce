//! CELL ARRAY.

use testkit::{BLUE, Cgm, RED};

use super::pages::*;

const PRECISIONS: [u32; 7] = [1, 2, 4, 8, 16, 24, 32];

fn array(page: Cgm, precision: u32, packed: bool, data: &[u8]) -> Chart {
    draw(page.cell_array_data(whole(3, 2), [3, 2], precision as i32, packed, data), 3)
}

#[test]
fn the_first_row_runs_from_p_to_r() {
    let oriented =
        |corners: [(i32, i32); 3]| draw(page(2, 2).cell_array(corners, 2, &colours("rgby")), 2);
    oriented([(0, 2), (2, 0), (2, 2)]).is(&["rg", "by"]);
    oriented([(2, 2), (0, 0), (0, 2)]).is(&["gr", "yb"]);
    oriented([(0, 0), (2, 2), (2, 0)]).is(&["by", "rg"]);
    oriented([(2, 0), (0, 2), (0, 0)]).is(&["yb", "gr"]);
    oriented([(0, 2), (2, 0), (0, 0)]).is(&["rb", "gy"]);
    oriented([(2, 2), (0, 0), (2, 0)]).is(&["br", "yg"]);
    oriented([(0, 0), (2, 2), (0, 2)]).is(&["gy", "rb"]);
    oriented([(2, 0), (0, 2), (2, 2)]).is(&["yg", "br"]);
}

#[test]
fn a_skewed_array_fills_its_parallelogram() {
    let cgm = page(10, 4).cell_array([(-0.25, 4.0), (9.75, 0.0), (5.75, 4.0)], 2, &colours("rgby"));
    draw(cgm, 10).is(&["rrrggg~~~~", "~rrrggg~~~", "~~bbbyyy~~", "~~~bbbyyy~"]);
}

#[test]
fn a_flipped_extent_flips_the_cells() {
    let cgm = page(2, 2).vdc_extent((0, 2), (2, 0)).cell_array(whole(2, 2), 2, &colours("rgby"));
    draw(cgm, 2).is(&["by", "rg"]);
}

#[test]
fn indexes_at_every_precision_packed_and_in_runs() {
    for bits in PRECISIONS {
        let top = if bits == 1 { 1 } else { 3 };
        let expected = if bits == 1 { ["~##", "#~~"] } else { ["~gg", "#~~"] };
        let cells = [[0, top, top], [1, 0, 0]].map(|row| row.map(|index| (index, bits)).to_vec());
        array(indexed_page(3, 2), bits, true, &pack(&cells, 16)).is(&expected);
        let run = |first, second| vec![(1, 16), (first, bits), (2, 16), (second, bits)];
        array(indexed_page(3, 2), bits, false, &pack(&[run(0, top), run(1, 0)], 16)).is(&expected);
    }
}

#[test]
fn direct_colours_at_every_precision_packed_and_in_runs() {
    for bits in PRECISIONS {
        let cell = |letter: &str| {
            colours(letter)[0].map(|c| (u32::from(c / 255) * (u32::MAX >> (32 - bits)), bits))
        };
        let cells = [["r", "g", "g"], ["b", "y", "y"]].map(|row| row.map(cell).concat());
        array(page(3, 2), bits, true, &pack(&cells, 16)).is(&["rgg", "byy"]);
        let run = |a, b| [&[(1, 16)][..], &cell(a), &[(2, 16)], &cell(b)].concat();
        array(page(3, 2), bits, false, &pack(&[run("r", "g"), run("b", "y")], 16))
            .is(&["rgg", "byy"]);
    }
}

#[test]
fn precision_0_is_that_of_the_metafile() {
    let cells = [[2, 300, 2], [1, 1, 300]].map(|row| row.map(|index| (index, 16)).to_vec());
    let page = indexed_page(3, 2).colour_index_precision(16).colour_table(300, &[BLUE]);
    array(page, 0, true, &pack(&cells, 16)).is(&["rbr", "##b"]);
}

#[test]
fn the_colour_value_extent_scales_cells() {
    let cgm = Cgm::new(1, 1).colour_value_extent([0, 0, 0], [100, 100, 100]);
    draw(cgm.cell_array(whole(1, 1), 1, &[[100, 20, 0]]), 1).is_near(0, 0, [255, 51, 0], 0);
}

#[test]
fn cells_keep_their_colour_when_the_index_is_redefined() {
    let cgm = indexed_page(2, 1)
        .cell_array(whole(1, 1), 1, &[4])
        .colour_table(4, &[RED])
        .cell_array([(1, 1), (2, 0), (2, 1)], 1, &[4]);
    draw(cgm, 2).is(&["br"]);
}

#[test]
fn the_padding_of_rows_is_inferred_from_the_length() {
    let rows = [[2, 3, 4, 5, 1], [1, 2, 3, 4, 5], [5, 1, 2, 3, 4]];
    let cells = rows.map(|row| row.map(|index| (index, 8)).to_vec());
    let runs = rows.map(|row| row.map(|index| [(1, 16), (index, 8)]).concat());
    for (packed, rows) in [(true, &cells), (false, &runs)] {
        for padding in [8, 16, 32] {
            let cgm = indexed_page(5, 3).cell_array_data(
                whole(5, 3),
                [5, 3],
                8,
                packed,
                &pack(rows, padding),
            );
            draw(cgm, 5).is(&["rgby#", "#rgby", "y#rgb"]);
        }
    }
}

#[test]
fn the_last_row_needs_no_padding() {
    array(indexed_page(3, 2), 8, true, &[2, 3, 4, 0, 5, 1, 2]).is(&["rgb", "y#r"]);
}

#[test]
fn a_run_that_overshoots_its_row_is_clamped() {
    let rows = [vec![(1, 16), (2, 8), (900, 16), (3, 8)], vec![(4, 16), (4, 8)]];
    array(indexed_page(3, 2), 8, false, &pack(&rows, 16)).is(&["rgg", "bbb"]);
}

#[test]
fn a_short_list_keeps_the_cells_that_it_has() {
    array(indexed_page(3, 2), 8, true, &[2, 3, 4, 0, 5]).is_damaged(&["rgb", "y~~"]);
    array(indexed_page(3, 2), 8, false, &[0, 3, 2, 0, 0, 2, 3]).is_damaged(&["rrr", "gg~"]);
}

#[test]
fn the_rows_of_a_pattern_are_not_padded_unless_its_length_shows_it() {
    let rows = ["#......"; 7];
    // Seven bytes hold these cells both unpadded and with each row padded to a byte.
    for padding in [1, 16] {
        let head = [1, 7, 7, 1].map(testkit::P::Integer);
        let table = [&head[..], &[testkit::P::Bytes(pack(&bits(&rows), padding))]].concat();
        let cgm = indexed_page(7, 7).element(5, 32, table).pattern_size((0, 7), (7, 0));
        let cgm = cgm.interior_style(testkit::Interior::Pattern).rectangle((0, 0), (7, 7));
        draw(cgm, 7).is(&["#~~~~~~"; 7]);
    }
}
