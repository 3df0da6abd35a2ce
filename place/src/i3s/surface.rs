//! The figure as a surface that follows the earth's curve, and the bounds of its tiles.

use glam::{DMat3, DQuat, DVec2, DVec3};
use webcgm::dom::{Point, Rect};

use super::pyramid::Tile;
use crate::{
    earth::{self, Position},
    placement::Placement,
    rectangle::point_at,
};

/// The texels by which a flat triangle may cut under the earth's curve.
const SAG: f64 = 1.0 / 64.0;
/// The most parts that the side of a tile is divided into for that.
const MOST_PARTS: f64 = 32.0;

pub struct Surface<'a> {
    pub placement: &'a Placement,
    pub centre: Position,
}

/// An oriented bounding box.
pub struct Bounds {
    pub centre: Position,
    /// In metres, along the figure's axes.
    pub half_size: DVec3,
    /// From those axes to ECEF.
    pub rotation: DQuat,
}

impl Surface<'_> {
    /// Where a point of NVDC is.
    pub fn position(&self, point: Point) -> Position {
        self.centre.moved(self.placement.offset(point))
    }

    /// The rotation from the figure's axes to ECEF, at one of its positions.
    pub fn axes(&self, position: Position) -> DMat3 {
        let vertical = position.up();
        let right = self.centre.axes() * self.placement.rotation().x_axis;
        let right = right.reject_from_normalized(vertical).normalize();
        if self.placement.is_upright {
            DMat3::from_cols(right, vertical, right.cross(vertical))
        } else {
            DMat3::from_cols(right, vertical.cross(right), vertical)
        }
    }

    /// Divides what a tile covers into rectangles that are small enough to be flat. A chord of
    /// length c lies c² / 8R under its arc.
    pub fn facets(&self, tile: &Tile) -> Vec<Rect> {
        let (scale, cover) = (self.placement.scale(), tile.cover);
        let chord = (8.0 * earth::RADIUS * SAG * tile.texel * scale.min_element()).sqrt();
        let size = DVec2::new(cover.width(), cover.height()) * scale;
        let level = if self.placement.is_upright { size.with_y(0.0) } else { size };
        let parts = (level / chord).ceil().clamp(DVec2::ONE, DVec2::splat(MOST_PARTS));
        let facet = |column: f64, row: f64| {
            let lower = point_at(cover, column / parts.x, row / parts.y);
            let upper = point_at(cover, (column + 1.0) / parts.x, (row + 1.0) / parts.y);
            Rect::new(lower.x, lower.y, upper.x, upper.y)
        };
        let row = |row: u32| (0..parts.x as u32).map(move |it| facet(it.into(), row.into()));
        (0..parts.y as u32).flat_map(row).collect()
    }

    /// It has a texel to spare on each side, which is more than a mesh departs from the surface. So
    /// it holds the meshes of the tile's descendants too.
    pub fn bounds(&self, tile: &Tile) -> Bounds {
        let centre = self.position(tile.area.centre());
        let axes = self.axes(centre);
        let reach = |point| axes.transpose() * (self.position(point).to_ecef() - centre.to_ecef());
        let farthest = tile.samples().map(|it| reach(it).abs()).into_iter().reduce(DVec3::max);
        let spare = self.placement.scale().max_element() * tile.texel;
        let half_size = farthest.unwrap_or_default() + spare;
        Bounds { centre, half_size, rotation: DQuat::from_mat3(&axes) }
    }

    /// The pixels that a tile's longer side has on the screen when its longer texels have one each.
    pub fn screen_threshold(&self, tile: &Tile) -> f64 {
        let scale = self.placement.scale();
        let side = (tile.area.width() * scale.x).max(tile.area.height() * scale.y);
        side / (tile.texel * scale.max_element())
    }
}

/// The longitude, the latitude and the height, which is the order that I3S has.
pub fn coordinates(position: Position) -> DVec3 {
    DVec3::new(position.longitude, position.latitude, position.height)
}

/// The coordinates of `position` less those of `origin`, the short way round the earth.
pub fn difference(position: Position, origin: Position) -> DVec3 {
    let difference = coordinates(position) - coordinates(origin);
    difference.with_x(difference.x - 360.0 * (difference.x / 360.0).round())
}
