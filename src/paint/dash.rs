//! Cutting a line into dashes. Only the dashes in view cost anything.

use kurbo::{BezPath, PathEl};

use super::{Frame, Painter, line::Nib, line_types::StandardDashes, track::Track};
use crate::{
    base::{Reservation, Result},
    paint::backend::{Dashes, Pen},
    scene::model::{Cap, DashCap},
};

/// A cycle shorter than this many pixels for each dash is drawn as its average tone.
const FINEST_DASH: f64 = 1.0;

/// The turn, in radians, from which a vertex is a corner rather than a step along a curve.
const SHARP_TURN: f64 = 0.5;

/// The most dashes in a cycle that is offered to the back end. The profile allows this many.
const MOST_KEPT_DASHES: usize = 32;

/// How many path elements go to the back end at a time.
const BATCH: usize = 512;

/// What a pattern does at the vertices of a line.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Corners {
    Continue,
    Restart,
    /// It stretches so that a dash covers every vertex and both ends.
    InkAll,
    /// The same, at sharp corners only.
    InkSharp,
}

/// Lengths are in pixels.
pub(super) struct DashPattern {
    /// The start and the end of each dash within the cycle. The first starts at 0.
    dashes: Vec<(f64, f64)>,
    cycle: f64,
    corners: Corners,
    /// What it was made from, if it may shrink to fit a short line.
    standard: Option<StandardDashes>,
}

/// A stretch of a track, over which the pattern runs evenly from `phase` on.
struct Leg {
    from: f64,
    to: f64,
    phase: f64,
    stretch: f64,
}

impl DashPattern {
    /// `None` if the line is solid. `lengths` are relative.
    pub fn new(lengths: &[f64], cycle: f64, corners: Corners) -> Option<Self> {
        let scale = cycle / lengths.iter().sum::<f64>();
        let has_gap = lengths.iter().skip(1).step_by(2).any(|&gap| gap > 0.0);
        if !(has_gap && scale.is_normal() && scale > 0.0) {
            return None;
        }
        let mut start = 0.0;
        let dashes = lengths.chunks(2).map(|pair| {
            let dash = (start, start + pair[0] * scale);
            start += pair.iter().sum::<f64>() * scale;
            dash
        });
        Some(Self { dashes: dashes.collect(), cycle, corners, standard: None })
    }

    /// The pattern of a standard line type. If it `shrinks`, it does so on a short line.
    pub fn standard(dashes: StandardDashes, corners: Corners, shrinks: bool) -> Option<Self> {
        let lengths = &dashes.lengths()[..dashes.pattern.len()];
        let pattern = Self::new(lengths, lengths.iter().sum(), corners)?;
        Some(Self { standard: shrinks.then_some(dashes), ..pattern })
    }

    fn shrunk_for(&self, length: f64) -> Option<Self> {
        Self::standard(self.standard?.shrunk_for(length)?, self.corners, false)
    }

    /// The dashes in a cycle.
    pub fn len(&self) -> usize {
        self.dashes.len()
    }

    pub fn cycle(&self) -> f64 {
        self.cycle
    }

    /// Whether it runs on evenly, whatever the ends and the vertices of a line.
    pub fn ignores_vertices(&self) -> bool {
        self.corners == Corners::Continue
    }

    /// Whether the dashes are too fine to be told apart.
    pub fn is_too_fine(&self) -> bool {
        self.cycle < FINEST_DASH * self.dashes.len() as f64
    }

    /// The pattern for a back end, `stretch` times as long and starting `phase` into its cycle,
    /// unless it has more dashes than a reader is likely to take.
    pub fn to_dashes(&self, phase: f64, stretch: f64) -> Option<Dashes> {
        if self.dashes.len() > MOST_KEPT_DASHES {
            return None;
        }
        let next_starts = self.dashes.iter().skip(1).map(|dash| dash.0).chain([self.cycle]);
        let pairs = self.dashes.iter().zip(next_starts);
        let lengths = pairs.flat_map(|(&(start, end), next)| [end - start, next - end]);
        let lengths = lengths.map(|length| length.max(0.0) * stretch).collect();
        Some(Dashes { lengths, phase: phase % self.cycle * stretch })
    }

    /// The most dashes that `length` pixels of `leg` can touch.
    fn count_in(&self, leg: &Leg, length: f64) -> u64 {
        let cycles = (length / leg.stretch / self.cycle + 1.0) as u64;
        cycles.saturating_mul(self.dashes.len() as u64)
    }

    fn legs(&self, track: &Track, initial_offset: f64) -> Vec<Leg> {
        let last = track.stations.len() - 1;
        let breaks_at = |index: usize| match self.corners {
            Corners::Continue => false,
            Corners::Restart | Corners::InkAll => track.stations[index].vertex,
            Corners::InkSharp => track.stations[index].vertex && track.turn(index) > SHARP_TURN,
        };
        let offset = initial_offset.rem_euclid(1.0) * self.cycle;
        let mut from = 0.0;
        let ends = (1..=last).filter(|&index| index == last || breaks_at(index));
        ends.map(|index| {
            let to = track.stations[index].distance;
            let mut leg = Leg { from, to, phase: offset, stretch: 1.0 };
            if matches!(self.corners, Corners::InkAll | Corners::InkSharp) {
                // The first dash is whole at an end of the line, and bends round a corner.
                let dash = self.dashes[0].1;
                if from > 0.0 || track.closed {
                    leg.phase = dash / 2.0;
                }
                let rest =
                    if index == last && !track.closed { dash } else { dash / 2.0 } - leg.phase;
                let cycles = ((to - from - rest) / self.cycle).round().max(0.0);
                leg.stretch = ((to - from) / (cycles * self.cycle + rest).max(0.0)).min(f64::MAX);
            }
            from = to;
            leg
        })
        .collect()
    }

    /// The dashes of `leg` that touch the distances `from` to `to`, cut to them.
    fn dashes_in(&self, leg: &Leg, from: f64, to: f64) -> impl Iterator<Item = (f64, f64)> {
        let cycle_at = |at: f64| (((at - leg.from) / leg.stretch + leg.phase) / self.cycle).floor();
        // A leg too short for a gap is one dash.
        let whole = leg.stretch == f64::MAX;
        let first = cycle_at(from);
        let cycles = if whole { 0 } else { ((cycle_at(to) - first) as u64).saturating_add(1) };
        let dashes = (0..cycles).flat_map(move |cycle| {
            let origin = (first + cycle as f64) * self.cycle - leg.phase;
            let place = move |at: f64| leg.from + (origin + at) * leg.stretch;
            self.dashes.iter().map(move |&(start, end)| (place(start), place(end)))
        });
        dashes
            .filter(move |&(start, end)| start < to && (end > from || start == from))
            .map(move |(start, end)| (start.max(from), end.min(to)))
            .chain(whole.then_some((from, to)))
    }
}

impl Painter<'_> {
    pub(super) fn dashed(
        &mut self,
        subpath: &[PathEl],
        pattern: &DashPattern,
        nib: &Nib,
        frame: &Frame<'_>,
    ) -> Result<()> {
        if pattern.is_too_fine() {
            self.average_tone(subpath, pattern, nib);
            return self.progress(pattern.len());
        }
        let reach = nib.pen.reach().min(nib.pen.width * 5.0) + 1.0;
        let window = frame.window.inflate(reach, reach);
        let track = Track::new(subpath, window, self.scene.budget)?;
        let shrunk = pattern.shrunk_for(track.length());
        let pattern = shrunk.as_ref().unwrap_or(pattern);
        let mut held = self.scene.budget.reservation();
        let legs = pattern.legs(&track, nib.initial_offset);
        let visible = track.visible(window);
        if self.offer_dashes(subpath, pattern, &legs, &visible, nib)? {
            return Ok(());
        }
        let dashes = self.visible_dashes(pattern, &legs, &visible, &mut held)?;
        self.draw_dashes(&track, &dashes, nib)
    }

    /// Lets the back end dash the subpath, if plain dashing gives what we would draw. Returns
    /// whether it has.
    fn offer_dashes(
        &mut self,
        subpath: &[PathEl],
        pattern: &DashPattern,
        legs: &[Leg],
        visible: &[(f64, f64)],
        nib: &Nib,
    ) -> Result<bool> {
        let [leg] = legs else { return Ok(false) };
        let has_one_cap =
            nib.cap == Cap::Butt || (nib.dash_cap == DashCap::Match && nib.cap != Cap::Triangle);
        // We draw a dash of no length as a round dot, whatever the cap.
        let has_right_dots =
            nib.cap == Cap::Round || pattern.dashes.iter().all(|(start, end)| start < end);
        // A reader would cut every dash, in view or not, and its error grows along the path.
        let in_view: f64 = visible.iter().map(|(from, to)| to - from).sum();
        let is_mostly_in_view = in_view >= (leg.to - leg.from) / 4.0;
        if !(has_one_cap && has_right_dots && is_mostly_in_view && leg.stretch < f64::MAX) {
            return Ok(false);
        }
        let Some(dashes) = pattern.to_dashes(leg.phase, leg.stretch) else { return Ok(false) };
        let is_drawn = self.backend.try_dashed_stroke(subpath, &nib.pen, &dashes);
        if is_drawn {
            self.generate(pattern.count_in(leg, leg.to - leg.from))?;
        }
        Ok(is_drawn)
    }

    fn average_tone(&mut self, subpath: &[PathEl], pattern: &DashPattern, nib: &Nib) {
        let capped = nib.dash_cap == DashCap::Match && nib.cap != Cap::Butt;
        let inked = pattern.dashes.iter().map(|&(start, end)| {
            end - start + if capped || end == start { nib.pen.width } else { 0.0 }
        });
        let colour = nib.pen.colour.faded((inked.sum::<f64>() / pattern.cycle).min(1.0));
        self.backend.stroke(subpath, &Pen { colour, ..nib.pen });
    }

    /// The start and the end of each dash in the `visible` ranges. Dashes that touch are one.
    fn visible_dashes(
        &mut self,
        pattern: &DashPattern,
        legs: &[Leg],
        visible: &[(f64, f64)],
        held: &mut Reservation,
    ) -> Result<Vec<(f64, f64)>> {
        let mut dashes: Vec<(f64, f64)> = Vec::new();
        for &(from, to) in visible {
            let first = legs.partition_point(|leg| leg.to <= from);
            for leg in legs[first..].iter().take_while(|leg| leg.from < to) {
                let (from, to) = (from.max(leg.from), to.min(leg.to));
                self.generate(pattern.count_in(leg, to - from))?;
                for (start, end) in pattern.dashes_in(leg, from, to) {
                    held.make_room(&mut dashes, 1)?;
                    match dashes.last_mut() {
                        Some(last) if start - last.1 < 1e-6 => last.1 = end,
                        _ => dashes.push((start, end)),
                    }
                }
            }
        }
        Ok(dashes)
    }

    fn draw_dashes(&mut self, track: &Track, dashes: &[(f64, f64)], nib: &Nib) -> Result<()> {
        let dash_cap = if nib.dash_cap == DashCap::Match { nib.cap } else { Cap::Butt };
        let cap = if nib.dash_cap == DashCap::Match { nib.pen.cap } else { kurbo::Cap::Butt };
        let pen = Pen { cap, ..nib.pen };
        let at_start = |distance: f64| distance < 1e-6;
        let at_end = |distance: f64| distance > track.length() - 1e-6;
        // On a closed path, the last dash runs on into the first.
        let (dashes, wrapped) = match dashes {
            [first, rest @ ..] if track.closed && at_start(first.0) => match rest.last() {
                Some(last) if at_end(last.1) => (rest, Some(first.1)),
                _ => (dashes, None),
            },
            _ => (dashes, None),
        };
        let mut path = BezPath::new();
        for &(start, end) in dashes {
            self.scene.budget.tick(16)?;
            if start == end {
                self.dot(track.at(start).0, &pen);
                continue;
            }
            path.move_to(track.at(start).0);
            follow(track, start, end, &mut path);
            match wrapped {
                Some(more) if at_end(end) => follow(track, 0.0, more, &mut path),
                _ if track.closed && at_start(start) && at_end(end) => path.close_path(),
                _ => {}
            }
            for (distance, outward, ends_line) in
                [(start, -1.0, at_start(start)), (end, 1.0, at_end(end))]
            {
                let wanted = if ends_line && !track.closed { nib.cap } else { dash_cap };
                if wanted != dash_cap || wanted == Cap::Triangle {
                    let (point, heading) = track.at(distance);
                    self.cap(wanted, point, heading * outward, &pen);
                }
            }
            if path.elements().len() >= BATCH {
                self.backend.stroke(path.elements(), &pen);
                self.backend.checkpoint()?;
                path.truncate(0);
            }
        }
        if !path.is_empty() {
            self.backend.stroke(path.elements(), &pen);
        }
        Ok(())
    }
}

/// Extends `path`, which stands at the distance `from`, along the track to `to`.
fn follow(track: &Track, from: f64, to: f64, path: &mut BezPath) {
    track.between(from, to).for_each(|station| path.line_to(station.point));
    path.line_to(track.at(to).0);
}
