//! The area that a primitive covers, for picking and for highlighting (3.2.1.1).
//!
//! It is the primitive's ink without the gaps: lines are solid, hatches and patterns are filled,
//! text is its character cells, and a raster is its parallelogram. Clips and opacity hold.

use kurbo::{PathEl, Point};

use super::{DrawContext, Painter};
use crate::{
    base::{Colour, Result},
    paint::backend::{Brush, FillRule},
    scene::{
        model::{Id, InteriorStyle, Primitive, Shape, Structure, region_path},
        overlay::{Computed, Cursor},
    },
};

impl Painter<'_> {
    /// Draws the footprint of the visible primitives and substrings in a structure.
    pub fn structure_footprint(&mut self, id: Id<Structure>) -> Result<()> {
        let picture = self.scene.picture;
        let mut cursor = Cursor::new(self.scene.overlay, picture);
        let own = picture.primitives.slice(picture.structures[id].primitives);
        for primitive in own.iter().chain(picture.text_around(id).map(|found| found.0)) {
            self.checkpoint(self.scene.reach_steps(primitive))?;
            let computed = cursor.at(primitive.structure);
            self.footprint(primitive, computed, |owner| picture.is_within(owner, id))?;
        }
        Ok(())
    }

    /// Draws a primitive's footprint, if it is visible. Of a text it draws the runs that `wanted`
    /// accepts, by their structure.
    pub fn footprint(
        &mut self,
        primitive: &Primitive,
        computed: &Computed,
        wanted: impl Fn(Option<Id<Structure>>) -> bool,
    ) -> Result<()> {
        let (scene, picture) = (self.scene, self.scene.picture);
        let Some(context) = self.context(computed) else { return Ok(()) };
        match primitive.shape {
            _ if picture.controls[primitive.controls].alpha <= 0.0 => Ok(()),
            Shape::Text(text) => {
                self.count_detail(picture.texts.get(text).len() as u64)?;
                let mut cursor = Cursor::new(scene.overlay, picture);
                let runs =
                    picture.texts.get(text).runs.iter().zip(scene.text_runs(text, computed)?);
                for (run, layout) in runs.filter(|(run, _)| wanted(run.structure)) {
                    if run.colour.alpha > 0 && cursor.at(run.structure).visible {
                        self.parallelograms(primitive, &layout.cells, &context)?;
                    }
                }
                Ok(())
            }
            _ if !computed.visible => Ok(()),
            Shape::Cells(cells) => {
                self.parallelograms(primitive, &[picture.cells[cells].corners()], &context)
            }
            shape => {
                let mut plain = Computed { highlighted: false, ..computed.clone() };
                plain.style.stroke_type = Some(1);
                if let Shape::Area(_, fill) = shape {
                    let style = plain.style.interior_style.unwrap_or(picture.fills[fill].style);
                    if !matches!(style, InteriorStyle::Empty | InteriorStyle::Hollow) {
                        plain.style.interior_style = Some(InteriorStyle::Solid);
                    }
                }
                self.primitive(primitive, &plain)
            }
        }
    }

    /// Fills a structure's region, which no clip narrows. False if it has none.
    pub fn region_footprint(&mut self, id: Id<Structure>, computed: &Computed) -> Result<bool> {
        let region = &self.scene.overlay.attributes(self.scene.picture, id).region;
        let (budget, transform) = (self.scene.budget, self.view.transform * computed.transform);
        let path = region_path(region, transform, budget, &mut budget.reservation())?;
        if !path.is_empty() {
            self.end_clip();
            self.backend.fill(path.elements(), FillRule::EvenOdd, &Brush::Solid(Colour::BLACK));
        }
        Ok(!region.is_empty())
    }

    fn parallelograms(
        &mut self,
        primitive: &Primitive,
        all: &[[Point; 4]],
        context: &DrawContext<'_>,
    ) -> Result<()> {
        self.set_clip(primitive.controls, context)?;
        for path in all.iter().filter_map(|&corners| parallelogram(corners, context)) {
            self.backend.fill(&path, FillRule::NonZero, &Brush::Solid(Colour::BLACK));
        }
        self.count_detail(0)
    }
}

/// The closed path through `corners` in device space, if it is finite.
pub(super) fn parallelogram(corners: [Point; 4], context: &DrawContext<'_>) -> Option<[PathEl; 5]> {
    let [a, b, c, d] = corners.map(|corner| context.transform * corner);
    let [b, c, d] = [b, c, d].map(PathEl::LineTo);
    let path = [PathEl::MoveTo(a), b, c, d, PathEl::ClosePath];
    path.iter().all(PathEl::is_finite).then_some(path)
}
