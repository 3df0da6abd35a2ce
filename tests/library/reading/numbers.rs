//! Numbers as ISO 8632-3, clause 6, lays out their bits.

use testkit::{Cgm, Format, Mode};
use webcgm::Document;

use super::{body, parse, pixels};

#[test]
fn integers_are_sign_extended() {
    let rows: [(i32, &[u8], &str); 4] = [
        (8, &[0x80, 0x7f], "(-128,127)"),
        (16, &[0xff, 0xfe, 0x01, 0x00], "(-2,256)"),
        (24, &[0x80, 0, 0, 0x7f, 0xff, 0xff], "(-8388608,8388607)"),
        (32, &[0x80, 0, 0, 1, 0x7f, 0xff, 0xff, 0xff], "(-2147483647,2147483647)"),
    ];
    for (bits, bytes, point) in rows {
        let cgm = Cgm::bare().integer_vdc(bits).raw(4, 3, bytes);
        assert_eq!(body(&cgm.finish()), format!("MARKER {point};"));
    }
}

#[test]
fn colour_indexes_are_unsigned() {
    assert_eq!(body(&Cgm::bare().raw(5, 4, &[0xff]).finish()), "LINECOLR 255;");
}

#[test]
fn reals_are_exact() {
    let rows: [(Format, &[u8], &str); 5] = [
        // The whole part is the floor, and the fraction counts up from it.
        (Format::Fixed32, &[0xff, 0xfe, 0xc0, 0x00], "-1.25"),
        (Format::Fixed32, &[0x00, 0x01, 0x00, 0x01], "1.0000152587890625"),
        (Format::Fixed64, &[0xff, 0xfe, 0, 0, 0x20, 0, 0, 0], "-131071.875"),
        (Format::Float32, &[0xc0, 0x20, 0, 0], "-2.5"),
        (Format::Float64, &[0x3f, 0xf0, 0, 0, 0, 0, 0, 1], "1.0000000000000002"),
    ];
    for (format, bytes, value) in rows {
        let cgm = Cgm::bare().real_precision(format).real_vdc(format);
        let text = body(&cgm.raw(5, 13, bytes).raw(5, 15, bytes).finish());
        assert_eq!(text, format!("CHARSPACE {value}; CHARHEIGHT {value};"));
    }
}

#[test]
fn a_width_too_short_for_a_real_is_absolute() {
    let page = || Cgm::bare().vdc_extent((0, 0), (1000, 1000));
    let drawn = |cgm: Cgm| {
        let bytes =
            cgm.raw(5, 3, &400_i16.to_be_bytes()).polyline(&[(0, 500), (1000, 500)]).finish();
        [parse(&bytes), parse(super::dump(&bytes).as_bytes())].map(|metafile| {
            assert_eq!(metafile.warnings(), []);
            let pixels = pixels(&Document::new(&metafile));
            (0..10).filter(|row| pixels[(row * 10 + 5) * 4] == 0).collect::<Vec<_>>()
        })
    };
    assert_eq!(drawn(page()), [[3, 4, 5, 6]; 2]);
    assert_eq!(drawn(page().line_width_mode(Mode::Absolute)), [[3, 4, 5, 6]; 2]);
}

#[test]
fn a_dump_keeps_such_a_width_in_force_until_the_next() {
    let cgm = Cgm::bare().raw(5, 3, &[0, 7]).raw(5, 3, &[0, 8]).line_width(1.5);
    let text = "LINEWIDTHMODE abs; LINEWIDTH 7; LINEWIDTH 8; LINEWIDTHMODE scaled; LINEWIDTH 1.5;";
    // The second dump drops the comments on the faults.
    assert_eq!(body(super::dump(&cgm.finish()).as_bytes()), text);
}
