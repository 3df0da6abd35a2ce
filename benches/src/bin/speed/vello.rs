//! vello_cpu, given the paths of our SVG ready built.
//!
//! Solid fills and strokes, dashes, clips and group opacity are drawn as they are. Images are left
//! out, and a gradient or a pattern becomes a solid grey, which both favour vello_cpu.

use benches::Result;
use resvg::{
    tiny_skia::{self, PathSegment},
    usvg::{self, Group, Node},
};
use vello_cpu::{
    Pixmap, RenderContext, Resources,
    color::{AlphaColor, Srgb},
    kurbo::{Affine, BezPath, Cap, Join, PathEl, Point, Stroke},
    peniko::Fill,
};

enum Call {
    Fill(BezPath, Fill, AlphaColor<Srgb>),
    /// The width is measured before the transform.
    Stroke(BezPath, Stroke, Affine, AlphaColor<Srgb>),
    PushClip(BezPath),
    PopClip,
    PushLayer(f32),
    PopLayer,
}

/// A drawing with the context and the pixels that it reuses.
pub struct Drawing {
    calls: Vec<Call>,
    context: RenderContext,
    resources: Resources,
    pixmap: Pixmap,
}

impl Drawing {
    pub fn new(tree: &usvg::Tree) -> Result<Self> {
        let size = tree.size().to_int_size();
        let (width, height) = (size.width().try_into()?, size.height().try_into()?);
        let mut calls = Vec::new();
        add_group(tree.root(), &mut calls);
        let (context, pixmap) = (RenderContext::new(width, height), Pixmap::new(width, height));
        Ok(Self { calls, context, resources: Resources::new(), pixmap })
    }

    pub fn draw(&mut self) {
        let context = &mut self.context;
        context.reset();
        for call in &self.calls {
            match call {
                Call::Fill(path, rule, colour) => {
                    context.set_paint(*colour);
                    context.set_fill_rule(*rule);
                    context.fill_path(path);
                }
                Call::Stroke(path, stroke, transform, colour) => {
                    context.set_paint(*colour);
                    context.set_stroke(stroke.clone());
                    context.set_transform(*transform);
                    context.stroke_path(path);
                    context.reset_transform();
                }
                Call::PushClip(path) => {
                    context.set_fill_rule(Fill::EvenOdd);
                    context.push_clip_path(path);
                }
                Call::PopClip => context.pop_clip(),
                Call::PushLayer(opacity) => context.push_opacity_layer(*opacity),
                Call::PopLayer => context.pop_layer(),
            }
        }
        context.flush();
        context.render(&mut self.pixmap, &mut self.resources);
    }
}

fn add_group(group: &Group, calls: &mut Vec<Call>) {
    let clip = group.clip_path().and_then(|clip| first_path(clip.root()));
    let has_layer = group.opacity().get() < 1.0;
    let to_device = affine(group.abs_transform());
    calls.extend(clip.map(|path| {
        Call::PushClip(to_device * affine(path.abs_transform()) * bezier_path(path.data()))
    }));
    calls.extend(has_layer.then(|| Call::PushLayer(group.opacity().get())));
    for node in group.children() {
        match node {
            Node::Group(inner) => add_group(inner, calls),
            Node::Path(path) if path.is_visible() => add_path(path, calls),
            _ => {}
        }
    }
    calls.extend(has_layer.then_some(Call::PopLayer));
    calls.extend(clip.map(|_| Call::PopClip));
}

fn first_path(group: &Group) -> Option<&usvg::Path> {
    group.children().iter().find_map(|node| match node {
        Node::Group(inner) => first_path(inner),
        Node::Path(path) => Some(&**path),
        _ => None,
    })
}

fn add_path(path: &usvg::Path, calls: &mut Vec<Call>) {
    let transform = affine(path.abs_transform());
    if let Some(fill) = path.fill() {
        let rule = match fill.rule() {
            usvg::FillRule::NonZero => Fill::NonZero,
            usvg::FillRule::EvenOdd => Fill::EvenOdd,
        };
        let colour = colour(fill.paint(), fill.opacity());
        calls.push(Call::Fill(transform * bezier_path(path.data()), rule, colour));
    }
    if let Some(stroke) = path.stroke() {
        let cap = match stroke.linecap() {
            usvg::LineCap::Butt => Cap::Butt,
            usvg::LineCap::Round => Cap::Round,
            usvg::LineCap::Square => Cap::Square,
        };
        let join = match stroke.linejoin() {
            usvg::LineJoin::Miter | usvg::LineJoin::MiterClip => Join::Miter,
            usvg::LineJoin::Round => Join::Round,
            usvg::LineJoin::Bevel => Join::Bevel,
        };
        let dashes = stroke.dasharray().unwrap_or_default().iter().map(|&dash| f64::from(dash));
        let style = Stroke::new(stroke.width().get().into())
            .with_caps(cap)
            .with_join(join)
            .with_miter_limit(stroke.miterlimit().get().into())
            .with_dashes(stroke.dashoffset().into(), dashes);
        let colour = colour(stroke.paint(), stroke.opacity());
        calls.push(Call::Stroke(bezier_path(path.data()), style, transform, colour));
    }
}

fn colour(paint: &usvg::Paint, opacity: usvg::Opacity) -> AlphaColor<Srgb> {
    let usvg::Color { red, green, blue } = match paint {
        usvg::Paint::Color(colour) => *colour,
        _ => usvg::Color::new_rgb(128, 128, 128),
    };
    AlphaColor::from_rgba8(red, green, blue, opacity.to_u8())
}

fn affine(tiny_skia::Transform { sx, kx, ky, sy, tx, ty }: tiny_skia::Transform) -> Affine {
    Affine::new([sx, ky, kx, sy, tx, ty].map(f64::from))
}

fn bezier_path(path: &tiny_skia::Path) -> BezPath {
    let widen = |point: tiny_skia::Point| Point::new(point.x.into(), point.y.into());
    let element = |segment| match segment {
        PathSegment::MoveTo(a) => PathEl::MoveTo(widen(a)),
        PathSegment::LineTo(a) => PathEl::LineTo(widen(a)),
        PathSegment::QuadTo(a, b) => PathEl::QuadTo(widen(a), widen(b)),
        PathSegment::CubicTo(a, b, c) => PathEl::CurveTo(widen(a), widen(b), widen(c)),
        PathSegment::Close => PathEl::ClosePath,
    };
    path.segments().map(element).collect()
}
