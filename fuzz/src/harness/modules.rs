//! S1000D modules, callouts and deliveries.

use testkit::Cgm;
use webcgm::check::{Delivery, Profile};
use webcgm::s1000d::{DataSet, Module};
use webcgm::{Callouts, Document, Metafile};

use super::files::{assert_printable, structured_document, texts};
use super::{budget, draw};

const FILE: &str = "ICN-1.CGM";

/// Finds the callouts of a metafile. The tree must then agree with itself.
pub fn callouts(bytes: &[u8]) {
    let budget = budget(bytes);
    let parsed = Metafile::parse_within(bytes, &budget);
    if let Ok(metafile) = parsed.and_then(|it| it.with_callouts_within(&Callouts::new(), &budget)) {
        let document = Document::within(&metafile, &budget);
        document.picture().labels().for_each(|label| assert!(label.rotation.abs() <= 180.0));
        drop(document.missing_characters());
        document.picture().descendants().take(50).for_each(super::calls::inspect);
        draw(&document, 24);
    }
    deliver(Delivery::new(), bytes);
}

pub fn callout_seeds() -> Vec<Vec<u8>> {
    let arrow = |cgm: Cgm, (x, side)| cgm.polygon(&[(x, 49), (x + side, 50), (x + side, 48)]);
    let numbers = (Cgm::new(100, 100).character_height(3).text((10, 10), "1").text((12, 10), "2"))
        .grobject("g", |it| {
            it.text((30, 30), "7").grobject("a", |it| it.name("8").link("#b", "", ""))
        })
        .text((48, 50), "25")
        .polyline(&[(20, 49), (80, 49)])
        .each([(20, 3), (80, -3)], arrow);
    let mut seeds = vec![numbers.finish(); 8];
    seeds.extend(super::files::binary_seeds());
    seeds
}

fn deliver(delivery: Delivery<'_>, bytes: &[u8]) {
    let mut delivery = delivery.profile(Profile::Declared);
    let _ = delivery.add(FILE, bytes, &budget(bytes));
    delivery.finish(|_| false).iter().for_each(|(_, report)| assert_printable(&report.to_string()));
}

/// Reads a module, applies it, and checks a figure against it.
pub fn module(bytes: &[u8]) {
    let Ok(module) = Module::parse_within("module", bytes, &budget(bytes)) else { return };
    let (modules, mut document) = (DataSet::new(module), structured_document(bytes));
    if let Ok(warnings) = document.apply_s1000d(&modules, Some(FILE)) {
        warnings.iter().for_each(|warning| assert_printable(&warning.to_string()));
        document.picture().descendants().for_each(super::calls::inspect);
        draw(&document, 24);
    }
    let items = document.parts(&modules, Some(FILE)).into_iter().map(|part| part.item);
    drop(document.picture().objects_of_items(items));
    deliver(Delivery::new().s1000d(&modules), &Cgm::new(9, 9).text((1, 1), "5").finish());
}

pub fn module_seeds() -> Vec<Vec<u8>> {
    texts(&[
        r#"<!DOCTYPE dmodule [<!ENTITY ICN-1 SYSTEM "ICN-1.CGM" NDATA cgm>]><dmodule><dmAddress>
<dmCode modelIdentCode="P"/><issueInfo issueNumber="1"/></dmAddress><graphic infoEntityIdent="ICN-1">
<hotspot id="h" applicationStructureIdent="a" applicationStructureName="part" hotspotTitle="&deg;&x;">
<internalRef internalRefId="p"/><dmRef><dmCode infoCode="041"/></dmRef></hotspot></graphic>
<catalogSeqNumber item="part" itemVariant="A"><itemSeqNumber><partRef partNumberValue="é"/>
<descrForPart>d</descrForPart></itemSeqNumber></catalogSeqNumber></dmodule>"#,
        r#"<dmodule><graphic boardno="ICN-1"><hotspot apsid="top"><csnref refcsn="1"/></hotspot></graphic>
<csn csn="é005A"><isn><pnr>P</pnr><nil/></isn></csn><partSpec><partIdent partNumberValue="P"/></partSpec></dmodule>"#,
        r#"<icnMetadataFile><imfCode imfIdentIcn="1"/><icnVariation fileExtension="cgm">
<icnObject icnObjectIdent="b" icnObjectTitle="t"><partRef partNumberValue="P"/></icnObject></icnVariation></icnMetadataFile>"#,
    ])
}
