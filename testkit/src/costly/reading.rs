//! Files that are costly to unpack, to decode or to keep.

use super::Job::{Amend, Check, Dump, Info, Pdf, Png, ToBinary, ToText};
use super::stream::{joined, lengthened, page, points, repeated};
use super::{Case, Job};
use crate::{BLACK, Cgm, Interior, P, RED, gzip};

const READERS: &[Job] = &[Png, Check, Dump, ToBinary];

const TEXT_HEAD: &[u8] = b"BEGMF ''; BEGPIC ''; BEGPICBODY; ";
const TEXT_TAIL: &[u8] = b"; ENDPIC; ENDMF;";

/// Clear text with about `length` bytes of `unit` between `before` and `after`.
fn clear_text(before: &str, unit: &str, after: &str, length: usize) -> Vec<u8> {
    let (head, tail) = ([TEXT_HEAD, before.as_bytes()], [after.as_bytes(), TEXT_TAIL]);
    joined(&head.concat(), unit.as_bytes(), length / unit.len(), &tail.concat())
}

fn utf_16(text: &[u8]) -> Vec<u8> {
    str::from_utf8(text).expect("it is UTF-8").encode_utf16().flat_map(u16::to_le_bytes).collect()
}

pub const CASES: &[Case] = &[
    Case::new("no-ops", &[Png, Check], |bytes| {
        repeated(page(), bytes / 2, |it| it.element(0, 0, []))
    }),
    Case::new("padding", &[Png], |bytes| joined(&page().finish(), &[0], bytes, &[])),
    Case::new("empty-members", &[Png], |bytes| {
        [gzip(&page().finish(), 1), gzip(&[], 1).repeat(bytes / 400)].concat()
    }),
    Case::new("unknown-elements", &[Png, Dump, ToText], |bytes| {
        repeated(page(), bytes / 2, |it| it.element(4, 99, []))
    }),
    Case::new("line-ends", &[Png], |bytes| {
        repeated(page(), bytes / 8, |it| it.raw(4, 99, b"\r\n"))
    }),
    Case::new("metafiles", &[Info, ToText], |bytes| {
        joined(&[], &Cgm::bare().finish(), bytes / 2000, &[])
    }),
    Case::new("texts", &[Png, Pdf, Info, Check, Amend], |bytes| {
        repeated(page(), bytes / 130, |it| it.text((1, 1), "a"))
    }),
    Case::new("long-texts", &[Png, Pdf, Info], |bytes| {
        repeated(page(), bytes / 60_000, |it| it.text((1, 1), [0x80; 20_000]))
    }),
    Case::new("long-polyline", READERS, |bytes| {
        lengthened(page(), |it| it.raw(4, 1, &[]), &points(&[(0, 0), (1, 1)]), bytes / 10)
    }),
    Case::new("disjoint-polyline", &[Png], |bytes| {
        lengthened(page(), |it| it.raw(4, 2, &[]), &points(&[(0, 0), (9, 9)]), bytes / 13)
    }),
    Case::new("polygon-set", &[Png], |bytes| {
        lengthened(page(), |it| it.raw(4, 8, &[]), &[0, 1, 0, 1, 0, 3], bytes / 19)
    }),
    Case::new("font-list", READERS, |bytes| {
        lengthened(page(), |it| it.raw(1, 13, &[]), b"\x01a", (bytes / 100).min(4_000_000))
    }),
    Case::new("fonts-again", &[Png], |bytes| {
        let name = "n".repeat(250);
        let fonts = |it: Cgm| it.element(1, 13, [P::Name(name)]).text((1, 1), "a");
        repeated(page(), bytes / 700, fonts)
    }),
    Case::new("long-id", &[Info, Check, Dump], |bytes| {
        let chunk = [&[0x81, 0x02][..], &[0x80; 258]].concat();
        lengthened(page(), |it| it.raw(0, 3, &[255, 0x80, 1, b'a']), &chunk, bytes / 20)
    }),
    Case::new("contexts", &[Png], |bytes| {
        let wide = page().name_precision(32);
        wide.each(0..(bytes / 1000).min(190_000) as i32, Cgm::save_primitive_context).finish()
    }),
    Case::new("palettes", &[Png], |bytes| {
        let head = page().colour_index_precision(16).indexed_colour().colour_table(65_000, &[RED]);
        let corners = [(0, 9), (9, 0), (9, 9)];
        repeated(head, bytes / 4000, |it| it.colour_table(2, &[BLACK]).cell_array(corners, 1, &[2]))
    }),
    Case::new("patterns", &[Png, Dump], |bytes| {
        let pattern = |cgm: Cgm, index| {
            let size = [P::Index(index), P::Integer(1024), P::Integer(1024), P::Integer(1)];
            cgm.element(5, 32, [&size[..], &[P::Bytes(vec![0x55; 1 << 17])]].concat())
        };
        page().indexed_colour().each(1..=(bytes >> 25) as i32 + 1, pattern).finish()
    }),
    Case::new("gradients", &[Png], |bytes| {
        let head = page().interpolated_interior(1, &[(9, 0)], &[1.0], &[RED; 17]);
        let moved = |cgm: Cgm, x| cgm.fill_reference_point((x, 0)).rectangle((0, 0), (1, 1));
        repeated(head.interior_style(Interior::Interpolated), bytes / 8000, |it| {
            it.each(0..16, moved)
        })
    }),
    Case::new("text-polyline", READERS, |bytes| clear_text("LINE ", "0 0 1 1 ", "", bytes / 14)),
    Case::new("text-record", &[Png, Dump, ToBinary], |bytes| {
        clear_text("BEGAPS 'a' 'b' stlist; APSATTR 'a' '", "14 1 \"\" ", "'", bytes / 80)
    }),
    Case::new("text-cells", &[Png, ToBinary], |bytes| {
        clear_text("CELLARRAY 0,9 9,0 9,9 1000 30000 0 (1) ", "1 2 ", "", bytes / 5)
    }),
    Case::new("text-comment", &[Png, ToText], |bytes| clear_text("%", "comment ", "%", bytes)),
    Case::new("text-pattern", &[ToBinary], |bytes| {
        clear_text("PATTABLE 1 30000 30000 0 ", "(1) ", "", bytes / 15_000)
    }),
    Case::new("text-defaults", &[ToBinary], |bytes| {
        clear_text("BEGMFDEFAULTS; ", "LINEWIDTH 1; ", "ENDMFDEFAULTS", bytes)
    }),
    Case::new("text-note", &[ToBinary], |bytes| {
        clear_text("%webcgm: bytes ", "00", "% LINE 0,0 1,1", bytes / 20)
    }),
    Case::new("directory", &[ToBinary], |bytes| {
        let listed = page().element(2, 20, [P::Enumerated(2)]);
        repeated(listed, bytes / 400, |it| it.grobject("a", |it| it))
    }),
    Case::new("text-word", &[Png], |bytes| clear_text("LINE", "________", "", bytes)),
    Case::new("text-quotes", &[Png], |bytes| clear_text("NOSUCH '", "''", "'", bytes)),
    Case::new("text-utf-16", &[Png], |bytes| {
        let head = utf_16(&[TEXT_HEAD, b"%"].concat());
        joined(&head, &utf_16("泵".as_bytes()), bytes / 5, &utf_16(&[b"%", TEXT_TAIL].concat()))
    }),
];
