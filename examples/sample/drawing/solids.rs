//! Shaded cylinders and prisms. Nearer ones are drawn later, and so hide what is behind them.

use testkit::{Cgm, Interior};

use super::projection::{BACK, LEFT, SIGHT, UP, V, at};
use super::{INK, OUTLINE};

/// The colours of a surface in the shade and in full light.
#[derive(Clone, Copy)]
pub struct Material(pub [u8; 3], pub [u8; 3]);

impl Material {
    pub fn tone(self, percent: i32) -> [u8; 3] {
        std::array::from_fn(|index| {
            let (dark, light) = (i32::from(self.0[index]), i32::from(self.1[index]));
            (dark + (light - dark) * percent / 100) as u8
        })
    }

    /// Sets the attributes for a flat face.
    pub fn face(self, cgm: Cgm) -> Cgm {
        cgm.solid(self.tone(68)).edged(INK, OUTLINE).edge_join(3)
    }

    /// Sets the attributes for a round surface, lit by these percentages from `from` to `to`.
    fn round(self, cgm: Cgm, from: V, to: V, light: [i32; 3]) -> Cgm {
        (self.face(cgm).interior_style(Interior::Interpolated).fill_reference_point(from))
            .interpolated_interior(1, &[to - from], &[0.25, 1.0], &light.map(|it| self.tone(it)))
    }
}

/// A circle in space, as its centre and two conjugate radii on the sheet.
#[derive(Clone, Copy)]
pub struct Circle(V, V, V);

impl Circle {
    /// Across the pump's axis.
    pub fn upright(back: f64, centre: V, radius: f64) -> Self {
        Self(at(back, centre), LEFT * radius, UP * radius)
    }

    pub fn on_axis(back: f64, radius: f64) -> Self {
        Self::upright(back, V(0.0, 0.0), radius)
    }

    pub fn level(centre: V, radius: f64) -> Self {
        Self(centre, BACK * radius, LEFT * radius)
    }

    pub fn draw(self, cgm: Cgm) -> Cgm {
        cgm.ellipse(self.0, self.0 + self.1, self.0 + self.2)
    }

    /// The radius that reaches farthest in the direction `towards`, and its conjugate.
    fn extreme(self, towards: V) -> (V, V) {
        let (cos, sin) = (self.1.dot(towards), self.2.dot(towards));
        let scale = cos.hypot(sin).recip();
        ((self.1 * cos + self.2 * sin) * scale, (self.2 * cos - self.1 * sin) * scale)
    }

    /// The cylinder that runs from this face by `length`, away from the eye.
    pub fn cylinder(self, cgm: Cgm, length: V, material: Material) -> Cgm {
        let (near, far, across) = (self.0, self.0 + length, length.normal());
        let across = if across.dot(V(-1.0, 1.0)) < 0.0 { -across } else { across };
        let (side, bulge) = self.extreme(across);
        let bulge = if bulge.dot(length) < 0.0 { -bulge } else { bulge };
        let reach = across * side.dot(across);
        (material.round(cgm, near + reach, near - reach, [62, 100, 0]).begin_figure())
            .polyline(&[far - side, near - side, near + side, far + side])
            .elliptical_arc(far, far + side, far + bulge, side, -side)
            .end_figure()
            .with(|cgm| self.draw(material.face(cgm)))
    }

    /// A hole that is too deep to see through.
    pub fn bore(self, cgm: Cgm, material: Material) -> Cgm {
        let side = self.extreme(BACK.normal()).0;
        let shade = Material(INK, material.tone(60));
        self.draw(shade.round(cgm, self.0 + side, self.0 - side, [0, 12, 100]))
    }
}

/// A cylinder on the pump's axis, between two stations.
pub fn turned(cgm: Cgm, [front, back]: [f64; 2], radius: f64, material: Material) -> Cgm {
    Circle::on_axis(front, radius).cylinder(cgm, BACK * (back - front), material)
}

/// Prisms between two stations. Each profile runs counter-clockwise in (left, up).
pub fn prisms(cgm: Cgm, [front, back]: [f64; 2], profiles: &[Vec<V>], material: Material) -> Cgm {
    let mut walls: Vec<_> = profiles.iter().flat_map(|profile| visible_walls(profile)).collect();
    walls.sort_by_key(|wall| (-wall[wall.len() / 2].dot(SIGHT) * 16.0) as i64);
    let wall = |cgm: Cgm, wall: Vec<V>| {
        let last = wall.len() - 1;
        let light = [0, last / 4, last - 1].map(|index| {
            (48.0 + 50.0 * outward(wall[index], wall[index + 1]).dot(V(0.3, 0.95))) as i32
        });
        let (from, across) = (at(front, wall[0]), BACK.normal());
        let cgm = match last {
            1 => material.face(cgm).fill_colour(material.tone(light[0])),
            _ => {
                let to = from + across * (at(front, wall[last]) - from).dot(across);
                material.round(cgm, from, to, light)
            }
        };
        let far = wall.iter().rev().map(|&point| at(back, point));
        cgm.polygon(&wall.iter().map(|&point| at(front, point)).chain(far).collect::<Vec<_>>())
    };
    material.face(cgm.each(walls, wall)).each(profiles, |cgm, profile| {
        cgm.polygon(&profile.iter().map(|&point| at(front, point)).collect::<Vec<_>>())
    })
}

fn outward(from: V, to: V) -> V {
    (from - to).normal()
}

/// The stretches of a profile that face the eye, divided at its corners.
fn visible_walls(profile: &[V]) -> Vec<Vec<V>> {
    let sides: Vec<_> = (0..profile.len())
        .map(|index| [profile[index], profile[(index + 1) % profile.len()]])
        .map(|[from, to]| (from, to, outward(from, to)))
        .collect();
    let shows = |normal: V| normal.dot(SIGHT) < 0.0;
    (sides.chunk_by(|one, next| one.2.dot(next.2) > 0.8 && shows(one.2) == shows(next.2)))
        .filter(|run| shows(run[0].2))
        .map(|run| [run[0].0].into_iter().chain(run.iter().map(|side| side.1)).collect())
        .collect()
}
