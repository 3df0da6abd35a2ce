//! TIFF and JPEG files, and the resolution that every raster format states.

use std::io::Cursor;

use testkit::{BLACK, BLUE, Cgm, RED, TileArray, WHITE};
use tiff::{
    ColorType,
    decoder::{Decoder, DecodingResult, ifd::Value},
    tags::Tag,
};
use webcgm::{Colour, Document, ErrorKind, Image, Metafile, RenderOptions};

fn drawn(cgm: Cgm, options: &RenderOptions) -> Image {
    Document::new(&Metafile::parse(&cgm.finish()).unwrap()).render(options).unwrap()
}

/// 100 by 50 mm.
fn disc(colour: impl Into<testkit::Ink>) -> Cgm {
    Cgm::new(100, 50).solid(colour).circle((30, 25), 20)
}

fn tiff(file: &[u8]) -> Decoder<Cursor<&[u8]>> {
    Decoder::new(Cursor::new(file)).unwrap()
}

/// Whether each pixel of a Group 4 TIFF is black, as our decoder of T.6 tiles has it.
fn blacks(file: &[u8]) -> impl Fn(u32, u32) -> bool + use<> {
    let mut tiff = tiff(file);
    let mut field = |tag| tiff.get_tag_u32(tag).unwrap() as i32;
    assert_eq!(
        [Tag::Compression, Tag::BitsPerSample, Tag::PhotometricInterpretation].map(&mut field),
        [4, 1, 0]
    );
    let [width, height, offset, length] =
        [Tag::ImageWidth, Tag::ImageLength, Tag::StripOffsets, Tag::StripByteCounts].map(field);
    let array =
        Cgm::new(width, height).begin_tile_array(TileArray::new((0, height), [width, height]));
    let tile =
        array.bitonal_tile(2, 0, [WHITE, BLACK], &[], &file[offset as usize..][..length as usize]);
    let image = drawn(tile.end_tile_array(), &RenderOptions::new().width(width as u32));
    assert_eq!(image.warnings(), []);
    move |x, y| image.pixel(x, y).unwrap() == Colour::BLACK
}

#[test]
fn a_tiff_loses_nothing_in_grey_in_colour_and_with_alpha() {
    let options = RenderOptions::new().width(3001);
    let clear = options.clone().background(Colour::TRANSPARENT);
    for (image, kind, channels) in [
        (drawn(disc(BLACK), &options), ColorType::Gray(8), 1),
        (drawn(disc(RED), &options), ColorType::RGB(8), 3),
        (drawn(disc(BLUE), &clear), ColorType::RGBA(8), 4),
    ] {
        let file = image.encode_tiff().unwrap();
        let mut tiff = tiff(&file);
        assert_eq!((tiff.colortype().unwrap(), tiff.dimensions().unwrap()), (kind, (3001, 1501)));
        let DecodingResult::U8(samples) = tiff.read_image().unwrap() else { panic!("not bytes") };
        assert!(samples.chunks(channels).eq(image.to_rgba().chunks(4).map(|it| &it[..channels])));
        assert!(file.len() < samples.len() / 20);
    }
}

#[test]
fn a_bitonal_tiff_keeps_thin_and_pale_lines_whole() {
    let lines = Cgm::new(100, 100).line_width(0).polyline(&[(0, 80), (100, 91)]);
    let lines = lines.line_colour([255, 200, 0]).polyline(&[(0, 10), (100, 33)]);
    let is_black =
        blacks(&drawn(lines, &RenderOptions::new().width(700)).encode_bitonal_tiff().unwrap());
    for x in 0..700 {
        for half in [0..350, 350..700] {
            let thickness = half.filter(|&y| is_black(x, y)).count();
            assert!((1..=2).contains(&thickness), "{thickness} in column {x}");
        }
    }
}

#[test]
fn a_bitonal_tiff_dithers_a_tone_and_leaves_black_and_white_solid() {
    for (grey, share) in [(0, 1.0), (10, 1.0), (72, 0.75), (128, 0.5), (245, 0.0)] {
        let image = drawn(disc([grey; 3]), &RenderOptions::new().width(400));
        let is_black = blacks(&image.encode_bitonal_tiff().unwrap());
        let inside = (0..32 * 32).filter(|at| is_black(104 + at % 32, 88 + at / 32)).count();
        assert_eq!(inside as f64 / 1024.0, share, "{grey}");
        assert!(!(210..400).any(|x| is_black(x, 100)));
    }
}

#[test]
fn a_jpeg_is_laid_on_white_and_follows_its_quality() {
    let image = drawn(disc(RED), &RenderOptions::new().width(200).background(Colour::TRANSPARENT));
    let file = image.encode_jpeg(90).unwrap();
    let pixels = jpeg_decoder::Decoder::new(&file[..]).decode().unwrap();
    for (x, wanted) in [(60, [255, 0, 0]), (180, [255; 3])] {
        let found = &pixels[(50 * 200 + x) * 3..][..3];
        assert!(
            found.iter().zip(wanted).all(|(found, wanted)| found.abs_diff(wanted) <= 3),
            "{found:?}"
        );
    }
    assert!(!image.is_opaque() && image.encode_jpeg(20).unwrap().len() < file.len());
    let long = drawn(disc(RED), &RenderOptions::new().width(65_501).height(1));
    for refused in [image.encode_jpeg(0), image.encode_jpeg(101), long.encode_jpeg(90)] {
        assert_eq!(refused.unwrap_err().kind(), ErrorKind::InvalidArgument);
    }
}

#[test]
fn every_format_states_the_given_resolution_or_else_the_true_one() {
    let new = RenderOptions::new;
    for (options, dpi) in
        [(new().dpi(300.0), 300), (new().width(99).dpi(72.0), 72), (new().width(1000), 254)]
    {
        let image = drawn(disc(RED), &options);
        for file in [image.encode_tiff(), image.encode_bitonal_tiff()].map(Result::unwrap) {
            let mut tiff = tiff(&file);
            assert_eq!(tiff.get_tag_u32(Tag::ResolutionUnit).unwrap(), 2);
            for tag in [Tag::XResolution, Tag::YResolution] {
                assert_eq!(tiff.get_tag(tag).unwrap(), Value::Rational(dpi, 1));
            }
        }
        // The unit and the two densities follow the version in the JFIF segment.
        let [high, low] = (dpi as u16).to_be_bytes();
        assert_eq!(image.encode_jpeg(90).unwrap()[13..18], [1, high, low, high, low]);
        let png = png::Decoder::new(Cursor::new(image.encode_png().unwrap())).read_info().unwrap();
        assert_eq!(png.info().pixel_dims.unwrap().xppu, (f64::from(dpi) / 0.0254).round() as u32);
    }
}

#[test]
fn a_floor_in_millimetres_is_taken_at_that_resolution() {
    let line = Cgm::new(100, 50).line_width(0).polyline(&[(0, 25), (100, 25)]);
    let image = drawn(line, &RenderOptions::new().dpi(254.0).min_line_width_mm(0.4));
    assert_eq!((0..500).filter(|&y| image.pixel(500, y) == Some(Colour::BLACK)).count(), 4);
}
