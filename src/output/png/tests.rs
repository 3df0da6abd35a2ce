//! Whatever is encoded, another implementation decodes to the same pixels.

use proptest::{
    prelude::*,
    test_runner::{Config, RngSeed},
};

use super::*;
use crate::output::pixels::{Pixel, demultiplied};

fn decode(file: &[u8]) -> (png::ColorType, Vec<Pixel>) {
    let mut decoder = png::Decoder::new(std::io::Cursor::new(file));
    decoder.ignore_checksums(false);
    decoder.set_transformations(png::Transformations::ALPHA);
    let mut reader = decoder.read_info().unwrap();
    let mut bytes = vec![0; reader.output_buffer_size().unwrap()];
    let pixels = match reader.next_frame(&mut bytes).unwrap().color_type {
        png::ColorType::Rgba => bytes.as_chunks().0.to_vec(),
        _ => bytes.as_chunks().0.iter().map(|&[grey, alpha]| [grey, grey, grey, alpha]).collect(),
    };
    reader.finish().unwrap();
    (reader.info().color_type, pixels)
}

fn encode(width: usize, pixels: &[Pixel], compression: Compression) -> Vec<u8> {
    let pixels = Pixels::from_rows(width, pixels.len() / width, pixels);
    super::encode(&pixels, Settings { compression, ..Settings::default() }, &Budget::default())
        .unwrap()
}

proptest! {
    #![proptest_config(Config {
        cases: 120,
        rng_seed: RngSeed::Fixed(1951),
        failure_persistence: None,
        ..Config::default()
    })]

    #[test]
    fn runs_ramps_and_repeats_come_back(
        width in prop_oneof![1..10_usize, 10..700_usize],
        (grey, opaque) in (any::<bool>(), any::<bool>()),
        runs in prop::collection::vec(
            (any::<Pixel>(), prop_oneof![1..5_usize, 250..270_usize, 1..2000_usize], 0..3_usize),
            1..300,
        ),
        compression in prop::sample::select(&[Compression::Fast, Compression::Fast, Compression::Balanced][..]),
    ) {
        let mut pixels: Vec<Pixel> = Vec::new();
        for ([r, g, b, a], length, kind) in runs {
            for at in 0..length {
                let r = r.wrapping_add(if kind == 1 { at as u8 } else { 0 });
                let [g, b] = if grey { [r, r] } else { [g, b] };
                let a = if opaque { 255 } else { a };
                let earlier = pixels.len().checked_sub(width).filter(|_| kind == 2);
                pixels.push(earlier.map_or([r.min(a), g.min(a), b.min(a), a], |at| pixels[at]));
            }
        }
        pixels.resize(pixels.len().next_multiple_of(width), pixels[0]);
        let decoded = decode(&encode(width, &pixels, compression)).1;
        prop_assert!(decoded.into_iter().eq(pixels.into_iter().map(demultiplied)));
    }
}

#[test]
fn the_colour_type_is_the_narrowest() {
    use png::ColorType::*;
    type Paint = fn(u8, u8) -> Pixel;
    let cases: [(Paint, _); 6] = [
        (|x, _| [x, x, x, 255], Grayscale),
        (|x, _| [x, 0, 0, 255], Indexed),
        (|x, _| [0, 0, 0, x], Indexed),
        (|x, y| [x.min(y), x.min(y), x.min(y), x], GrayscaleAlpha),
        (|x, y| [x, y, 0, 255], Rgb),
        (|x, y| [x.min(y), 0, 0, x], Rgba),
    ];
    for (paint, expected) in cases {
        let pixels: Vec<_> = (0..=255).flat_map(|y| (0..=255).map(move |x| paint(x, y))).collect();
        let files = [Compression::Fast, Compression::Balanced, Compression::Best]
            .map(|compression| encode(256, &pixels, compression));
        let straight: Vec<_> = pixels.into_iter().map(demultiplied).collect();
        assert!(
            files.iter().all(|file| decode(file) == (expected, straight.clone())),
            "{expected:?}"
        );
        assert!(files.is_sorted_by(|a, b| a.len() >= b.len()));
    }
}

#[test]
fn a_skewed_code_stays_within_its_length_and_is_complete() {
    let doubling: [u32; 24] = std::array::from_fn(|symbol| 1 << symbol);
    let codes = huffman::canonical_codes(&doubling, 7);
    assert_eq!(codes.iter().map(|code| 128 >> code.length).sum::<u32>(), 128);
    assert!(codes.iter().all(|code| (1..=7).contains(&code.length)));
}
