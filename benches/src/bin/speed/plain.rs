//! The plain use of tiny-skia: one call of `stroke_path` for each line, arc or curve.
//!
//! Our SVG joins strokes that look alike into one path, so they are taken apart again here, before
//! any timing. Whatever is not a bare stroke of one colour is left to resvg.

use resvg::{
    tiny_skia::{Paint, Path, PathBuilder, PathSegment, Pixmap, Stroke, Transform},
    usvg::{self, Group, Node},
};

pub enum Call<'a> {
    Strokes(Vec<Path>, Paint<'static>, Stroke, Transform),
    Other(&'a Node, Transform),
}

pub fn calls(group: &Group) -> Vec<Call<'_>> {
    let mut all = Vec::new();
    for node in group.children() {
        match node {
            Node::Group(inner) if !inner.should_isolate() => all.extend(calls(inner)),
            _ => all.extend(strokes(node).or_else(|| {
                // resvg moves a single node to the corner of the image.
                let bounds = node.abs_layer_bounding_box()?;
                Some(Call::Other(node, group.abs_transform().pre_translate(bounds.x(), bounds.y())))
            })),
        }
    }
    all
}

pub fn draw(calls: &[Call<'_>], pixmap: &mut Pixmap) {
    for call in calls {
        match call {
            Call::Strokes(paths, paint, stroke, transform) => {
                for path in paths {
                    pixmap.stroke_path(path, paint, stroke, *transform, None);
                }
            }
            Call::Other(node, transform) => {
                resvg::render_node(node, *transform, &mut pixmap.as_mut());
            }
        }
    }
}

fn strokes(node: &Node) -> Option<Call<'static>> {
    let Node::Path(path) = node else { return None };
    let stroke = path.stroke().filter(|_| path.is_visible() && path.fill().is_none())?;
    let usvg::Paint::Color(colour) = stroke.paint() else { return None };
    let mut paint = Paint::default();
    paint.set_color_rgba8(colour.red, colour.green, colour.blue, stroke.opacity().to_u8());
    Some(Call::Strokes(subpaths(path.data()), paint, stroke.to_tiny_skia(), path.abs_transform()))
}

fn subpaths(path: &Path) -> Vec<Path> {
    let (mut all, mut open) = (Vec::new(), PathBuilder::new());
    for segment in path.segments() {
        match segment {
            PathSegment::MoveTo(to) => {
                all.extend(std::mem::take(&mut open).finish());
                open.move_to(to.x, to.y);
            }
            PathSegment::LineTo(to) => open.line_to(to.x, to.y),
            PathSegment::QuadTo(a, to) => open.quad_to(a.x, a.y, to.x, to.y),
            PathSegment::CubicTo(a, b, to) => open.cubic_to(a.x, a.y, b.x, b.y, to.x, to.y),
            PathSegment::Close => open.close(),
        }
    }
    all.extend(open.finish());
    all
}
