//! Generated wiring diagrams: sparse coloured lines and labels, as in a vehicle's manual.

use fastrand::Rng;
use testkit::{BLACK, Cgm, Interior};

pub const SHEETS: u64 = 10;

const WIDTH: f64 = 297.0;
const HEIGHT: f64 = 210.0;

/// The distance between the pins of a connector.
const PITCH: f64 = 5.0;

const WIRES: [(&str, [u8; 3]); 8] = [
    ("BK", [0, 0, 0]),
    ("RD", [230, 30, 30]),
    ("BU", [20, 70, 200]),
    ("GN", [0, 150, 60]),
    ("YE", [240, 200, 0]),
    ("BN", [130, 80, 30]),
    ("VT", [140, 50, 170]),
    ("OG", [250, 130, 0]),
];

/// Two rows of components. Each pin of the upper row has a wire that goes down, across and down.
pub fn sheet(seed: u64) -> Vec<u8> {
    let mut rng = Rng::with_seed(seed);
    let mut cgm = Cgm::new(WIDTH, HEIGHT).character_height(1.6).line_join(3);
    let mut pins = [Vec::new(), Vec::new()];
    for (row, bottom) in [(0, HEIGHT - 40.0), (1, 15.0)] {
        let mut left = 10.0;
        while left < WIDTH - 55.0 {
            let count = rng.u32(3..8);
            let width = f64::from(count + 1) * PITCH;
            cgm = component(cgm, (left, bottom), width, &mut rng);
            pins[row].extend((1..=count).map(|pin| left + f64::from(pin) * PITCH));
            left += width + 8.0 + 10.0 * rng.f64();
        }
    }
    let [upper, mut lower] = pins;
    rng.shuffle(&mut lower);
    for (number, (from, to)) in upper.into_iter().zip(lower).enumerate() {
        let (code, colour) = WIRES[rng.usize(..WIRES.len())];
        let (top, across, bottom) = (HEIGHT - 40.0, 55.0 + 3.0 * number as f64, 40.0);
        cgm = cgm
            .line_colour(colour)
            .line_width(0.5)
            .polyline(&[(from, top), (from, across), (to, across), (to, bottom)])
            .solid(BLACK)
            .circle((from, top), 0.7)
            .circle((to, bottom), 0.7)
            .text((from.min(to) + 2.0, across + 0.6), format!("0.{} {code}", rng.u8(35..80)))
            .text((from - 1.0, top + 1.5), (number + 1).to_string())
            .text((to - 1.0, bottom - 3.5), (number + 1).to_string());
    }
    cgm.finish()
}

/// A grey box with a name and the symbols of a switch and a lamp.
fn component(cgm: Cgm, (x, y): (f64, f64), width: f64, rng: &mut Rng) -> Cgm {
    cgm.solid([225, 225, 225])
        .edged(BLACK, 0.3)
        .rectangle((x, y), (x + width, y + 25.0))
        .interior_style(Interior::Empty)
        .circle((x + width - 6.0, y + 12.0), 3)
        .line_colour(BLACK)
        .line_width(0.25)
        .polyline(&[(x + 3.0, y + 10.0), (x + 6.0, y + 10.0), (x + 10.0, y + 13.0)])
        .text((x + 2.0, y + 17.0), format!("J{} control unit", rng.u16(100..999)))
}
