//! The page of thumbnails. Its links are relative, so it works under any path of a proxy.

use std::path::{Path, PathBuf};

use axum::http::StatusCode;
use percent_encoding::{NON_ALPHANUMERIC, utf8_percent_encode};

use super::{
    files,
    refusal::{Answer, Refusal},
    root::Entry,
    site::Site,
    workers::Demand,
};
use crate::{folder, html, input::iri_from_path};

const PAGE_LENGTH: usize = 200;

/// The folders that a page links to. The figures of any others are listed all the same.
const MOST_FOLDERS: usize = 1000;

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
nav { display: flex; flex-wrap: wrap; gap: .5rem 1.5rem; margin: 1.5rem 0 }
</style>
"#;

/// One page of the metafiles in and below a folder.
pub struct Index<'a> {
    pub site: &'a Site,
    pub folder: &'a Entry,
    /// Whether the address ends in a slash. Otherwise a browser resolves links against the parent.
    pub ends_in_slash: bool,
    pub demand: &'a Demand,
}

impl Index<'_> {
    /// `number` counts from 1.
    pub fn page(&self, number: u32) -> Answer<String> {
        let goes_on = || !self.demand.has_ended();
        let names = self.site.root.metafiles_in(self.folder, goes_on).take_while(|_| goes_on());
        let mut names = names.skip((number as usize - 1).saturating_mul(PAGE_LENGTH));
        let mut figures: String =
            names.by_ref().take(PAGE_LENGTH).map(|it| self.figure(&it)).collect();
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
        let (title, folders) =
            (format!("Metafiles in /{}", escaped(&self.folder.name)), self.folders());
        Ok(format!(
            "{HEAD}<title>{title}</title>\n<h1>{title}</h1>\n{folders}<main>\n{figures}</main>\n\
             <nav>{pages}</nav>\n"
        ))
    }

    /// The address of `relative`, which is an IRI from the folder.
    fn link(&self, relative: &str) -> String {
        match self.folder.name.file_name().filter(|_| !self.ends_in_slash) {
            Some(own) => format!("{}/{relative}", iri_from_path(Path::new(own))),
            None => relative.to_owned(),
        }
    }

    /// The address of a file in or below the folder, given its path from the root.
    fn link_to(&self, name: &Path) -> String {
        self.link(&iri_from_path(name.strip_prefix(&self.folder.name).unwrap_or(name)))
    }

    /// Links to the folders above this one, and to those in it.
    fn folders(&self) -> String {
        let mut above: Vec<_> = (self.folder.name.ancestors().enumerate().skip(1))
            .map(|(steps, name)| (self.link(&"../".repeat(steps)), format!("↑ /{}", escaped(name))))
            .collect();
        above.reverse();
        let below =
            self.site.root.folders_in(self.folder).into_iter().take(MOST_FOLDERS).map(|name| {
                let name = Path::new(&name);
                (self.link(&format!("{}/", iri_from_path(name))), format!("{}/", escaped(name)))
            });
        let links = above.into_iter().chain(below);
        let links: String =
            links.map(|(to, text)| format!("<a href=\"{to}\">{text}</a> ")).collect();
        if links.is_empty() {
            links
        } else {
            format!("<nav aria-label=\"Folders\">{links}</nav>\n")
        }
    }

    fn figure(&self, path: &Path) -> String {
        let (iri, name, companions) = (self.link_to(path), escaped(path), self.companions(path));
        format!(
            "<figure><a href=\"{iri}?format=svg\"><img alt=\"{name}\" loading=\"lazy\" width=\"480\" \
             height=\"360\" src=\"{iri}?format=png&amp;width=480&amp;height=360\"></a><figcaption>\
             {name}<br><a href=\"{iri}?format=svg\">SVG</a> <a href=\"{iri}?format=png\">PNG</a> \
             <a href=\"{iri}?format=pdf\">PDF</a> <a href=\"{iri}?format=json\">JSON</a> \
             <a href=\"{iri}?format=check\">Check</a> <a href=\"{iri}\">CGM</a>{companions}\
             </figcaption></figure>\n"
        )
    }

    /// Links to the companion files that have a figure's name, and to the figure with each applied.
    fn companions(&self, figure: &Path) -> String {
        let find = |path: PathBuf| {
            let (name, entry) = (path.file_name()?.to_owned(), self.site.root.entry(path)?);
            let is_companion = files::is_companion(self.site, &entry, self.demand).ok()?;
            is_companion.then_some((name, entry))
        };
        let links = |(name, entry): (std::ffi::OsString, Entry)| {
            let option = utf8_percent_encode(&name.to_string_lossy(), NON_ALPHANUMERIC).to_string();
            format!(
                "<br><a href=\"{}\">{}</a> <a href=\"{}?format=svg&amp;xcf={option}\">applied</a>",
                self.link_to(&entry.name),
                escaped(Path::new(&name)),
                self.link_to(figure),
            )
        };
        let found = folder::companion_spellings(figure).into_iter();
        found.filter_map(|spellings| spellings.into_iter().find_map(find)).map(links).collect()
    }
}

fn escaped(name: &Path) -> String {
    html::escaped(name.display())
}
