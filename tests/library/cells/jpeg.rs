//! JPEG tiles, coded by `jpeg-encoder`.

use jpeg_encoder::{ColorType, Encoder};
use testkit::{BLUE, P, RED, data_type};
use webcgm::WarningKind;

use super::pages::*;

pub const ORANGE: [u8; 3] = [200, 120, 80];

pub fn encode(samples: &[u8], [width, height]: [u16; 2], kind: ColorType, restart: u16) -> Vec<u8> {
    let mut data = Vec::new();
    let mut encoder = Encoder::new(&mut data, 100);
    encoder.set_restart_interval(restart);
    encoder.encode(samples, width, height, kind).unwrap();
    data
}

/// An image of one colour whose components are stored as given, with no marker to explain them.
pub fn bare(components: &[u8]) -> Vec<u8> {
    let kind = if components.len() == 4 { ColorType::Ycck } else { ColorType::Ycbcr };
    let mut data = encode(&components.repeat(64), [8, 8], kind, 0);
    while data[3] & 0xF0 == 0xE0 {
        data.drain(2..4 + usize::from(data[5]));
    }
    data
}

fn tile(size: [i32; 2], model: &[i32], data: &[u8]) -> Chart {
    let record: Vec<_> =
        model.iter().map(|&code| (data_type::INDEX, vec![P::Index(code)])).collect();
    draw(one_tile(size[0], size[1], |cgm| cgm.tile(7, 0, 8, &record, data)), size[0] as u32)
}

#[test]
fn every_colour_model_of_the_record() {
    // ORANGE in each model, with colour differences about 128.
    let models: [(&[i32], &[u8]); 10] = [
        (&[0], &ORANGE),
        (&[1], &ORANGE),
        (&[2], &[148, 128 + 28, 128 + 35]),
        (&[3], &[148, 128 + 60, 128 + 35]),
        (&[4], &[0, 102, 153, 55]),
        (&[5, 0], &[139, 128 - 33, 128 + 43]),
        (&[5, 1], &[139, 128 + 43, 128 - 33]),
        (&[5, 2], &[139, 128 - 29, 128 + 53]),
        (&[5, 3], &[139, 128 + 61, 128 + 4]),
        (&[5, 4], &[138, 128 + 40, 128 + 40]),
    ];
    for (model, components) in models {
        let chart = tile([8, 8], model, &bare(components));
        assert_eq!(chart.warnings, []);
        println!("model {model:?}");
        chart.is_near(4, 4, ORANGE, 3);
    }
}

#[test]
fn adt_is_drawn_in_grey_with_a_warning() {
    let chart = tile([8, 8], &[5, 5], &bare(&[139, 90, 170]));
    chart.is_near(4, 4, [139; 3], 1);
    assert_eq!(chart.warnings, [WarningKind::Unsupported]);
}

#[test]
fn an_ordinary_jpeg_file_keeps_its_colours_whatever_the_record_says() {
    let jfif = encode(&ORANGE.repeat(64), [8, 8], ColorType::Rgb, 0);
    for model in [&[][..], &[0], &[1], &[5, 0]] {
        tile([8, 8], model, &jfif).is_near(4, 4, ORANGE, 3);
    }
    tile([8, 8], &[5, 0], &encode(&[77; 64], [8, 8], ColorType::Luma, 0)).is_near(4, 4, [77; 3], 1);
    for kind in [ColorType::Cmyk, ColorType::CmykAsYcck] {
        let adobe = encode(&[0, 102, 153, 55].repeat(64), [8, 8], kind, 0);
        tile([8, 8], &[4], &adobe).is_near(4, 4, ORANGE, 3);
    }
}

#[test]
fn an_image_larger_than_its_tile_is_cropped() {
    let data = encode(&[RED.repeat(128), BLUE.repeat(128)].concat(), [16, 16], ColorType::Rgb, 0);
    let chart = tile([10, 10], &[5, 0], &data);
    chart.is_near(9, 7, RED, 3);
    chart.is_near(9, 8, BLUE, 3);
}

#[test]
fn a_truncated_image_keeps_its_first_rows() {
    let samples: Vec<u8> = (0..16 * 64_u32).map(|i| (i * i / 3 % 200) as u8).collect();
    for (restart, ending) in [(0, &[][..]), (0, &[0xFF, 0xD9]), (2, &[])] {
        let data = encode(&samples, [16, 64], ColorType::Luma, restart);
        let cut = tile([16, 64], &[1], &[&data[..data.len() * 3 / 4], ending].concat());
        assert_eq!(cut.warnings, [WarningKind::DamagedRaster]);
        assert_eq!(cut.pixels()[..16 * 32], tile([16, 64], &[1], &data).pixels()[..16 * 32]);
        assert_eq!(cut.rows()[56], "~".repeat(16));
    }
}

#[test]
fn the_end_marker_may_be_missing() {
    let data = encode(&ORANGE.repeat(64), [8, 8], ColorType::Rgb, 0);
    let chart = tile([8, 8], &[5, 0], &data[..data.len() - 2]);
    chart.is_near(7, 7, ORANGE, 3);
    assert_eq!(chart.warnings, []);
}

fn textured(kind: ColorType, components: usize, restart: u16) -> Vec<u8> {
    let samples: Vec<u8> = (0..32 * 64 * components).map(|i| (i * i / 3 % 200) as u8).collect();
    encode(&samples, [32, 64], kind, restart)
}

fn marker(data: &[u8], code: u8) -> usize {
    data.windows(2).position(|pair| pair == [0xFF, code]).unwrap()
}

#[test]
fn stray_bytes_between_segments_and_a_height_that_comes_last_lose_nothing() {
    let data = textured(ColorType::Luma, 1, 0);
    let frame = marker(&data, 0xC0);
    let stray = [&data[..frame], &[0, 7, 0xFF, 0, 9], &data[frame..]].concat();
    let mut late = [&data[..data.len() - 2], &[0xFF, 0xDC, 0, 4, 0, 64, 0xFF, 0xD9]].concat();
    late[frame + 5..][..2].fill(0);
    for variant in [stray, late] {
        let chart = tile([32, 64], &[1], &variant);
        assert_eq!(chart.warnings, []);
        assert_eq!(chart.pixels(), tile([32, 64], &[1], &data).pixels());
    }
}

#[test]
fn an_image_that_is_cut_among_many_restart_markers_keeps_its_first_rows() {
    for (kind, components, restart) in
        [(ColorType::Luma, 1, 1), (ColorType::Luma, 1, 3), (ColorType::Rgb, 3, 4)]
    {
        let data = textured(kind, components, restart);
        let scan = marker(&data, 0xDA);
        // The cut lies in the seventh of eight rows of blocks.
        let cut = tile([32, 64], &[1], &data[..scan + (data.len() - scan) * 13 / 16]);
        assert_eq!(cut.warnings, [WarningKind::DamagedRaster]);
        assert_eq!(cut.pixels()[..32 * 48], tile([32, 64], &[1], &data).pixels()[..32 * 48]);
    }
}
