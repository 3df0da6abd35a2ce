//! Gradients as shadings, and patterns as tiling patterns.

use kurbo::{Affine, PathEl, Rect, Shape};
use pdf_writer::{
    Finish, Name, Ref,
    types::{FunctionShadingType, PaintType, TilingType},
};

use super::{
    content::{Content, UNITS, unit},
    enlarge::Enlarger,
    file::{File, ITEM, matrix, rectangle},
    images,
    shading::{Channels, Shading},
};
use crate::{
    base::{Bitmap, Colour, Result},
    paint::backend::{Brush, FillRule},
};

pub(super) fn fill(
    path: &[PathEl],
    rule: FillRule,
    brush: &Brush<'_>,
    enlarger: &mut Enlarger,
    content: &mut Content<'_>,
    file: &mut File,
) -> Result<()> {
    let (is_radial, stops, transform) = match *brush {
        Brush::Linear { stops, transform } => (false, stops, transform),
        Brush::Radial { stops, transform } => (true, stops, transform),
        Brush::Solid(colour) => {
            if colour.alpha > 0 {
                content.set_fill_colour(colour);
                content.fill(path, rule);
            }
            return Ok(());
        }
        Brush::Pattern { bitmap, transform } => {
            if !bitmap.pixels.is_empty() {
                let bounds = path.bounding_box().intersect(content.window);
                let enlarged = enlarger.tile(bitmap, transform, bounds);
                let (bitmap, tile) =
                    enlarged.as_ref().map_or((bitmap, transform), |it| (&it.0, it.1));
                let pattern = pattern(bitmap, tile, content, file)?;
                content.set_fill_pattern(pattern);
                content.fill(path, rule);
            }
            return Ok(());
        }
    };
    content.stream.budget.tick(64 * stops.len())?;
    let (gradient, colours) = (Gradient { is_radial, stops }, stops.iter().map(|stop| stop.1));
    let add = |channels, file: &mut File| gradient.shading(channels, file);
    Shading { colours: &colours.collect::<Vec<_>>(), transform, add }
        .fill(path, rule, content, file)
}

struct Gradient<'a> {
    is_radial: bool,
    /// There is at least one.
    stops: &'a [(f64, Colour)],
}

impl Gradient<'_> {
    /// An axial or radial shading in the brush's own space, with a linear function for each stage.
    fn shading(&self, channels: Channels, file: &mut File) -> Result<Ref> {
        let ends = [(0.0, self.stops[0].1), (1.0, self.stops[self.stops.len() - 1].1)];
        let stops = [&ends[..1], self.stops, &ends[1..]].concat();
        // Offsets are whole millionths, so that the bounds of the stages rise strictly.
        let stops = stops.iter().map(|&(offset, colour)| ((offset * 1e6).round() as u32, colour));
        let stops: Vec<_> = stops.collect();
        let mut stages: Vec<_> = stops.windows(2).map(|pair| [pair[0], pair[1]]).collect();
        stages.retain(|[from, to]| to.0 > from.0);
        file.share(("gradient", self.is_radial, channels, &stops), |file| {
            file.add(stages.len() * 10 * ITEM, |pdf, id| {
                let mut shading = pdf.function_shading(id);
                channels.declare(shading.color_space());
                if self.is_radial {
                    shading.shading_type(FunctionShadingType::Radial);
                    shading.coords([0.0, 0.0, 0.0, 0.0, 0.0, 1.0]);
                } else {
                    shading.shading_type(FunctionShadingType::Axial).coords([0.0, 0.0, 1.0, 0.0]);
                }
                shading.extend([true, true]);
                write_stages(&stages, channels, shading.insert(Name(b"Function")));
            })
        })
    }
}

fn write_stages(stages: &[[(u32, Colour); 2]], channels: Channels, out: pdf_writer::Obj<'_>) {
    use pdf_writer::writers::{ExponentialFunction, StitchingFunction};
    let mut whole: StitchingFunction<'_> = out.start();
    whole.domain([0.0, 1.0]).encode(stages.iter().flat_map(|_| [0.0, 1.0]));
    whole.bounds(stages.iter().skip(1).map(|[from, _]| from.0 as f32 / 1e6));
    let component = |value| unit(value) as f32;
    let mut parts = whole.insert(Name(b"Functions")).array();
    for [from, to] in stages {
        let mut part: ExponentialFunction<'_> = parts.push().start();
        part.domain([0.0, 1.0])
            .n(1.0)
            .c0(channels.of(from.1).map(component))
            .c1(channels.of(to.1).map(component));
    }
    parts.finish();
}

/// A tiling pattern whose cell is `bitmap`, with one unit for each of its pixels.
fn pattern(bitmap: &Bitmap, tile: Affine, content: &Content<'_>, file: &mut File) -> Result<Ref> {
    content.stream.budget.tick(bitmap.pixels.len())?;
    let placement = matrix(content.to_base * bitmap.tiling_transform(tile));
    let source = ("pattern", bitmap.width, &bitmap.pixels, placement.map(f32::to_bits));
    file.share(source, |file| {
        let cell = Rect::new(0.0, 0.0, bitmap.width.into(), bitmap.height.into());
        let mut operators = content.sibling();
        let to_units = Affine::scale(UNITS.recip());
        images::draw_bitmap(bitmap, to_units, &mut operators, file)?;
        let (data, resources) = (operators.stream.finish()?, operators.resources);
        file.add(data.bytes.len(), |pdf, id| {
            let mut pattern = pdf.tiling_pattern(id, &data.bytes);
            data.declare(&mut pattern);
            pattern.paint_type(PaintType::Colored).tiling_type(TilingType::NoDistortion);
            pattern.bbox(rectangle(cell)).matrix(placement);
            pattern.x_step(bitmap.width as f32).y_step(bitmap.height as f32);
            resources.write(pattern.resources());
        })
    })
}
