//! Where a text stands, and which way it reads.

use kurbo::{Affine, Rect, Vec2};

use super::Scene;
use crate::{
    base::Result,
    scene::{
        model::{TextId, bounds_of},
        overlay::Computed,
    },
};

/// The character cells of a text, from bottomline to topline.
#[derive(Clone, Copy, Debug)]
pub(crate) struct TextBox {
    /// The unit vector along the baseline of its first character, in NVDC.
    pub direction: Vec2,
    /// Their bounds in *upright space*, which is NVDC turned so that `direction` is its x axis.
    pub upright: Rect,
    /// Their bounds in NVDC.
    pub extent: Rect,
}

impl TextBox {
    /// From upright space to NVDC.
    pub fn frame(&self) -> Affine {
        let Vec2 { x, y } = self.direction;
        Affine::new([x, y, -y, x, 0.0, 0.0])
    }

    /// The bounds of `rect`, which is in the upright space of `other`, in that of this box.
    pub fn view_of(&self, other: &Self, rect: Rect) -> Rect {
        (self.frame().inverse() * other.frame()).transform_rect_bbox(rect)
    }
}

impl Scene<'_> {
    /// The box of a text after its transform. One without characters is the point of its position.
    pub fn text_box(&self, id: TextId, computed: &Computed) -> Result<TextBox> {
        let (text, runs) = (self.picture.texts.get(id), self.text_runs(id, computed)?);
        let cells = || runs.iter().flat_map(|run| &run.cells);
        let own_axis = [text.position(), text.frame * Vec2::new(1.0, 0.0).to_point()];
        let baselines = cells().take(1).map(|cell| [cell[0], cell[1]]).chain([own_axis]);
        let direction = baselines
            .map(|[from, to]| (computed.transform * to - computed.transform * from).normalize())
            .find(|direction| direction.is_finite())
            .unwrap_or(Vec2::new(1.0, 0.0));
        let position = cells().next().is_none().then(|| text.position());
        let corners =
            || cells().flatten().copied().chain(position).map(|it| computed.transform * it);
        let placed = TextBox { direction, upright: Rect::ZERO, extent: bounds_of(corners()) };
        let to_upright = placed.frame().inverse();
        Ok(TextBox { upright: bounds_of(corners().map(|it| to_upright * it)), ..placed })
    }
}
