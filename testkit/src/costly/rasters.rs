//! Files whose rasters are costly to decode or to show.

use std::io::Write;

use flate2::{Compression, Crc, write::ZlibEncoder};

use super::Job::{Bitonal, Declared, Dump, Jpeg, Pdf, Png, Poster, Svg, Tiff};
use super::stream::{lengthened, noise, page, repeated, repeated_before};
use super::{Case, Job};
use crate::{BLACK, Cgm, RED, TileArray, WHITE};

const EVERY_FORMAT: &[Job] = &[Png, Svg, Pdf];

const CORNERS: [(i32, i32); 3] = [(0, 1000), (1000, 0), (1000, 1000)];

/// Begins an array of `tiles` of `cells` each that covers the page.
fn sheet(cgm: Cgm, tiles: [i32; 2], cells: [i32; 2]) -> Cgm {
    let image_cells = [0, 1].map(|axis| tiles[axis] * cells[axis]);
    let cell_size = image_cells.map(|count| f64::from(count) / 1000.0);
    cgm.begin_tile_array(TileArray {
        tiles,
        cell_size,
        image_cells,
        ..TileArray::new((0, 1000), cells)
    })
}

/// A cell array of indexes, whose list is about `length` bytes of `unit`.
fn cell_array(size: [usize; 2], bits: i32, packed: bool, unit: &[u8], length: usize) -> Vec<u8> {
    let size = size.map(|count| count.min(i32::MAX as usize) as i32);
    let head = |it: Cgm| it.cell_array_data(CORNERS, size, bits, packed, &[]);
    lengthened(page().indexed_colour(), head, unit, length)
}

/// A square JPEG image of one grey, in which a block of each component takes two bits.
fn jpeg(side: u16, is_progressive: bool) -> Vec<u8> {
    let segment = |code: u8, body: &[u8]| {
        [&[0xFF, code][..], &(body.len() as u16 + 2).to_be_bytes(), body].concat()
    };
    let size = [side, side].map(u16::to_be_bytes).concat();
    let frame = [&[8][..], &size, &[3, 1, 0x11, 0, 2, 0x11, 0, 3, 0x11, 0]].concat();
    // Each table has one code of one bit, for the symbol 0.
    let table = |class: u8| segment(0xC4, &[&[class, 1][..], &[0; 16]].concat());
    let last_coefficient = if is_progressive { 0 } else { 63 };
    let blocks = 3 * usize::from(side.div_ceil(8)).pow(2);
    [
        vec![0xFF, 0xD8],
        segment(0xDB, &[&[0][..], &[1; 64]].concat()),
        segment(if is_progressive { 0xC2 } else { 0xC0 }, &frame),
        [table(0x00), table(0x10)].concat(),
        segment(0xDA, &[3, 1, 0, 2, 0, 3, 0, 0, last_coefficient, 0]),
        vec![0; blocks.div_ceil(4)],
        vec![0xFF, 0xD9],
    ]
    .concat()
}

fn jpeg_sheet(bytes: usize, is_progressive: bool) -> Vec<u8> {
    let side = (bytes / if is_progressive { 27 } else { 15 }).isqrt() as u16;
    let head = sheet(page(), [1, 1], [side.into(); 2]);
    head.tile(7, 0, 8, &[], &jpeg(side, is_progressive)).end_tile_array().finish()
}

/// A black PNG image of 8 bits of grey.
fn png(width: u32, height: u32) -> Vec<u8> {
    let chunk = |name: &[u8], body: &[u8]| {
        let (mut crc, named) = (Crc::new(), [name, body].concat());
        crc.update(&named);
        [&(body.len() as u32).to_be_bytes()[..], &named, &crc.sum().to_be_bytes()].concat()
    };
    let (mut encoder, row) =
        (ZlibEncoder::new(Vec::new(), Compression::fast()), vec![0; width as usize + 1]);
    let rows =
        (0..height).try_for_each(|_| encoder.write_all(&row)).and_then(|()| encoder.finish());
    let header = [&width.to_be_bytes()[..], &height.to_be_bytes(), &[8, 0, 0, 0, 0]].concat();
    [chunk(b"IHDR", &header), chunk(b"IDAT", &rows.expect("a Vec takes any bytes"))].concat()
}

pub const CASES: &[Case] = &[
    Case::new("null-tiles", EVERY_FORMAT, |_| {
        let null = |it| sheet(it, [1, 1], [4096; 2]).bitonal_tile(1, 0, [WHITE, BLACK], &[], &[]);
        repeated(page(), 1500, |it| null(it).end_tile_array())
    }),
    // In T.6, a row like the one before it is a single 1.
    Case::new("blank-scans", EVERY_FORMAT, |_| {
        let scan =
            |it| sheet(it, [1, 1], [4096; 2]).bitonal_tile(2, 0, [WHITE, BLACK], &[], &[0xFF; 512]);
        repeated(page(), 1500, |it| scan(it).end_tile_array())
    }),
    Case::new("tall-scan", &[Png, Pdf, Declared], |bytes| {
        let head = sheet(page(), [1, 1], [2, (bytes / 9) as i32]);
        lengthened(
            head,
            |it| it.bitonal_tile(2, 0, [WHITE, BLACK], &[], &[0xFF]),
            &[0xFF],
            bytes / 72,
        )
    }),
    Case::new("thin-tiles", EVERY_FORMAT, |bytes| {
        let rows = (bytes / 3000) as i32;
        let tile = |cgm: Cgm, ink| cgm.bitonal_tile(1, 0, [WHITE, ink], &[], &[]);
        let pair = |it: Cgm| it.each([BLACK, RED], tile);
        repeated_before(
            sheet(page(), [1, rows], [4000, 1]),
            rows as usize / 2,
            pair,
            Cgm::end_tile_array,
        )
    }),
    Case::new("wide-row", &[Png, Svg, Pdf, Dump], |bytes| {
        cell_array([bytes * 2, 1], 2, true, &[0x1B], bytes / 2)
    }),
    Case::new("bitonal-row", &[Png, Pdf], |bytes| {
        cell_array([bytes * 4, 1], 1, true, &[0x55], bytes / 2)
    }),
    Case::new("empty-runs", &[Png, Dump], |bytes| cell_array([9, 9], 1, false, &[0], bytes / 2)),
    Case::new("rows-of-runs", &[Png], |bytes| {
        cell_array([1, bytes / 24], 8, false, &[0, 0, 0, 1, 1, 0], bytes / 4)
    }),
    Case::new("noise", &[Poster, Svg, Pdf, Tiff, Bitonal, Jpeg], |bytes| {
        let side = (bytes / 6).isqrt() / 2 * 2;
        let head = |it: Cgm| it.cell_array_data(CORNERS, [side as i32; 2], 8, true, &[]);
        lengthened(page(), head, &noise(32_760), 3 * side * side)
    }),
    Case::new("jpeg", &[Png, Pdf], |bytes| jpeg_sheet(bytes, false)),
    Case::new("progressive-jpeg", &[Png, Pdf], |bytes| jpeg_sheet(bytes, true)),
    Case::new("png-tiles", &[Png, Pdf, Declared], |bytes| {
        let side = (bytes / 2).min(250 << 20).isqrt() as u32;
        let image = png(side, side);
        let tile = |it: Cgm| it.tile(9, 0, 8, &[], &image);
        repeated_before(sheet(page(), [2, 2], [side as i32; 2]), 4, tile, Cgm::end_tile_array)
    }),
];
