//! Metafiles inside other formats, and joined end to end.

use testkit::wrappers::{Nitf, cals, macbinary, ncar};
use testkit::{BLACK, BLUE, Cgm, Format, Strings, WHITE, gzip};
use webcgm::WarningKind::{BadElement, Truncated, Unsupported};
use webcgm::{Document, ErrorKind, Limit, Limits, Location, Metafile, check};

use super::{dump, is_square, page, parse, pixels, shows_square, square};

fn red() -> Vec<u8> {
    square(page()).finish()
}

/// A blue page that depends on the defaults which [`red`] replaces.
fn blue() -> Vec<u8> {
    let cgm = Cgm::bare()
        .metafile_id("second")
        .picture_id("blue")
        .interior_style(testkit::Interior::Solid);
    cgm.fill_colour(4).rectangle((0, 0), (32_767, 32_767)).finish()
}

/// The file has the picture of [`red`] and then that of [`blue`], and so has its dump.
#[track_caller]
fn is_red_then_blue(bytes: &[u8]) {
    for bytes in [bytes, dump(bytes).as_bytes()] {
        let metafile = parse(bytes);
        assert_eq!((metafile.picture_count(), metafile.id()), (2, "metafile"));
        assert_eq!(metafile.warnings(), []);
        let mut document = Document::new(&metafile);
        assert!(shows_square(&document) && document.select_picture(1));
        assert_eq!(document.picture().picture_id(), "blue");
        assert_eq!(pixels(&document), [&BLUE[..], &[255]].concat().repeat(100));
    }
}

fn nitf(graphics: &[(char, &[u8])]) -> Vec<u8> {
    Nitf { version: "NITF02.10", graphics, ..Nitf::default() }.finish()
}

#[test]
fn joined_metafiles_give_all_their_pictures_and_share_nothing() {
    let first = square(page().strings(Strings::Utf16).real_vdc(Format::Float64)).finish();
    let (text, marked) = (dump(&blue()).into_bytes(), format!("\u{feff}{}", dump(&blue())));
    for first in [first.clone(), dump(&first).into_bytes()] {
        for padding in [&b""[..], b"\0", b"\0\0\0\0", b"\r\n", b"\x1a", b"   "] {
            for second in [&blue(), &text, marked.as_bytes(), &cals(80, 800, &blue())] {
                is_red_then_blue(&[&first, padding, second].concat());
            }
        }
    }
    is_red_then_blue(&[gzip(&first, 6), gzip(&blue(), 6)].concat());
    is_red_then_blue(&[ncar(1436, &first), ncar(1436, &blue())].concat());
}

#[test]
fn a_metafile_without_its_end_stops_where_the_next_begins() {
    is_red_then_blue(&[&red()[..red().len() - 2], &blue()].concat());
    is_red_then_blue((dump(&red()).replace("ENDMF;", "") + &dump(&blue())).as_bytes());
}

#[test]
fn a_metafile_whose_beginning_is_damaged_keeps_its_picture_in_a_dump() {
    let second = dump(&blue()).replace("BEGMF 'second'", "BEGMF 7");
    assert_eq!(parse(dump(&[&red(), second.as_bytes()].concat()).as_bytes()).picture_count(), 2);
}

#[test]
fn the_limit_on_elements_holds_for_the_whole_file() {
    let limits = Limits::new().with(Limit::Elements, 40);
    assert!(Metafile::parse_with(&red(), &limits).is_ok());
    let error = Metafile::parse_with(&red().repeat(2), &limits).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::LimitExceeded(Limit::Elements));
}

#[test]
fn headers_are_passed_over() {
    for content in [red(), dump(&red()).into_bytes()] {
        // A name of 32 characters or more makes the header start as a metafile does.
        for name in ["a.cgm", &"long".repeat(9)] {
            is_square(&macbinary(name, &content), &[]);
        }
        for (record, block) in [(80, 800), (80, 2048), (128, 2048)] {
            is_square(&cals(record, block, &content), &[]);
            is_square(&gzip(&cals(record, block, &content), 6), &[]);
        }
    }
}

#[test]
fn elements_run_on_from_one_ncar_record_to_the_next() {
    for filled in [30, 64, 1436] {
        is_square(&ncar(filled, &red()), &[]);
    }
    let whole = ncar(64, &red());
    is_square(&whole[..whole.len() - 1300], &[]);
    let printer = [&[0, 8, 0x80, 0][..], &[b'x'; 1436]].concat();
    is_square(&[whole, printer].concat(), &[BadElement]);
}

#[test]
fn offsets_are_those_of_the_file() {
    let faulty = page().raw(4, 12, &[0; 11]).with(square).finish();
    let offset = page().finish().len() - 4;
    let in_nitf = nitf(&[('C', &faulty)]);
    let rows = [
        (macbinary("a", &faulty), 128 + offset),
        (cals(80, 800, &faulty), 800 + offset),
        (ncar(100, &faulty), offset / 100 * 1440 + 4 + offset % 100),
        ([red(), faulty.clone()].concat(), red().len() + offset),
        (in_nitf.clone(), in_nitf.len() - faulty.len() + offset),
    ];
    for (bytes, expected) in rows {
        assert_eq!(parse(&bytes).warnings()[0].location(), Some(Location::Byte(expected)));
    }
}

#[test]
fn each_graphic_segment_of_each_nitf_version_is_a_picture() {
    let graphics: &[(char, &[u8])] = &[('C', &red()), ('C', &blue())];
    for (version, has_event) in
        [("NITF02.00", false), ("NITF02.00", true), ("NITF02.10", false), ("NSIF01.00", false)]
    {
        is_red_then_blue(&Nitf { version, has_event, images: &[], graphics }.finish());
    }
}

#[test]
fn what_else_an_nitf_file_shows_is_said_not_to_be_drawn() {
    let graphics: &[(char, &[u8])] = &[('C', &red())];
    // The imagery holds the bytes of a metafile, which only the header's lengths tell from one.
    let bytes = Nitf { version: "NITF02.10", has_event: false, images: &[&blue(), b"x"], graphics }
        .finish();
    is_square(&bytes, &[Unsupported]);
    assert!(parse(&bytes).warnings()[0].to_string().contains("imagery is not drawn"));
    let graphics: &[(char, &[u8])] = &[('B', b"bitmap"), ('C', &red())];
    is_square(
        &Nitf { version: "NITF02.00", has_event: true, images: &[], graphics }.finish(),
        &[Unsupported],
    );
}

#[test]
fn a_damaged_nitf_file_gives_what_it_has_or_says_where() {
    is_square(&nitf(&[('C', b"not one"), ('C', &red())]), &[BadElement]);
    let whole = nitf(&[('C', &red()), ('C', &blue())]);
    is_square(&whole[..whole.len() - blue().len()], &[Truncated]);

    let mut garbled = whole.clone();
    garbled[354] = b'x';
    let error = Metafile::parse(&garbled).unwrap_err();
    assert_eq!(error.to_string(), "byte 354: the NITF header is damaged: HL is not a number");
    assert_eq!(Metafile::parse(&whole[..200]).unwrap_err().kind(), ErrorKind::Malformed);
    let error = Metafile::parse(&nitf(&[])).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::NotCgm);
    assert!(error.to_string().contains("no CGM graphic segment"));
}

#[test]
fn white_lines_of_an_overlay_get_a_background_that_shows_them() {
    let background = |description, ink| {
        let cgm = Cgm::bare().description(description).direct_colour().line_colour(ink);
        pixels(&Document::new(&parse(&cgm.polyline(&[(0, 0), (9, 9)]).finish())))[0]
    };
    assert_eq!(background("NITF/CGM-APP-2.0.", WHITE), 128);
    assert_eq!(background("ProfileId:SAMI;ProfileEd:1", WHITE), 128);
    assert_eq!(background("ProfileId:SAMI;ProfileEd:1", BLACK), 255);
    assert_eq!(background("clip art", WHITE), 255);
}

#[test]
fn the_validator_reports_a_wrapper_and_a_second_metafile() {
    assert!(check::validate(&red()).unwrap().conforms());
    for (bytes, words) in
        [(cals(80, 800, &red()), "wrapped in a CALS"), (red().repeat(2), "another metafile")]
    {
        let report = check::validate(&bytes).unwrap();
        assert_eq!(report.findings().len(), 1, "{report}");
        assert!(!report.conforms() && report.to_string().contains(words), "{report}");
    }
}

#[test]
fn what_is_not_unwrapped_is_named() {
    let tar = [format!("{:\0<257}{:\0<255}", "a.cgm", "ustar").into_bytes(), red()].concat();
    let form = [&b"--x\r\nContent-Disposition: form-data; name=\"f\"\r\n\r\n"[..], &red()].concat();
    let raster = format!("{:128}{:1920}", "srcdocid: a", "rtype: 1").into_bytes();
    for (bytes, name) in
        [(tar, "a tar archive"), (form, "a form upload"), (raster, "a CALS raster")]
    {
        let error = Metafile::parse(&bytes).unwrap_err();
        assert!(error.kind() == ErrorKind::NotCgm && error.to_string().contains(name), "{error}");
    }
}
