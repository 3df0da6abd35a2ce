//! A document as an indented outline for people.

use webcgm::{
    Document,
    dom::{AttributeName, Rect, Structure},
};

use super::{indent, outline};
use crate::console::{Printable, counted};

pub fn describe(document: &Document) -> String {
    let metafile = document.metafile();
    let profile = [metafile.profile().or(Some("none")), metafile.profile_edition()];
    let mut lines = vec![
        format!("metafile     {}", metafile.id()),
        format!("version      {}", metafile.version()),
        format!("profile      {}", profile.into_iter().flatten().collect::<Vec<_>>().join(" ")),
        format!("description  {}", metafile.description()),
    ];
    for picture in document.pictures() {
        lines.push(String::new());
        lines.push(format!(
            "picture {} \"{}\": {:.1} x {:.1} mm, {}, {}",
            picture.index() + 1,
            picture.picture_id(),
            picture.width(),
            picture.height(),
            counted(picture.structures().count(), "structure"),
            counted(picture.text().count(), "text string"),
        ));
        for (depth, structure) in outline(picture) {
            let indent = indent(depth + 1);
            lines.push(format!("{indent}{}", summary(structure)));
            lines.extend(structure.links().iter().map(|link| {
                let title = (!link.title.is_empty()).then(|| format!("\"{}\"", link.title));
                let title = title.unwrap_or_default();
                format!("{indent}  -> {} {title} {}", link.uri, link.behavior)
            }));
        }
    }
    lines.iter().map(|line| format!("{}\n", Printable(line.trim_end()))).collect()
}

fn summary(structure: Structure<'_>) -> String {
    use AttributeName::{
        Content, Interactivity, LayerDescription, LayerName, Screentip, Visibility,
    };
    let mut parts = vec![format!("{} {}", structure.structure_kind(), structure.aps_id())];
    parts.extend(structure.names().iter().map(|name| format!("name=\"{name}\"")));
    for name in [LayerName, LayerDescription, Screentip, Content, Visibility, Interactivity] {
        parts.extend(structure.attribute(name).map(|value| format!("{name}=\"{value}\"")));
    }
    for name in [AttributeName::Region, AttributeName::ViewContext] {
        parts.extend(structure.attribute(name).map(|_| name.to_string()));
    }
    if let Some(Rect { xll, yll, xur, yur }) = structure.extent() {
        parts.push(format!("[{xll:.1} {yll:.1} {xur:.1} {yur:.1}]"));
    }
    parts.join("  ")
}
