//! The fragment grammar, object behaviors and IRIs (3.1).

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use webcgm::dom::{Matrix, Rect, TransformMode};
use webcgm::fragment::{self, Fragment, ObjectSelector, PictureBehavior, PictureSelector};
use webcgm::{Document, WarningKind};

use super::support::*;

const WHOLE: [f64; 4] = [0.0, 0.0, 100.0, 100.0];

fn parse(text: &str) -> Fragment {
    text.parse().unwrap()
}

fn go(document: &mut Document, text: &str) {
    assert_eq!(document.navigate(&parse(text)), [], "{text}");
}

fn engine() -> Document {
    let line = [(70, 70), (80, 90)];
    open(
        (sheet().with(square("plain", (10, 10))).with(square("a.b", (0, 0))))
            .grobject("fan", |cgm| {
                cgm.name("cooling").region(2, &[(50, 50), (60, 50), (50, 55)]).polyline(&line)
            })
            .grobject("radiator", |cgm| {
                cgm.name("cooling")
                    .view_context((20, 30), (30, 35))
                    .region(1, &line)
                    .polyline(&line)
            })
            .grobject("hidden", |cgm| cgm.visibility("off").polyline(&line))
            .grobject("inert", |cgm| cgm.interactivity("off").polyline(&line))
            .grobject("nothing", |cgm| cgm)
            .next_picture("second", 100, 100)
            .with(square("plain", (50, 50)))
            .next_picture("third", 100, 100),
    )
}

#[test]
fn every_form_of_the_grammar_is_read() {
    for (text, canonical) in [
        ("", ""),
        ("#fan", "id(fan,zoom+newHighlight)"),
        ("top.fan", "top.fan"),
        ("id(fan)", "id(fan,zoom+newHighlight)"),
        ("name(oil pump,move)", "name(oil%20pump,move)"),
        ("id(*,clearHighlight)", "id(*,clearHighlight)"),
        ("pictid(top)", "pictid(top)"),
        ("pictid(top,frame1).name(n,full)", "pictid(top,frame1).name(n,full)"),
        ("pictseqno(2,_blank).id(a,addHighlight)", "pictseqno(2,_blank).id(a,addHighlight)"),
        ("xcf(parts/a (1).xml)", "xcf(parts/a (1).xml)"),
        // As the standard's own examples spell them.
        ("picseqno(1).objid(someId, zoom)", "pictseqno(1).id(someId,zoom)"),
        // WebCGM 1.0.
        ("id(a,view_context)", "id(a,zoom+newHighlight)"),
        ("id(a,highlight)", "id(a,full+newHighlight)"),
        ("name(a,highlight_all)", "name(a,full+newHighlight)"),
        // 3.1.1.3: in the long form, an id may hold the characters of the syntax.
        ("pictid(a.b,_self).name(c,(d).,zoom)", "pictid(a%2Eb,_self).name(c%2C%28d%29%2E,zoom)"),
        ("id%28fan%2Cfull%29", "id(fan,full)"),
    ] {
        assert_eq!(parse(text).to_string(), canonical);
        assert_eq!(parse(canonical), parse(text));
    }
    let fragment = parse("pictseqno(2,_top).name(%E6%97%A5%E6%9C%AC)");
    assert_eq!(fragment.picture(), Some(&PictureSelector::Sequence(2)));
    assert_eq!(fragment.picture_behavior(), Some(&PictureBehavior::Top));
    assert_eq!(fragment.objects(), Some(&ObjectSelector::Name("日本".into())));
    assert_eq!(parse("xcf(a.xml)").companion(), Some("a.xml"));
}

#[test]
fn what_the_grammar_lacks_is_an_error_that_quotes_it() {
    for text in [
        "id(",
        "id()",
        "id(a,sideways)",
        "id(a,zoom+move)",
        "id(*)",
        "id(a,clearHighlight)",
        "name(*,clearHighlight)",
        "pictseqno(0)",
        "pictseqno(x)",
        "view(1)",
        "xcf()",
    ] {
        assert!(text.parse::<Fragment>().unwrap_err().to_string().contains(text), "{text}");
    }
}

#[test]
fn navigation_and_highlighting_are_independent() {
    let start = [60.0, 60.0, 100.0, 100.0];
    let views = [
        ("", start),
        ("full", WHOLE),
        ("zoom", [10.0, 10.0, 20.0, 20.0]),
        ("move", [-5.0, -5.0, 35.0, 35.0]),
    ];
    let marks =
        [("", &["fan"][..]), ("newHighlight", &["plain"]), ("addHighlight", &["plain", "fan"])];
    let behaviors = views.iter().flat_map(|view| marks.map(|mark| (view, mark)));
    for ((navigation, view), (highlight, marked)) in behaviors.skip(1) {
        let mut document = engine();
        go(&mut document, "fan");
        document.set_view(Rect::new(start[0], start[1], start[2], start[3]));
        let behavior = format!("{navigation}+{highlight}");
        go(&mut document, &format!("id(plain,{})", behavior.trim_matches('+')));
        assert_eq!(highlighted(&document), marked, "{behavior}");
        go(&mut document, "id(*,clearHighlight)");
        assert_near(document.picture().view(), *view);
        assert!(highlighted(&document).is_empty());
    }
}

#[test]
fn the_target_is_the_view_context_or_the_region_or_the_extent() {
    let mut document = engine();
    for (text, view) in [
        ("radiator", [20.0, 30.0, 30.0, 35.0]),
        ("fan", [40.0, 45.0, 60.0, 55.0]),
        ("plain", [10.0, 10.0, 20.0, 20.0]),
        // It does not fit at the present scale.
        ("name(cooling,move+newHighlight)", [20.0, 30.0, 60.0, 55.0]),
    ] {
        go(&mut document, text);
        assert_near(document.picture().view(), view);
    }
    assert_eq!(highlighted(&document), ["fan", "radiator"]);
    let shift = Matrix::IDENTITY.translate(5.0, 0.0);
    document.set_transform(node(&document, "radiator"), shift, TransformMode::Replace).unwrap();
    go(&mut document, "radiator");
    assert_near(document.picture().view(), [25.0, 30.0, 35.0, 35.0]);
}

#[test]
fn a_hidden_object_is_reached_but_only_a_visible_one_is_highlighted() {
    let mut document = engine();
    go(&mut document, "hidden");
    assert_near(document.picture().view(), [70.0, 70.0, 80.0, 90.0]);
    go(&mut document, "id(inert,addHighlight)");
    assert_eq!(highlighted(&document), ["inert"]);
}

#[test]
fn pictures_are_selected_with_their_fallbacks() {
    for (text, index, warns) in [
        ("pictid(second)", 1, false),
        ("second.plain", 1, false),
        ("pictseqno(3)", 2, false),
        ("pictid(fourth)", 0, true),
        ("pictseqno(99999999999999999999999)", 2, true),
    ] {
        let mut document = engine();
        go(&mut document, "pictseqno(2)");
        let warnings = document.navigate(&parse(text));
        assert_eq!((document.picture().index(), !warnings.is_empty()), (index, warns), "{text}");
    }
    let mut document = engine();
    go(&mut document, "pictseqno(2).id(plain,zoom)");
    assert_near(document.picture().view(), [50.0, 50.0, 60.0, 60.0]);
}

#[test]
fn an_id_with_a_dot_works_in_the_short_form() {
    let mut document = engine();
    go(&mut document, "a.b");
    assert_eq!(highlighted(&document), ["a.b"]);
}

#[test]
fn selecting_nothing_warns_and_changes_nothing() {
    for text in ["pump", "name(pump)", "id(nothing,zoom)"] {
        let mut document = engine();
        go(&mut document, "id(fan,newHighlight)");
        let kinds: Vec<_> = document.navigate(&parse(text)).iter().map(|it| it.kind()).collect();
        assert_eq!((kinds, highlighted(&document)), (vec![WarningKind::NotFound], vec!["fan"]));
        assert_near(document.picture().view(), WHOLE);
    }
}

#[test]
fn iris_are_escaped_as_the_table_says() {
    for (iri, uri) in [
        ("my WebCGM.cgm", "my%20WebCGM.cgm"),
        ("my%20WebCGM.cgm", "my%20WebCGM.cgm"),
        ("%clear text comments%", "%25clear%20text%20comments%25"),
        ("%25123456%25", "%25123456%25"),
        ("%25123456%", "%25123456%25"),
        // The table's byte order mark is no part of RFC 3987's mapping; it is accepted on reading.
        ("日本", "%E6%97%A5%E6%9C%AC"),
    ] {
        assert_eq!(fragment::to_uri(iri), uri);
    }
    assert_eq!(parse("%EF%BB%BF%E6%97%A5%E6%9C%AC"), parse("日本"));
}

#[test]
fn a_companion_file_is_relative_to_its_metafile() {
    let iri = "http://www.example.org/illustrations/some-part.cgm#xcf(companions/some-part.xml)";
    let (metafile, text) = fragment::split(iri);
    let uri = fragment::resolve(metafile, parse(text.unwrap()).companion().unwrap());
    assert_eq!(uri.unwrap(), "http://www.example.org/illustrations/companions/some-part.xml");
    assert!(fragment::resolve("some-part.cgm", "a.xml").is_err());
}

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: RngSeed::Fixed(6), failure_persistence: None, ..Default::default()
    })]

    #[test]
    fn any_name_survives_being_written_and_read(name in "[a-c.,()%#+ 日]{1,8}") {
        let fragment = Fragment::new(ObjectSelector::Name(name));
        prop_assert_eq!(parse(&fragment.to_string()), fragment);
    }

    #[test]
    fn whatever_is_read_is_written_in_a_form_that_means_the_same(
        text in r"(id\(|name\(|pictid\(|xcf\(|\)\.|[a.,()*é]|%2[89CE0A]|zoom){0,7}",
    ) {
        if let Ok(fragment) = text.parse::<Fragment>() {
            prop_assert_eq!(fragment.to_string().parse(), Ok(fragment));
        }
    }
}
