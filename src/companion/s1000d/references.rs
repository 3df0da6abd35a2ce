//! What a hotspot refers to, and data module codes, each as one string.

use super::reader::Reader;
use crate::companion::xml::Node;

/// The groups of a data module code. Each field has its name as an attribute since issue 4, and
/// its name as an element before.
const MODULE_CODE: &[&[(&str, &[&str])]] = &[
    &[("modelIdentCode", &["modelic"])],
    &[("systemDiffCode", &["sdc", "supeqvc"])],
    &[("systemCode", &["chapnum", "ecscs"])],
    &[("subSystemCode", &["section", "eidc"]), ("subSubSystemCode", &["subsect"])],
    &[("assyCode", &["subject", "cidc"])],
    &[("disassyCode", &["discode"]), ("disassyCodeVariant", &["discodev"])],
    &[("infoCode", &["incode"]), ("infoCodeVariant", &["incodev"])],
    &[("itemLocationCode", &["itemloc"])],
    &[("learnCode", &[]), ("learnEventCode", &[])],
];

/// The groups of a catalogue sequence number since issue 4.1.
const SEQUENCE_NUMBER: &[&[&str]] = &[
    &["systemCode"],
    &["subSystemCode", "subSubSystemCode"],
    &["assyCode"],
    &["figureNumber", "figureNumberVariant"],
    &["item", "itemVariant"],
];

const PUBLICATION_CODE: &[&[&str]] =
    &[&["modelIdentCode"], &["pmIssuer"], &["pmNumber"], &["pmVolume"]];

/// The kind of reference that `element` is, and its target. `None` if it is none.
pub(super) fn read(
    reader: &mut Reader<'_>,
    element: Node<'_, '_>,
) -> Option<(&'static str, String)> {
    Some(match element.tag_name().name() {
        "internalRef" | "xref" => {
            ("internalRef", reader.attribute(element, &["internalRefId", "xrefid"])?)
        }
        "dmRef" | "refdm" => {
            let fragment = reader.attribute(element, &["referredFragment", "target"]);
            let fragment = fragment.map(|id| format!("#{id}")).unwrap_or_default();
            ("dmRef", module_code(reader, element)? + &fragment)
        }
        "catalogSeqNumberRef" | "csnref" => {
            let whole = reader.attribute(element, &["catalogSeqNumberValue", "refcsn"]);
            ("catalogSeqNumberRef", whole.or_else(|| code(reader, element, SEQUENCE_NUMBER))?)
        }
        "partRef" => ("partRef", reader.attribute(element, &["partNumberValue"])?),
        "pmRef" => {
            let own = reader.find(element, &["pmCode"])?;
            ("pmRef", format!("PMC-{}", code(reader, own, PUBLICATION_CODE)?))
        }
        "externalPubRef" | "reftp" => {
            let name = reader.find(element, &["externalPubCode", "externalPubTitle", "pubcode"]);
            ("externalPubRef", reader.text(name.unwrap_or(element))?)
        }
        _ => return None,
    })
}

/// The first data module code in `parent`, as the name of its file begins.
pub(super) fn module_code(reader: &mut Reader<'_>, parent: Node<'_, '_>) -> Option<String> {
    let element = reader.find(parent, &["dmCode", "avee", "age"])?;
    let code = joined(MODULE_CODE, |&(attribute, elements)| {
        reader
            .attribute(element, &[attribute])
            .or_else(|| reader.text(reader.find(element, elements)?))
    });
    code.map(|code| format!("DMC-{code}"))
}

/// The producer and the code of the extension in a module's address, such as that for one customer.
pub(super) fn extension(reader: &mut Reader<'_>, address: Node<'_, '_>) -> Option<String> {
    let element = reader.find(address, &["identExtension", "dmcextension"])?;
    code(reader, element, &[&["extensionProducer"], &["extensionCode"]])
        .or_else(|| reader.text(element))
}

fn code(reader: &mut Reader<'_>, element: Node<'_, '_>, groups: &[&[&str]]) -> Option<String> {
    joined(groups, |&name| reader.attribute(element, &[name]))
}

/// The groups that have a value, with hyphens between them.
fn joined<T>(groups: &[&[T]], mut value: impl FnMut(&T) -> Option<String>) -> Option<String> {
    let groups = groups.iter().map(|group| group.iter().filter_map(&mut value).collect());
    let groups: Vec<String> = groups.filter(|group: &String| !group.is_empty()).collect();
    (!groups.is_empty()).then(|| groups.join("-"))
}
