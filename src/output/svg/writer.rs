//! The back end that writes SVG.

use std::rc::Rc;

use kurbo::{Affine, PathEl, Point, Rect, Shape, Size};

use super::{
    buffer::Buffer,
    defs::{Defs, write_image_content},
    groups::Groups,
    ink::Ink,
    path::PathData,
    syntax::{Escaped, Fixed, Matrix, Paint, Real, put},
};
use crate::{
    base::{Bitmap, Budget, Colour, Limit, Result, Warning, path::points_of},
    paint::backend::{Backend, Brush, Clip, FillRule, Group, Pen},
    scene::model::Picture,
};

/// Keeps the outlines readable under the transparent text when that is selected.
const SELECTION_STYLE: &str = ".webcgm text::selection{background:#38f6}";

/// Lets a fragment mark an object and show a hidden layer.
const TARGET_STYLE: &str = "\
    .webcgm [data-type=layer]:target{visibility:visible}\
    .webcgm :not([data-type=layer]):target{filter:drop-shadow(0 0 2px red) drop-shadow(0 0 4px red)}\
    .webcgm :not([data-type=layer]):target [pointer-events=visibleFill]{stroke:red;stroke-width:2}";

/// How much glyph outlines, which are about one unit high, are enlarged before they are rounded.
const GLYPH_UNITS: f64 = 10.0;

pub(super) struct Writer<'a> {
    body: Buffer<'a>,
    defs: Defs<'a>,
    ink: Ink<'a>,
    groups: Groups<'a>,
    window: Rect,
    /// `None` for a clip that the window makes needless.
    clips: Vec<Option<Rc<str>>>,
    /// Clips that have ended, innermost first. Their groups stay open in case they begin again.
    lingering: Vec<Rc<str>>,
    /// Whether anything reaches out of the window, where a box of another shape would show it.
    spills: bool,
    has_text: bool,
    /// It also keeps any failure, after which nothing more is written.
    budget: &'a Budget,
}

impl<'a> Writer<'a> {
    pub fn new(picture: &'a Picture, window: Rect, budget: &'a Budget) -> Result<Self> {
        Ok(Self {
            body: Buffer::new(budget),
            defs: Defs::new(picture, budget)?,
            ink: Ink::default(),
            groups: Groups::new(picture, window, budget),
            window,
            clips: Vec::new(),
            lingering: Vec::new(),
            spills: false,
            has_text: false,
            budget,
        })
    }

    pub fn lay_background(&mut self, colour: Colour) {
        if colour.alpha > 0 {
            let [width, height] = [self.window.x1, self.window.y1].map(Fixed::new);
            let fill = Paint("fill", colour);
            put!(self.body, "<rect width=\"{width}\" height=\"{height}\"{fill}/>\n");
        }
    }

    /// The whole document, which is `size` large in `unit`.
    pub fn finish(mut self, size: Size, unit: &str) -> Result<(Buffer<'a>, Vec<Warning>)> {
        self.flush();
        self.checkpoint()?;
        let mut shared = self.ink.shared_attributes();
        if self.spills {
            put!(shared, " clip-path=\"url(#{})\"", self.defs.clip(Clip::Rect(self.window)));
        }
        let mut head = Buffer::new(self.budget);
        head.push_str(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" xmlns:xlink=\"http://www.w3.org/1999/xlink\"",
        );
        if self.groups.has_layers {
            head.push_str(" xmlns:inkscape=\"http://www.inkscape.org/namespaces/inkscape\"");
        }
        put!(
            head,
            " width=\"{}{unit}\" height=\"{}{unit}\" viewBox=\"0 0 {} {}\" \
             class=\"webcgm\" xml:space=\"preserve\" font-family=\"sans-serif\">\n",
            Real(size.width, 6),
            Real(size.height, 6),
            Real(self.window.width(), 7),
            Real(self.window.height(), 7),
        );
        let rules = [(self.has_text, SELECTION_STYLE), (self.groups.has_targets, TARGET_STYLE)];
        let rules: String = rules.iter().filter(|rule| rule.0).map(|rule| rule.1).collect();
        if !rules.is_empty() {
            put!(head, "<style>{rules}</style>\n");
        }
        if self.defs.text.len() > 0 {
            put!(head, "<defs>\n{}</defs>\n", self.defs.text.as_str());
        }
        drop(self.defs);
        put!(head, "<g fill=\"none\" fill-rule=\"evenodd\"{shared} pointer-events=\"none\">\n");
        self.body.prepend(head.as_str());
        self.body.push_str("</g></svg>\n");
        self.budget.poll()?;
        self.budget.check(Limit::SvgBytes, self.body.len() as u64)?;
        Ok((self.body, self.groups.warnings.into_vec()))
    }

    /// Makes the open elements those of the current clip. Returns whether there is room for more.
    fn settle(&mut self) -> bool {
        if !self.lingering.is_empty() {
            self.ink.flush(&mut self.body);
            self.lingering.drain(..).for_each(|_| self.body.push_str("</g>\n"));
        }
        self.checkpoint().is_ok()
    }

    /// Notes where ink goes.
    fn reach(&mut self, points: impl IntoIterator<Item = Point>) {
        let window = self.window.inflate(1.0, 1.0);
        self.spills = self.spills || !points.into_iter().all(|point| window.contains(point));
    }

    /// Writes all that has been drawn so far.
    fn flush(&mut self) -> bool {
        self.ink.flush(&mut self.body);
        self.settle()
    }
}

impl Backend for Writer<'_> {
    fn fill(&mut self, path: &[PathEl], rule: FillRule, brush: &Brush<'_>) {
        if path.is_empty() || !self.settle() {
            return;
        }
        let attributes = self.defs.fill(brush);
        let Some(mut attributes) = self.budget.or_stop(attributes) else { return };
        if rule == FillRule::NonZero {
            attributes.push_str(" fill-rule=\"nonzero\"");
        }
        let colour = if let Brush::Solid(colour) = brush { Some(*colour) } else { None };
        self.ink.fill(path, attributes, colour, &mut self.body);
        self.reach(path.iter().flat_map(points_of));
        self.groups.cover(|| path.bounding_box());
    }

    fn stroke(&mut self, path: &[PathEl], pen: &Pen) {
        if !path.is_empty() && self.settle() {
            self.reach(path.iter().flat_map(points_of));
            self.ink.stroke(path, pen, &mut self.body);
        }
    }

    fn glyph(&mut self, outline: &[PathEl], transform: Affine, colour: Colour) {
        if outline.is_empty() || !transform.inverse().is_finite() || !self.settle() {
            return;
        }
        let data = PathData::new(
            outline.iter().map(|&step| Affine::scale(GLYPH_UNITS) * step),
            self.budget,
        );
        let id = self.defs.define("path", &format!(" d=\"{}\"/>", data.as_str()));
        self.ink.glyph(&id, transform.pre_scale(1.0 / GLYPH_UNITS), colour, &mut self.body);
    }

    fn image(&mut self, bitmap: &Bitmap, transform: Affine) {
        if !self.flush() {
            return;
        }
        put!(self.body, "<image transform=\"{}\"", Matrix(transform));
        self.budget.or_stop(write_image_content(bitmap, transform, &mut self.body));
        self.body.push('\n');
        let cells = Size::new(bitmap.width.into(), bitmap.height.into()).to_rect();
        let bounds = transform.transform_rect_bbox(cells);
        self.reach([bounds.origin(), Point::new(bounds.x1, bounds.y1)]);
        self.groups.cover(|| bounds);
    }

    fn push_clip(&mut self, clip: Clip<'_>) {
        let inner = self.window.inset(-0.005);
        let is_needless = matches!(clip, Clip::Rect(rect) if rect.contains_rect(inner));
        if is_needless || self.checkpoint().is_err() {
            return self.clips.push(None);
        }
        let id = self.defs.clip(clip);
        if self.lingering.pop_if(|ended| *ended == id).is_none() && self.flush() {
            put!(self.body, "<g clip-path=\"url(#{id})\">\n");
        }
        self.clips.push(Some(id));
    }

    fn pop_clip(&mut self) {
        self.lingering.extend(self.clips.pop().flatten());
    }

    fn push_layer(&mut self, _bounds: Rect, opacity: f64) {
        self.flush();
        put!(self.body, "<g opacity=\"{}\">\n", Real(opacity, 3));
    }

    fn pop_layer(&mut self) {
        self.flush();
        self.body.push_str("</g>\n");
    }

    fn checkpoint(&mut self) -> Result<()> {
        self.budget.tick(16)?;
        self.budget.check(Limit::SvgBytes, (self.body.len() + self.defs.text.len()) as u64)
    }

    fn is_scalable(&self) -> bool {
        true
    }

    fn begin_group(&mut self, group: &Group<'_>) {
        if self.flush() {
            self.groups.begin(group, &mut self.body);
        }
    }

    fn end_group(&mut self) {
        self.flush();
        self.groups.end(&mut self.body);
    }

    /// Lays transparent text over the outlines, for searching, selecting and screen readers.
    fn text(&mut self, string: &str, cell: [Point; 4]) {
        let [lower_left, lower_right, upper_right, upper_left] = cell;
        let (along, down) = (lower_right - lower_left, lower_left - upper_left);
        let (width, height) = (along.hypot(), down.hypot());
        if string.trim().is_empty() || width.min(height) < 0.01 || !self.settle() {
            return;
        }
        self.reach(cell);
        self.has_text = true;
        self.ink.close(&mut self.body);
        // The proportions of a typical font, whose line is 1.15 em high.
        let (origin, size) = (lower_left - down * 0.2, height / 1.15);
        let (along, down) = (along / width, down / height);
        if along.x > 0.999_999 && down.y > 0.999_999 {
            put!(self.body, "<text x=\"{}\" y=\"{}\"", Fixed::new(origin.x), Fixed::new(origin.y));
        } else {
            let axes = Affine::new([along.x, along.y, down.x, down.y, origin.x, origin.y]);
            put!(self.body, "<text transform=\"{}\"", Matrix(axes));
        }
        let bounds =
            Rect::from_points(lower_left, upper_right).union_pt(lower_right).union_pt(upper_left);
        self.groups.cover(|| bounds);
        if self.groups.frees_text(bounds) {
            self.body.push_str(" pointer-events=\"visible\"");
        }
        put!(
            self.body,
            " font-size=\"{}\" textLength=\"{}\" lengthAdjust=\"spacingAndGlyphs\" \
             fill=\"#000\" fill-opacity=\"0\">{}</text>\n",
            Real(size, 3),
            Fixed::new(width),
            Escaped(string)
        );
    }
}
