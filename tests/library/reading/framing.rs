//! Where elements begin and end in the binary encoding (ISO 8632-3, 5.4).

use testkit::{Cgm, Format, Mode, P, RED};
use webcgm::WarningKind::{BadElement, Truncated};
use webcgm::{Document, ErrorKind, Location, Metafile, RenderOptions};

use super::{body, dump, is_square, page, parse, shows_square, square};

const SAMPLE: &[u8] = include_bytes!("../../../examples/sample.cgm");

#[test]
fn nothing_is_lost_with_the_end_of_the_metafile() {
    let bytes = square(page()).finish();
    for tail in [&b"\0\0\0"[..], b"\x1a", b"\r\nanother file", &bytes] {
        is_square(&[&bytes, tail].concat(), &[]);
    }
    is_square(&bytes[..bytes.len() - 2], &[]);
    is_square(&bytes[..bytes.len() - 1], &[]);
    is_square(&[&[0, 0][..], &bytes].concat(), &[]);
}

#[test]
fn a_file_that_ends_in_its_picture_draws_what_it_has() {
    let bytes = square(page()).circle((5, 5), 9).finish();
    for missing in [4 + 14, 4 + 1] {
        is_square(&bytes[..bytes.len() - missing], &[Truncated]);
    }
}

#[test]
fn the_last_element_needs_no_pad_byte() {
    let bytes = page().text((0, 0), "ab").finish();
    assert!(dump(&bytes[..bytes.len() - 5]).contains("TEXT (0,0) final 'ab';"));
}

#[test]
fn surplus_bytes_in_an_element_are_ignored() {
    let long = [P::Colour(RED.into()), P::Bytes(vec![7; 40])];
    let cgm = page().solid([0, 0, 0]).element(5, 23, long).rectangle((2, 2), (8, 8));
    is_square(&cgm.finish(), &[]);
}

#[test]
fn a_short_element_is_skipped_with_its_name_offset_and_count() {
    let offset = page().finish().len() - 4;
    let bytes = page().each(0..3, |cgm, _| cgm.raw(4, 12, &[0; 11])).with(square).finish();
    is_square(&bytes, &[BadElement]);
    let metafile = parse(&bytes);
    let warning = &metafile.warnings()[0];
    assert_eq!((warning.element(), warning.count()), (Some("CIRCLE"), 3));
    assert_eq!(warning.location(), Some(Location::Byte(offset)));
}

#[test]
fn unknown_and_invalid_elements_are_skipped() {
    is_square(&page().raw(4, 99, &[1; 77]).with(square).finish(), &[BadElement]);
    is_square(&page().raw(13, 1, &[]).with(square).finish(), &[BadElement]);
    is_square(&page().raw(5, 22, &[0, 99]).with(square).finish(), &[BadElement]);
    is_square(&page().circle((f64::NAN, 0), 9).with(square).finish(), &[BadElement]);
}

#[test]
fn private_data_is_no_warning() {
    let private = page().escape(-4000, P::Bytes(vec![200, 1])).application_data(7, b"\xff");
    is_square(&private.with(square).finish(), &[]);
}

#[test]
fn partitions_and_string_chunks_are_joined_wherever_they_split() {
    let cgm = page()
        .polyline(&[(0.1, 0.2), (0.3, 0.4), (0.5, 0.6)])
        .text((1, 2), "long ".repeat(60))
        .cell_array([(0, 9), (9, 0), (9, 9)], 3, &[RED; 6])
        .grobject("a", |cgm| cgm.link("b.cgm#c", "title", "_top"));
    let whole = dump(&cgm.clone().finish());
    assert!(whole.contains(&"long ".repeat(60)));
    for (size, pads) in (1..=64).flat_map(|size| [(size, false), (size, true)]) {
        let split = cgm.clone().partitioned(size).padding_each_partition(pads);
        assert_eq!(dump(&split.finish()), whole, "{size} {pads}");
    }
}

#[test]
fn the_longest_partition_is_odd_and_has_no_pad_byte() {
    // Zeros are no-ops to a reading that has lost its place, and the others look like elements.
    for (filler, length) in [0, 0x40, 0xFF]
        .into_iter()
        .flat_map(|it| [32_768, 32_801, 40_000, 65_535, 70_001].map(|n| (it, n)))
    {
        for pads in [false, true] {
            let cgm = page().padding_each_partition(pads).raw(7, 2, &vec![filler; length]);
            is_square(&square(cgm).finish(), &[]);
        }
    }
}

#[test]
fn lengths_on_either_side_of_each_form() {
    for length in [0, 18, 19, 20, 21, 254, 255, 256, 32_766, 32_767, 70_000] {
        let text = "x".repeat(length);
        assert_eq!(
            body(&page().text((0, 0), &text).finish()),
            format!("TEXT (0,0) final '{text}';")
        );
    }
}

#[test]
fn all_replaced_defaults_apply_at_each_picture() {
    let defaults = |cgm: Cgm| {
        let cgm = cgm.vdc_extent((0, 0), (10, 10)).direct_colour().solid(RED);
        cgm.vdc_real_precision(Format::Float64).line_width_mode(Mode::Absolute).line_width(1)
    };
    let first = Cgm::bare().real_vdc(Format::Float32).defaults(defaults).rectangle((2, 2), (8, 8));
    let changed = first.vdc_real_precision(Format::Fixed32).fill_colour([0, 0, 255]);
    let metafile = parse(&changed.next_bare_picture("second").rectangle((2, 2), (8, 8)).finish());
    assert_eq!(metafile.warnings(), []);
    let mut document = Document::new(&metafile);
    for index in 0..2 {
        assert!(document.select_picture(index) && shows_square(&document));
    }
}

#[test]
fn stray_bytes_in_a_record_leave_the_members_before_them() {
    let record = P::String(b"\0\x0e\0\x01\x04pump\xff\xff\xff".into());
    let metafile = parse(&page().grobject("a", |cgm| cgm.attribute("screentip", record)).finish());
    let document = Document::new(&metafile);
    assert_eq!(document.picture().structure_by_id("a").unwrap().screentip(), Some("pump"));
}

#[test]
fn the_sample_cut_at_any_byte_is_a_picture_or_a_clear_error() {
    let mut has_picture = false;
    for length in 0..SAMPLE.len() {
        match Metafile::parse(&SAMPLE[..length]) {
            Ok(metafile) => {
                has_picture = true;
                let is_truncated = metafile.warnings().iter().any(|it| it.kind() == Truncated);
                assert_eq!(is_truncated, length < SAMPLE.len() - 2, "{length}");
                // Cuts within one element leave the same picture, so a sample of them is drawn.
                if length % 61 == 0 {
                    let options = RenderOptions::new().width(40).threads(1);
                    assert_eq!(Document::new(&metafile).render(&options).unwrap().width(), 40);
                }
            }
            Err(error) if length < 2 => assert_eq!(error.kind(), ErrorKind::NotCgm),
            Err(error) => {
                assert!(!has_picture && error.to_string().contains("the file ends"), "{error}");
            }
        }
    }
    assert!(has_picture);
}
