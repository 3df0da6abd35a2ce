//! JPEG and T.6 tiles stay as they are, and other cells lose nothing.

use jpeg_encoder::ColorType;
use testkit::{P, TileArray, data_type};
use webcgm::dom::Style;

use super::*;
use crate::cells::{bitonal::t6, jpeg::encode};

/// A row of `count` tiles of 32 cells of 1 mm, less the last `cut` columns.
fn tiles(count: i32, cut: i32, tile: impl Fn(Cgm) -> Cgm) -> Cgm {
    let image_cells = [count * 32 - cut, 32];
    let array = TileArray { tiles: [count, 1], image_cells, ..TileArray::new((10, 90), [32; 2]) };
    page().begin_tile_array(array).each(0..count, |cgm, _| tile(cgm)).end_tile_array()
}

fn photograph() -> Vec<u8> {
    let samples: Vec<u8> = (0..32 * 32 * 3_u32).map(|i| (i * i / 3 % 200) as u8).collect();
    encode(&samples, [32, 32], ColorType::Rgb, 0)
}

fn jpeg_tile(cgm: Cgm, file: &[u8]) -> Cgm {
    cgm.tile(7, 0, 8, &[5, 0].map(|code| (data_type::INDEX, vec![P::Index(code)])), file)
}

fn scan() -> Vec<u8> {
    t6(32, 32, |x, y| x < y)
}

fn filters(read: &Read) -> Vec<String> {
    read.marks().iter().map(|it| read.name(&read.stream(it.object).dict, "Filter")).collect()
}

/// A cell array whose cells are too small to be divided, at the top left of the page.
fn fine(columns: usize, cells: &[[u8; 3]]) -> Cgm {
    page().cell_array([(0, 100), (1, 99), (1, 100)], columns, cells)
}

#[test]
fn jpeg_tiles_are_embedded_once_as_they_are_and_cut_to_the_image() {
    let file = photograph();
    let read = pdf(tiles(2, 12, |cgm| jpeg_tile(cgm, &file)));
    let [left, right] = &read.marks()[..] else { panic!("not two images") };
    assert_eq!((filters(&read), left.object), (vec!["DCTDecode".to_owned(); 2], right.object));
    let decoded = |file: &[u8]| jpeg_decoder::Decoder::new(file).decode().unwrap();
    assert!(decoded(&read.stream(left.object).content) == decoded(&file));
    assert_at(left.bounds, [10.0, 58.0, 42.0, 90.0]);
    assert_at(right.bounds, [42.0, 58.0, 74.0, 90.0]);
    assert_at(right.clips[0], [42.0, 58.0, 62.0, 90.0]);
}

#[test]
fn a_t6_tile_keeps_its_code_and_its_colours() {
    let tile = |cgm: Cgm| cgm.bitonal_tile(2, 0, [GREEN, BLUE], &[], &scan());
    let read = pdf(tiles(1, 0, tile));
    let image = read.stream(read.marks()[0].object);
    assert!(filters(&read) == ["CCITTFaxDecode"] && image.content.starts_with(&scan()));
    let parameter = |key| read.find(&image.dict, &format!("DecodeParms/{key}")).unwrap().as_i64();
    assert_eq!(["K", "Columns", "Rows"].map(|key| parameter(key).unwrap()), [-1, 32, 32]);
    // The filter gives 0 for T.6's black, which is the foreground.
    assert_eq!(read.list(&image.dict, "ColorSpace")[3].as_str().unwrap(), [0, 0, 255, 0, 255, 0]);
}

#[test]
fn a_t6_tile_with_a_transparent_background_is_a_stencil() {
    let tile = |cgm: Cgm| cgm.bitonal_tile(2, 0, [WHITE, RED], &[], &scan());
    let array = page()
        .transparent_cell_colour(true, WHITE)
        .begin_tile_array(TileArray::new((10, 90), [32; 2]));
    let read = pdf(tile(array).end_tile_array());
    let mark = &read.marks()[0];
    let image = &read.stream(mark.object).dict;
    assert!(
        filters(&read) == ["CCITTFaxDecode"] && image.get(b"ImageMask").unwrap().as_bool().unwrap()
    );
    assert_eq!(
        (numbers(read.list(image, "Decode")), &mark.colour[..]),
        (vec![0.0, 1.0], &[1.0, 0.0, 0.0][..])
    );
}

#[test]
fn a_damaged_or_faded_tile_is_decoded() {
    let (file, code) = (photograph(), scan());
    for cgm in [
        tiles(1, 0, |cgm| jpeg_tile(cgm, &file[..file.len() * 3 / 4])),
        tiles(1, 0, |cgm| cgm.bitonal_tile(2, 0, [WHITE, BLACK], &[], &code[..code.len() / 2])),
    ] {
        let read = pdf(cgm);
        let warnings: Vec<_> = read.warnings.iter().map(|it| (it.kind(), it.count())).collect();
        assert_eq!(warnings, [(WarningKind::DamagedRaster, 1)]);
        assert_eq!(filters(&read), ["FlateDecode"]);
    }
    let mut faded = document(tiles(1, 0, |cgm| jpeg_tile(cgm, &file)));
    faded.set_style(faded.picture().id(), Style::RasterIntensity(0.5)).unwrap();
    assert_eq!(filters(&pdf_with(&faded, &RenderOptions::new())), ["FlateDecode"]);
}

#[test]
fn many_colours_are_kept_exactly() {
    let cells: Vec<_> =
        (0..400_u32).map(|i| [i as u8, (i / 2) as u8, (i * i / 700) as u8]).collect();
    let read = pdf(fine(20, &cells));
    let image = read.stream(read.marks()[0].object);
    assert_eq!(read.name(&image.dict, "ColorSpace"), "DeviceRGB");
    assert!(image.decompressed_content().unwrap() == cells.as_flattened());
}

#[test]
fn few_colours_get_a_palette_and_few_bits() {
    let [red, blue, grey] = [[255, 0, 0], [0, 0, 255], [9; 3]];
    let read = pdf(fine(5, &[red, blue, grey, red, blue].repeat(5)));
    let image = read.stream(read.marks()[0].object);
    assert_eq!(
        read.list(&image.dict, "ColorSpace")[3].as_str().unwrap(),
        [red, blue, grey].as_flattened()
    );
    assert_eq!(image.decompressed_content().unwrap(), [0b00_01_10_00, 0b01_00_00_00].repeat(5));
}

#[test]
fn transparent_cells_are_a_soft_mask() {
    let cells = [RED, BLUE, GREEN].repeat(3);
    let cgm = page().transparent_cell_colour(true, BLUE);
    let read = pdf(cgm.cell_array([(0, 100), (1, 99), (1, 100)], 3, &cells));
    let image = &read.stream(read.marks()[0].object).dict;
    let mask = read.find(image, "SMask").unwrap().as_stream().unwrap();
    assert_eq!(mask.decompressed_content().unwrap(), [255, 0, 255].repeat(3));
}

#[test]
fn large_cells_are_divided_so_that_readers_keep_their_edges() {
    let read = pdf(page().cell_array([(10, 90), (90, 10), (90, 90)], 2, &[BLACK, WHITE]));
    let mark = &read.marks()[0];
    assert_at(mark.bounds, [10.0, 10.0, 90.0, 90.0]);
    // 80 mm are 1,280 device pixels, and so 320 of the image.
    let row = [[0; 20], [255; 20]].concat();
    assert!(read.stream(mark.object).decompressed_content().unwrap() == row.repeat(320));
}
