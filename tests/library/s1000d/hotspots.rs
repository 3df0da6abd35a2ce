//! The hotspots of data modules and the objects of ICN metadata files.

use webcgm::{Budget, ErrorKind, Limit, Limits};

use super::*;

fn hotspots(list: &[&str]) -> String {
    module(&graphic(&list.iter().map(|it| format!("<hotspot {it}/>")).collect::<String>()))
}

#[test]
fn a_hotspot_stands_for_every_structure_of_its_name() {
    for attributes in [
        "applicationStructureIdent='hot002' applicationStructureName='2'",
        "applicationStructureIdent='hot002'",
        "applicationStructureIdent='gone' applicationStructureName='002'",
    ] {
        let xml = hotspots(&[&format!("{attributes} hotspotTitle='Gear'")]);
        assert_eq!(tips(&applied(&[&xml])), "Gear|Gear|Gear|-|-|-", "{attributes}");
    }
    let xml = hotspots(&[
        "applicationStructureName='2' hotspotTitle='Gear'",
        "applicationStructureIdent='hot002b' applicationStructureName='2' hotspotTitle='Lever'",
        "applicationStructureIdent='hot003' objectDescr='Wheel'",
        "applicationStructureIdent='hot005' applicationStructureName='5' hotspotTitle=' Crank\n arm'",
        "objectCoordinates='1,1,5,5' hotspotTitle='In a photograph'",
    ]);
    assert_eq!(tips(&applied(&[&xml])), "Gear|Gear|Lever|Wheel|Crank arm|-");
}

#[test]
fn a_name_that_all_items_share_is_not_followed_but_a_drawn_number_is() {
    let reference = |cgm: Cgm, (id, x): (&str, i32)| {
        cgm.grobject(id, |it| {
            it.name("ITEM_REFERENCE").restricted_text((4, 4), (x, 9), x.to_string())
        })
    };
    let xml = hotspots(&[
        "applicationStructureIdent='a' hotspotTitle='Door'",
        "applicationStructureName='50' hotspotTitle='Seal'",
    ]);
    let cgm = lettered().each([("a", 10), ("b", 30), ("c", 50)], reference);
    assert_eq!(tips(&applied_to(cgm, Some(FILE), &[&xml]).0), "Door|-|Seal");
}

#[test]
fn references_become_metadata() {
    let xml = module(&graphic(
        "<hotspot id='h2' applicationStructureName='2'>
           <internalRef internalRefId='par-1'/><internalRef internalRefId='par-2'/>
           <dmRef referredFragment='fig-1'><dmRefIdent><dmCode modelIdentCode='PUMP'
             systemDiffCode='A' systemCode='29' subSystemCode='1' subSubSystemCode='0' assyCode='05'
             disassyCode='01' disassyCodeVariant='A' infoCode='520' infoCodeVariant='B'
             itemLocationCode='D'/></dmRefIdent></dmRef>
           <hotspot applicationStructureName='3'>
             <catalogSeqNumberRef figureNumber='01' figureNumberVariant='A' item='003'/>
           </hotspot>
         </hotspot>",
    ));
    let document = applied(&[&xml]);
    assert_eq!(metadata(&document, "hot002b", "hotspot"), "h2");
    assert_eq!(metadata(&document, "hot002b", "internalRef"), "par-1; par-2");
    assert_eq!(metadata(&document, "hot002", "dmRef"), "DMC-PUMP-A-29-10-05-01A-520B-D#fig-1");
    assert_eq!(metadata(&document, "hot002", "catalogSeqNumberRef"), "");
    assert_eq!(metadata(&document, "hot003", "catalogSeqNumberRef"), "01A-003");
}

#[test]
fn a_module_of_issue_3_has_short_names_and_the_entities_of_iso_8879() {
    let xml = r#"<!DOCTYPE dmodule [
        <!ENTITY % ISOEntities PUBLIC "ISO 8879-1986//ENTITIES ISO Character Entities 20030531//EN//XML" "ISOEntities">
        %ISOEntities; <!ENTITY own "bend"> <!ENTITY ICN-A-1 SYSTEM "ICN-A-1.cgm" NDATA cgm>]>
      <dmodule><!-- &comment; --><graphic boardno="ICN-A-1">
        <hotspot apsid="hot003" apsname="3" title="90&deg; &own; &amp; &yuml;&mdash;&odd;">
          <xref xrefid="p1"/><csnref refcsn="29100501 003 "/>
          <refdm><avee><modelic>AE</modelic><sdc>A</sdc><chapnum>29</chapnum><section>1</section>
            <subsect>0</subsect><subject>05</subject><discode>01</discode><discodev>A</discodev>
            <incode>520</incode><incodev>A</incodev><itemloc>A</itemloc></avee></refdm>
        </hotspot></graphic></dmodule>"#;
    let document = applied(&[xml]);
    assert_eq!(tips(&document), "-|-|-|90° bend & ÿ—[odd]|-|-");
    let values =
        ["internalRef", "catalogSeqNumberRef", "dmRef"].map(|it| metadata(&document, "hot003", it));
    assert_eq!(values, ["p1", "29100501 003", "DMC-AE-A-29-10-05-01A-520A-A"]);
    let warnings = set(&[xml]).modules()[0].warnings().to_vec();
    assert!(matches!(&warnings[..], [only] if only.message().contains("'odd'")), "{warnings:?}");
}

#[test]
fn an_icn_metadata_file_gives_way_to_a_data_module() {
    let metadata = "<icnMetadataFile><imfIdent><imfCode imfIdentIcn='A-1'/></imfIdent><imfContent>
        <icnVariation fileExtension='svg'><icnObject icnObjectName='5' icnObjectTitle='SVG'/></icnVariation>
        <icnVariation fileExtension='CGM'><icnContents><icnObjectGroup>
          <icnObject icnObjectIdent='hot002' icnObjectName='2' icnObjectTitle='GEAR'>
            <icnObject icnObjectIdent='hot003' icnObjectName='3' icnObjectTitle='WHEEL'/>
          </icnObject>
        </icnObjectGroup></icnContents></icnVariation></imfContent></icnMetadataFile>";
    assert_eq!(tips(&applied(&[metadata])), "GEAR|GEAR|GEAR|WHEEL|-|-");
    let own = hotspots(&[
        "applicationStructureName='3' hotspotTitle='Rad'",
        "applicationStructureName='2' objectDescr='d'",
    ]);
    assert_eq!(tips(&applied(&[metadata, &own])), "GEAR|GEAR|GEAR|Rad|-|-");
}

#[test]
fn what_is_not_found_or_not_understood_is_a_warning() {
    let xml = hotspots(&["applicationStructureIdent='hot009' applicationStructureName='9'"]);
    assert_eq!(
        applied_to(figure(), Some(FILE), &[&xml]).1,
        "1.xml: line 1, column 62: no structure has the id 'hot009' or the name '9' of a hotspot"
    );
    let long =
        format!("<hotspot applicationStructureName='3' hotspotTitle='{}'/>", "é".repeat(1001));
    let odd = module(&(graphic(&format!("<hotspot/>{long}")) + "<graphic/><catalogSeqNumber/>"));
    assert_eq!(set(&[&odd]).modules()[0].warnings().len(), 4);
    assert_eq!(find(&applied(&[&odd]), "hot003").screentip(), Some(&*"é".repeat(1000)));
}

#[test]
fn copies_count_against_the_limit_and_a_failure_changes_nothing() {
    let many = lettered().each(0..500, |cgm, n| cgm.grobject(&format!("a{n}"), |it| it.name("2")));
    let xml =
        hotspots(&[&format!("applicationStructureName='2' hotspotTitle='{}'", "t".repeat(900))]);
    let budget = Budget::new(&Limits::new().with(Limit::XmlBytes, 100_000));
    let mut document = Document::within(&Metafile::parse(&many.finish()).unwrap(), &budget);
    let error = document.apply_s1000d(&set(&[&xml]), Some(FILE)).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::LimitExceeded(Limit::XmlBytes));
    assert!(document.picture().structures().all(|it| it.screentip().is_none()));
}
