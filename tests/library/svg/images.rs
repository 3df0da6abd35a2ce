//! JPEG tiles, which stay JPEG wherever a browser would draw them as we do.

use base64::Engine;
use jpeg_encoder::ColorType;
use testkit::{Cgm, P, TileArray, data_type};
use webcgm::{WarningKind, dom::Style};

use super::*;
use crate::cells::jpeg::{ORANGE, bare, encode};

/// A row of tiles of `side` cells, less the last `cut` columns, in the colour model of `record`.
fn tiled(tiles: &[&[u8]], side: i32, cut: i32, record: &[i32]) -> Cgm {
    let count = tiles.len() as i32;
    let array = TileArray {
        tiles: [count, 1],
        image_cells: [count * side - cut, side],
        ..TileArray::new((10, 90), [side; 2])
    };
    let record: Vec<_> =
        record.iter().map(|&code| (data_type::INDEX, vec![P::Index(code)])).collect();
    let cgm = Cgm::new(100, 100).begin_tile_array(array);
    cgm.each(tiles, |cgm, data| cgm.tile(7, 0, 8, &record, data)).end_tile_array()
}

/// The media type and the bytes of each image.
fn files(document: &Document) -> Vec<(String, Vec<u8>)> {
    let text = text_of(document);
    let svg = roxmltree::Document::parse(&text).unwrap();
    let file = |image: &Node<'_, '_>| {
        let href = image.attribute(("http://www.w3.org/1999/xlink", "href")).unwrap();
        let (media_type, data) =
            href.strip_prefix("data:").unwrap().split_once(";base64,").unwrap();
        (media_type.to_owned(), base64::engine::general_purpose::STANDARD.decode(data).unwrap())
    };
    all(svg.root(), "image").iter().map(file).collect()
}

fn decoded(file: &[u8]) -> Vec<u8> {
    jpeg_decoder::Decoder::new(file).decode().unwrap()
}

fn textured() -> Vec<u8> {
    let samples: Vec<u8> = (0..32 * 32 * 3_u32).map(|i| (i * i / 3 % 200) as u8).collect();
    encode(&samples, [32, 32], ColorType::Rgb, 0)
}

#[test]
fn a_jpeg_tile_keeps_its_samples_and_loses_its_metadata() {
    let plain = textured();
    let exif = [&plain[..2], b"\xFF\xE1\x00\x08Exif\x00\x00", &plain[2..]].concat();
    let [(media_type, file)] = &files(&document(tiled(&[&exif], 32, 0, &[5, 0])))[..] else {
        panic!("not one image")
    };
    assert_eq!((media_type.as_str(), decoded(file)), ("image/jpeg", decoded(&plain)));
    assert!(file.len() <= plain.len() && !file.windows(4).any(|bytes| bytes == b"Exif"));
}

#[test]
fn the_colour_model_of_the_record_goes_into_the_file() {
    for (record, components) in [(&[1][..], ORANGE), (&[5, 0], [139, 128 - 33, 128 + 43])] {
        let (media_type, file) = &files(&document(tiled(&[&bare(&components)], 8, 0, record)))[0];
        assert_eq!(media_type, "image/jpeg");
        let pixel = decoded(file).into_iter().zip(ORANGE);
        assert!(pixel.into_iter().all(|(found, wanted)| found.abs_diff(wanted) <= 3), "{record:?}");
    }
}

#[test]
fn tiles_stand_side_by_side_and_are_cut_to_the_image() {
    let tile = textured();
    with_svg(tiled(&[&tile, &tile], 32, 12, &[5, 0]), |svg| {
        let places: Vec<_> =
            all(svg, "image").iter().map(|it| it.attribute("x").unwrap()).collect();
        assert_eq!(places, ["0", "32"]);
        let group = all(svg, "use")[0].parent().unwrap();
        assert_eq!(group.attribute("transform"), Some("matrix(1 0 0 1 10 10)"));
        assert_eq!(bounds(all(all(svg, "clipPath")[0], "path")[0]), [0.0, 0.0, 52.0, 32.0]);
    });
}

#[test]
fn what_a_browser_would_draw_otherwise_becomes_png() {
    let tile = textured();
    let damaged = document(tiled(&[&tile[..tile.len() * 3 / 4]], 32, 0, &[5, 0]));
    let warnings = damaged.render_svg(&RenderOptions::new()).unwrap().warnings().to_vec();
    assert_eq!(
        warnings.iter().map(|it| (it.kind(), it.count())).collect::<Vec<_>>(),
        [(WarningKind::DamagedRaster, 1)]
    );
    let yiq = document(tiled(&[&bare(&[139, 189, 132])], 8, 0, &[5, 3]));
    let larger_than_its_tile = document(tiled(&[&tile, &tile], 16, 0, &[5, 0]));
    let mut faded = document(tiled(&[&tile], 32, 0, &[5, 0]));
    faded.set_style(faded.picture().id(), Style::RasterIntensity(0.5)).unwrap();
    for document in [damaged, yiq, larger_than_its_tile, faded] {
        let types: Vec<_> =
            files(&document).into_iter().map(|(media_type, _)| media_type).collect();
        assert_eq!(types, ["image/png"]);
    }
}
