//! Generated drawings, the same in every run.

use std::{
    fs,
    path::{Path, PathBuf},
};

use benches::Result;
use fastrand::Rng;
use testkit::{BLACK, Cgm, Interior};

use crate::wiring;

const WIDTH: f64 = 320.0;
const HEIGHT: f64 = 180.0;

/// Writes the sets into `folder`: a folder of wiring diagrams, and one file of each other kind.
pub fn write_sets(folder: &Path) -> Result<Vec<PathBuf>> {
    let sets =
        [("line-art", line_art()), ("text", text()), ("hatches", hatches()), ("fills", fills())];
    let write = |(name, bytes)| {
        let path = folder.join(format!("{name}.cgm"));
        fs::write(&path, bytes)?;
        Ok(path)
    };
    let mut paths = sets.into_iter().map(write).collect::<Result<Vec<_>>>()?;
    let diagrams = folder.join("wiring");
    fs::create_dir(&diagrams)?;
    for seed in 0..wiring::SHEETS {
        fs::write(diagrams.join(format!("{seed}.cgm")), wiring::sheet(seed))?;
    }
    paths.push(diagrams);
    Ok(paths)
}

fn anywhere(rng: &mut Rng) -> (f64, f64) {
    (rng.f64() * WIDTH, rng.f64() * HEIGHT)
}

/// A line from a random place that bends a little after each step.
fn wander(rng: &mut Rng, points: usize, step: f64) -> Vec<(f64, f64)> {
    let ((mut x, mut y), mut angle) = (anywhere(rng), rng.f64() * std::f64::consts::TAU);
    let next = || {
        angle += rng.f64() - 0.5;
        (x, y) = (x + step * angle.cos(), y + step * angle.sin());
        (x, y)
    };
    std::iter::repeat_with(next).take(points).collect()
}

/// Adds `count` things to a drawing.
fn repeat(cgm: Cgm, count: usize, add: impl Fn(Cgm, &mut Rng) -> Cgm) -> Vec<u8> {
    let mut rng = Rng::with_seed(8632);
    (0..count).fold(cgm, |cgm, _| add(cgm, &mut rng)).finish()
}

/// Short polylines and arcs, 2 to 4 pixels wide at 2,000 pixels, as in production drawings.
fn line_art() -> Vec<u8> {
    repeat(Cgm::new(WIDTH, HEIGHT).line_cap(3, 3).line_join(3), 1000, |cgm, rng| {
        let cgm = cgm.line_width(0.32 + 0.32 * rng.f64()).polyline(&wander(rng, 6, 1.5));
        cgm.circular_arc_centre(anywhere(rng), (1, 0), (rng.f64() - 0.5, 1), 1.0 + 4.0 * rng.f64())
    })
}

/// A page full of labels.
fn text() -> Vec<u8> {
    repeat(Cgm::new(WIDTH, HEIGHT).character_height(1.5), 1500, |cgm, rng| {
        cgm.text(anywhere(rng), format!("W{}-{} AWG", rng.u16(..), rng.u8(16..26)))
    })
}

fn hatches() -> Vec<u8> {
    let cgm = Cgm::new(WIDTH, HEIGHT).interior_style(Interior::Hatch).edged(BLACK, 0.3);
    repeat(cgm, 200, |cgm, rng| cgm.hatch_index(rng.i32(1..=6)).circle(anywhere(rng), 8))
}

/// Small coloured polygons, as in a map or a shaded model.
fn fills() -> Vec<u8> {
    repeat(Cgm::new(WIDTH, HEIGHT), 10_000, |cgm, rng| {
        let (x, y) = anywhere(rng);
        let corners =
            [(x, y), (x + 4.0, y + rng.f64()), (x + 3.0, y + 4.0), (x - rng.f64(), y + 3.0)];
        cgm.solid([rng.u8(..), rng.u8(..), 160]).polygon(&corners)
    })
}

/// Short lines in no spatial order, which is the worst case for culling.
pub fn scatter(primitives: usize) -> Vec<u8> {
    let cgm = Cgm::new(WIDTH, HEIGHT).line_width(0.02);
    repeat(cgm, primitives, |cgm, rng| cgm.polyline(&wander(rng, 3, 0.4)))
}
