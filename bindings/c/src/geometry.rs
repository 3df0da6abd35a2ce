//! Points, rectangles and transforms.

use webcgm::dom;

/// A point, in NVDC or in pixels.
#[derive(Clone, Copy, Debug, Default)]
#[repr(C)]
pub struct Point {
    pub x: f64,
    pub y: f64,
}

/// A rectangle of NVDC, by its lower left and its upper right corner. Where a result has no
/// rectangle, all four are NaN.
#[derive(Clone, Copy, Debug)]
#[repr(C)]
pub struct Rect {
    pub xll: f64,
    pub yll: f64,
    pub xur: f64,
    pub yur: f64,
}

/// The transform that takes (x, y) to (a x + c y + e, b x + d y + f).
#[derive(Clone, Copy, Debug, Default)]
#[repr(C)]
pub struct Matrix {
    pub a: f64,
    pub b: f64,
    pub c: f64,
    pub d: f64,
    pub e: f64,
    pub f: f64,
}

impl Default for Rect {
    fn default() -> Self {
        Self { xll: f64::NAN, yll: f64::NAN, xur: f64::NAN, yur: f64::NAN }
    }
}

impl Rect {
    pub fn of(rect: Option<dom::Rect>) -> Self {
        rect.map(|dom::Rect { xll, yll, xur, yur }| Self { xll, yll, xur, yur }).unwrap_or_default()
    }
}

impl From<&Rect> for dom::Rect {
    fn from(rect: &Rect) -> Self {
        Self::new(rect.xll, rect.yll, rect.xur, rect.yur)
    }
}

impl From<dom::Point> for Point {
    fn from(dom::Point { x, y }: dom::Point) -> Self {
        Self { x, y }
    }
}

impl From<dom::Matrix> for Matrix {
    fn from(dom::Matrix { a, b, c, d, e, f }: dom::Matrix) -> Self {
        Self { a, b, c, d, e, f }
    }
}

impl From<&Matrix> for dom::Matrix {
    fn from(&Matrix { a, b, c, d, e, f }: &Matrix) -> Self {
        Self::new(a, b, c, d, e, f)
    }
}
