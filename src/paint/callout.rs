//! Highlighting a callout, whose number must stay legible.
//!
//! Its region usually fits the digits closely, so an outline along it would cover them. The mark
//! is therefore made larger than the region, its tint lies under the object, and the object itself
//! is drawn as it always is.

use kurbo::{Affine, BezPath, PathEl, Rect, Shape as _, Vec2};

use super::{DrawContext, Painter};
use crate::{
    base::{Reservation, Result, path::subpaths},
    paint::backend::FillRule,
    scene::{
        model::{Id, Primitive, Shape, Structure, region_path},
        overlay::Computed,
    },
};

/// In pixels, the height up to which a region or a shape may be that of a number.
const SMALL: f64 = 32.0;

/// A region of more parts is marked as it is.
const MOST_PARTS: usize = 16;

/// How far the mark lies from the number, in pixels or in least line widths if those are wider.
const CLEARANCE: f64 = 2.5;

/// The mark of a highlighted object's region, in device space.
pub(super) struct RegionMark {
    pub path: BezPath,
    /// Whether it is tinted before the object is drawn, and not afterwards.
    pub is_tinted_first: bool,
    _held: Reservation,
}

impl Painter<'_> {
    /// The mark of an object, if it has a region.
    pub(super) fn region_mark(
        &self,
        id: Id<Structure>,
        context: &DrawContext<'_>,
    ) -> Result<Option<RegionMark>> {
        let (picture, budget) = (self.scene.picture, self.scene.budget);
        let region = &self.scene.overlay.attributes(picture, id).region;
        if region.is_empty() {
            return Ok(None);
        }
        let mut held = budget.reservation();
        let mut path = region_path(region, context.transform, budget, &mut held)?;
        let primitives = picture.primitives.slice(picture.structures[id].primitives);
        let is_text = |primitive: &Primitive| matches!(primitive.shape, Shape::Text(_));
        let is_callout = primitives.len() <= Structure::MOST_IN_CALLOUT
            && (primitives.iter().any(is_text) || path.control_box().size().min_side() <= SMALL);
        if is_callout {
            let margins = self.margins(path.bounding_box(), primitives, context)?;
            enlarge(&mut path, margins);
        }
        let is_tinted_first = is_callout && !primitives.is_empty();
        Ok(Some(RegionMark { path, is_tinted_first, _held: held }))
    }

    /// How much a region must grow on each axis to be clear of the text in it. Growing more would
    /// cover what stands beside it, as the next row of a table does.
    fn margins(
        &self,
        region: Rect,
        primitives: &[Primitive],
        context: &DrawContext<'_>,
    ) -> Result<Vec2> {
        let mut texts: Option<Rect> = None;
        for primitive in primitives {
            if let Shape::Text(text) = primitive.shape {
                let cells = self
                    .view
                    .transform
                    .transform_rect_bbox(self.scene.text_locus(text, context.computed)?);
                texts = Some(texts.map_or(cells, |texts| texts.union(cells)));
            }
        }
        let (room, clearance) =
            (region - texts.unwrap_or(region), CLEARANCE * self.view.min_line_width.max(1.0));
        // Unlike `clamp`, `min` and `max` turn NaN into a number.
        let margin = |one: f64, other: f64| clearance - one.min(other).max(0.0).min(clearance);
        Ok(Vec2::new(margin(room.x0, room.x1), margin(room.y0, room.y1)))
    }

    /// Lays down the tint of a highlighted callout that is about to be drawn.
    pub(super) fn tint_callout(&mut self, id: Id<Structure>, computed: &Computed) -> Result<()> {
        if computed.highlighted
            && computed.visible
            && self.scene.overlay.highlights.contains(&id)
            && let Some(context) = self.context(computed)
            && let Some(mark) = self.region_mark(id, &context)?
            && mark.is_tinted_first
            && mark.path.is_finite()
        {
            self.end_clip();
            self.tint(
                mark.path.elements(),
                FillRule::EvenOdd,
                self.scene.overlay.highlight_colour,
            )?;
        }
        Ok(())
    }

    /// Whether a highlighted primitive keeps its look, because it may be a digit and a region marks
    /// it. Some producers draw digits as lines or as polygons.
    pub(super) fn is_marked_by_region(
        &self,
        primitive: &Primitive,
        context: &DrawContext<'_>,
    ) -> bool {
        let may_be_digit = match primitive.shape {
            Shape::Text(_) => true,
            Shape::Line(..) | Shape::Area(..) => {
                primitive.bounds.size().max_side() * context.scale <= SMALL
            }
            Shape::Markers(..) | Shape::Cells(_) => false,
        };
        let (picture, overlay) = (self.scene.picture, self.scene.overlay);
        may_be_digit
            && (picture.ancestry(primitive.structure).filter(|id| overlay.highlights.contains(id)))
                .any(|id| !overlay.attributes(picture, id).region.is_empty())
    }
}

/// Scales each subpath about its middle, so that its bounds grow by `margins` on every side. If
/// they would then run into each other, one box around all of them takes their place.
fn enlarge(path: &mut BezPath, margins: Vec2) {
    let grown = |subpath: &[PathEl]| subpath.bounding_box().inflate(margins.x, margins.y);
    let boxes: Vec<_> = subpaths(path.elements()).take(MOST_PARTS + 1).map(grown).collect();
    let meets_another = |index: usize| boxes[..index].iter().any(|it| it.overlaps(boxes[index]));
    if boxes.len() > MOST_PARTS {
        return;
    }
    if (0..boxes.len()).any(meets_another) {
        *path = grown(path.elements()).to_path(0.0);
        return;
    }
    let starts_nothing = |_: &PathEl, next: &PathEl| !matches!(next, PathEl::MoveTo(_));
    for (subpath, bounds) in path.elements_mut().chunk_by_mut(starts_nothing).zip(boxes) {
        let factor = |side: f64, margin: f64| side / (side - 2.0 * margin).max(0.01);
        let transform = Affine::translate(-bounds.center().to_vec2())
            .then_scale_non_uniform(
                factor(bounds.width(), margins.x),
                factor(bounds.height(), margins.y),
            )
            .then_translate(bounds.center().to_vec2());
        subpath.iter_mut().for_each(|element| *element = transform * *element);
    }
}
