//! Sizes that the data cannot fill, and damaged data of every compression.

use jpeg_encoder::ColorType;
use proptest::{collection::vec, prelude::*, test_runner::RngSeed};
use testkit::{BLACK, Cgm, RED, TileArray, WHITE};
use webcgm::{ErrorKind, Limit, Limits, Metafile, WarningKind};

use super::{bitonal::t6, jpeg, pages::*, png};

/// A page filled by one tile of 65,535 cells a side.
fn vast(tile: impl FnOnce(Cgm) -> Cgm) -> Chart {
    let array = TileArray { cell_size: [65535.0 / 4.0; 2], ..TileArray::new((0, 4), [65535; 2]) };
    draw(tile(page(4, 4).integer_precision(32).begin_tile_array(array)).end_tile_array(), 4)
}

#[test]
fn a_size_that_the_data_cannot_fill_is_only_a_warning() {
    let mut huge_jpeg = jpeg::encode(&[0; 192], [8, 8], ColorType::Rgb, 0);
    let frame = huge_jpeg.windows(2).position(|marker| marker == [0xFF, 0xC0]).unwrap();
    huge_jpeg[frame + 5..frame + 9].fill(0xFF);
    let mut charts: Vec<_> =
        (2..=6).map(|kind| vast(|cgm| cgm.tile(kind, 0, 8, &[], &[0x35; 6]))).collect();
    charts.push(vast(|cgm| cgm.tile(7, 0, 8, &[], &huge_jpeg)));
    charts.push(vast(|cgm| {
        png::add(cgm, &png::header([65535; 2], 8, 6), &png::image_data(&[&[0; 9]]))
    }));
    for chart in charts {
        chart.is_damaged(&["~~~~"; 4]);
    }
}

#[test]
fn a_vast_plain_sheet_costs_little() {
    vast(|cgm| cgm.bitonal_tile(1, 0, [WHITE, RED], &[], &[])).is(&["rrrr"; 4]);
    // In T.6 a one bit repeats the blank row above.
    vast(|cgm| cgm.bitonal_tile(2, 0, [WHITE, BLACK], &[], &[0xFF; 8192])).is(&["...."; 4]);
}

#[test]
fn too_many_cells_are_refused_by_name() {
    let bytes = page(2, 2).cell_array(whole(2, 2), 2, &colours("rgby")).finish();
    let error =
        Metafile::parse_with(&bytes, &Limits::new().with(Limit::RasterCells, 3)).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::LimitExceeded(Limit::RasterCells));
    assert_eq!(error.element(), Some("CELL ARRAY"));
}

#[test]
fn a_raster_without_cells_or_area_is_skipped_with_a_warning() {
    let no_size = TileArray { cell_size: [0.0, 1.0], ..TileArray::new((0, 1), [1, 1]) };
    for cgm in [
        page(1, 1).cell_array_data(whole(1, 1), [0, -1], 8, true, &[]),
        page(1, 1).cell_array([(0, 0), (1, 1), (1, 1)], 1, &[RED]),
        page(1, 1).begin_tile_array(no_size).tile(5, 0, 8, &[], &RED).end_tile_array(),
    ] {
        let chart = draw(cgm, 1);
        assert_eq!((chart.rows(), chart.warnings), (vec!["~".into()], vec![WarningKind::BadValue]));
    }
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(5), failure_persistence: None, cases: 1500, ..Default::default() })]

    #[test]
    fn a_damaged_tile_spares_the_rest_of_the_picture(
        compression in prop::sample::select(&[2, 3, 4, 5, 6, 7, 9][..]),
        padding in 0..40,
        precision in 0..33,
        width in 2_u32..60,
        damage in vec(any::<(prop::sample::Index, u8)>(), 1..4),
    ) {
        let samples: Vec<u8> = (0..768_u32).map(|i| (i * 7) as u8).collect();
        let mut data = match compression {
            7 => jpeg::encode(&samples, [16, 16], ColorType::Rgb, 0),
            9 => [png::header([16, 16], 8, 2), png::image_data(&samples.chunks(48).collect::<Vec<_>>())].concat(),
            _ => t6(16, 16, |x, y| x * y % 5 == 0),
        };
        damage.iter().for_each(|(at, byte)| *at.get_mut(&mut data) = *byte);
        let cgm = page(32, 32)
            .begin_tile_array(TileArray::new((0, 32), [16, 16]))
            .tile(compression, padding, precision, &[], &data)
            .end_tile_array()
            .cell_array([(16, 16), (32, 0), (32, 16)], 1, &[RED]);
        prop_assert_eq!(draw(cgm, width).pixels().pop(), Some(RED));
    }
}
