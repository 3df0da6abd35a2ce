//! A content stream: the operators that draw a page, a transparency group or a pattern's cell.
//!
//! It takes device space, and writes whole fiftieths of a pixel, which are shorter than reals and
//! compress better. It remembers the graphics state, and sets only what changes.

use kurbo::{Affine, Cap, Join, PathEl, Rect};
use pdf_writer::Ref;

use super::{
    confine::Guard,
    file::{File, ITEM, rectangle},
    resources::{Kind, Resource, Resources},
    stream::Stream,
};
use crate::{
    base::{Colour, Result},
    paint::backend::{Dashes, FillRule, Pen},
};

/// The units of a content stream in one pixel.
pub(super) const UNITS: f64 = 50.0;

/// No line reaches further than this many pixels, so that every coordinate fits 32 bits.
const FARTHEST_REACH: f64 = 4e6;

/// Strokes with one opaque pen are joined into a path of up to this many elements. Readers draw
/// that faster, and with no darker spot where two lines meet.
const LONGEST_JOINED: usize = 512;

pub(super) struct Content<'a> {
    pub stream: Stream<'a>,
    pub resources: Resources,
    pub window: Rect,
    /// From device space to the space that a pattern's matrix leads to.
    pub to_base: Affine,
    state: State,
    saved: Vec<State>,
    /// The pen of a path that is yet to be stroked, and the number of its elements.
    unstroked: Option<(Pen, usize)>,
    /// The objects that were painted, each of which a reader composites as a whole.
    pub painted: usize,
}

/// The graphics state. `None` is not known, as in a group, which inherits it.
#[derive(Clone, Copy, Default)]
struct State {
    fill: Option<Colour>,
    stroke: Option<Colour>,
    /// 255 minus the alpha, of fills and of strokes.
    transparency: [u8; 2],
    width: Option<f64>,
    cap: Option<Cap>,
    join: Option<Join>,
    mitre_limit: Option<f64>,
    is_solid: bool,
    font: Option<Ref>,
}

/// Sets `known` to `wanted`, and returns whether that is a change.
fn changes<T: PartialEq + Copy>(known: &mut Option<T>, wanted: T) -> bool {
    known.replace(wanted) != Some(wanted)
}

impl<'a> Content<'a> {
    /// The content of a form, which is drawn in the units of the content around it.
    pub fn new(stream: Stream<'a>, window: Rect) -> Self {
        Self {
            resources: Resources::new(stream.budget),
            stream,
            window,
            to_base: Affine::scale(UNITS),
            state: State::default(),
            saved: Vec::new(),
            unstroked: None,
            painted: 0,
        }
    }

    /// The content of a page. `to_page` leads from device space to the page's default space.
    pub fn of_page(stream: Stream<'a>, window: Rect, to_page: Affine) -> Self {
        let mut content = Self { to_base: to_page, ..Self::new(stream, window) };
        content.matrix(to_page.pre_scale(UNITS.recip()), "cm");
        content
    }

    /// The empty content of a form with the same window.
    pub fn sibling(&self) -> Self {
        Self::new(self.stream.sibling(), self.window)
    }

    /// Ends a line with `operator`.
    #[inline]
    pub fn operator(&mut self, operator: &str) {
        self.stream.write(operator.as_bytes());
        self.stream.write(b"\n");
    }

    #[inline]
    pub fn integer(&mut self, value: i64) {
        self.stream.write(itoa::Buffer::new().format(value).as_bytes());
        self.stream.write(b" ");
    }

    /// Writes `value` with this many significant digits, and at most nine decimals.
    pub fn real(&mut self, value: f64, digits: i32) {
        let value = if value.is_nan() { 0.0 } else { value.clamp(-2e9, 2e9) };
        let mut decimals = (digits - 1 - value.abs().max(1e-9).log10().floor() as i32).clamp(0, 9);
        let mut scaled = (value * 10_f64.powi(decimals)).round() as i64;
        while decimals > 0 && scaled % 10 == 0 {
            (scaled, decimals) = (scaled / 10, decimals - 1);
        }
        if decimals == 0 {
            return self.integer(scaled);
        }
        let mut buffer = itoa::Buffer::new();
        let text = buffer.format(scaled.unsigned_abs()).as_bytes();
        let (whole, fraction) = text.split_at(text.len().saturating_sub(decimals as usize));
        let sign: &[u8] = if scaled < 0 { b"-" } else { b"" };
        let zeros = &b"000000000"[..decimals as usize - fraction.len()];
        for part in [sign, whole, b".", zeros, fraction, b" "] {
            self.stream.write(part);
        }
    }

    fn matrix(&mut self, transform: Affine, operator: &str) {
        transform.as_coeffs().into_iter().for_each(|value| self.real(value, 7));
        self.operator(operator);
    }

    /// Writes `transform`, which leads to device space, as the operands of `cm` or `Tm`.
    pub fn placement(&mut self, transform: Affine, operator: &str) {
        self.matrix(transform.then_scale(UNITS), operator);
    }

    /// Writes the name of `resource`, and lists it.
    pub fn name(&mut self, resource: Resource) {
        self.resources.add(resource);
        for part in ["/", &resource.name(), " "] {
            self.stream.write(part.as_bytes());
        }
    }

    /// Strokes the path that is still open. It must be called before any other operator.
    #[inline]
    pub fn end_stroke(&mut self) {
        if self.unstroked.take().is_some() {
            self.operator("S");
        }
    }

    pub fn save(&mut self) {
        self.end_stroke();
        self.saved.push(self.state);
        self.operator("q");
    }

    pub fn restore(&mut self) {
        self.end_stroke();
        if let Some(state) = self.saved.pop() {
            self.state = state;
            self.operator("Q");
        }
    }

    /// Sets the alpha of fills, text, shadings, images and forms.
    pub fn set_fill_alpha(&mut self, alpha: u8) {
        self.set_alpha(0, alpha);
    }

    fn set_alpha(&mut self, index: usize, alpha: u8) {
        self.end_stroke();
        if std::mem::replace(&mut self.state.transparency[index], !alpha) != !alpha {
            self.name(Resource::Alpha { is_of_strokes: index == 1, alpha });
            self.operator("gs");
        }
    }

    /// A grey is given as such, so that a press prints it with black ink alone.
    fn colour(&mut self, Colour { red, green, blue, .. }: Colour, [grey, rgb]: [&str; 2]) {
        let is_grey = red == green && green == blue;
        for &component in &[red, green, blue][..if is_grey { 1 } else { 3 }] {
            self.real(unit(component), 3);
        }
        self.operator(if is_grey { grey } else { rgb });
    }

    pub fn set_fill_colour(&mut self, colour: Colour) {
        self.set_fill_alpha(colour.alpha);
        if changes(&mut self.state.fill, Colour { alpha: 255, ..colour }) {
            self.colour(colour, ["g", "rg"]);
        }
    }

    pub fn set_fill_pattern(&mut self, pattern: Ref) {
        self.set_fill_alpha(255);
        self.state.fill = None;
        self.stream.write(b"/Pattern cs ");
        self.name(Resource::Object(Kind::Pattern, pattern));
        self.operator("scn");
    }

    /// The font has the size 1, and the text matrix scales it.
    pub fn set_font(&mut self, font: Ref) {
        if changes(&mut self.state.font, font) {
            self.name(Resource::Object(Kind::Font, font));
            self.operator("1 Tf");
        }
    }

    fn set_pen(&mut self, pen: &Pen, dashes: Option<&Dashes>) {
        self.set_alpha(1, pen.colour.alpha);
        if changes(&mut self.state.stroke, Colour { alpha: 255, ..pen.colour }) {
            self.colour(pen.colour, ["G", "RG"]);
        }
        if changes(&mut self.state.width, pen.width) {
            // A width of 0 would ask for the thinnest line that the device has.
            self.real((pen.width.min(FARTHEST_REACH) * UNITS).max(1e-3), 4);
            self.operator("w");
        }
        if changes(&mut self.state.cap, pen.cap) {
            self.operator(match pen.cap {
                Cap::Butt => "0 J",
                Cap::Round => "1 J",
                Cap::Square => "2 J",
            });
        }
        if changes(&mut self.state.join, pen.join) {
            self.operator(match pen.join {
                Join::Miter => "0 j",
                Join::Round => "1 j",
                Join::Bevel => "2 j",
            });
        }
        if pen.join == Join::Miter && changes(&mut self.state.mitre_limit, pen.mitre_limit) {
            self.real(pen.mitre_limit, 4);
            self.operator("M");
        }
        if !std::mem::replace(&mut self.state.is_solid, dashes.is_none()) || dashes.is_some() {
            self.stream.write(b"[");
            // The error of the lengths adds up along a line, so they are not rounded to units.
            dashes.iter().flat_map(|it| &it.lengths).for_each(|it| self.real(it * UNITS, 6));
            self.stream.write(b"]");
            self.real(dashes.map_or(0.0, |it| it.phase * UNITS), 6);
            self.operator("d");
        }
    }

    fn guard_for(&self, pen: &Pen) -> Guard {
        Guard::new(self.window, pen.reach().min(FARTHEST_REACH))
    }

    /// Whether `path` is written as it is, which dashes need in order to keep their places.
    pub fn keeps(&self, path: &[PathEl], pen: &Pen) -> bool {
        self.guard_for(pen).holds(path)
    }

    pub fn stroke(&mut self, path: &[PathEl], pen: &Pen, dashes: Option<&Dashes>) {
        if path.len() < 2 {
            return;
        }
        let joined = self.unstroked.filter(|(open, count)| {
            open == pen && dashes.is_none() && count + path.len() <= LONGEST_JOINED
        });
        if joined.is_none() {
            self.set_pen(pen, dashes);
            self.painted += 1;
        }
        self.path(path, self.guard_for(pen), false);
        self.unstroked = Some((*pen, joined.map_or(0, |it| it.1) + path.len()));
        if dashes.is_some() || !pen.colour.is_opaque() {
            self.end_stroke();
        }
    }

    /// Fills `path` with the colour or the pattern that is set.
    pub fn fill(&mut self, path: &[PathEl], rule: FillRule) {
        self.area(path);
        self.painted += 1;
        self.operator(if rule == FillRule::EvenOdd { "f*" } else { "f" });
    }

    /// Narrows the clip until the state is restored.
    pub fn clip(&mut self, path: &[PathEl], rule: FillRule) {
        self.area(path);
        self.operator(if rule == FillRule::EvenOdd { "W* n" } else { "W n" });
    }

    fn area(&mut self, path: &[PathEl]) {
        self.end_stroke();
        if path.len() < 2 {
            return self.operator("0 0 0 0 re");
        }
        self.path(path, Guard::new(self.window, 0.0), true);
    }

    /// Draws an image or a form.
    pub fn show(&mut self, object: Ref) {
        self.end_stroke();
        self.painted += 1;
        self.name(Resource::Object(Kind::XObject, object));
        self.operator("Do");
    }

    /// Composites `layer`, which stays within `bounds`, as a whole.
    pub fn composite(
        &mut self,
        mut layer: Content<'_>,
        bounds: Rect,
        alpha: u8,
        file: &mut File,
    ) -> Result<()> {
        layer.end_stroke();
        if layer.painted == 0 {
            return Ok(());
        }
        // One object that has no alpha of its own needs no group around it.
        let is_simple = layer.painted == 1 && layer.resources.suit_any_content();
        if let Some(operators) = layer.stream.plain().filter(|_| is_simple) {
            self.set_alpha(0, alpha);
            self.set_alpha(1, alpha);
            self.save();
            self.stream.write(operators);
            self.restore();
            self.resources.merge(&layer.resources);
            self.painted += 1;
        } else {
            self.set_fill_alpha(alpha);
            self.show(layer.into_group(bounds, false, file)?);
        }
        Ok(())
    }

    /// Adds it to `file` as a transparency group, which is grey if it is for a soft mask.
    pub fn into_group(mut self, bounds: Rect, is_mask: bool, file: &mut File) -> Result<Ref> {
        self.end_stroke();
        let (data, resources) = (self.stream.finish()?, self.resources);
        file.add(data.bytes.len() + 2 * ITEM * resources.len(), |pdf, id| {
            let mut form = pdf.form_xobject(id, &data.bytes);
            data.declare(&mut form);
            form.bbox(rectangle(bounds.scale_from_origin(UNITS).expand()));
            resources.write(form.resources());
            let mut group = form.group();
            group.transparency();
            if is_mask {
                group.color_space().device_gray();
            }
        })
    }
}

/// A component from 0 to 1. It is a little high, since some readers truncate when they scale it.
pub(super) fn unit(component: u8) -> f64 {
    (f64::from(component) * 1e3 / 255.0).ceil() / 1e3
}
