//! decode(encode(x)) = x, for every kind of element under any precisions.

use std::{cell::RefCell, collections::HashSet};

use proptest::{
    prelude::*,
    test_runner::{Config, RngSeed, TestRunner},
};

use super::{DEFAULTS_REPLACEMENT, decode, encode, framing::RawElements, push_element};
use crate::{base::Budget, cgm::element::*};

fn syntax() -> impl Strategy<Value = Syntax> {
    use {RealFormat::*, SpecificationMode::*};
    let bits = prop::array::uniform6(prop::sample::select(&[8, 16, 16, 16, 24, 32][..]));
    let formats = prop::sample::select(&[Float32, Float64, Fixed32, Fixed64][..]);
    let choices = (bits, prop::array::uniform2(formats), any::<[bool; 7]>(), 1..=8);
    choices.prop_map(|(bits, [real, vdc_real], flags, colour_model)| {
        let mut syntax = Syntax::default();
        let modes = &mut syntax.modes;
        [
            syntax.integer_bits,
            syntax.index_bits,
            syntax.name_bits,
            syntax.colour_bits,
            syntax.colour_index_bits,
            modes.vdc_integer_bits,
        ] = bits;
        (syntax.real, modes.vdc_real, syntax.colour_model) = (real, vdc_real, colour_model);
        syntax.vdc_type = VdcType::ALL[usize::from(flags[0])];
        modes.colour_selection = ColourSelectionMode::ALL[usize::from(flags[1])];
        modes.viewport = ViewportMode::ALL[usize::from(flags[2])];
        [modes.line_width, modes.marker_size, modes.edge_width, modes.interior_style] =
            [3, 4, 5, 6].map(|it| if flags[it] { Absolute } else { Scaled });
        syntax
    })
}

/// Bytes that often are sound parameters: runs of small words, which serve as counts, enumerated
/// values and precisions, between bytes of any value.
fn parameters() -> impl Strategy<Value = Vec<u8>> {
    let word = |value: u8| vec![0, value];
    let piece = prop_oneof![
        6 => (0..3_u8).prop_map(word),
        2 => (0..33_u8).prop_map(word),
        1 => Just(vec![0; 24]),
        1 => Just(vec![0, 1, 0, 16, 0, 16]),
        2 => prop::collection::vec(any::<u8>(), 1..9),
    ];
    prop::collection::vec(piece, 0..60).prop_map(|pieces| pieces.concat())
}

/// Forgets how a record was spelled, which is no part of the element.
fn forget_spelling(element: &mut Element<'_>) {
    match element {
        Element::Escape(Escape { data, record: Some(_), .. }) => *data = Bytes::default(),
        Element::Primitive(Primitive::Tile { tile, .. } | Primitive::BitonalTile { tile, .. }) => {
            tile.raw_parameters.clear();
        }
        _ => {}
    }
}

#[test]
fn every_kind_of_element_comes_back_from_its_encoding() {
    let codes = (0..10).flat_map(|class| (0..64).map(move |id| (class, id)));
    let mut codes: Vec<_> =
        codes.filter(|&(class, id)| Kind::from_code(class, id).is_some()).collect();
    codes.retain(|&code| code != DEFAULTS_REPLACEMENT);
    let (budget, met) = (Budget::default(), RefCell::new(HashSet::new()));
    let (rng_seed, failure_persistence) = (RngSeed::Fixed(8632), None);
    let config = Config { cases: 3000, rng_seed, failure_persistence, ..Config::default() };
    let outcome = TestRunner::new(config).run(&(syntax(), parameters()), |(syntax, bytes)| {
        for &code in &codes {
            let (mut points, mut other_points, mut body, mut framed) = Default::default();
            let (Ok(mut element), flaw) = decode(code, &bytes, &syntax, &mut points, &budget)
            else {
                continue;
            };
            let fit = encode(&element, &syntax, &budget, &mut body);
            // A scale factor may have been given with more bits than the precision has.
            if fit.other > Default::default() {
                continue;
            }
            push_element(code, &body, &mut framed);
            let raw = RawElements::new(&framed, 0, None).next().unwrap();
            prop_assert_eq!((raw.code, raw.cut, framed.len() % 2), (code, false, 0));
            let mut again = decode(code, &raw.body, &syntax, &mut other_points, &budget).0.unwrap();
            [&mut element, &mut again].into_iter().for_each(|it| forget_spelling(it));
            prop_assert_eq!(again, element);
            // A list may be longer than its count could say, which is a flaw.
            prop_assert!(flaw.is_some() || (fit.overflow, fit.invalid) == (None, None));
            met.borrow_mut().insert(code);
        }
        Ok(())
    });
    outcome.unwrap();
    codes.retain(|code| !met.borrow().contains(code));
    assert_eq!(codes, [], "no case had these");
}
