//! S1000D modules, and what they give a figure.

mod catalogues;
mod hotspots;
mod sets;

use testkit::Cgm;
use webcgm::s1000d::{DataSet, Module, NAMESPACE};
use webcgm::{Callouts, Document, Metafile};

use crate::dom::support::{find, lettered};

pub const FILE: &str = "ICN-A-1.CGM";

/// Three hotspots named 2 and one named 3, and the plain numbers 5 and 12A.
pub fn figure() -> Cgm {
    let hotspots = [("hot002", "2"), ("hot002a", "2"), ("hot002b", "2"), ("hot003", "3")];
    (lettered().metafile_id("ICN-A-1"))
        .each(hotspots, |cgm, (id, name)| {
            cgm.grobject(id, |it| it.name(name).region(1, &[(0, 0), (9, 9)]))
        })
        .restricted_text((2, 4), (50, 50), "5")
        .restricted_text((6, 4), (70, 50), "12A")
}

pub fn graphic(content: &str) -> String {
    format!("<figure><graphic infoEntityIdent='ICN-A-1'>{content}</graphic></figure>")
}

pub fn module(content: &str) -> String {
    format!("<dmodule><content>{content}</content></dmodule>")
}

/// A line of a catalogue of issue 4.1.
pub fn item(number: &str, part: &str, rest: &str) -> String {
    format!(
        "<catalogSeqNumber item='{number}'><itemSeqNumber>\
         <partRef manufacturerCodeValue='K' partNumberValue='{part}'/>{rest}\
         </itemSeqNumber></catalogSeqNumber>"
    )
}

/// The modules are named 1.xml, 2.xml and so on.
pub fn set(modules: &[&str]) -> DataSet {
    let parse = |(xml, number): (&&str, _)| Module::parse(&format!("{number}.xml"), xml.as_bytes());
    DataSet::new(modules.iter().zip(1..).map(|it| parse(it).unwrap().unwrap()))
}

/// The document of `cgm` with its callouts and the modules, and the warnings.
fn applied_to(cgm: Cgm, file: Option<&str>, modules: &[&str]) -> (Document, String) {
    let metafile = Metafile::parse(&cgm.finish()).unwrap().with_callouts(&Callouts::new()).unwrap();
    let mut document = Document::new(&metafile);
    let warnings = document.apply_s1000d(&set(modules), file).unwrap();
    (document, warnings.iter().map(|it| it.to_string()).collect::<Vec<_>>().join("\n"))
}

#[track_caller]
fn applied(modules: &[&str]) -> Document {
    let (document, warnings) = applied_to(figure(), Some(FILE), modules);
    assert_eq!(warnings, "");
    document
}

/// The screentip of each structure, with `|` between them.
fn tips(document: &Document) -> String {
    let tips = document.picture().structures().map(|it| it.screentip().unwrap_or("-"));
    tips.collect::<Vec<_>>().join("|")
}

fn metadata(document: &Document, id: &str, name: &str) -> String {
    let mut attributes = find(document, id).attributes();
    let found = attributes.find(|it| it.namespace_uri() == NAMESPACE && it.local_name() == name);
    found.map(|attribute| attribute.value().to_string()).unwrap_or_default()
}
