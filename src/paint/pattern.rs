//! Pattern interiors.

use kurbo::{Affine, Vec2};

use super::{Frame, Painter, area::Interior};
use crate::{
    base::{Bitmap, Result, WarningKind},
    paint::backend::Brush,
    scene::{
        model::{Pattern, PatternSize},
        overlay::Tint,
    },
};

/// The size of a cell without PATTERN SIZE, in nominal line widths.
const DEFAULT_CELL: f64 = 2.0;

impl Painter<'_> {
    pub(super) fn pattern(&mut self, interior: &Interior<'_>, frame: &Frame<'_>) -> Result<()> {
        let picture = self.scene.picture;
        let styled = frame.style.pattern_index.and_then(|index| picture.patterns.get(&index));
        let Some(pattern) = styled.or(interior.fill.pattern.as_ref()) else {
            let message = "a pattern is not defined; the fill colour is drawn";
            self.warn(WarningKind::BadValue, message.into());
            self.fill(interior, &Brush::Solid(interior.colour));
            return Ok(());
        };
        self.generate(pattern.cells.len() as u64 / 64)?;
        let cell = DEFAULT_CELL * picture.nominal_line_width();
        let usable = |size: &PatternSize| size.width.cross(size.height).is_normal();
        let size = interior.fill.pattern_size.filter(usable).unwrap_or(PatternSize {
            width: Vec2::new(cell * f64::from(pattern.columns), 0.0),
            height: Vec2::new(0.0, cell * f64::from(pattern.rows)),
        });
        // The first row lies at the far end of the height vector.
        let (across, down) = (frame.vector(size.width), frame.vector(-size.height));
        let pixels = [across, down].map(|side| match self.backend.is_scalable() {
            true => u32::MAX,
            false => side.hypot().round() as u32,
        });
        let intensity = frame.style.fill_colour.filter(|tint| matches!(tint, Tint::Intensity(_)));
        let bitmap = reduced(pattern, pixels, intensity);
        let tile = Affine::new([across.x, across.y, down.x, down.y, 0.0, 0.0]);
        // The repeat nearest the window stands in for the first, so that the numbers stay small.
        let origin = frame.transform * interior.reference_point;
        let repeats = (tile.inverse() * (frame.window.origin() - origin).to_point()).round();
        let transform = tile.with_translation(origin.to_vec2() + (tile * repeats).to_vec2())
            * Affine::scale_non_uniform(
                1.0 / f64::from(bitmap.width),
                1.0 / f64::from(bitmap.height),
            );
        let is_uniform = bitmap.pixels.len() == 1 || !transform.inverse().is_finite();
        let transform = if is_uniform { Affine::IDENTITY } else { transform };
        self.fill(interior, &Brush::Tiles { bitmap: &bitmap, transform });
        Ok(())
    }
}

/// The pattern with at most `most` columns and rows; cells that must share a pixel are averaged.
fn reduced(pattern: &Pattern, most: [u32; 2], tint: Option<Tint>) -> Bitmap {
    let (width, height) = (most[0].clamp(1, pattern.columns), most[1].clamp(1, pattern.rows));
    // The cells under one pixel, each with its share.
    let shares = |pixel: u32, pixels: u32, cells: u32| {
        let ratio = f64::from(cells) / f64::from(pixels);
        let (from, to) = (f64::from(pixel) * ratio, f64::from(pixel + 1) * ratio);
        (from as u32..(to.ceil() as u32).min(cells)).map(move |cell| {
            (cell as usize, (to.min(f64::from(cell + 1)) - from.max(f64::from(cell))) / ratio)
        })
    };
    let pixel = |x: u32, y: u32| {
        let mut sum = [0.0; 4];
        for (row, tall) in shares(y, height, pattern.rows) {
            for (column, wide) in shares(x, width, pattern.columns) {
                let colour =
                    Tint::apply(tint, pattern.cells[row * pattern.columns as usize + column]);
                for (sum, value) in sum.iter_mut().zip(colour.premultiplied()) {
                    *sum += f64::from(value) * tall * wide;
                }
            }
        }
        sum.map(|value| (value + 0.5) as u8)
    };
    let pixels = (0..height).flat_map(|y| (0..width).map(move |x| pixel(x, y))).collect();
    Bitmap { width, height, pixels }
}
