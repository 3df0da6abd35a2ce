//! What holds the pages together: their tree, the bookmarks, named destinations and the catalogue.

use std::collections::BTreeMap;

use pdf_writer::{Name, Ref, Str, TextStr, types::PageMode};

use super::{
    builder::Page,
    file::{File, ITEM, rectangle, string_bytes},
    layers::{self, Layer},
    links::{Directory, Place},
};
use crate::base::{Origin, Result, Warning, Warnings};

/// Writes all that depends on more than one page, and gives the warnings of links.
pub(super) fn write(
    pages: &[Page],
    layers: &[Layer],
    title: &str,
    file: &mut File,
) -> Result<Vec<Warning>> {
    let (fields, warnings) = write_pages(pages, file)?;
    let outline = add_outline(pages, file)?;
    let destinations = add_destinations(pages, file)?;
    let information = file.allocate()?;
    file.put(string_bytes(title), |pdf| {
        let mut information = pdf.document_info(information);
        information.producer(TextStr("webcgm"));
        if !title.is_empty() {
            information.title(TextStr(title));
        }
    })?;
    file.put((3 * layers.len() + fields.len()) * ITEM, |pdf| {
        let mut catalogue = pdf.catalog(File::CATALOGUE);
        catalogue.pages(File::PAGE_TREE);
        if let Some(outline) = outline {
            catalogue.outlines(outline).page_mode(PageMode::UseOutlines);
        }
        if let Some(destinations) = destinations {
            catalogue.names().pair(Name(b"Dests"), destinations);
        }
        if !fields.is_empty() {
            catalogue.form().fields(fields);
        }
        if !layers.is_empty() {
            layers::write_properties(layers, &mut catalogue);
        }
    })?;
    Ok(warnings)
}

/// Gives the fields of the document's form, and the warnings.
fn write_pages(pages: &[Page], file: &mut File) -> Result<(Vec<Ref>, Vec<Warning>)> {
    let (directory, mut fields) = (Directory::new(pages, &file.budget)?, Vec::new());
    let mut warnings = Warnings::default();
    for (page, number) in pages.iter().zip(1..) {
        let prefix = if pages.len() > 1 { format!("page {number}: ") } else { String::new() };
        let written = page.hotspots.write(page.id, file, |address| {
            directory.resolve(page, address, |kind, message| {
                warnings.push(kind, Origin::default(), format!("{prefix}{message}"));
            })
        })?;
        fields.extend(written.fields);
        file.put(written.annotations.len() * ITEM, |pdf| {
            let mut object = pdf.page(page.id);
            object.parent(File::PAGE_TREE).media_box(rectangle(page.size.to_rect()));
            object.contents(page.content).pair(Name(b"Resources"), page.resources);
            if page.user_unit > 1.0 {
                object.user_unit(page.user_unit as f32);
            }
            if !written.annotations.is_empty() {
                object.annotations(written.annotations);
            }
        })?;
    }
    file.put(pages.len() * ITEM, |pdf| {
        pdf.pages(File::PAGE_TREE).kids(pages.iter().map(|it| it.id)).count(pages.len() as i32);
    })?;
    Ok((fields, warnings.into_vec()))
}

/// The bookmarks, as one flat list.
fn add_outline(pages: &[Page], file: &mut File) -> Result<Option<Ref>> {
    let marked = pages.iter().filter_map(|page| Some((page.id, page.bookmark.as_deref()?)));
    let items = marked.clone().map(|_| file.allocate()).collect::<Result<Vec<_>>>()?;
    let (Some(&first), Some(&last)) = (items.first(), items.last()) else { return Ok(None) };
    let outline = file
        .add(0, |pdf, id| _ = pdf.outline(id).first(first).last(last).count(items.len() as i32))?;
    for (index, (page, title)) in marked.enumerate() {
        file.put(string_bytes(title), |pdf| {
            let mut item = pdf.outline_item(items[index]);
            item.title(TextStr(title)).parent(outline);
            if let Some(before) = index.checked_sub(1) {
                item.prev(items[before]);
            }
            if let Some(&next) = items.get(index + 1) {
                item.next(next);
            }
            Place { page, area: None }.write(item.dest());
        })?;
    }
    Ok(Some(outline))
}

/// Names the place of each object by its id, so that `NAME.pdf#ID` leads to it. If several pages
/// have an id, it is the first one's.
fn add_destinations(pages: &[Page], file: &mut File) -> Result<Option<Ref>> {
    let (mut places, mut held) = (BTreeMap::new(), file.budget.reservation());
    for page in pages {
        for (id, area) in page.targets.on_page().filter(|(id, _)| !id.is_empty()) {
            file.budget.tick(64 + id.len())?;
            held.add(4 * size_of::<Place>())?;
            places.entry(id).or_insert(Place { page: page.id, area: Some(area) });
        }
    }
    if places.is_empty() {
        return Ok(None);
    }
    let bytes = places.keys().map(|id| string_bytes(id) + 5 * ITEM).sum();
    let budget = file.budget.stage();
    let tree = file.add(bytes, |pdf, id| {
        let mut tree = pdf.indirect(id).dict();
        let mut names = tree.insert(Name(b"Names")).array();
        for (id, place) in places.into_iter().take_while(|(id, _)| budget.allows(256 + id.len())) {
            names.item(Str(id.as_bytes()));
            place.write(names.push().start());
        }
    })?;
    budget.tick(0).map(|()| Some(tree))
}
