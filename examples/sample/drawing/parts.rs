//! The eight parts, each drawn from its back to its front.

use testkit::Cgm;

use super::projection::{BACK, LEFT, UP, V, at, project};
use super::solids::{Circle, Material, prisms, turned};
use super::{FINE, INK};

pub const STEEL: Material = Material([104, 115, 130], [250, 252, 255]);
const PAINT: Material = Material([30, 84, 146], [176, 214, 248]);
const BRONZE: Material = Material([140, 84, 22], [255, 222, 140]);
const RUBBER: Material = Material([24, 70, 60], [86, 170, 140]);

/// `count` points spread evenly round a circle.
fn around(radius: f64, count: u32, first_degrees: f64) -> impl Iterator<Item = V> {
    let step = 360.0 / f64::from(count);
    (0..count).map(move |index| V::polar(radius, first_degrees + step * f64::from(index)))
}

fn bolt_circle() -> impl Iterator<Item = V> {
    around(25.0, 4, 0.0)
}

fn bolt_holes(cgm: Cgm, back: f64, material: Material) -> Cgm {
    cgm.each(bolt_circle(), |cgm, centre| Circle::upright(back, centre, 1.6).bore(cgm, material))
}

/// The centre lines that are in front of an item and behind the item before it.
pub fn centre_lines(cgm: Cgm, number: usize) -> Cgm {
    let axis = |from, to| (from, to, V(0.0, 0.0));
    let bolts = bolt_circle().map(|centre| (62.0, 14.0, centre));
    let lines = match number {
        2 => bolts.skip(2).chain([axis(30.0, 8.0)]).collect(),
        3 => bolts.take(2).chain([axis(95.0, 62.0)]).collect(),
        4 => vec![axis(134.0, 106.0)],
        5 => vec![axis(155.0, 134.0)],
        6 => vec![axis(186.0, 160.0)],
        7 => vec![axis(244.0, 226.0)],
        8 => vec![axis(268.0, 248.0)],
        _ => return cgm,
    };
    (cgm.line_colour(INK).line_width(FINE).line_type(-1))
        .each(lines, |cgm, (from, to, centre)| cgm.polyline(&[at(from, centre), at(to, centre)]))
        .line_type(1)
}

pub fn bolts(cgm: Cgm) -> Cgm {
    cgm.each(bolt_circle(), |cgm, centre| {
        let head: Vec<_> = around(3.0, 6, 15.0).map(|corner| centre + corner).collect();
        let shank = |cgm, front: f64, length: f64| {
            Circle::upright(front, centre, 1.5).cylinder(cgm, BACK * length, STEEL)
        };
        cgm.each((0..6).rev(), |cgm, turn| shank(cgm, 8.0 + f64::from(turn), 1.0))
            .with(|cgm| shank(cgm, 2.5, 5.5))
            .with(|cgm| prisms(cgm, [0.0, 2.5], &[head], STEEL))
    })
}

pub fn casing(cgm: Cgm) -> Cgm {
    let outlet = |up: f64| project([53.0, 0.0, up]);
    let flange_holes = around(8.6, 4, 0.0).map(|it| outlet(37.0) + BACK * it.0 + LEFT * it.1);
    turned(cgm, [62.0, 66.0], 28.5, PAINT)
        .with(|cgm| bolt_holes(cgm, 62.0, PAINT))
        .with(|cgm| turned(cgm, [44.0, 62.0], 21.0, PAINT))
        .with(|cgm| Circle::level(outlet(23.0), 7.5).cylinder(cgm, UP * -2.6, PAINT))
        .with(|cgm| Circle::level(outlet(34.0), 6.0).cylinder(cgm, UP * -11.0, PAINT))
        .with(|cgm| Circle::level(outlet(37.0), 11.0).cylinder(cgm, UP * -3.0, PAINT))
        .with(|cgm| Circle::level(outlet(37.0), 4.8).bore(cgm, PAINT))
        .each(flange_holes, |cgm, centre| Circle::level(centre, 1.1).bore(cgm, PAINT))
        .with(|cgm| turned(cgm, [42.0, 44.0], 16.0, PAINT))
        .with(|cgm| turned(cgm, [33.0, 42.0], 8.5, PAINT))
        .with(|cgm| turned(cgm, [30.0, 33.0], 13.5, PAINT))
        .with(|cgm| Circle::on_axis(30.0, 7.0).bore(cgm, PAINT))
        .each(around(10.5, 4, 45.0), |cgm, it| Circle::upright(30.0, it, 1.2).bore(cgm, PAINT))
}

pub fn impeller(cgm: Cgm) -> Cgm {
    // A vane is a strip of even thickness along a spiral.
    let vane = |index: u32| {
        let spiral = |step: f64| V::polar(6.5 + step * 0.54, f64::from(index) * 60.0 + step * 3.5);
        let face = |step: u32, side: f64| {
            let step = f64::from(step);
            spiral(step) + (spiral(step + 0.1) - spiral(step)).normal() * side
        };
        (0..=24).map(|it| face(it, -0.6)).chain((0..=24).rev().map(|it| face(it, 0.6))).collect()
    };
    let profiles: Vec<Vec<V>> =
        (0..6).map(vane).chain([around(4.8, 48, -30.0).collect()]).collect();
    turned(cgm, [106.0, 108.0], 20.0, BRONZE)
        .with(|cgm| prisms(cgm, [100.5, 106.0], &profiles, BRONZE))
        .with(|cgm| turned(cgm, [95.0, 100.5], 4.0, BRONZE))
        .with(|cgm| Circle::on_axis(95.0, 2.5).bore(cgm, BRONZE))
}

pub fn gasket(cgm: Cgm) -> Cgm {
    let ring = |cgm: Cgm, back: f64| {
        let circle = |cgm, radius| Circle::on_axis(back, radius).draw(cgm);
        cgm.begin_figure().each([22.5, 19.5], circle).end_figure()
    };
    let cgm = ring(RUBBER.face(cgm).fill_colour(RUBBER.tone(10)), 135.0);
    ring(RUBBER.face(cgm), 134.0)
}

pub fn back_plate(cgm: Cgm) -> Cgm {
    turned(cgm, [160.0, 164.0], 28.5, PAINT)
        .with(|cgm| bolt_holes(cgm, 160.0, PAINT))
        .with(|cgm| turned(cgm, [158.0, 160.0], 19.5, STEEL))
        .with(|cgm| turned(cgm, [155.0, 158.0], 8.0, STEEL))
        .with(|cgm| Circle::on_axis(155.0, 4.0).bore(cgm, STEEL))
}

pub fn shaft(cgm: Cgm) -> Cgm {
    let key = vec![V(-0.8, 2.4), V(0.8, 2.4), V(0.8, 3.6), V(-0.8, 3.6)];
    turned(cgm, [220.0, 232.0], 4.0, STEEL)
        .with(|cgm| turned(cgm, [217.0, 220.0], 5.8, STEEL))
        .with(|cgm| turned(cgm, [198.0, 217.0], 4.0, STEEL))
        .with(|cgm| turned(cgm, [186.0, 198.0], 2.6, STEEL))
        .with(|cgm| prisms(cgm, [189.0, 195.5], &[key], STEEL))
}

pub fn bearing(cgm: Cgm) -> Cgm {
    // A ball looks round from every side. Its far half is behind the dark cage.
    let ball = |cgm: Cgm, it: V| cgm.circle(project([244.0, it.0, it.1]), 1.25);
    turned(cgm, [244.0, 250.0], 11.0, STEEL)
        .with(|cgm| Circle::on_axis(244.0, 9.2).draw(cgm.fill_colour(STEEL.tone(-30))))
        .fill_colour(STEEL.tone(100))
        .edge_width(FINE)
        .each(around(7.4, 10, 0.0), ball)
        .with(|cgm| Circle::on_axis(244.0, 5.6).draw(STEEL.face(cgm)))
        .with(|cgm| Circle::on_axis(244.0, 4.0).bore(cgm, STEEL))
}

pub fn housing(cgm: Cgm) -> Cgm {
    let foot = vec![V(-19.0, -30.0), V(19.0, -30.0), V(19.0, -26.0), V(-19.0, -26.0)];
    let web = vec![V(-11.0, -26.0), V(11.0, -26.0), V(7.0, -10.0), V(-7.0, -10.0)];
    let holes = [[275.0, -15.0], [285.0, -15.0], [275.0, 15.0]];
    prisms(cgm, [270.0, 290.0], &[foot], PAINT)
        .each(holes, |cgm, [back, left]| {
            Circle::level(project([back, left, -26.0]), 1.8).bore(cgm, PAINT)
        })
        .with(|cgm| prisms(cgm, [274.0, 286.0], &[web], PAINT))
        .with(|cgm| turned(cgm, [290.0, 294.0], 16.0, PAINT))
        .with(|cgm| turned(cgm, [272.0, 290.0], 14.0, PAINT))
        .with(|cgm| turned(cgm, [268.0, 272.0], 16.0, PAINT))
        .with(|cgm| Circle::on_axis(268.0, 11.0).bore(cgm, PAINT))
}
