//! The clip rectangle and protection regions.

use kurbo::{Affine, Rect, Shape};

use super::{DrawContext, Painter};
use crate::{
    base::{Limit, Result},
    paint::backend::Clip,
    scene::model::{Controls, Id},
};

/// The clips that the back end holds. Neighbouring primitives nearly always share them.
pub(super) struct ActiveClip {
    controls: Id<Controls>,
    transform: Affine,
    depth: usize,
    bounds: Rect,
}

impl Painter<'_> {
    /// Makes the back end clip as `id` says, and gives bounds of the pixels that remain.
    pub(super) fn set_clip(&mut self, id: Id<Controls>, context: &DrawContext<'_>) -> Result<Rect> {
        let all = &self.scene.picture.controls;
        let controls = &all[id];
        if let Some(active) = &self.clip
            && active.transform == context.transform
            && (active.controls == id || clips_alike(&all[active.controls], controls))
        {
            return Ok(active.bounds);
        }
        self.end_clip();
        let transform = context.transform;
        self.clip =
            Some(ActiveClip { controls: id, transform, depth: 0, bounds: self.view.window });
        if let Some(rectangle) = controls.clip_rectangle {
            self.clip_to_rectangle(rectangle, context);
        }
        let mut segments = 0;
        for region in &controls.regions {
            self.with_path(|painter, path| {
                let pieces = painter.scene.picture.geometry.pieces.slice(region.boundary);
                painter.build_path(pieces, true, transform, path)?;
                segments += path.elements().len() as u64;
                painter.scene.budget.check(Limit::ClipSegments, segments)?;
                painter.count_detail(path.elements().len() as u64)?;
                if region.shields {
                    path.extend(painter.view.window.inflate(1.0, 1.0).path_elements(0.0));
                }
                let usable = path.is_finite() && !path.is_empty();
                let clip =
                    if usable { Clip::Path(path.elements()) } else { Clip::Rect(Rect::ZERO) };
                painter.push_clip(clip, path.control_box());
                Result::<()>::Ok(())
            })?;
        }
        Ok(self.clip.as_ref().map_or(self.view.window, |active| active.bounds))
    }

    fn clip_to_rectangle(&mut self, rectangle: Rect, context: &DrawContext<'_>) {
        // A window on a part moves with the part, but the edge of the picture stays where it is.
        let whole = rectangle.contains_rect(self.scene.picture.extent().scale_from_origin(0.999));
        let transform = if whole { self.view.transform } else { context.transform };
        let bounds = transform.transform_rect_bbox(rectangle);
        let [a, b, c, d, ..] = transform.as_coeffs();
        if (b == 0.0 && c == 0.0) || (a == 0.0 && d == 0.0) || !bounds.is_finite() {
            self.push_clip(Clip::Rect(bounds.intersect(self.view.window)), bounds);
        } else {
            self.push_clip(Clip::Path((transform * rectangle.to_path(0.0)).elements()), bounds);
        }
    }

    fn push_clip(&mut self, clip: Clip<'_>, bounds: Rect) {
        self.backend.push_clip(clip);
        if let Some(active) = &mut self.clip {
            active.depth += 1;
            active.bounds = active.bounds.intersect(bounds.inflate(1.0, 1.0));
        }
    }

    pub(super) fn end_clip(&mut self) {
        for _ in 0..self.clip.take().map_or(0, |active| active.depth) {
            self.backend.pop_clip();
        }
    }
}

fn clips_alike(one: &Controls, other: &Controls) -> bool {
    one.clip_rectangle == other.clip_rectangle && one.regions == other.regions
}
