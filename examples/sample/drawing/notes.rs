//! The border, the title, the callouts and the parts list.

use testkit::{Cgm, Interior, WHITE};

use super::projection::{V, project};
use super::{ACCENT, FINE, INK, Item, OUTLINE, numbered_items};

const GREY: [u8; 3] = [96, 108, 124];
const RULE: [u8; 3] = [200, 208, 218];

const BALLOON_RADIUS: f64 = 4.0;
const LIST_TOP_LEFT: V = V(176.0, 61.0);
const LIST_WIDTH: f64 = 92.0;
const ROW_HEIGHT: f64 = 5.5;

#[derive(Clone, Copy)]
pub enum Align {
    Left = 1,
    Centre = 2,
}

/// A line of text at its natural width, with capitals `height` high that are centred on `at`.
pub fn label(cgm: Cgm, at: V, height: f64, align: Align, text: &str) -> Cgm {
    let room = V(height * 1.25 * text.len() as f64, height);
    (cgm.restricted_text_type(4).character_height(height).text_alignment(align as i16, 3))
        .restricted_text(room, at, text)
}

pub fn sheet(cgm: Cgm) -> Cgm {
    const TITLE: &str = "Centrifugal pump CP-40";
    (cgm.interior_style(Interior::Empty).edged(RULE, OUTLINE).rectangle((5, 5), (275, 175)))
        .structure("title", "para", |cgm| {
            let cgm = cgm.content(TITLE).text_font_index(2).text_colour(INK);
            label(cgm, V(13.0, 164.5), 5.5, Align::Left, TITLE)
        })
        .text_font_index(1)
        .text_colour(GREY)
        .with(|cgm| label(cgm, V(13.25, 156.5), 3.0, Align::Left, "Figure 1. Exploded view"))
}

/// A link that goes to the part.
fn leading_to(item: &Item, number: usize, cgm: Cgm) -> Cgm {
    item.attributes(number, cgm).link(
        &format!("#id({},zoom+newHighlight)", item.id),
        item.title,
        "",
    )
}

pub fn callouts(cgm: Cgm) -> Cgm {
    cgm.each(numbered_items(), |cgm, (number, item)| {
        let centre = V(item.callout.0, item.callout.1);
        let region = [centre, centre + V(BALLOON_RADIUS, 0.0), centre + V(0.0, BALLOON_RADIUS)];
        cgm.grobject(&format!("callout-{number}"), |cgm| {
            balloon(leading_to(item, number, cgm).region(2, &region), number, item)
        })
    })
}

/// An item's number in a circle, with its leader line.
pub fn balloon(cgm: Cgm, number: usize, item: &Item) -> Cgm {
    let (centre, anchor) = (V(item.callout.0, item.callout.1), project(item.anchor));
    (cgm.line_colour(INK).line_width(FINE).polyline(&[centre, anchor]))
        .solid(INK)
        .edged(WHITE, FINE)
        .circle(anchor, 0.75)
        .solid(WHITE)
        .edged(INK, OUTLINE)
        .circle(centre, BALLOON_RADIUS)
        .text_font_index(2)
        .text_colour(INK)
        .with(|cgm| label(cgm, centre, 3.25, Align::Centre, &number.to_string()))
}

pub fn list(cgm: Cgm) -> Cgm {
    let corners = |row: usize| {
        let top_left = LIST_TOP_LEFT - V(0.0, ROW_HEIGHT * row as f64);
        [top_left, top_left + V(LIST_WIDTH, -ROW_HEIGHT)]
    };
    let cells = |cgm: Cgm, row: usize, texts: [&str; 4]| {
        let columns =
            [(7.0, Align::Centre), (17.0, Align::Left), (42.0, Align::Left), (85.0, Align::Centre)];
        cgm.each(columns.into_iter().zip(texts), |cgm, ((x, align), text)| {
            label(cgm, corners(row)[0] + V(x, -ROW_HEIGHT / 2.0), 2.25, align, text)
        })
    };
    (cgm.solid(ACCENT).edge_visibility(false).rectangle(corners(0)[0], corners(0)[1]))
        .text_font_index(2)
        .text_colour(WHITE)
        .with(|cgm| cells(cgm, 0, ["Item", "Part number", "Description", "Qty"]))
        .text_font_index(1)
        .text_colour(INK)
        .line_colour(RULE)
        .line_width(FINE)
        .each(numbered_items(), |cgm, (number, item)| {
            let (index, quantity) = (number.to_string(), item.quantity.to_string());
            let end = corners(number)[1];
            cgm.grobject(&format!("row-{number}"), |cgm| {
                let cgm = leading_to(item, number, cgm).region(1, &corners(number));
                cells(cgm, number, [&index, item.part_number, item.title, &quantity])
            })
            .polyline(&[end - V(LIST_WIDTH, 0.0), end])
        })
}
