//! Finding the modules of a figure.

use webcgm::{ErrorKind, Location};

use super::*;

fn titled(title: &str) -> String {
    graphic(&format!("<hotspot applicationStructureName='3' hotspotTitle='{title}'/>"))
}

#[test]
fn a_figure_is_known_by_its_file_its_id_or_its_drawn_icn() {
    let entity = "<!DOCTYPE dmodule [<!ENTITY ICN-A-1 PUBLIC '-//x' 'art/Pump.cgm' NDATA cgm>]>";
    let xml = format!("{entity}{}", module(&titled("Wheel")));
    let is_found = |cgm, file| tips(&applied_to(cgm, file, &[&xml]).0).contains("Wheel");
    let unnamed = || figure().metafile_id("x");
    for file in ["csdb/icn-a-1.cgm", r"C:\csdb\ICN-A-1.CGM.gz", "https://h/ICN-A-1.cgz", "pump.CGM"]
    {
        assert!(is_found(unnamed(), Some(file)), "{file}");
    }
    assert!(is_found(figure(), None) && is_found(figure(), Some("copy.cgm")));
    assert!(is_found(unnamed().restricted_text((20, 4), (70, 2), "ICN-A-1"), None));
    assert!(!is_found(unnamed(), Some("copy.cgm")));
    assert!(!is_found(figure(), Some("ICN-A-2.CGM")), "the id of a copy may be stale");
}

#[test]
fn a_module_that_does_not_mention_the_figure_says_what_it_has() {
    let xml = module(&titled("Wheel"));
    let warning = |file, modules: &[&str]| applied_to(figure().metafile_id("x"), file, modules).1;
    assert_eq!(
        warning(Some("ICN-B.CGM"), &[&xml]),
        "1.xml does not mention this figure; it has ICN-A-1"
    );
    assert_eq!(
        warning(None, &[&xml, &xml]),
        "none of the 2 S1000D modules mentions this figure, whose metafile id is 'x'"
    );
}

#[test]
fn the_latest_issue_holds_and_languages_that_disagree_are_a_warning() {
    let issue = |number: u32, language: &str, title: &str| {
        let address = format!(
            "<dmAddress><dmCode modelIdentCode='P' infoCode='041'/>\
             <language languageIsoCode='{language}'/><issueInfo issueNumber='{number:03}'/></dmAddress>"
        );
        module(&(address + &titled(title)))
    };
    let (old, new, german) = (issue(9, "en", "Old"), issue(10, "en", "New"), issue(1, "de", "Rad"));
    let document = applied(&[&old, &new]);
    assert_eq!(
        (&*tips(&document), &*metadata(&document, "hot003", "module")),
        ("-|-|-|New|-|-", "DMC-P-041")
    );
    let extended =
        new.replace("<dmCode", "<identExtension extensionProducer='K' extensionCode='1'/><dmCode");
    assert_eq!(set(&[&old, &extended]).modules().len(), 2);
    let metadata_file = |issue| {
        format!(
            "<icnMetadataFile><imfAddress><imfCode imfIdentIcn='A-1'/><issueInfo issueNumber='{issue}'/>\
             </imfAddress><icnObject icnObjectName='3' icnObjectTitle='{issue}'/></icnMetadataFile>"
        )
    };
    assert_eq!(tips(&applied(&[&metadata_file(1), &metadata_file(2)])), "-|-|-|2|-|-");
    let (document, warnings) = applied_to(figure(), Some(FILE), &[&german, &new]);
    assert_eq!(tips(&document), "-|-|-|Rad|-|-");
    assert_eq!(warnings, "1.xml is followed where 2.xml gives another screentip");
}

#[test]
fn other_xml_is_no_module_and_broken_xml_is_an_error() {
    assert!(
        Module::parse("a", b"<pm><graphic infoEntityIdent='ICN-A-1'/></pm>").unwrap().is_none()
    );
    let error = Module::parse("a", b"<dmodule>\n<a></b>").unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Malformed);
    assert!(matches!(error.location(), Some(Location::Text { line: 2, .. })), "{error}");
}
