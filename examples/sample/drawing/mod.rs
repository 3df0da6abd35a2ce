//! An exploded view of an invented pump, on a sheet of 280 by 180 mm.

mod notes;
mod parts;
mod projection;
mod section;
mod solids;

use testkit::{Cgm, Mode};

const INK: [u8; 3] = [28, 36, 48];
const ACCENT: [u8; 3] = [23, 92, 160];
const OUTLINE: f64 = 0.3125;
const FINE: f64 = 0.1875;

/// An entry of the parts list.
struct Item {
    id: &'static str,
    title: &'static str,
    part_number: &'static str,
    quantity: u32,
    draw: fn(Cgm) -> Cgm,
    /// Where its leader line ends: along the pump's axis, to the left of it, and above it.
    anchor: [f64; 3],
    /// The middle of its callout on the sheet.
    callout: (f64, f64),
}

/// From the front to the back. They are numbered from 1.
#[rustfmt::skip]
const ITEMS: [Item; 8] = [
    Item { id: "bolts", title: "Casing bolt", part_number: "CP-0816", quantity: 4,
        draw: parts::bolts, anchor: [5.5, 0.0, 25.0], callout: (23.0, 83.0) },
    Item { id: "casing", title: "Casing", part_number: "CP-1100", quantity: 1,
        draw: parts::casing, anchor: [62.0, -19.0, -16.5], callout: (104.0, 24.0) },
    Item { id: "impeller", title: "Impeller", part_number: "CP-1210", quantity: 1,
        draw: parts::impeller, anchor: [106.0, -3.0, 17.0], callout: (98.0, 112.0) },
    Item { id: "gasket", title: "Gasket", part_number: "CP-1305", quantity: 1,
        draw: parts::gasket, anchor: [134.0, 3.0, 21.0], callout: (120.0, 122.0) },
    Item { id: "back-plate", title: "Back plate", part_number: "CP-1400", quantity: 1,
        draw: parts::back_plate, anchor: [160.0, 8.0, 24.5], callout: (141.0, 132.0) },
    Item { id: "shaft", title: "Shaft", part_number: "CP-2010", quantity: 1,
        draw: parts::shaft, anchor: [213.0, -2.0, 3.0], callout: (180.0, 134.0) },
    Item { id: "bearing", title: "Ball bearing", part_number: "CP-2204", quantity: 1,
        draw: parts::bearing, anchor: [244.5, -2.0, 10.8], callout: (204.0, 146.0) },
    Item { id: "housing", title: "Bearing housing", part_number: "CP-2300", quantity: 1,
        draw: parts::housing, anchor: [280.0, -4.0, 13.0], callout: (232.0, 160.0) },
];

impl Item {
    /// The attributes of all that stands for this item: the part, its callout and its row.
    fn attributes(&self, number: usize, cgm: Cgm) -> Cgm {
        cgm.name(&format!("item-{number}")).screentip(self.title)
    }
}

fn numbered_items() -> impl DoubleEndedIterator<Item = (usize, &'static Item)> {
    ITEMS.iter().enumerate().map(|(index, item)| (index + 1, item))
}

/// The bytes of the sample.
pub fn metafile() -> Vec<u8> {
    let layer = |cgm: Cgm, id, name, description, draw: fn(Cgm) -> Cgm| {
        cgm.layer(id, name, |cgm| draw(cgm.layer_description(description)))
    };
    blank("sample")
        .with(|cgm| layer(cgm, "sheet", "Sheet", "The border and the title", notes::sheet))
        .with(|cgm| layer(cgm, "parts", "Parts", "The exploded view", pump))
        .with(|cgm| layer(cgm, "detail", "Detail", "A section of the bearing", section::bearing))
        .with(|cgm| layer(cgm, "callouts", "Callouts", "Item numbers", notes::callouts))
        .with(|cgm| layer(cgm, "parts-list", "Parts list", "The table of items", notes::list))
        .finish()
}

/// The information control number of [`plain_metafile`].
pub const ICN: &str = "ICN-PUMP0-00002-001-01";

/// The pump as many S1000D figures come: with its item numbers and its ICN as plain text, and
/// without structures.
pub fn plain_metafile() -> Vec<u8> {
    blank(ICN)
        .each(numbered_items().rev(), |cgm, (number, item)| {
            parts::centre_lines((item.draw)(cgm), number)
        })
        .each(numbered_items(), |cgm, (number, item)| notes::balloon(cgm, number, item))
        .text_font_index(1)
        .with(|cgm| notes::label(cgm, projection::V(222.0, 8.0), 2.5, notes::Align::Left, ICN))
        .finish()
}

fn blank(id: &str) -> Cgm {
    Cgm::new(280, 180)
        .metafile_id(id)
        .picture_id("exploded-view")
        .font_list(&["Helvetica", "Helvetica-Bold"])
        .interior_style_mode(Mode::Absolute)
        .hatch_style_definition(-1, false, [(1, 1), (1, 1)], 1.125, &[(1, 1)])
        .hatch_style_definition(-2, false, [(-1, 1), (-1, 1)], 1.125, &[(1, 1)])
        .line_type_definition(-1, 9.0, &[12, 2, 2, 2])
}

fn pump(cgm: Cgm) -> Cgm {
    cgm.grobject("pump", |cgm| {
        cgm.each(numbered_items().rev(), |cgm, (number, item)| {
            let part = |cgm| {
                let cgm = item.attributes(number, cgm).name(item.part_number);
                let cgm = cgm.link(&format!("#name(item-{number},newHighlight)"), "Select", "");
                match item.id {
                    "bearing" => cgm.link("#id(section,zoom)", "Show its section", ""),
                    _ => cgm,
                }
                .with(item.draw)
            };
            cgm.grobject(item.id, part).with(|cgm| parts::centre_lines(cgm, number))
        })
    })
}
