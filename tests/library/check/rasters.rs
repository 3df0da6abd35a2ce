//! Cell arrays and tile arrays.

use testkit::{BLACK, Cgm, P, TileArray, WHITE, data_type};

use super::{breaks, retired, rule, valid};

fn bitonal(cgm: Cgm, compression: i32) -> Cgm {
    cgm.bitonal_tile(compression, 0, [WHITE, BLACK], &[], &[0; 2])
}

fn in_array(cgm: Cgm, tile: impl FnOnce(Cgm) -> Cgm) -> Cgm {
    cgm.begin_tile_array(TileArray::new((0, 9), [1, 1])).with(tile).end_tile_array()
}

fn tile(cgm: Cgm, compression: i32, precision: i32, model: &[i32]) -> Cgm {
    let record: Vec<_> = model.iter().map(|&it| (data_type::INDEX, vec![P::Index(it)])).collect();
    in_array(cgm, |cgm| cgm.tile(compression, 0, precision, &record, &[0; 4]))
}

#[test]
fn cell_arrays() {
    let array = |corners, size| {
        valid().integer_precision(32).cell_array_data(corners, size, 8, true, &[0; 4])
    };
    let upright = [(0, 9), (9, 0), (9, 9)];
    let outside = [[32_769, 1], [1, 32_769], [0, 1]];
    rule("T.19.9", &[[32_768, 32_768]], &outside, |size| array(upright, size));
    let outside = [[(0, 9), (9, 0), (0, 0)], [(0, 9), (8, 0), (9, 9)], [(0, 9), (9, 9), (9, 9)]];
    rule("T.19.9", &[[(9, 0), (0, 9), (0, 0)]], &outside, |corners| array(corners, [1, 1]));
}

#[test]
fn tile_arrays() {
    let array = |(tiles, cells_per_tile): ([i32; 2], [i32; 2])| {
        let array = TileArray { tiles, cells_per_tile, ..TileArray::new((0, 9), [1, 1]) };
        let cgm = valid().integer_precision(32).begin_tile_array(array);
        cgm.each(0..tiles[0] * tiles[1], |cgm, _| bitonal(cgm, 2)).end_tile_array()
    };
    let inside = [([64, 64], [512, 512]), ([8, 8], [4096, 4096]), ([1, 1], [32_768, 32_768])];
    let outside = [
        ([65, 1], [1, 1]),
        ([1, 65], [1, 1]),
        ([2, 1], [4097, 1]),
        ([2, 1], [1, 4097]),
        ([9, 8], [4096, 4096]),
        ([1, 1], [32_769, 32_768]),
    ];
    rule("T.15.8", &inside, &outside, array);
    let begun = |cell_path| {
        valid().begin_tile_array(TileArray { cell_path, ..TileArray::new((0, 9), [1, 1]) })
    };
    rule("T.15.8", &[0], &[1, 2, 3], |path| bitonal(begun(path), 2).end_tile_array());
    rule("ISO 8632-1", &[1], &[0, 2], |count| {
        begun(0).each(0..count, |cgm, _| bitonal(cgm, 2)).end_tile_array()
    });
    breaks("ISO 8632-1", bitonal(valid(), 2));
}

#[test]
fn compression_types() {
    rule("T.19.28", &[2, 5, 6], &[3, 4, 7, 9], |it| in_array(valid(), |cgm| bitonal(cgm, it)));
    rule("T.19.29", &[5, 6, 7, 9], &[3, 4, 8, 10], |it| tile(valid(), it, 8, &[1]));
    for compression in 0..=1 {
        retired("T.19.28", |cgm| in_array(cgm, |cgm| bitonal(cgm, compression)));
    }
    for compression in 0..=2 {
        retired("T.19.29", |cgm| tile(cgm, compression, 8, &[]));
    }
}

#[test]
fn jpeg_parameters() {
    rule("6.18", &[8], &[16], |precision| tile(valid(), 7, precision, &[1]));
    let outside = [&[][..], &[6], &[5], &[5, 6]];
    rule("6.18", &[&[0][..], &[4], &[5, 5]], &outside, |model| tile(valid(), 7, 8, model));
}
