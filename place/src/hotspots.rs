//! The hotspots of a picture, as plain data.

use webcgm::{
    Budget, Document, Reservation,
    dom::{AttributeName, Rect, Structure},
};

use crate::{console::counted, links::Filter, rectangle::intersection, xml::cleaned};

/// Its texts hold only characters that XML allows.
pub struct Hotspot {
    pub id: String,
    pub names: Vec<String>,
    /// Empty if it has none.
    pub screentip: String,
    pub links: Vec<Link>,
    /// The bounds in NVDC of its region, or else of what it draws, within the window.
    pub bounds: Rect,
}

pub struct Link {
    pub uri: String,
    pub title: String,
}

impl Hotspot {
    /// What a label says: the screentip, or else the first link's title, a name or the id.
    pub fn caption(&self) -> &str {
        let title = self.links.first().map(|link| &link.title);
        let mut texts = [&self.screentip].into_iter().chain(title).chain(&self.names);
        texts.find(|text| !text.trim().is_empty()).unwrap_or(&self.id)
    }
}

/// The hotspots in `window`, in the order of the metafile, and the memory that they hold.
pub fn collect(
    document: &Document,
    window: Rect,
    budget: &Budget,
    warnings: &mut Vec<String>,
) -> webcgm::Result<(Vec<Hotspot>, Reservation)> {
    // Without its view context, an object's target is its own place.
    let mut document = document.clone();
    let framed = |it: &Structure<'_>| it.attribute(AttributeName::ViewContext).is_some();
    let nodes: Vec<_> = document.picture().hotspots().filter(framed).map(|it| it.id()).collect();
    for node in nodes {
        document.remove_attribute(node, AttributeName::ViewContext)?;
    }
    let picture = document.picture();
    let whole = Rect::new(0.0, 0.0, picture.width(), picture.height());
    let (mut hotspots, mut held) = (Vec::new(), budget.reserve(0)?);
    let (mut filter, mut outside, mut refused) = (Filter::new(budget)?, Vec::new(), Vec::new());
    for object in picture.hotspots() {
        budget.poll()?;
        let place = object.target_rect();
        let Some(bounds) = place.and_then(|it| intersection(it, window)) else {
            // What a fragment has zoomed away from is not missed.
            if picture.view() == whole || place.and_then(|it| intersection(it, whole)).is_none() {
                outside.push(object.aps_id());
            }
            continue;
        };
        held.resize(held.bytes() + memory_for(&object))?;
        let mut links = Vec::new();
        for link in object.links().iter().filter(|link| !link.uri.trim().is_empty()) {
            match filter.uri(&link.uri)? {
                Some(uri) => links.push(Link { uri, title: cleaned(&link.title) }),
                None => refused.push(object.aps_id()),
            }
        }
        hotspots.push(Hotspot {
            id: cleaned(object.aps_id()),
            names: object.names().iter().map(|name| cleaned(name)).collect(),
            screentip: cleaned(object.screentip().unwrap_or_default()),
            links,
            bounds,
        });
    }
    budget.poll()?;
    warnings.extend(warning("a hotspot outside what is placed is left out", &outside));
    warnings.extend(warning("a link that could run a script is left out", &refused));
    Ok((hotspots, held))
}

/// For the formats that have one link for each hotspot.
pub fn warn_of_further_links(hotspots: &[Hotspot]) -> Option<String> {
    let ids: Vec<_> = hotspots.iter().filter(|it| it.links.len() > 1).map(|it| &*it.id).collect();
    warning("only the first of a hotspot's links is written", &ids)
}

/// One warning for all the objects with these ids.
fn warning(message: &str, ids: &[&str]) -> Option<String> {
    let first: String = ids.first()?.chars().take(100).collect();
    Some(match ids.len() {
        1 => format!("'{first}': {message}"),
        count => format!("'{first}': {message} ({})", counted(count, "time")),
    })
}

/// Escaping can triple an address, and a list grows by doubling.
fn memory_for(object: &Structure<'_>) -> u64 {
    let links = object.links().iter().flat_map(|link| [&link.uri, &link.title]);
    let lists = links.chain(object.names()).map(String::as_str);
    let texts = lists.chain([object.aps_id()]).chain(object.screentip());
    (2 * size_of::<Hotspot>() + texts.map(|text| 64 + 3 * text.len()).sum::<usize>()) as u64
}
