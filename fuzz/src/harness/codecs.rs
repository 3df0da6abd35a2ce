//! Each raster codec, behind a few bytes that choose the raster's parameters.

use testkit::{BLACK, Cgm, P, TileArray, WHITE, data_type};

use super::dice::noise;

const SIDES: [i32; 8] = [16, 1, 5, 33, 300, 4096, 32_767, 1 << 20];
const HEADER: usize = 4;

pub struct Raster<'a> {
    /// What each codec has of its own to choose.
    variant: usize,
    option: usize,
    size: [i32; 2],
    data: &'a [u8],
}

type Codec = fn(Cgm, &Raster<'_>) -> Cgm;

/// The metafile that `codec` makes of the raster in `input`.
fn metafile(input: &[u8], codec: Codec) -> Option<Vec<u8>> {
    let (header, data) = input.split_first_chunk::<HEADER>()?;
    let [variant, option, size, page] = header.map(usize::from);
    let raster = Raster { variant, option, size: [SIDES[size % 8], SIDES[size / 8 % 8]], data };
    let cgm = Cgm::new(raster.size[0], raster.size[1]).integer_precision(32);
    let cgm = match page % 4 {
        1 => cgm.indexed_colour(),
        2 => cgm.colour_model(6),
        3 => cgm.transparent_cell_colour(true, WHITE),
        _ => cgm,
    };
    Some(codec(cgm, &raster).finish())
}

pub fn draw(input: &[u8], codec: Codec) {
    if let Some(document) = metafile(input, codec).and_then(|bytes| super::open(&bytes)) {
        super::draw(&document, [16, 3, 40][usize::from(input[HEADER - 1]) / 4 % 3]);
    }
}

/// A whole metafile for each seed of each codec.
pub fn metafiles() -> impl Iterator<Item = Vec<u8>> {
    let codecs: [(Codec, _); 4] =
        [(list, list_seeds()), (fax, fax_seeds()), (jpeg, jpeg_seeds()), (png, png_seeds())];
    let wrap = |(codec, seeds): (_, Vec<Vec<u8>>)| {
        seeds.into_iter().filter_map(move |seed| metafile(&seed, codec))
    };
    codecs.into_iter().flat_map(wrap)
}

impl Raster<'_> {
    fn in_array(&self, cgm: Cgm, tile: impl FnOnce(Cgm) -> Cgm) -> Cgm {
        let array = TileArray::new((0, self.size[1]), self.size);
        cgm.begin_tile_array(array).with(tile).end_tile_array()
    }

    fn padding(&self) -> i32 {
        [0, 8, 16, 1, 32, 3][self.option / 8 % 6]
    }
}

fn seed(variant: u8, option: u8, data: &[u8]) -> Vec<u8> {
    [&[variant, option, 0, 0], data].concat()
}

/// Packed and run-length lists, in cell arrays and in tiles.
pub fn list(cgm: Cgm, raster: &Raster<'_>) -> Cgm {
    let ([width, height], data) = (raster.size, raster.data);
    let precision = [8, 0, 1, 2, 4, 16, 24, 32][raster.option % 8];
    let count_bits = P::Integer([8, 16, 1, 3, 32, 0][raster.variant / 4 % 6]);
    let corners = [(0, height), (width, 0), (width, height)];
    match raster.variant % 4 {
        form @ (0 | 1) => cgm.cell_array_data(corners, raster.size, precision, form == 0, data),
        form => raster.in_array(cgm, |cgm| {
            let record = [(data_type::INTEGER, vec![count_bits])];
            cgm.tile(form as i32 + 3, raster.padding(), precision, &record, data)
        }),
    }
}

pub fn list_seeds() -> Vec<Vec<u8>> {
    let runs = [[0, 0, 0, 8, 9, 9, 9]; 32].concat();
    let cells: Vec<_> = noise(1).take(16 * 16 * 3).collect();
    (0..8).map(|form| seed(form, form / 4, if form % 4 == 1 { &runs } else { &cells })).collect()
}

/// T.6, and T.4 in one and in two dimensions.
pub fn fax(cgm: Cgm, raster: &Raster<'_>) -> Cgm {
    let compression = 2 + raster.variant as i32 % 3;
    raster.in_array(cgm.direct_colour(), |cgm| {
        cgm.bitonal_tile(compression, raster.padding(), [WHITE, BLACK], &[], raster.data)
    })
}

pub fn fax_seeds() -> Vec<Vec<u8>> {
    let mut encoder = fax::encoder::Encoder::new(fax::VecWriter::new());
    for y in 0..16 {
        let colour =
            |x| if (x * y + x / 3) % 5 < 2 { fax::Color::Black } else { fax::Color::White };
        encoder.encode_line((0..16).map(colour), 16).expect("a vector takes any bits");
    }
    let t6 = encoder.finish().expect("a vector takes any bits").finish();
    // An end of line, its tag in two dimensions, then 7 white, 2 black and 7 white.
    let (one, two) = ([0x00, 0x01, 0xff, 0xc0].repeat(16), [0x00, 0x01, 0xff, 0xe0].repeat(16));
    vec![seed(0, 0, &t6), seed(1, 0, &one), seed(2, 0, &two)]
}

pub fn jpeg(cgm: Cgm, raster: &Raster<'_>) -> Cgm {
    let model = [raster.variant, raster.option].map(|code| P::Index(code as i32 % 7));
    let record = [(data_type::INDEX, model.into())];
    raster.in_array(cgm, |cgm| cgm.tile(7, 0, 8, &record, raster.data))
}

pub fn jpeg_seeds() -> Vec<Vec<u8>> {
    use jpeg_encoder::ColorType::{Cmyk, Luma, Rgb};
    let samples: Vec<_> = (0..16 * 16 * 4).map(|index: u32| (index / 5) as u8).collect();
    let kinds = [(Rgb, 5, false), (Rgb, 1, true), (Luma, 0, false), (Cmyk, 4, false)];
    let encoded = kinds.map(|(kind, model, progressive)| {
        let mut data = Vec::new();
        let mut encoder = jpeg_encoder::Encoder::new(&mut data, 60);
        encoder.set_progressive(progressive);
        encoder.set_restart_interval(model.into());
        encoder.encode(&samples, 16, 16, kind).expect("there are samples enough");
        seed(model, 0, &data)
    });
    encoded.into()
}

/// The first `variant` bytes are the header chunks, and the rest is the bitstream.
pub fn png(cgm: Cgm, raster: &Raster<'_>) -> Cgm {
    let (header, data) = raster.data.split_at(raster.variant.min(raster.data.len()));
    let head = [P::Index(9), P::Integer(0), P::Integer(8)];
    let rest = [P::String(header.into()), P::Bytes(data.into())];
    raster.in_array(cgm, |cgm| cgm.element(4, 29, [&head[..], &rest].concat()))
}

pub fn png_seeds() -> Vec<Vec<u8>> {
    use png::{BitDepth::*, ColorType::*};
    let kinds = [(Rgb, Eight), (Rgba, Sixteen), (Indexed, Two), (Grayscale, One)];
    let encoded = kinds.map(|(kind, depth)| {
        let mut file = Vec::new();
        let mut encoder = png::Encoder::new(&mut file, 16, 16);
        encoder.set_color(kind);
        encoder.set_depth(depth);
        encoder.set_compression(png::Compression::NoCompression);
        if kind == Indexed {
            encoder.set_palette(noise(2).take(12).collect::<Vec<_>>());
            encoder.set_trns(vec![0, 128]);
        }
        let samples: Vec<_> = noise(3).take(32 * kind.samples() * depth as usize).collect();
        let written = encoder.write_header().and_then(|mut it| it.write_image_data(&samples));
        written.expect("the samples fit the header");
        let chunks = &file[8..];
        let data = chunks.windows(4).position(|name| name == b"IDAT").expect("it has data") - 4;
        seed(data as u8, 0, chunks)
    });
    encoded.into()
}
