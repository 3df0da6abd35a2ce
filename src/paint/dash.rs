//! Drawing a dashed line. Only the dashes in view cost anything.
//!
//! The subpath is measured by arc length, the ranges of it that lie in the window are found, and
//! the [`DashPattern`] gives the dashes in those ranges. Each becomes a subpath of a solid stroke.

use std::ops::Range;

use kurbo::{BezPath, PathEl};

use super::{
    DrawContext, Painter,
    backend::Pen,
    dash_pattern::{DashPattern, Section},
    line::LineStyle,
    measured_path::MeasuredPath,
};
use crate::{
    base::{Reservation, Result},
    scene::model::{Cap, DashCap},
};

/// How many path elements go to the back end at a time.
const BATCH: usize = 512;

/// Distances that differ by less than this many pixels are the same.
const EPSILON: f64 = 1e-6;

impl Painter<'_> {
    pub(super) fn dashed(
        &mut self,
        subpath: &[PathEl],
        pattern: &DashPattern,
        style: &LineStyle,
        context: &DrawContext<'_>,
    ) -> Result<()> {
        if pattern.is_too_fine() {
            self.average_tone(subpath, pattern, style);
            return self.checkpoint(pattern.dashes().len());
        }
        let reach = style.pen.reach().min(style.pen.width * 5.0) + 1.0;
        let window = context.window.inflate(reach, reach);
        let line = MeasuredPath::new(subpath, window, self.scene.budget)?;
        let shrunk = pattern.shrunk_for(line.length());
        let pattern = shrunk.as_ref().unwrap_or(pattern);
        let sections = pattern.sections(&line, style.initial_offset);
        let visible = line.visible(window);
        if self.offer_dashes(subpath, pattern, &sections, &visible, style)? {
            return Ok(());
        }
        let mut held = self.scene.budget.reservation();
        let dashes = self.visible_dashes(pattern, &sections, &visible, &mut held)?;
        self.draw_dashes(&line, &dashes, style)
    }

    /// Draws a solid line whose opacity is the fraction of the cycle that is inked.
    fn average_tone(&mut self, subpath: &[PathEl], pattern: &DashPattern, style: &LineStyle) {
        let is_capped = style.dash_cap == DashCap::Match && style.cap != Cap::Butt;
        let inked = pattern.dashes().iter().map(|&Range { start, end }| {
            end - start + if is_capped || end == start { style.pen.width } else { 0.0 }
        });
        let colour = style.pen.colour.faded((inked.sum::<f64>() / pattern.cycle()).min(1.0));
        self.backend.stroke(subpath, &Pen { colour, ..style.pen });
    }

    /// Lets the back end dash the subpath, if plain dashing gives what we would draw. Returns
    /// whether it has.
    fn offer_dashes(
        &mut self,
        subpath: &[PathEl],
        pattern: &DashPattern,
        sections: &[Section],
        visible: &[Range<f64>],
        style: &LineStyle,
    ) -> Result<bool> {
        let [section] = sections else { return Ok(false) };
        let length = section.end - section.start;
        let has_one_cap = style.cap == Cap::Butt
            || (style.dash_cap == DashCap::Match && style.cap != Cap::Triangle);
        // We draw a dash of no length as a round dot, whatever the cap.
        let has_right_dots =
            style.cap == Cap::Round || !pattern.dashes().iter().any(Range::is_empty);
        // A reader would cut every dash, in view or not, and its error grows along the path.
        let in_view: f64 = visible.iter().map(|range| range.end - range.start).sum();
        if !(has_one_cap && has_right_dots && in_view >= length / 4.0) || section.is_solid() {
            return Ok(false);
        }
        let dashes = pattern.to_dashes(section.phase, section.stretch);
        let is_drawn = dashes
            .is_some_and(|dashes| self.backend.try_dashed_stroke(subpath, &style.pen, &dashes));
        if is_drawn {
            self.count_detail(pattern.count_in(section, length))?;
        }
        Ok(is_drawn)
    }

    /// The dashes in the `visible` ranges, in order. Dashes that touch are merged, so that the one
    /// across the end of a section gets a join.
    fn visible_dashes(
        &mut self,
        pattern: &DashPattern,
        sections: &[Section],
        visible: &[Range<f64>],
        held: &mut Reservation,
    ) -> Result<Vec<Range<f64>>> {
        let mut dashes: Vec<Range<f64>> = Vec::new();
        for range in visible {
            let first = sections.partition_point(|section| section.end <= range.start);
            for section in sections[first..].iter().take_while(|section| section.start < range.end)
            {
                let (from, to) = (range.start.max(section.start), range.end.min(section.end));
                self.count_detail(pattern.count_in(section, to - from))?;
                for dash in pattern.dashes_in(section, from, to) {
                    held.make_room(&mut dashes, 1)?;
                    match dashes.last_mut() {
                        Some(last) if dash.start - last.end < EPSILON => last.end = dash.end,
                        _ => dashes.push(dash),
                    }
                }
            }
        }
        Ok(dashes)
    }

    /// Strokes the dashes with the dash cap. The two ends of an open line have the line cap, which
    /// is added as a shape where it differs. So is a triangular cap, which no pen has.
    fn draw_dashes(
        &mut self,
        line: &MeasuredPath,
        dashes: &[Range<f64>],
        style: &LineStyle,
    ) -> Result<()> {
        let (dash_cap, pen) = match style.dash_cap {
            DashCap::Match => (style.cap, style.pen),
            _ => (Cap::Butt, Pen { cap: kurbo::Cap::Butt, ..style.pen }),
        };
        let at_start = |distance: f64| distance < EPSILON;
        let at_end = |distance: f64| distance > line.length() - EPSILON;
        // On a closed path the last dash may run on into the first, which is then drawn with it.
        let (dashes, first_dash_end) = match dashes {
            [first, rest @ ..] if line.closed && at_start(first.start) => match rest.last() {
                Some(last) if at_end(last.end) => (rest, Some(first.end)),
                _ => (dashes, None),
            },
            _ => (dashes, None),
        };
        let mut path = BezPath::new();
        for &Range { start, end } in dashes {
            self.scene.budget.tick(16)?;
            if start == end {
                self.dot(line.point_at(start), &pen);
                continue;
            }
            path.move_to(line.point_at(start));
            follow(line, start, end, &mut path);
            match first_dash_end {
                Some(first_end) if at_end(end) => follow(line, 0.0, first_end, &mut path),
                _ if line.closed && at_start(start) && at_end(end) => path.close_path(),
                _ => {}
            }
            for (distance, outward, ends_line) in
                [(start, -1.0, at_start(start)), (end, 1.0, at_end(end))]
            {
                let cap = if ends_line && !line.closed { style.cap } else { dash_cap };
                if cap != dash_cap || cap == Cap::Triangle {
                    let (point, tangent) = line.point_and_tangent_at(distance);
                    self.cap(cap, point, tangent * outward, &pen);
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

/// Extends `path`, which stands at the distance `from` along `line`, to the distance `to`.
fn follow(line: &MeasuredPath, from: f64, to: f64, path: &mut BezPath) {
    line.between(from, to).for_each(|sample| path.line_to(sample.point));
    path.line_to(line.point_at(to));
}
