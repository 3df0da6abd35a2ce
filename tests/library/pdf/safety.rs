//! Whatever a file says stays a string.

use proptest::{prelude::*, test_runner::RngSeed};

use super::*;

#[test]
fn a_link_that_could_run_a_script_is_left_out_with_a_warning() {
    for uri in [" JaVaScRiPt:f()", "java\tscr\nipt:f()", "%6Aavascript:f()", "data:text/html,x"] {
        let read = pdf(square(page(), "a", [9, 9], |it| it.link(uri, "", "")));
        assert!(read.list(read.page(1), "Annots").is_empty(), "{uri:?}");
        assert_eq!(read.warnings.len(), 1);
    }
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 48,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn any_string_comes_back_as_it_was(
        middle in r"(\)|\(|\\|>>|/S/JavaScript/JS|endobj|%|é|\PC| ){0,12}"
    ) {
        let string = format!("a{middle}z");
        let object = |it: Cgm| it.screentip(&string).link(&format!("./{string}"), &string, &string);
        let layer = |cgm: Cgm| square(cgm, &string, [9, 9], object).text((9, 50), &string);
        let read = pdf(page().metafile_id(&string).layer("l", &string, layer));
        let button = read.annotations(1, "Widget")[0];
        prop_assert_eq!(&text(button.get(b"TU").unwrap()), &string);
        prop_assert_eq!(&text(read.find(&read.file.trailer, "Info/Title").unwrap()), &string);
        prop_assert_eq!(&text(&read.list(read.catalogue(), "Names/Dests/Names")[0]), &string);
        prop_assert!(read.marks().iter().all(|mark| mark.layers == [string.clone()]));
        let action = read.find(button, "A").unwrap().as_dict().unwrap();
        prop_assert_eq!((read.name(action, "S"), action.has(b"JS")), ("URI".into(), false));
    }
}
