//! PDF, TIFF and JPEG, and one PDF of several pictures.

use std::fs;

use lopdf::{Document, Object};
use testkit::Cgm;

use super::fixture::*;

impl Folder {
    fn pdf(&self, name: &str) -> Document {
        Document::load_mem(&fs::read(self.path(name)).unwrap()).unwrap()
    }
}

fn bookmarks(pdf: &Document) -> Vec<(String, usize)> {
    pdf.get_toc().unwrap().toc.into_iter().map(|entry| (entry.title, entry.page)).collect()
}

/// Where the first link on a page leads: to a URI, or to a page's number.
fn first_link(pdf: &Document, page: u32) -> String {
    let annotations = pdf.get_page_annotations(pdf.get_pages()[&page]).unwrap();
    let action = annotations[0].get(b"A").unwrap().as_dict().unwrap();
    match action.get(b"D").and_then(Object::as_array) {
        Ok(place) => {
            pdf.get_pages().iter().find(|it| place[0] == (*it.1).into()).unwrap().0.to_string()
        }
        Err(_) => String::from_utf8(action.get(b"URI").unwrap().as_str().unwrap().into()).unwrap(),
    }
}

/// Two pictures, of which the first has a link to `iri`.
fn book(iri: &str) -> Vec<u8> {
    let link = |cgm: Cgm| cgm.link(iri, "", "").rectangle((0, 0), (9, 9));
    Cgm::new(50, 50).picture_id("Front").grobject("a", link).next_picture("", 60, 60).finish()
}

#[test]
fn the_format_follows_the_extension_or_the_option() {
    let folder = Folder::new();
    for (arguments, name, start) in [
        ("-o x.PDF", "x.PDF", &b"%PDF-"[..]),
        ("-o x.tiff", "x.tiff", b"II*\0"),
        ("-o x.jpeg", "x.jpeg", b"\xFF\xD8"),
        ("--format pdf", "a.pdf", b"%PDF-"),
        ("--format tiff --bitonal", "a.tif", b"II*\0"),
        ("--format jpg --quality 50", "a.jpg", b"\xFF\xD8"),
    ] {
        assert_eq!(folder.run(&format!("render a.cgm --width 99 {arguments}"), 0).stderr, "");
        assert!(fs::read(folder.path(name)).unwrap().starts_with(start), "{name}");
    }
    folder.run("render a.cgm -o x.jpg --width 9 --background none", 0).says("laid on white");
}

#[test]
fn a_page_is_the_sheet_that_is_asked_for() {
    let folder = Folder::new();
    folder.run("render a.cgm -o a.pdf --page letter-portrait --margin 20", 0);
    let pdf = folder.pdf("a.pdf");
    let page = pdf.get_dictionary(pdf.get_pages()[&1]).unwrap();
    assert_eq!(
        page.get(b"MediaBox").unwrap().as_array().unwrap(),
        &[0, 0, 612, 792].map(Object::from)
    );
}

#[test]
fn all_pictures_are_the_pages_of_one_pdf() {
    let folder = Folder::new();
    for iri in ["#pictseqno(2)", "book.cgm#pictseqno(2)"] {
        folder.write("book.cgm", book(iri));
        let piped = folder.run("render book.cgm --picture all --format pdf -o -", 0).stdout;
        folder.run("render book.cgm --picture all -o book.pdf --strict", 0);
        assert!(piped == fs::read(folder.path("book.pdf")).unwrap());
        let pdf = folder.pdf("book.pdf");
        assert_eq!(bookmarks(&pdf), [("Front".into(), 1), ("Picture 2".into(), 2)]);
        assert_eq!(first_link(&pdf, 1), "2");
    }
    assert_eq!(folder.files(""), "a.cgm book.cgm book.pdf");
}

#[test]
fn combined_inputs_link_to_each_others_pages() {
    let folder = Folder::new();
    folder.write("sub/b.cgm", parts());
    folder.write("sub/c.cgm", book("../a.cgm"));
    folder
        .run("render ./sub/../sub a.cgm --combine -o all.pdf --strict", 0)
        .says("3 files into 4 pages");
    let pdf = folder.pdf("all.pdf");
    let titles: Vec<_> = bookmarks(&pdf).into_iter().map(|it| it.0).collect();
    assert_eq!(titles, ["b", "c: Front", "c: Picture 2", "a"]);
    assert_eq!([1, 2, 4].map(|page| first_link(&pdf, page)), ["sub/b.cgm#id(right)", "4", "1"]);
    folder.run("render sub --combine --picture 1 -o all.pdf", 0).says("2 files into 2 pages");
}

#[test]
fn a_bad_input_stops_a_combined_pdf_and_all_are_named() {
    let folder = Folder::new();
    folder.write("all.pdf", "old");
    folder.write("cut.cgm", truncated());
    folder.write("empty.cgm", "");
    let run = folder.run("render empty.cgm a.cgm lost.cgm --combine -o all.pdf", 1);
    run.says("error: empty.cgm")
        .says("error: lost.cgm")
        .says("2 inputs failed; nothing is written");
    folder.run("render a.cgm cut.cgm --combine -o all.pdf --strict", 1).says("cut.cgm: ");
    folder
        .run("render a.cgm a.cgm --combine -o all.pdf --limit pdf-bytes=900", 1)
        .says("pdf-bytes");
    folder.run("render a.cgm cut.cgm -o all.pdf", 2).says("--combine");
    assert_eq!(
        (folder.text("all.pdf"), folder.files("")),
        ("old".into(), "a.cgm all.pdf cut.cgm empty.cgm".into())
    );
}

#[test]
fn the_pdfs_of_a_folder_link_to_each_other() {
    let folder = Folder::new();
    folder.write("sub/b.cgm", parts());
    folder.write("book.cgm", book("book.cgm#pictseqno(2)"));
    folder.write("c.cgm", book("book.cgm#pictseqno(2)"));
    folder.run("render . -o out --format pdf --picture all", 0);
    assert_eq!(folder.files("out"), "a.pdf book.pdf c.pdf sub/b.pdf");
    assert_eq!(first_link(&folder.pdf("out/c.pdf"), 1), "book.pdf#page=2");
    assert_eq!(first_link(&folder.pdf("out/a.pdf"), 1), "sub/b.pdf#right");
    assert_eq!(first_link(&folder.pdf("out/book.pdf"), 1), "2");
}
