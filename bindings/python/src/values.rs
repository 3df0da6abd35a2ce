//! Geometry and nodes as Python's tuples and numbers.

use webcgm::dom::{Matrix, NodeId, Rect, Structure};

pub type Corners = (f64, f64, f64, f64);
pub type Coefficients = (f64, f64, f64, f64, f64, f64);

pub fn corners(Rect { xll, yll, xur, yur }: Rect) -> Corners {
    (xll, yll, xur, yur)
}

pub fn rect((xll, yll, xur, yur): Corners) -> Rect {
    Rect::new(xll, yll, xur, yur)
}

pub fn coefficients(Matrix { a, b, c, d, e, f }: Matrix) -> Coefficients {
    (a, b, c, d, e, f)
}

pub fn matrix((a, b, c, d, e, f): Coefficients) -> Matrix {
    Matrix::new(a, b, c, d, e, f)
}

pub fn numbers<'a>(structures: impl Iterator<Item = Structure<'a>>) -> Vec<u64> {
    structures.map(|structure| structure.id().to_raw()).collect()
}

pub fn raw(nodes: Vec<NodeId>) -> Vec<u64> {
    nodes.into_iter().map(NodeId::to_raw).collect()
}
