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

use kurbo::{PathEl, Point, Rect, Shape};
use pdf_writer::{Name, Ref};

use super::{brushes, content::Content, file::File};
use crate::{
    base::Result,
    paint::backend::{FillRule, Triangle},
};

/// The strips beyond each side. No colour is off by more than a 64th of its change along the side.
const STRIPS: u32 = 64;

/// A boundary that reaches further, in the triangle's own space, leaves the triangle too few digits.
const FARTHEST: f64 = 4096.0;

/// The shading type (ISO 32000-1, 8.7.4.5.5).
const FREE_FORM_MESH: i32 = 4;

const CORNERS: [Point; 3] = [Point::new(0.0, 0.0), Point::new(1.0, 0.0), Point::new(0.0, 1.0)];

/// A position in the triangle's own space, and red, green and blue.
type Vertex = (Point, [u8; 3]);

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
    // A mesh has no alpha at its vertices.
    if reach > FARTHEST || colours.iter().any(|colour| colour.alpha != colours[0].alpha) {
        return Ok(false);
    }
    // No barycentric coordinate in view is larger than this.
    let reach = (2.0 * reach as f32 + 2.0).log2().ceil().exp2();
    let corners =
        [0, 1, 2].map(|i| (CORNERS[i], [colours[i].red, colours[i].green, colours[i].blue]));
    let source = ("mesh", corners.map(|it| it.1), reach.to_bits());
    let mesh = file.share(source, |file| add_mesh(corners, reach.into(), content, file))?;
    content.set_fill_alpha(colours[0].alpha);
    content.save();
    content.clip(boundary, FillRule::EvenOdd);
    brushes::shade(mesh, transform, content);
    content.restore();
    Ok(true)
}

fn triangles(corners: [Vertex; 3], reach: f64) -> Vec<[Vertex; 3]> {
    // The point on the ray from `from` through `vertex` that lies `reach` times as far beyond it.
    let beyond = |from: Vertex, vertex: Vertex| (from.0.lerp(vertex.0, 1.0 + reach), vertex.1);
    let mut triangles = vec![corners];
    for index in 0..3 {
        let [a, b, c] = [0, 1, 2].map(|step| corners[(index + step) % 3]);
        triangles.push([a, beyond(b, a), beyond(c, a)]);
        let on_side = |strip: u32| {
            let t = f64::from(strip) / f64::from(STRIPS);
            let mix = |i: usize| (f64::from(b.1[i]) * (1.0 - t) + f64::from(c.1[i]) * t).round();
            (b.0.lerp(c.0, t), [0, 1, 2].map(|channel| mix(channel) as u8))
        };
        for [one, next] in (0..STRIPS).map(|strip| [strip, strip + 1].map(on_side)) {
            triangles.push([one, next, beyond(a, one)]);
            triangles.push([next, beyond(a, one), beyond(a, next)]);
        }
    }
    triangles
}

/// Each vertex is a flag of 0, two coordinates of 32 bits, and three components of 8.
fn add_mesh(
    corners: [Vertex; 3],
    reach: f64,
    content: &Content<'_>,
    file: &mut File,
) -> Result<Ref> {
    let (mut stream, range) = (content.stream.sibling(), 2.0 * reach);
    for (point, colour) in triangles(corners, reach).into_iter().flatten() {
        stream.write(&[0]);
        for value in [point.x, point.y] {
            stream.write(&(((value / range + 1.0) * 2_f64.powi(31)) as u32).to_be_bytes());
        }
        stream.write(&colour);
    }
    let (data, range) = (stream.finish()?, range as f32);
    file.add(data.bytes.len(), |pdf, id| {
        let mut mesh = pdf.stream_shading(id, &data.bytes);
        data.declare(&mut mesh);
        mesh.pair(Name(b"ShadingType"), FREE_FORM_MESH);
        mesh.color_space().device_rgb();
        mesh.bits_per_flag(8).bits_per_coordinate(32).bits_per_component(8);
        mesh.decode([-range, range, -range, range, 0.0, 1.0, 0.0, 1.0, 0.0, 1.0]);
    })
}
