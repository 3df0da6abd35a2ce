//! Hotspots as annotations.
//!
//! A link becomes a link annotation. Few readers show the description of one, so a screentip also
//! becomes an invisible push button with a tooltip, which all the common readers show.

use std::sync::Arc;

use kurbo::{Affine, Rect, Shape};
use pdf_writer::{
    Name, Ref, TextStr,
    types::{AnnotationType, HighlightEffect},
    writers::Annotation,
};

use super::{
    file::{File, displayable, rectangle, string_bytes},
    links::{Address, Jump},
};
use crate::{
    base::{Budget, Origin, Reservation, Result, WarningKind, Warnings, path::subpaths},
    paint::backend::Group,
};

/// A region with more parts than this gets one annotation around them all.
const MOST_PARTS: usize = 16;

/// PDF has no menu of links, so up to this many share a hotspot side by side.
const MOST_LINKS: usize = 8;

/// No side of an annotation is shorter, in the page's units, so that a line can be pointed at.
const SHORTEST_SIDE: f64 = 3.0;

/// The bit of a field's flags that makes a button a push button (ISO 32000-1, table 226).
const PUSH_BUTTON: i32 = 1 << 16;

/// What an object does under the pointer. An object within it takes over what it lacks itself,
/// since its annotation lies on top.
#[derive(Clone, Default)]
pub(super) struct Reaction {
    tooltip: Option<Arc<str>>,
    /// Each with its title.
    links: Arc<[(Address, String)]>,
}

struct Hotspot {
    /// On the page.
    area: Rect,
    reaction: Reaction,
    layer: Option<Ref>,
}

/// Those of one page.
pub(super) struct Hotspots {
    list: Vec<Hotspot>,
    window: Rect,
    to_page: Affine,
    held: Reservation,
}

/// The annotations that have been written for a page.
#[derive(Default)]
pub(super) struct Written {
    pub annotations: Vec<Ref>,
    /// Those of them that are fields of the document's form.
    pub fields: Vec<Ref>,
}

impl Hotspots {
    /// They count against `budget`, which must last until the file ends.
    pub fn new(window: Rect, to_page: Affine, budget: &Budget) -> Self {
        Self { list: Vec::new(), window, to_page, held: budget.reservation() }
    }

    /// Adds the interactive object `group` if it reacts, and gives what its content inherits.
    pub fn add(
        &mut self,
        group: &Group<'_>,
        inherited: Reaction,
        layer: Option<Ref>,
        warnings: &mut Warnings,
        budget: &Budget,
    ) -> Result<Reaction> {
        let tooltip = group.tooltip.unwrap_or_default();
        budget.tick(tooltip.len())?;
        self.held.add(3 * tooltip.len())?;
        let tooltip = Some(displayable(tooltip)).filter(|tooltip| !tooltip.is_empty());
        let links = self.links_of(group, warnings, budget)?;
        if tooltip.is_none() && links.is_empty() {
            return Ok(inherited);
        }
        // The title of an object's own link says more of it than the screentip of its parent.
        let has_title = links.iter().any(|(_, title)| !title.is_empty());
        let reaction = Reaction {
            tooltip: tooltip.map(Arc::from).or(inherited.tooltip.filter(|_| !has_title)),
            links: if links.is_empty() { inherited.links } else { links.into() },
        };
        let hit_area = group.hit_area.unwrap_or_default();
        budget.tick(8 * hit_area.len())?;
        let mut parts: Vec<_> =
            subpaths(hit_area).take(MOST_PARTS + 1).map(|part| part.bounding_box()).collect();
        if parts.len() > MOST_PARTS {
            parts = vec![hit_area.bounding_box()];
        }
        for (index, &part) in parts.iter().enumerate() {
            let is_inner = |(other, &around): (usize, &Rect)| {
                around.contains_rect(part) && (around != part || other < index)
            };
            if part.overlaps(self.window) && !parts.iter().enumerate().any(is_inner) {
                let area = self.to_page.transform_rect_bbox(part.intersect(self.window));
                let size = area.size().max((SHORTEST_SIDE, SHORTEST_SIDE).into());
                let area = Rect::from_center_size(area.center(), size);
                self.held.make_room(&mut self.list, 1)?;
                self.list.push(Hotspot { area, reaction: reaction.clone(), layer });
            }
        }
        Ok(reaction)
    }

    fn links_of(
        &mut self,
        group: &Group<'_>,
        warnings: &mut Warnings,
        budget: &Budget,
    ) -> Result<Vec<(Address, String)>> {
        let mut links = Vec::new();
        for link in group.links {
            budget.tick(64 + 4 * link.uri.len() + link.title.len())?;
            if links.len() == MOST_LINKS {
                let message =
                    format!("only the first {MOST_LINKS} links of an object are in the PDF");
                warnings.push(WarningKind::Unsupported, Origin::default(), message);
                break;
            }
            // An address is copied several times, and escaping can triple it.
            self.held.add(512 + 16 * link.uri.len() + 2 * link.title.len())?;
            links
                .extend(Address::new(&link.uri, warnings).map(|it| (it, displayable(&link.title))));
        }
        Ok(links)
    }

    /// Writes the annotations of `page`. `resolve` says where an address leads, if anywhere.
    pub fn write(
        &self,
        page: Ref,
        file: &mut File,
        mut resolve: impl FnMut(&Address) -> Option<Jump>,
    ) -> Result<Written> {
        // Later annotations lie on top, so a small one is never shielded by a large one.
        let mut list: Vec<_> = self.list.iter().collect();
        list.sort_by(|a, b| b.area.area().total_cmp(&a.area.area()));
        let mut written = Written::default();
        for Hotspot { area, reaction: Reaction { tooltip, links }, layer } in list {
            file.budget.tick(links.iter().map(|(address, _)| 256 + address.len()).sum())?;
            let jumps = links.iter().filter_map(|(to, title)| Some((Some(resolve(to)?), &**title)));
            let mut jumps: Vec<_> = jumps.collect();
            if jumps.is_empty() {
                jumps.push((None, ""));
            }
            let width = area.width() / jumps.len() as f64;
            for (index, (jump, title)) in jumps.iter().enumerate() {
                let x0 = area.x0 + width * index as f64;
                let text = match tooltip.as_deref() {
                    Some(tooltip) if jumps.len() > 1 && !title.is_empty() => {
                        format!("{tooltip}\n{title}")
                    }
                    tooltip => tooltip.unwrap_or(title).to_owned(),
                };
                let area = Rect { x0, x1: x0 + width, ..*area };
                let strip = Strip { page, area, layer: *layer, jump: jump.as_ref(), text: &text };
                strip.write(file, &mut written)?;
            }
        }
        Ok(written)
    }
}

/// The part of a hotspot that has one link, or all of one that has none.
struct Strip<'a> {
    page: Ref,
    area: Rect,
    layer: Option<Ref>,
    jump: Option<&'a Jump>,
    text: &'a str,
}

impl Strip<'_> {
    fn write(&self, file: &mut File, written: &mut Written) -> Result<()> {
        let bytes = 2 * string_bytes(self.text) + self.jump.map_or(0, Jump::bytes);
        if self.jump.is_some() {
            written.annotations.push(file.add(bytes, |pdf, id| {
                let mut link = pdf.annotation(id);
                self.describe(link.subtype(AnnotationType::Link));
            })?);
        }
        if self.text.is_empty() {
            return Ok(());
        }
        let blank = file.share("blank", |file| {
            file.add(0, |pdf, id| {
                pdf.form_xobject(id, b"")
                    .bbox(rectangle(Rect::new(0.0, 0.0, 1.0, 1.0)))
                    .resources();
            })
        })?;
        let button = file.add(bytes, |pdf, id| {
            let mut button = pdf.annotation(id);
            self.describe(button.subtype(AnnotationType::Widget));
            button.highlight(HighlightEffect::None).appearance().normal().stream(blank);
            button.pair(Name(b"FT"), Name(b"Btn")).pair(Name(b"Ff"), PUSH_BUTTON);
            button.pair(Name(b"T"), TextStr(&format!("screentip{}", id.get())));
            button.pair(Name(b"TU"), TextStr(self.text));
        })?;
        written.annotations.push(button);
        written.fields.push(button);
        Ok(())
    }

    fn describe(&self, annotation: &mut Annotation<'_>) {
        annotation.rect(rectangle(self.area)).border(0.0, 0.0, 0.0, None).page(self.page);
        if !self.text.is_empty() {
            annotation.contents(TextStr(self.text));
        }
        if let Some(layer) = self.layer {
            annotation.pair(Name(b"OC"), layer);
        }
        if let Some(jump) = self.jump {
            jump.write(annotation.action());
        }
    }
}
