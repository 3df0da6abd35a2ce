//! The triangles of a tile, and the geometry buffer that holds them.

use std::ops::RangeInclusive;

use glam::DVec3;
use webcgm::dom::{Point, Rect};

use super::{
    extent::Extent,
    partition::Share,
    pyramid::Tile,
    surface::{self, Surface},
};
use crate::rectangle::corners_of;

/// The bytes that a piece takes while its tile is made. On average it has at most eight triangles,
/// since each of its corners splits the side of at most one other piece.
pub const PIECE_BYTES: usize = 8 * 3 * 2 * size_of::<Vertex>();

struct Vertex {
    /// Degrees and metres from the centre of the tile's bounds.
    offset: DVec3,
    normal: DVec3,
    uv: [f64; 2],
}

pub struct Feature {
    pub hotspot: Option<usize>,
    pub faces: RangeInclusive<u32>,
    pub extent: Extent,
}

pub struct Mesh {
    vertices: Vec<Vertex>,
    pub features: Vec<Feature>,
    pub extent: Extent,
}

impl Feature {
    /// The figure is 1, and the hotspots follow. It is the same in every tile.
    pub fn id(&self) -> u32 {
        self.hotspot.map_or(1, |index| index as u32 + 2)
    }
}

impl Mesh {
    pub fn new(surface: &Surface<'_>, tile: &Tile, shares: &[Share]) -> Self {
        let origin = surface.position(tile.area.centre());
        let vertex = |point| {
            let position = surface.position(point);
            let (offset, uv) = (surface::difference(position, origin), tile.uv(point));
            Vertex { offset, normal: surface.axes(position).z_axis, uv }
        };
        let corners =
            Corners::new(shares.iter().filter(|it| !it.is_hidden).flat_map(|it| &it.pieces));
        let extent_of = |vertices: &[Vertex]| {
            Extent::around(vertices.iter().map(|it| surface::coordinates(origin) + it.offset))
        };
        let (mut vertices, mut features) = (Vec::new(), Vec::new());
        for share in shares {
            let start = vertices.len();
            for &piece in &share.pieces {
                let outline =
                    if share.is_hidden { corners_of(piece).into() } else { corners.on(piece) };
                vertices.extend(triangles(&outline, piece.centre()).into_iter().map(vertex));
            }
            features.push(Feature {
                hotspot: share.hotspot,
                faces: (start / 3) as u32..=(vertices.len() / 3 - 1) as u32,
                extent: extent_of(&vertices[start..]),
            });
        }
        Self { extent: extent_of(&vertices), vertices, features }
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

/// The corners of all the pieces of a tile.
///
/// Where one lies on the side of another piece, it must be a vertex of that too. A graphics card
/// rounds vertices, and would otherwise let single pixels through the joint.
struct Corners {
    /// As x and y, in order.
    by_column: Vec<[f64; 2]>,
    /// As y and x, in order.
    by_row: Vec<[f64; 2]>,
}

impl Corners {
    fn new<'a>(pieces: impl Iterator<Item = &'a Rect>) -> Self {
        let sorted = |mut pairs: Vec<[f64; 2]>| {
            pairs.sort_unstable_by(|a, b| a[0].total_cmp(&b[0]).then(a[1].total_cmp(&b[1])));
            pairs.dedup();
            pairs
        };
        // Adding 0 turns -0 into 0, which the order would tell apart.
        let corners =
            pieces.flat_map(|&piece| corners_of(piece)).map(|it| [it.x + 0.0, it.y + 0.0]);
        let by_column = sorted(corners.collect());
        Self { by_row: sorted(by_column.iter().map(|&[x, y]| [y, x]).collect()), by_column }
    }

    /// Those on the outline of `piece`, anticlockwise.
    fn on(&self, piece: Rect) -> Vec<Point> {
        fn inside(pairs: &[[f64; 2]], line: f64, [from, to]: [f64; 2]) -> &[[f64; 2]] {
            let after = &pairs[pairs.partition_point(|&pair| pair <= [line, from])..];
            &after[..after.partition_point(|&pair| pair < [line, to])]
        }
        let Rect { xll, yll, xur, yur } = piece;
        let row = |y| inside(&self.by_row, y, [xll, xur]).iter().map(|&[y, x]| Point::new(x, y));
        let column =
            |x| inside(&self.by_column, x, [yll, yur]).iter().map(|&[x, y]| Point::new(x, y));
        let [first, second, third, fourth] = corners_of(piece);
        let lower = [first].into_iter().chain(row(yll)).chain([second]).chain(column(xur));
        lower
            .chain([third])
            .chain(row(yur).rev())
            .chain([fourth])
            .chain(column(xll).rev())
            .collect()
    }
}

/// Two triangles for a plain rectangle, and otherwise a fan around its centre.
fn triangles(outline: &[Point], centre: Point) -> Vec<Point> {
    if let &[a, b, c, d] = outline {
        return vec![a, b, c, a, c, d];
    }
    let sides = outline.iter().zip(outline.iter().cycle().skip(1));
    sides.flat_map(|(&from, &to)| [centre, from, to]).collect()
}
