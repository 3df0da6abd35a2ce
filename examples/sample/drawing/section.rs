//! The bearing cut through its axis, at twice the size.

use testkit::{Cgm, Closure, Interior, WHITE};

use super::notes::{Align, label};
use super::parts::STEEL;
use super::projection::V;
use super::{ACCENT, FINE, INK, OUTLINE};

const CENTRE: V = V(38.0, 130.0);

pub fn bearing(cgm: Cgm) -> Cgm {
    let (low, high) = (CENTRE + V(-26.0, -19.0), CENTRE + V(26.0, 13.0));
    cgm.grobject("section", |cgm| {
        (cgm.screentip("Section of the ball bearing").link("#id(pump,full)", "Whole sheet", ""))
            .region(1, &[low, high])
            .view_context(low - V(6.0, 6.0), high + V(6.0, 6.0))
            .with(|cgm| STEEL.face(cgm).rectangle(CENTRE + V(-22.0, -6.0), CENTRE + V(22.0, 6.0)))
            .with(|cgm| {
                cgm.fill_colour(STEEL.tone(90))
                    .rectangle(CENTRE + V(-8.0, -6.0), CENTRE + V(8.0, 6.0))
            })
            .each([-1.0, 1.0], half)
            .line_colour(INK)
            .line_width(FINE)
            .line_type(-1)
            .polyline(&[CENTRE + V(0.0, 11.0), CENTRE + V(0.0, -10.0)])
            .line_type(1)
            .text_font_index(1)
            .text_colour(ACCENT)
            .with(|cgm| {
                label(cgm, CENTRE + V(0.0, -16.0), 2.5, Align::Centre, "Item 7, section, 2:1")
            })
    })
}

/// Both rings and a ball, on one side of the axis.
fn half(cgm: Cgm, side: f64) -> Cgm {
    let point = |radius: f64, along: f64| CENTRE + V(radius * side, along);
    let ring = |cgm: Cgm, (from, to, hatch): (f64, f64, i32)| {
        let (one, other) = (point(from, -6.0), point(to, 6.0));
        (cgm.solid(WHITE).rectangle(one, other))
            .interior_style(Interior::Hatch)
            .fill_colour(INK)
            .hatch_index(hatch)
            .rectangle(one, other)
    };
    let ball = point(15.0, 0.0);
    (cgm.edged(INK, OUTLINE).each([(8.0, 12.5, -1), (17.5, 22.0, -2)], ring))
        .solid(STEEL.tone(100))
        .circle(ball, 3.75)
        .edge_visibility(false)
        .fill_colour(STEEL.tone(65))
        .circular_arc_centre_close(ball, (-1, -2), (2, 1), 3.5, Closure::Chord)
}
