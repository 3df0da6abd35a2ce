//! The JSON of I3S 1.7: the layer, and the nodes as its pages have them.

use std::f64::consts::FRAC_PI_4;

use serde_json::{Value, json};

use super::{
    SceneLayer, attributes,
    extent::Extent,
    mesh::Mesh,
    pyramid::Tile,
    surface::{self, Bounds},
};

pub const NODES_PER_PAGE: usize = 64;
const WGS_84: &str = "http://www.opengis.net/def/crs/EPSG/0/4326";

/// The attributes of a vertex in the order of the buffer, each with its type and its components.
pub const VERTEX_ATTRIBUTES: [(&str, &str, usize); 4] = [
    ("position", "Float32", 3),
    ("normal", "Float32", 3),
    ("uv0", "Float32", 2),
    ("color", "UInt8", 4),
];

pub fn metadata(layer: &SceneLayer<'_>) -> Value {
    json!({
        "folderPattern": "BASIC",
        "ArchiveCompressionType": "STORE",
        "ResourceCompressionType": "GZIP",
        "I3SVersion": "1.7",
        "nodeCount": layer.pyramid.node_count(),
    })
}

pub fn scene_layer(layer: &SceneLayer<'_>, version: &str, Extent { least, most }: Extent) -> Value {
    // Esri's 115700 is height above the WGS 84 ellipsoid.
    let reference =
        json!({"wkid": 4326, "latestWkid": 4326, "vcsWkid": 115_700, "latestVcsWkid": 115_700});
    let shown = attributes::names().skip(1);
    let shown: Vec<_> =
        shown.map(|it| json!({"fieldName": it, "label": it, "visible": true})).collect();
    json!({
        "id": 0,
        "layerType": "3DObject",
        "version": version,
        "name": layer.drawing.title,
        "capabilities": ["View", "Query"],
        "spatialReference": reference,
        "heightModelInfo": {"heightModel": "ellipsoidal", "vertCRS": "WGS_1984", "heightUnit": "meter"},
        "fullExtent": {
            "xmin": least.x, "ymin": least.y, "zmin": least.z,
            "xmax": most.x, "ymax": most.y, "zmax": most.z,
            "spatialReference": reference,
        },
        "store": {
            "id": version,
            "profile": "meshpyramids",
            "version": "1.7",
            "resourcePattern": ["3dNodeIndexDocument", "SharedResource", "Geometry", "Texture", "Attributes"],
            "rootNode": "./nodes/root",
            "extent": [least.x, least.y, most.x, most.y],
            "indexCRS": WGS_84,
            "vertexCRS": WGS_84,
            "normalReferenceFrame": "earth-centered",
            "nidEncoding": "application/vnd.esri.i3s.json+gzip; version=1.6",
            "featureEncoding": "application/vnd.esri.i3s.json+gzip; version=1.6",
            "geometryEncoding": "application/octet-stream; version=1.6",
            "attributeEncoding": "application/octet-stream; version=1.6",
            "textureEncoding": ["image/png"],
            "lodType": "MeshPyramid",
            "lodModel": "node-switching",
            "defaultGeometrySchema": geometry_schema(),
        },
        "fields": attributes::fields(),
        "attributeStorageInfo": attributes::storage(),
        "popupInfo": {"fieldInfos": shown, "popupElements": [{"type": "fields"}]},
        "nodePages": {"nodesPerPage": NODES_PER_PAGE, "lodSelectionMetricType": "maxScreenThresholdSQ"},
        "materialDefinitions": [{
            // CesiumJS draws "blend" as opaque, and blending would show where tiles overlap.
            "alphaMode": if layer.drawing.is_opaque { "opaque" } else { "mask" },
            "alphaCutoff": 0.25,
            "doubleSided": true,
            "cullFace": "none",
            "pbrMetallicRoughness": {
                "baseColorTexture": {"textureSetDefinitionId": 0},
                "metallicFactor": 0,
                "roughnessFactor": 1,
            },
        }],
        "textureSetDefinitions": [{"formats": [{"name": "0", "format": "png"}]}],
        "geometryDefinitions": [{"topology": "triangle", "geometryBuffers": [geometry_buffer()]}],
    })
}

/// The layout of [`Mesh::buffer`], as I3S 1.7 states it.
fn geometry_buffer() -> Value {
    let mut buffer = json!({"offset": 8});
    for (name, kind, count) in VERTEX_ATTRIBUTES {
        buffer[name] = json!({"type": kind, "component": count});
    }
    buffer["featureId"] = json!({"type": "UInt64", "component": 1, "binding": "per-feature"});
    buffer["faceRange"] = json!({"type": "UInt32", "component": 2, "binding": "per-feature"});
    buffer
}

/// The same, as I3S 1.6 states it.
fn geometry_schema() -> Value {
    let values = |kind, count| json!({"valueType": kind, "valuesPerElement": count});
    let vertex = VERTEX_ATTRIBUTES.map(|(name, kind, count)| (name, values(kind, count)));
    json!({
        "geometryType": "triangles",
        "header": [
            {"property": "vertexCount", "type": "UInt32"},
            {"property": "featureCount", "type": "UInt32"},
        ],
        "topology": "PerAttributeArray",
        "ordering": VERTEX_ATTRIBUTES.map(|(name, ..)| name),
        "vertexAttributes": Value::from_iter(vertex),
        "featureAttributeOrder": ["id", "faceRange"],
        "featureAttributes": {"id": values("UInt64", 1), "faceRange": values("UInt32", 2)},
    })
}

/// It has no geometry, so its threshold of 0 sends a viewer straight to its child.
pub fn root(layer: &SceneLayer<'_>) -> Value {
    let top = layer.pyramid.top();
    json!({"index": 0, "lodThreshold": 0, "obb": obb(&layer.surface.bounds(&top)), "children": [top.node]})
}

pub fn node(layer: &SceneLayer<'_>, tile: &Tile, mesh: &Mesh) -> Value {
    let children: Vec<_> = layer.pyramid.children(*tile).iter().map(|it| it.node).collect();
    let ([width, height], resource) = (tile.texture_size(), tile.node);
    json!({
        "index": tile.node,
        "parentIndex": layer.pyramid.parent(*tile).map_or(0, |parent| parent.node),
        "lodThreshold": disc_area(layer.surface.screen_threshold(tile)),
        "obb": obb(&layer.surface.bounds(tile)),
        "children": children,
        "mesh": {
            "material": {"definition": 0, "resource": resource, "texelCountHint": width * height},
            "geometry": {
                "definition": 0,
                "resource": resource,
                "vertexCount": mesh.vertex_count(),
                "featureCount": mesh.features.len(),
            },
            "attribute": {"resource": resource},
        },
    })
}

/// `maxScreenThresholdSQ` for a `maxScreenThreshold`.
pub fn disc_area(diameter: f64) -> f64 {
    FRAC_PI_4 * diameter * diameter
}

pub fn obb(bounds: &Bounds) -> Value {
    json!({
        "center": surface::coordinates(bounds.centre).to_array(),
        "halfSize": bounds.half_size.to_array(),
        "quaternion": bounds.rotation.to_array(),
    })
}
