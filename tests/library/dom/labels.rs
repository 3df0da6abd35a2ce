//! Text with its place.

use webcgm::dom::{Matrix, Point, TransformMode};

use super::support::*;

#[test]
fn a_label_has_its_box_its_angle_and_its_structure() {
    let upwards = |cgm: testkit::Cgm| {
        cgm.character_orientation((-1, 0), (0, 1)).restricted_text((30, 10), (80, 20), "UP")
    };
    let cgm = (lettered().restricted_text_not_final((20, 5), (10, 10), "Pu").append_text("mp"))
        .layer("notes", "Notes", |cgm| cgm.visibility("off").structure("g", "grnode", upwards))
        .character_orientation((0, -1), (-1, 0))
        .grobject("a", |cgm| cgm.restricted_text((20, 5), (50, 90), "down"));
    let document = open(cgm);
    let labels: Vec<_> = document.picture().labels().collect();
    let facts = labels.iter().map(|it| {
        (it.text, it.rotation.round(), it.structure.map(|it| it.aps_id()), it.is_visible)
    });
    let expected = [
        ("Pump", 0.0, None, true),
        ("UP", 90.0, Some("notes"), false),
        ("down", 180.0, Some("a"), true),
    ];
    assert_eq!(facts.collect::<Vec<_>>(), expected);
    let boxes = [[10.0, 10.0, 30.0, 15.0], [70.0, 20.0, 80.0, 50.0], [30.0, 85.0, 50.0, 90.0]];
    labels.iter().zip(boxes).for_each(|(label, edges)| assert_near(label.extent.unwrap(), edges));
}

#[test]
fn a_label_follows_the_transform_of_its_structure() {
    let mut document =
        open(lettered().grobject("a", |it| it.restricted_text((20, 5), (10, 10), "7")));
    let quarter_turn = Matrix::IDENTITY.rotate(90.0, Point::new(0.0, 0.0));
    document.set_transform(node(&document, "a"), quarter_turn, TransformMode::Replace).unwrap();
    let label = document.picture().labels().next().unwrap();
    assert!((label.rotation - 90.0).abs() < 1e-9, "{}", label.rotation);
    assert_near(label.extent.unwrap(), [-15.0, 10.0, -10.0, 30.0]);
}

#[test]
fn missing_characters_are_those_that_no_font_has() {
    let text = format!(
        "BEGMF 'm'; BEGPIC 'p'; BEGPICBODY; TEXT 0,0 FINAL 'Ωa{}本日'; ENDPIC;
        BEGPIC 'q'; BEGPICBODY; TEXT 0,0 FINAL 'ニ'; ENDPIC; ENDMF;",
        "日".repeat(999)
    );
    let document = webcgm::Document::new(&webcgm::Metafile::parse(text.as_bytes()).unwrap());
    assert_eq!(document.missing_characters().unwrap(), ['ニ', '日', '本']);
}
