//! Gzip, and files that are not CGM.

use webcgm::WarningKind::{BadElement, Truncated};
use webcgm::{ErrorKind, Metafile};

use super::{dump, is_square, page, square};

fn gzip(bytes: &[u8]) -> Vec<u8> {
    testkit::gzip(bytes, 0)
}

#[test]
fn gzip_is_found_from_the_content() {
    let bytes = square(page()).finish();
    is_square(&gzip(&bytes), &[]);
    is_square(&gzip(dump(&bytes).as_bytes()), &[]);
    is_square(&[gzip(&bytes[..99]), gzip(&bytes[99..])].concat(), &[]);
    is_square(&[gzip(&bytes), vec![0; 512]].concat(), &[]);
    is_square(&[gzip(&bytes), b"\r\n".into()].concat(), &[]);
}

#[test]
fn damaged_gzip_gives_what_it_has() {
    let mut packed = gzip(&square(page()).finish());
    // The trailer has eight bytes, and the stream is stored as it is.
    is_square(&packed[..packed.len() - 8 - 4], &[BadElement, Truncated]);
    let checksum = packed.len() - 8;
    packed[checksum] ^= 1;
    is_square(&packed, &[BadElement]);
    assert_eq!(Metafile::parse(&packed[..5]).unwrap_err().kind(), ErrorKind::Malformed);
}

#[test]
fn another_format_is_named() {
    let rows: [(&[u8], &str); 11] = [
        (b"", "it is empty"),
        (b"\x89PNG\r\n\x1a\n", "a PNG image"),
        (b"\xff\xd8\xff\xe0", "a JPEG image"),
        (b"II*\0\x08\0\0\0", "a TIFF image"),
        (b"%PDF-1.7\n%\xe2\xe3\n", "a PDF document"),
        (b"\xef\xbb\xbf\n<!DOCTYPE HTML><title>404</title>", "an HTML page"),
        (b"<?xml version='1.0'?><svg/>", "an SVG image"),
        (b"PK\x03\x04", "a ZIP archive"),
        (b"0 \x1bXname\x1b\\", "the withdrawn character encoding"),
        (&[0; 64], "does not start with BEGIN METAFILE"),
        (b"Dear reader", "does not start with BEGIN METAFILE"),
    ];
    for (bytes, name) in rows {
        for bytes in [bytes, &gzip(bytes)] {
            let error = Metafile::parse(bytes).unwrap_err();
            assert_eq!(error.kind(), ErrorKind::NotCgm);
            assert!(error.to_string().contains(name), "{error}");
        }
    }
}
