//! Structures as groups that react to the pointer as 3.2.1.1 says.
//!
//! Nothing takes pointer events but the ink or the region of an interactive object, so what is
//! drawn over a hotspot does not shield it.

use kurbo::{Rect, Shape};

use super::{
    buffer::Buffer,
    links::{Anchor, Links},
    path::PathData,
    syntax::{Escaped, is_allowed, put},
};
use crate::{
    base::{Budget, Origin, Seen, WarningKind, Warnings},
    paint::backend::Group,
    scene::model::{Link, Picture},
};

/// What an open group passes on to its content.
#[derive(Clone, Copy)]
struct Inherited {
    visible: bool,
    /// Whether ink takes pointer events.
    reacts: bool,
    /// Whether the content belongs to an interactive object.
    in_hotspot: bool,
}

pub(super) struct Groups<'a> {
    /// Each with whether it opened an `a` element.
    open: Vec<(Inherited, bool)>,
    links: Links<'a>,
    ids: Seen,
    hotspots: Coverage,
    pub warnings: Warnings,
    pub has_layers: bool,
    /// Whether a fragment can reveal or mark anything, which takes a style sheet.
    pub has_targets: bool,
}

/// A structure's id as it stands in the output.
pub(super) fn xml_id(id: &str) -> String {
    id.chars().filter(|&c| is_allowed(c)).collect()
}

impl<'a> Groups<'a> {
    pub fn new(picture: &'a Picture, window: Rect, budget: &'a Budget) -> Self {
        Self {
            open: Vec::new(),
            links: Links::new(picture, budget),
            ids: Seen::default(),
            hotspots: Coverage { window, rows: [0; Coverage::SIDE] },
            warnings: Warnings::default(),
            has_layers: false,
            has_targets: false,
        }
    }

    fn inherited(&self) -> Inherited {
        let root = Inherited { visible: true, reacts: false, in_hotspot: false };
        self.open.last().map_or(root, |&(inherited, _)| inherited)
    }

    pub fn begin(&mut self, group: &Group<'_>, out: &mut Buffer<'_>) {
        let outer = self.inherited();
        let is_object = !matches!(group.kind, "layer" | "grnode");
        let is_hotspot = is_object && group.interactive;
        let inner = Inherited {
            visible: group.visible,
            reacts: group.interactive
                && if is_object { group.hit_area.is_none() } else { outer.reacts },
            in_hotspot: group.interactive && (is_object || outer.in_hotspot),
        };
        out.push_str("<g");
        self.identify(group, out);
        if inner.visible != outer.visible {
            put!(out, " visibility=\"{}\"", if inner.visible { "visible" } else { "hidden" });
        }
        if inner.reacts != outer.reacts {
            let events = if inner.reacts { "visiblePainted" } else { "none" };
            put!(out, " pointer-events=\"{events}\"");
        }
        out.push('>');
        let is_linked = is_hotspot && self.begin_hotspot(group, out);
        out.push('\n');
        self.open.push((inner, is_linked));
    }

    pub fn end(&mut self, out: &mut Buffer<'_>) {
        if let Some((_, is_linked)) = self.open.pop() {
            out.push_str(if is_linked { "</a></g>\n" } else { "</g>\n" });
        }
    }

    fn identify(&mut self, group: &Group<'_>, out: &mut Buffer<'_>) {
        let id = xml_id(group.id);
        if !id.is_empty() {
            let name = if self.ids.insert(&id) { "id" } else { "data-id" };
            put!(out, " {name}=\"{}\"", Escaped(group.id));
        }
        put!(out, " data-type=\"{}\"", Escaped(group.kind));
        let budget = out.budget;
        for (index, name) in
            group.names.iter().enumerate().take_while(|(_, it)| budget.allows(16 + it.len()))
        {
            match index {
                0 => put!(out, " data-name=\"{}\"", Escaped(name)),
                _ => put!(out, " data-name-{}=\"{}\"", index + 1, Escaped(name)),
            }
        }
        if group.kind == "layer" {
            let label = Escaped(group.label.unwrap_or(group.id));
            put!(out, " inkscape:groupmode=\"layer\" inkscape:label=\"{label}\"");
            self.has_layers = true;
            self.has_targets |= !group.visible;
        }
    }

    /// Writes the screentip, the links and the region. Returns whether an `a` element is open.
    fn begin_hotspot(&mut self, group: &Group<'_>, out: &mut Buffer<'_>) -> bool {
        let tooltip = group.tooltip.filter(|tooltip| !is_blank(tooltip));
        if let Some(tooltip) = tooltip {
            put!(out, "<title>{}</title>", Escaped(tooltip));
        }
        let mut is_linked = false;
        let (budget, mut others) = (out.budget, Buffer::new(out.budget));
        for Link { uri: iri, title, behavior } in group.links {
            // An address is copied several times, and escaping can triple it.
            let counted = budget.tick(64 + 4 * iri.len()).and(budget.afford(16 * iri.len()));
            if budget.or_stop(counted).is_none() {
                break;
            }
            let Some(anchor) = self.anchor(iri, behavior) else { continue };
            if is_linked {
                // Without a script there is no menu, so further links are only listed.
                write_anchor(&anchor, title, true, &mut others);
                others.push_str("</a>");
            } else {
                write_anchor(&anchor, title, tooltip.is_none(), out);
                is_linked = true;
            }
        }
        if others.len() > 0 {
            put!(out, "<g data-type=\"links\">{}</g>", others.as_str());
        }
        if let Some(area) = group.hit_area.filter(|area| !area.is_empty()) {
            let data = PathData::new(area.iter().copied(), budget);
            put!(out, "<path pointer-events=\"visibleFill\" d=\"{}\"/>", data.as_str());
            let segments = kurbo::segments(area.iter().copied()).take_while(|_| budget.allows(8));
            let bounds = segments.map(|segment| segment.bounding_box()).reduce(|a, b| a.union(b));
            self.hotspots.add(bounds.unwrap_or_default());
        }
        is_linked
    }

    fn anchor(&mut self, iri: &str, behavior: &str) -> Option<Anchor> {
        if iri.trim().is_empty() {
            return None;
        }
        let anchor = self.links.anchor(iri, behavior);
        match &anchor {
            Some(anchor) => self.has_targets |= anchor.href.starts_with('#'),
            None => self.warnings.push(
                WarningKind::Unsupported,
                Origin::default(),
                "a link that could run a script is left out of the SVG",
            ),
        }
        anchor
    }

    /// Notes an area that is being filled.
    pub fn note_filled(&mut self, bounds: impl FnOnce() -> Rect) {
        if self.inherited().reacts {
            self.hotspots.add(bounds());
        }
    }

    /// Whether text in `bounds` should take the pointer, which starts a selection, although it is
    /// not part of a hotspot. It may unless it would shield one.
    pub fn lets_text_be_selected(&self, bounds: Rect) -> bool {
        !self.inherited().in_hotspot && !self.hotspots.touches(bounds)
    }
}

/// Whether nothing of `text` would show, once what XML forbids has been dropped.
fn is_blank(text: &str) -> bool {
    text.chars().all(|c| c.is_whitespace() || !is_allowed(c))
}

fn write_anchor(anchor: &Anchor, title: &str, shows_title: bool, out: &mut Buffer<'_>) {
    put!(out, "<a href=\"{}\"", Escaped(&anchor.href));
    if let Some(target) = &anchor.target {
        put!(out, " target=\"{}\"", Escaped(target));
    }
    match title {
        _ if is_blank(title) => out.push('>'),
        _ if shows_title => put!(out, "><title>{}</title>", Escaped(title)),
        _ => put!(out, " aria-label=\"{}\">", Escaped(title)),
    }
}

/// A coarse map of the window, with a bit for each cell that a hotspot may touch.
struct Coverage {
    window: Rect,
    rows: [u128; Self::SIDE],
}

impl Coverage {
    const SIDE: usize = u128::BITS as usize;

    fn add(&mut self, bounds: Rect) {
        let (rows, columns) = self.cells(bounds);
        self.rows[rows].iter_mut().for_each(|row| *row |= columns);
    }

    fn touches(&self, bounds: Rect) -> bool {
        let (rows, columns) = self.cells(bounds);
        self.rows[rows].iter().any(|row| row & columns != 0)
    }

    fn cells(&self, bounds: Rect) -> (std::ops::RangeInclusive<usize>, u128) {
        let cell =
            |at: f64, side: f64| ((at / side * Self::SIDE as f64) as usize).min(Self::SIDE - 1);
        let bounds = bounds.abs();
        let [left, right] = [bounds.x0, bounds.x1].map(|x| cell(x, self.window.width()));
        let [top, bottom] = [bounds.y0, bounds.y1].map(|y| cell(y, self.window.height()));
        (top..=bottom, (u128::MAX << left) & (u128::MAX >> (Self::SIDE - 1 - right)))
    }
}
