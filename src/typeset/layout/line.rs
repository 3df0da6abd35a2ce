//! Sets character cells one after another along the text path, in text space.
//!
//! The lines of a character body have ISO 8632's names. CHARACTER HEIGHT is the cap height:
//!
//! ```text
//! topline     +-------+
//! capline     |  /\   |  ^
//! halfline    | /--\  |  | cap height
//! baseline    o/    \ |  v      o is the origin
//! bottomline  +-------+
//! ```

use kurbo::{Point, Rect, Vec2};

use crate::{
    scene::model::{Alignment, NOWHERE, TextPath, VerticalAlignment},
    typeset::fonts::{Metrics, Shaped},
};

/// The glyphs of a run, and their size in text space before any fitting.
pub(super) struct ShapedRun<'a> {
    pub shaped: Shaped<'a>,
    pub metrics: Metrics,
    /// The length of one cap height upwards.
    pub height: f64,
    /// The length of one cap height sideways.
    pub width: f64,
    /// The room after each character.
    pub gap: f64,
}

pub(super) struct Line<'r, 'a> {
    pub runs: &'r [ShapedRun<'a>],
    pub path: TextPath,
    /// The factors on all lengths across and up.
    pub scale: Vec2,
    /// Further room between characters, which is not scaled.
    pub extra_gap: f64,
}

/// Where one character stands.
#[derive(Clone, Copy)]
pub(super) struct Body {
    pub run: usize,
    pub cell: usize,
    /// The left end of its baseline.
    pub origin: Point,
    /// The length of one cap height, across and up.
    pub unit: Vec2,
    /// From bottomline to topline.
    pub bounds: Rect,
}

/// The lines of a whole text that alignment and restriction refer to.
#[derive(Clone, Copy)]
pub(super) struct Extent {
    /// From the lowest bottomline to the highest topline.
    pub bounds: Rect,
    /// The lowest baseline.
    pub base: f64,
    /// The highest capline.
    pub cap: f64,
}

impl<'r, 'a> Line<'r, 'a> {
    pub fn new(runs: &'r [ShapedRun<'a>], path: TextPath, aspect: f64) -> Self {
        Self { runs, path, scale: Vec2::new(aspect, 1.0), extra_gap: 0.0 }
    }

    pub fn len(&self) -> usize {
        self.runs.iter().map(|run| run.shaped.cells.len()).sum()
    }

    /// Calls `visit` with each character in turn.
    pub fn for_each(&self, mut visit: impl FnMut(Body)) {
        // How far along the path the next cell starts.
        let mut pen = 0.0;
        let scale_along = if self.path.is_vertical() { self.scale.y } else { self.scale.x };
        for (run_index, run) in self.runs.iter().enumerate() {
            let unit = Vec2::new(run.width * self.scale.x, run.height * self.scale.y);
            let (bottom, top) = (run.metrics.bottom * unit.y, run.metrics.top * unit.y);
            let gap = run.gap * scale_along + self.extra_gap;
            for (cell_index, cell) in run.shaped.cells.iter().enumerate() {
                let width = cell.advance * unit.x;
                let (x, y, length) = match self.path {
                    TextPath::Right => (pen, 0.0, width),
                    TextPath::Left => (-pen - width, 0.0, width),
                    TextPath::Up => (-width / 2.0, pen - bottom, top - bottom),
                    TextPath::Down => (-width / 2.0, -pen - top, top - bottom),
                };
                let bounds = Rect::new(x, y + bottom, x + width, y + top);
                visit(Body {
                    run: run_index,
                    cell: cell_index,
                    origin: Point::new(x, y),
                    unit,
                    bounds,
                });
                pen += length + gap;
            }
        }
    }

    pub fn extent(&self) -> Extent {
        let mut extent = Extent { bounds: NOWHERE, base: f64::INFINITY, cap: f64::NEG_INFINITY };
        self.for_each(|body| {
            extent.bounds = extent.bounds.union(body.bounds);
            extent.base = extent.base.min(body.origin.y);
            extent.cap = extent.cap.max(body.origin.y + body.unit.y);
        });
        extent
    }
}

impl Extent {
    /// The point that `alignment` puts at the text position.
    pub fn anchor(&self, alignment: Alignment) -> Point {
        let y = match alignment.vertical {
            VerticalAlignment::Cap => self.cap,
            VerticalAlignment::Half => self.base.midpoint(self.cap),
            VerticalAlignment::Base => self.base,
            VerticalAlignment::Continuous(part) => self.bounds.y0 + part * self.bounds.height(),
        };
        Point::new(self.bounds.x0 + alignment.horizontal * self.bounds.width(), y)
    }
}
