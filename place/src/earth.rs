//! Positions on the WGS 84 ellipsoid, and the planes that are level there.
//!
//! With latitude φ, longitude λ and height h, the earth-centred coordinates (ECEF) are
//!
//! ```text
//! x = (N + h) cos φ cos λ      N = a / √(1 − e² sin² φ)
//! y = (N + h) cos φ sin λ
//! z = (N (1 − e²) + h) sin φ
//! ```

use glam::{DMat3, DVec2, DVec3};

/// The semi-major axis a, in metres.
pub const RADIUS: f64 = 6_378_137.0;
const FLATTENING: f64 = 1.0 / 298.257_223_563;
/// The square of the eccentricity, e².
const E2: f64 = FLATTENING * (2.0 - FLATTENING);

/// In degrees, and metres above the ellipsoid.
#[derive(Clone, Copy)]
pub struct Position {
    pub latitude: f64,
    pub longitude: f64,
    pub height: f64,
}

impl Position {
    pub fn to_ecef(self) -> DVec3 {
        let up = self.up();
        let n = prime_vertical_radius(up.z);
        up * (n + self.height) - DVec3::Z * (n * E2 * up.z)
    }

    /// The position at `height` on the vertical through `point`.
    ///
    /// It repeats tan φ = (z + e² N sin φ) / √(x² + y²), which gains two digits each time.
    fn on_vertical(point: DVec3, height: f64) -> Self {
        let from_axis = point.truncate().length();
        let latitude = (0..8).fold(point.z.atan2(from_axis), |latitude: f64, _| {
            let sine = latitude.sin();
            (point.z + E2 * prime_vertical_radius(sine) * sine).atan2(from_axis)
        });
        let longitude = point.y.atan2(point.x);
        Self { latitude: latitude.to_degrees(), longitude: longitude.to_degrees(), height }
    }

    /// The ellipsoid's normal, in ECEF.
    pub fn up(self) -> DVec3 {
        let (sine, cosine) = self.latitude.to_radians().sin_cos();
        (DVec2::from_angle(self.longitude.to_radians()) * cosine).extend(sine)
    }

    /// The rotation from east, north and up at this position to ECEF.
    pub fn axes(self) -> DMat3 {
        let east = DVec2::from_angle(self.longitude.to_radians()).perp().extend(0.0);
        DMat3::from_cols(east, self.up().cross(east), self.up())
    }

    /// The position that lies metres to the east, to the north and up from here. The first two are
    /// measured in the level plane here and the third in height, so that what is level stays level.
    pub fn moved(self, offset: DVec3) -> Self {
        Self::on_vertical(self.to_ecef() + self.axes() * offset.with_z(0.0), self.height + offset.z)
    }

    /// The metres to the east and the north by which [`moved`](Self::moved) reaches the vertical of
    /// `other`, which must be well within a quarter of the way round the earth.
    pub fn offset_to(self, other: Self) -> DVec2 {
        let to_local = self.axes().transpose();
        let (point, up) = (to_local * (other.to_ecef() - self.to_ecef()), to_local * other.up());
        (point - up * (point.z / up.z)).truncate()
    }

    /// The position at `height` from which the two have opposite offsets.
    pub fn between(first: Self, second: Self, height: f64) -> Self {
        let start = Self::on_vertical(first.to_ecef().midpoint(second.to_ecef()), height);
        (0..8).fold(start, |centre, _| {
            centre.moved(centre.offset_to(first).midpoint(centre.offset_to(second)).extend(0.0))
        })
    }
}

fn prime_vertical_radius(sine_of_latitude: f64) -> f64 {
    RADIUS / (1.0 - E2 * sine_of_latitude * sine_of_latitude).sqrt()
}
