//! The methods of `WebCGMRect` and `WebCGMMatrix`.

use wasm_bindgen::prelude::*;
use webcgm::dom::{Matrix, Point, Rect};

use crate::exception::Result;

/// A missing number is NaN, as in JavaScript.
fn take<const N: usize>(values: &[f64]) -> [f64; N] {
    std::array::from_fn(|index| values.get(index).copied().unwrap_or(f64::NAN))
}

pub fn rect(corners: &[f64]) -> Rect {
    let [xll, yll, xur, yur] = take(corners);
    Rect::new(xll, yll, xur, yur)
}

pub fn corners(Rect { xll, yll, xur, yur }: Rect) -> Vec<f64> {
    vec![xll, yll, xur, yur]
}

pub fn matrix(coefficients: &[f64]) -> Matrix {
    let [a, b, c, d, e, f] = take(coefficients);
    Matrix::new(a, b, c, d, e, f)
}

pub fn coefficients(Matrix { a, b, c, d, e, f }: Matrix) -> Vec<f64> {
    vec![a, b, c, d, e, f]
}

#[wasm_bindgen(js_name = unionRect)]
pub fn union_rect(first: &[f64], second: &[f64]) -> Vec<f64> {
    corners(rect(first).union(rect(second)))
}

#[wasm_bindgen(js_name = multiplyMatrix)]
pub fn multiply_matrix(left: &[f64], right: &[f64]) -> Vec<f64> {
    coefficients(matrix(left).multiply(matrix(right)))
}

#[wasm_bindgen(js_name = invertMatrix)]
pub fn invert_matrix(values: &[f64]) -> Result<Vec<f64>> {
    Ok(coefficients(matrix(values).inverse()?))
}

#[wasm_bindgen(js_name = translateMatrix)]
pub fn translate_matrix(values: &[f64], arguments: &[f64]) -> Vec<f64> {
    let [dx, dy] = take(arguments);
    coefficients(matrix(values).translate(dx, dy))
}

#[wasm_bindgen(js_name = scaleMatrix)]
pub fn scale_matrix(values: &[f64], arguments: &[f64]) -> Vec<f64> {
    let [sx, sy, x, y] = take(arguments);
    coefficients(matrix(values).scale(sx, sy, Point::new(x, y)))
}

#[wasm_bindgen(js_name = rotateMatrix)]
pub fn rotate_matrix(values: &[f64], arguments: &[f64]) -> Vec<f64> {
    let [degrees, x, y] = take(arguments);
    coefficients(matrix(values).rotate(degrees, Point::new(x, y)))
}
