//! The look of line and edge types 1 to 15, which 6.16 leaves to the viewer.
//!
//! Dashes follow drafting practice (ISO 128): in line widths, a dash is 12 long, a long dash 24, a
//! short dash 6 and a gap 3. A dot is as long as it is wide.

use std::convert::Infallible;

use crate::{
    base::Cached,
    scene::model::{NOWHERE, Picture},
};

/// What a line type adds to a plain line.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum LineKind {
    /// No ornament. As a line type it is solid.
    Plain,
    /// Dash, gap, dash and so on, in the unit of [`dash_unit`].
    Dashed(&'static [f64]),
    /// The same, stretched so that dashes begin and end the line and meet at its corners.
    Fitted(&'static [f64]),
    Arrow,
    Dot,
    DoubleArrow,
    /// A break line drawn as if by hand.
    Wavy,
    /// A straight break line with zigzags.
    Zigzag,
}

const DOT: f64 = 1.0;
const SHORT: f64 = 6.0;
const DASH: f64 = 12.0;
const LONG: f64 = 24.0;
const GAP: f64 = 3.0;

/// The most dashes and gaps in any of the patterns.
const LONGEST_PATTERN: usize = 6;

/// In pixels, the least gap on a line that is too short for its pattern.
const LEAST_GAP: f64 = 1.5;

pub(super) fn kind(line_type: i32) -> Option<LineKind> {
    Some(match line_type {
        1 => LineKind::Plain,
        2 => LineKind::Dashed(&[DASH, GAP]),
        3 => LineKind::Dashed(&[DOT, GAP]),
        4 => LineKind::Dashed(&[LONG, GAP, DOT, GAP]),
        5 => LineKind::Dashed(&[LONG, GAP, DOT, GAP, DOT, GAP]),
        6 => LineKind::Arrow,
        7 => LineKind::Dot,
        8 => LineKind::DoubleArrow,
        // These are the stitch, chain, centre, hidden and phantom lines.
        9 => LineKind::Dashed(&[SHORT, SHORT]),
        10 => LineKind::Dashed(&[DASH, GAP, SHORT, GAP]),
        11 => LineKind::Fitted(&[LONG, GAP, SHORT, GAP]),
        12 => LineKind::Fitted(&[DASH, GAP]),
        13 => LineKind::Fitted(&[LONG, GAP, SHORT, GAP, SHORT, GAP]),
        14 => LineKind::Wavy,
        15 => LineKind::Zigzag,
        _ => return None,
    })
}

/// The unit of arrowheads and breaks, for a line of `width`. It is that width, from a thin line's
/// up to the nominal one, and a sixth of it for a very wide line.
pub(super) fn unit(width: f64, picture: &Picture) -> f64 {
    width.min(picture.nominal_line_width()).max(picture.thin_line_width()).max(width / 6.0)
}

/// The unit of dashes in pixels, for a line of `width` millimetres at `scale` pixels to each.
///
/// ```text
/// unit = max(1, scale * max(floor, min(width, ceiling)))
/// ```
///
/// It is the line's width, with a floor so that a hairline shows its type. The floor makes a dash
/// 1.4% of the sheet, which is 1,000 nominal widths long, until that reaches the dash of a 0.5 mm
/// pen at about A3. It grows again from about A1, where that pen is 1/1,600 of the sheet. In
/// a small image a dot still fills a pixel.
///
/// A band wider than the widest pen and 1% of the sheet would lose its shape in such gaps, so
/// beyond that the unit grows only as needed to keep a gap as long as the band is wide.
pub(super) fn dash_unit(width: f64, nominal_width: f64, scale: f64) -> f64 {
    const PEN: f64 = 0.5;
    const WIDEST_PEN: f64 = 2.0;
    let floor = PEN.min(14.0 / DASH * nominal_width).max(nominal_width / 1.6);
    let ceiling = WIDEST_PEN.max(10.0 * nominal_width).max(width / GAP);
    (width.min(ceiling).max(floor) * scale).max(1.0 / DOT)
}

/// One of the patterns above, for a pen. Lengths are in pixels.
#[derive(Clone, Copy)]
pub(super) struct StandardDashes {
    pub pattern: &'static [f64],
    pub unit: f64,
    pub width: f64,
    /// Whether caps reach half a width into each end of a gap.
    pub is_capped: bool,
}

impl StandardDashes {
    /// What the caps at its two ends add to a dash.
    fn caps(&self) -> f64 {
        if self.is_capped { self.width } else { 0.0 }
    }

    /// The lengths of dash, gap, dash and so on, without their caps. Zeros fill the array.
    pub fn lengths(&self) -> [f64; LONGEST_PATTERN] {
        let caps = self.caps();
        std::array::from_fn(|index| match self.pattern.get(index) {
            Some(dash) if index % 2 == 0 => (dash * self.unit - caps).max(0.0),
            Some(gap) => gap * self.unit + caps,
            None => 0.0,
        })
    }

    /// The pattern shrunk so that a line of `length` shows its type, if the line needs that: two
    /// gaps or more, with a whole dash at each end. Gaps stay at least half as long as it is wide.
    pub fn shrunk_for(&self, length: f64) -> Option<Self> {
        let cycles = if self.pattern.len() == 2 { 2.0 } else { 1.0 };
        let units = cycles * self.pattern.iter().sum::<f64>() + self.pattern[0];
        let caps = self.caps();
        let least = LEAST_GAP.max(self.width / 2.0) / GAP;
        let unit = ((length + caps) / units).max(least);
        (unit < self.unit).then_some(Self { unit, ..*self })
    }
}

/// The nominal width by which dashes are measured. Where a whole drawing would fit into one
/// dash, as in NITF graphics, it is taken from the drawing rather than from the extent.
pub(super) fn nominal_dash_width(picture: &Picture) -> f64 {
    struct NominalDashWidth(f64);

    impl Cached for NominalDashWidth {
        fn bytes(&self) -> usize {
            0
        }
    }

    let Ok(&NominalDashWidth(width)) = picture.caches.get_or_build::<_, Infallible>(|| {
        let used = picture.primitives.iter().fold(NOWHERE, |all, one| all.union(one.bounds));
        Ok(NominalDashWidth(match used.size().max_side() {
            side if side > 0.0 && side < picture.nominal_side() / 16.0 => side / 1000.0,
            _ => picture.nominal_line_width(),
        }))
    });
    width
}
