//! The JSON that I3S 1.6 has for each node, and that 1.7 keeps for older viewers.

use serde_json::{Value, json};

use super::{
    SceneLayer, attributes,
    documents::{self, VERTEX_ATTRIBUTES},
    extent::Extent,
    mesh::{Feature, Mesh},
    pyramid::Tile,
    surface,
};

/// The node index document of a tile, or of the root.
pub fn node_index(layer: &SceneLayer<'_>, tile: Option<Tile>) -> Value {
    let threshold = tile.map_or(0.0, |tile| layer.surface.screen_threshold(&tile));
    let children = tile.map_or_else(|| vec![layer.pyramid.top()], |it| layer.pyramid.children(it));
    let link = |tile: Option<Tile>| {
        let mut link = identity(layer, tile);
        link["href"] = format!("../{}", id(tile)).into();
        link
    };
    let mut document = identity(layer, tile);
    document["level"] = tile.map_or(1, |tile| tile.level + 2).into();
    document["lodSelection"] = json!([
        {"metricType": "maxScreenThreshold", "maxError": threshold},
        {"metricType": "maxScreenThresholdSQ", "maxError": documents::disc_area(threshold)},
    ]);
    if !children.is_empty() {
        document["children"] = children.into_iter().map(Some).map(link).collect();
    }
    if let Some(tile) = tile {
        let field = |(index, _)| json!({"href": format!("./attributes/f_{index}/0")});
        document["parentNode"] = link(layer.pyramid.parent(tile));
        document["sharedResource"] = json!({"href": "./shared"});
        document["featureData"] = json!([{"href": "./features/0"}]);
        document["geometryData"] = json!([{"href": "./geometries/0"}]);
        document["textureData"] = json!([{"href": "./textures/0"}]);
        document["attributeData"] = attributes::names().enumerate().map(field).collect();
    }
    document
}

fn id(tile: Option<Tile>) -> String {
    tile.map_or("root".into(), |tile| tile.node.to_string())
}

/// A node's id, its bounding sphere and its box.
fn identity(layer: &SceneLayer<'_>, tile: Option<Tile>) -> Value {
    let bounds = layer.surface.bounds(&tile.unwrap_or_else(|| layer.pyramid.top()));
    let sphere = surface::coordinates(bounds.centre).extend(bounds.half_size.length());
    json!({"id": id(tile), "mbs": sphere.to_array(), "obb": documents::obb(&bounds)})
}

pub fn shared_resource(layer: &SceneLayer<'_>, tile: &Tile, texture_bytes: usize) -> Value {
    let [width, height] = tile.texture_size().map(u64::from);
    // This is the standard's BuildID, for a texture with one level.
    let image = 1 << 60 | (width - 1) << 44 | (height - 1) << 32 | tile.node as u64;
    json!({
        "materialDefinitions": {"Mat0": {
            "type": "standard",
            "name": "figure",
            "params": {
                "renderMode": "textured",
                "cullFace": "none",
                "vertexColors": true,
                "ambient": [1, 1, 1],
                "diffuse": [1, 1, 1],
                "specular": [0, 0, 0],
            },
        }},
        "textureDefinitions": {tile.node.to_string(): {
            "encoding": ["image/png"],
            "wrap": ["none", "none"],
            "atlas": false,
            "uvSet": "uv0",
            "channels": if layer.drawing.is_opaque { "rgb" } else { "rgba" },
            "images": [{
                "id": image.to_string(),
                "size": width,
                "pixelInWorldUnits": tile.texel * layer.surface.placement.scale().max_element(),
                "href": ["../textures/0"],
                "byteOffset": [0],
                "length": [texture_bytes],
            }],
        }},
    })
}

/// The feature data, as text. A tree of values would take many times the memory.
pub fn feature_data(tile: &Tile, mesh: &Mesh) -> String {
    let feature = |feature: &Feature| {
        let (Extent { least, most }, faces) = (feature.extent, &feature.faces);
        let feature = json!({
            "id": feature.id(),
            "position": least.midpoint(most).to_array(),
            "mbb": [least.x, least.y, least.z, most.x, most.y, most.z],
            "layer": if feature.hotspot.is_some() { "hotspots" } else { "figure" },
            "geometries": [{
                "id": feature.id(),
                "type": "GeometryReference",
                "params": {
                    "href": "/geometryData/0",
                    "faceRange": [faces.start(), faces.end()],
                    "lodGeometry": true,
                },
            }],
        });
        feature.to_string()
    };
    let (mut views, mut offset) = (json!({}), 8);
    for (name, kind, count) in VERTEX_ATTRIBUTES {
        let vertices = mesh.vertex_count();
        views[name] = json!({"byteOffset": offset, "count": vertices, "valueType": kind, "valuesPerElement": count});
        offset += vertices * count * if kind == "UInt8" { 1 } else { 4 };
    }
    let geometry = json!({
        "id": 0,
        "type": "ArrayBufferView",
        "params": {
            "type": "triangles",
            "topology": "PerAttributeArray",
            "material": "/materialDefinitions/Mat0",
            "texture": format!("/textureDefinitions/{}", tile.node),
            "vertexAttributes": views,
        },
    });
    let features = mesh.features.iter().map(feature).collect::<Vec<_>>().join(",");
    format!(r#"{{"featureData":[{features}],"geometryData":[{geometry}]}}"#)
}
