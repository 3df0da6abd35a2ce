//! The clear text of long lists, beside that of a plain writer which takes a word at a time.

use proptest::{collection::vec, prelude::*, sample::select, test_runner::RngSeed};
use testkit::{Cgm, Format};

use super::text;

/// How far the further lines of an element in a picture's body stand in.
const HANGING: &str = "\n        ";
const CORNERS: [(i32, i32); 3] = [(0, 0), (9, 9), (9, 0)];

/// Adds `words` to `text`, and breaks a line at the first gap after column 88.
fn add(text: &mut String, words: impl IntoIterator<Item = String>) {
    for word in words {
        let column = text.len() - text.rfind('\n').map_or(0, |at| at + 1);
        *text += match column {
            89.. => HANGING,
            _ if text.ends_with('(') => "",
            _ => " ",
        };
        *text += &word;
    }
}

/// The text of the element called `name`, up to its terminator.
fn element(cgm: Cgm, name: &str) -> String {
    let whole = String::from_utf8(text(cgm.finish()).clean()).unwrap();
    let rest = &whole[whole.find(&format!("    {name} ")).unwrap()..];
    rest[..rest.find(';').unwrap()].into()
}

/// Coordinates that all forms of real VDC hold, of every size that is spelled without an exponent.
fn coordinate() -> impl Strategy<Value = f64> {
    let shifted = |(value, shift): (i32, u32)| f64::from(value >> shift);
    let mantissa = || (-8_000_000..8_000_000, 0..24_u32).prop_map(shifted);
    prop_oneof![
        (mantissa(), 8..=16).prop_map(|(mantissa, places)| mantissa / f64::from(1 << places)),
        mantissa().prop_map(|it| it % 32_768.0),
    ]
}

/// Packs values of so many bits each, and pads them to a word.
fn row_bytes(values: impl Iterator<Item = (u32, u32)>) -> Vec<u8> {
    let bits: Vec<_> =
        values.flat_map(|(value, bits)| (0..bits).rev().map(move |it| value >> it & 1)).collect();
    let word =
        |bits: &[u32]| bits.iter().zip((0..16).rev()).map(|(bit, at)| bit << at).sum::<u32>();
    bits.chunks(16).flat_map(|bits| (word(bits) as u16).to_be_bytes()).collect()
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 96, rng_seed: RngSeed::Fixed(8632), failure_persistence: None, ..Default::default()
    })]

    #[test]
    fn points_have_their_shortest_digits_and_fill_their_lines(
        points in vec((coordinate(), coordinate()), 2..1500),
        format in select(&[Format::Float32, Format::Fixed32, Format::Float64]),
    ) {
        // Fixed point has no −0.
        let points: Vec<_> = points.iter().map(|(x, y)| (x + 0.0, y + 0.0)).collect();
        let mut expected = String::from("    LINE");
        add(&mut expected, points.iter().map(|&(x, y)| match format {
            Format::Float32 => format!("({},{})", x as f32, y as f32),
            _ => format!("({x},{y})"),
        }));
        prop_assert_eq!(element(Cgm::bare().real_vdc(format).polyline(&points), "LINE"), expected);
    }

    #[test]
    fn a_row_of_cells_has_its_last_colour_once(
        runs in vec((prop_oneof![9 => 1..8_usize, 1 => 1..2500_usize], 0..3_u32), 1..40),
        colours in any::<[[u32; 4]; 3]>(),
        bits in select(&[1_u32, 2, 4, 8, 16, 24, 32]),
        components in select(&[1_usize, 3, 4]),
        (height, is_packed) in (1..4_usize, any::<bool>()),
    ) {
        let colours = colours.map(|colour| colour.map(|it| it >> (32 - bits)));
        let colour = |index: u32| colours[index as usize].into_iter().take(components);
        let (mut data, mut expected) = (Vec::new(), String::new());
        let mut runs = runs;
        for _ in 0..height {
            runs.rotate_left(1);
            let mut cells: Vec<Vec<_>> = (runs.iter())
                .flat_map(|&(count, index)| vec![colour(index).collect(); count])
                .collect();
            let run = |&(count, index): &(usize, u32)| {
                [(count as u32, 16)].into_iter().chain(colour(index).map(|it| (it, bits)))
            };
            data.extend(match is_packed {
                true => row_bytes(cells.iter().flatten().map(|&it| (it, bits))),
                false => row_bytes(runs.iter().flat_map(run)),
            });
            while matches!(&cells[..], [.., one, other] if one == other) {
                cells.pop();
            }
            expected += &format!("{HANGING}(");
            add(&mut expected, cells.iter().flatten().map(u32::to_string));
            expected += ")";
        }
        let cgm = match components {
            1 => Cgm::bare(),
            3 => Cgm::bare().direct_colour(),
            _ => Cgm::bare().colour_model(4).direct_colour(),
        };
        let size = [runs.iter().map(|run| run.0).sum(), height].map(|it: usize| it as i32);
        let cgm = cgm.cell_array_data(CORNERS, size, bits as i32, is_packed, &data);
        let written = element(cgm, "CELLARRAY");
        prop_assert_eq!(&written[written.find('\n').unwrap()..], expected);
    }
}

#[test]
fn a_row_that_is_cut_short_keeps_every_cell_and_stays_open() {
    let packed: (_, &[u8]) = (true, &[1, 2, 2, 2, 3, 3]);
    let runs: (_, &[u8]) = (false, &[0, 1, 1, 0, 3, 2, 0, 2, 3]);
    for (is_packed, data) in [packed, runs] {
        let cgm = Cgm::bare().cell_array_data(CORNERS, [4, 3], 8, is_packed, data);
        let written = element(cgm, "CELLARRAY");
        assert!(written.ends_with(&format!("{HANGING}(1 2){HANGING}(3 3")), "{written}");
    }
}

#[test]
fn a_stream_is_written_in_words_of_eight_bytes() {
    for length in [1, 7, 8, 9, 43, 20_000] {
        let data: Vec<u8> = (0..length).map(|it| (it * 37) as u8).collect();
        let written = element(Cgm::bare().tile(7, 0, 8, &[], &data), "TILE");
        let mut expected = String::from(&written[..written.find("''").unwrap() + 2]);
        let word = |bytes: &[u8]| bytes.iter().map(|byte| format!("{byte:02X}")).collect();
        add(&mut expected, data.chunks(8).map(word));
        assert_eq!(written, expected);
    }
}
