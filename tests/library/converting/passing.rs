//! Nothing is lost on the way through either encoding, or else there is a warning.

use testkit::{BLUE, Cgm, Format, P, RED, Strings, TileArray, gzip, wrappers};
use webcgm::{ConvertOptions, ErrorKind};

use super::{binary, convert, findings, look_alike, text};

fn page() -> Cgm {
    Cgm::new(10, 10).solid(RED).rectangle((2, 2), (8, 8))
}

/// The file comes out as it is, directly and through clear text.
#[track_caller]
fn passes(cgm: Cgm) {
    let bytes = cgm.finish();
    assert_eq!(binary(&bytes).clean(), bytes);
    let spelled = text(&bytes).clean();
    assert_eq!(binary(&spelled).clean(), bytes, "{}", String::from_utf8_lossy(&spelled));
    assert_eq!(text(&spelled).clean(), spelled);
}

#[test]
fn every_precision_and_string_encoding_comes_back() {
    let formats = [Format::Fixed32, Format::Fixed64, Format::Float32, Format::Float64];
    for (bits, format) in [8, 16, 24, 32].into_iter().zip(formats) {
        let drawn = |cgm: Cgm| cgm.line_width(0.1).polyline(&[(0.1, -7.0), (100.0, 3.3)]);
        let cgm = Cgm::bare().integer_precision(bits).index_precision(bits).real_precision(format);
        passes(cgm.clone().colour_precision(bits).integer_vdc(bits).with(drawn));
        passes(cgm.real_vdc(format).with(drawn));
    }
    passes(Cgm::bare().descriptor(1, 3, [P::Enumerated(1)]).circle((0.3, 0.3), 0.2));
    for strings in [Strings::Latin1, Strings::Utf8, Strings::Utf16] {
        passes(page().strings(strings).grobject("é", |it| it.screentip("'a'\n\"ü\" 100%")));
    }
}

#[test]
fn the_data_of_others_comes_back_byte_for_byte() {
    let data: Vec<u8> = (0..=255).collect();
    passes(page().escape(-4000, P::String(data.clone())).application_data(7, &data));
    passes(page().generalized_drawing_primitive(-3, &[(1, 2)], &data).message("Hello"));
    // These are no strings, and the second would be a record in clear text.
    passes(page().escape(-4000, P::Bytes(vec![9, 1, 2])).escape(45, P::String(b"12 1 0.5".into())));
    passes(page().raw(0, 0, b"in a no-op"));
}

#[test]
fn rasters_keep_their_streams_and_their_runs() {
    let corners = [(0, 9), (9, 0), (9, 9)];
    let runs = [P::Vdc(0.0), P::Vdc(9.0), P::Vdc(9.0), P::Vdc(0.0), P::Vdc(9.0), P::Vdc(9.0)];
    let runs = [&runs[..], &[3, 1, 0].map(P::Integer), &[P::Enumerated(0)]].concat();
    let runs = [runs, vec![P::Bytes(vec![0, 2, 1, 2, 3, 0, 1, 4, 5, 6])]].concat();
    passes(page().cell_array(corners, 50, &[BLUE; 100]).element(4, 9, runs));
    for parameters in [P::Record(vec![(20, vec![P::Bytes(vec![1, 2, 3])])]), P::String(vec![9; 5])]
    {
        let head = [P::Index(9), P::Integer(0), P::Integer(8)];
        let tile = [&head[..], &[parameters, P::Bytes((0..=255).collect())]].concat();
        let cgm = page().begin_tile_array(TileArray::new((0, 9), [4, 4]));
        passes(cgm.element(4, 29, tile).end_tile_array());
    }
}

#[test]
fn long_elements_and_strings_are_written_in_even_partitions() {
    let points: Vec<_> = (0..20_000).map(|it| (it % 10, it % 7)).collect();
    let cgm = page().polyline(&points).application_data(1, &[7; 70_001]);
    let expected = cgm.clone().partitioned(32_760).finish();
    assert_eq!(binary(text(cgm.finish()).clean()).clean(), expected);
}

#[test]
fn partitions_that_are_padded_against_the_standard_are_framed_again() {
    let padded = page().partitioned(101).padding_each_partition(true).raw(7, 2, &[0; 301]).finish();
    assert_eq!(binary(padded).clean(), page().raw(7, 2, &[0; 301]).finish());
}

#[test]
fn what_producers_leave_out_or_add_comes_back() {
    passes(page().element(5, 37, [P::Index(2)]).element(5, 2, [P::Index(2), P::Bytes(vec![1, 2])]));
    passes(page().element_list(&[(9, 9652), (4, 11)]).inheritance_filter(&[1, 999], true));
    let vast = [P::Enumerated(1), P::Bytes(1e300_f64.to_be_bytes().into())];
    passes(page().picture_descriptor(2, 1, vast));
    // A width of two bytes is absolute, which clear text must say.
    passes(Cgm::bare().element(5, 3, [P::Vdc(90.0)]).polyline(&[(0, 0), (9000, 9000)]));
}

#[test]
fn the_element_list_of_clear_text_has_the_precisions_that_only_it_needs() {
    let cgm = Cgm::bare().element_list(&[(4, 1)]).polyline(&[(0, 0), (9, 9)]);
    let is_on_list = |finding: &String| finding.contains("leaves out");
    assert!(!findings(&text(cgm.clone().finish()).clean()).iter().any(is_on_list));
    passes(cgm);
}

#[test]
fn unknown_and_damaged_elements_are_copied_or_kept_in_comments() {
    let bytes = page().raw(5, 99, &[1, 2, 3]).raw(4, 12, &[1]).finish();
    assert_eq!(binary(&bytes).warning(&["CIRCLE at byte"]), bytes);
    let spelled = text(&bytes).warning(&["class 5, id 99; it is kept in a comment", "CIRCLE"]);
    assert!(String::from_utf8_lossy(&spelled).contains("% webcgm: element 5 99 010203 %"));
    assert_eq!(binary(spelled).clean(), bytes);
}

#[test]
fn an_edit_of_the_text_wins_over_the_note_before_it() {
    let line_type = |parameters: &[P]| page().element(5, 2, parameters).finish();
    let spelled = text(line_type(&[P::Index(2), P::Bytes(vec![1, 2])])).clean();
    let edited = String::from_utf8(spelled).unwrap().replace("LINETYPE 2", "LINETYPE 3");
    assert_eq!(binary(edited).clean(), line_type(&[P::Index(3)]));
}

#[test]
fn a_note_cannot_bring_in_an_element_that_draws() {
    let smuggled =
        "BEGMF ''; BEGPIC ''; BEGPICBODY; %webcgm: element 4 1 0000000000090009% ENDPIC; ENDMF;";
    let expected = binary("BEGMF ''; BEGPIC ''; BEGPICBODY; ENDPIC; ENDMF;").clean();
    assert_eq!(binary(smuggled).warning(&["a note holds a whole POLYLINE"]), expected);
}

#[test]
fn comments_stay_in_clear_text_and_are_a_warning_in_binary() {
    let commented = "%one% BEGMF 'm'; MFVERSION %two\n\x1b[0m% 1; ENDMF; %three%";
    let expected =
        "% one %\nBEGMF 'm';\n  % two\n    \\u{1b}[0m %\n  MFVERSION 1;\nENDMF;\n% three %\n";
    assert_eq!(String::from_utf8(text(commented).clean()).unwrap(), expected);
    binary(commented).warning(&["has no comments; left out (3 times)"]);
}

#[test]
fn every_wrapper_comes_off() {
    let bytes = page().finish();
    let graphics = &[('C', &bytes[..])];
    let nitf = wrappers::Nitf { version: "NITF02.10", graphics, ..Default::default() }.finish();
    let (cals, macbinary) = (wrappers::cals(80, 800, &bytes), wrappers::macbinary("a", &bytes));
    for wrapped in
        [gzip(&bytes, 6), gzip(&nitf, 6), nitf, cals, macbinary, wrappers::ncar(100, &bytes)]
    {
        assert_eq!(binary(wrapped).clean(), bytes);
    }
}

#[test]
fn gzip_holds_the_same_bytes() {
    let bytes = page().finish();
    let packed = convert(&bytes, ConvertOptions::new().gzip(true)).clean();
    assert_eq!((&packed[..2], binary(&packed).clean()), (&[0x1f, 0x8b][..], bytes));
}

#[test]
fn joined_metafiles_stay_joined_and_each_is_ended() {
    let (first, second) = (page().finish(), Cgm::bare().finish());
    let joined = [&first[..first.len() - 2], &second, &text(&first).clean()].concat();
    assert_eq!(binary(joined).clean(), [&first[..], &second, &first].concat());
}

#[test]
fn a_file_that_stops_early_is_ended_with_a_warning() {
    let open = page().begin_structure("a", "grobject").begin_figure();
    let whole = open.clone().end_figure().end_structure().finish();
    let cut = open.circle((5, 5), 2).finish();
    let cut = &cut[..cut.len() - 7];
    assert_eq!(binary(cut).warning(&["the file ends inside"]), whole);
    look_alike(cut, &whole);
}

#[test]
fn data_after_the_end_is_a_warning_and_padding_is_none() {
    let bytes = page().finish();
    assert_eq!(binary([&bytes[..], b"junk"].concat()).warning(&["data follows END"]), bytes);
    assert_eq!(binary([&[0; 4], &bytes[..], &[0; 9]].concat()).clean(), bytes);
}

#[test]
fn what_is_no_metafile_or_has_lost_all_graphics_writes_nothing() {
    for (bytes, kind) in [
        (&b"%PDF-1.4"[..], ErrorKind::NotCgm),
        (b"BEGMF 'a' nonsense", ErrorKind::Malformed),
        (b"BEGMF ''; BEGPIC ''; BEGPICBODY; % LINE 0,0 9,9; ENDPIC; ENDMF;", ErrorKind::Malformed),
    ] {
        let mut out = Vec::new();
        let error =
            webcgm::convert(bytes, &ConvertOptions::new().gzip(true), &mut out).unwrap_err();
        assert_eq!((error.kind(), out.len()), (kind, 0));
    }
}

#[test]
fn the_offsets_of_directories_are_those_of_the_new_file() {
    let source = "BEGMF 'm'; MFVERSION 4; PICDIR ui8 'p' 0 0 'q' 0 0; APPLDATA 1 'PAD';
        BEGPIC 'p'; BEGPICBODY; ENDPIC;
        BEGPIC 'q'; APSDIR ui8 's' 0; BEGPICBODY; BEGAPS 's' 'grobject' stlist; BEGAPSBODY; ENDAPS;
        ENDPIC; ENDMF;"
        .replace("PAD", &"x".repeat(250));
    let find =
        |bytes: &[u8], part: &[u8]| bytes.windows(part.len()).position(|it| it == part).unwrap();
    let directories = |bytes: &[u8], [p, q, directory, s]: [&[u8]; 4]| {
        let [p, q, directory, s] = [p, q, directory, s].map(|part| find(bytes, part));
        [
            format!("PICDIR ui16 'p' {p} 0 'q' {q} {directory};"),
            format!("APSDIR ui8 's' {};", s - q),
        ]
    };
    let (spelled, coded) = (text(&source).clean(), binary(&source).clean());
    let in_text = [&b"BEGPIC 'p'"[..], b"BEGPIC 'q'", b"APSDIR", b"BEGAPS"];
    let in_binary = [&b"\x00\x62\x01p"[..], b"\x00\x62\x01q", b"\x22\x85", b"\x02\xad"];
    for (bytes, parts) in [(spelled, in_text), (coded, in_binary)] {
        let mut dump = Vec::new();
        webcgm::dump(&bytes, &webcgm::Limits::new(), &mut dump).unwrap();
        let dump = String::from_utf8(dump).unwrap();
        directories(&bytes, parts).iter().for_each(|it| assert!(dump.contains(it), "{it} {dump}"));
    }
}

#[test]
fn text_that_is_typed_beyond_latin_1_makes_all_strings_utf_8() {
    let file =
        |strings, tip| page().strings(strings).grobject("é", |it| it.screentip(tip)).finish();
    let spelled = String::from_utf8(text(file(Strings::Latin1, "Old")).clean()).unwrap();
    assert_eq!(binary(spelled.replace("Old", "Düse")).clean(), file(Strings::Latin1, "Düse"));
    let edited = binary(spelled.replace("Old", "Düse Ж")).warning(&["become UTF-8"]);
    assert_eq!(edited, file(Strings::Utf8, "Düse Ж"));
    // A binary file that switches for one string stays as it is.
    let switched = P::Record(vec![(14, vec![P::String("\x1b%GЖ".into())])]);
    passes(page().grobject("a", |it| it.attribute("screentip", switched)));
}
