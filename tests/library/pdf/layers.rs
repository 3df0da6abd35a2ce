//! Layers are optional content groups.

use webcgm::{PdfBuilder, PdfPage};

use super::*;

fn layer_names(read: &Read, list: &str) -> Vec<String> {
    let layers = read.list(read.catalogue(), &format!("OCProperties/{list}")).iter();
    layers.map(|it| text(read.dictionary(it).get(b"Name").unwrap())).collect()
}

/// The left side of each mark, and its layers.
fn contents(read: &Read) -> Vec<(f64, String)> {
    read.marks().iter().map(|mark| (mark.bounds.x0.round(), mark.layers.join("+"))).collect()
}

fn layered() -> Cgm {
    let notes = |cgm: Cgm| square(cgm.visibility("off"), "b", [20, 0], |it| it.screentip("Note"));
    let art = page().layer("l1", "Art (Ü", |cgm| square(cgm, "a", [10, 0], |it| it));
    square(art.layer("l2", "Notes", notes), "c", [30, 0], |it| it)
}

#[test]
fn a_hidden_layer_is_there_to_be_switched_on_with_its_hotspots() {
    let read = pdf(layered());
    assert_eq!(layer_names(&read, "OCGs"), ["Art (Ü", "Notes"]);
    assert_eq!(layer_names(&read, "D/Order"), ["Art (Ü", "Notes"]);
    assert_eq!(layer_names(&read, "D/OFF"), ["Notes"]);
    assert_eq!(
        contents(&read),
        [(10.0, "Art (Ü".into()), (20.0, "Notes".into()), (30.0, "".into())]
    );
    assert_eq!(text(read.find(read.annotations(1, "Widget")[0], "OC/Name").unwrap()), "Notes");
}

#[test]
fn a_companion_file_decides_the_starting_state() {
    let mut document = document(layered());
    let xml = r#"<webcgm><layer apsid="l1" visibility="off"/><layer apsid="l2" visibility="on"/></webcgm>"#;
    document.apply_companion(xml.as_bytes()).unwrap();
    assert_eq!(layer_names(&pdf_with(&document, &RenderOptions::new()), "D/OFF"), ["Art (Ü"]);
}

#[test]
fn an_object_keeps_its_own_visibility_whatever_its_layer_does() {
    let objects = |cgm: Cgm| {
        let cgm = square(cgm, "hidden", [10, 0], |it| it.visibility("off").screentip("Secret"));
        square(square(cgm, "shown", [20, 0], |it| it.visibility("on")), "plain", [30, 0], |it| it)
    };
    let read = pdf(page().layer("l", "Off", |cgm| objects(cgm.visibility("off"))));
    assert_eq!(contents(&read), [(20.0, "".into()), (30.0, "Off".into())]);
    assert!(read.annotations(1, "Widget").is_empty());
    let read = pdf(page().layer("l", "On", objects));
    assert_eq!(contents(&read), [(20.0, "On".into()), (30.0, "On".into())]);
}

#[test]
fn pages_share_the_layers_of_one_name() {
    let mut builder = PdfBuilder::new();
    for _ in 0..2 {
        builder.add_page(&document(layered()), &RenderOptions::new(), &PdfPage::new()).unwrap();
    }
    let read = Read::new(&builder.finish().unwrap());
    assert_eq!(layer_names(&read, "OCGs"), ["Art (Ü", "Notes"]);
    assert_eq!(read.marks_on(2)[2].layers, ["Notes"]);
}
