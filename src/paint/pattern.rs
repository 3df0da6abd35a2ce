//! Pattern interiors.

use kurbo::{Affine, Vec2};

use super::{DrawContext, Painter, area::Interior};
use crate::{
    base::{Bitmap, Result, WarningKind},
    paint::backend::Brush,
    scene::{model::PatternSize, overlay::Tint},
};

/// The size of a cell without PATTERN SIZE, in nominal line widths.
const DEFAULT_CELL: f64 = 2.0;

impl Painter<'_> {
    pub(super) fn pattern(
        &mut self,
        interior: &Interior<'_>,
        context: &DrawContext<'_>,
    ) -> Result<()> {
        let picture = self.scene.picture;
        let styled = context.style.pattern_index.and_then(|index| picture.patterns.get(&index));
        let Some(pattern) = styled.or(interior.fill.pattern.as_ref()) else {
            let message = "a pattern is not defined; the fill colour is drawn";
            self.warn(WarningKind::BadValue, message.into());
            self.fill(interior, &Brush::Solid(interior.colour));
            return Ok(());
        };
        self.count_detail(pattern.cells.len() as u64 / 64)?;
        let cell = DEFAULT_CELL * picture.nominal_line_width();
        let usable = |size: &PatternSize| size.width.cross(size.height).is_normal();
        let size = interior.fill.pattern_size.filter(usable).unwrap_or(PatternSize {
            width: Vec2::new(cell * f64::from(pattern.columns), 0.0),
            height: Vec2::new(0.0, cell * f64::from(pattern.rows)),
        });
        // The first row lies at the far end of the height vector.
        let (across, down) =
            (context.device_vector(size.width), context.device_vector(-size.height));
        let intensity = context.style.fill_colour.filter(|tint| matches!(tint, Tint::Intensity(_)));
        // The back end may make a copy.
        let _bitmaps = self.scene.budget.hold(2 * size_of_val(&pattern.cells[..]))?;
        let pixels = pattern.cells.iter().map(|&cell| Tint::apply(intensity, cell).premultiplied());
        let bitmap =
            Bitmap { width: pattern.columns, height: pattern.rows, pixels: pixels.collect() };
        let tile = Affine::new([across.x, across.y, down.x, down.y, 0.0, 0.0]);
        // The repeat nearest the window stands in for the first, so that the numbers stay small.
        let origin = context.transform * interior.reference_point;
        let repeats = (tile.inverse() * (context.window.origin() - origin).to_point()).round();
        let transform = tile.with_translation(origin.to_vec2() + (tile * repeats).to_vec2());
        self.fill(interior, &Brush::Pattern { bitmap: &bitmap, transform });
        Ok(())
    }
}
