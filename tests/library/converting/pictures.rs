//! Taking one picture out of a file.

use testkit::{BLUE, Cgm, RED};
use webcgm::{ConvertOptions, ErrorKind};

use super::{convert, open, pixels, text};

const IDENTITY: [i32; 6] = [1, 0, 0, 1, 0, 0];

fn described() -> Cgm {
    let segment = |cgm: Cgm| cgm.begin_segment(1).circle((5, 5), 3).end_segment();
    Cgm::new(10, 10).defaults(|it| it.solid(BLUE)).in_metafile_descriptor(segment)
}

fn picture(bytes: &[u8], index: usize) -> Vec<u8> {
    convert(bytes, ConvertOptions::new().picture(index)).clean()
}

#[test]
fn a_picture_keeps_the_descriptor_the_defaults_and_the_global_segments() {
    let body = |cgm: Cgm| cgm.copy_segment(1, IDENTITY, false).rectangle((0, 0), (2, 2));
    let three = (described().solid(RED).raw(5, 99, &[]).rectangle((1, 1), (9, 9)))
        .next_picture("picture", 10, 10)
        .with(body)
        .next_picture("last", 20, 20)
        .finish();
    let alone = described().with(body).finish();
    assert_eq!(picture(&three, 1), alone);
    assert_eq!(picture(&text(&three).bytes, 1), alone);
}

#[test]
fn pictures_are_counted_through_joined_metafiles() {
    let files = [RED, BLUE].map(|ink| Cgm::new(10, 10).solid(ink).rectangle((1, 1), (9, 9)));
    let [first, second] =
        [files[0].clone().next_picture("b", 5, 5).finish(), files[1].clone().finish()];
    let joined = [first, second.clone()].concat();
    assert_eq!((picture(&joined, 0), picture(&joined, 2)), (files[0].clone().finish(), second));
}

#[test]
fn a_descriptor_element_in_an_earlier_picture_still_holds() {
    let source = "BEGMF 'm'; BEGPIC 'a'; BEGPICBODY; FONTLIST 'Times-Bold'; ENDPIC;
        BEGPIC 'b'; BEGPICBODY; CHARHEIGHT 9000; TEXT 0,9000 final 'Ag'; ENDPIC; ENDMF;";
    let mut whole = open(source.as_bytes());
    whole.select_picture(1);
    assert!(pixels(&whole) == pixels(&open(&picture(source.as_bytes(), 1))));
}

#[test]
fn the_directory_lists_only_that_picture() {
    let source =
        b"BEGMF 'm'; PICDIR ui16 'a' 0 0 'b' 0 0; BEGPIC 'a'; ENDPIC; BEGPIC 'b'; ENDPIC; ENDMF;";
    let expected =
        b"\x00\x22\x01m\x13\x08\x00\x01\x01b\x00\x0e\x00\x00\x00\x62\x01b\x00\xa0\x00\x40";
    assert_eq!(picture(source, 1), expected);
}

#[test]
fn a_picture_that_is_not_there_writes_nothing() {
    let (options, mut out) = (ConvertOptions::new().picture(1), Vec::new());
    let error = webcgm::convert(&described().finish(), &options, &mut out).unwrap_err();
    assert_eq!(
        (error.kind(), error.message()),
        (ErrorKind::InvalidArgument, "it has 1 picture, so no 2")
    );
    assert_eq!(out, b"");
}
