//! Graphical primitives, apart from rasters.

use crate::parameter::{flag, integers, reals};
use crate::{Cgm, Closure, Edge, P, Real, Xy, vdc};

macro_rules! point_lists {
    ($($name:ident $id:literal,)*) => {$(
        pub fn $name(self, points: &[impl Xy]) -> Self {
            self.element(4, $id, vdc(points))
        }
    )*};
}

/// Declares primitives whose parameters are points or vectors, then any radius and closure.
macro_rules! shapes {
    ($($(#[$doc:meta])* $name:ident $id:literal
        ($($point:ident),*) $([$radius:ident])? $({$closure:ident})?;)*) => {$(
        $(#[$doc])*
        pub fn $name(
            self, $($point: impl Xy,)* $($radius: impl Real,)? $($closure: Closure)?
        ) -> Self {
            let rest = vec![$(P::Vdc($radius.into()),)? $(P::Enumerated($closure as i16))?];
            self.element(4, $id, [vdc(&[$($point.pair()),*]), rest].concat())
        }
    )*};
}

impl Cgm {
    point_lists! {
        polyline 1,
        disjoint_polyline 2,
        polymarker 3,
        polygon 7,
    }

    shapes! {
        rectangle 11 (first, second);
        circle 12 (centre) [radius];
        circular_arc_3_point 13 (start, middle, end);
        circular_arc_3_point_close 14 (start, middle, end) {closure};
        /// `start` and `end` are vectors from the centre, as for all arcs that have a centre.
        circular_arc_centre 15 (centre, start, end) [radius];
        circular_arc_centre_close 16 (centre, start, end) [radius] {closure};
        /// `first` and `second` are the ends of conjugate diameters.
        ellipse 17 (centre, first, second);
        elliptical_arc 18 (centre, first, second, start, end);
        elliptical_arc_close 19 (centre, first, second, start, end) {closure};
        circular_arc_centre_reversed 20 (centre, start, end) [radius];
        hyperbolic_arc 22 (centre, transverse, conjugate, start, end);
        parabolic_arc 23 (tangents_meet, start, end);
    }

    /// Final text. Its bytes are written as they stand, so `"é"` is UTF-8.
    pub fn text(self, position: impl Xy, string: impl AsRef<[u8]>) -> Self {
        self.string(4, vdc(&[position]), true, string)
    }

    pub fn text_not_final(self, position: impl Xy, string: impl AsRef<[u8]>) -> Self {
        self.string(4, vdc(&[position]), false, string)
    }

    /// The parameters stand in the standard's order: the box's size first.
    pub fn restricted_text(self, size: impl Xy, at: impl Xy, string: impl AsRef<[u8]>) -> Self {
        self.string(5, vdc(&[size.pair(), at.pair()]), true, string)
    }

    pub fn restricted_text_not_final(
        self,
        size: impl Xy,
        at: impl Xy,
        string: impl AsRef<[u8]>,
    ) -> Self {
        self.string(5, vdc(&[size.pair(), at.pair()]), false, string)
    }

    pub fn append_text(self, string: impl AsRef<[u8]>) -> Self {
        self.string(6, Vec::new(), true, string)
    }

    pub fn append_text_not_final(self, string: impl AsRef<[u8]>) -> Self {
        self.string(6, Vec::new(), false, string)
    }

    fn string(self, id: u8, mut head: Vec<P>, is_final: bool, string: impl AsRef<[u8]>) -> Self {
        head.extend([flag(is_final), P::String(string.as_ref().into())]);
        self.element(4, id, head)
    }

    pub fn polygon_set(self, vertices: &[(impl Xy, Edge)]) -> Self {
        let parameters = vertices.iter().flat_map(|&(point, edge)| {
            let [x, y] = point.xy();
            [P::Vdc(x), P::Vdc(y), P::Enumerated(edge as i16)]
        });
        self.element(4, 8, parameters.collect::<Vec<_>>())
    }

    pub fn generalized_drawing_primitive(self, id: i32, points: &[impl Xy], data: &[u8]) -> Self {
        let head = integers(&[id, points.len() as i32]);
        self.element(4, 10, [head, vdc(points), vec![P::String(data.into())]].concat())
    }

    /// NON-UNIFORM B-SPLINE, over the parameters `range`.
    pub fn nubs(self, order: i32, points: &[impl Xy], knots: &[impl Real], range: impl Xy) -> Self {
        self.element(4, 24, spline(order, points, knots, range))
    }

    /// NON-UNIFORM RATIONAL B-SPLINE.
    pub fn nurbs(
        self,
        order: i32,
        points: &[impl Xy],
        knots: &[impl Real],
        range: impl Xy,
        weights: &[impl Real],
    ) -> Self {
        self.element(4, 25, [spline(order, points, knots, range), reals(weights)].concat())
    }

    /// A continuous polybezier: a start, then three points for each curve.
    pub fn polybezier(self, points: &[impl Xy]) -> Self {
        self.element(4, 26, [vec![P::Index(2)], vdc(points)].concat())
    }

    /// Four points for each curve.
    pub fn discontinuous_polybezier(self, points: &[impl Xy]) -> Self {
        self.element(4, 26, [vec![P::Index(1)], vdc(points)].concat())
    }

    pub fn polysymbol(self, index: i32, points: &[impl Xy]) -> Self {
        self.element(4, 27, [vec![P::Index(index)], vdc(points)].concat())
    }
}

fn spline(order: i32, points: &[impl Xy], knots: &[impl Real], range: impl Xy) -> Vec<P> {
    let head = integers(&[order, points.len() as i32]);
    [head, vdc(points), reals(knots), reals(&range.xy())].concat()
}
