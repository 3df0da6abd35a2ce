//! The mapping from a picture's VDC to NVDC, and from its size specifications to millimetres.

use kurbo::{Affine, Point, Rect, Size, Vec2};

use crate::{
    base::{Origin, Warning, WarningKind},
    cgm::element::{self, SpecificationMode, VdcType},
};

/// The longer side, in millimetres, of a picture that has no metric scaling: that of A4.
const ABSTRACT_SIDE: f64 = 297.0;

/// No coordinate or length is greater, so that sums and products of a few stay finite.
const FARTHEST: f64 = 1e30;

/// A size specification with the mode that it was given in.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Length {
    mode: SpecificationMode,
    value: f64,
}

impl Length {
    pub fn new(size: element::Size, mode: SpecificationMode) -> Self {
        match size {
            element::Size::Vdc(value) => Self { mode: SpecificationMode::Absolute, value },
            element::Size::Real(value) => Self { mode, value },
        }
    }

    pub fn is_negative(self) -> bool {
        self.value < 0.0
    }

    pub fn mode(self) -> SpecificationMode {
        self.mode
    }
}

/// What a picture descriptor says about the coordinate space.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Space {
    pub extent: Option<[Point; 2]>,
    /// The extent that METAFILE DEFAULTS REPLACEMENT gives.
    pub default_extent: Option<[Point; 2]>,
    /// Millimetres in a VDC unit.
    pub metric_factor: Option<f64>,
    /// The SCALING MODE that gave it.
    pub scaling_origin: Origin,
}

/// Converts one picture's coordinates and sizes to NVDC, which is millimetres with y up.
///
/// Along each axis, `nvdc = (vdc - origin) * sense * scale`.
#[derive(Clone, Copy, Debug)]
pub(super) struct VdcMapping {
    pub size: Size,
    /// The first corner of the VDC extent.
    origin: Point,
    /// Millimetres in a VDC unit.
    scale: f64,
    /// The longer side of the default VDC extent, in VDC. Default sizes are parts of it.
    default_side: f64,
    /// 1 for an axis that runs right or up, and -1 for one that runs the other way.
    sense: Vec2,
    /// The SCALING MODE whose metric factor gives the picture no size that can be used.
    unusable_scaling: Option<Origin>,
}

impl VdcMapping {
    pub fn new(space: Space, vdc_type: VdcType) -> Self {
        let side = if vdc_type == VdcType::Integer { 32767.0 } else { 1.0 };
        let default = space.default_extent.unwrap_or([Point::ZERO, Point::new(side, side)]);
        let default_side = Rect::from_points(default[0], default[1]).size().max_side();
        let [origin, corner] = space.extent.unwrap_or(default);
        let span = corner - origin;
        let sides = Size::new(span.x.abs(), span.y.abs());
        let is_usable = |factor: &f64| (1e-6..1e12).contains(&(factor * sides.max_side()));
        let factor = space.metric_factor.filter(is_usable);
        let unusable_scaling = (factor != space.metric_factor).then_some(space.scaling_origin);
        let scale = factor.unwrap_or(ABSTRACT_SIDE / sides.max_side());
        let sense = Vec2::new(span.x.signum(), span.y.signum());
        Self { size: sides * scale, origin, scale, default_side, sense, unusable_scaling }
    }

    /// What to say if the picture is to be drawn at its true size, but has none.
    pub fn unusable_scale(&self) -> Option<Warning> {
        let message = format!(
            "the metric scale factor gives the picture no usable size; its longer side is taken as {ABSTRACT_SIDE} mm"
        );
        Some(Warning::new(WarningKind::BadValue, self.unusable_scaling?, message))
    }

    /// Whether a VDC extent with these corners can be drawn.
    pub fn is_usable([origin, corner]: [Point; 2]) -> bool {
        let sides = Size::new((corner.x - origin.x).abs(), (corner.y - origin.y).abs());
        (1.0 / FARTHEST..FARTHEST).contains(&sides.max_side())
            && sides.min_side() > sides.max_side() * 1e-12
    }

    pub fn to_nvdc(self) -> Affine {
        Affine::scale_non_uniform(self.sense.x * self.scale, self.sense.y * self.scale)
            .pre_translate(-self.origin.to_vec2())
    }

    /// The longer side of the VDC extent, in VDC.
    pub fn longer_side(&self) -> f64 {
        self.size.max_side() / self.scale
    }

    /// The default width of lines and edges in `mode`. The values here and for markers are in the
    /// order absolute, scaled, fractional, millimetres.
    pub fn default_width(&self, mode: SpecificationMode) -> Length {
        Length { mode, value: [self.default_side / 1000.0, 1.0, 0.001, 0.35][mode as usize] }
    }

    pub fn default_marker_size(&self, mode: SpecificationMode) -> Length {
        Length { mode, value: [self.default_side / 100.0, 1.0, 0.01, 2.5][mode as usize] }
    }

    /// In VDC. The default extent of real VDC is one unit, which would hide most pictures' text.
    pub fn default_character_height(&self) -> f64 {
        self.default_side.max(self.longer_side()) / 100.0
    }

    #[inline]
    pub fn point(&self, point: Point) -> Point {
        self.vector(point - self.origin).to_point()
    }

    #[inline]
    pub fn vector(&self, vector: Vec2) -> Vec2 {
        bounded(Vec2::new(vector.x * self.sense.x, vector.y * self.sense.y) * self.scale)
    }

    /// Millimetres, where a scale factor of 1 gives `nominal`. It keeps its sign.
    pub fn length(&self, Length { mode, value }: Length, nominal: f64) -> f64 {
        let unit = match mode {
            SpecificationMode::Absolute => self.scale,
            SpecificationMode::Scaled => nominal,
            SpecificationMode::Fractional => self.size.width,
            SpecificationMode::Millimetres => 1.0,
        };
        (value * unit).clamp(-FARTHEST, FARTHEST)
    }

    /// A vector whose components are size specifications along the VDC axes.
    pub fn offset(&self, [x, y]: [Length; 2], nominal: f64) -> Vec2 {
        Vec2::new(self.length(x, nominal) * self.sense.x, self.length(y, nominal) * self.sense.y)
    }
}

/// The nearest vector that is finite and no longer than the model allows.
#[inline]
pub(super) fn bounded(vector: Vec2) -> Vec2 {
    // Unlike `clamp`, these leave no NaN.
    let bound = |value: f64| f64::max(value.min(FARTHEST), -FARTHEST);
    Vec2::new(bound(vector.x), bound(vector.y))
}
