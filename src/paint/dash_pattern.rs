//! Where the dashes of a line fall, as distances along it.
//!
//! A pattern is a cycle of dashes and gaps that repeats. A line is divided into *sections*, and in
//! each the pattern runs evenly, from a *phase* and with a *stretch*. The point at distance `s`
//! along the line is at this position in the pattern:
//!
//! ```text
//! position = phase + (s - section.start) / stretch
//! ```
//!
//! An ordinary line is one section with a stretch of 1. LINE TYPE CONTINUATION can begin a new
//! section at each vertex, and can ask that every vertex be inked. The pattern is then *fitted*:
//! stretched so that the section ends within the pattern's first dash. At a corner it ends in the
//! middle of that dash, and the next section begins there. At the end of the line the dash is
//! whole.
//!
//! ```text
//! start of the line          corner
//! v                          v
//! ======  ==  ======  ==  ===+      This section has two cycles and half a dash.
//!                            |      The next begins with the other half.
//! ```
//!
//! The start of an open line keeps its initial offset, and so lies in a gap if the file says so.

use std::ops::Range;

use super::{backend::Dashes, line_types::StandardDashes, measured_path::MeasuredPath};

/// If a dash and its gap take fewer pixels than this on average, they cannot be told apart.
const FINEST_PERIOD: f64 = 1.0;

/// The turn, in radians, from which a vertex is a sharp corner.
const SHARP_TURN: f64 = 0.5;

/// A cycle with more dashes is not offered to the back end as a pattern. WebCGM allows this many.
const MOST_OFFERED_DASHES: usize = 32;

/// What a pattern does at the vertices of a line.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum AtVertices {
    Continue,
    Restart,
    /// It is fitted so that a dash covers every vertex and the end.
    FitToVertices,
    /// The same, at sharp corners only.
    FitToSharpCorners,
}

/// Lengths are in pixels.
pub(super) struct DashPattern {
    /// Where each dash lies within the cycle. The first starts at 0, and an empty one is a dot.
    dashes: Vec<Range<f64>>,
    cycle: f64,
    at_vertices: AtVertices,
    /// The built-in line type that it was made from, if it may be scaled down for a short line.
    standard: Option<StandardDashes>,
}

/// A part of a line over which the pattern runs evenly.
pub(super) struct Section {
    /// Distances along the line.
    pub start: f64,
    pub end: f64,
    /// The position in the pattern at `start`.
    pub phase: f64,
    /// The length on the line of one unit of the pattern. It is `f64::MAX` if fitting has left the
    /// section no part of the pattern at all.
    pub stretch: f64,
}

impl Section {
    /// Whether it is drawn without a gap, since it is fitted and rounds to no cycle. That happens
    /// between two corners that are less than half a cycle apart.
    pub fn is_solid(&self) -> bool {
        self.stretch == f64::MAX
    }
}

impl DashPattern {
    /// `lengths` are of dash, gap, dash and so on, in any unit, and are scaled to add up to
    /// `cycle`. It is `None` if the line is solid.
    pub fn new(lengths: &[f64], cycle: f64, at_vertices: AtVertices) -> Option<Self> {
        let scale = cycle / lengths.iter().sum::<f64>();
        let has_gap = lengths.iter().skip(1).step_by(2).any(|&gap| gap > 0.0);
        if !(has_gap && scale.is_normal() && scale > 0.0) {
            return None;
        }
        let mut start = 0.0;
        let dashes = lengths.chunks(2).map(|dash_and_gap| {
            let dash = start..start + dash_and_gap[0] * scale;
            start += dash_and_gap.iter().sum::<f64>() * scale;
            dash
        });
        Some(Self { dashes: dashes.collect(), cycle, at_vertices, standard: None })
    }

    /// The pattern of one of ISO 8632's built-in line types. With `shrinks`, it is scaled down on a
    /// line that is too short to show it.
    pub fn standard(
        dashes: StandardDashes,
        at_vertices: AtVertices,
        shrinks: bool,
    ) -> Option<Self> {
        // The array is padded with zeros.
        let lengths = &dashes.lengths()[..dashes.pattern.len()];
        let pattern = Self::new(lengths, lengths.iter().sum(), at_vertices)?;
        Some(Self { standard: shrinks.then_some(dashes), ..pattern })
    }

    /// A smaller pattern, if a line of `length` is too short to show this one.
    pub fn shrunk_for(&self, length: f64) -> Option<Self> {
        Self::standard(self.standard?.shrunk_for(length)?, self.at_vertices, false)
    }

    /// The dashes of one cycle.
    pub fn dashes(&self) -> &[Range<f64>] {
        &self.dashes
    }

    pub fn cycle(&self) -> f64 {
        self.cycle
    }

    /// Whether it runs on evenly, whatever the ends and the vertices of a line.
    pub fn ignores_vertices(&self) -> bool {
        self.at_vertices == AtVertices::Continue
    }

    /// Whether the dashes are too fine to be told apart.
    pub fn is_too_fine(&self) -> bool {
        self.cycle < FINEST_PERIOD * self.dashes.len() as f64
    }

    /// The pattern for a back end, `stretch` times as long and starting `phase` into its cycle,
    /// unless it has more dashes than an SVG or PDF viewer is likely to take.
    pub fn to_dashes(&self, phase: f64, stretch: f64) -> Option<Dashes> {
        if self.dashes.len() > MOST_OFFERED_DASHES {
            return None;
        }
        let next_starts = self.dashes.iter().skip(1).map(|dash| dash.start).chain([self.cycle]);
        let pairs = self.dashes.iter().zip(next_starts);
        let lengths = pairs.flat_map(|(dash, next)| [dash.end - dash.start, next - dash.end]);
        let lengths = lengths.map(|length| length.max(0.0) * stretch).collect();
        Some(Dashes { lengths, phase: phase % self.cycle * stretch })
    }

    /// About how many dashes `length` pixels of `section` hold.
    pub fn count_in(&self, section: &Section, length: f64) -> u64 {
        let cycles = (length / section.stretch / self.cycle + 1.0) as u64;
        cycles.saturating_mul(self.dashes.len() as u64)
    }

    /// The sections of a line, in order. `initial_offset` is the phase as a fraction of the cycle,
    /// which a fitted pattern keeps only at the start of an open line.
    pub fn sections(&self, line: &MeasuredPath, initial_offset: f64) -> Vec<Section> {
        let last = line.samples.len() - 1;
        let ends_section = |index: usize| match self.at_vertices {
            AtVertices::Continue => false,
            AtVertices::Restart | AtVertices::FitToVertices => line.samples[index].vertex,
            AtVertices::FitToSharpCorners => {
                line.samples[index].vertex && line.turn(index) > SHARP_TURN
            }
        };
        let is_fitted =
            matches!(self.at_vertices, AtVertices::FitToVertices | AtVertices::FitToSharpCorners);
        let offset = initial_offset.rem_euclid(1.0) * self.cycle;
        let mut start = 0.0;
        let ends = (1..=last).filter(|&index| index == last || ends_section(index));
        ends.map(|index| {
            let end = line.samples[index].distance;
            let mut section = Section { start, end, phase: offset, stretch: 1.0 };
            if is_fitted {
                let first_dash = self.dashes[0].end;
                if start > 0.0 || line.closed {
                    section.phase = first_dash / 2.0;
                }
                let end_phase =
                    if index == last && !line.closed { first_dash } else { first_dash / 2.0 };
                // The section's length is `stretch * (cycles * cycle + remainder)`, with the whole
                // number of cycles whose unstretched length is nearest to it. A division by zero
                // gives the stretch that marks a solid section.
                let remainder = end_phase - section.phase;
                let cycles = ((end - start - remainder) / self.cycle).round().max(0.0);
                let natural = (cycles * self.cycle + remainder).max(0.0);
                section.stretch = ((end - start) / natural).min(f64::MAX);
            }
            start = end;
            section
        })
        .collect()
    }

    /// The dashes of `section` that touch the distances `from` to `to`, cut to them.
    pub fn dashes_in(
        &self,
        section: &Section,
        from: f64,
        to: f64,
    ) -> impl Iterator<Item = Range<f64>> {
        let position = |distance: f64| (distance - section.start) / section.stretch + section.phase;
        let cycle_at = |distance: f64| (position(distance) / self.cycle).floor();
        let first = cycle_at(from);
        let cycles =
            if section.is_solid() { 0 } else { ((cycle_at(to) - first) as u64).saturating_add(1) };
        let dashes = (0..cycles).flat_map(move |index| {
            let origin = (first + index as f64) * self.cycle - section.phase;
            let distance = move |at: f64| section.start + (origin + at) * section.stretch;
            self.dashes.iter().map(move |dash| distance(dash.start)..distance(dash.end))
        });
        dashes
            // A dot that lies exactly at `from` counts too.
            .filter(move |dash| dash.start < to && (dash.end > from || dash.start == from))
            .map(move |dash| dash.start.max(from)..dash.end.min(to))
            .chain(section.is_solid().then_some(from..to))
    }
}
