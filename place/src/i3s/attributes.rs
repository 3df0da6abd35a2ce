//! The fields of the features, and the buffers that hold their values.

use serde_json::{Value, json};

use super::mesh::Feature;
use crate::{drawing::Drawing, hotspots::Hotspot};

/// The name of the field of numbers, by which viewers find a feature's values.
const OBJECT_ID: &str = "OBJECTID";
/// The fields of text, which follow it.
const TEXT_FIELDS: [&str; 5] = ["id", "name", "screentip", "link", "other_names"];

pub fn names() -> impl Iterator<Item = &'static str> {
    [OBJECT_ID].into_iter().chain(TEXT_FIELDS)
}

/// The layer's `fields`.
pub fn fields() -> Vec<Value> {
    let kind = |name| if name == OBJECT_ID { "esriFieldTypeOID" } else { "esriFieldTypeString" };
    names().map(|name| json!({"name": name, "type": kind(name), "alias": name})).collect()
}

/// The layer's `attributeStorageInfo`.
pub fn storage() -> Vec<Value> {
    let count = json!({"property": "count", "valueType": "UInt32"});
    let describe = |(index, name)| match name {
        OBJECT_ID => json!({
            "key": format!("f_{index}"),
            "name": name,
            "header": [count],
            "ordering": ["attributeValues"],
            "attributeValues": {"valueType": "Oid32", "valuesPerElement": 1},
        }),
        _ => json!({
            "key": format!("f_{index}"),
            "name": name,
            "header": [count, {"property": "attributeValuesByteCount", "valueType": "UInt32"}],
            "ordering": ["attributeByteCounts", "attributeValues"],
            "attributeByteCounts": {"valueType": "UInt32", "valuesPerElement": 1},
            "attributeValues": {"valueType": "String", "encoding": "UTF-8", "valuesPerElement": 1},
        }),
    };
    names().enumerate().map(describe).collect()
}

/// The values of a hotspot's fields of text.
pub fn texts(hotspot: &Hotspot) -> [String; 5] {
    [
        hotspot.id.clone(),
        hotspot.names.first().cloned().unwrap_or_default(),
        hotspot.screentip.clone(),
        hotspot.links.first().map(|link| link.uri.clone()).unwrap_or_default(),
        hotspot.names.get(1..).unwrap_or_default().join("\n"),
    ]
}

/// A buffer for each field. The figure itself has only its title, as its name.
pub fn buffers(features: &[Feature], drawing: &Drawing) -> Vec<Vec<u8>> {
    let row = |feature: &Feature| match feature.hotspot {
        Some(index) => texts(&drawing.hotspots[index]),
        None => TEXT_FIELDS.map(|it| if it == "name" { &*drawing.title } else { "" }.to_owned()),
    };
    let (rows, count) = (features.iter().map(row).collect::<Vec<_>>(), features.len() as u32);
    let ids = [count].into_iter().chain(features.iter().map(Feature::id));
    let strings = (0..TEXT_FIELDS.len()).map(|field| {
        // Each string ends in a null byte, which counts.
        let lengths = rows.iter().map(|row| row[field].len() as u32 + 1);
        let header = [count, lengths.clone().sum()].into_iter().chain(lengths);
        let values = rows.iter().flat_map(|row| row[field].bytes().chain([0]));
        header.flat_map(u32::to_le_bytes).chain(values).collect()
    });
    [ids.flat_map(u32::to_le_bytes).collect()].into_iter().chain(strings).collect()
}
