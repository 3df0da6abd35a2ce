//! Writing structures and attributes into a metafile.

use testkit::{BLUE, Cgm, P, RED, Strings};
use webcgm::{
    Callouts, ConvertOptions, Document, Encoding, ErrorKind, Metafile,
    dom::{AttributeName, StructureKind},
};

use super::{Converted, binary, findings, look_alike, open, pixels, text};

fn written(document: &Document, original: &[u8]) -> Converted {
    Converted::by(|out| document.convert(original, &ConvertOptions::new(), out))
}

#[track_caller]
fn with_companion(original: &[u8], elements: &str) -> Converted {
    let mut document = open(original);
    let xml = format!("<webcgm xmlns:m='urn:m'>{elements}</webcgm>");
    assert_eq!(document.apply_companion(xml.as_bytes()).unwrap(), []);
    written(&document, original)
}

fn callouts(original: &[u8]) -> Document {
    Document::new(&Metafile::parse(original).unwrap().with_callouts(&Callouts::new()).unwrap())
}

/// A square in an object with the attributes that `head` gives.
fn part(cgm: Cgm, head: impl FnOnce(Cgm) -> Cgm) -> Vec<u8> {
    cgm.grobject("a", |it| it.with(head).solid(RED).rectangle((10, 10), (40, 40))).finish()
}

fn page() -> Cgm {
    Cgm::new(100, 100)
}

#[test]
fn an_unchanged_document_writes_its_file() {
    let original = part(page().version(3), |it| it.screentip("Seal"));
    assert_eq!(written(&open(&original), &original).clean(), original);
}

#[test]
fn attributes_take_the_place_of_the_old_ones_or_follow_the_rest() {
    let private = |cgm: Cgm| cgm.string_attribute("maker", &["ACME"]);
    let original = part(page(), |it| {
        it.link("a", "", "").screentip("Old").link("b", "", "").with(private).name("seal")
    });
    let xcf = "<grobject apsid='a' screentip='New' visibility='on' viewcontext='1 2 3.5 4'
        region=\"'1 0 0 9 9' '3 0 0 9 0 9 12.5'\"><linkuri uri='c.cgm' desc='C' behavior='_top'/></grobject>";
    let expected = part(page(), |it| {
        (it.link("c.cgm", "C", "_top").screentip("New").with(private).name("seal"))
            .regions(&[(1, &[(0.0, 0.0), (9.0, 9.0)]), (3, &[(0.0, 0.0), (9.0, 0.0), (9.0, 12.5)])])
            .view_context((1, 2), (3.5, 4))
            .visibility("on")
    });
    assert_eq!(with_companion(&original, xcf).clean(), expected);
    assert_eq!(with_companion(&text(&original).clean(), xcf).clean(), expected);
}

#[test]
fn a_removed_attribute_is_gone() {
    let original = part(page(), |it| it.screentip("Old").name("seal"));
    let mut document = open(&original);
    let node = document.picture().structure_by_id("a").unwrap().id();
    document.remove_attribute(node, AttributeName::Screentip).unwrap();
    assert_eq!(written(&document, &original).clean(), part(page(), |it| it.name("seal")));
}

#[test]
fn a_region_goes_back_to_the_vdc_of_the_file() {
    // A unit is half a millimetre, and y runs down from 200.
    let flipped = || page().integer_vdc(16).scaling_mode(0.5).vdc_extent((-100, 200), (100, 0));
    let original = part(flipped(), |it| it);
    let expected = |corner| part(flipped(), |it| it.region(1, &[(-80, 160), corner]));
    let near = with_companion(&original, "<grobject apsid='a' region='1 10 20 60.1 70.4'/>");
    assert_eq!(near.clean(), expected((20, 59)));
    let far = with_companion(&original, "<grobject apsid='a' region='1 10 20 1e9 70.4'/>");
    assert_eq!(far.warning(&["beyond the range of VDC"]), expected((32_767, 59)));
}

#[test]
fn text_is_written_in_the_string_encoding_of_the_file() {
    for (strings, tip) in
        [(Strings::Latin1, "Düse"), (Strings::Utf8, "Насос"), (Strings::Utf16, "泵𠀀")]
    {
        let original = part(page().strings(strings), |it| it);
        let amended =
            with_companion(&original, &format!("<grobject apsid='a' screentip='{tip}'/>"));
        assert_eq!(amended.clean(), part(page().strings(strings), |it| it.screentip(tip)));
    }
}

#[test]
fn text_beyond_latin_1_makes_all_strings_utf_8() {
    let file = |strings, tip| {
        let described = page().strings(strings).font_list(&["Helvetica", "Café"]);
        part(described.grobject("é", |it| it.name("Düse")), |it| it.screentip(tip))
    };
    // The last two would be read as other text.
    for tip in ["Насос", "l’hélice", "Ã©Ã©"] {
        let xcf = format!("<grobject apsid='a' screentip='{tip}'/>");
        let amended =
            with_companion(&file(Strings::Latin1, "Old"), &xcf).warning(&["become UTF-8"]);
        assert_eq!(amended, file(Strings::Utf8, tip));
    }
}

#[test]
fn styles_and_metadata_are_warnings_and_change_nothing() {
    let original = part(page(), |it| it);
    let amended = with_companion(&original, "<grobject apsid='a' fill-color='#00ff00' m:a='b'/>");
    assert_eq!(amended.warning(&["style properties have no place", "metadata"]), original);
}

fn numbered(cgm: Cgm) -> Cgm {
    cgm.character_height(5)
        .text((10, 10), "1")
        .text_colour(BLUE)
        .text((13, 10), "2")
        .circle((70, 70), 9)
}

#[test]
fn a_callout_stands_around_all_the_elements_of_its_number() {
    let original = page().with(numbered).text_not_final((50, 20), "3").append_text("4").finish();
    let document = callouts(&original);
    for encoding in [Encoding::Binary, Encoding::Text] {
        let options = ConvertOptions::new().encoding(encoding);
        let amended = Converted::by(|out| document.convert(&original, &options, out)).clean();
        let again = open(&amended);
        let found: Vec<_> =
            again.picture().structures().map(|it| (it.aps_id(), it.text())).collect();
        assert_eq!(found, [("callout-12", "1 2".into()), ("callout-34", "34".into())]);
        for (old, new) in document.picture().structures().zip(again.picture().structures()) {
            assert_eq!(old.names(), new.names());
            let corners = old.region()[0].points().zip(new.region()[0].points());
            // Regions are written to a millionth of the picture's side.
            corners.for_each(|(old, new)| assert!((old.x - new.x).hypot(old.y - new.y) < 1e-4));
        }
        look_alike(&original, &amended);
        assert_eq!(findings(&binary(&amended).clean()), findings(&original));
        assert_eq!(callouts(&amended).picture().structures().count(), 2);
    }
}

#[test]
fn a_version_1_file_is_raised_and_draws_as_before() {
    let transparent =
        P::Record(vec![(5, vec![P::Enumerated(1)]), (3, vec![P::Colour(BLUE.into())])]);
    let names: Vec<_> = (1..=6).flat_map(|class| (1..=15).map(move |id| (class, id))).collect();
    for list in [&[(-1, 1)][..], &names] {
        let original = (page().version(1).element_list(list).escape(22, transparent.clone()))
            .cell_array([(0, 90), (40, 50), (40, 90)], 2, &[RED, BLUE])
            .character_height(4)
            .restricted_text((30, 9), (50, 10), "7")
            .finish();
        let amended = written(&callouts(&original), &original).clean();
        assert_eq!(Metafile::parse(&amended).unwrap().version(), 4);
        assert_eq!(open(&amended).picture().structures_by_name("7").len(), 1);
        assert_eq!(findings(&amended), findings(&original));
        look_alike(&original, &amended);
    }
}

#[test]
fn a_callout_in_a_para_is_a_subpara_and_none_stands_in_a_subpara_or_a_segment() {
    let words = |cgm: Cgm, y: i32| cgm.text((10, y), "Seal").text((70, y), (y / 20).to_string());
    let original = (page().character_height(3))
        .structure("p", "para", |it| words(it, 20).structure("s", "subpara", |it| words(it, 40)))
        .begin_segment(1)
        .text((10, 80), "9")
        .end_segment()
        .finish();
    let amended = written(&callouts(&original), &original);
    let amended = amended.warning(&["callout-2 is left out", "callout-9 is left out"]);
    let document = open(&amended);
    let callout = document.picture().structure_by_id("callout-1").unwrap();
    assert_eq!(*callout.structure_kind(), StructureKind::Subpara);
    assert_eq!(findings(&amended), findings(&original));
}

#[test]
fn only_the_metafile_with_a_callout_is_raised() {
    let (plain, old) = (Cgm::bare().finish(), page().version(3).with(numbered).finish());
    let joined = [&plain[..], &old, &plain].concat();
    let alone = written(&callouts(&old), &old).clean();
    assert_eq!(written(&callouts(&joined), &joined).clean(), [&plain[..], &alone, &plain].concat());
    let second = ConvertOptions::new().picture(1);
    assert_eq!(
        Converted::by(|out| callouts(&joined).convert(&joined, &second, out)).clean(),
        alone
    );
}

#[test]
fn hiding_an_object_draws_as_the_companion_does() {
    let original = part(page().solid(BLUE).circle((70, 70), 9), |it| it);
    let hidden = with_companion(&original, "<grobject apsid='a' visibility='off'/>").clean();
    assert!(
        pixels(&open(&hidden)) == pixels(&open(&page().solid(BLUE).circle((70, 70), 9).finish()))
    );
}

#[test]
fn another_file_is_refused() {
    let document = open(&part(page(), |it| it));
    for other in [page().finish(), part(page().circle((1, 1), 1), |it| it)] {
        let error = document.convert(&other, &ConvertOptions::new(), Vec::new()).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::InvalidArgument);
    }
}
