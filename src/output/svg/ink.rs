//! Gathers fills, strokes and glyphs into few elements without changing the picture.

use kurbo::{Affine, Cap, Join, PathEl};

use super::{
    buffer::Buffer,
    path::PathData,
    syntax::{Fixed, Matrix, Paint, Real, put},
};
use crate::{
    base::Colour,
    paint::backend::{Dashes, Pen},
};

/// Bytes of path data at which a new element is begun. XML parsers refuse huge attributes.
const LONGEST_PATH: usize = 1 << 17;
const MOST_OPEN_PENS: usize = 16;

#[derive(Default)]
pub(super) struct Ink<'a> {
    /// Strokes not yet written. All have one opaque colour, so their order does not matter.
    strokes: Vec<(StrokeStyle, PathData<'a>)>,
    open: Option<Open<'a>>,
    /// The first pen, whose shape the root element hands down.
    shared: Option<Pen>,
}

/// A pen, and the attributes for its dashes.
#[derive(PartialEq)]
pub(super) struct StrokeStyle {
    pub pen: Pen,
    /// Empty for a solid line.
    dashes: String,
}

impl StrokeStyle {
    pub fn solid(pen: &Pen) -> Self {
        Self { pen: *pen, dashes: String::new() }
    }

    pub fn dashed(pen: &Pen, dashes: &Dashes) -> Self {
        // The error of the lengths adds up along a line, so they have more digits than coordinates.
        let lengths: Vec<_> = dashes.lengths.iter().map(|&it| Real(it, 5).to_string()).collect();
        let mut text = format!(" stroke-dasharray=\"{}\"", lengths.join(" "));
        if Fixed::new(dashes.phase) != Fixed(0) {
            put!(text, " stroke-dashoffset=\"{}\"", Fixed::new(dashes.phase));
        }
        Self { pen: *pen, dashes: text }
    }
}

/// An element that what comes next may join.
enum Open<'a> {
    /// Not yet written, since its edge may follow.
    Fill { attributes: String, data: PathData<'a> },
    /// A group of glyphs. `transform` is the first one's.
    Glyphs { transform: Affine, colour: Colour },
}

impl<'a> Ink<'a> {
    /// `colour` is that of the fill, if it has only one.
    pub fn fill(
        &mut self,
        path: &[PathEl],
        attributes: String,
        colour: Option<Colour>,
        out: &mut Buffer<'a>,
    ) {
        self.prepare(colour, out);
        self.open =
            Some(Open::Fill { attributes, data: PathData::new(path.iter().copied(), out.budget) });
    }

    pub fn stroke(&mut self, path: &[PathEl], style: StrokeStyle, out: &mut Buffer<'a>) {
        let pen = style.pen;
        let shared = *self.shared.get_or_insert(pen);
        if self.strokes.is_empty()
            && let Some(Open::Fill { attributes, data }) = &self.open
            && data.as_str() == PathData::new(path.iter().copied(), out.budget).as_str()
        {
            put!(out, "<path{attributes}");
            finish_stroke(&style, &shared, data, out);
            self.open = None;
            return;
        }
        self.prepare(Some(pen.colour), out);
        let index = self.strokes.iter().position(|(open, _)| *open == style).unwrap_or_else(|| {
            self.strokes.push((style, PathData::new([], out.budget)));
            self.strokes.len() - 1
        });
        let data = &mut self.strokes[index].1;
        data.extend(path.iter().copied());
        if data.as_str().len() > LONGEST_PATH
            || self.strokes.len() > MOST_OPEN_PENS
            || !pen.colour.is_opaque()
        {
            self.flush(out);
        }
    }

    /// Draws the outline that is defined as `id`.
    pub fn glyph(&mut self, id: &str, transform: Affine, colour: Colour, out: &mut Buffer<'a>) {
        let offset = match self.open {
            Some(Open::Glyphs { transform: first, colour: same })
                if same == colour && first.as_coeffs()[..4] == transform.as_coeffs()[..4] =>
            {
                (first.inverse() * transform).translation()
            }
            _ => {
                self.prepare(Some(colour), out);
                let (matrix, fill) = (Matrix(transform), Paint("fill", colour));
                put!(out, "<g transform=\"{matrix}\"{fill} fill-rule=\"nonzero\">");
                self.open = Some(Open::Glyphs { transform, colour });
                kurbo::Vec2::ZERO
            }
        };
        put!(out, "<use xlink:href=\"#{id}\"");
        for (name, value) in [('x', Fixed::new(offset.x)), ('y', Fixed::new(offset.y))] {
            if value != Fixed(0) {
                put!(out, " {name}=\"{value}\"");
            }
        }
        out.push_str("/>");
    }

    /// Writes whatever ink of `colour` must not be drawn before.
    fn prepare(&mut self, colour: Option<Colour>, out: &mut Buffer<'a>) {
        match self.strokes.first() {
            Some((style, _)) if Some(style.pen.colour) != colour => self.flush(out),
            _ => self.close(out),
        }
    }

    /// Ends the open element, so that an invisible one can follow.
    pub fn close(&mut self, out: &mut Buffer<'a>) {
        match self.open.take() {
            Some(Open::Fill { attributes, data }) => {
                put!(out, "<path{attributes} d=\"{}\"/>\n", data.as_str());
            }
            Some(Open::Glyphs { .. }) => out.push_str("</g>\n"),
            None => {}
        }
    }

    /// Writes everything.
    pub fn flush(&mut self, out: &mut Buffer<'a>) {
        self.close(out);
        let Some(shared) = &self.shared else { return };
        for (style, data) in self.strokes.drain(..) {
            out.push_str("<path");
            finish_stroke(&style, shared, &data, out);
        }
    }

    /// The attributes that the root element must have.
    pub fn shared_attributes(&self) -> String {
        let attributes = self.shared.iter().flat_map(shape_of);
        attributes.map(|(name, value)| format!(" stroke-{name}=\"{value}\"")).collect()
    }
}

fn finish_stroke(style: &StrokeStyle, shared: &Pen, data: &PathData<'_>, out: &mut Buffer<'_>) {
    let StrokeStyle { pen, dashes } = style;
    put!(out, "{}", Paint("stroke", pen.colour));
    for ((name, value), (_, inherited)) in shape_of(pen).into_iter().zip(shape_of(shared)) {
        if value != inherited {
            put!(out, " stroke-{name}=\"{value}\"");
        }
    }
    put!(out, "{dashes} d=\"{}\"/>\n", data.as_str());
}

fn shape_of(pen: &Pen) -> [(&'static str, String); 4] {
    let cap = match pen.cap {
        Cap::Butt => "butt",
        Cap::Square => "square",
        Cap::Round => "round",
    };
    let join = match pen.join {
        Join::Bevel => "bevel",
        Join::Miter => "miter",
        Join::Round => "round",
    };
    [
        ("width", Real(pen.width, if pen.width < 10.0 { 3 } else { 5 }).to_string()),
        ("linecap", cap.into()),
        ("linejoin", join.into()),
        ("miterlimit", Real(pen.mitre_limit, 3).to_string()),
    ]
}
