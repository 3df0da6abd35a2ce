//! Finds a part, highlights it, zooms to it and saves a PNG.
//!
//! `cargo run --example find_part -- examples/sample.cgm CP-1210 part.png`

use webcgm::dom::Rect;
use webcgm::fragment::Highlight;
use webcgm::{Document, Metafile, RenderOptions};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let [input, part, output] = &arguments[..] else {
        return Err("usage: find_part INPUT.cgm ID-OR-NAME OUTPUT.png".into());
    };
    let metafile = Metafile::parse(&std::fs::read(input)?)?;
    let mut document = Document::new(&metafile);

    let picture = document.picture();
    let found: Vec<_> =
        picture.structures_by_name(part).chain(picture.structure_by_id(part)).collect();
    let target = (found.iter().filter_map(|part| part.target_rect()).reduce(Rect::union))
        .ok_or_else(|| format!("{input} shows no part with the id or name {part}"))?;
    let nodes: Vec<_> = found.iter().map(|part| part.id()).collect();

    document.highlight(nodes, Highlight::New);
    document.set_view(target.inflate(target.width().max(target.height()) / 4.0));
    let image = document.render(&RenderOptions::new().width(1200).height(900))?;
    Ok(std::fs::write(output, image.encode_png()?)?)
}
