//! PNG tiles, put together here from the specification's chunks.

use std::io::Write;

use flate2::{Compression, Crc, write::ZlibEncoder};
use testkit::{Cgm, GREEN, P, TileArray, data_type};

use super::pages::*;

fn chunk(name: &[u8; 4], body: &[u8]) -> Vec<u8> {
    let mut crc = Crc::new();
    crc.update(&[name, body].concat());
    [&(body.len() as u32).to_be_bytes(), name, body, &crc.sum().to_be_bytes()].concat()
}

pub fn header([width, height]: [u32; 2], depth: u8, colour_type: u8) -> Vec<u8> {
    chunk(
        b"IHDR",
        &[&width.to_be_bytes()[..], &height.to_be_bytes(), &[depth, colour_type, 0, 0, 0]].concat(),
    )
}

/// Unfiltered rows, stored without compression.
pub fn image_data(rows: &[&[u8]]) -> Vec<u8> {
    let mut encoder = ZlibEncoder::new(Vec::new(), Compression::none());
    rows.iter().for_each(|row| encoder.write_all(&[&[0], *row].concat()).unwrap());
    chunk(b"IDAT", &encoder.finish().unwrap())
}

pub fn add(cgm: Cgm, header: &[u8], data: &[u8]) -> Cgm {
    cgm.tile(9, 0, 8, &[(data_type::BITSTREAM, vec![P::Bytes(header.into())])], data)
}

fn tile(header: &[u8], data: &[u8]) -> Chart {
    draw(one_tile(2, 2, |cgm| add(cgm, header, data)), 2)
}

fn rgb() -> (Vec<u8>, Vec<u8>) {
    (
        header([2, 2], 8, 2),
        image_data(&[colours("rg").as_flattened(), colours("by").as_flattened()]),
    )
}

#[test]
fn the_header_is_in_the_record_and_iend_is_optional() {
    let (header, data) = rgb();
    tile(&header, &[&data[..], &chunk(b"IEND", &[])].concat()).is(&["rg", "by"]);
    tile(&header, &data).is(&["rg", "by"]);
    tile(&header, &[&data[..], &[0]].concat()).is(&["rg", "by"]);
}

#[test]
fn a_palette_and_its_transparency_are_in_the_record() {
    let palette = chunk(b"PLTE", colours("rgby").as_flattened());
    let record = [header([2, 2], 2, 3), palette, chunk(b"tRNS", &[255, 0])].concat();
    tile(&record, &image_data(&[&[0b0001_0000], &[0b1011_0000]])).is(&["r~", "by"]);
}

#[test]
fn indexes_without_a_palette_are_of_the_colour_table() {
    let cgm = indexed_page(2, 1).begin_tile_array(TileArray::new((0, 1), [2, 1]));
    let cgm = add(cgm, &header([2, 1], 8, 3), &image_data(&[&[5, 2]]));
    draw(cgm.end_tile_array(), 2).is(&["yr"]);
}

#[test]
fn greys_alpha_and_sixteen_bits() {
    tile(&header([2, 2], 1, 0), &image_data(&[&[0x80], &[0x40]])).is(&[".#", "#."]);
    let keyed = [header([2, 2], 4, 0), chunk(b"tRNS", &[0, 7])].concat();
    tile(&keyed, &image_data(&[&[0xF7], &[0x70]])).is(&[".~", "~#"]);
    tile(&header([2, 2], 16, 0), &image_data(&[&[255, 255, 0, 0][..]; 2])).is(&[".#", ".#"]);
    tile(&header([2, 2], 8, 4), &image_data(&[&[0, 255, 0, 0][..]; 2])).is(&["#~", "#~"]);
    let translucent =
        tile(&header([2, 2], 8, 6), &image_data(&[&[255, 0, 0, 255, 255, 0, 0, 51][..]; 2]));
    translucent.is_near(0, 0, [255, 0, 0], 0);
    translucent.is_near(1, 0, [51, 204, 204], 1);
}

#[test]
fn a_whole_interlaced_file_from_imagemagick() {
    let file = hex(
        "89504e470d0a1a0a0000000d494844520000000c000000060100000001a89272ba000000214944415408d7\
         637060686060607800c46b18fe30640069890486ff1f18ae1e0000500807ad88c985000000000049454e44ae426082",
    );
    let chart = draw(one_tile(12, 6, |cgm| cgm.tile(9, 0, 1, &[], &file)), 12);
    chart.is(&super::bitonal::PICTURE);
}

#[test]
fn a_truncated_image_keeps_its_first_rows() {
    let (header, data) = rgb();
    tile(&header, &data[..data.len() - 11]).is_damaged(&["rg", "~~"]);
}

#[test]
fn the_transparent_cell_colour_applies() {
    let (header, data) = rgb();
    let cgm = page(2, 2)
        .transparent_cell_colour(true, GREEN)
        .begin_tile_array(TileArray::new((0, 2), [2, 2]));
    draw(add(cgm, &header, &data).end_tile_array(), 2).is(&["r~", "by"]);
}
