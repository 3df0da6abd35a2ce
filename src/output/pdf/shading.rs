//! Fills an area with a shading. That has no alpha, so a second one may be its soft mask.

use kurbo::{Affine, PathEl, Shape};
use pdf_writer::{Ref, types::MaskType, writers::ColorSpace};

use super::{
    content::Content,
    file::File,
    resources::{Kind, Resource},
};
use crate::{
    base::{Colour, Result},
    paint::backend::FillRule,
};

/// What one shading has of its colours.
#[derive(Clone, Copy, PartialEq, Hash)]
pub(super) enum Channels {
    Grey,
    Rgb,
    Alpha,
}

impl Channels {
    pub fn count(self) -> usize {
        if self == Self::Rgb { 3 } else { 1 }
    }

    pub fn of(self, Colour { red, green, blue, alpha }: Colour) -> impl Iterator<Item = u8> {
        let first = if self == Self::Alpha { alpha } else { red };
        [first, green, blue].into_iter().take(self.count())
    }

    pub fn declare(self, space: ColorSpace<'_>) {
        if self == Self::Rgb { space.device_rgb() } else { space.device_gray() }
    }
}

pub(super) struct Shading<'a, F> {
    /// Those that it mixes.
    pub colours: &'a [Colour],
    /// From its own space to device space.
    pub transform: Affine,
    /// Adds the shading object for some of its channels.
    pub add: F,
}

impl<F: Fn(Channels, &mut File) -> Result<Ref>> Shading<'_, F> {
    pub fn fill(
        &self,
        path: &[PathEl],
        rule: FillRule,
        content: &mut Content<'_>,
        file: &mut File,
    ) -> Result<()> {
        let Some(first) = self.colours.first() else { return Ok(()) };
        let has_one_alpha = self.colours.iter().all(|colour| colour.alpha == first.alpha);
        content.set_fill_alpha(if has_one_alpha { first.alpha } else { 255 });
        content.save();
        content.clip(path, rule);
        if !has_one_alpha {
            let mut mask = content.sibling();
            self.paint(Channels::Alpha, &mut mask, file)?;
            let group =
                mask.into_group(path.bounding_box().intersect(content.window), true, file)?;
            let state = file.add(0, |pdf, id| {
                pdf.ext_graphics(id).soft_mask().subtype(MaskType::Luminosity).group(group);
            })?;
            content.name(Resource::Object(Kind::SoftMask, state));
            content.operator("gs");
        }
        let is_grey = self.colours.iter().all(|it| it.red == it.green && it.green == it.blue);
        self.paint(if is_grey { Channels::Grey } else { Channels::Rgb }, content, file)?;
        content.restore();
        Ok(())
    }

    /// Paints the whole clip, and leaves the transform changed.
    fn paint(&self, channels: Channels, content: &mut Content<'_>, file: &mut File) -> Result<()> {
        let shading = (self.add)(channels, file)?;
        content.placement(self.transform, "cm");
        content.name(Resource::Object(Kind::Shading, shading));
        content.operator("sh");
        content.painted += 1;
        Ok(())
    }
}
