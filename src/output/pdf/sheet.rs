//! The size of a page, and where the figure lies on it.
//!
//! Paint works in pixels, and simplifies what is finer than one. A page has none, so its device
//! space is chosen to be at least as fine as the default PNG, and finer for a large sheet.

use kurbo::{Affine, Rect, Size, Vec2};

use crate::{
    base::{Origin, Result, WarningKind, Warnings},
    output::render::{LineFloor, Print, RenderOptions, invalid},
    paint::{Scene, View},
};

const POINTS_PER_MILLIMETRE: f64 = 72.0 / 25.4;

/// The sides of a page that ISO 32000-1 (annex C) allows, in its own units.
const SIDES: [f64; 2] = [3.0, 14_400.0];

/// The longer side, in millimetres, that a figure can have at its true size. The upper bound is
/// that of a page whose unit is 75,000 points, which is the most that readers take.
const TRUE_SIDES: [f64; 2] = [1.0, 3e8];

/// The longer side, in millimetres, of a figure that cannot have its true size.
const SUBSTITUTE_SIDE: f64 = 200.0;

/// Around a figure that is fitted to a sheet, in millimetres. Printers cannot reach the edge.
const DEFAULT_MARGIN: f64 = 10.0;

/// The thinnest line that offset presses and laser printers keep, in millimetres. In a small figure
/// it is at most the given part of the longer side.
const PRINTABLE_WIDTH: (f64, f64) = (0.1, 1.0 / 500.0);

/// The pixels of device space in a millimetre, and the bounds on its longer side.
const DENSITY: f64 = 4.0;
const DEVICE_SIDES: [f64; 2] = [1600.0, 131_072.0];

pub(super) struct Sheet {
    pub view: View,
    /// From device space to the page's own space, which has y upwards.
    pub to_page: Affine,
    /// In the page's units.
    pub size: Size,
    /// The points in one of them.
    pub user_unit: f64,
}

impl Sheet {
    /// The page that shows `target`, or the whole picture.
    pub fn new(
        scene: &Scene<'_>,
        target: Option<Rect>,
        options: &RenderOptions,
        warnings: &mut Warnings,
    ) -> Result<Self> {
        let print = options.print(scene, target)?;
        let (figure, paper) = sizes(&print, scene, warnings)?;
        let longest = figure.max_side().max(print.window.size().max_side());
        let pixels = (longest * DENSITY).clamp(DEVICE_SIDES[0], DEVICE_SIDES[1]);
        let (scale, per_millimetre) =
            (pixels / print.window.size().max_side(), pixels / figure.max_side());
        let Rect { x0, y1, .. } = print.window;
        let printable =
            PRINTABLE_WIDTH.0.min(PRINTABLE_WIDTH.1 * figure.max_side()) * per_millimetre;
        let floor = match print.line_floor {
            Some(LineFloor::Pixels(width)) => width * pixels / print.image.max_side(),
            Some(LineFloor::Millimetres(width)) => width * per_millimetre,
            None => printable,
        };
        let view = View {
            transform: Affine::new([scale, 0.0, 0.0, -scale, -x0 * scale, y1 * scale]),
            window: (print.window.size() * scale).to_rect(),
            min_line_width: floor.min(pixels),
            zero_line_width: if floor > 0.0 { floor.min(pixels) } else { printable },
        };
        let user_unit = (paper.max_side() * POINTS_PER_MILLIMETRE / SIDES[1]).ceil().max(1.0);
        let units = POINTS_PER_MILLIMETRE / user_unit;
        let size = (paper * units).max(Size::new(SIDES[0], SIDES[0]));
        let (spare, factor) = ((size - figure * units) / 2.0, units / per_millimetre);
        let corner = Vec2::new(spare.width, size.height - spare.height);
        let to_page = Affine::scale_non_uniform(factor, -factor).then_translate(corner);
        Ok(Self { view, to_page, size, user_unit })
    }

    /// Whether the page is larger than the figure, so that drawing must be clipped.
    pub fn has_margin(&self) -> bool {
        let figure = self.to_page.transform_rect_bbox(self.view.window);
        figure.x0.max(figure.y0) > 1e-3
    }
}

/// The size of the figure and that of the paper, in millimetres.
fn sizes(print: &Print, scene: &Scene<'_>, warnings: &mut Warnings) -> Result<(Size, Size)> {
    let mut figure = print.stated_size.unwrap_or(print.window.size());
    let margin = print.margin.unwrap_or(if print.page.is_some() { DEFAULT_MARGIN } else { 0.0 });
    let margins = Size::new(margin, margin) * 2.0;
    if let Some(page) = print.page {
        let paper = page.suiting(figure);
        let room = paper - margins;
        if room.min_side() <= 0.0 {
            return Err(invalid(format!("a margin of {margin} mm leaves no room on the page")));
        }
        return Ok((figure * (room.width / figure.width).min(room.height / figure.height), paper));
    }
    if print.stated_size.is_none() {
        warnings.extend(scene.picture.unusable_scale.clone());
    }
    let side = figure.max_side();
    if !(TRUE_SIDES[0]..=TRUE_SIDES[1]).contains(&side) {
        let message = format!(
            "no page can be {side:.2e} mm long, so the figure is scaled to {SUBSTITUTE_SIDE} mm"
        );
        warnings.push(WarningKind::Unsupported, Origin::default(), message);
        figure = figure / side * SUBSTITUTE_SIDE;
    }
    Ok((figure, figure + margins))
}
