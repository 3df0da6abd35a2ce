//! The page of thumbnails.

use std::path::Path;

use axum::http::StatusCode;

use super::{
    refusal::{Answer, Refusal},
    root::{Entry, Root},
    workers::Demand,
};
use crate::{console::Printable, input::iri_from_path};

const PAGE_LENGTH: usize = 200;

const HEAD: &str = r#"<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width">
<link rel="icon" href="data:,">
<style>
:root { color-scheme: light dark; font: 14px system-ui, sans-serif }
body { margin: 1.5rem }
main { display: grid; grid-template-columns: repeat(auto-fill, minmax(240px, 1fr)); gap: 1.5rem }
figure { margin: 0; overflow-wrap: anywhere }
img { display: block; width: 100%; height: auto; margin-bottom: .4rem; outline: 1px solid #8886 }
nav { margin-top: 1.5rem }
</style>
"#;

/// Page `number`, from 1, of the metafiles in and below `folder`.
pub fn page(root: &Root, folder: &Entry, number: u32, demand: &Demand) -> Answer<String> {
    let names = root.metafiles_in(folder).take_while(|_| !demand.has_ended());
    let mut names = names.skip((number as usize - 1).saturating_mul(PAGE_LENGTH));
    let mut figures: String = names.by_ref().take(PAGE_LENGTH).map(|name| figure(&name)).collect();
    if figures.is_empty() {
        if number > 1 {
            return Err(Refusal::new(StatusCode::NOT_FOUND, format_args!("no page {number}")));
        }
        figures.push_str("<p>No .cgm, .cgz or .cgm.gz file is in this folder.</p>\n");
    }
    let previous = (number > 1).then(|| (number - 1, "Previous page"));
    let next = names.next().map(|_| (number + 1, "Next page"));
    let pages = previous.into_iter().chain(next);
    let pages: String =
        pages.map(|(number, text)| format!("<a href=\"?page={number}\">{text}</a> ")).collect();
    let title = format!("Metafiles in /{}", escaped(&folder.name));
    Ok(format!(
        "{HEAD}<title>{title}</title>\n<h1>{title}</h1>\n<main>\n{figures}</main>\n<nav>{pages}</nav>\n"
    ))
}

fn figure(name: &Path) -> String {
    let (iri, name) = (iri_from_path(name), escaped(name));
    format!(
        "<figure><a href=\"/{iri}?format=svg\"><img alt=\"{name}\" loading=\"lazy\" width=\"480\" \
         height=\"360\" src=\"/{iri}?format=png&amp;width=480&amp;height=360\"></a><figcaption>\
         {name}<br><a href=\"/{iri}?format=svg\">SVG</a> <a href=\"/{iri}?format=png\">PNG</a> \
         <a href=\"/{iri}?format=json\">JSON</a> <a href=\"/{iri}\">CGM</a></figcaption></figure>\n"
    )
}

fn escaped(name: &Path) -> String {
    let entities = [('&', "&amp;"), ('<', "&lt;"), ('>', "&gt;"), ('"', "&quot;")];
    let text = Printable(name.display()).to_string();
    entities.iter().fold(text, |text, (c, entity)| text.replace(*c, entity))
}
