//! Gouraud shading as a mesh of triangles.
//!
//! Inside the shaded triangle ABC, one triangle of the mesh is exact. Outside it, a negative
//! barycentric coordinate counts as 0, which gives two kinds of region:
//!
//! ```text
//!         \ A /          Beyond a corner, two are negative, and the colour is the corner's.
//!          \ /
//!           A            Beyond a side such as BC, the colour is constant along each ray from A.
//!          / \           A fan of narrow strips between such rays stands for that.
//!     ----B---C----
//!        / | | \
//! ```
//!
//! Colours are mixed with their alpha premultiplied, which a mesh cannot do. If the corners differ
//! in alpha, ABC is therefore divided into many small triangles.

use kurbo::{PathEl, Point, Rect, Shape};
use pdf_writer::{Name, Ref};

use super::{
    content::Content,
    file::File,
    shading::{Channels, Shading},
    stream::Stream,
};
use crate::{
    base::{Colour, Result},
    paint::backend::{FillRule, Triangle},
};

/// The strips beyond each side. No colour is off by more than a 64th of its change along the side.
const STRIPS: u32 = 64;

/// The parts of each side of a triangle that is divided.
const PARTS: u32 = 16;

/// A boundary that reaches further, in the triangle's own space, leaves too few digits for it.
const FARTHEST: f64 = 4096.0;

/// The shading type (ISO 32000-1, 8.7.4.5.5).
const FREE_FORM_MESH: i32 = 4;

const CORNERS: [Point; 3] = [Point::new(0.0, 0.0), Point::new(1.0, 0.0), Point::new(0.0, 1.0)];

/// Shades the interior of `boundary`, or draws nothing and gives false.
pub(super) fn shade(
    boundary: &[PathEl],
    triangle: &Triangle,
    content: &mut Content<'_>,
    file: &mut File,
) -> Result<bool> {
    let Triangle { colours, transform } = *triangle;
    let seen = boundary.bounding_box().intersect(content.window);
    let Rect { x0, y0, x1, y1 } = transform.inverse().transform_rect_bbox(seen);
    let reach = [x0, y0, x1, y1].into_iter().fold(1.0, |most: f64, it| most.max(it.abs()));
    if reach > FARTHEST {
        return Ok(false);
    }
    // No barycentric coordinate in view is larger than this.
    let (reach, model) =
        ((2 * reach.ceil() as u32 + 1).next_power_of_two(), content.stream.sibling());
    let add = |channels, file: &mut File| {
        let source = ("mesh", colours, reach, channels);
        file.share(source, |file| add_mesh(colours, reach.into(), channels, &model, file))
    };
    let shading = Shading { colours: &colours, transform, add };
    shading.fill(boundary, FillRule::EvenOdd, content, file).map(|()| true)
}

/// The straight colour at a point of the triangle's own space.
fn colour_at(Point { x, y }: Point, colours: [Colour; 3]) -> Colour {
    let weights = [1.0 - x - y, x, y].map(|weight| weight.max(0.0));
    // The small term gives a colour to a point that has no alpha.
    let shares = [0, 1, 2].map(|i| (weights[i] + 1e-6) * (f64::from(colours[i].alpha) + 1e-9));
    let mix = |weights: [f64; 3], component: fn(Colour) -> u8| {
        let sum: f64 = (0..3).map(|i| weights[i] * f64::from(component(colours[i]))).sum();
        (sum / weights.iter().sum::<f64>()).round() as u8
    };
    let [red, green, blue] = [|it: Colour| it.red, |it: Colour| it.green, |it: Colour| it.blue]
        .map(|it| mix(shares, it));
    Colour::rgba(red, green, blue, mix(weights, |it| it.alpha))
}

/// Triangles that cover all points whose barycentric coordinates are at most `reach`.
fn triangles(parts: u32, reach: f64) -> Vec<[Point; 3]> {
    let mut triangles = Vec::new();
    let node =
        |x: u32, y: u32| (Point::new(x.into(), y.into()).to_vec2() / f64::from(parts)).to_point();
    for (x, y) in (0..parts).flat_map(|y| (0..parts - y).map(move |x| (x, y))) {
        triangles.push([node(x, y), node(x + 1, y), node(x, y + 1)]);
        if x + y + 1 < parts {
            triangles.push([node(x + 1, y), node(x, y + 1), node(x + 1, y + 1)]);
        }
    }
    // The point on the ray from `from` through `point` that lies `reach` times as far beyond it.
    let beyond = |from: Point, point: Point| from.lerp(point, 1.0 + reach);
    for index in 0..3 {
        let [a, b, c] = [0, 1, 2].map(|step| CORNERS[(index + step) % 3]);
        triangles.push([a, beyond(b, a), beyond(c, a)]);
        let on_side = |strip: u32| b.lerp(c, f64::from(strip) / f64::from(STRIPS));
        for [one, next] in (0..STRIPS).map(|strip| [strip, strip + 1].map(on_side)) {
            triangles.push([one, next, beyond(a, one)]);
            triangles.push([next, beyond(a, one), beyond(a, next)]);
        }
    }
    triangles
}

/// Each vertex is a flag of 0, two coordinates of 32 bits, and its components of 8.
fn add_mesh(
    colours: [Colour; 3],
    reach: f64,
    channels: Channels,
    model: &Stream<'_>,
    file: &mut File,
) -> Result<Ref> {
    let parts = if colours.iter().all(|it| it.alpha == colours[0].alpha) { 1 } else { PARTS };
    let (mut bytes, range) = (Vec::new(), 2.0 * reach);
    for point in triangles(parts, reach).into_iter().flatten() {
        bytes.push(0);
        for value in [point.x, point.y] {
            bytes.extend((((value / range + 1.0) * 2_f64.powi(31)) as u32).to_be_bytes());
        }
        bytes.extend(channels.of(colour_at(point, colours)));
    }
    let (data, range) = (model.pack(&bytes)?, range as f32);
    file.add(data.bytes.len(), |pdf, id| {
        let mut mesh = pdf.stream_shading(id, &data.bytes);
        data.declare(&mut mesh);
        mesh.pair(Name(b"ShadingType"), FREE_FORM_MESH);
        channels.declare(mesh.color_space());
        mesh.bits_per_flag(8).bits_per_coordinate(32).bits_per_component(8);
        let components = [0.0, 1.0].repeat(channels.count());
        mesh.decode([-range, range, -range, range].into_iter().chain(components));
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn colours_are_mixed_with_their_alpha_premultiplied() {
        let colours = [Colour::rgb(200, 0, 0), Colour::rgba(0, 200, 0, 85), Colour::TRANSPARENT];
        assert_eq!(colour_at(Point::new(0.5, 0.0), colours), Colour::rgba(150, 50, 0, 170));
        assert_eq!(colour_at(Point::new(0.0, 0.8), colours), Colour::rgba(200, 0, 0, 51));
        assert_eq!(colour_at(Point::new(-3.0, -1.0), colours), colours[0]);
    }

    #[test]
    fn the_parts_of_a_triangle_add_up_to_it() {
        let inner = &triangles(PARTS, 4.0)[..(PARTS * PARTS) as usize];
        let area: f64 = inner.iter().map(|&[a, b, c]| (b - a).cross(c - a).abs() / 2.0).sum();
        assert_eq!(area, 0.5);
    }
}
