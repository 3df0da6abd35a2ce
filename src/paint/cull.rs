//! Passing quickly over what a close view of a large drawing does not show.

use std::hint::black_box;

use kurbo::Rect;
use wide::f32x4;

use super::Scene;
use crate::{
    base::{Cached, Reservation, Result},
    scene::model::{Primitive, Shape},
};

use crate::scene::overlay::Style;

/// With fewer primitives than this, looking at each one costs next to nothing.
const MANY: usize = 10_000;

/// Bounds that are cheap to scan: left, bottom, and the negated right and top, rounded outwards.
pub(super) type InkBox = [f32; 4];

/// A box for each primitive of a picture.
struct InkBoxes {
    boxes: Vec<InkBox>,
    held: Reservation,
}

impl Cached for InkBoxes {
    fn bytes(&self) -> usize {
        self.held.bytes() as usize
    }
}

impl<'a> Scene<'a> {
    /// A box around each primitive's ink, if they hold under `style` and are likely to pay.
    pub(super) fn ink_boxes(&self, style: &Style, seen: Rect) -> Result<Option<&'a [InkBox]>> {
        let picture = self.picture;
        let pays = picture.primitives.len() >= MANY && seen.area() < picture.extent().area() / 2.0;
        let restyled = style.stroke_weight.is_some() || style.stroke_type.is_some();
        if !pays || restyled || self.aci.defaults().mitre_limit.is_some() {
            return Ok(None);
        }
        let ink_box = |primitive: &Primitive| {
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
                self.budget.reserve((picture.primitives.len() * size_of::<InkBox>()) as u64)?;
            let mut boxes = Vec::with_capacity(picture.primitives.len());
            for primitive in picture.primitives.iter() {
                self.budget.tick(self.reach_steps(primitive))?;
                boxes.push(ink_box(primitive));
            }
            Result::<_>::Ok(InkBoxes { boxes, held })
        });
        // They only save time, so a job that has no room for them goes on without.
        self.budget.tick(0).map(|()| built.ok().map(|built| &built.boxes[..]))
    }

    /// Gives `each` those of `primitives` whose `boxes` touch `seen`, in order.
    pub(super) fn each_touching(
        &self,
        (primitives, boxes): (&[Primitive], &[InkBox]),
        seen: Rect,
        mut each: impl FnMut(&Primitive) -> Result<()>,
    ) -> Result<()> {
        const GROUP: usize = 4096;
        let most =
            f32x4::from([seen.x1, seen.y1, -seen.x0, -seen.y0].map(|it| (it as f32).next_up()));
        let (geometry, mut found) = (&self.picture.geometry, Vec::new());
        for (primitives, boxes) in primitives.chunks(GROUP).zip(boxes.chunks(GROUP)) {
            self.budget.tick(primitives.len() / 4)?;
            let touching = primitives
                .iter()
                .zip(boxes)
                .filter(|(_, ink)| f32x4::from(**ink).simd_le(most).all());
            found.extend(touching.map(|(primitive, _)| primitive));
            // They lie far apart in memory. Read in one short loop, they are fetched side by side.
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
