//! Files that are checked together, and by what they declare.

use testkit::{BLACK, Cgm, TileArray, WHITE};
use webcgm::check::{Delivery, Profile, Report, Subject};
use webcgm::{Budget, Callouts};

use super::valid;
use crate::s1000d::{self, FILE, figure, graphic, item, module};

fn ata() -> Cgm {
    valid().description(r#""ProfileId:ATA GRAPHICS.GREXCHANGE""ProfileEd:2.8""#)
}

fn declared() -> Delivery<'static> {
    Delivery::new().profile(Profile::Declared)
}

/// Only `there.cgm` exists beside the files.
fn reports(mut delivery: Delivery<'_>, files: Vec<(&str, Vec<u8>)>) -> Vec<Report> {
    files.iter().for_each(|(name, bytes)| delivery.add(name, bytes, &Budget::default()).unwrap());
    delivery.finish(|path| path.ends_with("there.cgm")).into_iter().map(|it| it.1).collect()
}

fn report(delivery: Delivery<'_>, cgm: Cgm) -> Report {
    reports(delivery, vec![(FILE, cgm.finish())]).remove(0)
}

fn rules(report: &Report) -> String {
    let rules = report.findings().iter().map(|it| format!("{} {}", it.severity(), it.clause()));
    rules.collect::<Vec<_>>().join(", ")
}

fn messages<'a>(report: &'a Report, clause: &str) -> Vec<&'a str> {
    report.findings().iter().filter(|it| it.clause() == clause).map(|it| it.message()).collect()
}

#[test]
fn differences_from_webcgm_are_warnings_unless_the_file_declares_it() {
    let other = report(declared(), ata().text((1, 1), "A"));
    assert_eq!(rules(&other), "warning T.16.2, warning T.19.4");
    assert_eq!(
        other.verdict(),
        "no breach of ISO 8632 and no damage is found: 2 differences from WebCGM; \
         the rules of ATA GRAPHICS.GREXCHANGE itself are not checked"
    );
    assert!(!other.is_judged_by_webcgm());
    assert!(other.conforms() && !other.to_string().contains("conform"));
    assert!(report(declared(), Cgm::bare().polyline(&[(0, 0), (9, 9)])).conforms());
    assert_eq!(rules(&report(declared(), valid().text((1, 1), "A"))), "error T.19.4");
    assert!(!report(Delivery::new(), ata()).conforms());
}

#[test]
fn breaches_of_iso_8632_are_errors_under_any_profile() {
    for (what, cgm) in [
        ("it needs version 3", ata().version(2).polybezier(&[(0, 0), (1, 1), (2, 2), (3, 3)])),
        ("lacks it", ata().without(1, 11)),
        ("it leaves out", ata().element_list(&[(4, 1)])),
        ("the radius is negative", ata().circle((5, 5), -1)),
        ("beyond the maximum", ata().indexed_colour().line_colour(200)),
        ("never ended", ata().begin_figure()),
    ] {
        let report = report(declared(), cgm);
        assert!(messages(&report, "ISO 8632-1").iter().any(|it| it.contains(what)), "{report}");
        assert!(
            report.verdict().starts_with("the metafile breaks ISO 8632 or is damaged"),
            "{report}"
        );
    }
    let whole = ata().polyline(&[(0, 0), (9, 9)]).finish();
    for length in 40..whole.len() - 1 {
        let report = reports(declared(), vec![("a.cgm", whole[..length].to_vec())]).remove(0);
        assert!(!report.conforms(), "{length}: {report}");
    }
}

#[test]
fn rasters_are_decoded_even_out_of_view() {
    let tile = |data: &[u8]| {
        (ata().begin_tile_array(TileArray::new((500, 500), [8, 2])))
            .bitonal_tile(5, 0, [WHITE, BLACK], &[], data)
            .end_tile_array()
    };
    assert!(report(declared(), tile(&[0; 2])).conforms());
    let short = report(declared(), tile(&[0]));
    assert_eq!(rules(&short), "warning T.16.2, error raster-data");
    assert_eq!(short.findings()[1].element(), Some("BITONAL TILE"));
    let cells = || valid().cell_array_data([(0, 9), (9, 0), (9, 9)], [4, 4], 8, true, &[0; 12]);
    assert_eq!(rules(&report(declared(), cells())), "error raster-data");
    assert_eq!(rules(&report(Delivery::new(), cells())), "");
}

#[test]
fn links_are_followed_within_and_between_files() {
    let target = valid().picture_id("p").grobject("b", |it| it.name("seal")).finish();
    let faults = |link: &str| {
        let from = valid().grobject("a", |it| it.link(link, "", "")).finish();
        let absolute = std::path::absolute("y/b c.cgm").unwrap();
        let files = vec![("./x/a.cgm", from), (absolute.to_str().unwrap(), target.clone())];
        messages(&reports(declared(), files)[0], "link-target").concat()
    };
    let sound = "#a|#id(a,zoom)|a.cgm#a|../y/b%20c.cgm|../y/b c.cgm#name(seal)|../y/./b c.cgm#p.b|\
        #id(*,clearHighlight)|../there.cgm#any|https://h/none.cgm#x|/none.cgm|parts.html#x";
    sound.split('|').for_each(|link| assert_eq!(faults(link), "", "{link}"));
    for (link, reason) in [
        ("#b", "the metafile has no object with the id 'b'"),
        ("../y/b c.cgm#name(b)", "../y/b c.cgm has no object with the name 'b'"),
        ("../y/b c.cgm#pictseqno(2)", "has no picture 2"),
        ("../y/b c.cgm#pictid(q)", "has no picture with the id 'q'"),
        ("b c.cgm", "there is no such file"),
        ("#xcf(none.xml)", "there is no such file"),
    ] {
        assert!(faults(link).ends_with(reason), "{link}: {}", faults(link));
    }
    let to_callout = || figure().grobject("a", |it| it.link("#name(5)", "", ""));
    assert_eq!(rules(&report(declared(), to_callout())), "warning link-target");
    assert_eq!(rules(&report(declared().callouts(Callouts::new()), to_callout())), "");
}

#[test]
fn an_ignored_clause_is_left_out_and_the_verdict_says_so() {
    let ignoring = |clause| report(Delivery::new().ignore(clause), valid().text((1, 1), "A"));
    for clause in ["T.19.4", "t.19"] {
        let report = ignoring(clause);
        assert_eq!((report.findings().len(), report.ignored().len()), (0, 1));
        assert_eq!(
            report.verdict(),
            "the metafile conforms to WebCGM 2.1 but for what is ignored: 1 finding ignored"
        );
    }
    assert!(["T.1", "T.19.40", ""].into_iter().all(|clause| !ignoring(clause).conforms()));
}

#[test]
fn figures_are_held_against_their_modules() {
    let hotspots = "<hotspot applicationStructureName='2'/><hotspot applicationStructureName='5'/>";
    let lines = [
        item("003", "P", ""),
        item("005", "P", ""),
        item("008", "P", ""),
        item("009", "P", "<notIllustrated/>"),
    ];
    let modules = s1000d::set(&[&module(&(graphic(hotspots) + &lines.concat()))]);
    let delivery = || declared().s1000d(&modules);
    let own = report(delivery(), figure().metafile_id("ICN-A-0"));
    assert_eq!(
        rules(&own),
        "warning metafile-id, warning missing-callout, warning missing-structure"
    );
    assert!(messages(&own, "missing-structure")[0].contains("the name '5'"));
    assert!(
        messages(&own, "missing-callout")[0].starts_with("item 008 has no callout (1.xml, line 1")
    );
    assert_eq!(
        rules(&report(delivery().callouts(Callouts::new()), figure())),
        "warning missing-callout"
    );

    let stranger =
        reports(delivery(), vec![("ICN-B.CGM", valid().metafile_id("icn-b.cgm").finish())]);
    assert_eq!(
        stranger.iter().map(rules).collect::<Vec<_>>(),
        ["warning missing-module", "error missing-figure"]
    );
    assert_eq!(stranger[1].subject(), Subject::Module);
}

#[test]
fn an_item_may_be_on_any_sheet_and_a_figure_in_any_format() {
    let entities = "<!DOCTYPE dmodule [<!ENTITY ICN-P SYSTEM 'ICN-P.PNG' NDATA png>]>";
    let content = [
        graphic(""),
        graphic("").replace("A-1", "A-2"),
        item("003", "P", ""),
        item("008", "P", ""),
        item("009", "P", ""),
    ];
    let modules = s1000d::set(&[&format!(
        "{entities}{}",
        module(&(content.concat() + "<symbol infoEntityIdent='ICN-P'/>"))
    )]);
    let check = |listed: &[&str], files| {
        let mut delivery = declared().s1000d(&modules);
        listed.iter().for_each(|name| delivery.list(name));
        reports(delivery, files)
            .iter()
            .map(|it| it.findings().iter().map(|it| it.message()[..16].to_owned()).collect())
            .collect::<Vec<String>>()
    };
    let first = || (FILE, figure().finish());
    let second = || {
        (
            "ICN-A-2.CGM",
            valid().metafile_id("ICN-A-2").restricted_text((2, 4), (9, 9), "8").finish(),
        )
    };
    assert_eq!(check(&["art/icn-p.png"], vec![first(), second()]), ["item 009 has no ", ""]);
    assert_eq!(check(&["ICN-P.PNG", "ICN-A-2.cgm"], vec![first()]), ["the items of 1.x"]);
    assert_eq!(
        check(&["ICN-P.CGM", "ICN-A-2.cgm"], vec![first()]),
        ["the items of 1.x", "the figure ICN-P"]
    );
    assert_eq!(check(&["ICN-P.PNG", "ICN-A-2.xml"], vec![first()])[1], "the figure ICN-A");
}
