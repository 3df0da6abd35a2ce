//! The triangles of a tile, and the geometry buffer that holds them.

use std::ops::RangeInclusive;

use glam::{DVec2, DVec3};
use webcgm::dom::{Point, Rect};

use super::{
    partition::Share,
    pyramid::{self, Tile},
    surface::{self, Surface},
};
use crate::{earth, hotspots::intersection};

/// The texels by which a piece reaches over its neighbours. Where corners meet the middle of an edge,
/// a graphics card would otherwise let single pixels through.
const OVERLAP: f64 = 1.0 / 32.0;
/// The texels by which a flat triangle may cut under the earth's curve.
const SAG: f64 = 1.0 / 64.0;
/// The most parts that the side of a piece is divided into.
const MOST_PARTS: f64 = 32.0;

/// The bytes that a piece takes while its tile is made, unless it is divided.
pub const PIECE_BYTES: usize = 6 * 3 * size_of::<Vertex>();

struct Vertex {
    /// Degrees and metres from the centre of the tile's bounds.
    offset: DVec3,
    normal: DVec3,
    uv: [f64; 2],
}

pub struct Feature {
    pub hotspot: Option<usize>,
    pub faces: RangeInclusive<u32>,
    /// The least and the greatest of its longitudes, latitudes and heights.
    pub extent: [DVec3; 2],
}

pub struct Mesh {
    vertices: Vec<Vertex>,
    pub features: Vec<Feature>,
}

impl Feature {
    /// The figure is 1, and the hotspots follow. It is the same in every tile.
    pub fn id(&self) -> u32 {
        self.hotspot.map_or(1, |index| index as u32 + 2)
    }
}

impl Mesh {
    /// The pieces of a figure that is not opaque do not overlap, since that would show.
    pub fn new(surface: &Surface<'_>, tile: &Tile, shares: &[Share], is_opaque: bool) -> Self {
        let origin = surface.position(tile.area.centre());
        let vertex = |point| {
            let position = surface.position(point);
            let (offset, uv) = (surface::difference(position, origin), tile.uv(point));
            Vertex { offset, normal: surface.axes(position).z_axis, uv }
        };
        let overlap = if is_opaque { OVERLAP * tile.texel } else { 0.0 };
        let (mut vertices, mut features) = (Vec::new(), Vec::new());
        for share in shares {
            let start = vertices.len();
            for &piece in &share.pieces {
                let piece =
                    intersection(piece.inflate(overlap), surface.placement.window).unwrap_or(piece);
                vertices.extend(triangles(piece, parts(surface, tile, piece)).map(vertex));
            }
            let places =
                vertices[start..].iter().map(|it| surface::coordinates(origin) + it.offset);
            let nothing = [DVec3::INFINITY, DVec3::NEG_INFINITY];
            features.push(Feature {
                hotspot: share.hotspot,
                faces: (start / 3) as u32..=(vertices.len() / 3 - 1) as u32,
                extent: places.fold(nothing, |[least, most], it| [least.min(it), most.max(it)]),
            });
        }
        Self { vertices, features }
    }

    pub fn vertex_count(&self) -> usize {
        self.vertices.len()
    }

    /// The two counts, and then an array for each attribute of the vertices and of the features.
    pub fn buffer(&self) -> Vec<u8> {
        let (vertices, features) = (&self.vertices, &self.features);
        let counts = [vertices.len(), features.len()].map(|count| count as u32);
        let offsets = vertices.iter().flat_map(|it| it.offset.to_array());
        let normals = vertices.iter().flat_map(|it| it.normal.to_array());
        let floats = offsets.chain(normals).chain(vertices.iter().flat_map(|it| it.uv));
        let ranges = features.iter().flat_map(|it| [*it.faces.start(), *it.faces.end()]);
        let mut buffer: Vec<_> = counts.into_iter().flat_map(u32::to_le_bytes).collect();
        buffer.extend(floats.flat_map(|it| (it as f32).to_le_bytes()));
        // The colour multiplies the texture, so it is white.
        buffer.resize(buffer.len() + 4 * vertices.len(), 255);
        buffer.extend(features.iter().flat_map(|it| u64::from(it.id()).to_le_bytes()));
        buffer.extend(ranges.flat_map(u32::to_le_bytes));
        buffer
    }
}

/// The columns and rows that keep a piece on the earth's curve. A chord of length c lies c² / 8R
/// under its arc.
fn parts(surface: &Surface<'_>, tile: &Tile, piece: Rect) -> [usize; 2] {
    let placement = surface.placement;
    let chord = (8.0 * earth::RADIUS * SAG * tile.texel * placement.scale().min_element()).sqrt();
    let size = DVec2::new(piece.width(), piece.height()) * placement.scale();
    let level = if placement.is_upright { size.with_y(0.0) } else { size };
    level.to_array().map(|side| (side / chord).ceil().clamp(1.0, MOST_PARTS) as usize)
}

/// The corners of the triangles of a grid, anticlockwise as the reader sees them.
fn triangles(piece: Rect, [columns, rows]: [usize; 2]) -> impl Iterator<Item = Point> {
    (0..columns * rows).flat_map(move |cell| {
        [(0, 0), (1, 0), (1, 1), (0, 0), (1, 1), (0, 1)].map(|(right, up)| {
            let (column, row) = (cell % columns + right, cell / columns + up);
            pyramid::within(piece, column as f64 / columns as f64, row as f64 / rows as f64)
        })
    })
}
