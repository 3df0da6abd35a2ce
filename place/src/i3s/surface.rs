//! The figure as a surface that follows the earth's curve, and the bounds of its tiles.

use glam::{DMat3, DQuat, DVec3};
use webcgm::dom::Point;

use super::pyramid::Tile;
use crate::{earth::Position, placement::Placement};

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

    /// It has a texel to spare on each side, which is more than a mesh departs from the surface. So it
    /// holds the meshes of the tile's descendants too.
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
