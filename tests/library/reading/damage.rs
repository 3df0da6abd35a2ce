//! Files that were copied as text, and pictures of which little is left.

use testkit::{Cgm, P};
use webcgm::WarningKind::{BadElement, BadValue};
use webcgm::{Document, ErrorKind, RenderOptions, Result, dom::Rect};

use super::{is_square, page, parse, square};

/// [`square`] after elements whose headers and data hold line feeds.
fn with_line_feeds() -> Vec<u8> {
    let noisy = page().each(0..9, |cgm, _| cgm.application_data(10, b"a\nb\nc\n\xe9"));
    square(noisy).finish()
}

fn replaced(bytes: &[u8], old: u8, new: &[u8]) -> Vec<u8> {
    bytes
        .iter()
        .flat_map(|it| if *it == old { new } else { std::slice::from_ref(it) })
        .copied()
        .collect()
}

fn strictly(bytes: &[u8]) -> Result<()> {
    let document = Document::new(&parse(bytes));
    let options = RenderOptions::new().width(50);
    assert!(document.render(&options).is_ok(), "by default, damage only warns");
    let options = options.refuse_unreadable(true);
    let outcome = document.render(&options).map(drop);
    assert_eq!(document.render_svg(&options).map(drop), outcome);
    outcome
}

#[test]
fn line_ends_are_not_undone_at_the_cost_of_end_metafile() {
    // Without the carriage return, the private element's header and first byte read as a known
    // element that takes the last five bytes.
    let bytes = Cgm::bare().rectangle((1, 1), (2, 2)).message("a\r\n").raw(15, 0, &[5, 0]).finish();
    let metafile = parse(&bytes);
    let [warning] = metafile.warnings() else { panic!("{:?}", metafile.warnings()) };
    assert!(warning.message().starts_with("unknown element of class 15"), "{warning}");
}

#[test]
fn line_ends_that_became_cr_lf_are_named_and_restored() {
    let converted = replaced(&with_line_feeds(), b'\n', b"\r\n");
    is_square(&converted, &[BadElement]);
    assert!(parse(&converted).warnings()[0].to_string().contains("line ends were converted"));
}

#[test]
fn a_sound_file_may_hold_cr_lf() {
    let bare = Cgm::bare().message("one\r\ntwo\r\n");
    for cgm in [bare.clone(), bare.raw(4, 99, &[1, 2])] {
        let metafile = parse(&cgm.finish());
        assert!(metafile.warnings().iter().all(|it| !it.to_string().contains("as text")));
    }
}

#[test]
fn a_conversion_that_cannot_be_undone_is_named() {
    // The length of this element is 0x010A, whose low byte is a line feed.
    let line = |cgm: Cgm, _| cgm.raw(7, 2, &[0xF1; 0x10A]);
    let bytes = Cgm::bare().each(0..9, line).circle((9, 9), 9000).finish();
    let as_utf_8: String = bytes.iter().map(|&byte| char::from(byte)).collect();
    for (damaged, cause) in [
        (replaced(&bytes, b'\n', b"\r"), "line ends were converted"),
        (as_utf_8.into(), "converted to UTF-8"),
    ] {
        let said = match webcgm::Metafile::parse(&damaged) {
            Ok(metafile) => metafile.warnings()[0].to_string(),
            Err(error) => error.to_string(),
        };
        assert!(said.contains(cause), "{said}");
    }
}

#[test]
fn a_picture_that_damage_leaves_blank_can_be_refused() {
    let whole = square(page()).finish();
    let error = strictly(&whole[..whole.len() - 8]).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Malformed);
    assert!(error.to_string().starts_with("nothing of the picture can be read: RECTANGLE at byte"));

    let array = testkit::TileArray::new((0, 10), [10, 10]);
    let lost_tile = page().begin_tile_array(array).tile(7, 0, 8, &[], b"no JPEG").end_tile_array();
    assert!(strictly(&lost_tile.finish()).is_err());
    assert!(strictly(b"BEGMF ''; BEGPIC ''; BEGPICBODY; LINE 1 x; ENDPIC; ENDMF;").is_err());
}

#[test]
fn a_little_ink_is_enough_unless_most_of_the_file_is_lost() {
    let ruled = |lost: usize| {
        let cgm = page().line_width(0).polyline(&[(1, 1), (9, 1)]);
        cgm.element(12, 1, [P::Bytes(vec![7; lost])])
    };
    assert_eq!(strictly(&ruled(10).finish()), Ok(()));
    assert!(
        strictly(&ruled(1000).finish()).unwrap_err().to_string().starts_with("next to nothing")
    );
    assert_eq!(strictly(&square(ruled(1000)).finish()), Ok(()));
}

#[test]
fn a_picture_that_is_meant_to_be_empty_is_not_refused() {
    assert_eq!(strictly(&page().finish()), Ok(()));
    let second_is_damaged = page().next_picture("b", 9, 9).raw(12, 1, &[]).finish();
    assert_eq!(strictly(&second_is_damaged), Ok(()));

    let mut document = Document::new(&parse(&square(page().raw(12, 1, &[])).finish()));
    assert!(document.set_view(Rect { xll: 0.0, yll: 0.0, xur: 1.0, yur: 1.0 }));
    assert!(document.render(&RenderOptions::new().width(9).refuse_unreadable(true)).is_ok());
}

#[test]
fn a_scale_of_zero_matters_only_at_true_size() {
    let bytes = square(page().scaling_mode(0)).finish();
    is_square(&bytes, &[]);
    let document = Document::new(&parse(&bytes));
    let kinds = |options| {
        let image = document.render(&options).unwrap();
        image.warnings().iter().map(|it| it.kind()).collect::<Vec<_>>()
    };
    assert_eq!(kinds(RenderOptions::new().width(9).dpi(9.0)), []);
    assert_eq!(kinds(RenderOptions::new().dpi(9.0)), [BadValue]);
}
