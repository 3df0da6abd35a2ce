//! The back end that writes SVG.

use std::rc::Rc;

use kurbo::{Affine, PathEl, Point, Rect, Shape, Size};

use super::{
    buffer::Buffer,
    data_uri::write_bitmap,
    defs::Defs,
    groups::Groups,
    hatch, images,
    ink::{Ink, StrokeStyle},
    syntax::{Escaped, Fixed, Matrix, Paint, Real, put},
};
use crate::{
    base::{Bitmap, Budget, Colour, Limit, Result, Warning, path::points_of},
    paint::backend::{
        Backend, Brush, Clip, Dashes, FillRule, GlyphRun, Group, GroupSink, Hatch, ImageSource, Pen,
    },
    scene::model::Picture,
};

/// Keeps the outlines readable under the transparent text when that is selected.
const SELECTION_STYLE: &str = ".webcgm text::selection{background:#38f6}";

/// Lets a fragment mark an object and show a hidden layer.
const TARGET_STYLE: &str = "\
    .webcgm [data-type=layer]:target{visibility:visible}\
    .webcgm :not([data-type=layer]):target{filter:drop-shadow(0 0 2px red) drop-shadow(0 0 4px red)}\
    .webcgm :not([data-type=layer]):target [pointer-events=visibleFill]{stroke:red;stroke-width:2}";

/// A decoded image keeps its own resolution up to this many pixels.
const MOST_IMAGE_PIXELS: u64 = 1 << 24;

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
    /// Whether anything reaches out of the window. A page that gives the SVG another aspect ratio
    /// would show that in the margins, so the drawing then needs a clip.
    overflows: bool,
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
            overflows: false,
            has_text: false,
            budget,
        })
    }

    pub fn fill_background(&mut self, colour: Colour) {
        if colour.alpha > 0 {
            let [width, height] = [self.window.x1, self.window.y1].map(Fixed::new);
            let fill = Paint("fill", colour);
            put!(self.body, "<rect width=\"{width}\" height=\"{height}\"{fill}/>\n");
        }
    }

    /// The whole document, whose `width` and `height` are `size`, followed by `unit`.
    pub fn finish(mut self, size: Size, unit: &str) -> Result<(Buffer<'a>, Vec<Warning>)> {
        self.flush();
        self.checkpoint()?;
        let mut shared = self.ink.shared_attributes();
        if self.overflows {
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

    /// Closes the `g` elements of clips that have ended, before anything more is drawn. Returns
    /// false if the budget has run out, so that nothing more should be.
    fn close_ended_clips(&mut self) -> bool {
        if !self.lingering.is_empty() {
            self.ink.flush(&mut self.body);
            self.lingering.drain(..).for_each(|_| self.body.push_str("</g>\n"));
        }
        self.checkpoint().is_ok()
    }

    /// Notes whether a shape leaves the window by more than a pixel. Its ink lies within `margin`
    /// of the convex hull of `points`.
    fn note_overflow(&mut self, points: impl IntoIterator<Item = Point>, margin: f64) {
        let window = self.window.inflate(1.0 - margin, 1.0 - margin);
        self.overflows = self.overflows || !points.into_iter().all(|point| window.contains(point));
    }

    /// Writes all that has been drawn so far. Returns false if the budget has run out.
    fn flush(&mut self) -> bool {
        self.ink.flush(&mut self.body);
        self.close_ended_clips()
    }

    fn styled_stroke(&mut self, path: &[PathEl], style: StrokeStyle) {
        if !path.is_empty() && self.close_ended_clips() {
            self.note_overflow(path.iter().flat_map(points_of), style.pen.width / 2.0);
            self.ink.stroke(path, style, &mut self.body);
        }
    }

    /// Embeds `bitmap` as PNG. Its pixel (x, y) covers the unit square at `transform * (x, y)`.
    fn placed_bitmap(&mut self, bitmap: &Bitmap, transform: Affine) {
        if self.flush() {
            put!(self.body, "<image transform=\"{}\"", Matrix(transform));
            self.budget.or_stop(write_bitmap(bitmap, transform, &mut self.body));
            self.body.push('\n');
            let pixels = Size::new(bitmap.width.into(), bitmap.height.into()).to_rect();
            self.note_image(transform.transform_rect_bbox(pixels));
        }
    }

    fn note_image(&mut self, bounds: Rect) {
        self.note_overflow([bounds.origin(), Point::new(bounds.x1, bounds.y1)], 0.0);
        self.groups.note_filled(|| bounds);
    }

    /// Puts transparent text over the outlines, for searching, selecting and screen readers.
    fn transparent_text(&mut self, string: &str, corners: [Point; 4]) {
        let [lower_left, lower_right, upper_right, upper_left] = corners;
        let (along, down) = (lower_right - lower_left, lower_left - upper_left);
        let (width, height) = (along.hypot(), down.hypot());
        if string.trim().is_empty() || width.min(height) < 0.01 || !self.close_ended_clips() {
            return;
        }
        self.note_overflow(corners, 0.0);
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
        self.groups.note_filled(|| bounds);
        if self.groups.lets_text_be_selected(bounds) {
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

impl Backend for Writer<'_> {
    fn fill(&mut self, path: &[PathEl], rule: FillRule, brush: &Brush<'_>) {
        if path.is_empty() || !self.close_ended_clips() {
            return;
        }
        let attributes = self.defs.fill(brush);
        let Some(mut attributes) = self.budget.or_stop(attributes) else { return };
        if rule == FillRule::NonZero {
            attributes.push_str(" fill-rule=\"nonzero\"");
        }
        let colour = if let Brush::Solid(colour) = brush { Some(*colour) } else { None };
        self.ink.fill(path, attributes, colour, &mut self.body);
        self.note_overflow(path.iter().flat_map(points_of), 0.0);
        self.groups.note_filled(|| path.bounding_box());
    }

    fn stroke(&mut self, path: &[PathEl], pen: &Pen) {
        self.styled_stroke(path, StrokeStyle::solid(pen));
    }

    fn try_dashed_stroke(&mut self, subpath: &[PathEl], pen: &Pen, dashes: &Dashes) -> bool {
        self.styled_stroke(subpath, StrokeStyle::dashed(pen, dashes));
        true
    }

    fn try_hatch(&mut self, boundary: &[PathEl], hatch: &Hatch) -> bool {
        if boundary.is_empty() || !self.close_ended_clips() {
            return true;
        }
        let fills: Vec<_> = hatch
            .families
            .iter()
            .map(|lines| {
                format!(
                    " fill=\"url(#{})\"",
                    self.defs.define("pattern", &hatch::pattern(lines, &hatch.pen))
                )
            })
            .collect();
        if let [fill] = &fills[..] {
            self.ink.fill(boundary, fill.clone(), Some(hatch.pen.colour), &mut self.body);
        } else {
            let id = self.defs.path(boundary.iter().copied());
            self.ink.flush(&mut self.body);
            fills.iter().for_each(|fill| put!(self.body, "<use xlink:href=\"#{id}\"{fill}/>\n"));
        }
        self.note_overflow(boundary.iter().flat_map(points_of), 0.0);
        self.groups.note_filled(|| boundary.bounding_box());
        true
    }

    fn glyph_run(&mut self, run: &GlyphRun<'_>) -> Result<()> {
        for placed in run.glyphs.iter().filter(|placed| placed.transform.inverse().is_finite()) {
            if !self.close_ended_clips() {
                break;
            }
            let (id, transform) = self.defs.glyph(placed);
            self.ink.glyph(&id, transform, run.colour, &mut self.body);
        }
        self.transparent_text(run.text, run.corners);
        self.checkpoint()
    }

    fn bitmap(&mut self, bitmap: &Bitmap, corner: Point) {
        self.placed_bitmap(bitmap, Affine::translate(corner.to_vec2()));
    }

    fn image(&mut self, image: &mut dyn ImageSource) -> Result<()> {
        if let Some(encoded) = image.encoded()?.filter(images::is_worth_embedding) {
            if self.flush() {
                images::write_encoded(&encoded, &mut self.defs, &mut self.body);
                self.note_image(encoded.transform.transform_rect_bbox(encoded.bounds));
            }
        } else if let Some((bitmap, transform)) = image.decoded(MOST_IMAGE_PIXELS)? {
            self.placed_bitmap(&bitmap, transform);
        }
        self.checkpoint()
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

    fn groups(&mut self) -> Option<&mut dyn GroupSink> {
        Some(self)
    }
}

impl GroupSink for Writer<'_> {
    fn begin_group(&mut self, group: &Group<'_>) {
        if self.flush() {
            self.groups.begin(group, &mut self.body);
        }
    }

    fn end_group(&mut self) {
        self.flush();
        self.groups.end(&mut self.body);
    }
}
