//! Points, rectangles and matrices (5.6, 5.7.1.2, 5.7.1.3).

use kurbo::Affine;

use super::Exception;

/// A point. In the DOM it is in NVDC: millimetres from the picture's lower left corner, y upwards.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Point {
    /// The horizontal coordinate.
    pub x: f64,
    /// The vertical coordinate.
    pub y: f64,
}

impl Point {
    /// The point (`x`, `y`).
    pub const fn new(x: f64, y: f64) -> Self {
        Self { x, y }
    }

    pub(crate) fn from_kurbo(point: kurbo::Point) -> Self {
        Self::new(point.x, point.y)
    }

    pub(crate) fn to_kurbo(self) -> kurbo::Point {
        kurbo::Point::new(self.x, self.y)
    }
}

/// An upright rectangle in NVDC. The default is all zeros.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[doc(alias("WebCGMRect", "createWebCGMRect"))]
pub struct Rect {
    /// The x coordinate of the lower left corner.
    pub xll: f64,
    /// The y coordinate of the lower left corner.
    pub yll: f64,
    /// The x coordinate of the upper right corner.
    pub xur: f64,
    /// The y coordinate of the upper right corner.
    pub yur: f64,
}

impl Rect {
    /// The rectangle from (`xll`, `yll`) to (`xur`, `yur`).
    pub const fn new(xll: f64, yll: f64, xur: f64, yur: f64) -> Self {
        Self { xll, yll, xur, yur }
    }

    /// Its width in millimetres.
    pub fn width(self) -> f64 {
        self.xur - self.xll
    }

    /// Its height in millimetres.
    pub fn height(self) -> f64 {
        self.yur - self.yll
    }

    /// Its centre.
    pub fn centre(self) -> Point {
        Point::from_kurbo(self.to_kurbo().center())
    }

    /// The smallest rectangle that contains both.
    #[must_use]
    #[doc(alias = "unionRect")]
    pub fn union(self, other: Self) -> Self {
        Self::from_kurbo(self.to_kurbo().abs().union(other.to_kurbo().abs()))
    }

    /// The rectangle with `margin` added on every side.
    #[must_use]
    pub fn inflate(self, margin: f64) -> Self {
        Self::from_kurbo(self.to_kurbo().inflate(margin, margin))
    }

    pub(crate) fn from_kurbo(rect: kurbo::Rect) -> Self {
        Self::new(rect.x0, rect.y0, rect.x1, rect.y1)
    }

    pub(crate) fn to_kurbo(self) -> kurbo::Rect {
        kurbo::Rect::new(self.xll, self.yll, self.xur, self.yur)
    }
}

/// An affine transform of NVDC: x′ = a·x + c·y + e, y′ = b·x + d·y + f.
///
/// Each operation post-multiplies, so it acts on a point before those already in the matrix.
///
/// ```
/// use webcgm::dom::{Matrix, Point};
///
/// let matrix = Matrix::IDENTITY.translate(10.0, 0.0).scale(2.0, 2.0, Point::new(0.0, 0.0));
/// assert_eq!(matrix.apply(Point::new(1.0, 1.0)), Point::new(12.0, 2.0));
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
#[doc(alias = "WebCGMMatrix")]
pub struct Matrix {
    /// What x contributes to x′.
    pub a: f64,
    /// What x contributes to y′.
    pub b: f64,
    /// What y contributes to x′.
    pub c: f64,
    /// What y contributes to y′.
    pub d: f64,
    /// The horizontal translation.
    pub e: f64,
    /// The vertical translation.
    pub f: f64,
}

impl Default for Matrix {
    fn default() -> Self {
        Self::IDENTITY
    }
}

impl Matrix {
    /// The transform that changes nothing.
    pub const IDENTITY: Self = Self::new(1.0, 0.0, 0.0, 1.0, 0.0, 0.0);

    /// The matrix `[a b c d e f]`.
    pub const fn new(a: f64, b: f64, c: f64, d: f64, e: f64, f: f64) -> Self {
        Self { a, b, c, d, e, f }
    }

    /// The product `self` × `other`.
    #[must_use]
    pub fn multiply(self, other: Self) -> Self {
        Self::from_kurbo(self.to_kurbo() * other.to_kurbo())
    }

    /// The transform that undoes this one.
    ///
    /// # Errors
    ///
    /// [`InvalidAccess`](super::ExceptionCode::InvalidAccess) if there is none.
    pub fn inverse(self) -> Result<Self, Exception> {
        let inverse = Some(self.to_kurbo().inverse()).filter(Affine::is_finite);
        inverse.map(Self::from_kurbo).ok_or_else(|| Exception::invalid("the matrix has no inverse"))
    }

    /// `self` × a translation.
    #[must_use]
    pub fn translate(self, dx: f64, dy: f64) -> Self {
        self.multiply(Self::new(1.0, 0.0, 0.0, 1.0, dx, dy))
    }

    /// `self` × a scaling about `centre`.
    #[must_use]
    pub fn scale(self, sx: f64, sy: f64, centre: Point) -> Self {
        self.about(centre, Affine::scale_non_uniform(sx, sy))
    }

    /// `self` × a counter-clockwise rotation about `centre`.
    #[must_use]
    pub fn rotate(self, degrees: f64, centre: Point) -> Self {
        let (sin, cos) = degrees.to_radians().sin_cos();
        // Quarter turns are exact, so that upright lines stay upright.
        let exact = |value: f64| if degrees % 90.0 == 0.0 { value.round() } else { value };
        self.about(centre, Affine::new([cos, sin, -sin, cos, 0.0, 0.0].map(exact)))
    }

    /// Where the transform takes `point`.
    pub fn apply(self, point: Point) -> Point {
        Point::from_kurbo(self.to_kurbo() * point.to_kurbo())
    }

    fn about(self, centre: Point, linear: Affine) -> Self {
        self.translate(centre.x, centre.y)
            .multiply(Self::from_kurbo(linear))
            .translate(-centre.x, -centre.y)
    }

    pub(crate) fn from_kurbo(affine: Affine) -> Self {
        // Adding zero turns -0 into 0, which scripts would otherwise print.
        let [a, b, c, d, e, f] = affine.as_coeffs().map(|value| value + 0.0);
        Self { a, b, c, d, e, f }
    }

    pub(crate) fn to_kurbo(self) -> Affine {
        Affine::new([self.a, self.b, self.c, self.d, self.e, self.f])
    }
}

/// How a new transform relates to the one that a structure has (5.6.2.1).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum TransformMode {
    /// It takes the old one's place.
    Replace,
    /// It acts after the old one.
    Combine,
}
