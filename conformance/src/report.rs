//! The HTML report.

use std::{
    fmt::{self, Write},
    fs,
    path::{Path, PathBuf},
};

use anyhow::{Context, Result};
use rayon::prelude::*;

use crate::{
    judge::Judged,
    outcome::{Section, Status},
    summary::Results,
};

const HEAD: &str = r#"<!DOCTYPE html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width">
<title>WebCGM conformance</title>
<style>
body { font: 15px/1.4 system-ui, sans-serif; margin: 2em auto; max-width: 1540px; padding: 0 1em }
article { border-top: 1px solid #ccc }
figure { display: inline-block; margin: 0 .5% 0 0; width: 32.5%; vertical-align: top }
img { max-width: 100%; outline: 1px solid #ccc }
td { padding: 0 1em 0 0; vertical-align: top }
.good { color: #060 } .bad { color: #b00 }
</style>
<h1>WebCGM conformance</h1>
"#;

const VIEWS: [(&str, &str); 3] = [
    ("ours", "Ours"),
    ("reference", "Reference"),
    ("difference", "Difference: red only in ours, blue only in the reference"),
];

/// Writes the page and its pictures, and gives the page's path.
pub fn write(folder: &Path, results: &Results) -> Result<PathBuf> {
    let images = folder.join("images");
    fs::create_dir_all(&images).with_context(|| images.display().to_string())?;
    results.pictures.par_iter().try_for_each(|judged| save_images(folder, judged))?;
    let path = folder.join("index.html");
    fs::write(&path, page(results)?).with_context(|| path.display().to_string())?;
    Ok(path)
}

fn image_path(name: &str, view: &str) -> String {
    format!("images/{}-{view}.png", name.replace(|c: char| !c.is_ascii_alphanumeric(), "_"))
}

fn save_images(folder: &Path, judged: &Judged) -> Result<()> {
    let Ok(drawn) = &judged.trial.drawn else { return Ok(()) };
    let difference = drawn.comparison.difference(&drawn.reference);
    for ((view, _), picture) in VIEWS.iter().zip([&drawn.ours, &drawn.reference, &difference]) {
        picture.save(&folder.join(image_path(&judged.trial.case.name, view)))?;
    }
    Ok(())
}

fn page(results: &Results) -> Result<String, fmt::Error> {
    let mut html = HEAD.to_owned();
    write_list(&mut html, &results.counts())?;
    for section in &results.sections {
        write_section(&mut html, section)?;
    }
    let mut pictures: Vec<_> = results.pictures.iter().collect();
    pictures.sort_by_key(|judged| judged.verdict.passes());
    for judged in pictures {
        write_picture(&mut html, judged)?;
    }
    Ok(html)
}

fn write_section(html: &mut String, section: &Section) -> fmt::Result {
    let open = if section.count(Status::Failed) > 0 { " open" } else { "" };
    writeln!(html, "<details{open}><summary>{}</summary><table>", section.title)?;
    for outcome in &section.outcomes {
        let (class, status) = (class(outcome.status != Status::Failed), outcome.status);
        let (name, detail) = (escape(&outcome.name), escape(&outcome.detail));
        writeln!(html, "<tr><td>{name}<td class={class}>{status:?}<td>{detail}")?;
    }
    writeln!(html, "</table></details>")
}

fn write_picture(html: &mut String, Judged { trial, verdict, detail }: &Judged) -> fmt::Result {
    let (name, class, label) = (escape(&trial.case.name), class(verdict.passes()), verdict.label());
    writeln!(html, r#"<article id="{name}"><h2>{name}: <span class={class}>{label}</span></h2>"#)?;
    writeln!(html, "<p>{}</p>", escape(detail))?;
    if let Ok(drawn) = &trial.drawn {
        for (view, caption) in VIEWS {
            let source = image_path(&trial.case.name, view);
            write!(html, r#"<figure><img loading=lazy src="{source}" alt="{name}, {view}">"#)?;
            write!(html, "<figcaption>{caption}</figcaption></figure>")?;
        }
        if !drawn.warnings.is_empty() {
            writeln!(html, "<p>Warnings: {}</p>", escape(&drawn.warnings))?;
        }
    }
    write_list(html, &trial.case.checkpoints)?;
    writeln!(html, "</article>")
}

fn write_list(html: &mut String, items: &[String]) -> fmt::Result {
    writeln!(html, "<ul>")?;
    items.iter().try_for_each(|item| writeln!(html, "<li>{}", escape(item)))?;
    writeln!(html, "</ul>")
}

fn class(good: bool) -> &'static str {
    if good { "good" } else { "bad" }
}

fn escape(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('"', "&quot;")
}
