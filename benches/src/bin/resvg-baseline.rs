//! `resvg-baseline IN.svg OUT.png`: what the `resvg` command does, without its search for fonts.

use resvg::{tiny_skia, usvg};

fn main() -> benches::Result {
    let [_, input, output] = &std::env::args_os().collect::<Vec<_>>()[..] else {
        return Err("usage: resvg-baseline IN.svg OUT.png".into());
    };
    let tree = usvg::Tree::from_data(
        &std::fs::read(input)?,
        &usvg::Options::default(),
        &usvg::Resolvers::default(),
    )?;
    let size = tree.size().to_int_size();
    let mut pixmap = tiny_skia::Pixmap::new(size.width(), size.height()).ok_or("no size")?;
    resvg::render(&tree, tiny_skia::Transform::identity(), &mut pixmap.as_mut());
    Ok(pixmap.save_png(output)?)
}
