//! Parts catalogues.

use super::*;

const DESCRIBED: &str = "<partSegment><itemIdentData><descrForPart>Crank, <emphasis>left</emphasis>
    </descrForPart></itemIdentData></partSegment>";

fn catalogue(lines: &[String]) -> String {
    module(&format!(
        "<illustratedPartsCatalog>{}{}</illustratedPartsCatalog>",
        graphic(""),
        lines.concat()
    ))
}

#[test]
fn items_match_callouts_whatever_their_leading_zeros() {
    let lines = [item("002", "P-2", ""), item("005", "P-5", DESCRIBED), item("020", "P-20", "")];
    let document = applied(&[&catalogue(&lines)]);
    assert_eq!(tips(&document), "P-2|P-2|P-2|-|P-5: Crank, left|-");
    let values =
        ["item", "partNumber", "descrForPart"].map(|it| metadata(&document, "callout-5", it));
    assert_eq!(values, ["005", "P-5", "Crank, left"]);
}

#[test]
fn a_variant_has_its_own_callout_or_shares_that_of_its_item() {
    let variant =
        |number, part| item(number, part, "").replacen("item=", "itemVariant='A' item=", 1);
    let lines = [
        item("005", "P-5", ""),
        variant("005", "P-5A"),
        item("012", "P-12", ""),
        variant("012", "P-12A"),
    ];
    assert_eq!(tips(&applied(&[&catalogue(&lines)])), "-|-|-|-|P-5; P-5A|P-12A");
}

#[test]
fn older_issues_spell_an_item_otherwise() {
    let issue_4_0 = "<catalogSeqNumber catalogSeqNumberValue='D00000001 005 '><itemSequenceNumber>
        <manufacturerCode>K</manufacturerCode><partNumber>P-5</partNumber>
        <partIdentSegment><descrForPart>Crank</descrForPart></partIdentSegment></itemSequenceNumber>
        </catalogSeqNumber><catalogSeqNumber catalogSeqNumberValue='D00000001A012A'><itemSequenceNumber>
        <partNumber>P-12A</partNumber></itemSequenceNumber></catalogSeqNumber>";
    assert_eq!(tips(&applied(&[&catalogue(&[issue_4_0.into()])])), "-|-|-|-|P-5: Crank|P-12A");
    let both = "<csn csn='00000001A012A' item='012'><isn><pnr>P-12A</pnr></isn></csn>";
    assert_eq!(tips(&applied(&[&catalogue(&[both.into()])])), "-|-|-|-|-|P-12A");
    let issue_3 = "<dmodule><ipc><figure><graphic boardno='ICN-A-1'/></figure><csn item='005 '>
        <isn><mfc>K</mfc><pnr>P-5</pnr><pas><dfp>Crank</dfp></pas></isn><isn><pnr>Q-5</pnr></isn></csn></ipc></dmodule>";
    assert_eq!(tips(&applied(&[issue_3])), "-|-|-|-|P-5: Crank; Q-5|-");
}

#[test]
fn a_missing_description_comes_from_the_repository_or_from_a_title() {
    let parts = catalogue(&[item("003", "P-3", ""), item("005", "P-5", "")]);
    let repository = module(
        "<partSpec><partIdent manufacturerCodeValue='X' partNumberValue='P-5'/><descrForPart>Other</descrForPart></partSpec>
         <partSpec><partIdent manufacturerCodeValue='K' partNumberValue='P-5'/>
           <itemIdentData><descrForPart>Crank</descrForPart></itemIdentData></partSpec>",
    );
    let titles = module(&graphic("<hotspot applicationStructureName='3' hotspotTitle='Wheel'/>"));
    assert_eq!(tips(&applied(&[&titles, &parts, &repository])), "-|-|-|P-3: Wheel|P-5: Crank|-");
}

#[test]
fn a_hotspot_answers_to_a_number_that_it_draws_in_pieces() {
    let pair = |id, second| {
        move |cgm: Cgm| {
            cgm.grobject(id, |it| {
                it.screentip("-").restricted_text((2, 4), (9, 9), "1").restricted_text(
                    (2, 4),
                    second,
                    "2",
                )
            })
        }
    };
    let cgm = lettered()
        .with(pair("beside", (11, 9)))
        .with(pair("below", (9, 4)))
        .with(pair("apart", (19, 9)));
    let (document, _) = applied_to(cgm, Some(FILE), &[&catalogue(&[item("012", "P-12", "")])]);
    assert_eq!(
        ["beside", "below", "apart"].map(|id| find(&document, id).screentip().unwrap()),
        ["P-12", "-", "-"]
    );
}

#[test]
fn a_catalogue_without_any_callout_is_a_warning() {
    let (_, warnings) = applied_to(figure(), Some(FILE), &[&catalogue(&[item("077", "P", "")])]);
    assert_eq!(warnings, "1.xml: none of its items is a hotspot in this figure");
}

#[test]
fn a_parts_list_has_every_line_and_finds_its_objects() {
    let quantity = format!("<quantityPerNextHigherAssy>AR</quantityPerNextHigherAssy>{DESCRIBED}");
    let old = "<csn item='020'><isn><qna>2</qna><pnr>P-20</pnr></isn><isn/></csn>".into();
    let xml = catalogue(&[item("002", "P-2", ""), item("005", "P-5", &quantity), old]);
    let (document, modules) = (applied(&[&xml]), set(&[&xml]));
    let parts = document.parts(&modules, Some(FILE));
    let lines: Vec<_> =
        parts.iter().map(|it| (it.item, it.number, it.description, it.quantity)).collect();
    let expected = [
        ("002", Some("P-2"), None, None),
        ("005", Some("P-5"), Some("Crank, left"), Some("AR")),
        ("020", Some("P-20"), None, Some("2")),
        ("020", None, None, None),
    ];
    assert_eq!(lines, expected);
    assert_eq!(document.parts(&modules, Some("ICN-OTHER.CGM")), []);
    let objects = document.picture().objects_of_items(["002", "5b", "020", "12a", ""]).unwrap();
    assert_eq!(objects.iter().map(Vec::len).collect::<Vec<_>>(), [3, 1, 0, 1, 0]);
    assert_eq!(objects[1], [find(&document, "callout-5").id()]);
}
