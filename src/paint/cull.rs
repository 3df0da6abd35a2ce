//! View culling for close views of large drawings.
//!
//! Each primitive's ink gets a bounding box of 16 bytes, in one array that is built once for a
//! picture. A box `(x0, y0, x1, y1)` touches the view `(X0, Y0, X1, Y1)` if
//!
//! ```text
//! x0 ≤ X1,  y0 ≤ Y1,  -x1 ≤ -X0  and  -y1 ≤ -Y0
//! ```
//!
//! With the right and the top stored negated, that is a single SIMD comparison. A linear scan then
//! keeps the painting order, which a tree would have to restore by sorting.

use std::hint::black_box;

use fearless_simd::{Level, dispatch, f32x4, prelude::*};
use kurbo::Rect;

use super::Scene;
use crate::{
    base::{Cached, Reservation, Result},
    scene::model::{Primitive, Shape},
};

use crate::scene::overlay::Style;

/// With fewer primitives than this, looking at each one costs next to nothing.
const FEWEST_PRIMITIVES: usize = 10_000;

/// `[x0, y0, -x1, -y1]` in NVDC, rounded outwards.
pub(super) type CullingBox = [f32; 4];

/// A box for each primitive of a picture.
struct CullingBoxes {
    boxes: Vec<CullingBox>,
    held: Reservation,
}

impl Cached for CullingBoxes {
    fn bytes(&self) -> usize {
        self.held.bytes() as usize
    }
}

impl<'a> Scene<'a> {
    /// A box around each primitive's ink, unless `style` changes how far ink reaches, or the view
    /// shows too much of the picture for culling to save time.
    pub(super) fn culling_boxes(
        &self,
        style: &Style,
        view: Rect,
    ) -> Result<Option<&'a [CullingBox]>> {
        let picture = self.picture;
        let saves_time = picture.primitives.len() >= FEWEST_PRIMITIVES
            && view.area() < picture.extent().area() / 2.0;
        let restyled = style.stroke_weight.is_some() || style.stroke_type.is_some();
        if !saves_time || restyled || self.aci.defaults().mitre_limit.is_some() {
            return Ok(None);
        }
        let culling_box = |primitive: &Primitive| {
            // The size of text depends on its styles and on those of its substrings.
            if matches!(primitive.shape, Shape::Text(_)) {
                return [f32::NEG_INFINITY; 4];
            }
            let (bounds, reach) = self.reach(primitive, style);
            [bounds.x0, bounds.y0, -bounds.x1, -bounds.y1]
                .map(|it| ((it - reach) as f32).next_down())
        };
        let built = picture.caches.get_or_build(|| {
            let held =
                self.budget.reserve((picture.primitives.len() * size_of::<CullingBox>()) as u64)?;
            let mut boxes = Vec::with_capacity(picture.primitives.len());
            for primitive in picture.primitives.iter() {
                self.budget.tick(self.reach_steps(primitive))?;
                boxes.push(culling_box(primitive));
            }
            Result::<_>::Ok(CullingBoxes { boxes, held })
        });
        // They only save time, so a job that has no room for them goes on without.
        self.budget.tick(0).map(|()| built.ok().map(|built| &built.boxes[..]))
    }

    /// Gives `each` those of `primitives` whose `boxes` touch `view`, in order.
    pub(super) fn for_each_in_view(
        &self,
        primitives: &[Primitive],
        boxes: &[CullingBox],
        view: Rect,
        mut each: impl FnMut(&Primitive) -> Result<()>,
    ) -> Result<()> {
        const GROUP: usize = 4096;
        debug_assert_eq!(primitives.len(), boxes.len());
        let limits = [view.x1, view.y1, -view.x0, -view.y0].map(|it| (it as f32).next_up());
        let (geometry, mut found) = (&self.picture.geometry, Vec::new());
        for (primitives, boxes) in primitives.chunks(GROUP).zip(boxes.chunks(GROUP)) {
            self.budget.tick(primitives.len() / 4)?;
            dispatch!(Level::baseline(), simd => {
                let touches = |ink: &CullingBox| f32x4::load_array_ref(simd, ink).simd_le(limits).all_true();
                let touching = primitives.iter().zip(boxes).filter(|(_, ink)| touches(ink));
                found.extend(touching.map(|(primitive, _)| primitive));
            });
            // Prefetch. The primitives lie far apart in memory, and reading them in one short loop
            // lets their cache misses overlap. A prefetch instruction would need unsafe code.
            for primitive in &found {
                if let Shape::Line(pieces, _) | Shape::Area(pieces, _) = primitive.shape {
                    black_box((
                        primitive.bounds,
                        geometry.start(geometry.pieces[pieces.start].curve),
                    ));
                }
            }
            found.drain(..).try_for_each(&mut each)?;
        }
        Ok(())
    }
}
