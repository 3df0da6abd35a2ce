//! BITONAL TILE: T.4, T.6, bitmaps and runs.

use testkit::{BLACK, P, TileArray, WHITE, data_type};
use webcgm::WarningKind;

use super::pages::*;

pub const PICTURE: [&str; 6] = [
    "#...........",
    "###..####..#",
    ".##...##...#",
    "............",
    "############",
    "..#.#.#...##",
];

// The picture as libtiff codes it.
const T4_1D: &str = "0013548001359dba0011f8e1000900026a1c005d0e875180";
const T4_1D_FILLED: &str = "000135480001359dba00011f8e100001200001350e0001743a1d46";
const T4_2D: &str = "0019aa4000a1976a0031f8e1000845800cd43800832872872a20";
const T4_2D_FILLED: &str = "00019aa40001432ed400018fc708000108b0019a8700010650e50e5440";
const T6: &str = "26ab0cbb576b1164d438650e50e544004004";

/// T.6 from the `fax` crate, which shares no code with the decoder.
pub fn t6(width: usize, height: usize, black: impl Fn(usize, usize) -> bool) -> Vec<u8> {
    let mut encoder = fax::encoder::Encoder::new(fax::VecWriter::new());
    for y in 0..height {
        let colour = |x| if black(x, y) { fax::Color::Black } else { fax::Color::White };
        encoder.encode_line((0..width).map(colour), width as u32).unwrap();
    }
    encoder.finish().unwrap().finish()
}

fn tile(compression: i32, padding: i32, record: &[(i32, Vec<P>)], data: &[u8]) -> Chart {
    draw(
        one_tile(12, 6, |cgm| cgm.bitonal_tile(compression, padding, [WHITE, BLACK], record, data)),
        12,
    )
}

#[test]
fn every_facsimile_coding() {
    for (compression, data) in
        [(2, T6), (3, T4_1D), (3, T4_1D_FILLED), (4, T4_2D), (4, T4_2D_FILLED)]
    {
        tile(compression, 0, &[], &hex(data)).is(&PICTURE);
    }
}

#[test]
fn t6_needs_no_end_mark_and_may_be_followed_by_anything() {
    tile(2, 0, &[], &hex(T6)[..15]).is(&PICTURE);
    tile(2, 0, &[], &[hex(T6), vec![0xA5; 9]].concat()).is(&PICTURE);
}

#[test]
fn t6_rows_may_or_may_not_hold_their_padding() {
    tile(2, 16, &[], &hex(T6)).is(&PICTURE);
    let padded = t6(16, 6, |x, y| PICTURE[y].as_bytes().get(x) == Some(&b'#'));
    tile(2, 16, &[], &padded).is(&PICTURE);
}

#[test]
fn a_tile_may_be_t6_too() {
    let chart = draw(one_tile(12, 6, |cgm| cgm.tile(2, 0, 1, &[], &hex(T6))), 12);
    assert_eq!(chart.rows(), PICTURE.map(|row| row.replace('.', "~")));
}

#[test]
fn bitmaps_with_any_padding_stated_or_not() {
    for (stated, actual) in [(0, 1), (8, 8), (16, 16), (32, 32), (0, 8), (0, 32), (16, 1)] {
        tile(5, stated, &[], &pack(&bits(&PICTURE), actual)).is(&PICTURE);
    }
}

#[test]
fn runs_with_a_bit_for_their_value_or_alternating() {
    let record = [(data_type::INTEGER, vec![P::Integer(8)])];
    type Fields = Vec<(u32, u32)>;
    let runs = |run: &dyn Fn(usize, &[u8]) -> Fields| {
        let row = |row: &str| {
            row.as_bytes()
                .chunk_by(|a, b| a == b)
                .enumerate()
                .flat_map(|(i, cells)| run(i, cells))
                .collect()
        };
        PICTURE.map(row)
    };
    let valued = runs(&|_, cells| vec![(cells.len() as u32, 8), (u32::from(cells[0] == b'#'), 1)]);
    tile(6, 0, &record, &pack(&valued, 1)).is(&PICTURE);
    tile(6, 16, &record, &pack(&valued, 16)).is(&PICTURE);
    let alternating = runs(&|i, cells| {
        let empty_background = (i == 0 && cells[0] == b'#').then_some((0, 8));
        empty_background.into_iter().chain([(cells.len() as u32, 8)]).collect()
    });
    tile(6, 0, &record, &pack(&alternating, 1)).is(&PICTURE);
}

#[test]
fn truncated_t6_keeps_its_first_rows() {
    let gap = "~~~~~~~~~~~~";
    tile(2, 0, &[], &hex(T6)[..8])
        .is_damaged(&[PICTURE[0], PICTURE[1], PICTURE[2], PICTURE[3], gap, gap]);
}

#[test]
fn t4_resumes_after_a_damaged_row() {
    let mut data = hex(T4_1D_FILLED);
    data[7] = 0x41;
    let chart = tile(3, 0, &[], &data);
    assert_eq!(chart.warnings, [WarningKind::DamagedRaster]);
    assert_eq!(chart.rows()[0], PICTURE[0]);
    assert_eq!(chart.rows()[2..], PICTURE[2..]);
}

#[test]
fn a_grid_of_many_t6_tiles_is_the_picture_that_they_were_cut_from() {
    // Sparse rows above and dense rows below, since the two are kept in different forms.
    let black = |x: usize, y: usize| if y < 60 { x == 3 * y } else { (x * x + 3 * y) % 7 < 3 };
    let array =
        TileArray { tiles: [5, 8], image_cells: [470, 125], ..TileArray::new((0, 125), [100, 16]) };
    let cgm = (0..40).fold(page(470, 125).begin_tile_array(array), |cgm, i| {
        let data = t6(100, 16, |x, y| black(i % 5 * 100 + x, i / 5 * 16 + y));
        cgm.bitonal_tile(2, 0, [WHITE, BLACK], &[], &data)
    });
    let cgm = cgm.end_tile_array();
    let row = |y| (0..470).map(|x| if black(x, y) { '#' } else { '.' }).collect::<String>();
    assert_eq!(draw(cgm.clone(), 470).rows(), (0..125).map(row).collect::<Vec<_>>());

    let single =
        one_tile(470, 125, |cgm| cgm.bitonal_tile(2, 0, [WHITE, BLACK], &[], &t6(470, 125, black)));
    for width in [19, 94, 331] {
        assert_eq!(draw(cgm.clone(), width).pixels(), draw(single.clone(), width).pixels());
    }
}
