//! The report as one HTML page that loads nothing and runs nothing.

use base64::{Engine, engine::general_purpose::STANDARD};
use webcgm::{
    Budget, ErrorKind, Metafile, RenderOptions,
    check::{Finding, Profile, Severity},
};

use super::{Arguments, Entry, summary};
use crate::{html::escaped, settings::Environment};

/// Twice the size at which it is shown, for dense screens and for print.
const THUMBNAIL_PIXELS: (u32, u32) = (480, 400);

const HEAD: &str = "<!DOCTYPE html>
<html lang=\"en\">
<meta charset=\"utf-8\">
<meta name=\"viewport\" content=\"width=device-width\">
<meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; img-src data:; style-src 'unsafe-inline'\">
<title>Check of illustrations</title>
<style>
body { font: 15px/1.45 system-ui, sans-serif; color: #1c2430; background: #fff; max-width: 72rem; margin: 2rem auto; padding: 0 1rem }
h3, p, td { overflow-wrap: anywhere }
h3 { margin: 0; font-size: 1rem }
table { border-collapse: collapse; width: 100% }
th, td { text-align: left; vertical-align: top; padding: .2rem .75rem .2rem 0; border-top: 1px solid #dde2e8 }
td:not(:last-child) { white-space: nowrap }
section { display: flex; flex-wrap: wrap; gap: 1rem 1.5rem; padding: 1rem 0; border-top: 2px solid #c8d0da; break-inside: avoid }
section > div { flex: 1 1 24rem; min-width: 0 }
section p { margin: .25rem 0 .5rem }
figure { margin: 0; width: 240px; color: #5a6676; font-size: .85rem }
img { display: block; width: 240px; height: 200px; outline: 1px solid #dde2e8 }
small { color: #5a6676 }
.error { color: #b3261e; font-weight: 600 }
.warning { color: #8a5a00 }
</style>
<h1>Check of illustrations</h1>
";

/// The first picture of a file as a PNG, or why it has none.
pub struct Thumbnail(webcgm::Result<Vec<u8>>);

impl Thumbnail {
    pub fn draw(bytes: &[u8], environment: &Environment, budget: &Budget) -> Self {
        let options = RenderOptions::new().width(THUMBNAIL_PIXELS.0).height(THUMBNAIL_PIXELS.1);
        let draw = |metafile| {
            environment.setup().open_within(metafile, budget)?.render(&options)?.encode_png()
        };
        Self(Metafile::parse_within(bytes, budget).and_then(draw))
    }

    fn html(&self) -> String {
        match &self.0 {
            Ok(png) => format!(
                "<img alt=\"The figure\" src=\"data:image/png;base64,{}\">",
                STANDARD.encode(png)
            ),
            // It is a companion file or a configuration file.
            Err(error) if error.kind() == ErrorKind::NotCgm => String::new(),
            Err(error) => format!("Not drawn: {}", escaped(error.without_advice())),
        }
    }
}

/// The files that fail come first.
pub fn page(entries: &[Entry], arguments: &Arguments, is_delivery: bool) -> String {
    let mut page =
        format!("{HEAD}<p><strong>{}</strong></p>\n", summary::total(entries, is_delivery));
    page += &format!("<p>{}</p>\n", basis(arguments));
    let rule = |rule: &summary::Rule<'_>| {
        let (start, sentence) = (first_cells(rule.example), escaped(rule.sentence()));
        format!("<tr>{start}<td>{}<td>{}<td>{sentence}\n", rule.files, rule.count)
    };
    let rules: String = summary::rules(entries).iter().map(rule).collect();
    if !rules.is_empty() {
        page += "<h2>Summary by rule</h2>\n<table>\n";
        page += &format!(
            "<tr><th>Severity<th>Rule<th>Files<th>Findings<th>The first\n{rules}</table>\n"
        );
    }
    for (heading, passes) in [("Files that fail", false), ("Files that pass", true)] {
        let mut own = entries.iter().filter(|entry| entry.passes() == passes).peekable();
        page.extend(own.peek().map(|_| format!("<h2>{heading}</h2>\n")));
        page.extend(own.map(section));
    }
    page + "</html>\n"
}

/// What the files were judged by.
fn basis(arguments: &Arguments) -> String {
    let mut text = format!("Checked by webcgm {}. ", env!("CARGO_PKG_VERSION"));
    text += match arguments.profile {
        Profile::Declared => {
            "A file that declares WebCGM is judged by it. In any other, breaches of ISO 8632 and \
             damage are errors, and differences from WebCGM are warnings. The rules of the S1000D \
             and ATA profiles are not checked."
        }
        _ => "Every file is judged by WebCGM, whatever it declares.",
    };
    if !arguments.ignore.is_empty() {
        text += &format!(" Findings under {} are ignored.", escaped(arguments.ignore.join(", ")));
    }
    text
}

fn section(entry: &Entry) -> String {
    let verdict = match &entry.report {
        Ok(report) => report.verdict(),
        Err(failure) => failure.message().unwrap_or_default().into(),
    };
    let mut findings: Vec<_> = entry.findings().iter().collect();
    findings.sort_by_key(|finding| finding.severity() != Severity::Error);
    let rows: String = findings.into_iter().map(row).collect();
    format!(
        "<section>\n<figure>{}</figure>\n<div>\n<h3>{}</h3>\n<p{}>{}</p>\n{}</div>\n</section>\n",
        entry.thumbnail.as_ref().map(Thumbnail::html).unwrap_or_default(),
        escaped(&entry.name),
        if entry.passes() { "" } else { " class=\"error\"" },
        escaped(verdict),
        if rows.is_empty() { rows } else { format!("<table>\n{rows}</table>\n") },
    )
}

fn row(finding: &Finding) -> String {
    let details = [
        finding.element().map(String::from),
        finding.location().map(|location| location.to_string()),
        (finding.count() > 1).then(|| format!("{} times", finding.count())),
    ];
    let details = escaped(details.into_iter().flatten().collect::<Vec<_>>().join(", "));
    format!(
        "<tr>{}<td>{} <small>{details}</small>\n",
        first_cells(finding),
        escaped(finding.message())
    )
}

fn first_cells(finding: &Finding) -> String {
    format!("<td class=\"{0}\">{0}<td>{1}", finding.severity(), escaped(finding.clause()))
}
