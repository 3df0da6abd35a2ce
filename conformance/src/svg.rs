//! Has resvg draw our SVG of every metafile, and compares that with our own pixels.

use resvg::{tiny_skia, usvg};
use webcgm::{Document, RenderOptions};

use crate::{difference::Difference, files, outcome::Outcome, picture::Picture, suite::Suite};

pub fn compare_all(suite: &Suite) -> Vec<Outcome> {
    files::judge_documents(suite, |_, document| {
        let worst = (0..document.metafile().picture_count()).try_fold(
            Difference::default(),
            |worst, index| {
                document.select_picture(index);
                Ok::<_, String>(worst.max(difference(document, &RenderOptions::new().threads(1))?))
            },
        )?;
        if worst.is_tolerable() { Ok(worst.to_string()) } else { Err(worst.to_string()) }
    })
}

fn difference(document: &Document, options: &RenderOptions) -> Result<Difference, String> {
    let image = document.render(options).map_err(|error| error.to_string())?;
    let svg = document.render_svg(options).map_err(|error| error.to_string())?;
    let draw = |width, height| rasterize(svg.as_str(), width as u32, height as u32);
    Difference::from(&Picture::from_image(&image), draw)
}

/// The SVG as resvg draws it over white.
fn rasterize(svg: &str, width: u32, height: u32) -> Result<Picture, String> {
    let tree = usvg::Tree::from_str(svg, &usvg::Options::default(), &usvg::Resolvers::default());
    let tree = tree.map_err(|error| format!("resvg refuses the SVG: {error}"))?;
    let mut pixmap = tiny_skia::Pixmap::new(width, height).ok_or("too large for resvg")?;
    pixmap.fill(tiny_skia::Color::WHITE);
    let (across, down) = (width as f32 / tree.size().width(), height as f32 / tree.size().height());
    resvg::render(&tree, tiny_skia::Transform::from_scale(across, down), &mut pixmap.as_mut());
    Ok(Picture::from_rgba(width, height, pixmap.data()))
}

#[cfg(test)]
mod tests {
    use webcgm::Metafile;

    use super::*;
    use crate::drawings::drawings;

    /// resvg draws at four times the size, so that its own anti-aliasing hardly counts. At a corner
    /// our sampling may be off by 0.21, and the outline by 0.17 pixels.
    #[test]
    fn every_pixel_of_the_png_is_what_the_svg_gives() {
        const MOST_IN_PIXEL: u8 = 97;
        for (name, cgm) in drawings() {
            let document = Document::new(&Metafile::parse(&cgm.finish()).unwrap());
            let options = RenderOptions::new().width(500);
            let ours = Picture::from_image(&document.render(&options).unwrap());
            let svg = document.render_svg(&options).unwrap();
            let theirs = rasterize(svg.as_str(), 2000, 2000).unwrap().shrunk(4);
            let pairs = ours.pixels.as_flattened().iter().zip(theirs.pixels.as_flattened());
            let worst = pairs.map(|(one, &other)| one.abs_diff(other)).max().unwrap();
            assert!(worst <= MOST_IN_PIXEL && !ours.is_flat(), "{name} is off by {worst}");
            // An outline that lies 0.17 pixels off changes a square by 6, and two may cross one.
            let Difference { in_square, .. } = Difference::between(&ours, &theirs);
            assert!(in_square <= 12, "a square of {name} is off by {in_square}");
        }
    }

    #[test]
    fn zoomed_and_highlighted_views_agree_too() {
        let metafile = Metafile::parse(include_bytes!("../../examples/sample.cgm")).unwrap();
        for fragment in ["", "id(impeller)", "id(section,zoom)", "name(item-7,full+newHighlight)"] {
            let mut document = Document::new(&metafile);
            assert_eq!(document.navigate(&fragment.parse().unwrap()), []);
            let difference = difference(&document, &RenderOptions::new()).unwrap();
            assert!(difference.is_tolerable(), "{fragment}: {difference}");
        }
    }
}
