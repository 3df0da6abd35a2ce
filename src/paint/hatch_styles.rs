//! The look of the standard and registered hatch styles, which 6.17 leaves to the viewer.

/// The distance between the lines of a standard hatch, in thin line widths. That is 7.9 mm from A3
/// to A0, and on a small picture what the test suite's reference pictures show.
pub(super) const SPACING: f64 = 22.5;

/// A family of parallel lines. Lengths are in units of [`SPACING`].
pub(super) struct LineFamily {
    /// In degrees from the x axis.
    pub angle: f64,
    /// The distance from one line to the next.
    pub period: f64,
    /// How far to the left of the fill reference point a line passes.
    pub offset: f64,
    /// Dash and gap, if the lines are not solid. A dash of no length is a dot.
    pub dash: Option<[f64; 2]>,
}

const fn solid(angle: f64, period: f64, offset: f64) -> LineFamily {
    LineFamily { angle, period, offset, dash: None }
}

const fn dashed(angle: f64, period: f64, offset: f64, dash: f64, gap: f64) -> LineFamily {
    LineFamily { angle, period, offset, dash: Some([dash, gap]) }
}

/// Diagonal lines cross the axes as often as the upright ones do.
const SLANT: f64 = std::f64::consts::FRAC_1_SQRT_2;

/// Styles 1 to 6 of ISO 8632, then the registered ones: the section linings of engineering drawing.
const STYLES: [&[LineFamily]; 19] = [
    &[solid(0.0, 1.0, 0.0)],
    &[solid(90.0, 1.0, 0.0)],
    &[solid(45.0, SLANT, 0.0)],
    &[solid(135.0, SLANT, 0.0)],
    &[solid(0.0, 1.0, 0.0), solid(90.0, 1.0, 0.0)],
    &[solid(45.0, SLANT, 0.0), solid(135.0, SLANT, 0.0)],
    // 7: cast iron, and general use
    &[solid(45.0, 0.5, 0.0)],
    // 8: steel
    &[solid(45.0, 1.0, 0.0), solid(45.0, 1.0, 0.3)],
    // 9: bronze, brass and copper
    &[solid(45.0, 1.0, 0.0), dashed(45.0, 1.0, 0.5, 0.5, 0.25)],
    // 10: white metal, zinc and lead
    &[solid(45.0, 0.5, 0.0), solid(135.0, 0.5, 0.0)],
    // 11: magnesium and aluminium
    &[solid(45.0, 0.5, 0.0), dashed(135.0, 1.0, 0.0, 1.0, 0.5)],
    // 12: rubber, plastic and electrical insulation
    &[solid(45.0, 1.5, 0.0), solid(45.0, 1.5, 0.25), solid(45.0, 1.5, 0.5), solid(45.0, 1.5, 0.75)],
    // 13: cork, felt, fabric, leather and fibre
    &[dashed(0.0, 0.6, 0.0, 0.9, 0.3), dashed(0.0, 0.6, 0.3, 0.5, 0.3)],
    // 14: thermal insulation
    &[dashed(45.0, 0.5, 0.0, 0.5, 0.25), solid(135.0, 2.0, 0.0)],
    // 15: titanium and refractory material
    &[solid(45.0, 1.0, 0.0), dashed(45.0, 1.0, 0.5, 1.2, 0.3)],
    // 16: marble, slate, porcelain and glass
    &[dashed(45.0, 0.5, 0.0, 1.0, 0.3)],
    // 17: earth
    &[
        dashed(0.0, 1.0, 0.0, 1.0, 1.0),
        dashed(0.0, 1.0, 0.3, 1.0, 1.0),
        dashed(90.0, 2.0, 0.4, 0.7, 0.3),
        dashed(90.0, 2.0, 0.7, 0.7, 0.3),
    ],
    // 18: sand
    &[dashed(37.0, 0.6, 0.0, 0.0, 0.7), dashed(-14.0, 0.8, 0.2, 0.0, 0.5)],
    // 19: repeating dot
    &[dashed(0.0, 0.5, 0.0, 0.0, 0.5)],
];

pub(super) fn line_families(index: i32) -> Option<&'static [LineFamily]> {
    STYLES.get(usize::try_from(index).ok()?.checked_sub(1)?).copied()
}
