//! Ranges of longitude, latitude and height.

use glam::DVec3;

/// The least and the greatest of each coordinate.
#[derive(Clone, Copy)]
pub struct Extent {
    pub least: DVec3,
    pub most: DVec3,
}

impl Extent {
    pub const EMPTY: Self = Self { least: DVec3::INFINITY, most: DVec3::NEG_INFINITY };

    /// That of a convex area with these vertices. Their longitudes may pass ±180°, and do not jump.
    ///
    /// I3S keeps longitudes within ±180°, so an area across that meridian has them all. One whose
    /// vertices span more than 180° surrounds a pole, and reaches that too.
    pub fn around(vertices: impl Iterator<Item = DVec3>) -> Self {
        let Self { mut least, mut most } =
            vertices.fold(Self::EMPTY, |all, it| all.union(Self { least: it, most: it }));
        let turns = DVec3::X * 360.0 * (least.x.midpoint(most.x) / 360.0).round();
        (least, most) = (least - turns, most - turns);
        let has_pole = most.x - least.x > 180.0;
        if has_pole || least.x < -180.0 || most.x > 180.0 {
            (least.x, most.x) = (-180.0, 180.0);
        }
        match (has_pole, most.y > 0.0) {
            (true, true) => most.y = 90.0,
            (true, false) => least.y = -90.0,
            (false, _) => {}
        }
        Self { least, most }
    }

    pub fn union(self, other: Self) -> Self {
        Self { least: self.least.min(other.least), most: self.most.max(other.most) }
    }
}
