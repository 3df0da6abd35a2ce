//! Writes elements at every precision, and reads the same values back from both encodings.

use std::borrow::Cow;

use kurbo::Point;
use proptest::{
    prelude::*,
    test_runner::{Config, RngSeed},
};
use testkit::{Cgm, Format, Ink, Mode, P, data_type};

use super::Input;
use crate::{
    base::{Budget, Location, Result},
    cgm::element::*,
};

const BITS: [i32; 4] = [8, 16, 24, 32];
const FORMATS: [Format; 4] = [Format::Float32, Format::Float64, Format::Fixed32, Format::Fixed64];

/// Keeps the elements of a picture's body, as text because they borrow from the reader.
#[derive(Default)]
struct Body(Option<Vec<String>>);

impl Sink for Body {
    fn element(&mut self, element: Element<'_>, _: Location) -> Result<()> {
        match (&mut self.0, element) {
            (body, Element::Delimiter(Delimiter::BeginPictureBody)) => *body = Some(Vec::new()),
            (_, Element::Delimiter(_)) | (None, _) => {}
            (Some(body), element) => body.push(format!("{element:?}")),
        }
        Ok(())
    }

    fn fault(&mut self, fault: Fault) {
        panic!("{fault:?}");
    }

    fn next_metafile(&mut self, _: Encoding, location: Location) -> Result<()> {
        panic!("a second metafile at {location}");
    }
}

fn body(bytes: &[u8]) -> Vec<String> {
    let (budget, mut body) = (Budget::default(), Body::default());
    Input::open(bytes, &budget).and_then(|input| input.read(&budget, &mut body)).unwrap();
    body.0.unwrap()
}

/// Random bits, with the extremes of each type among them.
fn bits() -> impl Strategy<Value = u64> {
    let extremes = vec![0, u64::MAX, 1 << 63, u64::MAX >> 1];
    prop_oneof![3 => any::<u64>(), 1 => prop::sample::select(extremes)]
}

fn signed(random: u64, bits: i32) -> i32 {
    (random.cast_signed() >> (64 - bits)) as i32
}

fn unsigned(random: u64, bits: i32) -> u32 {
    (random >> (64 - bits)) as u32
}

/// A value that `format` holds exactly.
fn real(random: u64, format: Format) -> f64 {
    let value = match format {
        Format::Float32 => f32::from_bits(unsigned(random, 32)).into(),
        Format::Float64 => f64::from_bits(random),
        Format::Fixed32 => f64::from(signed(random, 32)) / 65_536.0,
        Format::Fixed64 => (random.cast_signed() >> 12 << 12) as f64 / 4_294_967_296.0,
    };
    if value.is_finite() { value } else { 1.0 }
}

/// A metafile with a parameter of each abstract type, and the elements that it holds.
fn written(
    choice: [usize; 7],
    partition: usize,
    pads: bool,
    random: [u64; 12],
) -> (Vec<u8>, Vec<String>) {
    let [integer, index, colour, colour_index, name] = [0, 1, 2, 3, 4].map(|i| BITS[choice[i] % 4]);
    let (format, vdc_form) = (FORMATS[choice[5] % 4], choice[6]);
    let [x, y, radius] = [0, 1, 2].map(|i| match vdc_form {
        0..4 => f64::from(signed(random[i], BITS[vdc_form])),
        _ => real(random[i], FORMATS[vdc_form - 4]),
    });
    let (number, factor) = (signed(random[3], integer), real(random[4], format));
    let (line_type, pick) = (signed(random[5], index), signed(random[6], name));
    let entry = unsigned(random[7], colour_index);
    let [r, g, b] = [8, 9, 10].map(|i| unsigned(random[i], colour));
    let text = vec![b'a' + (random[11] % 26) as u8; (random[11] >> 54) as usize];

    let cgm = Cgm::bare()
        .partitioned(partition)
        .padding_each_partition(pads)
        .integer_precision(integer)
        .index_precision(index)
        .colour_precision(colour)
        .colour_index_precision(colour_index)
        .name_precision(name)
        .real_precision(format);
    let cgm = match vdc_form {
        0..4 => cgm.integer_vdc(BITS[vdc_form]),
        _ => cgm.real_vdc(FORMATS[vdc_form - 4]),
    };
    let members = vec![
        (data_type::INTEGER, vec![P::Integer(number)]),
        (data_type::REAL, vec![P::Real(factor)]),
        (data_type::VDC, vec![P::Vdc(y)]),
    ];
    let cgm = cgm
        .edge_width_mode(Mode::Absolute)
        .polyline(&[(x, y), (y, x)])
        .circle((x, y), radius)
        .text((y, x), &text)
        .line_type(line_type)
        .line_width(factor)
        .edge_width(radius)
        .line_colour(Ink::Index(entry))
        .colour_table(entry.cast_signed(), &[Ink::Direct(vec![r, g, b])])
        .segment_display_priority(pick, number)
        .attribute("a", P::Record(members));

    let (point, mirrored) = (Point::new(x, y), Point::new(y, x));
    let points = [point, mirrored];
    let member = |data_type, values| Member { data_type, values };
    let record = vec![
        member(DataType::Integer, Values::Integers(vec![number.into()])),
        member(DataType::Real, Values::Reals(vec![factor])),
        member(DataType::Vdc, Values::Reals(vec![y])),
    ];
    let string = Cow::Owned(text);
    let expected = [
        Element::Primitive(Primitive::Polyline(&points)),
        Element::Primitive(Primitive::Circle { centre: point, radius }),
        Element::Primitive(Primitive::Text { position: mirrored, is_final: true, string }),
        Element::Attribute(Attribute::LineType(line_type)),
        Element::Attribute(Attribute::LineWidth(Size::Real(factor))),
        Element::Attribute(Attribute::EdgeWidth(Size::Vdc(radius))),
        Element::Attribute(Attribute::LineColour(ColourSpecifier::Indexed(entry))),
        Element::Attribute(Attribute::ColourTable { start: entry, colours: vec![[r, g, b, 0]] }),
        Element::Segment(Segment::DisplayPriority { name: pick, priority: number }),
        Element::StructureAttribute(StructureAttribute { name: Cow::Borrowed(b"a"), record }),
    ];
    (cgm.finish(), expected.iter().map(|element| format!("{element:?}")).collect())
}

proptest! {
    #![proptest_config(Config {
        cases: 2000,
        rng_seed: RngSeed::Fixed(8632),
        failure_persistence: None,
        ..Config::default()
    })]

    #[test]
    fn values_come_back_at_every_precision(
        choice in prop::array::uniform7(0..8_usize),
        partition in prop_oneof![1..40_usize, Just(32_767)],
        pads in any::<bool>(),
        random in prop::array::uniform12(bits()),
    ) {
        let (bytes, expected) = written(choice, partition, pads, random);
        prop_assert_eq!(&body(&bytes), &expected);

        let mut text = Vec::new();
        crate::dump(&bytes, &crate::Limits::new(), &mut text).unwrap();
        prop_assert_eq!(&body(&text), &expected, "{}", String::from_utf8_lossy(&text));
    }
}
