//! The back end that writes the content of a page.

use kurbo::{Affine, PathEl, Point, Rect, Shape};

use super::{
    brushes, content::Content, dashes, enlarge::Enlarger, file::File, fonts::Fonts, groups::Groups,
    images, mesh, text::TextWriter,
};
use crate::{
    base::{Bitmap, Budget, Limit, Result, Warnings},
    paint::{
        Scene,
        backend::{
            Backend, Brush, Clip, Dashes, FillRule, GlyphRun, Group, GroupSink, ImageSource, Pen,
            Triangle,
        },
    },
};

/// A method that cannot fail leaves its error in the budget, for the next checkpoint.
pub(super) struct Writer<'a, 'b> {
    scene: Scene<'a>,
    file: &'b mut File,
    fonts: &'b mut Fonts,
    /// That of the innermost open layer, or else of the page.
    content: Content<'a>,
    /// For each open layer, the content around it, its bounds and its alpha.
    layers: Vec<(Content<'a>, Rect, u8)>,
    /// For each open clip, whether it was written. The window makes some needless.
    clips: Vec<bool>,
    groups: Groups,
    enlarger: Enlarger,
    warnings: &'b mut Warnings,
}

impl<'a, 'b> Writer<'a, 'b> {
    pub fn new(
        scene: Scene<'a>,
        content: Content<'a>,
        groups: Groups,
        (file, fonts): (&'b mut File, &'b mut Fonts),
        warnings: &'b mut Warnings,
    ) -> Self {
        let (layers, clips) = (Vec::new(), Vec::new());
        Self {
            scene,
            file,
            fonts,
            content,
            layers,
            clips,
            groups,
            enlarger: Enlarger::new(),
            warnings,
        }
    }

    pub fn finish(mut self) -> (Content<'a>, Groups) {
        self.content.end_stroke();
        (self.content, self.groups)
    }

    fn budget(&self) -> &'a Budget {
        self.scene.budget
    }
}

impl Backend for Writer<'_, '_> {
    fn fill(&mut self, path: &[PathEl], rule: FillRule, brush: &Brush<'_>) {
        let (budget, Self { enlarger, content, file, .. }) = (self.budget(), self);
        if !path.is_empty() {
            budget.or_stop(brushes::fill(path, rule, brush, enlarger, content, file));
        }
    }

    fn stroke(&mut self, path: &[PathEl], pen: &Pen) {
        self.content.stroke(path, pen, None);
    }

    fn try_dashed_stroke(&mut self, subpath: &[PathEl], pen: &Pen, dashes: &Dashes) -> bool {
        let is_drawn = dashes::stroke(subpath, pen, dashes, &mut self.content);
        self.budget().or_stop(is_drawn).unwrap_or(true)
    }

    fn try_triangle(&mut self, boundary: &[PathEl], triangle: &Triangle) -> bool {
        let is_shaded = mesh::shade(boundary, triangle, &mut self.content, self.file);
        self.budget().or_stop(is_shaded).unwrap_or(true)
    }

    fn keeps_whole_runs(&self) -> bool {
        true
    }

    fn glyph_run(&mut self, run: &GlyphRun<'_>) -> Result<()> {
        let Self { content, fonts, file, warnings, .. } = self;
        let blank_face = self.scene.fonts.truetype_face();
        TextWriter { content, fonts, file, warnings, blank_face }.write(run)
    }

    fn bitmap(&mut self, bitmap: &Bitmap, corner: Point) {
        if !bitmap.pixels.is_empty() {
            let place = Affine::translate(corner.to_vec2());
            self.budget().or_stop(images::draw_bitmap(bitmap, place, &mut self.content, self.file));
        }
    }

    fn image(&mut self, image: &mut dyn ImageSource) -> Result<()> {
        let most_pixels = self.budget().limits().get(Limit::OutputPixels);
        let Self { enlarger, content, file, .. } = self;
        image.for_each_part(most_pixels, &mut |part| {
            enlarger.image(part, |part| images::draw(part, content, file))
        })
    }

    fn push_clip(&mut self, clip: Clip<'_>) {
        let inner = self.content.window.inset(-0.005);
        let is_needed = !matches!(clip, Clip::Rect(rect) if rect.contains_rect(inner));
        self.clips.push(is_needed);
        if is_needed {
            self.content.save();
            match clip {
                Clip::Rect(rect) => {
                    self.content.clip(rect.to_path(0.0).elements(), FillRule::NonZero)
                }
                Clip::Path(path) => self.content.clip(path, FillRule::EvenOdd),
            }
        }
    }

    fn pop_clip(&mut self) {
        if self.clips.pop() == Some(true) {
            self.content.restore();
        }
    }

    fn push_layer(&mut self, bounds: Rect, opacity: f64) {
        let inner = self.content.sibling();
        let outer = std::mem::replace(&mut self.content, inner);
        self.layers.push((outer, bounds, (opacity * 255.0).round() as u8));
    }

    fn pop_layer(&mut self) {
        if let Some((outer, bounds, alpha)) = self.layers.pop() {
            let inner = std::mem::replace(&mut self.content, outer);
            self.budget().or_stop(self.content.composite(inner, bounds, alpha, self.file));
        }
    }

    fn checkpoint(&mut self) -> Result<()> {
        self.budget().tick(16)
    }

    fn groups(&mut self) -> Option<&mut dyn GroupSink> {
        Some(self)
    }
}

impl GroupSink for Writer<'_, '_> {
    fn begin_group(&mut self, group: &Group<'_>) {
        let begun = self.groups.begin(group, &mut self.content, self.file, self.warnings);
        self.budget().or_stop(begun);
    }

    fn end_group(&mut self) {
        self.groups.end(&mut self.content);
    }

    fn keeps_hidden(&self) -> bool {
        self.groups.keeps_hidden()
    }

    fn needs_hit_areas(&self) -> bool {
        true
    }
}
